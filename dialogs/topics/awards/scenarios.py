"""Scenarios side by side. Comparing changes nothing, and any of them can then be kept or taken."""

from collections.abc import Sequence
from dataclasses import dataclass
from string import ascii_uppercase

from dialogs.asking import prerequisites
from dialogs.charts.scenarios import scenarios_chart
from dialogs.reply import Attachment, Question, Table
from dialogs.state import Step
from dialogs.topics import taking
from dialogs.topics.compared import ComparedScenario, LastComparison, is_this_tender, last_comparison
from dialogs.topics.explaining import named_plans
from dialogs.turn import Turn
from dialogs.wording.echo import echo
from dialogs.wording.figures import listing, percent, units
from dialogs.wording.summary import is_uncertain
from dialogs.wording.totals import CENT, additions
from dialogs.wording.whole_tables import csv_file
from nlu.acts.awards import CompareScenarios, KeepScenario, ScenarioSpec
from optimizer.errors import RefinementError
from optimizer.explain.in_force import chosen_rules
from optimizer.plan import Plan
from optimizer.problem import Problem
from optimizer.refinements.lifting import LiftRules

_MOST_SCENARIOS, _MOST_RULES = 12, 3
_NOW = "Your plan now"


@dataclass(frozen=True)
class _Candidate:
    name: str
    problem: Problem
    # What leads to it from the current problem. None for the current plan and for kept ones, which go by name.
    steps: tuple[Step, ...] | None = None
    is_on_other_tables: bool = False


@dataclass(frozen=True)
class _Solved:
    candidate: _Candidate
    letter: str
    plan: Plan

    @property
    def label(self) -> str:
        return f"{self.letter}: {self.candidate.name}" if self.letter else self.candidate.name

    @property
    def is_possible(self) -> bool:
        """Rules that can only be kept by buying nothing leave no plan either."""
        plan = self.plan
        return plan.status != "infeasible" and (bool(plan.flows) or not plan.shortfalls)

    @property
    def cost(self) -> float | None:
        return self.plan.criteria["cost"] if self.is_possible else None


def compare(turn: Turn, act: CompareScenarios) -> None:
    """Each scenario starts from the problem as it stands, with its rules."""
    turn.shown = turn.plan
    asked = act.scenarios or _earlier(turn)
    if not asked:
        turn.say("Name the scenarios, as in “compare cheapest, at most two suppliers and 70/30”.")
        return
    candidates = _candidates(turn, act, asked[:_MOST_SCENARIOS])
    if not candidates:
        return
    if all(each.problem != turn.problem for each in candidates):
        candidates.insert(0, _Candidate(_NOW, turn.problem))
    letters = iter(ascii_uppercase)
    solved = []
    for done, each in enumerate(candidates):
        turn.status(f"Solving scenario {done + 1} of {len(candidates)}")
        solved.append(_Solved(each, "" if each.steps is None else next(letters), turn.solve(each.problem)))
    _present(turn, solved)
    if asked[_MOST_SCENARIOS:]:
        turn.aside(f"I left out {listing([each.name for each in asked[_MOST_SCENARIOS:]])}: ask for those apart.")
    _record(turn, asked, solved)
    _offer(turn, [each for each in solved if each.letter and each.is_possible])


def keep(turn: Turn, act: KeepScenario) -> None:
    """Keeps a plan on show under a name, without taking it."""
    turn.shown = turn.plan
    found = taking.on_show(turn, act.scenario)
    if len(found) != 1:
        turn.say(f"No one plan on show goes by “{act.scenario}”. Compare some scenarios, then name one by its letter.")
        return
    named_plans.keep_as(turn, act.name or found[0].title or None, found[0].steps, f"scenario {found[0].label}")


def _earlier(turn: Turn) -> tuple[ScenarioSpec, ...]:
    last = [ScenarioSpec.model_validate(each) for each in last_comparison(turn).asked]
    names = {each.name.casefold() for each in last}
    kept = [each for each in turn.recall(named_plans.NamedPlans).plans if is_this_tender(turn, each.base)]
    return (*last, *(ScenarioSpec(name=each.name) for each in kept if each.name.casefold() not in names))


