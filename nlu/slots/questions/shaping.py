"""Reads what a question measures, what it groups by, and the bound and order that pick among the groups."""

import re
from dataclasses import replace

from nlu.slots.clause import Clause, Frame
from nlu.text.attributes.groups import in_units_of
from nlu.text.attributes.index import look_up_of
from nlu.text.grammar import ARTICLES
from nlu.text.lexicon import Phrase, find_phrases
from nlu.text.tokens import Token, Tokens, kind_at, tokenize, word_at, word_set, words
from nlu.text.vocabulary import is_function_word, stem
from optimizer.filters import parse_filter

_COUNTS = {"supplier": "suppliers", "item": "items", "to": "sites"}
_MEASURES = {"spend": ("price", "units"), "bids": ("spread",)}
_DISTRIBUTING = word_set("by per each every across")
_PICKING = word_set("which what any top bottom list rank sort")
DETERMINERS = ARTICLES | {"my", "all"}
_FALSE_FRIENDS = word_set("rate rates weighted ship ships shipped handle handles handled")
_YEARS = range(1990, 2101)
_MOST_PLACES = 50


def meanings_in(tokens: Tokens, table: str) -> set[str]:
    """The entries of this table of questions.toml that the words have."""
    return {phrase.meaning for phrase in find_phrases(tokens, table)}


def has_phrase(tokens: Tokens, mark: str) -> bool:
    """Whether the words have one of those that questions.toml lists for this mark."""
    return bool(find_phrases(tokens, "asking", mark))


def read_measure(clause: Clause, topic: str) -> Frame:
    """A column, a count or another figure. Empty for the topic's usual one."""
    tokens = clause.tokens
    if topic == "single_sourced":
        denied = {"no", "not", "lack", "without", "single", "sole", "only"} & set(words(tokens))
        return {"lacking": True} if has_phrase(tokens, "split") and not denied else {}
    if clause.variant in ("no_bids", "unawarded", "premium"):
        return {}
    if topic in ("spend", "total", "terms", "bids", "savings") and (column := _column(clause, topic)):
        return {"attribute": column}
    if topic in ("spend", "total") and meanings_in(_as_nouns(tokens), "charges") - {"switching", "preference"}:
        return {"measure": "charges"}
    if topic in ("spend", "bids", "demand") and (noun := _counted(clause)):
        return {"measure": _COUNTS[noun.meaning]}
    named = meanings_in(tokens, "asked_measures")
    return next(({"measure": name} for name in _MEASURES.get(topic, ()) if name in named), {})


def column_named(clause: Clause) -> str:
    """The column that is named in full, or else the one whose heading has the most of the clause's words."""
    tokens, columns = clause.tokens, look_up_of(clause.context.names).attributes
    said = {stem(token.word) for token in tokens if token.kind == "word" and not is_function_word(token.word)}
    said -= {stem(tokens[phrase.start].word) for phrase in find_phrases(tokens, "dimensions")}
    shared = {name: len(said & set(map(stem, words(tokenize(name))))) for name in columns}
    named = [token.attribute for token in tokens if token.attribute in columns and columns[token.attribute].is_numeric]
    return next(iter(named), max(shared, key=shared.__getitem__) if any(shared.values()) else "")


def read_grouping(clause: Clause, frame: Frame) -> Frame:
    """What stands after "by" or "each", or else what the question picks from."""
    tokens, counted = clause.tokens, _counted(clause) if frame.get("measure") in _COUNTS.values() else None
    is_ranked = bool(meanings_in(tokens, "orders") - {"none"})
    apart, picked = list[str](), list[str]()
    nouns = _nouns(clause)
    for noun in nouns:
        if noun == counted or noun.meaning == frame.get("attribute"):
            continue
        lead = word_at(tokens, _before(tokens, noun.start))
        is_listed = bool(apart) and word_at(tokens, noun.start - 1) in ("and", "by", "per", ",")
        is_listed |= "wise" in words(tokens[noun.end : noun.end + 2])
        if is_listed or (lead in _DISTRIBUTING and not (lead == "by" and tokens[noun.start - 1].where)):
            head = next((other for other in nouns if other.start == noun.end), noun)  # "By item category."
            apart.append(head.meaning)
        elif lead in _PICKING | {"many"} or is_ranked or frame["topic"] == "shifts" or noun.meaning not in _COUNTS:
            picked.append(noun.meaning)
    picked += ["supplier"] * bool({"who", "whose", "whos", "anyone", "anybody"} & set(words(tokens)))
    picked += ["item"] * ("anything" in words(tokens) or (frame["topic"] == "shifts" and word_at(tokens, 0) == "what"))
    # In "which chemical", a noun that means nothing else is the trade's word for its items.
    picks_goods = word_at(tokens, 0) == "which" and kind_at(tokens, 1) == "word"
    picks_goods = picks_goods and not is_function_word(tokens[1].word) and all(noun.start != 1 for noun in nouns)
    if len(set(apart)) > 1 and frame["topic"] in ("spend", "savings", "total") and not is_ranked:
        return {"by": ";".join(dict.fromkeys(apart))}
    found = [*apart, *picked, *["item"] * picks_goods]
    if found[:1] == ["item"] and (frame["topic"] == "single_sourced" or frame.get("measure") == "premium"):
        return {}  # These go by item anyway.
    if found[:1] == ["supplier"] and frame["topic"] != "savings" and not counted:
        # Lines go by supplier unless the question says otherwise.
        found = ["supplier"] * bool(apart and "supplier" in frame)
    return {"by": found[0]} if found else {}


