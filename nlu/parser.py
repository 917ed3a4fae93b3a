"""The way in: reads a message as acts."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from nlu.acts import Act
from nlu.acts.explaining import AsWhatIf
from nlu.classifiers.labels import DOUBTS, SUPPOSES, Scores
from nlu.classifiers.local import Engine, LocalEngine
from nlu.followups.answers import (
    drop_malformed_fields,
)
from nlu.followups.awards import ask_for_a_rate
from nlu.followups.lists import as_one_list, currency_in, read_typed_list
from nlu.followups.parts import after_answer, after_reaction, after_revision, closing_command
from nlu.followups.reactions import split_reaction
from nlu.followups.short import read_followup, read_phrase
from nlu.intents.requests import as_budget
from nlu.intents.table import INTENTS
from nlu.interpreter import interpret
from nlu.reading import Clarification, Names, Reading
from nlu.slots.clause import Context
from nlu.text.analysis import analyse
from nlu.text.asides import with_idle_counts_as_words
from nlu.text.negation import asks_how_things_stand
from nlu.text.tokens import Tokens, clean, starts_sentence, words
from nlu.validation.outcome import Interpretation, conclude
from optimizer.refinements import AddItem, AddSupplier, ExchangeRate, Refinement

_LONGEST_MESSAGE = 4000


class Parser:
    """`notify` gets one-line notices, possibly from another thread: no model weights, or Rasa is down."""

    def __init__(self, rasa_url: str | None = None, notify: Callable[[str], None] | None = None) -> None:
        tell = notify or (lambda notice: None)
        self._engine: Engine
        if rasa_url:
            from nlu.classifiers.rasa import RasaEngine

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
        if not names.currency:  # A problem that is being typed in takes the first currency that is named.
            names = replace(names, currency=currency_in(text) or "$")
        context = Context(names, drop_malformed_fields(asked or {}), recent=[act.as_json() for act in recent])
        reading = self._read(text, context)
        return self._with_waiting_message(reading, names, asked or {}, recent)

    def _with_waiting_message(
        self, reading: Reading, names: Names, asked: Mapping[str, Any], recent: Sequence[Act]
    ) -> Reading:
        """Once the rate or the need that it lacked is given, the message that waited is read again."""
        fact, waiting = next(iter(reading.acts), None), asked.get("then")
        if isinstance(fact, ExchangeRate) and fact.value and isinstance(waiting, str):
            names = replace(names, rates={**names.rates, fact.currency: fact.value})
        elif isinstance(fact, AddItem) and isinstance(waiting, str):
            names = replace(names, items=(*names.items, fact.item))
        else:
            return reading
        later = self.read(waiting, names, recent=recent)
        return replace(later, acts=reading.acts + later.acts)

    def _read(self, text: str, context: Context) -> Reading:
        """From the plainest reading to the freest. The first that fits is taken."""
        if phrase := read_phrase(text, context):
            return phrase
        tokens = analyse(text, context.names)
        reading = (
            self._read_short(text, tokens, context)
            or self._read_in_parts(text, tokens, context)
            or self._read_whole(text, tokens, context)
        )
        return (closing_command(text, context) or reading) if reading.is_empty else reading

    def _classify(self, tokens: Tokens) -> Scores:
        return self._engine.intents([tokens])[0]

    def _read_short(self, text: str, tokens: Tokens, context: Context) -> Reading | None:
        listed = read_typed_list(tokens, context, self._classify)
        reading = conclude(Interpretation([listed]), context) if listed else read_followup(tokens, context)
        return reading and ask_for_a_rate(reading, text, replace(context, message=tokens))

    def _read_in_parts(self, text: str, tokens: Tokens, context: Context) -> Reading | None:
        if reaction := split_reaction(text, tokens, self._classify):
            return after_reaction(reaction, context, self._read_alone)
        parts = text, tokens, context, self._read_alone
        return after_answer(*parts) or after_revision(*parts)

    def _read_alone(self, text: str, tokens: Tokens, context: Context) -> Reading:
        return self._read_short(text, tokens, context) or self._read_whole(text, tokens, context)

    def _read_whole(self, text: str, tokens: Tokens, context: Context) -> Reading:
        context = self._annotate(tokens, context)
        reading = as_one_list(self._with_newcomer_known(self._interpret(context), text, context), context)
        reading = ask_for_a_rate(reading, text, context)
        changes = any(act.kind in INTENTS and INTENTS[act.kind].changes for act in reading.acts if _can_be_tried(act))
        pending = reading.clarify.asked if reading.clarify else None
        may_change = changes or (pending is not None and pending.get("kind") not in ("why", "why_not"))
        # Whatever a question of fact is taken for, it is not kept.
        is_tried = context.mood == SUPPOSES or (changes and asks_how_things_stand(tokens))
        if any(isinstance(act, Refinement) for act in reading.acts) and AsWhatIf() in reading.acts:
            return replace(reading, acts=tuple(act for act in reading.acts if act != AsWhatIf()), what_if=True)
        return replace(reading, what_if=may_change and is_tried)

    def _annotate(self, tokens: Tokens, context: Context) -> Context:
        tokens = with_idle_counts_as_words(tokens)
        annotation = self._engine.annotate(tokens)
        tags = {token.start: tag for token, tag in zip(tokens, annotation.best_tags(), strict=True)}
        parts = {token.start: scores for token, scores in zip(tokens, annotation.parts, strict=False)}
        # A worry that ends on "what would that cost?" is there to be tried.
        asks_for_the_outcome = "would" in words(tokens[-8:]) and words(tokens[-1:]) == ["?"]
        mood = SUPPOSES if annotation.best_mood() == DOUBTS and asks_for_the_outcome else annotation.best_mood()
        return replace(context, message=tokens, mood=mood, tags=tags, parts=parts)

    def _interpret(self, context: Context) -> Reading:
        found = interpret(context, self._engine)
        if context.asked.get("kind") == "budget":
            found.frames = [[as_budget(frame) for frame in frames] for frames in found.frames]
        return conclude(found, context)

    def _with_newcomer_known(self, reading: Reading, text: str, context: Context) -> Reading:
        """Reads the sentences after an offer again, if they name its supplier, which the problem does not yet have."""
        offer = next(iter(reading.acts or (reading.clarify.waiting if reading.clarify else ())), None)
        tokens, names = context.message, context.names
        if not isinstance(offer, AddSupplier) or not offer.supplier or offer.supplier in names.suppliers:
            return reading
        again = [i for i, token in enumerate(tokens) if token.text == offer.supplier and starts_sentence(tokens, i)]
        if not again or not any(token.text == offer.supplier for token in tokens[: again[-1]]):
            return reading
        cut = next(i for i in again if any(token.text == offer.supplier for token in tokens[:i]))
        if not any(token.kind in ("supplier", "customer") for token in tokens[cut:]):
            return reading  # Only more terms of the offer.
        sells = {**names.sells, offer.supplier: frozenset([offer.item] if offer.item else [])}
        wider = replace(names, suppliers=(*names.suppliers, offer.supplier), sells=sells)
        rest = analyse(clean(text)[tokens[cut].start :], wider)
        first = self._interpret(replace(context, message=tokens[:cut]))
        later = self._interpret(self._annotate(rest, Context(wider, {})))
        if not first.acts:
            return reading
        return Reading(first.acts + later.acts, clarify=first.clarify or later.clarify, notes=first.notes + later.notes)


def _can_be_tried(act: Act) -> bool:
    return act.kind not in ("yes", "prefer")
