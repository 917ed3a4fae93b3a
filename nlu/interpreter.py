"""Goes through a message's clauses, deciding what each is and drafting its acts."""

from dataclasses import dataclass, field, replace

from nlu.clauses import Piece, clauses
from nlu.intents import INTENTS, family_of
from nlu.learning.local import Engine
from nlu.mood import denies_change
from nlu.questions import CRITERIA, choice_between
from nlu.reading import Clarification
from nlu.slots.clause import AMOUNT_FIELDS, NAME_FIELDS, Clause, Context, Draft, Gap
from nlu.slots.scope import IT, THEY
from nlu.text.corrections import AMENDS, CANCELS, REPLACES
from nlu.text.tokens import NAME_KINDS, Tokens, concepts, of_kind, words
from nlu.verdicts import Verdict, ranked, weighed

# An act is taken at or above the first two, offered as a guess above the third, and otherwise left alone.
SURE_OF_CHANGE = 0.55
_SURE_OF_REQUEST = 0.35
_WORTH_OFFERING = 0.15
_SUBJECT_MATTER = {
    "cost": {"price", "each"},
    "fixed_cost": {"fee"},
    "capacity": {"capacity"},
    "lead_time": {"lead"},
    "reliability": {"reliable", "fail"},
    "confidence": {"confidence"},
    "demand": {"demand"},
    "demand_variation": {"vary", "both_ways"},
}


@dataclass
class Interpretation:
    drafts: list[list[Draft]] = field(default_factory=list)
    doubts: list[Clarification] = field(default_factory=list)
    used: set[int] = field(default_factory=set)
    unsure: bool = False


def interpret(tokens: Tokens, context: Context, engine: Engine) -> Interpretation:
    def judge(parts: list[Tokens]) -> list[Verdict]:
        return [weighed(scores, part, context.asked) for scores, part in zip(engine.intents(parts), parts, strict=True)]

    found = Interpretation()
    context = replace(context, message=tokens, earlier=found.drafts)
    previous: Piece | None = None
    for piece in clauses(tokens, judge):  # type: ignore[arg-type]
        joint = set(words(piece.joint))
        topic = _topic(piece, previous, context, judge)
        verdict, elliptical = _completed(piece, topic, previous is None)
        drafts = _drafts(piece, verdict, elliptical, context, engine, found) if piece.tokens else []
        if (
            found.drafts
            and found.drafts[-1]
            and (CANCELS in joint or (drafts and _supersedes(joint, drafts, found.drafts[-1])))
        ):
            found.used |= {token.start for token in previous.tokens} if previous else set()
            found.drafts[-1] = []
        elif CANCELS in joint and previous is None and not drafts and piece.tokens:
            pass
        found.drafts.append(drafts)
        previous = replace(piece, verdict=verdict)
    return found


def _topic(piece: Piece, previous: Piece | None, context: Context, judge) -> str:  # type: ignore[no-untyped-def]
    """The intent that a bare figure would continue: the last clause's, the open question's or the last turn's."""
    if previous and previous.verdict.family == "no_change" and piece.counted:
        # "It didn't go up by 3, it came down by 3" is about whatever was denied.
        affirmed = [token for token in previous.tokens if token.word not in ("not", "no", "never")]
        return (
            next(
                intent
                for intent, _ in judge([affirmed])[0].ranking
                if INTENTS[family_of(intent)].numeric and intent != "amount"
            )
            if len(affirmed)
            else ""
        )
    if previous and previous.verdict.row.numeric and previous.verdict.family != "amount":
        return previous.verdict.intent
    refers = (THEY | IT | {"actually", "instead", "and"}) & set(words([*piece.joint, *piece.tokens]))
    for source in (context.asked, *(context.recent[-1:] if refers else ())):
        kind = source.get("kind", "")
        if kind in INTENTS and INTENTS[kind].numeric:
            return f"limit__{source.get('criterion', 'cost')}" if kind == "limit" else kind
    return ""


def _completed(piece: Piece, topic: str, first: bool) -> tuple[Verdict, bool]:
    """The verdict once a figure without subject matter is given the current topic, and whether it needed that."""
    verdict, tokens = piece.verdict, piece.tokens
    if not piece.counted:
        return verdict, False
    scores = dict(verdict.ranking)
    said = concepts(tokens)
    stated = {kind for kind, marks in _SUBJECT_MATTER.items() if marks & said}
    family = family_of(topic)
    if family == "add_supplier" and not piece.names("supplier", "customer"):
        terms = (
            "cost",
            "fixed_cost",
            "capacity",
            "lead_time",
            "amount",
            "limit__lead_time",
            *(() if "demand" in said else ("demand",)),
        )
        own = verdict.family == "add_supplier" and verdict.probability > 0.5
        if not piece.names("item") or own or (THEY & set(words(tokens))):
            scores[topic] = scores.get(topic, 0) + sum(scores.pop(term, 0) for term in terms)
            return ranked(scores), not piece.names("stranger")
        topic = family = ""
    bare = scores.pop("amount", 0)
    if topic and (not stated or family in stated or bare > 0.5) and _unit_fits(tokens, family):
        # With no word for its own subject, a clause's leaning towards another figure is mere noise.
        rivals = [i for i in scores if INTENTS[family_of(i)].numeric and family_of(i) not in stated]
        rivals = [
            i
            for i in rivals
            if scores[i] < 0.9 or (not piece.names(*NAME_KINDS, "stranger") and not i.startswith("limit"))
        ]
        if family_of(topic) == "cost" and piece.names("customer") and not piece.names("supplier") and first:
            rivals = []
        gained = bare + sum(scores.pop(intent) for intent in rivals if intent != topic)
        scores[topic] = (scores.get(topic, 0) + gained) * 2
        return ranked(scores), True
    implied = _implied(piece, stated)
    scores[implied] = scores.get(implied, 0) + bare
    return ranked(scores), False


