"""Reads what follows a number: a scale, a currency, a percent sign or a unit of time."""

from dataclasses import replace

from nlu.text.numbers.numerals import numeral_at
from nlu.text.tokens import Quantity, Token, Tokens, kind_at, word_at, word_set
from optimizer.notation import DAYS_IN, MULTIPLES, SPOKEN_CURRENCIES

# The sign that stands for the problem's own money, however that is written.
OWN_MONEY = "¤"
CURRENCIES = {**SPOKEN_CURRENCIES, OWN_MONEY: OWN_MONEY}
SCALES = {
    **MULTIPLES,
    **dict.fromkeys(["m", "mm", "mil", "mill", "mln"], 1e6),
    **dict.fromkeys(["bn", "billion"], 1e9),
    "grand": 1e3,
    **dict.fromkeys(["lakh", "lakhs", "lac", "lacs"], 1e5),
    **dict.fromkeys(["crore", "crores", "cr"], 1e7),
    "hundred": 100,
    "dozen": 12,
}
DAYS = {
    **DAYS_IN,
    **dict.fromkeys(["fortnight", "fortnights"], 14.0),
    **dict.fromkeys(["mo", "mos", "mth", "mths"], DAYS_IN["month"]),
    "dys": DAYS_IN["day"],
    "hr": DAYS_IN["hour"],
}
_PERCENT = word_set("% percent percents pct pc percentage procent prozent")
_RANGE_WORDS = ("-", "to", "and", "or", "n", "..", "/", "~")
_AFTER_A_PRICE = word_set(". each now a the per apiece") | {""}
_BEFORE_A_UNIT = word_set("working business calendar full more extra fewer")
# More hours than this are work that is bought, and no span of time.
_MOST_HOURS = 170
_MOST_MILLIONS = 50


def _word(tokens: Tokens, index: int) -> str:
    return word_at(tokens, index) if kind_at(tokens, index) in ("word", "mark") else ""


def _touches(tokens: Tokens, index: int) -> bool:
    return tokens[index - 1].end == tokens[index].start


def with_unit(tokens: Tokens, value: float, end: int) -> tuple[Quantity, int]:
    """The quantity whose number stops before `end`, and the index after its unit."""
    scale = 1.0
    is_a_firm = _word(tokens, end) == "mill" and value in (1, 2, 3) and tokens[end - 1].kind == "word"  # "One mill."
    if _word(tokens, end) in SCALES and not is_a_firm and not _is_a_length(tokens, value, end):
        scale, end = SCALES[tokens[end].word], end + 1
    size, word = value * scale, _word(tokens, end)
    place = end + (word == "-")
    unit = _word(tokens, place)
    if (unit in _PERCENT and (unit != "pc" or value <= 100)) or (unit, _word(tokens, place + 1)) == ("per", "cent"):
        return Quantity(size / 100, "percent", scale=scale / 100), place + 1 + (unit == "per")
    if word in CURRENCIES and not (kind_at(tokens, end + 1) == "digits" and _touches(tokens, end + 1)):
        cents, after = _cents(tokens, end + 1) if word.isalpha() and size == int(value) else (0, end + 1)
        return Quantity(size + cents / 100, "money", currency=CURRENCIES[word], scale=scale), after
    if word in ("cent", "cents", "ct", "cts", "pence") or (word in ("p", "c", "¢") and _touches(tokens, end)):
        return Quantity(size / 100, "money", scale=0.01), end + 1
    if word in ("x", "×", "times", "fold"):
        return Quantity(size, "times"), end + 1
    return _span_of_time(tokens, size, place) or (Quantity(size, scale=scale), end)


def _is_a_length(tokens: Tokens, value: float, at: int) -> bool:
    """Nobody writes two billion as "2,000 m", nor "500 m of cable" for half a billion."""
    is_of_goods = kind_at(tokens, at + 1 + (word_at(tokens, at + 1) == "of")) == "item" and value >= _MOST_MILLIONS
    return tokens[at].word in ("m", "mm") and (value >= 1000 or is_of_goods)


def _cents(tokens: Tokens, at: int) -> tuple[float, int]:
    """The twenty of "two euros twenty", but not of "2 euros 20 days"."""
    spelled = numeral_at(tokens, at + 1) if _word(tokens, at) == "and" else None
    if spelled and spelled[0] < 100 and _word(tokens, spelled[1]) in ("cent", "cents", "pence"):
        return spelled[0], spelled[1] + 1
    found = numeral_at(tokens, at)
    if found and found[0] in range(10, 100) and _word(tokens, found[1]) in _AFTER_A_PRICE:
        return found
    return 0, at


def _span_of_time(tokens: Tokens, count: float, at: int) -> tuple[Quantity, int] | None:
    adjective = _word(tokens, at)
    at += adjective in _BEFORE_A_UNIT
    unit = _word(tokens, at)
    if unit not in DAYS or (len(unit) == 1 and not _touches(tokens, at)):
        return None
    days, end = DAYS[unit], at + 1
    if days < 1 and count > _MOST_HOURS:
        return None
    total, rest = count * days, numeral_at(tokens, end + (_word(tokens, end) == "and"))
    if [_word(tokens, end + step) for step in range(3)] == ["and", "a", "half"]:
        total, end = total + days / 2, end + 3
    elif days > 1 and [_word(tokens, end + step) for step in range(3)] == ["and", "a", "day"]:
        total, end = total + 1, end + 3
    elif days > 1 and rest and _word(tokens, rest[1]) in ("day", "days"):
        total, end = total + rest[0], rest[1] + 1
    quantity = Quantity(total, "days", scale=days)
    if adjective in ("more", "extra", "fewer"):
        quantity = replace(quantity, sign="-" if adjective == "fewer" else "+")
    return quantity, end


def with_shared_units(tokens: list[Token]) -> list[Token]:
    """In "2 to 3 weeks" and "1.2-1.5k" the first number takes the unit of the second."""
    for index in range(len(tokens) - 2):
        first, second = tokens[index].quantity, tokens[index + 2].quantity
        if not first or not second or tokens[index + 1].word not in _RANGE_WORDS:
            continue
        if first.unit in ("number", "money") and first.scale == 1 and second.scale != 1:
            alike = 0.1 <= first.value * second.scale / (second.value or 1) <= 10
            if alike and (first.unit == "number" or second.unit in ("number", "money")):
                unit = second.unit if first.unit == "number" else first.unit
                shared = replace(first, value=first.value * second.scale, unit=unit, scale=second.scale)
                tokens[index] = replace(tokens[index], quantity=shared)
        elif second.unit == "number" and second.scale == 1 and first.unit in ("days", "percent"):
            alike = 0.1 <= second.value * first.scale / (first.value or 1) <= 10
            # "From 10% to 15" is two shares, but "up 10% to 15" is a share and a new figure.
            paired = first.unit == "days" or word_at(tokens, index - 1) == "from"
            if alike and (tokens[index + 1].word == "-" or (tokens[index + 1].word == "to" and paired)):
                shared = replace(second, value=second.value * first.scale, unit=first.unit, scale=first.scale)
                tokens[index + 2] = replace(tokens[index + 2], quantity=shared)
    return tokens
