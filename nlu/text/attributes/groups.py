"""Settles the groups of a message once its figures are known."""

from dataclasses import replace
from itertools import pairwise

from nlu.reading import Names
from nlu.text.asides import is_a_speaker
from nlu.text.attributes.exceptions import find_exceptions
from nlu.text.attributes.index import AttributeGroup, look_up_of
from nlu.text.attributes.mentions import ANYONE, FIRMS, group_token
from nlu.text.grammar import LISTING, POINTING, RELATIVES
from nlu.text.lexicon import find_phrases
from nlu.text.tokens import Quantity, Token, Tokens, kind_at, of_kind, word_at, word_set, words
from nlu.text.vocabulary import is_trade_word
from optimizer.filters import Condition, parse_filter

_RELATIVE = RELATIVES | {"with", "having"}
_HAVING = word_set("a an the has have is are their of offer offers give gives")
_LINKS = word_set("is are of at rate level figure score result stays be a ) %")
_STOPS = word_set(", . ; and but so \n")
# A figure for one unit is never this many times the largest on file, and a total seldom less.
PER_UNIT_SCALE = 10
_PERIODS = {"yr": 365, "year": 365, "month": 30, "wk": 7, "week": 7}


def with_groups_settled(tokens: Tokens, names: Names) -> list[Token]:
    """Adds the groups that a comparison or an unknown adjective picks, and the concepts of awards.toml."""
    found = _with_adjectives(_with_comparisons(list(tokens), names))
    for start, _, concept in find_phrases(found, "concepts"):
        found[start] = replace(found[start], concepts=found[start].concepts | {concept})
    for index, token in enumerate(found):
        if token.attribute or token.where:
            found[index] = replace(token, concepts=frozenset(["attribute" if token.attribute else "group"]))
        elif token.word == "one" and word_at(found, index - 1) in ("any", "no"):
            found[index] = replace(token, kind="word", quantity=None)
    return [
        replace(token, kind="word", word="foreign", candidates=()) if _only_describes(found, index, names) else token
        for index, token in enumerate(found)
    ]


def _only_describes(tokens: Tokens, at: int, names: Names) -> bool:
    """True of "a Czech firm" and "VoltCell is in China", where the group is no second party."""
    token = tokens[at]
    if not token.where or token.kind != "supplier":
        return False
    before = words(tokens[max(0, at - 6) : at])
    is_predicate = bool(
        {*POINTING, "they", "both"} & set(before) and {"are", "'re"} & set(before) and not _RELATIVE & set(before)
    )
    if (before[-2:] in (["with", "a"], ["with", "an"]) and set(before) & ANYONE) or "than" in before[-2:]:
        return False
    # "At least half must come from a US vendor" is about all of them.
    is_a_source = before[-2:-1] in (["from"], ["with"], ["to"], ["by"]) and not {"quote", "offer", "bid"} & set(before)
    is_a_source = is_a_source and word_at(tokens, at + 1) + "s" in FIRMS
    if is_predicate or before[-1:] in (["new"], ["another"]) or (before[-1:] in (["a"], ["an"]) and not is_a_source):
        return True
    firms = [i for i, t in enumerate(tokens) if t.kind in ("supplier", "unknown") and not t.where]
    firms = [i for i in firms if not is_a_speaker(tokens, i)]
    firms = [i for i in firms if not any(i in exception for exception in find_exceptions(tokens))]
    if parse_filter(token.where)[0].name in look_up_of(names).attributes:
        firms = [i for i in firms if not _STOPS & set(words(tokens[min(i, at) : max(i, at)]))]
    return any(not _are_listed(tokens[min(i, at) + 1 : max(i, at)]) for i in firms)


def _are_listed(between: Tokens) -> bool:
    said = set(words(between)) - FIRMS - {"the", "all"}
    return bool(said) and said <= LISTING - {","}


def _with_adjectives(tokens: list[Token]) -> list[Token]:
    """ "The unionised suppliers" must not be read as all of them. The dialogue asks who is meant."""
    for index, token in enumerate(tokens):
        is_new = token.kind == "word" and token.word.isalpha() and not (is_trade_word(token.word) or token.attribute)
        is_adjective = token.word.endswith(("ed", "ic", "al", "ant", "ent", "ive", "able"))
        is_adjective |= word_at(tokens, index - 1) in ("the", "from", "only", "no", "with", "of", "all")
        if is_new and is_adjective and word_at(tokens, index + 1) in FIRMS and len(token.word) > 3:
            tokens[index] = group_token([token], AttributeGroup("supplier", Condition(token.word, "=", ("yes",))))
    return tokens


