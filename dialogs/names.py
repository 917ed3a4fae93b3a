"""What the parser needs to know of a problem."""

from nlu.reading import Names
from optimizer.problem import Problem


def names_of(problem: Problem) -> Names:
    return Names(
        suppliers=tuple(problem.supplier),
        items=problem.items,
        customers=problem.customers,
        sells={supplier: frozenset(items) for supplier, items in problem.sells.items()},
        demanded=frozenset(need.item for need in problem.demand),
        currency=problem.settings.currency,
    )
