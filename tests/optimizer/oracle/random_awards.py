"""Seeded tenders, tiny enough for brute force, that between seeds use every piece of an award."""

from dataclasses import replace
from random import Random

from optimizer.problem import Problem
from optimizer.tables import (
    ChargeRow,
    DiscountTier,
    EventChange,
    Item,
    LimitRow,
    Need,
    Offer,
    RateRow,
    Rule,
    ScenarioChange,
    Supplier,
)
from tests.optimizer.oracle.random_features import Dice, add_features

# The seeds below this are solved in every run of the tests.
TENDERS = 40

_SUPPLIERS = ["country=Chile", "country!=Chile", "supplier=A|B", "supplier!=A", "supplier=C", "local=yes"]


def random_tender(seed):
    dice = Dice(Random(f"tender {seed}"), small=False)
    problem = _bids(dice)
    problem = add_features(problem, dice) if dice.chance(0.6) else problem.with_settings(scenarios=4)
    pieces = [(_limits, 0.65), (_discounts, 0.5), (_landed_cost, 0.5), (_stock, 0.3), (_events, 0.35), (_rules, 0.3)]
    for piece, probability in (*pieces, (_tooling, 0.3)):
        if dice.chance(probability):
            problem = piece(problem, dice)
    return problem


def _bids(dice):
    """Three suppliers bid for two rows of demand: two items, or one item at two sites."""
    nodes = dice.pick([[("nut", "Oslo"), ("bolt", "Oslo")], [("nut", "Oslo"), ("nut", "Rome")]])
    items = list(dict.fromkeys(item for item, _ in nodes))
    sites = [None] if len(items) > 1 or dice.chance(0.5) else ["Oslo", "Rome"]
    offers = [
        Offer(name, item, dice.number(6, 14), site, attributes=(("co2", dice.number(1, 5)),))
        for name in "ABC"
        for item in items
        for site in sites
    ]
    suppliers = [
        Supplier(name, dice.number(0, 60), attributes=(("country", country), ("local", local)))
        for name, country, local in (("A", "Chile", "no"), ("B", "Peru", "yes"), ("C", "Chile", "no"))
    ]
    return Problem(
        tuple(offers),
        tuple(Need(item, float(dice.whole(20, 60)), site) for item, site in nodes),
        tuple(suppliers),
        catalogue=tuple(Item(item, (("category", f"{item}s"),)) for item in items),
    )


def _scope(problem, dice):
    return dice.pick(["category=nuts", "to=Oslo", f"item={problem.demand[-1].item}"])


def _where(problem, dice, who=0.5, scope=0.3):
    parts = [dice.maybe(who, dice.pick(_SUPPLIERS)), dice.maybe(scope, _scope(problem, dice))]
    return "; ".join(filter(None, parts)) or None


def _limits(problem, dice):
    return replace(problem, limits=tuple(dict.fromkeys(_limit(problem, dice) for _ in range(dice.pick([1, 1, 2])))))


def _limit(problem, dice):
    measure = dice.pick(["units", "spend", "co2", "suppliers"])
    each = dice.pick([None, None, "supplier", "supplier;item", "country", "to", "item"])
    is_own = each in ("supplier", "supplier;item", "country")
    penalty = dice.maybe(0.3, dice.number(20, 90) if measure == "suppliers" else dice.number(0.1, 3))
    if measure == "suppliers":
        low, high = dice.pick([(None, 1.0), (None, 1.0), (2.0, None), (2.0, 2.0), (None, 2.0)])
        return LimitRow(measure, _where(problem, dice, 0.3), each, low, high, penalty=penalty)
    if dice.chance(0.1):
        return LimitRow("units", _where(problem, dice, 1), max=0.0)
    share = dice.chance(0.5)
    where = _where(problem, dice, 0.2 if is_own else 1 if share else 0.7)
    whole = 1 if share else sum(problem.requirement.values()) * {"units": 1, "spend": 10, "co2": 3}[measure] / 2
    low, high = (round(whole * dice.number(*span), 2) for span in ((0.15, 0.45), (0.5, 0.8)))
    low, high = dice.pick([(low, None), (None, high), (low, high)])
    return LimitRow(measure, where, each, low, high, share, penalty)


