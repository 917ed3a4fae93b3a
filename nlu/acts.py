"""Everything that a message can mean: the optimizer's refinements, and the acts that steer the conversation."""

from collections.abc import Mapping
from functools import reduce
from operator import or_
from typing import Annotated, Any, Literal

from pydantic import Field, TypeAdapter

from nlu import method_acts
from optimizer.refinements import (
    AddSupplier,
    Capacity,
    Confidence,
    Cost,
    Dedicate,
    Demand,
    DemandVariation,
    Exclude,
    FixedCost,
    LeadTime,
    Limit,
    Name,
    Only,
    Priority,
    Reliability,
    Require,
    Statement,
)


class Prefer(Statement):
    kind: Literal["prefer"] = "prefer"
    choice: Literal["A", "B", "tie", "skip"]


class Complaint(Statement):
    kind: Literal["complaint"] = "complaint"
    about: Literal["unrealistic", "unmet", "spread", "cost"]


class Why(Statement):
    kind: Literal["why", "why_not"]
    supplier: Name
    item: Name | None = None
    to: Name | None = None


class Show(Statement):
    kind: Literal["show"] = "show"
    topic: Literal["plan", "cost", "risk", "network", "history", "assumptions"]


class Command(Statement):
    """An act that has no fields."""

    kind: Literal["compare", "shortlist", "frontier", "accept", "undo", "export", "help", "yes", "no"]


Act = (
    DemandVariation
    | Demand
    | AddSupplier
    | Cost
    | FixedCost
    | Capacity
    | LeadTime
    | Reliability
    | Confidence
    | Exclude
    | Require
    | Only
    | Dedicate
    | Limit
    | Priority
    | Prefer
    | Complaint
    | Why
    | Show
    | Command
)

_ANY_ACT: Any = reduce(or_, method_acts.ACTS, Act)
_ADAPTER: TypeAdapter[Act] = TypeAdapter(Annotated[_ANY_ACT, Field(discriminator="kind")])


def act_from_json(fields: Mapping[str, Any]) -> Act:
    """Raises pydantic's ValidationError for a missing field or an impossible value."""
    return _ADAPTER.validate_python(fields)
