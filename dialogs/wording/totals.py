"""A plan's money. It has one total, its cost. What else is counted in choosing it, but not paid, are its additions."""

from collections import defaultdict

from dialogs.wording.figures import Figures, count_of, listing, percent
from nlu.acts.criteria import CRITERIA
from optimizer.measure import penalty
from optimizer.model.objective import Objective
from optimizer.plan import Plan
from optimizer.problem import Problem

# Less than this is rounding.
CENT = 0.005
# The shortage has to move by this much of itself to be mentioned beside the cost.
_NOTABLE_SHORTAGE = 0.02

ADDED_FOR = {
    "shortage": "shortages",
    "choice_charges": "the charges that only steer the choice",
    "penalties": "going beyond soft limits",
}


def additions(plan: Plan) -> float:
    """The money that stands for shortages, lateness and whatever else the manager has put a price on."""
    if plan.status == "infeasible":
        return 0.0
    added = plan.objective - plan.criteria["cost"]
    return added if added > max(CENT, 1e-9 * plan.objective) else 0.0


def cost_name(*plans: Plan) -> str:
    """The heading for a figure that counts additions too, where there are any."""
    return "Cost plus additions" if any(map(additions, plans)) else "Cost"


def on_balance(*plans: Plan) -> str:
    """To follow a difference that counts additions too, where there are any."""
    return " on balance" if any(map(additions, plans)) else ""


def additions_sentence(problem: Problem, plan: Plan, figures: Figures) -> str:
    """Each addition and its amount. `plan` is the problem's own."""
    weights = Objective.of(problem).weights
    amounts = {name: weight * penalty(problem, plan, name) for name, weight in weights.items() if name != "cost"}
    parts = [
        f"{figures.money(amount)} for {ADDED_FOR.get(name) or CRITERIA[name].noun}"
        for name, amount in amounts.items()
        if amount > CENT
    ]
    return f"Additions, which I count in choosing but nobody is paid: {listing(parts)}." if parts else ""


def spend_by_item(plan: Plan) -> dict[str, float]:
    """Before discounts."""
    spend: dict[str, float] = defaultdict(float)
    for flow in plan.flows:
        spend[flow.item] += flow.spend
    return dict(spend)


def beyond_purchases(plan: Plan, with_discounts: bool = True) -> dict[str, float]:
    """What makes up the cost besides the goods, each under its heading. Discounts are negative."""
    amounts = {
        "Discounts": -sum(discount.amount for discount in plan.discounts) * with_discounts,
        "Fixed costs": plan.fixed_cost,
        "Extra capacity": plan.expansion_cost,
    }
    return {name: amount for name, amount in amounts.items() if abs(amount) > CENT}


def baseline_by_supplier(problem: Problem, plan: Plan) -> dict[str, float]:
    """What a supplier's deliveries cost at baseline prices, for those whose every delivery has such a price."""
    prices = {(need.customer, need.item): need.baseline_cost for need in problem.demand}
    totals: dict[str, float] = defaultdict(float)
    unknown = set()
    for flow in plan.flows:
        if (price := prices.get((flow.to, flow.item))) is None:
            unknown.add(flow.supplier)
        else:
            totals[flow.supplier] += price * flow.quantity
    return {name: total for name, total in totals.items() if name not in unknown}


def saving_sentence(plan: Plan, figures: Figures) -> str:
    """Empty where there are no baseline prices."""
    if plan.saving is None or not plan.baseline:
        return ""
    baseline = f"the baseline of {figures.money(plan.baseline)}"
    if abs(plan.saving) < CENT:
        return f"That matches {baseline}."
    amount = f"{figures.money(abs(plan.saving))} ({percent(abs(plan.saving) / plan.baseline)})"
    return f"That saves {amount} on {baseline}." if plan.saving > 0 else f"That is {amount} over {baseline}."


def cost_change(before: Plan, after: Plan, figures: Figures, subject: str = "That") -> str:
    """The difference and the new total. A plan that is cheaper because it buys less must not pass for a bargain."""
    old, new = before.criteria["cost"], after.criteria["cost"]
    shorter = after.criteria["unmet"] - before.criteria["unmet"]
    if figures.money(old) == figures.money(new):
        money = f"{subject} costs the same, {figures.money(new)}"
    else:
        share = f" ({percent(abs(new - old) / old)})" if old else ""
        way = "more" if new > old else "less"
        money = f"{subject} costs {figures.money(abs(new - old))} {way}{share}, {figures.money(new)} in all"
    if abs(shorter) <= _NOTABLE_SHORTAGE * before.criteria["unmet"]:
        return f"{money}."
    if new < old and shorter > 0:
        left = count_of(shorter, "more unit")
        return f"{subject} leaves {left} short. Buying less, it{money.removeprefix(subject)}."
    joint = "and" if (new > old) == (shorter > 0) else "but"
    if not after.criteria["unmet"]:
        return f"{money}, {joint} leaves nothing short."
    return f"{money}, {joint} leaves {count_of(abs(shorter), 'more unit' if shorter > 0 else 'fewer unit')} short."


def saving_change(before: Plan, after: Plan, figures: Figures) -> str:
    """Where the plan now stands against the baseline, if that has moved."""
    is_short = after.criteria["unmet"] > before.criteria["unmet"] and not after.saving
    if after.saving is None or is_short or (before.saving is not None and abs(after.saving - before.saving) < CENT):
        return ""
    if after.saving < 0:
        return f"It is {figures.money(-after.saving)} over the baseline."
    return f"It saves {figures.money(after.saving)} on the baseline."
