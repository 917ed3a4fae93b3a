"""Fills the costs that are paid once: for a supplier, for an item, or for a change of supplier."""

from nlu.slots.amounts import change
from nlu.slots.awards.dimensions import read_each
from nlu.slots.clause import Clause, Frame, MissingSlot
from nlu.slots.filters import THEY, read_selection
from nlu.slots.incumbents import changes_of, column_of_incumbents
from nlu.text.attributes.index import look_up_of
from nlu.text.lexicon import find_phrases
from nlu.text.tokens import of_kind, words

_NOT_FOR_EACH_SITE = MissingSlot(
    "I can count a fee for each supplier, for each item or on each unit, but not one for each site.", is_refusal=True
)


def fixed_cost(clause: Clause) -> list[Frame]:
    """What it costs to change supplier is a further fee for each newcomer."""
    tokens = clause.tokens
    incumbents = str(look_up_of(clause.context.names).listed_group("traits", "incumbent").condition)
    left = [incumbents] if find_phrases(tokens, "marks", "switching") else []
    is_named = any(token.where not in left for token in of_kind(tokens, "supplier", "unknown")) or (
        THEY & set(words(tokens)) and "new" not in words(tokens)
    )
    frames = (not is_named and cost_of_switching(clause)) or change(clause)
    if frames[0]["kind"] == "fixed_cost" and len(clause.context.names.customers) > 1 and "to" in read_each(clause):
        return [frames[0] | {"value": _NOT_FOR_EACH_SITE}]
    is_further = "supplier" in read_each(clause) and not {"fixed", "set", "is", "to"} & set(words(tokens))
    if is_further and "where" in frames[0] and isinstance(frames[0].get("value"), float):  # "Count 500 for each one."
        frames[0]["add"] = frames[0].pop("value")
    return _paid_for_each_item(clause, frames) or frames


def _paid_for_each_item(clause: Clause, frames: list[Frame]) -> list[Frame]:
    """A fee for one item, such as its tooling, is not owed by a supplier that gets only others."""
    items = {name for token in of_kind(clause.tokens, "item") for name in token.names("item")}
    sold = clause.context.names.sells.get(str(frames[0].get("supplier")), ())
    is_for_items = not items >= set(sold) if items else len(sold) > 1 and "item" in read_each(clause)
    if len(frames) > 1 or not is_for_items or not isinstance(frames[0].get("value"), float):
        return []
    scope = read_selection(clause).with_names("supplier", [frames[0]["supplier"]]).as_fields()
    return [{"kind": "charge", "name": "tooling", **scope, "once": frames[0]["value"]}]


def cost_of_switching(clause: Clause) -> list[Frame]:
    tokens, names, figures = clause.tokens, clause.context.names, clause.quantities()
    is_of_newcomers = "new" in words(tokens) or find_phrases(tokens, "marks", "switching")
    if len(figures) != 1 or figures[0][1].unit not in ("money", "number") or not is_of_newcomers:
        return []
    each = {"to", "item"} & set(read_each(clause))
    clause.used |= {token.start for token in tokens if token.kind not in ("item", "customer")}
    size, column = figures[0][1].value, column_of_incumbents(names)
    newcomers = look_up_of(names).listed_group("traits", "not incumbent").condition
    if not each:
        return [{"kind": "fixed_cost", "where": str(newcomers), "value" if "fixed" in words(tokens) else "add": size}]
    if column and {need.size for need in names.figures.get("demand", ())} == {1}:
        return [{"kind": "charge", "name": "switching", "where": one, "per_unit": size} for one in changes_of(column)]
    if "to" in each:
        return [{"kind": "fixed_cost", "value": _NOT_FOR_EACH_SITE}]
    moved = changes_of(column) if column else [str(newcomers)]
    return [{"kind": "charge", "name": "switching", "where": where, "once": size} for where in moved]
