"""The tables of the first release."""

import sqlalchemy as sql
from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    _table("conversations", ["name"], _required(name=sql.String, base=sql.String))
    _table(
        "turns",
        ["conversation", "number"],
        _required(conversation=sql.String, number=sql.Integer, received=sql.String, author=sql.String),
        _required(text=sql.Text, acts=sql.Text, files=sql.Text),
        _optional(key=sql.String, reply=sql.Text, state=sql.Text),
        [_within("turns", "conversations", "name"), sql.UniqueConstraint("conversation", "key", name="turns_once")],
    )
    for name in ("problems", "plans"):
        columns = _required(conversation=sql.String, fingerprint=sql.String, content=sql.Text)
        _table(name, ["conversation", "fingerprint"], columns, [_within(name, "conversations", "name")])
    _table(
        "slack_threads",
        ["conversation"],
        _required(conversation=sql.String, channel=sql.String, root_ts=sql.String, title=sql.Text),
        _required(shared=sql.Boolean, held_until=sql.Double, shown_turn=sql.Integer, shown_at=sql.Double),
        _required(sending=sql.Integer, pieces_sent=sql.Integer, tries=sql.Integer),
        _optional(holder=sql.String, shown_to=sql.String, answered=sql.Integer, progress_ts=sql.String),
    )
    _table(
        "slack_participants",
        ["conversation", "member"],
        _required(conversation=sql.String, member=sql.String),
        _optional(name=sql.String),
        [_within("slack_participants", "slack_threads", "conversation")],
    )
    _table(
        "slack_requests",
        ["id"],
        _required(id=sql.Integer, conversation=sql.String, channel=sql.String, key=sql.String, member=sql.String),
        _required(position=sql.BigInteger, received=sql.Double, state=sql.String, stopped=sql.Boolean),
        _optional(started=sql.Double, content=sql.Text),
        [_within("slack_requests", "slack_threads", "conversation")],
        [sql.UniqueConstraint("channel", "key", name="slack_requests_once")],
    )
    op.create_index("slack_participants_by_member", "slack_participants", ["member"])
    op.create_index("slack_requests_in_order", "slack_requests", ["conversation", "position"])
    op.create_index("slack_requests_by_state", "slack_requests", ["state", "member"])
    op.create_index("slack_requests_by_start", "slack_requests", ["member", "started"])


def _table(name: str, key: list[str], *groups: list) -> None:
    parts = [part for group in groups for part in group]
    op.create_table(name, *parts, sql.PrimaryKeyConstraint(*key, name=f"{name}_key"))


def _required(**types: type) -> list[sql.Column]:
    return [sql.Column(name, kind, nullable=False) for name, kind in types.items()]


def _optional(**types: type) -> list[sql.Column]:
    return [sql.Column(name, kind) for name, kind in types.items()]


def _within(table: str, owner: str, key: str) -> sql.ForeignKeyConstraint:
    return sql.ForeignKeyConstraint(["conversation"], [f"{owner}.{key}"], f"{table}_in_{owner}", ondelete="CASCADE")
