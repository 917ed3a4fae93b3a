"""`supplychat replay` and `supplychat save`."""

import tempfile
from contextlib import closing
from pathlib import Path
from typing import Annotated

import typer

from bot.commands.options import RasaUrl, warm_parser


def replay(file: Annotated[Path, typer.Argument(help="A scripted dialogue.")], rasa: RasaUrl = None) -> None:
    """Play a scripted dialogue and check every reply. Exits with 1 if any differs."""
    from bot.terminal.screen import Screen
    from dialogs.conversation import CHAT_TIME_LIMIT, Conversation
    from dialogs.reply import Reply
    from dialogs.scripts import read_script
    from dialogs.store import Message, Store
    from optimizer.solving.solver import Solver

    script = read_script(file)
    problem = script.load_problem(file.parent)
    screen = Screen()

    def shown(reply: Reply) -> Reply:
        screen.reply(reply)
        return reply

    def say(message: Message) -> Reply:
        screen.message(message.text)
        return shown(conversation.say(message))

    with (
        tempfile.TemporaryDirectory() as scratch,
        closing(Store(Path(scratch) / "replay.sqlite")) as store,
        Solver(time_limit=CHAT_TIME_LIMIT) as solver,
    ):
        conversation = Conversation("replay", store, solver, warm_parser(rasa))
        conversation.start(problem)
        misses = script.misses(shown(conversation.open()), say)
    screen.note(
        "\n".join(["The replies differ from the script:", *misses]) if misses else "Every reply is as scripted."
    )
    raise typer.Exit(1 if misses else 0)


def save(
    name: Annotated[str, typer.Argument(help="The conversation.")],
    file: Annotated[Path, typer.Argument(help="The YAML file to write. It must not exist yet.")],
) -> None:
    """Save a conversation as a scripted dialogue."""
    from dialogs.scripts import script_of
    from dialogs.store import Store

    with closing(Store()) as store:
        script = script_of(store, name)
    with file.open("x", encoding="utf-8") as out:
        out.write(script)
    print(f"Saved. Play it with: supplychat replay {file}")
