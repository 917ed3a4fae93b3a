"""Fills an attribute that is stated in words, and the answer to "who is meant?"."""

from dataclasses import replace

from nlu.slots.awards.figures import only_one, take_figures
from nlu.slots.awards.nouns import noun_from
from nlu.slots.clause import Clause, Frame, MissingSlot
from nlu.slots.filters import Coverage, read_selection
from nlu.text.attributes.groups import in_units_of
from nlu.text.attributes.index import look_up_of
from nlu.text.grammar import ARTICLES, DENIALS, PREPOSITIONS
from nlu.text.lexicon import find_phrases
from nlu.text.tokens import NAME_KINDS, Tokens, of_kind, word_at, word_set, words
from optimizer.filters import parse_filter

_LACKING = DENIALS | {"lost", "longer"}
_BEFORE_A_VALUE = PREPOSITIONS | ARTICLES | {"is", "are", "=", ":", "by", "as", "under", "called", "it"}
_AROUND_NAMES = word_set(
    """and or , . & / + ; : ! the it 's its is are they 're that would be those these only just both all everyone
    everybody else ones one suppliers our i mean meant please thanks of course oh well plus also too for on"""
)


def attribute(clause: Clause) -> list[Frame]:
    """ "Those three are in China", "Corbel's defect rate is 2%", "A and B belong to Atlas"."""
    tokens = clause.tokens
    stated = _figure(clause) or _traits(clause) or _worded(clause)
    spent = [at for at, token in enumerate(tokens) if token.start in clause.used]
    has_subject = any(token.kind in NAME_KINDS and at not in spent for at, token in enumerate(tokens))
    bare = replace(
        clause, tokens=[replace(t, kind="word", where="") if at in spent else t for at, t in enumerate(tokens)]
    )
    selection = read_selection(replace(bare, elliptical=clause.elliptical and not has_subject))
    subject = selection.as_fields("supplier", "item", "customer") or {"where": MissingSlot()}
    if not stated and clause.context.asked.get("kind") == "attribute":
        stated = [{name: clause.context.asked[name] for name in ("name", "value") if name in clause.context.asked}]
    return [{"kind": "attribute", **subject, **fields} for fields in stated or [{"name": MissingSlot()}]]


def _figure(clause: Clause) -> list[Frame]:
    tokens, names = clause.tokens, clause.context.names
    at = next((at for at, token in enumerate(tokens) if token.attribute), None)
    earlier = next((frames[-1] for frames in reversed(clause.context.earlier) if frames), {})
    name = (
        tokens[at].attribute if at is not None else earlier.get("name") if earlier.get("kind") == "attribute" else None
    )
    is_net = any(token.word == "net" for token in tokens)
    name = name or (look_up_of(names).attribute_for("payment_days") if is_net else None)
    counts_back = any(word_at(tokens, index - 1) in ("these", "those") for index, _ in clause.quantities())
    if not isinstance(name, str) or len(clause.quantities()) <= counts_back:
        return []
    if counts_back:
        read_selection(clause)
    figure = only_one(take_figures(clause, dict.fromkeys(("number", "money", "percent", "days"), ("value",))))
    if at is not None:
        clause.take(at)
    if not isinstance(figure, MissingSlot) and word_at(tokens, figure.at - 1) in ("by", "up", "down"):
        figure = MissingSlot("I need the new figure itself.")
    return [
        {
            "name": name,
            "value": figure if isinstance(figure, MissingSlot) else in_units_of(name, figure.quantity, names),
        }
    ]


def _traits(clause: Clause) -> list[Frame]:
    """Where no name is the subject, the first of two groups is: "the German ones count as local"."""
    tokens = clause.tokens
    groups = [at for at, token in enumerate(tokens) if token.where]
    if len(groups) > 1 and not any(token.kind in NAME_KINDS and not token.where for token in tokens):
        groups = groups[1:]
    elif any(tokens[at].kind != "item" for at in groups):
        groups = [at for at in groups if tokens[at].kind != "item"]
    found: list[Frame] = []
    for at in groups:
        clause.take(at)
        condition = parse_filter(tokens[at].where)[0]
        denied = (condition.operator == "!=") != bool(_LACKING & set(words(tokens[max(0, at - 4) : at])))
        if condition.values == ("yes",):
            found.append({"name": condition.name, "value": "no" if denied else "yes"})
        else:
            is_clear = not denied and len(condition.values) == 1
            found.append({"name": condition.name, "value": condition.values[0] if is_clear else MissingSlot()})
    given = {one["name"] for one in found if isinstance(one["value"], str)}  # "Czech, not Polish."
    return [one for one in found if isinstance(one["value"], str) or one["name"] not in given]


def _worded(clause: Clause) -> list[Frame]:
    """A value that the problem has not seen: after a heading such as "belongs to", or as a flag after "as"."""
    tokens, look_up = clause.tokens, look_up_of(clause.context.names)
    headings = [(at + 1, token.attribute) for at, token in enumerate(tokens) if token.attribute]
    headings += [(end, look_up.attribute_for(name)) for _, end, name in find_phrases(tokens, "headings")]
    headings += [(at + 1, "") for at, token in enumerate(tokens) if token.word == "as"]
    for at, name in headings:
        while word_at(tokens, at) in _BEFORE_A_VALUE:
            at += 1
        if at < len(tokens) and tokens[at].kind == "supplier" and name:
            return [
                {"name": name, "value": tokens[at].names("supplier")[0]}
            ]  # The parent bids too, so it is one of them.
        if value := noun_from(clause, at):
            return [{"name": name, "value": value} if name else {"name": value.lower(), "value": "yes"}]
    for start, _, _ in find_phrases(tokens, "dimensions"):  # "Those are critical items."
        if (
            start > 1
            and tokens[start - 1].kind == "word"
            and tokens[start - 2].word in ("are", "a", "an", "all", "both")
        ):
            clause.take(start - 1)
            return [{"name": tokens[start - 1].word, "value": "no" if _LACKING & set(words(tokens)) else "yes"}]
    return [{"name": name, "value": MissingSlot()} for _, name in headings[:1] if name]


def listed_answer(clause: Clause) -> Coverage | None:
    """The reply to "who is meant?", if it is only names, groups and exceptions: "A and B", "all but C"."""
    tokens: Tokens = clause.tokens
    if not any(token.candidates or token.where for token in tokens) or of_kind(tokens, "quantity", "unknown"):
        return None
    selection = read_selection(clause)
    said = clause.context.asked.values()
    rest = (t for t in tokens if t.start not in clause.used and not t.candidates and t.word not in _AROUND_NAMES)
    return selection if all(token.text in said or token.word in ("in", "from") for token in rest) else None
