"""Two readers whose probabilities are averaged, so that a sure answer needs them to agree."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from nlu.classifiers.encoder import NeighbourReader, Prediction, TunedReader
from nlu.classifiers.labels import STATES, Annotation, Scores
from nlu.classifiers.words import WordReader
from nlu.text.tokens import Tokens

# The second reader's share of each vote. Word order says little of mood and tags, so it has more of those.
_SHARES = {"intent": 0.5, "role": 0.5, "mood": 0.65, "tag": 0.75}
_UNTUNED_SHARE = 0.2
# With less of the first reader's vote on intents that the second knows, a message is likely to hold a newer one.
_FAMILIAR = 0.8
# The readers were trained on short messages, so a long one is annotated a few sentences at a time.
_LONGEST_WINDOW = 60


@dataclass(frozen=True)
class Ensemble:
    """Without a second reader, the word reader answers alone."""

    words: WordReader
    second: TunedReader | NeighbourReader | None = None

    def intents(self, clauses: Sequence[Tokens]) -> list[Scores]:
        share = _SHARES["intent"] if isinstance(self.second, TunedReader) else _UNTUNED_SHARE
        return [
            _average(self.words.intents(tokens), second.intent, share)
            for tokens, second in zip(clauses, self._predict(clauses), strict=True)
        ]

    def roles(self, tokens: Tokens, family: str) -> dict[int, Scores]:
        roles, (second,) = self.words.roles(tokens, family), self._predict([tokens])
        if not second.role or family not in {intent.partition("__")[0] for intent in second.intent}:
            return roles
        return {index: _average(scores, second.role[index], _SHARES["role"]) for index, scores in roles.items()}

    def annotate(self, tokens: Tokens) -> Annotation:
        """A long message has the mood of whichever part is least plainly stated."""
        windows = [self._annotate_window(window) for window in _windows(tokens)]
        mood = min((window.mood for window in windows), key=lambda mood: mood[STATES])
        tags = [scores for window in windows for scores in window.tags]
        return Annotation(mood, tags, [scores for window in windows for scores in window.parts])

    def _annotate_window(self, tokens: Tokens) -> Annotation:
        first, (second,) = self.words.annotate(tokens), self._predict([tokens])
        if not second.mood:
            return first
        familiar = _known_mass(self.words.intents(tokens), second.intent)
        tags = [_average(*pair, familiar * _SHARES["tag"]) for pair in zip(first.tags, second.tag, strict=True)]
        parts = second.part if familiar > _FAMILIAR else [{}] * len(tokens)
        return Annotation(_average(first.mood, second.mood, familiar * _SHARES["mood"]), tags, parts)

    def _predict(self, messages: Sequence[Tokens]) -> list[Prediction]:
        return self.second.predict(messages) if self.second else [Prediction({})] * len(messages)


def _known_mass(first: Scores, second: Scores) -> float:
    return sum(probability for label, probability in first.items() if label in second)


def _average(first: Scores, second: Scores, share: float) -> Scores:
    """The second reader has no say on labels that were added after it was trained: those keep their probability."""
    scale = _known_mass(first, second) / (sum(second.get(label, 0) for label in first) or 1)
    return {
        label: (1 - share) * probability + share * scale * second[label] if label in second else probability
        for label, probability in first.items()
    }


def _windows(tokens: Tokens) -> Iterator[Tokens]:
    start = 0
    while len(tokens) - start > _LONGEST_WINDOW:
        last = start + _LONGEST_WINDOW
        end = next((at for at in range(last, start, -1) if tokens[at - 1].word in (".", "?", "!", "\n")), last)
        yield tokens[start:end]
        start = end
    yield tokens[start:]
