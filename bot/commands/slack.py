"""`supplychat slack`."""

import logging
import os
import signal
import sys
import threading
from collections.abc import Callable
from contextlib import closing
from typing import Annotated

import typer

from bot.commands.options import OptionalProblemPath, RasaUrl, TimeLimit, problem_at, warm_parser

_Port = Annotated[
    int | None, typer.Option(metavar="PORT", min=0, max=65535, help="Serve /slack/events, in place of Socket Mode.")
]
_Channels = Annotated[
    str, typer.Option(metavar="IDS", envvar="SUPPLYCHAT_SLACK_CHANNELS", help="Work only in these channels.")
]
_Users = Annotated[
    str, typer.Option(metavar="IDS", envvar="SUPPLYCHAT_SLACK_USERS", help="Work only for these people.")
]
# Python's usual 5 ms would be paid at every step of an acknowledgement while another thread draws a chart.
_SWITCH_SECONDS = 0.0002


def slack(
    problem: OptionalProblemPath = None,
    http: _Port = None,
    host: Annotated[str, typer.Option(help="The address that --http listens on.")] = "127.0.0.1",
    channels: _Channels = "",
    users: _Users = "",
    manifest: Annotated[bool, typer.Option("--manifest", help="Print the manifest that creates the app.")] = False,
    time_limit: TimeLimit = 30.0,
    rasa: RasaUrl = None,
) -> None:
    """Run the Slack app. Each new thread starts from PROBLEM.

    Reads SLACK_BOT_TOKEN, and SLACK_APP_TOKEN or, with --http, SLACK_SIGNING_SECRET.
    """
    from bot.slack.api import Api
    from bot.slack.settings import AllowList, Settings
    from bot.slack.startup import identify
    from nlu.locations import bundled_data

    if manifest:
        print((bundled_data() / "slack" / "manifest.yml").read_text(encoding="utf-8"), end="")
        return
    settings = Settings.read(os.environ, http is not None, AllowList.of(channels, users))
    _log_without_secrets(settings.redacted)
    first_problem, api = problem_at(problem), Api(settings)
    me = identify(api)

    from bot.slack.dispatcher import MOST_FOR_ONE_PERSON
    from bot.slack.service import serving
    from dialogs.charts.canvas import preload
    from dialogs.store import Store
    from optimizer.solving.solver import Solver

    ending = threading.Event()
    for number in (signal.SIGTERM, signal.SIGINT):
        signal.signal(number, lambda *_: ending.set())
    sys.setswitchinterval(_SWITCH_SECONDS)
    with Solver(time_limit=time_limit) as solver, closing(Store(flush_on_commit=False)) as store:
        # Sharing a core is better than waiting behind one person's long solves.
        solver.pool.size = max(solver.pool.size, MOST_FOR_ONE_PERSON + 1)
        preload()
        listen_on = None if http is None else (host, http)
        with serving(api, me, first_problem, store, solver, warm_parser(rasa), listen_on) as port:
            how = "in Socket Mode" if port is None else f"at http://{host}:{port}/slack/events"
            print(f"Listening to {me.workspace} {how}. Ctrl-C stops.", flush=True)
            while not ending.wait(0.5):
                pass


def _log_without_secrets(redacted: Callable[[str], str]) -> None:
    class Redacting(logging.Formatter):
        def format(self, record: logging.LogRecord) -> str:
            return redacted(super().format(record))

    handler = logging.StreamHandler()
    handler.setFormatter(Redacting("%(asctime)s %(levelname)s %(message)s"))
    logging.basicConfig(level=logging.WARNING, handlers=[handler])


COMMANDS: dict[str, Callable[..., None]] = {"slack": slack}
