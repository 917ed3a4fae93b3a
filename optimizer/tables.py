"""The problem format: one row type per table. Reading, checking and the manual's column list all come from here."""

from dataclasses import dataclass
from operator import not_
from typing import Annotated, Literal

from pydantic import Field, StringConstraints

from optimizer.filters import joined, parse_filter

OWN_SITE = "own site"
# Beyond this, doubles cannot hold a plan's small terms beside its large ones.
LARGEST = 1e12
MOST_SCENARIOS = 5000

Name = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=200)]
NonNegative = Annotated[float, Field(ge=0, le=LARGEST, allow_inf_nan=False)]
Fraction = Annotated[float, Field(ge=0, le=1, allow_inf_nan=False)]
Level = Annotated[float, Field(ge=0, lt=1, allow_inf_nan=False)]
Count = Annotated[int, Field(ge=0, le=1_000_000)]
Role = Literal["source", "plant", "warehouse"]
Criterion = Literal["cost", "unmet", "lateness", "lead_time", "delay", "reputation", "suppliers", "risk"]
ScenarioField = Literal[
    "demand",
    "demand_factor",
    "unit_cost",
    "cost_factor",
    "extra_cost",
    "capacity",
    "disruption",
    "expansion_cost",
    "tariff",
]
Signed = Annotated[float, Field(ge=-LARGEST, le=LARGEST, allow_inf_nan=False)]
Where = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=30_000)]
DiscountMeasure = Literal["spend", "units", "items"]
# Keeps the stored form of a problem that has none of these as short as it was before they existed.
UNLESS_EMPTY = Field(exclude_if=not_)
# A row's further columns, as pairs of a name and a value. Blank cells are left out.
Attributes = Annotated[tuple[tuple[str, str | float], ...], UNLESS_EMPTY]
IsoDate = Annotated[str, StringConstraints(pattern=r"^\d{4}-\d\d-\d\d$")]


@dataclass(frozen=True, slots=True)
class Offer:
    supplier: Annotated[Name, "Who sells."]
    item: Annotated[Name, "What is sold."]
    unit_cost: Annotated[NonNegative, "The delivered price of one unit."]
    to: Annotated[Name | None, "The customer or supplier that receives it. Blank: every site that needs it."] = None
    min_quantity: Annotated[NonNegative, "The least total of this item from this supplier that earns the price."] = 0.0
    max_quantity: Annotated[NonNegative | None, "The most at this price: in all, or to `to` if that is given."] = None
    lead_time: Annotated[NonNegative | None, "Days to deliver. Blank: predicted from `orders`, or else 0."] = None
    lateness: Annotated[NonNegative | None, "Days that deliveries tend to slip. Blank: as for `lead_time`."] = None
    variation: Annotated[Fraction, "0.1: the price is uniform within ±10%. One item's prices move together."] = 0.0
    role: Annotated[Role | None, "The supplier's role for this item alone."] = None
    currency: Annotated[Name | None, "The currency of `unit_cost`, which `rates` converts. Blank: the problem's."] = (
        None
    )
    attributes: Attributes = ()


@dataclass(frozen=True, slots=True)
class Need:
    item: Annotated[Name, "What is wanted."]
    quantity: Annotated[NonNegative, "Units wanted."]
    customer: Annotated[Name, "Who wants it."] = OWN_SITE
    due_days: Annotated[NonNegative | None, "Days until it is due. Blank: never late."] = None
    shortage_cost: Annotated[NonNegative | None, "Money lost per unit short. Blank: the setting."] = None
    variation: Annotated[Fraction, "0.1: the quantity is uniform within ±10%, independently of other rows."] = 0.0
    min_suppliers: Annotated[Count | None, "The fewest suppliers of this item, over all customers."] = None
    max_suppliers: Annotated[Count | None, "The most suppliers of this item, over all customers."] = None
    baseline_cost: Annotated[NonNegative | None, "The unit price paid so far, which savings are measured from."] = None
    on_hand: Annotated[NonNegative | None, "Units in stock, which need no buying."] = None
    attributes: Attributes = ()

    @property
    def net_quantity(self) -> float:
        """The units wanted beyond the stock on hand."""
        return max(self.quantity - (self.on_hand or 0.0), 0.0)


