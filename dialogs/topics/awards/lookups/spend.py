"""The award by any measure: who gets what, where the money goes, and what hangs on one supplier."""

from dialogs.topics.awards.lookups.measures import Column, Measure, measure_named, premium_of, spend_of, units_of
from dialogs.topics.awards.lookups.ranking import Ranking, signed_percent
from dialogs.topics.awards.lookups.selection import Lines, Selection, add_rows, heading, names_in, speak_of
from dialogs.turn import Turn
from dialogs.wording.figures import Figures, abridged, count_of, listing, percent, units
from dialogs.wording.summary import is_uncertain, on_average, shortage_sentence
from dialogs.wording.totals import CENT, additions, beyond_purchases
from optimizer.explain.in_force import chosen_rules
from optimizer.filters import parse_names
from optimizer.tender.incumbents import earlier_award

_COUNTED = {"suppliers": ("supplier", "supplier"), "items": ("item", "item"), "sites": ("to", "site")}
_MOST_NAMED = 6


def say_award(turn: Turn, selection: Selection) -> None:
    """Shares are of the spend on goods before discounts, as they are in a limit."""
    act, lines = selection.act, selection.awarded
    if not lines:
        turn.say(f"The plan buys nothing{selection.words}.", _had(turn, selection), _who_has_it(selection))
    elif act.attribute:
        _say_column(turn, selection, Column(selection, act.attribute))
    elif act.measure == "premium":
        _say_premium(turn, selection)
    elif act.measure in _COUNTED and not act.by:
        field, noun = _COUNTED[act.measure]
        names = names_in(lines, field)
        verb = "uses" if noun == "supplier" else "buys" if noun == "item" else "supplies"
        turn.say(f"The plan {verb} {count_of(len(names), noun)}{selection.words}: {listing(names, 12)}.")
    else:
        _say_measure(turn, selection, measure_named(act.measure or "spend", selection.problem, turn.figures))


def _say_measure(turn: Turn, selection: Selection, measure: Measure) -> None:
    act, lines = selection.act, selection.awarded
    as_orders = act.measure == "price" or (selection.scope_words and not (selection.who or act.order or act.share))
    usual = ("item", "supplier", "to") if as_orders and not act.comparison else ("supplier", "item", "to")
    is_bounded = act.comparison and act.supplier
    by = "supplier" if is_bounded and not act.by else selection.grouping(lines, *usual)
    is_mixed = act.measure == "price" and len(names_in(lines, "item")) > 1
    if is_mixed and by == "item" and not (act.order or act.comparison):
        measure = measure_named("spend", selection.problem, turn.figures)  # Each order is listed with its price.
    whole = selection.scope.awarded if selection.problem.attributes.is_supplier_side(parse_names(by)[0]) else lines
    ranking = Ranking(selection, lines, measure, by, whole)
    if act.measure == "charges" and not any(abs(group.value) > CENT for group in ranking.groups):
        turn.say(f"The plan counts no freight, duty or other charge on top of the prices{selection.words}.")
        return
    if ranking.is_asked or act.measure in _COUNTED or (is_mixed and by != "item"):
        turn.say(ranking.sentence())
    elif act.measure in ("price", "charges") and not is_mixed:
        total = measure.shown(measure.of(lines) or 0.0)
        turn.say(f"The {measure.noun}{selection.words} is {total}, with {listing(names_in(lines, 'supplier'))}.")
    else:
        turn.say(_overview(turn, selection, ranking), _discounts_to_come(turn, selection), _had(turn, selection))
    _add_table(turn, selection, ranking)
    is_picked = ranking.is_asked and by == "supplier"
    speak_of(turn, selection, ranking.answer if is_picked else names_in(lines, "supplier"))


