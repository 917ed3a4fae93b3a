"""A correction takes the place of what it corrects: in the history, in a what-if, or in a reading that waits."""

from collections.abc import Sequence

from dialogs.asking import questions
from dialogs.replay import StepIndex, without_steps
from dialogs.topics import changes
from dialogs.turn import Turn
from nlu.acts import Act
from nlu.reading import Reading
from optimizer.refinements import Refinement


def revise(turn: Turn, reading: Reading) -> list[Act]:
    """Makes the reading's changes, and returns its requests. Its yes, no or undo is about what they replace."""
    new = [act for act in reading.acts if isinstance(act, Refinement)]
    pending = questions.pending_changes(turn)
    if any(act in reading.revises for act in pending):
        was_supposed = turn.answering is not None and (turn.answering.what_if or turn.answering == questions.KEEP)
        turn.what_if = reading.what_if or (was_supposed and reading.acts[0].kind != "yes")
        turn.update(supposed=None)
        changes.refine(turn, [*(act for act in pending if act not in reading.revises), *new])
    elif turn.what_if:
        changes.refine(turn, new)
    else:
        changes.refine(turn, new, without_steps(turn, turn.state.changes, _places(turn, reading.revises)))
    return [act for act in reading.acts if act not in new and act.kind not in ("yes", "no", "undo")]


def _places(turn: Turn, old: Sequence[Act]) -> list[StepIndex]:
    """The last step that made each of them. One that was refused has none."""
    made = {
        step.refinement.model_dump_json(): StepIndex(number, position)
        for number, change in enumerate(turn.state.changes)
        for position, step in enumerate(change.steps)
    }
    return [made[key] for act in old if (key := act.model_dump_json()) in made]
