"""What a problem allows and demands of the choices that are made before the scenario is known."""

import math
from functools import cache

from optimizer.tables import fits
from tests.optimizer.oracle.awards import groups
from tests.optimizer.oracle.filters import picks, value_of
from tests.optimizer.oracle.lanes import band_end, closed_by, days_late, feeders, offered_lanes
from tests.optimizer.oracle.scenarios import scenarios_of


class Reading:
    def __init__(self, problem):
        self.problem, self.settings = problem, problem.settings
        self.scenarios = scenarios_of(problem)
        self.offered = offered_lanes(problem)
        self.lanes = [lane for lane in self.offered if not closed_by(problem, lane)]
        self.kept = frozenset(r.supplier for r in problem.rules if r.kind in ("require", "keep") and r.supplier)
        self.groups = list(groups(self))
        self.barred = {lane.supplier for lane in self.offered} - {lane.supplier for lane in self.lanes}
        self.counts = _counts(problem)
        # Brute force asks for these again with every design.
        self.band_most, self.band_least, self.share = (
            cache(self._band_most),
            cache(self._band_least),
            cache(self._share),
        )

    def limits(self, criterion):
        return [rule for rule in self.problem.rules if rule.kind == "limit" and rule.criterion == criterion]

    def matching(self, supplier, item=None, site=None):
        return [x for x in self.lanes if x.supplier == supplier and fits(item, x.item) and fits(site, x.site)]

    def objection(self, selected, bands, lanes):
        """Why these choices are not allowed, or None. `bands` maps a supplier and an item to its band's start."""
        families = [group for name in selected if (group := self.problem.supplier[name].group)]
        if len(families) > len(set(families)):
            return "two members of a group"
        if not self.kept <= selected or self.barred & selected:
            return "a rule on who is in or out"
        if any(rework > size for name in selected for _, size, rework in self.resources(name)):
            return "more rework than a resource holds"
        for item, (fewest, most) in self.counts.items():
            if not fewest <= (len(selected) if item is None else sum(sold == item for _, sold in bands)) <= most:
                return "the number of suppliers"
        if any(sum(days_late(self.problem, lanes).values()) > rule.max for rule in self.limits("lateness")):
            return "the limit on lateness"
        return None

    def criteria(self, selected, lanes):
        scores = [score for name in selected if (score := self.problem.supplier[name].reputation) is not None]
        return {
            "lateness": sum(days_late(self.problem, lanes).values()),
            "lead_time": max((lane.offer.lead_time or 0.0 for lane in lanes), default=0.0),
            "delay": max((lane.offer.lateness or 0.0 for lane in lanes), default=0.0),
            "suppliers": len(selected),
        } | ({"reputation": min(scores)} if scores else {})

    def penalties(self, criteria):
        """The part of the objective that the lanes and suppliers decide alone, fixed costs apart."""
        settings = self.settings
        best = max((row.reputation or 0.0 for row in self.problem.supplier.values()), default=0.0)
        return (
            settings.lateness_cost * criteria["lateness"]
            + settings.lead_time_cost * criteria["lead_time"]
            + settings.delay_cost * criteria["delay"]
            + settings.supplier_cost * criteria["suppliers"]
            + settings.reputation_cost * (best - criteria.get("reputation", best))
        )

    def fixed_cost(self, selected, lanes):
        pairs = sorted({(lane.supplier, lane.item) for lane in lanes})
        once = sum(self._once(row, *pair) for row in self.problem.charges if row.once for pair in pairs)
        return sum(self.problem.supplier[name].fixed_cost for name in sorted(selected)) + once

    def _once(self, row, supplier, item):
        flows = [(lane.offer, lane.site) for lane in self.offered if (lane.supplier, lane.item) == (supplier, item)]
        picked = [flow for flow in flows if picks(self.problem, row.where, *flow)]
        figures = [
            value_of(self.problem, row.once, *flow) if isinstance(row.once, str) else row.once for flow in picked
        ]
        return row.times * max(filter(None, figures), default=0.0)

    def shortage_cost(self, need):
        return self.settings.shortage_cost if need.shortage_cost is None else need.shortage_cost

    @property
    def confidence(self):
        return 0.95 if self.settings.confidence is None else self.settings.confidence

    @property
    def risk_cost(self):
        if self.settings.confidence is None:
            return 0.0
        costs = [cost for need in self.problem.demand if (cost := self.shortage_cost(need)) is not None]
        return sum(costs) / max(len(costs), 1) if self.settings.risk_cost is None else self.settings.risk_cost

    def resources(self, supplier):
        """Each of the supplier's resources: its usage by item, its size, and the load of rework."""
        own = [row for row in self.problem.resources if row.supplier == supplier]
        for name in dict.fromkeys(row.resource for row in own):
            rows = [row for row in own if row.resource == name]
            stated = {row.item: row.usage for row in rows}
            usage = {item: stated.get(item, stated.get(None, 0.0)) for item in self.problem.sells[supplier]}
            yield usage, rows[0].capacity, sum(row.usage * row.rework for row in rows)

    def capacity(self, scenario, supplier):
        """After any loss. A part of no limit is no limit."""
        listed = scenario.capacity(supplier)
        return listed * scenario.working(supplier) if math.isfinite(listed) else listed

    def _best_lane(self, scenario, lanes):
        return max(scenario.working(lane.supplier, lane.item, lane.site) for lane in lanes)

    def _band_most(self, scenario, supplier, item, start):
        working = self._best_lane(scenario, [lane for lane in self.matching(supplier, item) if lane.start == start])
        return working and working * band_end(self.problem, self.offered, supplier, item, start)

    def _band_least(self, scenario, supplier, item, start):
        """A minimum order shrinks with the supplier's own loss, and to what it can then ship."""
        lanes = [lane for lane in self.matching(supplier, item) if lane.start == start]
        least = start * self._best_lane(scenario, lanes)
        within_reach = any(self._room(other, supplier, item) >= start for other in self.scenarios)
        return min(least, self._room(scenario, supplier, item)) if within_reach else least

    def upstream(self, supplier, item):
        """The others whose goods can end up in the supplier's item."""
        places = [(supplier, item)]
        for place in places:
            places += {(lane.supplier, lane.item) for lane in feeders(self.problem, self.lanes, *place)} - set(places)
        return {name for name, _ in places} - {supplier}

    def averaged(self, sizes):
        """Whether a limit, given by scenario, holds on average. One that only some scenarios set holds in each."""
        return self.settings.capacity_rule == "average" and all(map(math.isfinite, sizes))

    def _room(self, scenario, supplier, item):
        """The most of one item that the supplier could ship."""

        def shared(f):
            working = f.working(supplier)
            limits = [self.capacity(f, supplier) + self.problem.supplier[supplier].expansion_limit * working]
            resources = self.resources(supplier)
            return limits + [
                max(size * working - rework, 0) / use[item] for use, size, rework in resources if use[item]
            ]

        limits = []
        for sizes in zip(*map(shared, self.scenarios), strict=True):
            by_scenario = dict(zip(self.scenarios, sizes, strict=True))
            mean = sum(f.probability * size for f, size in by_scenario.items())
            limits.append(mean / scenario.probability if self.averaged(sizes) else by_scenario[scenario])
        bands = max(self.band_most(scenario, supplier, item, lane.start) for lane in self.matching(supplier, item))
        return min(*limits, bands, scenario.narrow_limits(supplier).get((item, None), math.inf))

    def _share(self, supplier, item, site):
        """The expected units that make a supplier count: `min_share` of the need, or half of what it could ship."""
        lanes = self.matching(supplier, item, site)
        at_site = [need for need in self.problem.demand if (need.item, need.customer) == (item, site)]
        need = (
            sum(f.probability * f.demand(at_site[0]) for f in self.scenarios)
            if at_site
            else self.problem.requirement[item]
        )
        quoted = sum(math.inf if lane.offer.max_quantity is None else lane.offer.max_quantity for lane in lanes)
        return sum(
            f.probability
            * min(
                self.settings.min_share * need * self._best_lane(f, lanes),
                quoted / 2,
                self._room(f, supplier, item) / 2,
            )
            for f in self.scenarios
        )


def _counts(problem):
    """The fewest and most suppliers by item, and under None in all. A rule overrides the demand table."""
    counts = {}
    for item in {need.item for need in problem.demand}:
        rows = [need for need in problem.demand if need.item == item]
        stated = [need.max_suppliers for need in rows if need.max_suppliers is not None]
        counts[item] = max(need.min_suppliers or 0 for need in rows), min(stated, default=math.inf)
    for rule in problem.rules:
        if rule.criterion == "suppliers":
            fewest, most = counts.get(rule.item, (0, math.inf))
            fewest = min(fewest, rule.max) if rule.min is None else rule.min
            counts[rule.item] = fewest, max(most, fewest) if rule.max is None else rule.max
    return counts
