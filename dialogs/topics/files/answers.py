"""Short replies about a file, in the manager's own words: a figure, one of the choices, or a column to count."""

import re
from collections.abc import Sequence

from dialogs.reply import Choice, Json, Question
from dialogs.topics.files.columns import roles_stated
from dialogs.topics.files.memory import Files
from dialogs.topics.files.typed import figures_in
from dialogs.turn import Turn
from optimizer.files.cells.words import words
from optimizer.files.readings.currencies import rates_in_text
from optimizer.notation import SPOKEN_CURRENCIES, currency_code

_LONGEST_ANSWER = 30  # words
_PLACES = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh")
_FILLERS = set(
    words(
        "a an and as also are by called go i is it its just mean ok one please re s that these they this those to too"
    )
) | set(words("use take with yes sheet tab column rows trust read them"))
_COUNTING = {"count", "include", "add", "apply"}
_ABOUT_COST = set(
    words(
        "cost price landed want need we into on top all total per unit compare"
        " comparison well charge my me can you have must should off extra"
    )
)
_DOUBT = re.compile(r"\?|\b(no|not|never|without|except|if)\b|n['’]t\b", re.IGNORECASE)


def answer_given(turn: Turn, text: str) -> tuple[Json, ...]:
    """The acts that a reply stands for. One with any word that is not accounted for is left to the parser."""
    question, memory = turn.answering, turn.recall(Files)
    is_asked = question is not None and question.asked.get("kind") == "read_as"
    if len(text.split()) > _LONGEST_ANSWER * (1 + is_asked):
        return ()
    if memory.turn and (roles := roles_stated(text, memory.headings, is_asked)):
        return ({"kind": "read_as", "option": "column", "value": "\n".join(roles)},)
    if question is None or not is_asked:
        return _columns_to_count(memory, text)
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


def _columns_to_count(memory: Files, text: str) -> tuple[Json, ...]:
    """For “count the freight” or “include duty too”, once the last file has offered such columns."""
    said, is_plain = _stems(text), not _DOUBT.search(text) and not re.search(r"\d", text)
    headings = [value for _, option, value in memory.readings if option == "count"]
    if not headings or not is_plain or said.isdisjoint({*_COUNTING, "landed"}):
        return ()
    named = [heading for heading in headings if (said - _ABOUT_COST) & _stems(heading)]
    named = named or headings * ("landed" in said and not said.isdisjoint({*_COUNTING, "want", "need", "compare"}))
    own = _stems(" ".join(named)) - _ABOUT_COST
    # Beside the order to count, a sentence may only describe the column.
    for part in re.split(r"[.;!]|, (?=we |it |which )", text):
        sentence = _stems(part)
        is_description = sentence.isdisjoint(_COUNTING) and bool(sentence & own or re.search(r"\bpa(y|id)\b", part))
        if not named or not (is_description or sentence <= own | _ABOUT_COST | _COUNTING):
            return ()
    return ({"kind": "read_as", "option": "count", "value": "\n".join(named)},)


def _stems(text: str) -> set[str]:
    return {word.removesuffix("s") for word in words(text) if word not in _FILLERS}
