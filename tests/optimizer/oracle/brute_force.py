"""The best objective of a tiny problem, found by trying every set of suppliers, price bands and lanes."""

import math
from itertools import combinations, product

from tests.optimizer.oracle.awards import agreements, commitments
from tests.optimizer.oracle.operation import Operation
from tests.optimizer.oracle.reading import Reading

# Two designs that leave this nearly the same unpriced demand unmet are compared on money.
_SAME_UNITS = 1e-6


def brute_force(problem):
    """The expected unmet demand that has no price, and the objective. Both are infinite if there is no plan."""
    reading = Reading(problem)
    best_units = best = math.inf
    for upfront, selected, bands, lanes in sorted(_widest(reading), key=lambda design: design[0]):
        if best_units <= _SAME_UNITS and upfront >= best:
            break
        for agreed in agreements(reading, lanes):
            units, money = Operation(reading, selected, bands, lanes, agreed).best()
            if units < best_units - _SAME_UNITS or (units <= best_units + _SAME_UNITS and upfront + money < best):
                best_units, best = units, upfront + money
    return best_units, best


def _widest(reading):
    """Leaves out a design when another has the same agreements and more lanes, for the same money up front."""
    alike = {}
    for selected, bands, lanes in _designs(reading):
        if reading.objection(selected, bands, lanes) is None:
            upfront = reading.fixed_cost(selected, lanes) + reading.penalties(reading.criteria(selected, lanes))
            key = upfront, selected, tuple(bands.items()), commitments(reading, lanes)
            alike.setdefault(key, []).append(frozenset(lanes))
    for (upfront, selected, bands, _), options in alike.items():
        for lanes in options:
            if not any(lanes < other for other in options):
                yield upfront, selected, dict(bands), sorted(lanes, key=lambda lane: lane.key)


def _designs(reading):
    problem = reading.problem
    for choices in product(*(_agreements(reading, *pair) for pair in problem.roles)):
        bands = {pair: made[0] for pair, made in zip(problem.roles, choices, strict=True) if made}
        lanes = [lane for made in choices if made for lane in made[1]]
        receiving = {lane.site for lane in lanes} - set(problem.customers)
        busy = reading.kept | {name for name, _ in bands} | receiving
        # A supplier that ships nothing can still matter, by easing a minimum order.
        idle = {name for pair, start in bands.items() if start for name in reading.upstream(*pair)} - busy
        for extra in [(), *_subsets(sorted(idle))]:
            yield busy | set(extra), bands, lanes


def _agreements(reading, supplier, item):
    """None, or a band's start with the lanes that are open."""
    own = reading.matching(supplier, item)
    return [None] + [
        (start, lanes)
        for start in sorted({lane.start for lane in own})
        for lanes in _subsets([lane for lane in own if lane.start == start])
    ]


def _subsets(things):
    return [subset for size in range(1, len(things) + 1) for subset in combinations(things, size)]
