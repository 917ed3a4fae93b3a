"""Fills `add_supplier`, whose details may come in any order and over several messages."""

import re
from collections.abc import Mapping
from typing import Any

from nlu.slots.amounts import range_at
from nlu.slots.clause import Clause, Frame, MissingSlot
from nlu.text.lexicon import find_phrases
from nlu.text.tokens import Quantity, Token, Tokens, concepts, delexicalise, of_kind, word_at, word_set, words

DETAILS = ("supplier", "item", "unit_cost", "capacity", "fixed_cost", "lead_time")
UNLIMITED = 1e12
_ROLES = {
    "days": ["lead_time"],
    "money": ["unit_cost", "fixed_cost"],
    "number": ["unit_cost", "capacity", "fixed_cost", "lead_time", "min_quantity"],
}
_LABELS = {
    "unit_cost": {"each", "price"},
    "capacity": {"capacity"},
    "fixed_cost": {"fee"},
    "lead_time": {"lead"},
    "min_quantity": {"smallest_order"},
}
_RESTATED = {
    "unit_cost": ("cost", "value"),
    "lead_time": ("lead_time", "value"),
    "min_quantity": ("min_order", "quantity"),
}
_SURE_OF_ROLE, _SURE_OF_EXTRA = 0.5, 0.85
_NO_FEE = re.compile(
    r"\b(no|zero|without|free|waiv\w+) (\w+ |- ){0,3}?(fees?|fixed|onboarding|setup|set - up|set up|tooling|upfront)\b"
)
_NONE_CHARGED = re.compile(
    r"\b(none|nothing|free|waived|not (charge|have|ask for|want) (one|any\w*|a fee)|is not (one|any))\b"
)
_COUNTS_SUPPLIERS = re.compile(r"(new |more |other |ITEM )?(suppliers|vendors|sources|quotes)\b")
_NO_LIMIT = re.compile(r"\b(unlimited|no (capacity |volume )?(limit|cap)\b)")
_COMPARING = word_set("than to of replace besides like alongside for undercut undercuts beat beats")
_INTRODUCED_BY = word_set("called named add adding onboard is from")


def wanted_detail(asked: Mapping[str, Any]) -> str:
    return asked.get("missing") or next((detail for detail in DETAILS if asked.get(detail) is None), "")


def add_supplier(clause: Clause) -> list[Frame]:
    asked = clause.context.asked if clause.context.asked.get("kind") == "add_supplier" else {}
    mentions = [token.names("item") for token in sorted(of_kind(clause.tokens, "item"), key=_is_shortened)]
    definite = [options[0] for options in mentions if len(options) == 1]
    item = definite[0] if definite else MissingSlot("Which item would they supply?", mentions[0]) if mentions else None
    if isinstance(item, MissingSlot) and asked.get("item") in item.names:
        item = asked["item"]
    newcomers = _newcomers(clause)
    if not asked and not concepts(clause.tokens) & {"new", "vendor"} and not item and newcomers:
        # "Zentrak now charges 4.40" is more likely a slip of a name than an offer of nothing in particular.
        offer = {"kind": "add_supplier", "supplier": newcomers[0], **_terms(clause, "")}
        if len(offer) < 4:
            question = f"I don't know “{newcomers[0]}”. Is that a new supplier?"
            return [offer | {"unknown": MissingSlot(question, meanings={f"Add {newcomers[0]}": {}})}]
    if not asked and newcomers and not clause.quantities() and not _speaks_of_supplying(clause.tokens):
        offer = {"kind": "add_supplier", "supplier": newcomers[0], **({"item": item} if isinstance(item, str) else {})}
        return [
            offer
            | {"unknown": MissingSlot(f"Is “{newcomers[0]}” a new supplier?", meanings={f"Add {newcomers[0]}": {}})}
        ]
    frames = []
    for name in newcomers or [""]:
        stated = {field: value for field, value in (("supplier", name), ("item", item)) if value}
        known = {field: asked[field] for field in (*DETAILS, "min_quantity") if asked.get(field) is not None}
        if any(str(known.get(field, value)).casefold() != str(value).casefold() for field, value in stated.items()):
            known = {}  # Another offer altogether.
        terms = _terms(clause, wanted_detail(asked) if known else "")
        offer = {"kind": "add_supplier", **known, **stated, **terms}
        frames += (not asked and _as_new_terms(clause, offer)) or [offer]
    return frames


def _as_new_terms(clause: Clause, offer: Frame) -> list[Frame]:
    """A quote for what the supplier sells already needs none of a newcomer's details."""
    who = {field: offer.get(field) for field in ("supplier", "item")}
    is_sold = isinstance(who["item"], str) and who["item"] in clause.context.names.sells.get(str(who["supplier"]), ())
    if not is_sold or offer.keys() - {"kind", *who, *_RESTATED}:
        return []
    return [{"kind": kind, **who, field: offer[term]} for term, (kind, field) in _RESTATED.items() if term in offer]


