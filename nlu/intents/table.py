"""The table of intents. The rows of the kinds of feedback come from data/feedback; the rest steer the conversation."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from importlib import import_module
from typing import Any

from nlu.acts.feedback import Feedback, feedback_kinds
from nlu.slots import choices, history, methods
from nlu.slots.awards import quotes
from nlu.slots.clause import Clause, Frame
from nlu.slots.questions import lookups, requests, scenarios
from nlu.text.tokens import word_set


@dataclass(frozen=True)
class Trigger:
    """What a request for a method needs, besides a sure classifier and every name and figure used."""

    # A pattern that the message must contain, unless it follows one of the acts in `after`.
    pattern: str = ""
    after: frozenset[str] = frozenset()
    # What the clause is taken for if it lacks the request's fields.
    otherwise: str = "offtopic"


@dataclass(frozen=True)
class Intent:
    """One row of the table: how a clause with this intent becomes frames, and how much care that needs."""

    fill: Callable[[Clause], list[Frame]]
    # How the act is put to the user when it is one of several guesses. Without this it is never offered.
    gloss: str = ""
    # It alters the problem or the conversation, so a wrong guess does harm.
    changes: bool = False
    numeric: bool = False
    needs_supplier: bool = False
    # A group in concepts.toml. Without one of its words, part of a longer message seldom has this intent.
    cue: str = ""
    # Set for a request for one of the methods, which is made whole or not at all.
    trigger: Trigger | None = None


def _plain(field: str = "") -> Callable[[Clause], list[Frame]]:
    """An act with no fields, or whose one field is the part of the intent's name after the double underscore."""
    return lambda clause: [{"kind": clause.family, **({field: clause.variant} if field else {})}]


def _request(
    read_fields: Callable[[Clause], Frame | None] = methods.nothing, changes: bool = False, **trigger: Any
) -> Intent:
    def fill(clause: Clause) -> list[Frame]:
        fields = read_fields(clause)
        return [] if fields is None else [{"kind": clause.family, **fields}]

    return Intent(fill, changes=changes, trigger=Trigger(**trigger))


def _of_feedback(feedback: Feedback) -> Intent:
    module, _, function = (feedback.slots or "typed.by_type").rpartition(".")
    fill = getattr(import_module(f"nlu.slots.{module}"), function)
    if feedback.trigger:
        return _request(fill, changes=True, pattern=feedback.trigger)
    numeric, needs_supplier = bool(feedback.refinement.figure_fields()), "supplier" in feedback.needs
    return Intent(fill, feedback.label, changes=True, numeric=numeric, needs_supplier=needs_supplier, cue=feedback.cue)


_SHOWS_FRONTIER = word_set("frontier frontier_rules frontier_orders")
_SHOWS_PLANS = _SHOWS_FRONTIER | word_set("shortlist goal concede compromise rate_trade take")
_NOTHING = Intent(lambda clause: [])

INTENTS = {
    **{kind: _of_feedback(feedback) for kind, feedback in feedback_kinds().items() if feedback.spoken},
    "why": Intent(requests.why, "Explain why {supplier} is used", needs_supplier=True),
    "why_not": Intent(requests.why, "Explain why {supplier} is not used", needs_supplier=True),
    "prefer": Intent(choices.prefer, "My answer is “{choice}”", changes=True),
    "complaint": Intent(_plain("about")),
    "show": Intent(lookups.show, "Show the {topic}", cue="show"),
    "compare": Intent(_plain(), "Compare plans two at a time", cue="compare"),
    "shortlist": Intent(_plain(), "Make a shortlist", cue="shortlist"),
    "frontier": Intent(_plain(), "Chart cost against resilience", cue="frontier"),
    "accept": Intent(_plain(), "Accept this plan", changes=True, cue="accept"),
    "undo": Intent(history.undo, "Undo the last change", changes=True, cue="undo"),
    "put_back": Intent(_plain(), "Bring back what was just undone", changes=True),
    "export": Intent(_plain(), "Export the plan", cue="export"),
    "help": Intent(_plain(), cue="help"),
    "yes": Intent(_plain(), changes=True),
    "no": Intent(_plain()),
    "take": _request(methods.plan, changes=True, pattern=r"\b(take|adopt)\b", after=_SHOWS_PLANS),
    "goal": _request(methods.goals, otherwise="limit__cost"),
    "concede": _request(methods.concession),
    **dict.fromkeys(("compromise", "trades", "what_matters", "next_question"), _request()),
    "explain": _request(requests.explain),
    "any_failure": _request(methods.any_supplier),
    "rate_trade": _request(methods.rating, pattern="^$", after=word_set("trades rate_trade"), otherwise="amount"),
    "look_up": Intent(lookups.look_up),
    "name_plan": _request(methods.plan_name),
    "take_back": Intent(history.take_back, changes=True, trigger=Trigger(otherwise="undo")),
    "compare_plans": _request(requests.compare_plans, otherwise="compare"),
    "read_as": _request(methods.file_option),
    "drop_file": _request(changes=True),
    "as_what_if": _request(changes=True),
    "stop_comparing": _request(pattern="compar", after=word_set("compare prefer")),
    "frontier_orders": _request(methods.orders, pattern="^$", after=_SHOWS_FRONTIER, otherwise="show__plan"),
    "frontier_rules": _request(
        methods.frontier_rules, pattern="emergency|disruption rules|step in|in turn", after=_SHOWS_FRONTIER
    ),
    "award_look_up": Intent(lookups.award_look_up),
    "bidder_feedback": Intent(requests.bidder_feedback),
    "compare_scenarios": Intent(scenarios.compare_scenarios),
    "keep_scenario": Intent(requests.keep_scenario),
    "price_rules": Intent(requests.price_rules),
    "start_problem": Intent(quotes.new_problem, "Start a new problem"),
    # Something that the product cannot do. Its variants are the classes in data/unsupported.yml.
    "cannot": _NOTHING,
    # A figure with no subject matter ("down 4%"), which takes that of the open question or the clause before.
    "amount": Intent(_NOTHING.fill, numeric=True),
    "unsure": _NOTHING,
    "no_change": _NOTHING,
    "offtopic": _NOTHING,
}


def family_of(intent: str) -> str:
    return intent.partition("__")[0]


def intent_asked(asked: Mapping[str, Any]) -> str:
    """The intent of the figure that this question, or act, is about. Empty if it has none."""
    kind = asked.get("kind", "")
    if kind not in INTENTS or not INTENTS[kind].numeric:
        return ""
    return f"limit__{asked.get('criterion', 'cost')}" if kind == "limit" else kind
