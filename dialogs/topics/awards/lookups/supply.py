"""How full each supplier is, and what is short."""

from dialogs.reply import Table
from dialogs.topics.awards.lookups.measures import Column
from dialogs.topics.awards.lookups.selection import Selection
from dialogs.topics.awards.lookups.terms import say_column
from dialogs.turn import Turn
from dialogs.wording.figures import count_of, listing, percent, units
from dialogs.wording.summary import on_average, shortage_reason
from optimizer.explain.usage import Usage

_MOST_ROWS = 20
_FULL = 0.999


def say_usage(turn: Turn, selection: Selection) -> None:
    """The fullest come first."""
    plan, usage = selection.plan, Usage(selection.problem, selection.plan)
    if not (names := [name for name in plan.selected if name in selection.suppliers]):
        turn.say(f"The plan buys nothing{selection.words}.")
        say_column(turn, selection, Column(selection, "capacity"))
        return
    fullness = {name: use.fullness for name in names if (use := usage.tightest(name))}
    names.sort(key=lambda name: -fullness.get(name, -1.0))
    if full := [name for name in names if fullness.get(name, 0.0) >= _FULL]:
        room = [name for name in names if name not in full]
        turn.say(
            f"{listing(full)} {'is' if len(full) == 1 else 'are'} full{on_average(plan)}.",
            f"There is room at {listing(room)}." if room else "",
        )
    elif fullness:
        fullest = ", the most of any" if len(names) > 1 else ""
        turn.say(f"{names[0]} is {percent(fullness[names[0]])} full{on_average(plan)}{fullest}.")
    else:
        turn.say(f"Your tables give no capacity for {listing(names)}, so I assume no limit.")
        return
    rows: list[tuple[str, ...]] = []
    for name in names[:_MOST_ROWS]:
        tightest = usage.tightest(name)
        if tightest is None:
            rows.append((name, units(sum(usage.shipped[name].values())), "no limit", ""))
            continue
        for use in usage.limits[name] if len(names) == 1 else [tightest]:
            label = f"{name} ({use.name})" if use.name else name
            rows.append((label, units(use.used), units(use.limit), percent(use.fullness)))
    turn.add(Table(header=("Supplier", "Used", "Of", "Full"), rows=tuple(rows)))
    if any(value > 1.001 for value in fullness.values()):
        turn.aside("Over 100% means capacity beyond what is listed: bought in, or there in some of your scenarios.")
    _note_rest(turn, len(names), "emptier supplier")


def say_shortages(turn: Turn, selection: Selection) -> None:
    """Nobody orders a component, so a question about one is about the plan as a whole."""
    problem, plan = selection.problem, selection.plan
    wanted = {(line.item, line.to) for line in selection.needed}
    short = [each for each in plan.shortfalls if not wanted or (each.item, each.customer) in wanted]
    scope = selection.scope_words.replace(" for ", " of ", 1).replace(" at ", " in ", 1) if wanted else ""
    if not short:
        elsewhere = f" Elsewhere, {count_of(plan.criteria['unmet'], 'unit')} go short." if plan.shortfalls else ""
        turn.say(f"There is no shortage{scope}.{elsewhere}")
        return
    total = count_of(sum(each.quantity for each in short), "unit")
    turn.say(f"The plan is short by {total}{scope}{on_average(plan)}.", shortage_reason(problem, plan))
    worst = sorted(short, key=lambda each: -each.quantity)[:_MOST_ROWS]
    rows = tuple((each.customer, each.item, units(each.quantity)) for each in worst)
    turn.add(Table(header=("Where", "Item", "Short"), rows=rows, labels=2))
    _note_rest(turn, len(short), "smaller shortage")


def _note_rest(turn: Turn, count: int, noun: str) -> None:
    if count > _MOST_ROWS:
        turn.aside(
            f"I left out {count_of(count - _MOST_ROWS, noun)}. Ask about one item, supplier or site to see more."
        )
