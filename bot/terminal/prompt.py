"""Reads messages from a person, with line editing, history and completion of names."""

import unicodedata
from collections.abc import Callable, Iterable, Iterator

from prompt_toolkit import PromptSession
from prompt_toolkit.completion import CompleteEvent, Completer, Completion
from prompt_toolkit.document import Document
from prompt_toolkit.history import InMemoryHistory
from prompt_toolkit.patch_stdout import patch_stdout

from bot.terminal.safe_text import printable
from dialogs.conversation import Conversation

_WORDS = ("assumptions", "compare", "export", "help", "history", "network", "show", "undo")
_LONGEST_NAME_WORDS = 5


class NameCompleter(Completer):
    """Completes a name from its first letters, whatever their case or accents, across the spaces in it."""

    def __init__(self, names: Callable[[], Iterable[str]]) -> None:
        self._names = names

    def get_completions(self, document: Document, complete_event: CompleteEvent) -> Iterator[Completion]:
        words = document.text_before_cursor.split(" ")
        names = sorted(self._names())
        for length in range(min(len(words), _LONGEST_NAME_WORDS), 0, -1):
            typed = " ".join(words[-length:])
            if typed and (matches := [name for name in names if _plain(name).startswith(_plain(typed))]):
                yield from (Completion(printable(name), -len(typed)) for name in matches)
                return


def typed_messages(conversation: Conversation) -> Iterator[str]:
    """Ends on Ctrl-D. Ctrl-C only clears the line, so that one press too many after a solve loses nothing."""

    def known() -> set[str]:
        names = conversation.names()
        return {*names.suppliers, *names.items, *names.customers, *_WORDS}

    history = InMemoryHistory(conversation.messages())
    session: PromptSession[str] = PromptSession(
        "> ", history=history, completer=NameCompleter(known), complete_while_typing=False, reserve_space_for_menu=3
    )
    while True:
        try:
            with patch_stdout():
                text = session.prompt()
        except KeyboardInterrupt:
            print("Press Ctrl-D, or type “quit”, to leave.")
            continue
        except EOFError:
            return
        if text.strip().casefold() in ("quit", "exit"):
            return
        print()
        yield text


def _plain(text: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(c))
