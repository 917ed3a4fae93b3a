"""What the readers pass along: cells as they were found, the user's hints, and what was noticed on the way."""

import re
import shlex
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, get_args

from optimizer.errors import Fault, ProblemError, SupplyChatError
from optimizer.tables import LARGEST

MOST_FILE_BYTES = 20 * 2**20
MOST_UNPACKED_BYTES = 200 * 2**20
MOST_ROWS = 500_000
# As a value of the `sheet` hint, it keeps sheets that disagree as separate lots.
EVERY_SHEET = "all"
# As the heading of the suppliers, it gives each sheet's prices to the supplier that the sheet is named after.
SHEET_NAME = "each sheet's name"

Kind = Literal["purchases", "bids", "breaks", "prices", "demand"]
# A row of one of the format's tables, with only the columns that the file fills. `attributes` holds a dict.
Record = dict[str, Any]

_CHOICES = {
    "decimal": ("point", "comma"),
    "dates": ("day-first", "month-first"),
    "grid": ("suppliers", "items"),
    "kind": get_args(Kind),
    "go-by": ("prices", "totals"),
    "mismatch": ("accept",),
    "missing": ("keep", "remove"),
    "layout": ("accept", "forget"),
}
_REPEATED = ("sheet", "count")
_PAIRED = {"column": "COLUMN=HEADING, such as “unit_cost=Net Price”", "rate": "CURRENCY=RATE, such as “GBP=1.17”"}


@dataclass(frozen=True)
class Hints:
    """Settles what a file leaves open. Each field is the command-line option of the same name."""

    decimal: Literal["point", "comma"] | None = None
    dates: Literal["day-first", "month-first"] | None = None
    encoding: str | None = None
    # What the rows of a price grid are.
    grid: Literal["suppliers", "items"] | None = None
    # For a column of the format, the heading that holds it, or "" for none.
    column: Mapping[str, str] = field(default_factory=dict)
    # What the rows of a table with suppliers, items and prices are.
    kind: Kind | None = None
    # The sheets or files to use, of several that hold the same thing.
    sheet: tuple[str, ...] = ()
    # Which to trust where quantity × price is not the line total.
    go_by: Literal["prices", "totals"] | None = None
    # Goes on although the rows do not give the file's own total, or most cannot be used.
    mismatch: Literal["accept"] | None = None
    # For a currency, the problem's money for one unit of it.
    rate: Mapping[str, float] = field(default_factory=dict)
    # The headings of freight, duty and rebate columns to count in the cost.
    count: tuple[str, ...] = ()
    # For an item, or "" for every item, the units wanted.
    need: Mapping[str, float] = field(default_factory=dict)
    # Whose prices are in a list that names no supplier.
    supplier: str | None = None
    # For a supplier's name that is like a known one, the known name, or "" if it is a new supplier.
    same: Mapping[str, str] = field(default_factory=dict)
    # What becomes of the suppliers and items at hand that a file leaves out.
    missing: Literal["keep", "remove"] | None = None
    # Agrees to the reading that would be proposed, or drops the answers remembered for files with these headings.
    layout: Literal["accept", "forget"] | None = None
    # The headings of columns that have no role. The option is `--column unused=HEADING`.
    unused: tuple[str, ...] = ()
    # The headings of columns that each hold one bidder's prices. The option is `--column bidder=HEADING`.
    bidder: tuple[str, ...] = ()

    def adding(self, option: str, value: str) -> "Hints":
        """With one more answer."""
        more, name = Hints.of([(option, value)]), option.replace("-", "_")
        stated: Any = {**self.column, **more.column} if option == "column" else getattr(more, name)
        return replace(self, **{name: stated})

    def names_sheet(self, file: str) -> bool:
        """Whether `sheet` names this one: by itself, by its file, or by both."""
        spellings = {file, short_name(file), file.split(", sheet ")[0]}
        return not {name.casefold() for name in spellings}.isdisjoint(name.casefold() for name in self.sheet)

    @staticmethod
    def of(options: Iterable[tuple[str, str | None]]) -> "Hints":
        """From options and their values as typed. Raises SupplyChatError for a value that means nothing."""
        stated: dict[str, Any] = {"column": {}, "rate": {}, "need": {}, "same": {}}
        # One answer may settle several things, with a value on each line.
        lines = ((option, line) for option, text in options if text is not None for line in text.splitlines() or [""])
        for option, value in lines:
            if option in _PAIRED and "=" not in value:
                raise SupplyChatError(f"{quoted(value)} must be {_PAIRED[option]}.")
            if option == "column":
                column, _, heading = value.partition("=")
                name = column.strip().lower().replace(" ", "_")
                if name in ("unused", "bidder"):
                    stated[name] = (*stated.get(name, ()), heading.strip())
                else:
                    stated["column"]["unit_cost" if name == "price" else name] = heading.strip()
            elif option in ("rate", "need"):
                name, _, figure = value.rpartition("=")
                stated[option][name.strip()] = _figure(option, figure)
            elif option == "same":
                name, _, known_name = value.partition("=")
                stated[option][name] = known_name
            elif option in _REPEATED:
                stated[option] = (*stated.get(option, ()), value)
            elif value in (known := _CHOICES.get(option, (value,))):
                stated[option.replace("-", "_")] = value
            else:
                raise SupplyChatError(f"{quoted(value)} is not a choice for {option}. Use {' or '.join(known)}.")
        return Hints(**stated)


def _figure(option: str, text: str) -> float:
    figure = float(text) if re.fullmatch(r"\s*\d*\.?\d+(e[-+]?\d\d?)?\s*", text, re.ASCII) else 0.0
    if not 0 < figure <= LARGEST:
        raise SupplyChatError(f"{quoted(text)} is no {option}. Write a plain number above 0, such as 1200 or 1.17.")
    return figure