def _overview(turn: Turn, selection: Selection, ranking: Ranking) -> str:
    money, lines, average = turn.figures.money, selection.awarded, on_average(selection.plan)
    suppliers, items, sites = (names_in(lines, field) for field in ("supplier", "item", "to"))
    if selection.where is None:
        if ranking.by == "item":
            extras = listing([name.lower() for name in beyond_purchases(selection.plan)])
            rest = f", before {extras}" * bool(extras)
            bought = f"{count_of(len(items), 'item')} from {_few(suppliers, 'supplier')}"
            return f"The plan buys {bought}, for {money(spend_of(lines))}{average}{rest}."
        if selection.act.measure or ranking.by != "supplier":
            return ranking.sentence()
        first = ranking.groups[0]
        rank = "all of it" if len(ranking.groups) == 1 else "the most"
        return f"{first.name} takes {rank}: {money(first.value)}{average}, {signed_percent(first.share)} of the spend."
    what = selection.quantity(lines) if len(items) == 1 else _few(items, "item")
    everywhere = len(sites) > 2 and set(sites) == set(selection.problem.customers)
    where = f" to {f'all {len(sites):,} sites' if everywhere else _few(sites, 'site')}"
    where *= len(selection.problem.customers) > 1
    is_for_one_item = len(items) == 1 and not selection.who and not selection.act.to
    supplying = f"{'supplies' if len(suppliers) == 1 else 'supply'} {what}{'' if is_for_one_item else where}"
    amount = f"{money(spend_of(lines))}{average}"
    shares = _shares(selection)
    if selection.act.supplier:
        return f"{suppliers[0]} gets {amount}{selection.scope_words}, {shares}. It {supplying}."
    if selection.who or len(suppliers) > 2 < len(items):
        return f"The plan buys {amount}{selection.words}, {shares}. {_few(suppliers, 'supplier')} {supplying}."
    return f"{_few(suppliers, 'supplier')} {supplying}, for {amount}. That is {shares}."


def _shares(selection: Selection) -> str:
    """Of the whole award, and for some suppliers' part in some items, of those items."""
    size, noun = (units_of, "volume") if selection.act.measure == "units" else (spend_of, "spend")
    own, whole, scope = (size(lines) for lines in (selection.awarded, selection.whole_award, selection.scope.awarded))
    counted = f"{units(own)} units, " * (noun == "volume" and len(names_in(selection.awarded, "item")) > 1)
    if selection.who and selection.scope_words and scope:
        return f"{counted}{percent(own / scope)} of that {noun} and {percent(own / whole)} of the total"
    return f"{counted}{percent(own / whole if whole else 0)} of the {noun}"


def _had(turn: Turn, selection: Selection) -> str:
    """For one supplier's whole award, where the tables say who has each need now, and at what price."""
    name = selection.act.supplier
    before = earlier_award(selection.problem) if name and not selection.scope_words else []
    if not before or not all(flow.spend for flow in before if flow.quantity):
        return ""
    had, money = sum(flow.spend for flow in before if flow.supplier == name), turn.figures.money
    change = spend_of(selection.awarded) - had
    moved = f"{'gains' if change > 0 else 'loses'} {money(abs(change))}"
    return f"At your baseline prices it had {money(had)}, so it {moved}." if abs(change) > CENT else ""


def _few(names: list[str], noun: str) -> str:
    return listing(names) if len(names) <= _MOST_NAMED else count_of(len(names), noun)


def _who_has_it(selection: Selection) -> str:
    if not selection.routes:
        return "There is no such bid."
    others = names_in(selection.scope.awarded, "supplier")
    if selection.act.supplier and not selection.scope_words:
        bids = count_of(len(names_in(selection.quoted, "item")), "item")
        return f"It bid for {bids}. For the reason, ask “why not {selection.act.supplier}?”"
    return f"It goes to {listing(others)}." if others and selection.who and selection.scope_words else ""


def _add_table(turn: Turn, selection: Selection, ranking: Ranking) -> None:
    """Items are shown as orders. A whole table of spend ends on the plan's cost."""
    money, plan, measure, title = turn.figures.money, selection.plan, ranking.measure, heading(ranking.by)
    if len(ranking.kept) < 2:
        return
    is_whole = selection.where is None and measure.title == "Spend" and ranking.kept == ranking.groups
    closing = [*beyond_purchases(plan).items(), ("Cost", plan.criteria["cost"])] * is_whole
    is_usual = measure.title in ("Spend", "Units", "Price")
    if is_usual and ("item" in parse_names(ranking.by) or len(names_in(selection.awarded, "item")) == 1):
        _add_orders(turn, selection, ranking, closing)
    elif _lists_suppliers(selection, ranking) and measure.title in ("Spend", "Suppliers"):
        rows = [(g.name, listing(names_in(g.lines, "supplier"), 3), measure.shown(g.value)) for g in ranking.kept]
        add_rows(turn, (title, "Supplier", measure.title), rows, 2, [(name, "", money(sum_)) for name, sum_ in closing])
    else:
        shares = [(g.name, measure.shown(g.value), *[signed_percent(g.share)] * measure.adds_up) for g in ranking.kept]
        header = (title, measure.title, *["Share"] * measure.adds_up)
        add_rows(turn, header, shares, closing=[(name, money(sum_), "") for name, sum_ in closing])


