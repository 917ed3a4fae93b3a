"""Turns a frame into an act, or into the one question that would complete it."""

from collections.abc import Mapping, Sequence
from typing import Any, get_args

from pydantic import ValidationError

from nlu.acts import Act, act_from_json
from nlu.acts.criteria import CRITERIA
from nlu.acts.feedback import AMOUNT_FIELDS, NAME_FIELDS, Prompt, feedback_kinds
from nlu.acts.templates import fill_template
from nlu.reading import Clarification, Names
from nlu.slots.clause import Frame, MissingSlot
from nlu.validation.terms import describe_suppliers, describe_term, describe_where
from optimizer.tables import MOST_SCENARIOS, Criterion

_CRITERIA = {name: CRITERIA[name].guess for name in get_args(Criterion) if CRITERIA[name].guess}
_LIMIT_UNITS = {"unmet": ", in units", "lateness": ", in days", "lead_time": ", in days"}
_NAME_PROMPTS = {
    "supplier": "Which supplier do you mean?",
    "item": "Which item do you mean?",
    "customer": "Which customer do you mean?",
    "to": "Which site do you mean?",
    "where": "Which suppliers, items or sites do you mean?",
}
_MOST_CHOICES = 10
_METHOD_RANGES = {
    "rate_trade": "Ratings run from −10 to 10. Which is yours?",
    "sample_size": f"I can plan for 2 to {MOST_SCENARIOS:,} cases. How many?",
    "take_back": "Changes are numbered from 1. Which shall I take back?",
    "frontier_rules": "Emergency orders can cover from 0% to 100%. How much?",
    "name_plan": "That name is too long. Could you say it again with a shorter one?",
    **dict.fromkeys(("budget", "goal", "concede"), "I need an amount of zero or more. How much?"),
}


def act_or_question(frame: Frame, names: Names) -> Act | Clarification:
    missing = {field: value for field, value in frame.items() if isinstance(value, MissingSlot)}
    known = {field: _tidy(value) for field, value in frame.items() if field not in missing}
    if missing:
        field = min(missing, key=lambda field: field not in NAME_FIELDS)
        pending = [other for other in missing if other != field and other in NAME_FIELDS]
        return _question(known | ({"pending": pending} if pending else {}), field, missing[field], names)
    try:
        return act_from_json(known)
    except ValidationError as error:
        fault = error.errors()[0]
        if fault["type"] in ("union_tag_invalid", "extra_forbidden", "literal_error"):
            return Clarification("I could not fit that to my question. Could you say it as a whole sentence?")
        if known["kind"] in _METHOD_RANGES:
            return Clarification(_METHOD_RANGES[known["kind"]], {"kind": known["kind"]})
        field = str(fault["loc"][1]) if len(fault["loc"]) > 1 else "max" if known["kind"] == "limit" else "value"
        spoiled = {*AMOUNT_FIELDS} if field in AMOUNT_FIELDS else {"min", "max"} if len(fault["loc"]) < 2 else {field}
        rest = {name: value for name, value in known.items() if name not in spoiled}
        reason = (
            _objection(known, field, known.get(field) if len(fault["loc"]) > 1 else None)
            if spoiled & known.keys()
            else ""
        )
        return _question(rest, "value" if field in AMOUNT_FIELDS else field, MissingSlot(reason), names)


def choice_between(question: str, meanings: Mapping[str, Sequence[Frame]]) -> Clarification:
    """Each choice stands for whole frames, which travel in the open question."""
    listed = {text: [{f: _tidy(v) for f, v in frame.items()} for frame in frames] for text, frames in meanings.items()}
    options = [frame for frames in listed.values() for frame in frames]
    shared = {field: value for field, value in options[0].items() if all(d.get(field) == value for d in options)}
    return Clarification(question, {"kind": options[0]["kind"], **shared, "meanings": listed}, tuple(listed))


def describe(gloss: str, frame: Frame) -> str:
    """A guess in a few words: "Unit price for VoltCell: up 10%"."""
    criteria = {name: _CRITERIA.get(frame[name]) for name in frame.keys() & {"criterion", "more"}}
    if "{supplier}" in gloss and "supplier" not in frame:
        frame = frame | {"supplier": describe_suppliers(frame.get("where")), "where": None}
    text = fill_template(gloss, frame | criteria)
    names = ", ".join(frame[name] for name in NAME_FIELDS if name in frame and f"{{{name}}}" not in gloss)
    if (described := describe_term(frame)) is not None:
        return f"{text}{f' for {names}' * bool(names)}: {described}".removesuffix(": ")
    names = ", ".join(filter(None, [names, describe_where(frame.get("where"))]))
    figures = [figure for name in frame if (figure := _figure(frame, name))]
    return text + f" for {names}" * bool(names) + f": {' '.join(figures)}" * bool(figures)


