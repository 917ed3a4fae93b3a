"""The way in: reads a message as acts."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from nlu.acts import Act
from nlu.answers import bare_answer, repeated, well_formed
from nlu.interpreter import Interpretation, interpret
from nlu.learning.local import Engine, LocalEngine
from nlu.mood import supposes
from nlu.phrases import UNSURE, set_phrase
from nlu.questions import settled
from nlu.reading import Clarification, Names, Reading
from nlu.slots.clause import Context, Draft
from nlu.text.analysis import analysed
from nlu.text.tokens import Tokens
from optimizer.refinements import Refinement

_LONGEST_MESSAGE = 4000
_SAME_CURRENCY = {"USD": "$", "US$": "$", "EUR": "€", "GBP": "£", "JPY": "¥", "CNY": "¥", "INR": "₹", "PLN": "zł"}


class Parser:
    """`notify` gets one-line notices, possibly from another thread: no model weights, or Rasa is down."""

    def __init__(self, rasa_url: str | None = None, notify: Callable[[str], None] | None = None) -> None:
        tell = notify or (lambda notice: None)
        self._engine: Engine
        if rasa_url:
            from nlu.learning.rasa import RasaEngine

            self._engine = RasaEngine(rasa_url, tell)
        else:
            self._engine = LocalEngine(tell)

    def warm_up(self) -> None:
        """Starts loading the classifiers in the background."""
        self._engine.start()

    def read(
        self, text: str, names: Names, asked: Mapping[str, Any] | None = None, recent: Sequence[Act] = ()
    ) -> Reading:
        if len(text) > _LONGEST_MESSAGE:
            refusal = (
                f"That is over {_LONGEST_MESSAGE:,} characters, so I have not read it. Could you send it in parts?"
            )
            return Reading(clarify=Clarification(refusal, asked))
        context = Context(names, well_formed(asked or {}), recent=[act.as_json() for act in recent])
        if (drafts := set_phrase(text, context)) is not None:
            return Reading(unsure=True) if drafts == [UNSURE] else _reading(Interpretation([drafts]), (), names)
        tokens = analysed(text, names)
        if drafts := repeated(tokens, context):
            return _reading(Interpretation([drafts]), tokens, names)
        if bare := bare_answer(tokens, context):
            return _reading(Interpretation([bare[0]], used=bare[1]), tokens, names)
        reading = _reading(interpret(tokens, context, self._engine), tokens, names)
        changes = any(isinstance(act, Refinement) for act in reading.acts)
        return replace(reading, what_if=(changes or bool(reading.clarify)) and supposes(tokens))


def _reading(found: Interpretation, tokens: Tokens, names: Names) -> Reading:
    outcomes = [settled(draft, names) for draft in _distinct([draft for drafts in found.drafts for draft in drafts])]
    acts = tuple(outcome for outcome in outcomes if not isinstance(outcome, Clarification))
    questions = [outcome for outcome in outcomes if isinstance(outcome, Clarification)] + found.doubts
    notes = _notes(tokens, found.used, names) if acts else []
    if len({question.question for question in questions}) > 1:
        notes.append("More than one part of that needs a question. I ask about one; please send the rest again.")
    clarify = questions[0] if questions else None
    return Reading(acts, clarify=clarify, notes=tuple(notes), unsure=found.unsure and not acts and not clarify)


def _distinct(drafts: list[Draft]) -> list[Draft]:
    """Without repeats, and with only the last choice of plan."""
    unique = list({repr(sorted(draft.items())): draft for draft in drafts}.values())
    choices = [draft for draft in unique if draft["kind"] == "prefer"]
    return [draft for draft in unique if draft not in choices[:-1]]


def _notes(tokens: Tokens, used: set[int], names: Names) -> list[str]:
    quantities = [token for token in tokens if token.quantity]
    idle = [f"“{token.text}”" for token in quantities if token.start not in used]
    notes = [f"I did not use {', '.join(idle[:5])}{' and other figures' * (len(idle) > 5)}."] if idle else []
    own = _SAME_CURRENCY.get(names.currency.upper(), names.currency)
    symbols = {token.quantity.currency for token in quantities if token.quantity and token.start in used}
    if foreign := sorted(symbols - {"", own}):
        notes.append(
            f"You wrote {' and '.join(foreign)}, but this problem is in {names.currency}. I have not converted it."
        )
    return notes
