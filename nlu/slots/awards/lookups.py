"""Reads a question about the award as a look-up: a filter, a measure, a grouping, a bound and an order.

The intent's variant gives the topic. A word that names nothing in the problem is passed on, for the reply to say so.
"""

import re
from collections.abc import Iterator
from dataclasses import replace

from nlu.slots.clause import Clause, Frame, MissingSlot
from nlu.slots.filters import THEY, read_selection
from nlu.text.attributes.groups import in_units_of
from nlu.text.attributes.index import look_up_of, opposite_of
from nlu.text.grammar import ARTICLES, PREPOSITIONS
from nlu.text.lexicon import Phrase, find_phrases
from nlu.text.tokens import NAME_KINDS, Token, Tokens, as_typed, kind_at, tokenize, word_at, word_set, words
from nlu.text.vocabulary import is_function_word, is_known_to, stem
from optimizer.filters import parse_filter
from optimizer.notation import currency_code

# Variants that are another topic with something set.
_VARIANTS: dict[str, Frame] = {
    "no_bids": {"topic": "bids", "lacking": True},
    "unawarded": {"topic": "spend", "lacking": True},
    "premium": {"topic": "spend", "measure": "premium"},
}
_COUNTS = {"supplier": "suppliers", "item": "items", "to": "sites"}
_MEASURES = {"spend": ("units", "price"), "bids": ("spread",)}
_RANKED = word_set("spend savings total bids terms demand single_sourced")
_GROUPED = _RANKED | {"shifts"}
_DISTRIBUTING = word_set("by per each every across")
_PICKING = word_set("which what any top bottom list rank sort")
_BEFORE_A_THING = PREPOSITIONS - {"to"} | {"by", "per", "'s", "under"}
_DETERMINERS = ARTICLES | {"my", "all"}
_WITHOUT = word_set("no not without lack lacks lacking missing")
_REPORTING = word_set("wants want asks ask asking needs need would says said question query called : ,")
_ASKING = word_set("what which who how does is")
_LETTERS = word_set("A B C D E F G H J K L")
_QUESTIONS = ("award_look_up", "look_up", "show", "explain")
_CONTINUING = word_set("and by per now same")
_YEARS, _MOST_PLACES, _LONGEST_FOLLOW_UP = range(1990, 2101), 50, 6


def award_look_up(clause: Clause) -> list[Frame]:
    """Each reader takes the figures that it uses, and any others are reported."""
    frame: Frame = {"kind": "award_look_up", "topic": clause.variant, **_VARIANTS.get(clause.variant, {})}
    frame |= _filter(clause) | plan_meant(clause)
    if clause.variant == "lateness" and any(token.attribute for token in clause.tokens):
        frame["topic"] = "terms"  # A column of the problem's own, such as OTIF.
    if clause.variant == "premium" and "why" in words(clause.tokens) and not frame.keys() & {"supplier", "where"}:
        clause.used |= {token.start for token in clause.tokens}
        return [{"kind": "explain", **{field: frame[field] for field in ("item", "to") if field in frame}}]
    if clause.variant == "terms":
        frame |= _denied_flag(clause, frame)
    topic = frame["topic"]
    if topic == "budget" and len(figures := clause.quantities()) == 1:
        clause.take(figures[0][0])
        frame["amount"] = figures[0][1].value
    if topic in _GROUPED:
        frame = _measure(clause, topic) | frame
        frame |= _grouping(clause, frame)
    if topic in _RANKED and clause.variant not in _VARIANTS:
        frame |= _bound(clause, frame)
        frame |= _order(clause, frame)
    if topic == "lateness" and {"best", "lowest"} & _meanings(clause.tokens, "orders"):
        frame["order"] = "best"
    if topic in ("terms", "lateness") and "supplier" not in frame and _says(clause.tokens, "winners"):
        frame["winners"] = True
    frame |= {"chart": True} if _says(clause.tokens, "chart") else {}
    frame |= _other_currency(clause) if topic in ("spend", "total") else {}
    if topic == "included":  # Whatever it names, the answer lists all that is counted.
        clause.used |= {token.start for token in clause.tokens}
        return [frame | ({"attribute": name} if (name := _column_named(clause)) else {})]
    frame |= {"unknown": unknown} if (unknown := list(dict.fromkeys(_unknown_words(clause, frame)))) else {}
    frame |= {"unused": unused} if (unused := _unused_columns(clause, frame)) else {}
    clause.used |= {token.start for token in clause.tokens if not token.quantity or _is_idle(token)}
    return [_as_follow_up(clause, _on_the_right_topic(frame))]


