"""Keeping plans under names, and setting any two side by side."""

from collections.abc import Sequence
from itertools import count
from typing import ClassVar

from dialogs.charts.choosing import change_chart
from dialogs.reply import Choice, Stored, Table
from dialogs.state import Change, Memory, Step
from dialogs.topics.explaining.common import close_menu, pick
from dialogs.topics.explaining.moves import Moves
from dialogs.turn import Turn
from dialogs.wording.assumptions import SAMPLE_NOTE
from dialogs.wording.figures import count_of
from dialogs.wording.movement import change_summary, supplier_moves
from dialogs.wording.short_names import short_names
from dialogs.wording.totals import beyond_purchases, cost_change, saving_sentence
from dialogs.wording.whole_tables import csv_file
from nlu.acts.explaining import ComparePlans, NamePlan
from optimizer.errors import RefinementError
from optimizer.model.objective import Objective
from optimizer.plan import Plan
from optimizer.problem import Problem
from optimizer.spelling import suggestion

_NOW, _FIRST, _BEFORE = "Now", "First", "Before"
_BUILT_IN = {
    **dict.fromkeys(("now", "current", "actual", "present", "latest", "this", "this one"), _NOW),
    **dict.fromkeys(
        ("first", "original", "opening", "start", "starting", "started", "initial", "beginning", "began"), _FIRST
    ),
}
_MOST_DIFFERENCES, _MOST_ORDERS, _LONGEST_HEADING = 5, 15, 24
_MOST_TURNS_BACK = 30


class Named(Stored):
    name: str
    base: str
    steps: tuple[Step, ...]


class NamedPlans(Memory):
    topic: ClassVar[str] = "named_plans"

    plans: tuple[Named, ...] = ()


def name(turn: Turn, act: NamePlan) -> None:
    """Names the plan on show, which is the what-if while one is open."""
    close_menu(turn)
    supposed = turn.state.supposed
    keep_as(turn, act.name, supposed.steps if supposed else (), "the what-if" if supposed else "this plan")


def keep_as(turn: Turn, given: str | None, steps: Sequence[Step], what: str) -> None:
    """Names the plan that these further steps lead to. `what` is how the reply refers to it."""
    kept = turn.recall(NamedPlans).plans
    taken = {_key(each.name) for each in kept}
    wanted = given or next(f"Plan {k}" for k in count(1) if _key(f"Plan {k}") not in taken)
    if _key(wanted) in _BUILT_IN:
        which = "current" if _BUILT_IN[_key(wanted)] == _NOW else "first"
        turn.say(f"I keep “{wanted}” for the {which} plan, so pick another name.")
        return
    named = Named(name=wanted, base=turn.state.base, steps=(*turn.state.steps, *steps))
    turn.shown = plan = turn.solve(problem_of(turn, named))
    if plan.status == "infeasible":
        turn.say("There is no plan to name until the rules allow one.")
        return
    turn.remember(NamedPlans(plans=(*(each for each in kept if _key(each.name) != _key(wanted)), named)))
    replacing = ", in place of the earlier one" if _key(wanted) in taken else ""
    turn.say(f"I saved {what} as “{wanted}”{replacing}.", turn.figures.headline(plan))


def plan_named(turn: Turn, wanted: str) -> Named:
    """A kept plan, one on show, the current or the first. Raises RefinementError if there is none."""
    known = _known(turn)
    if (found := _find(wanted, known)) is None:
        raise RefinementError(_unknown(wanted, known))
    return found


def _find(wanted: str, known: dict[str, Named]) -> Named | None:
    """By its name, or by the one name among the words, as in “our first suggestion”."""
    key = _key(wanted)
    names = {name: known[_key(meant)] for name, meant in _BUILT_IN.items()} | known
    within = {id(plan): plan for name, plan in names.items() if len(name) > 1 and f" {name} " in f" {key} "}
    return names.get(key) or (next(iter(within.values())) if len(within) == 1 else None)


def is_current(wanted: str) -> bool:
    """Whether the name stands for the plan as it is now."""
    return _BUILT_IN.get(_key(wanted)) == _NOW


def _unknown(wanted: str, known: dict[str, Named]) -> str:
    return f"I have no plan called “{wanted}”.{suggestion(wanted, [plan.name for plan in known.values()])}"


def compare(turn: Turn, act: ComparePlans) -> None:
    close_menu(turn)
    known = _known(turn)
    stated = [each for each in (act.first, act.second) if each is not None]
    if not stated and not act.choose:
        _last_change(turn)
        return
    found = [_find(each, known) for each in stated]
    plans = [each for each in found if each is not None]
    if len(plans) < len(stated) or not stated:
        for each in (each for each, plan in zip(stated, found, strict=True) if plan is None):
            turn.say(_unknown(each, known))
        _ask_which(turn, [plan.name for plan in known.values()], plans[0].name if plans else _NOW)
        return
    one, other = plans if len(plans) == 2 else (plans[0], known[_key(_NOW)])
    problems = [problem_of(turn, one), problem_of(turn, other)]
    _side_by_side(turn, one, other, problems, [turn.solve(problem) for problem in problems])


def plan_before(turn: Turn) -> Plan | None:
    """The plan before the last change, an open what-if or new tables. Says so if there is none."""
    if (last := _last_step(turn)) is None:
        headline, saving = turn.figures.headline(turn.plan), saving_sentence(turn.plan, turn.figures)
        turn.say("Nothing has changed yet: this is the first plan.", headline, "" if saving in headline else saving)
    elif (plan := turn.solve(problem_of(turn, last[0]))).status == "infeasible":
        turn.say("Before the last change no plan met all the rules, so there is nothing to compare.")
    else:
        return plan
    return None


