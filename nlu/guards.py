"""Last checks on a message's drafts. A change that fails one becomes a question, since asking is the smaller harm."""

from itertools import combinations

from nlu.intents import INTENTS
from nlu.magnitudes import is_out_of_scale
from nlu.questions import choice_between, described
from nlu.reading import Clarification, Names
from nlu.slots.amounts import NOT_GOODS
from nlu.slots.clause import AMOUNT_FIELDS, NAME_FIELDS, Draft, Gap
from nlu.text.tokens import Quantity, Tokens, of_kind, word_at

_FIGURES = (*AMOUNT_FIELDS, "fraction", "level", "probability")
_YEAR = 366
_SCOPES = {"cost": ("supplier",), "demand": ("customer",)}


def guarded(
    drafts: list[Draft], tokens: Tokens, used: set[int], names: Names
) -> tuple[list[Draft], Clarification | None]:
    """The drafts that may stand, and the question about the others."""
    drafts = _with_offers_joined(drafts)
    if not tokens:  # An offered choice has been confirmed already.
        return drafts, None
    if any(token.word == "respectively" for token in tokens) and len(of_kind(tokens, "quantity")) > 1:
        return [], Clarification("I cannot pair those up. Could you give each figure beside its name?")
    whole = [draft for draft in drafts if not any(isinstance(value, Gap) for value in draft.values())]
    for one, other in combinations(whole, 2):
        if _contradict(one, other):
            meanings = {_in_words([draft]): [draft] for draft in (one, other)}
            return [d for d in drafts if d not in (one, other)], choice_between("Which do you mean?", meanings)
    if odd := next((draft for draft in whole if _is_implausible(draft) or is_out_of_scale(draft, names)), None):
        question = choice_between("That figure looks unusual. Is this what you mean?", {_in_words([odd]): [odd]})
        return [draft for draft in drafts if draft is not odd], question
    offers = [draft for draft in drafts if draft["kind"] == "add_supplier"]
    if len(offers) > 1 and not all(isinstance(offer.get("supplier"), str) for offer in offers):
        question = Clarification("Is that one new supplier or several? Please give each in a sentence of its own.")
        return [draft for draft in drafts if draft not in offers], question
    changes = [draft for draft in whole if draft["kind"] in INTENTS and INTENTS[draft["kind"]].numeric]
    if changes and len(whole) == len(drafts) and (left := _left_over(drafts, tokens, used)):
        text = f"I could not place “{left}”. Shall I go ahead without it?"
        return [d for d in drafts if d not in changes], choice_between(text, {_in_words(changes): changes})
    return drafts, None


def held_for(doubt: Clarification, drafts: list[Draft]) -> tuple[list[Draft], Clarification]:
    """A clause with several readings may qualify or retract the changes beside it, so they wait for its answer."""
    rows = ((draft, INTENTS.get(draft["kind"])) for draft in drafts)
    changes = [draft for draft, row in rows if row and row.changes and (row.numeric or row.needs_supplier)]
    guesses = (doubt.asked or {}).get("meanings", {})
    if not guesses or not changes or any(isinstance(value, Gap) for draft in changes for value in draft.values()):
        return drafts, doubt
    meanings = {_in_words(changes): changes} | {f"That, and: {text}": changes + more for text, more in guesses.items()}
    question = choice_between("I understood only part of that. Which of these shall I do?", meanings)
    return [draft for draft in drafts if draft not in changes], question


def _in_words(drafts: list[Draft]) -> str:
    return "; ".join(described(INTENTS[draft["kind"]].gloss, draft) for draft in drafts)


def _contradict(one: Draft, other: Draft) -> bool:
    if one["kind"] == "add_supplier" and other == {"kind": "exclude", "supplier": one.get("supplier")}:
        return True
    if any(one.get(field) != other.get(field) for field in NAME_FIELDS):
        return False
    if {one["kind"], other["kind"]} == {"exclude", "require"}:
        return True
    return one["kind"] == other["kind"] and all(draft.keys() & set(_FIGURES) for draft in (one, other))


def _is_implausible(draft: Draft) -> bool:
    counts_units = draft["kind"] in ("capacity", "demand") and 0 < draft.get("value", 0) < 1
    is_free = draft["kind"] == "cost" and draft.get("value") == 0
    days = max(draft.get(field, 0) for field in (("value", "add") if draft["kind"] == "lead_time" else ("lead_time",)))
    splits_suppliers = draft.get("criterion") == "suppliers" and any(draft.get(end, 0) % 1 for end in ("min", "max"))
    odd_offer = draft.get("capacity") == 1 or 0 < draft.get("fixed_cost", 0) < draft.get("unit_cost", 0)
    return counts_units or is_free or days > _YEAR or splits_suppliers or odd_offer or 0 < draft.get("level", 1) < 0.5


def _left_over(drafts: list[Draft], tokens: Tokens, used: set[int]) -> str:
    """A figure that might have been the one meant, or a name beside a change that is made for everyone."""
    if any(draft["kind"] == "add_supplier" for draft in drafts):
        unplaced = (token for token in of_kind(tokens[1:], "quantity") if token.start not in used)
        return next((t.text for t in unplaced if t.quantity and t.quantity.unit in ("number", "money", "days")), "")
    taken = [token.quantity for token in tokens if token.quantity and token.start in used]
    for index, token in enumerate(tokens[1:], 1):  # Not "Two things: …".
        idle = token.quantity if token.start not in used and word_at(tokens, index + 1) not in NOT_GOODS else None
        if idle and any(_are_rivals(idle, figure) for figure in taken):
            return token.text
    named = {value for draft in drafts for value in draft.values()}
    lacking = {kind for draft in drafts for kind in _SCOPES.get(draft["kind"], ()) if kind not in draft}
    if any(draft["kind"] == "cost" and not draft.keys() & {"supplier", "item"} for draft in drafts):
        lacking.add("item")
    unplaced = (token for token in tokens if token.kind in lacking and not named & {n for _, n in token.candidates})
    return next((token.text for token in unplaced), "")


def _are_rivals(idle: Quantity, taken: Quantity) -> bool:
    """The "two" of "after two calls we settled on 148" is too small to have been the price."""
    return idle.unit == taken.unit and (idle.unit != "number" or idle.value > taken.value / 20)


def _with_offers_joined(drafts: list[Draft]) -> list[Draft]:
    """An offer that was told in two sentences is one offer."""
    joined: list[Draft] = []
    for draft in drafts:
        last = joined[-1] if joined else {}
        is_more = last.get("kind") == draft["kind"] == "add_supplier"
        stated = {field: value for field, value in draft.items() if not isinstance(value, Gap) or field not in last}
        if is_more and all(last.get(field, value) == value for field, value in stated.items()):
            joined[-1] = last | stated
        else:
            joined.append(draft)
    return joined
