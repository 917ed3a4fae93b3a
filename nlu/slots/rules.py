"""Fills the acts that constrain or weigh a plan, and the questions about a supplier's place in it."""

import re
from dataclasses import replace
from itertools import pairwise

from nlu.slots.amounts import range_at
from nlu.slots.clause import Clause, Frame, MissingSlot
from nlu.slots.filters import Coverage, read_selection
from nlu.slots.incumbents import incumbent_column, stay_with_incumbents
from nlu.slots.scope import scopes
from nlu.text.attributes.exceptions import find_exceptions
from nlu.text.attributes.index import opposite_of
from nlu.text.grammar import DENIALS, EVERYONE, LISTING
from nlu.text.tokens import Quantity, Tokens, concepts, delexicalise, of_kind, word_at, words
from optimizer.filters import joined, parse_filter

_RULE_FIELDS = ("supplier", "item", "to")
_OPPOSITE = {"exclude": "require", "require": "exclude", "why": "why_not", "why_not": "why"}
_INSTEAD = re.compile(r"\b(instead of|rather than|in place of|over|and not|but not|not) (the )?SUPPLIER")
_SWAP = re.compile(
    r"\b(?:replac|swap|switch|substitut|mov)\w* (?:\S+ ){0,4}?SUPPLIER (?:\S+ ){0,3}?(with|for|by|to) SUPPLIER"
)
_COUNTS = {"single": 1, "sole": 1, "dual": 2, "multi": 2, "multiple": 2, "second": 2, "backup": 2}
_UNITS = {
    "cost": ("money", "number"),
    "risk": ("money", "number"),
    "lead_time": ("days", "number"),
    "unmet": ("number", "percent", "odds"),
    "lateness": ("number", "percent", "odds", "days"),
    "reputation": ("number", "percent", "odds"),
    "suppliers": ("number", "times"),
}


def about_supplier(clause: Clause) -> list[Frame]:
    """`exclude`, `require`, `only`, `why` and `why_not`."""
    kind, said = clause.family, delexicalise(clause.tokens)
    if kind in _OPPOSITE and said.count("SUPPLIER") == 2 and (found := _SWAP.search(said) or _INSTEAD.search(said)):
        cut = [index for index, token in enumerate(clause.tokens) if token.kind == "supplier"][1]
        first = "why" if kind.startswith("why") else "exclude" if found.re is _SWAP else kind
        items = [token for token in clause.tokens if token.kind in ("item", "customer")]
        halves = [(first, clause.tokens[:cut]), (_OPPOSITE[first], clause.tokens[cut:])]
        return [
            frame
            for half, tokens in halves
            for frame in about_supplier(replace(clause, intent=half, tokens=[*tokens, *items]))
        ]
    if kind == "only" and (column := incumbent_column(clause.tokens, clause.context.names)):
        return stay_with_incumbents(clause, column)
    shapes = {
        "only": (_able_but_for, _all_but),
        "exclude": (_able_but_for, _fine_but_not_for, _each_group_out),
        "require": (_able_but_for,),
    }
    if frames := next(filter(None, (read(clause) for read in shapes.get(kind, ()))), None):
        return frames
    frames = [{"kind": kind, **frame} for frame in scopes(clause, _RULE_FIELDS, needs_supplier=True)]
    if kind == "exclude" and (slow := re.fullmatch(r"lead_time>([\d.]+)", str(frames[0].get("where")))):
        scope = {field: value for field, value in frames[0].items() if field not in ("kind", "where")}
        if scope.keys() <= {"item"}:
            return [{"kind": "limit", "criterion": "lead_time", **scope, "max": float(slow[1])}]
    suppliers = {frame["supplier"] for frame in frames if isinstance(frame.get("supplier"), str)}
    if kind == "only" and len(suppliers) > 1:
        return [{"kind": kind, **read_selection(clause).as_fields(*_RULE_FIELDS)}]
    return frames


def _each_group_out(clause: Clause) -> list[Frame]:
    """ "No brokers, nor anyone who scores under 80" is two rules, since one filter can only narrow."""
    tokens = clause.tokens
    groups = [at for at, token in enumerate(tokens) if token.where and token.kind == "supplier"]
    if (
        len(groups) != 2
        or len({parse_filter(tokens[at].where)[0].name for at in groups}) < 2
        or find_exceptions(tokens)
    ):
        return []
    link = set(words(tokens[groups[0] + 1 : groups[1]]))
    if not link & {"or", "nor"} and not (link & {"and", ","} and link & {*EVERYONE, "all", "any", "the", "no"}):
        return []
    return [{"kind": "exclude", **read_selection(clause, without=[at]).as_fields(*_RULE_FIELDS)} for at in groups[::-1]]


