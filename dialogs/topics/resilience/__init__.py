"""Cost against resilience."""

from dialogs.topics.resilience import orders, tracing
from dialogs.turn import Topics

TOPICS: Topics = {"frontier": tracing.show, "frontier_rules": tracing.change_rules, "frontier_orders": orders.show}
