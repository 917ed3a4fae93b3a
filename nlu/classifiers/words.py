"""The first reader: linear classifiers of words and word groups. It trains in two minutes, on any computer."""

import contextlib
import hashlib
import logging
import os
import tempfile
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Self

import numpy as np

from nlu.classifiers.dataset import Instance, Recombiner, label_example, name_variants
from nlu.classifiers.features import Features, clause_features, mood_features, role_features, tag_features
from nlu.classifiers.labels import MEANT, Annotation, Scores
from nlu.classifiers.linear import LinearClassifier
from nlu.text.corpus import Example, examples, wrappers
from nlu.text.tokens import Tokens
from optimizer.locations import bundled_data, home

# Chosen by cross-validation (benchmarks/language_calibration.py). Sharpness turns scores into honest probabilities.
_INTENT_SHARPNESS, _SHARPNESS = 4.8, 3.0
_INTENT_STRICTNESS = 2
# Recombined messages for each one that was written, and how many of the plain words in them the tagger sees.
_RECOMBINED, _RECOMBINED_FOR_INTENTS, _ONE_PLAIN_WORD_IN = 0.5, 0.15, 4
_CACHES_KEPT = 12

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class WordReader:
    """One classifier for each thing that is asked of a message."""

    intent: LinearClassifier
    role: LinearClassifier
    mood: LinearClassifier
    tag: LinearClassifier

    @classmethod
    def train(cls, messages: Sequence[Example]) -> Self:
        written = [label_example(message) for message in messages]
        variants = [variant for number, one in enumerate(written) for variant in name_variants(one, number)]
        recombined = Recombiner(written).sample(int(_RECOMBINED * len(written)))
        for_intents = [*written, *variants, *recombined[: int(_RECOMBINED_FOR_INTENTS * len(written))]]
        goods = [one for one in variants if "goods" in one.tags]
        roles = ((one, index, role) for one in written for index, role in (one.roles or {}).items())
        return cls(
            _fit(((clause_features(one.tokens), one.intent) for one in for_intents if one.intent), _INTENT_STRICTNESS),
            _fit((role_features(one.tokens, index, one.family), role) for one, index, role in roles),
            _fit((mood_features(one.tokens), one.mood) for one in (*written, *recombined) if one.mood),
            _fit(row for number, one in enumerate((*written, *goods, *recombined)) for row in _tag_rows(one, number)),
        )

    @classmethod
    def up_to_date(cls) -> Self:
        """The shipped reader or a stored one, if it was trained on today's messages. Otherwise a new one."""
        stamp = fingerprint()
        path = home() / "language" / f"{stamp}.npz"
        for stored in (shipped_words(), path):
            if reader := cls._load(stored, stamp):
                return reader
        reader = cls.train(examples())
        with contextlib.suppress(OSError):  # A home that cannot be written costs only time.
            reader.save(path)
            for stale in sorted(path.parent.iterdir(), key=lambda file: -file.stat().st_mtime)[_CACHES_KEPT:]:
                stale.unlink()
        return reader

    def intents(self, tokens: Tokens) -> Scores:
        return self.intent.probabilities(clause_features(tokens), _INTENT_SHARPNESS)

    def roles(self, tokens: Tokens, family: str) -> dict[int, Scores]:
        return {
            index: self.role.probabilities(role_features(tokens, index, family), _SHARPNESS)
            for index, token in enumerate(tokens)
            if token.quantity or (token.criterion and family == "priority") or (token.option and family == "prefer")
        }

    def annotate(self, tokens: Tokens) -> Annotation:
        tags = [self._tag(tokens, index) for index in range(len(tokens))]
        return Annotation(self.mood.probabilities(mood_features(tokens), _SHARPNESS), tags)

    def _tag(self, tokens: Tokens, index: int) -> Scores:
        """Training saw only some of the plain words, so they get their weight back."""
        scores = self.tag.probabilities(tag_features(tokens, index), _SHARPNESS)
        scores[MEANT] *= _ONE_PLAIN_WORD_IN if tokens[index].kind in ("word", "mark") else 1
        total = sum(scores.values())
        return {tag: score / total for tag, score in scores.items()}

    def save(self, path: Path) -> None:
        arrays = {
            f"{part.name}_{name}": array
            for part in fields(self)
            for name, array in getattr(self, part.name).as_arrays().items()
        }
        path.parent.mkdir(parents=True, exist_ok=True)
        handle, partial = tempfile.mkstemp(dir=path.parent, suffix=".part")
        with os.fdopen(handle, "wb") as file:
            np.savez_compressed(file, fingerprint=np.array(fingerprint()), **arrays)
        Path(partial).chmod(0o644)
        Path(partial).replace(path)

    @classmethod
    def _load(cls, path: Path, stamp: str) -> Self | None:
        try:
            with np.load(path) as stored:
                if stored["fingerprint"] != stamp:
                    return None
                return cls(*(LinearClassifier.from_arrays(_part(stored, part.name)) for part in fields(cls)))
        except FileNotFoundError:
            return None
        except Exception as error:  # A file is damaged in many ways, and training again is the cure for all of them.
            _log.info("stored classifiers are unreadable", extra={"cause": f"{path.name}: {error!r}"})
            return None


def shipped_words() -> Path:
    """Where `make train` leaves the word reader."""
    return bundled_data() / "trained" / "words.npz"


def fingerprint() -> str:
    """Changes with the training messages, and with the code that turns them into features."""
    package = Path(__file__).resolve().parents[1]
    own = (package / "classifiers" / f"{name}.py" for name in ("dataset", "features", "labels", "linear", "words"))
    digest = hashlib.sha256(repr((examples(), wrappers())).encode())
    for path in (*sorted(package.glob("text/**/*.py")), *own, *sorted((bundled_data() / "messages").glob("*.toml"))):
        digest.update(path.read_text(encoding="utf-8").encode())
    return digest.hexdigest()[:24]


def _part(stored: Mapping[str, np.ndarray], name: str) -> dict[str, np.ndarray]:
    return {key.removeprefix(f"{name}_"): stored[key] for key in stored if key.startswith(f"{name}_")}


def _tag_rows(instance: Instance, number: int) -> Iterable[tuple[Features, str]]:
    for index, tag in enumerate(instance.tags):
        is_plain = tag == MEANT and instance.tokens[index].kind in ("word", "mark")
        if not is_plain or (number + index) % _ONE_PLAIN_WORD_IN == 0:
            yield tag_features(instance.tokens, index), tag


def _fit(rows: Iterable[tuple[Features, str]], strictness: float = 1) -> LinearClassifier:
    features, labels = zip(*rows, strict=True)
    return LinearClassifier.fit(features, labels, strictness)
