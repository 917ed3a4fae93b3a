"""Tells the manager how a final plan does on cases that it was not chosen on."""

from dataclasses import replace

from dialogs.turn import Turn
from dialogs.wording.figures import units
from optimizer.errors import SolveError
from optimizer.risk_measures import Curve
from optimizer.shortlist.sampling import fresh_check

_SECONDS = 8.0


def check_final_plan(turn: Turn) -> None:
    """Called as the conversation closes. A plan that was chosen on every possible case needs no check."""
    plan, money = turn.plan, turn.figures.money
    if not plan.outcomes.sampled:
        return
    turn.status("Checking the plan on fresh cases")
    try:
        check = fresh_check(turn.problem, plan, replace(turn.solver, time_limit=_SECONDS))
    except SolveError:
        check = None
    if check is None or check.plan.status == "feasible":
        turn.aside("I did not finish checking this plan on fresh cases.")
        return
    advice = "Before you sign, say “try 500 cases” for a larger sample, or “shortlist” to look for a safer plan."
    if check.plan.status == "infeasible":
        turn.say("On fresh cases, which it was not chosen on, this plan can't always keep to your rules.", advice)
        return
    before, after = Curve.of(turn.problem, plan), Curve.of(turn.problem, check.plan)
    cases = f"{len(after.totals)} fresh cases"
    totals = f"Its total averages {money(after.mean)} there, against {money(before.mean)} on those that I planned with."
    if not check.worse:
        turn.say(f"The plan holds up on {cases}.", totals)
        return
    shortfalls = [units(each.criteria["unmet"]) for each in (check.plan, plan)]
    turn.say(
        f"Take care: the plan does worse on {cases}.",
        totals,
        "It is {} units short on average, against {}.".format(*shortfalls) if check.shorter else "",
        "It can't keep to your limits there." if check.breaks_limits else "",
        advice,
    )
