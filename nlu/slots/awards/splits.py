"""Fills the limits that say how an item is shared out: 70/30, a second source's least part, and all or nothing."""

from nlu.slots.awards.dimensions import read_each, read_measure
from nlu.slots.awards.figures import Stated, says
from nlu.slots.clause import Clause, Frame, MissingSlot
from nlu.slots.filters import Coverage, read_selection, selection_in
from nlu.text.numbers.splits import shares_of
from nlu.text.tokens import concepts, of_kind


def split_award(clause: Clause) -> list[Frame]:
    """Between named parties the parts are exact. Otherwise each item goes to as many suppliers as there are parts."""
    tokens = clause.tokens
    at = next((index for index, token in enumerate(tokens) if "split" in token.concepts), None)
    parties, selection = of_kind(tokens, "supplier"), read_selection(clause)
    ways = len(parties) or next((int(q.value) for _, q in clause.quantities() if q.value in range(2, 7)), 0)
    if at is None and ways < 2:
        question = "Between whom? Say it again with their names, or with how many suppliers."
        return [{"kind": "award_limit", "measure": "units", "max": MissingSlot(question, is_refusal=True)}]
    shares = [1 / ways] * ways if at is None else list(shares_of(tokens[at]))
    for index, quantity in clause.quantities():
        if index == at or quantity.value == len(shares):
            clause.take(index)
    measure, each = read_measure(clause, at or 0) or "units", [name for name in read_each(clause) if name != "supplier"]
    limit: Frame = {"kind": "award_limit", "measure": measure, "share": True}
    if len(parties) == len(shares):
        limit |= {"each": ";".join(each)} if each else {}
        return [
            limit | selection.with_mention(party).as_fields() | {"min": share, "max": share}
            for party, share in zip(parties, shares, strict=True)
        ]
    if len(parties) == 1 and len(shares) == 2 and says(clause, "largest"):  # "70/30, with Brenwick as the lead."
        limit |= {"each": ";".join(each)} if each else {}
        return [limit | selection.as_fields() | dict.fromkeys(("min", "max"), max(shares))]
    if parties:
        return [limit | {"where": MissingSlot("Which supplier gets which part? Name one for each, in that order.")}]
    says(clause, "everything")
    each = each or ([] if says(clause, "jointly") else ["item"])
    count = {"kind": "award_limit", "measure": "suppliers", **selection.as_fields()}
    counted = (index for index, quantity in clause.quantities() if index != at and quantity.value == len(shares))
    is_least = any(clause.role(index, ("value", "min", "max"))[0] == "min" for index in counted)
    ends = ["min"] if is_least and "at_least" in concepts(tokens) else ["min", "max"] if len(shares) > 2 else ["max"]
    return [
        limit | selection.as_fields() | {"each": ";".join(["supplier", *each]), "min": min(shares), "max": max(shares)},
        count | ({"each": ";".join(each)} if each else {}) | dict.fromkeys(ends, len(shares)),
    ]


def second_source(clause: Clause, selection: Coverage, least: Stated) -> list[Frame]:
    """Its share binds whoever gets any of the item. Unless a second source is asked for, that would allow one alone."""
    context = clause.context
    said = (*context.recent, *(frame for frames in context.earlier for frame in frames))
    counts = [
        frame for frame in said if "suppliers" in (frame.get("criterion"), frame.get("measure")) and "min" in frame
    ]
    selection = selection.completed_by(selection_in(counts[-1], context.names)) if counts else selection
    each = ["supplier", "item", *(name for name in read_each(clause) if name not in ("supplier", "item"))]
    frame = {"kind": "award_limit", "measure": "units", "share": True, "each": ";".join(each), **selection.as_fields()}
    if least.role == "max":
        return [frame | {"max": MissingSlot("Say it of the main supplier, by name. What is the least that it gets?")}]
    return [frame | {"min": least.size} | ({} if counts else {"max": 1 - least.size})]


def all_or_nothing(clause: Clause) -> list[Frame]:
    """A supplier that gets any of these items must get them all."""
    selection, each = read_selection(clause), ["supplier", *(name for name in read_each(clause) if name != "supplier")]
    if "supplier" not in selection.sides:
        return [{"kind": "award_limit", "measure": "suppliers", "each": "item", "max": 1, **selection.as_fields()}]
    says(clause, "whole")
    frame = {"kind": "award_limit", "measure": "units", "share": True, "each": ";".join(each), "min": 1}
    if len(selection.sides) > 1 or each[1:]:
        return [frame | selection.as_fields()]
    sold = {item for name in selection.named("supplier") for item in clause.context.names.sells.get(name, ())}
    is_some = sold and len(sold) < len(clause.context.names.items)
    return [frame | selection.with_names("item", sorted(sold) if is_some else ()).as_fields()]
