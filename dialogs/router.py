"""From a message to acts, and from each act to the topic that deals with it."""

import re
from collections.abc import Sequence
from contextlib import nullcontext
from itertools import groupby

from dialogs import hearing
from dialogs.asking import prerequisites, questions
from dialogs.reply import Question
from dialogs.store import Message
from dialogs.topics import (
    awards,
    changes,
    complaints,
    ending,
    explaining,
    files,
    goals,
    preferences,
    quotations,
    resilience,
    shortlist,
    starting,
    views,
)
from dialogs.topics.files.memory import Files
from dialogs.topics.thread import answers, clarifying, misheard, referring, revising, undoing
from dialogs.turn import Topics, Turn
from nlu.acts import Act, act_from_json
from nlu.reading import NOT_UNDERSTOOD, Reader, Reading
from optimizer.refinements import Refinement

_REMEMBERED_ACTS = 6
# Acts that cannot be tried out, with the words that ask for them in earnest.
_NEVER_SUPPOSED = {"undo": "undo", "accept": "done", "drop_file": "forget that file"}
_REMOVING = ("undo", "take_back", "remove_term")
_LOOKING = ("show", "look_up", "award_look_up", "why", "why_not")

# Every act that is not a refinement.
_TOPICS: Topics = {
    "accept": views.close,
    "as_what_if": answers.as_what_if,
    "complaint": complaints.hear,
    "help": views.help_,
    "no": answers.no,
    "show": views.show,
    "drop_reading": clarifying.drop_reading,
    "yes": answers.yes,
    **awards.TOPICS,
    **explaining.TOPICS,
    **files.TOPICS,
    **goals.TOPICS,
    **preferences.TOPICS,
    **resilience.TOPICS,
    **shortlist.TOPICS,
    **starting.TOPICS,
}


def respond(turn: Turn, reader: Reader, message: Message) -> None:
    if turn.number == 0:
        views.opening(turn)
        ending.end_with_a_question(turn, answered=False)
        return
    sent, message = message, files.with_pasted_table(message)
    if message.files:
        before = turn.state
        files.receive(turn, sent, starting.hand_over(turn))
        undoing.note_new_tables(turn, before)
    reading = Reading() if _waits_for_its_file(turn, message) else _answer(turn, reader, message)
    if (held := _held_for_the_file(turn)) is not None:
        _answer(turn, reader, held)
    files.forget_example(turn)
    files.attach_award(turn)
    clarifying.ask_next_in_line(turn)
    preferences.carry_on(turn)
    starting.carry_on(turn)
    ending.end_with_a_question(turn, _is_own_answer(turn.answering, message, reading))


def _answer(turn: Turn, reader: Reader, message: Message) -> Reading:
    """Reads the message's words, and does all that they say."""
    if starting.settle_currency(turn, message.text) or quotations.respond(turn, reader, message):
        return Reading()
    names, reading = hearing.names_in_play(turn), hearing.read(turn, reader, message)
    if not reading.acts and (objection := _no_such_choice(turn, message)):
        turn.outcome = "not_understood"
        turn.say(objection)
        return Reading()
    turn.understood += [act.as_json() for act in reading.acts]
    meant = _act_on(turn, reading)
    is_lost = reading.clarify == NOT_UNDERSTOOD or not (meant or reading.clarify or reading.unsure)
    if reading.unsure and not meant:
        answers.unsure(turn)
    elif is_lost and not meant and not message.files:
        misheard.say_what_would_work(turn, message.text, names)
    for note in reading.notes:
        turn.aside(note)
    if meant or not is_lost:
        clarifying.clarify(turn, reading, None if names.is_draft else turn.problem)
    return reading


def _act_on(turn: Turn, reading: Reading) -> list[Act]:
    """Returns the acts that the reading came to."""
    confirming = turn.answering if turn.answering and questions.is_confirmation(turn.answering) else None
    has_more = bool(reading.acts[1:]) and reading.acts[0].kind in ("yes", "no") and not reading.revises
    answer = _meant(turn, Reading(reading.acts[:1])) if has_more else []
    more = [act for act in reading.acts[has_more:] if not _repeats(act, answer)]
    meant = [*answer, *more] if has_more or reading.revises else _meant(turn, reading)
    said = [act.as_json() for act in (meant if confirming else reading.acts)]
    turn.update(recent=(*turn.state.recent, *said)[-_REMEMBERED_ACTS:])
    # In "yes, and what if…" only the second part supposes. With a what-if that is confirmed, only the first does.
    turn.what_if = bool(confirming and confirming.what_if and has_more and reading.acts[0].kind == "yes")
    is_apart = has_more and turn.what_if != reading.what_if
    _carry_out(turn, answer if is_apart else [])
    turn.what_if = reading.what_if or (not has_more and _continues_a_what_if(turn, reading))
    acts = revising.revise(turn, reading) if reading.revises else meant[len(answer) if is_apart else 0 :]
    acts = [referring.as_taking_back(turn, act) for act in acts]
    _carry_out(turn, starting.take_in(turn, prerequisites.resume(turn, files.possible_now(turn, acts))))
    return meant


def _repeats(act: Act, confirmed: Sequence[Act]) -> bool:
    """In "yes, remove the 70% rule" the second part only says again what was confirmed."""
    return act in confirmed or (act.kind in _REMOVING and any(other.kind in _REMOVING for other in confirmed))


