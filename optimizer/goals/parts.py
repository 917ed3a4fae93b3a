"""The rows that measure risk inside the model, and that steer a solve toward an aim."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from optimizer.risk_measures import money_rates

if TYPE_CHECKING:
    from optimizer.model.base import Expression, Future, Model

# The most by which the rows may understate the variance, as a part of it.
_VARIANCE_ERROR = 1e-4


@dataclass(frozen=True)
class RiskCriteria:
    """Adds the criteria `mean`, `downside` and, if asked, `spread`. Rows count money in `unit`s, to keep them small."""

    budget: float
    unit: float
    with_spread: bool

    def add_to(self, model: Model) -> None:
        from optimizer.model.flows import lost_money, spending

        rates = money_rates(model.problem)
        shortage_rate = rates.pop("shortage", 0.0)
        charges = sum(rate * model.criteria[name] for name, rate in rates.items() if name != "cost")
        total = {future: future.amount() for future in model.futures}
        over = {future: future.amount() for future in model.futures}
        for future in model.futures:
            money = spending(model, future) + shortage_rate * lost_money(model, future) + charges
            future.require(total[future] == money / self.unit)
            future.require(over[future] >= total[future] - self.budget / self.unit)
        model.criteria["mean"] = self.unit * model.expected(total.__getitem__)
        model.criteria["downside"] = self.unit * model.expected(over.__getitem__)
        if self.with_spread:
            model.criteria["spread"] = self.unit * _spread(model, total)


def _spread(model: Model, total: dict[Future, Expression]) -> Expression:
    """σ ≥ Σ x² / σ over futures, where x = √p × |total − mean|.

    Bounding σ, not its square, keeps every row in money however large the variance is.
    """
    chance = model.data.probability
    folds = math.ceil(math.log(len(chance) / _VARIANCE_ERROR, 4)) - 1
    mean, spread = model.amount(), model.amount()
    model.require(mean == model.expected(total.__getitem__))
    squares = {}
    for future in model.futures:
        distance, root = future.amount(), future.of(np.sqrt(chance))
        future.require(distance >= root * total[future] - root * mean)
        future.require(distance >= root * mean - root * total[future])
        squares[future] = _square(future, distance, spread, folds)
    chord_error = len(chance) * 4.0 ** -(folds + 1)
    model.require(model.expected(lambda f: f.of(1 / chance) * squares[f]) <= (1 + chord_error) * spread)
    return spread


def _square(future: Future, distance: Expression, spread: Expression, folds: int) -> Expression:
    """At least distance² / spread, by 2^folds cutting planes in 2 × folds rows.

    Each fold mirrors what is left of the range onto its lower half, and takes a smaller tent off the chord.
    """
    square, bound, tent = future.amount(), distance, distance
    for fold in range(1, folds + 1):
        folded = future.amount()
        future.require(folded <= tent)
        future.require(folded <= spread / 2 ** (fold - 1) - tent)
        bound, tent = bound - folded / 2**fold, folded
    future.require(square >= bound)
    return square


@dataclass(frozen=True)
class Minimax:
    """distance ≥ weight × criterion − allowance, for each of `terms`."""

    terms: tuple[tuple[str, float, float], ...]
    unit: float

    def add_to(self, model: Model) -> None:
        distance = model.amount()
        for name, weight, allowance in self.terms:
            model.require(distance >= (weight * model.criteria[name] - allowance) / self.unit)
        model.criteria["distance"] = self.unit * distance


@dataclass(frozen=True)
class Untried:
    """Rules out each of these sets of suppliers. Whether the `optional` ones are chosen makes no difference."""

    tried: tuple[tuple[str, ...], ...]
    optional: tuple[str, ...]

    def add_to(self, model: Model) -> None:
        deciding = {name: chosen for name, chosen in model.chosen.items() if name not in self.optional}
        for suppliers in self.tried:
            model.require(sum(1 - chosen if name in suppliers else chosen for name, chosen in deciding.items()) >= 1)
