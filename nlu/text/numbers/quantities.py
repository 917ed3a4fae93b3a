"""Finds quantities with their units: 1.2k, $4,500, 12,50 €, 15%, a fifth, one in ten, three weeks, double."""

from dataclasses import replace

from nlu.text.numbers.numerals import numeral_at
from nlu.text.numbers.units import CURRENCIES, DAYS, SCALES, with_shared_units, with_unit
from nlu.text.tokens import Quantity, Token, Tokens, join_tokens, kind_at, word_at, word_set
from nlu.text.vocabulary import NUMBER_WORDS, is_everyday

_Found = tuple[Quantity, int]

_PARTS = {
    word + ending: size
    for word, size in {
        "half": 2, "third": 3, "quarter": 4, "fifth": 5, "sixth": 6, "seventh": 7, "eighth": 8, "ninth": 9,
        "tenth": 10, "twentieth": 20, "hundredth": 100,
    }.items()
    for ending in ("", "s")
}  # fmt: skip
_MULTIPLES = {
    word: times
    for times, listed in {
        2: "double doubles doubled doubling twice twofold",
        3: "triple triples tripled tripling treble trebles trebled thrice threefold",
        4: "quadruple quadruples quadrupled quadrupling fourfold",
        10: "tenfold",
        0.5: "halve halves halved halving",
    }.items()
    for word in listed.split()
}
_COINS = {"nickel": 0.05, "dime": 0.1, "fiver": 5, "tenner": 10}
_ORDINAL_NOUNS = word_set("supplier vendor source party shift line option time one plant site floor quote firm company")
_OCCASIONS = word_set("time times case cases chance chances scenario scenarios")
_BEFORE_A_TRIFLE, _TRIFLES = word_set("not even moved budged what"), word_set("cent dollar euro day")
_COUNTED = word_set("supplier vendor source mill unit units extra more single")
_BEFORE_A_COUNT = word_set("least most than to by max maximum min minimum exactly")
_BEFORE_A_SPAN = word_set(
    "by to in of about around takes take is than within under extra another additional at now adds add inside with"
    " after plus , ; -"
)
_MONTHS = word_set(
    "january february march april june july august september october november december jan feb oct nov dec"
)
_OPENERS = NUMBER_WORDS.union(
    CURRENCIES, DAYS, _MULTIPLES, word_set("a an half point once coin plus minus negative ± + - x ×")
)


def with_quantities(tokens: Tokens) -> list[Token]:
    found: list[Token] = []
    at = 0
    while at < len(tokens):
        read = _signed(tokens, at, found) if tokens[at].kind == "digits" or tokens[at].word in _OPENERS else None
        if read:
            found.append(replace(join_tokens(tokens[at : read[1]], "quantity"), quantity=read[0]))
            at = read[1]
        elif kind_at(tokens, at + 1) == "digits" and _is_code(tokens, at):
            found.append(replace(join_tokens(tokens[at : at + 2], "word"), word=tokens[at].word + tokens[at + 1].word))
            at += 2
        else:
            found.append(replace(tokens[at], kind="word") if tokens[at].kind == "digits" else tokens[at])
            at += 1
    return with_shared_units(found)


def _is_code(tokens: Tokens, at: int) -> bool:
    """Q3, Geo9 and PO1234 are labels, but "to95" lacks a space."""
    letters = tokens[at]
    glued = letters.kind == "word" and letters.end == tokens[at + 1].start and letters.text.isalpha()
    is_name = letters.text[:1].isupper() and not is_everyday(letters.word) and letters.word not in CURRENCIES
    return glued and (len(letters.word) == 1 or letters.text.isupper() or is_name) and letters.word not in ("lt", "moq")


def _signed(tokens: Tokens, at: int, before: Tokens) -> _Found | None:
    ahead = [word_at(tokens, at + step) for step in range(3)]
    if ahead[0] == "plus" and (ahead[1] == "minus" or ahead[1:] in (["or", "minus"], ["/", "minus"])):
        read = _unsigned_quantity(tokens, at + ahead.index("minus") + 1, before)
        return read and (replace(read[0], sign="±"), read[1])
    if ahead[0] in ("±", "+", "-", "minus", "negative") and (read := _unsigned_quantity(tokens, at + 1, before)):
        if ahead[0] == "±":
            return replace(read[0], sign="±"), read[1]
        touches_next = tokens[at].end == tokens[at + 1].start or tokens[at].kind == "word"
        touches_last = bool(before) and before[-1].end == tokens[at].start and before[-1].kind != "mark"
        if ahead[0] == "+" and touches_next:
            return replace(read[0], sign="+"), read[1]
        if touches_next and not touches_last and not (before and before[-1].quantity):
            return replace(read[0], sign="-"), read[1]
    return _unsigned_quantity(tokens, at, before)


