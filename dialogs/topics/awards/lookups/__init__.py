"""Answers from the award and the tables behind it. Nothing changes."""

from collections.abc import Callable

from dialogs.asking import prerequisites
from dialogs.charts.spend import shares_chart
from dialogs.topics import changes, rounds
from dialogs.topics.awards.lookups import bids, demand, gaps, included, rules, savings, spend, supply, terms
from dialogs.topics.awards.lookups.measures import no_such_column
from dialogs.topics.awards.lookups.selection import Selection
from dialogs.topics.explaining import named_plans
from dialogs.topics.explaining.common import WITHOUT_THE_WHAT_IF, close_menu
from dialogs.turn import Turn
from dialogs.wording.figures import listing
from nlu.acts import Act
from nlu.acts.awards import AwardLookUp
from nlu.acts.explaining import LookUp
from optimizer.errors import RefinementError
from optimizer.filters import FilterError
from optimizer.problem import Problem
from optimizer.spelling import suggestion

_Answer = Callable[[Turn, Selection], None]


def _say_total(turn: Turn, selection: Selection) -> None:
    """With no figure named, the only one that the tables have is meant."""
    act, index = selection.act, selection.problem.attributes
    numeric = [name for name in index.names if index.is_numeric(name)]
    if act.attribute or act.measure:
        spend.say_award(turn, selection)
    elif len(numeric) == 1:
        act = act.model_copy(update={"attribute": numeric[0]})
        spend.say_award(turn, Selection(selection.problem, selection.plan, act))
    else:
        have = f"I have them for {listing(numeric)}." if numeric else "Add it as a column of your offers or suppliers."
        turn.say("Say which figure to add up.", have)


_ANSWERS: dict[str, _Answer] = {
    "bids": bids.say_bids,
    "budget": spend.say_budget,
    "changes": savings.say_changes,
    "demand": demand.say_demand,
    "discounts": rules.say_discounts,
    "flows": spend.say_award,
    "included": included.say_included,
    "lateness": terms.say_lateness,
    "moved": lambda turn, selection: rounds.say_last_round(turn, selection.has_offer),
    "rules": rules.say_rules,
    "savings": savings.say_savings,
    "shifts": savings.say_shifts,
    "shortages": supply.say_shortages,
    "single_sourced": spend.say_single_sourced,
    "spend": spend.say_award,
    "terms": terms.say_terms,
    "total": _say_total,
    "usage": supply.say_usage,
}
_LACKING: dict[str, _Answer] = {"bids": gaps.say_missing_bids, "spend": gaps.say_losers}
_WHAT_IF_TURNS = 3
# These hold even when the rules leave no plan.
_OF_THE_TABLES = ("demand", "lateness", "moved", "rules")


def look_up(turn: Turn, act: AwardLookUp) -> None:
    """Any question that the topic, a filter, a measure, a grouping and an order can state."""
    _answer(turn, act, act, (_LACKING.get(act.topic) if act.lacking else None) or _ANSWERS[act.topic])


def read_plan(turn: Turn, act: LookUp) -> None:
    """With no name, the flows are listed by item."""
    names = act.model_dump(exclude={"kind", "topic"}, exclude_none=True)
    _answer(turn, act, AwardLookUp(topic="spend", by=None if names else "item", **names), _ANSWERS[act.topic])


def _for_the_lines_of(problem: Problem, act: AwardLookUp) -> AwardLookUp:
    """A tender for one service at many sites may list them as items or as sites, and either word then means them."""
    sites, items = {"by": "to", "measure": "sites"}, {"by": "item", "measure": "items"}
    if (len(problem.items) == 1) == (len(problem.customers) == 1):
        return act
    said, meant = (items, sites) if len(problem.items) == 1 else (sites, items)
    return act.model_copy(update={field: meant[field] for field in said if getattr(act, field) == said[field]})


def _answer(turn: Turn, said: Act, act: AwardLookUp, answer: _Answer) -> None:
    try:
        problem, note = _problem_meant(turn, act)
    except RefinementError as error:
        turn.shown = turn.plan
        turn.say(str(error))
        return
    turn.shown = plan = turn.solve(problem)
    close_menu(turn)
    act = _for_the_lines_of(problem, act)
    if plan.status == "infeasible" and act.topic not in _OF_THE_TABLES:
        turn.say("There is no plan to explain until the rules allow one.")
        return
    if act.unknown and not _can_do_without(turn, problem, act, act.unknown):
        return
    if act.unused:
        turn.say(f"I could not work {listing([f'“{name}”' for name in act.unused])} into this, so it is left out.")
    try:
        selection = Selection(problem, plan, act)
        spend.say_in_currency(turn, selection)
        answer(turn, selection)
    except RefinementError as error:
        # That no supplier is in Mexico is an answer, where the tables give every supplier's country.
        is_absent = (
            isinstance(error, FilterError) and not error.meant and problem.attributes.find(error.attribute or "")
        )
        if is_absent or not prerequisites.hold(turn, error, [said]):
            turn.say(str(error))
    if act.chart and answer is spend.say_award and plan.flows and not _stated(act) - {"chart", "order", "plan"}:
        turn.add(shares_chart(plan, turn.figures))
    elif act.chart:
        turn.aside("I have no chart of that. “Show plan” and “show cost” each draw one.")
    if note:
        turn.aside(note)


def _problem_meant(turn: Turn, act: AwardLookUp) -> tuple[Problem, str]:
    """And a note on which that is, where there is any doubt. Straight after a what-if, it is the what-if."""
    if act.plan:
        named = named_plans.plan_named(turn, act.plan)
        return named_plans.problem_of(turn, named), f"This is about “{named.name}”."
    if (supposed := turn.state.supposed) is None:
        return turn.problem, ""
    is_old = turn.number - supposed.turn > _WHAT_IF_TURNS
    if act.topic != "changes" and (is_old or changes.means_the_real_plan(turn, supposed)):
        return turn.problem, WITHOUT_THE_WHAT_IF
    return turn.problem_after((*turn.state.changes, supposed)), "This is with the what-if, which you have not kept."


def _stated(act: AwardLookUp) -> set[str]:
    return act.as_json().keys() - {"kind", "topic"}


def _can_do_without(turn: Turn, problem: Problem, act: AwardLookUp, unknown: tuple[str, ...]) -> bool:
    """Says which words mean nothing here, and tells whether enough of the question is left to answer."""
    quoted = listing([f"“{word}”" for word in unknown])
    if act.topic in ("terms", "total") and not act.attribute and not act.where:
        turn.say(no_such_column(problem, quoted))
        return False
    hint = suggestion(unknown[0], (*problem.supplier, *problem.items, *problem.customers))
    is_enough = bool(_stated(act) - {"unknown"})
    outcome = "this answer leaves that out" if is_enough else "I can't say"
    turn.say(f"Your tables have nothing on {quoted}, so {outcome}.{hint}")
    return is_enough
