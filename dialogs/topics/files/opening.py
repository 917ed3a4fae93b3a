"""A conversation that opens with a file stands on the example until the file is read. The manager never sees it."""

from collections.abc import Sequence

from dialogs.turn import Turn
from dialogs.wording.assumptions import SAMPLE_NOTE
from nlu.acts import Act

_BEFORE_A_PLAN = ("read_as", "drop_file", "start_problem", "new_problem")


def is_unseen_example(turn: Turn, base: str) -> bool:
    store, name = turn.context.store, turn.context.name
    is_example = base == store.first_base(name) and SAMPLE_NOTE in turn.context.base_problem(base).notes
    return is_example and (opening := store.reply(name, 0)) is not None and not opening.parts


def awaits_first_file(turn: Turn) -> bool:
    """Whether a question about the first file is open, so that there is no plan to look at or to change."""
    question = turn.answering
    is_asked = question is not None and question.asked.get("kind") == "read_as"
    return is_asked and is_unseen_example(turn, turn.state.base)


def possible_now(turn: Turn, acts: Sequence[Act]) -> Sequence[Act]:
    if not awaits_first_file(turn):
        return acts
    kept = [act for act in acts if act.kind in _BEFORE_A_PLAN]
    if acts and not kept:
        turn.say("There is no plan yet, since I first need this answer about your file.")
    return kept


def forget_example(turn: Turn) -> None:
    """Leaves no way back to it."""
    checkpoints = turn.state.checkpoints
    if checkpoints and is_unseen_example(turn, checkpoints[0].base):
        turn.update(checkpoints=checkpoints[1:])
