"""Fills charges on a price, and the events that may bring one."""

from dataclasses import replace
from itertools import takewhile

from nlu.slots.awards.dimensions import attribute_scale, read_each
from nlu.slots.awards.fees import cost_of_switching
from nlu.slots.awards.figures import (
    Stated,
    as_amount,
    completing,
    only_one,
    says,
    take_figures,
    take_qualifiers,
)
from nlu.slots.clause import Clause, Frame, MissingSlot
from nlu.slots.filters import Coverage, continued_frame, read_selection, selection_in
from nlu.text.attributes.index import look_up_of, opposite_of
from nlu.text.lexicon import find_phrases, meaning_of
from nlu.text.tokens import concepts, of_kind, tokenize, word_at, words
from optimizer.filters import Condition
from optimizer.notation import currency_code

_SIGNS = ("up", "down")
_DAYS_A_YEAR = 365
_SURE_OF_SIGN = 0.65


@completing
def charge(clause: Clause) -> list[Frame]:
    """Duty and freight are paid. An edge, a handicap and a carbon price only steer the choice."""
    is_per_place = not of_kind(clause.tokens, "supplier") and {"to", "item"} & set(
        read_each(replace(clause, used=set()))
    )
    if is_per_place and says(clause, "switching") and (frames := cost_of_switching(clause)):
        return frames
    selection = read_selection(clause)
    figures = take_figures(clause, dict.fromkeys(("percent", "money", "number"), _SIGNS))
    if priced := next((token.attribute for token in clause.tokens if token.attribute), ""):
        return [_priced_attribute(clause, priced, figures) | selection.as_fields()]
    named = [phrase.meaning for phrase in find_phrases(clause.tokens, "charges")]
    if not figures and named and (column := _column_for(clause, named[0])):
        return [_priced_attribute(clause, column, figures) | selection.as_fields()]
    frame: Frame = {"kind": "charge", "name": named[0] if named else continued_frame(clause).get("name", "charge")}
    is_paid = bool(named) and named[0] not in ("switching", "preference") and not says(clause, "unpaid")
    is_choice = says(clause, "choice") or says(clause, "switching") or any(f.role == "down" for f in figures)
    if (is_choice and not is_paid) or (not named and continued_frame(clause).get("counts")):
        frame |= {"counts": "choice", "name": "preference" if frame["name"] == "charge" else frame["name"]}
    if figures and _would_pay_more(clause):
        frame |= {"counts": "choice", "name": "preference"}
        figures = [figure._replace(role="down", sureness=1) for figure in figures]
    firms = list(selection.sides.get("supplier", ()))
    if (
        len(firms) == 2 and firms[0] == opposite_of(firms[1]) and "counts" in frame
    ):  # "Leave an incumbent only for a newcomer 3% cheaper."
        incumbents = look_up_of(clause.context.names).listed_group("traits", "incumbent").condition
        selection = replace(selection, sides={**selection.sides, "supplier": [opposite_of(incumbents)]})
        figures = [figure._replace(role="up", sureness=1) for figure in figures]
    sizes = _sizes(clause, figures, signed="counts" in frame)
    if selection.sides or selection.doubt or says(clause, "everything"):
        return [frame | selection.as_fields() | sizes]
    return [frame | _implied_scope(clause, frame, sizes) | sizes]


def _column_for(clause: Clause, charge_name: str) -> str:
    """The one column of figures whose heading names this charge, such as "Freight EUR/t"."""
    fitting = [
        attribute.name
        for attribute in clause.context.names.attributes
        if attribute.is_numeric and find_phrases(tokenize(attribute.name), "charges", charge_name)
    ]
    return fitting[0] if len(fitting) == 1 else ""


def _would_pay_more(clause: Clause) -> bool:
    """ "I'd pay 3% more for local" says "more", and yet is an edge for them."""
    said = set(words(clause.tokens))
    return bool(said & {"'d", "would", "happy", "willing", "'ll"} and said & {"i", "we"}) and says(clause, "premium")


def _sizes(clause: Clause, figures: list[Stated], signed: bool) -> Frame:
    sizes: Frame = {}
    for figure in figures:
        field, text = "fraction" if figure.is_share else "per_unit", clause.tokens[figure.at].text
        is_a_step = word_at(clause.tokens, figure.at - 1) == "by" and not signed and "the" in words(clause.tokens)
        if field in sizes or (is_a_step and "levy" in concepts(clause.tokens)):
            return {field: MissingSlot("I need the new figure itself, and one charge at a time.")}
        sizes[field] = figure.quantity.value * (-1 if (signed and figure.role == "down") or figure.size < 0 else 1)
        if signed and figure.sureness < _SURE_OF_SIGN and not figure.quantity.sign:
            size = figure.quantity.value
            meanings = {f"Count them as {text} dearer": {field: size}, f"Count them as {text} cheaper": {field: -size}}
            sizes[field] = MissingSlot("Is that for them or against them?", meanings=meanings)
    return sizes or {"fraction": MissingSlot()}


