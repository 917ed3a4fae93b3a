"""Asking what a message meant: for a missing value, between guesses, or for a yes to a reading."""

from collections.abc import Mapping, Sequence

from pydantic import ValidationError

from dialogs.asking import questions
from dialogs.reply import Choice, Json, Question
from dialogs.state import Step
from dialogs.turn import Turn
from dialogs.wording.echo import echo
from nlu.acts import Act, act_from_json
from nlu.reading import Clarification
from nlu.validation.guards import in_words
from optimizer.errors import RefinementError
from optimizer.problem import Problem
from optimizer.refinements import Refinement

# The choices of other questions are about one field, and are clear as they are.
_BETWEEN_READINGS = ("Which do you mean?", "I understood only part")


def clarify(turn: Turn, doubt: Clarification, about: Problem | None = None) -> None:
    """Ends the reply on the parser's question. `about` is the problem that a waiting reading would change."""
    if doubt.waiting:
        echoed = _as_echoed(turn, doubt.waiting, about) if doubt.caveat else ""
        text = f"Nothing has changed yet. I read that as: “{echoed}” {doubt.caveat}" if echoed else doubt.question
        turn.ask(_confirmation(doubt, text, turn.what_if))
        return
    if doubt.asked is None and not doubt.choices:
        # It waits for no answer in particular, so the open question keeps its place and its choices.
        turn.say(doubt.question)
        return
    if not turn.understood and turn.answering is not None and doubt.question == turn.answering.text:
        turn.say("I couldn't use that as an answer. Try again, or say “no” to leave it.")
    asked = dict(doubt.asked or (turn.answering or questions.COMPLAINT).asked)
    choices = [Choice(label=label) for label in doubt.choices]
    if "meanings" in asked:
        if doubt.question.startswith(_BETWEEN_READINGS):
            asked["meanings"] = _reworded(turn, asked["meanings"], about)
            choices = [Choice(label=label) for label in asked["meanings"]]
        choices.append(Choice(label="Something else", acts=questions.NO.acts))
    turn.ask(questions.with_choices(doubt.question, asked, choices, turn.what_if))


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
        else:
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
        meanings={"yes": acts, "accept": acts, **dict.fromkeys(("no", "undo", "unsure"), (questions.DROP_READING,))},
    )


def drop_reading(turn: Turn, _: object) -> None:
    """The no to a reading. A change may follow in the same message."""
    if len(turn.understood) <= 1:
        turn.say("Then nothing has changed. Put it another way, or say “help” for examples.")
        turn.shown = turn.plan
