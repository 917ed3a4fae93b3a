"""Fills `add_supplier`, whose details may come in any order and over several messages."""

import re
from typing import Any

from nlu.slots.amounts import range_at
from nlu.slots.clause import Clause, Draft, Gap
from nlu.text.tokens import Quantity, Token, of_kind, outline, word_at, word_set

DETAILS = ("supplier", "item", "unit_cost", "capacity", "fixed_cost", "lead_time")
UNLIMITED = 1e12
_ROLES = {
    "days": ["lead_time"],
    "money": ["unit_cost", "fixed_cost"],
    "number": ["unit_cost", "capacity", "fixed_cost", "lead_time", "min_quantity"],
}
_SURE_OF_ROLE = 0.5
_NO_FEE = re.compile(
    r"\b(no|zero|without|free|waiv\w+) (\w+ |- ){0,3}?(fees?|fixed|onboarding|setup|set - up|set up|tooling|upfront)\b"
)
_NO_LIMIT = re.compile(r"\b(unlimited|no (capacity |volume )?(limit|cap)\b)")
_INTRODUCED_BY = word_set("called named add adding onboard is from")


def wanted_detail(asked: Any) -> str:
    return asked.get("missing") or next((detail for detail in DETAILS if asked.get(detail) is None), "")


def add_supplier(clause: Clause) -> list[Draft]:
    asked = clause.context.asked if clause.context.asked.get("kind") == "add_supplier" else {}
    names = _newcomers(clause)
    mentions = [token.names("item") for token in of_kind(clause.tokens, "item")]
    definite = [options[0] for options in mentions if len(options) == 1]
    item = definite[0] if definite else Gap("Which item would they supply?", mentions[0]) if mentions else None
    if isinstance(item, Gap) and asked.get("item") in item.names:
        item = asked["item"]
    drafts = []
    for name in names or [None]:
        stated = {field: value for field, value in (("supplier", name), ("item", item)) if value}
        known = {field: asked[field] for field in (*DETAILS, "min_quantity") if asked.get(field) is not None}
        if any(
            str(known[field]).casefold() != str(value).casefold() for field, value in stated.items() if field in known
        ):
            # Another item from "them" keeps the name; another supplier keeps the item only if that was all we had.
            keeps = "item" if name and "supplier" not in known else ""
            known = {field: known[field] for field in known.keys() & {keeps}}
        drafts.append(
            {"kind": "add_supplier", **known, **stated, **_terms(clause, wanted_detail(asked) if known else "")}
        )
    return drafts


def _newcomers(clause: Clause) -> list[str]:
    tokens = clause.tokens
    strangers = [index for index, token in enumerate(tokens) if token.kind == "stranger"]
    if not strangers:
        existing = [token for token in of_kind(tokens, "supplier") if len(token.names("supplier")) == 1]
        compared = any(
            word_at(tokens, i - 1) in ("than", "to", "of", "replace", "besides", "like", "alongside", "for")
            for i, t in enumerate(tokens)
            if t in existing
        )
        return existing[0].names("supplier") if existing and not compared else []

    def standing(index: int) -> int:
        before, after = word_at(tokens, index - 1), word_at(tokens, index + 1)
        aside = before in ("in", "of", "near", "at", "to") or after in (
            "says",
            "found",
            "met",
            "suggested",
            "recommends",
            "recommended",
            "told",
        )
        return 3 * (before in ("called", "named")) + (before in _INTRODUCED_BY) - 2 * aside

    best = max(strangers, key=standing)
    if standing(best) < 0 and word_at(tokens, best - 1) in ("in", "near"):
        return []
    together = [best, best + 2] if word_at(tokens, best + 1) == "and" and best + 2 in strangers else [best]
    return [tokens[index].text for index in together]


def _terms(clause: Clause, wanted: str) -> Draft:
    """Gives each quantity a field of its own, the surest first."""
    terms: Draft = {}
    waiting = {index: quantity for index, quantity in clause.quantities() if quantity.unit in _ROLES}
    if len(waiting) == 1 and clause.elliptical and not _labelled(clause.tokens, wanted):
        ((index, quantity),) = waiting.items()
        if wanted in _ROLES[quantity.unit]:
            clause.take(index)
            terms, waiting = {wanted: _signed(quantity)}, {}
    for index in [index for index in waiting if range_at(clause.tokens, index) and index + 2 in waiting]:
        if (
            index in waiting
            and waiting[index].unit == waiting[index + 2].unit
            and waiting[index].value < waiting[index + 2].value < 4 * waiting[index].value
        ):
            del waiting[index], waiting[index + 2]  # The dialogue asks for the one figure that it needs.
    while waiting:
        readings = {
            index: clause.role(index, [*(role for role in _ROLES[quantity.unit] if role not in terms), "other"])
            for index, quantity in waiting.items()
        }
        index = max(readings, key=lambda index: clause.roles.get(index, {}).get(readings[index][0], 0))
        (role, share), quantity = readings[index], waiting.pop(index)
        if role != "other" and share >= _SURE_OF_ROLE:
            clause.take(index)
            terms[role] = _signed(quantity)
    said = outline(clause.tokens)
    if _NO_FEE.search(said):
        terms.setdefault("fixed_cost", 0)
    if _NO_LIMIT.search(said):
        terms.setdefault("capacity", UNLIMITED)
    return terms


def _labelled(tokens: Any, wanted: str) -> bool:
    """Whether the words say that the figure is something other than what was asked for."""
    labels = {
        "unit_cost": {"each"},
        "capacity": {"capacity"},
        "fixed_cost": {"fee"},
        "lead_time": {"lead"},
        "min_quantity": {"smallest_order"},
    }
    found: set[str] = set().union(*(token.concepts for token in tokens if isinstance(token, Token)))
    said = {field for field, marks in labels.items() if marks & found} | (
        {"unit_cost"} if "price" in found and wanted != "fixed_cost" else set()
    )
    if wanted == "capacity" and "per" in [token.word for token in tokens]:
        said.discard("unit_cost")
    return bool(said) and wanted not in said


def _signed(quantity: Quantity) -> float:
    return -quantity.value if quantity.sign == "-" else quantity.value
