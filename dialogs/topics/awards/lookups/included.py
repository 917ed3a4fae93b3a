"""What the total counts, and what it does not."""

from dialogs.topics.awards.lookups.measures import measure_named, spend_of
from dialogs.topics.awards.lookups.selection import Selection, add_rows, names_in, noun_for
from dialogs.turn import Turn
from dialogs.wording.figures import listing
from dialogs.wording.totals import CENT, beyond_purchases
from optimizer.attributes.index import name_key


def say_included(turn: Turn, selection: Selection) -> None:
    """The same cost may be a charge, a fixed cost or a part of the prices, so all three are told."""
    problem, plan, money, lines = selection.problem, selection.plan, turn.figures.money, selection.awarded
    paid = [row for row in problem.charges if row.counts == "cost"]
    charges = measure_named("charges", problem, turn.figures).of(lines) or 0.0
    fees = {name: fee for name in names_in(lines, "supplier") if (fee := problem.supplier[name].fixed_cost)}
    charged = listing(list(dict.fromkeys(noun_for(row.name) for row in paid if row.once is None))) or "charges"
    parts = {"the goods at the quoted prices": spend_of(lines) - charges, charged: charges}
    parts[f"the fixed costs of {listing(list(fees), 4)}"] = sum(fees.values())
    pairs = {(line.supplier, line.item) for line in lines}
    once = listing(list(dict.fromkeys(noun_for(row.name) for row in paid if row.once is not None)))
    parts[once] = sum(cost for pair, cost in problem.one_off_costs.items() if pair in pairs)
    if selection.where is None:
        parts |= {name.lower(): amount for name, amount in beyond_purchases(plan).items() if name != "Fixed costs"}
    parts = {name: amount for name, amount in parts.items() if abs(amount) > CENT}
    if not parts:
        turn.say(f"The plan buys nothing{selection.words}, so the total has nothing of that.")
        return
    counted = {
        name_key(name) for row in paid for name in (row.fraction, row.per_unit, row.once) if isinstance(name, str)
    }
    index = problem.attributes
    idle = [name for name in index.names if index.is_numeric(name) and name_key(name) not in counted]
    asked = [name for name in idle if name == selection.act.attribute]
    total = plan.criteria["cost"] if selection.where is None else sum(parts.values())
    turn.say(
        *(f"No: your column “{name}” is not counted in the cost." for name in asked),
        f"The {money(total)}{selection.words} counts {listing(list(parts))}{' alone' * (len(parts) == 1)}.",
        f"Anything else, such as {'tax' if charges else 'freight or tax'}, is in it only if it is in the prices.",
        f"Your columns {listing([noun_for(name) for name in idle])} add no cost." * (len(idle) > 1 and not asked),
        f"Your column {noun_for(idle[0])} adds no cost." if len(idle) == 1 and not asked else "",
    )
    if len(parts) > 1:
        add_rows(turn, ("Counted", "Amount"), [(name[:1].upper() + name[1:], money(parts[name])) for name in parts])
    if not idle:
        turn.aside("To count more, say for example “add 4% freight to everything”.")
