"""Goes through a message's clauses, filling the frames of each or else a question about it."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import compress
from typing import cast

from nlu.acts.feedback import NAME_FIELDS
from nlu.classifiers.labels import DOUBTS, SUPPOSES
from nlu.classifiers.local import Engine
from nlu.followups.answers import known_fields, named_answer, wanted_field
from nlu.intents.parts import in_context, remark_share
from nlu.intents.ranking import IntentRanking
from nlu.intents.rescoring import rescore
from nlu.intents.table import INTENTS, family_of, intent_asked
from nlu.reading import NOT_UNDERSTOOD, Clarification
from nlu.segmentation.clauses import clauses
from nlu.segmentation.ellipsis import (
    continued_question,
    current_topic,
    is_cued,
    joint_subjects,
    share_scope,
    with_topic,
)
from nlu.segmentation.segments import SECOND_THOUGHT, Segment, cut
from nlu.slots.awards.effects import have_one_effect
from nlu.slots.clause import Clause, Context, Frame, MissingSlot
from nlu.slots.filters import THEY
from nlu.slots.magnitudes import is_a_quote, kinds_far, rescore_roles
from nlu.slots.offers import waived_terms
from nlu.text.corrections import AMENDS, CANCELS, REPLACES
from nlu.text.negation import denied_figures
from nlu.text.tokens import NAME_KINDS, Tokens, concepts, of_kind, words
from nlu.text.vocabulary import is_function_word, is_known_to
from nlu.validation.accounting import find_omissions
from nlu.validation.guards import in_words
from nlu.validation.outcome import Interpretation
from nlu.validation.questions import act_or_question, choice_between

# An act is taken at or above its threshold, offered as a guess above the last, and otherwise left alone.
SURE_OF_CHANGE, _SURE_OF_EXPECTED_CHANGE, _SURE_OF_STRANGE_WORDS = 0.75, 0.65, 0.97
_SURE_OF_CONSENT, _SURE_OF_CONSENT_WITHOUT_CUE = 0.75, 0.9
_SURE_OF_METHOD, _SURE_OF_CANNOT = 0.5, 0.5
_SURE_OF_REQUEST, _SURE_OF_REQUEST_WITHOUT_CUE = 0.4, 0.65
_WORTH_OFFERING, _A_RIVAL, _LIKELY = 0.15, 0.3, 0.5
_WORTH_COUNTING, _SURE_OF_REMARK = 0.03, 0.8
# A reply must be at least this clearly about something else to count as changing the subject.
_NEW_SUBJECT = 0.7
# Each clause and figure is weighed against the others, so these keep the time linear in the message's length.
_MOST_CLAUSES, _MOST_FIGURES = 50, 16
_TOO_MUCH = Clarification("That is more than I can take in at once. Could you send it in parts?")
_NAMING = {"name", "call", "called", "known", "goes", "trade", "trading", "letterhead", "firm", "company"}
_VIEWS = {"plan", "network", "history", "assumption", "breakdown"}
_NO_ACT = ("offtopic", "no_change", "unsure", "cannot")
_CONSENT = ("yes", "accept", "undo")


def interpret(context: Context, engine: Engine) -> Interpretation:
    """The frames and doubts of the context's message."""
    return _Interpreter(context, engine).run()