def look_up(clause: Clause) -> list[Frame]:
    """Flows that are asked for with more than names are the award by another name."""
    if (
        clause.variant == "usage"
        and words(clause.tokens[:1]) == ["what"]
        and {"'s", "capacity"} <= set(words(clause.tokens[2:5]))
    ):
        return award_look_up(replace(clause, intent="award_look_up__terms"))  # Its size, not how much of it is used.
    if clause.variant != "flows":
        clause.used |= {token.start for token in clause.tokens if not token.quantity}
        return [{"kind": "look_up", "topic": clause.variant, **_filter(clause)}]
    (frame,) = award_look_up(replace(clause, intent="award_look_up__spend"))
    names: Frame = {field: frame[field] for field in ("supplier", "item", "to") if field in frame}
    if names and frame["topic"] == "spend" and frame.keys() <= {"kind", "topic", "by", *names}:
        return [{"kind": "look_up", "topic": "flows", **names}]
    return [frame if names or "where" in frame else {"by": "item"} | frame]


def show(clause: Clause) -> list[Frame]:
    """The views are of the whole current plan, in its own currency, so any other is a look-up."""
    if clause.variant in ("plan", "cost") and (plan := plan_meant(clause)):
        by = {"by": "item"} if clause.variant == "plan" else {}
        return [{"kind": "award_look_up", "topic": "spend", **by, **plan}]
    if clause.variant in ("plan", "cost") and (currency := _other_currency(clause)):
        return [{"kind": "award_look_up", "topic": "spend", **currency}]
    if clause.variant in ("plan", "cost") and any(
        t.kind in NAME_KINDS and len(t.candidates) == 1 for t in clause.tokens
    ):
        return look_up(replace(clause, intent="look_up__flows"))
    return [{"kind": "show", "topic": clause.variant}]


def _other_currency(clause: Clause) -> Frame:
    home = currency_code(clause.context.names.currency)
    return next(
        ({"currency": t.currency} for t in clause.tokens if t.currency not in ("", home) and not t.quantity), {}
    )


def plan_meant(clause: Clause) -> Frame:
    """A capital letter, once scenarios have been put on show under letters."""
    tokens, lately = clause.tokens, {act["kind"] for act in (*clause.context.recent, clause.context.asked) if act}
    letters = [
        token.text.upper()
        for at, token in enumerate(tokens)
        if token.kind in ("word", "unknown") and token.text.upper() in _LETTERS
        if (at and token.text in _LETTERS) or word_at(tokens, at - 1) in ("option", "scenario", "plan")
    ]
    return {"plan": letters[0]} if len(letters) == 1 and lately & {"compare_scenarios", "shortlist", "take"} else {}


def _filter(clause: Clause) -> Frame:
    """An unknown name is left to `unknown`, and "do we depend on them?" has an answer whoever they are."""
    strangers = [at for at, token in enumerate(clause.tokens) if token.kind == "unknown"]
    tokens = [_with_all_that_it_names(token) for token in clause.tokens]
    if _says(tokens, "everyone"):
        tokens = [replace(token, word="all") if token.word in THEY else token for token in tokens]
    fields = read_selection(replace(clause, tokens=tokens), strangers).as_fields("supplier", "item", "to")
    before = next((frames[-1] for frames in reversed(clause.context.earlier) if frames), {})
    if before.get("kind", "").endswith("look_up") and not any(token.candidates for token in tokens):
        # "Who has the film, and what is their lead time?" is about the same lines throughout.
        fields = {name: before[name] for name in ("supplier", "item", "to", "where") if name in before}
        is_of_winners = THEY & set(words(tokens)) and before["topic"] in ("flows", "spend") and "supplier" not in fields
        return fields | ({"winners": True} if is_of_winners and clause.family == "award_look_up" else {})
    return {name: value for name, value in fields.items() if value != MissingSlot()}


def _denied_flag(clause: Clause, frame: Frame) -> Frame:
    """ "Who has no ISO 9001?" asks for those without it."""
    where, tokens = frame.get("where"), clause.tokens
    groups = [at for at, token in enumerate(tokens) if token.where == where and token.where.endswith("=yes")]
    if not groups or not _WITHOUT & set(words(tokens[max(0, groups[0] - 3) : groups[0]])):
        return {}
    (condition,) = parse_filter(where)
    return {"where": str(opposite_of(condition))} if condition.operator == "=" else {}


