"""Gives a figure with no subject matter ("and Paris 200", "about 15%") that of the clause or question before it."""

import re
from itertools import pairwise

from nlu.intents.exclusivity import exclusive_direction
from nlu.intents.ranking import SUPPLIER_RULES, IntentRanking, rank
from nlu.intents.table import INTENTS, family_of, intent_asked
from nlu.segmentation.segments import SENTENCE, Segment
from nlu.segmentation.terms import WHOLE_MESSAGES, Ranker, term_of_a_quote
from nlu.slots.clause import Context, Frame
from nlu.slots.filters import THEY
from nlu.slots.scope import IT
from nlu.text.attributes.mentions import ANYONE
from nlu.text.tokens import NAME_KINDS, concepts, delexicalise, words

_SUBJECT_MATTER = {
    "cost": {"price", "each"},
    "fixed_cost": {"fee"},
    "capacity": {"capacity"},
    "lead_time": {"lead"},
    "reliability": {"reliable", "fail"},
    "confidence": {"confidence", "chance"},
    "demand": {"demand"},
    "demand_variation": {"vary", "both_ways"},
    "on_hand": {"stock"},
}
_UNIT_FITS = {
    "days": ("lead_time", "limit", "attribute"),
    "money": ("cost", "fixed_cost", "limit", "award_limit", "baseline", "charge", "discount"),
    "odds": ("reliability", "confidence", "demand_variation", "limit"),
}
# A plain number beside a supplier may be its price, its capacity or its lead time.
_BARE_FIGURE = re.compile(r"SUPPLIER (?:(?:is|are|'s|has|have|went|gone|now|up|down|by|to|at) )*QUANTITY(?: now)?")
# In a list of these, "8,000 bottles in Reno" and "Vietnam 10%" are further entries, whatever they look like alone.
_LISTED = ("on_hand", "baseline", "min_order", "charge", "award_limit", "attribute")
_SHORT_ANSWER, _CHATTER_AS_AN_ANSWER = 6, 0.4
_OFFER_TERMS = ("cost", "fixed_cost", "capacity", "lead_time", "amount", "limit__lead_time", "min_order", "charge")


def current_topic(segment: Segment, previous: Segment | None, context: Context, ranker: Ranker) -> str:
    if previous and previous.tokens and previous.ranking.family == "no_change" and segment.counted:
        # "It didn't go up by 3, it came down by 3" is about whatever was denied.
        affirmed = [token for token in previous.tokens if token.word not in ("not", "no", "never")]
        figures = (intent for intent, _ in ranker([affirmed])[0].candidates if family_of(intent) in _SUBJECT_MATTER)
        if concepts(affirmed) & set().union(*_SUBJECT_MATTER.values()) or not intent_asked(context.asked):
            return next(figures, "")
    if previous and previous.ranking.row.numeric and previous.ranking.family != "amount":
        return previous.ranking.intent
    refers = (THEY | IT | {"that", "actually", "instead", "and"}) & set(words([*segment.joint, *segment.tokens]))
    return intent_asked(context.asked) or (intent_asked(context.recent[-1]) if refers and context.recent else "")


