"""Where the designs for a shortlist come from."""

from collections import Counter

import numpy as np

from optimizer.goal import Design, Goal
from optimizer.risk_measures import totals_of
from optimizer.shortlist.designs import Contracts, Designs
from optimizer.shortlist.one_future import KnownFutures

_FUTURES_AT_ONCE = 4
# The rest of the time allowed is kept for the best plan's neighbours.
_TIME_FOR_FUTURES = 0.6
_MOST_NEIGHBOURS = 6


def add_a_design_per_future(designs: Designs) -> list[Contracts]:
    """Returns the design of each future that there was time for."""
    known, order = KnownFutures(designs.problem), _varied_first(designs)
    found: list[Contracts] = []
    for start in range(0, len(order), _FUTURES_AT_ONCE):
        if designs.cut_short or designs.time_used > _TIME_FOR_FUTURES:
            designs.cut_short = designs.cut_short or "time"
            break
        designs.effort.report(f"Planning for each case: {start} of {len(order)} done")
        plans = designs.solve([(known[k], None) for k in order[start : start + _FUTURES_AT_ONCE]])
        found += [designs.contracts(plan) for plan in plans if plan is not None and plan.status != "infeasible"]
        designs.price(found)
    return found


def add_neighbours(designs: Designs, seen: list[Contracts]) -> None:
    """The best plan with one supplier more or fewer, and the safest with one fewer.

    A design for one future never holds a supplier in reserve, so those designs alone miss most hedges.
    """
    designs.effort.report("Trying back-up suppliers")
    best, suppliers = designs.contracts(designs.best), designs.problem.supplier
    times_chosen = Counter(name for contracts in seen for name in contracts)
    spare = [name for name in suppliers if name not in best | designs.optional]
    spare.sort(key=lambda name: (-times_chosen[name], suppliers[name].fixed_cost))
    doubtful = sorted(_least_used_first(designs), key=times_chosen.__getitem__)
    designs.price(best | {name} for name in spare[:_MOST_NEIGHBOURS])
    designs.price(best - {name} for name in doubtful[: _MOST_NEIGHBOURS // 2])
    safest = designs.contracts(min(designs.plans, key=lambda plan: totals_of(designs.problem, plan).max()))
    designs.price(safest - {name} for name in sorted(safest - best)[:_MOST_NEIGHBOURS])


def add_replacements(designs: Designs) -> None:
    """The best plans that do without one of the best plan's suppliers."""
    designs.effort.report("Trying other suppliers")
    problem = designs.problem
    for name in _least_used_first(designs)[:_MOST_NEIGHBOURS]:
        without = Design(frozenset(), optional=frozenset(problem.supplier) - {name})
        (plan,) = designs.solve([(problem, Goal.of(problem, without))])
        if plan is not None and plan.status != "infeasible":
            designs.price([designs.contracts(plan)])


def _least_used_first(designs: Designs) -> list[str]:
    """The best plan's suppliers, by the money that they get. The nearest rivals do without the first of these."""
    best = designs.best
    spend = {name: sum(flow.spend for flow in best.flows if flow.supplier == name) for name in designs.contracts(best)}
    return sorted(spend, key=lambda name: (spend[name], name))


def _varied_first(designs: Designs) -> list[int]:
    """The futures in an order of which any beginning spans good and bad ones, in case the search is cut short."""
    worst, *others = np.argsort(-totals_of(designs.problem, designs.best), kind="stable").tolist()
    halving = sorted(range(len(others)), key=lambda rank: f"{rank:016b}"[::-1])
    return [worst, *(others[-1 - rank] for rank in halving)]
