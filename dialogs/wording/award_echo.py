"""The award refinements in plain words, and any other refinement that has a filter."""

from functools import singledispatch

from dialogs.wording.amounts import from_to, step_of
from dialogs.wording.figures import Figures, count_of, exact, listing, percent, units
from optimizer import refinements as refine
from optimizer.awards import phrases
from optimizer.awards.checks import blank_figures
from optimizer.awards.selection import picked_items, picked_needs, picked_routes, picked_suppliers
from optimizer.filters import joined, parse_filter
from optimizer.notation import currency_code
from optimizer.problem import Problem
from optimizer.refinements.base import Amount
from optimizer.tables import Rule


def sentence_for(row: phrases.AwardRow, problem: Problem) -> str:
    """A rule, limit, discount, charge or event, with the suppliers that its filter picks by their attributes."""
    phrase = phrases.describe_row(row, problem)
    who, members = phrases.describe_suppliers(row.where, problem), _members(row.where, problem)
    phrase = phrase.replace(who, who + members, 1) if who and who in phrase else phrase + members
    return f"{phrase if phrase.startswith(tuple(problem.supplier)) else phrase[0].upper() + phrase[1:]}."


@singledispatch
def award_echo(act: refine.Refinement, before: Problem, after: Problem) -> str | None:
    """None for a refinement that is worded elsewhere."""
    return None


def _scope(act: refine.Refinement) -> str | None:
    stated = act.as_json()
    site = stated.get("to") or stated.get("customer")
    return joined(stated.get("where"), supplier=stated.get("supplier"), item=stated.get("item"), to=site)


def _members(where: str | None, problem: Problem) -> str:
    who = problem.attributes.sides(where)[0]
    found = [problem.attributes.find(condition.name) for condition in parse_filter(who)]
    if all(found) and any(attribute and attribute.table == "suppliers" for attribute in found):
        picked = {
            offer.supplier
            for (offer, _), fits in zip(problem.flow_table.flows, problem.flow_table.mask(who), strict=True)
            if fits
        }
        return f" ({listing([name for name in problem.supplier if name in picked], 5) or 'there are none'})"
    return ""


def _whose(act: refine.Refinement, problem: Problem) -> str:
    """Such as " of local suppliers (A and B) for BX-101"."""
    who = phrases.describe_suppliers(scope := _scope(act), problem)
    return f"{f' of {who}' if who else ''}{_members(scope, problem)}{phrases.describe_scope(scope, problem)}"


def _figures(problem: Problem) -> Figures:
    return Figures(problem.settings.currency)


def _replaced(table: str, before: Problem, after: Problem) -> str:
    """The table's last row, and those that it put out."""
    row, kept = after.table(table)[-1], set(after.table(table))
    gone = [old for old in before.table(table) if old not in kept and not phrases.lives_on(old, row)]
    blanks = [sentence for sentence in blank_figures(after) if sentence not in blank_figures(before)]
    lifted = [f"That replaces: {sentence_for(old, before)}" for old in gone[:3]]
    return " ".join([sentence_for(row, after), *lifted, *blanks])


_TABLES = {
    "award_limit": "limits",
    "either_or": "limits",
    "discount": "discounts",
    "charge": "charges",
    "event": "events",
}


@award_echo.register
def _row(act: refine.AwardLimit | refine.EitherOr | refine.Charge, before: Problem, after: Problem) -> str:
    return _replaced(_TABLES[act.kind], before, after)


@award_echo.register
def _event(_: refine.Event, before: Problem, after: Problem) -> str:
    first, rest = (said := _replaced("events", before, after))[0], said[1:]
    return f"I now plan for {first.lower()}{rest}"


@award_echo.register
def _discount(_: refine.Discount, before: Problem, after: Problem) -> str:
    row = after.discounts[-1]
    tiers = sum((tier.supplier, tier.name) == (row.supplier, row.name) for tier in after.discounts)
    only_best = f" It is one of {tiers} tiers, and only the best one reached pays." * (tiers > 1)
    return _replaced("discounts", before, after) + only_best


@award_echo.register
def _rule(
    act: refine.Exclude | refine.Require | refine.Only | refine.Dedicate | refine.Limit | refine.BothOrNeither,
    before: Problem,
    after: Problem,
) -> str | None:
    if isinstance(act, refine.Limit) and act.where and act.criterion in ("cost", "suppliers"):
        return _replaced("limits", before, after)
    changed: set[Rule] = {after.rules[-1], *(set(before.rules) - set(after.rules))}
    if not any(rule.where for rule in changed):
        return None
    narrowed = [rule for rule in after.rules[:-1] if rule not in before.rules]
    if narrowed:
        return " ".join([sentence_for(after.rules[-1], after), *(f"Still: {sentence_for(r, after)}" for r in narrowed)])
    return _replaced("rules", before, after)


