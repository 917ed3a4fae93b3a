"""Keeps the answers that settled a layout, so that next month's file with the same headings needs no question."""

import hashlib
import json
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from tempfile import NamedTemporaryFile
from typing import Any

from pydantic import TypeAdapter, ValidationError

from optimizer.files.cells.words import words
from optimizer.files.detection.layout import find_header, with_header
from optimizer.files.detection.roles import role_named
from optimizer.files.raw import Hints, RawSheet
from optimizer.locations import home

# The other hints are about one file's figures, such as a rate or a total that is off, and may not hold for the next.
_LASTING = ("decimal", "dates", "grid", "column", "kind", "sheet", "go_by", "count", "unused", "bidder")


class RememberedLayouts:
    """A folder with one small file for each layout. If it cannot be read or written, the question comes again."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder

    @staticmethod
    def at_home() -> "RememberedLayouts":
        return RememberedLayouts(home() / "layouts")

    def recall(self, sheets: Sequence[RawSheet], hints: Hints) -> tuple[Hints, list[str]]:
        """The hints with earlier answers where they are silent, and those answers in words."""
        earlier = self._load(sheets)
        taken: dict[str, Any] = {n: getattr(earlier, n) for n in _LASTING if not getattr(hints, n) and n != "column"}
        # “2025 price” and “2026 price” are one layout, but an answer that names one says nothing of the other.
        present = {heading for sheet in sheets for heading in find_header(sheet, role_named)[1]}
        columns = {
            role: heading
            for role, heading in earlier.column.items()
            if role not in hints.column and (heading in present or not re.search(r"\d{4}", heading))
        }
        said = [f"{n.replace('_', ' ')} {v if isinstance(v, str) else ', '.join(v)}" for n, v in taken.items() if v]
        said += [f"“{heading}” as {role}" if heading else f"no {role} column" for role, heading in columns.items()]
        return replace(hints, column={**columns, **hints.column}, **taken), said

    def is_agreed(self, sheets: Sequence[RawSheet]) -> bool:
        """Whether the user has said yes to the reading of these headings."""
        return self._load(sheets).layout == "accept"

    def keep(self, sheets: Sequence[RawSheet], hints: Hints, is_agreed: bool = False) -> None:
        lasting = {name: getattr(hints, name) for name in _LASTING if getattr(hints, name)}
        lasting |= {"layout": "accept"} if is_agreed or hints.layout == "accept" else {}
        if lasting:
            with suppress(OSError):
                self._folder.mkdir(parents=True, exist_ok=True)
                with NamedTemporaryFile("w", dir=self._folder, delete=False) as draft:
                    json.dump(lasting, draft)
                Path(draft.name).replace(self._path(sheets))

    def forget(self, sheets: Sequence[RawSheet]) -> None:
        with suppress(OSError):
            self._path(sheets).unlink()

    def _load(self, sheets: Sequence[RawSheet]) -> Hints:
        try:
            return TypeAdapter(Hints).validate_json(self._path(sheets).read_bytes())
        except (OSError, ValidationError):
            return Hints()

    def _path(self, sheets: Sequence[RawSheet]) -> Path:
        """Dates and numbers in the headings move on from month to month, so they are no part of a layout."""
        headers = (find_header(with_header(sheet, role_named), role_named)[1] for sheet in sheets)
        layout = sorted([word for heading in header for word in words(heading) if word.isalpha()] for header in headers)
        return self._folder / f"{hashlib.sha256(json.dumps(layout).encode()).hexdigest()[:20]}.json"
