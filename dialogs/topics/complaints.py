"""The four things that a manager can dislike, each with its follow-up question (Jayarathne and others, 5.3)."""

from collections import Counter

from dialogs.asking import questions, suggestion
from dialogs.asking.next_question import next_question
from dialogs.charts.cost import cost_chart
from dialogs.names import names_of
from dialogs.reply import Question
from dialogs.topics.shortage import ask_about_bottleneck
from dialogs.turn import Turn
from dialogs.wording.figures import percent
from dialogs.wording.summary import is_uncertain
from nlu.acts.steering import Complaint
from nlu.text.analysis import analyse
from nlu.text.tokens import of_kind, word_set, words

_CORRECTING = word_set("not wrong")
_OF_EXPENSE = word_set("afford affordable budget cheap cheaper costly dear expensive happy")


def hear(turn: Turn, complaint: Complaint) -> None:
    if turn.plan.status == "infeasible":
        turn.say("There is no plan to judge until the rules allow one.")
        return
    if complaint.about == "cost" and _is_a_correction(turn):
        turn.outcome, turn.shown = "not_understood", turn.plan
        turn.say(
            "I didn't understand that, so nothing has changed.",
            "If I got something wrong, say it again in full, with the name, the figure and its unit.",
            "To take back the last change, say “undo”." if turn.state.changes or turn.state.supposed else "",
        )
        return
    follow_ups = {"unrealistic": _unrealistic, "unmet": _unmet, "spread": _spread, "cost": _cost}
    turn.ask(follow_ups[complaint.about](turn) or next_question(turn))


def _is_a_correction(turn: Turn) -> bool:
    """“Litres, not euros” speaks of money, but does not say that the plan costs too much."""
    state = turn.state
    if len(turn.understood) > 1 or (turn.answering and turn.answering.choice_for(turn.text)):
        return False
    tokens = analyse(turn.text, names_of(turn.problem))
    said = set(words(tokens))
    latest = (*state.changes[-1:], *state.checkpoints[-1:], state.supposed)
    follows_a_change = any(one is not None and one.turn == turn.number - 1 for one in latest)
    objects = follows_a_change and bool(said & _CORRECTING) and said.isdisjoint(_OF_EXPENSE)
    return objects or bool(of_kind(tokens, "supplier"))


def _unrealistic(turn: Turn) -> Question:
    swings = {need.variation for need in turn.problem.demand}
    if swings != {0}:
        most = "by" if len(swings) == 1 else "by up to"
        turn.say(f"I let demand vary {most} ±{percent(max(swings))} now. You can give a figure per item or customer.")
    elif any(row.field in ("demand", "demand_factor") for row in turn.problem.scenarios):
        turn.say("So far demand only takes the values in your named scenarios. I can let it vary around those too.")
    else:
        turn.say("So far I take demand as exact, which it rarely is.")
    return questions.VARIATION


def _unmet(turn: Turn) -> Question | None:
    if turn.plan.criteria["unmet"] > 0:
        return ask_about_bottleneck(turn)
    if any(need.variation for need in turn.problem.demand):
        turn.say("This plan meets all demand in every case that I tried. If demand can swing further, tell me how far.")
        return None
    if is_uncertain(turn.plan):
        turn.say("This plan meets all demand in every case that I tried. Wider swings might change that.")
    else:
        turn.say("This plan meets all demand as listed. Shortages could only come from demand running higher.")
    return questions.VARIATION


def _spread(turn: Turn) -> Question:
    plan, level = turn.plan, turn.problem.settings.confidence
    least, most = plan.outcomes.span("unmet")
    if not is_uncertain(plan):
        turn.say("So far I treat everything as certain, so this can't help until I also know how far demand swings.")
    elif most <= 0:
        turn.say(
            "Demand is met in every case that I tried; it is the cost that varies, which this will not narrow.",
            "For plans with a steadier cost, say “shortlist”.",
        )
    else:
        turn.say(f"Depending on how things turn out, {turn.figures.span('unmet', least, most)} go unmet.")
    if level is not None:
        turn.say(f"I plan for {percent(level)} confidence now.")
    return questions.CONFIDENCE


def _cost(turn: Turn) -> Question | None:
    plan, figures = turn.plan, turn.figures
    spend: Counter[str] = Counter()
    for flow in plan.flows:
        spend[flow.item] += flow.spend  # type: ignore[assignment]
    settled = suggestion.settled_prices(turn)
    decisive = next((unknown for unknown in suggestion.worth_asking(turn) if unknown.kind == "cost"), None)
    largest = next((item for item, money in spend.most_common() if item not in settled and money > 0), None)
    item = decisive.item if decisive else largest
    if item is None:
        turn.say("I have no more prices to ask about. You can still correct any price or fixed cost, or cap the total.")
        turn.add(cost_chart(plan, figures))
        return None
    prices = [offer.unit_cost for offer in turn.problem.offers if offer.item == item]
    listed = " to ".join(dict.fromkeys(map(figures.price, (min(prices), max(prices)))))
    turn.say(
        f"The price that matters most{' of those left' if settled else ''} is that of {item}:",
        f"it makes up {percent(spend[item] / (plan.criteria['cost'] or 1))} of the cost, at {listed} a unit.",
        f"It could tip the choice from {decisive.incumbent} to {decisive.rival}." if decisive else "",
    )
    turn.add(cost_chart(plan, figures))
    return suggestion.price_question(item)
