"""Reads a question about the award as a look-up. The intent's variant gives the topic, and names give the filter."""

from dataclasses import replace

from nlu.slots.clause import Clause, Frame, MissingSlot
from nlu.slots.filters import THEY, read_selection
from nlu.slots.questions.leftovers import RANKED, is_idle, unknown_words, unused_columns
from nlu.slots.questions.shaping import (
    column_named,
    has_phrase,
    meanings_in,
    read_bound,
    read_grouping,
    read_measure,
    read_order,
)
from nlu.text.attributes.index import opposite_of
from nlu.text.lexicon import find_phrases
from nlu.text.tokens import NAME_KINDS, Token, word_at, word_set, words
from optimizer.filters import parse_filter
from optimizer.notation import currency_code

# Variants that are another topic with something set.
_VARIANTS: dict[str, Frame] = {
    "no_bids": {"topic": "bids", "lacking": True},
    "unawarded": {"topic": "spend", "lacking": True},
    "premium": {"topic": "spend", "measure": "premium"},
}
_GROUPED = RANKED | {"shifts"}
_WITHOUT = word_set("no not without lack lacks lacking missing")
_LETTERS = word_set("A B C D E F G H J K L")
_CONTINUING = word_set("and by per now same")
_LONGEST_FOLLOW_UP = 6


def award_look_up(clause: Clause) -> list[Frame]:
    """Each reader takes the figures that it uses, and any others are reported."""
    frame: Frame = {"kind": "award_look_up", "topic": clause.variant, **_VARIANTS.get(clause.variant, {})}
    frame |= _filter(clause) | plan_meant(clause)
    if clause.variant == "lateness" and any(token.attribute for token in clause.tokens):
        frame["topic"] = "terms"  # A column of the problem's own, such as OTIF.
    if clause.variant == "premium" and "why" in words(clause.tokens) and not frame.keys() & {"supplier", "where"}:
        clause.used |= {token.start for token in clause.tokens}
        return [{"kind": "explain", **{field: frame[field] for field in ("item", "to") if field in frame}}]
    if clause.variant == "terms":
        frame |= _denied_flag(clause, frame)
    topic = frame["topic"]
    if topic == "budget" and len(figures := clause.quantities()) == 1:
        clause.take(figures[0][0])
        frame["amount"] = figures[0][1].value
    if topic == "budget" and frame.get("where") == "approved=yes":
        del frame["where"]  # It is the budget that is approved.
    if topic in _GROUPED:
        frame = read_measure(clause, topic) | frame
        frame |= read_grouping(clause, frame)
    if topic in RANKED and clause.variant not in _VARIANTS:
        frame |= read_bound(clause, frame)
        frame |= read_order(clause, frame)
    if topic == "lateness" and {"best", "lowest"} & meanings_in(clause.tokens, "orders"):
        frame["order"] = "best"
    if topic in ("terms", "lateness") and "supplier" not in frame and has_phrase(clause.tokens, "winners"):
        frame["winners"] = True
    frame |= {"chart": True} if has_phrase(clause.tokens, "chart") else {}
    frame |= _other_currency(clause) if topic in ("spend", "total") else {}
    if topic == "included":  # Whatever it names, the answer lists all that is counted.
        clause.used |= {token.start for token in clause.tokens}
        return [frame | ({"attribute": name} if (name := column_named(clause)) else {})]
    frame |= {"unknown": unknown} if (unknown := list(dict.fromkeys(unknown_words(clause, frame)))) else {}
    frame |= {"unused": unused} if (unused := unused_columns(clause, frame)) else {}
    clause.used |= {token.start for token in clause.tokens if not token.quantity or is_idle(token)}
    return [_as_follow_up(clause, _on_the_right_topic(frame))]


def look_up(clause: Clause) -> list[Frame]:
    """Flows that are asked for with more than names are the award by another name."""
    if (
        clause.variant == "usage"
        and words(clause.tokens[:1]) == ["what"]
        and {"'s", "capacity"} <= set(words(clause.tokens[2:5]))
    ):
        return award_look_up(replace(clause, intent="award_look_up__terms"))  # Its size, not how much of it is used.
    if clause.variant != "flows":
        clause.used |= {token.start for token in clause.tokens if not token.quantity}
        return [{"kind": "look_up", "topic": clause.variant, **_filter(clause)}]
    (frame,) = award_look_up(replace(clause, intent="award_look_up__spend"))
    names: Frame = {field: frame[field] for field in ("supplier", "item", "to") if field in frame}
    if names and frame["topic"] == "spend" and frame.keys() <= {"kind", "topic", "by", *names}:
        return [{"kind": "look_up", "topic": "flows", **names}]
    return [frame if names or "where" in frame else {"by": "item"} | frame]


def show(clause: Clause) -> list[Frame]:
    """The views are of the whole current plan, in its own currency, so any other is a look-up."""
    if clause.variant in ("plan", "cost") and (plan := plan_meant(clause)):
        by = {"by": "item"} if clause.variant == "plan" else {}
        return [{"kind": "award_look_up", "topic": "spend", **by, **plan}]
    if clause.variant in ("plan", "cost") and (currency := _other_currency(clause)):
        return [{"kind": "award_look_up", "topic": "spend", **currency}]
    if clause.variant in ("plan", "cost") and any(
        t.kind in NAME_KINDS and len(t.candidates) == 1 for t in clause.tokens
    ):
        return look_up(replace(clause, intent="look_up__flows"))
    return [{"kind": "show", "topic": clause.variant}]


