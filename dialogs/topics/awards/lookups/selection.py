"""The part of the problem that a look-up is about, as lines that are awarded, quoted or needed."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

from dialogs.reply import Table
from dialogs.turn import Turn
from dialogs.wording.figures import count_of, exact, units
from dialogs.wording.whole_tables import csv_file
from nlu.acts.awards import AwardLookUp
from nlu.text.numbers.weights import UNIT_COLUMNS
from optimizer.attributes.index import Value
from optimizer.awards.phrases import describe_scope, describe_suppliers
from optimizer.awards.selection import picked_needs, picked_routes
from optimizer.filters import joined, one_of, parse_filter, parse_names
from optimizer.keys import Node
from optimizer.plan import Plan
from optimizer.problem import Problem
from optimizer.refinements.lookup import check_name
from optimizer.tables import Offer
from optimizer.tender.bids import Lot, lots_of
from optimizer.tender.lines import award_lines

MOST_ROWS = 15
# Such as CO2.
_LONGEST_FORMULA = 3
_PIECES = ("each", "ea", "pc", "pcs", "piece", "unit")


class Line(NamedTuple):
    """So many units of an offer's item at one site. Money is landed, and before discounts."""

    offer: Offer
    to: str
    units: float
    spend: float
    # For one unit: the price paid so far, and the lowest bid.
    baseline: float | None = None
    lowest: float | None = None

    @property
    def supplier(self) -> str:
        return self.offer.supplier

    @property
    def item(self) -> str:
        return self.offer.item


Lines = Sequence[Line]


class Selection:
    """What an act's names and filter pick. Raises RefinementError for an unknown name."""

    def __init__(self, problem: Problem, plan: Plan, act: AwardLookUp) -> None:
        check_name(act.supplier, problem.supplier, "supplier")
        check_name(act.item, problem.items, "item")
        check_name(act.to, (*problem.customers, *problem.supplier), "site")
        self.problem, self.plan, self.act = problem, plan, act
        named = {"supplier": act.supplier, "item": act.item, "to": act.to}
        self.where = joined(*(one_of(field, [name]) for field, name in named.items() if name), act.where)
        routes = picked_routes(problem, self.where)
        self.routes = [(o, site) for o, site in routes if not act.winners or (o.supplier, o.item, site) in self.won]
        self._keys = {(offer.supplier, offer.item, site) for offer, site in self.routes}

    @property
    def who(self) -> str:
        """The suppliers that it is about. Empty if it is about all."""
        return describe_suppliers(self.where, self.problem)

    @property
    def scope_words(self) -> str:
        """The items and sites, to follow a noun: " for film at Ulm"."""
        return describe_scope(self.where, self.problem)

    @property
    def words(self) -> str:
        """To follow a noun: " from Nordpak at Ulm". Empty for the whole award."""
        return f"{f' from {self.who}' * bool(self.who)}{self.scope_words}"

    @cached_property
    def scope(self) -> "Selection":
        """The same items and sites, whoever supplies them."""
        where = self.problem.attributes.sides(self.where)[1]
        fields = {"supplier": None, "item": None, "to": None, "winners": None, "where": where}
        return Selection(self.problem, self.plan, self.act.model_copy(update=fields)) if self.who else self

    @cached_property
    def suppliers(self) -> tuple[str, ...]:
        """Those with an offer in it."""
        return tuple(dict.fromkeys(offer.supplier for offer, _ in self.routes))

    @cached_property
    def whole_award(self) -> list[Line]:
        """Unrounded, so that money adds up to the plan's cost."""
        lowest = {(lot.item, site): lot.bids[0].landed for lot in self._all_lots for site in lot.sites}
        return [
            Line(each.offer, flow.to, flow.quantity, flow.spend, each.baseline_price, lowest.get((flow.item, flow.to)))
            for each in award_lines(self.problem, self.plan, whole=False)
            for flow in [each.flow]
        ]

    @cached_property
    def won(self) -> set[tuple[str, str, str]]:
        """The supplier, item and site of every order in the award."""
        return {(flow.supplier, flow.item, flow.to) for flow in self.plan.flows}

    @cached_property
    def awarded(self) -> list[Line]:
        """The orders that it picks."""
        return [line for line in self.whole_award if self.has(line.supplier, line.item, line.to)]

    @cached_property
    def lots(self) -> list[Lot]:
        """Those with a bid that it picks, each with all its bids."""
        return [lot for lot in self._all_lots if any(self.has_bid(bid.supplier, lot) for bid in lot.bids)]

    @cached_property
    def quoted(self) -> list[Line]:
        """The bids that it picks, each for a site's whole need."""
        return [
            Line(bid.offer, site, need, need * bid.landed, None, lot.bids[0].landed)
            for lot in self.lots
            for site in lot.sites
            for need in [self._need(lot.item, site)]
            for bid in lot.bids
            if self.has(bid.supplier, lot.item, site)
        ]

    @cached_property
    def needed(self) -> list[Line]:
        """The demand that it picks. A column beside the bids shows only on an offer, so each line has one if it can."""
        offers = {(offer.item, site): offer for offer, site in self.routes}
        needs = self.problem.demand if self.who else picked_needs(self.problem, self.where)
        return [
            Line(offers.get(key) or Offer("", need.item, 0.0), need.customer, need.quantity, 0.0, need.baseline_cost)
            for need in needs
            if (key := (need.item, need.customer)) in offers or not self.who
        ]

    def quantity(self, lines: Lines) -> str:
        """Of one item, in its own unit where a column gives that: "900 kg of flour"."""
        first, total = lines[0], units(sum(line.units for line in lines))
        columns = filter(None, map(self.problem.attributes.find, UNIT_COLUMNS))
        unit = next((column.get(first.offer, first.to) for column in columns), None)
        is_a_measure = isinstance(unit, str) and unit.casefold().strip(".") not in _PIECES
        return f"{total} {unit} of {first.item}" if is_a_measure else f"{total} × {first.item}"

    def has(self, supplier: str, item: str, site: str) -> bool:
        """Whether it picks this route."""
        return (supplier, item, site) in self._keys

    def has_bid(self, supplier: str, lot: Lot) -> bool:
        """Whether it picks the supplier's bid at any of the lot's sites."""
        return any(self.has(supplier, lot.item, site) for site in lot.sites)

    def has_offer(self, offer: Offer) -> bool:
        """Whether it picks the offer for any site."""
        sites = (offer.to,) if offer.to else self.problem.sites.get(offer.item, ())
        return self.where is None or any(self.has(offer.supplier, offer.item, site) for site in sites)

    def grouping(self, lines: Lines, *usual: str) -> str:
        """What was asked for, or what the filter lists several of, or else the first of the usual names that varies."""
        listed = [each.name for each in parse_filter(self.where) if each.operator == "=" and each.values[1:]]
        varying = (name for name in (*listed * bool(self.act.order), *usual) if len(self.grouped(lines, name)) > 1)
        return ";".join(
            self.problem.attributes.named(n).name for n in parse_names(self.act.by or next(varying, usual[0]))
        )

    def grouped(self, lines: Lines, by: str) -> dict[str, list[Line]]:
        """By one name or by several, as in `supplier;to`. In the order in which the values first come."""
        attributes, groups = [self.problem.attributes.named(name) for name in parse_names(by)], defaultdict(list)
        for line in lines:
            values = ((each, each.get(line.offer, line.to)) for each in attributes)
            groups[", ".join(written(each.key(value) if each.is_flag else value) for each, value in values)].append(
                line
            )
        return dict(groups)

    @cached_property
    def _all_lots(self) -> list[Lot]:
        return lots_of(self.problem)

    def _need(self, item: str, site: str) -> float:
        """How a component's need falls to the plants is for the plan to say, so it is spread evenly."""
        need = self.problem.needs.get(Node(site, item))
        return need.net_quantity if need else self.problem.requirement[item] / len(self.problem.sites[item])