def _with_all_that_it_names(token: Token) -> Token:
    """Showing both kinds of glove does no harm, so "glove" need not be asked about."""
    is_shared = token.kind == "item" and not token.where and len(token.names("item")) > 1
    return replace(token, word=f"{token.word}s") if is_shared else token


def _meanings(tokens: Tokens, table: str) -> set[str]:
    return {phrase.meaning for phrase in find_phrases(tokens, table)}


def _says(tokens: Tokens, mark: str) -> bool:
    return bool(find_phrases(tokens, "asking", mark))


def _nouns(clause: Clause) -> list[Phrase]:
    """The words for what lines can be grouped by: suppliers, items, sites and the problem's own columns of words."""
    tokens, index = clause.tokens, look_up_of(clause.context.names)
    columns = ((at, index.attributes.get(token.attribute)) for at, token in enumerate(tokens))
    found = [
        *(Phrase(at, at + 1, column.name) for at, column in columns if column and not column.is_numeric),
        *(Phrase(start, end, index.attribute_for(name)) for start, end, name in find_phrases(tokens, "headings")),
        *(phrase for phrase in find_phrases(tokens, "dimensions") if phrase.meaning in _COUNTS),
        *(Phrase(at, at + 1, "item") for at, token in enumerate(tokens) if stem(token.word) in ("lan", "rout")),
        *(phrase._replace(meaning="to") for phrase in find_phrases(tokens, "nouns", "site")),
    ]
    return sorted(set(found))


def _before(tokens: Tokens, at: int) -> int:
    """Where the word stands that governs the noun at this place."""
    at -= 1
    while at > 0 and (tokens[at].candidates or tokens[at].word in _DETERMINERS | {"different", "of"}):
        at -= 1
    return at


def _counted(clause: Clause) -> Phrase | None:
    """The noun of "how many suppliers", "the most lines", "supplier count" and "fewer than 3 bids"."""
    tokens = clause.tokens
    bids = [phrase._replace(meaning="supplier") for phrase in find_phrases(tokens, "asking", "bid")]
    found = []
    for noun in sorted((*_nouns(clause), *bids)):
        at = _before(tokens, noun.start)
        if noun.meaning not in _COUNTS or at < 0 or (noun in bids and clause.variant != "bids"):
            continue
        is_bounded = (tokens[at].quantity or tokens[at].word == "single") and clause.variant in ("bids", "spend")
        is_bounded = is_bounded and at > 1 and bool({"has", "have", "got", "with", "than"} & set(words(tokens[:at])))
        if is_bounded or tokens[at].word in ("many", "number", "count", "most", "fewest"):
            found.append(noun)
    return found[-1] if found else None


def _measure(clause: Clause, topic: str) -> Frame:
    tokens = clause.tokens
    if topic == "single_sourced":
        denied = {"no", "not", "lack", "without", "single", "sole", "only"} & set(words(tokens))
        return {"lacking": True} if _says(tokens, "split") and not denied else {}
    if topic in ("spend", "total", "terms", "bids", "savings") and (column := _column(clause, topic)):
        return {"attribute": column}
    if topic in ("spend", "total") and find_phrases(tokens, "charges"):
        return {"measure": "charges"}
    if topic in ("spend", "bids", "demand") and (noun := _counted(clause)):
        return {"measure": _COUNTS[noun.meaning]}
    named = (phrase.meaning for phrase in find_phrases(tokens, "asked_measures"))
    return next(({"measure": name} for name in named if name in _MEASURES.get(topic, ())), {})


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
    if topic in ("terms", "total") and (name := _column_named(clause)):
        return name
    no_rates = [token for token in tokens if token.word not in ("rate", "rates")]  # A rate is no rating.
    facts = [index.attribute_for(phrase.meaning) for phrase in find_phrases(no_rates, "facts")]
    if topic != "terms":
        return next((name for name in facts if name not in ("country", "parent") and topic != "spend"), "") or next(
            (name for name in facts if name == "lead_time"), ""
        )
    is_of_a_firm = any(token.kind == "supplier" and not token.where for token in tokens)
    described = [parse_filter(token.where)[0].name for token in tokens if token.where and token.kind == "word"]
    is_a_group = any(token.where and token.kind == "supplier" for token in tokens) and not is_of_a_firm
    place = [index.attribute_for("country")] * (is_of_a_firm and word_at(tokens, 0) == "where")
    named = [token.attribute for token in tokens if token.attribute]
    return next(iter([*named, *described, *(() if is_a_group else facts), *place]), "")


