"""Goes through a message's clauses, drafting the acts of each or else a question about it."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from nlu.answers import known_fields, named_answer, wanted_field
from nlu.clauses import clauses
from nlu.intents import INTENTS, family_of, intent_asked
from nlu.learning.local import Engine
from nlu.magnitudes import kinds_far, sized_roles
from nlu.mood import denied_figures, inquires, is_hearsay
from nlu.pieces import SECOND_THOUGHT, Piece
from nlu.questions import choice_between, described
from nlu.reading import Clarification
from nlu.slots.clause import NAME_FIELDS, Clause, Context, Draft, Gap
from nlu.slots.offers import waived_terms
from nlu.slots.scope import THEY
from nlu.supposing import supposes
from nlu.text.corrections import AMENDS, CANCELS, REPLACES
from nlu.text.tokens import NAME_KINDS, Tokens, concepts, of_kind, words
from nlu.topics import continued_question, current_topic, is_cued, joint_subjects, with_topic
from nlu.verdicts import Verdict, weighed

# An act is taken at or above its threshold, offered as a guess above the last, and otherwise left alone.
SURE_OF_CHANGE = 0.65
_SURE_WITHOUT_CUE = 0.8
_SURE_AMID_CHATTER = 0.95
_SURE_OF_REQUEST = 0.3
_WORTH_OFFERING = 0.15
# A reply must be at least this clearly about something else to count as changing the subject.
_NEW_SUBJECT = 0.7
# Each clause and figure is weighed against the others, so these keep the time linear in the message's length.
_MOST_CLAUSES, _MOST_FIGURES = 50, 16
_TOO_MUCH = Clarification("That is more than I can take in at once. Could you send it in parts?")
_WHAT_CHANGES = Clarification("What should change, and for which supplier, item or customer?")
_NAMING = {"name", "call", "called", "known", "goes", "trade", "trading", "letterhead"}
_VIEWS = {"plan", "network", "history", "assumption", "breakdown"}
_NO_ACT = ("offtopic", "no_change", "unsure")


@dataclass
class Interpretation:
    drafts: list[list[Draft]] = field(default_factory=list)
    doubts: list[Clarification] = field(default_factory=list)
    # Where the quantities that were taken, or knowingly set aside, start in the message.
    used: set[int] = field(default_factory=set)
    unsure: bool = False


def interpret(tokens: Tokens, context: Context, engine: Engine) -> Interpretation:
    return _Interpreter(replace(context, message=tokens), engine).run()


class _Interpreter:
    def __init__(self, context: Context, engine: Engine) -> None:
        self._found = Interpretation()
        self._context = replace(context, earlier=self._found.drafts)
        self._engine = engine
        self._unclear: list[tuple[Piece, Clarification]] = []
        self._hearsay = is_hearsay(context.message)

    def run(self) -> Interpretation:
        found, previous = self._found, None
        pieces = clauses(self._context.message, self._judge)
        if len(pieces) > _MOST_CLAUSES:
            return Interpretation(doubts=[_TOO_MUCH])
        for piece in pieces:
            verdict, elliptical = with_topic(piece, current_topic(piece, previous, self._context, self._judge))
            piece = replace(piece, verdict=continued_question(piece, previous) or verdict)
            if previous and previous.verdict.family == "no_change" and verdict.row.numeric and not piece.names():
                piece.tokens = [*of_kind(previous.tokens, *NAME_KINDS), *piece.tokens]  # Denied figure, same subject.
            drafts = (len(pieces) == 1 and self._vague_answer(piece)) or self._drafts(piece, elliptical)
            if previous and found.drafts[-1] and _supersedes(set(words(piece.joint)), drafts, found.drafts[-1]):
                self._set_aside(previous)
                found.drafts[-1] = []
                drafts = [draft for draft in drafts if draft["kind"] not in ("undo", "no")]
            found.drafts.append(drafts)
            previous = piece
        if any(draft["kind"] != "prefer" for drafts in found.drafts for draft in drafts):
            # "Something else: …" changes the subject, and leaves the pair of plans open.
            for piece, drafts in zip(pieces, found.drafts, strict=True):
                if piece.verdict.intent == "prefer__skip" and not {"skip", "pass"} & set(words(piece.tokens)):
                    drafts.clear()
        acted_on = [piece for piece, drafts in zip(pieces, found.drafts, strict=True) if drafts]
        found.doubts += [doubt for piece, doubt in self._unclear if not _is_aside(piece, doubt, acted_on)]
        return found

    def _judge(self, parts: Sequence[Tokens]) -> list[Verdict]:
        scored = zip(self._engine.intents(parts), parts, strict=True)
        return [weighed(scores, part, self._context) for scores, part in scored]

    def _set_aside(self, piece: Piece) -> None:
        self._found.used |= {token.start for token in piece.tokens}

    def _vague_answer(self, piece: Piece) -> list[Draft]:
        """A reply with no figure that does not clearly change the subject gives a name, or is asked again."""
        asked, verdict = self._context.asked, piece.verdict
        wanted = wanted_field(asked)
        doubtful = verdict.probability < _NEW_SUBJECT or (verdict.family == "complaint" and len(piece.tokens) < 4)
        same_subject = verdict.family == asked.get("kind") or doubtful
        if piece.counted or not wanted or verdict.family == "unsure":
            return []
        if asked["kind"] == "add_supplier" and (terms := waived_terms(piece.tokens, wanted)):
            return [known_fields(asked) | terms]
        if asked["kind"] == "add_supplier" and (name := _offered_name(piece, wanted)):
            return [known_fields(asked) | {wanted: name}]
        if wanted in NAME_FIELDS or asked["kind"] == "add_supplier":
            mentions = [token for token in piece.tokens if token.names("customer" if wanted == "to" else wanted)]
            if mentions and (same_subject or verdict.family in ("yes", "offtopic")) and not piece.names("stranger"):
                return named_answer(mentions, self._context, wanted)
        elif intent_asked(asked) and not piece.names() and (same_subject or verdict.family in ("amount", "offtopic")):
            is_request = verdict.row.cue in concepts(piece.tokens)
            return [] if is_request else [known_fields(asked) | {wanted: Gap("I need a figure.")}]
        return []

    def _filled(self, piece: Piece, intent: str, elliptical: bool) -> list[Draft]:
        family = family_of(intent)
        if denied := denied_figures(piece.tokens):
            self._found.used |= {token.start for token in denied}
            piece = replace(piece, tokens=[token for token in piece.tokens if token not in denied])
        wants_roles = family in ("priority", "prefer") or (INTENTS[family].numeric and piece.counted)
        roles = self._engine.roles(piece.tokens, family) if wants_roles else {}
        roles = sized_roles(roles, piece.tokens, family, self._context) if roles else {}
        clause = Clause(piece.tokens, intent, roles, self._context, elliptical)
        drafts = INTENTS[family].fill(clause)
        self._found.used |= clause.used
        return drafts

    def _drafts(self, piece: Piece, elliptical: bool) -> list[Draft]:
        verdict = piece.verdict
        if not piece.tokens:
            return []
        if verdict.family in _NO_ACT:
            self._found.unsure |= verdict.family == "unsure" and bool(self._context.asked)
            if verdict.family == "no_change":
                self._set_aside(piece)
            return []
        if self._asks_for_the_outcome(piece):
            return []
        if verdict.row.numeric and len(of_kind(piece.tokens, "quantity")) > _MOST_FIGURES:
            self._found.doubts.append(_TOO_MUCH)
            return []
        threshold = SURE_OF_CHANGE if elliptical or is_cued(piece) else _SURE_WITHOUT_CUE
        threshold = _SURE_AMID_CHATTER if _is_personal(piece) else threshold
        threshold = threshold if verdict.row.changes else _SURE_OF_REQUEST
        # "Did prices go up 5%?" tells of no change, so it needs confirming.
        stated = not (verdict.row.numeric and inquires(piece.tokens)) and not (verdict.row.changes and self._hearsay)
        if verdict.family != "amount" and verdict.probability >= threshold and stated:
            intents = joint_subjects(piece, verdict.intent)
            return [draft for intent in intents for draft in self._filled(piece, intent, elliptical)]
        self._ask_which(piece, elliptical)
        return []

    def _asks_for_the_outcome(self, piece: Piece) -> bool:
        """True of the "how bad is it?" that ends a what-if, which is answered anyway."""
        names_a_view = "show" in concepts(piece.tokens) and (
            concepts(piece.tokens) & _VIEWS or any(token.criterion for token in piece.tokens)
        )
        is_request = piece.verdict.family in ("show", "complaint", "help", "export") and not names_a_view
        return is_request and any(self._found.drafts) and supposes(self._context.message)

    def _ask_which(self, piece: Piece, elliptical: bool) -> None:
        verdict = piece.verdict
        guesses = [intent for intent, probability in verdict.ranking[:3] if probability >= _WORTH_OFFERING]
        if verdict.family == "amount":
            far = kinds_far(piece.tokens, self._context.names)
            of_supplier = [kind for kind in ("cost", "capacity", "lead_time", "fixed_cost") if kind not in far]
            guesses = of_supplier if piece.names("supplier") else ["cost", "demand"] * bool(piece.names("item"))
            if not piece.names() and piece.tokens[-1].quantity and piece.tokens[-1].quantity.unit == "percent":
                guesses = ["demand_variation"] * (self._context.asked.get("kind") == "complaint")
        meanings = {}
        for intent in guesses:
            gloss = INTENTS[family_of(intent)].gloss
            drafts = self._filled(piece, intent, elliptical) if gloss else []
            gaps = {name for draft in drafts for name, value in draft.items() if isinstance(value, Gap)}
            if drafts and not gaps & {*NAME_FIELDS, "more", "choice"}:
                whole = [{name: value for name, value in draft.items() if name not in gaps} for draft in drafts]
                meanings[described(gloss, whole[0])] = whole
        if meanings:
            only = next(iter(meanings))
            question = "Which do you mean?" if len(meanings) > 1 else f"Do you mean “{only}”?"
            self._unclear.append((piece, choice_between(question, meanings)))
        elif (verdict.row.changes or verdict.family == "amount") and (
            piece.counted or piece.names(*NAME_KINDS, "stranger")
        ):
            self._unclear.append((piece, _WHAT_CHANGES))


def _is_personal(piece: Piece) -> bool:
    """True of "my trainer has raised his price" and "leave me out of the VoltCell dinner"."""
    said = words(piece.tokens)
    is_edit = piece.verdict.row.numeric or piece.verdict.row.needs_supplier
    return is_edit and "chatter" in concepts(piece.tokens) and (said[0] == "my" or "me" in said)


def _offered_name(piece: Piece, wanted: str) -> str:
    """The one name in "they do tins" or "the firm goes by Fermatec", where an offer lacks just that."""
    mentions = of_kind(piece.tokens, *NAME_KINDS, "stranger")
    if len(mentions) != 1 or {"not", "no", "never", "?"} & set(words(piece.tokens)):
        return ""
    if wanted == "supplier":
        introduced = piece.verdict.family == "add_supplier" or _NAMING & set(words(piece.tokens))
        return mentions[0].text if mentions[0].kind == "stranger" and introduced else ""
    items = mentions[0].names("item")
    is_answer = wanted == "item" and (THEY & set(words(piece.tokens)) or piece.tokens[0] is mentions[0])
    return items[0] if is_answer and len(items) == 1 and not concepts(piece.tokens) & {"up", "down", "show"} else ""


def _is_aside(piece: Piece, doubt: Clarification, acted_on: Sequence[Piece]) -> bool:
    """Beside a clause that is clear, one with no name of its own and no figure that fits is a reason or a remark."""
    kinds = (*NAME_KINDS, "stranger")
    if not acted_on or piece.names(*kinds) - {name for other in acted_on for name in other.names(*kinds)}:
        return False
    if piece.strength == SECOND_THOUGHT:
        return False
    return doubt is _WHAT_CHANGES or not (piece.counted or piece.names(*kinds) or piece.verdict.row.changes)


def _supersedes(joint: set[str], later: list[Draft], earlier: list[Draft]) -> bool:
    """Whether a second thought takes back the clause before it."""
    if CANCELS in joint or not later:
        return CANCELS in joint
    new, old = later[0], earlier[0]
    same_kind = new["kind"] == old["kind"] or {new["kind"], old["kind"]} <= {"exclude", "require"}
    if REPLACES in joint:
        return same_kind or new.get("supplier", "") == old.get("supplier")
    return AMENDS in joint and same_kind and all(new.get(name) == old.get(name) for name in (*NAME_FIELDS, "criterion"))
