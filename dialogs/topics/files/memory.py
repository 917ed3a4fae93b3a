"""What a conversation keeps about the files that it was sent. The files themselves are in the log."""

from typing import ClassVar

from dialogs.reply import Json, Stored
from dialogs.state import Change, Memory


class Upload(Stored):
    turn: int = 0
    author: str = ""
    echo: str = ""


class Files(Memory):
    topic: ClassVar[str] = "files"

    # The turn that brought the last files, and each option and value that was settled for them.
    turn: int = 0
    settled: tuple[tuple[str, str], ...] = ()
    # The turn that brought a table of rates for them, after the question for a rate.
    rates_turn: int = 0
    # The same as `readings`, for the `column` option. Only older logs have them.
    alternatives: tuple[tuple[str, str], ...] = ()
    # Other ways to read them: words for the manager, an option and its value.
    readings: tuple[tuple[str, str, str], ...] = ()
    # Their headings, which a correction may name.
    headings: tuple[str, ...] = ()
    # The roles that were settled for the last files that were taken in, each with its heading.
    columns: tuple[tuple[str, str], ...] = ()
    # The charges that would count the freight and the like of all files since the problem began.
    uncounted: tuple[Json, ...] = ()
    # The files that the problem now comes from, and how things stood before the last of them.
    uploads: tuple[Upload, ...] = ()
    earlier_base: str = ""
    earlier_changes: tuple[Change, ...] = ()