def _discounts(problem, dice):
    rows, units = [], sum(problem.requirement.values())
    for name in ["rebate", "bonus"][: dice.pick([1, 1, 2])]:
        supplier, measure = dice.pick("ABC"), dice.pick(["spend", "units", "items"])
        where = dice.maybe(0.3, _scope(problem, dice))
        most = 1 if where else len(problem.sells[supplier])
        for tier in range(1, 1 + min(dice.pick([1, 2]), most if measure == "items" else 2)):
            reach = round(units * {"spend": 10, "units": 1, "items": 0}[measure] * tier * dice.number(0.25, 0.5))
            row = DiscountTier(supplier, float(reach or dice.whole(tier, most)), name, where, measure)
            if dice.chance(0.25):
                rows.append(replace(row, amount=dice.number(30, 150) * tier))
            else:
                applies = "excess" if measure != "items" and dice.chance(0.4) else "all"
                rows.append(replace(row, fraction=round(dice.number(0.1, 0.24) * tier, 2), applies=applies))
    return replace(problem, discounts=tuple(rows))


def _landed_cost(problem, dice):
    if dice.chance(0.6):
        abroad = dice.pick("ABC")
        offers = tuple(replace(o, currency="GBP") if o.supplier == abroad else o for o in problem.offers)
        problem = replace(problem, offers=offers, rates=(RateRow("GBP", dice.number(0.7, 1.3), dice.pick([0, 0.3])),))
    charges = [
        ChargeRow("duty", _where(problem, dice, 1), fraction=dice.number(0.05, 0.4)),
        ChargeRow("freight", _where(problem, dice), per_unit=dice.number(0.2, 3)),
        ChargeRow("carbon", per_unit="co2", counts="choice", times=dice.number(0.2, 2)),
        ChargeRow("edge", _where(problem, dice, 1), fraction=-dice.number(0.05, 0.3), counts="choice"),
    ]
    return replace(problem, charges=tuple(dice.some(charges, keep=0.35)))


def _tooling(problem, dice):
    row = ChargeRow("tooling", _where(problem, dice), once=dice.pick(["co2", 1.0]), times=dice.number(10, 150))
    return replace(problem, charges=(*problem.charges, row))


def _stock(problem, dice):
    demand = (
        replace(need, on_hand=float(dice.whole(1, 25)), baseline_cost=dice.number(8, 14)) for need in problem.demand
    )
    return replace(problem, demand=tuple(demand))


def _events(problem, dice):
    changes = [
        ("tariff", dice.number(0.1, 0.9), _where(problem, dice, 1)),
        ("disruption", dice.pick([0.5, 1.0]), dice.pick(_SUPPLIERS)),
        ("demand_factor", dice.number(0.5, 1.5), _scope(problem, dice)),
        ("cost_factor", dice.number(0.6, 1.6), _where(problem, dice)),
    ]
    events = (EventChange(f"{change[0]} event", dice.pick([0.1, 0.4]), *change) for change in dice.some(changes, 0.3))
    if not problem.scenarios and dice.chance(0.3):
        storm = ScenarioChange("storm", 0.3, "extra_cost", dice.number(1, 5), where=_where(problem, dice, 1))
        problem = replace(problem, scenarios=(ScenarioChange("calm", 0.7), storm))
    return replace(problem, events=tuple(events))


def _rules(problem, dice):
    kind = dice.pick(["together", "together", "require", "exclude", "only"])
    who = dice.pick(["supplier=A|B", "country=Chile"] if kind == "together" else _SUPPLIERS)
    where = "; ".join(filter(None, [who, dice.maybe(0.4, _scope(problem, dice))]))
    return replace(problem, rules=(*problem.rules, Rule(kind, where=where)))
