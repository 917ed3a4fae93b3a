"""Numbers as people write them: decimal commas, thousands separators, currencies, percentages and units."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from statistics import median
from typing import Any, Literal

from optimizer.errors import Fault
from optimizer.files.raw import Ambiguity, Findings, RawTable, quoted, rows_named
from optimizer.notation import DAYS_IN, MULTIPLES, WRITTEN_CURRENCIES, currency_named, parse_digits

# `bulk` figures are seldom given to three decimals; `share` figures never reach a thousand.
Measure = Literal["bulk", "price", "days", "share", "any"]

_DAYS = DAYS_IN | {
    **dict.fromkeys(("tag", "tage", "jour", "jours", "dias", "días"), 1.0),
    **dict.fromkeys(("woche", "wochen", "semaine", "semaines", "semana", "semanas"), 7.0),
    **dict.fromkeys(("monat", "monate", "mois", "meses"), 30.0),
}
_MULTIPLES = MULTIPLES | dict.fromkeys(("000", "000s", "thousands"), 1e3)
_PERCENT = ("%", "pct", "percent")
_PIECES = ("pc", "pcs", "piece", "pieces", "unit", "units", "ea", "each", "stk", "st", "nos")
_AMOUNTS = tuple(
    re.findall(
        r"\w+",
        "kg g t lb lbs l ml cm mm pack packs box boxes case cases pallet pallets roll rolls bag bags ton tons tonne"
        " tonnes gal ft set sets pair pairs",
    )
)
_UNITS = {"", "unit", *_DAYS, *_MULTIPLES, *_PERCENT, *_AMOUNTS}
_NOTHING = ("-", "–", "—", "n/a", "na", "n.a.", "none", "null")
_NO_LIMIT = ("unlimited", "no limit", "inf", "infinity", "∞")
_NO_OFFER = re.compile(
    r"[-–—_x?$€£ ]+|n[/.]?[abqc]\.?|nan|null|none|tb[acd]|poa|declined|no[- ]?(bid|quote|offer|stock|response|cotiza)"
    r"|not? (quoted|offered|available|bid)|(kein angebot|k\.? ?a\.?|sin oferta|pas d'offre|on request)",
    re.IGNORECASE,
)
PER_LOT = re.compile(r"(?:per|/) ?(1[,. ]?0{2,3}|['’]?000|thousand|hundred|1k)\b", re.IGNORECASE)
UNCALCULATED = "#UNCALCULATED!"
_FORMULA_ERROR = re.compile(r"#(N/A|NAME\?|(REF|VALUE|DIV/0|NUM|NULL|ERROR|UNCALCULATED)!)")

_PLAIN = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | str.maketrans("−–’\xa0\u202f\u2009", "--'   ")
_SHAPE = re.compile(
    r"(?P<before>[^\d.,+-]*?\.?) ?(?P<sign>[-+±]?) ?(?P<sign_first>[^\d.,+-]*?) ?"
    r"(?P<digits>\d[\d.,' ]*?|[.,]\d+)(?P<power>e[-+]?\d{1,3})?(?P<dash>-?) ?(?P<after>[^\d.,' -]\D*)?",
    re.ASCII,
)
# A star or a remark in words after a figure, as in "4.20*" and "4.20 (own brand)".
_FOOTNOTE = re.compile(r"(?<=\d)( ?[*†]+| \((?!per |[km]\))[a-z][a-z .'-]{3,}\))$")
# The usual case, which needs no more thought: any number of decimals but three.
_PLAIN_NUMBER = re.compile(r"\d+(\.(?:\d\d?|\d{4,}))?", re.ASCII)


@dataclass(frozen=True, slots=True)
class _Candidates:
    """A cell's value if the decimal mark is a point, and if it is a comma."""

    point: float | None
    comma: float | None
    unit: str = ""
    currency: str = ""

    @property
    def is_open(self) -> bool:
        return self.point is not None and self.comma is not None and self.point != self.comma


def currency_in(cell: Any) -> str:
    written = _parse(cell) if isinstance(cell, str) else None
    return written.currency if written else ""


def currency_stated(text: str) -> str:
    """The first currency that a heading or a title names. Short words count only in capitals: “per ft” is a length."""
    for word in re.findall(r"[A-Z]{0,2}\$|[€£¥₹₩₽₺]|[^\W\d_]{3,}", text):
        is_plain_word = word.lower() in ("try", "ron", "rub", "cad") and not word.isupper()
        if not is_plain_word and (currency := currency_named(word)):
            return currency
    return ""


def lot_in(heading: str) -> int | None:
    """The units that prices are for, where their heading says “per 100” or “/1,000”."""
    lot = PER_LOT.search(heading)
    return None if lot is None else 100 if lot[1].lower() in ("100", "hundred") else 1000


def is_no_offer(cell: Any) -> bool:
    return isinstance(cell, str) and bool(_NO_OFFER.fullmatch(cell))


