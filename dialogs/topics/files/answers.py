"""Short replies about a file, in the manager's own words: a figure, one of the choices, or a column to count."""

import re
from collections.abc import Sequence
from functools import reduce

from dialogs.reply import Choice, Json, Question
from dialogs.topics.files.columns import roles_stated
from dialogs.topics.files.memory import Files
from dialogs.topics.files.typed import figures_in
from dialogs.turn import Turn
from optimizer.files.cells.words import words
from optimizer.files.detection.roles import role_named
from optimizer.files.readings.currencies import rates_in_text
from optimizer.notation import SPOKEN_CURRENCIES, currency_code

_LONGEST_ANSWER = 30  # words
_PLACES = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh")
_FILLERS = set(
    words(
        "a an and as also are by called go i is it its just mean ok one please re s that these they this those to too"
    )
) | set(words("use take with yes sheet tab column rows trust read them"))
_COUNTING = re.compile(r"\b(count|include|add|apply|factor in|(want|need|compare)( on| the)? landed)\b", re.IGNORECASE)
_THOSE = re.compile(r"\b(count|include|add|apply) (them|it|that|those|both)\b", re.IGNORECASE)
_OTHER_CHANGE = re.compile(
    r"[\d?]|n['’]t\b|\b(no|not|never|without|except|what if|most|least|drop|exclude|two|three|why|show|from|new)\b",
    re.I,
)
_ABOUT_COST = {"cost", "price", "per", "unit", "supplier", "item", "one", "off"}
_DOUBT = re.compile(r"\?|\b(no|not|never|without|except|if)\b|n['’]t\b", re.IGNORECASE)


def answer_given(turn: Turn, text: str) -> tuple[Json, ...]:
    """The acts that a reply stands for. One with any word that is not accounted for is left to the parser."""
    question, memory = turn.answering, turn.recall(Files)
    is_asked = question is not None and question.asked.get("kind") == "read_as"
    if len(text.split()) > _LONGEST_ANSWER * (1 + is_asked):
        return ()
    if not is_asked and (counted := _columns_to_count(turn, memory, text)):
        return counted
    if memory.turn and (roles := roles_stated(text, memory.headings, is_asked)):
        return ({"kind": "read_as", "option": "column", "value": "\n".join(roles)},)
    if question is None or not is_asked:
        return ()
    return _figure(question.asked, text) if "prefix" in question.asked else _choice(question, text)


def _figure(asked: Json, text: str) -> tuple[Json, ...]:
    currency = asked["prefix"].removesuffix("=")
    equation = re.sub(r"[^\W\d]+", lambda word: SPOKEN_CURRENCIES.get(word[0].lower(), word[0]), text)
    stated = [
        rate if currency_code(one) == currency else 1 / rate
        for one, other, rate in rates_in_text(re.sub(r" (is worth|is|equals|buys) ", " = ", equation))
        if currency in (currency_code(one), currency_code(other))
    ]
    figures = stated or figures_in(text)
    if len(figures) != 1 or not figures[0] or "%" in text:
        return ()
    return ({"kind": "read_as", "option": asked["option"], "value": f"{asked['prefix']}{figures[0]:.12g}"},)


def _choice(question: Question, text: str) -> tuple[Json, ...]:
    """The one choice that has all the words, as “it's a price list” and “the second one” do."""
    choices = [choice for choice in question.choices if choice.acts[0]["kind"] == "read_as"]
    said = set() if _DOUBT.search(text) else _stems(text)
    names = [_stems(str(choice.acts[0]["value"]).rpartition("=")[2]) for choice in choices]
    wholes = [
        own | _stems(f"{choice.label} {place}") for own, choice, place in zip(names, choices, _PLACES, strict=False)
    ]
    for fits in ([said == own for own in names], [said <= own for own in wholes]) if said else ():
        if sum(fits) == 1:
            return choices[fits.index(True)].acts
    if question.asked.get("option") == "sheet" and (named := _sheet_described(question, choices, text)):
        return named
    # In “the first one, LY is last year” the rest only gives the reason.
    opening, *reason = re.split(r"[,.;:!]| [-–—] | because ", text, maxsplit=1)
    return _choice(question, opening) if reason and not _stems(opening).isdisjoint(_PLACES) else ()


def _sheet_described(question: Question, choices: Sequence[Choice], text: str) -> tuple[Json, ...]:
    """For “Quotes has the new bids. Parts is my volumes”: the one sheet that is said to hold what was asked for."""
    wanted = _stems("demand volume quantity need" if "the demand?" in question.text else "bid price quote offer rate")
    named = []
    for clause in (_stems(part) for part in re.split(r"[.,;!] | and ", text) if not _DOUBT.search(part)):
        own = [
            (choice, name) for choice in choices if (name := _stems(str(choice.acts[0]["value"]))) and name <= clause
        ]
        is_past = not clause.isdisjoint(("old", "last", "current", "today", "previous"))
        named += [choice for choice, name in own if len(own) == 1 and (clause - name) & wanted and not is_past]
    return named[0].acts if len(named) == 1 else ()


def _columns_to_count(turn: Turn, memory: Files, text: str) -> tuple[Json, ...]:
    """For “count the freight” or “include duty too”, once the last file has offered such columns."""
    fresh = [value for _, option, value in memory.readings if option == "count"]
    # An earlier file is not read again, since that would undo the later ones.
    counted = {row.name for row in turn.problem.charges} if memory.uncounted else set()
    earlier = {row["name"]: row for row in memory.uncounted if row["name"] not in (*fresh, *counted)}
    offered = [*fresh, *earlier]
    called = [h for h in memory.headings if f"{h} column".casefold() in text.casefold() and role_named(h) is None]
    rest = reduce(lambda said, heading: re.sub(re.escape(heading), " ", said, flags=re.I), (*called, *offered), text)
    names = {*turn.problem.supplier, *turn.problem.items} if offered or called else ()
    # A figure, a name or a limit makes it a change of its own, which is the parser's to read.
    if not _COUNTING.search(text) or _OTHER_CHANGE.search(rest) or any(_is_named(name, rest) for name in names):
        return ()
    said = _stems(text) - _ABOUT_COST
    named = [heading for heading in offered if said & _stems(heading)] or called
    is_about_all = "landed" in text.lower() or (turn.number == memory.turn + 1 and _THOSE.search(text))
    if not (named := named or offered * bool(is_about_all)):
        return ()
    charges = tuple({"kind": "charge", **earlier[heading]} for heading in named if heading in earlier)
    own = "\n".join(heading for heading in named if heading not in earlier)
    return ({"kind": "read_as", "option": "count", "value": own}, *charges) if own else charges


def _is_named(name: str, text: str) -> bool:
    first = name.split()[0]
    return len(first) > 2 and bool(re.search(rf"(?<!\w){re.escape(first)}(?!\w)", text, re.IGNORECASE))


def _stems(text: str) -> set[str]:
    return {word.removesuffix("s") for word in words(text) if word not in _FILLERS}