def _is_shortened(mention: Token) -> bool:
    """The "field" of "met at the field days" gives way to an item that is named in full."""
    return all(len(mention.word.split()) < len(name.split()) for name in mention.names("item"))


def _speaks_of_supplying(tokens: Tokens) -> bool:
    trade = concepts(tokens) & {"new", "vendor", "price", "demand", "keep"}
    return bool(trade or re.search(r"suppl|offer|make|provid|deliver|can do|also|try|bid|put", delexicalise(tokens)))


def _newcomers(clause: Clause) -> list[str]:
    tokens = clause.tokens
    standings = {index: _standing(tokens, index) for index, token in enumerate(tokens) if token.kind == "unknown"}
    best = max(standings, key=standings.__getitem__, default=None)
    existing = [
        token.names("supplier")[0]
        for index, token in enumerate(tokens)
        if token.kind == "supplier"
        and not token.where
        and len(token.names("supplier")) == 1
        and word_at(tokens, index - 1) not in _COMPARING
    ]
    if best is None or (
        standings[best] < 0 and (existing or word_at(tokens, best - 1) in ("in", "near") or _is_adjective(tokens, best))
    ):
        return existing[:1]
    together = [best, best + 2] if word_at(tokens, best + 1) == "and" and best + 2 in standings else [best]
    return [tokens[index].text for index in together]


def _standing(tokens: Tokens, index: int) -> float:
    """How much a name looks like the supplier's, rather than a town's or a colleague's."""
    before, after = word_at(tokens, index - 1), word_at(tokens, index + 1)
    if before == "in" and word_at(tokens, index - 2) in ("bring", "brought", "bringing", "add", "put", "pull", "throw"):
        return 2
    aside = (
        before in ("in", "of", "near", "at")
        or _is_adjective(tokens, index)
        or after in ("found", "met")
        or _reports(tokens, index)
    )
    introduced = before in _INTRODUCED_BY or (index > 0 and "vendor" in tokens[index - 1].concepts)
    return (
        3 * (before in ("called", "named"))
        + introduced
        - 2 * aside
        + 0.5 * tokens[index].text[:1].isupper()
        - 0.7 * (tokens[index].text.isupper() and tokens[index].text.isalpha())
    )


def _reports(tokens: Tokens, index: int) -> bool:
    is_a_wish = word_at(tokens, index + 1).startswith(("want", "ask", "confirm"))  # A bidder does these too.
    return not is_a_wish and bool(find_phrases(tokens[index + 1 : index + 2], "marks", "speaking"))


def _is_adjective(tokens: Tokens, index: int) -> bool:
    """True of "a Czech company" and "a new Danish motor maker"."""
    describe = any("vendor" in t.concepts or t.word == "factory" for t in tokens[index + 1 : index + 3])
    return describe and word_at(tokens, index - 1) in ("a", "an", "new", "another", "some")


def _terms(clause: Clause, wanted: str) -> Frame:
    """Gives each quantity a field of its own, the surest first."""
    terms: Frame = {}
    waiting = {index: quantity for index, quantity in clause.quantities() if quantity.unit in _ROLES}
    for index in [
        index for index in waiting if _COUNTS_SUPPLIERS.match(delexicalise(clause.tokens[index + 1 : index + 3]))
    ]:
        del waiting[index]
    if len(waiting) == 1 and clause.elliptical and not _names_another_term(clause.tokens, wanted):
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
        # Where one term is asked for, a further figure needs a word that says what it is.
        unlabelled = (
            wanted in _LABELS
            and role != wanted
            and quantity.unit == "number"
            and not _names_another_term(clause.tokens, wanted)
        )
        if role != "other" and share >= _SURE_OF_ROLE and not (unlabelled and share < _SURE_OF_EXTRA):
            clause.take(index)
            terms[role] = _signed(quantity)
    return waived_terms(clause.tokens) | terms


def waived_terms(tokens: Tokens, wanted: str = "") -> Frame:
    """The terms that are given without a figure: no fee, and no limit."""
    said = delexicalise(tokens)
    no_fee = _NO_FEE.search(said) or (wanted == "fixed_cost" and _NONE_CHARGED.search(said))
    return ({"fixed_cost": 0} if no_fee else {}) | ({"capacity": UNLIMITED} if _NO_LIMIT.search(said) else {})


def _names_another_term(tokens: Tokens, wanted: str) -> bool:
    """Whether the words say that the figure is something other than what was asked for."""
    said = {field for field, marks in _LABELS.items() if marks & concepts(tokens)}
    if (wanted == "fixed_cost" and "each" not in concepts(tokens)) or (wanted == "capacity" and "per" in words(tokens)):
        said.discard("unit_cost")
    return bool(said) and wanted not in said


def _signed(quantity: Quantity) -> float:
    return -quantity.value if quantity.sign == "-" else quantity.value
