"""Going back in order: over the last changes, and over the files between them."""

from typing import ClassVar

from dialogs.asking.next_question import next_question
from dialogs.replay import without_steps
from dialogs.state import Change, Checkpoint, Memory, State
from dialogs.topics import changes
from dialogs.topics.files.memory import Files
from dialogs.turn import Turn
from dialogs.wording.figures import count_of
from dialogs.wording.replacing import whose_it_was

_MOST_CHECKPOINTS = 10


class Rewritten(Memory):
    """The history before it was last cut or rewritten, so that it can be put back."""

    topic: ClassVar[str] = "taken_back"

    before: tuple[Change, ...] = ()
    # The fingerprint of the problem that the rewriting gave.
    problem: str = ""


def note_new_tables(turn: Turn, before: State, going_back: bool = False) -> None:
    """Keeps the way back if the tables are no longer those of `before`, or forgets it if that way was just taken."""
    kept = turn.state.checkpoints
    if turn.state.base == before.base:
        return
    if going_back:
        left = max((k for k, checkpoint in enumerate(kept) if checkpoint.base == turn.state.base), default=0)
        turn.update(checkpoints=kept[:left])
        return
    files = before.memories.get(Files.topic, {})
    checkpoint = Checkpoint(turn=turn.number, base=before.base, changes=before.changes, files=files)
    turn.update(checkpoints=(*kept, checkpoint)[-_MOST_CHECKPOINTS:])


def undo(turn: Turn, times: int = 1, quietly: bool = False) -> None:
    """Takes back the last things done, an open what-if first. `quietly` leaves the report to a change that follows."""
    if turn.state.supposed is not None:
        if times == 1 and not quietly:
            changes.discard(turn)
            return
        turn.say(f"I dropped the what-if: {turn.state.supposed.echo}")
        turn.update(supposed=None)
        times -= 1
    elif turn.state.changes and len(turn.state.changes[-1].steps) == times and not _tables_came_last(turn.state):
        times = 1  # "Undo both", where one message made both changes.
    before = turn.state
    undone = [said for _ in range(times) if (said := _step_back(turn))]
    _say_undone(turn, undone)
    if len(undone) < times:
        turn.say("There was nothing more to undo." if undone else "There is nothing to undo.")
    if not quietly:
        _report(turn, before)


def go_back(turn: Turn, kept: int | None) -> None:
    """Undoes all that was done after the first `kept` changes, or with None all since before the last files."""
    before, undone = turn.state, []
    if kept is None and not before.checkpoints:
        turn.say("No file has replaced your tables, so nothing has changed.")
        turn.shown = turn.plan
        return
    turn.update(supposed=None)
    first = before.checkpoints[-1].turn if kept is None else before.changes[kept].turn
    while _last_turn(turn.state) >= first:
        undone.append(_step_back(turn))
    _say_undone(turn, undone)
    _report(turn, before)


def _tables_came_last(state: State) -> bool:
    """Changes that were carried over to new tables keep their earlier turns."""
    return bool(state.checkpoints) and all(change.turn < state.checkpoints[-1].turn for change in state.changes)


def _last_turn(state: State) -> int:
    return max([*(change.turn for change in state.changes), *(point.turn for point in state.checkpoints)], default=-1)


def _step_back(turn: Turn) -> str:
    """Takes back the last change or the last new tables, and says which. Empty if there is none."""
    state = turn.state
    if _tables_came_last(state):
        *earlier, last = state.checkpoints
        uploads = [upload.echo for upload in turn.recall(Files).uploads if upload.turn == last.turn]
        memories = state.memories | {Files.topic: last.files}
        turn.update(base=last.base, changes=last.changes, checkpoints=tuple(earlier), memories=memories, offered=())
        return uploads[-1] if uploads else "The new tables."
    if not state.changes:
        return ""
    *kept, undone = state.changes
    if undone.displaced:
        kept = [*without_steps(turn, sorted((*kept, *undone.displaced), key=lambda change: change.turn), ()).changes]
    turn.update(changes=tuple(kept))
    back = "".join(f" This holds again: {change.gist}" for change in undone.displaced)
    return undone.gist + whose_it_was(undone, turn.author) + back


def _say_undone(turn: Turn, undone: list[str]) -> None:
    if len(undone) == 1:
        turn.say(f"I took this back: {undone[0]}")
    elif undone:
        turn.say("\n• ".join([f"I took back {count_of(len(undone), 'change')}:", *undone]))


def _report(turn: Turn, before: State) -> None:
    earlier = turn.context.base_problem(before.base).refine(*(step.refinement for step in before.steps))
    turn.shown = turn.plan
    if before.base == turn.state.base and before.changes != turn.state.changes:
        turn.remember(Rewritten(before=before.changes, problem=turn.problem.fingerprint))
    # Plans for other goods, or in other money, are not compared.
    if (earlier.items, earlier.settings.currency) != (turn.problem.items, turn.problem.settings.currency):
        turn.say(turn.figures.headline(turn.plan))
    elif (before.base, before.changes) != (turn.state.base, turn.state.changes):
        changes.report(turn, turn.problem, turn.solve(earlier), turn.plan)
    turn.ask(next_question(turn))
