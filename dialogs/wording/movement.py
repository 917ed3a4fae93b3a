"""The difference between two plans."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping
from typing import Any

from dialogs.narrow import PHONE_WIDTH
from dialogs.reply import Part, Table, Text
from dialogs.wording.figures import LABELS, Figures, count_of, listing, units
from dialogs.wording.short_names import short_names
from dialogs.wording.summary import awards, is_uncertain, proof_caveat, reported_criteria
from dialogs.wording.totals import CENT, additions, cost_change, saving_change
from optimizer.criteria import confidence_level
from optimizer.measure import objective_of
from optimizer.model.objective import Objective
from optimizer.plan import Plan
from optimizer.problem import Problem

_MOST_LOTS, _MOST_HOLDERS, _MOST_NAMES = 8, 4, 5
# An order's volume, or the range of a figure, has to move by this much of itself to be worth a mention.
_NOTABLE_SHIFT = 0.05
# And a supplier's spend by this much.
_NOTABLE_SPEND = 0.01

_Row = tuple[str, str, str, str]
# For each item or site, a figure for each supplier.
_Shares = dict[str, Any]


def change_summary(
    problem: Problem, before: Plan, after: Plan, figures: Figures, labels: tuple[str, str], subject: str = "That"
) -> list[Part]:
    """What a change costs, who gains by it, and a table if more than the cost moved. `after` solves `problem`."""
    table = comparison_table(before, after, figures, problem, labels)
    moves, caveat = what_moved(before, after), proof_caveat(after)
    if table is None and not moves and figures.money(before.criteria["cost"]) == figures.money(after.criteria["cost"]):
        lead = ("Nothing moves in the plan.", figures.headline(after), saving_change(before, after, figures), caveat)
    else:
        money = cost_change(before, after, figures, subject)
        lead = (
            money,
            saving_change(before, after, figures),
            caveat,
            moves or f"The suppliers and orders stay {'' if _is_same_award(before, after) else 'much '}the same.",
        )
    return [Text(text=" ".join(filter(None, lead))), *([table] if table else [])]


def _is_same_award(before: Plan, after: Plan) -> bool:
    old, new = awards(before), awards(after)
    return old.keys() == new.keys() and all(math.isclose(old[award], new[award], rel_tol=1e-6) for award in old)


def supplier_moves(before: Plan, after: Plan) -> str:
    """Who comes in and who goes out."""
    moves = {
        "In": [name for name in after.selected if name not in before.selected],
        "Out": [name for name in before.selected if name not in after.selected],
    }
    return " ".join(f"{label}: {listing(names, _MOST_NAMES)}." for label, names in moves.items() if names)


def spend_shifts(before: Plan, after: Plan) -> dict[str, float]:
    """The change in each supplier's spend, where it is worth a mention."""
    old, new = before.spend, after.spend
    shifts = {name: new.get(name, 0.0) - old.get(name, 0.0) for name in old | new}
    return {
        name: shift for name, shift in shifts.items() if abs(shift) > max(_NOTABLE_SPEND * old.get(name, 0.0), CENT)
    }


def ranges_moved(before: Plan, after: Plan) -> bool:
    """Whether the best and the worst case now lie notably nearer together or further apart."""
    widths = (
        [high - low for low, high in (before.outcomes.span(name), after.outcomes.span(name))]
        for name in ("cost", "unmet")
    )
    return any(not math.isclose(old, new, rel_tol=_NOTABLE_SHIFT, abs_tol=0.5) for old, new in widths)


def what_moved(before: Plan, after: Plan) -> str:
    """The suppliers that come and go, then a line for each item that changes hands. Empty if little moves."""
    moves = supplier_moves(before, after)
    if before.flows and not after.flows:
        return f"{moves} Nothing is bought at all."
    # With one item, the award is who serves each site.
    by_site = (
        len({flow.item for plan in (before, after) for flow in plan.flows}) == 1 < len({f.to for f in after.flows})
    )
    (old, paid), (new, pays) = (_shares(plan, by_site) for plan in (before, after))
    moved = {
        lot: sum(abs(pays[lot][name] - paid[lot][name]) for name in {*old[lot], *new[lot]})
        for lot in {*old, *new}
        if any(not math.isclose(old[lot][n], new[lot][n], rel_tol=_NOTABLE_SHIFT) for n in {*old[lot], *new[lot]})
    }
    lots = sorted(moved, key=lambda lot: (-moved[lot], lot))
    shown = lots if len(lots) <= _MOST_LOTS else lots[: _MOST_LOTS - 1]
    names = short_names(shown, PHONE_WIDTH)
    lines = [f"• {names[lot]}: {_holders(new[lot], old[lot])} (was {_holders(old[lot], new[lot])})" for lot in shown]
    if rest := len(lots) - len(shown):
        lines.append(
            f"• and {count_of(rest, 'smaller site' if by_site else 'smaller item')}. Ask “who gets what?” for all."
        )
    return "\n".join([moves or "The suppliers stay the same.", *lines]) if lines else moves


