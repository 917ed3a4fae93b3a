"""The search: a good plan soon, then the proof.

1. Scout. Choose on a few merged futures, price the choice on all of them, and cut the groups that misled.
2. Bound. Solve the merged model as a relaxation. Often that already proves the plan.
3. Close the rest. The hubs (plants and warehouses) of a plan that still looks promising span a small part of the
   whole model. Solve that part exactly, shut it out of the relaxation, and go back to 2.
"""

import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from scipy import sparse

from optimizer.goal import Goal
from optimizer.plan import Plan
from optimizer.scenario_table import Floats
from optimizer.solving import highs
from optimizer.solving.derive import Derived
from optimizer.solving.form import Flags, Program
from optimizer.solving.grouping import first_groups, regroup
from optimizer.solving.incumbent import Incumbent, Priced
from optimizer.solving.merging import Merger
from optimizer.solving.progress import Report
from optimizer.solving.relaxation import Relaxer
from optimizer.solving.shrink import shrink

# Up to this many columns, the whole model solves as quickly as a merged one.
_SMALL_COLUMNS = 300
_SCOUTING_ROUNDS, _SCOUTING_GAP = 4, 0.003
_NEW_GROUPS_A_ROUND = 6
# A relaxation for a large model has only to tell good hubs from bad ones.
_COARSE_TOLERANCE = 0.002


def prove(derived: Derived, goal: Goal, gap: float, deadline: float, report: Report, start: Plan | None) -> Plan:
    incumbent = Incumbent(derived, goal, gap, deadline, report)
    form = incumbent.form
    futures = len(form.probability)
    if futures <= 3 or futures * form.second_count <= _SMALL_COLUMNS or not _has_choices(incumbent):
        _solve_exactly(incumbent, incumbent.whole, is_everything=True)
    else:
        _Search(incumbent).run(start)
    return incumbent.result()


def _has_choices(incumbent: Incumbent) -> bool:
    form = incumbent.form
    return bool((form.integer & (form.lower < form.upper)).any())


def _solve_exactly(incumbent: Incumbent, program: Program, is_everything: bool = False) -> float:
    """Returns a bound on the plans that `program` allows."""
    result = highs.run(
        program,
        incumbent.deadline,
        0.9 * incumbent.gap,
        cutoff=incumbent.value * (1 - 0.5 * incumbent.gap),
        on_solution=incumbent.offer,
        on_bound=incumbent.raise_bound if is_everything else None,
    )
    if result.values is not None:
        incumbent.offer(result.values, result.row_duals)
        if result.row_duals is None:
            incumbent.price(result.values)
    if is_everything:
        incumbent.raise_bound(result.bound)
    return result.bound


