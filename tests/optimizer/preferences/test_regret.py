from itertools import combinations

import numpy as np
import pytest
from scipy.optimize import linprog

from optimizer.preferences.polytope import Polytope
from optimizer.preferences.regret import choose_pair, regrets, setwise_regret, undominated


def random_case(seed, size=3):
    """Plans on a curved front, and a polytope cut by one manager's choices among them."""
    rng = np.random.default_rng(seed)
    directions = rng.random((9, size + 1))
    vectors = 2 - directions / np.linalg.norm(directions, axis=1, keepdims=True)
    truth = np.array([1, *rng.dirichlet(np.ones(size + 1))[1:]])
    leads = vectors[:2] - vectors[2:4]
    return vectors, Polytope(-np.sign(leads @ truth)[:, None] * leads)


@pytest.mark.parametrize("size", [1, 2, 3, 5])
def test_the_corners_are_where_enough_faces_meet(size):
    _, polytope = random_case(size, size)
    faces = [
        rows for rows in map(np.array, combinations(polytope.rows, size)) if abs(np.linalg.det(rows[:, 1:])) > 1e-9
    ]
    meetings = [np.array([1, *np.linalg.solve(rows[:, 1:], -rows[:, 0])]) for rows in faces]
    expected = {tuple(point.round(7)) for point in meetings if (polytope.rows @ point).max() < 1e-9}
    assert {tuple(corner.round(7)) for corner in polytope.corners} == expected
    assert polytope.holds(polytope.centre)


def test_opposite_cuts_leave_nothing():
    assert Polytope(np.array([[-0.2, 1, 0], [0.3, -1, 0]])).is_empty
    assert Polytope(np.array([[1.0, 0, 0]])).is_empty
    assert not Polytope(np.array([[-0.3, 1, 0], [0.2, -1, 0]])).is_empty


def test_a_cap_is_not_reported_as_something_learned():
    polytope = Polytope(np.array([[0.2, -1, 0], [-0.1, 0, 1]]))
    assert polytope.extent(0) == pytest.approx((0.2, np.inf))
    assert polytope.extent(1) == pytest.approx((0, 0.1))
    coupled = Polytope(np.array([[0.0, 1, -2]]))
    assert coupled.extent(0) == (0, np.inf)
    assert coupled.extent(0, through=np.array([1, 0.1, 0.2])) == pytest.approx((0, 0.4))


@pytest.mark.parametrize("seed", range(4))
def test_regret_is_largest_at_a_corner(seed):
    vectors, polytope = random_case(seed)
    inside = np.random.default_rng(seed).dirichlet(np.full(len(polytope.corners), 0.2), 2000) @ polytope.corners
    at_corners = regrets(vectors, polytope.corners).max(axis=1)
    assert (regrets(vectors, inside).max(axis=1) <= at_corners + 1e-12).all()
    assert at_corners.max() > 0


def test_the_papers_dominated_solution_is_never_asked_about():
    """Section 5.2.3, with its utilities turned into costs."""
    corners = np.array([[1, 0, 0], [0.5, 0.5, 0], [0, 0, 1]])
    vectors = 3.0 - np.array([[2, 0, 2], [2, 2, 0], [0, 2, 2], [2, 0, 2]])
    assert undominated(regrets(vectors, corners)) == [0, 1]
    for rule in ("mmd", "mds", "smmr"):
        assert choose_pair(vectors, corners, rule, lambda _: True) == (0, 1)
        assert choose_pair(vectors, corners, rule, lambda pair: pair != (0, 1)) is None


@pytest.mark.parametrize("seed", range(4))
def test_setwise_regret_agrees_with_the_papers_linear_programmes(seed):
    vectors, polytope = random_case(seed)
    faces = np.column_stack([polytope.rows, np.zeros(len(polytope.rows))])

    def loss_to(rival):
        """The weights are scaled so that the rival scores one, which makes the loss relative."""
        behind = np.column_stack([rival - vectors[[4, 5]], np.ones(2)])
        rows, bounds = np.vstack([faces, behind]), [(0, None)] * 4 + [(None, None)]
        return -linprog([0, 0, 0, 0, -1], rows, np.zeros(len(rows)), [[*rival, 0]], [1], bounds).fun

    assert setwise_regret(vectors, polytope.corners, (4, 5)) == pytest.approx(max(map(loss_to, vectors)), abs=1e-8)


def test_each_rule_picks_its_own_pair():
    # Plan k is best at corner k. The regrets of 0 and 1 at each other's corner are 0.9 and 0.1; 1 and 2, 0.3 each.
    vectors = np.array([[1.0, 1.9, 1.05], [1.1, 1.0, 1.3], [1.2, 1.3, 1.0]])
    picks = {rule: choose_pair(vectors, np.eye(3), rule, lambda _: True) for rule in ("mmd", "mds", "smmr")}
    least = min(combinations(range(3), 2), key=lambda pair: setwise_regret(vectors, np.eye(3), pair))
    assert picks == {"mmd": (1, 2), "mds": (0, 1), "smmr": least}
