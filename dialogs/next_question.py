"""What to ask once a subject is closed."""

from dialogs.questions import COMPLAINT
from dialogs.reply import Question
from dialogs.turn import Turn


def next_question(turn: Turn) -> Question:
    return COMPLAINT