def names_in(lines: Iterable[Line], field: str) -> list[str]:
    """The distinct values of `supplier`, `item` or `to`."""
    return list(dict.fromkeys(getattr(line, field) for line in lines))


def written(value: Value) -> str:
    """An attribute's value as the manager gave it."""
    return "not given" if value is None else value if isinstance(value, str) else exact(value)


def heading(name: str) -> str:
    """A column's name at the head of a table."""
    if len(names := name.split(";")) > 1:
        return f"{heading(names[0])} and {' and '.join(map(noun_for, names[1:]))}"
    if len(name) <= _LONGEST_FORMULA and any(map(str.isdigit, name)):
        return name.upper()
    return "Site" if name == "to" else name[:1].upper() + name[1:].replace("_", " ")


def noun_for(name: str) -> str:
    """A column's name within a sentence."""
    title = heading(name)
    return title if any(map(str.isupper, title[1:2])) else title[:1].lower() + title[1:]


def speak_of(turn: Turn, selection: Selection, suppliers: Sequence[str]) -> None:
    """If the answer is one supplier, "they" stands for it from now on."""
    if len(suppliers) == 1 and not selection.act.supplier and turn.state.recent:
        *earlier, last = turn.state.recent
        turn.update(recent=(*earlier, {"kind": "look_up", "topic": "flows", "supplier": suppliers[0]}, last))


def add_rows(
    turn: Turn,
    header: Sequence[str],
    rows: Sequence[Sequence[str]],
    labels: int = 1,
    closing: Sequence[Sequence[str]] = (),
) -> None:
    """A table of the first rows, a count of those left out, and then the `closing` ones."""
    shown = list(rows if len(rows) <= MOST_ROWS else rows[: MOST_ROWS - 1])
    if rest := len(rows) - len(shown):
        shown.append((f"…and {count_of(rest, 'other')}", *[""] * (len(header) - 1)))
    whole = csv_file("table", header, [*rows, *closing]) if rest else None
    turn.add(Table(header=tuple(header), rows=tuple(map(tuple, [*shown, *closing])), labels=labels, whole=whole))
