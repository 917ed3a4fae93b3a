"""Hands the decision on: a workbook, a report and the model."""

from functools import cache, partial

from dialogs.reply import Attachment, Reply
from dialogs.store import Store
from dialogs.topics.files.decision.outcome import decision_of
from dialogs.topics.files.decision.page import decision_page
from dialogs.topics.files.decision.workbook import decision_workbook
from dialogs.turn import Turn, TurnContext
from dialogs.waiting import Listener
from dialogs.wording.summary import shortage_sentence
from optimizer.errors import SolveCancelled, SupplyChatError
from optimizer.files.export.mps import mps_of
from optimizer.solving.solver import Solver


def export(turn: Turn, _: object = None) -> None:
    turn.shown = turn.plan
    if turn.plan.status == "infeasible":
        raise SupplyChatError("No plan meets all the rules, so there is nothing to export yet.")
    files = _documents(turn)
    try:
        files["model.mps"] = mps_of(turn.problem, turn.plan, turn.solver)
        model = "You need model.mps only if an analyst wants to check the plan in another solver."
    except SolveCancelled:
        raise
    except SupplyChatError as error:
        model = f"I could not write the model as MPS. {error}"
    turn.say("Here is the plan to hand on.", turn.figures.headline(turn.plan))
    if turn.plan.shortfalls:
        turn.say("Before you sign: it does not cover all demand.", shortage_sentence(turn.problem, turn.plan))
    if (supposed := turn.state.supposed) is not None:
        turn.say(
            f"The what-if is not in it, as you have not kept it: {supposed.echo}",
            "To hand that on instead, keep it and say “export” again.",
        )
    turn.say(
        "The workbook has the orders, totals, rules and changes, and I can load it again.",
        "The report is for whoever signs, and opens in any browser.",
        model,
    )
    turn.add(*(Attachment(name=name, content=content) for name, content in files.items()))


def attach_award(turn: Turn) -> None:
    """A sign-off ends with the papers to sign, unless they have just been exported."""
    if turn.closing and all(act["kind"] != "export" for act in turn.state.recent[-2:]):
        turn.say("The workbook has the order lines, and the report is for whoever signs.")
        turn.add(*(Attachment(name=name, content=content) for name, content in _documents(turn).items()))


def _documents(turn: Turn) -> dict[str, bytes]:
    turn.status("Writing the files")
    decision = decision_of(turn)
    return {"plan.xlsx": decision_workbook(decision), "report.html": decision_page(decision)}


def export_stored(name: str, store: Store, solver: Solver) -> Reply:
    """The export of a conversation as it stands, which adds no turn to it."""
    _, state = store.state(name)
    context = TurnContext(name, store, solver, Listener(), cache(partial(store.problem, name)))
    turn = Turn(context, store.entries(name)[-1], state)
    export(turn)
    return turn.reply()
