"""Replies that change nothing: the opening, the views, help and the closing summary."""

from dialogs.asking import questions
from dialogs.asking.next_question import next_question
from dialogs.charts.choosing import plan_chart
from dialogs.charts.cost import cost_chart
from dialogs.charts.movement import progress_chart
from dialogs.charts.network import network_chart
from dialogs.charts.outcomes import outcomes_chart
from dialogs.topics import conflicts, shortlist
from dialogs.topics.new_supplier import assumed_terms
from dialogs.turn import Turn
from dialogs.wording.assumptions import SAMPLE_NOTE, assumptions, for_chat, main_assumptions
from dialogs.wording.echo import describe_term
from dialogs.wording.figures import abridged, count_of, listing, percent, units
from dialogs.wording.summary import NO_PLAN, awards_table, figures_table, is_uncertain, on_average, plan_summary
from dialogs.wording.totals import additions_sentence, beyond_purchases, saving_sentence
from nlu.acts import Act
from nlu.acts.steering import Command, Show
from nlu.followups.phrases import is_greeting
from optimizer.criteria import confidence_level
from optimizer.explain.unknown import chance_short

_MOST_CHANGES_LISTED = 15
_YOUR_OWN = (
    "For your own purchase, drop a file of bids here, or type what you need, such as "
    "“I need 5,000 gloves and have three quotes”."
)

_EXAMPLES = (
    ("Demand", "demand swings 15% · {needs} 10% more"),
    ("Prices", "{item} is up 8% · {item} costs between {low} and {high}"),
    ("Suppliers", "add a new {item} supplier · drop {supplier}"),
    ("Their terms", "{supplier} can only manage half"),
    ("Risk", "I need to be 95% sure"),
    ("Rules", "at least two {item} suppliers · nobody above 60% of spend · what does each rule cost me?"),
    ("The award", "who gets how much? · which items are single-sourced? · feedback for {supplier}"),
    ("Scenarios", "compare cheapest, at most three suppliers and 70/30"),
    ("Priorities", "speed matters more than price · compare"),
    ("Explaining", "why {supplier}? · what matters most? · who supplies {item}?"),
    ("Cost or risk", "shortlist · frontier · aim for {aim} with under {at_risk} at risk"),
    ("Trying out", "what if demand rose 20%? · undo · take back change 2"),
    ("Looking", "show plan, cost, risk, network, history or assumptions"),
    ("Your files", "drop a workbook, a round of bids or an order export here"),
    ("From nothing", "I need 5,000 gloves and have three quotes"),
    ("Finishing", "export · done"),
)


def opening(turn: Turn) -> None:
    is_example = SAMPLE_NOTE in turn.problem.notes
    if is_example:
        turn.say(SAMPLE_NOTE, _YOUR_OWN)
    if _has_plan(turn):
        _plan(turn, "Here is a first plan")
        if not is_example:
            turn.aside(main_assumptions(turn.problem, turn.plan))
        turn.add(plan_chart(turn.problem, turn.plan, turn.figures))
    turn.ask(next_question(turn))


def welcome_back(turn: Turn) -> None:
    made = len(turn.state.changes)
    turn.say("Welcome back.", f"You have made {count_of(made, 'change')} so far." if made else "")
    if _has_plan(turn):
        _plan(turn, "The plan now")
        turn.add(plan_chart(turn.problem, turn.plan, turn.figures))
    if turn.state.supposed is not None:
        turn.say(f"You were supposing: {turn.state.supposed.echo}")
    if turn.answering is not None:
        turn.ask(turn.answering)


def show(turn: Turn, act: Show) -> None:
    if turn.state.supposed is not None:
        turn.aside("This is about your plan as it stands, without the what-if.")
    if act.topic == "assumptions":
        _assumptions(turn)
    elif act.topic == "history":
        _history(turn)
    elif not _has_plan(turn):
        return
    elif act.topic == "cost":
        _cost(turn)
    elif act.topic == "risk":
        _risk(turn)
    elif act.topic == "plan":
        _plan(turn, "The plan now", with_awards=True)
        turn.add(plan_chart(turn.problem, turn.plan, turn.figures))
    else:
        routes = count_of(len({(flow.supplier, flow.to) for flow in turn.plan.flows}), "route")
        turn.say(f"The plan uses {count_of(len(turn.plan.selected), 'supplier')} and {routes}.")
        # With one site, the routes say nothing of who gets what.
        turn.add(awards_table(turn.problem, turn.plan) if len({flow.to for flow in turn.plan.flows}) == 1 else None)
        turn.add(network_chart(turn.problem, turn.plan) if turn.plan.flows else None)


def close(turn: Turn, _: Command) -> None:
    if turn.state.supposed is not None:
        turn.say(questions.NOT_KEPT)
        turn.update(supposed=None)
    if not _has_plan(turn):
        return
    _plan(turn, "Your final plan", with_awards=True)
    turn.add(plan_chart(turn.problem, turn.plan, turn.figures))
    if turn.state.changes:
        _history(turn)
    shortlist.check_final_plan(turn)
    if typical := typical_terms(turn):
        turn.say("Check before you sign:", *typical)
    turn.say("It is saved, and you can come back to it at any time.")
    turn.update(question=None)
    turn.closing = True