def _implied_scope(clause: Clause, frame: Frame, sizes: Frame) -> Frame:
    """ "The tariff is now 30%" is about the last one, and "switch only for 5% or more" about the incumbents."""
    context = clause.context
    if "counts" in frame and says(clause, "switching"):
        look_up = look_up_of(context.names)
        is_edge = any(isinstance(size, float) and size < 0 for size in sizes.values())
        return {"where": str(look_up.listed_group("traits", "incumbent" if is_edge else "not incumbent").condition)}
    after = [token for token in context.message if token.start > clause.tokens[-1].start]
    rest = list(takewhile(lambda token: token.word not in (".", ";", ",", "\n"), after))
    if word_at(rest, 0) == "and" and "levy" in concepts(rest) and any(token.candidates for token in rest):
        return read_selection(replace(clause, tokens=rest)).as_fields()  # "8% freight and 12% duty from Asia."
    earlier = [act for act in context.recent if act["kind"] == "charge" and act.get("name") == frame["name"]]
    if earlier:
        return selection_in(earlier[-1], context.names).as_fields()
    is_for_some = frame["name"] in ("tariff", "duty") or "counts" in frame
    return {"where": MissingSlot("On which suppliers or items?")} if is_for_some else {}


def _priced_attribute(clause: Clause, attribute: str, figures: list[Stated]) -> Frame:
    """A price on each unit of an attribute, or an attribute that is itself a fraction or an amount of the price."""
    for at, token in enumerate(clause.tokens):
        if token.attribute:
            clause.take(at)
    frame: Frame = {"kind": "charge", "name": attribute}
    look_up = look_up_of(clause.context.names)
    if not figures:
        is_rate = attribute == look_up.attribute_for("defects") or meaning_of(attribute, "charges") in (
            "tariff",
            "duty",
        )
        is_rate |= any(sign in attribute.lower() for sign in ("%", "pct", "rate"))
        if attribute in map(look_up.attribute_for, ("co2", "payment_days")):
            return frame | {"per_unit": attribute, "counts": "choice", "times": MissingSlot()}
        in_percent = is_rate and getattr(look_up.attributes.get(attribute), "largest", 0) > 1
        return frame | {"fraction" if is_rate else "per_unit": attribute} | ({"times": 0.01} if in_percent else {})
    frame |= {} if says(clause, "paid") else {"counts": "choice"}
    if isinstance(figure := only_one(figures), MissingSlot):
        return frame | {"per_unit": attribute, "times": figure}
    if not figure.is_share:
        return frame | {"per_unit": attribute, "times": figure.size / attribute_scale(clause, attribute)}
    if attribute != look_up.attribute_for("payment_days"):
        return frame | {"per_unit": attribute, "times": MissingSlot("I need a price for each unit of it.")}
    take_qualifiers(clause, "period", "measure")
    days = 30 if "month" in words(clause.tokens) else _DAYS_A_YEAR
    return frame | {"fraction": attribute, "times": -figure.size / days}


@completing
def event(clause: Clause) -> list[Frame]:
    """A probability, a filter and one change."""
    selection = read_selection(clause)
    roles = {"odds": ["probability"], "percent": ["probability", *_SIGNS, "times"], "times": ["times"]}
    figures = take_figures(clause, roles | dict.fromkeys(("money", "number"), (*_SIGNS, "value")))
    chance = only_one([figure for figure in figures if figure.role == "probability"])
    outcome = _change(clause, [figure for figure in figures if figure.role != "probability"])
    take_qualifiers(clause, "condition")
    says(clause, "whole")
    own = currency_code(clause.context.names.currency)
    if currency := next((t.currency for t in clause.tokens if t.currency and not t.quantity), ""):
        doubt = MissingSlot("Say it of the other currency. Which is that?") if currency == own else selection.doubt
        selection = Coverage({"supplier": [Condition("currency", "=", (currency,))]}, doubt)
    probability = chance if isinstance(chance, MissingSlot) else chance.size
    if outcome["field"] == "disruption" and outcome["value"] == 1 and isinstance(probability, float):
        is_alone = len(selection.named("supplier")) == 1 or says(clause, "independently")
        if is_alone and selection.sides.keys() == {"supplier"}:
            return [{"kind": "reliability", **selection.as_fields("supplier"), "probability": 1 - probability}]
    frame = {"kind": "event", "probability": probability, **selection.as_fields(), **outcome}
    is_for_some = outcome["field"] in ("tariff", "disruption") and not (selection.sides or says(clause, "whole"))
    return [{"where": MissingSlot()} | frame if is_for_some else frame]


def _change(clause: Clause, figures: list[Stated]) -> Frame:
    said = concepts(clause.tokens)
    named = {phrase.meaning for phrase in find_phrases(clause.tokens, "charges")}
    is_demand = (
        "demand" in said and not said & {"price", "capacity"} and not any(t.kind == "supplier" for t in clause.tokens)
    )
    if not figures and not named and not said & {"price", "exchange"} and not is_demand:
        return {"field": "disruption", "value": 1}
    figure = only_one(figures)
    if isinstance(figure, MissingSlot):
        return {"field": "tariff" if named else "demand_factor" if is_demand else "cost_factor", "value": figure}
    if named and figure.is_share:
        return {"field": "tariff", "value": figure.size}
    ((way, size),) = as_amount(figure).items()
    subject = "demand" if is_demand else "capacity" if said & {"capacity", "fail"} and "price" not in said else "cost"
    fields = {
        "demand": {"factor": "demand_factor", "value": "demand"},
        "capacity": {"value": "capacity"},
        "cost": {"factor": "cost_factor", "add": "extra_cost", "value": "extra_cost" if named else "unit_cost"},
    }[subject]
    if subject == "capacity" and way == "factor" and size < 1:
        return {"field": "disruption", "value": 1 - size}
    if "lead" in said or way not in fields:
        question = "An event can stop suppliers, or change a price, a capacity or demand. Which figure would hold?"
        return {"field": next(iter(fields.values())), "value": MissingSlot(question)}
    return {"field": fields[way], "value": size}
