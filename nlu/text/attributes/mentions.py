"""Marks "Chinese", "the film" and "CO2". A group stands where a name would, so every sentence can take one."""

from dataclasses import replace
from itertools import takewhile

from nlu.reading import Names
from nlu.text.attributes.descriptions import add_described, described_at
from nlu.text.attributes.index import AttributeGroup, AttributeLookUp, look_up_of
from nlu.text.entities.name_index import index_of, name_key
from nlu.text.grammar import LISTING, PREPOSITIONS, QUANTIFIERS
from nlu.text.lexicon import Phrase, find_phrases, meaning_of
from nlu.text.tokens import (
    NAME_KINDS,
    Token,
    Tokens,
    fold,
    join_tokens,
    kind_at,
    of_kind,
    starts_sentence,
    word_at,
    word_set,
    words,
)
from nlu.text.vocabulary import NUMBER_WORDS, commonness, is_english, is_function_word, respell, stem

_BEFORE_A_NOUN = PREPOSITIONS - {"at", "with"} | QUANTIFIERS | {"the", "our", "per", "non"}
_AFTER_A_NOUN = word_set("price prices cost costs demand volume spend items category :")
FIRMS = word_set("suppliers vendors bidders firms companies sources providers manufacturers makers")
ANYONE = FIRMS | word_set(
    "supplier vendor bidder anyone anybody everyone nobody those ones bid bids offer offers quote quotes anything"
)
_DENIALS = [denial.split() for denial in ("non", "non -", "not", "not from", "not in", "not based in")]
_LONGEST, _TOO_COMMON = 7, 150_000


def with_attributes(tokens: Tokens, names: Names) -> list[Token]:
    """After the problem's names are found, and before figures are: "ISO 9001" and "tier 1" hold none."""
    look_up = look_up_of(names)
    tokens = [_usual_noun(tokens, at, names) for at in range(len(tokens))]
    spelled = [replace(t, word=respell(t.word)) if t.kind == "word" and t.text.islower() else t for t in tokens]
    if not all(token.text == token.text.upper() for token in tokens):
        spelled = [replace(token, word="usa") if token.text == "US" else token for token in spelled]
    listed = {
        phrase.start: (table, phrase)
        for table in ("plain_traits", "measures", "traits", "countries", "regions")
        for phrase in find_phrases(spelled, table)
    }
    found: list[Token] = []
    at = 0
    while at < len(tokens):
        matches = [
            _own_match(spelled, at, names),
            _loose_match(spelled, at, look_up),
            _listed_match(spelled, listed.get(at), look_up),
        ]
        end, meant = max(filter(None, matches), key=lambda match: match[0], default=(at + 1, ""))
        span = list(tokens[at:end])
        if (described := described_at(tokens, at, names)) and described[0] >= end + bool(meant):
            end = described[0]
            add_described(found, described[1])
        elif isinstance(meant, AttributeGroup) and _repeats_a_flag(found, meant, look_up):
            found[-1] = replace(found[-1], end=span[-1].end)
        elif isinstance(meant, AttributeGroup):
            end, meant = _with_other_values(found, tokens, at, end, meant, look_up)
            span = list(tokens[at:end])
            if size := _denial_before(words(found[-4:])):
                span, meant = [*found[-size:], *span], look_up.negated(meant)
                del found[-size:]
            found.append(group_token(span, meant))
        else:
            found.append(attribute_token(span, meant) if meant else tokens[at])
        at = end
    return found


def _with_other_values(
    found: list[Token], tokens: Tokens, start: int, end: int, group: AttributeGroup, look_up: AttributeLookUp
) -> tuple[int, AttributeGroup]:
    """ "A or B rated" and "grade A or AA" say their heading once. The values before it are taken out of `found`."""
    column = look_up.attributes.get(group.condition.name)
    if (
        not column
        or column.is_flag
        or group.condition.operator != "="
        or end - start < 2
        or group.condition.values[0] not in column.members
    ):
        return end, group
    values, listed = {fold(value): value for value in column.members}, list(group.condition.values)
    while len(found) > 1 and found[-1].word in LISTING and found[-2].word in values and not found[-2].where:
        listed.insert(0, values[found[-2].word])
        del found[-2:]
    while word_at(tokens, end) in LISTING and word_at(tokens, end + 1) in values and tokens[end + 1].text != "a":
        listed.append(values[tokens[end + 1].word])
        end += 2
    members = tuple(name for value in listed for name in column.members[value])
    return end, AttributeGroup(group.side, replace(group.condition, values=tuple(listed)), members)