@dataclass(frozen=True, slots=True)
class Supplier:
    supplier: Annotated[Name, "A source, plant or warehouse."]
    fixed_cost: Annotated[NonNegative, "Paid once if it is chosen."] = 0.0
    capacity: Annotated[NonNegative | None, "Units shipped, all items together. Blank: unlimited."] = None
    reputation: Annotated[NonNegative | None, "Any score on which higher is better. Blank: not counted."] = None
    reliability: Annotated[Fraction, "0.9: wholly out one time in ten."] = 1.0
    expansion_limit: Annotated[NonNegative, "Capacity that can be added once the future is known."] = 0.0
    expansion_cost: Annotated[NonNegative, "Money per unit of capacity added."] = 0.0
    group: Annotated[Name | None, "At most one member of a group is chosen."] = None
    role: Annotated[
        Role | None, "A `source` needs nothing, a `plant` needs components, a `warehouse` passes items on."
    ] = None
    attributes: Attributes = ()


@dataclass(frozen=True, slots=True)
class Item:
    """What is known of an item, whoever sells it."""

    item: Annotated[Name, "The item that the further columns describe."]
    attributes: Attributes = ()


@dataclass(frozen=True, slots=True)
class Component:
    product: Annotated[Name, "What is made."]
    component: Annotated[Name, "What goes into it."]
    quantity: Annotated[NonNegative, "Units of the component in one product."]


@dataclass(frozen=True, slots=True)
class Resource:
    supplier: Annotated[Name, "Whose resource it is."]
    resource: Annotated[Name, "Its name, such as machine hours."]
    capacity: Annotated[NonNegative, "How much there is. The same on each of the resource's rows."]
    item: Annotated[Name | None, "The item that uses it. Blank: every item without a row of its own."] = None
    usage: Annotated[NonNegative, "How much one unit uses."] = 1.0
    rework: Annotated[NonNegative, "Units redone, which load the resource whenever the supplier is chosen."] = 0.0


@dataclass(frozen=True, slots=True)
class ScenarioChange:
    scenario: Annotated[Name, "The name of a future."]
    probability: Annotated[Fraction, "Its probability, the same on each of its rows."]
    field: Annotated[ScenarioField | None, "What changes. Blank: nothing."] = None
    value: Annotated[
        Signed | None, "The new figure, the factor, the money added per unit, or the fraction lost or charged."
    ] = None
    supplier: Annotated[Name | None, "Only for this supplier."] = None
    item: Annotated[Name | None, "Only for this item."] = None
    customer: Annotated[Name | None, "Only for this customer or receiving site."] = None
    where: Annotated[Where | None, "Only for what this filter picks."] = None

    @property
    def scope(self) -> str | None:
        """The filter of all that the row changes."""
        return joined(self.where, supplier=self.supplier, item=self.item, to=self.customer)


@dataclass(frozen=True, slots=True)
class EventChange:
    """One change that an event brings. Events are independent of each other, and of the named scenarios."""

    event: Annotated[Name, "Its name. Rows of one name happen together."]
    probability: Annotated[Fraction, "The chance that it happens, the same on each of its rows."]
    field: Annotated[ScenarioField, "What changes, as in `scenarios`."]
    value: Annotated[Signed, "As in `scenarios`."]
    where: Annotated[Where | None, "What it hits. Blank: everything."] = None


@dataclass(frozen=True, slots=True)
class Order:
    supplier: Annotated[Name, "Who it was ordered from."]
    item: Annotated[Name, "What was ordered."]
    quantity: Annotated[NonNegative, "Units ordered."]
    unit_cost: Annotated[NonNegative | None, "The price paid."] = None
    ordered: Annotated[IsoDate | None, "The date of the order."] = None
    promised: Annotated[IsoDate | None, "The date promised."] = None
    delivered: Annotated[IsoDate | None, "The date of delivery."] = None


