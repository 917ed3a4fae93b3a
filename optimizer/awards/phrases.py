"""Filters and the rows of the award tables, in plain words. Each is a phrase with no full stop."""

from collections.abc import Sequence
from dataclasses import replace

from optimizer.attributes.index import name_key
from optimizer.awards.selection import picked_items
from optimizer.filters import Condition, parse_filter, parse_names, write_filter
from optimizer.problem import Problem
from optimizer.tables import ChargeRow, DiscountTier, EventChange, LimitRow, Rule

AwardRow = Rule | LimitRow | DiscountTier | ChargeRow | EventChange

_COMPARED = {"=": "is", "!=": "is not", "<": "is below", "<=": "is at most", ">": "is above", ">=": "is at least"}
_NOUNS = {"suppliers": "suppliers", "offers": "offers", "items": "items", "demand": "needs", "": "suppliers"}
PLACES = ("country", "region", "continent", "city", "state", "location")
_OWN_NAMES = {"supplier": "supplier", "item": "item", "to": "site"}


def describe_row(row: AwardRow, problem: Problem) -> str:
    """A row of any of those tables."""
    match row:
        case LimitRow():
            return describe_limit(row, problem)
        case DiscountTier():
            return describe_discount(row, problem)
        case ChargeRow():
            return describe_charge(row, problem)
        case EventChange():
            return describe_event(row, problem)
    return describe_rule(row, problem)


def lives_on(earlier: AwardRow, later: AwardRow) -> bool:
    """Whether a limit was only joined by its other end, so that nothing of it was replaced."""
    if not isinstance(earlier, Rule | LimitRow) or not isinstance(later, Rule | LimitRow):
        return False
    is_bound = earlier.min is not None or earlier.max is not None
    is_as_hard = getattr(earlier, "penalty", None) == getattr(later, "penalty", None)
    return is_bound and is_as_hard and earlier.min in (None, later.min) and earlier.max in (None, later.max)


def describe_filter(where: str | None, problem: Problem) -> str:
    """Such as "suppliers in Poland for BX-101"."""
    who, rest = describe_suppliers(where, problem), describe_scope(where, problem)
    return rest.removeprefix(" for ") if not who and rest.startswith(" for ") else f"{who or 'everything'}{rest}"


def describe_suppliers(where: str | None, problem: Problem) -> str:
    """The supplier-side part of a filter, or nothing."""
    return _joint(parse_filter(problem.attributes.sides(where)[0]), problem)


def describe_scope(where: str | None, problem: Problem) -> str:
    """The rest of a filter, to follow other words: " for BX-101 at Ulm", or nothing."""
    conditions = parse_filter(problem.attributes.sides(where)[1])
    sites = [c for c in conditions if (found := problem.attributes.find(c.name)) and found.name == "to"]
    items = [c for c in conditions if c not in sites]
    return "".join(f" {word} {_joint(part, problem)}" for word, part in (("for", items), ("at", sites)) if part)


def describe_limit(row: LimitRow, problem: Problem) -> str:
    """Such as "no supplier may get more than 30% of the spend", or "use at least 2 suppliers for each item"."""
    measure, who = name_key(row.measure), describe_suppliers(row.where, problem)
    each = [found for name in parse_names(row.each) if (found := problem.attributes.find(name))]
    own = listing([_heading(_OWN_NAMES.get(found.name, found.name)) for found in each if found.is_supplier_side], "and")
    scope = describe_scope(row.where, problem) + "".join(
        f" {'at' if found.name == 'to' else 'for'} each {_heading(_OWN_NAMES.get(found.name, found.name))}"
        for found in each
        if not found.is_supplier_side and not _is_single(found.name, row.where, problem)
    )
    if who and not own and row.max == 0 and row.penalty is None and measure in ("units", "spend", "suppliers"):
        return _nothing_from(who) + describe_scope(row.where, problem)
    if measure == "suppliers":
        phrase = _count_of_suppliers(row, who, own) + scope
    elif measure in ("spend", "units") and (who or own):
        phrase = _portion(row, who, own, scope, problem)
    else:
        noun = {"spend": "spend", "units": "units bought"}.get(measure, f"the total {_heading(row.measure)}")
        whom = f"each {own}{f' among {who}' if who else ''}" if own else who
        bounds = _bounds(row, problem) + " of the total" * row.share + ", or nothing at all" * bool(own and row.min)
        phrase = f"{noun}{f' from {whom}' if whom else ''}{scope} must be {bounds}"
    if row.penalty is None:
        return phrase
    unit = {"spend": money(1, problem), "suppliers": "supplier", "units": "unit"}.get(measure, f"unit of {row.measure}")
    return f"where it pays, {phrase}: each {unit} beyond that counts as {money(row.penalty, problem)}"


def _is_single(name: str, where: str | None, problem: Problem) -> bool:
    """Whether the filter leaves just one of these, so that "for each" would say nothing."""
    named = any(
        name_key(c.name) == name_key(name) and c.operator == "=" and not c.values[1:] for c in parse_filter(where)
    )
    return named or (
        name == "item" and bool(where) and len(picked_items(problem, problem.attributes.sides(where)[1])) == 1
    )


