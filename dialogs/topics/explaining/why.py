"""“Why X?” and “why not X?”"""

import math
from collections.abc import Callable

from dialogs.reply import Choice
from dialogs.topics.explaining.common import pick, standing_plan
from dialogs.topics.explaining.positions import lost_lots, price_position, winning_position
from dialogs.turn import Turn
from dialogs.wording.echo import describe_rule
from dialogs.wording.figures import count_of, listing, units
from dialogs.wording.lots import lot_name
from dialogs.wording.movement import comparison_table, what_moved
from dialogs.wording.rules import binding_sentences, rule_sentences
from dialogs.wording.summary import proof_caveat
from dialogs.wording.totals import CENT, additions, cost_change
from nlu.acts.explaining import PickSupplier
from nlu.acts.steering import Why
from optimizer.errors import RefinementError
from optimizer.explain.binding import binding_rules
from optimizer.explain.break_even import BreakEven
from optimizer.explain.conflicts import smallest_conflict
from optimizer.explain.contrast import Contrast, Subject, contrast
from optimizer.plan import Plan
from optimizer.refinements.lookup import matching_offers
from optimizer.tables import fits

_MOST_ITEMS = 3


def explain(turn: Turn, act: Why) -> None:
    """“Why not?” of a supplier that has part of what it bid for is about the rest."""
    subject = Subject(act.supplier, act.item, act.to)
    if (plan := standing_plan(turn)) is None:
        return
    is_partial = act.kind == "why_not" and subject.whole and subject.is_in(plan)
    if is_partial and (lost := lost_lots(turn.problem, plan, subject)):
        spend = turn.figures.money(plan.spend[act.supplier])
        first = lost[0].lot
        turn.say(
            f"{act.supplier} gets {spend}, but not all that it bid for.",
            f"{price_position(lost, turn.figures)} It comes closest on {lot_name(first)}." * (len(lost) > 1),
        )
        subject = Subject(act.supplier, first.item, None if first.is_whole_item else first.sites[0])
    elif act.kind == "why_not" and (ceilings := _ceilings_reached(turn, plan, subject)):
        turn.say(f"In fact {act.supplier} is already in the plan{_scope(subject)}, and can ship no more.", *ceilings)
        return
    if (found := _contrast(turn, plan, subject)) is None:
        return
    other = found.effect.plan
    mistaken = found.used != (act.kind == "why")
    # With a mistaken premise, the plan asked for is the one that stands.
    turn.shown = plan if mistaken else other
    position = "" if found.rules else _position(turn, found)
    turn.say(_standing(plan, found, mistaken), position, _rules(turn, found), _deciding(turn, found))
    turn.say(_verdict(turn, found), _aggravating(turn, found))
    if found.effect.possible:
        turn.say(what_moved(plan, other), proof_caveat(other))
        labels = ("Now", "Without" if found.used else "With it")
        turn.add(comparison_table(plan, other, turn.figures, turn.problem, labels))
    turn.say(_break_even_price(turn, found), _break_even_fixed_cost(turn, found))
    turn.say(binding_sentences([rule for rule in found.binding if not rule.is_choice], turn.problem))
    turn.aside("Your plan is unchanged.")


def _ceilings_reached(turn: Turn, plan: Plan, subject: Subject) -> list[str]:
    """Its capacity, and the most that it offered of an item, where the plan takes all of that."""
    problem, flows = turn.problem, subject.flows(plan)
    if not flows:
        return []
    own = (rule for rule in binding_rules(problem, plan) if getattr(rule.rows[0], "supplier", None) == subject.supplier)
    reached = [f"{rule.text}." for rule in own if not rule.is_choice]
    for offer in problem.offers:
        if offer.supplier == subject.supplier and offer.max_quantity and fits(subject.item, offer.item):
            taken = sum(flow.quantity for flow in Subject(offer.supplier, offer.item, offer.to).flows(plan))
            if math.isclose(taken, offer.max_quantity, rel_tol=1e-4):
                reached.append(f"It offered at most {units(offer.max_quantity)} × {offer.item}.")
    return reached


def price_to_win(turn: Turn, subject: Subject) -> None:
    """The price at which it gets an order, or else what keeps it out at any price."""
    if (plan := standing_plan(turn)) is None or (found := _contrast(turn, plan, subject)) is None:
        return
    if found.used:
        turn.say(_standing(plan, found, mistaken=True), _break_even_price(turn, found))
    else:
        price = _break_even_price(turn, found).replace(
            "To get in", f"For {subject.supplier} to win {subject.item or 'an order'}"
        )
        lead = price or f"{_standing(plan, found, mistaken=False)} {_verdict(turn, found)}"
        turn.say(lead, _position(turn, found), _rules(turn, found), _deciding(turn, found))
    turn.aside(f"For a sheet that you can send them, ask for “feedback for {subject.supplier}”.")


