"""Each refinement in plain words, with the figures before and after, so that a misreading shows at once."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import singledispatch
from typing import Any

from dialogs.wording.amounts import from_to, step_of
from dialogs.wording.award_echo import award_echo, sentence_for
from dialogs.wording.figures import Figures, count_of, exact, listing, percent, possessive, units
from nlu.acts.criteria import CRITERIA
from nlu.acts.feedback import feedback_kinds
from nlu.acts.templates import fill_template
from optimizer import refinements as refine
from optimizer.awards.phrases import describe_filter, lives_on
from optimizer.criteria import RATE_SETTINGS, stated_rate
from optimizer.problem import Problem
from optimizer.tables import LARGEST, Criterion, LimitRow, Rule, fits

_MOST_ITEMS = 3


@dataclass(frozen=True)
class _Edit:
    before: Problem
    after: Problem
    assumed: Collection[str]

    @property
    def figures(self) -> Figures:
        return Figures(self.after.settings.currency)


def echo(refinement: refine.Refinement, before: Problem, after: Problem, assumed: Collection[str] = ()) -> str:
    """The change in the manager's words. `assumed` names the fields that hold typical values."""
    return award_echo(refinement, before, after) or _worded(refinement, _Edit(before, after, assumed))


@singledispatch
def _worded(act: refine.Refinement, edit: _Edit) -> str:
    """From the kind's data file. A kind whose echo quotes the problem's own figures registers a function instead."""
    styles: dict[str, Callable[[Any], str]] = {
        "money": edit.figures.money,
        "price": edit.figures.price,
        "percent": percent,
        "number": exact,
        "list": listing,
        "filter": lambda where: describe_filter(where, edit.after),
    }
    return fill_template(feedback_kinds()[act.kind].echo, act.as_json(), styles)


def describe_term(term: str, value: float, figures: Figures) -> str:
    return {
        "unit_cost": f"{figures.price(value)} a unit",
        "capacity": f"up to {units(value)} units" if value < LARGEST else "no limit on volume",
        "fixed_cost": f"a fixed cost of {figures.money(value)}" if value else "no fixed cost",
        "lead_time": f"{count_of(value, 'day')} to deliver",
        "min_quantity": f"a minimum order of {units(value)}",
    }[term]


def describe_rule(rule: Rule | LimitRow, problem: Problem) -> str:
    """A row of `rules` or `limits`, as a sentence."""
    if isinstance(rule, LimitRow) or rule.where or rule.criterion == "suppliers":
        return sentence_for(rule, problem)
    figures = Figures(problem.settings.currency)
    scope = f" for {' to '.join(filter(None, (rule.item, rule.to)))}" if rule.item or rule.to else ""
    match rule.kind:
        case "exclude":
            return f"{rule.supplier} is ruled out{scope}."
        case "require":
            return f"{rule.supplier} must get some of the business{scope}."
        case "only":
            return f"{rule.supplier} is the only supplier{scope or ' of what it offers'}."
        case "keep" | "leave":
            return f"{rule.supplier} is {'in' if rule.kind == 'keep' else 'not in'} the plan that you took."
        case "dedicate":
            return f"{rule.supplier} serves {rule.to} and nowhere else."
    criterion = str(rule.criterion)
    shown = figures.money if criterion == "cost" else lambda value: figures.of(criterion, value)
    ends = [f"{word} {shown(end)}" for word, end in (("at least", rule.min), ("at most", rule.max)) if end is not None]
    return f"{CRITERIA[criterion].noun.capitalize()}{scope} must be {' and '.join(ends)}."


def _demand_subject(act: refine.Demand | refine.DemandVariation) -> str:
    whose = f"{possessive(act.customer)} demand" if act.customer else "Demand"
    return f"{whose} for {act.item}" if act.item else whose


@_worded.register
def _variation(act: refine.DemandVariation, _: _Edit) -> str:
    if not act.fraction:
        return f"{_demand_subject(act)} is now taken as exact."
    return f"{_demand_subject(act)} now swings by up to {percent(act.fraction)} either way."


@_worded.register
def _demand(act: refine.Demand, edit: _Edit) -> str:
    old, new = (
        [n.quantity for n in p.demand if fits(act.item, n.item) and fits(act.customer, n.customer)]
        for p in (edit.before, edit.after)
    )
    in_all = " in all" if len(new) > 1 else ""
    if act.low is not None and act.high is not None:
        span = f"between {exact(act.low)} and {exact(act.high)} units{in_all}"
        return f"{_demand_subject(act)} now lies {span} (it was {units(sum(old))})."
    return f"{_demand_subject(act)} {from_to([sum(old)], [sum(new)], units)} units{in_all}{step_of(act, units)}."


