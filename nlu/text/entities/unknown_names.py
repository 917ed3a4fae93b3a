"""Finds what looks like a name but is not one of the problem's: a new supplier, or a slip that needs a question."""

import re
from dataclasses import replace

from nlu.text.entities.name_index import LEGAL_FORMS
from nlu.text.tokens import Token, Tokens, delexicalise, join_tokens, kind_at, starts_sentence, word_at, word_set
from nlu.text.vocabulary import commonness, is_english, is_everyday, is_trade_word, respell

# Before "demand" or "prices", these pick out no one in particular.
QUALIFIERS = word_set(
    """actual real true global aggregate annual future current typical average market underlying base retail wholesale
    supermarket store shop online consumer dealer distributor trade seasonal"""
)
_NOT_NAMES = QUALIFIERS | word_set(
    """i a b ok bonjour hola ciao hallo
    monday tuesday wednesday thursday friday saturday sunday january february march april may june july
    august september october november december jan feb aug sept oct nov dec christmas easter excel slack cvar var moq
    lt erp sap cfo ceo coo cpo vp csv pdf xlsx fyi btw asap otif esg rfq rfp po qa hr it eu uk us usa fx ea pcs nre tco
    sku skus mape kpi ops finance legal sales procurement marketing compliance chinese german european asian american
    french italian polish indian spanish turkish mexican dutch japanese korean swiss british english
    pareto plan option aro avl cmt fob exw ddp dap cif bom fsc iso oem op mrp ppv cogs edi ltl ftl vat lc tbd eod
    dc supp nte nda src qc sop md gm cto cmo cio svp"""
)
_NAMING = word_set("called named")
_INTRODUCING = word_set(
    "add adding added onboard onboarding from with supplier vendor source firm company try in is 's :"
)
_PREDICATES = word_set(
    """'s is are has have had can could will would just now also offers offer offered quoted quotes quote sells sell
    makes make does do supplies wants want needs need says said came sent charges raised put : - , / capacity price
    prices lead demand orders for at as"""
)
_TRADES = word_set("trading industries works power systems supplies foods energy parts partners brothers sons labs")
_AFTER_A_PLURAL = word_set("are for make do put will would want need say")
_LINKS = word_set("& - de des del della dei da do dos di du van von der den of la le les y e et und")
_AFTER_A_LABEL = word_set("can could offers offered quoted quotes sells supplies makes does has is as")
_AS_A_NEWCOMER = re.compile(r"(call it|newcomer|supplier|vendor|source|suppl \.)( [,:])?$")
_LONGEST = 5


def with_unknown_names(tokens: Tokens) -> list[Token]:
    lettered = [token.text for token in tokens if token.kind == "word" and len(token.text) > 1]
    # In a message that is all capitals, or all Title Case, a capital says nothing.
    case_tells = len(lettered) < 4 or sum(text[0].isupper() for text in lettered) < 0.85 * len(lettered)
    found: list[Token] = []
    at = 0
    while at < len(tokens):
        end = _capitalised_name(tokens, at) if case_tells else at
        end = end if end > at else _uncapitalised_name(tokens, at)
        if end > at:
            end += _is_label(tokens, at, end)
            found.append(
                replace(join_tokens(tokens[at:end], "unknown"), candidates=(), concepts=frozenset(), criterion="")
            )
        else:
            found.append(tokens[at])
        at = max(end, at + 1)
    return found


def _is_label(tokens: Tokens, start: int, end: int) -> bool:
    """True of the 9 in "called Orbita 9" and "Orbita 9 can supply", but not in "Orbita 9 each"."""
    if kind_at(tokens, end) != "quantity" or not re.fullmatch(r"\d{1,4}", tokens[end].text):
        return False
    following = word_at(tokens, end + 1)
    introduced = word_at(tokens, start - 1) in _NAMING or _AS_A_NEWCOMER.search(
        delexicalise(tokens[max(0, start - 3) : start])
    )
    # What follows must be the item or a verb, or "new supplier Orbita 9, capacity 500" would lose its price.
    is_offer = kind_at(tokens, end + 2) == "item" or word_at(tokens, end + 2) in _AFTER_A_LABEL | {
        "sold",
        "charging",
        "doing",
        "offering",
    }
    goes_on = following in ("", ".") or (following in (",", ";", "/") and is_offer)
    return following in _AFTER_A_LABEL or bool(introduced and goes_on)


def _has_capital(token: Token) -> bool:
    return token.kind not in ("mark", "quantity") and re.sub("^[dl]['’]", "", token.text)[:1].isupper()