def _able_but_for(clause: Clause) -> list[Frame]:
    """ "VoltCell can do everything except motors" rules out the motors, and promises nothing."""
    tokens = clause.tokens
    exceptions = [one for one in find_exceptions(tokens) if tokens[one.stop - 1].kind != "supplier"]
    before = tokens[: exceptions[0].start] if len(exceptions) == 1 else ()
    if not {"can", "may"} & set(words(before[1:])) or _shuts_out(before) or of_kind(before, "item", "customer"):
        return []
    clause.used |= {tokens[at].start for at in exceptions[0]}
    named = [token for token in tokens[exceptions[0].start :] if token.candidates or token.word in LISTING]
    rest = replace(clause, intent="exclude", tokens=[*of_kind(before, "supplier"), *named])
    return about_supplier(rest) if of_kind(before, "supplier") else []


def _fine_but_not_for(clause: Clause) -> list[Frame]:
    """ "VoltCell is fine for cells but not for motors" rules out only the motors."""
    tokens = clause.tokens
    turn = next((at for at, pair in enumerate(pairwise(words(tokens))) if pair == ("but", "not")), 0)
    before, after = tokens[:turn], tokens[turn + 2 :]
    is_narrowed = of_kind(after, "item", "customer") and not of_kind(after, "supplier", "unknown")
    if not of_kind(before, "supplier") or _shuts_out(before) or not is_narrowed:
        return []
    clause.used |= {token.start for token in tokens[: turn + 2]}
    return about_supplier(replace(clause, tokens=[*of_kind(before, "supplier"), *after]))


def _shuts_out(tokens: Tokens) -> bool:
    return ("remove" in concepts(tokens)) != bool((DENIALS | {"zero", "nowhere", "noone"}) & set(words(tokens)))


def _all_but(clause: Clause) -> list[Frame]:
    """ "Drop everyone but VoltCell" keeps it, and "buy from anyone but VoltCell" does not."""
    tokens = clause.tokens
    excepted = {at for exception in find_exceptions(tokens) for at in exception}
    suppliers = {at for at, token in enumerate(tokens) if token.kind == "supplier"}
    if not suppliers or not suppliers <= excepted:
        return []
    rest = [token for at, token in enumerate(tokens) if at not in excepted]
    shuts_out = _shuts_out(rest)
    selection = read_selection(clause)
    named = Coverage({**selection.sides, "supplier": [*map(opposite_of, selection.sides["supplier"])]}, selection.doubt)
    if shuts_out or not named.named("supplier"):
        return [{"kind": "only" if shuts_out else "exclude", **named.as_fields(*_RULE_FIELDS)}]
    each = (named.with_names("supplier", [name]) for name in named.named("supplier"))
    return [{"kind": "exclude", **one.as_fields(*_RULE_FIELDS)} for one in each]


def dedicate(clause: Clause) -> list[Frame]:
    frames = scopes(clause, ("supplier", "to"), needs_supplier=True)
    sites = [frame["to"] for frame in frames if isinstance(frame.get("to"), str)]
    if len(set(sites)) > 1:
        return [
            {
                "kind": "dedicate",
                **frames[0],
                "to": MissingSlot("I can tie a supplier to one site only. Which one?", sites),
            }
        ]
    return [{"kind": "dedicate", "to": MissingSlot(), **frame} for frame in frames]


def limit(clause: Clause) -> list[Frame]:
    """In "anyone who scores under 65 need not apply", the limit is in the words that pick the suppliers."""
    for at, token in enumerate(clause.tokens if not clause.quantities() else ()):
        if (picks := next(iter(parse_filter(token.where)), None)) and picks.name == clause.variant:
            clause.take(at)
            bound = {"min" if picks.name == "reputation" else "max": float(picks.values[0])}
            scope = read_selection(clause, without=[at]).as_fields("item")
            return [{"kind": "limit", "criterion": clause.variant, **scope, **bound}]
        if picks and picks.operator not in ("=", "!=") and _shuts_out(clause.tokens):
            return about_supplier(replace(clause, intent="exclude"))  # It is a column of the buyer's own.
    bounds = read_bounds(clause)
    if clause.variant == "lead_time" and of_kind(clause.tokens, "customer") and isinstance(bounds.get("max"), float):
        scope = read_selection(clause).as_fields("item", "to")  # A limit has no site.
        if isinstance(where := scope.get("where", ""), str):
            return [{"kind": "exclude", **scope, "where": joined(f"lead_time>{bounds['max']:g}", where)}]
    return [{"kind": "limit", "criterion": clause.variant, **frame, **bounds} for frame in scopes(clause, ("item",))]


