"""Reads the answers to the questions of an award: who is meant, what a currency is worth, what is needed."""

from dataclasses import replace

from nlu.acts.feedback import feedback_kinds
from nlu.reading import Clarification, Reading
from nlu.slots.awards.attributes import listed_answer
from nlu.slots.awards.nouns import noun_from
from nlu.slots.clause import Clause, Context, Frame
from nlu.slots.filters import selection_in
from nlu.text.numbers.money import lacks_a_rate
from nlu.text.tokens import Tokens, word_set
from nlu.text.vocabulary import POLITE, is_everyday
from optimizer.refinements import Refinement

_NEW_NAMES = {("add_item", "item"), ("add_site", "site"), ("start_problem", "item")}
_COMMANDS = word_set("undo help show export remove accept compare why")
_ABOUT_CURRENCIES = ("exchange_rate", "offer_currency", "new_problem", "start_problem")


def read_award_answer(tokens: Tokens, context: Context, known: Frame) -> tuple[list[Frame], set[int]] | None:
    """The open question's act with the field that it lacked, and the tokens that were taken."""
    wanted, clause = context.asked.get("missing", ""), Clause(tokens, known.get("kind", ""), {}, context)
    said = [token for token in tokens if token.kind != "mark" and token.word not in POLITE]
    fields: Frame = {}
    if wanted in ("where", "suppliers", "other", "like", "site") or (
        wanted == "supplier" and any(t.where for t in said)
    ):
        fields = _named(clause, wanted, known)
    if (clause.family, wanted) in _NEW_NAMES and said and not said[0].quantity and not said[0].concepts & _COMMANDS:
        name = noun_from(clause, tokens.index(said[0]))
        is_whole = all(token.start in clause.used for token in said) and not (
            len(said) == 1 and is_everyday(name.lower()) and len(name) < 5
        )
        fields = {wanted: name} if is_whole else {}
    if (clause.family, wanted) == ("start_problem", "quantity") and len(said) == 1 and said[0].quantity:
        fields = {wanted: said[0].quantity.value}
    if wanted == "currency" and len(said) == 1 and said[0].currency and not said[0].quantity:
        fields = {wanted: said[0].currency}
    return ([known | fields], {token.start for token in tokens}) if fields else None


def _named(clause: Clause, wanted: str, known: Frame) -> Frame:
    selection = listed_answer(clause)
    if selection is None:
        return {}
    if wanted in ("where", "supplier"):
        kind = feedback_kinds().get(clause.family)
        takes_one = kind is not None and "where" in kind.refinement.model_fields
        earlier = selection_in({"where": known.get("where")}, clause.context.names)
        return selection.completed_by(earlier).as_fields() if takes_one else {}
    listed = selection.named("supplier" if wanted in ("suppliers", "other") else "customer")
    if wanted == "suppliers":
        return {wanted: list(listed)} if len(listed) > 1 else {}
    return {wanted: listed[0]} if len(listed) == 1 else {}


def ask_for_a_rate(reading: Reading, text: str, context: Context) -> Reading:
    """A change with a sum in a currency that has no rate waits for one. The message travels in the question."""
    acts = (*reading.acts, *(reading.clarify.waiting if reading.clarify else ()))
    changes = [act for act in acts if isinstance(act, Refinement)]
    sums = [token for token in context.message if lacks_a_rate(token, context.names)]
    if not sums or not changes or any(act.kind in _ABOUT_CURRENCIES for act in acts):
        return reading
    code, own = sums[0].currency, context.names.currency
    question = f"“{sums[0].text}” is in {code}, and I have no rate for that. What is one {code} worth in {own}?"
    asked = {"kind": "exchange_rate", "currency": code, "missing": "value", "then": text}
    return replace(reading, acts=(), clarify=Clarification(question, asked), notes=())
