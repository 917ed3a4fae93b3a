"""Fills the further terms of offers and needs, and the removal of a term."""

from dataclasses import replace

from nlu.slots.amounts import change
from nlu.slots.awards.dimensions import read_measure
from nlu.slots.awards.figures import (
    as_amount,
    completing,
    only_one,
    says,
    take_figures,
    take_phrase,
    take_words,
)
from nlu.slots.awards.limits.general import NO_TIED_VOLUMES
from nlu.slots.awards.splits import all_or_nothing
from nlu.slots.clause import Clause, Frame, MissingSlot
from nlu.slots.filters import read_selection
from nlu.slots.history import limited_criterion
from nlu.slots.scope import scopes
from nlu.slots.typed import by_type
from nlu.text.grammar import CONDITIONS, DENIALS
from nlu.text.lexicon import find_phrases
from nlu.text.tokens import concepts, word_at, word_set, words

_STEPS = ("up", "down")
_COMPARING = word_set(
    "than match matches matching matched as of with below under above over undercut undercuts beat beats"
)
_LEAST_UNITS_IN_A_TOTAL = 4
_SURE_OF_DIRECTION = 0.65


def _of_needs(clause: Clause, units: tuple[str, ...]) -> list[Frame]:
    roles = {**dict.fromkeys(units, ("value", *_STEPS)), "percent": _STEPS, "times": ("times",)}
    figures = take_figures(clause, roles)
    figure = only_one(figures)
    amount = {"value": figure} if isinstance(figure, MissingSlot) else as_amount(figure)
    if (
        not clause.quantities()
        and clause.family == "on_hand"
        and take_words(clause, DENIALS - {"not"} | {"zero", "out"})
    ):
        amount = {"value": 0}
    return [{"kind": clause.family, **frame, **amount} for frame in scopes(clause, ("customer", "item"))]


def baseline(clause: Clause) -> list[Frame]:
    """The price paid so far, whoever it was paid to and whenever."""
    for at, token in enumerate(clause.tokens):
        if (
            (token.kind == "supplier" and not token.where)
            or "baseline" in token.concepts
            or token.word in ("last", "year")
        ):
            clause.take(at)
    frames, prices = _of_needs(clause, ("money", "number")), clause.context.names.figures.get("cost", ())
    is_per_unit = says(clause, "per_unit")
    for frame in frames if not is_per_unit else ():
        dearest = max((price.size for price in prices if frame.get("item", price.item) == price.item), default=0)
        if isinstance(frame.get("value"), float) and 0 < _LEAST_UNITS_IN_A_TOTAL * dearest < frame["value"]:
            frame["total"] = True
    if len(frames) > 1 and frames[0].get("total"):
        return [{"kind": "baseline", **read_selection(clause).as_fields(), "value": frames[0]["value"], "total": True}]
    return frames


def lateness_cost(clause: Clause) -> list[Frame]:
    """It is counted for each day that a site waits, however many units are late."""
    after = (
        clause.tokens[at + 1 : at + 2] for at, token in enumerate(clause.tokens) if token.word in ("per", "a", "each")
    )
    if any(noun.meaning == "units" for following in after for noun in find_phrases(following, "dimensions")):
        question = "I count lateness by the day, not by the unit. What does one day cost, for a whole delivery?"
        return [{"kind": "lateness_cost", "per_day": MissingSlot(question)}]
    return by_type(clause)


def on_hand(clause: Clause) -> list[Frame]:
    """Stock, in units."""
    return _of_needs(clause, ("number",))


@completing
def min_order(clause: Clause) -> list[Frame]:
    """In units it is a term of the offer. In money it is the least award that the supplier takes."""
    selection = read_selection(clause)
    figure = only_one(take_figures(clause, dict.fromkeys(("number", "money"), ("quantity",))))
    take_words(clause, CONDITIONS)
    lacking = {} if "supplier" in selection.sides or says(clause, "whole") else {"supplier": MissingSlot()}
    if isinstance(figure, MissingSlot):
        if says(clause, "all_or_nothing"):
            return all_or_nothing(clause)
        is_waived = says(clause, "waived") or "remove" in concepts(clause.tokens) or "no" in words(clause.tokens)
        quantity: float | MissingSlot = 0 if is_waived and not clause.quantities() else figure
        return [{"kind": "min_order", **selection.as_fields("supplier", "item"), **lacking, "quantity": quantity}]
    needed = sum(need.size for need in clause.context.names.figures.get("demand", ()))
    measure = read_measure(clause, figure.at) or (
        "spend" if 0 < needed < figure.size and "item" not in selection.sides else ""
    )
    if figure.quantity.unit == "money" or measure == "spend":
        limit = {"kind": "award_limit", "measure": "spend", "each": "supplier", "min": figure.size}
        return [limit | selection.as_fields()]
    quantity = (
        MissingSlot("I need the new figure itself.") if word_at(clause.tokens, figure.at - 1) == "by" else figure.size
    )
    return [{"kind": "min_order", **selection.as_fields("supplier", "item"), **lacking, "quantity": quantity}]