def _usual_noun(tokens: Tokens, at: int, names: Names) -> Token:
    """A carrier is a supplier, and the hospital of "per hospital" is a site. With several sites, a lane is no item."""
    token = tokens[at]
    noun = next((phrase.meaning for phrase in find_phrases([token], "nouns")), "") if token.kind == "word" else ""
    is_plural = token.word.endswith("s")
    is_counted = word_at(tokens, at - 1) in ("per", "each", "every", "any", "one", "single", "all", *NUMBER_WORDS)
    is_counted = is_counted or kind_at(tokens, at - 1) == "digits"
    is_other = {
        "lane": not names.items or len(names.customers) > 1,
        "item": not is_counted or not names.items,
        "site": not is_counted or len(names.customers) < 2,
        "unit": not is_plural or word_at(tokens, at + 1) == "of",
    }
    if not noun or _is_a_value(token, names) or is_other.get(noun) or token.word.endswith(("ing", "ed")):
        return token
    return replace(token, word=noun.replace("lane", "item") + "s" * is_plural)


def _is_a_value(token: Token, names: Names) -> bool:
    look_up = look_up_of(names)
    return name_key([token]) in look_up.groups or name_key([token]) in look_up.headings


def _repeats_a_flag(before: Tokens, group: AttributeGroup, look_up: AttributeLookUp) -> bool:
    """True of the "certified" in "ISO 9001 certified"."""
    is_missing = group.condition.name in ("certified", "approved") and group.condition.name not in look_up.attributes
    return is_missing and not group.members and bool(before) and before[-1].where.endswith("=yes")


def group_token(span: Tokens, group: AttributeGroup) -> Token:
    """One token for the words that name a group. Its candidates are the group's members."""
    token = join_tokens(span, group.side)
    candidates = tuple((group.side, name) for name in group.members or (token.text,))
    return replace(token, candidates=candidates, where=str(group.condition), quantity=None, attribute="")


def attribute_token(span: Tokens, name: str) -> Token:
    """The classifiers see one word for every attribute, so what they learn of one holds for all."""
    return replace(join_tokens(span, "word"), word="attribute", attribute=name, candidates=())


def _denial_before(before: list[str]) -> int:
    """How many of these words deny the group after them. The "not" of "do not" and "why not" is the verb's."""
    if before[-1:] in (["without"], ["lacking"]) and before[-2:-1] and before[-2] in ANYONE:
        return 1
    denial = next((denial for denial in _DENIALS if before[-len(denial) :] == denial), [])
    return 0 if before[-len(denial) - 1 :][:1] in (["do"], ["why"], ["can"], ["but"], [","]) else len(denial)


def _own_match(tokens: Tokens, at: int, names: Names) -> tuple[int, AttributeGroup | str] | None:
    look_up = look_up_of(names)
    if not look_up.attributes or tokens[at].kind == "mark":
        return None
    is_of_days = any(token.word.startswith("day") or token.word == "net" for token in tokens[max(0, at - 2) : at + 5])
    if (
        tokens[at].word == "terms"
        and is_of_days
        and (days := look_up.attribute_for("payment_days")) in look_up.attributes
    ):
        return at + 1, days
    for end in range(min(len(tokens), at + _LONGEST), at, -1):
        span = tokens[at:end]
        key = name_key([t if word == t.word else replace(t, word=word) for t in span for word in t.word.split()])
        if not name_key(span[:1]) or not name_key(span[-1:]):
            continue  # A key leaves out "and", which must stay in the message.
        if span[-1].kind == "mark" or not (key in look_up.groups or key in look_up.headings or key[:2] == "un"):
            continue
        if len(span) == 1 and _is_a_name(span[0], key, names):
            return None
        if span[-1].kind == "digits" and _goes_on_as_a_figure(tokens, end):
            continue
        if key in look_up.groups and (len(span) > 1 or _stands_as_a_value(tokens, at, look_up.groups[key])):
            return end, look_up.groups[key]
        if key in look_up.headings:
            return end, look_up.headings[key]
        if key not in look_up.groups and (group := look_up.groups.get(key[2:])) and group.condition.values == ("yes",):
            return end, look_up.negated(group)  # "Uncertified."
    return None


def _loose_match(tokens: Tokens, at: int, look_up: AttributeLookUp) -> tuple[int, AttributeGroup | str] | None:
    """A heading's first word before a figure, or a code in full: New South Wales for NSW, and Victoria for VIC."""
    if (name := look_up.before_a_figure.get(name_key(tokens[at : at + 1]))) and of_kind(
        tokens[at + 1 : at + 5], "digits"
    ):
        return at + 1, name
    run = list(takewhile(lambda token: token.kind == "word" and token.text.istitle(), tokens[at : at + 3]))
    if len(run) > 1 and (group := look_up.codes.get("".join(token.text[0] for token in run))):
        return at + len(run), group
    is_longer = (
        len(run) == 1
        and len(run[0].text) > 5
        and commonness(run[0].word) < _TOO_COMMON
        and not starts_sentence(tokens, at)
    )
    group = look_up.codes.get(run[0].text[:3].upper()) if is_longer else None
    return (at + 1, group) if group else None


