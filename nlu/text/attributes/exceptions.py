"""Finds the names that a message leaves out: "all but VoltCell", "except at Paris and Lyon"."""

from nlu.text.grammar import EVERYONE, EVERYTHING, LISTING, PREPOSITIONS, QUANTIFIERS
from nlu.text.lexicon import find_phrases
from nlu.text.tokens import NAME_KINDS, Tokens, word_at, word_set, words

_EVERYONE = QUANTIFIERS - {"both", "each"} | EVERYONE | EVERYTHING - {"nowhere", "anywhere"}
_BEFORE_A_NAME = PREPOSITIONS - {"with"} | {"the", "our", "those", "ones"}
_AFTER_A_LIST = word_set(", . ; ! ? ) and or & / by to at up down please") | {""}


def find_exceptions(tokens: Tokens) -> list[range]:
    """Each exception, from its first word to its last name."""
    openings = [(start, end) for start, end, _ in find_phrases(tokens, "marks", "exception")]
    openings = [(start, end) for start, end in openings if tokens[start].word not in ("exclude", "excluded")]
    openings += [(at, at + 1) for at in range(len(tokens)) if _is_a_but(tokens, at)]
    found = []
    for start, at in sorted(openings):
        while word_at(tokens, at) in _BEFORE_A_NAME:
            at += 1
        if _side(tokens, at):
            found.append(range(start, _end_of_list(tokens, at)))
    return found


def _is_a_but(tokens: Tokens, at: int) -> bool:
    """ "But" also joins clauses, as in "all prices are up 3% but VoltCell is down 2%"."""
    if tokens[at].word not in ("but", "bar"):
        return False
    before = words(tokens[max(0, at - 4) : at])
    if _EVERYONE & set(before[-2:]) or before[-2:] == ["no", "one"]:
        return True
    name = at + 1 + (word_at(tokens, at + 1) in _BEFORE_A_NAME)
    ends = bool(_side(tokens, name)) and word_at(tokens, _end_of_list(tokens, name)) in _AFTER_A_LIST - {"up", "down"}
    return ends and (bool(_EVERYONE & set(before)) or any(token.where for token in tokens[max(0, at - 3) : at]))


def _side(tokens: Tokens, at: int) -> str:
    if at >= len(tokens):
        return ""
    kind = tokens[at].kind
    return kind if kind in NAME_KINDS else "supplier" if kind == "unknown" or tokens[at].where else ""


def _end_of_list(tokens: Tokens, first: int) -> int:
    end = first + 1
    while True:
        at = end
        while word_at(tokens, at) in (*LISTING, "the"):
            at += 1
        opens_a_clause = word_at(tokens, end) == "," and word_at(tokens, at + 1) not in _AFTER_A_LIST
        if at == end or _side(tokens, at) != _side(tokens, first) or opens_a_clause:
            return end
        end = at + 1
