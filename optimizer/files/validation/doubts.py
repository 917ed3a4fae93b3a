"""The last check of a reading. It goes on to a plan only where the file supports it, and otherwise asks once."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import median
from typing import TypeVar

from optimizer.errors import ProblemError
from optimizer.files.cells.dates import is_date
from optimizer.files.cells.numbers import is_unit, rough_number
from optimizer.files.cells.words import words
from optimizer.files.detection.periods import is_period
from optimizer.files.detection.totals import TOTAL_LABEL
from optimizer.files.raw import Ambiguity, Doubt, Findings, Hints, first_few, quoted, short_name, shown_number
from optimizer.problem import Problem

_Read = TypeVar("_Read")

# Questions about the layout, whose first answer is the likeliest. The others are about facts that only the user has.
_GUESSED = ("column", "kind", "grid")
_MOST_GUESSES = 4
_MOST_OTHERS = 5
_FAR_OFF = 4.0
_ENOUGH_ITEMS = 8
_NO_NAME = re.compile(
    r"((total|price|cost|quantity|amount|value|unit|units|per|rate|lead|time|days|estimated?|budget|target|average|avg"
    r"|min|max|current|annual|weight|score|savings?|difference|column|tax|vat|freight|discount|description|item"
    r"|\d+) ?)+"
)


def read_or_ask(read: Callable[[Hints], tuple[_Read, Findings]], hints: Hints) -> tuple[_Read, Findings]:
    """Tries the likeliest answer to each question about the layout, so that one question can settle them all."""
    asked: list[Ambiguity] = []
    while True:
        try:
            result, found = read(hints)
            break
        except ProblemError as error:
            question = error.faults[0]
            if not isinstance(question, Ambiguity) or not _may_guess(question, asked):
                raise ProblemError(asked[:1]) if asked and not _goes_on(hints, error) else error from None
            asked.append(question)
            hints = hints.adding(question.option, question.answers[0][1])
    is_seen = hints.layout == "accept" or found.is_known_layout
    doubts = [d for d in found.doubts if hints.layout != "accept" and not (d.is_about_layout and is_seen)]
    # A lone question with one column to offer is better put as a reading to agree to.
    if len(asked) == 1 and not doubts and not is_seen and sum(value[-1] != "=" for _, value in asked[0].answers) != 1:
        raise ProblemError(asked)
    if doubts or (asked and not is_seen):
        raise _proposal(found, asked, doubts)
    found.checks += [doubt.text for doubt in found.doubts if doubt.text]
    return result, found


def doubts_about(problem: Problem, known: Sequence[str]) -> Iterator[Doubt]:
    """What is odd in the offers that were read. `known` are the suppliers that were there before."""
    if odd := [name for name in problem.supplier if name not in known and _is_no_name(name)]:
        others = tuple((f"{quoted(name)} is no supplier", "column", f"unused={name}") for name in odd[:2])
        names = first_few([*map(quoted, odd)], 3)
        yield Doubt(f"I take {names} for {'suppliers' if odd[1:] else 'a supplier'}, odd as the name is.", others)
    if len(dated := [name for name in problem.supplier if name not in known and re.search(r"\b20[1-3]\d\b", name)]) > 2:
        names = first_few([*map(quoted, dated)], 3)
        yield Doubt(f"I take {names} for different suppliers, though they may be one supplier's prices by year.")
    if not problem.orders:
        yield from _far_off(problem, known)


def _may_guess(question: Ambiguity, asked: Sequence[Ambiguity]) -> bool:
    """The units that a price is for do not show in a list of the columns, so they are always asked about."""
    is_shown = question.option in _GUESSED and not question.answers[0][1].startswith("price_per=")
    return is_shown and question not in asked and len(asked) < _MOST_GUESSES


def _goes_on(hints: Hints, error: ProblemError) -> bool:
    """Once the layout is agreed, a question of another kind is the next one to ask."""
    return hints.layout == "accept" and isinstance(error.faults[0], Ambiguity)


def _proposal(found: Findings, asked: Sequence[Ambiguity], doubts: Sequence[Doubt]) -> ProblemError:
    others = [other for doubt in doubts for other in doubt.others]
    others += [(_reworded(q, words), q.option, value) for q in asked for words, value in q.answers[1:3]]
    others += [other for question in asked for other in question.others]
    tables = {re.sub(r" \(.*", "", text): (file, text) for file, text in reversed(found.mapping)}
    shown = [f"In {short_name(file)}:\n" * (len(tables) > 1) + text for file, text in list(tables.values())[:-3:-1]]
    said = [
        "this is how I read the columns:",
        *shown,
        *dict.fromkeys(d.text for d in doubts if d.text),
        "Is that right?",
    ]
    file = found.mapping[0][0].split(", sheet ")[0] if found.mapping else "the file"
    question = Ambiguity(file, "\n".join(said), option="layout", answers=(("yes", "accept"),))
    return ProblemError([replace(question, others=tuple(dict.fromkeys(others))[:_MOST_OTHERS])])


def _reworded(question: Ambiguity, answer: str) -> str:
    """An answer that makes sense without its question."""
    role = re.match(r"which column holds the (.*?)\?", question.message)
    if role and answer.startswith("“"):
        return f"the {role[1]} is in {answer}"
    return answer.removeprefix("none: ") if role or question.option == "column" else f"each row is {answer}"


def _is_no_name(name: str) -> bool:
    is_figure = rough_number(name) is not None and not name.isdigit()
    is_time = (is_date(name) and not name.isdigit()) or (len(name) > 4 and not name.isdigit() and is_period(name))
    is_word = not name.isdigit() and bool(_NO_NAME.fullmatch(" ".join(words(name))))
    is_sum = bool(TOTAL_LABEL.fullmatch(name)) and " " in name and name[1:].islower()
    return is_figure or is_time or is_word or is_sum or (len(name) > 3 and is_unit(name))


def _far_off(problem: Problem, known: Sequence[str]) -> Iterator[Doubt]:
    """One supplier's prices that are all of another magnitude are in another unit or currency, or are no prices."""
    rates = {row.currency: row.rate for row in problem.rates}
    prices: dict[tuple[str, str | None], dict[str, float]] = defaultdict(dict)
    for offer in sorted(problem.offers, key=lambda offer: -offer.min_quantity):
        if offer.unit_cost > 0:
            prices[offer.item, offer.to][offer.supplier] = offer.unit_cost * rates.get(offer.currency or "", 1.0)
    gaps = defaultdict(list)
    for (item, _), own in prices.items():
        middle = median(own.values())
        for supplier, price in own.items() if len(own) > 1 else ():
            usual = middle if len(own) > 2 else sum(own.values()) - price or middle
            gaps[supplier].append((math.log(price / usual), item, price, usual))
    yield from _grades(list(prices.values()), known)
    lines = sum(map(len, gaps.values()))
    for supplier, own_gaps in gaps.items():
        gap, item, price, usual = sorted(own_gaps)[len(own_gaps) // 2]
        is_steady = sum(abs(other[0]) > math.log(_FAR_OFF) for other in own_gaps) >= 0.75 * len(own_gaps)
        if is_steady and supplier not in known and len(own_gaps) >= lines / 20:
            yield Doubt(
                f"The prices of {quoted(supplier)} are far {'below' if gap < 0 else 'above'} the others, such as "
                f"{shown_number(price)} against {shown_number(usual)} for {quoted(item)}. I take them as they stand.",
                is_about_layout=False,
            )
            return


def _grades(prices: Sequence[dict[str, float]], known: Sequence[str]) -> Iterator[Doubt]:
    """Rivals overtake each other now and then. A list price and a trade price, or a basic and a full model, do not."""
    names = list(dict.fromkeys(name for own in prices for name in own))
    full = [own for own in prices if len(own) == len(names)] if 1 < len(names) < 5 and not known else []
    if len(full) >= _ENOUGH_ITEMS:
        names.sort(key=lambda name: median(own[name] / min(own.values()) for own in full))
        steps = [[own[high] / own[low] for own in full] for low, high in pairwise(names)]
        if all(median(ratios) > 1.3 and sum(ratio < 1 for ratio in ratios) <= len(full) / 10 for ratios in steps):
            shown = first_few([*map(quoted, names)])
            yield Doubt(f"I take {shown} for rival suppliers, though they may be grades: each is well above the last.")
