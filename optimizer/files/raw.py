"""A table as it was found, before its cells have types."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class RawTable:
    """`file` is how errors name it; `rows` are keyed by the row number that the user sees."""

    file: str
    columns: tuple[str, ...]
    rows: dict[int, dict[str, Any]]
