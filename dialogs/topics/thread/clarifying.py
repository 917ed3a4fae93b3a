"""Asking what a message meant: for a missing value, between guesses, or for a yes to a reading."""

from collections.abc import Mapping, Sequence

from pydantic import ValidationError

from dialogs.asking import questions
from dialogs.reply import Choice, Json, Question
from dialogs.state import Step
from dialogs.topics.thread.referring import are_one_matter, steps_meant
from dialogs.turn import Turn
from dialogs.wording.echo import echo
from nlu.acts import Act, act_from_json
from nlu.acts.explaining import TakeBack
from nlu.acts.steering import Command
from nlu.reading import NOT_UNDERSTOOD, Clarification, Reading
from nlu.validation.guards import in_words
from optimizer.errors import RefinementError
from optimizer.problem import Problem
from optimizer.refinements import Refinement

# The choices of other questions are about one field, and are clear as they are.
_BETWEEN_READINGS = ("Which do you mean?", "I understood only part")
# Beside a change, any other request needs no mention.
_NAMED_REQUESTS = ("accept", "export", "undo", "take_back")


def clarify(turn: Turn, reading: Reading, about: Problem | None = None) -> None:
    """Ends the reply on the parser's first question. `about` is the problem that a waiting reading would change."""
    asking = []
    for doubt in filter(None, (reading.clarify, *reading.later)):
        if doubt.asked is None and not doubt.choices:
            # It waits for no answer in particular, so the open question keeps its place and its choices.
            turn.say("I didn't understand the rest of that." if doubt == NOT_UNDERSTOOD else doubt.question)
        else:
            asking.append(_question(turn, doubt, about))
    if reading.cannot == "document" and not asking and turn.state.supposed is None and not turn.understood:
        offer = Clarification("Shall I export it now?", waiting=(Command(kind="export"),))
        asking.append(_confirmation(offer, offer.question, what_if=False))
    if not asking:
        return
    if not turn.understood and turn.answering is not None and asking[0].text == turn.answering.text:
        turn.say("I couldn't use that as an answer. Try again, or say “no” to leave it.")
    turn.ask(asking[0].model_copy(update={"later": tuple(asking[1:])}))


def ask_next_in_line(turn: Turn) -> None:
    """Once the question before it is answered. They all lapse if the manager moves on."""
    before, asking = turn.answering, turn.state.question
    if before is None or not before.later:
        return
    kinds = {*before.meanings, "no", before.asked.get("kind")}
    is_answered = any(act["kind"] in kinds or "meanings" in before.asked for act in turn.understood)
    if asking is not None and not questions.is_complaint_menu(asking):
        if (is_answered or asking.asked.get("kind") in kinds) and asking != questions.KEEP:
            turn.ask(asking.model_copy(update={"later": (*asking.later, *before.later)}))
            return
    elif is_answered:
        first, *rest = before.later
        text = f"One more thing from that message. {first.text}"
        turn.ask(first.model_copy(update={"text": text, "later": tuple(rest)}))
        return
    if asking is not None:
        turn.aside("I left out the rest of your earlier message, which still needed an answer.")


def _question(turn: Turn, doubt: Clarification, about: Problem | None) -> Question:
    if doubt.waiting:
        echoed = _as_echoed(turn, doubt.waiting, about) if doubt.caveat else ""
        text = f"Nothing has changed yet. I read that as: “{echoed}” {doubt.caveat}" if echoed else doubt.question
        # Signing and exporting cannot be supposed, so a yes to them is a yes.
        is_supposed = turn.what_if and not all(act.kind in ("accept", "export") for act in doubt.waiting)
        return _confirmation(doubt, text, is_supposed)
    asked = dict(doubt.asked or (turn.answering or questions.COMPLAINT).asked)
    choices = [Choice(label=label) for label in doubt.choices]
    if "meanings" in asked:
        if doubt.question.startswith(_BETWEEN_READINGS):
            asked["meanings"] = _reworded(turn, asked["meanings"], about)
            choices = [Choice(label=label) for label in asked["meanings"]]
        choices.append(Choice(label="Something else", acts=questions.NO.acts))
    return questions.with_choices(doubt.question, asked, choices, turn.what_if)


def _reworded(turn: Turn, meanings: Mapping[str, Sequence[Json]], problem: Problem | None) -> dict[str, Sequence[Json]]:
    """Readings that come to the same words are one choice. One that still lacks a field keeps the parser's words."""
    worded: dict[str, Sequence[Json]] = {}
    for label, frames in meanings.items():
        try:
            echoed = _as_echoed(turn, [act_from_json(frame) for frame in frames], problem)
        except ValidationError:
            echoed = ""
        worded.setdefault(echoed.removesuffix(".") or label, frames)
    return worded


def _as_echoed(turn: Turn, acts: Sequence[Act], problem: Problem | None) -> str:
    """With names and present figures, so that a misreading shows. Empty if a change cannot be made as it stands."""
    if problem is None:
        return ""
    sentences = []
    for act in acts:
        if isinstance(act, Refinement):
            try:
                before, problem = problem, problem.refine(act)
            except RefinementError:
                return ""
            sentences.append(Step(refinement=act, echo=echo(act, before, problem)).gist)
        elif act.kind == "undo" and turn.state.changes and len(acts) == 1:
            sentences.append(f"Take this back: {turn.state.changes[-1].gist}")
        elif (
            isinstance(act, TakeBack)
            and not act.onwards
            and are_one_matter(turn, act, places := steps_meant(turn, act))
        ):
            steps = (turn.state.changes[change].steps[step] for change, step in places)
            sentences.append(f"Take this back: {' '.join(step.gist for step in steps)}")
        elif act.kind in _NAMED_REQUESTS or not any(isinstance(other, Refinement) for other in acts):
            sentences.append(f"{in_words([act.as_json()])}.")
    return " ".join(sentences)


def _confirmation(doubt: Clarification, text: str, what_if: bool) -> Question:
    """While it is open, "undo" is about this reading, and not about an earlier change."""
    acts = tuple(act.as_json() for act in doubt.waiting)
    return Question(
        text=text,
        asked={"kind": "yes"},
        choices=(questions.YES, questions.NO),
        what_if=what_if,
        meanings={"yes": acts, **dict.fromkeys(("no", "undo", "unsure"), (questions.DROP_READING,))},
    )


def drop_reading(turn: Turn, _: object) -> None:
    """The no to a reading. A change may follow in the same message."""
    if len(turn.understood) <= 1:
        turn.say("Then nothing has changed. Put it another way, or say “help” for examples.")
        turn.shown = turn.plan
