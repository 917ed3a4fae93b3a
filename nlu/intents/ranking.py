"""A clause's intents, likeliest first."""

from collections.abc import Mapping
from dataclasses import dataclass

from nlu.intents.table import INTENTS, Intent, family_of

CERTAIN = 0.9
# Intents that make no act of a clause by themselves, or only a short answer.
IDLE = ("offtopic", "unsure", "no_change", "yes", "no", "amount")
# Their answers overlap, and each says what it shows.
QUESTIONS = ("award_look_up", "look_up", "show", "compare_plans", "price_rules", "bidder_feedback", "any_failure")
SUPPLIER_RULES = ("exclude", "require", "only", "dedicate")


@dataclass(frozen=True)
class IntentRanking:
    """Intents with their probabilities, likeliest first, and whether the first answers the open question."""

    candidates: tuple[tuple[str, float], ...]
    expected: bool = False

    @property
    def intent(self) -> str:
        return self.candidates[0][0]

    @property
    def probability(self) -> float:
        return self.candidates[0][1]

    @property
    def family(self) -> str:
        return family_of(self.intent)

    @property
    def row(self) -> Intent:
        return INTENTS[self.family]

    @property
    def kin_probability(self) -> float:
        """That the clause is this intent or one so like it that they would be cut from a message alike."""
        groups = (SUPPLIER_RULES, ("why", "why_not"), QUESTIONS)
        kin = next((group for group in groups if self.family in group), (self.family,))
        return self.share(*kin)

    def share(self, *families: str) -> float:
        return sum(probability for intent, probability in self.candidates if family_of(intent) in families)


def rank(scores: Mapping[str, float], question: str = "") -> IntentRanking:
    total = sum(scores.values()) or 1
    candidates = sorted(((name, score / total) for name, score in scores.items()), key=lambda one: (-one[1], one[0]))
    return IntentRanking(tuple(candidates), is_answer_to(candidates[0][0], question))


def is_answer_to(intent: str, question: str) -> bool:
    """Whether this kind of open question expects the intent."""
    if intent in ("yes", "no"):
        return question in ("yes", "add_supplier")
    return question in ("prefer", "complaint") and family_of(intent) == question
