"""Amends one earlier act by a few words: another figure, name, direction or scope."""

from collections.abc import Sequence
from dataclasses import replace

from nlu.acts.feedback import feedback_kinds
from nlu.followups.revisions.earlier import (
    Revision,
)
from nlu.followups.revisions.figures import with_figure
from nlu.reading import Names, Said
from nlu.slots.awards.dimensions import read_each, read_measure
from nlu.slots.awards.lists.words import is_measure
from nlu.slots.clause import Clause, Context, Frame
from nlu.slots.filters import Coverage, read_selection, selection_in
from nlu.text.attributes.exceptions import find_exceptions
from nlu.text.attributes.index import opposite_of
from nlu.text.numbers.splits import shares_of
from nlu.text.tokens import NAME_KINDS, Token, Tokens, concepts, of_kind, word_at, word_set, words
from nlu.text.vocabulary import POLITE
from optimizer.filters import Condition, joined, parse_names, write_filter

CUES = word_set(
    """make change keep try set raise lower instead actually sorry should say about rather if just only better enough
    back mean"""
)
_JOINING = word_set(
    """it that this the my a be is was were 's to at by of for on in but and then no i we you let us can could would
    what how go with each same least most more less fewer than"""
)
_RULING = word_set("keep only just try set raise lower go with back better enough most least more less")
_IDLE = CUES | _JOINING | POLITE


def amended(old: Frame, change: Said, said: Tokens, context: Context, is_cued: bool) -> Revision | None:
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
        new = with_figure(new, left[0].quantity, word_at(said, said.index(left[0]) - 1))
    elif left:
        # "Keep Acme" and "Acme only" are rules of their own.
        is_rule = _RULING & set(words(said)) and not (_narrows(said) and left[0].kind != "supplier")
        new = {} if is_rule else _with_name(new, left[0], context.names, _narrows(said))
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
