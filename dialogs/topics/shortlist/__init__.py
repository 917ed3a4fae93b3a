"""Topic."""

from dialogs.turn import Topics, Turn

TOPICS: Topics = {}


def check_final_plan(turn: Turn) -> None:
    """Called as the conversation closes."""
