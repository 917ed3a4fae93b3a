"""Groups some lines, measures each group, and keeps those that the question asks for, in its order."""

import math
import operator
from collections.abc import Callable, Sequence
from typing import NamedTuple

from dialogs.topics.awards.lookups.measures import Measure
from dialogs.topics.awards.lookups.selection import Lines, Selection, heading, noun_for
from dialogs.wording.figures import listing, percent

_TESTS: dict[str, tuple[Callable[[float, float], bool], str]] = {
    "<": (operator.lt, "below"),
    "<=": (operator.le, "at most"),
    "=": (operator.eq, "exactly"),
    ">=": (operator.ge, "at least"),
    ">": (operator.gt, "above"),
}
_PLACES = ("", "", "second ", "third ", "fourth ", "fifth ")
_MOST_NAMED = 6


class Group(NamedTuple):
    name: str
    lines: Lines
    value: float
    # Of the whole, or of the measure's own base. None where that has no meaning.
    share: float | None


class Ranking:
    """`groups` are all that have a figure, in order, and `kept` those within the act's bound and its top so many."""

    def __init__(self, selection: Selection, lines: Lines, measure: Measure, by: str, whole: Lines = ()) -> None:
        self._selection, self.measure, self.by = selection, measure, by
        act = self._act = selection.act
        total = measure.of(whole or lines) if measure.adds_up else None
        self.groups, self.blank = list[Group](), list[str]()
        for name, own in selection.grouped(lines, by).items():
            base = measure.base(own) if measure.base else total
            if (value := measure.of(own)) is None:
                self.blank.append(name)
            else:
                self.groups.append(Group(name, own, value, value / base if base else None))
        self._by_share = bool(act.share) and all(group.share is not None for group in self.groups)
        good = {"best": measure.less_is_better, "worst": not measure.less_is_better}
        self.is_rising = (
            good.get(act.order or "", act.order == "lowest") if act.order else "<" in (act.comparison or "")
        )
        self.groups.sort(key=self._size, reverse=not self.is_rising)
        self._passing = [group for group in self.groups if self._passes(group)]
        self.kept = self._passing[: act.top]

    @property
    def is_asked(self) -> bool:
        """Whether the question is which of the groups, rather than how much."""
        return bool(self._act.order or self._act.top or self._act.place or self._act.comparison)

    @property
    def answer(self) -> list[str]:
        """The groups that the question picks."""
        place = self._act.place or 1
        picked = self.kept if self._act.top or self._act.comparison else self.kept[place - 1 : place]
        return [group.name for group in picked]

    def sentence(self) -> str:
        """The answer to that question."""
        noun = f"{self.measure.noun}{' in percent' * bool(self._by_share and self.measure.base)}"
        what = f"{noun}{self._selection.words}"
        if not self.groups:
            return f"I have no figures for the {what}."
        if self._act.comparison:
            return self._within_bound(what)
        if len(self.groups) == 1:
            return f"For {self.groups[0].name}, the {what} is {self._figure(self.groups[0])}."
        if self._act.top and len(self.kept) > 1:
            names = listing([group.name for group in self.kept], _MOST_NAMED)
            return (
                f"The {len(self.kept):,} {plural(self.by)} with the {self._end} {what} are {names}{self._together()}."
            )
        return self._in_place(what, self._act.place or 1)

    @property
    def _end(self) -> str:
        return "lowest" if self.is_rising else "highest"

    def _size(self, group: Group) -> float:
        """Rounded, so that a share which a rule holds at 30% is not above 30%."""
        return float(f"{group.share if self._by_share else group.value:.6g}")

    def _passes(self, group: Group) -> bool:
        act = self._act
        return act.comparison is None or _TESTS[act.comparison][0](self._size(group), act.bound or 0.0)

    def _figure(self, group: Group) -> str:
        share = f" ({signed_percent(group.share)})" if group.share is not None else ""
        return f"{self.measure.shown(group.value)}{share}"

    def _named(self, groups: Sequence[Group]) -> str:
        return listing([f"{group.name} with {self._figure(group)}" for group in groups], _MOST_NAMED)

    def _together(self) -> str:
        if not self.measure.adds_up:
            return ""
        share = sum(group.share or 0.0 for group in self.kept)
        of_all = f", {percent(share)} of the total" if share and not self.measure.base else ""
        return f": {self.measure.shown(sum(group.value for group in self.kept))} together{of_all}"

    def _in_place(self, what: str, place: int) -> str:
        if place > len(self.groups):
            return f"There are only {len(self.groups):,} {plural(self.by)} to rank by {what}."
        chosen = self.groups[place - 1]
        level = [group for group in self.groups if math.isclose(self._size(group), self._size(chosen))]
        if len(level) == len(self.groups):
            return f"The {len(level):,} {plural(self.by)} have the same {what}: {self._figure(chosen)}."
        beside = next(g for g in self.groups if not math.isclose(self._size(g), self._size(chosen)))
        names = listing([group.name for group in level], _MOST_NAMED)
        if len(level) == 1 and not {"supplier", "item", "to"} & set(self.by.split(";")):
            names = f"{heading(self.by)} “{names}”"  # A value such as "low" or "yes" says nothing alone.
        return (
            f"{names} {'has' if len(level) == 1 else 'have'} the {ordinal(place)}{self._end} {what}: "
            f"{self._figure(chosen)}. {'Next' if self.groups[0] in level else 'First'} is {self._named([beside])}."
        )

    def _within_bound(self, what: str) -> str:
        act, passing = self._act, self._passing
        bound = (percent if self._by_share else self.measure.shown)(act.bound or 0.0)
        test = f"{_TESTS[act.comparison or '='][1]} {bound}"
        if len(self.groups) == 1:
            only = self.groups[0]
            return f"The {what} is {self._figure(only)}, which is {'' if passing else 'not '}{test}."
        if not passing:
            nearest = min(self.groups, key=lambda group: abs(self._size(group) - (act.bound or 0.0)))
            return f"There is no {noun_for(self.by)} whose {what} is {test}. The nearest is {self._named([nearest])}."
        count = (
            f"all {len(passing):,}" if len(passing) == len(self.groups) else f"{len(passing):,} of {len(self.groups):,}"
        )
        names = listing([group.name for group in passing], _MOST_NAMED)
        return f"The {what} is {test} for {count} {plural(self.by)}: {names}."


def plural(by: str) -> str:
    """Of a grouping's name."""
    noun = noun_for(by)
    return noun if noun.endswith("s") else f"{noun[:-1]}ies" if noun.endswith(("ry", "ty", "ny", "cy")) else f"{noun}s"


def ordinal(place: int) -> str:
    """To stand before "lowest". Empty for the first."""
    return _PLACES[place] if place < len(_PLACES) else f"number {place} "


def signed_percent(fraction: float | None) -> str:
    """Empty for None."""
    return "" if fraction is None else f"{'−' * (fraction < -1e-9)}{percent(round(abs(fraction), 9))}"
