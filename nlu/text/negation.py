"""Tells a real change from one that is denied."""

import re

from nlu.text.tokens import Token, Tokens, delexicalise, word_set, words

_NO_COMPLAINT = re.compile(
    r"^[^,]*\b(?:not (?:that |saying |it |'s |is |really )*(?:too|unrealistic|the (?:problem|issue))"
    r"|(?:is|are|'s) (?:no|not an?|not my|not our) (?:problem|issue|concern|worry)"
    r"|not (?:trouble|bother|worry|concern) (?:me|us)|no objections?"
    r"|no (?:issue|problem|complaint|quarrel)s? (?:with|about))\b[^,]*$"
)
_INQUIRY = re.compile(
    r"(?:(?:did|does|is|are|was|were|has|have) (?:SUPPLIER|CUSTOMER|ITEM|the|we|they|their|demand|prices?)\b.*\?"
    r"|(?:what (?:is|'s|are)|how (?:much|many|long) (?:ITEM )?(?:does|do|is|can)) )"
)
_OF_FACT = re.compile(
    r"(?:(?:so|and|ok) (?:, )?)?(?:is|are|was|were|does|did|has|(?:do|have) (?:we|they)|who|which|how (?:much|many)"
    r"|what (?:are|do|did) we|what (?:is|'s) the price of) "
)
_BEYOND_FACT = re.compile(r"[.?!;:\n]|\b(?:if|would|could|can|should|must|possible|way|ok|okay|without)\b")
_NO_ALTERATION = re.compile(r"\bno (?:change|alteration|movement|revision|adjustment)s? (?:to|in|on|at) [^,.;]*$")
_MISTAKEN = re.compile(
    r"\b(?:was|were|is|turned out to be) (?:all |just |only )?an? "
    r"(?:mistake|misunderstanding|mix (?:- )?up|error|typo|false alarm|rumou?r|joke|bluff)(?: [.!])?$"
)
_INSTEAD_OF_DOING = re.compile(r"\b(?:instead of|rather than|far from) \w+ing\b[^,]*$")
_TWICE_DENIED = re.compile(
    r"\b(?:not|never|nothing|no(?! (?:i|we|do|please|let|not|just)\b))"
    r"(?: (?!(?:and|but|so|n?or|because|if|since|as|when|SUPPLIER) )\w+){0,12} not (?:\w+ ){0,3}SUPPLIER"
    r"|without SUPPLIER (?:\w+ ){0,3}(?:unacceptable|impossible|no good|not (?:acceptable|possible|an option|work))"
)
_BOUNDING = word_set("than above over beyond exceed below under past only until unless more longer if")
_SCOPE_ENDS = word_set(", . ; : ! ? but so and because - — ( has have is are will can offers wants now")


def denies_figures(tokens: Tokens) -> bool:
    """True for "prices are not going up 10%", false for "they cannot make more than 900"."""
    figures = [index for index, token in enumerate(tokens) if token.quantity]
    if len(figures) == 1 and (
        _NO_ALTERATION.search(delexicalise(tokens[: figures[0]])) or _MISTAKEN.search(delexicalise(tokens))
    ):
        return True
    return bool(figures) and all(_is_denied(words(tokens[max(0, index - 8) : index])) for index in figures)


def denied_figures(tokens: Tokens) -> list[Token]:
    """The 90% of "it isn't 90% reliable, it's 98%", where one of its kind takes its place."""
    figures = [(at, token, token.quantity.unit) for at, token in enumerate(tokens) if token.quantity]
    denied = {at for at, _, _ in figures if _is_denied(words(tokens[max(0, at - 4) : at]))}
    affirmed = [(at, unit) for at, _, unit in figures if at not in denied]
    return [
        token
        for at, token, unit in figures
        if at in denied and any(unit == its and later > at + 2 for later, its in affirmed)
    ]


def _is_denied(before: list[str]) -> bool:
    if _INSTEAD_OF_DOING.search(" ".join(before)):
        return True
    for word in reversed(before):
        if word in ("not", "never", "refrain", "neither") or (word == "against" and "decided" in before):
            return "why" not in before and before[-1] != "for"  # "They cannot ship for three weeks" is news.
        if word in _SCOPE_ENDS or word in _BOUNDING:
            return False
    return False


def denies(tokens: Tokens, concept: str) -> bool:
    """True for "I don't need an export", given the concept `export`. A question is no denial."""
    at = next((index for index, token in enumerate(tokens) if concept in token.concepts), 0)
    before = words(tokens[max(0, at - 6) : at])
    return "?" not in words(tokens) and (_is_denied(before) or (before[-1:] == ["no"] and "needed" in words(tokens)))


def holds_back(tokens: Tokens) -> bool:
    """True if anything in the clause speaks against closing: "hold off on finalising", "too dear, this plan"."""
    said = delexicalise(tokens)
    return (
        bool(re.search(r"\b(?:too \w|hold (?:off|on)|wait|before|until|yet|best and final|final (?:offer|bid))", said))
        and "nothing" not in said
    )


def denies_twice(tokens: Tokens) -> bool:
    """True of "we cannot not have VoltCell" and "nothing that is not from VoltCell"."""
    return bool(_TWICE_DENIED.search(delexicalise(tokens)))


def denies_complaint(tokens: Tokens) -> bool:
    return bool(_NO_COMPLAINT.search(delexicalise(tokens)))


def asks_how_things_stand(message: Tokens) -> bool:
    """True of one sentence that opens as a question of fact does, and neither supposes nor requests anything."""
    said = delexicalise(message).rstrip(" ?.!")
    return bool(_OF_FACT.match(said)) and not _BEYOND_FACT.search(said)


def inquires(tokens: Tokens) -> bool:
    """True for a question of fact: "is Amperia in the plan?", "what is their capacity?"."""
    return bool(_INQUIRY.match(delexicalise(tokens)))