def _unsigned_quantity(tokens: Tokens, at: int, before: Tokens) -> _Found | None:
    if kind_at(tokens, at) not in ("word", "digits", "mark"):
        return None
    word = tokens[at].word
    if word == "a" and word_at(tokens, at - 1) in _BEFORE_A_TRIFLE and word_at(tokens, at + 1) in _TRIFLES:
        return None  # "Not a cent more."
    if word in CURRENCIES and (read := _counted_quantity(tokens, at + 1)):
        return replace(read[0], unit="money", currency=CURRENCIES[word]), read[1]
    if word in ("x", "×") and kind_at(tokens, at + 1) == "digits" and (number := numeral_at(tokens, at + 1)):
        return Quantity(number[0], "times"), number[1]
    if word in _MULTIPLES and word_at(tokens, at + 1) not in ("check", "checked", "booked", "-", "shift"):
        return Quantity(_MULTIPLES[word], "times"), at + 1
    return (
        _idiom(tokens, at, before)
        or _odds(tokens, at)
        or _fraction(tokens, at, before)
        or _counted_quantity(tokens, at)
    )


def _idiom(tokens: Tokens, at: int, before: Tokens) -> _Found | None:
    ahead = [word_at(tokens, at + step) for step in range(5)]
    if ahead[:2] == ["half", "as"] and ahead[3] == "again":
        return Quantity(1.5, "times"), at + 4
    if ahead[:3] in (["fifty", "-", "fifty"], ["50", "/", "50"], ["50", "-", "50"]):
        return Quantity(0.5, "odds"), at + 3
    if ahead[:2] in (["fifty", "fifty"], ["coin", "flip"], ["coin", "toss"]):
        return Quantity(0.5, "odds"), at + 2
    if ahead[0] == "a" and ahead[1] in _COINS:
        return Quantity(_COINS[ahead[1]], "money"), at + 2
    if ahead[:2] == ["half", "a"] and ahead[2] in SCALES:
        return with_unit(tokens, 0.5, at + 2)
    # "900 a month" and "900 units a month" are rates.
    is_rate = any(token.quantity for token in before[-3:]) and word_at(before, len(before) - 1) not in _BEFORE_A_SPAN
    is_rate &= word_at(before, len(before) - 1) not in ("and", "but")
    if ahead[0] in ("a", "an") and ahead[1] in DAYS and len(ahead[1]) > 1 and not is_rate:
        return with_unit(tokens, 1, at + 1)
    if ahead[0] in DAYS and word_at(before, len(before) - 1) in ("another", "extra", "additional", "full", "whole"):
        return with_unit(tokens, 1, at)
    return None


def _odds(tokens: Tokens, at: int) -> _Found | None:
    first = (1, at + 1) if word_at(tokens, at) == "once" else numeral_at(tokens, at)
    if not first:
        return None
    place = first[1]
    if word_at(tokens, place) == "/" and tokens[at].kind == "digits" and (whole := numeral_at(tokens, place + 1)):
        glued = tokens[place - 1].end == tokens[place + 1].start - 1
        simple = glued and first[0] < whole[0] and whole[0] in (2, 3, 4, 5, 6, 8, 10, 20, 25, 50, 100)
        return (Quantity(first[0] / whole[0], "percent"), whole[1]) if simple else None
    links = {"in", "out", "of"} if tokens[at].kind == kind_at(tokens, place + 1) == "digits" else {"in", "out"}
    links |= {"on"} if first[0] == 1 else set()
    if word_at(tokens, place) not in links and (kind_at(tokens, place) == "word" or word_at(tokens, place) == "-"):
        links |= {"from", "of", "on"} if word_at(tokens, place) in _OCCASIONS else set()
        place += 1  # "9 times out of 10", "1-in-10", "one year in five"
    if word_at(tokens, place) not in links:
        return None
    place += 1
    while word_at(tokens, place) in ("of", "every", "-") and place < first[1] + 5:
        place += 1
    whole = numeral_at(tokens, place)
    if not whole or not first[0] <= whole[0] <= 1000 or not whole[0] or word_at(tokens, whole[1]) in DAYS:
        return None
    return Quantity(first[0] / whole[0], "odds"), whole[1]