def _bounds(row: LimitRow, problem: Problem) -> str:
    shown = _percent if row.share else (lambda v: money(v, problem)) if name_key(row.measure) == "spend" else number
    if row.min is not None and row.max is not None:
        return f"exactly {shown(row.min)}" if row.min == row.max else f"{shown(row.min)} to {shown(row.max)}"
    return f"at least {shown(row.min)}" if row.min is not None else f"at most {shown(row.max or 0.0)}"


def _count_of_suppliers(row: LimitRow, who: str, own: str) -> str:
    last = row.min if row.max is None else row.max
    ends = " to ".join(dict.fromkeys(number(end) for end in (row.min, row.max) if end is not None))
    lead = "at least " if row.max is None else "at most " if row.min is None else "exactly " * (row.min == row.max)
    counted = f"of the {who}" if who.startswith("suppliers") or " suppliers" in who else f"of {who}"
    return f"use {lead}{ends} {counted if who else 'supplier' + 's' * (last != 1)}{f' from each {own}' * bool(own)}"


def _portion(row: LimitRow, who: str, own: str, scope: str, problem: Problem) -> str:
    """What some suppliers may get, together or each."""
    is_spend, bounds = name_key(row.measure) == "spend", _bounds(row, problem)
    what = f" of the {'spend' if is_spend else 'units'}" if row.share else " of business" if is_spend else " units"
    if what == " units" and scope.startswith(" for "):
        scope = scope.replace("for", "of", 1)
    if own and who not in problem.supplier:
        among = f" other than {who.removeprefix('all suppliers but ')}" if who.startswith("all ") else f" among {who}"
        whom = own + among * bool(who)
        if row.min is None:
            return f"no {whom} may get more than {bounds.removeprefix('at most ')}{what}{scope}"
        return f"each {whom} that is used must get {bounds}{what}{scope}"
    together = " together" * (who not in problem.supplier)
    verb = "may" if row.min is None else "must"
    return f"{who}{together} {verb} get {bounds}{what}{scope}{', or nothing at all' * bool(own and row.min)}"


def describe_discount(row: DiscountTier, problem: Problem) -> str:
    """Such as "PackHaus takes 12% off all spend once that reaches €300,000"."""
    size = money(row.amount or 0.0, problem) if row.fraction is None else _percent(row.fraction)
    scope = f" in {describe_filter(row.where, problem)}" if row.where else ""
    reached = money(row.threshold, problem) if row.measure == "spend" else f"{number(row.threshold)} units"
    if row.applies == "excess":
        return f"{row.supplier} takes {size} off what is bought from it{scope} beyond {reached}"
    whole = f"if it wins {number(row.threshold)} {'such ' * bool(scope)}item{'s' * (row.threshold != 1)} whole"
    condition = whole if row.measure == "items" else f"once that reaches {reached}"
    return f"{row.supplier} takes {size} off all that is bought from it{scope}{f', {condition}' * (row.threshold > 0)}"


def describe_charge(row: ChargeRow, problem: Problem) -> str:
    """Such as "tariff: 25% is added to the prices of suppliers in Poland"."""
    parts = []
    if row.fraction is not None:
        is_column = isinstance(row.fraction, str)
        parts.append(f"the percentage in “{row.fraction}”" if is_column else _percent(float(row.fraction)))
    if row.per_unit is not None:
        is_column = isinstance(row.per_unit, str)
        parts.append(
            f"the amount in “{row.per_unit}”" if is_column else f"{money(float(row.per_unit), problem)} a unit"
        )
    if row.once is not None:
        amount = f"the amount in “{row.once}”" if isinstance(row.once, str) else money(row.once, problem)
        parts.append(f"{amount}, once for each item that a supplier gets,")
    times = f", times {number(row.times)}," * (row.times != 1)
    who, scope = describe_suppliers(row.where, problem), describe_scope(row.where, problem)
    prices = f"the prices{f' of {who}' * bool(who)}{scope}" if who or scope else "every price"
    steers = ", only for choosing: it is not paid" * (row.counts == "choice")
    title = "" if row.name in (row.fraction, row.per_unit, row.once, "charge") else f"{row.name}: "
    return f"{title}{' and '.join(parts)}{times} {'are' if parts[1:] else 'is'} added to {prices}{steers}"


def describe_event(row: EventChange, problem: Problem) -> str:
    """Such as "a 30% chance of a 25% tariff on suppliers in China"."""
    moved = f"a {_percent(abs(row.value - 1))} {'rise' if row.value >= 1 else 'fall'}"
    change = {
        "tariff": f"a {_percent(row.value)} tariff on",
        "disruption": "no deliveries at all from" if row.value == 1 else f"a {_percent(row.value)} loss of output at",
        "cost_factor": f"{moved} in prices for",
        "demand_factor": f"{moved} in demand for",
        "extra_cost": f"{money(row.value, problem)} more a unit for",
    }.get(row.field, f"{row.field.replace('_', ' ')} becoming {number(row.value)} for")
    return f"a {_percent(row.probability)} chance of {change} {describe_filter(row.where, problem)}"


