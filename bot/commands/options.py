"""Arguments that several subcommands share."""

from __future__ import annotations

import inspect
import sys
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

if TYPE_CHECKING:
    from nlu.parser import Parser
    from optimizer.files.raw import Hints
    from optimizer.problem import Problem
    from optimizer.workers.pool import WorkerPool

_PROBLEM_HELP = "A folder of CSV files, a workbook, a zip, an order export, or an example: packaging, bikes or wine."


def _above_zero(seconds: float | None) -> float | None:
    if seconds is not None and not seconds > 0:
        raise typer.BadParameter("must be above 0")
    return seconds


def _a_fraction(gap: float) -> float:
    if not 0 <= gap < 1:
        raise typer.BadParameter("must be a fraction from 0 up to 1, such as 0.001")
    return gap


ProblemPath = Annotated[Path, typer.Argument(metavar="PROBLEM", help=_PROBLEM_HELP)]
OptionalProblemPath = Annotated[
    Path | None, typer.Argument(metavar="[PROBLEM]", help=f"{_PROBLEM_HELP} Default: bikes.")
]
Gap = Annotated[float, typer.Option(help="Stop once the plan is proven this close to the best.", callback=_a_fraction)]
TimeLimit = Annotated[float | None, typer.Option(help="Seconds that one solve may take.", callback=_above_zero)]
RasaUrl = Annotated[
    str | None, typer.Option("--rasa", metavar="URL", help="Understand messages with this Rasa server.")
]
Cluster = Annotated[
    str | None,
    typer.Option(metavar="ADDRESS", envvar="SUPPLYCHAT_CLUSTER", help="Solve on the Dask scheduler at this address."),
]
# Each option that settles how files are read, with its value's form and its help. Those in a list may be repeated.
_READING_OPTIONS: dict[str, tuple[Any, str, str]] = {
    "decimal": (str, "point|comma", "The decimal mark, where 1,200 is unclear."),
    "dates": (str, "day-first|month-first", "Where 03/04/2026 is unclear."),
    "encoding": (str, "NAME", "For text that is not Unicode, such as cp1250."),
    "grid": (str, "suppliers|items", "What the rows of a price grid are."),
    "column": (list[str], "COLUMN=HEADING", 'The heading that holds a column, as in "unit_cost=Net Price".'),
    "kind": (str, "KIND", "What the rows are: purchases, bids, breaks, prices or demand."),
    "sheet": (list[str], "NAME", "The sheet to use, of several that hold the same thing."),
    "go-by": (str, "prices|totals", "Which to trust where quantity × price is not the line total."),
    "mismatch": (str, "accept", "Go on although the rows do not give the file's own total."),
    "rate": (list[str], "CURRENCY=RATE", "An exchange rate, as in GBP=1.17."),
    "count": (list[str], "HEADING", "A freight, duty or rebate column to count in the cost."),
    "need": (list[str], "ITEM=UNITS", "The demand for a price list. A bare number is for each item."),
    "supplier": (str, "NAME", "Whose prices are in a list that names nobody."),
    "same": (list[str], "NAME=KNOWN", "That two spellings are one supplier. NAME= says that they are two."),
    "layout": (str, "accept|forget", "Agree to the reading that is proposed, or drop remembered answers."),
}
# The reading options that were given, each with its value.
ReadingOptions = Sequence[tuple[str, str]]


def with_reading_options(command: Callable[..., None]) -> Callable[..., None]:
    """Gives a command the options that settle how files are read, and hands them to it as `reading`."""
    own = [parameter for parameter in inspect.signature(command).parameters.values() if parameter.name != "reading"]
    added = [
        inspect.Parameter(
            name.replace("-", "_"),
            inspect.Parameter.KEYWORD_ONLY,
            default=None,
            annotation=Annotated[kind | None, typer.Option(metavar=form, help=text, rich_help_panel="Reading files")],
        )
        for name, (kind, form, text) in _READING_OPTIONS.items()
    ]

    @wraps(command)
    def run(**arguments: Any) -> None:
        given = {name: arguments.pop(name.replace("-", "_")) for name in _READING_OPTIONS}
        lists = {name: [value] if isinstance(value, str) else value or [] for name, value in given.items()}
        command(**arguments, reading=[(name, value) for name, values in lists.items() for value in values])

    run.__signature__ = inspect.Signature([*own, *added])  # type: ignore[attr-defined]
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in (*own, *added)}
    return run


def hints_from(reading: ReadingOptions) -> Hints:
    from optimizer.files.raw import Hints

    return Hints.of(reading)


def problem_at(path: Path | None, hints: Hints | None = None, quietly: bool = False) -> Problem:
    """What was skipped or assumed in reading goes to standard error."""
    from bot.terminal.safe_text import printable
    from dialogs.wording.assumptions import SAMPLE_NOTE
    from optimizer.files.load import load_problem
    from optimizer.locations import bundled_data, path_or_example

    problem = load_problem(path_or_example(path) if path else bundled_data() / "examples" / "bikes", hints)
    for note in () if quietly else problem.notes:
        print(printable(note), file=sys.stderr)
    return problem if path else replace(problem, notes=(*problem.notes, SAMPLE_NOTE))


def pool_on(cluster: str | None, spare: int = 0) -> WorkerPool:
    from optimizer.workers.cluster import ClusterPool
    from optimizer.workers.pool import WorkerPool

    return ClusterPool(cluster, spare) if cluster else WorkerPool(spare=spare)


def warm_parser(rasa: str | None, notify: Callable[[str], None] | None = None) -> Parser:
    from nlu.parser import Parser

    parser = Parser(rasa, notify or (lambda notice: print(notice, file=sys.stderr)))
    parser.warm_up()
    return parser
