"""One turn in the making: what a topic can read, solve and say."""

import json
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from dialogs.reply import Json, Part, Question, Reply, Text
from dialogs.state import Change, Memory, State
from dialogs.store import Entry, Store
from dialogs.waiting import Listener, Wait
from dialogs.wording.figures import Figures
from optimizer.explain.trials import least_change
from optimizer.plan import Plan
from optimizer.problem import Problem
from optimizer.solving.solver import Solver

_Memory = TypeVar("_Memory", bound=Memory)
# A name such as "Nile Cotton Co." ends a sentence with its own full stop.
_STOP_AFTER_A_NAME = re.compile(r"(?<=\w)\.\.(?=\s|$)")

# For each kind of act, what deals with it. A topic that asks nothing leaves the open question in place.
Topics = Mapping[str, Callable[["Turn", Any], None]]


@dataclass(frozen=True)
class TurnContext:
    """What a turn needs from its conversation."""

    name: str
    store: Store
    solver: Solver
    listener: Listener
    base_problem: Callable[[str], Problem]


class Turn:
    """Nothing here is kept unless the turn ends normally, so a stopped or failed turn changes nothing."""

    def __init__(self, context: TurnContext, entry: Entry, state: State) -> None:
        self.context = context
        self.solver = context.solver
        self.number = entry.number
        self.author = entry.message.author
        self.text = entry.message.text
        # What was open when the message arrived. `state.question` is what this turn will ask.
        self.answering = state.question
        self.state = state.model_copy(update={"question": None})
        self.understood: list[Json] = []
        self.what_if = False
        self.shown: Plan | None = None
        self.outcome: Any = "answered"
        self.closing = False
        self._parts: list[Part] = []
        # What became of early plans. It follows the lead, which is written after the solve.
        self._verdicts: list[Part] = []
        self._problems: dict[tuple[str, ...], Problem] = {}
        self._plans: dict[str, Plan] = {}
        self._last_plan: Plan | None = None

    @property
    def problem(self) -> Problem:
        return self.problem_after(self.state.changes)

    @property
    def plan(self) -> Plan:
        return self.solve(self.problem)

    @property
    def figures(self) -> Figures:
        return Figures(self.context.base_problem(self.state.base).settings.currency)

    def problem_after(self, changes: Iterable[Change]) -> Problem:
        key: tuple[str, ...] = (self.state.base,)
        problem = self.context.base_problem(self.state.base)
        for step in (step for change in changes for step in change.steps):
            key = (*key, step.refinement.model_dump_json())
            if key not in self._problems:
                self._problems[key] = problem.refine(step.refinement)
            problem = self._problems[key]
        return problem

    def solve(self, problem: Problem, heard: str = "") -> Plan:
        """The conversation's plan for a problem: solved once, then read from the log, which makes undo instant.

        `heard` is what the manager said, to lead an early plan if the solve is slow.
        """
        context = self.context
        plan = self._plans.get(problem.fingerprint) or context.store.plan(context.name, problem.fingerprint)
        if plan is None:
            wait = Wait(context.listener, self.figures, heard)
            plan = replace(self.solver, watch=wait.see).solve(problem, start=self._last_plan)
            plan = least_change(problem, self._last_plan, plan, self.solver)
            context.store.keep_plan(context.name, problem.fingerprint, plan)
            if verdict := wait.verdict(plan):
                self._verdicts.append(Text(text=verdict, aside=True))
        self._plans[problem.fingerprint] = plan
        if plan.status != "infeasible":
            self._last_plan = plan
        return plan

    def status(self, text: str) -> None:
        """Tells the manager how a long run is going. It is no part of the reply."""
        self.context.listener.status(text)

    def update(self, **changes: Any) -> None:
        self.state = self.state.model_copy(update=changes)

    def recall(self, memory: type[_Memory]) -> _Memory:
        return memory.model_validate_json(json.dumps(self.state.memories.get(memory.topic, {})))

    def remember(self, memory: Memory) -> None:
        self.update(memories=self.state.memories | {memory.topic: json.loads(memory.model_dump_json())})

    def say(self, *sentences: str) -> None:
        if text := " ".join(filter(None, sentences)):
            self._parts.append(Text(text=_STOP_AFTER_A_NAME.sub(".", text)))

    def aside(self, text: str) -> None:
        if (note := Text(text=text, aside=True)) not in self._parts:
            self._parts.append(note)

    def add(self, *parts: Part | None) -> None:
        """None stands for a chart or a table that would have had nothing to show."""
        self._parts += [part for part in parts if part is not None]

    def ask(self, question: Question) -> None:
        """A reply ends with one question, so the last call wins."""
        self.update(question=question)

    def reply(self) -> Reply:
        return Reply(
            turn=self.number,
            parts=(*self._parts[:1], *self._verdicts, *self._parts[1:]),
            question=self.state.question,
            understood=tuple(self.understood),
            what_if=self.what_if,
            plan=self.shown,
            outcome=self.outcome,
            can_undo=bool(self.state.changes or self.state.checkpoints),
        )
