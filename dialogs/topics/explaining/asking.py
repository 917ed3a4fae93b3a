"""Asking the most useful question, and offering what can be asked in return."""

from dialogs.asking import suggestion
from dialogs.asking.next_question import next_question
from dialogs.reply import Choice, Json
from dialogs.topics.explaining.common import pick, standing_plan
from dialogs.turn import Turn
from nlu.acts.explaining import Inquiry, Shorthand

_MENU: dict[str, Json] = {
    "Why this supplier?": {"kind": "pick_supplier", "used": True},
    "Why not another?": {"kind": "pick_supplier", "used": False},
    "Who supplies what?": {"kind": "look_up", "topic": "flows"},
    "How full is each supplier?": {"kind": "look_up", "topic": "usage"},
    "What is short?": {"kind": "look_up", "topic": "shortages"},
    "What matters most?": {"kind": "what_matters"},
    "What if any one supplier fails?": {"kind": "any_failure"},
    "Save this plan": {"kind": "name_plan"},
    "Compare two plans": {"kind": "compare_plans", "choose": True},
    "Take back a change": {"kind": "take_back"},
}


def menu(turn: Turn, _: Inquiry) -> None:
    if (plan := standing_plan(turn)) is not None:
        turn.say(turn.figures.headline(plan))
        pick(turn, "What would you like to know?", "explain", [Choice(label=k, acts=(v,)) for k, v in _MENU.items()])


def ask_most_useful(turn: Turn, _: Inquiry) -> None:
    if standing_plan(turn) is None:
        return
    best = suggestion.most_useful(turn)
    if best is None:
        turn.say(suggestion.nothing_left(turn))
        turn.ask(next_question(turn))
    else:
        turn.say(suggestion.why_it_matters(turn, best))
        turn.ask(suggestion.question_about(best))


def pass_suggestion(turn: Turn, _: Shorthand) -> None:
    if best := suggestion.most_useful(turn):
        turn.update(declined=(*turn.state.declined, best.asked))
    turn.say("That's fine: the plan stays as it is, and I won't suggest that again.")
    turn.ask(next_question(turn))
