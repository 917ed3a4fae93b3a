"""Fills the other questions and requests around an award: reasons, prices of rules, plans and feedback."""

from dataclasses import replace

from nlu.slots.awards.figures import says
from nlu.slots.clause import Clause, Frame, MissingSlot
from nlu.slots.filters import THEY, read_selection
from nlu.slots.methods import plan_pair
from nlu.slots.questions.lookups import plan_meant
from nlu.slots.questions.shaping import bidders_place
from nlu.slots.rules import about_supplier
from nlu.slots.scope import IT
from nlu.text.lexicon import find_phrases
from nlu.text.tokens import as_typed, word_at, word_set, words

_EARLIER = word_set("previous before earlier ago")
_OUTSET = word_set("first original initial started began beginning")
_DESPITE = word_set("when though although if but")
_NAMING = word_set("as call name label save keep remember")


def bidder_feedback(clause: Clause) -> list[Frame]:
    """One sheet for each bidder that is named, or with none named for all."""
    selection = read_selection(clause, [at for at, token in enumerate(clause.tokens) if bidders_place(token)])
    frame: Frame = {"kind": "bidder_feedback", **({"ranks_only": True} if says(clause, "ranks_only") else {})}
    frame |= {"item": items[0]} if len(items := selection.named("item")) == 1 else {}
    if "item" in frame and selection.named("supplier") and not find_phrases(clause.tokens, "asking", "sheet"):
        frame["exact"] = True
    clause.used |= {token.start for token in clause.tokens}
    if selection.doubt and selection.doubt.question:
        return [frame | {"supplier": selection.doubt}]
    return [frame | {"supplier": name} for name in selection.named("supplier")] or [frame]


def why(clause: Clause) -> list[Frame]:
    """A why that names no supplier, and points at none, is about the plan or one line of it."""
    firms = [at for at, token in enumerate(clause.tokens) if token.kind == "supplier" and not token.where]
    if len(firms) == 2 and _DESPITE & set(words(clause.tokens[firms[0] : firms[1]])):
        # "Why A, when B is cheaper?" asks why not B, and "why not A, when B is dearer?" why not A.
        other = firms[1] if {"not", "lose", "lost"} & set(words(clause.tokens[: firms[1]])) else firms[0]
        clause.take(other)
        return about_supplier(
            replace(clause, intent="why_not", tokens=[t for at, t in enumerate(clause.tokens) if at != other])
        )
    is_of_a_firm = any(t.names("supplier") or t.kind == "unknown" or t.word in THEY for t in clause.tokens)
    points = IT & set(words(clause.tokens)) and any("supplier" in act for act in clause.context.recent[-1:])
    if is_of_a_firm or points or any(clause.context.earlier) or (fields := explain(clause)) is None:
        last = clause.context.recent[-1] if clause.context.recent else {}
        is_of_that_item = is_of_a_firm and "item" in last and {"it", "that"} & set(words(clause.tokens[-2:]))
        return [({"item": last["item"]} if is_of_that_item else {}) | frame for frame in about_supplier(clause)]
    return [{"kind": "explain", **fields}]


def explain(clause: Clause) -> Frame | None:
    """Several items, or a category, are explained with the whole plan."""
    if clause.variant == "conflict":
        clause.used |= {token.start for token in clause.tokens}
        return {"conflict": True}
    if any(token.kind in ("supplier", "unknown") for token in clause.tokens):
        return None
    fields = read_selection(clause).as_fields("item", "to")
    clause.used |= {token.start for token in clause.tokens}
    return {name: value for name, value in fields.items() if name != "where"}


def price_rules(clause: Clause) -> list[Frame]:
    """Every rule is priced. The names, figures and words that may point at one are passed on."""
    clause.used |= {token.start for token in clause.tokens}
    about = [
        text
        for token in clause.tokens
        for text in (token.names(token.kind) if not token.where else []) or [token.attribute or token.text]
        if token.candidates or token.attribute or token.quantity
    ]
    about += [phrase.meaning for phrase in find_phrases(clause.tokens, "rule_words")]
    return [{"kind": "price_rules", **({"about": about} if about else {})}]


def compare_plans(clause: Clause) -> Frame | None:
    """Two plans by name, or the last change. What that did to one supplier, item or site is a look-up."""
    said = words(clause.tokens)
    is_of_the_last = _EARLIER & set(said) or ("last" in said and not {"year", "saved"} & set(said))
    tail = (
        [token for token in clause.tokens[said.index("from") + 1 :] if token.kind != "mark"] if "from" in said else []
    )
    if clause.variant == "previous" and not is_of_the_last and 0 < len(tail) < 4 and "different" in said:
        clause.used |= {token.start for token in tail}
        return {"first": as_typed(tail)}
    if clause.variant != "previous" and not is_of_the_last:
        opening = next((at for at, word in enumerate(said) if word in ("compare", "comparison")), 0)
        own = (
            clause.tokens
            if word_at(clause.tokens, opening + 1) in ("to", "with", "against")
            else clause.tokens[opening:]
        )
        clause.used |= {token.start for token in clause.tokens if token.kind == "unknown"}
        return plan_pair(replace(clause, tokens=own)) or ({"first": "first"} if _OUTSET & set(said) else None)
    names = read_selection(clause).as_fields("supplier", "item", "to")
    clause.used |= {token.start for token in clause.tokens}
    if on_show := plan_meant(clause):
        return {"first": "now", "second": on_show["plan"]}
    is_narrowed = names and not any(isinstance(value, MissingSlot) for value in names.values())
    return {"kind": "award_look_up", "topic": "changes", **names} if is_narrowed else {}


def keep_scenario(clause: Clause) -> list[Frame]:
    """ "Call B dual", "keep the 70/30 one as plan 2"."""
    tokens = [token for token in clause.tokens if token.kind != "mark" or token.word in "/-"]
    clause.used |= {token.start for token in clause.tokens}
    start = next((at + 1 for at, token in enumerate(tokens) if token.word in _NAMING - {"as"}), 0)
    while word_at(tokens, start) in ("the", "scenario", "column", "option"):
        start += 1
    turn = next((at for at in range(start, len(tokens)) if tokens[at].word == "as"), None)
    if turn is None:
        turn = next((at for at in range(start + 1, len(tokens)) if tokens[at].word in ("one", "scenario")), start + 1)
    scenario = [token for token in tokens[start:turn] if token.word not in ("one", "scenario")]
    name = [token for token in tokens[turn:] if token.word not in ("as", "one", "scenario", "please")]
    named = {"name": as_typed(name)} if name and name[0].word != "for" else {}
    return [{"kind": "keep_scenario", "scenario": as_typed(scenario), **named}] if scenario else []