def _lists_suppliers(selection: Selection, ranking: Ranking) -> bool:
    return "supplier" not in parse_names(ranking.by) and not selection.act.supplier


def _add_orders(turn: Turn, selection: Selection, ranking: Ranking, closing: list[tuple[str, float]]) -> None:
    figures = turn.figures
    apart = _lists_suppliers(selection, ranking)
    rows = [
        (group.name, *[name] * apart, units(units_of(own)), figures.price(_price(own)), figures.money(spend_of(own)))
        for group in ranking.kept
        for name, own in selection.grouped(group.lines, "supplier").items()
    ]
    header = (heading(ranking.by), *["Supplier"] * apart, "Units", "Price", "Spend")
    totals = [(name, *[""] * (len(header) - 2), figures.money(sum_)) for name, sum_ in closing]
    add_rows(turn, header, rows, 1 + apart, totals)


def _price(lines: Lines) -> float:
    return spend_of(lines) / units_of(lines)


def _say_column(turn: Turn, selection: Selection, column: Column) -> None:
    """Lines that lack the figure are named, and left out of both the sum and the mean."""
    lines, mean = selection.awarded, column.mean("average ")
    if not column.is_numeric or not (known := [line for _, line in column.known(lines)]):
        turn.say(f"I have no figures for {column.noun} to add up{selection.words}.")
        return
    measure = column.total() if column.adds_up else mean
    ranking = Ranking(selection, lines, measure, selection.grouping(lines, "supplier", "item", "to"))
    total, each = measure.shown(measure.of(lines) or 0.0), mean.shown(mean.of(lines) or 0.0)
    ending = f"{on_average(selection.plan)}, or {each} a unit" if column.adds_up else ", weighted by units"
    ending += f". It runs from {column.span(lines)}" * (not column.adds_up and " to " in column.span(lines))
    ending *= not column.is_paid_once
    lacking = names_in((line for line in lines if not column.known([line])), "supplier")
    turn.say(
        ranking.sentence() if ranking.is_asked and (selection.act.by or not selection.act.comparison) else "",
        f"The {measure.noun}{selection.words} is {total}{ending}.",
        f"That leaves out {percent(1 - units_of(known) / units_of(lines))} of the units, from {listing(lacking, 4)}: "
        "I have no figure for them."
        if lacking
        else "",
    )
    if len(ranking.kept) > 1 and column.is_paid_once:
        add_rows(turn, (heading(ranking.by), measure.title), [(g.name, measure.shown(g.value)) for g in ranking.kept])
    elif len(ranking.kept) > 1:
        rows = [
            (group.name, *[measure.shown(group.value)] * column.adds_up, mean.shown(mean.of(group.lines) or 0.0))
            for group in ranking.kept
        ]
        add_rows(turn, (heading(ranking.by), *([measure.title, "A unit"] if column.adds_up else ["Average"])), rows)


def _say_premium(turn: Turn, selection: Selection) -> None:
    figures, lines = turn.figures, selection.awarded
    lowest = {(lot.item, site): lot.bids[0] for lot in selection.lots for site in lot.sites}
    # With uncertain prices, the expected price of the lowest bid itself may lie a little above its list price.
    dearer = [o for o in lines if (bid := lowest.get((o.item, o.to))) and bid.supplier != o.supplier]
    dearer = [line for line in dearer if premium_of([line]) > CENT]
    if not dearer:
        turn.say(f"Everything{selection.words} is bought at the lowest bid.")
        return
    by = selection.grouping(lines, "item", "to")
    ranking = Ranking(selection, dearer, measure_named("premium", selection.problem, figures), by)
    turn.say(
        f"The plan pays {figures.money(premium_of(dearer))} more than the lowest bids{selection.words},",
        f"on {_few(names_in(dearer, 'item'), 'item')}.",
    )
    rows = []
    for group in ranking.kept:
        passed = dict.fromkeys(lowest[line.item, line.to].supplier for line in group.lines)
        takers = listing(names_in(group.lines, "supplier"), 2)
        rows.append((group.name, takers, listing(list(passed), 2), figures.money(group.value)))
    add_rows(turn, (heading(by), "Goes to", "Lowest", "Premium"), rows, labels=3)
    turn.aside(f"For the reason, ask “why not {lowest[dearer[0].item, dearer[0].to].supplier} for {dearer[0].item}?”")