def _is_odd(token: Token) -> bool:
    word = token.word
    if token.kind != "word" or word in _NOT_NAMES or len(word) < 4 or not word.isalpha():
        return False
    return not is_english(word) and respell(word) == word


def _capitalised_name(tokens: Tokens, at: int) -> int:
    first = tokens[at]
    if (
        first.kind == "unknown"
        or first.attribute
        or not _has_capital(first)
        or first.word in _NOT_NAMES
        or (first.text[:-1].isupper() and first.word.removesuffix("s") in _NOT_NAMES)
        or re.fullmatch(r"(q|h|fy|po)\d+", first.word)
        or (word_at(tokens, at - 1) in ("a", "an", "new") and _is_nationality(tokens, at))
    ):
        return at
    end = at + 1
    while end < min(len(tokens), at + _LONGEST):
        step = 2 if tokens[end].text in _LINKS and end + 1 < len(tokens) else 1
        following = tokens[end + step - 1]
        if tokens[end].word == "-":  # A hyphen joins "Co-op", but a dash ends the name.
            if tokens[end - 1].end < tokens[end].start:
                break
            if following.kind == "word" and following.word in ("op", "operative"):
                end += step
                continue
        if not _has_capital(following) or following.word in _NOT_NAMES:
            break
        if following.kind != "word" and (_is_complete(following) and following.kind != "item"):
            break
        end += step
    run = tokens[at:end]
    if first.kind != "word":
        # "Baltic Cells" is not Baltic Steel, and "Berlin Metals" is not the customer Berlin.
        rest = [token for token in run[1:] if token.kind == "word"]
        return end if rest and not any(t.concepts or t.text.isupper() or is_everyday(t.word) for t in rest) else at
    if first.text.isupper() and is_everyday(first.word):
        return at
    if not starts_sentence(tokens, at):
        named = word_at(tokens, at - 1) in _NAMING | {"add", "from"}
        return end if named or not all(token.concepts or commonness(token.word) > 150_000 for token in run) else at
    if (
        is_everyday(first.word)
        or first.concepts
        or (first.word.endswith(("ed", "ing", "ly")) and is_english(first.word))
    ):
        lone_rest = len(run) == 2 and run[1].kind == "word" and not _is_odd(run[1]) and is_trade_word(run[1].word)
        return end if lone_rest and not first.concepts and commonness(first.word) < 150_000 else at
    if len(run) > 1:
        return end if commonness(first.word) < 5000 or not any(_is_odd(t) or t.candidates for t in run[1:]) else at
    subject = word_at(tokens, end) in _PREDICATES - {",", ":", "-"} or kind_at(tokens, end) == "item"
    is_plural = first.word.endswith("s") and commonness(first.word[:-1]) > 0 and word_at(tokens, end) in _AFTER_A_PLURAL
    unusual = not is_trade_word(first.word) and respell(first.word) == first.word and not is_plural
    return end if _is_odd(first) or (subject and unusual) or first.word[-1].isdigit() else at


def _is_nationality(tokens: Tokens, at: int) -> bool:
    followed = at + 1 < len(tokens) and tokens[at + 1].text.islower()
    return followed and tokens[at].word.endswith(("an", "ese", "ish")) and is_english(tokens[at].word)


def _is_complete(mention: Token) -> bool:
    return any(name.casefold().startswith(mention.text.casefold()) for _, name in mention.candidates)


def _uncapitalised_name(tokens: Tokens, at: int) -> int:
    token, before = tokens[at], word_at(tokens, at - 1)
    if token.kind != "word" or token.word in _NOT_NAMES:
        return at
    named = before in _NAMING or (before in ("is", "'s") and word_at(tokens, at - 2) == "name")
    rare = token.word.isalpha() and commonness(token.word) < 3000 and respell(token.word) == token.word
    rare = rare and token.word not in _NOT_NAMES and not token.concepts and len(token.word) > 2
    owner = word_at(tokens, at + 1) == "'s"
    if not (
        (named and not is_everyday(token.word))
        or (rare and (owner or before in ("add", "onboard", "vendor", "supplier")))
        or (_is_odd(token) and (before in _INTRODUCING or word_at(tokens, at + 1) in _PREDICATES - {","} or at == 0))
    ):
        return at
    end = at + 1
    while end < min(len(tokens), at + 3) and tokens[end].kind == "word" and _continues_name(tokens[end]):
        end += 1
    return end


def _continues_name(token: Token) -> bool:
    plain = token.concepts or is_trade_word(token.word) or token.word in _PREDICATES or commonness(token.word) > 60_000
    return token.word in LEGAL_FORMS | _TRADES or (
        token.word.isalpha() and not plain and respell(token.word) == token.word
    )
