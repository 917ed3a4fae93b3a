"""What single words inside a heading suggest, where the heading as a whole is no known one."""

import re

from optimizer.files.cells.body import Body
from optimizer.files.cells.numbers import currency_in, currency_stated
from optimizer.files.cells.words import words
from optimizer.files.detection.roles import BULK, CODE, PAST, rank

_MONEY = re.compile(
    r"\b(price|cost|rates?|fees?|charges?|quoted?|quotation|bid|offer(ed)?|rent(al)?|tariff|sum|bafo|premium|pay|paying"
    r"|paid|fare|stukprijs|how much)\b|^per (?!year|yr|annum|month|week)\w+"
)
_NO_PRICE = re.compile(
    r"\b(freight|shipping|delivery|tax|vat|duty|tooling|set ?up|fixed|rebate|discount|savings?|target|budget|estimated?"
    r"|score|rank|defects?|fill|exchange|fx|on time|selling|retail|spend)\b"
)
_COUNT = re.compile(
    rf"\b(quantity|vol|\w*volume|usage|used|\w*verbrauch|demand|needs?|needed|requirements?|required|consumption|{BULK}"
    r"|fabbisogno|consumo|how many|number \w+s|tonnage|headcount|units|pcs|pieces|hours|hrs|[km]wh)\b"
)
_PERIOD = re.compile(r"\b(annual(ly)?|yearly|year|yr|annum|pa|monthly|month|mo|weekly|week|wk)\b")
_OTHER_MEASURE = re.compile(
    rf"\b({CODE}|weight|mass|length|width|height|depth|(?<!fleet )(?<!order )(?<!team )size|diameter|thickness"
    r"|sq|sqm|sqft|m2|area|miles?|km|distance"
    r"|stock|inventory|hand|available|level|reorder|time|lead|transit|turnaround|life|warranty|terms|days|weeks|months"
    r"|years|rating|score|points|stars|reviews|rank|line|pos|position|tax|vat|margin|sales|sold|revenue|profit|defects?"
    r"|co2|emissions?|quality|min|max|moq|capacity|pack|each|zip|phone|lat|lon|latitude|longitude|age|spend|value"
    r"|amount|total|pins|class\w*|open|received|outstanding|remaining|returned|rejected|reserved|safety|allocated|backorder\w*)\b"
)
_WHOLE = re.compile(r"^(sites|lots?|(work )?packages?|work|scope|contract)( name| number)?$")
_IN_ALL = re.compile(r"\b(annual|yearly|per (year|annum|site|lot|building)|lump|sum|total|amount)\b")
_ROUND = re.compile(
    r"\b(?:(?:round|r|rev|runde|ronda|tour) ?(\d)|(\d)(?:st|nd|rd|th) round|(initial|first|opening|original)"
    r"|(bafo|final|revised|second))\b"
)
_LEGAL_FORM = re.compile(
    r"\b(inc|llc|ltd|limited|plc|co|corp|gmbh|ag|s\.?a|s\.?r\.?l|b\.?v|pvt|pty|group|sons)\b", re.I
)
_FIRM = re.compile(
    r"\b(supplier|firm|company|who|by|source|contractor|subcontractor|operator|consultancy|agency|lab|trader|partner"
    r"|house|shop|maker|mfr|carrier|contact ?name|particulars|bedrijf|ditta|prestataire)\b"
)
_NO_FIRM = re.compile(
    r"\b(category|class|group|family|colou?r|size|material|package|packaging|footprint|designators?|value|spec\w*|grade"
    r"|model|status|country|origin|incoterms?|availability|stock|section|finish|pack|dimensions?|department|gender"
    r"|month|year|week|quarter|period|scenario|mode|type|buyer|customer|segment|region)\b"
)


def _text(heading: str) -> str:
    return " ".join(words(heading))


def is_money(body: Body, column: int) -> bool:
    """Whether a word, or a currency in the heading or the cells, says that the figures are money."""
    heading = body.headings[column]
    is_marked = bool(currency_stated(heading)) or any(map(currency_in, body.sample.column(column)[:20]))
    return is_marked or bool(_MONEY.search(_text(heading)))


def may_be_price(heading: str) -> bool:
    return "%" not in heading and not _NO_PRICE.search(_text(heading))


def is_past(heading: str) -> bool:
    """Whether it speaks of how things stand, or stood."""
    return bool(re.search(rf"\b({PAST}|now|was|paid|paying|we pay)\b", _text(heading)))


def is_only_past(heading: str) -> bool:
    """“Paying now” names no supplier, where “Acme (current)” does."""
    rest = re.sub(rf"\b({PAST}|now|we|our|what|avg|average|unit|per \w+|contract|po|actual)\b", "", _text(heading))
    return is_past(heading) and all(map(currency_stated, _MONEY.sub("", rest).upper().split()))


def counts_units(heading: str, price_heading: str = "") -> bool | None:
    """Whether the words say that the figures are the units wanted, or something else. None if they say neither."""
    text = _text(heading)
    said = text.split()
    priced_per = {word.removesuffix("s") for word in words(price_heading) if len(word) > 1} - {"per", "unit", "item"}
    if (
        "%" in heading
        or currency_stated(heading)
        or _NO_PRICE.search(text.replace("estimated", ""))
        or _MONEY.search(text)
    ):
        return False
    if len(said) < 3 and priced_per & {word.removesuffix("s") for word in said if word.endswith("s")}:
        return True  # “Delegates” beside “Fee per delegate”
    if _OTHER_MEASURE.search(
        re.sub(r"\b(number (?=\w+s\b|needed)|total (?=\w+s\b|quantity|volume|usage|demand)|\d+ months?\b)", "", text)
    ):
        return False
    if _COUNT.search(text) or (len(said) > 1 and _PERIOD.search(text)):
        return True
    return False if _PERIOD.fullmatch(text) else None


def is_plural(heading: str) -> bool:
    """“Covers” and “Room nights” count things, where “Northstar” names somebody."""
    return bool(re.fullmatch(r"([a-z]+ )?[a-z]{2,}[^su]s", _text(heading)))


def names_firms(body: Body, column: int) -> bool | None:
    """Whether the heading or the cells say that the names are those of firms, or are not. None if they do not say."""
    text, names = _text(body.headings[column]), set(body.sample.names(column)) - {""}
    if _FIRM.search(text) or sum(bool(_LEGAL_FORM.search(name)) for name in names) >= max(len(names) / 4, 1):
        return True
    return False if _NO_FIRM.search(text) else None


def is_lump_sum(item_heading: str, price_heading: str, titles: str) -> bool:
    """Whether each price is for a whole site, lot or package, of which one is wanted."""
    price = _text(price_heading)
    if (
        re.search(r"\b(unit|each|hourly|daily|day)\b|\bper (?!site|year|annum|lot|building)", price)
        or "/" in price_heading
    ):
        return False
    return bool(
        rank("site", item_heading) is not None
        or _WHOLE.search(_text(item_heading))
        or _IN_ALL.search(price)
        or re.search(r"lump sum|tender sum", _text(titles))
    )


def round_in(heading: str) -> int | None:
    """The place of a round of bids among the others."""
    said = _ROUND.search(_text(heading))
    return None if said is None else int(said[1] or said[2] or (0 if said[3] else 10))
