"""One problem under one set of terms, and each kind of solve that its frontier takes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace

from optimizer.errors import SupplyChatError
from optimizer.keys import FirstStage
from optimizer.measure import penalty
from optimizer.model.objective import Objective, Part
from optimizer.model.volumes import supplier_counts
from optimizer.network import Network
from optimizer.plan import Plan
from optimizer.problem import Problem
from optimizer.resilience.disruptions import disruptions_of, item_families
from optimizer.resilience.nominal import as_two_scenarios, nominal_problem, switched
from optimizer.resilience.parts import AIM, CHOICES, COST, LOSS, Axes, BestPatch, Uncontracted, loss_in
from optimizer.resilience.terms import FrontierTerms
from optimizer.solving.solver import Solver


class FrontierError(SupplyChatError):
    """A problem that has no frontier under the terms given."""


@dataclass(frozen=True)
class FrontierPoint:
    """A plan on the frontier. With the measure `fixed_cost`, `cost` is the fixed cost and `loss` all other cost."""

    cost: float
    loss: float
    suppliers: tuple[str, ...]


@dataclass(frozen=True)
class Found:
    """A solve's plan as points. Points with equal `choices` can be blended."""

    points: tuple[FrontierPoint, ...]
    choices: float
    bound: float


class Study:
    def __init__(self, problem: Problem, terms: FrontierTerms) -> None:
        self.terms = terms
        values = _unit_values(problem, terms)
        _check_lanes(problem, terms)
        problem = switched(problem, terms)
        self.disruptions = disruptions_of(problem, terms)
        self.nominal = nominal_problem(problem)
        self._twins = as_two_scenarios(self.nominal)
        self.rates = {"unmet" if name == "risk" else name: rate for name, rate in Objective.of(problem).weights.items()}
        self._axes = Axes(terms, tuple(self.rates.items()), values, self.disruptions)
        self.candidates = frozenset(problem.supplier)
        self._free = _free_suppliers(self.nominal, self.rates)
        self._ceilings: dict[str, float] = {}

    def cheapest(self, solver: Solver) -> Plan:
        """The plain plan for normal times. It settles how much demand with no shortage cost all others must meet."""
        plan = solver.solve(self.nominal, Objective(self.rates))
        if plan.status == "infeasible":
            raise FrontierError("No plan meets all the rules even in normal times. Loosen a limit, or add a supplier.")
        unmet = penalty(self.nominal, plan, "unpriced")
        self._ceilings = {"unpriced": unmet and unmet * (1 + 1e-9) + 1e-7}
        return plan

    @property
    def size(self) -> int:
        """About how many mitigation flows the model has."""
        family, lanes = item_families(self.nominal), Network(self.nominal).lanes
        routes = Counter(family[item] for _, item, _ in {lane.key[:3] for lane in lanes})
        sells = self.nominal.sells
        hit = ({family[item] for name in case.suppliers for item in sells[name or ""]} for case in self.disruptions)
        return sum(routes[name] for families in hit for name in families)

    def narrow(self, solver: Solver, cheapest: Plan) -> None:
        """Keeps to the cheapest plan's suppliers, and those who would best stand in for each one that can fail."""
        at_risk = [name for name in cheapest.selected if any(name in case.suppliers for case in self.disruptions)]
        others = self.candidates - set(cheapest.selected)
        evaluator = (FirstStage(frozenset(cheapest.selected) - {name}, optional=others) for name in at_risk)
        # A stand-in is wanted even where going short would be cheaper: here a unit short costs a hundred delivered.
        dear = 100 * cheapest.objective / (sum(need.net_quantity for need in self.nominal.demand) or 1.0)
        rates = self.rates | {"unmet": self.rates.get("unmet", 0.0) + dear}
        plans = solver.solve_all([(self.nominal, Objective(rates, design=design)) for design in evaluator])
        self.candidates = frozenset(cheapest.selected).union(*(plan.selected for plan in plans))

    def objective(
        self,
        weights: Mapping[str, float],
        ceilings: Mapping[str, float],
        *parts: Part,
        among: Collection[str] | None = None,
    ) -> Objective:
        """`among` are the only suppliers that may be contracted."""
        if among is None:
            # Contracting all who cost nothing keeps equal plans from looking different.
            design = FirstStage(self._free & self.candidates, optional=self.candidates - self._free)
        elif self.terms.backup == "anyone":
            design = FirstStage(frozenset(), optional=self.candidates)
            parts = (*parts, Uncontracted(tuple(sorted(self.candidates.difference(among)))))
        else:
            design = FirstStage(frozenset(), optional=frozenset(among))
        # The model builds a costly criterion only if it has a weight.
        weighed = dict.fromkeys(self.rates, 0.0) | dict(weights)
        axes = replace(self._axes, itemised=loss_in(0) in weights)
        return Objective(weighed, self._ceilings | dict(ceilings), design, (axes, *parts))

    def least(
        self,
        solver: Solver,
        axis: str,
        ceilings: Mapping[str, float] | None = None,
        among: Collection[str] | None = None,
    ) -> Found | None:
        return _found(solver.solve(self.nominal, self.objective({axis: 1.0}, ceilings or {}, among=among)))

    def search(self, solver: Solver, part: Part) -> Found | None:
        problem = self._twins if isinstance(part, BestPatch) else self.nominal
        return _found(solver.solve(problem, self.objective({AIM: 1.0}, {}, part)))


def just_above(figure: float) -> float:
    """A ceiling that the plan with this figure meets despite the solver's rounding."""
    return figure * (1 + 1e-9) + 1e-7


def _found(plan: Plan) -> Found | None:
    if plan.status == "infeasible":
        return None
    ends = [(plan.criteria[x], plan.criteria[y]) for x, y in zip(COST, LOSS, strict=True) if x in plan.criteria]
    points = tuple(FrontierPoint(max(cost, 0.0), loss if loss > 1e-6 else 0.0, plan.selected) for cost, loss in ends)
    return Found(points, round(plan.criteria[CHOICES], 5), plan.bound)


def _unit_values(problem: Problem, terms: FrontierTerms) -> tuple[float, ...]:
    if not terms.in_money:
        return (1.0,) * len(problem.demand)
    for need in problem.demand:
        if problem.shortage_cost(need) is None:
            raise FrontierError(f"To count shortages in money I need a shortage cost for {need.item}, which has none.")
    return tuple(problem.shortage_cost(need) or 0.0 for need in problem.demand)


def _check_lanes(problem: Problem, terms: FrontierTerms) -> None:
    for supplier, item, site in terms.emergency_units if isinstance(terms.emergency_units, dict) else ():
        if item not in problem.sells.get(supplier, ()) or site not in problem.sites[item]:
            raise FrontierError(f"emergency_units names a lane that does not exist: {item} from {supplier} to {site}.")


def _free_suppliers(problem: Problem, rates: Mapping[str, float]) -> frozenset[str]:
    """Those whose contract costs nothing and stands in nobody's way."""
    if None in supplier_counts(problem) or "suppliers" in rates or "reputation" in rates:
        return frozenset()
    lanes, burdened = Network(problem).of_supplier, {row.supplier for row in problem.resources if row.rework}
    burdened |= {supplier for supplier, _ in problem.one_off_costs}
    return frozenset(
        name
        for name, row in problem.supplier.items()
        if lanes[name] and not row.fixed_cost and row.group is None and name not in burdened
    )