def relative_price(clause: Clause) -> list[Frame]:
    """ "A will match B", "A is 3% cheaper than B". The one who is followed comes after the comparing word."""
    tokens = clause.tokens
    if not concepts(tokens) & {"price", "matching", "each"} and {"get", "gets", "give"} & set(words(tokens)):
        return [{"kind": "award_limit", "measure": "spend", "max": NO_TIED_VOLUMES}]
    firms = [at for at, token in enumerate(tokens) if token.kind == "supplier" and (at or not token.where)]
    turn = next(
        (at for at in reversed(range(len(tokens))) if tokens[at].word in _COMPARING and at < max(firms, default=0)),
        None,
    )
    other = next((at for at in firms if turn is not None and at > turn), None)
    if other is None and len(firms) == 2:  # "Whatever B charges, A will match it."
        other = firms[0] if any(token.word in _COMPARING for token in tokens[firms[1] :]) else firms[1]
    if other is None and any(word_at(tokens, at - 1) == "to" for at, _ in clause.quantities()):
        return change(replace(clause, intent="cost", roles={}))  # "A dropped to 3,050" follows nobody.
    selection = read_selection(clause, without=[] if other is None else [other])
    options = [] if other is None else tokens[other].names("supplier")
    frame: Frame = {"kind": "relative_price", **selection.as_fields("supplier", "item", "to")}
    frame["other"] = options[0] if len(options) == 1 else MissingSlot(names=options)
    frame |= {} if "supplier" in selection.sides else {"supplier": MissingSlot()}
    take_words(clause, _COMPARING)
    roles = {"percent": (*_STEPS, "times"), "times": ("times",), "money": _STEPS, "number": _STEPS}
    figures = take_figures(clause, roles)
    if not figures:
        return [
            frame
            if "matching" in concepts(tokens) and not {"beat", "undercut", "than"} & set(words(tokens))
            else frame | {"factor": MissingSlot("By how much?")}
        ]
    figure = only_one(figures)
    if isinstance(figure, MissingSlot) or figure.sureness >= _SURE_OF_DIRECTION:
        return [frame | ({"factor": figure} if isinstance(figure, MissingSlot) else as_amount(figure))]
    ways = {
        f"{tokens[figure.at].text} {word}": as_amount(figure._replace(role=role))
        for role, word in (("down", "cheaper"), ("up", "dearer"))
    }
    return [frame | {"factor": MissingSlot("Is that cheaper or dearer?", meanings=ways)}]


def remove_term(clause: Clause) -> list[Frame]:
    """A limit that is known only as "the cap" is taken back as a change, so that no other goes with it."""
    tokens, selection = clause.tokens, read_selection(clause)
    tables = [take_phrase(clause, phrase) for phrase in find_phrases(tokens, "tables")]
    table = "events" if "events" in tables else next((name for name in tables if name != "limits"), "limits")
    for at, _ in clause.quantities():
        clause.take(at)
    frame: Frame = {"kind": "remove_term", "table": table, **selection.as_fields("supplier")}
    measure = read_measure(clause, 0)
    if table == "charges":
        named = [phrase.meaning for phrase in find_phrases(tokens, "charges")]
        frame |= (
            {"name": name} if (name := next(iter(named), measure if measure not in ("spend", "units") else "")) else {}
        )
    elif table == "limits" and measure not in ("", "spend", "units"):
        frame["measure"] = measure
    if len(frame) > 2 or says(clause, "whole"):
        return [frame]
    if table != "limits":
        return [frame]
    criterion = limited_criterion(tokens[1:])
    return [
        {"kind": "take_back", **({"about": "limit", "criterion": criterion} if criterion else {"about": "award_limit"})}
    ]


def lift_rules(clause: Clause) -> list[Frame]:
    """All of them, unless the clause names some."""
    narrows = any(token.candidates or token.attribute or token.quantity for token in clause.tokens)
    return remove_term(clause) if narrows else [{"kind": "lift_rules"}]