@_worded.register
def _cost(act: refine.Cost, edit: _Edit) -> str:
    old, new = act.offers_in(edit.before), act.offers_in(edit.after)
    price, items = edit.figures.price, list(dict.fromkeys(offer.item for offer in new))
    several = len({offer.supplier for offer in new}) > 1
    owner = possessive(act.supplier) if act.supplier else "Every supplier's" if several else "The"
    whose = f"{owner} price"
    subject = f"{whose} for {listing(items, 3)}{f' to {act.to}' if act.to else ''}"
    breaks = (
        " Price breaks keep their discount."
        if len({offer.min_quantity for offer in new}) > 1 and act.add is None and act.factor is None
        else ""
    )
    if act.low is not None and act.high is not None:
        order = ", with the cheaper ones staying cheaper" if len({offer.unit_cost for offer in new}) > 1 else ""
        return f"{subject} now varies between {price(act.low)} and {price(act.high)}{order}.{breaks}"
    if items[1:] and (step := step_of(act, price)):
        goods = listing(items) if len(items) <= _MOST_ITEMS else count_of(len(items), "item")
        return f"{whose}s go {step.strip(' ()')} on {goods}{f' to {act.to}' if act.to else ''}."
    moved = from_to((o.unit_cost for o in old), (o.unit_cost for o in new), price)
    return f"{subject} {moved}{step_of(act, price)}.{breaks}"


@_worded.register
def _fixed_cost(act: refine.FixedCost, edit: _Edit) -> str:
    old, new = ([problem.supplier[str(act.supplier)].fixed_cost] for problem in (edit.before, edit.after))
    money = edit.figures.money
    return f"{possessive(act.supplier)} fixed cost {from_to(old, new, money)}{step_of(act, money)}."


@_worded.register
def _capacity(act: refine.Capacity, edit: _Edit) -> str:
    old, new = (problem.supplier[str(act.supplier)].capacity for problem in (edit.before, edit.after))
    if new is None:
        what = "capacity is now unlimited" if act.factor is None else "resources are scaled"
        return f"{possessive(act.supplier)} {what}{step_of(act, units)}."
    if old is None:
        return f"{possessive(act.supplier)} capacity goes from unlimited to {units(new)} units."
    return f"{possessive(act.supplier)} capacity {from_to([old], [new], units)} units{step_of(act, units)}."


@_worded.register
def _lead_time(act: refine.LeadTime, edit: _Edit) -> str:
    old, new = (
        [o.lead_time or 0.0 for o in p.timed_offers if o.supplier == act.supplier and fits(act.item, o.item)]
        for p in (edit.before, edit.after)
    )
    subject = f"{possessive(act.supplier)} lead time{f' for {act.item}' if act.item else ''}"
    return f"{subject} {from_to(old, new, units)} days{step_of(act, units)}."


@_worded.register
def _reliability(act: refine.Reliability, _: _Edit) -> str:
    if act.probability in (0, 1):
        return f"{act.supplier} can {'always' if act.probability else 'never'} deliver."
    return f"{act.supplier} can deliver {percent(act.probability)} of the time, and is wholly out otherwise."


@_worded.register
def _confidence(act: refine.Confidence, _: _Edit) -> str:
    return f"At {percent(act.level)} confidence, shortages in the worst {percent(1 - act.level)} of cases count extra."


@_worded.register
def _add_supplier(act: refine.AddSupplier, edit: _Edit) -> str:
    terms = {term: value for term, value in act.as_json().items() if isinstance(value, float | int)}
    stated, typical = (
        listing(
            [
                describe_term(term, value, edit.figures)
                for term, value in terms.items()
                if (term in edit.assumed) == guessed
            ]
        )
        for guessed in (False, True)
    )
    if (act.supplier, act.item) in edit.before.roles:
        return f"{act.supplier} offers {act.item}{f' on these terms: {stated}' if stated else ' already'}."
    role = ""
    if act.item in edit.after.components:
        assembles = edit.after.roles[str(act.supplier), act.item] == "plant"
        role = ", assembling it from your components" if assembles else ", as a finished product"
    added = f"{act.supplier} can now supply {act.item}{role}{f': {stated}' if stated else ''}."
    return f"{added} I assumed what is typical: {typical}." if typical else added


@_worded.register
def _rule(act: refine.Exclude | refine.Require | refine.Only | refine.Dedicate | refine.Limit, edit: _Edit) -> str:
    rule = edit.after.rules[-1]
    lifted = [r for r in edit.before.rules if r not in edit.after.rules and not lives_on(r, rule)]
    replaced = "".join(f" That replaces: {describe_rule(earlier, edit.before)}" for earlier in lifted)
    return describe_rule(rule, edit.after) + replaced


@_worded.register
def _rate_changes(_: refine.Rates | refine.Priority, edit: _Edit) -> str:
    money = edit.figures.money
    criteria: list[Criterion] = ["unmet", *RATE_SETTINGS]
    rates = {name: (stated_rate(edit.before, name), stated_rate(edit.after, name)) for name in criteria}
    moved = [
        f"{CRITERIA[n].step} as {money(new)} (it was {money(old)})" for n, (old, new) in rates.items() if old != new
    ]
    return f"I now count {listing(moved)}." if moved else "I was counting it that way already."


@_worded.register
def _priority(act: refine.Priority, edit: _Edit) -> str:
    than = f" than {CRITERIA[act.less].noun}" if act.less else ""
    return f"{CRITERIA[act.more].noun.capitalize()} matters more{than}. {_rate_changes(act, edit)}"
