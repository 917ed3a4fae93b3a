"""The stored log: conversations, their problems, each message with its reply, and plans already solved."""

import os
import sqlite3
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import sqlalchemy as sql
from sqlalchemy.exc import IntegrityError, SQLAlchemyError

from dialogs.reply import Attachment, Json, Reply
from dialogs.state import State
from nlu.locations import home
from optimizer.errors import SupplyChatError
from optimizer.plan import Plan
from optimizer.problem import Problem

_FORMAT = 1
metadata = sql.MetaData()


def _owner(primary_key: bool = True) -> sql.Column[str]:
    owner = sql.ForeignKey("conversations.name", ondelete="CASCADE")
    return sql.Column("conversation", sql.String, owner, primary_key=primary_key)


_format = sql.Table("format", metadata, sql.Column("version", sql.Integer, primary_key=True))
_conversations = sql.Table(
    "conversations",
    metadata,
    sql.Column("name", sql.String, primary_key=True),
    sql.Column("base", sql.String, nullable=False),
)
_turns = sql.Table(
    "turns",
    metadata,
    _owner(),
    sql.Column("number", sql.Integer, primary_key=True),
    sql.Column("received", sql.String, nullable=False),
    sql.Column("author", sql.String, nullable=False),
    sql.Column("text", sql.Text, nullable=False),
    sql.Column("acts", sql.JSON, nullable=False),
    sql.Column("files", sql.JSON, nullable=False),
    sql.Column("key", sql.String),
    # Both are empty until the message has been answered.
    sql.Column("reply", sql.Text),
    sql.Column("state", sql.Text),
    sql.UniqueConstraint("conversation", "key"),
)
_problems, _plans = (
    sql.Table(
        name,
        metadata,
        _owner(),
        sql.Column("fingerprint", sql.String, primary_key=True),
        sql.Column("content", sql.Text, nullable=False),
    )
    for name in ("problems", "plans")
)


class StoreError(SupplyChatError):
    """The log could not be read or written."""


@dataclass(frozen=True)
class Message:
    """`acts` come from a button or a form, in place of parsing. A `key` that was seen before marks a repeat."""

    text: str
    author: str = ""
    acts: tuple[Json, ...] = ()
    key: str | None = None
    files: tuple[Attachment, ...] = ()


@dataclass(frozen=True)
class Entry:
    """A message in the log. Entry 0 stands for the opening, which nobody asked for."""

    number: int
    received: datetime
    message: Message
    reply: Reply | None


