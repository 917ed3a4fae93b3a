"""What the parser needs to know of a problem."""

from collections import defaultdict
from typing import Literal

from nlu.reading import AttributeValues, Figure, Names
from optimizer.awards.selection import picked_routes
from optimizer.filters import FilterError
from optimizer.notation import currency_code
from optimizer.plan import Plan
from optimizer.problem import Problem
from optimizer.tender.lines import LineTotal, award_lines, value_of

_SIDES: dict[str, Literal["supplier", "item", "customer"]] = {
    "suppliers": "supplier",
    "offers": "supplier",
    "items": "item",
    "demand": "customer",
}
_FEW_FIGURES = 9


def names_of(problem: Problem) -> Names:
    suppliers = problem.supplier.values()
    return Names(
        suppliers=tuple(problem.supplier),
        items=problem.items,
        customers=problem.customers,
        sells={supplier: frozenset(items) for supplier, items in problem.sells.items()},
        demanded=frozenset(need.item for need in problem.demand),
        currency=problem.settings.currency,
        figures={
            "cost": [Figure(row.unit_cost, row.supplier, row.item) for row in problem.offers if row.unit_cost],
            "demand": [Figure(row.quantity, row.customer, row.item) for row in problem.demand if row.quantity],
            "capacity": [Figure(row.capacity, row.supplier) for row in suppliers if row.capacity],
            "most": [Figure(o.max_quantity, o.supplier, o.item) for o in problem.offers if o.max_quantity and not o.to],
            "fixed_cost": [Figure(row.fixed_cost, row.supplier) for row in suppliers if row.fixed_cost],
        },
        attributes=tuple(_values_of(problem, name, table) for name, table in _attributes_of(problem).items()),
        rates={currency_code(row.currency): row.rate for row in problem.rates},
    )


def amount_planned(problem: Problem, plan: Plan, measure: str, where: str | None) -> float | None:
    """The spend, the units or an attribute's sum within a filter. None if the problem lacks either of them."""
    try:
        picked = {(offer.supplier, offer.item, site) for offer, site in picked_routes(problem, where)}
        lines = award_lines(problem, plan, whole=False)
        total = LineTotal(tuple(one for one in lines if (one.flow.supplier, one.flow.item, one.flow.to) in picked))
        if measure in ("spend", "units"):
            return total.spend if measure == "spend" else total.units
        figures = [(value_of(problem, measure, line), line.flow.quantity) for line in total.lines]
    except FilterError:
        return None
    return sum(value * quantity for value, quantity in figures if isinstance(value, float | int))


def _attributes_of(problem: Problem) -> dict[str, str]:
    grouped = any(row.group for row in problem.supplier.values())
    return ({"group": "suppliers"} if grouped else {}) | problem.attributes.names


def _values_of(problem: Problem, name: str, table: str) -> AttributeValues:
    attribute, side = problem.attributes.named(name), _SIDES[table]
    members: dict[str, dict[str, None]] = defaultdict(dict)
    # Figures are spoken of as groups ("tier 1") only where there are few of them.
    if not attribute.is_numeric or len(attribute.values) <= _FEW_FIGURES:
        for row in problem.supplier.values() if table == "suppliers" else problem.table(table):
            value = row.group if name == "group" else dict(row.attributes).get(name)
            if (value := attribute.key(value) if attribute.is_flag else value) is not None:
                members[value if isinstance(value, str) else f"{value:g}"][getattr(row, side)] = None
    figures = [value for value in attribute.values if not isinstance(value, str)]
    listed = {value: tuple(names) for value, names in members.items()}
    return AttributeValues(name, side, listed, attribute.is_flag, attribute.is_numeric, max(figures, default=0.0))
