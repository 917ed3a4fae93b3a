"""Weighs the classifier's scores for a clause against the open question and what the clause contains."""

import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from nlu.intents import INTENTS, Intent, family_of
from nlu.learning.local import Scores
from nlu.mood import denies_figures
from nlu.slots.scope import IT, THEY
from nlu.text.tokens import Tokens, concepts, of_kind, outline, words

_EXPECTED = 6.0
_ILL_FITTING = 0.15
_NAMES_A_PLAN = re.compile(r"\b(plan|option) [ab]\b")
_DENIABLE = ("cost", "demand", "fixed_cost", "capacity", "lead_time", "amount")


@dataclass(frozen=True)
class Verdict:
    """Intents with their probabilities, likeliest first, and whether the first answers the open question."""

    ranking: tuple[tuple[str, float], ...]
    expected: bool = False

    @property
    def intent(self) -> str:
        return self.ranking[0][0]

    @property
    def probability(self) -> float:
        return self.ranking[0][1]

    @property
    def family(self) -> str:
        return family_of(self.intent)

    @property
    def row(self) -> Intent:
        return INTENTS[self.family]

    def share(self, *families: str) -> float:
        return sum(probability for intent, probability in self.ranking if family_of(intent) in families)


def ranked(scores: Mapping[str, float], question: str = "") -> Verdict:
    total = sum(scores.values()) or 1
    ranking = sorted(((name, score / total) for name, score in scores.items()), key=lambda one: (-one[1], one[0]))
    return Verdict(tuple(ranking), _answers(ranking[0][0], question))


def weighed(scores: Scores, tokens: Tokens, asked: Mapping[str, Any]) -> Verdict:
    question, said = asked.get("kind", ""), concepts(tokens)
    named = any(token.names("supplier") for token in tokens)
    counted = bool(of_kind(tokens, "quantity"))
    refers = named or bool(of_kind(tokens, "stranger") or (THEY | IT) & set(words(tokens)) or "vendor" in said)
    choosing = question == "prefer" or bool(_NAMES_A_PLAN.search(outline(tokens)))
    denied = denies_figures(tokens)
    adjusted: dict[str, float] = defaultdict(float)
    for intent, score in scores.items():
        family = family_of(intent)
        lacks_supplier = INTENTS[family].needs_supplier and not refers and not (counted and INTENTS[family].numeric)
        lacks_criterion = family == "priority" and not any(token.criterion for token in tokens)
        if lacks_supplier or lacks_criterion or (family == "amount" and not counted):
            score *= _ILL_FITTING
        if family == "prefer" and not choosing:
            intent, score = "offtopic", score * _ILL_FITTING
        intent = "no_change" if denied and family in _DENIABLE else _as_answer(intent, question, tokens, named)
        adjusted[intent] += score * (_EXPECTED if _answers(intent, question) and not named else 1)
    return ranked(adjusted, question)


def _answers(intent: str, question: str) -> bool:
    if intent in ("yes", "no"):
        return question in ("yes", "add_supplier")
    return question in ("prefer", "complaint") and family_of(intent) == question


def _as_answer(intent: str, question: str, tokens: Tokens, named: bool) -> str:
    """What an intent comes to as the answer to this question."""
    if question == "prefer":
        return "prefer__skip" if intent == "unsure" else "offtopic" if intent in ("accept", "compare") else intent
    if question == "yes" and not named:
        if intent == "require" or (intent == "accept" and "plan" not in concepts(tokens)):
            return "yes"
        if intent in ("no_change", "exclude") or (intent == "undo" and "undo" not in words(tokens)):
            return "no"
    if question == "complaint" and not concepts(tokens) & {"show", "breakdown"} and "?" not in words(tokens):
        return {"show__cost": "complaint__cost", "show__risk": "complaint__spread"}.get(intent, intent)
    return intent
