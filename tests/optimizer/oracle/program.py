"""A linear program over named variables, none of them negative. A sum is a list of (name, coefficient)."""

import math

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import coo_array


def scaled(terms, factor):
    return [(name, coefficient * factor) for name, coefficient in terms]


class Program:
    def __init__(self):
        self._rows = []

    def at_most(self, terms, bound):
        if math.isfinite(bound):
            self._rows.append((terms, bound))

    def at_least(self, terms, bound):
        self.at_most(scaled(terms, -1), -bound)

    def near(self, terms, value):
        slack = 1e-4 + 1e-7 * abs(value)
        self.at_least(terms, value - slack)
        self.at_most(terms, value + slack)

    def minimum(self, objective):
        """Infinite if the rows cannot all hold."""
        columns = {None: 0}
        sums = [objective, *(terms for terms, _ in self._rows)]
        cells = [
            (row, columns.setdefault(name, len(columns)), coefficient)
            for row, terms in enumerate(sums)
            for name, coefficient in [(None, 0.0), *terms]
        ]
        rows, places, values = zip(*cells, strict=True)
        matrix = coo_array((values, (rows, places))).tocsr()
        result = linprog(matrix[[0]].toarray()[0], matrix[1:], np.array([bound for _, bound in self._rows]))
        assert result.status in (0, 2), result.message
        return result.fun if result.status == 0 else math.inf
