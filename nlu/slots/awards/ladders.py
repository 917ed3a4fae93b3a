"""Fills prices that fall as an item's volume rises."""

from collections.abc import Sequence
from itertools import pairwise

from nlu.classifiers.labels import ASIDE
from nlu.slots.awards.figures import Stated, as_amount, says, take_words
from nlu.slots.clause import Clause, Frame, MissingSlot
from nlu.slots.filters import Coverage
from nlu.text.grammar import CONDITIONS
from nlu.text.tokens import of_kind, word_at, words

PROVISOS = CONDITIONS | {"long", "should", "subject", "conditional", "condition"}


def _prices_and_volumes(clause: Clause) -> tuple[list[int], list[int]]:
    """Where the figures stand that are near the item's present prices, and those that count its units."""
    items = {name for token in of_kind(clause.tokens, "item") for name in token.names("item")}
    now = [price.size for price in clause.context.names.figures.get("cost", ()) if price.item in items]
    figures = clause.quantities() if now and len(of_kind(clause.tokens, "item")) == 1 else []
    in_money = any(quantity.unit == "money" for _, quantity in figures)
    is_near = (at for at, q in figures if min(now) / 2 < q.value < 1.5 * max(now) and not q.sign)
    prices = [at for at in is_near if dict(figures)[at].unit == ("money" if in_money else "number")]
    volumes = [at for at, q in figures if at not in prices and q.unit == "number" and q.value.is_integer()]
    return (prices, volumes) if len(prices) + len(volumes) == len(figures) else ([], [])


def is_a_ladder(clause: Clause) -> bool:
    """Whether the clause gives one item several prices, which fall as its volume rises."""
    prices, volumes = _prices_and_volumes(clause)
    sizes = dict(clause.quantities())
    is_falling = all(sizes[one].value > sizes[other].value for one, other in pairwise(prices))
    is_meant = clause.family != "cost" or all(
        clause.context.tags.get(clause.tokens[at].start) != ASIDE for at in prices
    )
    is_a_change = any(word_at(clause.tokens, at - 1) in ("from", "was") for at in prices)
    return len(prices) > 1 and bool(volumes) and is_falling and is_meant and not is_a_change


def read_ladder(clause: Clause, selection: Coverage) -> list[Frame]:
    """The top of one band is the start of the next, whichever of the two is said."""
    at_prices, at_volumes = _prices_and_volumes(clause)
    sizes = {at: quantity.value for at, quantity in clause.quantities()}
    prices, volumes = [sizes[at] for at in at_prices], {sizes[at] for at in at_volumes}
    starts = sorted(volume for volume in volumes if volume + 1 not in volumes and volume > 1)
    if len(prices) - len(starts) not in (0, 1) or (
        len(prices) == len(starts) and _opens_with_a_top(clause, at_volumes)
    ):
        return []
    clause.used |= {token.start for token in clause.tokens[min(sizes) :] if not token.candidates}
    take_words(clause, PROVISOS)
    frame = selection.as_fields("supplier", "item") | (
        {} if "supplier" in selection.sides else {"supplier": MissingSlot()}
    )
    listed = [{"kind": "cost", **frame, "value": prices[0]}] * (len(prices) > len(starts))
    if listed and ("first" in words(clause.tokens) or says(clause, "excess")):
        tiers = [
            {"threshold": start, "fraction": 1 - p / prices[0]} for p, start in zip(prices[1:], starts, strict=True)
        ]
        return listed + [{"kind": "discount", **offered_by(selection), "measure": "units"} | t for t in stacked(tiers)]
    steps = zip(prices[len(listed) :], starts, strict=True)
    return listed + [{"kind": "price_break", **frame, "value": price, "min_quantity": start} for price, start in steps]


def _opens_with_a_top(clause: Clause, volumes: Sequence[int]) -> bool:
    """With "up to 500" first, the last band has a top too, and that is no start."""
    return word_at(clause.tokens, volumes[0] - 1) in ("to", "under", "below", "first") or word_at(
        clause.tokens, volumes[0] + 1
    ) in ("to", "-")


def offered_by(selection: Coverage) -> Frame:
    listed = selection.named("supplier")
    question = MissingSlot("A discount is one supplier's. Whose is it?", listed) if listed else MissingSlot()
    return selection.with_names("supplier", ()).as_fields() | {"supplier": listed[0] if len(listed) == 1 else question}


def stacked(tiers: list[Frame]) -> list[Frame]:
    """Incremental tiers are discounts that add up, each with what it gives beyond the one before."""
    if len(tiers) == 1 or not all(isinstance(tier.get("fraction"), float) for tier in tiers):
        return [tier | {"applies": "excess"} for tier in tiers]
    rising = sorted(tiers, key=lambda tier: tier["threshold"])
    below = [0.0, *(tier["fraction"] for tier in rising)]
    return [
        tier | {"fraction": tier["fraction"] - below[step], "applies": "excess", "name": f"tier {step + 1}"}
        for step, tier in enumerate(rising)
    ]


def _price_in_a_total(clause: Clause, total: Stated, count: Stated) -> float | None:
    """The unit price in "5,000 boxes for 1,950"."""
    items = {name for token in of_kind(clause.tokens, "item") for name in token.names("item")}
    now = [price.size for price in clause.context.names.figures.get("cost", ()) if price.item in items]
    each = total.size / (count.size or 1)
    return each if now and total.size > 2 * max(now) and min(now) / 2 < each < 2 * max(now) else None


def price_breaks(
    clause: Clause, selection: Coverage, prices: Sequence[Stated], starts: Sequence[Stated]
) -> list[Frame]:
    frame = {"kind": "price_break", **selection.as_fields("supplier", "item")}
    frame |= {} if "supplier" in selection.sides else {"supplier": MissingSlot()}
    take_words(clause, PROVISOS)
    amounts = [as_amount(price._replace(role="down") if price.is_share else price) for price in prices]
    if any(start.quantity.unit != "number" for start in starts) or says(clause, "excess"):
        question = "A price break counts units, and its price holds for all of them."
        return [frame | amounts[0] | {"min_quantity": MissingSlot(question)}]
    if len(prices) == len(starts) == 1 and (each := _price_in_a_total(clause, prices[0], starts[0])):
        return [frame | {"kind": "cost", "value": each}]
    listed = []
    if len(prices) == len(starts) + 1 and starts and "value" in amounts[0]:  # "0.30 each, or 0.27 from 50,000."
        listed, amounts = [frame | {"kind": "cost"} | amounts[0]], amounts[1:]
    if len(amounts) != len(starts):
        return [frame | amounts[0] | {"min_quantity": MissingSlot("I cannot pair those up." if starts else "")}]
    return listed + [
        frame | amount | {"min_quantity": start.size} for amount, start in zip(amounts, starts, strict=True)
    ]
