"""Where a conversation stands. Each turn stores one of these, so nothing has to be parsed or solved to resume."""

from typing import Annotated, ClassVar

from pydantic import BeforeValidator, Field, SerializeAsAny

from dialogs.reply import Json, Question, Stored
from optimizer.refinements import Refinement
from optimizer.refinements.registry import refinement_from_json

AnyRefinement = Annotated[
    SerializeAsAny[Refinement],
    BeforeValidator(lambda value: refinement_from_json(value) if isinstance(value, dict) else value),
]

_REPLACES = " That replaces: "
_MOST_REPLACED = 2


class Step(Stored):
    """One refinement, and how it was put to the manager."""

    refinement: AnyRefinement
    echo: str
    # The refinement's fields that hold typical values rather than the manager's.
    assumed: tuple[str, ...] = ()

    @property
    def gist(self) -> str:
        """The echo without what it replaced, for quoting it later."""
        return self.echo.partition(_REPLACES)[0]


class Change(Stored):
    """What one message changed. Undo takes back one of these."""

    steps: tuple[Step, ...]
    turn: int
    author: str
    # The e-mail or message that stated it, if it was not the author's own words.
    source: str = ""
    # The earlier steps that it corrected, which undoing it brings back.
    displaced: tuple["Change", ...] = ()

    @property
    def echo(self) -> str:
        """Its steps, and then once what they replaced."""
        shown, more = self.replaced[:_MOST_REPLACED], len(self.replaced) - _MOST_REPLACED
        return self.gist + f"{_REPLACES}{' '.join(shown)}" * bool(shown) + f" And {more} more." * (more > 0)

    @property
    def replaced(self) -> list[str]:
        return list(dict.fromkeys(old for step in self.steps for old in step.echo.split(_REPLACES)[1:]))

    @property
    def gist(self) -> str:
        said = " ".join(step.gist for step in self.steps)
        return f"{said} Source: {self.source}." if self.source else said


class Offered(Stored):
    """A plan on show, and the steps that would make it the manager's."""

    label: str
    title: str
    steps: tuple[Step, ...]


class Checkpoint(Stored):
    """How things stood before the turn in which other tables came in."""

    turn: int
    base: str
    changes: tuple[Change, ...]
    # What the topic of files remembered then.
    files: Json = Field(default_factory=dict)


class Memory(Stored):
    """What one topic keeps between turns. Every field has a default, which stands for nothing kept."""

    topic: ClassVar[str]


class State(Stored):
    # The fingerprint of the stored problem that the changes apply to.
    base: str
    changes: tuple[Change, ...] = ()
    question: Question | None = None
    # A what-if that waits to be kept or dropped.
    supposed: Change | None = None
    # The last few acts, for "it" and "them".
    recent: tuple[Json, ...] = ()
    # Questions that the manager could not answer, which are not asked again.
    declined: tuple[Json, ...] = ()
    offered: tuple[Offered, ...] = ()
    # The fingerprint of the problem that the offered plans solve.
    offered_for: str = ""
    memories: dict[str, Json] = Field(default_factory=dict)
    # Oldest first. They let "undo" go back across files.
    checkpoints: tuple[Checkpoint, ...] = ()

    @property
    def steps(self) -> list[Step]:
        return [step for change in self.changes for step in change.steps]