class _Interpreter:
    def __init__(self, context: Context, engine: Engine) -> None:
        self._found = Interpretation()
        self._context = replace(context, earlier=self._found.frames, read_part=self._read_part)
        self._engine = engine
        # The tokens that offered guesses take, kept apart so that each guess must take them itself.
        self._guessed: set[int] = set()
        self._unclear: list[tuple[Segment, Clarification]] = []

    def run(self) -> Interpretation:
        found, previous = self._found, None
        said = self._without_remarks()
        segments = clauses(said, self._rank)
        if len(segments) > _MOST_CLAUSES:
            return Interpretation(doubts=[_TOO_MUCH])
        whole = self._rank([said]) if len(segments) > 1 else []
        for segment in segments:
            ranking, elliptical = with_topic(segment, current_topic(segment, previous, self._context, self._rank))
            segment = replace(segment, ranking=continued_question(segment, previous) or ranking)
            if previous and previous.ranking.family == "no_change" and ranking.row.numeric and not segment.names():
                segment.tokens = [
                    *of_kind(previous.tokens, *NAME_KINDS),
                    *segment.tokens,
                ]  # Denied figure, same subject.
            frames = (len(segments) == 1 and self._vague_answer(segment)) or self._frames(segment, elliptical)
            if previous and found.frames[-1] and _supersedes(set(words(segment.joint)), frames, found.frames[-1]):
                self._set_aside(previous)
                found.frames[-1] = []
                frames = [frame for frame in frames if frame["kind"] not in ("undo", "no")]
            if previous:
                share_scope(segment, frames, found.frames[-1])
            found.frames.append(frames)
            previous = segment
        if any(frame["kind"] != "prefer" for frames in found.frames for frame in frames):
            # "Something else: …" changes the subject, and leaves the pair of plans open.
            for segment, frames in zip(segments, found.frames, strict=True):
                if segment.ranking.intent == "prefer__skip" and not {"skip", "pass"} & set(words(segment.tokens)):
                    frames.clear()
        found.cannot = _unsupported([*whole, *(one.ranking for one in segments)], any(found.frames))
        found.used |= _remarked_figures(self._context.message, found.frames)
        acted_on = [segment for segment, frames in zip(segments, found.frames, strict=True) if frames]
        found.doubts += [doubt for segment, doubt in self._unclear if not _is_aside(segment, doubt, acted_on)]
        found.used |= self._guessed
        # These speak of the past, as hearsay does.
        looks_back = all(frame["kind"] in ("undo", "baseline") for frames in found.frames for frame in frames)
        is_doubted = self._context.mood == DOUBTS or (len(acted_on) > 1 and any(map(self._is_hearsay, acted_on)))
        if is_doubted and (not looks_back or "?" in words(self._context.message)):
            found.hesitation = "I'm not sure that you are telling me it is so."
        return found

    def _is_hearsay(self, segment: Segment) -> bool:
        """An order beside it makes a message sound stated, though this figure is only of the past."""
        is_a_figure = segment.counted and segment.ranking.row.changes and segment.ranking.family != "baseline"
        return is_a_figure and self._engine.annotate(segment.tokens).best_mood() == DOUBTS

    def _is_idle(self, segment: Segment) -> bool:
        """A remark still counts if, read by itself, it answers the open question or plainly states a figure."""
        context = self._context
        if (share := remark_share(segment.tokens, context)) < _LIKELY:
            return False
        alone = rescore(self._engine.intents([segment.tokens])[0], segment.tokens, context)
        is_asked = context.asked.get("kind", "complaint") != "complaint"
        if is_asked and (alone.expected or alone.family in ("unsure", "amount")):
            return False
        if segment.counted and alone.row.changes and alone.probability >= SURE_OF_CHANGE:
            return self._is_hearsay(replace(segment, ranking=alone))
        return share >= _SURE_OF_REMARK

    def _without_remarks(self) -> Tokens:
        context, segments = self._context, cut(self._context.message)
        remarks = [one for one in segments if self._is_idle(one)]
        if len(remarks) == len(segments):
            return context.message
        idle = {token.start for one in remarks for token in one.tokens}
        self._found.idle |= idle
        return [token for token in context.message if token.start not in idle]

    def _read_part(self, tokens: Tokens) -> list[Frame]:
        if not 0 < len(tokens) < len(self._context.message):
            return []
        context = replace(self._context, message=tokens, asked={}, recent=())
        part = interpret(context, self._engine)
        frames = [frame for frames in part.frames for frame in frames]
        # A scenario changes nothing, so a reading that would only have needed a yes will do.
        guesses = [list((doubt.asked or {}).get("meanings", {}).values()) for doubt in part.doubts]
        frames += [frame for meanings in guesses if len(meanings) == 1 for frame in meanings[0]]
        is_whole = all(len(meanings) == 1 for meanings in guesses) and not find_omissions(
            frames, part.used | part.idle, context
        )
        return frames if is_whole else []

    def _rank(self, parts: Sequence[Tokens]) -> list[IntentRanking]:
        scored = zip(self._engine.intents(parts), parts, strict=True)
        return [rescore(in_context(scores, part, self._context), part, self._context) for scores, part in scored]

    def _set_aside(self, segment: Segment) -> None:
        self._found.used |= {token.start for token in segment.tokens}

    def _vague_answer(self, segment: Segment) -> list[Frame]:
        """A reply with no figure that does not clearly change the subject gives a name, or is asked again."""
        asked, ranking = self._context.asked, segment.ranking
        wanted = wanted_field(asked)
        doubtful = ranking.probability < _NEW_SUBJECT or (ranking.family == "complaint" and len(segment.tokens) < 4)
        same_subject = ranking.family == asked.get("kind") or doubtful
        if segment.counted or not wanted or ranking.family == "unsure":
            return []
        if asked["kind"] == "add_supplier" and (terms := waived_terms(segment.tokens, wanted)):
            return [known_fields(asked) | terms]
        if asked["kind"] == "add_supplier" and (name := _offered_name(segment, wanted)):
            return [known_fields(asked) | {wanted: name}]
        if wanted in NAME_FIELDS or asked["kind"] == "add_supplier":
            mentions = [token for token in segment.tokens if token.names("customer" if wanted == "to" else wanted)]
            if mentions and (same_subject or ranking.family in ("yes", "offtopic")) and not segment.names("unknown"):
                return named_answer(mentions, self._context, wanted)
        elif intent_asked(asked) and not segment.names() and (same_subject or ranking.family in ("amount", "offtopic")):
            is_request = ranking.row.cue in concepts(segment.tokens)
            return [] if is_request else [known_fields(asked) | {wanted: MissingSlot("I need a figure.")}]
        return []

    def _fill(self, segment: Segment, intent: str, elliptical: bool) -> list[Frame]:
        family = family_of(intent)
        if denied := denied_figures(segment.tokens):
            self._found.used |= {token.start for token in denied}
            segment = replace(segment, tokens=[token for token in segment.tokens if token not in denied])
        wants_roles = family in ("priority", "prefer", "new_problem") or (INTENTS[family].numeric and segment.counted)
        roles = self._engine.roles(segment.tokens, family) if wants_roles else {}
        roles = rescore_roles(roles, segment.tokens, family, self._context) if roles else {}
        clause = Clause(segment.tokens, intent, roles, self._context, elliptical)
        frames = INTENTS[family].fill(clause)
        self._found.used |= clause.used
        return frames

    def _frames(self, segment: Segment, elliptical: bool) -> list[Frame]:
        ranking = segment.ranking
        if not segment.tokens:
            return []
        if ranking.family in _NO_ACT:
            self._found.unsure |= ranking.family == "unsure" and bool(self._context.asked)
            if ranking.family == "no_change":
                self._set_aside(segment)
            return []
        if self._asks_for_the_outcome(segment):
            return []
        if ranking.row.numeric and len(of_kind(segment.tokens, "quantity")) > _MOST_FIGURES:
            self._found.doubts.append(_TOO_MUCH)
            return []
        # A request does no harm, so it need not be clear which of its kin is meant.
        sureness = ranking.probability if ranking.row.changes else ranking.kin_probability
        threshold, best = self._threshold(segment, elliptical), ranking.intent
        if ranking.row.changes and sureness < threshold:
            best, sureness = self._votes_for_the_same(segment, elliptical)
        if ranking.family != "amount" and sureness >= threshold:
            intents = joint_subjects(segment, best)
            return [frame for intent in intents for frame in self._fill(segment, intent, elliptical)]
        self._ask_which(segment, elliptical)
        return []

    def _votes_for_the_same(self, segment: Segment, elliptical: bool) -> tuple[str, float]:
        """Rival intents with one effect are no reason to ask. Of those, a term of the award says the most."""
        before = set(self._found.used)
        rivals = [(intent, vote) for intent, vote in segment.ranking.candidates[:4] if vote >= _WORTH_COUNTING]
        rivals = [(intent, vote) for intent, vote in rivals if INTENTS[family_of(intent)].changes]
        readings = [self._fill(segment, intent, elliptical) for intent, _ in rivals]
        self._found.used = before
        is_alike = (have_one_effect(frames, readings[0], self._context.names) for frames in readings)
        alike = dict(compress(rivals, is_alike))
        terms = (intent for intent in ("charge", "award_limit") if alike.get(intent, 0) >= _WORTH_OFFERING)
        return next(terms, segment.ranking.intent), sum(alike.values())

    def _threshold(self, segment: Segment, elliptical: bool) -> float:
        """The more harm a wrong guess would do, and the less the words point at this problem, the higher."""
        ranking = segment.ranking
        if ranking.row.trigger and not ranking.row.changes:
            return _SURE_OF_METHOD
        if ranking.family == "new_problem" and len(of_kind(segment.tokens, "quantity")) < 2:
            return _SURE_OF_REQUEST  # With no quotes yet, it only leads to a question.
        if not ranking.row.changes:
            may_change = ranking.share(*(name for name, row in INTENTS.items() if row.changes)) >= _A_RIVAL
            return _SURE_OF_REQUEST if is_cued(segment) and not may_change else _SURE_OF_REQUEST_WITHOUT_CUE
        if ranking.family in _CONSENT:
            return _SURE_OF_CONSENT if is_cued(segment) else _SURE_OF_CONSENT_WITHOUT_CUE
        # A what-if keeps nothing.
        if elliptical or ranking.expected or self._context.mood == SUPPOSES:
            return _SURE_OF_EXPECTED_CHANGE
        if ranking.family == "cost" and is_a_quote(segment.tokens, self._context.names):
            return _SURE_OF_EXPECTED_CHANGE
        return _SURE_OF_STRANGE_WORDS if not is_cued(segment) and _has_only_strange_words(segment) else SURE_OF_CHANGE

    def _asks_for_the_outcome(self, segment: Segment) -> bool:
        """True of the "how bad is it?" that ends a what-if, which is answered anyway."""
        names_a_view = "show" in concepts(segment.tokens) and (
            concepts(segment.tokens) & _VIEWS or any(token.criterion for token in segment.tokens)
        )
        family = segment.ranking.family
        is_general = (
            family in ("look_up", "award_look_up", "compare_plans") and not segment.names() and not segment.counted
        )
        is_request = (family in ("show", "complaint", "help") or is_general) and not names_a_view
        kinds = (frame["kind"] for frames in self._found.frames for frame in frames)
        return (
            is_request
            and self._context.mood == SUPPOSES
            and any(kind in INTENTS and INTENTS[kind].changes for kind in kinds)
        )

    def _whole_guess(self, segment: Segment, intent: str, elliptical: bool) -> list[Frame]:
        """A guess is offered only if it says all that the clause does. Only a likely one may lack its figure."""
        ranking, before = segment.ranking, set(self._found.used)
        frames = self._fill(segment, intent, elliptical) if INTENTS[family_of(intent)].gloss else []
        used, self._found.used = self._found.used, before
        missing = {name for frame in frames for name, value in frame.items() if isinstance(value, MissingSlot)}
        if missing & {*NAME_FIELDS, "more", "choice"}:
            return []
        # A slot filler's own objection is worth hearing, whatever else the guess lacks.
        objects = intent == ranking.intent and any(getattr(v, "question", "") for f in frames for v in f.values())
        is_likely = ranking.family == "amount" or (intent == ranking.intent and ranking.probability >= _LIKELY)
        leaves_out = find_omissions(frames, used, replace(self._context, message=segment.tokens))
        if not objects and (leaves_out or "where" in missing or (missing and not is_likely)):
            return []
        self._guessed |= used
        return frames

    def _ask_which(self, segment: Segment, elliptical: bool) -> None:
        ranking = segment.ranking
        guesses = [intent for intent, probability in ranking.candidates[:3] if probability >= _WORTH_OFFERING]
        if ranking.family == "amount":
            far = kinds_far(segment.tokens, self._context.names)
            of_supplier = [kind for kind in ("cost", "capacity", "lead_time", "fixed_cost") if kind not in far]
            guesses = of_supplier if segment.names("supplier") else ["cost", "demand"] * bool(segment.names("item"))
            if not segment.names() and segment.tokens[-1].quantity and segment.tokens[-1].quantity.unit == "percent":
                guesses = ["demand_variation"] * (self._context.asked.get("kind") == "complaint")
        meanings, objections = {}, []
        for intent in guesses:
            if frames := self._whole_guess(segment, intent, elliptical):
                missing = {name for frame in frames for name, value in frame.items() if isinstance(value, MissingSlot)}
                whole = [{name: value for name, value in frame.items() if name not in missing} for frame in frames]
                meanings[in_words(whole[:3])] = whole
                objections += [frame for frame in frames if any(getattr(v, "question", "") for v in frame.values())]
        if len(meanings) == 1 and objections:  # The one guess has a better question of its own.
            self._unclear.append((segment, cast(Clarification, act_or_question(objections[0], self._context.names))))
        elif meanings:
            only = next(iter(meanings))
            question = "Which do you mean?" if len(meanings) > 1 else f"Do you mean “{only}”?"
            self._unclear.append((segment, choice_between(question, meanings)))
        elif (ranking.row.changes or ranking.family == "amount") and (
            segment.counted or segment.names(*NAME_KINDS, "unknown")
        ):
            self._unclear.append((segment, NOT_UNDERSTOOD))


