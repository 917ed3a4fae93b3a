"""The way in: reads a message as acts."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import dropwhile
from typing import Any

from nlu.acts import Act, act_from_json
from nlu.acts.feedback import NAME_FIELDS
from nlu.classifiers.labels import DOUBTS, SUPPOSES, Scores
from nlu.classifiers.local import Engine, LocalEngine
from nlu.followups.answers import (
    bare_answer,
    drop_malformed_fields,
    repeat_last_act,
    wanted_field,
    without_former_figure,
)
from nlu.followups.awards import ask_for_a_rate
from nlu.followups.lists import currency_in, read_typed_list
from nlu.followups.phrases import UNSURE, set_phrase
from nlu.followups.reactions import Reaction, in_place_of_last, read_objection, split_reaction
from nlu.followups.revisions import read_revision, revising
from nlu.intents.requests import as_budget, bare_method_answer
from nlu.intents.table import INTENTS
from nlu.interpreter import interpret
from nlu.reading import NOT_UNDERSTOOD, Clarification, Names, Reading
from nlu.slots.clause import Context
from nlu.text.analysis import analyse
from nlu.text.asides import with_idle_counts_as_words
from nlu.text.tokens import Tokens, as_typed, clean, starts_sentence, words
from nlu.validation.outcome import Interpretation, conclude
from optimizer.refinements import AddItem, AddSupplier, ExchangeRate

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
        """A message that opens on an answer is read in two parts, unless the second then comes to nothing."""
        if (frames := set_phrase(text, context)) is not None:
            return Reading(unsure=True) if frames == [UNSURE] else conclude(Interpretation([frames]), context)
        tokens = analyse(text, context.names)
        if (reading := self._read_list(tokens, context) or _read_followup(tokens, context)) is not None:
            return ask_for_a_rate(reading, text, replace(context, message=tokens))
        reaction = split_reaction(text, tokens, self._classify)
        in_parts = self._after_reaction(reaction, context) if reaction else self._after_answer(text, tokens, context)
        reading = in_parts or self._read_whole(text, tokens, context)
        return (
            reading
            if reading.acts or reading.clarify not in (None, NOT_UNDERSTOOD)
            else _closing_command(tokens, context) or reading
        )

    def _classify(self, tokens: Tokens) -> Scores:
        return self._engine.intents([tokens])[0]

    def _read_list(self, tokens: Tokens, context: Context) -> Reading | None:
        listed = read_typed_list(tokens, context, self._classify)
        return conclude(Interpretation([listed]), context) if listed else None

    def _read_whole(self, text: str, tokens: Tokens, context: Context) -> Reading:
        context = self._annotate(tokens, context)
        reading = ask_for_a_rate(self._with_newcomer_known(self._interpret(context), text, context), text, context)
        changes = any(act.kind in INTENTS and INTENTS[act.kind].changes for act in reading.acts if _can_be_tried(act))
        may_change = changes or (reading.clarify is not None and reading.clarify.asked is not None)
        return replace(reading, what_if=may_change and context.mood == SUPPOSES)

    def _read_rest(self, text: str, context: Context, reaction: Reaction | None = None) -> Reading | None:
        """What follows an answer. None if it only gives a reason, or means nothing by itself."""
        tokens = analyse(text, context.names)
        if revision := read_revision(tokens, context, bool(reaction), bool(reaction and reaction.is_denial)):
            return revising(revision, context)
        if (frames := set_phrase(text, context)) and frames != [UNSURE]:
            reading = conclude(Interpretation([frames]), context)
        else:
            short = self._read_list(tokens, context) or _read_followup(tokens, context)
            reading = short or self._read_whole(text, tokens, context)
        acts = tuple(act for act in reading.acts if act.kind not in ("yes", "no", "complaint"))
        return replace(reading, acts=acts) if acts or reading.clarify not in (None, NOT_UNDERSTOOD) else None

    def _after_reaction(self, reaction: Reaction, context: Context) -> Reading | None:
        stances, wants_a_yes = reaction.stances, context.asked.get("kind") in ("yes", "read_as")
        is_correction = bool(stances & {"no", "denies", "restates"})
        inner = replace(context, asked={"kind": "anything", "is_pending": True}) if wants_a_yes else context
        rest = self._read_rest(reaction.rest, inner, reaction) if reaction.rest else None
        if rest is None:
            return read_objection(reaction, context)
        if is_correction and not wants_a_yes and not rest.revises and not wanted_field(context.asked):
            rest = in_place_of_last(rest, reaction, context)
        if not wants_a_yes or not reaction.answer:
            return rest
        if reaction.answer == "yes" and (rest.clarify or rest.cannot) and "but" in reaction.joint:
            return None  # The yes has a condition.
        return replace(rest, acts=(act_from_json({"kind": reaction.answer}), *rest.acts))

    def _after_answer(self, text: str, tokens: Tokens, context: Context) -> Reading | None:
        """A figure or a name for the open question, and then something else: "£32, and EduFit is £36"."""
        cut = next((at for at, token in enumerate(tokens) if token.word in (",", ".", ";")), 0)
        more = list(dropwhile(lambda token: token.word in ("and", "but"), tokens[cut + 1 :]))
        own = {context.asked.get(field) for field in NAME_FIELDS}
        names_another = any(not own & {name for _, name in token.candidates} for token in more if token.candidates)
        is_new_sentence = bool(more) and tokens[cut].word != "," and context.asked.get("kind") != "add_supplier"
        if not cut or not wanted_field(context.asked) or not (names_another or is_new_sentence):
            return None
        frames = set_phrase(as_typed(tokens[:cut]), context)
        first = conclude(Interpretation([frames]), context) if frames else _read_followup(tokens[:cut], context)
        if frames == [UNSURE] or first is None or not first.acts or first.clarify:
            return None
        last = first.acts[-1].as_json()
        subject: dict[str, Any] = {
            field: last[field] for field in ("kind", "item") if field in last and last["kind"] == "cost"
        }
        inner = replace(context, asked=subject, recent=[*context.recent, last])
        if (rest := self._read_rest(clean(text)[more[0].start :], inner)) is None or rest.what_if:
            return None
        kept = tuple(act for act in first.acts if act not in rest.revises)
        return replace(
            rest, acts=kept + tuple(a for a in rest.acts if not rest.revises or a.kind != "undo"), revises=()
        )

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


def _read_followup(tokens: Tokens, context: Context) -> Reading | None:
    """A correction, a repeat or a bare answer, none of which needs a classifier."""
    if revision := read_revision(tokens, context):
        return revising(revision, context)
    if frames := repeat_last_act(tokens, context):
        return conclude(Interpretation([frames]), replace(context, message=tokens))
    answer = without_former_figure(tokens, context)
    if bare := bare_answer(answer, context) or bare_method_answer(tokens, context):
        taken = bare[1] | {token.start for token in answer if not token.quantity}
        return conclude(Interpretation([bare[0]], used=taken), replace(context, message=answer))
    return None


def _closing_command(tokens: Tokens, context: Context) -> Reading | None:
    """The "Start over." that ends a message of which nothing else was understood."""
    start = max((at for at in range(1, len(tokens)) if tokens[at - 1].word in (".", "?", "!")), default=0)
    frames = set_phrase(as_typed(tokens[start:]), replace(context, asked={})) if start else None
    is_command = frames and frames[0]["kind"] in ("take_back", "start_problem", "export", "show", "help")
    return conclude(Interpretation([frames]), context) if frames and is_command else None


def _can_be_tried(act: Act) -> bool:
    return act.kind not in ("yes", "prefer")
