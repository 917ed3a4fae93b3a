"""Spells out the ranges and lists of figures in a comparison, so that each figure is a scenario."""

from dataclasses import replace

from nlu.text.tokens import Token, Tokens, concepts, word_at, words

MOST_STEPS = 8


def with_percent_shared(tokens: Tokens) -> list[Token]:
    """In "10, 20 and 30 percent", all three are percentages."""
    found = list(tokens)
    for at in range(len(found) - 3, -1, -1):
        own, later = found[at].quantity, found[at + 2].quantity
        if (
            own
            and later
            and (own.unit, later.unit) == ("number", "percent")
            and found[at + 1].word in (",", "and", "or", "to")
        ):
            found[at] = replace(found[at], text=f"{found[at].text}%", quantity=replace(later, value=own.value / 100))
    return found


def with_range_listed(tokens: Tokens) -> list[Token]:
    """ "From 20% to 50%" is 20%, 30%, 40% and 50%."""
    figures = [(at, token.quantity) for at, token in enumerate(tokens) if token.quantity]
    if len(figures) != 2:
        return list(tokens)
    (first, low), (last, high) = figures
    opening, link = word_at(tokens, first - 1), word_at(tokens, last - 1)
    is_span = link in ("through", "-") or (opening, link) in (("between", "and"), ("from", "to"))
    is_span |= link == "to" and last == first + 2 and "compare" not in words(tokens)
    low, high = sorted((low, high), key=lambda size: size.value)
    if not is_span or last - first > 4 or low.value == high.value or "difference" in words(tokens):
        return list(tokens)
    scale = 100 if high.unit == "percent" else 1
    start, end = low.value * scale, high.value * scale
    rounded = (digit * 10**power for power in range(10) for digit in (1, 5))
    step = next((step for step in rounded if (end - start) / step < MOST_STEPS), end - start)
    sizes = [start + step * k for k in range(MOST_STEPS) if start + step * k < end - 1e-9] + [end]
    comma = replace(tokens[last], kind="mark", word=",", text=",", quantity=None, concepts=frozenset())
    listed = [
        token
        for size in sizes
        for text in [f"{size:g}{'%' * (scale > 1)}"]
        for token in (comma, replace(tokens[last], word=text, text=text, quantity=replace(high, value=size / scale)))
    ]
    before = list(tokens[:first])
    if opening in ("from", "between"):
        before[-1] = replace(before[-1], word="of", text="of", concepts=frozenset())
    return [*before, *listed[1:], *tokens[last + 1 :]]


def is_listed_figure(tokens: Tokens, at: int) -> bool:
    """True of the commas and the "and" in "2, 3 and 4 suppliers"."""
    sides = [tokens[index].quantity for index in (at - 1, at + 1) if 0 <= index < len(tokens)]
    is_split = "split" in concepts(tokens[max(0, at - 1) : at + 2])
    if len(sides) < 2 or not sides[0] or not sides[1] or is_split or tokens[at].word not in (",", "and", "or"):
        return False
    ends = at + 2 == len(tokens) or word_at(tokens, at + 2) in (",", "and", "or", "?", ".")
    continues = at < 2 or word_at(tokens, at - 2) in (",", "with", "of", "a", "compare", "most", "max")
    return sides[0].unit == sides[1].unit and bool(ends or continues)


def for_each_figure(part: list[Token]) -> list[list[Token]]:
    """ "A 10%, 25% and 50% tariff" is three scenarios."""
    links = [at for at in range(len(part)) if is_listed_figure(part, at)]
    if not links:
        return [part]
    places = [links[0] - 1, *(at + 1 for at in links)]
    return [[*part[: places[0]], part[at], *part[places[-1] + 1 :]] for at in places]