@award_echo.register
def _removal(act: refine.RemoveTerm, before: Problem, after: Problem) -> str:
    tables = (act.table, "rules")
    gone = [sentence_for(row, before) for name in tables for row in before.table(name) if row not in after.table(name)]
    more = f" So {'does' if len(gone) == 4 else 'do'} {len(gone) - 3} more." if len(gone) > 3 else ""
    return f"{'This no longer holds' if len(gone) == 1 else 'These no longer hold'}: {' '.join(gone[:3])}{more}"


@award_echo.register
def _attribute(act: refine.SetAttribute, before: Problem, _: Problem) -> str:
    value = act.value if isinstance(act.value, str) else exact(act.value)
    return f"For {phrases.describe_filter(_scope(act), before)}, {act.name} is now {value}."


@award_echo.register
def _price(act: refine.Cost | refine.RelativePrice, before: Problem, after: Problem) -> str | None:
    scope, price = _scope(act), _figures(after).price
    if isinstance(act, refine.Cost) and act.where is None and not any(o.currency for o in act.offers_in(before)):
        return None
    # The filter may be on the price itself, so it is put to the old prices alone.
    routes = {(offer.supplier, offer.item, site) for offer, site in picked_routes(before, scope)}
    old, new = (
        [o.unit_cost * p.rate(o.currency) for o, site in p.flow_table.flows if (o.supplier, o.item, site) in routes]
        for p in (before, after)
    )
    subject = f"The price{_whose(act, before)}"
    if isinstance(act, refine.RelativePrice):
        step = step_of(act, price) or " (the same)"
        return f"{subject} now follows {act.other}'s{step} wherever both quote, and {from_to(old, new, price)}."
    if act.low is not None and act.high is not None:
        return f"{subject} now varies between {price(act.low)} and {price(act.high)}."
    return f"{subject} {from_to(old, new, price)}{step_of(act, price)}."


@award_echo.register
def _terms(act: refine.FixedCost | refine.Capacity, before: Problem, after: Problem) -> str | None:
    if act.where is None:
        return None
    shown, names = _figures(after).money if act.kind == "fixed_cost" else units, picked_suppliers(before, _scope(act))
    old, new = (
        [v for name in names if (v := getattr(p.supplier[name], act.kind)) is not None] for p in (before, after)
    )
    change = from_to(old, new, shown) if old and new else f"is now {shown(new[0]) if new else 'unlimited'}"
    each = ", each on its own," * (len(names) > 1)
    return f"The {act.kind.replace('_', ' ')} of {listing(names)}{each} {change}{step_of(act, shown)}."


@award_echo.register
def _lead_time(act: refine.LeadTime, before: Problem, after: Problem) -> str | None:
    if act.where is None and act.to is None:
        return None
    routes = {(offer.supplier, offer.item, site) for offer, site in picked_routes(before, _scope(act))}
    old, new = (
        [o.lead_time or 0.0 for o, site in p.flow_table.flows if (o.supplier, o.item, site) in routes]
        for p in (before, after)
    )
    return f"The lead time{_whose(act, before)} {from_to(old, new, units)} days{step_of(act, units)}."


@award_echo.register
def _reliability(act: refine.Reliability, before: Problem, _: Problem) -> str | None:
    if act.where is None:
        return None
    names = picked_suppliers(before, _scope(act))
    apart = " They fail independently of each other." * (len(names) > 1 and 0 < act.probability < 1)
    return f"{listing(names)} can {'each ' * (len(names) > 1)}deliver {percent(act.probability)} of the time.{apart}"


@award_echo.register
def _demand(act: refine.Demand | refine.DemandVariation, before: Problem, after: Problem) -> str | None:
    if act.where is None:
        return None
    subject = f"Demand{_whose(act, before)}"
    if isinstance(act, refine.DemandVariation):
        return f"{subject} now swings by up to {percent(act.fraction)} either way."
    if act.low is not None and act.high is not None:
        return f"{subject} now lies between {exact(act.low)} and {exact(act.high)} units in all."
    old, new = ([sum(need.quantity for need in picked_needs(p, _scope(act)))] for p in (before, after))
    return f"{subject} {from_to(old, new, units)} units in all{step_of(act, units)}."


