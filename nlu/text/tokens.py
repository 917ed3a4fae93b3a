"""Splits a message into tokens, which later passes join into names and quantities."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

Kind = Literal["word", "digits", "mark", "quantity", "supplier", "item", "customer", "unknown"]
Unit = Literal["number", "money", "percent", "odds", "days", "times"]
NAME_KINDS = ("supplier", "item", "customer")


@dataclass(frozen=True)
class Quantity:
    """Percentages and odds are fractions, and times are days."""

    value: float
    unit: Unit = "number"
    sign: Literal["", "+", "-", "±"] = ""
    currency: str = ""
    # What the written number was multiplied by, which the first number of a range shares: "2 to 3 weeks".
    scale: float = 1


@dataclass(frozen=True)
class Token:
    """`word` is the folded spelling. An `unknown` token looks like a name but is not one of the problem's."""

    kind: Kind
    word: str
    text: str
    start: int
    end: int
    quantity: Quantity | None = None
    # Everything in the problem that these words could name, as (kind, name).
    candidates: tuple[tuple[str, str], ...] = ()
    concepts: frozenset[str] = frozenset()
    criterion: str = ""
    # "A" or "B", if this may point at one of two plans.
    option: str = ""
    # The filter, if these words name a group ("Chinese", "the film") whose members are the candidates.
    where: str = ""
    # The attribute that these words name, and the code of the currency that they name or are in.
    attribute: str = ""
    currency: str = ""

    def names(self, *kinds: str) -> list[str]:
        return list(dict.fromkeys(name for kind, name in self.candidates if kind in kinds))


Tokens = Sequence[Token]

_NOISE = re.compile(r"<[@#!][^<>\s]{0,80}>|https?://\S+|(?<!\w):[a-z_+][a-z0-9_+-]{0,40}:|(?<!\S)@[A-Za-z][\w.]*")
_TOKEN = re.compile(
    r"""(?P<clock>\d{1,2}:\d\d(?:\s?[ap]m)?\b|\d{1,2}\s?[ap]m\b|\d{1,4}[/-]\d\d?[/-]\d{2,4}\b|\d{1,4}(?:st|nd|rd|th)\b)
      |(?P<digits>\d+(?:[.,']\d+)*(?:e\d\d?\b)?|(?<![\w.])\.\d+)
      |(?P<word>(?<=\d)'s\b|\b[wW]/(?:o\b|out\b)?|[^\W\d_]+(?:'[^\W\d_]+)*)
      |(?P<mark>\+\s?/?\s?-|-/\+|[-=>]{1,3}>|[<>]=|\.{2,}|\n|(?<=[^\W_])_(?=[^\W_])|[^\w\s])""",
    re.VERBOSE,
)
_SAME_LENGTH = str.maketrans("’‘`´“”−‐‑\u00a0\u202f", "''''\"\"---  ")
_UNDECOMPOSED = str.maketrans({"ł": "l", "ø": "o", "đ": "d", "æ": "ae", "œ": "oe", "ı": "i", "þ": "th", "ð": "d"})
_MARKS = {"->": "to", "=>": "to", ">>": "to", "→": "to", "<=": "≤", ">=": "≥", "–": "-", "…": "..", "@": "at"}
_NEGATED = re.compile(
    r"(do|does|did|is|are|was|were|has|have|had|should|would|could|must|need|ai|ca|wo|sha)n'?t|cannot"
)
_STEMS = {"ca": "can", "wo": "will", "sha": "will", "ai": "is", None: "can"}
_CLITIC = re.compile(r"(.+)'(s|d|ll|re|ve|m)")
_SIGNS = {"½": "half", "¼": "quarter", "⅓": "third", "w/": "with", "w/o": "without", "w/out": "without"}


def fold(text: str) -> str:
    """Lower case without accents."""
    letters = unicodedata.normalize("NFKD", text.casefold().translate(_UNDECOMPOSED))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def clean(text: str) -> str:
    """The message without links, mentions and emoji codes."""
    return _NOISE.sub(" ", unicodedata.normalize("NFC", text).translate(_SAME_LENGTH)).strip()


def tokenize(text: str) -> list[Token]:
    tokens: list[Token] = []
    for match in _TOKEN.finditer(text):
        typed, (start, end) = match.group(), match.span()
        if match.lastgroup == "word":
            tokens += _words(typed, start, end)
        elif match.lastgroup == "clock":
            word = "ordinal" if typed[-1] in "tdh" and typed not in ("1st", "2nd") else typed
            tokens.append(Token("word", "o'clock" if typed[-1] not in "tdh" else word, typed, start, end))
        elif match.lastgroup == "digits":
            tokens.append(Token("digits", typed, typed, start, end))
        elif unicodedata.category(typed[0]) not in ("So", "Mn", "Cf", "Cs", "Cc") or typed in "\n👍👎":
            word = "±" if "+" in typed and "-" in typed else _MARKS.get(typed[-2:], typed[:2])
            tokens.append(Token("word" if word.isalpha() else "mark", word, typed, start, end))
    return tokens


def _words(typed: str, start: int, end: int) -> list[Token]:
    word = _SIGNS.get(typed.lower()) or fold(typed)
    if negated := _NEGATED.fullmatch(word):
        verb = _STEMS.get(negated[1], negated[1])
        return [Token("word", verb, typed, start, end), Token("word", "not", "", end, end)]
    if clitic := _CLITIC.fullmatch(word):
        cut = end - len(clitic[2]) - 1
        ending = typed[cut - start :]
        return [
            Token("word", clitic[1], typed[: cut - start], start, cut),
            Token("word", ending.lower(), ending, cut, end),
        ]
    return [Token("word", word, typed, start, end)]


def join_tokens(tokens: Tokens, kind: Kind) -> Token:
    """One token that covers several."""
    return replace(tokens[0], kind=kind, word=" ".join(words(tokens)), text=as_typed(tokens), end=tokens[-1].end)


def as_typed(tokens: Tokens) -> str:
    return "".join((" " if i and tokens[i - 1].end < t.start else "") + t.text for i, t in enumerate(tokens))


def words(tokens: Iterable[Token]) -> list[str]:
    return [token.word for token in tokens]


def word_at(tokens: Tokens, index: int) -> str:
    return tokens[index].word if 0 <= index < len(tokens) else ""


def kind_at(tokens: Tokens, index: int) -> str:
    return tokens[index].kind if 0 <= index < len(tokens) else ""


def of_kind(tokens: Tokens, *kinds: str) -> list[Token]:
    return [token for token in tokens if token.kind in kinds]


def concepts(tokens: Tokens) -> set[str]:
    return {concept for token in tokens for concept in token.concepts}


def delexicalise(tokens: Tokens) -> str:
    """The words with names and quantities as capital placeholders, for patterns of grammar."""
    return " ".join(t.word if t.kind in ("word", "mark") else t.kind.upper() for t in tokens)


def starts_sentence(tokens: Tokens, index: int) -> bool:
    return index == 0 or (tokens[index - 1].kind == "mark" and tokens[index - 1].word in '.!?:\n"(-—*•..')


def word_set(listed: str) -> frozenset[str]:
    return frozenset(listed.split())
