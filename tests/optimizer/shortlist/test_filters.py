from itertools import combinations

import numpy as np
import pytest

from optimizer.shortlist.filters import normalised, orders_of_efficiency, smart_filter


def test_normalising_maps_the_best_to_0_and_the_worst_to_1():
    scores = np.array([[10, 7, 1], [30, 7, 1 + 1e-9], [15, 7, 1]])
    assert normalised(scores, 1e-6).tolist() == [[0, 0, 0], [1, 0, 0], [0.25, 0, 0]]


def test_the_smart_filter_drops_dominated_repeated_and_near_rows():
    scores = np.array([[0.0, 1.0], [0.5, 0.5], [0.5, 0.5], [0.52, 0.49], [0.6, 0.7], [1.0, 0.0]])
    assert smart_filter(scores, 0.05) == [0, 1, 5]
    assert smart_filter(scores, 0.001) == [0, 1, 3, 5]


def test_orders_as_in_the_papers_figure_5():
    """Its relations, with figures of our own: orders 2, 3 and 3, and the third solution inefficient."""
    scores = np.array([[0.4, 0.0, 0.0], [0.0, 0.6, 0.9], [1.0, 1.0, 1.0], [0.2, 0.8, 0.4]])
    assert orders_of_efficiency(scores) == [2, 3, 4, 3]


@pytest.mark.parametrize("seed", range(10))
def test_orders_agree_with_trying_every_subset(seed):
    scores = np.random.default_rng(seed).integers(0, 4, (5, 5)).astype(float)

    def efficient(row, size):
        subsets = map(list, combinations(range(5), size))
        return not any((o[s] <= row[s]).all() and (o[s] < row[s]).any() for s in subsets for o in scores)

    assert orders_of_efficiency(scores) == [next(k for k in range(1, 7) if efficient(row, k)) for row in scores]
