"""Problems in which a plan is one supplier, so that every plan can be listed."""

import numpy as np

from optimizer import Problem
from optimizer.tables import Need, Offer, Supplier


def one_of(*terms):
    """Each supplier's terms are its price for the one lot, its lead time and its reputation."""
    return Problem(
        tuple(Offer(f"S{k}", "lot", price, lead_time=days) for k, (price, days, _) in enumerate(terms)),
        (Need("lot", 1.0, max_suppliers=1),),
        tuple(Supplier(f"S{k}", reputation=score) for k, (*_, score) in enumerate(terms)),
    )


def random_terms(seed, count=12):
    """Speed and reputation both cost more and more, so that many suppliers are best for somebody."""
    rng = np.random.default_rng(seed)
    days, scores = rng.uniform(5, 40, count).round(), rng.uniform(50, 100, count).round()
    prices = (1000 + 0.6 * (40 - days) ** 2 + 0.3 * (scores - 50) ** 2).round()
    return list(zip(prices.tolist(), days.tolist(), scores.tolist(), strict=True))


class Manager:
    """Answers from true rates, except on the questions numbered in `slips`."""

    def __init__(self, day, point, slips=()):
        self.day, self.point, self.slips, self.seen = day, point, slips, []

    def score(self, criteria):
        return criteria["cost"] + self.day * criteria["lead_time"] + self.point * (100 - criteria["reputation"])

    def regret(self, plan, terms):
        best = min(self.score({"cost": c, "lead_time": d, "reputation": r}) for c, d, r in terms)
        return self.score(plan.criteria) / best - 1

    def __call__(self, a, b):
        self.seen.append((a, b))
        return "A" if (self.score(a) <= self.score(b)) != (len(self.seen) in self.slips) else "B"
