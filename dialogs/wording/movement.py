"""The difference between two plans."""

import math

from dialogs.reply import Table
from dialogs.wording.figures import LABELS, Figures, listing, units
from dialogs.wording.summary import awards, is_uncertain, outcome_span, reported_criteria
from optimizer.goal import Goal, confidence_level
from optimizer.measure import objective_of
from optimizer.plan import Plan
from optimizer.problem import Problem

_MOST_SHIFTS = 3
# A supplier's volume has to move by this much of itself to be worth a mention.
_NOTABLE_SHIFT = 0.05


def supplier_moves(before: Plan, after: Plan) -> str:
    moves = {
        "In": [name for name in after.selected if name not in before.selected],
        "Out": [name for name in before.selected if name not in after.selected],
    }
    return " ".join(f"{label}: {listing(names)}." for label, names in moves.items() if names)


def what_moved(before: Plan, after: Plan) -> str:
    old, new = awards(before), awards(after)
    both = set(before.selected) & set(after.selected)
    shift = {award: new.get(award, 0.0) - old.get(award, 0.0) for award in old | new}
    notable = [
        award
        for award in sorted(shift, key=lambda award: (award[1] in before.selected, -abs(shift[award])))
        if award[1] in after.selected
        and abs(shift[award]) > _NOTABLE_SHIFT * max(old.get(award, 0.0), new.get(award, 0.0))
    ]
    shifts = [
        f"{supplier} ships {units(new.get((item, supplier), 0.0))} × {item}"
        + (f" (was {units(old.get((item, supplier), 0.0))})" if supplier in both else "")
        for item, supplier in notable[:_MOST_SHIFTS]
    ]
    moves = supplier_moves(before, after)
    if shifts:
        return f"{moves or 'The suppliers stay the same.'} {listing(shifts)}."
    return moves or "The suppliers stay the same, with much the same volumes."


def comparison_table(before: Plan, after: Plan, figures: Figures, problem: Problem, labels: tuple[str, str]) -> Table:
    def row(name: str, old: float, new: float, change: str | None = None) -> tuple[str, ...]:
        return LABELS[name], figures.bare(name, old), figures.bare(name, new), change or figures.change(name, old, new)

    as_counted, before = before.objective, _at_the_rates_of(problem, before)
    rows = []
    for name in reported_criteria(problem, before, after):
        rows.append(row(name, before.criteria[name], after.criteria[name]))
        if name in ("cost", "unmet") and (is_uncertain(before) or is_uncertain(after)):
            spans = [outcome_span(plan, name, figures).replace(" to ", "–") for plan in (before, after)]
            if set(spans) != {"no spread"}:
                rows.append(("  range", *spans, ""))
    if any(plan.objective - plan.criteria["cost"] > 0.005 for plan in (before, after)):
        # A difference smaller than what the solves left unproven could go either way.
        doubt = max(plan.objective - plan.bound for plan in (before, after))
        unmeasurable = 0.5 < abs(after.objective - before.objective) < doubt and before.lanes != after.lanes
        rows.append(row("objective", before.objective, after.objective, "too close" if unmeasurable else None))
        if not math.isclose(as_counted, before.objective, rel_tol=1e-6):
            rows[-1] = ("All-in, new rates", *rows[-1][1:])
    return Table(header=("", *labels, "Change"), rows=tuple(rows))


def _at_the_rates_of(problem: Problem, plan: Plan) -> Plan:
    """An earlier plan, counted as the new one is. Otherwise a new priority would seem to make the same plan dearer."""
    risk = plan.outcomes.tail_mean("unmet", confidence_level(problem))
    plan = plan.model_copy(update={"criteria": plan.criteria | {"risk": risk}})
    objective = objective_of(problem, Goal.of(problem), plan)
    return plan.model_copy(update={"objective": objective, "bound": objective - (plan.objective - plan.bound)})
