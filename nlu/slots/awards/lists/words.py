"""Tells what each word of a list is: an item, a bidder, the name of a term, or one that only joins them."""

from collections.abc import Sequence
from dataclasses import replace

from nlu.slots.awards.nouns import STOPS
from nlu.text.entities.name_index import LEGAL_FORMS, singular
from nlu.text.tokens import Token, Tokens, join_tokens, tokenize, word_at, word_set
from nlu.text.vocabulary import is_english, is_trade_word, is_usual_for, stem

ENDS = word_set(". ! ? ;") | {"\n"}
BREAKS = word_set(", and but plus + with while whereas or then ( ) |")
MEASURES = word_set(
    """unit piece pcs pair box roll case pallet pack set bag kg kilo tonne ton t litre liter l m metre meter lb x ×
    head person"""
)
_MORE_STOPS = word_set(
    """'s 've 'm 're my our their them its his her total today wanted required annually quotations bids between than
    against me you us"""
)
INCLUDING = word_set("including includes included incl inc inclusive free no")
_ORDINALS = ("third", "fourth", "fifth")
_AFTER_A_BIDDER = word_set(": - is are has have can only does do 's")
_TERMS = {
    **dict.fromkeys(word_set("delivery shipping freight carriage haulage postage setup tooling fee"), "fixed_cost"),
    **dict.fromkeys(word_set("minimum min moq least"), "min_quantity"),
    **dict.fromkeys(word_set("maximum max up most capacity"), "capacity"),
}


def is_measure(token: Token) -> bool:
    return singular(token.word) in MEASURES or token.word in MEASURES


def term_of(token: Token) -> str:
    """The field of a quote that this word names, if any but the price."""
    return _TERMS.get(token.text.lower(), "")


def is_joining(token: Token) -> bool:
    """Whether it is a mark, or among the words in which offers are usually put."""
    if is_stop(token):
        return True
    is_usual = any(is_usual_for(kind, token.word) for kind in ("add_supplier", "cost")) or token.concepts & {
        "price",
        "each",
        "lead",
        "capacity",
    }
    return token.kind == "word" and bool(is_usual or is_measure(token) or token.word in INCLUDING)


def is_stop(token: Token) -> bool:
    """Whether no name of goods or of a firm would hold it."""
    is_other = token.kind in ("mark", "quantity") or token.currency or term_of(token)
    return bool(is_other) or token.word in STOPS or token.word in BREAKS | _MORE_STOPS


def with_codes_whole(tokens: Tokens) -> list[Token]:
    """ "A4" and "hi-vis" are one word each. A slash after a space is a comma."""
    joined: list[Token] = []
    for token in tokens:
        abuts = bool(joined) and joined[-1].end == token.start
        if abuts and token.word == ")" and len(joined[-1].text) == 1 and joined[-1].quantity:
            joined[-1] = replace(token, word=",")  # "1) Acme 410 2) Bolt 395."
        elif abuts and _continues_a_word(joined, token):
            whole = join_tokens([joined[-1], token], "word")
            joined[-1] = Token("word", whole.text.lower(), whole.text, whole.start, whole.end)
        elif token.quantity and (
            token.word.endswith(_ORDINALS) or (word_at(joined, len(joined) - 1) == "quote" and token.text.isalpha())
        ):
            joined.append(Token("word", "another", token.text, token.start, token.end))  # "A third quote."
        else:
            joined.append(replace(token, word=",") if token.word == "/" and not abuts else token)
    return joined


def _continues_a_word(before: Tokens, token: Token) -> bool:
    last = before[-1]
    if last.currency or token.currency or last.kind == "mark":
        return False
    if last.quantity:  # The "20kg" of "500 20kg bags".
        counted = [one for one in before[-3:-1] if one.word not in ("x", "×")][-1:]
        return token.kind == "word" and any(one.quantity for one in counted)
    if token.quantity:
        return last.text.rstrip("-").isupper() and not last.candidates
    return "-" in (token.text, last.text[-1:])


