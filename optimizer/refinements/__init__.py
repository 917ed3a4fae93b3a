"""The typed changes that a problem can take. They load without the solver."""

from typing import Annotated, Literal
from pydantic import Field
from optimizer.refinements.base import (
    Amount,
    AmountOrRange,
    Criterion,
    Fraction,
    Name,
    NonNegative,
    Refinement,
    Statement,
)


class DemandVariation(Refinement):
    kind: Literal["demand_variation"] = "demand_variation"
    fraction: Fraction
    item: Name | None = None
    customer: Name | None = None


class Demand(AmountOrRange):
    kind: Literal["demand"] = "demand"
    item: Name | None = None
    customer: Name | None = None


class AddSupplier(Refinement):
    kind: Literal["add_supplier"] = "add_supplier"
    supplier: Name | None = None
    item: Name | None = None
    unit_cost: NonNegative | None = None
    capacity: NonNegative | None = None
    fixed_cost: NonNegative | None = None
    lead_time: NonNegative | None = None
    min_quantity: NonNegative | None = None


class Cost(AmountOrRange):
    kind: Literal["cost"] = "cost"
    supplier: Name | None = None
    item: Name | None = None
    to: Name | None = None


class FixedCost(Amount):
    kind: Literal["fixed_cost"] = "fixed_cost"
    supplier: Name


class Capacity(Amount):
    kind: Literal["capacity"] = "capacity"
    supplier: Name


class LeadTime(Amount):
    kind: Literal["lead_time"] = "lead_time"
    supplier: Name
    item: Name | None = None


class Reliability(Refinement):
    kind: Literal["reliability"] = "reliability"
    supplier: Name
    probability: Fraction


class Confidence(Refinement):
    kind: Literal["confidence"] = "confidence"
    level: Annotated[float, Field(ge=0, lt=1)]


class Exclude(Refinement):
    kind: Literal["exclude"] = "exclude"
    supplier: Name
    item: Name | None = None
    to: Name | None = None


class Require(Refinement):
    kind: Literal["require"] = "require"
    supplier: Name
    item: Name | None = None
    to: Name | None = None


class Only(Refinement):
    kind: Literal["only"] = "only"
    supplier: Name
    item: Name | None = None
    to: Name | None = None


class Dedicate(Refinement):
    kind: Literal["dedicate"] = "dedicate"
    supplier: Name
    to: Name


class Limit(Refinement):
    """At least one of min and max, and min <= max."""

    kind: Literal["limit"] = "limit"
    criterion: Criterion
    min: NonNegative | None = None
    max: NonNegative | None = None
    item: Name | None = None


class Priority(Refinement):
    kind: Literal["priority"] = "priority"
    more: Criterion
    less: Criterion | None = None
