"""Puts the parts together."""

from pyomo.core import Objective, quicksum

from optimizer.futures import draw_futures
from optimizer.goal import Design, Goal, contracted_anyway
from optimizer.model.base import Model
from optimizer.model.capacity import add_capacity
from optimizer.model.flows import add_flows, add_gates, add_money
from optimizer.model.price_breaks import add_price_breaks
from optimizer.model.risk import add_risk
from optimizer.model.rules import add_rules, bounded_criteria
from optimizer.model.suppliers import add_suppliers
from optimizer.model.timing import add_timing
from optimizer.network import Network
from optimizer.problem import Problem

# In order: each part may use what the earlier ones made.
_PARTS = (
    add_suppliers,
    add_flows,
    add_capacity,
    add_price_breaks,
    add_timing,
    add_gates,
    add_money,
    add_risk,
    add_rules,
)


def build_model(problem: Problem, goal: Goal, *, template: bool) -> Model:
    network = Network(problem, goal.design)
    needed = frozenset({*goal.weights, *goal.ceilings, *bounded_criteria(problem.rules)})
    model = Model(network, draw_futures(network), needed, template)
    model.held_in_reserve = set(network.suppliers) if goal.parts else set()
    model.may_idle = contracted_anyway(problem, goal) | {site for site, _ in network.into}
    for add_part in (*_PARTS, *(part.add_to for part in goal.parts)):
        add_part(model)
    if goal.design is not None:
        _settle(model, goal.design)
    return model


def extensive_form(problem: Problem, goal: Goal | None = None) -> Model:
    """The plain Pyomo model, with every future written out and an objective, as any solver can take it."""
    goal = goal or Goal.of(problem)
    model = build_model(problem, goal, template=False)
    for name, ceiling in goal.ceilings.items():
        model.require(model.criteria[name] <= ceiling)
    model.block.objective = Objective(expr=quicksum(w * model.criteria[name] for name, w in goal.weights.items()))
    return model


def _settle(model: Model, design: Design) -> None:
    for name, chosen in model.chosen.items():
        if name not in design.optional:
            chosen.bounds = (float(name in design.suppliers),) * 2
    for k, lane in enumerate(model.network.lanes):
        if design.lanes is not None and lane.key in design.lanes:
            model.gate(k).setlb(1)
            model.agreement(lane.band).setlb(1)
