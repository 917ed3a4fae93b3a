"""What the problem at hand, and the tables read so far, tell about the next table."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from optimizer.files.cells.names import name_in, name_key

# The name of the item where the files are about one that they do not name.
ONLY_ITEM = "product"


@dataclass
class KnownNames:
    """The names in the problem at hand and in the tables read so far, by role and then by key."""

    names: dict[str, dict[str, str]] = field(default_factory=lambda: {"supplier": {}, "item": {}, "site": {}})
    # Whether another of these files gives prices, and whether there is another table at all.
    has_prices: bool = False
    has_company: bool = False
    # Whether those prices come from past orders, which give the demand too.
    has_orders: bool = False
    # Whether some files are in the format itself, and whether the prices came in a list with no supplier column.
    has_own_tables: bool = False
    has_unnamed_lists: bool = False
    # The weight that the prices are for, if their heading says so.
    price_unit: str = ""
    # One price for each item of the problem at hand, by the item's name.
    prices: dict[str, float] = field(default_factory=dict)

    def add(self, role: str, names: Iterable[str | None]) -> None:
        self.names[role] |= {name_key(name): name for name in dict.fromkeys(names) if name}

    def add_aliases(self, role: str, pairs: Iterable[tuple[object, str]]) -> None:
        """Each pair is another name and the name. One that several share stands for none."""
        owners: dict[str, set[str]] = defaultdict(set)
        for other, name in pairs:
            owners[name_key(name_in(other))].add(name)
        self.names[role] = {key: min(names) for key, names in owners.items() if len(names) == 1} | self.names[role]

    def share(self, role: str, names: Iterable[str]) -> float:
        """The part of these names that is known in this role."""
        keys = {name_key(name) for name in dict.fromkeys(names) if name}
        return len(keys & self.names[role].keys()) / max(len(keys), 1)

    def only_item(self) -> str:
        items = set(self.names["item"].values())
        return items.pop() if len(items) == 1 else ONLY_ITEM
