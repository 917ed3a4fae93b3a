"""The Slack app in a process of its own that starts in a moment, so that it can be killed again and again.

It has the real store, dispatcher, conversation and search, and reads only "demand +N". A `real` one also has solver
processes and charts, on the example. Any other solves three offers in its own process, and its charts are blank.
"""

import multiprocessing
import os
import pickle
import threading
from contextlib import closing, suppress

import psutil
import sqlalchemy as sql
from matplotlib.backends.backend_agg import FigureCanvasAgg

from bot.slack.api.auth import identify
from bot.slack.api.client import Api
from bot.slack.queue import dispatcher
from bot.slack.request import conversation_name
from bot.slack.sending import progress
from bot.slack.service import serving
from bot.slack.settings import AllowList, SlackSettings
from dialogs.store import Store
from dialogs.store.slack_tables import WAITING, requests
from nlu.reading import Reading
from optimizer.files.load import problem_from_tables
from optimizer.refinements import Demand
from optimizer.solving.solver import Solver
from optimizer.workers.pool import WorkerPool
from tests.chatting import example

_FORKS = multiprocessing.get_context("forkserver")
_FORKS.set_forkserver_preload(["tests.faults.killing", "tests.bot.slack.stand_in.server", "tests.faults.warm"])


def bolts():
    return problem_from_tables(
        offers=[
            {"supplier": "Acme", "item": "bolt", "unit_cost": 2, "max_quantity": 80},
            {"supplier": "Borealis", "item": "bolt", "unit_cost": 3},
            {"supplier": "Corvus", "item": "bolt", "unit_cost": 4},
        ],
        demand=[{"customer": "Paris", "item": "bolt", "quantity": 100, "shortage_cost": 1000}],
    )


class Bot:
    def __init__(self, slack, place, lease=10.0, real=False):
        ours, theirs = _FORKS.Pipe()
        self._process = _FORKS.Process(target=_serve, args=(slack.environment, place, lease, real, theirs), daemon=True)
        self._process.start()
        theirs.close()
        with ours:
            self.port = ours.recv()

    def kill(self):
        """Returns the processes that it had started."""
        children = psutil.Process(self._process.pid).children(recursive=True) if self._process.is_alive() else []
        self._process.kill()
        self._process.join()
        return children


def is_running(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() != psutil.STATUS_ZOMBIE


def is_idle(store):
    with store.transaction() as db:
        return db.scalar(sql.select(requests.c.id).filter_by(state=WAITING)) is None


def faults_in(store, thread, amounts):
    """How the stored changes and the posts differ from one of each for every "demand +N", in order."""
    name = conversation_name(thread.channel, thread.root)
    applied = [step.refinement.add for step in store.state(name)[1].steps]
    posted = [int(reply["blocks"][0]["block_id"].rpartition("-")[2]) for reply in thread.replies]
    charts = sum(len(entry.reply.charts) for entry in store.entries(name) if entry.reply)
    found = {"applied": applied, "posted": posted, "charts": len(thread.uploads), "posts": len(thread.posts)}
    wanted = {"applied": list(amounts), "posted": list(range(len(amounts) + 1)), "charts": charts}
    wanted["posts"] = len(posted)  # no progress message is left
    return [f"{key}: {found[key]}, not {wanted[key]}" for key in wanted if found[key] != wanted[key]]


class DemandReader:
    def __init__(self, **scope):
        self._scope = scope

    def read(self, text, *_):
        return Reading((Demand(add=float(text.removeprefix("demand ")), **self._scope),))


class _OnThisThread:
    def run(self, call, _):
        function, args, kwargs = pickle.loads(call)
        return True, function(*args, **kwargs)

    get_ready = interrupt = close = lambda _: None


class _InProcess(WorkerPool):
    def _new_worker(self):
        return _OnThisThread()


def cheap_solver():
    return Solver(_InProcess(1))


def _serve(environment, place, lease, real, parent):
    dispatcher._LEASE_SECONDS, dispatcher._SETTLE_SECONDS, dispatcher._POLL_SECONDS = lease, 0.0, 0.02
    os.environ["no_proxy"] = "127.0.0.1"
    api = Api(SlackSettings.read(environment, True, AllowList()))
    if real:
        progress._PATIENCE_SECONDS = 0.3
        problem, solver, reader = (
            example("bikes"),
            Solver(WorkerPool(1)),
            DemandReader(item="city bike", customer="Paris"),
        )
    else:
        FigureCanvasAgg.print_png = lambda canvas, file, **_: file.write(b"blank")
        problem, solver, reader = bolts(), cheap_solver(), DemandReader()
    with (
        closing(Store(place, flush_on_commit=False)) as store,
        serving(api, identify(api), problem, store, solver, reader, ("127.0.0.1", 0)) as port,
    ):
        parent.send(port)
        threading.Event().wait()
