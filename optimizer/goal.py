"""What one solve minimises. Methods steer the model through this alone."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Protocol

from optimizer.problem import Problem
from optimizer.tables import Criterion

if TYPE_CHECKING:
    from optimizer.model.base import Model

# The level at which `risk` is measured until the manager names one.
DEFAULT_CONFIDENCE = 0.95

RATE_SETTINGS: dict[Criterion, str] = {
    "lateness": "lateness_cost",
    "risk": "risk_cost",
    "lead_time": "lead_time_cost",
    "delay": "delay_cost",
    "reputation": "reputation_cost",
    "suppliers": "supplier_cost",
}

# A supplier, an item, a site, and the quantity at which the price applies.
LaneKey = tuple[str, str, str, float]


@dataclass(frozen=True)
class Design:
    """Choices that are made already. The `optional` suppliers may be added; all others are left out.

    With `lanes`, the chosen suppliers' lanes and price breaks are settled too, and only the flows are free.
    """

    suppliers: frozenset[str]
    lanes: frozenset[LaneKey] | None = None
    optional: frozenset[str] = frozenset()


class Part(Protocol):
    """A method's addition to the model. It is a frozen dataclass, since it travels to a worker and keys a cache."""

    def add_to(self, model: Model) -> None:
        """Adds variables, rows and entries of `model.criteria`, which a plan then reports at the solver's values."""


@dataclass(frozen=True)
class Goal:
    """Minimise the weighted criteria, with none above its ceiling.

    Every criterion is one to keep low and none is negative, so here `reputation` means the points by which the
    lowest among the chosen falls below the best on file. `shortage` is the money lost on unmet demand.
    """

    weights: Mapping[str, float]
    ceilings: Mapping[str, float] = field(default_factory=dict)
    design: Design | None = None
    parts: tuple[Part, ...] = ()

    @staticmethod
    def of(problem: Problem, design: Design | None = None) -> Goal:
        """The problem's own objective, in money."""
        rates: dict[str, float] = {name: stated_rate(problem, name) for name in RATE_SETTINGS}
        weights = {"cost": 1.0, "shortage": problem.settings.shortage_weight} | rates
        return Goal({name: weight for name, weight in weights.items() if weight}, design=design)

    @property
    def key(self) -> str:
        """Equal for equal goals, in any process."""
        design = self.design
        fixed = design and (sorted(design.suppliers), design.lanes and sorted(design.lanes), sorted(design.optional))
        return repr((sorted(self.weights.items()), sorted(self.ceilings.items()), fixed, self.parts))


def stated_rate(problem: Problem, criterion: Criterion) -> float:
    """The money that the problem's settings put on one unit of a criterion."""
    settings = problem.settings
    if criterion == "cost":
        return 1.0
    if criterion == "unmet":
        return settings.shortage_weight * problem.mean_shortage_cost
    if criterion == "risk":
        rate = problem.mean_shortage_cost if settings.risk_cost is None else settings.risk_cost
        return 0.0 if settings.confidence is None else rate
    return getattr(settings, RATE_SETTINGS[criterion])


def confidence_level(problem: Problem) -> float:
    level = problem.settings.confidence
    return DEFAULT_CONFIDENCE if level is None else level


def contracted_anyway(problem: Problem, goal: Goal) -> set[str]:
    required = {rule.supplier for rule in problem.rules if rule.kind in ("require", "keep") and rule.supplier}
    return required | (goal.design.suppliers if goal.design else set())
