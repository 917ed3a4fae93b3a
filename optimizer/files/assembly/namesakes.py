"""Finds the supplier that another table, or a later round, spells a little differently."""

import re
from collections.abc import Iterable, Mapping

from optimizer.files.cells.names import name_key
from optimizer.files.raw import Findings, question, quoted
from optimizer.spelling import closest

_ROUND = re.compile(r"[ (-]+(bafo|revised|final|r\d|round \d)\)?$", re.IGNORECASE)
_LEGAL_FORM = re.compile(
    r"([ ,]+(&|inc|llc|ltd|limited|plc|co|corp|company|gmbh|ag|kg|s\.?a\.?[sr]?l?|s\.?l|b\.?v|n\.?v|pvt|pty)\.?)+$",
    re.IGNORECASE,
)
_MOST_COMPARED = 200


def same_suppliers(names: Iterable[str], known: Mapping[str, str], file: str, found: Findings) -> dict[str, str]:
    """For the key of each name that stands for a known supplier, that supplier. `known` are names by key.

    Raises ProblemError to ask about a name that is only like a known one.
    """
    own = {name_key(name): name for name in names}
    # A file that has both spellings means two suppliers by them.
    absent = [name for name in dict.fromkeys(known.values()) if name_key(name) not in own][:_MOST_COMPARED]
    same = {}
    for key, name in [entry for entry in own.items() if entry[0] not in known][:_MOST_COMPARED]:
        twins = [other for other in absent if _is_twin(name, other)]
        meant = found.hints.same.get(name, twins[0] if len(twins) == 1 else None)
        if meant is None and (like := _most_like(name, absent)):
            answers = [(f"the same as {like}", f"{name}={like}"), ("a new supplier", f"{name}=")]
            raise question(file, f"is {quoted(name)} the same supplier as {quoted(like)}?", "same", answers)
        if meant in absent:
            same[key] = meant
            found.checks.append(f"I read {quoted(name)} as {quoted(meant)}.")
    return same


def _is_twin(name: str, other: str) -> bool:
    """Acme Ltd is Acme, but it need not be Acme GmbH."""
    name = _ROUND.sub("", name)
    return name_key(other) in (name_key(name), name_key(_bare(name))) or name_key(_bare(other)) == name_key(name)


def _bare(name: str) -> str:
    return _LEGAL_FORM.sub("", name)


def _most_like(name: str, others: list[str]) -> str | None:
    """Plant 1 is not like Plant 2, nor Winery A like Winery B."""

    def labels(text: str) -> list[str]:
        return re.findall(r"\d+|\b\w\b", _bare(text).casefold())

    start = f"{_bare(name).casefold()} "
    others = [other for other in others if labels(other) == labels(name)]
    bare = {other: f"{_bare(other).casefold()} " for other in others}
    longer = (other for other, text in bare.items() if text.startswith(start) or start.startswith(text))
    return next(longer, None) or closest(name, others, likeness=87)
