"""What each unknown is worth learning: the money by which the answer could improve the choice of suppliers.

Nothing is solved. Each estimate weighs single moves from the plan (one supplier added, or one swapped for another)
over the answers that a manager might give. An unknown that no move depends on is worth nothing, however large it is.
"""

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from statistics import NormalDist, fmean, median
from typing import Literal

from optimizer.explain.market import Market, Seller, markets
from optimizer.goal import DEFAULT_CONFIDENCE, stated_rate
from optimizer.plan import Plan
from optimizer.problem import Problem
from optimizer.tables import Criterion

# What is believed before asking. Demand swings by one of these, each as likely as the others.
_SWINGS = (0.1, 0.25, 0.5, 0.9)
# The standard deviations of an item's true price: for all of its suppliers together, and for each on its own.
_COMMON_ERROR, _OWN_ERROR = 0.25, 0.07
# The chances that the manager knows of one more supplier, minds bad cases, or minds a criterion that has no rate.
_KNOWS_SUPPLIER, _MINDS_RISK, _MINDS_CRITERION = 0.5, 0.5, 0.25
# Such a criterion is worth up to this part of the cost, from its worst value to its best.
_CRITERION_STAKE = 0.1
# Several items can usually complete a broken chain. One whose supplier would pay in no other way, by this part of the
# cost, gets only some of the credit, since asking for the others may mend the chain at no further trouble.
_NOTABLE, _OPENING_ALONE = 0.01, 0.25

_NORMAL = NormalDist()


@dataclass(frozen=True)
class Unknown:
    """`kind` is that of the act that would settle it."""

    kind: Literal["demand_variation", "cost", "add_supplier", "confidence", "priority"]
    # The saving if the answer is one that helps, and the chance that it is.
    stake: float
    chance: float = 1.0
    # The item asked about, or for the other kinds the one through which the answer would act.
    item: str | None = None
    # How a new supplier would help, or the criterion of a priority.
    reason: str = ""
    # The supplier whose place is in question, and the one that could take it.
    incumbent: str | None = None
    rival: str | None = None

    @property
    def value(self) -> float:
        return self.stake * self.chance


@dataclass(frozen=True)
class _Use:
    """One way of using a new supplier: its gain before the fixed cost, and the part of that cost that it bears."""

    reason: str
    incumbent: str | None
    gain: float
    spread: float = 0.0
    part: float = 1.0
    # The chance that it delivers to the sites in question.
    fits: float = 1.0


def unknowns(problem: Problem, plan: Plan, exhausted: Collection[str] = ()) -> list[Unknown]:
    """The most valuable first. What the problem itself states, such as a confidence level, is left out.

    `exhausted` are the items for which no further supplier is to be had.
    """
    supply = markets(problem, plan)
    fees = {
        made: [
            row.fixed_cost
            for name, row in problem.supplier.items()
            if any((item in problem.components) == made for item in problem.sells[name])
        ]
        for made in (False, True)
    }
    found = [
        *_demand_spread(problem, supply, exhausted),
        *_risk_attitude(problem, plan, supply),
        *(
            _new_supplier(problem, plan, m, fees[m.item in problem.components])
            for m in supply
            if m.item not in exhausted
        ),
        *(unknown for market in supply for unknown in _price(problem, market)),
        *_preferences(problem, plan, supply),
    ]
    return sorted((unknown for unknown in found if unknown.value > 0), key=lambda unknown: -unknown.value)


def _excess(mean: float, spread: float) -> float:
    """The expected positive part of a normal figure."""
    if spread <= 0 or not math.isfinite(mean):
        return max(mean, 0.0)
    return spread * _NORMAL.pdf(mean / spread) + mean * _NORMAL.cdf(mean / spread)


def _risk_rate(problem: Problem) -> float:
    """The expected money on a unit short in bad cases, whether or not the manager has been asked."""
    if problem.settings.confidence is not None:
        return stated_rate(problem, "risk")
    return _MINDS_RISK * stated_rate(problem.with_settings(confidence=DEFAULT_CONFIDENCE), "risk")


def _remedy(market: Market, loss: float, units: float, newcomer: bool) -> float:
    """What one more supplier, listed or yet to be named, would save of a loss that comes from lacking `units`."""
    if units <= 0:
        return 0.0
    listed = (loss * min(seller.spare / units, 1.0) - seller.fixed_cost for seller in market.outsiders)
    fee = min((seller.fixed_cost for seller in market.sellers), default=0.0)
    return max([0.0, *listed, _KNOWS_SUPPLIER * (loss - fee) * newcomer])


