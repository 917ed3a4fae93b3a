"""Finds a problem's tables in a folder or a workbook."""

import csv
import io
import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from optimizer.errors import Fault, ProblemError
from optimizer.files.build import build_problem
from optimizer.files.raw import RawTable
from optimizer.problem import Problem
from optimizer.tables import TABLE_NAMES


def load_problem(path: str | os.PathLike[str]) -> Problem:
    """Reads a folder of CSV files or a workbook. Raises ProblemError with every fault found."""
    path = Path(path)
    if path.is_dir():
        files = {name: path / f"{name}.csv" for name in TABLE_NAMES}
        return build_problem({name: _read_csv(file) for name, file in files.items() if file.is_file()})
    if not path.exists():
        raise ProblemError([Fault(str(path), "there is no such folder or file.")])
    from python_calamine import CalamineWorkbook

    book = CalamineWorkbook.from_path(path)
    sheets = [name for name in book.sheet_names if name in TABLE_NAMES]
    return build_problem({name: _table(name, book.get_sheet_by_name(name).to_python()) for name in sheets})


def problem_from_tables(**tables: Any) -> Problem:
    """Each table is a pandas DataFrame or a list of dicts; `settings` may also be a plain dict."""
    import pandas as pd

    unknown = [name for name in tables if name not in TABLE_NAMES]
    if unknown:
        raise ProblemError(Fault(name, f"no such table. The tables are {', '.join(TABLE_NAMES)}.") for name in unknown)
    if isinstance(tables.get("settings"), Mapping):
        tables["settings"] = [{"name": name, "value": value} for name, value in tables["settings"].items()]
    frames = {name: pd.DataFrame(table, dtype=object) for name, table in tables.items()}
    return build_problem(
        {
            name: _table(name, [list(frame.columns), *frame.where(frame.notna(), None).to_numpy().tolist()])
            for name, frame in frames.items()
        }
    )


def _read_csv(file: Path) -> RawTable:
    return _table(file.name, csv.reader(io.StringIO(file.read_text(encoding="utf-8-sig"))))


def _table(file: str, grid: Iterable[Sequence[Any]]) -> RawTable:
    lines = iter(grid)
    columns = tuple(str(cell).strip() for cell in next(lines, ()))
    filled = ((number, line) for number, line in enumerate(lines, 2) if any(cell not in ("", None) for cell in line))
    return RawTable(file, columns, {number: dict(zip(columns, line, strict=False)) for number, line in filled})