@award_echo.register
def _offers(act: refine.AddSupplier, before: Problem, after: Problem) -> str | None:
    if act.item is not None:
        return None
    price = "" if act.unit_cost is None else f" at {_figures(after).price(act.unit_cost)} a unit"
    return f"{act.supplier} now offers {listing(picked_items(before, act.where))}{price}."


@award_echo.register
def _rate(act: refine.ExchangeRate | refine.OfferCurrency, before: Problem, after: Problem) -> str:
    code = currency_code(act.currency)
    worth = f"One {code} is {phrases.money(after.rate(code), after)}"
    if isinstance(act, refine.OfferCurrency):
        return f"The prices{_whose(act, before)} are in {code}. {worth}."
    if act.low is not None and act.high is not None:
        worth = f"One {code} is between {phrases.money(act.low, after)} and {phrases.money(act.high, after)}"
    was = f" (it was {phrases.money(before.rate(code), before)})" if code in before.exchange_rates else ""
    return f"{worth}{was}."


@award_echo.register
def _baseline(act: refine.Baseline, before: Problem, after: Problem) -> str:
    if act.total:
        total = Figures(before.settings.currency).money(act.value or 0)
        shared = "I shared it out by the lowest quotes, so the saving on one item is only an estimate"
        return f"The baseline{_whose(act, before)} is {total} in all. {shared}."
    price = _figures(after).price
    old, new = (
        [cost for need in picked_needs(p, _scope(act)) if (cost := need.baseline_cost) is not None]
        for p in (before, after)
    )
    change = from_to(old, new, price) if old else f"is now {price(new[0])}"
    return f"The baseline price{_whose(act, before)} {change}{step_of(act, price)}."


@award_echo.register
def _stock(act: refine.OnHand, before: Problem, after: Problem) -> str:
    old, new = ([need.on_hand or 0.0 for need in picked_needs(p, _scope(act))] for p in (before, after))
    spread = f", shared over {len(new)} rows of demand" * (len(new) > 1)
    return f"Stock on hand{_whose(act, before)} {from_to([sum(old)], [sum(new)], units)} units{spread}."


@award_echo.register
def _quantity_terms(act: refine.MinOrder | refine.PriceBreak, before: Problem, after: Problem) -> str:
    each = " of each item" * (act.item is None and len(picked_items(before, _scope(act))) > 1)
    if isinstance(act, refine.MinOrder):
        return f"The minimum order{_whose(act, before)} is now {exact(act.quantity)} units{each}."
    price = _figures(after).price
    new = price(act.value) if act.value is not None else _against_list(act, after)
    return f"From {exact(act.min_quantity)} units{each}, the price{_whose(act, before)} is {new}, on all units."


def _against_list(act: Amount, problem: Problem) -> str:
    return f"{step_of(act, _figures(problem).price).strip(' ()') or 'the same'} on the list price"


@award_echo.register
def _added(act: refine.AddItem | refine.AddSite, before: Problem, after: Problem) -> str:
    needs = after.demand[len(before.demand) :]
    what = f"{exact(needs[0].quantity)} × {needs[0].item}" if len(needs) == 1 else count_of(len(needs), "item")
    if isinstance(act, refine.AddSite):
        in_all = f", {units(sum(need.quantity for need in needs))} units in all" * (len(needs) > 1)
        return f"{act.site} is a new site that needs {what}{in_all}{f', at the prices of {act.like}' * bool(act.like)}."
    return f"{f'{act.customer} now needs' if act.customer else 'You now need'} {what}."


@award_echo.register
def _removed(act: refine.RemoveItem | refine.RemoveSite, before: Problem, after: Problem) -> str:
    names = [act.site] if isinstance(act, refine.RemoveSite) else [i for i in before.items if i not in after.items]
    terms = sum(len(before.table(name)) - len(after.table(name)) for name in ("rules", *set(_TABLES.values())))
    also = f" {count_of(terms, 'rule or term').replace('rule or terms', 'rules or terms')} went with that." * (
        terms > 0
    )
    return f"{listing(names)} {'is' if len(names) == 1 else 'are'} out of the tender.{also}"


@award_echo.register
def _afresh(act: refine.NewProblem, _: Problem, after: Problem) -> str:
    needs = listing([f"{exact(need.quantity)} {need.item}" for need in act.needs], 4)
    quotes = listing([f"{quote.supplier} at {_figures(after).price(quote.unit_cost)}" for quote in act.quotes])
    return f"A new problem: you need {needs}, with quotes from {quotes}."
