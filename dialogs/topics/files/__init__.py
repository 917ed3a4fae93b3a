"""Files that come into a conversation, and the decision that goes out of it."""

from dialogs.topics.files.answers import answer_given
from dialogs.topics.files.exporting import attach_award, export
from dialogs.topics.files.opening import awaits_first_file, forget_example, possible_now
from dialogs.topics.files.receiving import drop_file, read_as, receive
from dialogs.topics.files.typed import with_pasted_table
from dialogs.turn import Topics

TOPICS: Topics = {"export": export, "read_as": read_as, "drop_file": drop_file}

__all__ = [
    "TOPICS",
    "answer_given",
    "attach_award",
    "awaits_first_file",
    "forget_example",
    "possible_now",
    "receive",
    "with_pasted_table",
]
