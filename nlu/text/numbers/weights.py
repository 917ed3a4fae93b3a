"""Converts weights, and prices by weight or by the hundred, to the unit in which the problem counts the item."""

from dataclasses import replace
from statistics import median

from nlu.reading import Names
from nlu.text.tokens import Token, Tokens, fold, join_tokens, of_kind, word_at

# An attribute of items with one of these names says what they are counted in.
UNIT_COLUMNS = ("unit", "units", "uom", "unit of measure", "unit_of_measure")
_LOTS = (10, 12, 100, 1000)
_KILOGRAMS = {
    **dict.fromkeys(("t", "mt", "tonne", "tonnes", "ton", "tons"), 1000.0),
    **dict.fromkeys(("kg", "kgs", "kilo", "kilos", "kilogram", "kilograms"), 1.0),
    **dict.fromkeys(("lb", "lbs"), 0.45359237),
}


def with_weights_converted(tokens: Tokens, names: Names) -> list[Token]:
    """Nothing is converted beside an attribute, since tonnes of CO2 are no amount of an item."""
    own = _weight_of_a_unit(tokens, names)
    converted = list(tokens)
    if not own or any(token.attribute for token in tokens):
        return converted
    for at, token in enumerate(tokens):
        if not token.quantity or token.quantity.unit not in ("number", "money"):
            continue
        link = word_at(tokens, at + 1)
        is_price = link in ("per", "a", "/")
        if said := _KILOGRAMS.get(word_at(tokens, at + 1 + (is_price or link in ("more", "extra", "fewer")))):
            size = token.quantity.value * (own / said if is_price else said / own)
            converted[at] = replace(token, quantity=replace(token.quantity, value=size))
    return converted


def with_prices_per_unit(tokens: Tokens, names: Names) -> list[Token]:
    """ "75 per hundred" is 0.75, unless the item is itself counted in hundreds."""
    found = list(tokens)
    if any(token.attribute for token in tokens):
        return found
    for at in reversed(range(len(tokens) - 1)):
        price, linked = tokens[at].quantity, word_at(tokens, at + 1) in ("per", "/")
        count = tokens[at + 1 + linked].quantity if at + 1 + linked < len(tokens) else None
        if not price or price.unit not in ("number", "money") or not count or count.unit != "number":
            continue
        if count.value in _LOTS and (linked or tokens[at + 1].word.startswith("a ")):
            size = price.value / (1 if _is_counted_in(count.value, tokens, names) else count.value)
            whole = join_tokens(tokens[at : at + 2 + linked], "quantity")
            found[at : at + 2 + linked] = [replace(whole, quantity=replace(price, value=size))]
    return found


def _is_counted_in(lot: float, tokens: Tokens, names: Names) -> bool:
    """Whether the price as it is written is nearer than its part to the prices on file."""
    named = {name for token in of_kind(tokens, "item") for name in token.names("item")}
    prices = [price.size for price in names.figures.get("cost", ()) if price.item in named]
    written = [token.quantity.value for token in tokens if token.quantity and token.quantity.value != lot]
    return bool(prices and written) and written[0] < median(prices) * lot**0.5


def _weight_of_a_unit(tokens: Tokens, names: Names) -> float | None:
    """In kilograms, if it is the same for all the items that are named, or else for all that there are."""
    column = next((one for one in names.attributes if fold(one.name) in UNIT_COLUMNS and one.side == "item"), None)
    units = {item: fold(unit) for unit, items in (column.members if column else {}).items() for item in items}
    named = [name for token in of_kind(tokens, "item") for name in token.names("item")]
    weights = {_KILOGRAMS.get(units.get(item, "")) for item in named or names.items}
    return weights.pop() if len(weights) == 1 else None