def describe_rule(rule: Rule, problem: Problem) -> str:
    """A row of `rules`, with or without a filter."""
    who, scope = describe_suppliers(rule.scope, problem) or "any supplier", describe_scope(rule.scope, problem)
    if rule.kind == "limit":
        criterion = str(rule.criterion)
        measure = "spend" if criterion == "cost" else criterion.replace("_", " ").replace("unmet", "unmet demand")
        phrase = describe_limit(LimitRow(measure, rule.scope, min=rule.min, max=rule.max), problem)
        unit = (
            " days" if criterion in ("lead_time", "delay", "lateness") else " units" * (criterion in ("unmet", "risk"))
        )
        return phrase.replace("spend", "cost", criterion == "cost") + unit
    return {
        "exclude": _nothing_from(who) + scope,
        "require": f"{who} must {'each ' * (rule.supplier is None)}get some of the business{scope}",
        "only": f"only {who} may supply{scope.replace(' for ', ' ', 1)}"
        if scope
        else f"buy only from {who}, wherever they bid",
        "dedicate": f"{who} may serve {rule.to} and nowhere else{scope}",
        "together": f"{who} all get orders{scope}, or none of them does",
        "keep": f"{who} is in the plan that you took",
        "leave": f"{who} is not in the plan that you took",
    }[rule.kind]


def number(value: float) -> str:
    """With every digit that a manager could have given."""
    return f"{value:,.6f}".rstrip("0").removesuffix(".").replace("-", "−")


def money(value: float, problem: Problem) -> str:
    """In the problem's currency."""
    sign, digits = problem.settings.currency, number(abs(value))
    return f"{'−' * (value < 0)}{sign}{' ' * sign[-1].isalpha()}{digits}{'0' * (digits[-2:-1] == '.')}"


def _nothing_from(who: str) -> str:
    if who.startswith("offers "):
        return f"nothing is bought on {who}"
    return f"nothing is bought from {who.replace('all suppliers but', 'anyone but')}"


def _percent(fraction: float) -> str:
    return f"{number(round(100 * fraction, 2))}%"


def _joint(conditions: Sequence[Condition], problem: Problem) -> str:
    """Conditions on one kind of thing: "local suppliers in Poland other than Corbel Box"."""
    noun, named, kinds, clauses, but = "suppliers", "", [], [], ""
    for condition in conditions:
        found = problem.attributes.find(condition.name)
        name = found.name if found else condition.name
        if found and name in _OWN_NAMES:
            names = listing([str(found.spelt(value) or value) for value in condition.values], "and")
            noun = f"{_OWN_NAMES[name]}s"
            named, but = (names, but) if condition.operator == "=" else (named, f"{but} and {names}" if but else names)
            continue
        noun = _NOUNS[found.table] if found else noun
        if found and found.is_flag and condition.operator in ("=", "!="):
            is_so = found.passes(condition)("yes")
            if name.isalpha():
                kinds.append(_heading(name) if is_so else f"non-{_heading(name)}")
            else:
                clauses.append(f"{'' if is_so else 'not '}marked “{name.replace('_', ' ').rstrip('?')}”")
        elif found and found.table == "items" and condition.operator == "=" and not found.is_numeric:
            if len(conditions) == 1 and len(picked := picked_items(problem, write_filter([condition]))) == 1:
                return f"{listing(condition.values, 'or')} ({picked[0]})"
            kinds.append(listing(condition.values, "and"))
        else:
            clauses.append(_clause(replace(condition, name=name)))
    if not (kinds or clauses):
        return f"{named or f'all {noun}'}{f' but {but}' if but else ''}" if conditions else ""
    group = " ".join([*kinds, noun, *([" and ".join(clauses)] if clauses else [])])
    return f"{group}{f' among {named}' if named else ''}{f' other than {but}' if but else ''}"


def _clause(condition: Condition) -> str:
    if name_key(condition.name) in PLACES and condition.operator in ("=", "!="):
        return f"{'in' if condition.operator == '=' else 'outside'} {listing(condition.values, 'or')}"
    return f"whose {_heading(condition.name)} {_COMPARED[condition.operator]} {listing(condition.values, 'or')}"


def _heading(name: str) -> str:
    """A column's name inside a sentence. "CO2" and "ISO 9001" keep their capitals."""
    return " ".join(
        word.lower() if word.istitle() and word.isalpha() and word[1:] else word
        for word in name.replace("_", " ").split()
    )


def listing(names: Sequence[str], word: str, most: int = 8) -> str:
    """Such as "A, B and 7 others"."""
    shown = list(names) if len(names) <= most else [*names[: most - 1], f"{len(names) - most + 1} others"]
    return f" {word} ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))