def is_formula_error(cell: Any) -> bool:
    return isinstance(cell, str) and bool(_FORMULA_ERROR.fullmatch(cell))


def is_unit(text: str) -> bool:
    parts = re.findall(r"[^\s/()\[\]]+", text.lower())
    units = (*WRITTEN_CURRENCIES, *_DAYS, *_MULTIPLES, *_PERCENT, *_PIECES, *_AMOUNTS, "per", "in", "text", "-")
    return bool(parts) and all(part in units for part in parts)


def rough_number(cell: Any, comma: bool = False) -> float | None:
    """A cell's likelier value, for finding one's way round a sheet. It never enters a problem."""
    if isinstance(cell, str):
        written = _parse(cell)
        if written is None or written.unit not in _UNITS:
            return None
        return written.comma if written.point is None or (comma and written.is_open) else written.point
    return cell if isinstance(cell, int | float) and not isinstance(cell, bool) else None


def decimal_marks(cells: Iterable[Any]) -> set[str]:
    """The marks that some cell proves, as 1,5 and 1.200,00 prove the comma."""
    parsed = (_parse(cell) for cell in set(cells) if isinstance(cell, str) and not cell.isdigit())
    return {"point" if w.comma is None else "comma" for w in parsed if w and None in (w.point, w.comma)}


def read_numbers(table: RawTable, column: str, measure: Measure, nearby: set[str], found: Findings) -> list[Any]:
    """A column's cells as numbers. Those that are none stay as they are. `nearby` are the marks of other columns."""
    cells = table.cells[column]
    heading_unit, heading_scale = _in_heading(table, column, measure, found)
    written = {cell: _parse(cell) for cell in dict.fromkeys(cells) if isinstance(cell, str) and cell}
    mark = _mark(table, column, measure, written, nearby, found)
    values: dict[Any, Any] = {}
    for cell, number in written.items():
        if number is None:
            if cell.lower() in _NOTHING or (cell.lower() in _NO_LIMIT and column.startswith(("capacity", "max"))):
                values[cell] = None
        elif (scale := _scale(number.unit or heading_unit, measure)) is not None:
            value = number.comma if number.point is None or (number.is_open and mark == "comma") else number.point
            values[cell] = _times(value or 0.0, scale * heading_scale)
            if number.currency:
                found.currencies.setdefault(number.currency, table.file)
    amounts = {n.unit: cell for cell, n in written.items() if n and n.unit in (*_AMOUNTS, "unit")}
    if len(amounts) > 1:
        message = f"it mixes units ({', '.join(map(quoted, amounts.values()))}). Write bare numbers in one unit."
        found.faults.append(Fault(table.file, message, None, column))
    if blanks := [row for row, cell in zip(table.numbers, cells, strict=True) if values.get(cell, 0) is None]:
        found.notes.append(f"I read {column} as blank in {rows_named(blanks)} of {table.file}.")
    scale = (_scale(heading_unit, measure) or 1.0) * heading_scale
    if scale != 1:
        found.notes.append(f"I multiplied {quoted(table.headings[column])} of {table.file} by {scale:.6g}.")
        # A workbook holds a cell that shows 90% as 0.9 already.
        typed = {cell for cell in cells if isinstance(cell, int | float) and math.isfinite(cell)}
        if heading_unit not in _PERCENT or max(typed, default=0) > 1:
            values |= {cell: _times(cell, scale) for cell in typed}
        elif typed:
            found.notes.pop()
    return [values.get(cell, cell) for cell in cells]


@lru_cache(maxsize=16384)
def _parse(cell: str) -> _Candidates | None:
    if len(cell) > 40:
        return None
    if plain := _PLAIN_NUMBER.fullmatch(cell):
        return _Candidates(float(cell), None if plain[1] else float(cell))
    text = _FOOTNOTE.sub("", cell.translate(_PLAIN).lower().strip())
    bracketed = text[:1] == "(" and text[-1:] == ")"
    shape = _SHAPE.fullmatch(text[1:-1] if bracketed else text)
    if shape is None or (
        shape["before"] == "." and not shape["sign"] and (shape := _SHAPE.fullmatch(f"0{text}")) is None
    ):
        return None
    after = [part for part in re.split(r"[ /]+|(?<=^k)(?=[$€£])", shape["after"] or "") if part not in ("", "per")]
    before = (shape["before"] + shape["sign_first"]).strip()
    currencies = {currency_named(part) for part in (before, *after)} - {None}
    units = [part.rstrip(".") for part in after if not currency_named(part)]
    if len(currencies) > 1 or len(units) > 1 or (before and not currency_named(before)):
        return None
    digits = shape["digits"].strip()
    # A dash after the decimal mark stands for no cents; after a digit, ledgers use it as a minus.
    sign = -1 if bracketed or shape["sign"] == "-" or (shape["dash"] and digits[-1].isdigit()) else 1
    point, comma = (value and sign * value for value in parse_digits(digits, shape["power"] or ""))
    if shape["power"] and point is not None and comma is not None:
        point, comma = (point, None) if "." in digits else (None, comma) if "," in digits else (point, comma)
    if point is None and comma is None:
        return None
    unit = "unit" if units and units[0] in _PIECES else "".join(units)
    return _Candidates(point, comma, unit, currencies.pop() or "" if currencies else "")


