"""Files in a message: a new problem, or new tables for this one."""

from collections.abc import Mapping, Sequence
from typing import Any

from dialogs.asking import questions
from dialogs.asking.next_question import next_question
from dialogs.charts.choosing import plan_chart
from dialogs.replay import carried_over, replay
from dialogs.reply import Attachment, Question
from dialogs.state import Change
from dialogs.store import Message
from dialogs.topics.files.asking import (
    FORGET,
    HOW_TO_CORRECT,
    ask_for_need,
    ask_or_refuse,
    ask_to_take_in,
    choosing,
    offers_after,
)
from dialogs.topics.files.memory import Files, Upload
from dialogs.topics.files.opening import is_unseen_example
from dialogs.topics.files.typed import needs_stated, with_pasted_table
from dialogs.topics.files.wording import beside_purchases, bulleted, checks_said, contents
from dialogs.topics.rounds import is_next_round, say_round, without_outdated
from dialogs.turn import Turn
from dialogs.wording.assumptions import for_chat, main_assumptions
from dialogs.wording.figures import listing
from dialogs.wording.summary import plan_summary
from nlu.acts.files import DropFile, ReadAs
from optimizer.errors import ProblemError, SupplyChatError
from optimizer.files.detection.remembered import RememberedLayouts
from optimizer.files.intake import Intake, headings_in, holds_only_rates, take_in
from optimizer.files.raw import Hints, quoted
from optimizer.size import check_size

_MOST_CHANGES = 12
_MOST_NOTES = 14


def receive(turn: Turn, message: Message, wanted: Mapping[str, float]) -> None:
    """For a message with files or a pasted table, before its text is read. `wanted` is a need stated just before."""
    memory = turn.recall(Files)
    if turn.answering and turn.answering.asked.get("option") == "rate" and _are_rates(with_pasted_table(message).files):
        turn.remember(memory.model_copy(update={"rates_turn": turn.number}))
        _read(turn, (*_sent_in(turn, memory.turn), *with_pasted_table(message).files))
        return
    needs = needs_stated(message) or tuple(("need", f"{item}={units:.12g}") for item, units in wanted.items())
    fresh = {"turn": turn.number, "rates_turn": 0, "settled": needs, "alternatives": (), "readings": (), "headings": ()}
    turn.remember(memory.model_copy(update=fresh))
    # What comes with somebody else's words is theirs too, so it is shown before it is used.
    _read(turn, with_pasted_table(message).files, is_proposed=bool(message.files and message.quotations))


def read_as(turn: Turn, act: ReadAs) -> None:
    memory = turn.recall(Files)
    if not memory.turn:
        turn.say("I have no file of yours to read again. Send it first.")
    elif act.option is not None and act.value is not None:
        # Whoever corrects a reading that was shown agrees to the rest of it.
        is_shown = turn.answering is not None and turn.answering.asked.get("option") == "layout"
        agreed = [("layout", "accept")] * (is_shown or _is_taken_in(memory))
        turn.remember(memory.model_copy(update={"settled": (*memory.settled, *agreed, (act.option, act.value))}))
        _read(turn, (*_sent_in(turn, memory.turn), *_sent_in(turn, memory.rates_turn)))
    elif (others := [*memory.readings, *((w, "column", value) for w, value in memory.alternatives)]) or memory.headings:
        text = f"What should I read differently? {HOW_TO_CORRECT * bool(memory.headings)}"
        turn.ask(choosing(text.strip(), {"option": "column"}, others, is_open=True))
    else:
        turn.say("I see no other way to read it. Mend the heading or the cell, and send the file again.")


def drop_file(turn: Turn, _: DropFile) -> None:
    memory = turn.recall(Files)
    if is_unseen_example(turn, turn.state.base):
        turn.say("I left that file aside.")
        turn.remember(Files())
        turn.ask(
            Question(text="Send another, or say what you need and who has quoted.", asked={"kind": "start_problem"})
        )
        return
    if _is_taken_in(memory) and is_unseen_example(turn, memory.earlier_base):
        turn.say("That file is all that I have, so there is nothing to go back to. Send another to replace it.")
    elif _is_taken_in(memory) and memory.earlier_base:
        since = [change for change in turn.state.changes if change.turn >= memory.turn]
        _rebase(turn, memory.earlier_base, [*memory.earlier_changes, *since], "I went back to the earlier tables.")
        turn.remember(Files(uploads=memory.uploads[:-1]))
    else:
        turn.say("I left that file aside." if memory.turn else "There is no file to take back.", "Nothing has changed.")
        turn.remember(memory.model_copy(update={"turn": 0}))
    turn.shown = turn.plan
    turn.say(turn.figures.headline(turn.plan))
    turn.ask(next_question(turn))


def _sent_in(turn: Turn, number: int) -> tuple[Attachment, ...]:
    return with_pasted_table(turn.context.store.entries(turn.context.name)[number].message).files if number else ()


def _are_rates(files: Sequence[Attachment]) -> bool:
    return holds_only_rates([(file.name, file.content) for file in files])


def _is_taken_in(memory: Files) -> bool:
    return bool(memory.uploads) and memory.uploads[-1].turn == memory.turn