def read_bound(clause: Clause, frame: Frame) -> Frame:
    """The "above 30%" that the measure must pass. "Dearer than last year" is a saving below nothing."""
    tokens = clause.tokens
    fields: Frame = {"share": True} if frame["topic"] == "savings" and has_phrase(tokens, "share") else {}
    tests = find_phrases(tokens, "comparisons")
    for at, quantity in clause.quantities():
        beside = [test.meaning for test in tests if test.end == at or test.start == at + 1]
        is_counted = frame.get("measure") in _COUNTS.values() and word_at(tokens, at - 1) not in _PICKING
        if is_a_year(tokens[at]) or frame["topic"] == "single_sourced" or not (beside or is_counted):
            continue
        if frame["topic"] == "bids" and frame.keys().isdisjoint({"measure", "attribute"}):
            continue  # The bids are listed from low to high, and the figure is reported as unused.
        clause.take(at)
        column = frame.get("attribute")
        size = in_units_of(column, quantity, clause.context.names) if column else quantity.value
        is_share = {"share": True} if quantity.unit == "percent" and not column else {}
        return fields | is_share | {"comparison": beside[0] if beside else "=", "bound": size}
    if frame.get("measure") in _COUNTS.values() and {"single", "one"} & set(words(tokens)):
        return {"comparison": "=", "bound": 1}
    is_dearer = frame["topic"] == "savings" and has_phrase(tokens, "dearer")
    return fields | ({"comparison": "<", "bound": 0} if is_dearer else {})


def read_order(clause: Clause, frame: Frame) -> Frame:
    """Which end is asked for, and how many from it or which place."""
    tokens, fields = clause.tokens, {}
    orders = [phrase for phrase in find_phrases(tokens, "orders") if phrase.meaning != "none"]
    if frame.get("bound") == 0 or frame["topic"] == "bids":
        orders = [phrase for phrase in orders if tokens[phrase.start].word not in ("more", "less", "rank", "sort")]
    for at, quantity in clause.quantities():
        is_beside = any(phrase.end == at or phrase.start in (at + 1, at + 2) for phrase in orders)
        if is_beside and tokens[at].start not in clause.used and quantity.value in range(1, _MOST_PLACES + 1):
            clause.take(at)
            fields["top"] = int(quantity.value)
    if frame["topic"] != "single_sourced":
        fields |= next(({"place": int(phrase.meaning)} for phrase in find_phrases(tokens, "places")), {})
        fields |= next(({"place": place} for token in tokens if (place := bidders_place(token)) > 1), {})
    is_bare = frame == {"kind": "award_look_up", "topic": "bids"}
    if not orders and is_bare and has_phrase(tokens, "whole_bid"):
        return fields | {"order": "lowest"}
    if not orders or frame.get("bound") == 0:
        return fields
    # "Top" and "rank" give no direction of their own: "top 3 cheapest".
    order = min(orders, key=lambda phrase: tokens[phrase.start].word in ("top", "rank", "sort"))
    if frame["topic"] == "bids" and "measure" not in frame and "attribute" not in frame:
        is_lowest = order.meaning in ("lowest", "best") or tokens[order.start].word == "top"
        return fields | ({} if is_lowest and "item" in frame else {"order": "lowest" if is_lowest else "highest"})
    return fields | {"order": order.meaning}


