"""What an answer to "A or B?" teaches."""

from typing import Literal, Self

from pydantic import model_validator

from optimizer.problem import Problem
from optimizer.refinements.attitudes import Rates
from optimizer.refinements.base import Refinement
from optimizer.tables import Criterion, NonNegative


class Learned(Refinement):
    """A choice between two plans, and the money rates believed after it, which replace the stated ones.

    The plans are kept as their criteria alone, so the choice still holds after the data change.
    """

    kind: Literal["learned"] = "learned"
    a: dict[str, float] | None = None
    b: dict[str, float] | None = None
    choice: Literal["A", "B", "tie", "skip"] | None = None
    rates: dict[Criterion, NonNegative] | None = None

    @model_validator(mode="after")
    def _whole_answer(self) -> Self:
        if len({part is None for part in (self.a, self.b, self.choice)}) > 1:
            raise ValueError("an answer needs a, b and choice")
        return self

    def apply(self, problem: Problem) -> Problem:
        return Rates(rates=self.rates).apply(problem) if self.rates else problem
