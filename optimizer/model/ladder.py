"""The largest value among the options that are taken, as a row of ordered yes-or-no rungs."""

from collections.abc import Sequence

from pyomo.core import quicksum

from optimizer.model.base import Expression, Model


def ladder(model: Model, options: Sequence[tuple[float, Expression]], floor: float = 0.0) -> Expression:
    """How far the largest is above `floor`:  Σ step × reached, with taken ≤ reached ≤ the rung below."""
    reached: dict[float, Expression] = {}
    steps, below = [], floor
    for level in sorted({value for value, _ in options if value > floor}):
        reached[level] = model.choice()
        if below in reached:
            model.require(reached[level] <= reached[below])
        steps.append((level - below) * reached[level])
        below = level
    for value, taken in options:
        if value > floor:
            model.require(taken <= reached[value])
    return quicksum(steps)