@dataclass(frozen=True)
class Ambiguity(Fault):
    """A fault that one hint settles. `message` is a question; `answers` pairs words with values of `option`."""

    option: str = ""
    answers: tuple[tuple[str, str], ...] = ()
    # Where the answer is a figure and not a choice, how the option's value starts, as in "GBP=".
    prefix: str | None = None
    # Further answers, each with an option of its own: words, the option and its value.
    others: tuple[tuple[str, str, str], ...] = ()

    def __str__(self) -> str:
        answers = (*((words, self.option, value) for words, value in self.answers), *self.others)
        rest = " --layout accept" * (self.option == "layout")
        ways = [
            f"--{name} {shlex.quote(value)}{rest * (name != 'layout')} for {words}" for words, name, value in answers
        ]
        ways += [f"--{self.option} {shlex.quote(f'{self.prefix}NUMBER')}"] * (self.prefix is not None)
        parting = "\n" if "\n" in self.message else " "
        return f"{super().__str__()}{parting}Use {f',{parting}or '.join(ways)}."


@dataclass(frozen=True)
class Doubt:
    """Something in a reading that the file does not bear out. `others` are other ways: words, an option, its value."""

    text: str = ""
    others: tuple[tuple[str, str, str], ...] = ()
    # Whether a yes holds for the next file with these headings too.
    is_about_layout: bool = True


@dataclass(frozen=True)
class RawSheet:
    """A text file or one sheet of a workbook. `file` is how errors name it; only a text file has a `separator`."""

    file: str
    name: str
    rows: Sequence[Sequence[Any]]
    separator: str = ""
    # The number of its first row, which is not 1 for a table that stands below another.
    first_row: int = 1


@dataclass
class RawTable:
    """Cells by column of the format, before they have types. `numbers` are the rows as the user sees them."""

    file: str
    numbers: Sequence[int]
    cells: dict[str, Sequence[Any]]
    separator: str = ","
    # The user's heading for each column, with any unit that it states.
    headings: dict[str, str] = field(default_factory=dict)
    # In a price grid, the heading above each price.
    grid_headings: Sequence[str] = ()


@dataclass
class Findings:
    hints: Hints = field(default_factory=Hints)
    faults: list[Fault] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    # How the reading compares with the file itself, in a few sentences.
    checks: list[str] = field(default_factory=list)
    # Other ways to read the files: words for the user, an option and its value.
    alternatives: list[tuple[str, str, str]] = field(default_factory=list)
    # What the user has to agree to, and for that question each table's file and its columns, with a few cells.
    doubts: list[Doubt] = field(default_factory=list)
    mapping: list[tuple[str, str]] = field(default_factory=list)
    # The heading of each role of figures that only the cells gave.
    guessed: dict[str, str] = field(default_factory=dict)
    # Whether the reading of these headings was agreed to before.
    is_known_layout: bool = False
    # Unused columns that could hold the demand: the file, the heading and a few cells.
    spare_counts: list[tuple[str, str, str]] = field(default_factory=list)
    # The rows of `charges` for the columns that could count in the cost but do not.
    uncounted: list[Record] = field(default_factory=list)
    # Whether prices that come with no quantities are each for a whole site or lot.
    has_lump_sums: bool = False
    # Whether a table was read that is not in the format.
    has_own_layout: bool = False
    # Each currency that a cell or a heading names, and the first file that does.
    currencies: dict[str, str] = field(default_factory=dict)
    # Words that are known to be spelt right, which tell the code page of another file.
    foreign_words: set[str] = field(default_factory=set)

    def raise_faults(self) -> None:
        if self.faults:
            raise ProblemError(sorted(dict.fromkeys(self.faults), key=lambda fault: (fault.file, fault.row or 0)))


def refusal(file: str, message: str, row: int | None = None) -> ProblemError:
    return ProblemError([Fault(file, message, row)])


def question(file: str, message: str, option: str, answers: Iterable[tuple[str, str]]) -> ProblemError:
    """Stops the reading where all that follows depends on the answer."""
    return ProblemError([Ambiguity(file, message, None, None, option, tuple(answers))])


def too_many_rows(file: str) -> ProblemError:
    return refusal(file, f"there are more than {MOST_ROWS:,} rows, which is the limit. Leave out the oldest.")


def is_blank(cell: Any) -> bool:
    return cell is None or cell == ""


def first_few(names: Sequence[object], most: int = 4) -> str:
    """The first few of a list, and how many more there are."""
    shown = ", ".join(str(name) for name in names[:most])
    return f"{shown} and {len(names) - most:,} more" if len(names) > most else shown


def rows_named(numbers: Sequence[int]) -> str:
    return f"row{'s' * (len(numbers) > 1)} {first_few(numbers)}"


def short_name(file: str) -> str:
    """A sheet's own name, or that of a text file."""
    return file.rpartition(", sheet ")[2]


def sheets_named(files: Sequence[str]) -> str:
    """Without saying one workbook's name over and over."""
    books = {file.split(", sheet ")[0] for file in files}
    if len(books) != 1 or len(files) == 1:
        return first_few(files, 3)
    return f"the sheets {first_few([quoted(short_name(file)) for file in files])} of {books.pop()}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def shown_number(value: float) -> str:
    """Grouped, with no more decimals than a reader needs."""
    return f"{value:,.2f}".removesuffix(".00") if abs(value) >= 1 else f"{value:.4g}"


def quoted(cell: Any) -> str:
    text = " ".join(str(cell).split())
    return f"“{text[:60]}{'…' * (len(text) > 60)}”"
