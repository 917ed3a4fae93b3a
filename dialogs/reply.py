"""What the conversation says, in a form that any channel can draw. Every string is plain text, never markup."""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field

from dialogs.narrow import PHONE_WIDTH, table_text
from optimizer.plan import Plan

Json = dict[str, Any]

_PAGE_WIDTH = 110
_PLACES = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth")


class Stored(BaseModel):
    """A value that is kept in the log. Fields may be added, with defaults, but never renamed or removed."""

    model_config = ConfigDict(
        frozen=True, defer_build=True, ser_json_bytes="base64", val_json_bytes="base64", ser_json_inf_nan="constants"
    )


class Text(Stored):
    part: Literal["text"] = "text"
    text: str
    # Background that a channel may set smaller or fainter.
    aside: bool = False


class Attachment(Stored):
    """A file, sent either way. Its name is the user's text, not a path."""

    part: Literal["attachment"] = "attachment"
    name: str
    content: bytes = Field(repr=False)


class Table(Stored):
    """The first `labels` columns are words; the rest are figures, to be aligned right."""

    part: Literal["table"] = "table"
    header: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    labels: int = 1
    # All that it sums up or cuts short, for a channel that can send a file beside it.
    whole: Attachment | None = None

    def as_text(self, width: int = PHONE_WIDTH) -> str:
        return table_text(self.header, self.rows, self.labels, width)


class Chart(Stored):
    part: Literal["chart"] = "chart"
    name: str
    title: str
    png: bytes = Field(repr=False)
    # A few lines for a fixed-width font, where the picture cannot be shown. Empty if the reply says as much.
    sketch: str


Part = Annotated[Text | Table | Chart | Attachment, Field(discriminator="part")]


class Choice(Stored):
    """Sending the label as a message picks it. Without `acts`, the label is parsed as the answer."""

    label: str
    acts: tuple[Json, ...] = ()
    # Shown after a numbered menu, without a number. Such choices come last.
    unnumbered: bool = False


class Question(Stored):
    text: str
    # The kind of act that would answer it, and what is known already.
    asked: Json
    choices: tuple[Choice, ...] = ()
    # Whether a bare number picks a choice.
    numbered: bool = False
    # Whether the answer completes a what-if.
    what_if: bool = False
    # The acts that a plain "yes", "no", "accept" or "unsure" stands for, where that is not the usual.
    meanings: dict[str, tuple[Json, ...]] = {}
    # Whether the choices were shown earlier and are not shown again. They can still be picked.
    folded: bool = False
    # Questions about further parts of the same message, each of which waits for the one before.
    later: tuple["Question", ...] = ()

    def choice_for(self, text: str) -> Choice | None:
        typed = text.strip().casefold()
        by_number = {str(number): choice for number, choice in enumerate(self._in_menu, 1)}
        labelled = (choice for choice in self.choices if typed == choice.label.casefold())
        said = [word for word in typed.strip("#.)! ").split() if word not in ("the", "option", "number", "please")]
        place = " ".join(said[:1] if said[1:] == ["one"] else said)
        number = str(_PLACES.index(place) + 1) if place in _PLACES and not self.folded else place
        return next(labelled, by_number.get(number))

    @property
    def _in_menu(self) -> list[Choice]:
        return [choice for choice in self.choices if self.numbered and not choice.unnumbered]

    @property
    def menu(self) -> str:
        if self.folded:
            return ""
        lines = [f"{number}. {choice.label}" for number, choice in enumerate(self._in_menu, 1)]
        others = " · ".join(choice.label for choice in self.choices if choice.unnumbered)
        return "\n".join([*lines, f"Or say: {others}"] if lines and others else lines)

    def as_text(self) -> str:
        return f"{self.text}\n{self.menu}".strip()


class Reply(Stored):
    """`turn` is 0 for the opening. `plan` is the plan that the reply shows, which for a what-if is the alternative."""

    turn: int
    parts: tuple[Part, ...]
    question: Question | None = None
    understood: tuple[Json, ...] = ()
    what_if: bool = False
    plan: Plan | None = None
    outcome: Literal["answered", "not_understood", "stopped", "failed"] = "answered"
    can_undo: bool = False

    @property
    def charts(self) -> list[Chart]:
        return [part for part in self.parts if isinstance(part, Chart)]

    @property
    def attachments(self) -> list[Attachment]:
        return [part for part in self.parts if isinstance(part, Attachment)]

    def as_text(self) -> str:
        """For a page or a program. A channel with less room sets the tables itself."""
        shown = (part for part in self.parts if isinstance(part, Text | Table))
        blocks = [part.text if isinstance(part, Text) else part.as_text(_PAGE_WIDTH) for part in shown]
        return "\n\n".join([*blocks, *([self.question.as_text()] if self.question else [])])
