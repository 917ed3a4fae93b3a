"""Changing the problem: for good, as a what-if, or back again."""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from dialogs.asking import prerequisites, questions
from dialogs.asking.next_question import next_question
from dialogs.charts.choosing import change_chart
from dialogs.replay import Replay
from dialogs.reply import Choice, Question
from dialogs.state import Change, Step
from dialogs.topics import conflicts, new_supplier, risk
from dialogs.turn import Turn
from dialogs.wording.echo import echo
from dialogs.wording.movement import change_summary, what_moved
from dialogs.wording.replacing import replaced_sentences
from dialogs.wording.summary import proof_caveat, shortage_sentence
from dialogs.wording.totals import CENT
from nlu.text.tokens import tokenize, word_set, words
from optimizer.errors import RefinementError
from optimizer.explain.conflicts import starved_by_shares
from optimizer.plan import Plan
from optimizer.problem import Problem
from optimizer.refinements import AddItem, AddSupplier, Confidence, Refinement
from optimizer.tables import Rule

_RULES = ("limit", "award_limit", "exclude", "require", "only", "dedicate", "either_or", "both_or_neither")
_POINTING = word_set("then that this would case scenario instead")
_AS_IT_STANDS = re.compile(r"\bas (we|it|things) (now )?stands?\b", re.IGNORECASE)
_TOO_DEAR = re.compile(r"(?<!not )\btoo (dear|expensive|costly|pricey)\b[^.!?]*([.!]|$)", re.IGNORECASE)
_MUCH_UNMET = 0.2


def refine(turn: Turn, refinements: Sequence[Refinement], revised: Replay | None = None) -> None:
    """Applies those that fit, in one solve. Those that do not are explained or asked about.

    `revised` is the history without the steps that they correct.
    """
    if revised is not None and _override(turn, revised, refinements):
        revised = None
    pending = turn.state.supposed if turn.what_if and turn.answering and turn.answering.what_if else None
    steps = list(pending.steps) if pending else []
    problem = (revised.problem if revised else turn.problem).refine(*(step.refinement for step in steps))
    follow_up: Question | None = None
    refusals = []
    unapplied: list[tuple[Refinement, RefinementError]] = []
    for stated in refinements:
        try:
            refinement, assumed = (
                new_supplier.completed(turn, problem, stated) if isinstance(stated, AddSupplier) else (stated, ())
            )
            refined = problem.refine(refinement)
        except RefinementError as error:
            unapplied.append((stated, error))
            if error.missing is None:
                refusals.append(str(error))
            else:
                follow_up = follow_up or _asking_for(turn, stated, error)
            continue
        steps.append(Step(refinement=refinement, echo=echo(refinement, problem, refined, assumed), assumed=assumed))
        problem = refined

    if steps:
        propose(turn, Change(steps=tuple(steps), turn=turn.number, author=turn.author), revised)
    if refusals:
        turn.say(*refusals, "I left that part out." if steps else "Nothing has changed.")
        turn.shown = turn.shown or turn.plan
    if not prerequisites.hold_some(turn, unapplied) and follow_up is not None:
        turn.ask(follow_up)


def _override(turn: Turn, revised: Replay, refinements: Sequence[Refinement]) -> bool:
    """Whether the corrected steps no longer count in any case. They then stay, so that "undo" brings them back."""
    try:
        return turn.problem.refine(*refinements) == revised.problem.refine(*refinements)
    except RefinementError:
        return False


def propose(turn: Turn, change: Change, revised: Replay | None = None) -> bool:
    """Solves with the change and reports what moved. Returns whether there is a plan with it."""
    before, old_problem = turn.plan, turn.problem
    history = revised.changes if revised else turn.state.changes
    problem = turn.problem_after([*history, change])
    heard = f"Just supposing: {change.echo}" if turn.what_if else change.echo
    taken_back = [step.gist for step in revised.removed if step.gist not in heard] if revised else []
    turn.say(heard, "That replaces:" if taken_back and not change.replaced else "", *taken_back)
    if is_untimed := _lacks_lead_times(problem, change):
        turn.say(
            "I have no lead times, so I count every delivery as immediate, and can't tell who would be late.",
            f"Give me each supplier's, as in “{problem.offers[0].supplier} has a lead time of 14 days”.",
        )
    if turn.state.supposed is not None and not turn.what_if:
        turn.aside(questions.NOT_KEPT)
    after = turn.solve(problem, heard)
    if after.status == "infeasible" and before.status != "infeasible":
        _refuse(turn, before, change)
        return False
    if served := starved_by_shares(problem, before, after, turn.solver):
        _refuse(turn, before, change, served)
        return False
    turn.say(*replaced_sentences(history, change, turn.problem_after))
    if turn.what_if:
        report(turn, problem, before, after, ("Now", "What if"), old_problem)
        turn.update(supposed=change)
        turn.ask(questions.KEEP)
        return True
    if revised:
        lost = (
            one.model_copy(update={"steps": tuple(s for s in one.steps if s in revised.removed)})
            for one in turn.state.changes
        )
        change = change.model_copy(update={"displaced": tuple(one for one in lost if one.steps)})
    turn.update(changes=(*history, change), supposed=None)
    if problem == old_problem:
        turn.say("That is what I had already, so the plan stands.", turn.figures.headline(after))
        turn.shown = after
    elif all(isinstance(step.refinement, AddItem) for step in change.steps) and problem.items != old_problem.items:
        turn.shown = after  # It is short only until its quotes are given.
    elif _are_rules(change) and not is_untimed and _is_as_before(before, after):
        turn.say("Your plan meets that already, so nothing moves.", turn.figures.headline(after))
        turn.shown = after
    else:
        report(turn, problem, before, after, earlier=old_problem)
        if (
            after.status != "infeasible" != before.status
            and _are_rules(change)
            and _is_far_shorter(problem, before, after)
        ):
            turn.say("If you did not mean that, say “undo”.")
    _ask_what_follows(turn, change, before, after)
    return True


