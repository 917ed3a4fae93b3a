"""What is known of the suppliers and items: any column, a whole profile, and punctuality."""

import re
from collections import defaultdict
from collections.abc import Iterator
from statistics import fmean

from dialogs.topics.awards.lookups.measures import Column, span
from dialogs.topics.awards.lookups.ranking import Ranking, plural
from dialogs.topics.awards.lookups.selection import MOST_ROWS, Selection, add_rows, heading, names_in, speak_of, written
from dialogs.turn import Turn
from dialogs.wording.figures import count_of, listing, percent, units
from dialogs.wording.terms import discount_standings
from optimizer.attributes.index import name_key
from optimizer.filters import parse_names
from optimizer.problem import Problem
from optimizer.tender.lines import descriptions
from optimizer.tender.punctuality import delivery_records

_PUNCTUALITY = re.compile(r"on_?time|otif|otd|punctual|late(?!st)|delay")
_FEW_VALUES = 6


def say_terms(turn: Turn, selection: Selection) -> None:
    """One column for all who are meant, all about one supplier or item, or else who is meant."""
    act = selection.act
    if act.attribute == "reliability" and all(row.reliability == 1 for row in selection.problem.supplier.values()):
        say_lateness(turn, selection)  # The nearest thing to it that the tables may have.
    elif act.attribute is not None:
        say_column(turn, selection, Column(selection, act.attribute))
    elif act.supplier is not None:
        _one_supplier(turn, selection, act.supplier)
    elif act.item is not None and not selection.who:
        _one_item(turn, selection.problem, act.item)
    elif act.where is not None and not selection.who and act.by != "supplier":
        items = names_in(selection.quoted, "item")
        turn.say(f"There are {count_of(len(items), 'item')}{selection.words}: {listing(items, MOST_ROWS) or 'none'}.")
    else:
        _who_is_meant(turn, selection)


def _who_is_meant(turn: Turn, selection: Selection) -> None:
    suppliers, plan = selection.suppliers, selection.plan
    among = plan.selected if selection.act.winners else selection.scope.suppliers
    everyone = (
        f"{count_of(len(among), 'supplier')}{' in the plan' * bool(selection.act.winners)}{selection.scope_words}"
    )
    used = [name for name in suppliers if name in plan.selected]
    if not suppliers:
        turn.say(f"There are no {selection.who} among the {everyone}.")
        return
    who, names = selection.who, listing(suppliers, MOST_ROWS)
    count = "all" if len(suppliers) == len(among) else f"{len(suppliers):,} of the"
    lead = f"{who[:1].upper()}{who[1:]}: {names}. That is {count} {everyone}."
    lead = lead if who else f"There are {everyone}: {names}."
    uses = "none of them" if not used else "all of them" if used[1:] and len(used) == len(suppliers) else listing(used)
    turn.say(lead, f"The plan uses {uses}." * (not selection.act.winners))
    index = selection.problem.attributes
    columns = [name for name, table in index.names.items() if table == "suppliers"]
    if columns and not who:
        rows = [(name, *(written(index.of_supplier(name).get(each, "")) for each in columns)) for name in suppliers]
        add_rows(turn, ("Supplier", *map(heading, columns)), rows)


def say_column(turn: Turn, selection: Selection, column: Column) -> None:
    """For each supplier, item or site that is meant. Figures can be ranked, and words are gathered by value."""
    lines = selection.quoted
    by = selection.problem.attributes.named(parse_names(selection.act.by or column.owner)[0]).name
    by = column.owner if by == column.name else by
    groups, title = selection.grouped(lines, by), heading(column.noun)
    shown = {name: column.span(own) for name, own in groups.items()}
    if not groups:
        turn.say(f"There is no bid{selection.words}.")
    elif len(groups) == 1 and column.is_flag and (answer := next(iter(shown.values()))) in ("yes", "no"):
        marked = "is" if answer == "yes" else "is not"
        turn.say(f"{answer.title()}: {next(iter(groups))} {marked} marked as “{column.noun}” in your tables.")
    elif len(groups) == 1:
        scope = selection.scope_words * (by == "supplier")
        turn.say(*(f"{title} for {name}{scope.replace(' for ', ' on ', 1)}: {text}." for name, text in shown.items()))
        items = {name: column.span(own) for name, own in selection.grouped(lines, "item").items()}
        if len(set(items.values())) > 1:
            add_rows(turn, ("Item", title), list(items.items()), labels=2)
    elif column.is_numeric:
        varies = any(" to " in text for text in shown.values())
        ranking = Ranking(selection, lines, column.mean("average " * varies), by)
        whole = f"{title}{selection.words}: {column.span(lines)}."
        ends = [group.name for group in (*ranking.groups[:1], *ranking.groups[-1:])]
        differ = len({group.value for group in ranking.groups}) > 1
        whole += f" It is highest for {ends[0]}, and lowest for {ends[1]}." if differ else ""
        turn.say(ranking.sentence() if ranking.is_asked else whole)
        speak_of(turn, selection, ranking.answer if ranking.is_asked and by == "supplier" else ())
        names = [group.name for group in ranking.kept] + ranking.blank * (not selection.act.top)
        if len(names) > 1:
            add_rows(turn, (heading(by), title), [(name, shown[name]) for name in names])
    elif len(values := list(dict.fromkeys(shown.values()))) <= _FEW_VALUES:
        having = [f"{value} for {listing([name for name in shown if shown[name] == value])}" for value in values]
        turn.say(f"{title}: {'; '.join(having)}.")
    else:
        turn.say(f"{title} for the {len(groups):,} {plural(by)}{selection.scope_words}:")
        add_rows(turn, (heading(by), title), list(shown.items()), labels=2)