def help_(turn: Turn, _: Command) -> None:
    if is_greeting(turn.text):
        turn.say("Hello.", _YOUR_OWN if SAMPLE_NOTE in turn.problem.notes else "", "Say “help” for what I can do.")
        return
    offer, total = turn.problem.offers[0], turn.plan.objective if turn.plan.flows else 1e6
    names = {
        "supplier": offer.supplier,
        "item": offer.item,
        "needs": f"{turn.problem.customers[0]} needs" if len(turn.problem.customers) > 1 else "we need",
        "aim": abridged(total),
        "at_risk": abridged(float(f"{total / 100:.1g}")),
        "low": units(0.9 * offer.unit_cost),
        "high": units(1.2 * offer.unit_cost),
    }
    turn.say("Tell me what you know, in your own words, and I'll plan again. For example:")
    turn.say("\n".join(f"{topic}: {examples.format(**names)}" for topic, examples in _EXAMPLES))


def not_available(turn: Turn, act: Act) -> None:
    turn.say(f"I understood that as “{act.kind.replace('_', ' ')}”, which I can't do. Say “help” for what I can.")


def _has_plan(turn: Turn) -> bool:
    turn.shown = turn.plan
    if turn.plan.status == "infeasible":
        turn.say(NO_PLAN)
        conflicts.explain_conflict(turn, None)
    return turn.plan.status != "infeasible"


def _plan(turn: Turn, title: str, with_awards: bool = False) -> None:
    turn.add(*plan_summary(turn.problem, turn.plan, title, with_awards))


def _cost(turn: Turn) -> None:
    plan, figures = turn.plan, turn.figures
    parts = {"purchases": sum(plan.spend.values())} | beyond_purchases(plan, with_discounts=False)
    paid = {name.lower(): amount for name, amount in parts.items() if amount}
    split = listing([f"{figures.money(amount)} in {name}" for name, amount in paid.items()]) or "it buys nothing"
    discounts = sum(discount.amount for discount in plan.discounts)
    turn.say(
        f"The plan costs {figures.money(plan.criteria['cost'])}{on_average(plan)}"
        + (f", all of it {next(iter(paid))}." if len(paid) == 1 else f": {split}."),
        saving_sentence(plan, figures),
        f"The purchases are after {figures.money(discounts)} of discounts." if discounts else "",
        additions_sentence(turn.problem, plan, figures),
    )
    turn.add(cost_chart(plan, figures))


def _risk(turn: Turn) -> None:
    plan, figures = turn.plan, turn.figures
    outcomes, level = plan.outcomes, confidence_level(turn.problem)
    if not is_uncertain(plan):
        turn.say("Nothing is uncertain yet, so there is just one outcome.", figures.headline(plan))
        if turn.state.supposed is None and questions.VARIATION.asked not in turn.state.declined:
            turn.ask(questions.VARIATION)
        return
    chance = chance_short(plan)
    turn.say(
        f"You run short in {percent(chance)} of cases." if chance else "You run short in none of the cases.",
        f"In the worst {percent(1 - level)} you are {units(outcomes.tail_mean('unmet', level))} units short on average."
        if chance
        else "",
    )
    turn.add(figures_table(turn.problem, plan, figures), outcomes_chart({"This plan": plan}, figures))
    if outcomes.sampled:
        means = [figures.span(name, *plan.intervals[name]) for name in ("cost", "unmet")]
        turn.aside(
            f"The averages come from {len(outcomes.probability)} sampled cases. "
            f"I am 95% sure that the true ones are {means[0]} and {means[1]} short."
        )


def _history(turn: Turn) -> None:
    changes = turn.state.changes
    if not changes:
        turn.say("You have changed nothing so far.")
        return
    several_authors = len({change.author for change in changes}) > 1
    lines = [
        f"{k}. {change.gist}{f' ({change.author})' * several_authors}"
        + " (Replaced since.)" * all(any(s.gist in later.replaced for later in changes[k:]) for s in change.steps)
        for k, change in enumerate(changes, 1)
    ]
    earlier = len(lines) - _MOST_CHANGES_LISTED
    heading = f"What you told me, after {count_of(earlier, 'earlier change')}:" if earlier > 0 else "What you told me:"
    turn.say("\n".join([heading, *lines[-_MOST_CHANGES_LISTED:]]))
    plans = [turn.solve(turn.problem_after(changes[:k])) for k in range(len(changes) + 1)]
    turn.add(progress_chart(plans, turn.figures))


def _assumptions(turn: Turn) -> None:
    lines = [*assumptions(turn.problem, turn.plan), *typical_terms(turn), *map(for_chat, turn.problem.notes)]
    turn.say("\n".join(["What I assume:", *(f"• {line}" for line in lines)]))


def typical_terms(turn: Turn) -> list[str]:
    return [
        f"{supplier} is on typical terms, not its own: "
        f"{listing([describe_term(*term, turn.figures) for term in terms.items()])}."
        for supplier, terms in assumed_terms(turn.state.steps).items()
    ]
