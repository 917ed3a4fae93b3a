"""The rules and discounts in force, and what came of them."""

from dialogs.topics.awards.lookups.selection import MOST_ROWS, Selection
from dialogs.turn import Turn
from dialogs.wording.figures import count_of, listing
from dialogs.wording.terms import discount_standings, rule_standings


def say_rules(turn: Turn, selection: Selection) -> None:
    """Those that bind come first."""
    rules = sorted(rule_standings(selection.problem, selection.plan), key=lambda rule: not rule.binds)
    if not rules:
        turn.say("No rule is in force, so the plan is simply the best of the bids.")
        return
    binding = sum(rule.binds for rule in rules)
    verdict = f"{'all' if binding == len(rules) else binding or 'none'} of which {'bind' if binding > 1 else 'binds'}"
    if len(rules) == 1:
        verdict = "which binds" if binding else "which does not bind"
    own = sum(rule.is_choice for rule in rules)
    kinds = ((own, "rule"), (len(rules) - own, "capacity limit"))
    lead = f"You have {listing([count_of(count, noun) for count, noun in kinds if count])}"
    lines = [f"• {rule.sentence}" for rule in rules[:MOST_ROWS]]
    rest = [f"…and {len(rules) - MOST_ROWS:,} more, which the export lists."] if rules[MOST_ROWS:] else []
    ending = ", and no plan meets them all:" if selection.plan.status == "infeasible" else f", {verdict}:"
    turn.say("\n".join([lead + ending, *lines, *rest]))


def say_discounts(turn: Turn, selection: Selection) -> None:
    """Those that are earned come first."""
    offered = [
        each for each in discount_standings(selection.problem, selection.plan) if each.supplier in selection.suppliers
    ]
    if not offered:
        has_breaks = any(offer.min_quantity for offer, _ in selection.routes)
        turn.say(f"No discount is on offer{selection.words}.", "Price breaks are in the prices." * has_breaks)
        return
    earned = sum(each.earned for each in offered)
    lead = f"The plan earns {turn.figures.money(earned)} in discounts." if earned else "The plan earns no discount."
    lines = [f"• {each.sentence}" for each in sorted(offered, key=lambda each: -each.earned)]
    rest = [f"…and {len(lines) - MOST_ROWS:,} more, which the export lists."] if lines[MOST_ROWS:] else []
    turn.say("\n".join([lead, *lines[:MOST_ROWS], *rest]))
