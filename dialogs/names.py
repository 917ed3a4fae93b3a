"""What the parser needs to know of a problem."""

from nlu.reading import Figure, Names
from optimizer.problem import Problem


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
            "fixed_cost": [Figure(row.fixed_cost, row.supplier) for row in suppliers if row.fixed_cost],
        },
    )
