"""Headings that are themselves values: a month or another period, or the quantity at which a price starts."""

import re
from typing import NamedTuple

from optimizer.files.cells.dates import is_date, month_named
from optimizer.files.cells.words import words

_ABOUT_PERIODS = {"demand", "forecast", "quantity", "units", "volume", "usage", "sales", "plan", "need", "fc"}
_NUMBERED_PERIOD = re.compile(
    r"(20\d\d )?(q|w|wk|week|kw|cw|m|month|monat|mois|mes|period|fy|year) ?\d+( \d+)?"
    r"|20\d\d( ?(0[1-9]|1[0-2]))?|(0?[1-9]|1[0-2]) 20\d\d"
)
_TIER_WORDS = re.compile(
    r"(?<![a-z])(prices?|cost|units?|qty|quantity|pcs?|pieces|each|ea|tier|break|from|over|above|or more|and up|for|at"
    r"|preis|prix|precio|ab|stück|stk|desde|dès|usd|eur|gbp)(?![a-z])|[$€£@()\[\]:_]",
    re.IGNORECASE,
)
_TIER = re.compile(r"(<=?|≤|up to|under|bis)?([>≥= ]*)(\d[\d,.]*k?) *(\+|(?:-|–|to) *(\d[\d,.]*k?))?", re.IGNORECASE)


class QuantityRange(NamedTuple):
    """`start` is None for “up to 99”, which starts where the tier before it ends."""

    start: float | None
    end: float


def is_period(heading: str) -> bool:
    parts = [word for word in words(re.sub(r"\(.*?\)", "", heading)) if word not in _ABOUT_PERIODS]
    text = " ".join(parts)
    named = re.fullmatch(r"(?:\d+ )?([^\W\d]+) ?\d*", text)
    is_month = bool(named and month_named(named[1]))
    return bool(_NUMBERED_PERIOD.fullmatch(text)) or is_month or (len(parts) > 2 and is_date(heading))


def tier_in(heading: str) -> QuantityRange | None:
    """Reads “100+”, “1-99”, “up to 99” or “Price at 1k”."""
    tier = _TIER.fullmatch(_TIER_WORDS.sub(" ", heading[:60]).strip())
    # “Cost (2)” is the second column of that heading.
    if tier is None or is_period(heading) or re.fullmatch(r"0\d+", tier[3]) or re.search(r" \([2-9]\)$", heading):
        return None
    low, high = (
        float(re.sub(r"\D", "", t)) * (1000 if t.lower().endswith("k") else 1) for t in (tier[3], tier[5] or tier[3])
    )
    end = high + (tier[1] not in ("<", "under"))
    return QuantityRange(None if tier[1] else low, end)
