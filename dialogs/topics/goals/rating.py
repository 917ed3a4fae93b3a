"""Trades of cost for risk, rated one by one until the manager's ratings settle on a plan."""

from dataclasses import replace

from dialogs.reply import Choice, Json, Question
from dialogs.topics.goals import showing
from dialogs.topics.goals.desk import Desk, recall
from dialogs.topics.shortlist import weighing
from dialogs.turn import Turn
from nlu.method_acts.goals import RateTrade, StartTrading
from optimizer.goals.worth import Trade


def _rating(worth: int) -> tuple[Json, ...]:
    return ({"kind": "rate_trade", "worth": worth},)


_HOW_GOOD = Question(
    text="How good is that trade, from -10 (never) through 0 (don't mind) to 10 (gladly)?",
    asked={"kind": "rate_trade"},
    choices=tuple(Choice(label=str(worth), acts=_rating(worth)) for worth in (-10, -5, 0, 5, 10)),
    meanings={"yes": _rating(5), "no": _rating(-5), "unsure": _rating(0)},
)
_SHOW_ONE = Question(
    text="Shall I show you one?", asked={"kind": "yes"}, choices=(showing.RATE,), meanings={"yes": showing.RATE.acts}
)


def start(turn: Turn, _: StartTrading) -> None:
    if weighing.has_risk_to_weigh(turn) and showing.has_a_trade_off(desk := Desk(turn)):
        desk.keep(ratings=())
        _go_on(desk)


def rate(turn: Turn, act: RateTrade) -> None:
    trade = recall(turn).trade
    if trade is None:
        turn.say("No trade is on show for the problem as it stands.")
        turn.ask(_SHOW_ONE)
        return
    desk = Desk(turn)
    desk.keep(ratings=(*desk.kept.ratings, replace(trade, worth=act.worth)))
    _go_on(desk)


def _go_on(desk: Desk) -> None:
    ratings = desk.kept.ratings
    if trade := desk.methods.next_trade(ratings):
        _present(desk, trade)
        return
    point = desk.methods.preferred(ratings)
    name = showing.name_of(desk, point)
    if ratings:
        desk.turn.say(
            f"Your ratings point to {name}: the cheapest that I found with as little risk as you would pay for."
        )
    else:
        desk.turn.say(f"I found no trade to offer from the cheapest plan, which is {name}.")
    showing.propose(desk, point)


def _present(desk: Desk, trade: Trade) -> None:
    turn, money = desk.turn, desk.turn.figures.money
    before, after = trade.before, trade.after
    extra, cut = after.level("mean") - before.level("mean"), before.level(trade.measure) - after.level(trade.measure)
    turn.say(
        f"Trade {len(desk.kept.ratings) + 1}: going from X to Y adds {money(extra)} to the average total,",
        f"and cuts {showing.NOUNS[trade.measure]} by {money(cut)}.",
        f"That is {money(trade.price)} for each {money(1.0)} cut.",
        f"Y {weighing.swaps(before.plan, after.plan)}.",
    )
    showing.side_by_side(desk, {"X": before, "Y": after})
    weighing.offer_plans(turn, {"X": before.plan, "Y": after.plan}, {"X": "Cheaper", "Y": "Safer"})
    desk.keep(trade=trade.rated(0), showing=before.plan.selected)
    desk.close()
    turn.ask(_HOW_GOOD)
