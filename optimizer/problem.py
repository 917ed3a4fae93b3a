"""A sourcing problem: its tables, and the look-ups that follow from them alone."""

from __future__ import annotations

import hashlib
from collections import defaultdict
from dataclasses import dataclass, field, fields, replace
from functools import cache, cached_property
from graphlib import TopologicalSorter
from typing import Annotated, Any, Protocol

import numpy as np
from pydantic import TypeAdapter

from optimizer.attributes.flow_table import FlowTable
from optimizer.attributes.index import AttributeIndex
from optimizer.attributes.landed_cost import markups_of, one_off_costs, rate_of
from optimizer.keys import Node
from optimizer.lead_times import with_predicted_times
from optimizer.notation import currency_code
from optimizer.tables import (
    UNLESS_EMPTY,
    ChargeRow,
    Component,
    DiscountTier,
    EventChange,
    Item,
    LimitRow,
    Need,
    Offer,
    Order,
    RateRow,
    Resource,
    Role,
    Rule,
    ScenarioChange,
    Settings,
    Supplier,
)


class _Applicable(Protocol):
    def apply(self, problem: Problem) -> Problem: ...


@dataclass(frozen=True)
class Problem:
    """Immutable. Make one with `load_problem` or `problem_from_tables`, and vary it with `refine`."""

    offers: tuple[Offer, ...]
    demand: tuple[Need, ...]
    suppliers: tuple[Supplier, ...] = ()
    bom: tuple[Component, ...] = ()
    resources: tuple[Resource, ...] = ()
    scenarios: tuple[ScenarioChange, ...] = ()
    orders: tuple[Order, ...] = ()
    rules: tuple[Rule, ...] = ()
    settings: Settings = field(default_factory=Settings)
    # What was skipped or assumed while the files were read, in sentences.
    notes: tuple[str, ...] = field(default=(), compare=False)
    # The `items` table. `items` itself is the list of names.
    catalogue: Annotated[tuple[Item, ...], UNLESS_EMPTY] = ()
    limits: Annotated[tuple[LimitRow, ...], UNLESS_EMPTY] = ()
    discounts: Annotated[tuple[DiscountTier, ...], UNLESS_EMPTY] = ()
    rates: Annotated[tuple[RateRow, ...], UNLESS_EMPTY] = ()
    charges: Annotated[tuple[ChargeRow, ...], UNLESS_EMPTY] = ()
    events: Annotated[tuple[EventChange, ...], UNLESS_EMPTY] = ()

    def table(self, name: str) -> tuple[Any, ...]:
        """The rows of the table that has this name in a problem's files."""
        return getattr(self, field_of_table(name))

    def refine(self, *refinements: _Applicable) -> Problem:
        """This problem with the refinements applied in order. Raises RefinementError if one does not fit."""
        problem = self
        for refinement in refinements:
            problem = refinement.apply(problem)
        return problem

    def with_settings(self, **changes: Any) -> Problem:
        return replace(self, settings=replace(self.settings, **changes))

    def with_awards(self, **tables: Any) -> Problem:
        """With other rules, limits, discounts, rates, charges or events. The look-ups for filters are kept."""
        changed = replace(self, **tables)
        kept = ("supplier", "sells", "roles", "sites", "timed_offers", "attributes", "routes", "flow_table")
        changed.__dict__.update({name: self.__dict__[name] for name in kept if name in self.__dict__})
        return changed

    def to_json(self) -> str:
        # Defaults are written out, so that a stored problem keeps its meaning if a default changes.
        return _adapter().dump_json(self, exclude_none=True).decode()

    @staticmethod
    def from_json(text: str) -> Problem:
        return _adapter().validate_json(text)

    def __getstate__(self) -> dict[str, Any]:
        """Cached look-ups stay behind when a problem travels to a worker."""
        return {column.name: getattr(self, column.name) for column in fields(self)}

    @cached_property
    def fingerprint(self) -> str:
        return hashlib.sha256(_adapter().dump_json(self, exclude={"notes"}, exclude_defaults=True)).hexdigest()

    @cached_property
    def supplier(self) -> dict[str, Supplier]:
        """Everyone who offers something, listed in `suppliers` or not."""
        listed = {row.supplier: row for row in self.suppliers if row.supplier in self.sells}
        return listed | {name: Supplier(name) for name in self.sells if name not in listed}

    @cached_property
    def sells(self) -> dict[str, tuple[str, ...]]:
        items: dict[str, dict[str, None]] = defaultdict(dict)
        for offer in self.offers:
            items[offer.supplier][offer.item] = None
        return {supplier: tuple(sold) for supplier, sold in items.items()}

    @cached_property
    def customers(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(need.customer for need in self.demand))

    @cached_property
    def needs(self) -> dict[Node, Need]:
        """The rows of demand, in their order, by customer and item."""
        return {Node(need.customer, need.item): need for need in self.demand}

    @cached_property
    def components(self) -> dict[str, dict[str, float]]:
        recipes: dict[str, dict[str, float]] = defaultdict(dict)
        for row in self.bom:
            if row.quantity > 0:
                recipes[row.product][row.component] = row.quantity
        return dict(recipes)

    @cached_property
    def items(self) -> tuple[str, ...]:
        """Every item, each product before its components."""
        sorter: TopologicalSorter[str] = TopologicalSorter()
        for item in [need.item for need in self.demand] + [offer.item for offer in self.offers]:
            sorter.add(item)
        for product, recipe in self.components.items():
            for component in recipe:
                sorter.add(component, product)
        return tuple(sorter.static_order())

    @cached_property
    def roles(self) -> dict[tuple[str, str], Role]:
        """What each supplier does for each item that it offers."""
        received = {(offer.to, offer.item) for offer in self.offers if offer.to != offer.supplier}
        stated = {(offer.supplier, offer.item): offer.role for offer in self.offers if offer.role}
        roles: dict[tuple[str, str], Role] = {}
        for supplier, items in self.sells.items():
            for item in items:
                implied: Role = "warehouse" if (supplier, item) in received else "plant"
                role = stated.get((supplier, item)) or self.supplier[supplier].role or implied
                roles[supplier, item] = "source" if role == "plant" and item not in self.components else role
        return roles

    def inputs(self, supplier: str, item: str) -> dict[str, float]:
        """What the supplier must receive for each unit of the item that it ships."""
        role = self.roles[supplier, item]
        return {} if role == "source" else self.components[item] if role == "plant" else {item: 1.0}

    @cached_property
    def sites(self) -> dict[str, tuple[str, ...]]:
        """For each item, the customers, plants and warehouses that need it."""
        needing: dict[str, dict[str, None]] = {item: {} for item in self.items}
        for need in self.demand:
            needing[need.item][need.customer] = None
        for supplier, item in self.roles:
            for needed in self.inputs(supplier, item):
                needing[needed][supplier] = None
        return {item: tuple(sites) for item, sites in needing.items()}

    @cached_property
    def requirement(self) -> dict[str, float]:
        """Units of each item that the listed demand takes beyond the stock, through every level of the bill."""
        units = dict.fromkeys(self.items, 0.0)
        for need in self.demand:
            units[need.item] += need.net_quantity
        made = {item for (_, item), role in self.roles.items() if role == "plant"}
        for item in self.items:
            for component, quantity in self.components[item].items() if item in made else ():
                units[component] += quantity * units[item]
        return units

    @cached_property
    def timed_offers(self) -> tuple[Offer, ...]:
        """The offers, with blank lead times and lateness predicted from past orders."""
        return with_predicted_times(self.offers, self.orders)

    def shortage_cost(self, need: Need) -> float | None:
        return self.settings.shortage_cost if need.shortage_cost is None else need.shortage_cost

    @cached_property
    def mean_shortage_cost(self) -> float:
        costs = [cost for need in self.demand if (cost := self.shortage_cost(need)) is not None]
        return sum(costs) / len(costs) if costs else 0.0

    @cached_property
    def attributes(self) -> AttributeIndex:
        """The names that a filter may use, and their values."""
        currency = self.settings.currency
        return AttributeIndex(self.timed_offers, self.supplier, self.demand, self.catalogue, self.roles, currency)

    @cached_property
    def routes(self) -> tuple[tuple[int, str], ...]:
        """Each offer's position, with each site that it holds for. A site's own quote comes before a general one."""
        own = {(offer.supplier, offer.item, offer.to) for offer in self.offers if offer.to}
        return tuple(
            (position, site)
            for position, offer in enumerate(self.offers)
            for site in ((offer.to,) if offer.to else self.sites[offer.item])
            if offer.to or (offer.supplier, offer.item, site) not in own
        )

    @cached_property
    def flow_table(self) -> FlowTable:
        """The `routes`, for filters to pick from."""
        return FlowTable(self.attributes, [(self.timed_offers[position], site) for position, site in self.routes])

    @cached_property
    def need_table(self) -> FlowTable:
        """The rows of demand, for filters on items and sites to pick from."""
        return FlowTable(self.attributes, [(Offer("", need.item, 0.0), need.customer) for need in self.demand])

    @cached_property
    def exchange_rates(self) -> dict[str, float]:
        """The problem's money for one unit of each currency, by its code."""
        stated = {currency_code(row.currency): row.rate for row in self.rates}
        return stated | {currency_code(self.settings.currency): 1.0}

    def rate(self, currency: str | None) -> float:
        """The problem's money for one unit of the currency. Raises RefinementError if no rate is known."""
        return rate_of(self.exchange_rates, currency)

    def landed_price(self, offer: Offer, site: str) -> float:
        """What one unit costs at the site as listed, in the problem's money, with charges and before discounts."""
        return self._unit_prices(offer, site)[0]

    def choice_charge(self, offer: Offer, site: str) -> float:
        """What one unit counts for beyond its landed price, when suppliers are chosen."""
        return self._unit_prices(offer, site)[1]

    @cached_property
    def one_off_costs(self) -> dict[tuple[str, str], float]:
        """The money paid once if a supplier gets any of an item, by supplier and item."""
        has_any = any(charge.once is not None for charge in self.charges)
        return one_off_costs(self.flow_table, self.charges) if has_any else {}

    def _unit_prices(self, offer: Offer, site: str) -> tuple[float, float]:
        if not self.charges:
            return offer.unit_cost * self.rate(offer.currency), 0.0
        return self._route_prices.get((offer, site)) or self._prices(FlowTable(self.attributes, [(offer, site)]))[0]

    @cached_property
    def _route_prices(self) -> dict[tuple[Offer, str], tuple[float, float]]:
        return dict(zip(self.flow_table.flows, self._prices(self.flow_table), strict=True))

    def _prices(self, table: FlowTable) -> list[tuple[float, float]]:
        markups = markups_of(table, self.exchange_rates, self.charges)
        quoted = np.array([offer.unit_cost for offer, _ in table.flows])
        landed = markups.landed(quoted)
        return list(zip(landed.tolist(), markups.choice_charge(quoted, landed).tolist(), strict=True))


def field_of_table(name: str) -> str:
    """The field of a `Problem` that holds the table of this name."""
    return "catalogue" if name == "items" else name


@cache
def _adapter() -> TypeAdapter[Problem]:
    return TypeAdapter(Problem)
