"""What is not there: the bids that were not made, and those that win nothing."""

from collections.abc import Iterable

from dialogs.topics.awards.lookups.selection import Selection, add_rows, names_in
from dialogs.turn import Turn
from dialogs.wording.figures import count_of, listing


def say_missing_bids(turn: Turn, selection: Selection) -> None:
    """A supplier's gaps, or who left out an item, or else every supplier's gaps."""
    scope, words = selection.scope, selection.scope_words
    wanted = dict.fromkeys((line.item, line.to) for line in (*scope.needed, *scope.quoted))
    made = {(line.supplier, line.item, line.to) for line in scope.quoted}
    everyone = [selection.act.supplier] if selection.act.supplier else selection.problem.supplier
    firms = selection.suppliers if selection.who and not selection.act.supplier else everyone
    gaps = {name: _lots((need for need in wanted if (name, *need) not in made), wanted) for name in firms}
    whole, partial = [name for name in gaps if not gaps[name]], [name for name in gaps if gaps[name]]
    unbid = _lots(wanted.keys() - {(item, site) for _, item, site in made}, wanted)
    if len(gaps) == 1:
        ((name, own),) = gaps.items()
        turn.say(f"{name} did not bid for {listing(own, 12)}." if own else f"{name} bid for everything{words}.")
    elif not partial:
        turn.say(f"All {len(gaps):,} suppliers bid{words or ' for everything'}.")
    elif len({tuple(gaps[name]) for name in partial}) == 1 and words:
        turn.say(
            f"{listing(partial, 12)} did not bid for {listing(gaps[partial[0]])}.",
            f"{listing(whole, 12)} did." if whole else "",
        )
    else:
        coverage = f"Nobody bid for {listing(unbid)}." if unbid else f"Every item{words} has a bid."
        complete = f"{len(partial):,} of {len(gaps):,} suppliers left something out{words}."
        complete += f" {listing(whole) or 'Nobody'} bid for everything."
        turn.say(*((coverage, complete) if selection.act.by in ("item", "to") else (complete, coverage)))
        add_rows(turn, ("Supplier", "No bid for"), [(name, listing(gaps[name], 4)) for name in partial], labels=2)


def say_losers(turn: Turn, selection: Selection) -> None:
    """The bidders that win nothing, or the bids that one of them loses."""
    bidders, winners = selection.suppliers, names_in(selection.awarded, "supplier")
    if selection.act.supplier and bidders:
        bids = dict.fromkeys((line.item, line.to) for line in selection.quoted)
        lost = bids.keys() - {(line.item, line.to) for line in selection.awarded}
        takers = names_in((line for line in selection.whole_award if (line.item, line.to) in lost), "supplier")
        turn.say(
            f"{bidders[0]} bid for but does not get {listing(_lots(lost, bids), 12)}."
            if lost
            else f"{bidders[0]} wins all that it bid for{selection.scope_words}.",
            f"That goes to {listing(takers)}." if takers else "",
        )
    elif losers := [name for name in bidders if name not in winners]:
        among = f" among {selection.who}" * bool(selection.who)
        turn.say(
            f"{listing(losers, 12)} get{'s' * (len(losers) == 1)} nothing{selection.scope_words}.",
            f"That is {len(losers):,} of {count_of(len(bidders), 'bidder')}{among}.",
        )
    else:
        turn.say(
            f"Every bid{'der' * bool(bidders)}{selection.words} wins something." if bidders else "There is no such bid."
        )


def _lots(some: Iterable[tuple[str, str]], among: Iterable[tuple[str, str]]) -> list[str]:
    """Items, each with its sites unless those are all of them."""
    chosen, sites = set(some), dict[str, list[str]]()
    for item, site in among:
        sites.setdefault(item, []).append(site)
    own = {item: [site for site in listed if (item, site) in chosen] for item, listed in sites.items()}
    return [item if at == sites[item] else f"{item} at {listing(at, 4)}" for item, at in own.items() if at]
