"""A few plans across the measures of risk, and the last check of a final plan."""

from dialogs.topics.shortlist.fresh_draws import check_final_plan
from dialogs.topics.shortlist.presenting import show_shortlist
from dialogs.turn import Topics

__all__ = ["TOPICS", "check_final_plan"]

TOPICS: Topics = {"shortlist": show_shortlist}
