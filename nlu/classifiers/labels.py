"""What the classifiers say of a message, besides its intents."""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

Scores = dict[str, float]

# A message states a change, supposes one, or casts doubt on one: it asks whether it is so, or reports hearsay.
STATES, SUPPOSES, DOUBTS = "states", "supposes", "doubts"
MOODS = (SUPPOSES, DOUBTS)

# A token is meant as it stands, is a name or figure in an aside, or belongs to words that narrow a change.
MEANT, ASIDE = "meant", "aside"
# `goods` are those that the problem lacks.
QUALIFIERS = ("period", "condition", "exception", "subset", "measure", "comparison", "goods")

# Each token is part of an act, and then has its intent, or of a remark that could be left out.
REMARK = "remark"

_SURE_IT_STATES, _SURE_OF_ASIDE = 0.72, 0.35
_MAY_QUALIFY, _SURE_ALONE, _SURE_TOGETHER = 0.3, 0.65, 1.4


class Annotation(NamedTuple):
    """The probability of each mood for a whole message, and of each tag and part for each of its tokens."""

    mood: Scores
    tags: Sequence[Scores]
    # Only the adapted model can tell these.
    parts: Sequence[Scores] = ()

    def best_mood(self) -> str:
        """In doubt, a message is not taken as stated."""
        return STATES if self.mood[STATES] >= _SURE_IT_STATES else max(MOODS, key=self.mood.__getitem__)

    def best_tags(self) -> list[str]:
        """A qualifier is a run of likely tokens with enough weight between them, so that it is found whole."""
        found = []
        for in_run, run in groupby(self.tags, lambda scores: _qualifier_share(scores) >= _MAY_QUALIFY):
            tokens = list(run)
            shares = [_qualifier_share(scores) for scores in tokens]
            kind = max(QUALIFIERS, key=lambda tag: sum(scores[tag] for scores in tokens))
            is_sure = max(shares) >= _SURE_ALONE or sum(shares) >= _SURE_TOGETHER
            if in_run and is_sure and (len(tokens) > 1 or kind != "condition"):  # One word is no condition.
                found += [kind] * len(tokens)
            else:
                found += [ASIDE if scores[ASIDE] >= _SURE_OF_ASIDE else MEANT for scores in tokens]
        return found


def _qualifier_share(scores: Scores) -> float:
    return sum(scores[tag] for tag in QUALIFIERS)