def with_topic(segment: Segment, topic: str) -> tuple[IntentRanking, bool]:
    """The ranking in the light of the topic, and whether the clause leans on it."""
    ranking, family = segment.ranking, family_of(topic)
    if not segment.counted or ranking.family in WHOLE_MESSAGES:
        return ranking, False
    scores = dict(ranking.candidates)
    stated = {kind for kind, marks in _SUBJECT_MATTER.items() if marks & concepts(segment.tokens)}
    if stated == {"demand"} and "demand" in words(segment.tokens) and not segment.names("supplier"):
        scores["demand"] = scores.get("demand", 0) + scores.pop("cost", 0)  # Whatever the clause before was about.
    if family == "cost" and (term := term_of_a_quote(segment)):
        return rank({term: 1}), True
    if family == "add_supplier":
        continues = (
            not segment.names("item")
            or "each" in concepts(segment.tokens)
            or ranking.family == family
            or THEY & set(words(segment.tokens))
        )
        if continues and not segment.names("supplier", "customer"):
            terms = (
                _OFFER_TERMS
                if "demand" in stated and not THEY & set(words(segment.tokens))
                else (*_OFFER_TERMS, "demand")
            )
            scores[topic] = scores.get(topic, 0) + sum(scores.pop(term, 0) for term in terms)
            return rank(scores), not segment.names("unknown")
        topic = ""
    if family in ("cost", "fixed_cost", "capacity", "lead_time") and not concepts(segment.tokens) & {
        "at_most",
        "beyond",
    }:
        # Among one supplier's terms, "lead time 20 days" sets no limit for the whole plan.
        scores["lead_time"] = scores.get("lead_time", 0) + scores.pop("limit__lead_time", 0)
    bare = scores.pop("amount", 0)
    is_bare = bare > 0.5 and not {"capacity", "lead", "fee"} & set(words(segment.tokens))
    agrees = ranking.family in (family, "amount") and not segment.names(*NAME_KINDS, "unknown")
    if not segment.names("supplier", "item") and not (THEY | IT) & set(words(segment.tokens)):
        stated -= {"cost"} if "price" not in concepts(segment.tokens) else set()  # "As per policy" is no price.
    if topic and (not stated or family in stated or is_bare or (agrees and bare < 0.5)) and _fits(segment, topic):
        # With no word for a subject of its own, a clause's leaning towards another figure is mere noise.
        named = segment.names(*NAME_KINDS, "unknown")
        rivals = [
            intent
            for intent, score in scores.items()
            if INTENTS[family_of(intent)].numeric and family_of(intent) not in stated | {family}
            if score < 0.9
            or not (named or intent.startswith(("limit", *_LISTED)))
            or (family in _LISTED and not any(t.concepts - {"group"} for t in segment.tokens if t.word != "from"))
        ]
        if len(segment.tokens) <= _SHORT_ANSWER and not named and "chatter" not in concepts(segment.tokens):
            scores["offtopic"] = scores.get("offtopic", 0) * _CHATTER_AS_AN_ANSWER
        scores[topic] = 2 * (scores.get(topic, 0) + bare + sum(scores.pop(intent) for intent in rivals))
        return rank(scores), True
    if (
        ranking.family == "cost"
        and _BARE_FIGURE.fullmatch(delexicalise(segment.tokens))
        and all(t.quantity.unit == "number" for t in segment.tokens if t.quantity)
    ):
        return rank({"amount": 1}), False
    implied = _implied_intent(segment, stated)
    scores[implied] = scores.get(implied, 0) + bare
    return rank(scores), False


def continued_question(segment: Segment, previous: Segment | None) -> IntentRanking | None:
    """In "explain A being in and B being out" the second half gives no order. A group listed after a ban is one."""
    is_listed = words(segment.joint) == ["and"] and all(t.where or t.word in ANYONE for t in segment.tokens)
    if previous and previous.ranking.family == "exclude" and is_listed:
        return previous.ranking
    asks = previous and previous.ranking.family in ("why", "why_not") and words(segment.joint)[:1] == ["and"]
    if not asks or not re.match(r"SUPPLIER ('s?|being) ", delexicalise(segment.tokens)) or segment.counted:
        return None
    intent = {"exclude": "why_not", "require": "why"}.get(segment.ranking.family)
    return rank({intent: 1}) if intent else None


def share_scope(segment: Segment, frames: list[Frame], earlier: list[Frame]) -> None:
    """Gives the frames of one clause the item that was named once, in the clause beside it, for both."""
    if len(frames) != 1 or not earlier:
        return
    (frame,), said = frames, words(segment.tokens)
    if segment.strength < SENTENCE and segment.tokens[-1].kind == "item" and frame.keys() >= {"item", "value"}:
        for other in earlier:  # "Berlin 500, Paris 700 city bikes."
            if other["kind"] == frame["kind"] and "value" in other and not isinstance(other.get("item"), str):
                other["item"] = frame["item"]
    if frame["kind"] == earlier[-1]["kind"] == "add_supplier" and frame.get("supplier") == earlier[-1].get("supplier"):
        for other in earlier if "lead_time" in frame else ():  # "Tape 0.20, film 9, delivery in two weeks."
            other.setdefault("lead_time", frame["lead_time"])
    is_no_bid = frame["kind"] == "exclude" and segment.strength < SENTENCE and said[-1] in ("bid", "quote")
    if is_no_bid and earlier[-1]["kind"] == "cost" and "item" in earlier[-1]:  # "Tape: A 0.20, B no bid."
        frame.setdefault("item", earlier[-1]["item"])
    counts_suppliers = "suppliers" in (earlier[-1].get("criterion"), earlier[-1].get("measure"))
    if counts_suppliers and "one" in said and frame["kind"] in SUPPLIER_RULES and frame.keys() == {"kind", "supplier"}:
        # "Two suppliers for frames, and Norrland must be one."
        frame |= {field: earlier[-1][field] for field in ("item", "where") if field in earlier[-1]}