def _candidates(turn: Turn, act: CompareScenarios, asked: Sequence[ScenarioSpec]) -> list[_Candidate]:
    """None at all while a question holds the comparison up."""
    found, refusals = [], []
    for spec in asked:
        try:
            found.append(_candidate(turn, spec))
        except RefinementError as error:
            if prerequisites.hold(turn, error, [act]):
                return []
            refusals.append(f"I left out “{spec.name}”. {error}")
    turn.say(*refusals)
    return found


def _candidate(turn: Turn, spec: ScenarioSpec) -> _Candidate:
    name, problem, steps = spec.name[:1].upper() + spec.name[1:], turn.problem, []
    if not spec.changes and not spec.unruled:
        kept = named_plans.plan_named(turn, spec.name)
        name = _NOW if named_plans.is_current(spec.name) else name
        return _Candidate(name, named_plans.problem_of(turn, kept), is_on_other_tables=kept.base != turn.state.base)
    for refinement in (*[LiftRules()] * spec.unruled, *spec.changes):
        refined = problem.refine(refinement)
        if refined != problem:
            steps.append(Step(refinement=refinement, echo=echo(refinement, problem, refined, ())))
        problem = refined
    return _Candidate(name, problem, tuple(steps))


def _present(turn: Turn, solved: Sequence[_Solved]) -> None:
    figures, possible = turn.figures, [each for each in solved if each.is_possible]
    if not possible:
        turn.say("None of these has a plan that meets all its rules, so nothing has changed.")
        return
    # A plan that is cheaper because it buys less is no bargain.
    fewest = min(each.plan.criteria["unmet"] for each in possible)
    short = [each for each in possible if each.plan.criteria["unmet"] > 1.05 * fewest + 0.5]
    whole = sorted((each for each in possible if each not in short), key=lambda each: each.plan.criteria["cost"])
    least = whole[0].plan.criteria["cost"]
    # Between two options the question is which of those, and the plan as it stands is only the yardstick.
    options = [each for each in whole if each.candidate.name != _NOW]
    now = [each for each in whole if each not in options] if len(options) > 1 else []
    turn.say(
        _verdict(turn, options if now else whole),
        *(f"{_NOW} costs {figures.money(each.plan.criteria['cost'])}." for each in now),
        f"{_names(short)} would leave more demand unmet." if short else "",
        f"No plan is possible for {_names(others)}." if (others := [s for s in solved if not s.is_possible]) else "",
    )
    header = ["Scenario", "Cost", "Extra", "Used"]
    header += ["At worst"] * any(is_uncertain(each.plan) for each in possible)
    header += ["Short"] * any(each.plan.criteria["unmet"] >= 0.5 for each in possible)
    rows = []
    for each in solved:
        cells = {"Scenario": each.label, "Cost": "no plan"}
        if each.is_possible:
            cost, unmet = each.plan.criteria["cost"], each.plan.criteria["unmet"]
            extra = figures.signed_money(cost - least) if cost - least > CENT and each not in short else ""
            cells |= {"Cost": figures.money(cost), "Extra": extra, "Used": str(len(each.plan.selected))}
            cells |= {"At worst": figures.short_money(each.plan.outcomes.span("cost")[1]), "Short": units(unmet)}
        rows.append(tuple(cells.get(heading, "") for heading in header))
    turn.add(Table(header=tuple(header), rows=tuple(rows), whole=_as_file(solved, figures.currency)))
    turn.aside(_notes(turn, solved))
    costs = {each.label: each.cost for each in solved if each not in short}
    turn.add(scenarios_chart(costs, figures, whole[0].plan.baseline))