def read_bounds(clause: Clause) -> Frame:
    """The `min` and `max` of a limit on the criterion that is the intent's variant."""
    bounds = _bounds(clause, clause.variant) or _worded_bounds(clause.tokens, clause.variant)
    return bounds or {"min" if clause.variant == "reputation" else "max": MissingSlot()}


def _bounds(clause: Clause, criterion: str) -> Frame:
    fitting = {
        index: quantity
        for index, quantity in clause.quantities()
        if quantity.unit in _UNITS.get(criterion, ("number",))
    }
    if any(quantity.unit in ("days", "money") for quantity in fitting.values()) and criterion != "suppliers":
        fitting = {
            index: quantity for index, quantity in fitting.items() if quantity.unit != "number" or quantity.scale > 1
        }
    wanted = clause.context.asked.get("missing") if clause.elliptical else None
    usual = wanted if wanted in ("min", "max") else "min" if criterion == "reputation" else "max"
    bounds: Frame = {}
    for index, quantity in fitting.items():
        idle = ["other", "old"] if len(fitting) > 1 else []
        role = clause.role(index, [usual, *{"min", "max"} - {usual}, *["value"] * (criterion == "suppliers"), *idle])[0]
        if (
            criterion == "suppliers"
            and index + 2 in fitting
            and (range_at(clause.tokens, index) or word_at(clause.tokens, index + 1) == "to")
            and role != "old"
        ):
            clause.take(index)
            clause.take(index + 2)
            return {"min": quantity.value, "max": fitting[index + 2].value}
        if role in idle:
            continue
        clause.take(index)
        for end, value in _ends(clause.tokens, index, quantity, criterion, role).items():
            bounds[end] = value if bounds.get(end, value) == value else MissingSlot("I see more than one figure there.")
    return bounds


def _ends(tokens: Tokens, index: int, quantity: Quantity, criterion: str, role: str) -> Frame:
    size = -quantity.value if quantity.sign == "-" else quantity.value
    if criterion == "suppliers":
        before = words(tokens[max(0, index - 2) : index])
        role = "value" if before[-1:] in (["exactly"], ["precisely"]) else "min" if quantity.unit == "times" else role
        if len(of_kind(tokens, "quantity")) == 1 and "least" in words(tokens[index:]):
            role = "min"
        # "More than two" asks for three, unless it is denied or complained of.
        wished = not {"no", "not", "never", "nobody", "too", "is", "anything"} & set(words(tokens))
        is_denied = "not" in words(tokens[:index]) and not concepts(tokens) & {"at_most", "beyond", "at_least"}
        if size == 1 and is_denied and before[-1:] in (["with"], ["on"], ["from"], ["to"], ["just"], ["only"]):
            return {"min": 2}  # "I can't have it all with one mill."
        if wished and before == ["more", "than"]:
            return {"min": size + 1}
        if wished and before in (["fewer", "than"], ["less", "than"]):
            return {"max": size - 1}
        is_unbounded = not concepts(tokens) & {"at_most", "at_least", "beyond", "only"}
        if (
            wished
            and is_unbounded
            and size > 1
            and role == "max"
            and (before[-1:] in (["want"], ["need"], ["needs"], ["have"]) or "every" in words(tokens))
        ):
            role = "min"
        return {"min": size, "max": size} if role == "value" else {role: size}
    if criterion == "reputation":
        return {"min": size * 100 if quantity.unit == "percent" else size}
    if criterion in ("unmet", "lateness") and quantity.unit in ("percent", "odds"):
        counted_in = "shortages in units" if criterion == "unmet" else "lateness in days"
        # Both "0% short" and "100% filled" allow none.
        return {"max": 0 if size in (0, 1) else MissingSlot(f"I count {counted_in}, not as a share.")}
    return {"max": size}


def has_a_worded_count(tokens: Tokens) -> bool:
    """True of "single source" and "dual-sourced"."""
    said = [word for word in words(tokens) if word != "-"]
    return any(
        one in ("single", "sole", "dual", "multi") and other.startswith("sourc") for one, other in pairwise(said)
    )


def _worded_bounds(tokens: Tokens, criterion: str) -> Frame:
    said = words(tokens)
    if criterion in ("unmet", "lateness"):
        return {"max": 0} if {*DENIALS - {"not"}, "zero"} & set(said) else {}
    count = next((_COUNTS[word] for word in said if word in _COUNTS), 1 if "one" in said else 0)
    if criterion != "suppliers" or not count:
        return {}
    denied = bool(
        {"no", "not", "never", "avoid", "stop", "nothing"}
        & set(said[: next(i for i, w in enumerate(said) if w in (*_COUNTS, "one"))])
    )
    if count == 1:
        return {"min": 2} if denied else {"max": 1}
    return {} if denied else {"min": count}
