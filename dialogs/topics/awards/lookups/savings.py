"""The award against last time: what it saves, and who gains or loses business."""

from dialogs.topics.awards.lookups.measures import baseline_of, measure_named, saving_of, spend_of, units_of
from dialogs.topics.awards.lookups.ranking import Ranking, plural, signed_percent
from dialogs.topics.awards.lookups.selection import Selection, add_rows, heading, names_in, noun_for
from dialogs.topics.awards.lookups.spend import say_award
from dialogs.topics.explaining import named_plans
from dialogs.topics.explaining.moves import Moves
from dialogs.turn import Turn
from dialogs.wording.figures import listing, percent
from dialogs.wording.totals import CENT, beyond_purchases, saving_sentence
from optimizer.plan import Flow
from optimizer.tender.incumbents import earlier_award


def say_savings(turn: Turn, selection: Selection) -> None:
    """The biggest come first, unless the question is what costs more."""
    money, plan, lines = turn.figures.money, selection.plan, selection.awarded
    if selection.act.attribute:
        turn.say(f"Your tables have no earlier {noun_for(selection.act.attribute)} to compare with.")
        say_award(turn, selection)
        return
    if plan.saving is None:
        turn.say(
            "I have no baseline to measure savings from. Add a baseline_cost column to your demand,",
            f"or say “we paid … for {selection.problem.demand[0].item} last year”.",
        )
        return
    if (saving := saving_of(lines)) is None:
        turn.say(f"The plan buys nothing{selection.words} that has a baseline price.")
        return
    measure = measure_named("saving", selection.problem, turn.figures)
    ranking = Ranking(selection, lines, measure, selection.grouping(lines, "item", "to", "supplier"))
    overall, closing = _overall(turn, selection, saving), []
    if selection.where is None and ranking.kept == ranking.groups:
        if abs(rest := plan.saving - saving) > CENT:
            closing.append((listing([*beyond_purchases(plan)]).capitalize() or "Other costs", "", money(rest), ""))
        closing.append(("Saving", "", money(plan.saving), ""))
    first, is_bounded = ranking.groups[0], selection.act.comparison is not None
    is_mixed = first.value > CENT and (selection.act.item is None or selection.act.by is not None)
    if len(ranking.groups) == 1:
        turn.say(overall)
    elif (selection.act.comparison, selection.act.bound) == ("<", 0) and (selection.act.by or not selection.act.item):
        turn.say(_dearer(turn, ranking), overall)
    elif is_bounded and not selection.act.by:
        turn.say(overall)
        return
    elif ranking.is_asked:
        turn.say(ranking.sentence(), overall)
    else:
        turn.say(overall, f"The biggest saving is {money(first.value)}, with {first.name}." * is_mixed)
    if len(ranking.kept) > 1:
        rows = [(g.name, money(spend_of(g.lines)), money(g.value), signed_percent(g.share)) for g in ranking.kept]
        add_rows(turn, (heading(ranking.by), "Spend", "Saving", "Off"), rows, closing=closing)
    if lacking := names_in((line for line in lines if line.baseline is None), "item"):
        turn.aside(f"There is no baseline price for {listing(lacking, 5)}, so that is left out.")


def _overall(turn: Turn, selection: Selection, saving: float) -> str:
    figures = turn.figures
    if selection.where is None:
        return saving_sentence(selection.plan, figures).replace("That", "In all, the plan", 1)
    lines = [line for line in selection.awarded if line.baseline is not None]
    before, now, count = baseline_of(lines) or 0.0, spend_of(lines), units_of(lines)
    change = f"{'saves' if saving >= 0 else 'pays'} {figures.money(abs(saving))}"
    change += f" ({percent(abs(saving) / before)})" * bool(before) + " more" * (saving < 0)
    is_one_item = len(names_in(lines, "item")) == 1
    each = f" A unit costs {figures.price(now / count)}, and was {figures.price(before / count)}." * is_one_item
    return (
        f"The plan {change}{selection.words}: {figures.money(now)} against a baseline of {figures.money(before)}"
        f"{', before discounts and fixed costs' * bool(beyond_purchases(selection.plan))}.{each}"
    )


def _dearer(turn: Turn, ranking: Ranking) -> str:
    dearer, money = [group for group in ranking.groups if group.value < -CENT], turn.figures.money
    if not dearer:
        return f"No {noun_for(ranking.by)} costs more than at your baseline prices."
    count = f"{len(dearer):,} of {len(ranking.groups):,} {plural(ranking.by)}"
    names = listing([f"{group.name} by {money(-group.value)}" for group in dearer], 5)
    return f"{count} cost{'s' * (len(dearer) == 1)} more than at your baseline prices: {names}."


def say_shifts(turn: Turn, selection: Selection) -> None:
    """What a supplier had is today's needs at their baseline prices."""
    if not (before := earlier_award(selection.problem)):
        turn.say(
            "I can't tell who gains or loses, because your tables don't say who has each item now.",
            "A “Current supplier” column would do it. This is the new award.",
        )
        say_award(turn, selection)
        return
    is_priced = all(flow.spend for flow in before if flow.quantity)
    _say_moves(turn, selection, before, "Against today's suppliers", is_priced)
    turn.aside(
        "Earlier business is counted at this tender's quantities" + " and your baseline prices" * is_priced + "."
    )


def say_changes(turn: Turn, selection: Selection) -> None:
    """Against the plan before the last change."""
    if (earlier := named_plans.plan_before(turn)) is not None:
        _say_moves(turn, selection, list(earlier.flows), "With the last change", True)


def _say_moves(turn: Turn, selection: Selection, before: list[Flow], opening: str, is_priced: bool) -> None:
    scope = {(line.item, line.to) for line in (*selection.scope.needed, *selection.scope.quoted)}
    old, new = ([f for f in flows if (f.item, f.to) in scope] for flows in (before, selection.plan.flows))
    moves = Moves(old, new, turn.figures, is_priced)
    suppliers = selection.suppliers if selection.who else ()
    opening += selection.scope_words * (len(scope) > 1 and not selection.act.item)
    if len(suppliers) == 1:
        turn.say(f"{opening}, {moves.of_supplier(suppliers[0])}")
    elif selection.act.by in ("item", "to") or (selection.scope_words and not suppliers):
        turn.say(f"{opening}, {moves.of_orders()}")
        if len(rows := moves.order_rows()) > 1:
            add_rows(turn, ("Item", "Was", "Now", "Change"), rows, labels=3)
    else:
        turn.say(f"{opening}, {moves.of_suppliers(suppliers)}")
        add_rows(turn, ("Supplier", "Was", "Now", "Change"), moves.supplier_rows(suppliers))
