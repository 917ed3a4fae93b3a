"""Which orders change hands between two awards, and who gains by it."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from dialogs.wording.figures import Figures, listing, units
from optimizer.plan import Flow

# Less than this is rounding.
_NOTICEABLE = 0.5


class _Order(NamedTuple):
    """One item, at all the sites where it had the same suppliers and has the same now."""

    name: str
    before: Sequence[Flow]
    after: Sequence[Flow]

    @property
    def was(self) -> list[str]:
        return _suppliers(self.before)

    @property
    def now(self) -> list[str]:
        return _suppliers(self.after)


class Moves:
    """Sizes are money, or units if the earlier award has no prices."""

    def __init__(self, before: Sequence[Flow], after: Sequence[Flow], figures: Figures, is_priced: bool = True) -> None:
        self._before, self._after, self._is_priced = before, after, is_priced
        self._shown = figures.money if is_priced else lambda amount: f"{units(amount)} units"
        self._orders = _orders(before, after)
        self._switched = [order for order in self._orders if order.was != order.now]

    def of_supplier(self, name: str) -> str:
        """Its gain or loss, and the orders behind that."""
        was, now = (self._size(flows, name) for flows in (self._before, self._after))
        change = f"{'gains' if now > was else 'loses'} {self._shown(abs(now - was))}: from {self._shown(was)} to"
        fates = {
            "It loses": [f"{o.name} to {_who(o.now)}" for o in self._orders if name in o.was and name not in o.now],
            "It wins": [order.name for order in self._orders if name in order.now and name not in order.was],
            "It keeps": [order.name for order in self._orders if name in order.now and name in order.was],
        }
        lead = f"{name} {change if abs(now - was) > _NOTICEABLE else 'stays at'} {self._shown(now)}."
        return " ".join([lead, *(f"{fate} {listing(names, 5)}." for fate, names in fates.items() if names)])

    def of_suppliers(self, names: Sequence[str] = ()) -> str:
        """Who loses and who gains the most, of these or of all."""
        changes = self._changes(names)
        ends = (("loses", min(changes, key=changes.__getitem__, default=""), -1),)
        said = [
            f"{name} {verb} the most, {self._shown(abs(changes[name]))}"
            for verb, name, sign in (*ends, ("gains", max(changes, key=changes.__getitem__, default=""), 1))
            if name and sign * changes[name] > _NOTICEABLE
        ]
        return f"{', and '.join(said) or 'nobody gains or loses'}. In all, {self.of_orders()}"

    def of_orders(self) -> str:
        """How many change supplier, and which."""
        orders, switched = self._orders, self._switched
        if len(orders) == 1:
            (only,) = orders
            move = f"goes from {_who(only.was)} to" if switched else "stays with"
            return f"{only.name} {move} {_who(only.now)}, at {self._shown(self._size(only.after))}."
        if not switched:
            return "nothing changes supplier."
        worth = self._shown(sum(self._size(order.after) for order in switched))
        stay = listing([order.name for order in orders if order.was == order.now], 5)
        verb = "changes" if len(switched) == 1 else "change"
        staying = f" Not moving: {stay}." * bool(stay)
        return f"{len(switched):,} of {len(orders):,} lines {verb} supplier, worth {worth}.{staying}"

    def order_rows(self) -> list[tuple[str, ...]]:
        """Each order whose supplier or size differs, the largest difference first."""
        changes = [(self._size(order.after) - self._size(order.before), order) for order in self._orders]
        return [
            (order.name, _who(order.was), "same" if order.was == order.now else _who(order.now), self.signed(change))
            for change, order in sorted(changes, key=lambda pair: -abs(pair[0]))
            if order.was != order.now or abs(change) > _NOTICEABLE
        ]

    def supplier_rows(self, names: Sequence[str] = ()) -> list[tuple[str, ...]]:
        """The greatest loss first."""
        changes = self._changes(names)
        return [
            (name, *(self._shown(self._size(flows, name)) for flows in (self._before, self._after)), self.signed(by))
            for name, by in sorted(changes.items(), key=lambda pair: pair[1])
        ]

    def signed(self, change: float) -> str:
        """Empty for no change."""
        return f"{'+' if change > 0 else '−'}{self._shown(abs(change))}" if abs(change) > _NOTICEABLE else ""

    def _changes(self, names: Sequence[str]) -> dict[str, float]:
        everyone = names or _suppliers([*self._before, *self._after])
        return {name: self._size(self._after, name) - self._size(self._before, name) for name in everyone}

    def _size(self, flows: Iterable[Flow], supplier: str | None = None) -> float:
        own = (flow for flow in flows if supplier in (None, flow.supplier))
        return sum(flow.spend if self._is_priced else flow.quantity for flow in own)


def _suppliers(flows: Iterable[Flow]) -> list[str]:
    return sorted({flow.supplier for flow in flows})


def _who(names: Sequence[str]) -> str:
    return listing(names, 3) or "nobody"


def _orders(before: Sequence[Flow], after: Sequence[Flow]) -> list[_Order]:
    places: dict[tuple[str, str], tuple[list[Flow], list[Flow]]] = defaultdict(lambda: ([], []))
    for side, flows in enumerate((before, after)):
        for flow in flows:
            places[flow.item, flow.to][side].append(flow)
    alike: dict[str, dict[object, list[str]]] = defaultdict(lambda: defaultdict(list))
    for (item, site), (old, new) in places.items():
        alike[item][*_suppliers(old), "", *_suppliers(new)].append(site)
    orders = []
    for item, groups in alike.items():
        # Where one service is bought for many sites, each site is a line of the tender.
        is_by_site = len(alike) == 1 and len(groups) > 1
        for sites in [[site] for own in groups.values() for site in own] if is_by_site else groups.values():
            name = sites[0] if is_by_site else item if len(groups) == 1 else f"{item} at {listing(sites, 3)}"
            old, new = ([flow for site in sites for flow in places[item, site][side]] for side in (0, 1))
            orders.append(_Order(name, old, new))
    return orders