def _one_supplier(turn: Turn, selection: Selection, name: str) -> None:
    problem, plan = selection.problem, selection.plan
    won = {flow.item for flow in plan.flows if flow.supplier == name}
    result = f"wins {len(won):,}, for {turn.figures.money(plan.spend[name])}" if won else "wins none"
    turn.say(f"{name} bid for {count_of(len(problem.sells[name]), 'item')} and {result}.")
    if won:
        sites = list(dict.fromkeys(flow.to for flow in plan.flows if flow.supplier == name))
        where = f" to {listing(sites)}" * (len(problem.customers) > 1)
        turn.say(f"It supplies {listing([item for item in problem.items if item in won])}{where}.")
    if rows := list(_terms_of(turn, problem, name)):
        add_rows(turn, ("Term", ""), rows, labels=2)
    turn.say(*(each.sentence for each in discount_standings(problem, plan) if each.supplier == name))


def _terms_of(turn: Turn, problem: Problem, name: str) -> Iterator[tuple[str, str]]:
    terms, offers = problem.supplier[name], [offer for offer in problem.timed_offers if offer.supplier == name]
    yield from ((heading(key), written(value)) for key, value in terms.attributes)
    smallest = {(o.item, o.to): o.min_quantity for o in sorted(offers, key=lambda offer: -offer.min_quantity)}
    stated = {
        "Fixed cost": terms.fixed_cost and turn.figures.money(terms.fixed_cost),
        "Capacity": "no limit given" if terms.capacity is None else units(terms.capacity),
        "Reliability": terms.reliability < 1 and percent(terms.reliability),
        "Reputation": terms.reputation is not None and written(terms.reputation),
        "Group": terms.group,
        "Quotes in": listing(list(dict.fromkeys(offer.currency for offer in offers if offer.currency))),
        "Minimum order": any(smallest.values()) and span(list(smallest.values())),
        "Price breaks from": span([o.min_quantity for o in offers if o.min_quantity > smallest[o.item, o.to]]),
        "Lead time, days": span([offer.lead_time for offer in offers]),
        "Usually late, days": span([offer.lateness for offer in offers]),
    }
    yield from ((label, text) for label, text in stated.items() if text)
    for key in dict.fromkeys(key for offer in offers for key, _ in offer.attributes):
        yield heading(key), span([dict(offer.attributes).get(key) for offer in offers])


def _one_item(turn: Turn, problem: Problem, item: str) -> None:
    bidders = sum(item in sold for sold in problem.sells.values())
    described = f" ({text})" if (text := descriptions(problem).get(item)) else ""
    turn.say(f"You need {units(problem.requirement[item])} × {item}{described}, and have {count_of(bidders, 'bid')}.")
    rows = [(heading(key), written(value)) for key, value in problem.attributes.of_item(item).items() if value != text]
    rows += [(need.customer, units(need.quantity)) for need in problem.demand if need.item == item]
    if len(rows) > 1:
        add_rows(turn, (item, ""), rows, labels=2)


def say_lateness(turn: Turn, selection: Selection) -> None:
    """From past orders where there are any, and otherwise from the offers' own `lateness` or a column like it."""
    records = delivery_records(selection.problem.orders, selection.act.item)
    stated: dict[str, list[float]] = defaultdict(list)
    for offer, _ in selection.routes:
        if offer.lateness is not None:
            stated[offer.supplier].append(offer.lateness)
    days = {name: fmean(own) for name, own in stated.items()}
    records = {name: records[name] for name in selection.suppliers if name in records and name not in days}
    days |= {name: record.days_late for name, record in records.items()}
    columns = (name for name in selection.problem.attributes.names if _PUNCTUALITY.search(name_key(name)))
    if not days and (name := next(columns, None)):
        say_column(turn, selection, Column(selection, name))
        return
    if not days:
        turn.say(
            f"I don't know how late deliveries{selection.words} are.",
            "Add a lateness column to the offers, or past orders with promised and delivered dates.",
        )
        return
    is_best = selection.act.order == "best"
    ranked = sorted(days, key=days.__getitem__, reverse=not is_best)
    latest, record = ranked[0], records.get(ranked[0])
    usually = f"{count_of(days[latest], 'day')} late on average" if days[latest] else "on time"
    place = f"the {'most' if is_best else 'least'} punctual: "
    turn.say(
        f"{latest} is {place if len(set(days.values())) > 1 else ''}{usually}.",
        f"{record.late:,} of its {count_of(record.orders, 'past order')} came late." if record else "",
    )
    if len(ranked) > 1:
        late = {name: f"{each.late:,} of {each.orders:,}" for name, each in records.items()}
        rows = [(name, units(days[name]), *[late.get(name, "")] * bool(late)) for name in ranked]
        add_rows(turn, ("Supplier", "Days late", *["Orders late"] * bool(late)), rows)
    if unknown := [name for name in selection.suppliers if name not in days]:
        turn.aside(f"I have no record for {listing(unknown, 5)}.")