def _contrast(turn: Turn, plan: Plan, subject: Subject) -> Contrast | None:
    turn.status("Trying it the other way")

    def so_far(found: Contrast) -> None:
        turn.status(f"{_verdict(turn, found)} Looking for the terms that would tip it")

    try:
        return contrast(turn.problem, plan, subject, turn.solver, turn.solve, so_far)
    except RefinementError as error:
        turn.say(str(error))
        return None


def _position(turn: Turn, found: Contrast) -> str:
    problem, subject = turn.problem, found.subject
    if found.used:
        return winning_position(problem, turn.plan, subject, turn.figures)
    lost = lost_lots(problem, turn.plan, subject)
    too_large = [
        f"Its minimum order for {lot.item} is {units(bid.offer.min_quantity)}, and you need {units(need)}."
        for lot, bid, _ in lost
        if bid.offer.min_quantity > (need := problem.requirement[lot.item])
    ]
    position = " ".join([price_position(lost, turn.figures), *too_large[:_MOST_ITEMS]])
    fee = problem.supplier[subject.supplier].fixed_cost
    if subject.supplier in turn.plan.selected or not fee:
        return position
    return f"{position} Using it adds its fixed cost of {turn.figures.money(fee)}."


def pick_supplier(turn: Turn, act: PickSupplier) -> None:
    if (plan := standing_plan(turn)) is None:
        return
    kind = "why" if act.used else "why_not"
    names = [name for name in turn.problem.supplier if (name in plan.selected) == act.used]
    if not names:
        turn.say("The plan uses no supplier." if act.used else "The plan uses every supplier.")
        return
    choices = [Choice(label=name, acts=({"kind": kind, "supplier": name},)) for name in names]
    text = f"Which one? You can also ask “{kind.replace('_', ' ')} {names[-1]}?”"
    pick(turn, text, "pick_supplier", choices)


def _scope(subject: Subject) -> str:
    return f"{f' for {subject.item}' if subject.item else ''}{f' to {subject.to}' if subject.to else ''}"


def _standing(plan: Plan, found: Contrast, mistaken: bool) -> str:
    subject = found.subject
    opening = f"{'In fact ' if mistaken else ''}{subject.supplier}"
    if not found.used:
        return f"{opening} is not {'in the plan' if subject.whole else 'used'}{_scope(subject)}."
    flows = subject.flows(plan)
    items = dict.fromkeys(flow.item for flow in flows)
    loads = (f"{units(sum(flow.quantity for flow in flows if flow.item == item))} × {item}" for item in items)
    shipped = listing(list(loads)) if len(items) <= _MOST_ITEMS else count_of(len(items), "item")
    to = f" to {subject.to}" if subject.to else ""
    return f"{opening} is {'already ' if mistaken else ''}in the plan, shipping {shipped or 'nothing'}{to}."


def _rules(turn: Turn, found: Contrast) -> str:
    rules = " ".join(describe_rule(rule, turn.problem) for rule in found.rules)
    return f"Your rules see to that: {rules}" if rules else ""


def _deciding(turn: Turn, found: Contrast) -> str:
    if found.lifted is None:
        return ""
    one, place, other = len(found.deciding) == 1, *(("in", "out") if found.used else ("out", "in"))
    cause = f"{'A rule keeps' if one else 'Together, these rules keep'} it {place}"
    lifted = f"With {'that rule' if one else 'them'} lifted it is {other}, and the plan"
    effect = cost_change(turn.plan, found.lifted.plan, turn.figures, lifted)
    also = "this rule" if len(found.alternatives) == 1 else "any one of these"
    others = f" Lifting {also} would do it too: {rule_sentences(found.alternatives, turn.problem)}"
    return f"{cause}: {rule_sentences(found.deciding, turn.problem)} {effect}{others * bool(found.alternatives)}"


def _aggravating(turn: Turn, found: Contrast) -> str:
    if found.unruled is None:
        return ""
    rules = rule_sentences([rule for rule in found.binding if rule.is_choice], turn.problem)
    return f"Without your rules that would be only {turn.figures.money(found.unruled)}. These make it worse: {rules}"


