"""Gives a figure with no subject matter ("and Paris 200", "about 15%") that of the clause or question before it."""

import re
from itertools import pairwise

from nlu.clauses import Judge
from nlu.intents import INTENTS, family_of, intent_asked
from nlu.pairings import exclusive_direction
from nlu.pieces import Piece
from nlu.slots.clause import Context
from nlu.slots.scope import IT, THEY
from nlu.text.tokens import NAME_KINDS, concepts, outline, words
from nlu.verdicts import Verdict, ranked

_SUBJECT_MATTER = {
    "cost": {"price", "each"},
    "fixed_cost": {"fee"},
    "capacity": {"capacity"},
    "lead_time": {"lead"},
    "reliability": {"reliable", "fail"},
    "confidence": {"confidence", "chance"},
    "demand": {"demand"},
    "demand_variation": {"vary", "both_ways"},
}
_UNIT_FITS = {
    "days": ("lead_time", "limit"),
    "money": ("cost", "fixed_cost", "limit"),
    "odds": ("reliability", "confidence", "demand_variation", "limit"),
}
# A plain number beside a supplier may be its price, its capacity or its lead time.
_BARE_FIGURE = re.compile(r"SUPPLIER (?:(?:is|are|'s|has|have|went|gone|now|up|down|by|to|at) )*QUANTITY(?: now)?")
_SHORT_ANSWER, _CHATTER_AS_AN_ANSWER = 6, 0.4
_OFFER_TERMS = ("cost", "fixed_cost", "capacity", "lead_time", "amount", "limit__lead_time")


def current_topic(piece: Piece, previous: Piece | None, context: Context, judge: Judge) -> str:
    if previous and previous.tokens and previous.verdict.family == "no_change" and piece.counted:
        # "It didn't go up by 3, it came down by 3" is about whatever was denied.
        affirmed = [token for token in previous.tokens if token.word not in ("not", "no", "never")]
        figures = (intent for intent, _ in judge([affirmed])[0].ranking if family_of(intent) in _SUBJECT_MATTER)
        if concepts(affirmed) & set().union(*_SUBJECT_MATTER.values()) or not intent_asked(context.asked):
            return next(figures, "")
    if previous and previous.verdict.row.numeric and previous.verdict.family != "amount":
        return previous.verdict.intent
    refers = (THEY | IT | {"that", "actually", "instead", "and"}) & set(words([*piece.joint, *piece.tokens]))
    return intent_asked(context.asked) or (intent_asked(context.recent[-1]) if refers and context.recent else "")


def with_topic(piece: Piece, topic: str) -> tuple[Verdict, bool]:
    """The verdict in the light of the topic, and whether the clause leans on it."""
    verdict, family = piece.verdict, family_of(topic)
    if not piece.counted:
        return verdict, False
    scores = dict(verdict.ranking)
    stated = {kind for kind, marks in _SUBJECT_MATTER.items() if marks & concepts(piece.tokens)}
    if family == "add_supplier":
        continues = (
            not piece.names("item")
            or "each" in concepts(piece.tokens)
            or verdict.family == family
            or THEY & set(words(piece.tokens))
        )
        if continues and not piece.names("supplier", "customer"):
            terms = (
                _OFFER_TERMS
                if "demand" in stated and not THEY & set(words(piece.tokens))
                else (*_OFFER_TERMS, "demand")
            )
            scores[topic] = scores.get(topic, 0) + sum(scores.pop(term, 0) for term in terms)
            return ranked(scores), not piece.names("stranger")
        topic = ""
    if family in ("cost", "fixed_cost", "capacity", "lead_time") and not concepts(piece.tokens) & {"at_most", "beyond"}:
        # Among one supplier's terms, "lead time 20 days" sets no limit for the whole plan.
        scores["lead_time"] = scores.get("lead_time", 0) + scores.pop("limit__lead_time", 0)
    bare = scores.pop("amount", 0)
    is_bare = bare > 0.5 and not {"capacity", "lead", "fee"} & set(words(piece.tokens))
    agrees = verdict.family in (family, "amount") and not piece.names(*NAME_KINDS, "stranger")
    if not piece.names("supplier", "item") and not (THEY | IT) & set(words(piece.tokens)):
        stated -= {"cost"} if "price" not in concepts(piece.tokens) else set()  # "As per policy" is no price.
    if topic and (not stated or family in stated or is_bare or (agrees and bare < 0.5)) and _fits(piece, family):
        # With no word for a subject of its own, a clause's leaning towards another figure is mere noise.
        named = piece.names(*NAME_KINDS, "stranger")
        rivals = [
            intent
            for intent, score in scores.items()
            if INTENTS[family_of(intent)].numeric and family_of(intent) not in stated | {family}
            if score < 0.9 or not (named or intent.startswith("limit"))
        ]
        if len(piece.tokens) <= _SHORT_ANSWER and not named and "chatter" not in concepts(piece.tokens):
            scores["offtopic"] = scores.get("offtopic", 0) * _CHATTER_AS_AN_ANSWER
        scores[topic] = 2 * (scores.get(topic, 0) + bare + sum(scores.pop(intent) for intent in rivals))
        return ranked(scores), True
    if (
        verdict.family == "cost"
        and _BARE_FIGURE.fullmatch(outline(piece.tokens))
        and all(t.quantity.unit == "number" for t in piece.tokens if t.quantity)
    ):
        return ranked({"amount": 1}), False
    implied = _implied(piece, stated)
    scores[implied] = scores.get(implied, 0) + bare
    return ranked(scores), False


