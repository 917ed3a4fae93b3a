"""Trains the two classifiers, and keeps them on disk."""

import contextlib
import hashlib
import os
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Self

import numpy as np

from nlu.corpus import Example, examples
from nlu.learning.encoder import Encoder
from nlu.learning.features import Features, clause_features, masked, role_features
from nlu.learning.linear import Linear
from nlu.learning.variants import variants
from nlu.locations import bundled_data, home
from nlu.text.tokens import Tokens

# Chosen by cross-validation (benchmarks/language_calibration.py). Sharpness turns scores into honest probabilities.
_INTENT_SHARPNESS, _ROLE_SHARPNESS = 4.2, 3.0
_EMBEDDING_WEIGHT = 0.8
_CACHES_KEPT = 4


@dataclass(frozen=True)
class Models:
    intent: Linear
    role: Linear
    encoder: Encoder | None

    @classmethod
    def trained(cls, messages: Sequence[Example], encoder: Encoder | None) -> Self:
        from nlu.text.analysis import analysed_example

        clauses: list[Tokens] = []
        intents: list[str] = []
        role_rows: list[Features] = []
        roles: list[str] = []
        for number, message in enumerate(messages):
            tokens, labelled = analysed_example(message)
            forms = [tokens, *variants(tokens, message.intent, number)]
            clauses += forms
            intents += [message.intent] * len(forms)
            if message.intent not in ("offtopic", "no_change"):
                role_rows += [role_features(tokens, index, message.intent.partition("__")[0]) for index in labelled]
                roles += labelled.values()
        intent = Linear.fit([clause_features(tokens) for tokens in clauses], intents, _embedded(clauses, encoder))
        return cls(intent, Linear.fit(role_rows, roles), encoder)

    @classmethod
    def cached(cls, encoder: Encoder | None) -> Self:
        path = home() / "language" / f"{_fingerprint(encoder)}.npz"
        try:
            with np.load(path) as stored:
                intent, role = (
                    Linear(*(stored[f"{part}_{f.name}"] for f in fields(Linear))) for part in ("intent", "role")
                )
            return cls(intent, role, encoder)
        except Exception:  # Absent or damaged in any way: training again is the cure for all of them.
            models = cls.trained(examples(), encoder)
        with contextlib.suppress(OSError):  # A home that cannot be written costs only time.
            models._save(path)
        return models

    def intents(self, clauses: Sequence[Tokens]) -> list[dict[str, float]]:
        vectors = _embedded(clauses, self.encoder)
        return [
            self.intent.probabilities(
                clause_features(tokens), _INTENT_SHARPNESS, None if vectors is None else vectors[i]
            )
            for i, tokens in enumerate(clauses)
        ]

    def roles(self, tokens: Tokens, family: str) -> dict[int, dict[str, float]]:
        return {
            index: self.role.probabilities(role_features(tokens, index, family), _ROLE_SHARPNESS)
            for index, token in enumerate(tokens)
            if token.quantity or (token.criterion and family == "priority") or (token.option and family == "prefer")
        }

    def _save(self, path: Path) -> None:
        arrays = {
            f"{part}_{f.name}": getattr(getattr(self, part), f.name)
            for part in ("intent", "role")
            for f in fields(Linear)
        }
        path.parent.mkdir(parents=True, exist_ok=True)
        handle, draft = tempfile.mkstemp(dir=path.parent, suffix=".part")
        with os.fdopen(handle, "wb") as file:
            np.savez(file, **arrays)
        Path(draft).replace(path)
        for stale in sorted(path.parent.iterdir(), key=lambda file: -file.stat().st_mtime)[_CACHES_KEPT:]:
            stale.unlink()


def _embedded(clauses: Sequence[Tokens], encoder: Encoder | None) -> np.ndarray | None:
    return encoder.encode([masked(tokens) for tokens in clauses]) * _EMBEDDING_WEIGHT if encoder else None


def _fingerprint(encoder: Encoder | None) -> str:
    """Changes with the training messages, with the code that reads them, and with the model."""
    package = Path(__file__).resolve().parents[1]
    sources = [package / "corpus.py", *package.glob("text/*.py"), *package.glob("learning/*.py")]
    digest = hashlib.sha256((encoder.identity if encoder else "").encode())
    for path in sorted([*sources, *(bundled_data() / "messages").glob("*.*")]):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:24]
