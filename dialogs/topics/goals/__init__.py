"""Cost against risk: by stating goals, by making concessions, or by rating trades."""

from dialogs.topics.goals import aiming, conceding, rating
from dialogs.turn import Topics

TOPICS: Topics = {
    "goal": aiming.aim,
    "compromise": conceding.suggest,
    "concede": conceding.concede,
    "trades": rating.start,
    "rate_trade": rating.rate,
}
