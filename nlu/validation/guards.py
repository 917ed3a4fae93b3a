"""Last checks on a message's frames. A change that fails one becomes a question, since asking is the smaller harm."""

from itertools import combinations

from nlu.acts.feedback import AMOUNT_FIELDS, NAME_FIELDS
from nlu.intents.table import INTENTS
from nlu.reading import Clarification, Names
from nlu.slots.clause import Frame, MissingSlot
from nlu.slots.magnitudes import is_out_of_scale, makes_free
from nlu.text.tokens import Tokens
from nlu.validation.questions import choice_between, describe

_FIGURES = (*AMOUNT_FIELDS, "fraction", "level", "probability")
# Frames that differ in one of these are about different things: two tiers, or duty and freight.
_SUBJECTS = ("where", "name", "threshold", "min_quantity", "currency", "field", "other")
_YEAR = 366


def apply_guards(frames: list[Frame], tokens: Tokens, names: Names) -> tuple[list[Frame], Clarification | None]:
    """The frames that may stand, and the question about the others."""
    whole = [frame for frame in frames if not any(isinstance(value, MissingSlot) for value in frame.values())]
    if free := [frame for frame in whole if makes_free(frame, names)]:  # Even a picked choice did not show that.
        question = choice_between("That would make a price 0. Is it right?", {in_words(free): free})
        return [frame for frame in frames if frame not in free], question
    if not tokens:  # An offered choice has been confirmed already.
        return frames, None
    for one, other in combinations(whole, 2):
        if _contradict(one, other):
            meanings = {in_words([frame]): [frame] for frame in (one, other)}
            return [d for d in frames if d not in (one, other)], choice_between("Which do you mean?", meanings)
    if odd := next((frame for frame in whole if _is_implausible(frame) or is_out_of_scale(frame, names)), None):
        question = choice_between("That figure looks unusual. Is it right?", {in_words([odd]): [odd]})
        return [frame for frame in frames if frame is not odd], question
    offers = [frame for frame in frames if frame["kind"] == "add_supplier"]
    if len(offers) > 1 and not all(isinstance(offer.get("supplier"), str) for offer in offers):
        question = Clarification("Is that one new supplier or several? Please give each in a sentence of its own.")
        return [frame for frame in frames if frame not in offers], question
    return frames, None


def hold_changes_for(doubt: Clarification, frames: list[Frame]) -> tuple[list[Frame], Clarification]:
    """A clause with several readings may qualify or retract the changes beside it, so they wait for its answer."""
    rows = ((frame, INTENTS.get(frame["kind"])) for frame in frames)
    changes = [frame for frame, row in rows if row and row.changes and (row.numeric or row.needs_supplier)]
    guesses = (doubt.asked or {}).get("meanings", {})
    if (
        not guesses
        or not changes
        or any(isinstance(value, MissingSlot) for frame in changes for value in frame.values())
    ):
        return frames, doubt
    meanings = {in_words(changes): changes} | {f"That, and: {text}": changes + more for text, more in guesses.items()}
    question = choice_between("I understood only part of that. Which of these shall I do?", meanings)
    return [frame for frame in frames if frame not in changes], question


def in_words(frames: list[Frame]) -> str:
    """Frames as the user is asked about them. A request with no wording of its own goes by its kind."""
    glosses = (INTENTS[f["kind"]].gloss if f["kind"] in INTENTS else "" for f in frames)
    pairs = zip(glosses, frames, strict=True)
    return "; ".join(describe(gloss or f["kind"].replace("_", " ").capitalize(), f) for gloss, f in pairs)


def _contradict(one: Frame, other: Frame) -> bool:
    if one["kind"] == "add_supplier" and other == {"kind": "exclude", "supplier": one.get("supplier")}:
        return True
    if any(one.get(field) != other.get(field) for field in (*NAME_FIELDS, *_SUBJECTS)):
        return False
    if {one["kind"], other["kind"]} == {"exclude", "require"}:
        return True
    return one["kind"] == other["kind"] and all(frame.keys() & set(_FIGURES) for frame in (one, other))


def _is_implausible(frame: Frame) -> bool:
    counts_units = frame["kind"] in ("capacity", "demand") and 0 < frame.get("value", 0) < 1
    is_free = frame["kind"] == "cost" and frame.get("value") == 0
    days = max(frame.get(field, 0) for field in (("value", "add") if frame["kind"] == "lead_time" else ("lead_time",)))
    splits_suppliers = frame.get("criterion") == "suppliers" and any(frame.get(end, 0) % 1 for end in ("min", "max"))
    odd_offer = frame.get("capacity") == 1 or 0 < frame.get("fixed_cost", 0) < frame.get("unit_cost", 0)
    return counts_units or is_free or days > _YEAR or splits_suppliers or odd_offer or 0 < frame.get("level", 1) < 0.5


def join_offers(frames: list[Frame]) -> list[Frame]:
    """An offer that was told in two sentences is one offer."""
    joined: list[Frame] = []
    for frame in frames:
        last = joined[-1] if joined else {}
        is_more = last.get("kind") == frame["kind"] == "add_supplier"
        stated = {
            field: value for field, value in frame.items() if not isinstance(value, MissingSlot) or field not in last
        }
        if is_more and all(last.get(field, value) == value for field, value in stated.items()):
            joined[-1] = last | stated
        else:
            joined.append(frame)
    return joined
