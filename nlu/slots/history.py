"""Fills the acts that take changes back: the last few, one in particular, or all since some point."""

import re
from dataclasses import replace

from nlu.acts.feedback import feedback_kinds
from nlu.slots.clause import Clause, Frame, MissingSlot
from nlu.slots.methods import named_fields, only_figure
from nlu.text.tokens import NAME_KINDS, Tokens, concepts, delexicalise, of_kind, word_set, words
from nlu.text.vocabulary import is_function_word

_MOST_UNDONE = 20
_FILES = word_set("file files upload uploaded spreadsheet workbook list")
_ORDINALS = {"first": 1, "1st": 1, "second": 2, "2nd": 2, "third": 3, "fourth": 4, "fifth": 5, "sixth": 6}
# By the group of words in concepts.toml. The first that is found decides.
_CHANGES = {
    "fee": "fixed_cost",
    "capacity": "capacity",
    "price": "cost",
    "vary": "demand_variation",
    "demand": "demand",
    "confidence": "confidence",
    "reliable": "reliability",
}


def undo(clause: Clause) -> list[Frame]:
    """One act for each change: "undo both" is two."""
    figure = only_figure(clause, "number", "times") if clause.quantities() else None
    count = figure.value if figure else 2 if "both" in words(clause.tokens) else 1
    names_a_point = figure is not None and re.search(r"\bto QUANTITY", delexicalise(clause.tokens))
    if names_a_point or count not in range(1, _MOST_UNDONE + 1):
        return [{"kind": "take_back", "number": MissingSlot("Which change shall I go back to before?")}]
    return [{"kind": "undo"}] * int(count)


def take_back(clause: Clause) -> list[Frame]:
    """The variant `onwards` goes back to before a change or a file, and with neither to the start."""
    found = _earlier_changes(clause)
    if clause.variant != "onwards":
        return [{"kind": "take_back", **fields} for fields in found]
    said = set(words(clause.tokens))
    names_a_point = {"before", "since", "after"} & said
    fields = next(iter(found), {}) if names_a_point or clause.quantities() else {"number": 1}
    return [
        {"kind": "take_back", **({"about": "file"} if _FILES & said and names_a_point else fields), "onwards": True}
    ]


def _earlier_changes(clause: Clause) -> list[Frame]:
    """One for each supplier that is named. With no fields, the dialogue goes by the message's words."""
    said = words(clause.tokens)
    if {"last", "latest", "previous"} & set(said) and not of_kind(clause.tokens, *NAME_KINDS):
        return []
    if re.search(r"(change|number|#) QUANTITY", delexicalise(clause.tokens)) and (
        figure := only_figure(clause, "number")
    ):
        return [{"number": figure.value}]
    if not of_kind(clause.tokens, *NAME_KINDS) and (place := next((w for w in said if w in _ORDINALS), None)):
        return [{"number": _ORDINALS[place]}]
    has_history = bool(clause.context.names.changes)
    clause.used |= {token.start for token in clause.tokens if has_history}
    suppliers = [token for token in of_kind(clause.tokens, "supplier") if not token.where]
    others = [token for token in clause.tokens if token not in suppliers and not token.where]
    named = [named_fields(replace(clause, tokens=[*one, *others])) for one in [[t] for t in suppliers] or [[]]]
    about = _subject(clause.tokens[1:])
    is_clear = about or any(named) or said[-2:] == ["a", "change"]
    return [
        fields | about for fields in named if fields is not None and (is_clear or (has_history and _has_topic(said)))
    ]


def _has_topic(said: list[str]) -> bool:
    """False of "take that back", which is an undo."""
    return not all(map(is_function_word, said[1:]))


def limited_criterion(tokens: Tokens) -> str:
    """The "cost" of "the cost limit", or nothing."""
    return next((t.criterion for t in tokens if t.criterion), "suppliers" * ("vendor" in concepts(tokens)))


def _subject(tokens: Tokens) -> Frame:
    if {"limit", "cap", "ceiling"} & set(words(tokens)):
        criterion = limited_criterion(tokens)
        return {"about": "limit"} | ({"criterion": criterion} if criterion else {})
    about = _kind_called(tokens) or next((v for k, v in _CHANGES.items() if k in concepts(tokens)), "")
    return {"about": about} if about else {}


def _kind_called(tokens: Tokens) -> str:
    """The kind of feedback that these words name. The longest name wins: "fixed cost" is no unit price."""
    said = f" {' '.join(words(tokens))} "
    named = [(len(name), kind) for kind, its in feedback_kinds().items() for name in its.called if f" {name} " in said]
    return max(named)[1] if named else ""