def words_of(name: str) -> list[str]:
    """In the singular, so that "jacket" finds the jackets."""
    return [
        stem(singular(token.word)).removesuffix("s") or "s" for token in tokenize(name) if token.kind != "mark"
    ] or [name]


def item_at(tokens: Tokens, at: int, items: Sequence[str]) -> tuple[list[str], int]:
    """The items that the words from here may name, and where those words end."""
    if is_a_firm(tokens[at]):
        return [], at
    if tokens[at].quantity and word_at(tokens, at - 1) == "the":  # "269 for the 40" is for the 40 MPa concrete.
        return [item for item in items if tokens[at].text in words_of(item)], at + 1
    named = [item for item in items if tokens[at].kind == "item" and item in tokens[at].names("item")]
    is_literal = any(set(words_of(tokens[at].text)) <= set(words_of(item)) for item in items)
    fitting, end = (named, at + 1) if named and not is_literal else (list(items), at)
    while end < len(tokens) and not is_stop(tokens[end]) and tokens[end].kind != "supplier":
        said = set(words_of(tokens[end].text))
        if not (narrowed := [item for item in fitting if said <= set(words_of(item))]):
            break
        fitting, end = narrowed, end + 1
    # The "Bean" of "Bean Co" is part of a name.
    is_a_name = end == at + 1 and tokens[at].text.istitle() and _has_capital(tokens, end) and not is_stop(tokens[end])
    is_a_name = is_a_name and (len(items) == 1 or words_of(fitting[0])[-1:] != words_of(tokens[at].text)[-1:])
    return (fitting if end > at and not is_a_name else []), end


def is_a_firm(token: Token) -> bool:
    """Whether it ends on a legal form."""
    return " " in token.word and token.word.split()[-1] in LEGAL_FORMS and token.text[:1].isupper()


def bidder_at(tokens: Tokens, at: int) -> int:
    """Where the name that starts here ends. A capital, or being no English word, makes a name."""
    is_numbered = (
        word_at(tokens, at + 1).isdigit() and len(tokens[at + 1].text) == 1 and not tokens[at].word.endswith("s")
    )
    if "vendor" in tokens[at].concepts and (_is_a_letter(tokens, at + 1) or is_numbered):
        return at + 2
    if tokens[at].kind == "supplier" and not tokens[at].where:
        return at + 1
    if not _opens_a_name(tokens, at):
        return at
    end = at + 1
    while True:
        following = end + (word_at(tokens, end) in ("&", "and"))
        is_more = (
            _has_capital(tokens, following) and not is_stop(tokens[following]) and tokens[following].kind != "supplier"
        )
        if not (is_more or (following == end and _is_a_letter(tokens, end))):
            return end
        end = following + 1


def _has_capital(tokens: Tokens, at: int) -> bool:
    return at < len(tokens) and tokens[at].text[:1].isupper()


def _is_a_letter(tokens: Tokens, at: int) -> bool:
    return _has_capital(tokens, at) and len(tokens[at].text) == 1 and tokens[at].text != "I"


def _opens_a_name(tokens: Tokens, at: int) -> bool:
    token, following = tokens[at], tokens[at + 1 : at + 2]
    is_quoting = any(one.quantity or one.word in _AFTER_A_BIDDER or "price" in one.concepts for one in following)
    if _is_a_letter(tokens, at):  # "A 70, B 30"
        return any(one.quantity or one.word in (":", "quoted", "quotes", "is") for one in following)
    if is_stop(token) or word_at(tokens, at - 1) == "per":
        return False
    if token.kind == "unknown" or is_a_firm(token):
        return True
    if not _has_capital(tokens, at):
        return token.text.isalpha() and not is_english(token.text) and not is_joining(token)
    if (at and tokens[at - 1].word not in ENDS) or (_has_capital(tokens, at + 1) and not is_stop(following[0])):
        return True
    is_usual = is_joining(token) and token.word == token.text.lower()  # "Protec" is no slip for "protect".
    return not is_usual and (is_quoting or not is_trade_word(token.word))