@dataclass(frozen=True, slots=True)
class Rule:
    kind: Annotated[
        Literal["exclude", "require", "only", "dedicate", "limit", "keep", "leave", "together"],
        "As the act of the same name; `keep` and `leave` hold an adopted plan's suppliers in and the others out; "
        "`together` gives orders to all the suppliers that `where` picks, or to none.",
    ]
    supplier: Annotated[Name | None, "The supplier it is about; not for `limit`."] = None
    item: Annotated[Name | None, "Only for this item."] = None
    to: Annotated[Name | None, "Only for this site."] = None
    criterion: Annotated[Criterion | None, "What a `limit` bounds."] = None
    min: Annotated[NonNegative | None, "The least `reputation` or number of `suppliers`."] = None
    max: Annotated[NonNegative | None, "The most of any criterion but `reputation`."] = None
    where: Annotated[Where | None, "Only for what this filter picks. It may stand in for `supplier`."] = None

    @property
    def needed_columns(self) -> tuple[str, ...]:
        """Those that a rule of this kind must fill."""
        who = () if self.where else ("supplier",)
        return {"limit": ("criterion",), "dedicate": (*who, "to"), "together": ("where",)}.get(self.kind, who)

    @property
    def scope(self) -> str | None:
        """The filter of all that the rule is about. The site of `dedicate` is the exception to it."""
        to = None if self.kind == "dedicate" else self.to
        return joined(self.where, supplier=self.supplier, item=self.item, to=to)


@dataclass(frozen=True, slots=True)
class LimitRow:
    """Bounds on the expected amount of one measure."""

    measure: Annotated[Name, "`units`, `spend`, `suppliers` (how many get anything), or a numeric attribute."]
    where: Annotated[Where | None, "The flows that count. Blank: all."] = None
    each: Annotated[Name | None, "`supplier`, `item`, `to` or attributes, joined by `;`. It holds for each apart."] = (
        None
    )
    min: Annotated[NonNegative | None, "The least. Under a supplier-side `each`, only for those with orders."] = None
    max: Annotated[NonNegative | None, "The most."] = None
    share: Annotated[bool, "`yes`: the bounds are fractions of what all suppliers get in the same scope."] = False
    penalty: Annotated[NonNegative | None, "Money per unit of the measure beyond a bound. Blank: it is hard."] = None


@dataclass(frozen=True, slots=True)
class DiscountTier:
    """What a supplier gives back once a threshold is reached."""

    supplier: Annotated[Name, "Who gives it."]
    threshold: Annotated[NonNegative, "The least of the measure that earns it."]
    name: Annotated[Name, "Rows with one supplier and name are tiers: only the best one reached pays."] = "discount"
    where: Annotated[Where | None, "The supplier's flows that count, and are discounted. Blank: all."] = None
    measure: Annotated[DiscountMeasure, "`spend`, `units`, or `items` (how many it wins whole)."] = "spend"
    fraction: Annotated[Fraction | None, "The part of the spend that comes off."] = None
    amount: Annotated[NonNegative | None, "Or else a lump sum."] = None
    applies: Annotated[Literal["all", "excess"], "To `all` of the spend, or the `excess` over the threshold."] = "all"


@dataclass(frozen=True, slots=True)
class RateRow:
    """An exchange rate."""

    currency: Annotated[Name, "A currency that offers are quoted in."]
    rate: Annotated[Annotated[float, Field(gt=0, le=LARGEST)], "The problem's money for one unit of it."]
    variation: Annotated[Fraction, "0.1: the rate is uniform within ±10%."] = 0.0


