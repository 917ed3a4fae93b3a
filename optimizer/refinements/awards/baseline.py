"""Where the buyer starts from: the prices paid so far, and the stock on hand."""

from dataclasses import replace
from typing import Literal

from optimizer.errors import RefinementError
from optimizer.problem import Problem
from optimizer.refinements.base import Amount, Filtered
from optimizer.refinements.lookup import matching_needs
from optimizer.tables import Name, Need


class _OfNeeds(Amount, Filtered):
    item: Name | None = None
    customer: Name | None = None

    def _needs(self, problem: Problem, question: str) -> list[Need]:
        """A figure other than a factor is for one item, unless a filter says that it is for several."""
        needs = matching_needs(problem, self.item, self.customer, self.where)
        items = dict.fromkeys(need.item for need in needs)
        if len(items) > 1 and self.factor is None and self.where is None:
            raise RefinementError(question, "item", items)
        return needs


class Baseline(_OfNeeds):
    """The unit price paid so far, from which savings are measured. It changes no plan."""

    kind: Literal["baseline"] = "baseline"
    # The value is what all these needs cost together.
    total: bool | None = None

    def apply(self, problem: Problem) -> Problem:
        if self.total:
            return self._shared_out(problem)
        needs = self._needs(problem, "Which item is that baseline price for?")
        priced = [need for need in needs if self.value is not None or need.baseline_cost is not None]
        if not priced:
            raise RefinementError("I have no baseline price for that yet. What have you paid per unit?", "value")
        new = {n: replace(n, baseline_cost=self._changed(n.baseline_cost or 0.0, "the baseline price")) for n in priced}
        return replace(problem, demand=tuple(new.get(need, need) for need in problem.demand))

    def _shared_out(self, problem: Problem) -> Problem:
        """In proportion to each item's lowest quote, since nothing tells what each one cost."""
        needs = matching_needs(problem, self.item, self.customer, self.where)
        lowest: dict[str, float] = {}
        for offer in problem.offers:
            price = offer.unit_cost * (problem.rate(offer.currency) if offer.currency else 1)
            lowest[offer.item] = min(price, lowest.get(offer.item, price))
        whole = sum(need.quantity * lowest.get(need.item, 0) for need in needs)
        if self.value is None or not whole:
            raise RefinementError("I can't share that total out. What did you pay for one unit of each item?")
        new = {need: replace(need, baseline_cost=self.value * lowest.get(need.item, 0) / whole) for need in needs}
        return replace(problem, demand=tuple(new.get(need, need) for need in problem.demand))


class OnHand(_OfNeeds):
    """Stock that needs no buying. A figure for several rows is their total, shared out by their demand."""

    kind: Literal["on_hand"] = "on_hand"

    def apply(self, problem: Problem) -> Problem:
        needs = self._needs(problem, "Which item is that stock of?")
        held = sum(need.on_hand or 0.0 for need in needs)
        total = self._changed(held, "the stock")
        weights = [need.on_hand or 0.0 if held and self.value is None else need.quantity for need in needs]
        weights = weights if any(weights) else [1.0] * len(needs)
        whole = sum(weights)
        new = {n: replace(n, on_hand=total * weight / whole or None) for n, weight in zip(needs, weights, strict=True)}
        return replace(problem, demand=tuple(new.get(need, need) for need in problem.demand))
