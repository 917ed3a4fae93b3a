"""The question that ends a reply when no topic asked one, so that none lingers or nags."""

from dialogs.asking import questions, suggestion
from dialogs.asking.next_question import known_plan, next_question
from dialogs.asking.tips import first_steps, tips
from dialogs.reply import Choice, Json, Question
from dialogs.state import Memory
from dialogs.turn import Turn
from dialogs.wording.assumptions import SAMPLE_NOTE
from dialogs.wording.summary import is_uncertain
from nlu.intents.table import INTENTS
from optimizer.plan import Plan
from optimizer.problem import Problem

WHAT_NEXT = "What next?"

_MOST_REPEATS = 1
# Work in progress hangs on these, so they stay open until they are answered.
_BINDING = ("prefer", "read_as")
_NOTHING_LEFT = "nothing left"


class _Asked(Memory):
    topic = "asked"

    # How often in a row the open question was put again.
    repeats: int = 0
    # Earlier releases kept their last advice here.
    advice: str = ""
    # The subjects of all advice and tips so far, and the kinds of act that the manager has used and needs no tip on.
    covered: tuple[str, ...] = ()


def end_with_a_question(turn: Turn, answered: bool) -> None:
    """`answered` says that the message picked one of the open question's own answers."""
    repeats = 0
    if turn.closing and turn.state.question is not None and questions.is_complaint_menu(turn.state.question):
        turn.update(question=None)
    if turn.state.question is None and not turn.closing:
        if turn.answering is not None and _stays_open(turn, turn.answering, answered):
            repeats = turn.recall(_Asked).repeats + 1
            turn.ask(_put_again(turn, turn.answering))
        else:
            turn.ask(next_question(turn))
    turn.remember(turn.recall(_Asked).model_copy(update={"repeats": repeats}))
    _cover(turn, *(act["kind"] for act in turn.understood))
    if turn.state.question is not None and questions.is_complaint_menu(turn.state.question):
        turn.ask(_worded_menu(turn, turn.state.question))
    question = turn.state.question
    if _left_a_reading(turn, answered):
        turn.aside("I left out your message before this one, as you had not confirmed it.")
    if turn.state.supposed is not None and question != questions.KEEP and not (question and question.what_if):
        turn.aside(questions.NOT_KEPT)
        turn.update(supposed=None)


def _left_a_reading(turn: Turn, answered: bool) -> bool:
    """Whether another kind of change came in place of the yes that a reading waited for."""
    waiting = {act.kind for act in questions.pending_changes(turn)} if turn.state.supposed is None else set()
    made = {
        step.refinement.kind
        for change in turn.state.changes[-1:]
        if change.turn == turn.number
        for step in change.steps
    }
    return bool(waiting and (made or turn.closing)) and not answered and waiting.isdisjoint(made)


def _stays_open(turn: Turn, question: Question, answered: bool) -> bool:
    # A what-if is lost when its question closes, so that one outlasts even an export.
    if _did(turn, "export") and turn.state.supposed is None:
        return False
    if questions.is_complaint_menu(question) or question.asked.get("kind") in _BINDING:
        return True
    if answered or question.meanings.get("no") == ({"kind": "finish_draft"},):  # A draft asks for itself.
        return False
    if turn.state.supposed is not None:
        return True
    moved_on = any(act["kind"] not in ("yes", "help") for act in turn.understood)
    holds_a_change = not (questions.is_guess(question) and _only_asks(question.asked.get("kind", "")))
    if (moved_on or "?" in turn.text) and all(_only_asks(act["kind"]) for act in turn.understood) and holds_a_change:
        return turn.recall(_Asked).repeats < _MOST_REPEATS
    # A reading that is answered by something unrelated was not what was meant.
    if (moved_on and questions.is_guess(question)) or (not turn.understood and questions.is_reading(question)):
        return False
    return turn.recall(_Asked).repeats < _MOST_REPEATS


def _only_asks(kind: str) -> bool:
    return kind in INTENTS and not INTENTS[kind].changes and kind != "no"


