"""Finds the earlier steps that a message points at: by number, by name, by kind, or by the words used for them."""

from collections import Counter

from dialogs.replay import StepIndex
from dialogs.state import Step
from dialogs.turn import Turn
from nlu.acts import Act
from nlu.acts.explaining import TakeBack
from nlu.text.tokens import tokenize
from nlu.text.vocabulary import is_function_word, stem
from optimizer.errors import RefinementError
from optimizer.refinements import RemoveTerm

# Managers say "the demand change" of its spread too, and "the price" of a fixed cost.
_ALSO_ABOUT = {
    "demand_variation": "demand",
    "fixed_cost": "cost",
    "relative_price": "cost",
    "rates": "priority",
    "learned": "priority",
    "award_limit": "limit",
}
_SUBJECT = ("kind", "supplier", "item", "customer", "to", "where", "criterion", "measure", "each", "name")


def steps_meant(turn: Turn, act: TakeBack) -> list[StepIndex]:
    """They may belong to several changes. `are_one_matter` then tells whether to ask."""
    history = turn.state.changes
    steps = {StepIndex(k, at): step for k, change in enumerate(history) for at, step in enumerate(change.steps)}
    numbered = {place: step for place, step in steps.items() if act.number in (None, place.change + 1)}
    fitting = [place for place, step in numbered.items() if _is_about(step, act)]
    is_named = bool(act.supplier or act.item or act.to)
    if is_named and not fitting and act.about != "cost":
        # The kind is the least certain part: "the Acme rule" may have been a rebate.
        named = act.model_copy(update={"about": None, "criterion": None})
        fitting = [place for place, step in numbered.items() if _is_about(step, named)]
    if act.number is not None or (is_named and not fitting):
        return fitting
    # "The rule" may be of any kind, so there the words count for more.
    is_vague = not is_named and (not fitting or (act.about in ("limit", "award_limit") and not act.criterion))
    closest = _closest_in_words(turn, list(steps) if is_vague else fitting)
    return closest or (fitting if len(history) > 1 or act != TakeBack() else [])


def are_one_matter(turn: Turn, act: TakeBack, places: list[StepIndex]) -> bool:
    """Whether they are one change, one rule that was restated, one supplier's prices, or were asked for together."""
    said = [turn.state.changes[change].steps[step].refinement.as_json() for change, step in places]
    subjects = {tuple(str(each.get(field)) for field in _SUBJECT) for each in said}
    is_plural = bool({"both", "all", "everything"} & {token.word for token in tokenize(turn.text)})
    is_one = len({place.change for place in places}) == 1 or len(subjects) == 1
    return bool(places) and (is_one or bool(act.supplier and act.about == "cost") or (is_plural and not act.onwards))


def as_taking_back(turn: Turn, act: Act) -> Act:
    """A removal that fits no row of the tables may still point at a change, by its words."""
    if not isinstance(act, RemoveTerm):
        return act
    try:
        turn.problem.refine(act)
    except RefinementError:
        instead = TakeBack(supplier=act.supplier)
        is_meant = _closest_in_words(turn, steps_meant(turn, instead)) and act.table == "limits"
        return instead if is_meant else act
    return act


def _is_about(step: Step, act: TakeBack) -> bool:
    said = step.refinement.as_json()
    said.setdefault("to", said.get("customer"))
    said.setdefault("criterion", {"spend": "cost"}.get(said.get("measure", ""), said.get("measure")))
    # A name may stand in a filter or a list, rather than in a field of its own.
    mentioned = f"{said.get('where', '')} {said.get('suppliers', '')}"
    kinds = (None, said["kind"], _ALSO_ABOUT.get(said["kind"]))
    named = {field: getattr(act, field) for field in ("supplier", "item", "to", "criterion")}
    is_named = (wanted in (None, said.get(field)) or wanted in mentioned for field, wanted in named.items())
    return act.about in kinds and all(is_named)


def _closest_in_words(turn: Turn, places: list[StepIndex]) -> list[StepIndex]:
    """ "The dual sourcing" is the change that was made in those words, or echoed in them. Rarer words count more."""
    entries, history = turn.context.store.entries(turn.context.name), turn.state.changes
    wanted = _stems(turn.text) - _stems(
        "undo change rule remove forget drop thing take rid scrap cancel limit cap lift supplier price"
    )
    shared = {
        number: wanted & _stems(f"{history[number].gist} {entries[history[number].turn].message.text}")
        for number in {place.change for place in places}
    }
    uses = Counter(word for found in shared.values() for word in found)
    scores = {number: sum(1 / uses[word] for word in found) for number, found in shared.items()}
    return [place for place in places if 0 < scores[place.change] == max(scores.values())]


def _stems(text: str) -> set[str]:
    return {
        stem(t.word)
        for t in tokenize(text)
        if t.kind == "digits" or (t.kind == "word" and not is_function_word(t.word))
    }
