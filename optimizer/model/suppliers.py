"""Who is contracted: groups, the number of suppliers, and the lowest reputation."""

from collections import defaultdict

from pyomo.core import quicksum

from optimizer.model.base import Model
from optimizer.model.ladder import ladder


def add_suppliers(model: Model) -> None:
    """Σ chosen ≤ 1 in each group. Reputation is how far the lowest among the chosen is below the best."""
    suppliers = model.problem.supplier
    model.chosen = {name: model.choice() for name in suppliers}
    for name in sorted(model.network.barred):
        model.require(model.chosen[name] <= 0)
    groups = defaultdict(list)
    for name, row in suppliers.items():
        if row.group is not None:
            groups[row.group].append(model.chosen[name])
    for members in groups.values():
        model.require(quicksum(members) <= 1)
    model.criteria["suppliers"] = quicksum(model.chosen.values())

    if "reputation" in model.needed:
        scores = {name: row.reputation for name, row in suppliers.items() if row.reputation is not None}
        best = max(scores.values(), default=0.0)
        model.criteria["reputation"] = ladder(
            model, [(best - score, model.chosen[name]) for name, score in scores.items()]
        )
