"""Arguments that several subcommands share."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from nlu.parser import Parser
    from optimizer.problem import Problem

_PROBLEM_HELP = "A folder of CSV files, or a workbook."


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
    Path | None, typer.Argument(metavar="[PROBLEM]", help=f"{_PROBLEM_HELP} Default: the built-in example.")
]
Gap = Annotated[float, typer.Option(help="Stop once the plan is proven this close to the best.", callback=_a_fraction)]
TimeLimit = Annotated[float | None, typer.Option(help="Seconds that one solve may take.", callback=_above_zero)]
RasaUrl = Annotated[
    str | None, typer.Option("--rasa", metavar="URL", help="Understand messages with this Rasa server.")
]


def problem_at(path: Path | None) -> Problem:
    from nlu.locations import bundled_data
    from optimizer.files.load import load_problem

    return load_problem(path or bundled_data() / "examples" / "bikes")


def warm_parser(rasa: str | None) -> Parser:
    from nlu.parser import Parser

    parser = Parser(rasa, notify=lambda notice: print(notice, file=sys.stderr))
    parser.warm_up()
    return parser
