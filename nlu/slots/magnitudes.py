"""Compares a figure in a message with those that the problem has now."""

from collections.abc import Mapping
from math import isclose

from nlu.classifiers.labels import Scores
from nlu.reading import Names
from nlu.slots.clause import Context, Frame
from nlu.text.tokens import NAME_KINDS, Token, Tokens, concepts, of_kind, words

_NEAR, _FAR, _ABSURD, _ABSURD_PRICE = 2.5, 8, 20, 5
_LARGEST_STEP, _UNUSUAL, _CLOSE = 0.6, 0.15, 1.25
_UNITS = {
    "cost": ("number", "money"),
    "fixed_cost": ("number", "money"),
    "capacity": ("number",),
    "demand": ("number",),
}


def rescore_roles(roles: Mapping[int, Scores], tokens: Tokens, kind: str, context: Context) -> dict[int, Scores]:
    """A new value is usually near the present one, and a step is usually well below it."""
    asked = context.asked if context.asked.get("kind") == kind else {}
    if not of_kind(tokens, *NAME_KINDS):  # An answer is about what was asked.
        named = [(field, asked[field]) for field in NAME_KINDS if field in asked]
        tokens = [*tokens, *(Token(name[0], "", "", 0, 0, candidates=(name,)) for name in named)]  # type: ignore[arg-type]
    weighed = dict(roles)
    for index, ratio in _ratios(tokens, context.names).get("cost" if kind == "add_supplier" else kind, {}).items():
        unusual = ["up", "down"] if ratio > _LARGEST_STEP else ["value"] if ratio < 1 / _NEAR else []
        unusual.append("fixed_cost" if 1 / _NEAR < ratio < _NEAR else "unit_cost")
        weighed[index] = {role: p * (_UNUSUAL if role in unusual else 1) for role, p in roles[index].items()}
    return weighed


def kinds_far(tokens: Tokens, names: Names) -> set[str]:
    """The kinds of figure for which every number in the clause is far too large, or too small for a new value."""
    least = 0 if concepts(tokens) & {"up", "down"} else 1 / _FAR
    return set(["capacity"] * is_a_quote(tokens, names)) | {
        kind for kind, ratios in _ratios(tokens, names).items() if not any(least < r < _FAR for r in ratios.values())
    }


def is_a_quote(tokens: Tokens, names: Names) -> bool:
    """Whether a supplier, and an item or the word "price", are followed by one figure close to the present prices."""
    figures = [(at, token.quantity) for at, token in enumerate(tokens) if token.quantity]
    firms = {name for token in of_kind(tokens, "supplier") for name in token.names("supplier")}
    if len(figures) != 1 or not firms or concepts(tokens) & {"at_most", "at_least", "beyond", "only"}:
        return False
    ((at, quantity),) = figures
    items = {name for token in of_kind(tokens[:at], "item") for name in token.names("item")}
    present = _present("cost", set() if items else firms, items, names)
    is_priced = bool(items or "price" in words(tokens)) and "capacity" not in words(tokens) and bool(present)
    return is_priced and quantity.unit in _UNITS["cost"] and 1 / _CLOSE < _ratio(quantity.value, present) < _CLOSE


def is_out_of_scale(frame: Frame, names: Names) -> bool:
    """True of a price of 4,500 where 45 is paid now. Capacity and demand may collapse, but prices do not."""
    kind = "cost" if frame["kind"] == "price_break" else frame["kind"]
    who = {frame[field] for field in ("supplier", "customer") if field in frame}
    items = {frame["item"]} if "item" in frame else set()
    if kind == "add_supplier":
        kind, who, stated = "cost", set(), [frame.get("unit_cost")] * bool(items)
    else:
        stated = [frame.get(field) for field in ("value", "low", "high")]
    present = _present(kind, who, items, names)
    least, most = (1 / _ABSURD_PRICE, _ABSURD_PRICE) if kind == "cost" else (0, _ABSURD)
    if present and frame.get("add", 0) > most * max(present):
        return True
    return bool(present) and any(not least < _ratio(size, present) < most for size in stated if size)


def makes_free(frame: Frame, names: Names) -> bool:
    """Whether a factor or a step takes a price to nothing."""
    if frame["kind"] not in ("cost", "relative_price"):
        return False
    owner = frame.get("other", frame.get("supplier"))
    present = _present("cost", {owner} if owner else set(), {frame["item"]} if "item" in frame else set(), names)
    return frame.get("factor") == 0 or any(isclose(price, -frame.get("add", 0)) for price in present)


def _ratios(tokens: Tokens, names: Names) -> dict[str, dict[int, float]]:
    """For each kind of figure, each number's ratio to the present ones, by its index."""
    items = {name for token in of_kind(tokens, "item") for name in token.names("item")}
    found = {}
    for kind, units in _UNITS.items():
        owner = "customer" if kind == "demand" else "supplier"
        who = {name for token in of_kind(tokens, owner) for name in token.names(owner)}
        sizes = {
            at: q.value for at, token in enumerate(tokens) if (q := token.quantity) and q.unit in units and q.value
        }
        named = who or (items and kind in ("cost", "demand") and not (kind == "demand" and of_kind(tokens, "supplier")))
        if sizes and named and (present := _present(kind, who, items, names)):
            found[kind] = {at: _ratio(size, present) for at, size in sizes.items()}
    return found


def _present(kind: str, who: set[str], items: set[str], names: Names) -> list[float]:
    return [
        figure.size
        for figure in names.figures.get(kind, ())
        if (not who or figure.owner in who) and (not items or not figure.item or figure.item in items)
    ]


def _ratio(size: float, present: list[float]) -> float:
    """To the nearer end of the present figures, and 1 between them."""
    return size / min(max(size, min(present)), max(present))