@dataclass(frozen=True, slots=True)
class ChargeRow:
    """Something that comes on top of the quoted price. A negative figure comes off it."""

    name: Annotated[Name, "Such as duty or freight."]
    where: Annotated[Where | None, "The flows that bear it. Blank: all."] = None
    fraction: Annotated[Signed | Name | None, "A part of the price: a number, or a numeric attribute."] = None
    per_unit: Annotated[Signed | Name | None, "Money per unit: a number, or a numeric attribute."] = None
    counts: Annotated[Literal["cost", "choice"], "As `cost`, or only in the `choice` of suppliers."] = "cost"
    times: Annotated[Signed, "Multiplies the figures: a carbon price is `per_unit` co2, times 0.08."] = 1.0
    once: Annotated[
        NonNegative | Name | None, "Money paid once for each item that a supplier gets, such as tooling. As `per_unit`."
    ] = None


@dataclass(frozen=True, slots=True)
class Settings:
    currency: Annotated[Name, "For display."] = "$"
    shortage_cost: Annotated[NonNegative | None, "Money per unit short, where `demand` gives none."] = None
    lateness_cost: Annotated[NonNegative, "Money per day late, summed over customers."] = 0.0
    confidence: Annotated[Level | None, "The CVaR level on total unmet demand. Blank: risk-neutral."] = None
    risk_cost: Annotated[NonNegative | None, "Money per unit of that CVaR. Blank: the mean shortage cost."] = None
    budget: Annotated[NonNegative | None, "The target for downside risk and the chance of overspending."] = None
    scenarios: Annotated[
        Annotated[int, Field(ge=1, le=MOST_SCENARIOS)], "Futures drawn once anything is uncertain."
    ] = 50
    seed: Annotated[Annotated[int, Field(ge=0)], "Chooses the draws."] = 0
    capacity_rule: Annotated[Literal["each", "average"], "Capacity holds in `each` future, or on `average`."] = "each"
    min_share: Annotated[
        Annotated[float, Field(ge=0.0001, le=1)],
        "The least part of an item's need that a counted or required supplier gets.",
    ] = 0.05
    shortage_weight: Annotated[NonNegative, "Scales every shortage cost in the objective."] = 1.0
    lead_time_cost: Annotated[NonNegative, "Money per day of the longest lead time in use."] = 0.0
    delay_cost: Annotated[NonNegative, "Money per day of the largest `lateness` of an offer in use."] = 0.0
    reputation_cost: Annotated[NonNegative, "Money per point that the lowest reputation is below the best."] = 0.0
    supplier_cost: Annotated[NonNegative, "Money per chosen supplier, beyond its fixed cost."] = 0.0


ROW_TYPES: dict[str, type] = {
    "offers": Offer,
    "demand": Need,
    "suppliers": Supplier,
    "bom": Component,
    "resources": Resource,
    "scenarios": ScenarioChange,
    "orders": Order,
    "rules": Rule,
    "items": Item,
    "limits": LimitRow,
    "discounts": DiscountTier,
    "rates": RateRow,
    "charges": ChargeRow,
    "events": EventChange,
}
# The columns that tell a table's rows apart.
KEYS = {
    "offers": ("supplier", "item", "to", "min_quantity"),
    "demand": ("customer", "item"),
    "suppliers": ("supplier",),
    "bom": ("product", "component"),
    "resources": ("supplier", "resource", "item"),
    "items": ("item",),
    "rates": ("currency",),
}
AWARD_TABLES = ("items", "limits", "discounts", "rates", "charges", "events")
# Those whose further columns are kept. In this order a table's value stands in for the blanks of the one before.
ATTRIBUTE_TABLES = ("offers", "suppliers", "demand", "items")
REQUIRED_TABLES = ("offers", "demand")
TABLE_NAMES = (*ROW_TYPES, "settings")


def fits(wanted: str | None, name: str | None) -> bool:
    """Whether a filter lets a name through. A blank filter matches everything."""
    return wanted is None or wanted == name


def precedence(row: ScenarioChange) -> int:
    """Among rows that set one figure, the one with the most filters wins, and then the later."""
    return sum(name is not None for name in (row.supplier, row.item, row.customer)) + len(parse_filter(row.where))
