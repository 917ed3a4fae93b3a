"""Sets of suppliers, each priced on all scenarios as it would really be run."""

import math
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

from optimizer.awards.scopes import measure_of
from optimizer.awards.selection import picked_suppliers
from optimizer.errors import SolveCancelled, SolveError, SupplyChatError
from optimizer.keys import FirstStage
from optimizer.measure import penalty
from optimizer.model.objective import Objective
from optimizer.plan import Plan
from optimizer.problem import Problem
from optimizer.solving.solver import Solver

Contracts = frozenset[str]

# However little time is left, a solve that is begun gets this long.
_LEAST_SECONDS = 5.0


@dataclass(frozen=True)
class Effort:
    """How long a search may go on starting solves, and who hears of its progress."""

    seconds: float = math.inf
    report: Callable[[str], None] = lambda _: None


def unsettled(problem: Problem) -> Problem:
    """The problem before any plan was adopted. Adopting another replaces that one, so a search need not keep to it."""
    return replace(problem, rules=tuple(rule for rule in problem.rules if rule.kind not in ("keep", "leave")))


class FirstStageEvaluator:
    """Each of `plans` is the best plan for the problem once its suppliers are adopted.

    A stop or the end of the time allowed raises nothing: later solves give None, and `cut_short` says why.
    """

    def __init__(
        self, problem: Problem, solver: Solver, known: Sequence[Plan] = (), effort: Effort | None = None
    ) -> None:
        """The first of `known` is the best plan for the unsettled problem."""
        self.problem = unsettled(problem)
        self.best = known[0] if known else solver.solve(self.problem)
        if self.best.status == "infeasible":
            raise SupplyChatError("No plan meets all the rules, so there are none to compare.")
        self.effort = effort or Effort()
        self.cut_short: str | None = None
        self.optional = _free_to_keep(self.problem)
        # Demand with no shortage cost must be met where it can be, or else going short would look cheap.
        self.most_unpriced = penalty(self.problem, self.best, "unpriced") * (1 + 1e-6) + 1e-6
        self.tried: dict[Contracts, Plan | None] = {
            self.contracts(plan): plan for plan in (*known, self.best) if self._allowed(plan)
        }
        self._solver = solver
        self._started = time.monotonic()

    @property
    def plans(self) -> list[Plan]:
        return [plan for plan in self.tried.values() if plan is not None]

    @property
    def time_used(self) -> float:
        """As a part of the time allowed."""
        return (time.monotonic() - self._started) / self.effort.seconds

    def contracts(self, plan: Plan) -> Contracts:
        return frozenset(plan.selected) - self.optional

    def price(self, wanted: Iterable[Contracts]) -> None:
        new = [contracts for contracts in dict.fromkeys(wanted) if contracts not in self.tried]
        size = self._solver.pool.size
        for batch in (new[k : k + size] for k in range(0, len(new), size)):
            goals = [Objective.of(self.problem, FirstStage(contracts, optional=self.optional)) for contracts in batch]
            for contracts, plan in zip(
                batch, self.solve([(self.problem, objective) for objective in goals]), strict=True
            ):
                if plan is not None:
                    self.tried[contracts] = plan if self._allowed(plan) else None

    def solve(self, tasks: Sequence[tuple[Problem, Objective | None]]) -> list[Plan | None]:
        if self.time_used >= 1:
            self.cut_short = self.cut_short or "time"
        elif self.cut_short != "stopped":
            left = max((1 - self.time_used) * self.effort.seconds / 2, _LEAST_SECONDS)
            limit = min(left, self._solver.time_limit or math.inf)
            solver = replace(self._solver, time_limit=limit if math.isfinite(limit) else None)
            try:
                return list(solver.solve_all(tasks, start=self.best))
            except SolveCancelled:
                self.cut_short = "stopped"
            except SolveError:
                if solver.time_limit is None:
                    raise
                self.cut_short = "time"
        return [None] * len(tasks)

    def _allowed(self, plan: Plan) -> bool:
        return plan.status != "infeasible" and penalty(self.problem, plan, "unpriced") <= self.most_unpriced


def _free_to_keep(problem: Problem) -> Contracts:
    """Suppliers that commit the manager to nothing. Leaving them out would only give worse copies of a design."""
    settings = problem.settings
    counted = any(need.min_suppliers or need.max_suppliers is not None for need in problem.demand)
    counted |= any(rule.criterion == "suppliers" for rule in problem.rules)
    # Under these limits, orders for one supplier shut out another.
    counted |= any(limit.min or measure_of(limit) == "suppliers" for limit in problem.limits)
    if counted or settings.supplier_cost or settings.reputation_cost:
        return frozenset()
    promised = {offer.supplier for offer in problem.offers if offer.min_quantity}
    promised |= {row.supplier for row in problem.discounts} | {supplier for supplier, _ in problem.one_off_costs}
    promised |= {name for r in problem.rules if r.kind == "together" for name in picked_suppliers(problem, r.scope)}
    return frozenset(name for name, row in problem.supplier.items() if not (row.fixed_cost or row.group)) - promised
