"""What a later rule leaves of an earlier one that it reverses."""

from dataclasses import replace
from itertools import compress

from optimizer.attributes.flow_table import Mask
from optimizer.filters import joined, none_of
from optimizer.problem import Problem
from optimizer.tables import Rule, fits

_ADMITTING = ("require", "only")


def what_remains(problem: Problem, earlier: Rule, rule: Rule) -> Rule | None:
    """`earlier`, or nothing of it. A rule about a group stands for those members that the later rule leaves alone."""
    if earlier.where is None and rule.where is None:
        return None if _replaces(problem, rule, earlier) else earlier
    table = problem.flow_table
    old, new = table.mask(earlier.scope), table.mask(rule.scope)
    if rule.kind == earlier.kind == "only":
        return _rest_of_a_reservation(problem, earlier, rule)
    if rule.kind == earlier.kind and (old == new).all():
        return None
    both = _suppliers(problem, old) & _suppliers(problem, new)
    if rule.kind == earlier.kind == "dedicate" or (earlier.kind == "leave" and rule.kind in _ADMITTING):
        freed = both
    elif rule.kind == "exclude" and earlier.kind in (*_ADMITTING, "keep"):
        freed = both - _suppliers(problem, old & ~new)
    elif earlier.kind == "exclude" and rule.kind != "exclude":
        freed = both - _suppliers(problem, new & ~old)
    else:
        return earlier
    if freed >= _suppliers(problem, old):
        return None
    return replace(earlier, where=joined(earlier.where, none_of("supplier", sorted(freed)))) if freed else earlier


def _rest_of_a_reservation(problem: Problem, earlier: Rule, rule: Rule) -> Rule | None:
    """Giving one item to one supplier must not open all the other items to those that `earlier` kept out."""
    old, new = _reserved(problem, earlier), _reserved(problem, rule)
    if not (old & new).any():
        return earlier
    if not (old & ~new).any():
        return None
    if not (problem.flow_table.mask(rule.scope) & old & ~problem.flow_table.mask(earlier.scope)).any():
        return earlier
    is_one_item = rule.item is not None and rule.to is None
    return replace(earlier, where=joined(earlier.where, none_of("item", [str(rule.item)]))) if is_one_item else None


def _suppliers(problem: Problem, flows: Mask) -> set[str]:
    return {offer.supplier for offer, _ in compress(problem.flow_table.flows, flows)}


def _reserved(problem: Problem, rule: Rule) -> Mask:
    """The flows, whoever's they are, of the items and sites that an `only` rule keeps for its suppliers."""
    table = problem.flow_table
    items = {offer.item for offer, _ in compress(table.flows, table.mask(rule.scope))}
    return table.mask(problem.attributes.sides(rule.scope)[1]) & [offer.item in items for offer, _ in table.flows]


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
