"""landed price = unit_cost × rate × (1 + sum of fractions) + sum of per_unit."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import NDArray

from optimizer.attributes.flow_table import FlowTable, Mask
from optimizer.errors import RefinementError
from optimizer.notation import currency_code
from optimizer.tables import ChargeRow

_Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Markups:
    """What lies between the quoted price and the landed one, for each flow of a table."""

    rate: _Floats
    fraction: _Floats
    per_unit: _Floats
    # The charges that steer the choice, but that nobody pays.
    choice_fraction: _Floats
    choice_per_unit: _Floats

    def among(self, flows: Mask) -> "Markups":
        """For just some of the flows."""
        return Markups(*(getattr(self, column.name)[flows] for column in fields(self)))

    def landed(self, quoted: _Floats, fraction: _Floats | float = 0.0, per_unit: _Floats | float = 0.0) -> _Floats:
        """The money paid for one unit, with a scenario's own `fraction` and `per_unit` on top of the charges."""
        return np.maximum(quoted * self.rate * (1 + self.fraction + fraction) + self.per_unit + per_unit, 0.0)

    def choice_charge(self, quoted: _Floats, landed: _Floats) -> _Floats:
        """What one unit counts for beyond its landed price. An edge never takes the two together below zero."""
        return np.maximum(quoted * self.rate * self.choice_fraction + self.choice_per_unit, -landed)


def markups_of(table: FlowTable, rates: Mapping[str, float], charges: Iterable[ChargeRow]) -> Markups:
    """`rates` is by currency code. Raises RefinementError if a flow's currency has none."""
    sums = {counts: np.zeros((2, len(table))) for counts in ("cost", "choice")}
    for charge in charges:
        picked = table.mask(charge.where)
        for total, figure in zip(sums[charge.counts], (charge.fraction, charge.per_unit), strict=True):
            total += charge.times * picked * (table.numbers(figure) if isinstance(figure, str) else figure or 0.0)
    rate = {currency: rate_of(rates, currency) for currency in {offer.currency for offer, _ in table.flows}}
    return Markups(np.array([rate[offer.currency] for offer, _ in table.flows]), *sums["cost"], *sums["choice"])


def one_off_costs(table: FlowTable, charges: Iterable[ChargeRow]) -> dict[tuple[str, str], float]:
    """For each supplier and item that has any. Of one charge's figures for its breaks and sites, the largest counts."""
    costs: dict[tuple[str, str], float] = {}
    for charge in (charge for charge in charges if charge.once is not None):
        figures = table.numbers(charge.once) if isinstance(charge.once, str) else charge.once or 0.0
        money, largest = charge.times * table.mask(charge.where) * figures, dict[tuple[str, str], float]()
        for k in np.flatnonzero(money > 0).tolist():
            pair = table.flows[k][0].supplier, table.flows[k][0].item
            largest[pair] = max(largest.get(pair, 0.0), float(money[k]))
        costs |= {pair: costs.get(pair, 0.0) + cost for pair, cost in largest.items()}
    return costs


def rate_of(rates: Mapping[str, float], currency: str | None) -> float:
    """The problem's money for one unit of the currency. A missing rate is asked for, never assumed."""
    code = currency_code(currency) if currency else None
    if code is not None and code not in rates:
        raise RefinementError(f"I have no exchange rate for {code}. What is one {code} worth?", missing="rate")
    return 1.0 if code is None else rates[code]