def _figure(frame: Frame, field: str) -> str:
    value = frame[field]
    if _is_share(frame, field) and not isinstance(value, str):
        return f"{100 * value:.4g}%"
    if field in ("factor", "add"):
        move = 100 * (value - 1) if field == "factor" else value
        return f"{'down' if move < 0 else 'up'} {abs(move):,.6g}{'%' * (field == 'factor')}"
    lead = {"value": "", "low": "from ", "high": "to ", "min": "at least ", "max": "at most "}.get(field, "")
    return f"{lead}{value:,.10g}" if type(value) in (int, float) else ""


def _tidy(value: Any) -> Any:
    """1.1 + 0.1 should be stored and shown as 1.2."""
    return float(f"{value:.12g}") if isinstance(value, float) else value


def _objection(known: Frame, field: str, value: Any) -> str:
    if field == "level":
        return "Confidence must be above 0% and below 100%."
    if _is_share(known, field):
        return "That must be between 0% and 100%."
    if isinstance(value, str):
        return "That name is too long."
    if not isinstance(value, float | int):
        return "Those figures contradict each other."
    return "That cannot go below zero." if value < 0 and field != "add" else "That figure is too large."


def _question(known: Frame, field: str, slot: MissingSlot, names: Names) -> Clarification:
    if field == "more":
        others = {words.capitalize(): {"more": name} for name, words in _CRITERIA.items() if name != known.get("less")}
        slot = MissingSlot("What should matter more?", meanings=others)
    if slot.is_refusal:
        return Clarification(slot.question)
    if slot.meanings:
        return choice_between(slot.question, {text: [known | fields] for text, fields in slot.meanings.items()})
    question, choices = _wording(known, field, names)
    asked = {**known, "missing": field} | ({"among": list(slot.names)} if slot.names else {})
    asked |= {"direction": slot.direction} if slot.direction else {}
    choices = tuple(slot.names) or choices
    text = slot.question if slot.question.endswith("?") else f"{slot.question} {question}".strip()
    return Clarification(text, asked, choices[:_MOST_CHOICES] if slot.names or len(choices) <= _MOST_CHOICES else ())


def prompt_for(known: Frame, field: str) -> Prompt | None:
    """The question for one field: the kind's own, or for a name the usual one."""
    feedback = feedback_kinds().get(known["kind"])
    prompt = feedback.prompt(field) if feedback else None
    if prompt is None:
        return Prompt(text=_NAME_PROMPTS[field]) if field in _NAME_PROMPTS else None
    criterion = known.get("criterion", "")
    fields = known | {
        "subject": ", ".join(known[name] for name in NAME_FIELDS if name in known),
        "criterion": _CRITERIA.get(criterion, "that") + _LIMIT_UNITS.get(criterion, ""),
    }
    return Prompt(text=fill_template(prompt.text, fields), choices=prompt.choices)


def _wording(known: Frame, field: str, names: Names) -> tuple[str, tuple[str, ...]]:
    prompt = prompt_for(known, field) or Prompt(text=f"What is the {field.replace('_', ' ')}?")
    return prompt.text, prompt.choices or _names_for(known, field, names)


def _names_for(known: Frame, field: str, names: Names) -> tuple[str, ...]:
    kind = known["kind"]
    if field in ("supplier", "other") and kind != "add_supplier":
        sellers = tuple(name for name in names.suppliers if known.get("item") in names.sells.get(name, ()))
        return sellers or names.suppliers
    if field == "item" and kind not in ("add_item", "start_problem"):
        fitting = names.demanded if kind.startswith("demand") else names.sells.get(known.get("supplier", ""), ())
        return tuple(item for item in names.items if item in fitting) or names.items
    return names.customers if field in ("customer", "to") else ()


def _is_share(frame: Frame, field: str) -> bool:
    feedback = feedback_kinds().get(frame["kind"])
    return feedback is not None and feedback.is_share(field)