def _read(turn: Turn, files: tuple[Attachment, ...], is_proposed: bool = False) -> None:
    memory, context = turn.recall(Files), turn.context
    again = _is_taken_in(memory)
    old_base = memory.earlier_base if again else turn.state.base
    names = listing([quoted(file.name) for file in files], 4)
    turn.status(f"Reading {names}")
    sent, base = [(file.name, file.content) for file in files], context.base_problem(old_base)
    own = None if is_unseen_example(turn, old_base) else base
    try:
        columns = () if again else memory.columns
        intake = take_in(sent, Hints.of(memory.settled), own, True, RememberedLayouts.at_home(), columns)
    except ProblemError as error:
        turn.remember(memory.model_copy(update={"headings": headings_in(sent)}))
        ask_or_refuse(turn, names, error)
        return
    if intake.kind == "prices" and len(intake.problem.demand) == 1:
        ask_for_need(turn, intake)
        return
    check_size(intake.problem)
    if is_proposed and own is not None:
        _propose(turn, intake, names)
        return
    # Only a plan that is known already: a conversation that opens with a file has never solved its example.
    before, old_changes = context.store.plan(context.name, turn.problem.fingerprint), turn.state.changes
    earlier, known = turn.problem, turn.problem.notes if again else ()
    context.store.keep_problem(context.name, intake.problem)
    is_round = intake.kind == "tables" and before is not None and not again and is_next_round(base, intake.problem)
    echo = f"I took the new round from {names}." if is_round else _echo(intake, names)
    turn.add(*checks_said(intake))
    changes, outdated = without_outdated(base, intake.problem, () if intake.kind == "decision" else old_changes)
    _rebase(turn, intake.problem.fingerprint, changes, f"I read {names} again." if again else echo)
    turn.say(*outdated)
    if turn.plan.status == "infeasible" and before is not None and before.status != "infeasible":
        raise SupplyChatError(f"No plan meets all the rules with {names}. Loosen a limit in it and send it again.")
    if old_changes and intake.kind == "decision":
        turn.say("It holds the changes made up to its export, so I did not apply this conversation's on top.")
    if notes := [for_chat(note) for note in intake.notes if note not in known]:
        notes = [note.replace(f"{files[0].name}, sheet ", "sheet ") for note in notes] if len(files) == 1 else notes
        heading = "What I read differently:" if again else "How I read it:"
        turn.aside(bulleted(heading, notes, _MOST_NOTES, "Say “show assumptions” for all."))
    if (is_round or intake.kind == "update") and before is not None:
        say_round(turn, earlier, before)
    else:
        _first_plan(turn, intake)

    upload = Upload(turn=memory.turn, author=turn.author, echo=echo)
    kept = {"uploads": (*memory.uploads, upload), "earlier_base": old_base, "earlier_changes": old_changes}
    others: dict[str, Any] = {"alternatives": (), "readings": intake.alternatives[:7], "headings": intake.headings}
    others |= {"columns": (*memory.columns * (intake.kind == "update"), *intake.columns)}
    others |= {"uncounted": (*memory.uncounted * (intake.kind == "update"), *intake.uncounted)}
    turn.remember(memory.model_copy(update=others | ({} if again else kept)))
    question = next_question(turn)
    undoing = question.meanings | {"undo": FORGET.acts}
    turn.ask(question.model_copy(update={"choices": (*question.choices, *offers_after(intake)), "meanings": undoing}))


def _propose(turn: Turn, intake: Intake, names: str) -> None:
    turn.add(*checks_said(intake))
    if intake.kind == "update" or is_next_round(turn.context.base_problem(turn.state.base), intake.problem):
        costs = (
            plan.criteria.get("cost")
            for plan in (turn.plan, turn.solve(replay(intake.problem, turn.state.changes).problem))
        )
        now, then = ("no plan" if cost is None else turn.figures.money(cost) for cost in costs)
        turn.say(f"With {names}, the cost would go from {now} to {then}.")
    else:
        turn.say(f"{names} would replace your problem with {contents(intake.problem)}.")
    turn.say("It came with somebody else's message, so nothing has changed yet.")
    ask_to_take_in(turn, names)


def _rebase(turn: Turn, base: str, changes: Sequence[Change], echo: str) -> None:
    unkept = questions.NOT_KEPT if turn.state.supposed else ""
    turn.update(base=base, changes=(), supposed=None, recent=(), offered=(), offered_for="")
    turn.say(echo, unkept)
    kept, lost = carried_over(turn, turn.problem, changes)
    turn.update(changes=kept)
    if kept:
        turn.say(bulleted("These changes of yours still apply:", [change.echo for change in kept], _MOST_CHANGES))
    if lost:
        turn.say(bulleted("These no longer apply, so I dropped them:", lost, len(lost)))


def _echo(intake: Intake, names: str) -> str:
    if intake.kind == "update":
        return f"I updated the {listing(intake.tables)} table{'s' * (len(intake.tables) > 1)} from {names}."
    source = {"orders": "the orders in ", "prices": "the prices in "}.get(intake.kind, "")
    return f"I started afresh from {source}{names}: {contents(intake.problem)}."


def _first_plan(turn: Turn, intake: Intake) -> None:
    problem, plan = turn.problem, turn.plan
    turn.shown = plan
    turn.add(*plan_summary(problem, plan, "Here is a plan"))
    if plan.status != "infeasible":
        if intake.history is not None:
            turn.add(*beside_purchases(intake.history, plan))
        turn.aside(main_assumptions(problem, plan))
        turn.add(plan_chart(problem, plan, turn.figures))
