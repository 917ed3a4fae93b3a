"""Files that are dropped into a terminal chat."""

from dialogs.reply import Attachment


def files_named_in(text: str) -> tuple[Attachment, ...]:
    return ()