def _fits(segment: Segment, topic: str) -> bool:
    family = family_of(topic)
    is_a_sentence = bool(segment.names()) and bool({"is", "are", "now", "needs", "wants"} & set(words(segment.tokens)))
    if family in _SUBJECT_MATTER and concepts(segment.tokens) & {"attribute", "smallest_order"}:
        return False
    if family in _LISTED and is_a_sentence and segment.ranking.family in _SUBJECT_MATTER.keys() - {family}:
        return False  # "…and Lenz's film is now 850" is no further entry in a list of caps.
    if topic == "limit__suppliers" and any(t.quantity and t.quantity.unit != "number" for t in segment.tokens):
        return False
    if segment.names("supplier") and family in ("demand", "demand_variation", "confidence", "limit"):
        return False
    if segment.names("customer", "item") and family == "confidence":
        return False
    if segment.names("customer") and not segment.names("supplier") and INTENTS[family].needs_supplier:
        return False
    return any(family in _UNIT_FITS.get(token.quantity.unit, (family,)) for token in segment.tokens if token.quantity)


def _implied_intent(segment: Segment, stated: set[str]) -> str:
    """What a figure must be about, going by its unit and the kind of name beside it."""
    units = {token.quantity.unit for token in segment.tokens if token.quantity}
    if "attribute" in concepts(segment.tokens) and not stated:
        return "attribute"
    if len(stated) == 1:
        return next(iter(stated))
    if segment.names("supplier") and units == {"days"}:
        return "lead_time"
    priced = "money" in units or (units == {"percent"} and not segment.names("supplier", "customer"))
    priced |= units == {"percent"} and "SUPPLIER is up QUANTITY" in delexicalise(segment.tokens)
    if segment.names("supplier", "item") and priced:
        return "cost"
    if segment.names("customer") and not segment.names("supplier") and units <= {"number", "percent", "times"}:
        return "demand"
    return "amount"


def joint_subjects(segment: Segment, intent: str) -> list[str]:
    """Both of the figures in "price and capacity are up 10%"; usually just the intent."""
    subjects = [
        (index, kind)
        for index, token in enumerate(segment.tokens)
        for kind in ("cost", "fixed_cost", "capacity", "lead_time")
        if token.concepts & _SUBJECT_MATTER[kind] - {"each"}
    ]
    for (start, one), (end, other) in pairwise(subjects):
        between = set(words(segment.tokens[start + 1 : end]))
        if "and" in between and between <= {"and", "their", "the", "time", "times"} and intent in (one, other):
            return list(dict.fromkeys((one, other)))
    return [intent]


def is_cued(segment: Segment) -> bool:
    """Whether any word of the clause is one of those usual for its intent."""
    ranking, said = segment.ranking, concepts(segment.tokens)
    if ranking.family == "cost" and "range" in said and segment.names("item") and not segment.names("customer"):
        return True  # "Motors run between 140 and 190."
    if ranking.family in _SUBJECT_MATTER:
        implied = _implied_intent(segment, set()) == ranking.family and "chatter" not in said
        return bool(said & _SUBJECT_MATTER[ranking.family]) or implied
    if ranking.family == "add_supplier":
        return bool(said & {"new", "vendor"} or segment.names("unknown", "supplier"))
    if ranking.family == "priority":
        return "matter" in said or sum(bool(token.criterion) for token in segment.tokens) > 1
    if ranking.family in ("only", "dedicate"):
        return bool(said & {"only", "dedicate"} or exclusive_direction(segment.tokens))
    if ranking.family == "exclude" and len(segment.tokens) > 6:
        # In a long clause these words are seldom a verdict: "they gave out hats".
        said = concepts([token for token in segment.tokens if token.word not in ("out", "close", "gone")])
    denies_opposite = ranking.row.needs_supplier and {"not", "never", "no"} & set(words(segment.tokens))
    return not ranking.row.cue or ranking.row.cue in said or bool(denies_opposite) or ranking.expected
