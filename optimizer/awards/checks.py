"""Whether a row of an award table fits its problem. Files and refinements are held to the same checks."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import compress
from typing import Any

import numpy as np

from optimizer.awards.phrases import describe_filter, number
from optimizer.awards.scopes import OWN_MEASURES, measure_of
from optimizer.awards.selection import picked_needs, picked_routes, picked_suppliers
from optimizer.awards.shares import share_complaint
from optimizer.errors import RefinementError
from optimizer.filters import FilterError, joined, parse_names
from optimizer.notation import currency_code
from optimizer.problem import Problem
from optimizer.spelling import suggestion
from optimizer.tables import ChargeRow, DiscountTier, EventChange, LimitRow, RateRow, Rule, ScenarioChange

# A larger fraction is a percentage that has lost its sign.
_MOST_CHARGED = 3


class RowError(RefinementError):
    """A misfit that lies in one column of a row."""

    def __init__(self, column: str, message: str, missing: str | None = None) -> None:
        super().__init__(message, missing)
        self.column = column


def check_limit(problem: Problem, row: LimitRow) -> None:
    """`problem` holds the limits that the row has to get along with."""
    _check_picks(problem, row.where)
    if measure_of(row) not in OWN_MEASURES:
        _check_numeric(problem, row.measure, "measure", OWN_MEASURES)
        if row.share and (problem.flow_table.numbers(row.measure) < 0).any():
            raise RowError("share", f"{row.measure} is negative for some, so it has no shares. Limit its amount.")
    for name in parse_names(row.each):
        with _in_column("each"):
            if not problem.attributes.named(name).values:
                raise FilterError(f"Nothing has a {name} yet. State it, or add it as a column.")
    if row.min is None and row.max is None:
        raise RowError("max", "A limit needs a min or a max. What is the most that you will accept?", "max")
    if row.min is not None and row.max is not None and row.min > row.max:
        raise RowError("min", f"The least, {number(row.min)}, is above the most, {number(row.max)}. Swap or mend them.")
    _check_end(row, "min", float(row.min or 0))
    _check_end(row, "max", float(row.max or 0))
    if complaint := share_complaint(problem, row):
        raise RowError("share" if row.share else "max", complaint)


def check_discount(problem: Problem, row: DiscountTier) -> None:
    """`problem` holds the supplier's other discounts."""
    if row.supplier not in problem.supplier:
        mend = suggestion(row.supplier, problem.supplier)
        raise RowError("supplier", f"I don't know any supplier called “{row.supplier}”.{mend}")
    problem.attributes.check(row.where)
    items = {offer.item for offer, _ in picked_routes(problem, joined(row.where, supplier=row.supplier))}
    if not items:
        raise RowError("where", f"{row.supplier} has no offer for {describe_filter(row.where, problem)}.")
    if row.fraction is None and row.amount is None:
        raise RowError("fraction", "A discount needs a fraction or an amount. How much comes off?", "fraction")
    if row.fraction is not None and row.amount is not None:
        raise RowError("amount", "A discount is a fraction or a lump sum. State the two as separate discounts.")
    if row.applies == "excess" and (row.fraction is None or row.measure == "items"):
        raise RowError("applies", "Only a fraction off spend or units can apply to the excess. Apply this one to all.")
    if row.measure == "items" and not (float(row.threshold).is_integer() and row.threshold <= len(items)):
        offered = f"{row.supplier} offers {len(items):,} {'such ' * bool(row.where)}item{'s' * (len(items) > 1)}"
        raise RowError("threshold", f"{offered}, so it can't win {number(row.threshold)}. Lower the threshold.")
    best: dict[str, Any] = defaultdict(float)
    for tier in (*problem.discounts, row):
        if tier.supplier == row.supplier:
            picked = problem.flow_table.mask(joined(tier.where, supplier=tier.supplier))
            best[tier.name] = np.maximum(best[tier.name], picked * (tier.fraction or 0.0))
    if np.max(sum(best.values())) > 1 + 1e-9:
        raise RowError("fraction", f"{row.supplier}'s discounts would add up to over 100%. Give tiers the same name.")


def check_charge(problem: Problem, row: ChargeRow) -> None:
    """A figure may be the name of a numeric attribute."""
    _check_picks(problem, row.where)
    if row.fraction is None and row.per_unit is None and row.once is None:
        raise RowError("fraction", "A charge needs a fraction of the price, or money per unit. How much?", "fraction")
    if row.once is not None and (row.counts == "choice" or row.times < 0):
        raise RowError("once", "Money that is paid once always counts as cost, and cannot be negative.")
    for column, figure in (("fraction", row.fraction), ("per_unit", row.per_unit), ("once", row.once)):
        if isinstance(figure, str):
            _check_numeric(problem, figure, column)
    if isinstance(row.fraction, float | int) and row.fraction < -1:
        raise RowError("fraction", "That takes more than the whole price off. Write a fraction, such as -0.04 for 4%.")
    if isinstance(row.fraction, float | int) and row.fraction > _MOST_CHARGED:
        raise RowError("fraction", f"That is {row.fraction:,.0%} of the price. Write a fraction, such as 0.25 for 25%.")


