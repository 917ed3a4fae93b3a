"""Tells whether a limit on one supplier, given as a bare figure, is money or units."""

from math import log

from nlu.reading import Names
from nlu.slots.awards.figures import Stated
from nlu.slots.clause import Clause
from nlu.slots.filters import Coverage
from optimizer.filters import joined

_NEARER, _FAR_NEARER = log(1.5), log(4)


def bare_cap_measure(clause: Clause, figure: Stated, selection: Coverage) -> str:
    """Empty if it could be either. Spend is the usual meaning, and is also given for a figure that is not bare."""
    firms, context = selection.named("supplier"), clause.context
    if len(firms) != 1 or "item" in selection.sides or figure.is_share or figure.size <= 0:
        return "spend"
    before = [*context.recent, *(frame for frames in context.earlier for frame in frames)]
    if before and before[-1].get("measure") == "units" and not before[-1].get("share"):
        return "units"
    units, spend = _business_of(firms[0], context.names)
    if figure.quantity.scale > 1 or not (units and spend):
        return "spend"
    lean = abs(log(figure.size / spend)) - abs(log(figure.size / units))
    return "units" if lean > _FAR_NEARER and figure.size <= units else "spend" if lean < -_NEARER else ""


def _business_of(supplier: str, names: Names) -> tuple[float, float]:
    """Its units and spend in the plan, or else if it won all that it bid for."""
    units, spend = (names.planned(measure, joined(supplier=supplier)) for measure in ("units", "spend"))
    if units and spend:
        return units, spend
    prices = {price.item: price.size for price in names.figures.get("cost", ()) if price.owner == supplier}
    needs = [need for need in names.figures.get("demand", ()) if need.item in prices]
    return sum(need.size for need in needs), sum(need.size * prices[need.item] for need in needs)
