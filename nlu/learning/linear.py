"""A ridge classifier. It has a closed form, so training takes a second and always gives the same model."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from nlu.learning.features import Features


@dataclass(frozen=True)
class Linear:
    labels: np.ndarray
    features: np.ndarray
    rarity: np.ndarray
    weights: np.ndarray
    embedding_weights: np.ndarray

    @classmethod
    def fit(
        cls, rows: Sequence[Features], labels: Sequence[str], penalty: float, embeddings: np.ndarray | None = None
    ) -> Self:
        from scipy import linalg, sparse

        counts = Counter(name for row in rows for name in row)
        column = {name: index for index, name in enumerate(sorted(counts))}
        rarity = np.array([_rarity(counts[name], len(rows)) for name in column], dtype=np.float32)
        columns = np.fromiter((column[name] for row in rows for name in row), dtype=np.int32)
        values = np.fromiter((value for row in rows for value in row.values()), dtype=np.float32) * rarity[columns]
        table = sparse.csr_array((values, columns, np.cumsum([0, *map(len, rows)])), shape=(len(rows), len(column)))
        table = sparse.diags_array(1 / np.sqrt(table.power(2).sum(axis=1))) @ table
        dense = np.zeros((len(rows), 0), dtype=np.float32) if embeddings is None else embeddings

        # There are fewer messages than features, so the dual form is the smaller system.
        gram = (table @ table.T).toarray() + dense @ dense.T
        gram[np.diag_indices_from(gram)] += penalty
        classes = np.array(sorted(set(labels)))
        targets = (np.array(labels)[:, None] == classes).astype(np.float32)
        dual = linalg.cho_solve(linalg.cho_factor(gram, overwrite_a=True, check_finite=False), targets)
        return cls(classes, np.array(list(column)), rarity, table.T @ dual, dense.T @ dual)

    @cached_property
    def _column(self) -> Mapping[str, int]:
        return {name: index for index, name in enumerate(self.features.tolist())}

    def probabilities(self, row: Features, sharpness: float, embedding: np.ndarray | None = None) -> dict[str, float]:
        known = [name for name in row if name in self._column]
        columns = [self._column[name] for name in known]
        values = np.array([row[name] for name in known]) * self.rarity[columns]
        # Words never seen in training dilute the rest, so that strange text gets no confident answer.
        unseen = sum(value**2 for name, value in row.items() if name not in self._column) * _UNSEEN_RARITY**2
        scores = values @ self.weights[columns] / (math.sqrt(values @ values + unseen) or 1)
        if embedding is not None:
            scores += embedding @ self.embedding_weights
        odds = np.exp(sharpness * (scores - scores.max()))
        return dict(zip(self.labels.tolist(), (odds / odds.sum()).tolist(), strict=True))


_UNSEEN_RARITY = 1.5


def _rarity(count: int, total: int) -> float:
    return math.sqrt(1 + math.log(total / count))