class Store:
    def __init__(self, file: Path | None = None, flush_on_commit: bool = True) -> None:
        """Without `flush_on_commit`, a write survives a crash at once, but a power cut only after `flush`."""
        self._flushing, self._flushed_at = threading.Lock(), 0
        self._where = file or home() / "conversations.sqlite"
        self._engine = sql.create_engine(
            sql.URL.create("sqlite", database=str(self._where)), connect_args={"timeout": 30}, pool_size=20
        )
        sql.event.listen(self._engine, "connect", lambda connection, _: _configure(connection, flush_on_commit))
        try:
            self._where.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
        except OSError as error:
            raise StoreError(f"I can't create {self._where.parent}: {error.strerror}. Set SUPPLYCHAT_HOME.") from error
        with self.transaction() as db:
            db.exec_driver_sql("BEGIN IMMEDIATE")  # two first runs at once must not both make the tables
            if not sql.inspect(db).has_table(_format.name):
                metadata.create_all(db)
                db.execute(_format.insert().values(version=_FORMAT))
            elif db.scalar(sql.select(_format.c.version)) != _FORMAT:
                raise StoreError(f"{self._where} was written by a newer supplychat. Upgrade to open it.")

    @contextmanager
    def transaction(self) -> Iterator[sql.Connection]:
        try:
            with self._engine.begin() as db:
                yield db
        except IntegrityError:
            raise
        except SQLAlchemyError as error:
            raise StoreError(
                f"I can't use the conversations in {self._where}: {getattr(error, 'orig', error)}"
            ) from error

    def add_tables(self) -> None:
        """Makes the tables that a channel has put on `metadata`, if the log does not have them yet."""
        with self.transaction() as db:
            db.exec_driver_sql("BEGIN IMMEDIATE")
            metadata.create_all(db)

    def flush(self) -> None:
        """Waits until all that is committed is on the disk. Callers at the same moment share one wait."""
        asked_at = time.perf_counter_ns()
        with self._flushing, suppress(FileNotFoundError):
            if self._flushed_at <= asked_at:
                started_at = time.perf_counter_ns()
                with Path(f"{self._where.resolve()}-wal").open("rb+") as log:
                    os.fsync(log.fileno())
                self._flushed_at = started_at

    def close(self) -> None:
        self._engine.dispose()

    def names(self) -> list[str]:
        """Newest first."""
        latest = sql.select(_turns.c.conversation).group_by(_turns.c.conversation)
        with self.transaction() as db:
            return list(db.scalars(latest.order_by(sql.func.max(_turns.c.received).desc())))

    def exists(self, name: str) -> bool:
        with self.transaction() as db:
            return db.scalar(sql.select(_conversations.c.name).where(_conversations.c.name == name)) is not None

    def create(self, name: str, problem: Problem, author: str = "") -> bool:
        """Returns False, and changes nothing, if the name is taken."""
        content = problem.to_json()
        try:
            with self.transaction() as db:
                db.execute(_conversations.insert().values(name=name, base=problem.fingerprint))
                db.execute(
                    _problems.insert().values(conversation=name, fingerprint=problem.fingerprint, content=content)
                )
                db.execute(_turns.insert().values(conversation=name, number=0, **_columns(Message("", author))))
        except IntegrityError:
            return False
        return True

    def append(self, name: str, message: Message) -> int | None:
        """Stores a message and returns its turn, or None if its key was stored before."""
        mine = _turns.c.conversation == name
        following = sql.select(sql.func.max(_turns.c.number) + 1).where(mine).scalar_subquery()
        insert = _turns.insert().values(conversation=name, number=following, **_columns(message))
        try:
            with self.transaction() as db:
                return db.scalar(insert.returning(_turns.c.number))
        except IntegrityError:
            if not self.exists(name):
                raise StoreError(f"There is no conversation called “{name}”.") from None
            return None

    def next_unanswered(self, name: str) -> Entry | None:
        return next(iter(self._entries(name, _turns.c.reply.is_(None), limit=1)), None)

    def entries(self, name: str) -> list[Entry]:
        return self._entries(name, sql.true())

    def turn_of(self, name: str, key: str) -> int | None:
        with self.transaction() as db:
            return db.scalar(sql.select(_turns.c.number).filter_by(conversation=name, key=key))

    def reply(self, name: str, turn: int) -> Reply | None:
        with self.transaction() as db:
            stored = db.scalar(sql.select(_turns.c.reply).filter_by(conversation=name, number=turn))
        return None if stored is None else Reply.model_validate_json(stored)

    def answer(self, name: str, reply: Reply, state: State) -> bool:
        """Returns False if the turn had been answered already."""
        turn = (_turns.c.conversation == name) & (_turns.c.number == reply.turn) & _turns.c.reply.is_(None)
        update = _turns.update().where(turn).values(reply=reply.model_dump_json(), state=state.model_dump_json())
        with self.transaction() as db:
            return db.execute(update).rowcount == 1

    def state(self, name: str) -> tuple[int, State]:
        """The last turn that was answered (-1 for none), and where it left the conversation."""
        answered = sql.select(_turns.c.number, _turns.c.state).where(
            _turns.c.conversation == name, _turns.c.state.is_not(None)
        )
        with self.transaction() as db:
            last = db.execute(answered.order_by(_turns.c.number.desc()).limit(1)).first()
        return (last.number, State.model_validate_json(last.state)) if last else (-1, State(base=self.first_base(name)))

    def first_base(self, name: str) -> str:
        with self.transaction() as db:
            base = db.scalar(sql.select(_conversations.c.base).where(_conversations.c.name == name))
        if base is None:
            raise StoreError(f"There is no conversation called “{name}”.")
        return base

    def problem(self, name: str, fingerprint: str) -> Problem:
        return Problem.from_json(self._content(_problems, name, fingerprint) or "")

    def keep_problem(self, name: str, problem: Problem) -> None:
        self._keep(_problems, name, problem.fingerprint, problem.to_json())

    def plan(self, name: str, fingerprint: str) -> Plan | None:
        content = self._content(_plans, name, fingerprint)
        return None if content is None else Plan.model_validate_json(content)

    def keep_plan(self, name: str, fingerprint: str, plan: Plan) -> None:
        self._keep(_plans, name, fingerprint, plan.model_dump_json())

    def _entries(self, name: str, condition: Any, limit: int | None = None) -> list[Entry]:
        query = _turns.select().where(_turns.c.conversation == name, condition).order_by(_turns.c.number).limit(limit)
        with self.transaction() as db:
            rows = db.execute(query).all()
        return [
            Entry(
                row.number,
                datetime.fromisoformat(row.received),
                Message(
                    row.text,
                    row.author,
                    tuple(row.acts),
                    row.key,
                    tuple(map(Attachment.model_validate_json, row.files)),
                ),
                None if row.reply is None else Reply.model_validate_json(row.reply),
            )
            for row in rows
        ]

    def _content(self, table: sql.Table, name: str, fingerprint: str) -> str | None:
        with self.transaction() as db:
            return db.scalar(sql.select(table.c.content).filter_by(conversation=name, fingerprint=fingerprint))

    def _keep(self, table: sql.Table, name: str, fingerprint: str, content: str) -> None:
        with self.transaction() as db:
            db.execute(table.delete().filter_by(conversation=name, fingerprint=fingerprint))
            db.execute(table.insert().values(conversation=name, fingerprint=fingerprint, content=content))


def storable(text: str) -> str:
    """Neither a lone surrogate nor a NUL can be stored as text."""
    return text.encode(errors="replace").decode().replace("\0", "�")


def _columns(message: Message) -> dict[str, Any]:
    received = datetime.now(UTC).isoformat()
    return {
        "received": received,
        "author": message.author,
        "text": storable(message.text),
        "acts": list(message.acts),
        "files": [file.model_dump_json() for file in message.files],
        "key": message.key,
    }


def _configure(connection: Any, flush_on_commit: bool) -> None:
    connection.execute("PRAGMA foreign_keys = ON")
    # Readers then never hold up a writer. The switch does not wait for a lock, but it lasts once anyone has made it.
    with suppress(sqlite3.OperationalError):
        if connection.execute("PRAGMA journal_mode = WAL").fetchone() == ("wal",) and not flush_on_commit:
            connection.execute("PRAGMA synchronous = NORMAL")