def _demand_spread(problem: Problem, supply: list[Market], exhausted: Collection[str]) -> Iterator[Unknown]:
    named = any(row.field in ("demand", "demand_factor") for row in problem.scenarios)
    if named or any(need.variation for need in problem.demand):
        return
    tail = _NORMAL.pdf(_NORMAL.inv_cdf(DEFAULT_CONFIDENCE)) / (1 - DEFAULT_CONFIDENCE)
    risk_rate = _risk_rate(problem)

    def gain(market: Market, swing: float) -> float:
        rows = (need.quantity * market.content.get(need.item, 0.0) for need in problem.demand)
        spread = swing * math.hypot(*rows) / math.sqrt(3)
        over = market.shipped + market.lacking - market.room
        on_average, at_worst = _excess(over, spread) - max(over, 0.0), max(over + tail * spread, 0.0) - max(over, 0.0)
        # Where supply falls short already, a newcomer is wanted whatever the swing.
        newcomer = over <= 1e-6 and market.item not in exhausted
        return _remedy(market, on_average * market.worth + at_worst * market.serves * risk_rate, at_worst, newcomer)

    gains = {market.item: fmean(gain(market, swing) for swing in _SWINGS) for market in supply if market.shipped}
    if gains:
        # Items run short in the same cases, so their gains do not add up.
        item = max(gains, key=gains.__getitem__)
        yield Unknown("demand_variation", gains[item], item=item)


def _is_tight(plan: Plan, market: Market) -> bool:
    """Whether the chosen suppliers of the item are what leaves demand unmet, on average or in bad cases."""
    if not market.lacking:
        return False
    beyond_room = market.shipped + market.lacking > market.room * (1 + 1e-6)
    # A full supplier that is merely the cheapest has a price on its capacity too, but a small one.
    return beyond_room or plan.scarcity.get(market.item, 0.0) > 0.2 * market.worth * _chance_short(plan) > 0


def _chance_short(plan: Plan) -> float:
    return sum(p for p, short in zip(plan.outcomes.probability, plan.outcomes.unmet, strict=True) if short > 0)


def _risk_attitude(problem: Problem, plan: Plan, supply: list[Market]) -> Iterator[Unknown]:
    most = (rule.max for rule in problem.rules if rule.criterion == "suppliers" and rule.item is None)
    no_room = any(limit is not None and limit <= len(plan.selected) for limit in most)
    if problem.settings.confidence is not None or len(plan.outcomes.probability) < 2 or no_room:
        return
    at_worst = plan.outcomes.tail_mean("unmet", DEFAULT_CONFIDENCE)
    loss = at_worst * _risk_rate(problem) / _MINDS_RISK
    # Caring about bad cases changes nothing unless a listed supplier is left to bring in.
    options = [
        (loss * min(seller.spare * market.serves / at_worst, 1.0) - seller.fixed_cost, market.item, seller.name)
        for market in supply
        if _is_tight(plan, market)
        for seller in market.outsiders
    ]
    if options:
        gain, item, rival = max(options)
        yield Unknown("confidence", gain, _MINDS_RISK, item, rival=rival)


def _new_supplier(problem: Problem, plan: Plan, market: Market, fees: list[float]) -> Unknown:
    """A newcomer has a typical capacity and price for the item, and the fixed cost of any supplier of its kind."""
    size = median([seller.shipped + seller.spare for seller in market.sellers] or [math.inf])

    def expected(use: _Use) -> float:
        return use.fits * fmean(_excess(use.gain - use.part * fee, use.spread) for fee in fees or [0.0])

    uses = [
        _Use("shortage", None, _relief(problem, plan, market, size)),
        *_replacements(market, size, min(fees or [0])),
    ]
    pays_anyway = max(map(expected, uses)) > _NOTABLE * (plan.criteria["cost"] or max(fees, default=0.0))
    uses.append(_Use("shortage", None, market.cut_off, fits=market.opening * (1.0 if pays_anyway else _OPENING_ALONE)))
    best = max(uses, key=expected)
    stake = expected(best) / best.fits if best.fits else 0.0
    return Unknown("add_supplier", stake, _KNOWS_SUPPLIER * best.fits, market.item, best.reason, best.incumbent)


def _replacements(market: Market, size: float, least_fee: float) -> Iterator[_Use]:
    price = fmean([fmean(seller.prices.values()) for seller in market.sellers] or [0.0])
    for seller in market.incumbents:
        units = min(seller.shipped, size)
        freed = seller.fixed_part if units >= seller.shipped * (1 - 1e-6) else 0.0
        # To replace a supplier of several items, it has to sell the others too, and they bear the rest of its fee.
        part = freed / seller.fixed_cost if freed else 1.0
        saving, spread = units * (seller.price - price), units * price * _OWN_ERROR
        reason = "fixed_cost" if freed - part * least_fee > saving + spread else "price"
        yield _Use(reason, seller.name, freed + saving, spread, part, market.coverage ** len(seller.units))
    if market.opening and market.sellers and not market.shipped:
        # Once demand can be reached, one of these will be needed.
        cheapest = min(market.sellers, key=lambda seller: seller.fixed_part)
        yield _Use("shortage", None, cheapest.fixed_part, fits=market.coverage)


