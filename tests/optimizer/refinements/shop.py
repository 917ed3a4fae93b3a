"""One small problem for the tests of refinements."""

from optimizer.tables import Component, Need, Offer, Resource, Supplier
from tests.optimizer.oracle.cases import problem_of

SHOP = problem_of(
    Offer("Works", "bike", 50, lead_time=5),
    Offer("Works", "cart", 30, lead_time=8),
    Offer("Volt", "battery", 100, lead_time=10),
    Offer("Volt", "battery", 80, min_quantity=500, lead_time=10),
    Offer("Amp", "battery", 140, "Works", lead_time=4, variation=0.1),
    Component("bike", "battery", 1),
    Supplier("Works", fixed_cost=1000, reputation=8),
    Supplier("Volt", fixed_cost=200, capacity=600, reputation=5),
    Resource("Works", "hours", 900, usage=2),
    Need("bike", 100, "Paris", due_days=20, shortage_cost=900),
    Need("bike", 300, "Oslo", due_days=30, shortage_cost=900),
    Need("cart", 40, "Paris", due_days=20, shortage_cost=70),
)


def column(rows, name):
    return [getattr(row, name) for row in rows]
