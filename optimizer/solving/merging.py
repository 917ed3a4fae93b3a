"""A small model whose optimum cannot be above the real one: futures merged into a few groups.

The mean of a group's flows fits the mean of its data, so with certain prices, merging only relaxes the model.
With uncertain prices it does not, since real flows can dodge a high price. There, each future's prices are first
restated with multipliers δ on its rows, which changes no plan's cost but makes the prices of different futures
nearly equal. Each column then takes its lowest restated price in the group. That bounds the optimum for any δ;
δ only decides how closely, and is fitted so that little is lost on the flows of a good plan.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from optimizer.scenario_table import Floats
from optimizer.solving.form import Form, Ints, Program, Rows

Groups = Sequence[Ints]


@dataclass(frozen=True)
class Reference:
    """A plan in the form's terms: its first stage, and its second stage by future."""

    first: Floats
    second: Floats


@dataclass(frozen=True)
class Merger:
    form: Form

    @cached_property
    def applies(self) -> bool:
        """Merging is sound only where no row scales a future's variable by a figure that varies."""
        first = self.form.first_count
        return all(
            not np.ptp(rows.value[:, rows.column >= first], axis=0).any()
            for rows in (self.form.each, self.form.overall)
        )

    @cached_property
    def prices_vary(self) -> bool:
        return bool(np.ptp(self.prices, axis=0).any())

    @property
    def prices(self) -> Floats:
        return self.form.cost[:, self.form.first_count :]

    @cached_property
    def recourse(self) -> sparse.csr_array:
        """The coefficients of a future's variables in its rows."""
        each, first = self.form.each, self.form.first_count
        own = each.column >= first
        shape = (each.count, self.form.second_count)
        return sparse.csr_array((each.value[0, own], (each.row[own], each.column[own] - first)), shape=shape)

    @cached_property
    def ends(self) -> Floats:
        """Each row's right-hand side, by future."""
        each = self.form.each
        return np.where(np.isfinite(each.upper), each.upper, each.lower)

    def room(self, first_stage: Floats) -> Floats:
        """What the first stage leaves of each right-hand side, by future."""
        each = self.form.each
        shared = np.flatnonzero(each.column < self.form.first_count)
        to_rows = sparse.csr_array(
            (first_stage[each.column[shared]], (each.row[shared], np.arange(len(shared)))),
            shape=(each.count, len(shared)),
        )
        return self.ends - (to_rows @ each.value[:, shared].T).T

    def at_mean_prices(self, groups: Groups) -> Program:
        """Good for finding plans. It is a bound only if prices do not vary."""
        return self._merged(groups).tiled()

    def relaxation(self, groups: Groups, reference: Reference) -> Program:
        merged, first = self._merged(groups), self.form.first_count
        if not self.prices_vary:
            return merged.tiled()
        each, cost, offset = self.form.each, merged.cost.copy(), 0.0
        shared = each.column < first
        capped, floored = np.isinf(each.lower[0]), np.isinf(each.upper[0])
        for position, group in enumerate(groups):
            delta = self.multipliers(group, reference)
            # An inequality's slack is a column too, and takes its own lowest price.
            extreme = np.where(capped, delta.max(axis=0), np.where(floored, delta.min(axis=0), 0.0))
            cost[position, first:] = (self.prices[group] - delta @ self.recourse).min(axis=0) + extreme @ self.recourse
            weighted = (delta - extreme) * self.form.probability[group, None]
            offset += float((weighted * self.ends[group]).sum())
            moved = (weighted[:, each.row[shared]] * each.value[group][:, shared]).sum(axis=0)
            cost[position, :first] -= np.bincount(each.column[shared], moved, first) / merged.probability[position]
        return replace(replace(merged, cost=cost).tiled(), offset=offset)

    def multipliers(self, group: Ints, reference: Reference) -> Floats:
        """δ, by future of the group and row: a least-squares fit of its price differences, weighted by flow."""
        chance = self.form.probability[group] / self.form.probability[group].sum()
        differences = self.prices[group] - chance @ self.prices[group]
        delta = np.zeros((len(group), self.form.each.count))
        if len(group) == 1 or not self.prices_vary:
            return delta
        flow = chance @ reference.second[group]
        used = self.recourse @ flow
        slack = np.abs(chance @ self.room(reference.first)[group] - used)
        rows = np.flatnonzero(self._balances | ((slack < 0.02 * np.abs(used)) & self._shared_limits))
        scale = max(float(flow.mean()), 1e-9)
        weight = flow / scale + self._likely_in_use
        system = self.recourse[rows]
        on_slack = np.where(self._equalities[rows], 1e-9, slack[rows] / scale + 1e-3)
        normal = system @ sparse.diags_array(weight) @ system.T + sparse.diags_array(on_slack)
        delta[:, rows] = splu(sparse.csc_array(normal)).solve(system @ (weight * differences).T).T
        return delta

    @cached_property
    def _equalities(self) -> np.ndarray:
        return np.isfinite(self.form.each.lower[0]) & np.isfinite(self.form.each.upper[0])

    @cached_property
    def _balances(self) -> np.ndarray:
        """The rows that the first stage has no part in."""
        each = self.form.each
        return np.bincount(each.row[each.column < self.form.first_count], minlength=each.count) == 0

    @cached_property
    def _shared_limits(self) -> np.ndarray:
        return np.diff(self.recourse.indptr) > 1

    @cached_property
    def _likely_in_use(self) -> Floats:
        """For sites that the reference leaves closed: the cheapest way to meet each balance is the likely one."""
        terms = self.recourse[np.flatnonzero(self._balances)].tocoo()
        weight = np.full(self.form.second_count, 1e-4)
        price = self.form.probability @ self.prices
        consumed = np.zeros(len(price), dtype=bool)
        consumed[terms.col[terms.data < 0]] = True
        supplying = (terms.data > 0) & ~consumed[terms.col]
        row, column = terms.row[supplying], terms.col[supplying]
        order = np.lexsort((price[column], row))
        _, cheapest = np.unique(row[order], return_index=True)
        weight[column[order][cheapest]] = 1e-2
        return weight

    def _merged(self, groups: Groups) -> Form:
        chance = self.form.probability
        mix = np.zeros((len(groups), len(chance)))
        for position, group in enumerate(groups):
            mix[position, group] = chance[group] / chance[group].sum()

        def mean(values: Floats) -> Floats:
            # Figures that never vary stay exact, infinite ones included.
            varies = (values != values[0]).any(axis=0)
            means = np.tile(values[0], (len(groups), 1))
            means[:, varies] = mix @ values[:, varies]
            return means

        def merged(rows: Rows) -> Rows:
            return Rows(rows.row, rows.column, mean(rows.value), mean(rows.lower), mean(rows.upper))

        probability = np.array([chance[group].sum() for group in groups])
        form = self.form
        return replace(
            form, probability=probability, each=merged(form.each), overall=merged(form.overall), cost=mean(form.cost)
        )