def continued_question(piece: Piece, previous: Piece | None) -> Verdict | None:
    """In "explain A being in and B being out" the second half gives no order."""
    asks = previous and previous.verdict.family in ("why", "why_not") and words(piece.joint)[:1] == ["and"]
    if not asks or not re.match(r"SUPPLIER ('s?|being) ", outline(piece.tokens)) or piece.counted:
        return None
    intent = {"exclude": "why_not", "require": "why"}.get(piece.verdict.family)
    return ranked({intent: 1}) if intent else None


def _fits(piece: Piece, family: str) -> bool:
    if piece.names("supplier") and family in ("demand", "demand_variation", "confidence", "limit"):
        return False
    if piece.names("customer", "item") and family == "confidence":
        return False
    if piece.names("customer") and not piece.names("supplier") and INTENTS[family].needs_supplier:
        return False
    return any(family in _UNIT_FITS.get(token.quantity.unit, (family,)) for token in piece.tokens if token.quantity)


def _implied(piece: Piece, stated: set[str]) -> str:
    """What a figure must be about, going by its unit and the kind of name beside it."""
    units = {token.quantity.unit for token in piece.tokens if token.quantity}
    if len(stated) == 1:
        return next(iter(stated))
    if piece.names("supplier") and units == {"days"}:
        return "lead_time"
    priced = "money" in units or (units == {"percent"} and not piece.names("supplier", "customer"))
    priced |= units == {"percent"} and "SUPPLIER is up QUANTITY" in outline(piece.tokens)
    if piece.names("supplier", "item") and priced:
        return "cost"
    if piece.names("customer") and not piece.names("supplier") and units <= {"number", "percent", "times"}:
        return "demand"
    return "amount"


def joint_subjects(piece: Piece, intent: str) -> list[str]:
    """Both of the figures in "price and capacity are up 10%"; usually just the intent."""
    subjects = [
        (index, kind)
        for index, token in enumerate(piece.tokens)
        for kind in ("cost", "fixed_cost", "capacity", "lead_time")
        if token.concepts & _SUBJECT_MATTER[kind] - {"each"}
    ]
    for (start, one), (end, other) in pairwise(subjects):
        between = set(words(piece.tokens[start + 1 : end]))
        if "and" in between and between <= {"and", "their", "the", "time", "times"} and intent in (one, other):
            return list(dict.fromkeys((one, other)))
    return [intent]


def is_cued(piece: Piece) -> bool:
    """Whether any word of the clause is one of those usual for its intent."""
    verdict, said = piece.verdict, concepts(piece.tokens)
    if verdict.family == "cost" and "range" in said and piece.names("item") and not piece.names("customer"):
        return True  # "Motors run between 140 and 190."
    if verdict.family in _SUBJECT_MATTER:
        implied = _implied(piece, set()) == verdict.family and "chatter" not in said
        return bool(said & _SUBJECT_MATTER[verdict.family]) or implied
    if verdict.family == "add_supplier":
        return bool(said & {"new", "vendor"} or piece.names("stranger", "supplier"))
    if verdict.family == "priority":
        return "matter" in said or sum(bool(token.criterion) for token in piece.tokens) > 1
    if verdict.family in ("only", "dedicate"):
        return bool(said & {"only", "dedicate"} or exclusive_direction(piece.tokens))
    if verdict.family == "exclude" and len(piece.tokens) > 6:
        # In a long clause these words are seldom a verdict: "they gave out hats".
        said = concepts([token for token in piece.tokens if token.word not in ("out", "close", "gone")])
    denies_opposite = verdict.row.needs_supplier and {"not", "never", "no"} & set(words(piece.tokens))
    return not verdict.row.cue or verdict.row.cue in said or bool(denies_opposite) or verdict.expected
