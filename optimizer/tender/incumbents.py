"""Who had each need before the tender, from a column such as “Current supplier”, or a mark on that supplier's bid."""

import re

from optimizer.attributes.index import Attribute, name_key, value_key
from optimizer.plan import Flow
from optimizer.problem import Problem
from optimizer.tables import Offer

_NOW = re.compile(r"incumbent|current|existing|previous|last")


def current_suppliers(problem: Problem) -> dict[tuple[str, str], str]:
    """By item and site. Empty if the tables don't say."""
    index = problem.attributes
    columns = (index.named(name) for name in index.names if _NOW.search(name_key(name)))
    return next(filter(None, (_holders(problem, column) for column in columns)), {})


def earlier_award(problem: Problem) -> list[Flow]:
    """Today's needs with their current suppliers, at their baseline prices. One with no such price has no spend."""
    holders, flows = current_suppliers(problem), []
    for need in problem.demand:
        if name := holders.get((need.item, need.customer)):
            units, price = need.net_quantity, need.baseline_cost or 0.0
            flows.append(Flow(supplier=name, item=need.item, to=need.customer, quantity=units, spend=units * price))
    return flows


def _holders(problem: Problem, column: Attribute) -> dict[tuple[str, str], str]:
    bids = [(offer, site) for offer, site in problem.flow_table.flows if (site, offer.item) in problem.needs]
    if column.is_flag:
        marked = ((offer, site) for offer, site in bids if column.key(column.get(offer, site)) == "yes")
        return {(offer.item, site): offer.supplier for offer, site in marked} if column.table == "offers" else {}
    known = {value_key(name): name for name in problem.supplier}
    if not known.keys() & set(map(value_key, column.values)):
        return {}
    # The column may stand beside the bids, where only a real offer shows it.
    places = [*((Offer("", need.item, 0.0), need.customer) for need in problem.demand), *bids]
    stated = (((offer.item, site), column.get(offer, site)) for offer, site in places)
    return {need: known.get(value_key(name), str(name)) for need, name in stated if name is not None}
