"""Finds the plan that comes nearest to an aim."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from optimizer.goal import Goal, Part
from optimizer.goals.parts import Minimax, RiskCriteria, Untried
from optimizer.network import Network
from optimizer.plan import Plan
from optimizer.risk_measures import Curve, Risk, money_rates
from optimizer.shortlist.designs import Designs

Measure = Literal["mean", "spread", "downside"]
MEASURES: tuple[Measure, ...] = ("mean", "spread", "downside")
Levels = Mapping[Measure, float]

# Among plans that are equally near an aim, this prefers the cheaper and the safer.
_TIE_BREAK = 1e-4
# A search that has no proof ends after this many rounds, or this many in a row that find nothing better.
_MOST_ROUNDS, _IDLE_ROUNDS = 6, 2
_MOST_NEIGHBOURS = 6
# The model's rows count money in this part of the best plan's total.
_UNIT = 1e-4


@dataclass(frozen=True)
class Point:
    """`plan` and `risk` are as the suppliers would really be run.

    `levelled` is the risk if money may be wasted in good futures, where the method was asked to allow that.
    `proven` says that no plan is nearer to what was asked, within the solver's gap.
    """

    plan: Plan
    risk: Risk
    levelled: Risk | None = None
    proven: bool = False

    def level(self, measure: Measure) -> float:
        """The figure that the method works on."""
        return getattr(self.levelled or self.risk, measure)


@dataclass(frozen=True)
class Aim:
    """Minimise the largest weight × (measure − target), with no measure above its ceiling."""

    weights: Levels
    targets: Levels = field(default_factory=dict)
    ceilings: Levels = field(default_factory=dict)

    @property
    def terms(self) -> tuple[tuple[Measure, float, float], ...]:
        """Each weight and allowance, shifted so that the largest term is never negative."""
        allowances = {name: weight * self.targets.get(name, 0.0) for name, weight in self.weights.items()}
        return tuple((name, w, allowances[name] - min(allowances.values())) for name, w in self.weights.items())

    def score(self, point: Point) -> float:
        distance = max(weight * point.level(name) - allowance for name, weight, allowance in self.terms)
        return distance + _TIE_BREAK * (point.level("mean") + point.level("downside"))


class Search:
    """The model can even out a total by wasting money, which nobody would. So unless `levelling` is on, it only
    proposes suppliers and bounds what is left: each proposal is priced as really run, and ruled out of the next.
    """

    def __init__(self, designs: Designs, budget: float, levelling: bool = False) -> None:
        self.designs, self.budget, self.levelling = designs, budget, levelling
        self._scale = Curve.of(designs.problem, designs.best).mean or 1.0
        # Differences in money that are too small to count.
        self.noise = 1e-6 * self._scale
        # Whether the latest search ended with a proof, be it of a plan or of there being none.
        self.settled = False

    def point(self, plan: Plan) -> Point:
        return Point(plan, self._risk(plan))

    def nearest_known(self, aim: Aim) -> Point | None:
        allowed = (
            point
            for point in map(self.point, self.designs.plans)
            if all(point.level(name) <= ceiling + self.noise for name, ceiling in aim.ceilings.items())
        )
        return min(allowed, key=aim.score, default=None)

    def nearest(self, aim: Aim) -> Point | None:
        """None if no plan was found within the ceilings."""
        self.settled = False
        if self.levelling:
            return self._levelled(aim)
        leaders = [self.nearest_known(aim)]
        for number in range(1, _MOST_ROUNDS + 1):
            self.designs.effort.report(f"Looking for a better plan: round {number}")
            proposal = self._propose(aim)
            if proposal is None:
                break
            if proposal.status == "infeasible":
                self.settled = True
                break
            if not self._matches(aim, proposal):
                self.designs.price([self.designs.contracts(proposal)])
            if self._matches(aim, proposal):
                self.settled = proposal.status == "optimal"
                break
            leaders.append(self.nearest_known(aim))
            if number >= _IDLE_ROUNDS and leaders[-1] and leaders[-1] == leaders[-1 - _IDLE_ROUNDS]:
                break
        if not self.settled:
            self._try_neighbours(aim)
        best = self.nearest_known(aim)
        return best and Point(best.plan, best.risk, proven=self.settled)

    def _try_neighbours(self, aim: Aim) -> None:
        """One supplier more or fewer. Waste can mislead the model's proposals, but not these."""
        designs, leader = self.designs, self.nearest_known(aim)
        held = designs.contracts(leader.plan if leader else designs.best)
        deciding = [row for name, row in designs.problem.supplier.items() if name not in designs.optional]
        deciding.sort(key=lambda row: (row.supplier in held, row.fixed_cost))
        designs.price(held ^ {row.supplier} for row in deciding[:_MOST_NEIGHBOURS])

    def _matches(self, aim: Aim, proposal: Plan) -> bool:
        """Whether a known plan is as good as the most that the untried designs promise."""
        best = self.nearest_known(aim)
        return best is not None and aim.score(best) <= proposal.objective + self.noise

    def _levelled(self, aim: Aim) -> Point | None:
        proposal = self._propose(aim)
        self.settled = proposal is not None and proposal.status != "feasible"
        if proposal is None or proposal.status == "infeasible":
            return None
        contracts = self.designs.contracts(proposal)
        self.designs.price([contracts])
        run = self.designs.tried.get(contracts)
        return None if run is None else Point(run, self._risk(run), self._risk(proposal), self.settled)

    def _propose(self, aim: Aim) -> Plan | None:
        designs, unit = self.designs, _UNIT * self._scale
        problem = designs.problem
        parts: list[Part] = [
            RiskCriteria(self.budget, unit, "spread" in {*aim.weights, *aim.ceilings}),
            Minimax(aim.terms, unit),
        ]
        if not self.levelling:
            # A supplier with no open lane could be chosen only to get round the cuts.
            idle = {name for name, lanes in Network(problem).of_supplier.items() if not lanes}
            tried = tuple(sorted(tuple(sorted(contracts)) for contracts in designs.tried))
            parts.append(Untried(tried, tuple(sorted(designs.optional | idle))))
        ties = {name: _TIE_BREAK * rate for name, rate in (money_rates(problem) | {"downside": 1.0}).items()}
        ceilings: dict[str, float] = {name: ceiling + self.noise / 10 for name, ceiling in aim.ceilings.items()}
        if any(problem.shortage_cost(need) is None for need in problem.demand):
            ceilings["unpriced"] = designs.most_unpriced
        return designs.solve([(problem, Goal(ties | {"distance": 1.0}, ceilings, parts=tuple(parts)))])[0]

    def _risk(self, plan: Plan) -> Risk:
        return Curve.of(self.designs.problem, plan).risk(self.budget)
