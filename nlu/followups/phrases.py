"""Reads set phrases: an offered choice, a menu number, yes or no, a one-word command. None waits for a classifier."""

import re
from collections.abc import Mapping
from typing import Any

from nlu.acts.feedback import NAME_FIELDS
from nlu.followups.answers import known_fields, wanted_field
from nlu.slots.clause import Context, Frame
from nlu.slots.offers import UNLIMITED
from nlu.text.tokens import clean, fold, tokenize, word_set
from nlu.text.vocabulary import POLITE

UNSURE: Frame = {"kind": "unsure"}


def _gist(text: str) -> str:
    said = (token.word for token in tokenize(clean(text)) if token.kind != "mark" or token.word in "👍👎")
    return " ".join(word for word in said if word not in POLITE)


def _phrases(listed: str) -> frozenset[str]:
    return frozenset(_gist(phrase) for phrase in listed.split(", "))


_YES = _phrases("yes, y, yeah, yep, yup, uh huh, sure, ok, okay, correct, 👍")
_NO = _phrases("no, n, nope, nah, yeah nah, yeah no, negative, incorrect, wrong, 👎")
_KEEP = _phrases("keep, keep it, keep that, keep this, yes keep it, apply, apply it")
_DISCARD = _phrases(
    "discard, discard it, discard that, drop it, no discard it, nope forget it, cancel, forget it, never mind"
)
_LEAVE = _phrases("back, go back, never mind, nevermind, nvm, cancel, forget it, leave it")
_LOST = _phrases("what, what is this, what's this, what do you mean, what now")
_GREETINGS = _phrases("hi, hello, hey, hi there, hello there, hey there, good morning, good afternoon")
_PLEASED = word_set("ok great good nice perfect cheers brilliant lovely cool very much interesting")
_NO_MORE = _phrases(
    "that's it, that's all of them, that's everything, that's the lot, no more, no others, finished, go, go ahead"
)
_CANNOT_SAY = _phrases(
    "I don't know, don't know, dunno, idk, no idea, no clue, not sure, unsure, maybe, skip, skip it, skip that, pass, "
    "unknown, use typical values, typical values, typical, use defaults, use the default, default, use a typical value"
)
_NOTHING = _phrases("none, no, nothing, nil, no fee, no fees, free, zero, there is none, nope, no fixed cost")
_NO_LIMIT = _phrases(
    "unlimited, no limit, no limits, no cap, none, infinite, limitless, any amount, as much as we want, "
    "as many as we need"
)
_ALL = _phrases("all, both, all of them, both of them, every one, everything, each, everyone, everywhere")
_AS_IT_IS = re.compile(r"(the|that|this|those|these) prices? (is|are|'s) (right|correct|fine|ok|okay)")
_CHOICES = {
    "A": _phrases("a, 1, one, option 1, plan 1, plan a, option a, first, the first, first one, the first one"),
    "B": _phrases("b, 2, two, option 2, plan 2, plan b, option b, second, the second, second one, the second one"),
    "tie": _phrases("tie, same, equal, either, both"),
    "skip": _phrases("neither, next") | _CANNOT_SAY,
}
_LOWER_IN = {
    "cost": r"cheap(er|est)|(less|least) expensive|(lower|lowest) (cost|price)",
    "unmet": r"(fewer|fewest|less|least|lower|lowest) (shortages?|stockouts|unmet( demand)?|short)",
    "lateness": r"(less|least|lower|lowest) (late|lateness)",
    "lead_time": r"fast(er|est)|quick(er|est)",
    "risk": r"saf(er|est)|(less|least|lower|lowest) risky?",
}
_MENU = ("unrealistic", "unmet", "spread", "cost")
_MENU_WORDS = (
    "1 one first 1st unrealistic",
    "2 two second 2nd unmet",
    "3 three third spread",
    "4 four fourth cost",
    "5 five fifth last satisfied",
)
_TOPICS = ("plan", "cost", "risk", "network", "history", "assumptions")
_COMMANDS: dict[str, Frame] = {
    **{kind: {"kind": kind} for kind in ("undo", "help", "compare", "shortlist", "frontier", "export", "accept")},
    **{lead + topic: {"kind": "show", "topic": topic} for topic in _TOPICS for lead in ("", "show ", "show the ")},
    "show": {"kind": "show", "topic": "plan"},
    **{phrase: {"kind": "help"} for phrase in _LOST | _GREETINGS},
    **{again: {"kind": "take_back", "number": 1, "onwards": True} for again in ("start over", "start again", "reset")},
    **{f"{lead}new {noun}": {"kind": "start_problem"} for lead in ("", "start a ") for noun in ("problem", "tender")},
    **{phrase: {"kind": "put_back"} for phrase in ("redo", "redo it", "redo that")},
    "back to the plan": {"kind": "show", "topic": "plan"},
    **{phrase: {"kind": "accept"} for phrase in ("done", "that 's all", "approve", "approved", "i approve")},
    **{phrase: {"kind": "yes" if phrase in _YES else "no"} for phrase in _YES | _NO},
}


