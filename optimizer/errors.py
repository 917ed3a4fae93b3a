"""Errors whose text is written for the user."""

from collections.abc import Iterable
from dataclasses import dataclass


class SupplyChatError(Exception):
    """Something that the user can mend. The message names the cause."""


@dataclass(frozen=True)
class Fault:
    """One thing wrong with a problem's tables, where it is, and how to mend it."""

    file: str
    message: str
    row: int | None = None
    column: str | None = None

    def __str__(self) -> str:
        place = [self.file]
        if self.row is not None:
            place.append(f"row {self.row}")
        if self.column is not None:
            place.append(f"column {self.column}")
        return f"{', '.join(place)}: {self.message}"


class ProblemError(SupplyChatError):
    """Every fault that was found in a problem's tables."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = tuple(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


class RefinementError(SupplyChatError):
    """A refinement that does not fit the problem. If stating one more field would mend it, `missing` names it."""

    def __init__(self, message: str, missing: str | None = None, choices: Iterable[str] = ()) -> None:
        super().__init__(message)
        self.missing = missing
        self.choices = tuple(choices)


class SolveError(SupplyChatError):
    """A solve that ended with neither a plan nor a proof that there is none."""


class SolveCancelled(SolveError):
    """A solve that its caller stopped."""
