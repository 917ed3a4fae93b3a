"""Refinements that say what a plan must or must not do. A later rule replaces an earlier one that it reverses."""

from dataclasses import replace
from typing import Literal, Self

from pydantic import model_validator

from optimizer.errors import RefinementError
from optimizer.problem import Problem
from optimizer.refinements.base import Refinement
from optimizer.refinements.lookup import check_name, matching_offers
from optimizer.tables import Criterion, Name, NonNegative, Rule, fits


class _SupplierRule(Refinement):
    supplier: Name

    def apply(self, problem: Problem) -> Problem:
        rule = Rule(**self.model_dump())
        matching_offers(problem, rule.supplier, rule.item, rule.to)
        kept = (earlier for earlier in problem.rules if not _replaces(problem, rule, earlier))
        return replace(problem, rules=(*kept, rule))


class Exclude(_SupplierRule):
    kind: Literal["exclude"] = "exclude"
    item: Name | None = None
    to: Name | None = None


class Require(_SupplierRule):
    """The supplier is chosen, and gets at least the `min_share` of the need."""

    kind: Literal["require"] = "require"
    item: Name | None = None
    to: Name | None = None


class Only(_SupplierRule):
    """Nobody else serves the item or site. With neither, that means the items that this supplier offers."""

    kind: Literal["only"] = "only"
    item: Name | None = None
    to: Name | None = None


class Dedicate(_SupplierRule):
    """The supplier serves no other site."""

    kind: Literal["dedicate"] = "dedicate"
    to: Name


class Limit(Refinement):
    kind: Literal["limit"] = "limit"
    criterion: Criterion
    min: NonNegative | None = None
    max: NonNegative | None = None
    item: Name | None = None

    @model_validator(mode="after")
    def _bounded(self) -> Self:
        if self.min is None and self.max is None:
            raise ValueError("a limit needs a min or a max")
        if self.min is not None and self.max is not None and self.min > self.max:
            raise ValueError("min must not be above max")
        return self

    def apply(self, problem: Problem) -> Problem:
        check_name(self.item, problem.items, "item")
        rule = Rule(**self.model_dump())
        if complaint := limit_complaint(rule):
            raise RefinementError(complaint)
        if self.criterion == "reputation" and all(row.reputation is None for row in problem.supplier.values()):
            raise RefinementError("I have no reputation scores for your suppliers, so I can't hold them to one.")
        if self.criterion == "unmet" and self.item and all(need.item != self.item for need in problem.demand):
            raise RefinementError(f"No customer orders {self.item} itself, so none of it can be short.")
        same = [r for r in problem.rules if (r.kind, r.criterion, r.item) == ("limit", self.criterion, self.item)]
        for earlier in same:
            # The other end of an earlier limit stands, unless the two ends would cross.
            low = earlier.min if rule.min is None else rule.min
            high = earlier.max if rule.max is None else rule.max
            if low is None or high is None or low <= high:
                rule = replace(rule, min=low, max=high)
        return replace(problem, rules=(*(r for r in problem.rules if r not in same), rule))


def limit_complaint(rule: Rule) -> str | None:
    """Why this limit makes no sense, if it does not."""
    name = (rule.criterion or "").replace("_", " ")
    if rule.min is None and rule.max is None:
        return "A limit needs a min or a max."
    if rule.criterion == "reputation":
        return "I can set a lowest reputation, but not a highest." if rule.max is not None else None
    if rule.criterion == "suppliers":
        whole = all(float(end).is_integer() for end in (rule.min, rule.max) if end is not None)
        return None if whole else "A number of suppliers must be a whole number."
    if rule.min:
        return f"I can put a ceiling on {name}, but not a floor."
    if rule.item and rule.criterion in ("lateness", "risk"):
        return f"I can limit {name} for the whole plan, but not for one item."
    return None


def _replaces(problem: Problem, rule: Rule, earlier: Rule) -> bool:
    same_scope = (rule.item, rule.to) == (earlier.item, earlier.to)
    if rule.supplier != earlier.supplier:
        if not rule.kind == earlier.kind == "only":
            return False
        items, earlier_items = ({r.item} if r.item else set(problem.sells[str(r.supplier)]) for r in (rule, earlier))
        whole_site = rule.to is not None and rule.to == earlier.to and rule.to not in problem.supplier
        overlap = bool(items & earlier_items) or (whole_site and None in (rule.item, earlier.item))
        return overlap and (fits(rule.to, earlier.to) or fits(earlier.to, rule.to))
    if rule.kind == earlier.kind:
        return same_scope or rule.kind == "dedicate"
    if earlier.kind == "leave":
        return rule.kind in ("require", "only")
    covers = fits(rule.item, earlier.item) and fits(rule.to, earlier.to)
    if rule.kind == "exclude":
        return covers and earlier.kind in ("require", "only", "keep")
    # Bringing a supplier back for one item lifts a ban on all of it; a plain "keep X" leaves narrower bans alone.
    return earlier.kind == "exclude" and fits(earlier.item, rule.item) and fits(earlier.to, rule.to)