def _shares(plan: Plan, by_site: bool) -> tuple[_Shares, _Shares]:
    """Units and spend."""
    quantities: _Shares = defaultdict(Counter)
    spend: _Shares = defaultdict(Counter)
    for flow in plan.flows:
        lot = flow.to if by_site else flow.item
        quantities[lot][flow.supplier] += flow.quantity
        spend[lot][flow.supplier] += flow.spend
    return quantities, spend


def _holders(shares: Mapping[str, float], other: Mapping[str, float]) -> str:
    """A lot that one supplier has whole needs no figure, unless its size changed."""
    if len(shares) == 1 and math.isclose(sum(shares.values()), sum(other.values()), rel_tol=1e-3):
        return f"all {next(iter(shares))}"
    largest = sorted(shares, key=lambda name: -shares[name])
    return listing([f"{name} {units(shares[name])}" for name in largest], _MOST_HOLDERS) or "nobody"


def comparison_table(
    before: Plan, after: Plan, figures: Figures, problem: Problem, labels: tuple[str, str]
) -> Table | None:
    """The cost, and every other figure that moved. The cost alone needs no table."""
    rows = []
    for name in reported_criteria(problem, before, after):
        old, new = before.criteria[name], after.criteria[name]
        worst = _worst_case(before, after, name, figures)
        if name == "cost" or worst or figures.change(name, old, new) != "same":
            rows += [_row(LABELS[name], name, old, new, figures), *worst]
    rows += _additions(problem, before, after, figures)
    return Table(header=("", *labels, "Change"), rows=tuple(rows)) if len(rows) > 1 else None


def _row(label: str, criterion: str, old: float, new: float, figures: Figures) -> _Row:
    return label, figures.bare(criterion, old), figures.bare(criterion, new), figures.change(criterion, old, new)


def _worst_case(before: Plan, after: Plan, criterion: str, figures: Figures) -> list[_Row]:
    if criterion not in ("cost", "unmet") or not (is_uncertain(before) or is_uncertain(after)):
        return []
    row = _row("  at worst", criterion, before.outcomes.span(criterion)[1], after.outcomes.span(criterion)[1], figures)
    averages = tuple(figures.bare(criterion, plan.criteria[criterion]) for plan in (before, after))
    return [] if row[3] == "same" or row[1:3] == averages else [row]


def _additions(problem: Problem, before: Plan, after: Plan, figures: Figures) -> list[_Row]:
    if {"choice_charges", "penalties"} & after.criteria.keys() - before.criteria.keys():
        # The earlier plan was not measured for these, so no balance can be struck.
        row = _row("Additions", "cost", additions(before), additions(after), figures)
        return [] if row[3] == "same" else [row]
    recounted = _at_the_rates_of(problem, before)
    same_rates = math.isclose(recounted.objective, before.objective, rel_tol=1e-6)
    row = _row(
        "Additions" if same_rates else "Additions, new rates", "cost", additions(recounted), additions(after), figures
    )
    if row[3] == "same":
        return []
    # A difference smaller than what the solves left unproven could go either way.
    doubt = max(plan.objective - plan.bound for plan in (before, after))
    unmeasurable = 0.5 < abs(after.objective - recounted.objective) < doubt and before.lanes != after.lanes
    balance = "too close" if unmeasurable else figures.change("cost", recounted.objective, after.objective)
    return [row, ("On balance", "", "", balance)]


def _at_the_rates_of(problem: Problem, plan: Plan) -> Plan:
    """An earlier plan, counted as the new one is. Otherwise a new priority would seem to make the same plan worse."""
    risk = plan.outcomes.tail_mean("unmet", confidence_level(problem))
    plan = plan.model_copy(update={"criteria": plan.criteria | {"risk": risk}})
    return plan.model_copy(update={"objective": objective_of(problem, Objective.of(problem), plan)})
