"""Conversations stored by each release, which every later one must open.

`python -m tests.dialogs.store.lasting` writes this release's dump. Once its checksum is in `releases/SHA256SUMS`, a
dump counts as released, and is never written again.
"""

import base64
import re
import sqlite3
import tempfile
import tomllib
from contextlib import closing
from pathlib import Path

from bot.slack.queue.inbox import Inbox
from bot.slack.request import Request, conversation_name
from dialogs.reply import Attachment
from dialogs.store import Store
from nlu.parser import Parser
from optimizer.files.load import problem_from_tables
from optimizer.solving.solver import Solver
from tests.chatting import Chat

DUMPS = Path(__file__).with_name("releases")
_PROJECT = tomllib.loads((Path(__file__).parents[3] / "pyproject.toml").read_text(encoding="utf-8"))["project"]
CURRENT = DUMPS / f"{_PROJECT['version']}.sql"
_CHANNEL, _ROOT = "C1", "1700000000.000100"
NAME = conversation_name(_CHANNEL, _ROOT)
_ACTS = [
    ("start_problem", {"item": "gloves", "quantity": 5}),
    ("drop_draft", {}),
    ("exclude", {"where": "country=Chile"}),
    ("compare_scenarios", {"scenarios": [{"name": "no barge", "changes": [{"kind": "exclude", "supplier": "Barge"}]}]}),
    ("compare", {}),
    ("prefer", {"choice": "B"}),
    ("priority", {"more": "cost"}),
    ("name_plan", {"name": "early"}),
    ("add_supplier", {"supplier": "Road", "item": "resin", "unit_cost": 12, "capacity": 70, "lead_time": 15}),
    ("cost", {"supplier": "Air", "value": 14}),
    ("fixed_cost", {"supplier": "Rail", "value": 40}),
    ("capacity", {"supplier": "Barge", "value": 90}),
    ("lead_time", {"supplier": "Rail", "value": 18}),
    ("demand", {"factor": 1.1}),
    ("frontier", {}),
    ("sample_size", {"count": 4}),
    ("reliability", {"supplier": "Barge", "probability": 0.5}),
    ("goal", {"cost": 2000}),
    ("demand_variation", {"fraction": 0.1}),
    ("confidence", {"level": 0.9}),
    ("award_limit", {"measure": "units", "each": "supplier", "max": 0.9, "share": True}),
    ("either_or", {"suppliers": ["Rail", "Road"]}),
    ("both_or_neither", {"suppliers": ["Barge", "Air"]}),
    ("lift_rules", {}),
    ("attribute", {"name": "country", "value": "Chile", "supplier": "Barge"}),
    ("charge", {"name": "duty", "where": "country=Chile", "fraction": 0.01}),
    ("charge", {"name": "tooling", "where": "supplier=Road", "once": 30}),
    ("event", {"probability": 0.3, "field": "tariff", "value": 0.1, "where": "country=Chile"}),
    ("remove_term", {"table": "events"}),
    ("discount", {"supplier": "Air", "measure": "spend", "threshold": 100, "fraction": 0.02}),
    ("exchange_rate", {"currency": "GBP", "value": 1.1}),
    ("offer_currency", {"supplier": "Rail", "currency": "GBP"}),
    ("relative_price", {"supplier": "Road", "other": "Barge", "factor": 1.2}),
    ("price_break", {"supplier": "Air", "item": "resin", "min_quantity": 500, "value": 13}),
    ("min_order", {"supplier": "Rail", "item": "resin", "quantity": 5}),
    ("baseline", {"item": "resin", "value": 13}),
    ("baseline", {"value": 1400, "total": True}),
    ("on_hand", {"item": "resin", "value": 5}),
    ("add_site", {"site": "Rome", "like": "Paris"}),
    ("remove_site", {"site": "Rome"}),
    ("add_item", {"item": "wax", "customer": "Oslo", "quantity": 5}),
    ("remove_item", {"item": "wax"}),
    ("reputation", {"supplier": "Air", "score": 80}),
    ("shortage_cost", {"per_unit": 500}),
    ("due_date", {"days": 40}),
    ("lateness_cost", {"per_day": 2}),
    ("exclude", {"supplier": "Road"}),
    ("allow", {"supplier": "Road"}),
    ("budget", {"value": 9000}),
    ("take_back", {"about": "budget"}),
    ("budget", {"value": 8000}),
    ("limit", {"criterion": "unmet", "max": 0}),
    ("dedicate", {"supplier": "Road", "to": "Oslo"}),
    ("only", {"supplier": "Air", "to": "Paris"}),
    ("require", {"supplier": "Air"}),
    ("exclude", {"supplier": "Rail"}),
    ("limit", {"criterion": "cost", "max": 1}),
    ("shortlist", {}),
    ("take", {"plan": "A"}),
]


def _hold_the_conversation(store, solver):
    problem = problem_from_tables(
        offers=[
            {"supplier": supplier, "item": "resin", "unit_cost": price, "lead_time": days}
            for supplier, price, days in (("Barge", 10, 30), ("Rail", 11, 20), ("Air", 15, 10))
        ],
        demand=[{"customer": "Oslo", "item": "resin", "quantity": 80}],
    )
    talk = Chat(NAME, store, solver, Parser(), problem)
    demand = Attachment(name="demand.csv", content=b"customer,item,quantity\nOslo,resin,60\nParis,resin,40\n")
    talk.say("", files=(demand,), author="buyer")
    for kind, fields in _ACTS:
        reply = talk.act(kind, **fields)
        assert reply.outcome == "answered", reply.as_text()
    Inbox(store).take(Request(channel=_CHANNEL, member="U1", key=_ROOT, ts=_ROOT, thread_ts=None, text="help"))


def released_checksums():
    """The SHA-256 of each released file, by its name."""
    lines = (DUMPS / "SHA256SUMS").read_text(encoding="utf-8").splitlines()
    return {name: checksum for checksum, name in map(str.split, lines)}


def write_dump(target):
    if target.name in released_checksums():
        raise SystemExit(f"{target.name} has been released. Raise the version in pyproject.toml to write a new dump.")
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "log.sqlite"
        with closing(Store(file)) as store, Solver() as solver:
            _hold_the_conversation(store, solver)
        with closing(sqlite3.connect(file)) as db:
            dump = "\n".join(db.iterdump())
    tiny = base64.b64encode(b"chart").decode()
    target.write_text(re.sub(r'"png":"[^"]*"', f'"png":"{tiny}"', dump) + "\n", encoding="utf-8")


if __name__ == "__main__":
    write_dump(CURRENT)
