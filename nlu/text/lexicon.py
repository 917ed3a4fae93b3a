"""Finds the phrases that data/messages/awards.toml and questions.toml list."""

import tomllib
from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

from nlu.text.tokens import Tokens, tokenize, words
from nlu.text.vocabulary import stem
from optimizer.locations import bundled_data

_LONGEST = 4
_FILES = ("awards.toml", "questions.toml")


class Phrase(NamedTuple):
    """Tokens from `start` up to `end`, and the entry of the table that lists them."""

    start: int
    end: int
    meaning: str


@cache
def _tables() -> Mapping[str, Mapping[str, str]]:
    texts = ((bundled_data() / "messages" / name).read_text(encoding="utf-8") for name in _FILES)
    return {name: table for text in texts for name, table in tomllib.loads(text).items()}


@cache
def entries(table: str) -> Mapping[str, tuple[str, ...]]:
    """Each entry of a table, with its phrases."""
    return {
        meaning: tuple(" ".join(phrase.split()) for phrase in listed.split(","))
        for meaning, listed in _tables()[table].items()
    }


@cache
def _meanings(table: str, only: str) -> Mapping[tuple[str, ...], str]:
    return {
        tuple(map(stem, words(tokenize(phrase)))): meaning
        for meaning, phrases in reversed(list(entries(table).items()))
        if only in ("", meaning)
        for phrase in phrases
        if not phrase.isupper()
    }


def find_phrases(tokens: Tokens, table: str, only: str = "") -> list[Phrase]:
    """The phrases of a table, or of `only` one entry. Names are no words, but the "one" of "any one" is."""
    meanings, found = _meanings(table, only), []
    places = [index for index, token in enumerate(tokens) if token.word != "-"]
    stems = [
        stem(t.word) if t.kind in ("word", "mark", "digits", "quantity") else "" for t in (tokens[i] for i in places)
    ]
    at = 0
    while at < len(stems):
        sizes = range(min(_LONGEST, len(stems) - at), 0, -1)
        size = next((size for size in sizes if tuple(stems[at : at + size]) in meanings), 0)
        if size:
            found.append(Phrase(places[at], places[at + size - 1] + 1, meanings[tuple(stems[at : at + size])]))
        at += size or 1
    return found


def meaning_of(text: str, table: str) -> str:
    """The entry that lists all of this text, such as China for "PRC" or "CN". Empty if there is none."""
    tokens = [token for token in tokenize(text) if token.kind != "mark"]
    coded = (meaning for meaning, phrases in entries(table).items() if text.replace(".", "") in (meaning, phrases[0]))
    return _meanings(table, "").get(tuple(map(stem, words(tokens)))) or next(coded, "")
