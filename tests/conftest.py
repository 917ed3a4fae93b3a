import os

import pytest

from dialogs.store import Store
from nlu.parser import Parser
from optimizer.solving.solver import Solver
from tests.chatting import Chat, example

os.environ["HF_HUB_OFFLINE"] = "1"
# No test may reach a developer's real database or cluster.
for _setting in ("SUPPLYCHAT_DATABASE", "SUPPLYCHAT_CLUSTER"):
    os.environ.pop(_setting, None)


@pytest.fixture(scope="session", autouse=True)
def _scratch_home(tmp_path_factory):
    """One home for the whole run, so that the parser is trained once and no test touches the user's own."""
    base = tmp_path_factory.getbasetemp()
    os.environ["SUPPLYCHAT_HOME"] = str((base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "home")


@pytest.fixture(scope="session")
def solver():
    with Solver() as shared:
        yield shared


@pytest.fixture(scope="session")
def reader(_scratch_home):
    return Parser()


@pytest.fixture(scope="session")
def bikes():
    return example("bikes")


@pytest.fixture
def store(tmp_path):
    opened = Store(tmp_path / "log.sqlite")
    yield opened
    opened.close()


@pytest.fixture
def chat(store, solver, reader, bikes):
    """Starts a conversation, on the example unless given a problem."""

    def start(problem=bikes, name="test"):
        return Chat(name, store, solver, reader, problem)

    return start
