"""Finds the words of a question that its look-up does not account for, so that the reply can own up to them."""

from collections.abc import Iterator

from nlu.slots.clause import Clause, Frame
from nlu.slots.questions.shaping import DETERMINERS, bidders_place, is_a_year
from nlu.text.grammar import PREPOSITIONS
from nlu.text.lexicon import find_phrases
from nlu.text.tokens import Token, as_typed, kind_at, tokenize, word_at, word_set, words
from nlu.text.vocabulary import is_function_word, is_known_to, stem

RANKED = word_set("spend savings total bids terms demand single_sourced")
_BEFORE_A_THING = PREPOSITIONS - {"to"} | {"by", "per", "'s", "under"}
_REPORTING = word_set("wants want asks ask asking needs need would says said question query called : ,")
_ASKING = word_set("what which who how does is")
_QUESTIONS = ("award_look_up", "look_up", "show", "explain")


def unused_columns(clause: Clause, frame: Frame) -> list[str]:
    """And what a figure was to be divided by, as in "cost per km", which no look-up does."""
    tokens, stated = clause.tokens, " ".join(str(frame.get(field, "")) for field in ("attribute", "by", "where"))
    if frame["topic"] not in RANKED:
        return []
    divisors = [tokens[p.start] for p in find_phrases(tokens, "facts") if word_at(tokens, p.start - 1) == "per"]
    columns = [token for token in tokens if token.attribute and token.attribute not in stated]
    # A share is of all that is picked, and never of each item apart.
    apart = find_phrases(tokens, "asking", "apart") if frame.get("share") and "bound" in frame else []
    return [*dict.fromkeys(t.text for t in (*columns, *divisors)), *(as_typed(tokens[p.start : p.end]) for p in apart)]


def is_idle(figure: Token) -> bool:
    return is_a_year(figure) or (figure.quantity is not None and figure.quantity.value == 1)


def unknown_words(clause: Clause, frame: Frame) -> Iterator[str]:
    """Unknown names, and words that no such question was seen with, where a name or a column would stand."""
    tokens, column = clause.tokens, set(map(stem, words(tokenize(frame.get("attribute", "")))))
    tables = ("dimensions", "facts", "orders", "places", "asking", "asked_measures", "headings", "comparisons")
    listed = {at for table in tables for start, end, _ in find_phrases(tokens, table) for at in range(start, end)}
    if frame["topic"] in ("spend", "demand"):  # The tables hold one period.
        yield from (as_typed(tokens[start:end]) for start, end, _ in find_phrases(tokens, "asking", "period"))
        yield from (token.text for token in tokens if is_a_year(token) and "bound" not in frame)
    for at, token in enumerate(tokens):
        if token.kind == "unknown":
            reports = _REPORTING & set(words(tokens[at + 1 : at + 4])) or _ASKING & set(words(tokens[at + 2 :]))
            is_a_speaker = (reports and not _ASKING & set(words(tokens[:at]))) or bidders_place(token)
            yield from [token.text] * (not is_a_speaker and token.text != frame.get("plan"))
            continue
        lead = at - 1 - (word_at(tokens, at - 1) in DETERMINERS)
        is_a_thing = word_at(tokens, lead) in _BEFORE_A_THING or (lead > 0 and tokens[lead].word.endswith("est"))
        if word_at(tokens, at - 1) in ("in", "at") and token.text.islower():  # "At present", but "in march".
            is_a_thing = clause.context.tags.get(token.start) == "period"
        is_plain = (
            token.kind == "word" and token.word.isalpha() and not (token.attribute or token.where or token.currency)
        )
        is_new = is_plain and not any(is_known_to(family, token.word) for family in _QUESTIONS)
        is_new = is_new and token.text.upper() != frame.get("plan")
        if is_a_thing and is_new and at not in listed and stem(token.word) not in column:
            follows = kind_at(tokens, at + 1) == "word" and not is_function_word(tokens[at + 1].word)
            yield as_typed(tokens[at : at + 1 + follows])
