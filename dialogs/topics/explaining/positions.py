"""Where a supplier's prices stand against its rivals', which is the first reason for winning or losing."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from dialogs.wording.figures import Figures, listing, percent
from dialogs.wording.lots import lot_name
from optimizer.explain.contrast import Subject
from optimizer.plan import Flow, Plan
from optimizer.problem import Problem
from optimizer.tables import fits
from optimizer.tender.bids import Bid, Lot, lots_of


class Duel(NamedTuple):
    """A bid, and the rival's that it is set against."""

    lot: Lot
    bid: Bid
    rival: Bid

    @property
    def gap(self) -> float:
        """Above zero if the bid is the dearer."""
        return self.bid.landed / self.rival.landed - 1 if self.rival.landed else 0.0


def lost_lots(problem: Problem, plan: Plan, subject: Subject) -> list[Duel]:
    """Each against its cheapest winner, the closest first."""
    duels = (
        Duel(lot, bid, winners[0])
        for lot, bid, winners in _lots(problem, plan, subject)
        if winners and bid not in winners
    )
    return sorted(duels, key=lambda duel: duel.gap)


def price_position(lost: Sequence[Duel], figures: Figures) -> str:
    """Of a supplier that lost these."""
    if len(lost) == 1:
        ((_, bid, rival),) = lost
        return f"It bid {figures.price(bid.landed)}, against {figures.price(rival.landed)} from {rival.supplier}."
    gaps = [duel.gap for duel in lost if duel.gap > 0]
    keen = [lot_name(duel.lot) for duel in lost if duel.gap <= 0]
    span = " to ".join(dict.fromkeys(map(percent, (*gaps[:1], *gaps[-1:]))))
    count = f"{len(gaps):,} of the" if keen else "all"
    dearer = f"It is dearer than the winner on {count} {len(lost):,} that it loses, by {span}." * bool(gaps)
    return f"{dearer} {f'It is no dearer on {listing(keen, 4)}.' * bool(keen)}".strip()


def winning_position(problem: Problem, plan: Plan, subject: Subject, figures: Figures) -> str:
    """Of a supplier that is in the plan, against the cheapest other bid for each lot that it won."""
    won = [(lot, bid) for lot, bid, winners in _lots(problem, plan, subject) if bid in winners]
    duels = [Duel(lot, bid, rival) for lot, bid in won for rival in [b for b in lot.bids if b is not bid][:1]]
    if not duels:
        return "Nobody else bid for that." if won else ""
    if len(won) == 1:
        _, bid, rival = duels[0]
        against = "the next best is" if duels[0].gap <= 0 else "the lowest is"
        return f"It bid {figures.price(bid.landed)}, and {against} {rival.supplier}'s {figures.price(rival.landed)}."
    dearer = [lot_name(duel.lot) for duel in duels if duel.gap > 0]
    return (
        f"Its bid is not the lowest for {listing(dearer, 4)}." if dearer else "Its bid is the lowest for all of that."
    )


def passed_over(problem: Problem, flows: Iterable[Flow]) -> list[Flow]:
    """The orders that go to a bid other than the lowest."""
    ranks = {(b.supplier, lot.item, site): b.rank for lot in lots_of(problem) for site in lot.sites for b in lot.bids}
    return [flow for flow in flows if ranks.get((flow.supplier, flow.item, flow.to), 1) > 1]


def _lots(problem: Problem, plan: Plan, subject: Subject) -> Iterator[tuple[Lot, Bid, list[Bid]]]:
    orders = {(flow.supplier, flow.item, flow.to) for flow in plan.flows}
    for lot in lots_of(problem):
        sites = [site for site in lot.sites if fits(subject.to, site)]
        if sites and fits(subject.item, lot.item) and (bid := lot.bid_of(subject.supplier)):
            yield lot, bid, [b for b in lot.bids if any((b.supplier, lot.item, site) in orders for site in sites)]
