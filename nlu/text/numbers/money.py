"""Tells which currency a figure is in, and converts it at the problem's rate."""

from dataclasses import replace

from nlu.reading import Names
from nlu.text.lexicon import find_phrases
from nlu.text.numbers.units import OWN_MONEY
from nlu.text.tokens import Token, Tokens, join_tokens, kind_at, word_at
from nlu.text.vocabulary import NUMBER_WORDS
from optimizer.notation import CURRENCIES, SPOKEN_CURRENCIES, currency_code, sign_of

# "Try" and "Ron" are codes only in capitals.
_CODES = {currency.code for currency in CURRENCIES}


def with_own_money(tokens: Tokens, names: Names) -> list[Token]:
    """Marks the R of "R8,750" where the problem's money is written so, and the "dirham" of "one dirham"."""
    found, own = list(tokens), names.currency
    spoken = {
        phrase.start
        for phrase in find_phrases(tokens, "currencies", currency_code(own))
        if phrase.end == phrase.start + 1
    }
    for at, token in enumerate(tokens):
        is_a_sign = token.text == own and own.isalpha() and kind_at(tokens, at + 1) == "digits"
        is_counted = (
            at in spoken
            and word_at(tokens, at - 1) in NUMBER_WORDS
            and word_at(tokens, at + 1) in ("off", "more", "less")
        )
        if token.kind == "word" and token.word not in SPOKEN_CURRENCIES and (is_a_sign or is_counted):
            found[at] = replace(token, word=OWN_MONEY)
    return found


def with_currencies(tokens: Tokens, names: Names) -> list[Token]:
    """Gives each word for a currency, and each sum of money, its code. Sums become the problem's own money."""
    found = list(tokens)
    for start, end, code in reversed(find_phrases(tokens, "currencies")):
        if not _is_a_weight(tokens, start, names):
            found[start:end] = [replace(join_tokens(tokens[start:end], "word"), currency=code)]
    joined: list[Token] = []
    for token in (token if token.currency else _coded(token, names) for token in found):
        if joined and (figure := _sum_of(joined[-1], token)):
            joined[-1] = figure
        else:
            joined.append(token)
    return [_converted(token, names) if token.currency else token for token in joined]


def _is_a_weight(tokens: Tokens, at: int, names: Names) -> bool:
    in_use = "GBP" in (currency_code(names.currency), *names.rates)
    if not tokens[at].word.startswith("pound") or word_at(tokens, at - 1) in ("in", "the", "into"):
        return False
    counted = at > 0 and tokens[at - 1].quantity is not None
    if word_at(tokens, at + 1) == "of" or word_at(tokens, at - 1) in ("per", "/"):
        return not any(word in ("exchange", "fx") for word in (token.word for token in tokens))
    is_price_per = word_at(tokens, at - 1) == "a" and at > 1 and tokens[at - 2].quantity is not None
    return is_price_per or (counted and not in_use and tokens[at - 1].text not in ("1", "one"))


def _coded(token: Token, names: Names) -> Token:
    if token.kind not in ("word", "mark", "unknown", "quantity") or (token.quantity and not token.quantity.currency):
        return token
    if OWN_MONEY in token.word.split() and token.quantity:
        return replace(token, currency=currency_code(names.currency))
    for word in token.word.split():
        if word in SPOKEN_CURRENCIES or word.upper() in {*names.rates} | (_CODES - {"TRY", "RON"}):
            # A bare ¥ or kr is the problem's own, if that is written so.
            is_a_dollar = currency_code(names.currency).endswith("D") or "$" in names.currency
            is_own = word == sign_of(names.currency) or (word in ("$", "dollar", "dollars") and is_a_dollar)
            code = currency_code(names.currency if is_own else word)
            return replace(token, currency=code, kind="quantity" if token.quantity else "word")
    return replace(token, currency=token.text, kind="word") if token.text in _CODES else token


def _sum_of(first: Token, second: Token) -> Token | None:
    """The one figure of "0.36 CAD" and "PLN 4.20", whose currencies have no sign."""
    figure, word = (first, second) if first.quantity else (second, first)
    if not figure.quantity or figure.quantity.unit != "number" or word.quantity or not word.currency:
        return None
    if word is first and not word.text.isupper():
        return None
    quantity = replace(figure.quantity, unit="money", currency=word.currency)
    return replace(join_tokens([first, second], "quantity"), quantity=quantity, currency=word.currency)


def _converted(token: Token, names: Names) -> Token:
    if not token.quantity:
        return replace(token, word="currency", concepts=frozenset({"exchange"}))
    if token.currency == currency_code(names.currency) or token.currency not in names.rates:
        return token
    return replace(token, quantity=replace(token.quantity, value=token.quantity.value * names.rates[token.currency]))


def as_written(token: Token, names: Names) -> float:
    """The figure in its own currency."""
    rate = 1 if token.currency == currency_code(names.currency) else names.rates.get(token.currency, 1)
    return token.quantity.value / rate if token.quantity else 1.0


def lacks_a_rate(token: Token, names: Names) -> bool:
    """True of a sum of money that could not be converted."""
    return token.quantity is not None and token.currency not in ("", currency_code(names.currency), *names.rates)