def _goes_on_as_a_figure(tokens: Tokens, at: int) -> bool:
    """True after the 3 of "warranty 3 years" and "tier 3 or better"."""
    is_a_bound = word_at(tokens, at) in ("or", "and") and word_at(tokens, at + 1).endswith(
        ("er", "worse", "above", "below", "more", "less")
    )
    return is_a_bound or word_at(tokens, at).startswith(("year", "yr", "month", "week", "day", "+", "%"))


def _is_a_name(token: Token, key: str, names: Names) -> bool:
    """ "Film" is the category before it is short for Altura Films, but a name in full is that name."""
    opens_a_firm = any(kind != "item" for kind, _ in index_of(names).opening.get(key, ()))
    is_short_for = opens_a_firm and token.text[:1].isupper() and len(token.candidates) == 1
    return token.kind in NAME_KINDS and (key in index_of(names).full or is_short_for)


def _stands_as_a_value(tokens: Tokens, at: int, group: AttributeGroup) -> bool:
    """An everyday word such as "print" or "high" is a value only where a noun or an adjective can stand."""
    token, after = tokens[at], word_at(tokens, at + 1)
    if len(token.word) == 2 and is_english(token.word):
        return token.text.isupper() and len(tokens) > 1 and not all(t.text == t.text.upper() for t in tokens)
    if not token.concepts and commonness(token.word) < _TOO_COMMON:
        return True
    if after in (*FIRMS, "ones", "bids", "offers") or (token.text[:1].isupper() and not starts_sentence(tokens, at)):
        return True
    if token.word.endswith("s") and {word_at(tokens, at - 1), after} & {"only", "no", "exclude", "drop"}:
        return True
    is_noun = word_at(tokens, at - 1) in _BEFORE_A_NOUN - {"to"} or after in _AFTER_A_NOUN
    is_noun = is_noun or any(noun.meaning == "item" for noun in find_phrases(tokens[at + 1 : at + 2], "dimensions"))
    return is_noun and (group.side != "supplier" or (group.condition.values == ("yes",) and not token.concepts))


def _is_no_place(tokens: Tokens, start: int, end: int) -> bool:
    """True of a language, as in "write it in French", and of a part of a country, as in "Western Australia"."""
    is_an_adjective = tokens[end - 1].word.endswith(("ish", "ese", "ian", "man", "ean", "ch"))
    is_last = (
        kind_at(tokens, end) in ("", "mark")
        or is_function_word(word_at(tokens, end))
        or word_at(tokens, end) == "please"
    )
    is_a_language = is_an_adjective and is_last and word_at(tokens, start - 1) in ("in", "into", "speak", "speaks")
    is_a_part = word_at(tokens, start - 1).removesuffix("ern") in ("north", "south", "east", "west")
    return is_a_language or is_a_part


def _listed_match(
    tokens: Tokens, listed: tuple[str, Phrase] | None, look_up: AttributeLookUp
) -> tuple[int, AttributeGroup | str] | None:
    if not listed:
        return None
    table, (start, end, meaning) = listed
    if table == "measures":
        return end, look_up.attribute_for(meaning)
    if table == "plain_traits":
        is_trait = word_at(tokens, end) in (*FIRMS, "ones") and look_up.knows("traits", meaning)
        return (end, look_up.listed_group("traits", meaning)) if is_trait else None
    if table == "traits" and meaning.endswith("ed") and not tokens[start].word.endswith(("ed", "ion")):
        return None  # "An audit" is not "audited".
    if table == "traits" and not look_up.knows(table, meaning) and tokens[start].word.endswith("ed"):
        # "Plan approved" is about no supplier.
        of_firms = any(t.kind == "supplier" or t.word in (*ANYONE, "they", "only", "are") for t in tokens)
        if not of_firms and not any(t.kind == "digits" for t in tokens) and word_at(tokens, start - 1) != "-":
            return None
    if table == "countries" and _is_no_place(tokens, start, end):
        return None
    money = [stem(word_at(tokens, end)), f"{tokens[start].word} {word_at(tokens, end)}"]
    if table == "countries" and (money[0] in ("dollar", "yen", "yuan") or meaning_of(money[1], "currencies")):
        return None
    is_verb = tokens[start].word.startswith("import") and kind_at(tokens, end) == "word" and tokens[end].word != "from"
    is_verb &= tokens[start].word not in ("imports", "imported")
    return None if is_verb else (end, look_up.listed_group(table, meaning))