def _fraction(tokens: Tokens, at: int, before: Tokens) -> _Found | None:
    word = tokens[at].word
    if word in ("a", "an"):
        count: tuple[float, int] | None = (1, at + 1 + (word_at(tokens, at + 1) in ("good", "full", "whole")))
        if any(token.quantity for token in before[-2:]) and word_at(before, len(before) - 1) not in _BEFORE_A_SPAN:
            return None  # "900 a quarter"
    elif word == "half":
        is_idle = word_at(before, len(before) - 1) in ("first", "second", "other")
        is_idle |= word_at(tokens, at + 2) in ("mo", "moment", "minute", "sec", "second", "hour")
        count = None if is_idle else (1, at)
    else:
        count = numeral_at(tokens, at)
    if not count:
        return None
    place = count[1] + (word_at(tokens, count[1]) == "-")
    part = word_at(tokens, place)
    if part not in _PARTS or count[0] >= _PARTS[part]:
        return None
    if part != "half" and (word_at(tokens, place + 1) in _ORDINAL_NOUNS or kind_at(tokens, place + 1) == "item"):
        return None  # "a third supplier"
    if [word_at(tokens, place + step) for step in (1, 2)] == ["of", "a"] and word_at(tokens, place + 3) in SCALES:
        return with_unit(tokens, count[0] / _PARTS[part], place + 3)
    if word_at(tokens, place + 1) == "million":
        return with_unit(tokens, count[0] / _PARTS[part], place + 1)
    return Quantity(count[0] / _PARTS[part], "percent"), place + 1


def _counted_quantity(tokens: Tokens, at: int) -> _Found | None:
    number = numeral_at(tokens, at)
    if not number:
        return None
    quantity, end = with_unit(tokens, *number)
    if end == at + 1 and (_is_shorthand(tokens, at) or _is_date_or_label(tokens, at)):
        return None
    if tokens[at].word == "one" and end == at + 1:
        counts = word_at(tokens, at - 1) in _BEFORE_A_COUNT or word_at(tokens, end) in _COUNTED - {"more"}
        is_bounded = {"only", "just"} & {word_at(tokens, at - 1), word_at(tokens, at - 2)}
        is_bounded = is_bounded or {word_at(tokens, at - 1)} & {",", "and"}
        counts = counts or bool(
            is_bounded
            and word_at(tokens, end) in ("for", "on", "per", "at")
            and word_at(tokens, at - 2) not in ("the", "our")
        )
        counts = counts or (word_at(tokens, at - 1) == "for" and word_at(tokens, end) in ("item", "site", "lot"))
        counts = counts and word_at(tokens, end) not in ("side", "another")
        if not counts and kind_at(tokens, end) != "item" and not any(token.where for token in tokens[end : end + 1]):
            return None  # "the cheap one", "one-off"
    return quantity, end


def _is_shorthand(tokens: Tokens, at: int) -> bool:
    """Digits typed for words: "2 expensive", "need 2 b", "the 2nd 1"."""
    word, following = tokens[at].word, word_at(tokens, at + 1)
    if word == "1" and word_at(tokens, at - 1) in ("no", "every", "any", "some"):
        return tokens[at - 1].end == tokens[at].start
    if word == "4":
        return following in ("me", "us", "every", "everyone") or (
            kind_at(tokens, at + 1) == "item" and tokens[at - 1].text[:1].isupper() and at > 1
        )
    if word == "2":
        return following in ("b", "be", "much", "many", "high", "expensive", "pricey", "risky", "wide", "costly")
    return word == "1" and word_at(tokens, at - 1) in ("first", "second", "that", "this", "other", "new")


def _is_date_or_label(tokens: Tokens, at: int) -> bool:
    word, before, after = tokens[at].word, word_at(tokens, at - 1), word_at(tokens, at + 1)
    if not word.isdecimal():
        return False
    if (
        before in ("invoice", "po", "ticket", "room", "ref", "rfq", "#", "section", "article", "iso")
        and tokens[at].kind == "digits"
    ):
        return True
    if len(word) <= 2 and ((before in _MONTHS and after not in _COUNTED) or after in _MONTHS):
        return True
    before = word_at(tokens, at - 2) if before == "-" else before
    dated = before in _MONTHS or before in ("in", "since", "until", "during", "for", "from", "through", "mid", "early")
    dated |= before in ("against", "versus", "vs")
    earliest = 1900 if before == "since" else 2015
    return dated and len(word) == 4 and earliest < int(word) < 2045 and after not in _COUNTED and after != "to"
