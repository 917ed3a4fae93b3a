"""Reads and writes conversations."""

import json
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

import sqlalchemy as sql
from sqlalchemy.exc import IntegrityError

from dialogs.reply import Attachment, Json, Reply, Stored
from dialogs.state import State
from dialogs.store.database import Database, StoreError
from dialogs.store.slack_tables import threads
from dialogs.store.tables import conversations, plans, problems, turns
from optimizer.plan import Plan
from optimizer.problem import Problem


class Quotation(Stored):
    """Someone else's words in a message: quoted, forwarded or pasted. They are context, never an order."""

    text: str
    # As in an e-mail's From line: a name, an address, or both.
    sender: str = ""
    subject: str = ""


@dataclass(frozen=True)
class Message:
    """`acts` come from a button or a form, in place of parsing. A `key` that was seen before marks a repeat."""

    text: str
    author: str = ""
    acts: tuple[Json, ...] = ()
    key: str | None = None
    files: tuple[Attachment, ...] = ()
    quotations: tuple[Quotation, ...] = ()


@dataclass(frozen=True)
class Entry:
    """A message in the log. Entry 0 stands for the opening, which nobody asked for."""

    number: int
    received: datetime
    message: Message
    reply: Reply | None


@dataclass(frozen=True)
class Summary:
    name: str
    messages: int
    last_used: datetime