def _has_only_strange_words(segment: Segment) -> bool:
    """True of "VoltCell requoted" as a ban: its shape fits, but no ban was ever put in such words."""
    said = [word for word in words(of_kind(segment.tokens, "word")) if not is_function_word(word)]
    return bool(said) and not any(is_known_to(segment.ranking.family, word) for word in said)


def _unsupported(rankings: Sequence[IntentRanking], has_frames: bool) -> str:
    """The class of the first request that the product cannot meet, in the whole message or in one of its clauses."""
    for ranking in rankings:
        share = ranking.share("cannot")
        # Where nothing else was read, a refusal says more than silence. A change with such a rival needs a yes.
        is_unopposed = not has_frames and share >= ranking.probability * (ranking.family != "offtopic")
        is_rival = has_frames and ranking.row.changes and ranking.probability >= _SURE_OF_EXPECTED_CHANGE
        if share >= (_A_RIVAL if is_unopposed or is_rival else _SURE_OF_CANNOT):
            return next(name for name, _ in ranking.candidates if family_of(name) == "cannot").partition("__")[2]
    return ""


def _offered_name(segment: Segment, wanted: str) -> str:
    """The one name in "they do tins" or "the firm goes by Fermatec", where an offer lacks just that."""
    mentions = of_kind(segment.tokens, *NAME_KINDS, "unknown")
    if len(mentions) != 1 or {"not", "no", "never", "?"} & set(words(segment.tokens)):
        return ""
    if wanted == "supplier":
        introduced = segment.ranking.family == "add_supplier" or _NAMING & set(words(segment.tokens))
        return mentions[0].text if mentions[0].kind == "unknown" and introduced else ""
    items = mentions[0].names("item")
    is_answer = wanted == "item" and (THEY & set(words(segment.tokens)) or segment.tokens[0] is mentions[0])
    return items[0] if is_answer and len(items) == 1 and not concepts(segment.tokens) & {"up", "down", "show"} else ""


