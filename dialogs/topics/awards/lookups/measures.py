"""What can be worked out of some lines: money, units, counts, and any column of the problem."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from dialogs.topics.awards.lookups.selection import Line, Lines, Selection, heading, names_in, noun_for, written
from dialogs.wording.figures import Figures, exact, listing, percent, units
from nlu.text.lexicon import meaning_of
from optimizer.attributes.index import Value, name_key
from optimizer.errors import RefinementError
from optimizer.problem import Problem

# Figures whose sum over units means nothing, and those of which less is better.
_ONLY_A_MEAN = re.compile(
    r"days?|time|lateness|rate|rating|score|reputation|reliability|otif|pct|percent|%|terms|warranty|size|capacity|min"
)
_PAID_ONCE = re.compile(r"fixed_cost|tooling|set_?up|one_off|one_time|\bnre\b")
_LESS_IS_BETTER = re.compile(r"lead|late|co2|carbon|emission|defect|reject|ppm|risk|cost|fee|freight|min|moq|distance")
_OWN_NOUNS = {"min_quantity": "minimum order", "lead_time": "lead time in days", "lateness": "lateness in days"}
_COUNTED = {"suppliers": "supplier", "items": "item", "sites": "to"}


@dataclass(frozen=True)
class Measure:
    """`of` gives None where the lines lack the figure. `base` is what a share of it is taken of."""

    noun: str
    title: str
    of: Callable[[Lines], float | None]
    shown: Callable[[float], str]
    adds_up: bool = False
    less_is_better: bool = True
    base: Callable[[Lines], float | None] | None = None


def spend_of(lines: Lines) -> float:
    """Before discounts."""
    return sum(line.spend for line in lines)


def units_of(lines: Lines) -> float:
    """Of all items together."""
    return sum(line.units for line in lines)


def baseline_of(lines: Lines) -> float | None:
    """What the units that have a baseline price would have cost at it."""
    known = [line.baseline * line.units for line in lines if line.baseline is not None]
    return sum(known) if known else None


def saving_of(lines: Lines) -> float | None:
    """Before discounts and fixed costs."""
    baseline = baseline_of(lines)
    return None if baseline is None else baseline - sum(line.spend for line in lines if line.baseline is not None)


def premium_of(lines: Lines) -> float:
    """Over the same units at the lowest bids."""
    return sum(max(line.spend - line.units * line.lowest, 0.0) for line in lines if line.lowest is not None)


def _price_of(lines: Lines) -> float | None:
    return spend_of(lines) / units_of(lines) if units_of(lines) else None


def _spread_of(lines: Lines) -> float | None:
    return max(
        (line.spend / line.units / line.lowest - 1 for line in lines if line.units and line.lowest), default=None
    )


def measure_named(name: str, problem: Problem, figures: Figures) -> Measure:
    """One of the measures that every problem has."""
    if name in _COUNTED:
        return Measure(f"number of {name}", name.title(), lambda own: len(names_in(own, _COUNTED[name])), units)

    def charges(lines: Lines) -> float:
        paid = ((problem.landed_price(each.offer, each.to), each) for each in lines)
        return sum(o.units * (landed - o.offer.unit_cost * problem.rate(o.offer.currency)) for landed, o in paid)

    return {
        "spend": Measure("spend", "Spend", spend_of, figures.money, adds_up=True),
        "units": Measure("volume", "Units", units_of, units, adds_up=True, less_is_better=False),
        "price": Measure("average price", "Price", _price_of, figures.price),
        "saving": Measure("saving", "Saving", saving_of, figures.money, True, False, baseline_of),
        "premium": Measure("premium over the lowest bids", "Premium", premium_of, figures.money, adds_up=True),
        "charges": Measure("cost of freight, duty and other charges", "Charges", charges, figures.money, adds_up=True),
        "spread": Measure("gap from lowest to highest bid", "Spread", _spread_of, percent),
    }[name]


class Column:
    """An attribute, or a term such as a supplier's capacity. Raises RefinementError if the tables lack it."""

    def __init__(self, selection: Selection, name: str) -> None:
        problem, self._selection = selection.problem, selection
        own: dict[str, Callable[[Line], Value]] = {
            "fixed_cost": lambda line: problem.supplier[line.supplier].fixed_cost,
            "capacity": lambda line: problem.supplier[line.supplier].capacity or line.offer.max_quantity,
            "min_quantity": lambda line: self._minimum_orders[line.supplier, line.item],
            "lead_time": lambda line: line.offer.lead_time,
        }
        found = problem.attributes.find(name)
        self.name = found.name if found else name_key(name)
        self.is_flag = bool(found and found.name in problem.attributes.names and found.is_flag)
        self.owner = "supplier" if not found or found.is_supplier_side else "item" if found.table == "items" else "to"
        self.noun = _OWN_NOUNS.get(self.name) or noun_for(self.name).removesuffix(" per unit")
        self.get: Callable[[Line], Value]
        if self.name in own and self.name not in problem.attributes.names:
            self.get = own[self.name]
        elif found and found.values:
            self.get = lambda line: (found.key if self.is_flag else lambda same: same)(found.get(line.offer, line.to))
        else:
            raise RefinementError(no_such_column(problem, self.noun))
        values = [self.get(line) for line in selection.scope.quoted]
        if values and not any(values):
            raise RefinementError(no_such_column(problem, self.noun.removesuffix(" in days"), selection.scope_words))
        self.is_numeric = not any(isinstance(value, str) for value in values)
        self.is_paid_once = bool(_PAID_ONCE.search(name_key(self.name)))
        self._is_of_offers = bool(found and found.table != "suppliers")
        self.adds_up = not any(_ONLY_A_MEAN.fullmatch(word) for word in name_key(self.name).split("_"))

    def known(self, lines: Lines) -> list[tuple[float, Line]]:
        """The lines that have a figure, each after it."""
        return [(value, line) for line in lines if isinstance(value := self.get(line), float | int)]

    def total(self) -> Measure:
        """Over all units, or for a sum that is paid once, over the suppliers or their items."""

        def of(lines: Lines) -> float | None:
            once = {(line.supplier, self._is_of_offers and line.item): value for value, line in self.known(lines)}
            return None if not once else sum(once.values()) if self.is_paid_once else self._sum(lines)

        return self._measure("total ", of, units, True)

    def mean(self, prefix: str = "") -> Measure:
        """Weighted by units."""

        def of(lines: Lines) -> float | None:
            weight = sum(line.units for _, line in self.known(lines))
            return self._sum(lines) / weight if weight else None

        return self._measure(prefix, of, lambda value: exact(float(f"{value:.3g}") if value < 100 else round(value)))

    def span(self, lines: Lines) -> str:
        """What the lines have, as it was given."""
        return span([self.get(line) for line in lines]) or "not given"

    def _measure(
        self, prefix: str, of: Callable[[Lines], float | None], shown: Callable[[float], str], adds_up: bool = False
    ) -> Measure:
        less = bool(_LESS_IS_BETTER.search(name_key(self.name)))
        return Measure(prefix + self.noun, heading(self.noun), of, shown, adds_up, less)

    def _sum(self, lines: Lines) -> float:
        return sum(value * line.units for value, line in self.known(lines))

    @cached_property
    def _minimum_orders(self) -> dict[tuple[str, str], float]:
        """The smallest of each bid's price breaks."""
        offers = sorted(self._selection.problem.offers, key=lambda offer: -offer.min_quantity)
        return {(offer.supplier, offer.item): offer.min_quantity for offer in offers}


def no_such_column(problem: Problem, noun: str, scope: str = "") -> str:
    """Says so, and what there is instead."""
    others = listing([noun_for(name) for name in problem.attributes.names], 12)
    lack = f"don't say who is {noun}" if meaning_of(noun, "traits") else f"give no {noun}"
    return f"Your tables {lack}{scope}.{f' Their own columns are {others}.' * bool(others)}"


def span(values: list[Value]) -> str:
    """The range of some numbers, or a few of some words. Empty if all are blank."""
    known = list(dict.fromkeys(value for value in values if value is not None))
    numbers = [value for value in known if not isinstance(value, str)]
    if len(numbers) == len(known) > 1:
        return f"{written(min(numbers))} to {written(max(numbers))}"
    return listing(list(map(written, known)), 5)
