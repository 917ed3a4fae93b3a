"""What is needed, and where."""

from dialogs.topics.awards.lookups.measures import measure_named, units_of
from dialogs.topics.awards.lookups.ranking import Ranking, signed_percent
from dialogs.topics.awards.lookups.selection import Selection, add_rows, heading, names_in
from dialogs.turn import Turn
from dialogs.wording.figures import count_of, listing, units
from dialogs.wording.summary import on_average
from optimizer.keys import Node

_MOST_NAMED = 4


def say_demand(turn: Turn, selection: Selection) -> None:
    """The quantities as they were given, before stock on hand."""
    problem, act, lines = selection.problem, selection.act, selection.needed
    if not lines:
        is_a_part = act.item is not None and act.to is None and problem.requirement.get(act.item)
        turn.say(
            f"Your products need {units(problem.requirement[act.item])} × {act.item}."
            if act.item and is_a_part
            else f"There is no demand{selection.words}."
        )
        return
    items, sites = names_in(lines, "item"), names_in(lines, "to")
    if act.measure in ("items", "sites") and not act.by:
        names = items if act.measure == "items" else sites
        count, which = count_of(len(names), act.measure[:-1]), selection.words.removeprefix(" for ")
        is_a_kind = act.measure == "items" and which != selection.words
        turn.say(f"The tender has {count}{f' ({which})' if is_a_kind else selection.words}: {listing(names, 12)}.")
        return
    measure = measure_named(act.measure if act.measure in ("items", "sites") else "units", problem, turn.figures)
    ranking = Ranking(selection, lines, measure, selection.grouping(lines, "item", "to"))
    what = selection.quantity(lines) if len(items) == 1 else f"{units(units_of(lines))} units of {len(items):,} items"
    where = f" at {listing(sites) if len(sites) <= _MOST_NAMED else count_of(len(sites), 'site')}" * (
        len(problem.customers) > 1
    )
    stock = sum(problem.needs[Node(line.to, line.item)].on_hand or 0.0 for line in lines)
    turn.say(
        ranking.sentence() if ranking.is_asked else "",
        f"You need {what}{where}{', in all' * (len(lines) > 1)}.",
        f"You have {units(stock)} in stock." if stock else "",
        _bought(selection, units_of(lines) - stock),
    )
    if len(ranking.kept) > 1:
        rows = [(group.name, measure.shown(group.value), signed_percent(group.share)) for group in ranking.kept]
        add_rows(turn, (heading(ranking.by), measure.title, "Share" * measure.adds_up), rows)


def _bought(selection: Selection, needed: float) -> str:
    """Where the plan buys another quantity. That of a product made from parts cannot be read off the orders."""
    bought = units_of(selection.awarded)
    if selection.who or selection.problem.components or selection.plan.status == "infeasible":
        return ""
    if abs(bought - needed) < 0.5:
        return "The plan buys just that."
    way = "more" if bought > needed else "fewer"
    return f"The plan buys {units(bought)}{on_average(selection.plan)}: {units(abs(bought - needed))} {way}."
