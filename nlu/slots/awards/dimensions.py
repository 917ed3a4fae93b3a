"""Reads what a limit counts, and for which things it holds apart."""

from itertools import pairwise
from statistics import median

from nlu.classifiers.labels import ASIDE
from nlu.slots.awards.figures import Stated, says, take_phrase
from nlu.slots.clause import Clause
from nlu.text.attributes.index import look_up_of
from nlu.text.grammar import EVERYONE, PREPOSITIONS, QUANTIFIERS
from nlu.text.lexicon import Phrase, find_phrases
from nlu.text.tokens import Tokens, concepts, kind_at, word_at, words

_DISTRIBUTING = QUANTIFIERS - {"all", "both"} | {"per", "a", "an", "one", "single", "individual", "by", "/"}
# A sum that would buy fewer units than this is no award.
_LEAST_UNITS_BOUGHT = 5
_ORDER = ("supplier", "item", "to")


def read_each(clause: Clause) -> list[str]:
    """The "item" of "60% of any item", the "to" of "two suppliers a plant", and the "supplier" of "nobody"."""
    tokens, found = clause.tokens, []
    for phrase in (noun for noun in _nouns(clause) if not _is_remote(clause, noun.start)):
        is_pronoun = phrase.meaning == "supplier" and tokens[phrase.start].word in {*EVERYONE, *QUANTIFIERS, "apiece"}
        if is_pronoun or _is_distributed(tokens, phrase):
            found.append(take_phrase(clause, phrase))
            clause.take(max(0, phrase.start - 1))
    for at, token in enumerate(tokens):
        if (
            token.kind in ("item", "customer")
            and len(token.candidates) > 1
            and word_at(tokens, at - 1) in ("each", "every", "any", "per")
        ):
            found.append("item" if token.kind == "item" else "to")
    found += ["supplier" for token in tokens if token.where and "anyone" in token.concepts]  # "Everyone else."
    found += ["item"] * (("of", "anything") in pairwise(words(tokens)))
    return sorted(set(found), key=lambda name: (_ORDER.index(name) if name in _ORDER else -1, name))


def _is_remote(clause: Clause, at: int) -> bool:
    """True of a word in a sentence that only leads up to the one with the limit."""
    meant = [index for index, _ in clause.quantities() if clause.context.tags.get(clause.tokens[index].start) != ASIDE]
    return bool(meant) and "." in words(clause.tokens[at : meant[0]])


def _nouns(clause: Clause) -> list[Phrase]:
    tokens, look_up = clause.tokens, look_up_of(clause.context.names)
    known = [(at, look_up.attributes.get(token.attribute)) for at, token in enumerate(tokens)]
    return [
        *(phrase for phrase in find_phrases(tokens, "dimensions") if phrase.meaning in _ORDER),
        *(Phrase(at, at + 1, attribute.name) for at, attribute in known if attribute and not attribute.is_numeric),
        *(Phrase(start, end, look_up.attribute_for(name)) for start, end, name in find_phrases(tokens, "headings")),
    ]


def _is_distributed(tokens: Tokens, noun: Phrase) -> bool:
    before = noun.start - 1
    while before > 0 and (
        tokens[before].where or tokens[before].kind == "item" or tokens[before].word in ("of", "the", "our", "given")
    ):
        before -= 1
    before -= word_at(tokens, before).endswith(("ed", "ing", "ful"))  # "Every selected vendor."
    if word_at(tokens, before) in ("each", "every", "any", "per", "none"):
        return True
    if word_at(tokens, before) in (
        "a",
        "an",
    ):  # "Two suppliers a plant" and "60% of an item", but not "a lot of sense".
        is_counted = any(token.quantity for token in tokens[max(0, before - 3) : before])
        if "at_least" in concepts(tokens) and any(token.where for token in tokens[before : noun.start]):
            return False  # What must come from "a local firm" may come from several.
        if (
            not is_counted
            and noun.meaning != "supplier"
            and word_at(tokens, before - 1) not in (*PREPOSITIONS, "give", "award")
        ):
            return False
    is_adjacent = all(token.candidates for token in tokens[before + 1 : noun.start])
    return (
        is_adjacent and word_at(tokens, before) in _DISTRIBUTING and not tokens[noun.end - 1].text.lower().endswith("s")
    )


def read_measure(clause: Clause, near: int) -> str:
    """The measure that is named closest after the figure at `near`, or else before it. Empty if none is."""
    tokens, look_up = clause.tokens, look_up_of(clause.context.names)
    for at, token in enumerate(tokens):
        known = look_up.attributes.get(token.attribute)
        if token.attribute and (known is None or known.is_numeric):
            clause.take(at)
            return token.attribute
    named = [phrase for phrase in find_phrases(tokens, "dimensions") if phrase.meaning in ("spend", "units")]
    for phrase in named:
        take_phrase(clause, phrase)
    closest = min(named, key=lambda phrase: abs(phrase.start - near - 2), default=None)
    return closest.meaning if closest else ""


def counted_noun(tokens: Tokens, at: int) -> str:
    """What the number at this place counts, if a word for suppliers, items or units follows it."""
    noun = at + 1
    while noun < len(tokens) and (
        tokens[noun].where or tokens[noun].word in ("different", "or", "more", "fewer", "of", "the")
    ):
        noun += 1
    found = (phrase.meaning for phrase in find_phrases(tokens[noun : noun + 2], "dimensions") if phrase.start == 0)
    return next(found, "")


def counts_sites_as_units(clause: Clause, at: int) -> bool:
    """Where each site needs one of one thing, a number of sites is one of units."""
    names = clause.context.names
    is_one_each = {need.size for need in names.figures.get("demand", ())} == {1}
    noun = counted_noun(clause.tokens, at)
    return is_one_each and (len(names.demanded) == 1 if noun == "to" else noun == "item" and len(names.customers) == 1)


def counts_goods(clause: Clause, figure: Stated) -> bool:
    """Whether a plain number is of goods: they or their unit follow it, or it is far too small to be spend."""
    if figure.quantity.unit != "number":
        return False
    after, known = clause.tokens[figure.at + 1 : figure.at + 2], clause.context.names.figures
    if (
        kind_at(after, 0) == "item"
        or find_phrases(after, "marks", "tonnes")
        or counts_sites_as_units(clause, figure.at)
    ):
        return True
    prices = [price.size for price in known.get("cost", ())]
    return bool(prices) and 0 < figure.size < _LEAST_UNITS_BOUGHT * median(prices) and figure.quantity.scale == 1


def attribute_scale(clause: Clause, attribute: str) -> float:
    """1,000 for tonnes of an attribute that is kept in kilograms, as it is unless its name says tonnes."""
    in_tonnes = bool(
        {"t", "tonnes", "tons", "tco2", "tco2e"}
        & set(attribute.lower().replace("(", "_").replace(")", "").replace(" ", "_").split("_"))
    )
    return 1000 if says(clause, "tonnes") and not in_tonnes else 1
