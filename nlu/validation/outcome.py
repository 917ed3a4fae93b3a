"""Decides what a message's frames come to: acts, a reading that waits for a yes, a question, or a refusal."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from nlu.acts import Act
from nlu.acts.feedback import NAME_FIELDS
from nlu.intents.table import INTENTS
from nlu.reading import Clarification, Reading
from nlu.slots.clause import Context, Frame
from nlu.text.tokens import words
from nlu.validation.accounting import find_omissions, quote_omissions
from nlu.validation.guards import apply_guards, hold_changes_for, in_words, join_offers
from nlu.validation.questions import act_or_question, choice_between
from nlu.validation.unsupported import refusal
from optimizer.filters import joined
from optimizer.refinements import Refinement

# These answer the open question, so they cannot wait behind another.
_ANSWERS = ("yes", "no", "prefer")


@dataclass
class Interpretation:
    """The frames of each clause, and all that stands in their way."""

    frames: list[list[Frame]] = field(default_factory=list)
    doubts: list[Clarification] = field(default_factory=list)
    # Where the tokens that were taken, or knowingly set aside, start in the message.
    used: set[int] = field(default_factory=set)
    # Likewise the tokens of remarks, whose figures are worth a note.
    idle: set[int] = field(default_factory=set)
    unsure: bool = False
    # The class of a request that the product cannot meet.
    cannot: str = ""
    # Why the changes need a yes, even if they account for every word.
    hesitation: str = ""


def conclude(found: Interpretation, context: Context) -> Reading:
    """With no message in the context, the frames were picked from choices, and need no checks."""
    frames = join_offers(_deduplicate(found.frames))
    omissions = find_omissions(frames, found.used | found.idle, context) if any(map(_changes, frames)) else []
    frames, doubt = apply_guards(frames, context.message, context.names)
    doubts = [one for one in found.doubts if not found.cannot and not _may_only_repeat(one, frames)]
    if doubts and not doubt:
        frames, doubts[0] = hold_changes_for(doubts[0], frames)
    outcomes = [(frame, act_or_question(frame, context.names)) for frame in frames]
    whole = [(frame, act) for frame, act in outcomes if not isinstance(act, Clarification)]
    questions = [one for one in (*(act for _, act in outcomes), doubt, *doubts) if isinstance(one, Clarification)]
    if questions:  # A name or figure that is left over may be the very thing in question.
        omissions = [one for one in omissions if one.kind not in ("name", "figure", "goods")]
    if {frame["kind"] for frame, _ in whole if _changes(frame)} == {"accept"}:
        omissions = [one for one in omissions if one.kind != "name" or _bears_on_the_award(one.text, context)]
    objections = [refusal(found.cannot, with_offer=False)] if found.cannot else []
    objections += [quote_omissions(omissions)] if omissions else []
    changes = [frame["kind"] for frame, _ in whole if _changes(frame)]
    if changes == ["yes"] and words(context.message[-1:]) == ["?"] and "you" not in words(context.message):
        return Reading(clarify=Clarification("That is yours to decide, so nothing has changed."))
    if (objections and changes) or (found.hesitation and set(changes) - {"yes"}):
        reading = _hold(whole, objections, found.hesitation)
        return replace(reading, cannot=found.cannot, later=() if found.cannot else _each_once(questions, context))
    acts = tuple(act for _, act in whole)
    if found.cannot:
        return Reading(acts, clarify=Clarification(refusal(found.cannot)), cannot=found.cannot)
    notes = (*objections, *(_note_idle_figures(found.used, context) if acts else ()))
    clarify, *later = _each_once(questions, context) or [None]
    if clarify and any(isinstance(act, Refinement) for act in clarify.waiting):
        # A request may be about the changed plan, so it waits with the change.
        requests = tuple(act for frame, act in whole if not _changes(frame) and frame["kind"] not in _ANSWERS)
        acts, clarify = (
            tuple(a for a in acts if a not in requests),
            replace(clarify, waiting=clarify.waiting + requests),
        )
    is_unsure = found.unsure and not acts and not clarify
    return Reading(acts, clarify=clarify, notes=notes, unsure=is_unsure, later=tuple(filter(None, later)))


def _may_only_repeat(doubt: Clarification, frames: Sequence[Frame]) -> bool:
    """The "we're done" of "approved, and we're done" needs no question."""
    guesses = (doubt.asked or {}).get("meanings", {}).values()
    return {"kind": "accept"} in frames and [{"kind": "accept"}] in guesses


def _each_once(questions: Sequence[Clarification], context: Context) -> tuple[Clarification, ...]:
    """Several parts that need the same choice, such as whether $18 is a rise, take one answer."""
    distinct: dict[object, Clarification] = {}
    for one in questions:
        meanings = (one.asked or {}).get("meanings")
        key = (one.question, *(meanings or map((one.asked or {}).get, NAME_FIELDS)))
        if meanings and (earlier := distinct.get(key)) and earlier.asked:
            both = {text: [*earlier.asked["meanings"][text], *frames] for text, frames in meanings.items()}
            one = choice_between(one.question, both)
        distinct[key] = one
    return tuple(_as_confirmation(one, context) for one in distinct.values())


def _bears_on_the_award(name: str, context: Context) -> bool:
    """Not the "FD" of "sign it off for my FD", nor a supplier that has it all."""
    token = next((token for token in context.message if token.text == name and token.candidates), None)
    if token is None or len(suppliers := token.names("supplier")) != 1:
        return token is not None
    own = context.names.planned("spend", joined(supplier=suppliers[0]))
    return own is None or own != context.names.planned("spend", None)


def _changes(frame: Frame) -> bool:
    return frame["kind"] in INTENTS and INTENTS[frame["kind"]].changes and frame["kind"] != "prefer"


def _hold(whole: Sequence[tuple[Frame, Act]], objections: Sequence[str], hesitation: str) -> Reading:
    """Requests wait with the changes, since they may be about the changed plan."""
    held = [(frame, act) for frame, act in whole if frame["kind"] not in _ANSWERS]
    if not held or any(frame["kind"] == "yes" for frame, _ in whole):
        said = " ".join([*objections, "So I have not taken that as a yes, and nothing has changed."])
        return Reading(clarify=Clarification(said))
    ending = "Shall I go ahead without that?" if objections else "Shall I go ahead?"
    shown = f"I read that as: {in_words([frame for frame, _ in held])}."
    caveat = " ".join(filter(None, [*objections, hesitation, ending]))
    answers = tuple(act for frame, act in whole if frame["kind"] in _ANSWERS)
    waiting = tuple(act for _, act in held)
    return Reading(answers, clarify=Clarification(f"{shown} {caveat}", {"kind": "yes"}, waiting=waiting, caveat=caveat))


def _as_confirmation(question: Clarification, context: Context) -> Clarification:
    """A choice of one complete reading is a yes/no question."""
    meanings = (question.asked or {}).get("meanings", {})
    if len(meanings) != 1:
        return question
    ((label, frames),) = meanings.items()
    acts = [act for frame in frames if not isinstance(act := act_or_question(frame, context.names), Clarification)]
    if len(acts) < len(frames):
        return question
    text = question.question if label in question.question else f"I read that as: {label}. {question.question}"
    caveat = "Is that what you meant?" if label in question.question else question.question
    return Clarification(text, {"kind": "yes"}, waiting=tuple(acts), caveat=caveat)


def _deduplicate(clauses: Sequence[Sequence[Frame]]) -> list[Frame]:
    """Without repeats, and with only the last choice of plan. One clause may ask for several undos."""
    keyed = {
        (repr(sorted(frame.items())), place * (frame["kind"] == "undo")): frame
        for frames in clauses
        for place, frame in enumerate(frames)
    }
    unique = list(keyed.values())
    choices = [frame for frame in unique if frame["kind"] == "prefer"]
    # "I've changed my mind about Acme, let them back in" is one act.
    said_twice = [{"kind": "take_back", "supplier": one.get("supplier")} for one in unique if one["kind"] == "allow"]
    return [frame for frame in unique if frame not in (*choices[:-1], *said_twice)]


def _note_idle_figures(used: set[int], context: Context) -> list[str]:
    idle = [f"“{token.text}”" for token in context.message if token.quantity and token.start not in used]
    return [f"I did not use {', '.join(idle[:5])}{' and other figures' * (len(idle) > 5)}."] if idle else []