def _carry_out(turn: Turn, acts: Sequence[Act]) -> None:
    """In the order said. Changes that follow one another take one solve, and so do undos."""
    runs = [
        (kind, list(run)) for kind, run in groupby(acts, lambda act: "" if isinstance(act, Refinement) else act.kind)
    ]
    for position, (kind, run) in enumerate(runs):
        before = turn.state
        if not kind:
            changes.refine(turn, [act for act in run if isinstance(act, Refinement)])
        elif turn.what_if and kind in _NEVER_SUPPOSED:
            _suppose(turn, kind)
        elif kind == "undo":
            undoing.undo(turn, len(run), quietly=[kind for kind, _ in runs[position + 1 : position + 2]] == [""])
        else:
            with changes.within_what_if(turn) if kind in _LOOKING else nullcontext():
                for act in run:
                    _TOPICS.get(kind, views.not_available)(turn, act)
        if turn.state.checkpoints == before.checkpoints:
            undoing.note_new_tables(turn, before, going_back=kind == "drop_file")


def _suppose(turn: Turn, kind: str) -> None:
    """A question never changes the plan, even one about undoing or accepting."""
    if kind == "undo" and turn.state.changes:
        _TOPICS["take_back"](turn, act_from_json({"kind": "take_back", "number": len(turn.state.changes)}))
    else:
        turn.say(f"Nothing has changed. If you want that, say “{_NEVER_SUPPOSED[kind]}”.")
        turn.shown = turn.plan


def _waits_for_its_file(turn: Turn, message: Message) -> bool:
    """Words that come with a file are about the new tables, so they wait while the file needs an answer."""
    waits = bool(message.files) and _asks_about_a_file(turn.state.question)
    if waits and message.text.strip():
        turn.aside("I'll come to the rest of your message once the file is read.")
    return waits


def _held_for_the_file(turn: Turn) -> Message | None:
    """The message whose file has been read in this turn, after an answer, if it also had words."""
    checkpoints = turn.state.checkpoints
    if not (_asks_about_a_file(turn.answering) and checkpoints and checkpoints[-1].turn == turn.number):
        return None
    sent = turn.recall(Files).turn
    was_read_before = any(upload["turn"] == sent for upload in checkpoints[-1].files.get("uploads", ()))
    if sent in (0, turn.number) or was_read_before:
        return None
    message = files.with_pasted_table(turn.context.store.entries(turn.context.name)[sent].message)
    return message if message.files and (message.text.strip() or message.quotations) else None


def _asks_about_a_file(question: Question | None) -> bool:
    return question is not None and question.asked.get("kind") == "read_as"


def leave_unchanged(turn: Turn, apology: str) -> None:
    """The reply to a turn that was stopped or failed. It solves nothing."""
    plan = turn.context.store.plan(turn.context.name, turn.problem.fingerprint)
    if plan is None:
        turn.say(apology, "There is no plan yet. Say “show plan” to try again.")
    else:
        turn.say(apology, "Nothing has changed.")
        turn.shown = plan
    is_stale = turn.answering is not None and turn.outcome == "failed" and questions.is_reading(turn.answering)
    turn.ask(questions.COMPLAINT if is_stale else turn.answering or questions.COMPLAINT)


def _meant(turn: Turn, reading: Reading) -> list[Act]:
    """The acts, with those replaced to which the open question gives a meaning of its own."""
    meanings = turn.answering.meanings if turn.answering else {}
    if reading.unsure and not reading.acts:
        return [act_from_json(act) for act in meanings.get("unsure", ())]
    # Only the first of its kind answers the question: of "undo both", the second is an ordinary undo.
    unused = dict(meanings)
    return [act_from_json(meant) for act in reading.acts for meant in unused.pop(act.kind, (act.as_json(),))]


def _continues_a_what_if(turn: Turn, reading: Reading) -> bool:
    """Whether the message answers a question that a what-if raised, rather than changing the subject."""
    question = turn.answering
    if question is None or not question.what_if:
        return False
    if questions.is_confirmation(question):
        return not reading.acts or any(act.kind in question.meanings for act in reading.acts)
    known = {key: value for key, value in question.asked.items() if key in ("supplier", "item", "customer", "to")}
    completes = (
        all(getattr(act, key, None) == value for key, value in known.items())
        for act in reading.acts
        if isinstance(act, Refinement)
    )
    return any(completes) or not reading.acts


def _no_such_choice(turn: Turn, message: Message) -> str:
    """What to say to a small number that is not on the menu. A number may also be the figure that was asked for."""
    question, typed = turn.answering, message.text.strip()
    if question is None or not question.numbered or question.choice_for(typed) or not re.fullmatch(r"\d\d?", typed):
        return ""
    count = sum(not choice.unnumbered for choice in question.choices)
    return f"There is no choice {typed}, so nothing has changed. Pick 1 to {count}, or use your own words."


def _is_own_answer(question: Question | None, message: Message, reading: Reading) -> bool:
    if question is None:
        return False
    picked = question.choice_for(message.text) is not None or any(
        choice.acts and choice.acts == tuple(message.acts) for choice in question.choices
    )
    guesses = (frame.get("kind") for frames in question.asked.get("meanings", {}).values() for frame in frames)
    own = {*question.meanings, *guesses, *[question.asked.get("kind")] * ("missing" in question.asked)}
    return bool(reading.acts) and (picked or any(act.kind in own for act in reading.acts))
