"""Asks the last question again of another name: "and Amperia?", "what about Berlin?"."""

import re

from nlu.acts import act_kinds
from nlu.slots.clause import Context, Frame
from nlu.slots.filters import selection_in
from nlu.text.tokens import Tokens, delexicalise

_QUESTIONS = ("award_look_up", "look_up", "why", "why_not", "bidder_feedback")
_NAME = r"(?:(?:for|at|on|with|in|from) )?(?:the )?(?:SUPPLIER|ITEM|CUSTOMER)(?: 's)?"
_ONCE_MORE = re.compile(
    rf"(?:ok ,? ?)?(?:(?:and )?(?:what|how) about|and|now|same for) {_NAME}(?: then)?(?: \?)?|{_NAME} \?"
)


def repeat_last_question(tokens: Tokens, context: Context) -> list[Frame]:
    """The name takes the place of the last one of its kind, or else narrows the question."""
    last = context.recent[-1] if context.recent else {}
    is_open = last.get("kind") in _QUESTIONS and "missing" not in context.asked
    if not is_open or not _ONCE_MORE.fullmatch(delexicalise(tokens)):
        return []
    mention = next(token for token in tokens if token.candidates and token.kind != "word")
    fields = selection_in(last, context.names).with_mention(mention).as_fields("supplier", "item", "to")
    if not fields.keys() <= act_kinds()[last["kind"]].model_fields.keys():
        return []
    return [{name: last[name] for name in last if name not in ("supplier", "item", "to", "where", "unknown")} | fields]
