"""The figures that the tables and charts share, each over all replications."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean, median

from dialogs.experiment.runs import Replication, Run
from optimizer.plan import Plan

# Table 1 of Jayarathne and others: the distance to the ground truth after each refinement.
PAPER_DISTANCES = tuple(
    percent / 100 for percent in (95.9, 95.8, *[73.91] * 3, *[45.1] * 6, 61.6, 61.6, *[29.7] * 5, 0.01)
)


@dataclass(frozen=True)
class Needed:
    """A median number of refinements. It is only a lower bound if conversations that fell short bear on it."""

    count: float
    exact: bool

    def __str__(self) -> str:
        return f"{self.count:g}" if self.exact else f"≥{self.count:g}"


def runs_of(replications: Sequence[Replication], name: str) -> list[Run]:
    return [replication.runs[name] for replication in replications]


def refinements_needed(runs: Sequence[Run], distance: float) -> Needed:
    counts = [run.refinements_to(distance) for run in runs]
    least = median(min(count, len(run.distances)) for count, run in zip(counts, runs, strict=True))
    return Needed(least, exact=least == median(counts))


def how_many_reach(runs: Sequence[Run], distance: float) -> int:
    return sum(math.isfinite(run.refinements_to(distance)) for run in runs)


def distances_after(runs: Sequence[Run], refinements: int) -> list[float]:
    return [run.distance_after(refinements) for run in runs]


def mean_widths(runs: Sequence[Run]) -> list[float]:
    """Of the 95% interval of unmet demand, at the opening and after each refinement."""
    return [fmean(map(_width, plans)) for plans in _steps(runs)]


def mean_objectives(runs: Sequence[Run]) -> list[float]:
    return [fmean(plan.objective for plan in plans) for plans in _steps(runs)]


def percent(distance: float) -> str:
    return f"{distance:,.0%}" if distance >= 0.0995 else f"{distance:.1%}" if distance >= 0.02 else f"{distance:.2%}"


def _width(plan: Plan) -> float:
    # A plan takes named scenarios for all that can happen, but the ground truth's are a sample.
    outcomes = plan.outcomes.model_copy(update={"sampled": True})
    return 2 * (outcomes.interval("unmet")[1] - outcomes.mean("unmet"))


def _steps(runs: Sequence[Run]) -> list[list[Plan]]:
    return [[exchange.plan for exchange in step] for step in zip(*(run.exchanges for run in runs), strict=True)]