def set_phrase(text: str, context: Context) -> list[Frame] | None:
    """A choice that was offered, a menu number, yes or no, or a command."""
    asked, gist = context.asked, _gist(text)
    kind, wanted = asked.get("kind"), wanted_field(asked)
    if chosen := _chosen_meaning(text, gist, asked.get("meanings") or {}):
        return [known_fields(frame) for frame in chosen]
    if wanted in NAME_FIELDS:
        names = context.names
        listed = {"supplier": names.suppliers, "item": names.items, "customer": names.customers}
        for name in listed.get(wanted, names.customers + names.suppliers):
            if fold(name) == fold(text.strip()):
                return [known_fields(asked) | {wanted: name}]
        if gist in _ALL and kind != "add_supplier":
            return _for_all(context, wanted)
    if (kind == "complaint" or (kind == "anything" and gist[:1].isdigit())) and (picked := _from_menu(gist)):
        return picked
    if kind == "prefer" and (choice := next((c for c, said in _CHOICES.items() if gist in said), None)):
        return [{"kind": "prefer", "choice": choice}]
    if kind == "prefer" and (choice := _better_plan(gist, asked.get("options") or {})):
        return [{"kind": "prefer", "choice": choice}]
    if context.names.is_draft and gist in _NO_MORE:
        return [{"kind": "accept"}]
    if kind == "yes" and gist in _KEEP | _DISCARD:
        return [{"kind": "yes" if gist in _KEEP else "no"}]
    if gist in _LEAVE and (gist != "go back" or kind not in (None, "anything", "complaint", "prefer")):
        return [{"kind": "no"}]  # Leaving a question or a menu must not undo a change.
    if nil := _nil_answer(gist, asked):
        return [nil]
    if kind == "cost" and wanted == "value" and _AS_IT_IS.fullmatch(gist):
        return [{"kind": "no"}]
    if kind and gist in _CANNOT_SAY:
        return [UNSURE]
    command = _COMMANDS.get(gist) or (_COMMANDS["help"] if text.strip() == "?" else None)
    return [command] if command else None


def _nil_answer(gist: str, asked: Mapping[str, Any]) -> Frame:
    """ "None" and "no limit", where a figure was asked for."""
    kind, wanted = asked.get("kind"), wanted_field(asked)
    figure = wanted if kind == "add_supplier" else kind if wanted == "value" else ""
    if (figure == "fixed_cost" and gist in _NOTHING) or (figure == "capacity" and gist in _NO_LIMIT):
        return known_fields(asked) | {wanted: UNLIMITED if figure == "capacity" else 0}
    is_exact = kind == "demand_variation" and wanted == "fraction" and gist in _NOTHING - _NO
    return known_fields(asked) | {"fraction": 0} if is_exact else {}


def plain_answer(text: str) -> str:
    """`yes` or `no`, if the text is no more than that."""
    gist = _gist(text)
    return "yes" if gist in _YES | _KEEP else "no" if gist in _NO | _DISCARD | _LEAVE - {"back", "go back"} else ""


def is_thanks(text: str) -> bool:
    """Whether it is a courtesy that asks for nothing."""
    said = {token.word for token in tokenize(clean(text)) if token.kind != "mark"}
    return (
        bool(said)
        and said <= POLITE | _PLEASED
        and not said.isdisjoint({"thanks", "thank", "thx", *_PLEASED} - {"ok", "very", "much"})
    )


def is_greeting(text: str) -> bool:
    return _gist(text) in _GREETINGS


def _from_menu(gist: str) -> list[Frame]:
    said = [word for word in gist.split() if word not in ("option", "number", "and", "the")]
    said = said[:-1] if said[1:] == ["one"] else said
    picks = [next((i for i, ways in enumerate(_MENU_WORDS) if word in ways.split()), None) for word in said]
    if None in picks:
        return []
    return [
        {"kind": "complaint", "about": _MENU[i]} if i < len(_MENU) else {"kind": "accept"}
        for i in picks
        if i is not None
    ]


def _chosen_meaning(text: str, gist: str, meanings: Mapping[str, list[Frame]]) -> list[Frame]:
    if text.strip() in meanings:
        return meanings[text.strip()]
    if len(meanings) == 1 and gist in _YES:
        return next(iter(meanings.values()))
    said = set(gist.split()) - word_set("the their its it i mean meant 's one")
    fitting = [frames for choice, frames in meanings.items() if said and said <= set(_gist(choice).split())]
    return fitting[0] if len(fitting) == 1 and gist not in _NO else []


def _for_all(context: Context, field: str) -> list[Frame]:
    known = known_fields(context.asked)
    sold = sorted(context.names.sells.get(known.get("supplier", ""), ())) if field == "item" else []
    among = context.asked.get("among") or (sold if "value" in known or "low" in known else [])
    return [known | {field: name} for name in among] or [known]


def _better_plan(gist: str, options: Mapping[str, Mapping[str, float | None]]) -> str:
    """The plan that "the cheaper one" points at."""
    for criterion, said in _LOWER_IN.items():
        figures = {choice: options.get(choice, {}).get(criterion) for choice in "AB"}
        pattern = rf"(i prefer |i 'll take |go with )?(the )?(one |plan )?(with )?({said})( one| plan| option)?"
        if None not in figures.values() and re.fullmatch(pattern, gist):
            return "tie" if figures["A"] == figures["B"] else min(figures, key=lambda choice: figures[choice] or 0)
    return ""