def plan_meant(clause: Clause) -> Frame:
    """A capital letter, once scenarios have been put on show under letters."""
    tokens, lately = clause.tokens, {act["kind"] for act in (*clause.context.recent, clause.context.asked) if act}
    letters = [
        token.text.upper()
        for at, token in enumerate(tokens)
        if token.kind in ("word", "unknown") and token.text.upper() in _LETTERS
        if (at and token.text in _LETTERS) or word_at(tokens, at - 1) in ("option", "scenario", "plan")
    ]
    return {"plan": letters[0]} if len(letters) == 1 and lately & {"compare_scenarios", "shortlist", "take"} else {}


def _other_currency(clause: Clause) -> Frame:
    home = currency_code(clause.context.names.currency)
    return next(
        ({"currency": t.currency} for t in clause.tokens if t.currency not in ("", home) and not t.quantity), {}
    )


def _filter(clause: Clause) -> Frame:
    """An unknown name is left to `unknown`, and "do we depend on them?" has an answer whoever they are."""
    strangers = [at for at, token in enumerate(clause.tokens) if token.kind == "unknown"]
    tokens = [_with_all_that_it_names(token) for token in clause.tokens]
    if has_phrase(tokens, "everyone"):
        tokens = [replace(token, word="all") if token.word in THEY else token for token in tokens]
    fields = read_selection(replace(clause, tokens=tokens), strangers).as_fields("supplier", "item", "to")
    before = next((frames[-1] for frames in reversed(clause.context.earlier) if frames), {})
    if before.get("kind", "").endswith("look_up") and not any(token.candidates for token in tokens):
        # "Who has the film, and what is their lead time?" is about the same lines throughout.
        fields = {name: before[name] for name in ("supplier", "item", "to", "where") if name in before}
        is_of_winners = THEY & set(words(tokens)) and before["topic"] in ("flows", "spend") and "supplier" not in fields
        return fields | ({"winners": True} if is_of_winners and clause.family == "award_look_up" else {})
    return {name: value for name, value in fields.items() if value != MissingSlot()}


def _denied_flag(clause: Clause, frame: Frame) -> Frame:
    """ "Who has no ISO 9001?" asks for those without it."""
    where, tokens = frame.get("where"), clause.tokens
    groups = [at for at, token in enumerate(tokens) if token.where == where and token.where.endswith("=yes")]
    if not groups or not _WITHOUT & set(words(tokens[max(0, groups[0] - 3) : groups[0]])):
        return {}
    (condition,) = parse_filter(where)
    return {"where": str(opposite_of(condition))} if condition.operator == "=" else {}


def _with_all_that_it_names(token: Token) -> Token:
    """Showing both kinds of glove does no harm, so "glove" need not be asked about."""
    is_shared = token.kind == "item" and not token.where and len(token.names("item")) > 1
    return replace(token, word=f"{token.word}s") if is_shared else token


def _on_the_right_topic(frame: Frame) -> Frame:
    """A column is one of the terms when asked of bids, and has a total when asked of the award."""
    if "attribute" in frame and not frame.get("lacking"):
        return frame | {"topic": {"bids": "terms", "spend": "total"}.get(frame["topic"], frame["topic"])}
    if frame["topic"] == "terms" and frame.keys() == {"kind", "topic", "order"}:  # "Who is best?"
        return frame | {"topic": "bids", "order": "highest" if frame["order"] == "worst" else "lowest"}
    if frame["topic"] == "terms" and frame.keys() == {"kind", "topic", "plan"}:  # "Who is in B?"
        return frame | {"topic": "spend"}
    is_of_money = frame["topic"] == "total" and not frame.keys() & {"attribute", "measure", "unknown"}
    return frame | {"topic": "spend"} if is_of_money else frame


def _as_follow_up(clause: Clause, frame: Frame) -> Frame:
    """ "And by site?" keeps the rest of the last look-up."""
    last = clause.context.recent[-1] if clause.context.recent else {}
    said = [token for token in clause.context.message if token.kind != "mark"]
    is_bare = len(said) <= _LONGEST_FOLLOW_UP and word_at(said, 0) in _CONTINUING and "by" in frame
    has_names = any(token.candidates for token in said) or "each" in words(said) or "all" in words(said)
    is_of_a_line = "item" in last and last["kind"].endswith("look_up")
    if frame["topic"] == "bids" and is_of_a_line and not has_names and ("place" in frame or THEY & set(words(said))):
        return frame | {field: last[field] for field in ("item", "to") if field in last}  # "What did they quote?"
    if not is_bare or last.get("kind") != "award_look_up" or last.get("topic") not in _GROUPED:
        return frame
    has_own_measure = find_phrases(said, "asked_measures") or frame["topic"] != "spend"
    has_own_measure = has_own_measure or "attribute" in frame
    return frame if has_own_measure else {name: last[name] for name in last if name != "unknown"} | {"by": frame["by"]}