def _lacks_lead_times(problem: Problem, change: Change) -> bool:
    """Whether the change is about when goods arrive, and no offer says when."""
    acts = (step.refinement.as_json() for step in change.steps)
    is_timed = any(act["kind"] == "due_date" or act.get("criterion") == "lead_time" for act in acts)
    return is_timed and {offer.lead_time for offer in problem.timed_offers} == {None}


def _are_rules(change: Change) -> bool:
    return all(step.refinement.kind in _RULES for step in change.steps)


def _is_as_before(before: Plan, after: Plan) -> bool:
    is_as_dear = after.status == "optimal" and math.isclose(before.objective, after.objective, abs_tol=CENT)
    return is_as_dear and before.status != "infeasible" and not what_moved(before, after)


def _is_far_shorter(problem: Problem, before: Plan, after: Plan) -> bool:
    return after.criteria["unmet"] - before.criteria["unmet"] > _MUCH_UNMET * sum(n.quantity for n in problem.demand)


def keep(turn: Turn, change: Change) -> None:
    """Makes a what-if real."""
    before, change = turn.plan, change.model_copy(update={"turn": turn.number, "author": turn.author})
    replaced = replaced_sentences(turn.state.changes, change, turn.problem_after)
    turn.update(changes=(*turn.state.changes, change), supposed=None)
    turn.shown = turn.plan
    turn.say("Kept.", change.echo, *replaced, turn.figures.headline(turn.plan))
    _ask_what_follows(turn, change, before, turn.plan)


def means_the_real_plan(turn: Turn, supposed: Change) -> bool:
    """Whether the message says so, or the what-if has been called too dear since it was shown."""
    since = turn.context.store.entries(turn.context.name)[supposed.turn + 1 : turn.number + 1]
    is_named = turn.number > supposed.turn and _AS_IT_STANDS.search(turn.text) is not None
    return is_named or any(_TOO_DEAR.search(entry.message.text) for entry in since)


@contextmanager
def within_what_if(turn: Turn) -> Iterator[None]:
    """ "Who gets the chicken then?" is about the what-if that is on show."""
    supposed, history = turn.state.supposed, turn.state.changes
    if supposed is None or _POINTING.isdisjoint(words(tokenize(turn.text))) or means_the_real_plan(turn, supposed):
        yield
        return
    turn.update(changes=(*history, supposed), supposed=None)
    yield
    turn.update(changes=history, supposed=supposed)
    turn.aside("This is with the what-if, which you have not kept yet.")
    turn.what_if = True
    turn.ask(questions.KEEP)


def discard(turn: Turn) -> None:
    turn.update(supposed=None)
    turn.shown = turn.plan
    if len(turn.understood) > 1:
        turn.say("I dropped the what-if.")
    else:
        turn.say("Discarded, so the plan stands.", turn.figures.headline(turn.plan))
    turn.ask(next_question(turn))


def report(
    turn: Turn,
    problem: Problem,
    before: Plan,
    after: Plan,
    labels: tuple[str, str] = ("Before", "After"),
    earlier: Problem | None = None,
) -> None:
    """What moved between two plans, in words, figures and a chart. `after` solves `problem`, and `before` `earlier`."""
    turn.shown = after
    if after.status == "infeasible":
        turn.say("No plan meets all the rules.")
    elif before.status == "infeasible":
        turn.say("That makes a plan possible.", turn.figures.headline(after), proof_caveat(after))
    else:
        turn.add(*change_summary(problem, before, after, turn.figures, labels))
        if after.criteria["unmet"] - before.criteria["unmet"] >= max(1, 0.05 * before.criteria["unmet"]):
            turn.say(shortage_sentence(problem, after))
            conflicts.explain_going_short(turn, earlier or problem, problem, before)
        turn.add(change_chart(before, after, turn.figures, labels))


def _refuse(turn: Turn, standing: Plan, refused: Change, served: Rule | None = None) -> None:
    turn.update(supposed=None)
    turn.shown = standing
    cause = "With that, the shares can't add up" if served else "No plan is possible with that"
    turn.say(f"{cause}, so the last plan stands.", turn.figures.headline(standing))
    turn.ask(conflicts.explain_conflict(turn, refused, served) or next_question(turn))


def _asking_for(turn: Turn, stated: Refinement, error: RefinementError) -> Question:
    asked = {key: value for key, value in stated.as_json().items() if key != error.missing}
    if error.missing == "value":
        asked = questions.subject(asked)
    choices = [Choice(label=name, acts=(asked | {str(error.missing): name},)) for name in error.choices]
    return questions.with_choices(str(error), asked | {"missing": error.missing}, choices, turn.what_if)


def _ask_what_follows(turn: Turn, change: Change, before: Plan, after: Plan) -> None:
    question = None
    for refinement in (step.refinement for step in change.steps):
        if isinstance(refinement, AddSupplier):
            question = new_supplier.next_detail(turn, refinement) or question
        elif isinstance(refinement, AddItem) and all(o.item != refinement.item for o in turn.problem.offers):
            text = f"Who quoted for {refinement.item}, and at what price?"
            question = Question(
                text=text, asked={"kind": "add_supplier", "item": refinement.item, "missing": "supplier"}
            )
        elif isinstance(refinement, Confidence) and "infeasible" not in (before.status, after.status):
            question = risk.explain_confidence(turn, before, after) or question
    turn.ask(question or next_question(turn))