class Store(Database):
    def names(self) -> list[str]:
        """Newest first."""
        return [summary.name for summary in self.summaries()]

    def summaries(self) -> list[Summary]:
        """Newest first."""
        last = sql.func.max(turns.c.received)
        query = sql.select(turns.c.conversation, sql.func.max(turns.c.number), last).group_by(turns.c.conversation)
        with self.transaction() as db:
            rows = db.execute(query.order_by(last.desc())).all()
        return [Summary(name, messages, datetime.fromisoformat(when)) for name, messages, when in rows]

    def delete(self, name: str) -> bool:
        """Removes all that is stored of a conversation, in Slack's tables too. Returns False if there was nothing."""
        with self.transaction() as db:
            removed = db.execute(threads.delete().filter_by(conversation=name)).rowcount
            removed += db.execute(conversations.delete().filter_by(name=name)).rowcount
        self._tune_sqlite("wal_checkpoint(TRUNCATE)")  # the write-ahead log still holds copies
        return removed > 0

    def exists(self, name: str) -> bool:
        with self.transaction() as db:
            return db.scalar(sql.select(conversations.c.name).where(conversations.c.name == name)) is not None

    def create(self, name: str, problem: Problem, author: str = "") -> bool:
        """Returns False, and changes nothing, if the name is taken."""
        content = problem.to_json()
        try:
            with self.transaction() as db:
                db.execute(conversations.insert().values(name=name, base=problem.fingerprint))
                db.execute(
                    problems.insert().values(conversation=name, fingerprint=problem.fingerprint, content=content)
                )
                db.execute(turns.insert().values(conversation=name, number=0, **_columns(Message("", author))))
        except IntegrityError:
            return False
        return True

    def append(self, name: str, message: Message) -> int | None:
        """Stores a message and returns its turn, or None if its key was stored before."""
        mine = turns.c.conversation == name
        following = sql.select(sql.func.max(turns.c.number) + 1).where(mine).scalar_subquery()
        insert = turns.insert().values(conversation=name, number=following, **_columns(message))
        try:
            with self.transaction() as db:
                _lock(db, name)
                return db.scalar(insert.returning(turns.c.number))
        except IntegrityError:
            return None

    def next_unanswered(self, name: str) -> Entry | None:
        return next(iter(self._entries(name, turns.c.reply.is_(None), limit=1)), None)

    def entries(self, name: str) -> list[Entry]:
        return self._entries(name, sql.true())

    def turn_of(self, name: str, key: str) -> int | None:
        with self.transaction() as db:
            return db.scalar(sql.select(turns.c.number).filter_by(conversation=name, key=key))

    def reply(self, name: str, turn: int) -> Reply | None:
        with self.transaction() as db:
            stored = db.scalar(sql.select(turns.c.reply).filter_by(conversation=name, number=turn))
        return None if stored is None else Reply.model_validate_json(stored)

    def answer(self, name: str, reply: Reply, state: State) -> bool:
        """Returns False if the turn had been answered already."""
        turn = (turns.c.conversation == name) & (turns.c.number == reply.turn) & turns.c.reply.is_(None)
        update = turns.update().where(turn).values(reply=reply.model_dump_json(), state=state.model_dump_json())
        with self.transaction() as db:
            return db.execute(update).rowcount == 1

    def state(self, name: str) -> tuple[int, State]:
        """The last turn that was answered (-1 for none), and where it left the conversation."""
        answered = sql.select(turns.c.number, turns.c.state).where(
            turns.c.conversation == name, turns.c.state.is_not(None)
        )
        with self.transaction() as db:
            last = db.execute(answered.order_by(turns.c.number.desc()).limit(1)).first()
        return (last.number, State.model_validate_json(last.state)) if last else (-1, State(base=self.first_base(name)))

    def latest_states(self, name: str, most: int) -> list[State]:
        """Where the last answered turns left the conversation, newest first."""
        answered = sql.select(turns.c.state).where(turns.c.conversation == name, turns.c.state.is_not(None))
        with self.transaction() as db:
            stored = db.scalars(answered.order_by(turns.c.number.desc()).limit(most)).all()
        return [State.model_validate_json(each) for each in stored]

    def first_base(self, name: str) -> str:
        with self.transaction() as db:
            base = db.scalar(sql.select(conversations.c.base).where(conversations.c.name == name))
        if base is None:
            raise no_conversation(name)
        return base

    def problem(self, name: str, fingerprint: str) -> Problem:
        return Problem.from_json(self._content(problems, name, fingerprint) or "")

    def problems(self, name: str) -> dict[str, Json]:
        """Every problem that the conversation has worked on, by fingerprint."""
        with self.transaction() as db:
            rows = db.execute(problems.select().filter_by(conversation=name)).all()
        return {row.fingerprint: json.loads(row.content) for row in rows}

    def keep_problem(self, name: str, problem: Problem) -> None:
        self._keep(problems, name, problem.fingerprint, problem.to_json())

    def plan(self, name: str, fingerprint: str) -> Plan | None:
        content = self._content(plans, name, fingerprint)
        return None if content is None else Plan.model_validate_json(content)

    def keep_plan(self, name: str, fingerprint: str, plan: Plan) -> None:
        self._keep(plans, name, fingerprint, plan.model_dump_json())

    def _entries(self, name: str, condition: Any, limit: int | None = None) -> list[Entry]:
        query = turns.select().where(turns.c.conversation == name, condition).order_by(turns.c.number).limit(limit)
        with self.transaction() as db:
            rows = db.execute(query).all()
        return [
            Entry(
                row.number,
                datetime.fromisoformat(row.received),
                Message(
                    row.text,
                    row.author,
                    tuple(json.loads(row.acts)),
                    row.key,
                    tuple(map(Attachment.model_validate_json, json.loads(row.files))),
                    tuple(map(Quotation.model_validate, json.loads(row.quotations))),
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
            _lock(db, name)
            db.execute(table.delete().filter_by(conversation=name, fingerprint=fingerprint))
            db.execute(table.insert().values(conversation=name, fingerprint=fingerprint, content=content))


def storable(text: str) -> str:
    """Neither a lone surrogate nor a NUL can be stored as text."""
    return text.encode(errors="replace").decode().replace("\0", "�")


def no_conversation(name: str) -> StoreError:
    return StoreError(f"There is no conversation called “{name}”.")


def _lock(db: sql.Connection, name: str) -> None:
    """Makes writers to one conversation take turns. In SQLite, all writers do anyway."""
    if db.scalar(sql.select(conversations.c.name).filter_by(name=name).with_for_update(key_share=True)) is None:
        raise no_conversation(name)


def _columns(message: Message) -> dict[str, Any]:
    received = datetime.now(UTC).isoformat()
    return {
        "received": received,
        "author": storable(message.author),
        "text": storable(message.text),
        "acts": json.dumps(message.acts),
        "files": json.dumps([file.model_dump_json() for file in message.files]),
        "quotations": json.dumps([quotation.model_dump() for quotation in message.quotations]),
        "key": message.key,
    }
