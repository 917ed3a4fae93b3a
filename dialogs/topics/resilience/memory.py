"""What is kept of the last frontier."""

from dataclasses import replace
from typing import ClassVar

from dialogs.reply import Stored
from dialogs.state import Memory
from dialogs.turn import Turn
from optimizer.problem import Problem
from optimizer.resilience.terms import Backup, Failures, FrontierTerms, Measure


class Mark(Stored):
    """A lettered plan on the frontier."""

    label: str = ""
    title: str = ""
    cost: float = 0.0
    loss: float = 0.0
    suppliers: tuple[str, ...] = ()


class LastFrontier(Memory):
    topic: ClassVar[str] = "resilience"

    measure: Measure = "worst"
    in_money: bool = False
    failures: Failures = "given"
    backup: Backup = "contracted"
    emergency_share: float = 1.0
    emergency_price: float = 0.0
    marks: tuple[Mark, ...] = ()
    # The fingerprint of the problem that the marks are plans for.
    marks_for: str = ""

    @property
    def terms(self) -> FrontierTerms:
        return FrontierTerms(
            measure=self.measure,
            in_money=self.in_money and self.measure != "fixed_cost",
            failures=self.failures,
            backup=self.backup,
            emergency_share=None if self.emergency_share == 1 else self.emergency_share,
            emergency_price=self.emergency_price,
        )


def open_problem(turn: Turn) -> Problem:
    """Without the hold of a plan taken earlier, which would leave no other suppliers to weigh."""
    problem = turn.problem
    return replace(problem, rules=tuple(rule for rule in problem.rules if rule.kind not in ("keep", "leave")))
