"""Fills the limits that hold for each unit, and so shut out offers: on a price, or on a column such as defects."""

from dataclasses import replace

from nlu.slots import amounts
from nlu.slots.awards.dimensions import (
    attribute_scale,
    counted_noun,
)
from nlu.slots.awards.figures import Stated, says
from nlu.slots.awards.limits.bounds import is_a_step
from nlu.slots.clause import Clause, Frame, MissingSlot
from nlu.slots.filters import (
    Coverage,
    read_selection,
    selection_in,
)
from nlu.text.attributes.groups import PER_UNIT_SCALE, in_units_of
from nlu.text.attributes.index import look_up_of
from nlu.text.tokens import concepts, of_kind, word_at
from optimizer.filters import Condition, joined

_FEW_UNITS = 4


def price_ceiling(clause: Clause) -> list[Frame]:
    """A bound as small as the item's price is on that price, and shuts out the dearer offers."""
    figures, names = clause.quantities(), clause.context.names
    items = {name for token in of_kind(clause.tokens, "item") for name in token.names("item")}
    prices = [price.size for price in names.figures.get("cost", ()) if price.item in items]
    if len(figures) != 1 or not prices or counted_noun(clause.tokens, figures[0][0]) not in ("", "spend"):
        return []
    (at, bound), needs = figures[0], [need.size for need in names.figures.get("demand", ()) if need.item in items]
    is_money = bound.unit == "money" or (bound.unit == "number" and "price" in concepts(clause.tokens))
    if not is_money or not min(prices) / 2 < bound.value < 2 * max(prices) or 0 < sum(needs) < _FEW_UNITS:
        return []
    selection = read_selection(clause)
    clause.take(at)
    dearer = [*selection.sides.get("supplier", ()), Condition("unit_cost", ">", (f"{bound.value:.10g}",))]
    return [{"kind": "exclude", **replace(selection, sides={**selection.sides, "supplier": dearer}).as_fields("item")}]


def is_per_unit(clause: Clause, attribute: str, bound: Stated) -> bool:
    known = look_up_of(clause.context.names).attributes.get(attribute)
    size = in_units_of(attribute, bound.quantity, clause.context.names) * attribute_scale(clause, attribute)
    is_small = bound.quantity.unit == "days" or (known is not None and size <= PER_UNIT_SCALE * known.largest)
    is_a_share = bound.is_share and word_at(clause.tokens, bound.at + 1) == "of"
    return not is_a_share and (is_small or bound.is_share or says(clause, "average"))


def limit_per_unit(clause: Clause, selection: Coverage, attribute: str, bound: Stated) -> Frame:
    """ "Defects under 2%" shuts out the offers above that, unless it is said of the average."""
    names, end = clause.context.names, "min" if bound.role == "min" else "max"
    size = in_units_of(attribute, bound.quantity, names)
    known = look_up_of(names).attributes.get(attribute)
    if is_a_step(clause.tokens, bound.at):
        question = f"I need the new total itself. Ask “what is the total {attribute}?” to see the present one."
        return {"kind": "award_limit", "measure": attribute, end: MissingSlot(question)}
    if says(clause, "average") and known and not selection.sides:
        total = sum(figure.size for figure in names.figures.get("demand", ()))
        return {"kind": "award_limit", "measure": attribute, end: size * total}
    if says(clause, "average"):
        return {"kind": "award_limit", "measure": attribute, end: MissingSlot("I can limit that as a total.")}
    below, above = (str(Condition(attribute, operator, (f"{size:.10g}",))) for operator in ("<", ">"))
    if bound.role == "value" or bound.sureness < amounts.SURE_OF_ROLE:
        text = clause.tokens[bound.at].text
        scope = selection.as_fields().get("where") if not selection.doubt else None
        meanings = {
            f"At least {text}": {"where": joined(below, scope)},
            f"At most {text}": {"where": joined(above, scope)},
        }
        return {"kind": "exclude", "where": MissingSlot(f"Is {text} the least or the most?", meanings=meanings)}
    return {"kind": "exclude", "where": below if end == "min" else above}


def as_offers_own_limit(clause: Clause, frame: Frame) -> Frame:
    """What a supplier can now do of an item takes the place of the most that its offer states."""
    names = clause.context.names
    scope = selection_in(frame, names)
    who = [*scope.named("supplier"), *scope.named("item")]
    is_plain = frame.keys() == {"kind", "measure", "where", "max"} and frame["measure"] == "units"
    is_on_file = len(scope.sides) == len(who) == 2 and any(
        [f.owner, f.item] == who for f in names.figures.get("most", ())
    )
    if not is_plain or not is_on_file or not isinstance(frame["max"], float):
        return frame
    return {"kind": "add_supplier", "supplier": who[0], "item": who[1], "capacity": frame["max"]}
