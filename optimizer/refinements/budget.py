"""The spending target that money at risk is measured against."""

from typing import Literal

from optimizer.problem import Problem
from optimizer.refinements.base import Refinement
from optimizer.tables import NonNegative


class Budget(Refinement):
    """Unlike a limit on cost, it rules out no plan."""

    kind: Literal["budget"] = "budget"
    value: NonNegative

    def apply(self, problem: Problem) -> Problem:
        return problem.with_settings(budget=self.value)
