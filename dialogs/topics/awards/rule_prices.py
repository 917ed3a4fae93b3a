"""What each rule costs: the plan against the best plan without that rule."""

import re
from dataclasses import replace

from dialogs.charts.bars import Bar, BarGroup, bar_chart
from dialogs.reply import Table
from dialogs.topics.explaining.common import standing_plan
from dialogs.turn import Turn
from dialogs.wording.figures import count_of, units
from dialogs.wording.terms import as_heading
from dialogs.wording.totals import on_balance
from nlu.acts.awards import PriceRules
from optimizer.explain.binding import binding_rules
from optimizer.explain.in_force import rules_in_force
from optimizer.explain.trials import Effect, effect_of, solve_within
from optimizer.refinements.lifting import LiftRules

_SECONDS = 25.0
_MOST_RULES = 12


def price_rules(turn: Turn, act: PriceRules) -> None:
    """Capacities are facts rather than choices, so they are priced only where they bind."""
    if (plan := standing_plan(turn)) is None:
        return
    problem = turn.problem
    binding = {rule.text for rule in binding_rules(problem, plan)}
    rules = [r for r in rules_in_force(problem) if r.text in binding or r.is_choice]
    if not rules:
        turn.say("Nothing: no rule holds this plan back.")
        return
    meant = _rule_meant(act, [rule.text for rule in rules])
    tried = sorted(rules, key=lambda rule: (rule.text != meant, rule.text not in binding))[:_MOST_RULES]
    chosen = sum(rule.is_choice for rule in rules)
    problems = [rule.without(problem) for rule in tried] + [problem.refine(LiftRules())] * (chosen > 1)
    plans = solve_within(
        _SECONDS,
        [(each, None) for each in problems],
        plan,
        replace(turn.solver, watch=None),
        lambda done, count: turn.status(f"Pricing rule {min(done + 1, len(tried))} of {len(tried)}"),
    )
    effects = [None if found is None else effect_of(problem, plan, found) for found in plans]
    priced = {as_heading(rule.text): effect for rule, effect in zip(tried, effects, strict=False) if effect}
    if meant and len(priced) > 1 and (own := priced.get(as_heading(meant))):
        turn.say(f"“{as_heading(meant)}” costs {_price(turn, own)}{on_balance(plan, own.plan)}.")
    if not chosen:
        turn.say("You have set no rule, so I priced the capacities that are full.")
    full = {as_heading(rule.text) for rule in rules if chosen and not rule.is_choice}
    _present(turn, {text: priced[text] for text in priced if text not in full}, effects[-1] if chosen > 1 else None)
    costly = sorted(
        (text for text in priced if text in full and _costs(priced[text])), key=lambda t: priced[t].severity
    )
    if costly:
        turn.say("These are not your rules, but what suppliers can ship costs you too:")
        turn.add(Table(header=("Capacity", "Costs"), rows=tuple((t, _price(turn, priced[t])) for t in costly)))
    if left := len(rules) - len(priced):
        turn.aside(f"I did not get to {count_of(left, 'rule')}.")


def _rule_meant(act: PriceRules, rules: list[str]) -> str:
    """The one that has more of the question's words than any other."""
    patterns = [re.compile(rf"(?<![\w.,]){re.escape(word)}(?![\d%])", re.I) for word in act.about or ()]
    hits = {text: sum(bool(pattern.search(text)) for pattern in patterns) for text in rules}
    best = [text for text in rules if hits[text] == max(hits.values()) > 0]
    return best[0] if len(best) == 1 else ""


def _present(turn: Turn, priced: dict[str, Effect], together: Effect | None) -> None:
    ranked = sorted(priced, key=lambda text: priced[text].severity)
    costly = [text for text in ranked if _costs(priced[text])]
    balance = on_balance(turn.plan, *(effect.plan for effect in priced.values()))
    if not costly:
        lead = "No rule costs anything that I can measure on its own." if priced else ""
    else:
        subject = "One rule" if len(costly) == 1 else "The dearest rule"
        lead = f"{subject} costs {_price(turn, priced[costly[0]])}{balance}: “{costly[0]}”."
    overall = f"Without any of your rules you would gain {_price(turn, together)}." if _costs(together) else ""
    turn.say(lead, overall)
    if len(priced) > 1:
        turn.add(Table(header=("Rule", "Costs"), rows=tuple((text, _price(turn, priced[text])) for text in ranked)))
        turn.aside("Each figure is what lifting that rule alone would gain. Rules overlap, so they need not add up.")
    bars = [Bar(text, -priced[text].money, _price(turn, priced[text])) for text in costly if not priced[text].unpriced]
    if len(bars) > 1:
        turn.add(bar_chart("rules", f"The dearest rule costs {bars[0].text}{balance}", [BarGroup(bars, in_full=True)]))


def _costs(effect: Effect | None) -> bool:
    return effect is not None and effect.possible and (effect.unpriced < 0 or effect.money < -effect.doubt)


def _price(turn: Turn, effect: Effect | None) -> str:
    if effect is None or not _costs(effect):
        unsure = effect is not None and effect.doubt >= 1 and effect.money < -0.5
        return f"under {turn.figures.round_money(2 * effect.doubt)}" if effect and unsure else "nothing"
    return f"{units(-effect.unpriced)} units of demand" if effect.unpriced < 0 else turn.figures.money(-effect.money)
