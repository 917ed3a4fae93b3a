"""Refinements of what a unit costs."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from statistics import fmean
from typing import Literal

from optimizer.errors import RefinementError
from optimizer.problem import Problem
from optimizer.refinements.base import AmountOrRange, as_variation
from optimizer.refinements.lookup import matching_offers
from optimizer.refinements.named_scenarios import Target, restated
from optimizer.tables import Name, Offer, fits


class Cost(AmountOrRange):
    """A stated price is the list price, and price breaks keep their discount.

    A range over several offers keeps the cheaper ones cheaper, as far as it can with every price inside it.
    """

    kind: Literal["cost"] = "cost"
    supplier: Name | None = None
    item: Name | None = None
    to: Name | None = None

    def apply(self, problem: Problem) -> Problem:
        problem = self._with_own_rows(problem)
        lanes: dict[Target, list[Offer]] = defaultdict(list)
        for offer in matching_offers(problem, self.supplier, self.item, self.to):
            if fits(self.to, offer.to):
                lanes[offer.supplier, offer.item, offer.to].append(offer)
        items = dict.fromkeys(offers[0].item for offers in lanes.values())
        if len(items) > 1 and self.factor is None and self.add is None:
            raise RefinementError("Which item is that price for?", missing="item", choices=items)

        listed = {lane: min(offers, key=lambda offer: offer.min_quantity).unit_cost for lane, offers in lanes.items()}
        mean_price = fmean(listed.values())
        changed: dict[Offer, Offer] = {}
        carried: dict[Target, Callable[[float], float]] = {}
        for lane, offers in lanes.items():
            old = listed[lane]
            new, variation = self._new_price(old, mean_price, f"{lane[0]}'s price for {lane[1]}")
            carried[lane] = partial(self._carried, old=old, new=new)
            for offer in offers:
                changed[offer] = replace(
                    offer,
                    unit_cost=new if offer.unit_cost == old else self._carried(offer.unit_cost, old, new),
                    variation=offer.variation if variation is None else variation,
                )
        return replace(
            problem,
            offers=tuple(changed.get(offer, offer) for offer in problem.offers),
            scenarios=restated(problem.scenarios, "unit_cost", carried),
        )

    def _new_price(self, old: float, mean_price: float, what: str) -> tuple[float, float | None]:
        """The list price and its variation. A price stated outright is certain; a moved one varies as before."""
        if self.low is None or self.high is None:
            return self._changed(old, what), None if self.value is None else 0.0
        standing = old / mean_price if mean_price else 1.0
        low, high = (min(max(end * standing, self.low), self.high) for end in (self.low, self.high))
        return as_variation(low, high)

    def _with_own_rows(self, problem: Problem) -> Problem:
        """Copies offers that go to every site, so that the price to one site can change alone."""
        if self.to is None:
            return problem
        offers = matching_offers(problem, self.supplier, self.item, self.to)
        own = {(offer.supplier, offer.item) for offer in offers if offer.to}
        copies = (replace(offer, to=self.to) for offer in offers if (offer.supplier, offer.item) not in own)
        return replace(problem, offers=(*problem.offers, *copies))