def _as_file(solved: Sequence[_Solved], currency: str) -> Attachment:
    rows = []
    for each in solved:
        plan, changes = each.plan, " ".join(step.echo for step in each.candidate.steps or ())
        amounts = (each.cost, plan.saving, plan.criteria["unmet"]) if each.is_possible else (None, None, None)
        cells = (None if amount is None else round(amount, 2) for amount in amounts)
        rows.append((each.label, *cells, "; ".join(plan.selected) if each.is_possible else "no plan", changes))
    header = ("Scenario", f"Cost ({currency})", f"Saving ({currency})", "Units short", "Suppliers", "What it changes")
    return csv_file("scenarios", header, rows)


def _verdict(turn: Turn, ranked: Sequence[_Solved]) -> str:
    money, least, most = turn.figures.money, ranked[0].plan.criteria["cost"], ranked[-1].plan.criteria["cost"]
    lowest = [each for each in ranked if each.plan.criteria["cost"] - least <= CENT]
    if len(lowest) == len(ranked):
        return f"{_names(ranked)} {'each cost' if len(ranked) > 1 else 'costs'} {money(least)}."
    share = f" ({percent(most / least - 1)})" if least else ""
    return (
        f"{_names(lowest)} cost{'s' * (len(lowest) == 1)} the least, {money(least)}. "
        f"{_names(ranked[-1:])} costs the most, {money(most - least)} more{share}."
    )


def _notes(turn: Turn, solved: Sequence[_Solved]) -> str:
    current = next(each for each in solved if each.candidate.problem == turn.problem)
    on_top = [each for each in solved if each.candidate.steps and each.candidate.steps[0].refinement != LiftRules()]
    lifted = [each for each in solved if each.candidate.steps and each not in on_top]
    rules = [rule.text for rule in chosen_rules(turn.problem)]
    some = "; ".join([*rules[:_MOST_RULES], *[f"and {len(rules) - _MOST_RULES} more"] * (len(rules) > _MOST_RULES)])
    weighed = {round(additions(each.plan)) for each in solved if each.is_possible}
    unproven = [each for each in solved if each.plan.status == "feasible"]
    earlier = [each for each in solved if each.candidate.is_on_other_tables]
    notes = (
        "Comparing changes nothing. “Used” counts suppliers.",
        f"{_names([current])} is your plan now." if current.candidate.name != _NOW else "",
        f"Your rules so far still hold in {listing([each.letter for each in on_top])}." if rules and on_top else "",
        f"{_names(lifted)} is without these rules: {some}." if lifted and rules else "",
        f"For {_names(earlier)}, the bids are those of the time when you kept it." if earlier else "",
        "They also differ in additions, which are counted but not paid." if len(weighed) > 1 else "",
        f"I ran out of time to prove {_names(unproven)} best." if unproven else "",
    )
    return " ".join(filter(None, notes))


def _names(solved: Sequence[_Solved]) -> str:
    return listing([f"“{each.candidate.name}”" for each in solved], 4)


def _record(turn: Turn, asked: Sequence[ScenarioSpec], solved: Sequence[_Solved]) -> None:
    scenarios = tuple(
        ComparedScenario(
            name="The plan at the time" if each.candidate.name == _NOW else each.candidate.name,
            changes=" ".join(step.echo for step in each.candidate.steps or ()),
            cost=each.cost,
            saving=each.plan.saving if each.is_possible else None,
            unmet=each.plan.criteria["unmet"] if each.is_possible else 0.0,
            suppliers=each.plan.selected,
            problem=each.candidate.problem.fingerprint,
        )
        for each in solved
    )
    specs = tuple(spec.model_dump(mode="json", exclude_none=True) for spec in asked)
    turn.remember(LastComparison(scenarios=scenarios, asked=specs, turn=turn.number, base=turn.state.base))


def _offer(turn: Turn, takeable: Sequence[_Solved]) -> None:
    steps = {each.letter: each.candidate.steps or () for each in takeable}
    choices = taking.offer(turn, steps, {each.letter: each.candidate.name for each in takeable})
    if other := next((letter for letter, own in steps.items() if own), None):
        text = f"Say “take {other}” to adopt one, or “keep {other} as …” to name it."
        turn.ask(Question(text=text, asked={"kind": "take"}, choices=tuple(choices)))