def _times(value: float, scale: float) -> float:
    """In decimal, so that 7% is exactly the 0.07 that a clean file holds."""
    return value if scale == 1 else float(Decimal(str(float(value))) * Decimal(str(scale)))


def _scale(unit: str, measure: Measure) -> float | None:
    """None for a unit that does not suit the column."""
    if not unit:
        return 1.0
    if measure == "days":
        return _DAYS.get(unit)
    if unit in _PERCENT:
        return 0.01 if measure in ("share", "any") else None
    if measure == "share":
        return None
    return 1.0 if unit in (*_AMOUNTS, "unit") or (measure == "any" and _DAYS.get(unit) == 1) else _MULTIPLES.get(unit)


def _in_heading(table: RawTable, column: str, measure: Measure, found: Findings) -> tuple[str, float]:
    """The unit of cells that state none, and the factor for a price that is for many units."""
    heading = table.headings.get(column, "").lower()
    lot = PER_LOT.search(heading) if measure == "price" else None
    parts = re.findall(r"[a-z]+|(?<![\d,.])000s?|[%$€£¥₹]", heading[: lot.start()] if lot else heading)
    for part in parts:
        if (currency := currency_named(part)) and measure != "days":
            found.currencies.setdefault(currency, table.file)
    units = [part for part in parts if _scale(part, measure) not in (None, 1.0)]
    return units[-1] if units else "", 1 / (lot_in(heading) or 1) if lot else 1.0


def _mark(
    table: RawTable,
    column: str,
    measure: Measure,
    written: dict[str, _Candidates | None],
    nearby: set[str],
    found: Findings,
) -> str:
    """The decimal mark for cells such as 1,200, which could be read either way."""
    unsettled = {cell: number for cell, number in written.items() if number and number.is_open}
    if not unsettled:
        return "point"
    proven = decimal_marks(written)
    if len(proven) == 1:
        return proven.pop()
    if found.hints.decimal:
        return found.hints.decimal
    cell, number = next(iter(unsettled.items()))
    signs = {"comma" if abs(n.comma or 0) < abs(n.point or 0) else "point" for n in unsettled.values()}
    as_decimals = min(signs)
    mark = None
    if not proven and len(signs) == 1:
        padded = any(max(n.point or 0, n.comma or 0) % 10 == 0 for n in unsettled.values())
        plain = table.separator == "," and as_decimals == "point" and "comma" not in nearby
        if measure == "share" or (plain and not padded):
            return as_decimals
        if as_decimals == "comma" and "comma" not in nearby and {n.currency for n in unsettled.values()} <= {"$", "£"}:
            return "point"
        others = [rough_number(other) for other in table.cells[column] if other not in unsettled]
        mark = _likely_mark(as_decimals, padded, list(filter(None, others)), measure, table.separator, nearby)
    row = table.numbers[table.cells[column].index(cell)]
    shown = {"point": f"{number.point:.10g}", "comma": f"{number.comma:.10g}"}
    if mark is None:
        question = f"is {quoted(cell)} {shown['point']} or {shown['comma']}?"
        answers = tuple((value, name) for name, value in shown.items())
        found.faults.append(Ambiguity(table.file, question, row, column, "decimal", answers))
        return as_decimals
    found.notes.append(
        f"I read {quoted(cell)} in row {row} of {table.file} as {shown[mark]}, and others like it alike."
    )
    return mark


def _likely_mark(
    as_decimals: str, padded: bool, others: list[float], measure: Measure, separator: str, nearby: set[str]
) -> str | None:
    """`as_decimals` is the mark in the unclear cells, and `padded` says that some end in a needless zero."""
    as_thousands = "point" if as_decimals == "comma" else "comma"
    # Beside 900, 1,200 does not have three decimals: the same format would have given 900,000.
    hundreds = bool(others) and median(others) >= 100 and all(other % 1 == 0 and other < 1000 for other in others)
    if len(nearby) == 1:
        return None if hundreds and as_decimals in nearby else next(iter(nearby))
    if hundreds and (padded or measure == "bulk"):
        return as_thousands
    if separator == "," and as_decimals == "point":
        return None if measure == "bulk" else "point"
    # Programs separate with commas where the decimal mark is a point, and with semicolons where it is a comma.
    usual = {",": "point", ";": "comma"}.get(separator)
    return as_thousands if measure == "bulk" and not nearby and usual == as_thousands else None
