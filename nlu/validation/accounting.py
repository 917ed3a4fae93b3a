"""Accounts for the whole message: finds each figure, name and qualifier that the frames neither use nor may ignore.

Slot fillers mark the tokens that they use, and the tagger marks asides and qualifiers. The training messages tell which
other words are idle. Nothing here knows any one kind.
"""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from statistics import median
from typing import Any, NamedTuple

from nlu.acts.feedback import NAME_FIELDS, feedback_kinds
from nlu.classifiers.features import SCOPE_ENDS
from nlu.classifiers.labels import ASIDE, MEANT, QUALIFIERS, SUPPOSES
from nlu.reading import Names
from nlu.slots.clause import Context, Frame, MissingSlot
from nlu.text.tokens import NAME_KINDS, Token, Tokens, as_typed, concepts, fold, word_at, word_set
from nlu.text.vocabulary import commonness, is_everyday, is_known_to_any_change, is_trade_word
from nlu.validation.unsupported import reason_left_out

_MOST_QUOTED, _FAR_SMALLER, _RARE = 4, 50, 100
_BULK = word_set("t tonnes tons pallets containers trucks truckloads loads boxes cases cartons drums")
_COPULAS = ("is", "are", "must", "should", "of")


class Omission(NamedTuple):
    """Words that the reading leaves out. Their kind is a qualifier's, `figure` or `name`."""

    text: str
    kind: str


def find_omissions(frames: Sequence[Frame], used: set[int], context: Context) -> list[Omission]:
    """In the order of the message. `used` holds the start of each token that a slot filler took."""
    found = []
    for tag, run in groupby(context.message, lambda token: context.tags.get(token.start, "")):
        tokens = list(run)
        if tag in QUALIFIERS:
            narrows = _widens_a_change(tokens, frames) if tag == "goods" else not _narrows_nothing(tokens, tag, context)
            if narrows and not _is_expressed(tokens, used, frames):
                found.append(Omission(as_typed(tokens).strip(" ,.;:"), tag))
        elif tag != ASIDE:
            unused = (token for token in tokens if token.start not in used)
            found += [Omission(one.text, kind) for one in unused if (kind := _unexplained(one, frames, context.names))]
    found += [
        Omission(token.text, "measure") for token in (*_bulk_units(used, context), *_strange_measures(used, context))
    ]
    quoted = " ".join(one.text for one in found)
    found += [Omission(one.text, "subset") for one in _strange_scope(frames, used, context) if one.text not in quoted]
    return list(dict.fromkeys(found))


def _unexplained(token: Token, frames: Sequence[Frame], names: Names) -> str:
    """`figure` or `name`, if the token is one that the frames neither hold nor imply."""
    values = [fold(value) for value in _texts(frames)]
    if token.quantity:
        is_in_a_name = any(value.endswith(f" {fold(token.text)}") for value in values) and token.text.isdigit()
        return "" if is_in_a_name else "figure"
    is_name = token.kind in NAME_KINDS or (token.kind == "unknown" and not token.text.islower())
    # "The summit numbers" may be those of the supplier Summit after all.
    is_name |= _is_plain(token) and token.word in map(fold, names.suppliers) and not is_everyday(token.word)
    return "name" if is_name and not _is_named(token, values) and not _is_implied(token, frames, names) else ""


def _narrows_nothing(qualifier: Tokens, tag: str, context: Context) -> bool:
    """True of words in a reason, and of the "in the event that" which opens a what-if."""
    so_far = [token for token in context.message if token.start <= qualifier[-1].start]
    opening = next((token.word for token in reversed(so_far) if token.word in SCOPE_ENDS | {"depending"}), "")
    if opening == "because" or (opening == "depending" and "range" in concepts(so_far)):
        return tag in ("period", "measure")
    return tag == "condition" and context.mood == SUPPOSES and not any(t.candidates or t.quantity for t in so_far)


def _bulk_units(used: set[int], context: Context) -> Iterator[Token]:
    """The "pallets" of "30 pallets more", where the problem's quantities are so large that it must count otherwise."""
    sizes = [figure.size for figure in context.names.figures.get("demand", ())]
    if not sizes or any(token.attribute for token in context.message):
        return
    said = [token for token in context.message if token.word not in ("more", "extra", "fewer")]
    for figure, unit in pairwise(said):
        is_bulk = figure.start in used and unit.kind == "word" and unit.word in _BULK
        if is_bulk and figure.quantity and figure.quantity.value * _FAR_SMALLER < median(sizes):
            yield unit


