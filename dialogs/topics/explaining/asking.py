"""Explaining the plan as a whole, offering what else can be asked, and asking the most useful question."""

from dialogs.asking import suggestion
from dialogs.asking.next_question import next_question
from dialogs.reply import Choice, Json
from dialogs.topics import changes, conflicts
from dialogs.topics.explaining import why
from dialogs.topics.explaining.common import pick, standing_plan
from dialogs.topics.explaining.positions import passed_over
from dialogs.turn import Turn
from dialogs.wording.figures import count_of, listing
from dialogs.wording.summary import NO_PLAN, proof
from dialogs.wording.totals import additions
from nlu.acts import act_from_json
from nlu.acts.explaining import Explain, Inquiry, Shorthand
from nlu.acts.steering import Why
from optimizer.explain.binding import binding_rules
from optimizer.explain.in_force import chosen_rules
from optimizer.refinements import Refinement
from optimizer.tables import fits

_MENU: dict[str, Json] = {
    "Why this supplier?": {"kind": "pick_supplier", "used": True},
    "Why not another?": {"kind": "pick_supplier", "used": False},
    "Who supplies what?": {"kind": "look_up", "topic": "flows"},
    "How full is each supplier?": {"kind": "look_up", "topic": "usage"},
    "What is short?": {"kind": "look_up", "topic": "shortages"},
    "What matters most?": {"kind": "what_matters"},
    "What if any one supplier fails?": {"kind": "any_failure"},
    "Save this plan": {"kind": "name_plan"},
    "Compare two plans": {"kind": "compare_plans", "choose": True},
    "Take back a change": {"kind": "take_back"},
}


def explain(turn: Turn, act: Explain) -> None:
    """How the plan was chosen, and what else can be asked. One line is explained by its least likely winner."""
    problem, plan = turn.problem, turn.plan
    if plan.status == "infeasible":
        turn.shown = plan
        turn.say(NO_PLAN)
        conflicts.explain_conflict(turn, None)
        return
    if act.conflict:
        _explain_refusal(turn)
        return
    flows = [flow for flow in plan.flows if fits(act.item, flow.item) and fits(act.to, flow.to)]
    if (act.item or act.to) and flows:
        dearer = passed_over(problem, flows) or flows
        why.explain(turn, Why(kind="why", supplier=dearer[0].supplier, item=dearer[0].item, to=act.to))
        return
    standing_plan(turn)
    rules = len(chosen_rules(problem))
    under = f" under your {count_of(rules, 'rule')}" * bool(rules)
    aim = "the lowest cost, with shortages, delays and risk counted in" if additions(plan) else "the lowest cost"
    turn.say(
        f"Of all the ways to share out the orders{under},",
        f"this one has {aim}.",
        turn.figures.headline(plan),
        proof(plan),
    )
    turn.say(_exceptions(turn))
    pick(turn, "What would you like to know?", "explain", [Choice(label=k, acts=(v,)) for k, v in _MENU.items()])


def _explain_refusal(turn: Turn) -> None:
    """The last change is tried once more, as a what-if, if it is not in force."""
    said = [act for fields in turn.state.recent if isinstance(act := act_from_json(fields), Refinement)]
    turn.shown = turn.plan
    if said and said[-1] not in [step.refinement for step in turn.state.steps]:
        turn.what_if = True
        changes.refine(turn, said[-1:])
    else:
        turn.say("Nothing clashes: there is a plan that meets all your rules.", turn.figures.headline(turn.plan))


def _exceptions(turn: Turn) -> str:
    problem, plan = turn.problem, turn.plan
    if not (dearer := list(dict.fromkeys(flow.item for flow in passed_over(problem, plan.flows)))):
        return "Everything goes to its lowest bid." * bool(plan.flows)
    binding = binding_rules(problem, plan)
    causes = {
        "your rules": any(rule.is_choice for rule in binding),
        "capacities": any(not rule.is_choice for rule in binding) or any(o.max_quantity for o in problem.offers),
        "suppliers' fixed costs": any(row.fixed_cost for row in problem.suppliers),
        "discounts": bool(plan.discounts),
        "minimum orders": any(offer.min_quantity for offer in problem.offers),
    }
    named = listing([cause for cause, applies in causes.items() if applies])
    weighed = f" Besides price, I weigh {named}." * bool(named)
    return f"The lowest bid does not get all of {listing(dearer, 5)}.{weighed}"


def ask_most_useful(turn: Turn, _: Inquiry) -> None:
    if standing_plan(turn) is None:
        return
    best = suggestion.most_useful(turn)
    if best is None:
        turn.say(suggestion.nothing_left(turn))
        turn.ask(next_question(turn))
    else:
        turn.say(suggestion.why_it_matters(turn, best))
        turn.ask(suggestion.question_about(best))


def pass_suggestion(turn: Turn, _: Shorthand) -> None:
    if best := suggestion.most_useful(turn):
        turn.update(declined=(*turn.state.declined, best.asked))
    turn.say("That's fine: the plan stays as it is, and I won't suggest that again.")
    turn.ask(next_question(turn))
