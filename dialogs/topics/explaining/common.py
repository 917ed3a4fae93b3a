"""What every explanation starts and ends with."""

from dialogs.asking.next_question import next_question
from dialogs.reply import Choice, Question
from dialogs.turn import Turn
from optimizer.plan import Plan

# The kinds of question that only pick what to explain, and so are done with once it has been explained.
_PICKING = ("explain", "pick_supplier", "compare_plans", "take_back")
_MOST_CHOICES = 12
WITHOUT_THE_WHAT_IF = "This is about your plan as it stands, without the what-if."


def standing_plan(turn: Turn) -> Plan | None:
    """The plan to explain. Says so if there is none."""
    turn.shown = turn.plan
    close_menu(turn)
    if turn.plan.status == "infeasible":
        turn.say("There is no plan to explain until the rules allow one.")
        return None
    if turn.state.supposed is not None:
        turn.aside(WITHOUT_THE_WHAT_IF)
    return turn.plan


def close_menu(turn: Turn) -> None:
    if turn.answering is not None and turn.answering.asked["kind"] in _PICKING:
        turn.ask(next_question(turn))


def pick(turn: Turn, text: str, kind: str, choices: list[Choice]) -> None:
    """A numbered menu. "No" leaves it."""
    turn.ask(Question(text=text, asked={"kind": kind}, choices=tuple(choices[:_MOST_CHOICES]), numbered=True))
