"""Taking back one earlier change while keeping the rest, whether asked for or to settle a clash."""

from dialogs.asking.next_question import next_question
from dialogs.replay import StepIndex, without_steps
from dialogs.reply import Choice
from dialogs.state import Change
from dialogs.topics import changes, conflicts, starting, taking
from dialogs.topics.explaining.common import close_menu, pick
from dialogs.topics.explaining.named_plans import Named, NamedPlans
from dialogs.topics.thread import undoing
from dialogs.topics.thread.referring import are_one_matter, steps_meant
from dialogs.topics.thread.undoing import Rewritten
from dialogs.turn import Turn
from dialogs.wording.assumptions import SAMPLE_NOTE
from dialogs.wording.figures import count_of
from dialogs.wording.replacing import whose_it_was
from nlu.acts.awards import StartProblem
from nlu.acts.explaining import SettleConflict, Shorthand, TakeBack
from nlu.acts.exploring import Take
from nlu.text.tokens import tokenize, words
from optimizer.filters import Condition, joined, write_filter
from optimizer.refinements import Cost


def take_back(turn: Turn, act: TakeBack) -> None:
    history = turn.state.changes
    turn.shown = turn.plan
    close_menu(turn)
    if act.onwards and _back_to_a_kept_plan(turn):
        return
    if act.about == "file" and not turn.what_if:
        undoing.go_back(turn, None)
        return
    if not history:
        if act.onwards and SAMPLE_NOTE in turn.problem.notes:  # To start over from the example is to leave it.
            starting.take_in(turn, [StartProblem()])
        else:
            turn.say("You have changed nothing so far, so there is nothing to take back.")
        return
    places = steps_meant(turn, act)
    numbers = {number for number, _ in places}
    if not places and _spare(turn, act):
        return
    if are_one_matter(turn, act, places):
        if act.onwards and not turn.what_if:
            undoing.go_back(turn, min(numbers))
        elif act.onwards:
            later = range(min(numbers), len(history))
            _remove(turn, [StepIndex(k, at) for k in later for at in range(len(history[k].steps))])
        else:
            _remove(turn, places)
        return
    if not places and act != TakeBack():
        beyond = act.number is not None and act.number > len(history)
        turn.say(
            f"You have made only {count_of(len(history), 'change')}." if beyond else "I found no change about that."
        )
    fields = act.as_json() if places else TakeBack(onwards=act.onwards).as_json()
    choices = [
        Choice(label=history[number].gist, acts=(fields | {"number": number + 1},))
        for number in sorted(numbers or range(len(history)))
    ]
    pick(turn, "To before which one?" if act.onwards else "Which one should I take back?", "take_back", choices[-12:])


def take(turn: Turn, act: Take) -> None:
    """A plan on show, or else one that was kept under a name."""
    if taking.on_show(turn, act.plan) or not _back_to_a_kept_plan(turn):
        taking.take(turn, act)


def kept_plan_named(turn: Turn) -> Named | None:
    """The one that the message names, if it rests on the present tables."""
    said = f" {' '.join(words(tokenize(turn.text)))} "
    kept = (plan for plan in turn.recall(NamedPlans).plans if plan.base == turn.state.base)
    named = [plan for plan in kept if f" {' '.join(words(tokenize(plan.name)))} " in said]
    return max(named, key=lambda plan: len(plan.name), default=None)


def _back_to_a_kept_plan(turn: Turn) -> bool:
    if turn.what_if or (named := kept_plan_named(turn)) is None:
        return False
    turn.say(f"I went back to the plan “{named.name}”, with the changes that it had.")
    _rewrite(turn, tuple(Change(steps=(step,), turn=turn.number, author=turn.author) for step in named.steps))
    return True


def settle_conflict(turn: Turn, act: SettleConflict) -> None:
    clash = turn.recall(conflicts.Clash)
    turn.remember(conflicts.Clash())
    if clash.refused is None or clash.problem != turn.problem.fingerprint or not 0 < act.way <= len(clash.ways):
        turn.shown = turn.plan
        turn.say(
            "That choice is no longer open." if act.way else "", "The plan stands.", turn.figures.headline(turn.plan)
        )
        turn.ask(next_question(turn))
        return
    way = clash.ways[act.way - 1]
    refused = clash.refused.model_copy(update={"turn": turn.number, "author": turn.author})
    revised = conflicts.taking(turn, (*turn.state.changes, refused), way)
    if way.without is None:
        changes.propose(turn, revised[-1])
        return
    removed = without_steps(turn, (*turn.state.changes, refused), {way.without}).removed
    turn.say(f"I took this back: {' '.join(step.gist for step in removed)}")
    turn.say(*(step.gist for step in refused.steps if step not in removed))
    _rewrite(turn, revised)


def put_back(turn: Turn, _: Shorthand) -> None:
    rewritten = turn.recall(Rewritten)
    if rewritten.problem != turn.problem.fingerprint:
        turn.say("There is nothing to put back.")
    else:
        before = turn.plan
        turn.update(changes=rewritten.before)
        turn.say("I put back what I had taken out.")
        changes.report(turn, turn.problem, before, turn.plan)
    turn.remember(Rewritten())
    turn.ask(next_question(turn))


def _spare(turn: Turn, act: TakeBack) -> bool:
    """Puts one supplier's or one item's prices back, where a wider change had moved them. False if none had."""
    field = "supplier" if act.supplier else "item"
    name, history = getattr(act, field), list(turn.state.changes)
    but = write_filter([Condition(field, "!=", (name,))]) if name and act.about == "cost" and not turn.what_if else None
    for number, change in enumerate(history if but else ()):
        steps = [
            step.model_copy(update={"refinement": cost.model_copy(update={"where": joined(cost.where, but)})})
            if isinstance(cost := step.refinement, Cost)
            and getattr(cost, field) is None
            and cost.item in (None, act.item or cost.item)
            else step
            for step in change.steps
        ]
        history[number] = change.model_copy(update={"steps": tuple(steps)})
    revised = without_steps(turn, history, ())
    if revised.problem == turn.problem:
        return False
    turn.say(f"The prices of {name} are back to what they were. The others stay as you changed them.")
    _rewrite(turn, revised.changes)
    return True


def _remove(turn: Turn, places: list[StepIndex]) -> None:
    revised = without_steps(turn, turn.state.changes, places)
    whose = "" if turn.what_if else whose_it_was(turn.state.changes[places[0].change], turn.author)
    asked = " ".join(step.gist for step in revised.taken_out) + whose
    orphans = " ".join(step.gist for step, _ in revised.misfits)
    problem = turn.problem_after(revised.changes)
    before, after = turn.plan, turn.solve(problem)
    if after.status == "infeasible" and before.status != "infeasible":
        turn.say(f"Without this, no plan meets your other rules, so it stays: {asked}")
        return
    turn.say(f"{'Just supposing that you had not said this' if turn.what_if else 'I took this back'}: {asked}")
    turn.say(f"This goes with it: {orphans}" if orphans else "")
    if turn.what_if:
        changes.report(turn, problem, before, after, ("Now", "What if"))
        turn.aside("Your plan is unchanged.")
    else:
        _rewrite(turn, revised.changes)


def _rewrite(turn: Turn, history: tuple[Change, ...]) -> None:
    before, earlier = turn.plan, turn.state.changes
    turn.update(changes=history, supposed=None)
    turn.remember(Rewritten(before=earlier, problem=turn.problem.fingerprint))
    changes.report(turn, turn.problem, before, turn.plan)
    question = next_question(turn)
    turn.ask(question.model_copy(update={"meanings": question.meanings | {"undo": ({"kind": "put_back"},)}}))
