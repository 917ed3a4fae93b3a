"""Charges and currencies."""

from dataclasses import replace
from typing import Literal

from optimizer.awards.checks import check_charge, check_rate
from optimizer.errors import RefinementError
from optimizer.filters import joined
from optimizer.notation import currency_code
from optimizer.problem import Problem
from optimizer.refinements.base import AboutSuppliers, AmountOrRange, Filtered, as_variation
from optimizer.refinements.lookup import matching_offers, with_own_rows
from optimizer.tables import ChargeRow, Name, NonNegative, RateRow, Signed


class Charge(Filtered):
    """Duty, freight or the like. It replaces the charge of the same name on the same flows."""

    kind: Literal["charge"] = "charge"
    name: Name | None = None
    fraction: Signed | Name | None = None
    per_unit: Signed | Name | None = None
    counts: Literal["cost", "choice"] | None = None
    times: Signed | None = None
    once: NonNegative | Name | None = None

    def apply(self, problem: Problem) -> Problem:
        times = 1.0 if self.times is None else self.times
        row = ChargeRow(
            self.name or "charge", self.where, self.fraction, self.per_unit, self.counts or "cost", times, self.once
        )
        check_charge(problem, row)
        same = problem.attributes.canonical
        subject = (row.name.casefold(), same(row.where), row.counts)
        others = (old for old in problem.charges if (old.name.casefold(), same(old.where), old.counts) != subject)
        return problem.with_awards(charges=(*others, row))


class ExchangeRate(AmountOrRange):
    """The problem's money for one unit of a currency. Within a range, all offers in that currency move together."""

    kind: Literal["exchange_rate"] = "exchange_rate"
    currency: Name

    def apply(self, problem: Problem) -> Problem:
        code = currency_code(self.currency)
        old = next((row for row in problem.rates if currency_code(row.currency) == code), None)
        if self.low is not None and self.high is not None:
            rate, variation = as_variation(self.low, self.high)
        elif self.value is not None:
            rate, variation = self.value, 0.0
        elif old is None:
            raise RefinementError(f"I have no exchange rate for {code} yet. What is one {code} worth?", "value")
        else:
            rate, variation = self._changed(old.rate, f"the rate for {code}"), old.variation
        if rate <= 0:
            raise RefinementError(f"An exchange rate must be above 0. What is one {code} worth?", "value")
        row = RateRow(code, rate, variation)
        check_rate(problem, row)
        return problem.with_awards(rates=(*(other for other in problem.rates if other != old), row))


class OfferCurrency(AboutSuppliers):
    """Says that prices on file are in another currency. Their figures stay as they are."""

    kind: Literal["offer_currency"] = "offer_currency"
    currency: Name
    rate: NonNegative | None = None
    item: Name | None = None

    def apply(self, problem: Problem) -> Problem:
        code = currency_code(self.currency)
        matching_offers(problem, self.supplier, self.item, where=self.where)
        if self.rate is not None:
            problem = ExchangeRate(currency=code, value=self.rate).apply(problem)
        problem.rate(code)
        problem = with_own_rows(problem, joined(self.where, supplier=self.supplier, item=self.item))
        chosen = set(matching_offers(problem, self.supplier, self.item, where=self.where))
        foreign = None if code == currency_code(problem.settings.currency) else code
        offers = (replace(offer, currency=foreign) if offer in chosen else offer for offer in problem.offers)
        return replace(problem, offers=tuple(offers))
