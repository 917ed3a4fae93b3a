"""What the parser is given, and what it gives back."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, Protocol

from nlu.acts import Act


class Figure(NamedTuple):
    """A figure above zero that the problem has now. Its owner is a supplier, or for demand a customer."""

    size: float
    owner: str
    item: str = ""


class Said(NamedTuple):
    """The changes of one message, as JSON, and whether it was the last message."""

    acts: Sequence[dict[str, Any]]
    is_fresh: bool = False


@dataclass(frozen=True)
class AttributeValues:
    """An attribute of suppliers, items or customers, and who has each value. A flag's values are yes and no."""

    name: str
    side: Literal["supplier", "item", "customer"]
    members: Mapping[str, tuple[str, ...]] = field(default_factory=dict, hash=False)
    is_flag: bool = False
    is_numeric: bool = False
    largest: float = 0.0


@dataclass(frozen=True)
class Names:
    """A problem's names, spelled as in its tables. A site (a `to`) is a customer or a supplier."""

    suppliers: tuple[str, ...]
    items: tuple[str, ...]
    customers: tuple[str, ...]
    sells: Mapping[str, frozenset[str]] = field(default_factory=dict, hash=False)
    demanded: frozenset[str] = frozenset()
    currency: str = "$"
    # By the kind of act that would change them. Under `most` are the offers' own largest quantities.
    figures: Mapping[str, Sequence[Figure]] = field(default_factory=dict, compare=False)
    attributes: tuple[AttributeValues, ...] = ()
    # The problem's money for one unit of each currency, by its code.
    rates: Mapping[str, float] = field(default_factory=dict, hash=False)
    # How much of a limit's measure the present plan has within a filter, if there is a plan.
    planned: Callable[[str, str | None], float | None] = field(default=lambda measure, where: None, compare=False)
    # Whether they are those of a problem that is still being typed in.
    is_draft: bool = False
    # What a correction may refer to, oldest first.
    changes: Sequence[Said] = field(default=(), compare=False)


@dataclass(frozen=True)
class Clarification:
    """One short question. Its answer, parsed with `asked` as the open question, completes the act."""

    question: str
    asked: Mapping[str, Any] | None = None
    choices: tuple[str, ...] = ()
    # A reading that is shown, and is acted on only after a yes.
    waiting: tuple[Act, ...] = ()
    # The question without the reading, for a caller that can word the reading better.
    caveat: str = ""


NOT_UNDERSTOOD = Clarification(
    "I didn't understand that, so I have not acted on it. What should change, and for which supplier, item or site?"
)


@dataclass(frozen=True)
class Reading:
    acts: tuple[Act, ...] = ()
    what_if: bool = False
    clarify: Clarification | None = None
    # Whole sentences for the user: a number that no act used, a foreign currency, an engine that fell back.
    notes: tuple[str, ...] = ()
    # The user cannot answer the open question, or asks for typical values.
    unsure: bool = False
    # The class of a request that the product cannot meet. `clarify` then says so.
    cannot: str = ""
    # The earlier changes whose place these take. An `undo` among the acts then stands for them alone.
    revises: tuple[Act, ...] = ()
    # The questions about other parts of the message, which come after `clarify`.
    later: tuple[Clarification, ...] = ()

    @property
    def is_empty(self) -> bool:
        """Whether nothing at all was understood."""
        return not self.acts and not self.unsure and self.clarify in (None, NOT_UNDERSTOOD)


class Reader(Protocol):
    def read(
        self, text: str, names: Names, asked: Mapping[str, Any] | None = None, recent: Sequence[Act] = ()
    ) -> Reading:
        """`recent` holds the acts of the last turns, newest last, for "it" and "them"."""
        ...
