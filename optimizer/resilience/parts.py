"""The additions to the model: the two axes of a frontier, and the two searches between them."""

from __future__ import annotations

from collections.abc import Mapping
from copy import copy
from dataclasses import dataclass
from math import log
from random import Random
from typing import TYPE_CHECKING

import numpy as np

from optimizer.resilience.disruptions import Disruption
from optimizer.resilience.terms import FrontierTerms

if TYPE_CHECKING:
    from optimizer.model.base import Expression, Model, Scenario

# For the one scenario, or for each end of a patch.
COST = ("frontier cost", "right cost")
LOSS = ("frontier loss", "right loss")
# Equal for two plans whose yes-or-no choices are all the same, so that any blend of them is a plan too.
CHOICES = "choices"
AIM = "aim"

# Where tangents touch the logarithm. At this spacing they miss an area by at most 3%.
_TANGENTS = [2 ** (-k / 2) for k in range(17)]


def loss_in(position: int) -> str:
    return f"loss in {position}"


@dataclass(frozen=True)
class Axes:
    """Cost in normal times, at the problem's own `rates`; and what is short in disruptions, at `values` a unit."""

    terms: FrontierTerms
    rates: tuple[tuple[str, float], ...]
    values: tuple[float, ...]
    disruptions: tuple[Disruption, ...]
    itemised: bool = False

    def add_to(self, model: Model) -> None:
        axes = {scenario: self._of(model, scenario) for scenario in model.scenarios}
        ends = len(model.data)
        for end, picked in enumerate(ends * np.eye(ends)):
            for name, axis in ((COST[end], 0), (LOSS[end], 1)):
                model.criteria[name] = sum(f.probability * f.of(picked) * axes[f][axis] for f in model.scenarios)
        random = Random(0)
        choices = [variable for variable in model.variables if variable.is_integer()]
        model.criteria[CHOICES] = sum(random.uniform(1, 1000) * choice for choice in choices)

    def _of(self, model: Model, scenario: Scenario) -> tuple[Expression, Expression]:
        from optimizer.model.flows import fixed_costs
        from optimizer.resilience.mitigation import Mitigation

        criteria = _criteria_within(model, scenario)
        cost = sum(rate * criteria[name] for name, rate in self.rates)
        if self.terms.measure == "fixed_cost":
            fixed = fixed_costs(model)
            return fixed, cost - fixed
        mitigation = Mitigation(model, scenario, self.terms)
        aftermaths = [mitigation.meet(disruption) for disruption in self.disruptions]
        anyway = sum(value * short for value, short in zip(self.values, scenario.short, strict=True))
        losses = [sum(self.values[row] * units for row, units in after.lost.items()) for after in aftermaths]
        if self.itemised:
            model.criteria |= {loss_in(k): anyway + loss for k, loss in enumerate(losses)}
        if self.terms.emergency_price:
            cost = cost + self._over_all(scenario, [after.spent for after in aftermaths])
        return cost, anyway + self._over_all(scenario, losses)

    def _over_all(self, scenario: Scenario, figures: list[Expression]) -> Expression:
        if self.terms.measure == "expected":
            return sum(case.probability * figure for case, figure in zip(self.disruptions, figures, strict=True))
        worst = scenario.amount()
        for figure in figures:
            scenario.require(worst >= figure)
        return worst


def _criteria_within(model: Model, scenario: Scenario) -> Mapping[str, Expression]:
    """One scenario's own criteria. The rules that the model holds on average are made to hold in it as well."""
    from optimizer.model.awards.part import add_averages
    from optimizer.model.flows import add_money
    from optimizer.model.rules import add_rules

    if len(model.data) == 1:
        return model.criteria
    alone = copy(model)
    vars(alone).update(criteria=dict(model.criteria), counted_by={}, expected=lambda term: term(scenario))
    vars(alone).update(require=scenario.require, amount=scenario.amount)
    add_averages(alone)
    add_money(alone)
    add_rules(alone)
    return alone.criteria


@dataclass(frozen=True)
class Uncontracted:
    """These suppliers get no contract, but keep their lanes for emergency orders, which a `FirstStage` would close."""

    suppliers: tuple[str, ...]

    def add_to(self, model: Model) -> None:
        for name in self.suppliers:
            model.require(model.chosen[name] <= 0)


@dataclass(frozen=True)
class Box:
    """A region between two costs. `floor` is a loss that no plan within it gets below."""

    left: float
    right: float
    floor: float
    height: float

    def place(self, model: Model, end: int) -> tuple[Expression, Expression]:
        """A point of the box, on scales from 0 to 1, that the plan is at least as good as."""
        x, y = model.amount(most=1.0), model.amount()
        width = self.right - self.left
        model.require(model.criteria[COST[end]] / width <= self.left / width + x)
        model.require(model.criteria[LOSS[end]] / self.height <= self.floor / self.height + y)
        return x, y


@dataclass(frozen=True)
class Deepest:
    """Minimises y + fall × x in the box, which proves a line that the frontier stays above."""

    box: Box
    fall: float

    def add_to(self, model: Model) -> None:
        x, y = self.box.place(model, 0)
        model.criteria[AIM] = y + self.fall * x


@dataclass(frozen=True)
class BestPatch:
    """The segment with the most area between it and the line y = 1 − fall × x: the paper's program (2)–(3).

    That area is a length times a mean depth. Each factor's logarithm is concave, so tangents stand in for it.
    """

    box: Box
    fall: float

    def add_to(self, model: Model) -> None:
        (x1, y1), (x2, y2) = self.box.place(model, 0), self.box.place(model, 1)
        model.require(x1 <= x2)
        minus_logs = []
        for factor in (x2 - x1, 1 - self.fall * (x1 + x2) / 2 - (y1 + y2) / 2):
            minus_logs.append(minus_log := model.amount())
            for touch in _TANGENTS:
                model.require(minus_log >= 1 - log(touch) - factor / touch)
        model.criteria[AIM] = sum(minus_logs)
