"""The same problem, counted in other units."""

from dataclasses import replace

# For each figure, the powers of quantity and of money in it.
_UNITS, _MONEY, _PRICE = (1, 0), (0, 1), (-1, 1)
_DIMENSIONS = {
    "offers": {"unit_cost": _PRICE, "min_quantity": _UNITS, "max_quantity": _UNITS},
    "demand": {"quantity": _UNITS, "shortage_cost": _PRICE, "on_hand": _UNITS, "baseline_cost": _PRICE},
    "suppliers": {"fixed_cost": _MONEY, "capacity": _UNITS, "expansion_limit": _UNITS, "expansion_cost": _PRICE},
    "resources": {"capacity": _UNITS, "rework": _UNITS},
    "orders": {"quantity": _UNITS, "unit_cost": _PRICE},
}
_SETTINGS = {"shortage_cost": _PRICE, "risk_cost": _PRICE, "budget": _MONEY} | {
    f"{name}_cost": _MONEY for name in ("lateness", "lead_time", "delay", "reputation", "supplier")
}
_CHANGES = {"demand": _UNITS, "capacity": _UNITS, "unit_cost": _PRICE, "extra_cost": _PRICE, "expansion_cost": _PRICE}
_CEILINGS = {"cost": _MONEY, "unmet": _UNITS, "risk": _UNITS}
# An attribute, such as co2, is so much a unit, so its total is counted like the units.
_MEASURES = {"spend": _MONEY, "suppliers": (0, 0), "items": (0, 0)}


def in_other_units(problem, quantity, money):
    """Every quantity times `quantity`, and every sum of money times `money`."""

    def converted(row, dimensions):
        figures = {name: (getattr(row, name), powers) for name, powers in dimensions.items() if powers}
        return replace(row, **{n: v * quantity**q * money**m for n, (v, (q, m)) in figures.items() if v is not None})

    def limit(row):
        q, m = _MEASURES.get(row.measure, _UNITS)
        return converted(row, {"penalty": (-q, 1 - m)} | dict.fromkeys(("min", "max"), None if row.share else (q, m)))

    def discount(row):
        return converted(row, {"threshold": _MEASURES.get(row.measure, _UNITS), "amount": _MONEY})

    tables = {name: tuple(converted(row, of) for row in getattr(problem, name)) for name, of in _DIMENSIONS.items()}
    return replace(
        problem,
        **tables,
        scenarios=tuple(converted(row, {"value": _CHANGES.get(row.field)}) for row in problem.scenarios),
        events=tuple(converted(row, {"value": _CHANGES.get(row.field)}) for row in problem.events),
        limits=tuple(map(limit, problem.limits)),
        discounts=tuple(map(discount, problem.discounts)),
        charges=tuple(
            converted(row, {"times": _MONEY if row.once else row.per_unit and _PRICE}) for row in problem.charges
        ),
        rules=tuple(converted(row, {"max": _CEILINGS.get(row.criterion)}) for row in problem.rules),
        settings=converted(problem.settings, _SETTINGS),
    )