def _strange_measures(used: set[int], context: Context) -> Iterator[Token]:
    """A word that no change was ever seen with, where it says what is measured: "82% fat", "flour protein is…"."""
    tokens = context.message
    for at, (before, token) in enumerate(pairwise(tokens), 1):
        is_unit = before.quantity and before.start in used and not token.word.endswith(("ly", "ed", "ing", "er"))
        is_subject = (before.kind == "item" or before.word == "'s") and word_at(tokens, at + 1) in _COPULAS
        is_unit = is_unit and not is_trade_word(token.word)
        if (is_unit or is_subject) and _is_plain(token) and token.start not in used:
            yield from [token] * (context.tags.get(token.start) == MEANT and not is_known_to_any_change(token.word))


def _is_plain(token: Token) -> bool:
    has_meaning = token.concepts or token.criterion or token.attribute or token.currency
    return token.kind == "word" and token.word.isalpha() and not has_meaning


def _widens_a_change(goods: Tokens, frames: Sequence[Frame]) -> bool:
    """Whether a change covers every item, though it was said of goods that the problem lacks."""
    kinds = feedback_kinds()
    is_sweeping = any(
        frame["kind"] in kinds and "item" in kinds[frame["kind"]].name_fields and not _names_goods(frame)
        for frame in frames
    )
    return is_sweeping and not _is_named(goods[-1], [*map(fold, _texts(frames))])


def _strange_scope(frames: Sequence[Frame], used: set[int], context: Context) -> Iterator[Token]:
    """A word that the training messages lack may be the very name that a sweeping change is missing."""
    tokens, kinds = context.message, feedback_kinds()
    changes = [frame for frame in frames if frame["kind"] in kinds and kinds[frame["kind"]].name_fields]
    names_nothing = any(not frame.keys() & {*NAME_FIELDS, "where"} for frame in changes)
    for at, token in enumerate(tokens):
        if token.start in used or not _is_plain(token) or is_trade_word(token.word):
            continue
        is_object = word_at(tokens, at - 1 - (word_at(tokens, at - 1) == "the")) in ("for", "on")
        is_object = is_object and all(later.kind == "mark" for later in tokens[at + 1 :])
        if (names_nothing and commonness(token.word) < _RARE) or (is_object and _widens_a_change([token], frames)):
            yield token


def _names_goods(frame: Frame) -> bool:
    return "item" in frame or "item=" in str(frame.get("where"))


def quote_omissions(omissions: Sequence[Omission]) -> str:
    """As in: I left out “during August”. I plan one period as a whole."""
    quoted = ", ".join(f"“{one.text}”" for one in omissions[:_MOST_QUOTED])
    reasons = dict.fromkeys(filter(None, (reason_left_out(one.kind) for one in omissions)))
    return " ".join([f"I left out {quoted}{' and more' * (len(omissions) > _MOST_QUOTED)}.", *reasons])


def _texts(value: Any) -> Iterator[str]:
    """Every string in a frame, however deep, and every name that a question will offer."""
    if isinstance(value, str):
        yield value
    elif isinstance(value, MissingSlot):
        yield from _texts([value.question, *value.names])
    elif isinstance(value, dict):
        yield from _texts([inner for field, inner in value.items() if field != "kind"])
    elif isinstance(value, list | tuple):
        for inner in value:
            yield from _texts(inner)


def _is_named(token: Token, values: Sequence[str]) -> bool:
    """A name may be a whole value, or stand inside a filter."""
    names = [fold(token.where)] if token.where else [fold(name) for _, name in token.candidates] or [fold(token.text)]
    return any(name == value or (name in value and not value.isalnum()) for name in names for value in values)


def _is_implied(token: Token, frames: Sequence[Frame], names: Names) -> bool:
    """True of an item that narrows nothing: all that the supplier sells, or a word for everything demanded."""
    items = set(token.names("item"))
    sold = (names.sells.get(frame["supplier"]) for frame in frames if isinstance(frame.get("supplier"), str))
    return any(whole and whole <= items for whole in (*sold, names.demanded))


def _is_expressed(qualifier: Tokens, used: set[int], frames: Sequence[Frame]) -> bool:
    """A filler took one of its words, or a filter holds its names. A figure taken out of it is not enough."""
    said = [token for token in qualifier if token.kind != "mark"]
    if not said or any(token.start in used and not token.quantity for token in said):
        return True
    named = [token for token in said if token.candidates]
    holders = frames if named == said else [{"where": frame.get("where")} for frame in frames]
    return bool(named) and all(_is_named(token, [*map(fold, _texts(holders))]) for token in named)
