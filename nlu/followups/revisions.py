"""Reads a correction of an earlier change ("no, 12%", "make that cap 50%", "at least two, and per item")."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from nlu.acts import act_from_json
from nlu.acts.feedback import AMOUNT_FIELDS, NAME_FIELDS, feedback_kinds
from nlu.intents.table import INTENTS, intent_asked
from nlu.reading import Names, Reading, Said
from nlu.slots.awards.dimensions import read_each, read_measure
from nlu.slots.awards.lists.words import is_measure
from nlu.slots.clause import Clause, Context, Frame
from nlu.slots.filters import Coverage, read_selection, selection_in
from nlu.text.attributes.exceptions import find_exceptions
from nlu.text.attributes.index import opposite_of
from nlu.text.numbers.splits import shares_of
from nlu.text.tokens import NAME_KINDS, Quantity, Token, Tokens, concepts, fold, of_kind, word_at, word_set, words
from nlu.text.vocabulary import POLITE, stem
from nlu.validation.outcome import Interpretation, conclude
from optimizer.attributes.index import value_key
from optimizer.filters import Condition, joined, parse_filter, parse_names, write_filter
from optimizer.refinements import Refinement

_CUES = word_set(
    """make change keep try set raise lower instead actually sorry should say about rather if just only better enough
    back mean"""
)
_JOINING = word_set(
    """it that this the my a be is was were 's to at by of for on in but and then no i we you let us can could would
    what how go with want each same least most more less fewer than"""
)
_IDLE = _CUES | _JOINING | POLITE
_LIMITS = ("limit", "award_limit")
# With the end that the limit must have, if any.
_WORDS_FOR_A_LIMIT = {
    **dict.fromkeys(("rule", "share", "split", "supplier", "vendor"), ""),
    **dict.fromkeys(("limit", "cap", "ceiling", "maximum"), "max"),
    **dict.fromkeys(("floor", "minimum"), "min"),
}
# These are there only because the manager stated them, so "the tariff" can mean nothing else.
_TERMS = (*_LIMITS, "charge", "discount", "event")
_MOST_RESCALED = 20


class Revision(NamedTuple):
    """Earlier acts, and those that take their place."""

    old: Sequence[Frame]
    new: list[Frame]
    what_if: bool = False

    def is_about(self, names: frozenset[str]) -> bool:
        return any(names & _names(act) for act in self.old)


def earlier_changes(context: Context) -> list[Said]:
    """Newest first. The last act counts even if it was refused, since that is when it is most often corrected."""
    said = list(reversed(context.names.changes))
    last = context.recent[-1] if context.recent else None
    if last and _is_change(last) and all(last not in each.acts for each in said):
        said.insert(0, Said((last,), is_fresh=True))
    return said


def read_revision(
    tokens: Tokens, context: Context, is_prompted: bool = False, is_denied: bool = False
) -> Revision | None:
    """Only if it accounts for every word. A "no" before them prompts it, and "that's wrong" denies the last change."""
    said = _without_former_figure([token for token in _without_contrast(tokens) if token.kind != "mark"])
    if not said or context.asked.get("missing") or "meanings" in context.asked or _is_another_matter(said):
        return None
    asks = words(tokens[-1:]) == ["?"] and {"can", "could", "you"}.isdisjoint(words(said))
    what_if = asks or bool({"what", "how", "if"} & set(words(said)))
    is_cued = is_prompted or bool(_CUES & set(words(said)))
    wants_no_figure = context.asked.get("kind") in (None, "anything", "yes")
    refers = is_prompted or bool({"it", "that", "this"} & set(words(said)))
    for age, change in enumerate(earlier_changes(context)[: 1 if is_denied else None]):
        for old in reversed(change.acts):
            own = _words_for(old, said)
            rest = [token for token in said if token not in own]
            is_pointed_at = _points_at(old, own) and (old["kind"] in _TERMS or {"that", "this"} & set(words(said)))
            is_last = age == 0 and (refers or not own) and (change.is_fresh or not of_kind(rest, *NAME_KINDS))
            # Right after a change, "and 80?" can mean nothing else.
            follows = is_last and change.is_fresh and wants_no_figure and not of_kind(said, *NAME_KINDS)
            if (is_pointed_at or is_last) and (found := _revised(old, change, rest, context, is_cued or follows)):
                return _as_further_step(found, context) if what_if else found
    return None


def _without_contrast(tokens: Tokens) -> Tokens:
    """The ", not spend" of "by volume, not spend"."""
    at = next((at for at in range(1, len(tokens)) if words(tokens[at - 1 : at + 1]) == [",", "not"]), len(tokens))
    return (
        tokens[:at]
        if len(tokens) - at <= 4 and all(token.kind in ("word", "mark") for token in tokens[at:])
        else tokens
    )


def _is_another_matter(said: Tokens) -> bool:
    """ "No Amperia" and "no cap" are rules, and "go back two" is an undo."""
    following = {"no": ("more", "less", "fewer"), "back": ("to",)}
    return any(t.word in following and word_at(said, at + 1) not in following[t.word] for at, t in enumerate(said))


def _points_at(old: Frame, own: Tokens) -> bool:
    """ "The cap" is no floor, and "the supplier limit" is not one on each category."""
    nouns = {token.word for token in own if not token.candidates and "vendor" not in token.concepts}
    ends = {_WORDS_FOR_A_LIMIT.get(noun) for noun in nouns} - {None, ""} if old["kind"] in _LIMITS else set()
    is_of_a_count = any("vendor" in token.concepts for token in own)
    return bool(nouns) and ends <= old.keys() and not (is_of_a_count and old.get("each", "supplier") != "supplier")


def revising(revision: Revision, context: Context) -> Reading:
    """A new value replaces the old one by itself. Any other correction needs that one undone."""
    reading = conclude(Interpretation([revision.new]), context)
    old, new = revision.old[0], revision.new[0]
    is_new_value = old.keys() == new.keys() and not old.keys() & {"factor", "add"} and _names(old) == _names(new)
    needs_undo = not revision.what_if and not (
        is_new_value and all(old[f] == new[f] for f in old if isinstance(old[f], str))
    )
    return replacing(replace(reading, what_if=revision.what_if), revision.old, needs_undo)


def replacing(reading: Reading, old: Sequence[Frame], with_undo: bool = True) -> Reading:
    """The reading in place of those earlier acts, if it makes a change."""
    if not old or not any(isinstance(act, Refinement) for act in reading.acts):
        return reading
    acts = (act for act in reading.acts if act.kind != "undo")
    undo = [act_from_json({"kind": "undo"})] * with_undo
    return replace(reading, acts=(*undo, *acts), revises=tuple(map(act_from_json, old)))


def replaced_by(
    new: Sequence[Frame], context: Context, is_denied: bool, about: frozenset[str] = frozenset()
) -> Sequence[Frame]:
    """The earlier acts that a whole sentence after a "no" takes the place of. A denial spares none of the last."""
    changes = earlier_changes(context)
    earlier = [old for change in changes for old in change.acts]
    if about:
        named = [old for old in earlier if about & _names(old)][:1]
        return [old for old in named if any(_family(old) == _family(act) or about & _names(act) for act in new)]
    fresh = [act for change in changes[:1] if change.is_fresh for act in change.acts]
    alike = [old for old in fresh if any(_family(old) == _family(act) for act in new)]
    same = [old for old in earlier if any(_family(old) == _family(act) and _names(old) & _names(act) for act in new)]
    return [old for old in alike if old in same] or alike or (fresh or same[:1] if is_denied else [])


def last_change_about(names: frozenset[str], context: Context) -> int:
    """Its number in the history, or 0."""
    numbered = enumerate(context.names.changes, 1)
    return max((number for number, said in numbered if any(names & _names(act) for act in said.acts)), default=0)


def _is_change(act: Frame) -> bool:
    return act["kind"] in feedback_kinds() and act["kind"] in INTENTS


def _family(act: Frame) -> str:
    return "limit" if act["kind"] in _LIMITS else act["kind"]


def _names(act: Frame) -> set[str]:
    """Its suppliers, items and sites, and the attributes that its filter is on."""
    conditions = parse_filter(act.get("where"))
    listed = {name for each in conditions for name in (*each.values, *[each.name] * (each.name not in NAME_FIELDS))}
    return listed | {act[field] for field in NAME_FIELDS if field in act}


def _without_former_figure(said: Tokens) -> Tokens:
    """The "rather than 40" of "50% rather than 40", and the "from 40%" of "from 40% to 50%"."""
    if len(figures := [at for at, token in enumerate(said) if token.quantity]) == 2:
        for at in figures:
            lead = 2 if word_at(said, at - 2) in ("rather", "instead") else int(word_at(said, at - 1) == "from")
            if lead:
                return [*said[: at - lead], *said[at + 1 :]]
    return said


def _words_for(old: Frame, said: Tokens) -> list[Token]:
    """Those that point at this act: what its kind is called, and its own names."""
    called = " ".join([*feedback_kinds()[old["kind"]].called, str(old.get("name", ""))])
    nouns = {*map(stem, (*fold(called).split(), *(_WORDS_FOR_A_LIMIT if old["kind"] in _LIMITS else ())))}
    nouns |= {"budget"} if old.get("criterion") == "cost" else set()
    own = _names(old)
    return [
        token
        for at, token in enumerate(said)
        if (token.kind == "word" and stem(token.word) in nouns and word_at(said, at - 1) not in ("per", "each"))
        or (token.where and token.where in old.get("where", ""))
        or (not token.where and own & {*token.names(*NAME_KINDS), token.attribute})
    ]


def _revised(old: Frame, change: Said, said: Tokens, context: Context, is_cued: bool) -> Revision | None:
    if (
        old["kind"] == "require"
        and words(said[:1]) == ["all"]
        and not any(t.candidates for t in said)
        and "item" in old
    ):
        return Revision([old], [old | {"kind": "only"}])  # "All 1,500 of them."
    if whole := _jointly(change.acts, said) or _reversed(old, said):
        return whole
    clause = Clause(said, old["kind"], {}, context)
    new = old if old["kind"] == "add_supplier" or not said else _rescoped(old, clause)
    left = [token for token in said if token.start not in clause.used and token.word not in _IDLE]
    left = [token for at, token in enumerate(left) if not (at and left[at - 1].quantity and is_measure(token))]
    if not new or len(left) > 1 or old["kind"] == "add_supplier" or (left and not is_cued):
        return None
    if left and len(parts := shares_of(left[0])) == 2:
        return _resplit(change.acts, parts)
    if left and left[0].quantity:
        new = _with_figure(new, left[0].quantity, word_at(said, said.index(left[0]) - 1))
    elif left:
        new = _with_name(new, left[0], context.names, _narrows(said))
    new = new and _with_bound(new, said)
    return Revision([old], [new]) if new and (new != old or any(token.quantity for token in left)) else None


def _jointly(acts: Sequence[Frame], said: Tokens) -> Revision | None:
    """ "The same one for all of them", after one supplier for each."""
    says_so = {"same", "all"} <= set(words(said)) and not of_kind(said, *NAME_KINDS) and len(said) < 10
    are_sole = all("suppliers" in (act.get("measure"), act.get("criterion")) and act.get("max") == 1 for act in acts)
    if not says_so or not are_sole:
        return None
    items = tuple(act["item"] for act in acts if "item" in act)
    where = write_filter([Condition("item", "=", items)]) if items else acts[0].get("where")
    return Revision(
        acts, [{"kind": "award_limit", "measure": "suppliers", "max": 1, **({"where": where} if where else {})}]
    )


def _reversed(old: Frame, said: Tokens) -> Revision | None:
    """ "They are going down, not up"."""
    ways = [word for word in words(said) if word in ("up", "down")]
    move = old.get("factor", 1) - 1 + old.get("add", 0)
    is_all = set(words(said)) <= _IDLE | {"up", "down", "not", "they", "are", "going", "went", "gone"}
    if not (ways and move and is_all) or (ways[0] == "up") == (move > 0) or words(said[:1]) == ["not"] or move >= 1:
        return None
    return Revision([old], [old | ({"factor": 1 - move} if "factor" in old else {"add": -move})])


def _narrows(said: Tokens) -> bool:
    """ "Only on gloves" does, where "Acme only" is a rule of its own."""
    return bool({"only", "just"} & set(words(said)) and {"on", "for", "at", "in"} & set(words(said)))


def _rescoped(old: Frame, clause: Clause) -> Frame:
    """With what the words add to its scope: "except Lenz", "per item", "by volume"."""
    if "where" not in feedback_kinds()[old["kind"]].refinement.model_fields:
        return old
    if (excepted := find_exceptions(clause.tokens)) and "exclude" not in words(clause.tokens):
        added = read_selection(replace(clause, tokens=clause.tokens[excepted[0].start : excepted[0].stop]))
        return {} if added.doubt else old | {"where": joined(old.get("where"), added.as_fields().get("where"))}
    said = words(clause.tokens)
    if (
        said[0] == "not"
        and said[1:2] in (["on"], ["for"], ["at"])
        and len(named := of_kind(clause.tokens, *NAME_KINDS)) == 1
    ):
        clause.used |= {clause.tokens[0].start, named[0].start}
        (condition,) = next(iter(Coverage().with_mention(named[0]).sides.values()))
        return old | {"where": joined(old.get("where"), write_filter([opposite_of(condition)]))}
    if old["kind"] == "discount" and "excess" in said:
        clause.take(said.index("excess"))
        return old | {"applies": "excess"}
    if old.get("criterion") == "suppliers" and (each := read_each(clause)):
        kept = {field: value for field, value in old.items() if field in ("min", "max", "where")}
        return {"kind": "award_limit", "measure": "suppliers", "each": ";".join(each), **kept}
    if old["kind"] != "award_limit":
        return old
    measure, each = read_measure(clause, 0), [*parse_names(old.get("each")), *read_each(clause)]
    new = old | ({"measure": measure} if measure in ("spend", "units") and old.get("share") else {})
    return new | ({"each": ";".join(dict.fromkeys(each))} if each else {})


def _resplit(acts: Sequence[Frame], parts: Sequence[float]) -> Revision | None:
    """A split is one limit with both ends, or one for each of two named parties."""
    old = [act for act in acts if act.get("share") and "min" in act and "max" in act]
    if len(old) == 1:
        return Revision(old, [old[0] | {"min": min(parts), "max": max(parts)}])
    new = [act | {"min": part, "max": part} for act, part in zip(old, parts, strict=False)]
    return Revision(old, new) if len(old) == len(parts) else None


def _with_bound(new: Frame, said: Tokens) -> Frame:
    """ "At least" turns a ceiling into a floor. No other act has a use for such words."""
    wanted = {end for concept, end in (("at_least", "min"), ("at_most", "max")) if concept in concepts(said)}
    ends = new.keys() & {"min", "max"}
    if not wanted:
        return {} if {"more", "less", "fewer", "than"} & set(words(said)) else new
    if len(wanted) > 1 or len(ends) != 1 or ("than" in words(said) and "no" not in words(said)):
        return {}
    return {field: value for field, value in new.items() if field not in ends} | {wanted.pop(): new[ends.pop()]}


def _as_further_step(found: Revision, context: Context) -> Revision:
    """A what-if leaves a standing change in place, so "what about 12%?" must go on from where that one ended."""
    old, new = found.old[0], found.new[0]
    if context.asked.get("kind") != "yes" and "is_pending" not in context.asked and _names(old) == _names(new):
        new = new | ({"factor": new["factor"] / old["factor"]} if old.get("factor") and "factor" in new else {})
        new = new | ({"add": new["add"] - old["add"]} if "add" in old and "add" in new else {})
    return Revision(found.old, [new, *found.new[1:]], what_if=True)


def _with_name(last: Frame, mention: Token, names: Names, narrows: bool) -> Frame:
    """In place of the name of that kind. With "only", also where there was none."""
    options, fields = mention.names(*NAME_KINDS), feedback_kinds()[last["kind"]].refinement.model_fields
    if not options or (len(options) > 1 and not mention.where):
        return {}
    sites = ("to", "like", "site", "customer") if mention.kind == "customer" else (mention.kind,)
    if (field := next((name for name in sites if name in last), "")) and not mention.where:
        return last | {field: options[0]}
    earlier = selection_in({"where": last.get("where")}, names)
    if mention.kind in earlier.sides:
        return last | earlier.with_mention(mention).as_fields()
    if not narrows or field:
        return {}
    if (free := next((name for name in sites if name in fields), "")) and not mention.where:
        return last | {free: options[0]}
    return last | earlier.with_mention(mention).as_fields() if "where" in fields else {}


def _with_figure(last: Frame, quantity: Quantity, link: str) -> Frame:
    if not any(isinstance(value, float | int) for value in last.values()):
        return _with_threshold(last, quantity)
    is_about_time = "days" in last or "lead_time" in (last["kind"], last.get("criterion"))
    if not intent_asked(last) or quantity.unit in ("odds", "times") or (quantity.unit == "days" and not is_about_time):
        return {}
    feedback = feedback_kinds()[last["kind"]]
    stated = [field for field in feedback.refinement.figure_fields() if field in last and field not in AMOUNT_FIELDS]
    if not stated:
        return _with_amount(last, quantity, link)
    if link == "by" or (last["kind"] == "event" and len(stated) > 1):
        return {}
    size, is_share = quantity.value, quantity.unit == "percent"
    if len(stated) == 1 and (feedback.is_share(stated[0]) or last.get("share") or stated == ["fraction"]):
        share = size if is_share or size < 1 else size / 100
        # "One in ten" and "90%" may have been said of the same chance, from opposite sides.
        is_clear = stated[0] != "probability" or (share - 0.5) * (last["probability"] - 0.5) > 0
        is_clear &= quantity.unit != "money" and (is_share or not 1 <= size <= 5 or not last.get("share"))
        return last | {stated[0]: math.copysign(share, last[stated[0]])} if is_clear else {}
    # A percentage corrects the one fraction that the act has, and any other figure the one that is nearest in size.
    figures = {field: last[field] for field in (*stated, "value") if isinstance(last.get(field), float | int)}
    alike = [
        field for field in figures if (feedback.is_share(field) or last.get("share", field == "fraction")) == is_share
    ]
    if not alike or (is_share and len(alike) > 1):
        return _with_amount(last, quantity, link) if is_share and not alike else {}
    field = min(alike, key=lambda field: abs(math.log1p(abs(last[field])) - math.log1p(size)))
    return last | {field: math.copysign(size, last[field])} if _is_near(size, last[field]) else {}


def _with_threshold(last: Frame, quantity: Quantity) -> Frame:
    """The 80 of "nobody with an audit score under 80" stands in the filter."""
    conditions = parse_filter(last.get("where"))
    bounds = [one for one in conditions if one.operator[0] in "<>"]
    if len(bounds) != 1 or not isinstance(former := value_key(bounds[0].values[0]), float):
        return {}
    scaled = (quantity.value * scale for scale in (1, 100, 0.01) if quantity.unit == "percent" or scale != 100)
    size = min(scaled, key=lambda size: abs(math.log((size or 1) / (former or 1))))
    revised = (replace(one, values=(f"{size:.10g}",)) if one is bounds[0] else one for one in conditions)
    return last | {"where": write_filter(revised)} if former > 0 and _is_near(size, former) else {}


def _with_amount(last: Frame, quantity: Quantity, link: str) -> Frame:
    rest = {field: value for field, value in last.items() if field not in AMOUNT_FIELDS}
    size, is_share = quantity.value, quantity.unit == "percent"
    percent = abs(last.get("factor", 1) - 1)
    if quantity.unit == "number" and percent / 3 <= size / 100 <= percent * 3:  # "Up 4%. Sorry, 4.5."
        size, is_share = size / 100, True
    if not is_share and not quantity.sign and link != "by" and (link == "to" or "value" in last):
        return rest | {"value": size} if _is_near(size, last.get("value", size)) else {}
    move = last.get("factor", 1) - 1 + last.get("add", 0)
    # A factor of a half or less may have been said as "half" or "40% of", and a bare figure may be days or weeks.
    is_unclear = last.get("factor", 1) <= 0.5 or (last["kind"], quantity.unit) == ("lead_time", "number")
    if not move or is_unclear or is_share != ("factor" in last):
        return {}
    signed = -size if quantity.sign == "-" or (move < 0 and not quantity.sign) else size
    return rest | ({"factor": 1 + signed} if is_share else {"add": signed})


def _is_near(size: float, former: float) -> bool:
    """ "Keep it to four" is not about a demand of 5,000."""
    return not former or 1 / _MOST_RESCALED <= size / abs(former) <= _MOST_RESCALED
