"""Topic."""

from dialogs.turn import Topics

TOPICS: Topics = {}
