"""A classified clause, and the frames that are made from it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from nlu.classifiers.labels import STATES, Scores
from nlu.reading import Names
from nlu.text.tokens import Quantity, Tokens

# An act's JSON fields, any of which may still be a MissingSlot.
Frame = dict[str, Any]


@dataclass(frozen=True)
class MissingSlot:
    """A field that needs a question. It offers names to choose from, or phrases and the fields that each means."""

    question: str = ""
    names: Sequence[str] = ()
    meanings: Mapping[str, Frame] = field(default_factory=dict)
    # "up" or "down", where the message gave the direction of a change but not its size.
    direction: str = ""
    # No answer could complete the act, so the question is not left open.
    is_refusal: bool = False


@dataclass(frozen=True)
class Context:
    """What a clause may lean on. `earlier` is from this message and `recent` from those before it, newest last."""

    names: Names
    asked: Mapping[str, Any]
    message: Tokens = ()
    earlier: Sequence[Sequence[Frame]] = ()
    recent: Sequence[Frame] = ()
    mood: str = STATES
    # Whether each token is meant, an aside or part of a qualifier, by where it starts.
    tags: Mapping[int, str] = field(default_factory=dict)
    # The probabilities of the act that each token belongs to, or that it is in a remark.
    parts: Mapping[int, Scores] = field(default_factory=dict)
    # The frames of a part of the message, for an act that holds other acts.
    read_part: Callable[[Tokens], list[Frame]] = lambda tokens: []


@dataclass
class Clause:
    tokens: Tokens
    intent: str
    roles: Mapping[int, Scores]
    context: Context
    # The clause has no subject matter of its own: "and Paris 200".
    elliptical: bool = False
    # Where in the message the tokens that were taken start.
    used: set[int] = field(default_factory=set)

    @property
    def family(self) -> str:
        return self.intent.partition("__")[0]

    @property
    def variant(self) -> str:
        return self.intent.partition("__")[2]

    def quantities(self) -> list[tuple[int, Quantity]]:
        return [(index, token.quantity) for index, token in enumerate(self.tokens) if token.quantity]

    def role(self, index: int, allowed: Sequence[str]) -> tuple[str, float]:
        """The likeliest of the allowed roles and its share among them. Without scores, that is the first."""
        scores = self.roles.get(index) or {allowed[0]: 1.0}
        best = max(allowed, key=lambda role: scores.get(role, 0))
        return best, scores.get(best, 0) / (sum(scores.get(role, 0) for role in allowed) or 1)

    def take(self, index: int) -> None:
        """Marks a figure, or a word of a qualifier, as expressed by the frames. Names mark themselves."""
        self.used.add(self.tokens[index].start)
