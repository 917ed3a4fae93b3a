"""Why no plan is possible."""

from dialogs.reply import Question
from dialogs.state import Change
from dialogs.turn import Turn


def explain_conflict(turn: Turn, refused: Change | None) -> Question | None:
    """Called when a change leaves no plan, or with None when the tables themselves allow none."""
    return None
