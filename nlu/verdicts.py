"""Weighs the classifier's scores for a clause against the open question and what the clause contains."""

import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from nlu.intents import INTENTS, Intent, family_of
from nlu.learning.local import Scores
from nlu.slots.scope import IT, THEY
from nlu.text.tokens import Tokens, concepts, of_kind, outline, words

_EXPECTED = 5.0
_ILL_FITTING = 0.2
_NAMES_A_PLAN = re.compile(r"\b(plan|option) [ab]\b")


@dataclass(frozen=True)
class Verdict:
    """Intents with their probabilities, likeliest first."""

    ranking: tuple[tuple[str, float], ...]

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


def ranked(scores: Mapping[str, float]) -> Verdict:
    total = sum(scores.values()) or 1
    return Verdict(
        tuple(sorted(((name, score / total) for name, score in scores.items()), key=lambda e: (-e[1], e[0])))
    )


def weighed(scores: Scores, tokens: Tokens, asked: Mapping[str, Any]) -> Verdict:
    adjusted: dict[str, float] = defaultdict(float)
    question, said = asked.get("kind"), concepts(tokens)
    refers = bool(of_kind(tokens, "supplier", "stranger") or (THEY | IT) & set(words(tokens)))
    refers = refers or any(token.names("supplier") for token in tokens)
    counted = bool(of_kind(tokens, "quantity"))
    named = bool(of_kind(tokens, "supplier"))
    plan_named = bool(_NAMES_A_PLAN.search(outline(tokens)))
    for intent, score in scores.items():
        family = family_of(intent)
        if (INTENTS[family].needs_supplier and not refers and not counted) or (family == "amount" and not counted):
            score *= _ILL_FITTING
        if family == "prefer" and question != "prefer" and not plan_named:
            intent, score = "offtopic", score * _ILL_FITTING
        intent = _as_answer(intent, question, said, named)
        expected = family_of(intent) == question or (question in ("yes", "add_supplier") and intent in ("yes", "no"))
        adjusted[intent] += score * (_EXPECTED if expected and not named and not INTENTS[family].numeric else 1)
    return ranked(adjusted)


def _as_answer(intent: str, question: str | None, said: set[str], named: bool) -> str:
    """What an intent comes to as the answer to this question."""
    if question == "prefer" and intent == "unsure":
        return "prefer__skip"
    if question == "yes" and not named:
        if intent == "require" or (intent == "accept" and "plan" not in said):
            return "yes"
        if intent in ("no_change", "exclude") or (intent == "undo" and "undo" not in said):
            return "no"
    if question == "complaint" and "show" not in said:
        return (
            {"show__cost": "complaint__cost", "show__risk": "complaint__spread"}.get(intent, intent)
            if not said & {"breakdown"}
            else intent
        )
    return intent
