"""Gives raw tables their types and makes a problem of them, or reports every fault at once."""

from collections.abc import Iterable, Mapping
from typing import Any

from optimizer.errors import Fault, ProblemError
from optimizer.files.checks import Tables, faults_between_rows
from optimizer.files.columns import Column, columns_of
from optimizer.files.raw import RawTable
from optimizer.problem import Problem
from optimizer.spelling import closest, suggestion
from optimizer.tables import REQUIRED_TABLES, ROW_TYPES, Settings


def build_problem(raw: Mapping[str, RawTable], faults: Iterable[Fault] = (), notes: Iterable[str] = ()) -> Problem:
    """`faults` and `notes` are those that the reader of the files has found already."""
    reader = _Reader(list(faults), list(notes))
    for name in REQUIRED_TABLES:
        if name not in raw:
            needed = ", ".join(column.name for column in columns_of(ROW_TYPES[name]).values() if column.required)
            reader.faults.append(Fault(f"{name}.csv", f"the {name} table is missing. Add it, with columns {needed}."))
        elif not raw[name].rows:
            reader.faults.append(Fault(raw[name].file, f"the {name} table has no rows. Add at least one."))
    rows = {name: reader.rows(raw[name], kind) if name in raw else {} for name, kind in ROW_TYPES.items()}
    settings = reader.settings(raw["settings"]) if "settings" in raw else Settings()
    tables = Tables(rows, {name: table.file for name, table in raw.items()}, tuple(reader.faults))
    found = [*reader.faults, *faults_between_rows(tables)]
    if found:
        raise ProblemError(sorted(found, key=lambda fault: (fault.file, fault.row or 0)))
    typed: dict[str, Any] = {name: tuple(table.values()) for name, table in rows.items()}
    return Problem(**typed, settings=settings, notes=tuple(reader.notes))


class _Reader:
    def __init__(self, faults: list[Fault], notes: list[str]) -> None:
        self.faults = faults
        self.notes = notes

    def rows(self, table: RawTable, row_type: type) -> dict[int, Any]:
        if not table.rows:
            return {}
        columns = columns_of(row_type)
        missing = self._check_header(table, {name: column.required for name, column in columns.items()})
        present = [column for column in columns.values() if column.name in table.columns]
        rows = {}
        for number, cells in table.rows.items():
            values = dict.fromkeys(missing) | {
                column.name: self._cell(table, number, column, cells.get(column.name), column.name)
                for column in present
            }
            unread = [columns[name] for name, value in values.items() if value is None and columns[name].required]
            # A row with a bad number stays, so that its names are checked and rows that cite it are not blamed.
            if all(column.holds == "number" for column in unread):
                rows[number] = row_type(**values | {column.name: 0.0 for column in unread})
        return rows

    def settings(self, table: RawTable) -> Settings:
        if not table.rows or self._check_header(table, {"name": True, "value": True}):
            return Settings()
        columns = columns_of(Settings)
        values: dict[str, Any] = {}
        for number, cells in table.rows.items():
            name = str(cells.get("name") or "").strip().casefold().replace(" ", "_")
            if name not in columns:
                mend = suggestion(name, columns) or f" The settings are {', '.join(columns)}."
                self.faults.append(Fault(table.file, f"“{name}” is not a setting.{mend}", number, "name"))
            elif name in values:
                self.faults.append(Fault(table.file, f"{name} is set twice. Keep one row.", number, "name"))
            else:
                cell = cells.get("value")
                blank = str(cell).strip().casefold() == "none"
                values[name] = self._cell(table, number, columns[name], None if blank else cell, "value")
        return Settings(**values)

    def _cell(self, table: RawTable, number: int, column: Column, cell: Any, heading: str) -> Any:
        try:
            return column.read(cell)
        except ValueError as error:
            self.faults.append(Fault(table.file, str(error), number, heading))
            return column.default

    def _check_header(self, table: RawTable, required: Mapping[str, bool]) -> list[str]:
        """Returns the required columns that are missing."""
        absent = [name for name in required if name not in table.columns]
        missing = [name for name in absent if required[name]]
        for name in missing:
            self.faults.append(Fault(table.file, "this column is missing. Add it to the header row.", 1, name))
        for heading in table.columns:
            if heading and heading not in required:
                if meant := closest(heading, absent, likeness=85):
                    self.faults.append(Fault(table.file, f"no such column. Did you mean “{meant}”?", 1, heading))
                else:
                    self.notes.append(f"The column “{heading}” of {table.file} is not used.")
        return missing
