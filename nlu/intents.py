"""The table of intents. To add one, give it examples in data/messages, an act in acts.py and a row here."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from nlu.slots import amounts, chances, choices, offers, rules
from nlu.slots.clause import Clause, Draft


@dataclass(frozen=True)
class Intent:
    fill: Callable[[Clause], list[Draft]]
    # How the act is put to the user when it is one of several guesses. Without this it is never offered.
    gloss: str = ""
    # It alters the problem or the conversation, so a wrong guess does harm.
    changes: bool = False
    numeric: bool = False
    needs_supplier: bool = False
    # A group in concepts.toml. Without one of its words, part of a longer message seldom has this intent.
    cue: str = ""


def _plain(field: str = "") -> Callable[[Clause], list[Draft]]:
    """An act with no fields, or whose one field is the part of the intent's name after the double underscore."""
    return lambda clause: [{"kind": clause.family, **({field: clause.variant} if field else {})}]


def _figure(fill: Callable[[Clause], list[Draft]], gloss: str, needs_supplier: bool = False) -> Intent:
    return Intent(fill, gloss, changes=True, numeric=True, needs_supplier=needs_supplier)


def _rule(fill: Callable[[Clause], list[Draft]], gloss: str, cue: str = "") -> Intent:
    return Intent(fill, gloss, changes=True, needs_supplier=True, cue=cue)


_NOTHING = Intent(lambda clause: [])

INTENTS = {
    "demand_variation": _figure(chances.demand_variation, "How much demand varies"),
    "demand": _figure(amounts.change, "Demand"),
    "add_supplier": Intent(offers.add_supplier, "A new supplier", changes=True, numeric=True, cue="new"),
    "cost": _figure(amounts.change, "Unit price"),
    "fixed_cost": _figure(amounts.change, "Fixed fee", needs_supplier=True),
    "capacity": _figure(amounts.change, "Capacity", needs_supplier=True),
    "lead_time": _figure(amounts.change, "Lead time", needs_supplier=True),
    "reliability": _figure(chances.reliability, "Reliability", needs_supplier=True),
    "confidence": _figure(chances.confidence, "How sure you want to be"),
    "limit": _figure(rules.limit, "A limit on {criterion}"),
    "exclude": _rule(rules.about_supplier, "Stop using {supplier}", cue="remove"),
    "require": _rule(rules.about_supplier, "Keep {supplier} in the plan", cue="keep"),
    "only": _rule(rules.about_supplier, "Make {supplier} the only source"),
    "dedicate": _rule(rules.dedicate, "Let {supplier} serve only {to}"),
    "priority": Intent(choices.priority, "Give more weight to {more}", changes=True),
    "why": Intent(rules.about_supplier, "Explain why {supplier} is used", needs_supplier=True),
    "why_not": Intent(rules.about_supplier, "Explain why {supplier} is not used", needs_supplier=True),
    "prefer": Intent(choices.prefer, "My answer is “{choice}”", changes=True),
    "complaint": Intent(_plain("about")),
    "show": Intent(_plain("topic"), "Show the {topic}", cue="show"),
    "compare": Intent(_plain(), "Compare plans two at a time", cue="compare"),
    "shortlist": Intent(_plain(), "Make a shortlist", cue="shortlist"),
    "frontier": Intent(_plain(), "Chart cost against resilience", cue="frontier"),
    "accept": Intent(_plain(), "Accept this plan", changes=True, cue="accept"),
    "undo": Intent(_plain(), "Undo the last change", changes=True, cue="undo"),
    "export": Intent(_plain(), "Export the plan", cue="export"),
    "help": Intent(_plain(), cue="help"),
    "yes": Intent(_plain(), changes=True),
    "no": Intent(_plain()),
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
