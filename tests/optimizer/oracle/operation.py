"""Running one design in every scenario, as a linear program with no big M."""

import math

from optimizer.tables import fits
from tests.optimizer.oracle.awards import AwardRows
from tests.optimizer.oracle.program import Program, scaled


class Operation(Program):
    """`bands` maps each supplier and item under agreement to the start of its band, and `lanes` are those open.

    `agreed` is one of the `agreements` for those lanes.
    """

    def __init__(self, reading, selected, bands, lanes, agreed):
        super().__init__()
        self._reading, self._problem, self._scenarios = reading, reading.problem, reading.scenarios
        self._selected, self._lanes = selected, lanes
        self._from = {name: [lane for lane in lanes if lane.supplier == name] for name in selected}
        for scenario in self._scenarios:
            self._add_balances(scenario)
            self._add_quantities(scenario, bands)
        for supplier in selected:
            self._add_capacity(supplier)
        self.awards = AwardRows(self, reading, lanes, *agreed)
        self._add_shares(bands)
        self._add_limits()

    def best(self):
        """The least unmet demand that has no price, and then the least money, fixed costs and penalties apart."""
        reading = self._reading
        unpriced = self.expected(self.unmet, [n for n in self._problem.demand if reading.shortage_cost(n) is None])
        units = self.minimum(unpriced) if unpriced else 0.0
        if math.isinf(units):
            return math.inf, math.inf
        self.at_most(unpriced, units + 1e-9)
        shortage = scaled(self.expected(self.shortage), reading.settings.shortage_weight)
        unpaid = self.expected(self.choice_charges) + self.awards.penalties + shortage
        money = self.minimum(self.expected(self.spending) + unpaid + scaled(self._risk(), reading.risk_cost))
        return (units, money) if math.isfinite(money) else (math.inf, math.inf)

    def expected(self, terms, *arguments):
        return [
            term for scenario in self._scenarios for term in scaled(terms(scenario, *arguments), scenario.probability)
        ]

    def shipped(self, scenario, lanes):
        return [((scenario, lane.key), 1.0) for lane in lanes]

    def purchases(self, scenario, lanes):
        return [((scenario, lane.key), scenario.price(lane)) for lane in lanes]

    def expansion(self, scenario):
        return [((scenario, name), scenario.expansion_cost(name)) for name in self._selected]

    def spending(self, scenario):
        return (
            self.purchases(scenario, self._lanes) + self.expansion(scenario) + scaled(self.awards.rebates[scenario], -1)
        )

    def choice_charges(self, scenario):
        return [((scenario, lane.key), scenario.choice_charge(lane)) for lane in self._lanes]

    def unmet(self, scenario, needs):
        return [((scenario, need), 1.0) for need in needs]

    def shortage(self, scenario):
        return [((scenario, need), self._reading.shortage_cost(need) or 0.0) for need in self._problem.demand]

    def _risk(self):
        for scenario in self._scenarios:
            self.at_most([*self.unmet(scenario, self._problem.demand), ("threshold", -1), ((scenario, 0), -1)], 0)
        excess = self.expected(lambda scenario: [((scenario, 0), 1 / (1 - self._reading.confidence))])
        return [("threshold", 1.0), *excess]

    def _add_balances(self, scenario):
        """What arrives, plus what is short, covers demand and what the site uses up. The rest is surplus."""
        stock, demand = {}, {}
        for need in self._problem.demand:
            stock[need.customer, need.item] = self.unmet(scenario, [need])
            demand[need.customer, need.item] = scenario.demand(need)
            self.at_most(self.unmet(scenario, [need]), scenario.demand(need))
        for lane in self._lanes:
            stock.setdefault((lane.site, lane.item), []).append(((scenario, lane.key), 1.0))
            for part, units in self._problem.inputs(lane.supplier, lane.item).items():
                stock.setdefault((lane.supplier, part), []).append(((scenario, lane.key), -units))
        for place, terms in stock.items():
            self.at_least(terms, demand.get(place, 0.0))

    def _add_quantities(self, scenario, bands):
        for lane in self._lanes:
            working = scenario.working(lane.supplier, lane.item, lane.site)
            most = math.inf if lane.offer.max_quantity is None else lane.offer.max_quantity
            self.at_most(self.shipped(scenario, [lane]), working and working * most)
        for (supplier, item), start in bands.items():
            total = self.shipped(scenario, [lane for lane in self._from[supplier] if lane.item == item])
            self.at_most(total, self._reading.band_most(scenario, supplier, item, start))
            if start:
                # The losses of chosen suppliers upstream ease the minimum too.
                lost = sum(
                    1 - scenario.working(name) for name in self._reading.upstream(supplier, item) & self._selected
                )
                self.at_least(total, self._reading.band_least(scenario, supplier, item, start) * (1 - lost))

    def _add_capacity(self, supplier):
        lanes, scenarios = self._from[supplier], self._scenarios
        for scenario in scenarios:
            growth = self._problem.supplier[supplier].expansion_limit * scenario.working(supplier)
            self.at_most([((scenario, supplier), 1.0)], growth)
            for (item, site), units in scenario.narrow_limits(supplier).items():
                self.at_most(
                    self.shipped(scenario, [x for x in lanes if fits(item, x.item) and fits(site, x.site)]), units
                )
        self._add_limit(
            lambda scenario: [*self.shipped(scenario, lanes), ((scenario, supplier), -1.0)],
            [self._reading.capacity(scenario, supplier) for scenario in scenarios],
        )
        for usage, size, rework in self._reading.resources(supplier):
            self._add_limit(
                lambda scenario, usage=usage: [((scenario, lane.key), usage[lane.item]) for lane in lanes],
                [max(size * scenario.working(supplier) - rework, 0.0) for scenario in scenarios],
            )

    def _add_limit(self, load, sizes):
        pairs = list(zip(self._scenarios, sizes, strict=True))
        if self._reading.averaged(sizes):
            self.at_most(self.expected(load), sum(scenario.probability * size for scenario, size in pairs))
        else:
            for scenario, size in pairs:
                self.at_most(load(scenario), size)

    def _add_shares(self, bands):
        for item, (fewest, _) in self._reading.counts.items():
            counted = self._selected if item is None else [name for name, sold in bands if sold == item]
            for supplier in counted if fewest else ():
                self._add_share(supplier, item, None)
        for rule in self._problem.rules:
            if rule.kind == "require" and rule.where is None:
                self._add_share(rule.supplier, rule.item, rule.to)

    def _add_share(self, supplier, item, site):
        """Parts of a share add up over the supplier's items."""
        possible = self._reading.matching(supplier, item, site)
        terms = []
        for lane in set(possible) & set(self._lanes):
            if share := self._reading.share(supplier, lane.item, site):
                terms += scaled(self.expected(self.shipped, [lane]), 1 / share)
        self.at_least(terms, 1)

    def _add_limits(self):
        reading = self._reading
        for rule in reading.limits("cost"):
            if rule.item is None:
                self.at_most(self.expected(self.spending), rule.max - reading.fixed_cost(self._selected, self._lanes))
            else:
                self.at_most(self.expected(self.purchases, [x for x in self._lanes if x.item == rule.item]), rule.max)
        for rule in reading.limits("unmet"):
            needs = [need for need in self._problem.demand if fits(rule.item, need.item)]
            self.at_most(self.expected(self.unmet, needs), rule.max)
        for rule in reading.limits("risk"):
            self.at_most(self._risk(), rule.max)
