"""Cuts a message at every comma, stop and conjunction."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from nlu.intents.ranking import IntentRanking
from nlu.slots.amounts import word_before
from nlu.text.attributes.exceptions import find_exceptions
from nlu.text.corrections import AMENDS, CANCELS, REPLACES
from nlu.text.grammar import EVERYONE, EVERYTHING
from nlu.text.tokens import NAME_KINDS, Token, Tokens, concepts, kind_at, of_kind, word_at, word_set, words

SECOND_THOUGHT, SENTENCE = 5, 4
TOPICS = word_set("price fee capacity lead confidence reliable")

_STRENGTHS = {
    **dict.fromkeys((AMENDS, REPLACES, CANCELS), SECOND_THOUGHT),
    **dict.fromkeys((".", "!", "?", "\n", ";"), SENTENCE),
    **dict.fromkeys(("but", "then", "also", "while", "whereas", "meanwhile"), 3),
    **dict.fromkeys(("and", "&", "plus", "+", "so", "..", "—", "-", "/", "|", "with", "n"), 2),
    **dict.fromkeys((",", "because"), 1),
    ":": 0,
}
_ELSE = word_set("nowhere nobody noone nothing only")
_OPPOSITES = {"up down", "a b", "rise fall", "rises falls", "cost resilience", "best worst", "high low", "good bad"}
_UNRANKED = IntentRanking((("offtopic", 1.0),))


@dataclass
class Segment:
    tokens: list[Token]
    # The words and marks between this segment and the one before.
    joint: list[Token]
    ranking: IntentRanking = _UNRANKED
    # For a further entry of a list, where in the message the first one starts.
    leans_on: int = -1

    @property
    def is_parallel(self) -> bool:
        """Whether it is a further entry of a list, or what is said of an exception."""
        return self.leans_on >= 0 or any(token.word == ";" and not token.text for token in self.joint)

    @property
    def strength(self) -> int:
        return max((_STRENGTHS[token.word] for token in self.joint), default=0)

    @property
    def counted(self) -> bool:
        return bool(of_kind(self.tokens, "quantity"))

    def names(self, *kinds: str) -> set[str]:
        return {
            str(token.where or token.candidates or token.word) for token in of_kind(self.tokens, *(kinds or NAME_KINDS))
        }


def merge(segments: Sequence[Segment]) -> Segment:
    rest = (token for segment in segments[1:] for token in (*segment.joint, *segment.tokens))
    return replace(segments[0], tokens=[*segments[0].tokens, *rest])


def cut(tokens: Tokens) -> list[Segment]:
    segments = [Segment([], [])]
    # An exception stays with its change, and so does the comma before it.
    excepting = {at for exception in find_exceptions(tokens) for at in range(exception.start - 1, exception.stop)}
    for index, token in enumerate(tokens):
        current = segments[-1]
        if not _is_joint(tokens, index) or (index in excepting and _STRENGTHS[token.word] < SENTENCE):
            if current.tokens and index not in excepting and _runs_on(tokens, index, current.tokens):
                segments.append(Segment([], []))
            segments[-1].tokens.append(token)
        elif not current.tokens:
            current.joint.append(token)
        elif token.word == "?":
            current.tokens.append(token)
            segments.append(Segment([], [Token("mark", ".", "", token.end, token.end)]))
        else:
            segments.append(Segment([], [token]))
    return [segment for segment in segments if segment.tokens or CANCELS in words(segment.joint)]


def _is_joint(tokens: Tokens, index: int) -> bool:
    token = tokens[index]
    if token.word not in _STRENGTHS or token.kind not in ("word", "mark"):
        return False
    before, after = kind_at(tokens, index - 1), kind_at(tokens, index + 1)
    last, following = word_at(tokens, index - 1), word_at(tokens, index + 1)
    glued = before and after and tokens[index - 1].end == token.start == tokens[index + 1].start - 1
    if glued and token.word in ("-", "/", "."):
        return token.word == "." and len(last) > 2
    if before == after == "quantity":
        return token.word not in ("-", "..") and word_before(tokens, index - 1) != "between"
    match token.word:
        case ".":  # An abbreviation's stop is followed by a small word or a figure.
            if re.fullmatch(r"(\w\.)+\w", tokens[index - 1].text) and before in NAME_KINDS:
                return after == "word" and tokens[index + 1].text[:1].isupper()  # The last stop of "A.R.M."
            return not (before == "word" and len(last) <= 6 and tokens[index + 1 :] and _continues(tokens, index))
        case ":":  # A label stays with its figure: "lead time: 12 days".
            return not (after == "quantity" and concepts(tokens[max(0, index - 3) : index]) & (TOPICS | {"demand"}))
        case "but":
            return not {*EVERYONE, *EVERYTHING, "one", "any", "no"} & set(words(tokens[max(0, index - 2) : index]))
        case "also":
            figures = all(
                of_kind(side, "quantity") for side in (tokens[max(0, index - 3) : index], tokens[index : index + 3])
            )
            return before in ("mark", "") or last == "and" or figures
        case "so":
            return following not in ("far", "much", "many") and last not in ("or", "is", "not", "be", "'s", "are")
        case "+":
            return not (before == "quantity" and tokens[index - 1].end == token.start and after != "quantity")  # "80+."
        case "n":
            return before == "quantity" and after in NAME_KINDS
        case "with":
            sides = (tokens[max(0, index - 3) : index], tokens[index : index + 7])
            return all(of_kind(side, "quantity") for side in sides)
        case "and" | ",":
            alone = following in _ELSE or words(tokens[index + 1 : index + 3]) in (["no", "other"], ["no", "one"])
            alone = alone and not any(ahead.quantity for ahead in tokens[index : index + 6])
            alone = alone or (following == "not" and kind_at(tokens, index + 2) == "supplier")
            bound = (
                "between" in words(tokens[max(0, index - 4) : index])
                or {f"{last} {following}", f"{following} {last}"} & _OPPOSITES
            )
            return not alone and not (bound and token.word == "and")
    return True


def _continues(tokens: Tokens, index: int) -> bool:
    abbreviation = tokens[index - 1].word in ("approx", "max", "min", "incl", "excl", "vs", "ca", "no", "cap", "est")
    return (abbreviation and kind_at(tokens, index + 1) == "quantity") or tokens[index + 1].text in ("to", "of", "on")


def _runs_on(tokens: Tokens, index: int, so_far: Tokens) -> bool:
    """Finds the missing comma in "price 200 capacity 900" and in "no I don't want them"."""
    token = tokens[index]
    if index == 1 and so_far[0].word == "no" and token.word in ("i", "we", "do", "please", "let"):
        return bool(of_kind(tokens, *NAME_KINDS))
    opens = token.kind in ("supplier", "customer") or bool(token.concepts & TOPICS and concepts(so_far[-6:]) & TOPICS)
    opens = opens or (token.kind == kind_at(tokens, index - 2) == "item" and len(of_kind(so_far, "quantity")) == 1)
    if token.quantity and kind_at(tokens, index - 1) == kind_at(tokens, index + 1) == "item":
        return (
            kind_at(tokens, index - 2) == "quantity" and kind_at(tokens, index - 3) != "item"
        )  # "15 desks 60 chairs."
    if not tokens[index - 1].quantity or not opens:
        return False
    for ahead in tokens[index + 1 : index + 5]:
        if ahead.quantity or ahead.word in _STRENGTHS or ahead.word in ("from", "(", "was", "not"):
            return bool(ahead.quantity)
    return False