def _put_again(turn: Turn, question: Question) -> Question:
    """Plans that are on offer can still be taken after a side question, but their menu is not shown again."""
    is_aside = turn.outcome == "answered" and not _did(turn, "help") and not _did(turn, "yes")
    return question.model_copy(update={"folded": is_aside}) if question.asked.get("kind") == "take" else question


def _worded_menu(turn: Turn, asked: Question) -> Question:
    """The menu shows with a first plan that is short, late or uncertain. Else one line stands for it."""
    usual, plan = next_question(turn), known_plan(turn)
    menu = max(usual, asked, key=lambda question: len(question.choices))
    extras = [choice.label for choice in menu.choices if choice not in usual.choices and choice.unnumbered]
    is_first = turn.number == 0 or (asked is not turn.answering and bool(extras))
    is_plain = plan is None or _is_plain_award(turn.problem, plan)
    advice, meanings = "", {word: acts for word, acts in asked.meanings.items() if acts != suggestion.PASS}
    is_first_sight = turn.number == 0 and SAMPLE_NOTE in turn.problem.notes
    if plan is not None and not (is_plain or is_first_sight or _did(turn, "export") or turn.outcome != "answered"):
        advice, passing = _new_advice(turn)
        meanings |= passing
    in_full = is_first and not is_plain
    if in_full:
        line, choices = usual.text, tuple(_fitted(choice, plan) for choice in menu.choices)
    else:
        is_new = turn.number == 0 or any(point.turn == turn.number for point in turn.state.checkpoints)
        tip = (
            ""
            if advice or turn.outcome != "answered"
            else first_steps(turn.problem)
            if is_new and plan
            else _new_tip(turn)
        )
        offers = f"\nOr say: {' · '.join(extras)}" if is_first and extras else ""
        line, choices = f"{WHAT_NEXT} {tip}".strip() + offers, (*usual.choices, *menu.choices[len(usual.choices) :])
    text = f"{advice}\n\n{line}".strip()
    return menu.model_copy(update={"text": text, "choices": choices, "meanings": meanings, "folded": not in_full})


def _is_plain_award(problem: Problem, plan: Plan) -> bool:
    """Firm bids that cover a firm need. Its buyer has rules to give, and no use for questions about risk."""
    has_faults = is_uncertain(plan) or plan.criteria["unmet"] or plan.criteria["lateness"]
    return not has_faults and not problem.mean_shortage_cost


def _fitted(choice: Choice, plan: Plan | None) -> Choice:
    is_idle = choice == questions.COMPLAINT.choices[1] and plan is not None and not plan.criteria["unmet"]
    return choice.model_copy(update={"label": "I'm worried about running short"}) if is_idle else choice


def _new_advice(turn: Turn) -> tuple[str, dict[str, tuple[Json, ...]]]:
    """Advice on one subject is given once, and "no" can only turn it down while it is on show."""
    best = suggestion.most_useful(turn)
    subject = f"ask for {best.asked}" if best else _NOTHING_LEFT
    if subject in turn.recall(_Asked).covered:
        return "", {}
    _cover(turn, subject)
    if best is None:
        return "" if _did(turn, "next_question") else suggestion.nothing_left(turn), {}
    advice = f"{suggestion.why_it_matters(turn, best)} {suggestion.how_to_answer(best)}"
    return advice, {"unsure": suggestion.PASS, "no": suggestion.PASS}


def _new_tip(turn: Turn) -> str:
    if (plan := known_plan(turn)) is None:
        return ""
    offered, covered = tips(turn.problem, plan), turn.recall(_Asked).covered
    for kind in ("accept",) if _did(turn, "export") else offered:
        if kind not in covered:
            _cover(turn, kind)
            return offered[kind]
    return ""


def _cover(turn: Turn, *subjects: str) -> None:
    memory = turn.recall(_Asked)
    turn.remember(memory.model_copy(update={"covered": tuple(dict.fromkeys((*memory.covered, *subjects)))}))


def _did(turn: Turn, kind: str) -> bool:
    return any(act["kind"] == kind for act in turn.understood)