def _unit_fits(tokens: Tokens, family: str) -> bool:
    fits = {
        "days": ("lead_time", "limit"),
        "money": ("cost", "fixed_cost", "limit"),
        "odds": ("reliability", "confidence", "demand_variation", "limit"),
    }
    return any(family in fits.get(token.quantity.unit, (family,)) for token in tokens if token.quantity)


def _implied(piece: Piece, stated: set[str]) -> str:
    """What a figure must be about, going by its unit and the kind of name beside it."""
    units = {token.quantity.unit for token in piece.tokens if token.quantity}
    if len(stated) == 1:
        return next(iter(stated))
    if piece.names("supplier") and units == {"days"}:
        return "lead_time"
    if piece.names("supplier", "item") and "money" in units:
        return "cost"
    if piece.names("customer") and not piece.names("supplier") and units <= {"number", "percent", "times"}:
        return "demand"
    return "amount"


def _drafts(
    piece: Piece, verdict: Verdict, elliptical: bool, context: Context, engine: Engine, found: Interpretation
) -> list[Draft]:
    def filled(intent: str) -> tuple[list[Draft], Clause]:
        family = family_of(intent)
        wants_roles = family == "priority" or (INTENTS[family].numeric and piece.counted)
        clause = Clause(
            piece.tokens, intent, engine.roles(piece.tokens, family) if wants_roles else {}, context, elliptical
        )
        drafts = INTENTS[family].fill(clause)
        return ([] if denies_change(clause) else drafts), clause

    row = verdict.row
    if verdict.family == "unsure":
        found.unsure = found.unsure or (bool(context.asked) and verdict.probability >= _SURE_OF_REQUEST)
    if verdict.family == "no_change":
        found.used |= {token.start for token in piece.tokens}
    sure = verdict.probability >= (SURE_OF_CHANGE if row.changes else _SURE_OF_REQUEST)
    if verdict.family != "amount" and (sure or verdict.family in ("offtopic", "no_change", "unsure")):
        drafts, clause = filled(verdict.intent)
        found.used |= clause.used
        return drafts
    guesses = [intent for intent, probability in verdict.ranking[:3] if probability >= _WORTH_OFFERING]
    if verdict.family == "amount":
        guesses = (
            ["cost", "capacity", "lead_time", "fixed_cost"]
            if piece.names("supplier")
            else ["cost", "demand"]
            if piece.names("item")
            else []
        )
    meanings = {}
    for intent in guesses:
        drafts, clause = filled(intent)
        gloss = INTENTS[family_of(intent)].gloss
        if (
            gloss
            and drafts
            and not any(isinstance(draft.get(name), Gap) for draft in drafts for name in (*NAME_FIELDS, "more"))
        ):
            fields = {
                name: CRITERIA.get(value, value) if name in ("criterion", "more") else value
                for name, value in drafts[0].items()
            }
            meanings[gloss.format(**fields)] = [
                {f: v for f, v in draft.items() if not isinstance(v, Gap)} for draft in drafts
            ]
            found.used |= clause.used
    if meanings:
        only = next(iter(meanings))
        question = "Which do you mean?" if len(meanings) > 1 else f"Do you mean this: {only[0].lower()}{only[1:]}?"
        found.doubts.append(choice_between(question, meanings))
    elif verdict.family == "amount" or (
        row.changes
        and verdict.probability >= _SURE_OF_REQUEST
        and of_kind(piece.tokens, "quantity", "stranger", *NAME_KINDS)
    ):
        found.doubts.append(Clarification("What should change, and for which supplier, item or customer?"))
        found.used |= {token.start for token in piece.tokens}
    return []


def _supersedes(joint: set[str], later: list[Draft], earlier: list[Draft]) -> bool:
    if REPLACES in joint:
        return later[0]["kind"] == earlier[0]["kind"] or later[0].get("supplier", 0) == earlier[0].get("supplier")
    rules = {"exclude", "require"}
    same_kind = later[0]["kind"] == earlier[0]["kind"] or {later[0]["kind"], earlier[0]["kind"]} <= rules
    same_scope = all(later[0].get(name) == earlier[0].get(name) for name in (*NAME_FIELDS, "criterion"))
    return AMENDS in joint and same_kind and same_scope and bool(later[0].keys() & {*AMOUNT_FIELDS, "kind"})
