"""Importing this holds a conversation, so that the processes forked afterwards have nothing left to load."""

import gc
import tempfile
from contextlib import closing
from pathlib import Path

from dialogs.store import Store
from tests.chatting import Chat
from tests.faults import bots

with (
    tempfile.TemporaryDirectory() as _folder,
    closing(Store(Path(_folder) / "log.sqlite")) as _store,
    bots.cheap_solver() as _solver,
):
    Chat("warm", _store, _solver, bots.DemandReader(), bots.bolts()).say("demand +0.5")
gc.freeze()
