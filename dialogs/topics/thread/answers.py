"""Yes, no and "I don't know", which mean whatever the open question makes of them."""

from dialogs.asking import questions
from dialogs.asking.next_question import next_question
from dialogs.reply import Json
from dialogs.state import Change, Step
from dialogs.topics import changes, new_supplier
from dialogs.turn import Turn
from dialogs.wording.echo import echo
from nlu.acts.explaining import AsWhatIf
from nlu.acts.steering import Command
from optimizer.refinements import AddSupplier


def yes(turn: Turn, _: Command) -> None:
    asked = _asked(turn)
    if turn.answering == questions.KEEP and turn.state.supposed is not None:
        changes.keep(turn, turn.state.supposed)
    elif asked.get("kind") == "add_supplier" and "supplier" not in asked:
        changes.refine(turn, [_draft(asked)])
    elif turn.answering is None:
        turn.say("I had no question open, so nothing has changed.")
    elif asked.get("kind") == "complaint":
        turn.say("If that is a yes to the plan, say “done”. So far nothing has changed.")
    else:
        way = "Pick an answer" if turn.answering.numbered else "Give me an answer"
        turn.say(f"I need more than a yes here, so nothing has changed. {way}, or tell me something else.")


def no(turn: Turn, _: Command) -> None:
    kind = _asked(turn).get("kind")
    if turn.state.supposed is not None:
        changes.discard(turn)
    elif kind in (None, "complaint"):
        is_fresh = any(change.turn == turn.number - 1 for change in turn.state.changes)
        way_on = "To take back the last change, say “undo”." if is_fresh else "Say “done” when you are satisfied."
        turn.say("Then the plan stays as it is.", way_on)
    else:
        _decline(turn)


def as_what_if(turn: Turn, _: AsWhatIf) -> None:
    last = turn.state.changes[-1:]
    if turn.state.supposed is None and (tried := questions.pending_changes(turn)):
        turn.what_if = True
        changes.refine(turn, tried)
    elif turn.state.supposed is None and last and last[0].turn == turn.number - 1 and not last[0].displaced:
        turn.what_if = True
        turn.update(changes=turn.state.changes[:-1])
        turn.say("Then I have taken it out of your plan again.")
        changes.propose(turn, last[0])
    else:
        turn.shown = turn.plan
        turn.say("Nothing has changed.", "" if turn.state.supposed else "To try something out, start with “what if”.")


def unsure(turn: Turn) -> None:
    asked = _asked(turn)
    if asked.get("kind") == "add_supplier" and "item" in asked and asked.get("supplier") not in turn.problem.supplier:
        _add_on_typical_terms(turn, _draft(asked))
    elif turn.answering == questions.KEEP:
        changes.discard(turn)
    elif asked.get("kind") in (None, "complaint"):
        turn.say("That's fine. You could try a what-if, such as “what if demand rose 20%?”, or say “help”.")
    else:
        _decline(turn)


def _asked(turn: Turn) -> Json:
    return turn.answering.asked if turn.answering else {}


def _draft(asked: Json) -> AddSupplier:
    return AddSupplier(**{key: value for key, value in asked.items() if key in AddSupplier.model_fields})


def _decline(turn: Turn) -> None:
    asked = _asked(turn)
    if "meanings" in asked:
        turn.say("Then I misread you, and nothing has changed. Try other words, or say “help” for examples.")
        turn.ask(next_question(turn))
        return
    turn.update(declined=(*turn.state.declined, questions.subject(asked)))
    typical = asked.get("supplier") in new_supplier.assumed_terms(turn.state.steps) and asked["kind"] == "add_supplier"
    turn.say(
        "I'll keep the typical values until you know more." if typical else "No problem. I'll leave that as it is."
    )
    turn.ask(next_question(turn))


def _add_on_typical_terms(turn: Turn, draft: AddSupplier) -> None:
    filled, assumed = new_supplier.completed(turn, turn.problem, draft, guess_all=True)
    step = Step(
        refinement=filled, echo=echo(filled, turn.problem, turn.problem.refine(filled), assumed), assumed=assumed
    )
    # A supplier that the manager knows nothing of may not exist, so it is only supposed.
    turn.what_if = turn.what_if or (draft.supplier is None and draft.unit_cost is None)
    turn.update(declined=(*turn.state.declined, questions.subject(filled.as_json())))
    changes.propose(turn, Change(steps=(step,), turn=turn.number, author=turn.author))
