"""The buyer's work around an award: reading it, comparing scenarios, pricing rules and feedback."""

from dialogs.topics.awards import feedback, lookups, rule_prices, scenarios
from dialogs.turn import Topics

TOPICS: Topics = {
    "award_look_up": lookups.look_up,
    "bidder_feedback": feedback.give_feedback,
    "compare_scenarios": scenarios.compare,
    "keep_scenario": scenarios.keep,
    "look_up": lookups.read_plan,
    "price_rules": rule_prices.price_rules,
}