class _Search:
    def __init__(self, incumbent: Incumbent) -> None:
        self._incumbent = incumbent
        self._merger = Merger(incumbent.form)
        self._relaxer = Relaxer(self._merger)
        self._groups = first_groups(self._merger)
        model = incumbent.derived.model
        self._suppliers = incumbent.derived.columns(model.chosen.values())
        receivers = {supplier for (supplier, _), role in model.problem.roles.items() if role != "source"}
        self._hubs = self._suppliers[[name in receivers or not receivers for name in model.chosen]]
        # The sets of hubs within which everything is known, and the least that a plan within them can cost.
        self._closed: list[Flags] = []
        self._closed_bound = np.inf
        self._closed_columns = 0

    def run(self, start: Plan | None) -> None:
        incumbent = self._incumbent
        self._scout(start)
        if self._merger.applies:
            with ThreadPoolExecutor(1) as beside:
                while not self._finished and self._bound_and_close(beside):
                    pass
        if not self._finished:
            rest = self._outside_closed(incumbent.whole)
            bound = _solve_exactly(incumbent, rest, is_everything=not self._closed)
            incumbent.raise_bound(min(bound, self._closed_bound))

    @property
    def _finished(self) -> bool:
        return self._incumbent.proven or time.monotonic() >= self._incumbent.deadline

    @property
    def _is_large(self) -> bool:
        return self._incumbent.form.second_count > 200

    def _scout(self, start: Plan | None) -> None:
        """Looks only among the suppliers of the last plan, and then among the hubs that a fractional plan uses."""
        incumbent = self._incumbent
        if start is not None and start.selected:
            absent = [name not in start.selected for name in incumbent.derived.model.chosen]
            self._try(self._merger.at_mean_prices(self._groups).without(self._suppliers[absent]))
        for _ in range(_SCOUTING_ROUNDS if self._is_large or incumbent.best is None else 0):
            merged = self._merger.at_mean_prices(self._groups)
            fractional = highs.run(merged.relaxed(), incumbent.deadline).values
            if fractional is None:
                return
            groups = len(self._groups)
            self._try(merged.without(self._hubs[fractional[self._hubs] < 1e-6]))
            if len(self._groups) == groups or not self._is_large:
                return

    def _try(self, merged: Program) -> None:
        result = highs.run(merged, self._incumbent.deadline, _SCOUTING_GAP, cutoff=self._incumbent.value, guess=True)
        if result.values is not None and (priced := self._incumbent.price(result.values)) is not None:
            self._regroup(priced)

    def _regroup(self, priced: Priced) -> bool:
        """Returns whether any group was cut."""
        before = len(self._groups)
        exact_enough = _COARSE_TOLERANCE if self._is_large and self._merger.prices_vary else 0.4 * self._incumbent.gap
        tolerance = priced.value * (max(exact_enough, 1e-9) if priced.feasible else 0.1)
        most = min(before + _NEW_GROUPS_A_ROUND * (1 if self._is_large else 3), len(self._incumbent.form.probability))
        futures = np.arange(len(self._incumbent.form.probability))
        delta = self._relaxer.multipliers(futures, priced.reference) if priced.feasible else None
        self._groups = regroup(self._merger, self._groups, priced.reference, priced.duals, delta, tolerance, most)
        return len(self._groups) > before

    def _bound_and_close(self, beside: ThreadPoolExecutor) -> bool:
        """One round of steps 2 and 3. Returns False when only the whole model can say more."""
        incumbent = self._incumbent
        if 2 * len(self._groups) > len(incumbent.form.probability):
            return False
        closing = None
        if incumbent.best is not None and self._is_large and self._merger.prices_vary:
            # The relaxation cannot be exact here, so the best plan's own hubs will have to be closed anyway.
            region = self._close(incumbent.best.reference.first)
            closing = None if region is None else beside.submit(_solve_exactly, incumbent, region)
        if incumbent.best is None:
            relaxed, is_bound = self._merger.at_mean_prices(self._groups), not self._merger.prices_vary
        else:
            relaxed, is_bound = self._relaxer.program(self._groups, incumbent.best.reference), True

        def outside(bound: float) -> None:
            if is_bound and (closing is None or closing.done()):
                incumbent.raise_bound(min(bound, self._closed_bound, closing.result() if closing else np.inf))

        cutoff = incumbent.value * (1 - (0.9 if self._closed else 0.1) * incumbent.gap)
        result = highs.run(
            self._outside_closed(relaxed), incumbent.deadline, 0.2 * incumbent.gap, cutoff, on_bound=outside
        )
        if closing is not None:
            self._closed_bound = min(self._closed_bound, closing.result())
        if is_bound or result.bound == np.inf:
            incumbent.raise_bound(min(result.bound, self._closed_bound))
        if result.values is None:
            return False
        if self._finished and incumbent.best is not None and result.objective >= incumbent.value:
            return False
        priced = incumbent.price(result.values)
        if priced is None or self._finished:
            return False
        if self._regroup(priced):
            return True
        region = self._close(result.values)
        if region is not None:
            self._closed_bound = min(self._closed_bound, _solve_exactly(incumbent, region))
        return region is not None

    def _close(self, values: Floats) -> Program | None:
        """The whole model on this plan's hubs alone, or None if that is known already or would save little."""
        hubs, whole = values[self._hubs] > 0.5, self._incumbent.whole
        if any(not (hubs & ~closed).any() for closed in self._closed):
            return None
        region = whole.without(self._hubs[~hubs])
        size = int(shrink(region).columns.sum())
        if 2 * size > len(whole.cost) or self._closed_columns + size > 2 * len(whole.cost):
            return None
        region = self._outside_closed(region)
        self._closed.append(hubs)
        self._closed_columns += size
        return region

    def _outside_closed(self, program: Program) -> Program:
        """For each closed set:  Σ chosen over the hubs outside it ≥ 1."""
        rows = np.zeros((len(self._closed), len(program.cost)))
        for row, hubs in zip(rows, self._closed, strict=True):
            row[self._hubs[~hubs]] = 1.0
        return program.with_floors(sparse.csr_array(rows), 1.0)
