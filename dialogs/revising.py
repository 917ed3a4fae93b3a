"""The conversation's changes with some steps taken out of the middle."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from dialogs.state import Change, Step
from dialogs.turn import Turn
from dialogs.wording.echo import echo
from optimizer.errors import RefinementError
from optimizer.refinements import Priority
from optimizer.refinements.base import Amount

# A change's position in the history, and a step's within it.
Place = tuple[int, int]


@dataclass(frozen=True)
class Revised:
    changes: tuple[Change, ...]
    # The steps asked for, then later ones that make no sense without them, such as a removed supplier's capacity.
    removed: tuple[Step, ...]


def without_steps(turn: Turn, changes: Sequence[Change], places: Collection[Place]) -> Revised:
    problem = turn.problem_after(())
    kept, removed, orphans = [], [], []
    for number, change in enumerate(changes):
        steps = []
        for position, step in enumerate(change.steps):
            if (number, position) in places:
                removed.append(step)
                continue
            try:
                before, problem = problem, problem.refine(step.refinement)
            except RefinementError:
                orphans.append(step)
                continue
            # These quote the figure that they started from, which may now be another.
            if removed and isinstance(step.refinement, Amount | Priority):
                step = step.model_copy(update={"echo": echo(step.refinement, before, problem, step.assumed)})
            steps.append(step)
        if steps:
            kept.append(change.model_copy(update={"steps": tuple(steps)}))
    return Revised(tuple(kept), (*removed, *orphans))