def _column_named(clause: Clause) -> str:
    """The column that is named in full, or else the one whose heading has the most of the clause's words."""
    tokens, columns = clause.tokens, look_up_of(clause.context.names).attributes
    said = {stem(token.word) for token in tokens if token.kind == "word" and not is_function_word(token.word)}
    said -= {stem(tokens[phrase.start].word) for phrase in find_phrases(tokens, "dimensions")}
    shared = {name: len(said & set(map(stem, words(tokenize(name))))) for name in columns}
    named = [token.attribute for token in tokens if token.attribute in columns and columns[token.attribute].is_numeric]
    return next(iter(named), max(shared, key=shared.__getitem__) if any(shared.values()) else "")


def _grouping(clause: Clause, frame: Frame) -> Frame:
    """What stands after "by" or "each", or else what the question picks from."""
    tokens, counted = clause.tokens, _counted(clause) if frame.get("measure") in _COUNTS.values() else None
    is_ranked = bool(_meanings(tokens, "orders") - {"none"})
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
    picks_goods = (
        word_at(tokens, 0) == "which" and kind_at(tokens, 1) == "word" and not is_function_word(tokens[1].word)
    )
    picks_goods = picks_goods and all(noun.start != 1 for noun in nouns)
    if len(set(apart)) > 1 and frame["topic"] in ("spend", "savings", "total") and not is_ranked:
        return {"by": ";".join(dict.fromkeys(apart))}
    found = [*apart, *picked, *["item"] * picks_goods]
    if found[:1] == ["item"] and (frame["topic"] == "single_sourced" or frame.get("measure") == "premium"):
        return {}  # These go by item anyway.
    if found[:1] == ["supplier"] and frame["topic"] != "savings" and not counted:
        # Lines go by supplier unless the question says otherwise.
        found = ["supplier"] * bool(apart and "supplier" in frame)
    return {"by": found[0]} if found else {}


def _bound(clause: Clause, frame: Frame) -> Frame:
    """The "above 30%" that the measure must pass. "Dearer than last year" is a saving below nothing."""
    tokens = clause.tokens
    fields: Frame = {"share": True} if frame["topic"] == "savings" and _says(tokens, "share") else {}
    tests = find_phrases(tokens, "comparisons")
    for at, quantity in clause.quantities():
        beside = [test.meaning for test in tests if test.end == at or test.start == at + 1]
        is_counted = frame.get("measure") in _COUNTS.values() and word_at(tokens, at - 1) not in _PICKING
        if _is_a_year(tokens[at]) or frame["topic"] == "single_sourced" or not (beside or is_counted):
            continue
        if frame["topic"] == "bids" and frame.keys().isdisjoint({"measure", "attribute"}):
            continue  # The bids are listed from low to high, and the figure is reported as unused.
        clause.take(at)
        column = frame.get("attribute")
        size = in_units_of(column, quantity, clause.context.names) if column else quantity.value
        is_share = {"share": True} if quantity.unit == "percent" and not column else {}
        return fields | is_share | {"comparison": beside[0] if beside else "=", "bound": size}
    if frame.get("measure") == "suppliers" and "single" in words(tokens):
        return {"comparison": "=", "bound": 1}
    return fields | ({"comparison": "<", "bound": 0} if frame["topic"] == "savings" and _says(tokens, "dearer") else {})


def _order(clause: Clause, frame: Frame) -> Frame:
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
    if not orders and frame.keys() == {"kind", "topic"} and frame["topic"] == "bids" and _says(tokens, "whole_bid"):
        return fields | {"order": "lowest"}
    if not orders or frame.get("bound") == 0:
        return fields
    # "Top" and "rank" give no direction of their own: "top 3 cheapest".
    order = min(orders, key=lambda phrase: tokens[phrase.start].word in ("top", "rank", "sort"))
    if frame["topic"] == "bids" and "measure" not in frame and "attribute" not in frame:
        is_lowest = order.meaning in ("lowest", "best") or tokens[order.start].word == "top"
        return fields | ({} if is_lowest and "item" in frame else {"order": "lowest" if is_lowest else "highest"})
    return fields | {"order": order.meaning}


