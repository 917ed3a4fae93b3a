"""The earlier changes that a correction may be about."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from nlu.acts import act_from_json
from nlu.acts.feedback import NAME_FIELDS, feedback_kinds
from nlu.intents.table import INTENTS
from nlu.reading import Reading, Said
from nlu.slots.clause import Context, Frame
from optimizer.filters import parse_filter
from optimizer.refinements import Refinement

LIMITS = ("limit", "award_limit")


class Revision(NamedTuple):
    """Earlier acts, and those that take their place."""

    old: Sequence[Frame]
    new: list[Frame]
    what_if: bool = False

    def is_about(self, names: frozenset[str]) -> bool:
        return any(names & names_in(act) for act in self.old)


def earlier_changes(context: Context) -> list[Said]:
    """Newest first. The last act counts even if it was refused, since that is when it is most often corrected."""
    said = list(reversed(context.names.changes))
    last = context.recent[-1] if context.recent else None
    if last and _is_change(last) and all(last not in each.acts for each in said):
        said.insert(0, Said((last,), is_fresh=True))
    return said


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
        named = [old for old in earlier if about & names_in(old)][:1]
        return [old for old in named if any(_family(old) == _family(act) or about & names_in(act) for act in new)]
    fresh = [act for change in changes[:1] if change.is_fresh for act in change.acts]
    alike = [old for old in fresh if any(_family(old) == _family(act) for act in new)]
    same = [
        old for old in earlier if any(_family(old) == _family(act) and names_in(old) & names_in(act) for act in new)
    ]
    return [old for old in alike if old in same] or alike or (fresh or same[:1] if is_denied else [])


def last_change_about(names: frozenset[str], context: Context) -> int:
    """Its number in the history, or 0."""
    numbered = enumerate(context.names.changes, 1)
    return max((number for number, said in numbered if any(names & names_in(act) for act in said.acts)), default=0)


def names_in(act: Frame) -> set[str]:
    """Its suppliers, items and sites, and the attributes that its filter is on."""
    conditions = parse_filter(act.get("where"))
    listed = {name for each in conditions for name in (*each.values, *[each.name] * (each.name not in NAME_FIELDS))}
    return listed | {act[field] for field in NAME_FIELDS if field in act}


def _is_change(act: Frame) -> bool:
    return act["kind"] in feedback_kinds() and act["kind"] in INTENTS


def _family(act: Frame) -> str:
    return "limit" if act["kind"] in LIMITS else act["kind"]
