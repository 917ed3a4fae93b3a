"""Takes a conversation's changes over to new tables."""

from collections.abc import Sequence

from dialogs.state import Change, Step
from dialogs.turn import Turn
from dialogs.wording.echo import echo
from optimizer.errors import RefinementError
from optimizer.problem import Problem
from optimizer.refinements.base import Amount


def carried_over(turn: Turn, base: Problem, changes: Sequence[Change]) -> tuple[tuple[Change, ...], list[str]]:
    """The changes that still apply, and a line for each step that does not."""
    kept, lost, problem = _replayed(None, base, changes)
    if kept and turn.solve(problem).status == "infeasible" and turn.solve(base).status != "infeasible":
        kept, lost, _ = _replayed(turn, base, changes)
    return kept, lost


def _replayed(
    solving: Turn | None, problem: Problem, changes: Sequence[Change]
) -> tuple[tuple[Change, ...], list[str], Problem]:
    kept, lost = [], []
    for change in changes:
        steps: list[Step] = []
        for step in change.steps:
            try:
                refined = problem.refine(step.refinement)
            except RefinementError as error:
                lost.append(f"{step.echo} ({error})")
                continue
            if solving is not None and solving.solve(refined).status == "infeasible":
                lost.append(f"{step.echo} (No plan is possible with it.)")
                continue
            # "Up 8%" now starts from another figure, and its echo quotes the figures.
            said = echo(step.refinement, problem, refined) if isinstance(step.refinement, Amount) else step.echo
            steps.append(step.model_copy(update={"echo": said}))
            problem = refined
        if steps:
            kept.append(change.model_copy(update={"steps": tuple(steps)}))
    return tuple(kept), lost, problem
