"""Explaining the plan, looking back over the conversation, and asking what is most useful."""

from dialogs.topics.explaining import asking, named_plans, sensitivity, taking_back, why
from dialogs.turn import Topics

TOPICS: Topics = {
    "any_failure": sensitivity.any_failure,
    "compare_plans": named_plans.compare,
    "explain": asking.explain,
    "name_plan": named_plans.name,
    "next_question": asking.ask_most_useful,
    "pass_suggestion": asking.pass_suggestion,
    "pick_supplier": why.pick_supplier,
    "put_back": taking_back.put_back,
    "settle_conflict": taking_back.settle_conflict,
    "take": taking_back.take,
    "take_back": taking_back.take_back,
    "what_matters": sensitivity.what_matters,
    "why": why.explain,
    "why_not": why.explain,
}