def check_rate(problem: Problem, row: RateRow) -> None:
    """The problem's own currency is worth 1."""
    own = currency_code(problem.settings.currency)
    if currency_code(row.currency) == own and (row.rate != 1 or row.variation):
        raise RowError("rate", f"{own} is the problem's own currency, so its rate is 1. State the other currency's.")


def check_change(problem: Problem, row: EventChange | ScenarioChange) -> None:
    """For a row of `events`, or one of `scenarios` that has a filter."""
    scope = row.scope if isinstance(row, ScenarioChange) else row.where
    if row.field not in ("demand", "demand_factor"):
        _check_picks(problem, scope)
    elif not picked_needs(problem, scope):
        raise RowError("where", f"There is no demand for {describe_filter(scope, problem)}. Widen the filter.")
    if row.field not in ("extra_cost", "tariff") and (row.value or 0) < 0:
        raise RowError("value", f"{row.value:g} is negative. Use 0 or more.")
    if row.field == "disruption" and (row.value or 0) > 1:
        raise RowError("value", f"{row.value:g} is above 1. Give the fraction lost, such as 0.4.")


def check_rule(problem: Problem, rule: Rule) -> None:
    """For a row of `rules` that has a filter."""
    problem.attributes.check(rule.where)
    if rule.criterion == "unmet":
        if not picked_needs(problem, rule.scope):
            raise RowError("where", f"There is no demand for {describe_filter(rule.scope, problem)}.")
        return
    _check_picks(problem, rule.scope)
    if rule.kind in ("require", "only", "dedicate") and problem.attributes.sides(rule.scope)[0] is None:
        raise RowError("supplier", "That names no supplier. Which supplier do you mean?", "supplier")
    if rule.kind == "together" and len(picked_suppliers(problem, rule.scope)) < 2:
        raise RowError("where", "It takes two suppliers to go together. Name at least two.")


# The check of each table's rows.
ROW_CHECKS: dict[str, Callable[[Problem, Any], None]] = {
    "limits": check_limit,
    "discounts": check_discount,
    "charges": check_charge,
    "rates": check_rate,
    "events": check_change,
    "scenarios": check_change,
    "rules": check_rule,
}


def blank_figures(problem: Problem) -> list[str]:
    """A sentence for each limit or charge that takes a blank attribute as zero, which favours those offers."""
    uses = [(row.measure, row.where) for row in problem.limits if measure_of(row) not in OWN_MEASURES]
    uses += [
        (f, row.where) for row in problem.charges for f in (row.fraction, row.per_unit, row.once) if isinstance(f, str)
    ]
    table, sentences = problem.flow_table, []
    for name, where in uses:
        blank = table.mask(where) & np.isnan(table.numbers(name, np.nan))
        if offers := list(dict.fromkeys((offer.supplier, offer.item) for offer, _ in compress(table.flows, blank))):
            others = f" and {len(offers) - 1:,} more" * (len(offers) > 1)
            sentences.append(f"I have no {name} for {offers[0][0]}'s {offers[0][1]}{others}, and count that as 0.")
    return list(dict.fromkeys(sentences))


def _check_end(row: LimitRow, column: str, end: float) -> None:
    if row.share and end > 1:
        raise RowError(column, f"A share can't be {number(100 * end)}%. Give one up to 100%, such as 35% or 0.35.")
    if not row.share and measure_of(row) == "suppliers" and not end.is_integer():
        raise RowError(column, "A number of suppliers must be a whole number.")
    if not row.share and measure_of(row) in OWN_MEASURES and 0 < end < 1:
        raise RowError(column, f"{number(end)} looks like a share. Set share to yes, or give the amount itself.")


def _check_picks(problem: Problem, where: str | None) -> None:
    problem.attributes.check(where)
    if not problem.flow_table.mask(where).any():
        raise RowError("where", f"No offer fits all of “{where}”. Leave out one of the conditions.")


def _check_numeric(problem: Problem, name: str, column: str, others: tuple[str, ...] = ()) -> None:
    found = problem.attributes.find(name)
    if found is not None and found.is_numeric:
        return
    known = [*others, *(other for other in problem.attributes.names if problem.attributes.is_numeric(other))]
    text = next((value for value in found.values if isinstance(value, str)), None) if found else None
    cause = f"I can't add up {name}, since it holds “{text}”." if text else f"I have no figures called “{name}”."
    mend = "" if text else suggestion(name, known)
    listed = f"Use {', '.join(known)}, or add" if known else "Add"
    raise RowError(column, cause + (mend or f" {listed} it as a column of numbers in offers, suppliers or items."))


@contextmanager
def _in_column(column: str) -> Iterator[None]:
    try:
        yield
    except FilterError as error:
        raise RowError(column, str(error)) from None
