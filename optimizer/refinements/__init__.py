"""The typed changes that a problem can take. They load without the solver."""

from optimizer.refinements.adoption import Adopt
from optimizer.refinements.attitudes import Confidence, Priority, Rates
from optimizer.refinements.base import Refinement
from optimizer.refinements.base import Statement as Statement
from optimizer.refinements.budget import Budget
from optimizer.refinements.demand import Demand, DemandVariation
from optimizer.refinements.learned import Learned
from optimizer.refinements.new_supplier import AddSupplier
from optimizer.refinements.prices import Cost
from optimizer.refinements.rules import Dedicate, Exclude, Limit, Only, Require
from optimizer.refinements.sample_size import SampleSize
from optimizer.refinements.terms import Capacity, FixedCost, LeadTime, Reliability
from optimizer.tables import Criterion as Criterion
from optimizer.tables import Name as Name

# The library's names. The three others above are for the parser's acts.
__all__ = [
    "AddSupplier",
    "Adopt",
    "Budget",
    "Capacity",
    "Confidence",
    "Cost",
    "Dedicate",
    "Demand",
    "DemandVariation",
    "Exclude",
    "FixedCost",
    "LeadTime",
    "Learned",
    "Limit",
    "Only",
    "Priority",
    "Rates",
    "Refinement",
    "Reliability",
    "Require",
    "SampleSize",
]
