"""Why a supplier is in the plan, or is not: the best plan the other way, and the terms at which that flips."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace

from optimizer.awards.closures import closed_by
from optimizer.awards.scopes import closes_flows
from optimizer.explain.binding import binding_rules
from optimizer.explain.break_even import BreakEven, Parameter, find_break_even
from optimizer.explain.in_force import RuleInForce, chosen_rules, lifting, rules_in_force
from optimizer.explain.trials import Effect, effect_of, solve_within
from optimizer.filters import joined, none_of
from optimizer.network import Network
from optimizer.plan import Flow, Plan
from optimizer.problem import Problem
from optimizer.refinements import Cost, Exclude, FixedCost, Require
from optimizer.solving.solver import Solver, shared_solver
from optimizer.tables import LimitRow, Rule, fits

_FLIP_SECONDS = 20.0
_MOST_PRICE_FACTOR = 10.0
_LIFTING_SECONDS, _MOST_LIFTED = 10.0, 8


@dataclass(frozen=True)
class Subject:
    """A supplier, or its supply of one item, to one site, or both."""

    supplier: str
    item: str | None = None
    to: str | None = None

    @property
    def whole(self) -> bool:
        return self.item is None and self.to is None

    def flows(self, plan: Plan) -> list[Flow]:
        return [
            f for f in plan.flows if f.supplier == self.supplier and fits(self.item, f.item) and fits(self.to, f.to)
        ]

    def is_in(self, plan: Plan) -> bool:
        return self.supplier in plan.selected if self.whole else bool(self.flows(plan))


@dataclass(frozen=True)
class Contrast:
    subject: Subject
    used: bool
    # The problem with the subject ruled out if it is used, and required if it is not, and what that does.
    other_problem: Problem
    effect: Effect
    # The rules that settle the matter whatever the price. The other problem lifts those that it can.
    rules: tuple[Rule | LimitRow, ...]
    # The factor on its prices, and the fixed cost, at which the answer flips. None where that has no meaning.
    price: BreakEven | None = None
    fixed_cost: BreakEven | None = None
    # The rules that bind in either plan.
    binding: tuple[RuleInForce, ...] = ()
    # The fewest of them found without which the answer flips, and what lifting them does.
    deciding: tuple[RuleInForce, ...] = ()
    lifted: Effect | None = None
    # Other rules, each of which flips it as well if it alone is lifted.
    alternatives: tuple[RuleInForce, ...] = ()
    # What the other plan would cost extra without any rule, where no rule decides it but they make it much dearer.
    unruled: float | None = None


def explain_supplier(problem: Problem, supplier: str, item: str | None = None, to: str | None = None) -> Contrast:
    """Why the best plan uses this supplier, item or lane, or why it does not."""
    solver = shared_solver()
    plan = solver.solve(problem)
    if plan.status == "infeasible":
        raise ValueError("the problem has no plan to explain")
    return contrast(problem, plan, Subject(supplier, item, to), solver)


def contrast(
    problem: Problem,
    plan: Plan,
    subject: Subject,
    solver: Solver,
    solve: Callable[[Problem], Plan] | None = None,
    watch: Callable[[Contrast], None] = lambda _: None,
) -> Contrast:
    """`solve` gives the other plan, for a caller that keeps its plans. Raises RefinementError for unknown names.

    `watch` is given the answer so far, before the slow search for the terms at which it flips.
    """
    used = subject.is_in(plan)
    turned = (Exclude if used else Require)(supplier=subject.supplier, item=subject.item, to=subject.to)
    other_problem = problem.refine(turned)
    rules = _holding_in(problem, other_problem) if used else _holding_out(problem, subject)
    other_problem = _exempting(other_problem, subject.supplier, rules)
    other = solve(other_problem) if solve else solver.solve(other_problem, start=plan)
    effect = effect_of(problem, plan, other)
    binding = {*binding_rules(problem, plan), *binding_rules(other_problem, other)}
    in_force = (rule for rule in rules_in_force(problem) if rule in binding and rule.rows[0] not in rules)
    found = Contrast(subject, used, other_problem, effect, rules, binding=tuple(in_force))
    if not rules:
        found = _with_deciding_rules(problem, plan, found, solver)
        found = _with_cost_unruled(problem, plan, found, solver)
    if rules or not effect.possible or effect.unpriced or effect.money <= effect.doubt:
        return found

    watch(found)
    with_it, without = (plan, other) if used else (other, plan)

    def break_even(parameter: Parameter) -> BreakEven:
        deadline = time.monotonic() + _FLIP_SECONDS
        return find_break_even(parameter, subject.is_in, used, with_it, without, effect.doubt, solver, deadline)

    if (price := _price_parameter(problem, subject)).slope(with_it, 1.0) > 0:
        found = replace(found, price=break_even(price))
    if subject.whole and (used or problem.supplier[subject.supplier].fixed_cost):
        found = replace(found, fixed_cost=break_even(_fixed_cost_parameter(problem, subject.supplier)))
    return found


def _holding_in(problem: Problem, without: Problem) -> tuple[Rule | LimitRow, ...]:
    return tuple(rule for rule in problem.rules if rule not in without.rules)


def _holding_out(problem: Problem, subject: Subject) -> tuple[Rule | LimitRow, ...]:
    network = Network(problem)
    if network.matching(subject.supplier, subject.item, subject.to):
        return ()
    table = network.table
    own = table.mask(joined(supplier=subject.supplier, item=subject.item, to=subject.to))
    return (
        *(rule for rule in problem.rules if (closed_by(problem, rule, table) & own).any()),
        *(limit for limit in problem.limits if closes_flows(limit) and (table.mask(limit.where) & own).any()),
    )


def _exempting(problem: Problem, supplier: str, bans: tuple[Rule | LimitRow, ...]) -> Problem:
    """The bans among `limits` then hold for all but this supplier."""
    but = none_of("supplier", [supplier])
    limits = (replace(limit, where=joined(limit.where, but)) if limit in bans else limit for limit in problem.limits)
    return problem.with_awards(limits=tuple(limits))


def _with_deciding_rules(problem: Problem, plan: Plan, found: Contrast, solver: Solver) -> Contrast:
    """Lifts each of the buyer's rules, those that bind first, to see whether the answer flips.

    If none does alone, all are lifted, and then put back one by one for as long as it stays flipped.
    """
    rules = tuple(sorted(chosen_rules(problem), key=lambda rule: rule not in found.binding))
    deadline = time.monotonic() + _LIFTING_SECONDS

    def flips(*trials: tuple[RuleInForce, ...]) -> list[tuple[tuple[RuleInForce, ...], Effect]]:
        if not trials or (seconds := deadline - time.monotonic()) <= 0:
            return []
        plans = solve_within(seconds, [(lifting(problem, trial), None) for trial in trials], plan, solver)
        return [
            (trial, effect)
            for trial, other in zip(trials, plans, strict=True)
            if other is not None and other.status != "infeasible" and found.subject.is_in(other) != found.used
            if (effect := effect_of(problem, plan, other)).measurable or effect.unpriced
        ]

    if alone := flips(*((rule,) for rule in rules[:_MOST_LIFTED])):
        # Where either of two rules would do, the dearer is the reason, and the other is named beside it.
        (trial, effect), *others = sorted(alone, key=lambda flip: flip[1].severity)
        return replace(found, deciding=trial, lifted=effect, alternatives=tuple(rule for (rule,), _ in others))
    if len(rules) < 2 or not (together := flips(rules)):
        return found
    for rule in reversed(rules):
        if len(fewer := tuple(other for other in together[0][0] if other != rule)) > 1:
            together = flips(fewer) or together
    return replace(found, deciding=together[0][0], lifted=together[0][1])


def _with_cost_unruled(problem: Problem, plan: Plan, found: Contrast, solver: Solver) -> Contrast:
    effect = found.effect
    if found.deciding or not any(rule.is_choice for rule in found.binding) or not effect.possible or effect.unpriced:
        return found
    rules = chosen_rules(problem)
    free = [lifting(each, rules) for each in (problem, found.other_problem)]
    one, other = solve_within(_LIFTING_SECONDS, [(each, None) for each in free], plan, solver)
    if one is None or other is None or not (unruled := effect_of(free[0], one, other)).possible:
        return found
    is_worse = 0 < unruled.money < effect.money / 2 - effect.doubt
    return replace(found, unruled=unruled.money) if is_worse else found


def _price_parameter(problem: Problem, subject: Subject) -> Parameter:
    def moved(factor: float) -> Problem:
        return problem.refine(Cost(supplier=subject.supplier, item=subject.item, to=subject.to, factor=factor))

    # A surcharge is part of the spend, but does not move with the price.
    surcharged = "extra_cost" in {row.field for row in problem.scenarios} | {row.field for row in problem.events}
    surcharged |= any(charge.per_unit is not None for charge in problem.charges)
    lanes = Network(problem).lanes if surcharged else ()
    listed = {lane.key[:3]: lane.offer.unit_cost * problem.rate(lane.offer.currency) for lane in lanes}

    def slope(plan: Plan, factor: float) -> float:
        if surcharged:
            return sum(f.quantity * listed.get((f.supplier, f.item, f.to), 0.0) for f in subject.flows(plan))
        return sum(flow.spend for flow in subject.flows(plan)) / factor if factor else 0.0

    return Parameter(1.0, moved, slope, _MOST_PRICE_FACTOR)


def _fixed_cost_parameter(problem: Problem, supplier: str) -> Parameter:
    def moved(value: float) -> Problem:
        return problem.refine(FixedCost(supplier=supplier, value=value))

    return Parameter(problem.supplier[supplier].fixed_cost, moved, lambda plan, value: 1.0)
