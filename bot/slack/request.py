"""A message, a click or a form, reduced to what is needed to answer it."""

from dialogs.reply import Json, Stored


class DroppedFile(Stored):
    id: str = ""
    name: str = ""
    size: int = 0
    url: str = ""


class Press(Stored):
    """What a button holds. It names no channel, so it cannot reach beyond the one in which it was pressed."""

    root_ts: str
    # The reply that the button is on, or for Stop the request that is being worked on.
    turn: int
    # The place of the choice among the question's, or None for Undo.
    choice: int | None = None


class Request(Stored):
    channel: str
    member: str
    # The same for every delivery of the same message, click or form.
    key: str
    # Where to answer: None is outside any thread, which only happens in direct messages.
    thread_ts: str | None
    ts: str | None = None
    # What the payload calls the person, if it does.
    name: str = ""
    text: str = ""
    files: tuple[DroppedFile, ...] = ()
    acts: tuple[Json, ...] = ()
    press: Press | None = None
    # Whether it is certainly meant for the bot.
    addressed: bool = True
    involves_others: bool = False
    # Whether it is the first of its conversation.
    opens: bool = False


def conversation_name(channel: str, root_ts: str) -> str:
    return f"slack-{channel}-{root_ts}"


def position_of(ts: str) -> int:
    seconds, _, fraction = ts.partition(".")
    return int(seconds) * 10**6 + int(fraction.ljust(6, "0")[:6])


def ts_at(position: int) -> str:
    return f"{position // 10**6}.{position % 10**6:06}"
