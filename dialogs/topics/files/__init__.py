"""Topic."""

from dialogs.reply import Attachment
from dialogs.turn import Topics, Turn

TOPICS: Topics = {}


def receive(turn: Turn, files: tuple[Attachment, ...]) -> None:
    """Called for a message that carries files, before its text is read."""