def _on_the_right_topic(frame: Frame) -> Frame:
    """A column is one of the terms when asked of bids, and has a total when asked of the award."""
    if "attribute" in frame and not frame.get("lacking"):
        return frame | {"topic": {"bids": "terms", "spend": "total"}.get(frame["topic"], frame["topic"])}
    if frame["topic"] == "terms" and frame.keys() == {"kind", "topic", "order"}:  # "Who is best?"
        return frame | {"topic": "bids", "order": "highest" if frame["order"] == "worst" else "lowest"}
    if frame["topic"] == "terms" and frame.keys() == {"kind", "topic", "plan"}:  # "Who is in B?"
        return frame | {"topic": "spend"}
    is_of_money = frame["topic"] == "total" and not frame.keys() & {"attribute", "measure", "unknown"}
    return frame | {"topic": "spend"} if is_of_money else frame


def _unused_columns(clause: Clause, frame: Frame) -> list[str]:
    """And what a figure was to be divided by, as in "cost per km", which no look-up does."""
    tokens, stated = clause.tokens, " ".join(str(frame.get(field, "")) for field in ("attribute", "by", "where"))
    if frame["topic"] not in _RANKED:
        return []
    divisors = [tokens[p.start] for p in find_phrases(tokens, "facts") if word_at(tokens, p.start - 1) == "per"]
    columns = [token for token in tokens if token.attribute and token.attribute not in stated]
    return list(dict.fromkeys(token.text for token in (*columns, *divisors)))


def bidders_place(token: Token) -> int:
    """2 for "L2", as the second lowest bidder is called in South Asia. 0 for any other word."""
    return int(token.text[1]) if token.kind == "unknown" and re.fullmatch(r"[Ll][1-5]", token.text) else 0


def _is_a_year(token: Token) -> bool:
    return token.text.isdigit() and int(token.text) in _YEARS


def _is_idle(figure: Token) -> bool:
    return _is_a_year(figure) or (figure.quantity is not None and figure.quantity.value == 1)


def _unknown_words(clause: Clause, frame: Frame) -> Iterator[str]:
    """Unknown names, and words that no such question was seen with, where a name or a column would stand."""
    tokens, column = clause.tokens, set(map(stem, words(tokenize(frame.get("attribute", "")))))
    tables = ("dimensions", "facts", "orders", "places", "asking", "asked_measures", "headings", "comparisons")
    listed = {at for table in tables for start, end, _ in find_phrases(tokens, table) for at in range(start, end)}
    if frame["topic"] in ("spend", "demand"):  # The tables hold one period.
        yield from (as_typed(tokens[start:end]) for start, end, _ in find_phrases(tokens, "asking", "period"))
        yield from (token.text for token in tokens if _is_a_year(token) and "bound" not in frame)
    for at, token in enumerate(tokens):
        if token.kind == "unknown":
            reports = _REPORTING & set(words(tokens[at + 1 : at + 4])) or _ASKING & set(words(tokens[at + 2 :]))
            is_a_speaker = (reports and not _ASKING & set(words(tokens[:at]))) or bidders_place(token)
            yield from [token.text] * (not is_a_speaker and token.text != frame.get("plan"))
            continue
        lead = at - 1 - (word_at(tokens, at - 1) in _DETERMINERS)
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


def _as_follow_up(clause: Clause, frame: Frame) -> Frame:
    """ "And by site?" keeps the rest of the last look-up."""
    last = clause.context.recent[-1] if clause.context.recent else {}
    said = [token for token in clause.context.message if token.kind != "mark"]
    is_bare = len(said) <= _LONGEST_FOLLOW_UP and word_at(said, 0) in _CONTINUING and "by" in frame
    has_names = any(token.candidates for token in said) or "each" in words(said) or "all" in words(said)
    is_of_a_line = "item" in last and last["kind"].endswith("look_up")
    if frame["topic"] == "bids" and is_of_a_line and not has_names and ("place" in frame or THEY & set(words(said))):
        return frame | {field: last[field] for field in ("item", "to") if field in last}  # "What did they quote?"
    if not is_bare or last.get("kind") != "award_look_up" or last.get("topic") not in _GROUPED:
        return frame
    has_own_measure = find_phrases(said, "asked_measures") or frame["topic"] != "spend"
    has_own_measure = has_own_measure or "attribute" in frame
    return frame if has_own_measure else {name: last[name] for name in last if name != "unknown"} | {"by": frame["by"]}
