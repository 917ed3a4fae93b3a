"""One solve, as a worker runs it."""

import time
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from optimizer.errors import SolveError
from optimizer.goal import Goal
from optimizer.measure import measure_plan, objective_of, penalty
from optimizer.model.build import build_model
from optimizer.plan import Plan
from optimizer.problem import Problem
from optimizer.scenario_table import Floats
from optimizer.solving import highs
from optimizer.solving.derive import Derived, derive
from optimizer.solving.progress import Progress, graded

Report = Callable[[Progress], None]


def search(problem: Problem, goal: Goal, gap: float, seconds: float, report: Report) -> Plan:
    deadline = time.monotonic() + seconds
    derived = derive(build_model(problem, goal, template=True))
    if not derived.criteria["unpriced"].any() or "unpriced" in goal.ceilings:
        return _search(derived, goal, gap, deadline, report)

    # Demand with no shortage cost comes before everything else. Usually all of it can be met.
    def within(units: float) -> Goal:
        return replace(goal, ceilings={**goal.ceilings, "unpriced": units})

    plan = _search(derived, within(0.0), gap, deadline, report)
    if plan.status != "infeasible":
        return plan
    halfway = (time.monotonic() + deadline) / 2
    fullest = _search(derived, replace(goal, weights={"unpriced": 1.0}), 1e-7, halfway, lambda _: None)
    if fullest.status == "infeasible":
        return fullest
    least = penalty(problem, fullest, "unpriced")
    plan = _search(derived, within(least * (1 + 1e-10) + 1e-9), gap, deadline, report)
    return plan if fullest.status == "optimal" else graded(plan, 0.0, gap)


def _search(derived: Derived, goal: Goal, gap: float, deadline: float, report: Report) -> Plan:
    program = derived.form.aimed(derived.criteria, goal.weights, goal.ceilings).tiled()
    best_bound = 0.0

    def on_bound(bound: float) -> None:
        nonlocal best_bound
        if bound > best_bound * (1 + 1e-4):
            best_bound = bound
            report(Progress(bound=bound))

    def on_solution(values: Floats) -> None:
        report(Progress(plan=_plan(derived, goal, values)))

    found = highs.run(program, deadline, gap, on_solution=on_solution, on_bound=on_bound)
    if found.status == "infeasible":
        return Plan(status="infeasible")
    if found.values is None:
        raise SolveError("I found no plan in the time allowed.")
    whole = np.round(found.values)
    fixed = replace(
        program,
        lower=np.where(program.integer, whole, program.lower),
        upper=np.where(program.integer, whole, program.upper),
        integer=np.zeros_like(program.integer),
    )
    polished = highs.run(fixed, deadline + 1.0)
    if polished.values is None or polished.row_duals is None:
        return graded(_plan(derived, goal, found.values), found.bound, gap)
    plan = _plan(derived, goal, polished.values)
    return graded(
        plan.model_copy(update={"scarcity": _scarcity(derived, goal, plan, polished.row_duals)}), found.bound, gap
    )


def _plan(derived: Derived, goal: Goal, values: Floats) -> Plan:
    model, first = derived.model, derived.form.first_count
    (future,) = model.futures
    second = values[first:].reshape(len(model.data), -1)
    expansion = np.zeros_like(model.data.expansion_cost)
    expandable = [model.network.suppliers.index(name) for name in future.expansion]
    expansion[:, expandable] = second[:, derived.columns(future.expansion.values()) - first]
    flow = second[:, derived.columns(future.flow) - first]
    # A method's part may keep a supplier in reserve, and only the solver knows its criteria.
    reserved = {
        name
        for name, y in zip(model.chosen, values[derived.columns(model.chosen.values())], strict=True)
        if y > 0.5 and goal.parts
    }
    plan = measure_plan(model.network, model.data, goal, flow, expansion, reserved, "risk" in model.needed)
    every = np.hstack([np.tile(values[:first], (len(second), 1)), second])
    added = {
        name: float(model.data.probability @ (vector * every).sum(axis=1))
        for name, vector in derived.criteria.items()
        if name not in (*plan.criteria, "unpriced", "reputation")
    }
    plan = plan.model_copy(update={"criteria": plan.criteria | added})
    return plan.model_copy(update={"objective": objective_of(model.problem, goal, plan)})


def _scarcity(derived: Derived, goal: Goal, plan: Plan, duals: Floats) -> dict[str, float]:
    model, form = derived.model, derived.form
    start = len(duals) - len(form.probability) * form.each.count
    each = duals[start:].reshape(len(form.probability), -1).sum(axis=0)
    scarcity: dict[str, float] = {}
    for row, lanes in model.limits:
        worth = -(duals if row.parent_block() is model.block else each)[row.index() - 1]
        for lane in (model.network.lanes[k] for k in lanes):
            if lane.supplier in plan.selected and worth > scarcity.get(lane.item, 1e-7):
                scarcity[lane.item] = float(worth)
    return scarcity
