"""Collecting a new supplier's details.

The name, item and price come first. From then on the plan includes the supplier, on typical terms for whatever
is still unknown, so that the manager can stop answering at any point.
"""

from collections.abc import Iterable

from dialogs.asking import questions
from dialogs.reply import Json, Question
from dialogs.state import Step
from dialogs.turn import Turn
from dialogs.wording.echo import describe_term
from optimizer.errors import RefinementError
from optimizer.explain.bottleneck import typical_newcomer
from optimizer.problem import Problem
from optimizer.refinements import AddSupplier, Capacity, Cost, FixedCost, LeadTime

_TERMS = ("unit_cost", "capacity", "fixed_cost", "lead_time")
_PROMPTS = {
    "unit_cost": "What does {supplier} charge per unit?",
    "capacity": "How many units can {supplier} ship in all?",
    "fixed_cost": "What is the one-off cost of taking {supplier} on?",
    "lead_time": "How many days does {supplier} take to deliver?",
}
_STATED_BY = {Cost: "unit_cost", Capacity: "capacity", FixedCost: "fixed_cost", LeadTime: "lead_time"}


def completed(
    turn: Turn, problem: Problem, stated: AddSupplier, guess_all: bool = False
) -> tuple[AddSupplier, tuple[str, ...]]:
    """The act with typical values where it has none, and the names of those fields."""
    if (
        stated.item is None
        and stated.supplier in problem.sells
        and len(problem.sells[stated.supplier]) == 1
        and _still_assumed(turn.state.steps, stated.supplier)
    ):
        stated = stated.model_copy(update={"item": problem.sells[stated.supplier][0]})
    if stated.item is None and stated.where is None and len(problem.items) == 1:
        stated = stated.model_copy(update={"item": problem.items[0]})
    if stated.item is None:
        raise RefinementError(f"Which item does {stated.supplier or 'it'} supply?", "item", problem.items)
    if (stated.supplier, stated.item) in problem.roles or stated.item not in problem.items:
        return stated, ()
    guess_all = guess_all or turn.what_if
    if stated.supplier is None:
        if not guess_all:
            raise RefinementError("What is the supplier called?", "supplier")
        stated = stated.model_copy(update={"supplier": typical_newcomer(problem, stated.item).supplier})
    filled = stated.with_typical_terms(problem)
    if stated.unit_cost is None and not guess_all:
        typical = "" if filled.unit_cost is None else f" Typical is {turn.figures.price(filled.unit_cost)}."
        raise RefinementError(_PROMPTS["unit_cost"].format(supplier=stated.supplier) + typical, "unit_cost")
    if filled.capacity is not None and stated.capacity is None:
        filled = filled.model_copy(update={"capacity": max(filled.capacity, stated.min_quantity or 0.0)})
    if _are_bare_bids(problem):  # Another bidder's delivery fee says nothing of this one's.
        filled = stated.model_copy(update={"unit_cost": filled.unit_cost, "lead_time": filled.lead_time or None})
    return filled, tuple(term for term in _TERMS if getattr(stated, term) is None and getattr(filled, term) is not None)


def _are_bare_bids(problem: Problem) -> bool:
    """Whether some bidder came with nothing but prices, as a newcomer then may."""
    return (
        any(row.capacity is None and not row.fixed_cost for row in problem.supplier.values())
        and not problem.mean_shortage_cost
    )


def next_detail(turn: Turn, added: AddSupplier) -> Question | None:
    """Asks about the first term that is still only a typical value."""
    supplier = str(added.supplier)
    asked: Json = {"kind": "add_supplier", "supplier": supplier, "item": added.item}
    assumed = _still_assumed(turn.state.steps, supplier)
    if not assumed or asked in turn.state.declined:
        return None
    term, value = next(iter(assumed.items()))
    for step in turn.state.steps:
        if isinstance(step.refinement, AddSupplier) and (step.refinement.supplier, step.refinement.item) == (
            supplier,
            added.item,
        ):
            asked |= {key: figure for key, figure in step.refinement.as_json().items() if key not in step.assumed}
    text = f"{_PROMPTS[term].format(supplier=supplier)} For now I assume {describe_term(term, value, turn.figures)}."
    return Question(text=text, asked=asked | {"missing": term}, choices=(questions.TYPICAL,))


def assumed_terms(steps: Iterable[Step]) -> dict[str, dict[str, float]]:
    """For each added supplier, the typical values that nobody has replaced."""
    assumed: dict[str, dict[str, float]] = {}
    for step in steps:
        refinement = step.refinement
        supplier = getattr(refinement, "supplier", None)
        if isinstance(refinement, AddSupplier):
            terms = assumed.setdefault(str(supplier), {})
            for term in _TERMS:
                if term in step.assumed:
                    terms[term] = getattr(refinement, term)
                elif getattr(refinement, term) is not None:
                    terms.pop(term, None)
        elif supplier in assumed and type(refinement) in _STATED_BY:
            assumed[supplier].pop(_STATED_BY[type(refinement)], None)
    return {supplier: terms for supplier, terms in assumed.items() if terms}


def _still_assumed(steps: Iterable[Step], supplier: str) -> dict[str, float]:
    return assumed_terms(steps).get(supplier, {})
