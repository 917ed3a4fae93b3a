"""Suggests the name that was probably meant."""

from collections.abc import Iterable

from rapidfuzz import fuzz, process


def closest(name: str, known: Iterable[str], likeness: float = 75) -> str | None:
    match = process.extractOne(name, list(known), scorer=fuzz.ratio, processor=str.casefold, score_cutoff=likeness)
    return match[0] if match else None


def suggestion(name: str, known: Iterable[str]) -> str:
    """A sentence to append to an error, or nothing."""
    meant = closest(name, known)
    return f" Did you mean “{meant}”?" if meant else ""
