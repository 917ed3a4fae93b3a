"""Feedback for bidders: a sheet for each, and a word to the manager on what the sheets give away."""

from collections.abc import Sequence

from dialogs.reply import Table
from dialogs.topics.awards.feedback_sheet import feedback_files, gap_band
from dialogs.topics.explaining import why
from dialogs.topics.explaining.common import standing_plan
from dialogs.turn import Turn
from dialogs.wording.figures import Figures, count_of, listing, percent
from dialogs.wording.lots import lot_name
from nlu.acts.awards import BidderFeedback
from optimizer.errors import RefinementError
from optimizer.explain.contrast import Subject
from optimizer.refinements.lookup import matching_offers
from optimizer.tender.feedback import STEP, BidderReport, Standing, standings_of, with_winning_prices

_SECONDS = 25.0
_MOST_ROWS = 15


def give_feedback(turn: Turn, act: BidderFeedback) -> None:
    """For one bidder, or for all who bid."""
    if act.exact and act.supplier:
        why.price_to_win(turn, Subject(act.supplier, act.item))
        return
    if (plan := standing_plan(turn)) is None:
        return
    problem = turn.problem
    try:
        bidders = list(dict.fromkeys(offer.supplier for offer in matching_offers(problem, act.supplier, act.item)))
    except RefinementError as error:
        turn.say(str(error))
        return
    reports = [report for report in standings_of(problem, plan, bidders, act.item) if report.standings]
    if not reports:
        turn.say("Those bids are for nothing that you need, so there is no feedback to give.")
        return
    if not act.ranks_only:
        turn.status("Finding the prices that would win")
        reports = with_winning_prices(problem, plan, reports, turn.solver, _SECONDS)
    if len(reports) == 1:
        _one_bidder(turn, reports[0], bool(act.ranks_only))
    else:
        _all_bidders(turn, reports)
    if late := [report.supplier for report in reports if not report.is_complete]:
        turn.say(f"I ran out of time on the winning prices of {listing(late, 4)}. Ask about one bidder or one item.")
    turn.aside(_what_it_reveals(reports, bool(act.ranks_only)))
    turn.add(*feedback_files(problem, reports, bool(act.ranks_only)))


def _one_bidder(turn: Turn, report: BidderReport, ranks_only: bool) -> None:
    name, standings = report.supplier, report.standings
    lost = [each for each in standings if not each.won]
    if len(standings) == 1:
        turn.say(_one_lot(turn, report, ranks_only))
        return
    priced = sum(each.winning_price is not None for each in lost)
    gained = f"{priced} more" if priced < len(lost) else "the rest" if priced < len(standings) else "each of them"
    turn.say(
        f"{name} wins {len(standings) - len(lost) or 'none'} of its {len(standings)} bids.",
        f"With the prices below it would win {gained}{', but not all at once' * (not report.win_together)}."
        if priced
        else "",
        f"For {count_of(len(lost) - priced, 'bid')} I found no price that wins under your rules."
        if priced < len(lost) and not ranks_only and report.is_complete
        else "",
    )
    rows = [
        (lot_name(each.lot), str(each.bid.rank), *[gap_band(each)] * (not ranks_only), _to_win(turn, each))
        for each in standings[:_MOST_ROWS]
    ]
    header = ("Item", "Rank", *(("",) if ranks_only else ("Gap", "To win")))
    turn.add(Table(header=header, rows=tuple(rows)))
    if rest := len(standings) - len(rows):
        turn.aside(f"The sheet has {count_of(rest, 'more bid')}.")


def _one_lot(turn: Turn, report: BidderReport, ranks_only: bool) -> str:
    (standing,) = report.standings
    name, lot = report.supplier, lot_name(standing.lot)
    bid = f"It bid {_figures(turn, standing).price(standing.bid.offer.unit_cost)}, and ranks {standing.bid.rank}."
    if standing.won:
        return f"{name} already wins {lot}. {bid}"
    if standing.winning_price is not None:
        return f"{name} would win an order for {lot} at {_to_win(turn, standing)}. {bid}"
    unknown = ranks_only or not report.is_complete
    return f"{name} does not win {lot}{'' if unknown else ', and I found no price that would under your rules'}. {bid}"


def _all_bidders(turn: Turn, reports: Sequence[BidderReport]) -> None:
    wins = {report.supplier: sum(each.won > 0 for each in report.standings) for report in reports}
    losers = [name for name, count in wins.items() if not count]
    turn.say(
        f"Here is a sheet for each of the {len(reports):,} bidders.",
        f"{listing(losers, 5)} win{'s' * (len(losers) == 1)} nothing." if losers else "",
    )
    ranked = sorted(reports, key=lambda report: -wins[report.supplier])[:_MOST_ROWS]
    if all(len(report.standings) == 1 for report in reports):
        rows = sorted((r.standings[0].bid.rank, r.supplier, _to_win(turn, r.standings[0])) for r in ranked)
        turn.add(Table(header=("Bidder", "Rank", ""), rows=tuple((name, str(k), win) for k, name, win in rows)))
        return
    lowest = {report.supplier: sum(each.bid.rank == 1 for each in report.standings) for report in ranked}
    counts = ((r.supplier, *map(str, (len(r.standings), lowest[r.supplier], wins[r.supplier]))) for r in ranked)
    turn.add(Table(header=("Bidder", "Bids", "Lowest", "Wins"), rows=tuple(counts)))


def _figures(turn: Turn, standing: Standing) -> Figures:
    return Figures(standing.bid.offer.currency or turn.figures.currency)


def _to_win(turn: Turn, standing: Standing) -> str:
    if standing.winning_price is None:
        return "wins" if standing.won else ""
    return _figures(turn, standing).price(standing.winning_price)


def _what_it_reveals(reports: Sequence[BidderReport], ranks_only: bool) -> str:
    if ranks_only:
        return "No rival's name or price is on a sheet. A rank only tells a bidder how many were cheaper."
    duels = any(len(each.lot.bids) == 2 for report in reports for each in report.standings)
    return (
        f"No rival's name or price is on a sheet. But gaps and prices go in steps of {percent(STEP)} of a bidder's "
        "own price, so it can work out the lowest bid that closely"
        f"{', and where only two bid, it may guess whose that is' * duels}. "
        "To give less away, ask for “feedback with ranks only”."
    )
