"""Asks for a fact that an act needs and the tables lack, and carries the act out once the fact is known."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, ClassVar

from dialogs.asking import questions
from dialogs.reply import Choice, Json, Question
from dialogs.state import Change, Memory, Step
from dialogs.turn import Turn
from dialogs.wording.echo import echo
from dialogs.wording.figures import listing
from nlu.acts import Act, act_from_json
from optimizer.attributes.index import name_key, value_key
from optimizer.awards.phrases import PLACES
from optimizer.errors import RefinementError
from optimizer.filters import Condition, FilterError, parse_filter, write_filter
from optimizer.notation import currency_code
from optimizer.refinements import Refinement

_OF_ITEMS = ("category", "family", "commodity", "material", "lot", "product_group", "class")
_NAMING_FIELDS = ("measure", "each", "attribute", "by", "fraction", "per_unit")
_MOST_LISTED = 12


class WaitingActs(Memory):
    """The acts that the open question holds up."""

    topic: ClassVar[str] = "waiting_acts"

    acts: tuple[Json, ...] = ()
    what_if: bool = False
    # The kind of act that states the fact.
    needs: str = ""


def is_prerequisite(error: RefinementError) -> bool:
    """Whether a fact about the problem would mend it, rather than one more field of the act."""
    return isinstance(error, FilterError) or error.missing == "rate"


def hold(turn: Turn, error: RefinementError, acts: Sequence[Act]) -> bool:
    """Asks for what the acts lack. Returns False, and says nothing, if no answer could mend them."""
    if not is_prerequisite(error):
        return False
    waiting = tuple(act.as_json() for act in acts)
    turn.shown = turn.shown or turn.plan
    if isinstance(error, FilterError) and (corrected := _respelt(turn, waiting, error)):
        meanings = {"yes": corrected, "no": (questions.DROP_READING,)}
        choices = (questions.YES, questions.NO)
        turn.ask(
            Question(text=str(error), asked={"kind": "yes"}, choices=choices, meanings=meanings, what_if=turn.what_if)
        )
        return True
    question = _who_is_meant(turn, error) if isinstance(error, FilterError) else _which_rate(turn, error, waiting)
    if question is None:
        return False
    turn.remember(WaitingActs(acts=waiting, what_if=turn.what_if, needs=question.asked["kind"]))
    turn.ask(question.model_copy(update={"what_if": turn.what_if}))
    return True


def hold_some(turn: Turn, failed: Sequence[tuple[Act, RefinementError]]) -> bool:
    """As `hold`, for those of the acts that lack a fact. It asks for the first."""
    lacking = [(act, error) for act, error in failed if is_prerequisite(error)]
    return bool(lacking) and hold(turn, lacking[0][1], [act for act, _ in lacking])


def resume(turn: Turn, acts: Sequence[Act]) -> list[Act]:
    """Records an answer for good, even under a what-if, and puts the acts that waited for it in its place."""
    waiting = turn.recall(WaitingActs)
    if not waiting.acts:
        return list(acts)
    is_open = turn.answering is not None and turn.answering.asked.get("kind") == waiting.needs
    facts = [act for act in acts if isinstance(act, Refinement) and act.kind == waiting.needs]
    if is_open and not facts:
        return list(acts)
    if not is_open:
        turn.remember(WaitingActs())
        return list(acts)
    _record(turn, facts)
    turn.remember(WaitingActs())
    turn.what_if = waiting.what_if
    return [*map(act_from_json, waiting.acts), *(act for act in acts if act not in facts)]


def _record(turn: Turn, facts: Sequence[Refinement]) -> None:
    steps, problem = [], turn.problem
    for fact in facts:
        refined = problem.refine(fact)
        steps.append(Step(refinement=fact, echo=echo(fact, problem, refined, ())))
        problem = refined
    change = Change(steps=tuple(steps), turn=turn.number, author=turn.author)
    turn.update(changes=(*turn.state.changes, change))
    turn.say(change.echo)


def _who_is_meant(turn: Turn, error: FilterError) -> Question | None:
    problem, name, value = turn.problem, error.attribute, error.value
    known = problem.attributes.find(name) if name else None
    if name is None or value is None or not isinstance(value_key(value), str):
        return None
    if known is not None and (known.table not in ("suppliers", "items") or known.is_numeric):
        return None
    of_items = known.table == "items" if known else name_key(name) in _OF_ITEMS
    who, candidates = ("items", problem.items) if of_items else ("suppliers", tuple(problem.supplier))
    if value_key(value) in ("yes", "no", "true", "false"):
        value, wanted = "yes", f"Which {who} count as “{name}”?"
    elif name_key(name) in (*PLACES, "origin"):
        wanted = f"Which {who} are in {value}?"
    else:
        wanted = f"Which {who} have “{value}” as their {name}?"
    cause = str(error) if known else "Your tables don't say."
    return Question(
        text=f"{wanted} {cause} Name any of {listing(candidates, _MOST_LISTED)}, or say “none”.",
        asked={"kind": "attribute", "name": name, "value": value, "missing": "where"},
        choices=(Choice(label="None", acts=questions.NO.acts),),
    )


def _which_rate(turn: Turn, error: RefinementError, waiting: Sequence[Json]) -> Question | None:
    stated = (currency_code(act["currency"]) for act in waiting if "currency" in act)
    code = next((code for code in stated if code not in turn.problem.exchange_rates), None)
    if code is None:
        return None
    return Question(text=str(error), asked={"kind": "exchange_rate", "currency": code, "missing": "value"})


def _respelt(turn: Turn, waiting: Sequence[Json], error: FilterError) -> tuple[Json, ...]:
    """The acts with the close spelling in place of the unknown name or value."""
    wrong, meant = error.attribute, error.meant
    if wrong is None or meant is None:
        return ()
    is_value = turn.problem.attributes.find(wrong) is not None

    def mended(condition: Condition) -> Condition:
        if is_value:
            return replace(condition, values=tuple(meant if each == error.value else each for each in condition.values))
        return replace(condition, name=meant) if condition.name == wrong else condition

    def walked(value: Any, field: str) -> Any:
        if isinstance(value, dict):
            return {key: walked(inner, key) for key, inner in value.items()}
        if isinstance(value, list):
            return [walked(inner, field) for inner in value]
        if field == "where":
            return write_filter(map(mended, parse_filter(value)))
        if field in _NAMING_FIELDS and isinstance(value, str):
            return ";".join(meant if name.strip() == wrong else name for name in value.split(";"))
        return value

    corrected = tuple(walked(act, "") for act in waiting)
    return corrected if corrected != tuple(waiting) else ()
