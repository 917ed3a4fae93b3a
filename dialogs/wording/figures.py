"""Numbers and lists as people write them."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from nlu.acts.criteria import CRITERIA
from optimizer.plan import Plan

LABELS = {name: words.heading for name, words in CRITERIA.items()}
MOST_ROWS = 10
_MONEY = ("cost", "shortage")
_UNITS = {name: words.unit for name, words in CRITERIA.items() if words.unit}


def units(value: float) -> str:
    """Whole numbers, with decimals only where they carry most of the meaning."""
    size = abs(value)
    if size < 1e-7:
        return "0"
    if size < 1:
        return f"{value:.2g}" if size >= 1e-3 else "under 0.001"
    return f"{value:,.0f}" if size >= 100 else f"{value:.1f}".removesuffix(".0")


def exact(value: float) -> str:
    """A figure that the manager gave, with every digit that they could have given."""
    return f"{value:,.6f}".rstrip("0").removesuffix(".")


def percent(fraction: float) -> str:
    value = 100 * fraction
    if 0 < value < 0.01:
        return "0.01%"
    digits = 2 if value < 1 or 99 < value < 100 else 1
    return f"{value:,.{digits}f}".rstrip("0").removesuffix(".") + "%"


def count_of(count: float, noun: str) -> str:
    shown = units(count)
    return f"{shown} {noun}{'' if shown == '1' else 's'}"


def listing(names: Sequence[str], most: int = 8) -> str:
    shown = list(names) if len(names) <= most else [*names[: most - 1], f"{len(names) - most + 1} others"]
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def possessive(name: str | None) -> str:
    return f"{name}'" if str(name).endswith("s") else f"{name}'s"


def largest_first(amounts: Mapping[str, float], noun: str, most: int = MOST_ROWS) -> dict[str, list[str]]:
    """Labels, and the names that each stands for: one each, but for a last that gathers the smallest."""
    names = sorted(amounts, key=lambda name: -abs(amounts[name]))
    own = names if len(names) <= most else names[: most - 1]
    rest = names[len(own) :]
    return {name: [name] for name in own} | ({f"{len(rest):,} other {noun}s": rest} if rest else {})


def abridged(value: float) -> str:
    """Three digits: 2.66m, 450k."""
    for size, suffix in ((1e9, "bn"), (1e6, "m"), (1e3, "k")):
        if abs(value) >= 0.9995 * size:
            return f"{float(f'{value / size:.3g}'):g}{suffix}"
    return units(value)


def _to_three_digits(amount: float, rounding: Callable[[float], int]) -> float:
    step = 10.0 ** (math.floor(math.log10(max(amount, 1.0))) - 2)
    return rounding(round(amount / step, 6)) * step


@dataclass(frozen=True)
class Figures:
    currency: str

    def money(self, amount: float) -> str:
        size = abs(float(amount))
        whole = size >= 100 or round(size, 2).is_integer()
        return self._with_currency(f"{size:,.0f}" if whole else f"{size:.2f}", amount <= -0.005)

    def round_money(self, amount: float) -> str:
        """For an estimate, whose last digits would mislead."""
        return self.money(float(f"{amount:.3g}"))

    def short_money(self, amount: float) -> str:
        """Three digits, or the cents of a small amount."""
        return self.money(amount) if abs(amount) < 100 else self._with_currency(abridged(abs(amount)), amount < 0)

    def signed_money(self, amount: float) -> str:
        """A difference, in brief."""
        return f"{'+' if amount > 0 else ''}{self.short_money(amount)}"

    def price(self, amount: float) -> str:
        """Whole cents, but for a small price or one that was quoted to a tenth of a cent."""
        size = abs(amount)
        shown = exact(round(size, 4 if size < 1 else 3 if size < 10 and math.isclose(round(size, 3), size) else 2))
        return self._with_currency(shown + "0" * (shown[-2:-1] == "."), amount < 0)

    def bare(self, criterion: str, value: float) -> str:
        """For a table or a chart whose label gives the unit."""
        return self.money(value) if criterion in _MONEY else units(value)

    def brief(self, criterion: str, value: float) -> str:
        return self.short_money(value) if criterion in _MONEY else units(value)

    def of(self, criterion: str, value: float) -> str:
        """For a sentence: with its unit."""
        return count_of(value, _UNITS[criterion]) if criterion in _UNITS else self.bare(criterion, value)

    def span(self, criterion: str, low: float, high: float) -> str:
        start = self.bare(criterion, low)
        return (
            self.of(criterion, high)
            if start == self.bare(criterion, high)
            else f"{start} to {self.of(criterion, high)}"
        )

    def ends(self, criterion: str, one: float, other: float) -> tuple[str, str]:
        """The two ends of a range. Money is rounded outwards, so that whatever lies between them still seems to."""
        step = 10.0 ** (math.floor(math.log10(max(one, other, 1.0))) - 2)
        if criterion not in _MONEY or step < 10 or abs(other - one) < 5 * step:
            return self.bare(criterion, one), self.bare(criterion, other)
        first, second = (math.floor, math.ceil) if one < other else (math.ceil, math.floor)
        return self.short_money(_to_three_digits(one, first)), self.short_money(_to_three_digits(other, second))

    def change(self, criterion: str, before: float, after: float) -> str:
        if self.bare(criterion, before) == self.bare(criterion, after):
            return "same"
        size = abs(after - before)
        return f"{'+' if after > before else '−'}{(self.bare if size < 1e5 else self.brief)(criterion, size)}"

    def headline(self, plan: Plan) -> str:
        if plan.status == "infeasible":
            return "No plan meets all the rules."
        unmet, lateness = plan.criteria["unmet"], plan.criteria["lateness"]
        parts = [
            f"{self.of('unmet', unmet)} short" if unmet else "nothing short",
            *([f"{self.of('lateness', lateness)} late{' in all' * (len(plan.days_late) > 1)}"] if lateness else []),
        ]
        return f"It costs {self.money(plan.criteria['cost'])}, with {listing(parts)}."

    def _with_currency(self, digits: str, negative: bool) -> str:
        space = " " if self.currency[-1].isalpha() else ""
        return f"{'−' if negative else ''}{self.currency}{space}{digits}"
