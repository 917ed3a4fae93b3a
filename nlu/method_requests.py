"""Reads a request for one of the methods. Any doubt leaves the message to the ordinary intents.

A request counts only if it has one of its method's words, the classifier is sure, and no name or figure is left over.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass

from nlu.answers import POLITE
from nlu.learning.local import Engine
from nlu.slots import methods
from nlu.slots.amounts import HEDGES
from nlu.slots.clause import Clause, Context, Draft, Gap
from nlu.text.tokens import Tokens, outline, word_set

_SURE = 0.6
_LONGEST = 24
_SHOWS_PLANS = word_set("shortlist frontier frontier_rules frontier_orders goal concede compromise rate_trade take")
_SHOWS_FRONTIER = word_set("frontier frontier_rules frontier_orders")
_AROUND_AN_ANSWER = (
    HEDGES | POLITE | word_set("make that it 's is i 'd a the one plan option minus plus negative out of")
)


@dataclass(frozen=True)
class _Method:
    cue: str
    fill: Callable[[Clause], Draft | None] = methods.nothing
    # With these words, or else after one of these acts, the message can mean nothing else.
    plain: str = ""
    after: frozenset[str] = frozenset()


_METHODS = {
    "take": _Method(r"\b([a-h]|\w+est|plan|option)\b", methods.plan, r"\b(take|adopt)\b", _SHOWS_PLANS),
    "budget": _Method("overrun", methods.budget),
    "sample_size": _Method("case|scenario|simulat|sample|futures", methods.sample_size),
    "goal": _Method(r"goal|targets|pay (- )?off|payoff|aim (for|at) QUANTITY|at risk|swing", methods.goals),
    "concede": _Method("give up|concede|sacrifice|risk|stead|swing|safer", methods.concession),
    "compromise": _Method("compromise|balance|middle ground|medium"),
    "trades": _Method(r"\btrades?\b(?! (- )?off)|worth"),
    "rate_trade": _Method("QUANTITY", methods.rating, "^$", word_set("trades rate_trade")),
    "look_up": _Method(r"^(and |so )?(who|what|where|which|how|is|are|does|any)\b|utili[sz]ation", methods.look_up),
    "what_matters": _Method(r"^(what|which)\b.*(matter|influence)|sensitiv|tornado"),
    "any_failure": _Method("any|one of|each|least afford|critical|hurt"),
    "next_question": _Method("tell you|need|ask me (something|a question|the)|next|to know"),
    "explain": _Method(r"^(\w+ ){0,2}explain( (this|the|it)( plan| result| to me)?)?( \W)?$|ask about|understand this"),
    "name_plan": _Method("call|name|label|remember|bookmark| as ", methods.plan_name),
    "compare_plans": _Method("compare|differ", methods.plan_pair),
    "take_back": _Method("undo|take back|forget|revert|lift|change|limit|cap", methods.earlier_change),
    "read_as": _Method("column|misread the file|wrongly|dates|decimal| as the | is \\w+ _ ", methods.file_option),
    "drop_file": _Method("file|upload|price list|spreadsheet|workbook|tables"),
    "stop_comparing": _Method("enough|stop|no more|quit", plain="compar", after=word_set("compare prefer")),
    "frontier_orders": _Method("orders|plan", methods.orders, "^$", _SHOWS_FRONTIER),
    "frontier_rules": _Method(
        ".", methods.frontier_rules, "emergency|disruption rules|step in|in turn", _SHOWS_FRONTIER
    ),
}


def method_request(tokens: Tokens, context: Context, engine: Engine) -> tuple[list[Draft], set[int]] | None:
    """The request's draft, and where the names and figures that it took start."""
    asked, said = context.asked.get("kind", ""), outline(tokens)
    if not 0 < len(tokens) <= _LONGEST:
        return None
    if answer := _bare_answer(tokens, context):
        return answer
    scores = engine.requests(tokens)
    intent = max(scores, key=scores.__getitem__)
    kind = intent.partition("__")[0]
    method = _METHODS.get(kind)
    if not method or scores[intent] < _SURE or not re.search(method.cue, said):
        return None
    if asked == "prefer" and (kind == "take" or any(token.option for token in tokens)):
        return None
    if kind == "any_failure":  # The "one" of "any one supplier" counts nothing.
        counted = {token.start for token in tokens if token.word == "one"}
        return _filled(Clause(tokens, intent, {}, context, used=counted))
    lately = {asked, *(act["kind"] for act in context.recent[-2:])}
    if method.after and not method.after & lately and not re.search(method.plain, said):
        return None
    return _filled(Clause(tokens, intent, {}, context))


def as_budget(draft: Draft) -> Draft:
    """What a ceiling on cost means when a budget was asked for."""
    is_ceiling = draft.keys() == {"kind", "criterion", "max"} and draft["criterion"] == "cost"
    return {"kind": "budget", "value": draft["max"]} if is_ceiling and not isinstance(draft["max"], Gap) else draft


def _bare_answer(tokens: Tokens, context: Context) -> tuple[list[Draft], set[int]] | None:
    """A figure or a plan's letter, for a method's open question or to revise a goal."""
    kind = context.asked.get("kind", "")
    rest = [token for token in tokens if token.kind != "mark" and token.word not in _AROUND_AN_ANSWER]
    picks_a_plan = kind in ("take", "frontier_orders") and len(rest) <= 1
    if picks_a_plan and (found := _filled(Clause(tokens, kind, {}, context))):
        return found
    if not rest or not all(token.quantity for token in rest):
        return None
    if context.recent and context.recent[-1]["kind"] == "goal" and tokens[0].word == "make":
        kind = "goal"
    if kind in ("budget", "sample_size", "goal", "concede", "rate_trade"):
        return _filled(Clause(tokens, kind, {}, context, elliptical=True))
    return None


def _filled(clause: Clause) -> tuple[list[Draft], set[int]] | None:
    fields = _METHODS[clause.family].fill(clause)
    if fields is None or any(t.kind not in ("word", "mark") and t.start not in clause.used for t in clause.tokens):
        return None
    return [{"kind": clause.family, **fields}], clause.used
