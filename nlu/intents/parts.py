"""What the second reader, which sees the whole message, makes of each stretch of it."""

from collections import defaultdict

from nlu.classifiers.labels import QUALIFIERS, REMARK, Scores
from nlu.slots.clause import Context
from nlu.text.tokens import Tokens

_CLEAR_ALONE, _CONTEXT_SHARE = 0.75, 0.5
_ENOUGH_OF_AN_ACT = 0.5


def part_scores(tokens: Tokens, context: Context) -> Scores:
    """The mean over these tokens of the act that each belongs to. Empty without the adapted model."""
    said = [scores for token in tokens if token.kind != "mark" and (scores := context.parts.get(token.start))]
    mean: Scores = defaultdict(float)
    for scores in said:
        for label, probability in scores.items():
            mean[label] += probability / len(said)
    return dict(mean)


def remark_share(tokens: Tokens, context: Context) -> float:
    """The probability that the message says all that it means without these words."""
    narrows = any(context.tags.get(token.start) in QUALIFIERS for token in tokens)
    return 0 if narrows else part_scores(tokens, context).get(REMARK, 0)


def in_context(alone: Scores, tokens: Tokens, context: Context) -> Scores:
    """The intents of a stretch. Where they are unclear by themselves, its neighbours have a say."""
    among = part_scores(tokens, context)
    if not among or len(tokens) + 1 >= len(context.message) or max(alone.values()) >= _CLEAR_ALONE:
        return alone
    # An act with its reason attached is no less an act.
    in_acts = min(1.0, (1 - among.pop(REMARK, 0)) / _ENOUGH_OF_AN_ACT)
    scale = in_acts / (sum(among.values()) or 1)
    among = {intent: scale * probability for intent, probability in among.items()} | {"offtopic": 1 - in_acts}
    return {intent: (1 - _CONTEXT_SHARE) * own + _CONTEXT_SHARE * among.get(intent, 0) for intent, own in alone.items()}
