"""Lateness, the longest lead time and the largest delay: all follow from which lanes are in use."""

from collections import defaultdict

from pyomo.core import quicksum

from optimizer.model.base import Expression, Model
from optimizer.network import Place


def add_timing(model: Model) -> None:
    if "lateness" in model.needed:
        model.criteria["lateness"] = _Lateness(model).total()
    for name in ("lead_time", "delay"):
        if name in model.needed:
            model.criteria[name] = _longest(model, name)


def _in_use(model: Model, position: int) -> Expression:
    """in_use ≤ the choice of band or supplier, which serves as it is where it covers this lane alone."""
    if position not in model.in_use:
        lane, wider = model.network.lanes[position], model.gate(position)
        covered = (
            model.network.in_band[lane.band] if lane.band in model.in_band else model.network.of_supplier[lane.supplier]
        )
        if len(covered) == 1:
            return wider
        model.in_use[position] = model.choice()
        model.require(model.in_use[position] <= wider)
    return model.in_use[position]


def _longest(model: Model, measure: str) -> Expression:
    """longest ≥ Σ days × in_use, over the bands of one lane, of which at most one is in use."""
    longest = model.amount()
    routes = defaultdict(list)
    for k, lane in enumerate(model.network.lanes):
        if days := getattr(lane, measure):
            routes[lane.supplier, lane.item, lane.to].append(days * _in_use(model, k))
    for terms in routes.values():
        model.require(longest >= quicksum(terms))
    return longest


class _Lateness:
    """Along each lane in use:  ready at its end ≥ ready at its start + lead time;  late ≥ arrival − due."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._latest = model.network.ready_days()
        self._ready: dict[tuple[str, frozenset[str]], Expression] = {}

    def total(self) -> Expression:
        model = self._model
        late: dict[str, Expression] = {}
        for need in model.problem.demand:
            for k in model.network.into.get((need.customer, need.item), ()):
                if need.due_days is not None and model.network.arrival(k, self._latest) > need.due_days:
                    if need.customer not in late:
                        late[need.customer] = model.amount()
                    self._follow(k, late[need.customer], need.due_days)
        return quicksum(late.values())

    def _follow(self, position: int, end: Expression, allowance: float = 0.0) -> None:
        """Off the lane, the row is slack by the longest chain that the data allow."""
        model = self._model
        lane = model.network.lanes[position]
        start = (lane.supplier, lane.item)
        slack = model.network.arrival(position, self._latest) - allowance
        if slack > 0:
            arrival = self._ready_at(start) + lane.lead_time - allowance
            model.require(end >= arrival - slack * (1 - _in_use(model, position)))

    def _ready_at(self, place: Place) -> Expression:
        if not self._latest[place]:
            return 0.0
        # A plant's products that need the same components are ready together.
        key = (place[0], frozenset(self._model.problem.inputs(*place)))
        if key not in self._ready:
            self._ready[key] = self._model.amount(most=self._latest[place])
            for k in self._model.network.feeding(*place):
                self._follow(k, self._ready[key])
        return self._ready[key]
