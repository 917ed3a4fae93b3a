"""Takes out what cannot be meant: an e-mail's head and signature, list numbers, and counts of other things."""

from dataclasses import replace
from itertools import groupby, takewhile

from nlu.text.grammar import LISTING
from nlu.text.lexicon import find_phrases
from nlu.text.tokens import NAME_KINDS, Token, Tokens, concepts, kind_at, of_kind, word_at, word_set, words
from nlu.text.vocabulary import is_english

_HEADERS = word_set("fw fwd re tr aw wg subject from to cc sent date")
_LABELLED = word_set(
    """line reactor furnace kiln press stand booth hall bay gate dock revision rev version lot batch audit clause page
    slide row week phase round appendix annex item step"""
)
_SIGNING_OFF = ("regards", "sincerely", "faithfully", "wishes")
_FEW = 12


def strip_headers(tokens: Tokens) -> list[Token]:
    """Only its known names are kept of a header line, since the text below may lean on them."""
    lines = [list(line) for is_break, line in groupby(tokens, lambda token: token.word == "\n") if not is_break]
    if len(lines) < 2:
        return list(tokens)
    has_body = sum(len(line) for line in lines if not _is_header(line)) > 3
    dropped: set[int] = set()
    for line in lines:
        if has_body and _is_header(line):
            dropped |= {token.start for token in line if token.kind not in NAME_KINDS}
        elif line[0].text.isdecimal() and len(line[0].text) < 3 and word_at(line, 1) in (")", ".") and line[2:]:
            dropped |= {line[0].start, line[1].start}
    return [token for token in tokens if token.start not in dropped]


def strip_signature(tokens: Tokens) -> list[Token]:
    """Whoever signs for a supplier that the problem has is no new supplier."""
    at = max((index for index, token in enumerate(tokens) if token.word in _SIGNING_OFF), default=len(tokens))
    if not of_kind(tokens[at:], "supplier") or of_kind(tokens[at:], "item", "quantity"):
        return list(tokens)
    return [*tokens[:at], *(token for token in tokens[at:] if token.kind != "unknown")]


def _is_header(line: Tokens) -> bool:
    tells_a_figure = any(token.quantity and token.quantity.unit != "number" for token in line)
    return line[0].text.casefold() in _HEADERS and word_at(line, 1) == ":" and not tells_a_figure


def is_a_speaker(tokens: Tokens, at: int) -> bool:
    """True of the unknown name in "Marc wants VoltCell out", but not in "Zeta wants 30%", where it may be a bidder."""
    rest = tokens[at + 1 :]
    is_of_others = bool(of_kind(rest, "supplier") or concepts(rest) & {"vendor", "anyone"})
    is_of_others = is_of_others or any(token.kind != "item" and token.where for token in rest)
    lead_in = list(takewhile(lambda token: token.kind in ("word", "mark") and token.word not in LISTING, rest[:4]))
    speaks = ":" in words(lead_in) or find_phrases([*tokens[max(0, at - 2) : at], *lead_in], "marks", "speaking")
    return tokens[at].kind == "unknown" and bool(speaks) and bool(is_of_others or of_kind(tokens[:at], "supplier"))


def with_idle_counts_as_words(tokens: Tokens) -> list[Token]:
    """The "two" of "two installers went bust" and the 3 of "line 3" are no rivals to the figure that is meant."""
    figures = {index: token.quantity for index, token in enumerate(tokens) if token.quantity}
    whole = {at: q.value for at, q in figures.items() if q.unit == "number" and not q.sign and q.value.is_integer()}
    labels = {at for at in whole if len(figures) > 1 and _is_a_label(tokens, at)}
    counts = {at for at, size in whole.items() if size <= _FEW and _counts_other_things(tokens[at + 1 : at + 3])}
    counts = {at for at in counts if not any(token.attribute for token in tokens[max(0, at - 4) : at + 4])}
    idle = labels | counts if labels or len(counts) < len(figures) else set()
    return [replace(token, kind="word", quantity=None) if at in idle else token for at, token in enumerate(tokens)]


def _is_a_label(tokens: Tokens, index: int) -> bool:
    """Not the 900 of "500 a week 900 at most", nor the 20 of "per lot 20"."""
    is_rate = word_at(tokens, index - 2) in ("a", "per", "/", "each")
    named = kind_at(tokens, index - 1) == "word" and word_at(tokens, index - 1) in _LABELLED
    return named and not is_rate and len(tokens[index].text) < 3


def _counts_other_things(following: Tokens) -> bool:
    if words(following) == ["of", "us"]:
        return True
    if find_phrases(following[:1], "dimensions"):
        return False
    for token in following:
        if token.word in ("rates", "prices"):
            return True
        if token.kind != "word" or token.concepts & {"vendor", "each"} or token.criterion or _is_a_unit(token):
            return False
        if token.word.endswith("s") and is_english(token.word[:-1]):
            return not token.concepts - {"chatter"} and not of_kind(following, *NAME_KINDS)
        if token.concepts or len(token.word) < 4:
            return False
    return False


def _is_a_unit(token: Token) -> bool:
    return token.word in ("stars", "points", "tops") or bool(find_phrases([token], "marks", "packs"))
