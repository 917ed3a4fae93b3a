"""Stand-ins for the search, which workers import by name."""

import os
import time

from optimizer.plan import Plan
from optimizer.solving import worker
from optimizer.solving.progress import Progress

FOUND = Plan(status="feasible", objective=100.0)


def hangs(*_):
    worker.report(Progress())
    time.sleep(600)


def hangs_after_a_plan(*_):
    worker.report(Progress(plan=FOUND, bound=80.0))
    time.sleep(600)


def dies(*_):
    os._exit(9)


def dies_after_a_plan(*_):
    worker.report(Progress(plan=FOUND, bound=80.0))
    os._exit(9)


def prints_and_answers():
    os.write(1, b"a solver's log\n")
    return 42
