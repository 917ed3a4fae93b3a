"""The one way from a message's words to a reading: a button's acts, a choice on the menu, or else the parser."""

import re
from collections.abc import Sequence
from dataclasses import replace

from pydantic import ValidationError

from dialogs.asking import questions
from dialogs.names import amount_planned, names_of
from dialogs.reply import Json
from dialogs.store import Message
from dialogs.topics import files, starting
from dialogs.topics.explaining.taking_back import kept_plan_named
from dialogs.turn import Turn
from nlu.acts import Act, act_from_json
from nlu.acts.explaining import TakeBack
from nlu.reading import Names, Reader, Reading, Said
from optimizer.errors import SupplyChatError

# "2. And drop Acme", "the first one, it is cheaper". After a bare "2," a sentence may only be starting.
_PICK_AND_MORE = re.compile(r"(.{1,40}?)(?:[.;!]|,? and|(?<!\d),)\s+(?:and |but )?(\D.*)", re.IGNORECASE | re.DOTALL)
_OF_A_DRAFT = (
    "start_problem",
    "new_problem",
    "add_supplier",
    "add_item",
    "demand",
    "yes",
    "no",
    "undo",
    "accept",
    "help",
)


def read(turn: Turn, reader: Reader, message: Message) -> Reading:
    """What the message means, given the open question."""
    question = turn.answering
    choice = question.choice_for(message.text) if question else None
    if given := message.acts or (choice.acts if choice else files.answer_given(turn, message.text)):
        return Reading(acts=_checked(given))
    if not message.text.strip():
        return Reading()
    recent = [act_from_json(act) for act in turn.state.recent]
    parts = _PICK_AND_MORE.fullmatch(message.text.strip()) if question and question.numbered else None
    if question and parts and not question.folded and (first := question.choice_for(parts[1])) and first.acts:
        more = reader.read(parts[2], names_in_play(turn), None, recent)
        return replace(more, acts=(*_checked(first.acts), *(act for act in more.acts if act.kind != "complaint")))
    text, names, asked = choice.label if choice else message.text, names_in_play(turn), _asked(turn)
    reading = reader.read(text, names, asked, recent)
    if reading.is_empty and "back" in text.lower() and kept_plan_named(turn):
        return Reading((TakeBack(onwards=True),))
    if names.is_draft and not any(act.kind in _OF_A_DRAFT for act in reading.acts) and starting.is_barely_begun(turn):
        # The wish for a new problem may have been misheard, and must not lock the manager out of their own.
        of_the_old = reader.read(text, _own_names(turn), {"kind": "anything"}, recent)
        if of_the_old.acts and not any(act.kind in _OF_A_DRAFT for act in of_the_old.acts):
            starting.hand_over(turn)
            turn.aside("I take it that you are going on with this problem, and not starting a new one.")
            return of_the_old
    if asked and "missing" in asked and not reading.acts and reading.clarify and reading.clarify.asked == asked:
        # It is no answer, and a question must not be a trap.
        afresh = reader.read(text, names, {"kind": "anything"}, recent)
        return afresh if afresh.acts or afresh.cannot else reading
    return reading


def names_in_play(turn: Turn) -> Names:
    """Those of a problem that is being typed in, or else the problem's own."""
    return starting.draft_names(turn) or _own_names(turn)


def _own_names(turn: Turn) -> Names:
    def planned(measure: str, where: str | None) -> float | None:
        return amount_planned(turn.problem, turn.plan, measure, where)

    if files.awaits_first_file(turn):
        return Names(suppliers=(), items=(), customers=(), demanded=frozenset())
    return replace(names_of(turn.problem), changes=_changes(turn), planned=planned)


def _asked(turn: Turn) -> Json | None:
    """A menu that is not on show is no reason to hear a complaint."""
    question = turn.answering
    if question is not None and questions.is_complaint_menu(question) and (question.folded or not question.numbered):
        return {"kind": "anything"}
    return question.asked if question else None


def _changes(turn: Turn) -> tuple[Said, ...]:
    """A what-if, or a reading that waits for a yes, comes last."""
    made = [
        Said(tuple(step.refinement.as_json() for step in change.steps), change.turn == turn.number - 1)
        for change in turn.state.changes
    ]
    pending = tuple(act.as_json() for act in questions.pending_changes(turn))
    return (*made, *[Said(pending, is_fresh=True)] * bool(pending))


def _checked(given: Sequence[Json]) -> tuple[Act, ...]:
    try:
        return tuple(map(act_from_json, given))
    except ValidationError as error:
        detail = error.errors()[0]
        field = str(detail["loc"][-1]).replace("_", " ") if detail["loc"] else "request"
        raise SupplyChatError(f"I can't use that {field}: {detail['msg']}.") from None