def _is_aside(segment: Segment, doubt: Clarification, acted_on: Sequence[Segment]) -> bool:
    """Beside a clause that is clear, one with no name of its own and no figure that fits is a reason or a remark."""
    kinds = (*NAME_KINDS, "unknown")
    if not acted_on or segment.names(*kinds) - {name for other in acted_on for name in other.names(*kinds)}:
        return False
    if segment.strength == SECOND_THOUGHT:
        return False
    return doubt is NOT_UNDERSTOOD or not (segment.counted or segment.names(*kinds) or segment.ranking.row.changes)


def _remarked_figures(message: Tokens, clauses: Sequence[list[Frame]]) -> set[int]:
    """A figure before a plain yes or undo says why: "for 1,600, yes". One after it may be a condition."""
    if [frame["kind"] for frames in clauses for frame in frames] not in (["yes"], ["undo"]):
        return set()
    last = max((token.start for token in message if token.word in ("yes", "undo")), default=0)
    return {token.start for token in message if token.quantity and token.start < last}


def _supersedes(joint: set[str], later: list[Frame], earlier: list[Frame]) -> bool:
    """Whether a second thought takes back the clause before it."""
    if CANCELS in joint or not later:
        return CANCELS in joint
    new, old = later[0], earlier[0]
    same_kind = new["kind"] == old["kind"] or {new["kind"], old["kind"]} <= {"exclude", "require"}
    if REPLACES in joint:
        return same_kind or new.get("supplier", "") == old.get("supplier")
    return AMENDS in joint and same_kind and all(new.get(name) == old.get(name) for name in (*NAME_FIELDS, "criterion"))
