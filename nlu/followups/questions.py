"""Asks the last question again, of another name: "and Amperia?", "what about Berlin?", or in another order."""

import re

from nlu.acts import act_kinds
from nlu.slots.clause import Context, Frame
from nlu.slots.filters import selection_in
from nlu.text.lexicon import find_phrases
from nlu.text.tokens import Tokens, delexicalise, word_set

_QUESTIONS = ("award_look_up", "look_up", "why", "why_not", "bidder_feedback")
_AROUND_A_RANK = word_set(
    "and just only now ok the which who what 's is was of those these them one ones show me please"
)
_NAME = r"(?:(?:for|at|on|with|in|from) )?(?:the )?(?:SUPPLIER|ITEM|CUSTOMER)(?: 's)?"
_ONCE_MORE = re.compile(
    rf"(?:ok ,? ?)?(?:(?:and )?(?:what|how) about|and|now|same for) {_NAME}(?: then)?(?: \?)?|{_NAME} \?"
)


def repeat_last_question(tokens: Tokens, context: Context) -> list[Frame]:
    """The name takes the place of the last one of its kind, or else narrows the question."""
    last = context.recent[-1] if context.recent else {}
    is_open = last.get("kind") in _QUESTIONS and "missing" not in context.asked
    if is_open and last["kind"].endswith("look_up") and (ranked := _ranked_anew(tokens, last)):
        return [ranked]
    if not is_open or not _ONCE_MORE.fullmatch(delexicalise(tokens)):
        return []
    mention = next(token for token in tokens if token.candidates and token.kind != "word")
    fields = selection_in(last, context.names).with_mention(mention).as_fields("supplier", "item", "to")
    if not fields.keys() <= act_kinds()[last["kind"]].model_fields.keys():
        return []
    return [{name: last[name] for name in last if name not in ("supplier", "item", "to", "where", "unknown")} | fields]


def _ranked_anew(tokens: Tokens, last: Frame) -> Frame:
    """ "Just the top 2", "which of those is biggest?" and "and the runner-up?" keep the rest of the question."""
    orders, places = (find_phrases(tokens, table) for table in ("orders", "places"))
    listed = {at for start, end, _ in (*orders, *places) for at in range(start, end)}
    rest = [t for at, t in enumerate(tokens) if at not in listed and t.kind != "mark" and t.word not in _AROUND_A_RANK]
    top = rest[0].quantity.value if len(rest) == 1 and rest[0].quantity and orders else 0
    points_back = {"and", "just", "only", "those", "these", "them"} & {token.word for token in tokens} or top
    if not (orders or places) or not points_back or (rest and top not in range(1, 50)):
        return {}
    kept = {name: last[name] for name in last if name not in ("order", "top", "place", "unknown")}
    topic = {"flows": "spend"}.get(last["topic"], last["topic"])
    order = next((phrase.meaning for phrase in reversed(orders) if phrase.meaning != "none"), last.get("order"))
    if topic == "spend" and "item" in last and places and not orders:
        topic, order = "bids", None
        kept = {name: last[name] for name in ("item", "to") if name in last}
    if topic not in ("spend", "savings", "bids", "terms", "total", "demand"):
        return {}
    asked = {"order": order, "top": int(top), "place": places and int(places[0].meaning)}
    return kept | {"kind": "award_look_up", "topic": topic} | {name: value for name, value in asked.items() if value}