def say_in_currency(turn: Turn, selection: Selection) -> None:
    """The total alone is converted, if another currency was asked for."""
    if (code := selection.act.currency) is None:
        return
    if not (rate := selection.problem.exchange_rates.get(code)):
        turn.say(f"I have no rate for {code}, so I can't convert. Tell me what one {code} is worth, and ask again.")
        return
    total = spend_of(selection.awarded) if selection.where else selection.plan.criteria["cost"]
    turn.say(
        f"The total{selection.words} is {Figures(code).money(total / rate)},",
        f"at {turn.figures.price(rate)} to one {code}.",
        "I keep all other figures in the tender's own currency.",
    )


def say_budget(turn: Turn, selection: Selection) -> None:
    """Against the amount that was named, or else the problem's limit on cost or its budget."""
    problem, plan, money = selection.problem, selection.plan, turn.figures.money
    limits = (rule.max for rule in problem.rules if rule.criterion == "cost" and rule.scope is None)
    budget = selection.act.amount or next(limits, None) or problem.settings.budget
    cost = spend_of(selection.awarded) if selection.where else plan.criteria["cost"]
    subject = f"The plan {'buys' if selection.where else 'costs'} {money(cost)}{selection.words}{on_average(plan)}"
    if not budget:
        turn.say(f"{subject}. I know of no budget: name one, as in “are we within {abridged(cost)}?”")
        return
    way = "within" if cost <= budget + CENT else "over"
    turn.say(f"{subject}. That is {way} the budget of {money(budget)}, by {money(abs(budget - cost))}.")
    if is_uncertain(plan) and selection.where is None:
        cases = zip(plan.outcomes.probability, plan.outcomes.cost, strict=True)
        turn.say(f"It goes over in {percent(sum(chance for chance, paid in cases if paid > budget + CENT))} of cases.")
    turn.say(shortage_sentence(problem, plan))
    if way == "over" and chosen_rules(problem):
        turn.aside("To see what could give, ask “what does each rule cost me?”")
    elif way == "over" and plan.status == "optimal" and selection.where is None and not additions(plan):
        turn.say("No rule holds the plan back, so only lower prices or quantities can close that gap.")


def say_single_sourced(turn: Turn, selection: Selection) -> None:
    """An item counts if one supplier has all of it, at the sites that were asked about. `lacking` asks for the rest."""
    by, money = selection.grouping(selection.awarded, "item"), turn.figures.money
    by = "item" if by == "supplier" else by
    meant = selection.grouped(selection.awarded, by)
    bought = {name: own for name, own in selection.grouped(selection.scope.awarded, by).items() if name in meant}
    sources = {name: names_in(own, "supplier") for name, own in bought.items()}
    if len(bought) < 2:
        said = [
            f"{name} is {'split between' if firms[1:] else 'single-sourced from'} {listing(firms)}, "
            f"for {money(spend_of(bought[name]))}."
            for name, firms in sources.items()
        ]
        turn.say(*said or [f"The plan buys nothing{selection.words}."])
        return
    is_split, noun = bool(selection.act.lacking), heading(by).lower()
    found = sorted((n for n in bought if bool(sources[n][1:]) == is_split), key=lambda n: -spend_of(bought[n]))
    state = "split between suppliers" if is_split else "single-sourced"
    if not found:
        turn.say(f"No {noun}{selection.words} is {state}.")
        return
    count = f"All {len(bought):,}" if len(found) == len(bought) else f"{len(found):,} of {len(bought):,}"
    bidders = selection.grouped(selection.scope.quoted, by)
    alone = [name for name in found if len(names_in(bidders.get(name, ()), "supplier")) == 1]
    turn.say(
        f"{count} {noun}s{selection.words} {'is' if len(found) == 1 else 'are'} {state},",
        f"for {money(sum(spend_of(bought[name]) for name in found))}.",
        f"Nobody else bid for {listing(alone, 4)}." if alone else "",
    )
    rows = [(name, listing(sources[name], 3), money(spend_of(bought[name]))) for name in found[: selection.act.top]]
    add_rows(turn, (heading(by), "Supplier", "Spend"), rows, labels=2)


def _discounts_to_come(turn: Turn, selection: Selection) -> str:
    earned = [each for each in selection.plan.discounts if each.supplier in names_in(selection.awarded, "supplier")]
    amount = turn.figures.money(sum(each.amount for each in earned))
    return (
        f"That is before {count_of(len(earned), 'discount')} of {amount} in all." if earned and selection.where else ""
    )
