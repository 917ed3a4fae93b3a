"""Fills exchange rates, whichever way round they are said, and the currency of a supplier's offers."""

import math

from nlu.slots.amounts import range_at
from nlu.slots.awards.figures import Stated, as_amount, only_one, take_figures
from nlu.slots.clause import Clause, Frame, MissingSlot
from nlu.slots.filters import read_selection
from nlu.text.lexicon import entries
from nlu.text.numbers.money import as_written
from nlu.text.tokens import word_at
from optimizer.notation import currency_code

_ROLES = {"percent": ("up", "down"), "money": ("value", "low", "high"), "number": ("value", "low", "high")}
# Two currencies this close in worth could be quoted either way round, so the figure's size settles nothing.
_NEAR_PARITY = 1.6


def exchange_rate(clause: Clause) -> list[Frame]:
    """ "A pound is 1.17 euros", "7.2 yuan to the dollar", "EUR/USD 1.08", "the zloty falls 5%"."""
    context = clause.context
    asked = context.asked.get("currency") if context.asked.get("kind") == "exchange_rate" else None
    foreign = _foreign_currencies(clause) or ([asked] if asked else list(context.names.rates))
    if len(foreign) != 1:
        meanings = {code: {"currency": code, **_rate(clause, code)} for code in foreign}
        if not meanings or any(isinstance(value, MissingSlot) for one in meanings.values() for value in one.values()):
            return [{"kind": "exchange_rate", "currency": MissingSlot("Which currency is that, and at what rate?")}]
        return [{"kind": "exchange_rate", "currency": MissingSlot("Which currency is that about?", meanings=meanings)}]
    return [{"kind": "exchange_rate", "currency": foreign[0], **_rate(clause, foreign[0])}]


def offer_currency(clause: Clause) -> list[Frame]:
    """ "Wistula quoted in pounds", perhaps with the rate."""
    selection = read_selection(clause)
    named = [token.currency for token in clause.tokens if token.currency]
    after_in = [
        t.currency for at, t in enumerate(clause.tokens) if t.currency and word_at(clause.tokens, at - 1) == "in"
    ]
    currency = next(iter([*after_in, *_foreign_currencies(clause), *named]), None)
    frame = {"kind": "offer_currency", **selection.as_fields("supplier", "item"), "currency": currency or MissingSlot()}
    frame |= {} if "supplier" in selection.sides else {"supplier": MissingSlot()}
    if currency and clause.quantities():
        rate = _rate(clause, currency).get("value")
        frame["rate"] = MissingSlot() if rate is None else rate
    return [frame]


def _foreign_currencies(clause: Clause) -> list[str]:
    own = currency_code(clause.context.names.currency)
    for at, token in enumerate(clause.tokens):
        if token.currency and not token.quantity:
            clause.take(at)
    return list(dict.fromkeys(token.currency for token in clause.tokens if token.currency not in ("", own)))


def _rate(clause: Clause, currency: str) -> Frame:
    tokens, names = clause.tokens, clause.context.names
    clause.used -= {token.start for token in tokens if token.quantity}
    sums = {token.currency: at for at, token in enumerate(tokens) if token.quantity and token.currency}
    if sums.keys() == {currency, currency_code(names.currency)} and len(sums) == len(clause.quantities()) == 2:
        for at in sums.values():
            clause.take(at)
        theirs = as_written(tokens[sums.pop(currency)], names)
        return {"value": as_written(tokens[sums.popitem()[1]], names) / theirs if theirs else MissingSlot()}
    figures = take_figures(clause, _ROLES)
    figures = [f for f in figures if as_written(tokens[f.at], names) != 1 or not tokens[f.at].currency] or figures
    if len(figures) == 2 and not figures[0].is_share and (range_at(tokens, figures[0].at) or figures[0].role == "low"):
        low, high = sorted(_in_own_money(clause, figure, currency) for figure in figures)
        return {"low": low, "high": high}
    if isinstance(figure := only_one(figures), MissingSlot):
        return {"value": figure}
    if not figure.is_share:
        return {"value": _in_own_money(clause, figure, currency)}
    if figure.quantity.sign == "±" or any("both_ways" in token.concepts for token in tokens):
        now = names.rates.get(currency)
        return {"low": now * (1 - figure.size), "high": now * (1 + figure.size)} if now else {"value": MissingSlot()}
    factor = as_amount(figure)["factor"]
    moves_own = next((token.currency for token in tokens if token.currency), currency) != currency
    return {"factor": 1 / factor if moves_own and factor > 0 else factor}


def _in_own_money(clause: Clause, figure: Stated, currency: str) -> float:
    """The problem's money for one unit of the currency, from a figure that may be the inverse of that."""
    token, names = clause.tokens[figure.at], clause.context.names
    size = as_written(token, names)
    if not size or token.currency:
        return 1 / size if size and token.currency == currency else size
    named = list(dict.fromkeys(token.currency for token in clause.tokens if token.currency))
    usual = names.rates.get(currency) or _rough_worth(currency) / _rough_worth(currency_code(names.currency))
    is_telling = abs(math.log(usual)) > math.log(_NEAR_PARITY) or (currency in names.rates and len(named) > 1)
    if is_telling:
        return min((size, 1 / size), key=lambda rate: abs(math.log(rate / usual)))
    return 1 / size if named[:1] not in ([], [currency]) else size


def _rough_worth(code: str) -> float:
    """In dollars. It tells which way round a rate is said, and is never used as a rate."""
    return next((float(worth) for worth, codes in entries("rough_worth").items() if code in codes), 1.0)