def _verdict(turn: Turn, found: Contrast) -> str:
    effect, figures = found.effect, turn.figures
    way = "Without it" if found.used else "With it"
    way = f"Under your rules and {way.lower()}" if found.deciding else way
    if not effect.possible:
        obstacle = "" if found.rules and found.used else _obstacle(turn, found)
        return f"{way}, no plan meets all the rules. {obstacle}".strip()
    if not effect.unpriced and not effect.measurable:
        doubt = f" (under {figures.round_money(1.01 * effect.doubt)})" if effect.doubt >= 0.5 else ""
        return f"{way}, the difference is too small to measure{doubt}, so a small change in terms could tip it."
    best = "the best plan" if effect.plan.status == "optimal" else "the best plan that I found"
    given = way if found.used or found.deciding else "If it has to get an order"
    money = cost_change(turn.plan, effect.plan, figures, f"{given}, {best}")
    if effect.unpriced or abs(additions(effect.plan) - additions(turn.plan)) < CENT:
        return money
    worse = "worse" if effect.money > 0 else "better"
    return f"{money} Counting the additions, it is {figures.money(abs(effect.money))} {worse} on balance."


def _obstacle(turn: Turn, found: Contrast) -> str:
    problem = found.other_problem
    rules = [rule for rule in smallest_conflict(problem, turn.solver) if rule.rows != problem.rules[-1:]]
    return f"It would break this: {rule_sentences(rules, problem)}" if rules else "It cannot ship enough to count."


def _break_even_price(turn: Turn, found: Contrast) -> str:
    break_even, subject, price = found.price, found.subject, turn.figures.price
    if break_even is None:
        return ""
    offers = matching_offers(turn.problem, subject.supplier, subject.item, subject.to)
    own = {offer.item for offer in offers if subject.to and offer.to}
    offers = [offer for offer in offers if fits(subject.to, offer.to) and (offer.to or offer.item not in own)]
    first_break = min(offer.min_quantity for offer in offers)
    listed = {o.unit_cost * turn.problem.rate(o.currency) for o in offers if o.min_quantity == first_break}
    if len(listed) == 1:
        (now,) = listed
        noun = "list price" if any(offer.min_quantity > first_break for offer in offers) else "price"
        if rival := _rival_at_the_flip(turn, found, break_even, now):
            return f"To get in, its {noun} (now {price(now)}) has to come down to just under {price(rival)}."
        step = 0.01 if now >= 2 else 0.0001
        return _flip(
            found, break_even, f"its {noun}", f" (now {price(now)})", lambda factor: price(now * factor), step / now
        )

    def moved(factor: float) -> str:
        if math.isclose(factor, 1):
            return "today's"
        if factor >= 3:
            return f"{round(factor, 3):g} times today's"
        return f"{abs(round(100 * (factor - 1), 1)):,g}% {'above' if factor > 1 else 'below'} today's"

    return _flip(found, break_even, "its price level", "", moved, 0.001)


def _rival_at_the_flip(turn: Turn, found: Contrast, break_even: BreakEven, now: float) -> float | None:
    """The winner's price, if that is where the search closed in. It is exact, and easier to believe."""
    lost = lost_lots(turn.problem, turn.plan, found.subject)
    if found.used or len(lost) != 1 or break_even.inside is None or break_even.outside is None:
        return None
    _, bid, rival = lost[0]
    is_between = break_even.inside * now - 1e-9 <= rival.landed <= break_even.outside * now + 1e-9
    return rival.landed if break_even.settled and is_between and math.isclose(bid.landed, now) else None


def _break_even_fixed_cost(turn: Turn, found: Contrast) -> str:
    if found.fixed_cost is None:
        return ""
    now, money = turn.problem.supplier[found.subject.supplier].fixed_cost, turn.figures.money
    step = 10.0 ** max(math.floor(math.log10(max(found.fixed_cost.inside or 0.0, 1.0))) - 3, -2)
    return _flip(found, found.fixed_cost, "its fixed cost", f" (now {money(now)})", money, step)


def _flip(
    found: Contrast, break_even: BreakEven, what: str, now: str, shown: Callable[[float], str], step: float
) -> str:
    """Both sides are rounded away from the flip, so that each stays true."""
    inside = None if break_even.inside is None else shown(step * math.floor(break_even.inside / step + 1e-9))
    outside = None if break_even.outside is None else shown(step * math.ceil(break_even.outside / step - 1e-9))
    if inside is None and break_even.settled:
        return f"It stays out even if {what}{now} falls to nothing."
    if outside is None and break_even.settled:
        return f"It stays in even with {what}{now} at {inside}."
    if not break_even.settled:
        known = f", but it is in at {inside} and out at {outside}" if inside and outside else ""
        return f"I had no time to pin down where {what} tips it{known}."
    if found.used:
        return f"{what.capitalize()}{now} can rise to about {inside} before it drops out."
    return f"To get in, {what}{now} has to come down to {inside}."