def _last_step(turn: Turn) -> tuple[Named, Named, str] | None:
    """The plans on either side of it, and what it was."""
    state, now = turn.state, _after(turn, _NOW, *turn.state.changes)
    if state.supposed is not None:
        return now, _after(turn, "What if", *state.changes, state.supposed), f"The what-if was: {state.supposed.echo}"
    earlier = turn.context.store.latest_states(turn.context.name, _MOST_TURNS_BACK)
    last = next((each for each in earlier if (each.base, each.changes) != (state.base, state.changes)), None)
    if last is not None and _is_another_problem(*map(turn.context.base_problem, (last.base, state.base))):
        last = None
    if last is None and not state.changes:
        return None
    last = last or state.model_copy(update={"changes": state.changes[:-1]})
    made = " ".join(change.echo for change in state.changes if change not in last.changes)
    undone = " ".join(change.echo for change in last.changes if change not in state.changes)
    what = f"The last change was: {made}" if made else f"You took back: {undone}"
    before = _after(turn, _BEFORE, *last.changes).model_copy(update={"base": last.base})
    return before, now, what if last.base == state.base else "The last change was to your tables."


def _is_another_problem(earlier: Problem, now: Problem) -> bool:
    """Rather than new figures for the same one. The example may share an item's name by chance."""
    left_the_example = SAMPLE_NOTE in earlier.notes and set(earlier.supplier).isdisjoint(now.supplier)
    return left_the_example or set(earlier.items).isdisjoint(now.items)


def _last_change(turn: Turn) -> None:
    """What it cost, and every order and fee that makes up the difference."""
    turn.shown = turn.plan
    if (before := plan_before(turn)) is None or (last := _last_step(turn)) is None:
        return
    turn.shown = after = turn.solve(problem_of(turn, last[1]))
    if after.status == "infeasible":
        turn.say(last[2], "No plan meets all the rules since.")
        return
    moves = Moves(before.flows, after.flows, turn.figures)
    old, new = beyond_purchases(before), beyond_purchases(after)
    fees = [(name, "", "", moves.signed(new.get(name, 0.0) - old.get(name, 0.0))) for name in old | new]
    orders = moves.order_rows()
    turn.say(
        last[2],
        cost_change(before, after, turn.figures),
        supplier_moves(before, after) or ("" if orders else "No order moves."),
    )
    rest = [(f"…and {count_of(len(orders) - _MOST_ORDERS, 'other')}", "", "", "")] * (len(orders) > _MOST_ORDERS)
    if rows := [*orders[:_MOST_ORDERS], *rest, *(row for row in fees if row[3])]:
        header = ("Item", "Was", "Now", "Change")
        whole = csv_file("changes", header, orders) if rest else None
        turn.add(Table(header=header, rows=tuple(rows), labels=3, whole=whole))


def _side_by_side(turn: Turn, one: Named, other: Named, problems: list[Problem], plans: list[Plan]) -> None:
    turn.shown = plans[1]
    for named, plan in zip((one, other), plans, strict=True):
        if plan.status == "infeasible":
            turn.say(f"No plan meets all the rules of “{named.name}”, so there is nothing to compare.")
            return
    if problems[0] == problems[1]:
        turn.say(f"“{one.name}” and “{other.name}” are the same plan.", turn.figures.headline(plans[0]))
        return
    labels = short_names((one.name, other.name), _LONGEST_HEADING)
    headings, subject = (labels[one.name], labels[other.name]), f"Against “{one.name}”, “{other.name}”"
    turn.add(
        *change_summary(problems[1], plans[0], plans[1], turn.figures, headings, subject),
        change_chart(plans[0], plans[1], turn.figures, headings),
    )
    for own, theirs in ((one, other), (other, one)):
        shared = [step.refinement for step in theirs.steps]
        if only := [f"• {step.echo}" for step in own.steps if step.refinement not in shared]:
            rest = [f"• and {count_of(len(only) - _MOST_DIFFERENCES, 'other')}"] if only[_MOST_DIFFERENCES:] else []
            turn.say("\n".join([f"Only in “{own.name}”:", *only[:_MOST_DIFFERENCES], *rest]))
    if one.base != other.base:
        turn.aside("The two start from different tables.")
    if len({(Objective.of(problem).key, problem.settings.confidence) for problem in problems}) > 1:
        turn.aside(f"They weigh shortages, delays or risk differently. I counted additions as “{other.name}” does.")


def _known(turn: Turn) -> dict[str, Named]:
    state = turn.state
    now = _after(turn, _NOW, *state.changes)
    on_show = state.offered if state.offered_for == turn.problem.fingerprint else ()
    plans = [
        now,
        _after(turn, _FIRST),
        *(Named(name=plan.label, base=state.base, steps=(*now.steps, *plan.steps)) for plan in on_show),
        *turn.recall(NamedPlans).plans,
    ]
    return {_key(plan.name): plan for plan in plans}


def _ask_which(turn: Turn, names: list[str], against: str) -> None:
    choices = [
        Choice(label=each, acts=({"kind": "compare_plans", "first": each, "second": against},))
        for each in reversed(names)
        if each != against
    ]
    shown = "the current plan" if against == _NOW else f"“{against}”"
    pick(turn, f"Which plan should I compare with {shown}?", "compare_plans", choices)


def _after(turn: Turn, name: str, *changes: Change) -> Named:
    return Named(name=name, base=turn.state.base, steps=tuple(step for change in changes for step in change.steps))


def problem_of(turn: Turn, named: Named) -> Problem:
    return turn.context.base_problem(named.base).refine(*(step.refinement for step in named.steps))


def _key(name: str) -> str:
    """“The lean plan” and “Plan B” are “lean” and “B”."""
    return " ".join(name.casefold().split()).removeprefix("the ").removeprefix("plan ").removesuffix(" plan")
