"""Who bid what, and how the bidders compare."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean

from dialogs.topics.awards.lookups.measures import measure_named, premium_of, spend_of
from dialogs.topics.awards.lookups.ranking import Ranking, ordinal
from dialogs.topics.awards.lookups.selection import Lines, Selection, add_rows, heading, names_in, speak_of
from dialogs.turn import Turn
from dialogs.wording.figures import count_of, listing, percent
from dialogs.wording.lots import lot_name
from optimizer.tender.bids import Bid, Lot

_MOST_COLUMNS = 6
_Picked = dict[Lot, list[Bid]]


def say_bids(turn: Turn, selection: Selection) -> None:
    """One lot's bids, one supplier's, two bidders head to head, or else all side by side."""
    act = selection.act
    picked = {lot: [bid for bid in lot.bids if selection.has_bid(bid.supplier, lot)] for lot in selection.lots}
    if not picked:
        others = names_in(selection.scope.quoted, "supplier")
        turn.say(f"There is no bid{selection.words}.", f"Those who bid are {listing(others)}." * bool(others))
        return
    if act.measure in ("suppliers", "items", "spread") and len(picked) > 1 and not act.supplier:
        _ranked(turn, selection, act.measure)
        return
    if act.supplier and len(selection.problem.supplier) > 1:
        _one_supplier(turn, selection, {lot: bids[0] for lot, bids in picked.items()})
    elif len(picked) == 1:
        _one_lot(turn, selection, *next(iter(picked.items())))
    elif len(selection.suppliers) == 2:
        _head_to_head(turn, selection, picked)
    elif act.order and act.by in (None, "supplier") and not act.item:
        _whole_bids(turn, selection, picked)
    elif act.place or act.order in ("highest", "worst"):
        _in_place(turn, selection, picked)
    else:
        turn.say(_lowest_counts(picked, selection.words))
        _add_grid(turn, picked)
    _add_notes(turn, [bid for bids in picked.values() for bid in bids])


def _add_notes(turn: Turn, shown: Sequence[Bid]) -> None:
    if any(abs(bid.landed - bid.offer.unit_cost) > 1e-9 for bid in shown):
        turn.aside("These are landed prices: in your currency, with any charges, and before discounts.")
    if any(bid.offer.min_quantity for bid in shown):
        turn.aside("Where there are price breaks, this is the price for the item's whole volume.")


def _ranked(turn: Turn, selection: Selection, name: str) -> None:
    lines, measure = selection.quoted, measure_named(name, selection.problem, turn.figures)
    nouns = {"suppliers": ("number of bids", "Bids"), "items": ("number of items bid for", "Items")}
    measure = replace(measure, noun=nouns[name][0], title=nouns[name][1]) if name in nouns else measure
    by = "supplier" if name == "items" else selection.grouping(lines, "item", "to")
    ranking = Ranking(selection, lines, measure, by)
    bids = len({(line.supplier, line.item) for line in lines})
    firms, items = (count_of(len(names_in(lines, field)), field) for field in ("supplier", "item"))
    overall = f"You have {count_of(bids, 'bid')} from {firms} on {items}." * (name != "spread" and not ranking.is_asked)
    turn.say(overall, ranking.sentence())
    if len(ranking.kept) > 1:
        add_rows(turn, (heading(by), measure.title), [(g.name, measure.shown(g.value)) for g in ranking.kept])


def _placed(selection: Selection, bids: Sequence[Bid]) -> Bid | None:
    """The bid that is asked for: the lowest, unless it is the highest or the second lowest."""
    ranked, place = bids[::-1] if selection.act.order in ("highest", "worst") else bids, selection.act.place or 1
    return ranked[place - 1] if place <= len(ranked) else None


def _place_name(selection: Selection) -> str:
    return ordinal(selection.act.place or 1) + ("highest" if selection.act.order in ("highest", "worst") else "lowest")


def _one_lot(turn: Turn, selection: Selection, lot: Lot, bids: Sequence[Bid]) -> None:
    price, lowest, asked = turn.figures.price, bids[0], _placed(selection, bids)
    level = [bid.supplier for bid in bids if bid.rank == (asked or lowest).rank]
    winners = [bid.supplier for bid in lot.bids if _wins(selection, lot, bid)]
    what = f"{lot_name(lot)}{f' among {selection.who}' * bool(selection.who and len(bids) != 2)}"
    lead = f"{listing(level)} {'is' if len(level) == 1 else 'are'} {_place_name(selection)} for {what},"
    if len(bids) == 1:
        lead = f"Only {lowest.supplier} bid for {what}, at {price(lowest.landed)}."
    elif asked is None:
        lead = f"There are only {len(bids):,} bids for {what}."
    elif asked.rank != lowest.rank:
        lead += f" at {price(asked.landed)}: {_gap(turn, asked, lowest)} more than {lowest.supplier}."
    else:
        second = next((bid for bid in bids if bid.rank != lowest.rank), None)
        lead += f" at {price(lowest.landed)}, of {count_of(len(bids), 'bid')}."
        if second:
            lead += f" Next is {second.supplier}, at {price(second.landed)}: {_gap(turn, second, lowest)} more."
    if len(bids) > 2 and asked is lowest:
        lead += f" The highest is {price(bids[-1].landed)}, and the average {price(fmean(b.landed for b in bids))}."
    turn.say(lead, f"The plan gives it to {listing(winners) or 'nobody'}." if winners != [lowest.supplier] else "")
    speak_of(turn, selection, level)
    if len(bids) > 1:
        rows = [(bid.supplier, price(bid.landed), _above(bid, lowest), _wins(selection, lot, bid)) for bid in bids]
        add_rows(turn, ("Supplier", "Price", "Gap", "Wins"), rows[: selection.act.top])


def _one_supplier(turn: Turn, selection: Selection, bids: dict[Lot, Bid]) -> None:
    price = turn.figures.price
    (first, its), *others = bids.items()
    if not others:
        best = first.bids[0]
        place = (
            f"{_above(its, best)[1:]} above the lowest of {len(first.bids):,}, {best.supplier}'s {price(best.landed)}"
        )
        place = f"the lowest of {len(first.bids):,}" if its.rank == 1 else place
        turn.say(f"{its.supplier} bid {price(its.landed)} for {lot_name(first)}, {place}.", _paid(turn, selection))
        return
    lowest = [lot_name(lot) for lot, bid in bids.items() if bid.rank == 1]
    quoted = {lot.item for lot in bids}
    skipped = [item for item in names_in(selection.scope.needed, "item") if item not in quoted]
    wins = sum(bool(_wins(selection, *pair)) for pair in bids.items())
    turn.say(
        f"{its.supplier} made {len(bids):,} bids{selection.scope_words}, which come to",
        f"{turn.figures.money(spend_of(selection.quoted))} at your volumes.",
        f"It is lowest on {listing(lowest, 5) or 'none'}, and wins {wins or 'none'}.",
        f"It did not bid for {listing(skipped, 5)}." if skipped else "",
    )
    rows = [
        (lot_name(lot), price(bid.landed), str(bid.rank), _above(bid, lot.bids[0]), _wins(selection, lot, bid))
        for lot, bid in bids.items()
    ]
    add_rows(turn, ("Item", "Price", "Rank", "Gap", "Wins"), rows)


def _paid(turn: Turn, selection: Selection) -> str:
    prices = {line.baseline for line in selection.needed}
    return f"Your baseline is {turn.figures.price(price)}." if len(prices) == 1 and (price := prices.pop()) else ""


def _head_to_head(turn: Turn, selection: Selection, picked: _Picked) -> None:
    """Only what both bid for can be compared."""
    shared = {lot: bids for lot, bids in picked.items() if len(bids) == 2}
    if not shared:
        turn.say(f"{listing(selection.suppliers)} bid for no item in common{selection.scope_words}.")
    else:
        places = {(lot.item, site) for lot in shared for site in lot.sites}
        lines = selection.grouped([line for line in selection.quoted if (line.item, line.to) in places], "supplier")
        (low, cheaper), (high, dearer) = sorted((spend_of(own), name) for name, own in lines.items())
        leads = Counter(bids[0].supplier for bids in shared.values() if bids[0].rank != bids[1].rank)
        money, share = turn.figures.money, f" ({percent(1 - low / high)})" if high else ""
        turn.say(
            f"{cheaper} is {money(high - low)}{share} cheaper than {dearer} on the {count_of(len(shared), 'line')}",
            f"that both bid for{selection.scope_words}: {money(low)} against {money(high)} at your volumes.",
            f"{cheaper} is lower on {leads[cheaper] or 'none'}, and {dearer} on {leads[dearer] or 'none'}.",
        )
    _add_grid(turn, picked)


def _whole_bids(turn: Turn, selection: Selection, picked: _Picked) -> None:
    """Bids for different items have no common total, so each is set against the lowest bids for its own items."""
    money, totals = turn.figures.money, selection.grouped(selection.quoted, "supplier")
    gaps = {name: _over_the_lowest(own) for name, own in totals.items()}
    ranked = sorted(gaps, key=gaps.__getitem__, reverse=selection.act.order in ("highest", "worst"))
    everything = len({(line.item, line.to) for line in selection.quoted})
    complete = [name for name in ranked if len(totals[name]) == everything]
    rivals = complete if len(complete) > 1 else ranked
    name = rivals[min(selection.act.place or 1, len(rivals)) - 1]
    among = f"Of the {len(complete):,} who bid for everything" if rivals is complete else "On what each bid for"
    counts = _lowest_counts(picked, "")
    turn.say(
        "" if rivals is complete else counts,
        f"{among}{selection.words}, {name} is {_place_name(selection)}: {money(spend_of(totals[name]))},",
        f"which is {percent(gaps[name])} above the lowest bids for the same items.",
        "" if rivals is complete else f"{f'Only {complete[0]}' if complete else 'Nobody'} bid for everything.",
        counts if rivals is complete else "",
    )
    rows = [
        (each, str(len(names_in(totals[each], "item"))), money(spend_of(totals[each])), f"+{percent(gaps[each])}")
        for each in ranked[: selection.act.top]
    ]
    add_rows(turn, ("Supplier", "Items", "Total", "Gap"), rows)


def _over_the_lowest(lines: Lines) -> float:
    least = spend_of(lines) - premium_of(lines)
    return round(premium_of(lines) / least, 9) if least else 0.0


def _in_place(turn: Turn, selection: Selection, picked: _Picked) -> None:
    found = {lot: bid for lot, bids in picked.items() if (bid := _placed(selection, bids))}
    counts = [f"{name} on {count}" for name, count in Counter(bid.supplier for bid in found.values()).most_common()]
    turn.say(f"The {_place_name(selection)} bidder{selection.words} is {listing(counts, 5) or 'nobody'}.")
    rows = [
        (lot_name(lot), b.supplier, turn.figures.price(b.landed), _above(b, lot.bids[0])) for lot, b in found.items()
    ]
    if rows:
        add_rows(turn, ("Item", "Supplier", "Price", "Gap"), rows, labels=2)


def _lowest_counts(picked: _Picked, words: str) -> str:
    leads = Counter(bid.supplier for bids in picked.values() for bid in bids if bid.rank == bids[0].rank)
    counts = [f"{name} on {count}" for name, count in leads.most_common()]
    noun = "item" if all(lot.is_whole_item for lot in picked) else "lot"
    return f"The lowest bidder{words} is {listing(counts, 5)}, out of {count_of(len(picked), noun)}."


def _add_grid(turn: Turn, picked: _Picked) -> None:
    bidders = list(dict.fromkeys(bid.supplier for bids in picked.values() for bid in bids))
    if len(bidders) <= _MOST_COLUMNS:
        grid = [(lot_name(lot), *_prices_across(turn, bids, bidders)) for lot, bids in picked.items()]
        add_rows(turn, ("Item", *bidders), grid)
        turn.aside("* marks the lowest bid shown.")
        return
    rows = [(lot_name(lot), bids[0].supplier, turn.figures.price(bids[0].landed)) for lot, bids in picked.items()]
    add_rows(turn, ("Item", "Lowest", "Price"), rows, labels=2)
    turn.aside("Ask about one item or one supplier to see each bid.")


def _prices_across(turn: Turn, bids: Sequence[Bid], bidders: Sequence[str]) -> list[str]:
    cells = {bid.supplier: "*" * (bid.rank == bids[0].rank) + turn.figures.price(bid.landed) for bid in bids}
    return [cells.get(name, "") for name in bidders]


def _wins(selection: Selection, lot: Lot, bid: Bid) -> str:
    return "yes" if any((bid.supplier, lot.item, site) in selection.won for site in lot.sites) else ""


def _gap(turn: Turn, bid: Bid, lowest: Bid) -> str:
    share = _above(bid, lowest)[1:]
    return f"{turn.figures.price(bid.landed - lowest.landed)}{f' ({share})' * bool(share)}"


def _above(bid: Bid, lowest: Bid) -> str:
    return f"+{percent(bid.landed / lowest.landed - 1)}" if bid.rank != lowest.rank and lowest.landed else ""
