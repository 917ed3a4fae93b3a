"""The paper's model, written apart from the product: a linear program for every set of suppliers."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy.optimize import linprog

from optimizer import problem_from_tables
from optimizer.resilience.terms import FrontierTerms

SUPPLIERS, SITES, SCENARIOS = 4, 3, 4
LANES = SUPPLIERS * SITES


@dataclass(frozen=True)
class Instance:
    """`kind` holds the paper's short names, such as "NAC RAC max"."""

    kind: str
    seed: int

    def __post_init__(self):
        random, lanes = np.random.default_rng(self.seed), (SUPPLIERS, SITES)
        # Each supplier is wholly out once, and the next one may lose a part at the same time.
        lost = np.eye(SUPPLIERS) + np.roll(np.diag(random.choice([0, 0.4], SUPPLIERS)), 1, axis=1)
        vars(self).update(
            demand=(demand := random.uniform(30, 60, SITES)),
            price=random.uniform(5, 15, (SUPPLIERS, 1)) * random.uniform(0.7, 1.3, lanes),
            capacity=random.uniform(70, 110, SUPPLIERS),
            lane_limit=random.uniform(0.27, 0.45, lanes) * demand,
            emergency=random.uniform(2, 10, lanes),
            fixed=random.uniform(50, 400, SUPPLIERS) * ("SAC" in self.kind),
            weight=random.uniform(50, 150, SITES) if "weights" in self.kind else np.ones(SITES),
            chance=random.dirichlet(np.full(SCENARIOS, 4.0)),
            lost=lost,
        )

    def problem(self):
        return problem_from_tables(
            offers=[
                {"supplier": f"S{s}", "item": "part", "to": f"D{d}", "unit_cost": self.price[s, d]}
                | {"max_quantity": self.lane_limit[s, d]}
                for s, d in np.ndindex(SUPPLIERS, SITES)
            ],
            demand=[
                {"item": "part", "customer": f"D{d}", "quantity": self.demand[d], "shortage_cost": self.weight[d]}
                for d in range(SITES)
            ],
            suppliers=[
                {"supplier": f"S{s}", "capacity": self.capacity[s], "fixed_cost": self.fixed[s]}
                for s in range(SUPPLIERS)
            ],
            scenarios=[
                {"scenario": f"x{x}", "probability": self.chance[x], "field": "disruption"}
                | {"value": self.lost[x, s], "supplier": f"S{s}"}
                for x, s in zip(*np.nonzero(self.lost), strict=True)
            ],
            rules=[{"kind": "limit", "criterion": "suppliers", "max": 2}],
        )

    def terms(self):
        limits = {(f"S{s}", "part", f"D{d}"): self.emergency[s, d] for s, d in np.ndindex(SUPPLIERS, SITES)}
        return FrontierTerms(
            measure="worst" if "max" in self.kind else "expected" if "sum" in self.kind else "fixed_cost",
            in_money="weights" in self.kind,
            meet_demand=True,
            lane_limits="NAC" in self.kind,
            supplier_counts="NAS" in self.kind,
            spare_lane_limits="RAC" in self.kind,
            spare_capacity="RSC" in self.kind,
            emergency_units=limits if "MAC" in self.kind else None,
            emergency_price=1.5 if "priced" in self.kind else 0,
            backup="contracted" if "contracted" in self.kind else "anyone",
        )

    def least_loss(self, budget):
        sizes = [2] if "NAS" in self.kind else range(1, SUPPLIERS + 1) if "SAC" in self.kind else [SUPPLIERS]
        sets = (list(active) for size in sizes for active in combinations(range(SUPPLIERS), size))
        return min(self._least_loss_with(active, budget - self.fixed[active].sum()) for active in sets)

    def _least_loss_with(self, active, budget):
        # Columns: orders, each scenario's mitigation, each scenario's losses, the loss, the mitigation cost.
        columns = np.eye(LANES * (1 + SCENARIOS) + SCENARIOS * SITES + 2)
        flows = columns[: LANES * (1 + SCENARIOS)].reshape(1 + SCENARIOS, SUPPLIERS, SITES, -1)
        order, mitigation = flows[0], flows[1:]
        unmitigated, loss, spent = (
            columns[len(flows) * LANES : -2].reshape(SCENARIOS, SITES, -1),
            columns[-2],
            columns[-1],
        )
        is_active = np.isin(range(SUPPLIERS), active)
        flow_cost = np.tensordot(self.price, order, 2)
        rows = [(order.sum(axis=1), self.capacity * is_active)]
        if "NAC" in self.kind:
            rows.append((order, self.lane_limit))
        for x, working in enumerate(1 - self.lost):
            helps = (is_active | ("contracted" not in self.kind)) & (working > 0)
            rows.append((mitigation[x].sum(axis=1), 1e4 * helps))
            if "RSC" in self.kind:
                rows.append(((mitigation[x] + working[:, None, None] * order).sum(axis=1), working * self.capacity))
            if "RAC" in self.kind:
                rows.append((order + mitigation[x], self.lane_limit))
            if "MAC" in self.kind:
                rows.append((mitigation[x], self.emergency))
            gone = np.tensordot(self.lost[x], order, 1)
            rows.append((gone - mitigation[x].sum(axis=0) - unmitigated[x], np.zeros(SITES)))
        prices = 1.5 * self.price * ("priced" in self.kind)
        for total, each in ((loss, self.weight @ unmitigated), (spent, np.einsum("sd,xsdc->xc", prices, mitigation))):
            over = (each if "max" in self.kind else self.chance[None] @ each) - total
            rows.append((over, np.zeros(len(over))))
        trades_costs = "max" not in self.kind and "sum" not in self.kind
        rows.append((spent + flow_cost * (not trades_costs), np.array(budget)))
        result = linprog(
            flow_cost if trades_costs else loss,
            np.vstack([left.reshape(-1, len(columns)) for left, _ in rows]),
            np.concatenate([right.ravel() for _, right in rows]),
            order.sum(axis=0),
            self.demand,
        )
        return result.fun if result.success else np.inf