def _with_comparisons(tokens: list[Token], names: Names) -> list[Token]:
    """Joins "with defects under 2%" into a group. Without "with" or "anyone" before it, that is a limit."""
    subjects = [(at, at + 1, token.attribute) for at, token in enumerate(tokens) if token.attribute]
    for start, end, name in sorted([*subjects, *find_phrases(tokens, "columns")], reverse=True):
        opening = start
        while word_at(tokens, opening - 1) in _HAVING:
            opening -= 1
        relative = word_at(tokens, opening - 1) in _RELATIVE
        picks = word_at(tokens, opening - 1 - relative) in ANYONE or (relative and bool(tokens[start].attribute))
        is_a_limit = word_at(tokens, opening - 1 - relative) == "nobody" and not tokens[start].attribute
        picks = picks or (word_at(tokens, opening - 1) in ("and", "or") and _picks_by_a_figure(tokens[:opening]))
        if tokens[start].attribute and (found := _comparison_before(tokens, start, names)):
            tokens[found[0] : end] = [group_token(tokens[found[0] : end], found[1])]
        elif (
            picks
            and not is_a_limit
            and (found := _comparison(tokens, end, look_up_of(names).attribute_for(name), names))
        ):
            span = slice(opening - relative, found[0])
            tokens[span] = [group_token(tokens[span], found[1])]
    return tokens


def _picks_by_a_figure(before: Tokens) -> bool:
    """True of "anyone with a score under 80 or", after which a further comparison picks too."""
    said = words(before[-10:])
    opens = any(one in ANYONE and other in _RELATIVE for one, other in pairwise(said))
    return opens and any(token.attribute for token in before[-8:]) and bool(of_kind(before[-3:], "quantity"))


def _comparison_before(tokens: Tokens, at: int, names: Names) -> tuple[int, AttributeGroup] | None:
    """ "Carriers under 90% on time". A figure that is too large for one unit is a limit on the total."""
    known = look_up_of(names).attributes.get(tokens[at].attribute)
    at -= word_at(tokens, at - 1) in ("year", "years", "yr", "yrs")
    quantity = tokens[at - 1].quantity if at else None
    if not known or not quantity or (size := in_units_of(known.name, quantity, names)) > PER_UNIT_SCALE * known.largest:
        return None
    for start, end, operator in find_phrases(tokens[:at], "comparisons"):
        opening = start
        while word_at(tokens, opening - 1) in _HAVING | _RELATIVE and not _are_bids(tokens, opening - 1):
            opening -= 1
        opening -= word_at(tokens, opening - 1).endswith("ing") and word_at(tokens, opening - 1) not in ANYONE
        if end == at - 1 and word_at(tokens, opening - 1) in ANYONE:
            return opening, AttributeGroup(known.side, Condition(known.name, operator, (f"{size:.10g}",)))  # type: ignore[arg-type]
    return None


def _are_bids(tokens: Tokens, at: int) -> bool:
    """ "Offers" is a noun in "exclude offers under 130", and a verb in "anyone who offers under 130"."""
    return word_at(tokens, at) == "offers" and word_at(tokens, at - 1) not in ANYONE | _RELATIVE


def _comparison(tokens: Tokens, at: int, name: str, names: Names) -> tuple[int, AttributeGroup] | None:
    figure = next((index for index in range(at, at + 6) if kind_at(tokens, index) == "quantity"), None)
    quantity = tokens[figure].quantity if figure is not None else None
    if figure is None or quantity is None:
        return None
    for start, end, operator in find_phrases(tokens[at : figure + 3], "comparisons"):
        before = words(tokens[at : min(at + start, figure)])
        if set(before) <= _LINKS and figure in (at + end, at + start - 1):
            known = look_up_of(names).attributes.get(name)
            condition = Condition(name, operator, (f"{in_units_of(name, quantity, names):.10g}",))  # type: ignore[arg-type]
            return max(at + end, figure + 1), AttributeGroup(known.side if known else "supplier", condition)
    return None


def in_units_of(name: str, quantity: Quantity, names: Names) -> float:
    """2% is 2 in a column that is kept in per cent, and 0.02 in any other."""
    known = look_up_of(names).attributes.get(name)
    if quantity.unit == "days":
        return quantity.value / next((days for sign, days in _PERIODS.items() if sign in name.lower()), 1)
    in_percent = known is not None and (known.largest > 1 or any(sign in name.lower() for sign in ("%", "pct", "perc")))
    return quantity.value * (100 if quantity.unit == "percent" and (in_percent or name == "reputation") else 1)
