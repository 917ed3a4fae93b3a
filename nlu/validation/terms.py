"""Says an award's frame in a few words, for a question about it. It must show every field that was read."""

from collections.abc import Callable, Mapping

from nlu.slots.clause import Frame
from optimizer.filters import parse_filter, parse_names

_OPERATORS = {"=": "", "!=": "not ", "<": "under ", "<=": "at most ", ">": "over ", ">=": "at least "}
_OWN_NAMES = ("supplier", "item", "to")


def describe_where(where: str | None) -> str:
    """Such as "country China or Vietnam, not VoltCell"."""
    parts = []
    for condition in parse_filter(where):
        operator, values = _OPERATORS[condition.operator], " or ".join(condition.values)
        heading = "" if condition.name in _OWN_NAMES else f"{condition.name} "
        flagged = f"those that are {operator}{condition.name.replace('_', ' ')}"
        parts.append(flagged if values == "yes" else f"{heading}{operator}{values}")
    return ", ".join(parts)


def describe_suppliers(where: str | None) -> str:
    """A filter in the place of a supplier's name."""
    first = next(iter(parse_filter(where)), None)
    if first is None or (first.name, first.operator) == ("supplier", "="):
        return describe_where(where) or "a supplier"
    return f"the suppliers ({describe_where(where)})"


def describe_term(frame: Frame) -> str | None:
    """None for a kind that needs no more than its names and figures."""
    if frame["kind"] not in _DETAILS:
        return None
    where = describe_where(frame.get("where"))
    return ", ".join(filter(None, [*_DETAILS[frame["kind"]](frame), where and f"for {where}"]))


def _shown(frame: Frame, field: str, template: str, is_share: bool = False) -> str:
    value = frame.get(field)
    if value is None or isinstance(value, str):
        return template.format(value) if value else ""
    return template.format(f"{100 * value:.4g}%" if is_share else f"{value:,.10g}")


def _limit(frame: Frame) -> list[str]:
    share, measure = bool(frame.get("share")), frame.get("measure", "")
    ends = filter(None, [_shown(frame, "min", "at least {}", share), _shown(frame, "max", "at most {}", share)])
    measure = "supplier" if measure == "suppliers" and frame.get("max", frame.get("min")) == 1 else measure
    each = " and ".join("site" if name == "to" else name for name in parse_names(frame.get("each")))
    bounds = f"{' and '.join(ends)} {'of ' * (share or measure == 'spend')}{measure}".strip()
    return [bounds, each and f"for each {each}", _shown(frame, "penalty", "at a penalty of {} beyond that")]


def _discount(frame: Frame) -> list[str]:
    measure = frame.get("measure", "spend")
    condition = _shown(frame, "threshold", f"from {{}} {'of ' * (measure == 'spend')}{measure}")
    return [
        _shown(frame, "fraction", "{} off", True) or _shown(frame, "amount", "{} back"),
        condition or "if it wins them all" * (measure == "items"),
        "on the excess only" * (frame.get("applies") == "excess"),
    ]


def _charge(frame: Frame) -> list[str]:
    return [
        _shown(frame, "fraction", "{} of the price", True),
        _shown(frame, "per_unit", "{} a unit"),
        _shown(frame, "once", "{} once for each item"),
        _shown(frame, "times", "times {}"),
        "only when choosing" * (frame.get("counts") == "choice"),
    ]


def _event(frame: Frame) -> list[str]:
    field = frame.get("field", "")
    change = _shown(frame, "value", f"{field.replace('_', ' ')} {{}}", field in ("tariff", "disruption"))
    return [_shown(frame, "probability", "a chance of {}", True), change]


def _fields(*templates: str) -> Callable[[Frame], list[str]]:
    """Each template is a field's name, a colon, and how to show it."""
    return lambda frame: [_shown(frame, *template.split(":")) for template in templates]  # type: ignore[arg-type]


def _tie(frame: Frame) -> list[str]:
    return list(frame.get("suppliers", ()))


def _new_problem(frame: Frame) -> list[str]:
    needs = (f"{need['quantity']:,.10g} {need['item']}" for need in frame.get("needs", ()))
    return [*needs, *map(_quote, frame.get("quotes", ()))]


def _quote(quote: Frame) -> str:
    terms = _fields(
        "min_quantity:at least {}", "max_quantity:at most {}", "fixed_cost:a fee of {}", "lead_time:{} days"
    )
    further = ", ".join(filter(None, terms(quote)))
    price = f"{quote['supplier']} at {quote['unit_cost']:,.10g}{_shown(quote, 'item', ' for {}')}"
    return f"{price} ({further})" if further else price


_DETAILS: Mapping[str, Callable[[Frame], list[str]]] = {
    "award_limit": _limit,
    "discount": _discount,
    "charge": _charge,
    "event": _event,
    "attribute": _fields("name:{}", "value:{}"),
    "exchange_rate": _fields("currency:{}", "value:{}", "factor:times {}", "low:from {}", "high:to {}"),
    "offer_currency": _fields("currency:{}", "rate:at {}"),
    "relative_price": _fields("other:that of {}", "factor:times {}", "add:plus {}"),
    "add_supplier": _fields(
        "unit_cost:{} a unit",
        "capacity:up to {}",
        "min_quantity:at least {}",
        "fixed_cost:a fee of {}",
        "lead_time:{} days",
    ),
    "either_or": _tie,
    "both_or_neither": _tie,
    "add_site": _fields("site:{}", "like:like {}", "quantity:{} units"),
    "remove_site": _fields("site:{}"),
    "remove_term": _fields("table:{}", "name:{}", "measure:{}"),
    "new_problem": _new_problem,
    "start_problem": lambda frame: [
        *_fields("quantity:{} units", "quote_count:{} quotes")(frame),
        *_new_problem(frame),
    ],
}