def bidders_place(token: Token) -> int:
    """2 for "L2", as the second lowest bidder is called in South Asia. 0 for any other word."""
    return int(token.text[1]) if token.kind == "unknown" and re.fullmatch(r"[Ll][1-5]", token.text) else 0


def is_a_year(token: Token) -> bool:
    return token.text.isdigit() and int(token.text) in _YEARS


def _as_nouns(tokens: Tokens) -> list[Token]:
    """Without the words that only share a stem with a column or a charge: a rate is no rating."""
    return [token for token in tokens if token.word not in _FALSE_FRIENDS]


def _nouns(clause: Clause) -> list[Phrase]:
    """The words for what lines can be grouped by: suppliers, items, sites and the problem's own columns of words."""
    tokens, index = clause.tokens, look_up_of(clause.context.names)
    columns = ((at, index.attributes.get(token.attribute)) for at, token in enumerate(tokens))
    headings = (phrase for phrase in find_phrases(tokens, "headings") if word_at(tokens, phrase.end - 1) != "of")
    found = [
        *(Phrase(at, at + 1, column.name) for at, column in columns if column and not column.is_numeric),
        *(Phrase(start, end, index.attribute_for(name)) for start, end, name in headings),
        *(phrase for phrase in find_phrases(tokens, "dimensions") if phrase.meaning in _COUNTS),
        *(Phrase(at, at + 1, "item") for at, token in enumerate(tokens) if stem(token.word) in ("lan", "rout")),
        *(phrase._replace(meaning="to") for phrase in find_phrases(tokens, "nouns", "site")),
    ]
    return sorted(set(found))


def _before(tokens: Tokens, at: int) -> int:
    """Where the word stands that governs the noun at this place."""
    at -= 1
    while at > 0 and (tokens[at].candidates or tokens[at].word in DETERMINERS | {"different", "of"}):
        at -= 1
    return at


def _counted(clause: Clause) -> Phrase | None:
    """The noun of "how many suppliers", "the most lines", "supplier count" and "fewer than 3 bids"."""
    tokens = clause.tokens
    bids = [phrase._replace(meaning="supplier") for phrase in find_phrases(tokens, "asking", "bid")]
    has_share, found = any(quantity.unit == "percent" for _, quantity in clause.quantities()), []
    for noun in sorted((*_nouns(clause), *bids)):
        at = _before(tokens, noun.start)
        if noun.meaning not in _COUNTS or at < 0 or (noun in bids and clause.variant != "bids"):
            continue
        is_single = tokens[at].word in ("single", "one") and (noun.meaning != "supplier" or noun in bids)
        is_bounded = (tokens[at].quantity or is_single) and clause.variant in ("bids", "spend") and not has_share
        is_bounded = is_bounded and at > 1 and bool({"has", "have", "got", "with", "than"} & set(words(tokens[:at])))
        if is_bounded or tokens[at].word in ("many", "number", "count", "most", "fewest"):
            found.append(noun)
    return found[-1] if found else None


def _column(clause: Clause, topic: str) -> str:
    """The attribute that is asked for: by its name, by a word of its heading, or by the trade's word for it."""
    index = look_up_of(clause.context.names)
    tokens = [token for at, token in enumerate(clause.tokens) if word_at(clause.tokens, at - 1) != "per"]
    clause = replace(clause, tokens=tokens)
    for token in tokens:
        known = index.attributes.get(token.attribute)
        if token.attribute and (known is None or known.is_numeric):
            return token.attribute
    if topic == "savings":
        return ""
    if topic in ("terms", "total") and (name := column_named(clause)):
        return name
    facts = [index.attribute_for(phrase.meaning) for phrase in find_phrases(_as_nouns(tokens), "facts")]
    if topic != "terms":
        # Beside spend or bids, a country or an owner is what to group by, and a fee is a part of the cost.
        figures = {"lead_time"} if topic == "spend" else set(facts) - {"country", "parent"}
        return next((name for name in facts if name in figures), "")
    is_of_a_firm = any(token.kind == "supplier" and not token.where for token in tokens)
    described = [parse_filter(token.where)[0].name for token in tokens if token.where and token.kind == "word"]
    is_a_group = any(token.where and token.kind == "supplier" for token in tokens) and not is_of_a_firm
    place = [index.attribute_for("country")] * (is_of_a_firm and word_at(tokens, 0) == "where")
    named = [token.attribute for token in tokens if token.attribute]
    traits = [phrase.meaning for phrase in find_phrases(tokens, "traits")]
    return next(iter([*named, *described, *(() if is_a_group else (*facts, *traits)), *place]), "")
