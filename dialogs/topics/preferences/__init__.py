"""Learning the trade-offs from "A or B?" questions."""

from dialogs.topics.preferences import comparing
from dialogs.topics.preferences.comparing import carry_on
from dialogs.turn import Topics

__all__ = ["TOPICS", "carry_on"]

TOPICS: Topics = {
    "compare": comparing.compare,
    "prefer": comparing.prefer,
    "stop_comparing": comparing.stop,
    "take_compared": comparing.take,
    "undo_answer": comparing.undo,
}
