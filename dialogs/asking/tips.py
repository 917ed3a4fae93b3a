"""Things to say next that suit the plan, for a manager who has read no manual."""

from dialogs.wording.summary import awards, is_uncertain
from optimizer.plan import Plan
from optimizer.problem import Problem

_LONGEST_NAME = 30


def tips(problem: Problem, plan: Plan) -> dict[str, str]:
    """A sentence for each, by the kind of act that it leads to. The most useful comes first."""
    spend = plan.spend
    used = [name for name in sorted(spend, key=lambda name: -spend[name]) if len(name) <= _LONGEST_NAME]
    unused = [name for name in problem.supplier if name not in spend and len(name) <= _LONGEST_NAME]
    offered = {
        "look_up": len(awards(plan)) > len(spend) and "You can ask “who supplies what?”",
        "why_not": unused and f"You can ask “why not {unused[0]}?”",
        "exclude": len(problem.supplier) > 1 and used and f"You can try “what if we dropped {used[0]}?”",
        "shortlist": is_uncertain(plan) and "For safer plans, say “shortlist”.",
        "what_matters": "You can ask “what matters most?”",
        "export": "To hand the plan on, say “export”.",
        "accept": "When you are satisfied, say “done”.",
    }
    return {kind: tip for kind, tip in offered.items() if isinstance(tip, str)}


def first_steps(problem: Problem) -> str:
    """For a first plan that has nothing wrong with it."""
    if len(problem.supplier) < 2:
        return "You can add another quote, or say “help”."
    return "Ask “who gets what?”, give me a rule such as “nobody above 60% of spend”, or say “help”."
