"""Fills the rules that tie a supplier to some items, or suppliers to each other."""

import re
from dataclasses import replace

from nlu.slots.awards.figures import (
    says,
    take_qualifiers,
    take_words,
)
from nlu.slots.awards.splits import all_or_nothing
from nlu.slots.clause import Clause, Frame, MissingSlot
from nlu.slots.filters import read_selection
from nlu.slots.rules import about_supplier, dedicate
from nlu.text.attributes.index import opposite_of
from nlu.text.grammar import CONDITIONS
from nlu.text.lexicon import find_phrases
from nlu.text.tokens import concepts, delexicalise, of_kind, words

_GOODS = r"(?:the )?ITEM(?: (?:and |, |or )(?:the )?ITEM)*"
_HELD_TO = re.compile(
    rf"SUPPLIER (?:\w+ ){{1,4}}{_GOODS} (?:\w+ )?only(?! \w)"
    rf"|SUPPLIER (?:(?!(?:the|our) )\w+ ){{1,3}}only "
    rf"(?!(?:source|supplier|one|vendor|choice|option)s? )(?:\w+ ){{0,3}}{_GOODS}"
    r"|SUPPLIER .*ITEM .*nothing else|(?:limit|restrict|confine)\w* SUPPLIER to "
)
_MAY_ONLY = re.compile(r"\b(?:may|can|allowed|limit\w*|restrict\w*) |nothing else")
_EITHER_WAY = re.compile(rf"^SUPPLIER only (?:for|on) {_GOODS}")


def only(clause: Clause) -> list[Frame]:
    """What "only" stands beside decides it: "A may supply only tape" holds A to the tape, and gives it none."""
    tokens = clause.tokens
    if len(of_kind(tokens, "supplier")) == 1 and says(clause, "all_or_nothing"):
        return all_or_nothing(clause)
    turn = next((at for at, token in enumerate(tokens) if token.word in CONDITIONS), 0)
    if len(of_kind(tokens, "supplier")) == 1 and of_kind(tokens[:turn], "item") and of_kind(tokens[turn:], "item"):
        question = "I can tie items only both ways, so that the supplier gets all of them or none. Shall I do that?"
        take_words(clause, CONDITIONS)
        return [all_or_nothing(clause)[0] | {"unknown": MissingSlot(question, meanings={"All of them or none": {}})}]
    frames, said = (about_supplier if clause.family == "only" else dedicate)(clause), delexicalise(tokens)
    is_held = _HELD_TO.search(said) or clause.family == "dedicate"
    if not (is_held or _EITHER_WAY.search(said)) or of_kind(tokens, "customer") or not of_kind(tokens, "item"):
        return frames
    selection = read_selection(clause)
    goods = selection.sides.get("item", ())
    is_named = bool(selection.named("supplier"))  # "UK suppliers only for the film" shuts out the others.
    if len(goods) != 1 or not (is_named or ("supplier" in selection.sides and _MAY_ONLY.search(said))):
        return frames
    others = replace(selection, sides={**selection.sides, "item": [opposite_of(goods[0])]})
    held = {"kind": "exclude", **others.as_fields("supplier")}
    take_qualifiers(clause, "exception")
    if is_held:
        return [held]
    if len(frames) > 1 or not is_named or selection.doubt:
        return frames
    meanings = {"They get all of it": frames[0], "They get nothing else": held}
    return [{"kind": "only", "unknown": MissingSlot("Which do you mean?", meanings=meanings)}]


def tie(clause: Clause) -> list[Frame]:
    """`either_or` and `both_or_neither`."""
    selection = read_selection(clause)
    is_a_package = says(clause, "all_or_nothing") or (
        "item" in selection.sides and "neither" in concepts(clause.tokens)
    )
    if is_a_package and len(of_kind(clause.context.message, "supplier")) == len(selection.named("supplier")) == 1:
        return all_or_nothing(clause)
    mentions = of_kind(clause.tokens, "supplier")
    mentions = (
        mentions if mentions[1:] or any(t.where for t in mentions) else of_kind(clause.context.message, "supplier")
    )
    members = [name for token in mentions for name in token.names("supplier")]
    listed = selection.named("supplier")
    if len(listed) < 2:
        listed = tuple(name for name in dict.fromkeys(members) if name in clause.context.names.suppliers)
    take_qualifiers(clause, "condition", "exception")
    for at, quantity in clause.quantities():
        if quantity.value in (1, len(listed)):
            clause.take(at)
    suppliers = list(listed) if len(listed) > 1 else MissingSlot("I need two or more names.")
    frame = {"kind": clause.family, **selection.with_names("supplier", ()).as_fields("item", "to")}
    is_mutual = find_phrases(clause.context.message, "marks", "mutual") or not {
        *CONDITIONS,
        "means",
        "needs",
        "requires",
        "without",
    } & set(words(clause.tokens))
    if clause.family == "both_or_neither" and not is_mutual and isinstance(suppliers, list):
        said = f"All or none of {', '.join(suppliers)}"
        question = "I can tie suppliers only both ways, so that all of them are in or none is. Shall I do that?"
        return [frame | {"suppliers": MissingSlot(question, meanings={said: {"suppliers": suppliers}})}]
    return [frame | {"suppliers": suppliers}]