def _relief(problem: Problem, plan: Plan, market: Market, size: float) -> float:
    """What the shortages that a newcomer could end are costing."""
    if not market.shipped:
        # The plan says nothing of an item that it does not buy, but the tables show what there is too little of.
        deficit = market.lacking - sum(seller.spare for seller in market.sellers)
        return min(deficit, size) * market.worth if market.sellers and deficit > 0 else 0.0
    # Others may be just as tight, but what the chosen cannot ship even on average is lacking for certain.
    units = market.lacking if plan.scarcity.get(market.item) else market.shipped + market.lacking - market.room
    if units <= 0 or not _is_tight(plan, market):
        return 0.0
    chance, part = _chance_short(plan), units / market.lacking
    at_worst = plan.outcomes.tail_mean("unmet", problem.settings.confidence or DEFAULT_CONFIDENCE)
    covered = min(size * chance / units, 1.0)
    # The plan gives up its least valuable demand first, and the price on capacity says what that is worth.
    worth = min(market.worth, (plan.scarcity.get(market.item) or math.inf) / chance)
    bad_cases = part * at_worst * _risk_rate(problem) if len(plan.outcomes.probability) > 1 else 0.0
    # A listed supplier that could do the same was passed over, so the relief is worth no more than that one costs.
    sites = {site for seller in market.incumbents for site in seller.units}
    able = (seller for seller in market.outsiders if seller.spare and seller.prices.keys() >= sites)
    passed_over = (seller.fixed_cost * max(units / seller.spare, 1.0) for seller in able)
    return min([covered * (units * worth + bad_cases), *passed_over])


def _swaps(market: Market) -> Iterator[tuple[Seller, Seller, float, float]]:
    """Moves that change who is chosen: from, to, the units, and the change in spend."""
    for seller in market.incumbents:
        for rival in market.sellers:
            sites = [site for site in seller.units if site in rival.prices]
            reachable = sum(seller.units[site] for site in sites)
            units = min(reachable, rival.spare)
            if rival is not seller and units > 0 and (not rival.chosen or units >= seller.shipped * (1 - 1e-6)):
                dearer = sum(seller.units[site] * (rival.prices[site] - seller.prices[site]) for site in sites)
                yield seller, rival, units, dearer * units / reachable


def _margin(seller: Seller, rival: Seller, units: float, dearer: float) -> float:
    """What a move costs. If it seems to pay, something unseen here, such as lateness, weighs at least as much."""
    saved = seller.fixed_part if units >= seller.shipped * (1 - 1e-6) else 0.0
    return abs(dearer + (0.0 if rival.chosen else rival.fixed_part) - saved)


def _price(problem: Problem, market: Market) -> Iterator[Unknown]:
    ranged = any(offer.variation for offer in problem.offers if offer.item == market.item)
    options = []
    for seller, rival, units, dearer in () if ranged else _swaps(market):
        spread = math.hypot(_COMMON_ERROR * dearer, _OWN_ERROR * units * math.hypot(seller.price, rival.price))
        options.append((_excess(-_margin(seller, rival, units, dearer), spread), seller.name, rival.name))
    if options:
        gain, incumbent, challenger = max(options)
        yield Unknown("cost", gain, item=market.item, incumbent=incumbent, rival=challenger)


def _preferences(problem: Problem, plan: Plan, supply: list[Market]) -> Iterator[Unknown]:
    limited = {rule.criterion for rule in problem.rules}
    timed = stated_rate(problem, "lateness") and any(need.due_days is not None for need in problem.demand)
    scores = {name: row.reputation for name, row in problem.supplier.items()}
    measures: dict[Criterion, dict[tuple[str, str], float]] = {
        "reputation": {(s.name, m.item): -v for m in supply for s in m.sellers if (v := scores[s.name]) is not None},
        "lead_time": {} if timed else {(s.name, m.item): s.lead_time for m in supply for s in m.sellers},
    }
    for criterion, badness in measures.items():
        if not badness or criterion in limited or stated_rate(problem, criterion):
            continue
        span = max(badness.values()) - min(badness.values())
        in_use = {key: badness[key] for m in supply for s in m.incumbents if (key := (s.name, m.item)) in badness}
        worst = max(in_use.values(), default=0.0)
        for market in supply if span else ():
            for seller, rival, units, dearer in _swaps(market):
                # Both criteria go by the worst supplier in use, so only replacing that one helps.
                if in_use.get((seller.name, market.item)) != worst or units < seller.shipped * (1 - 1e-6):
                    continue
                rest = [value for key, value in in_use.items() if key != (seller.name, market.item)]
                better = worst - max([*rest, badness.get((rival.name, market.item), worst)])
                most = _CRITERION_STAKE * plan.criteria["cost"] * better / span
                if (net := most - _margin(seller, rival, units, dearer)) > 0:
                    chance = _MINDS_CRITERION * net / most
                    yield Unknown("priority", net / 2, chance, market.item, criterion, seller.name, rival.name)
