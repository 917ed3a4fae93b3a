"""Finds the problem's names in a message, however shortened, inflected or mistyped."""

import re
from collections.abc import Iterator
from dataclasses import replace

from rapidfuzz import process
from rapidfuzz.distance import OSA

from nlu.reading import Names
from nlu.text.entities.name_index import JOINERS, LEGAL_FORMS, LONGEST_NAME, NameIndex, index_of, name_key, singular
from nlu.text.entities.numeric_names import coded_name_end, is_used_as_a_name
from nlu.text.tokens import Token, Tokens, join_tokens, kind_at, starts_sentence, word_at, word_set
from nlu.text.vocabulary import commonness, is_english, is_everyday, is_function_word, is_trade_word, respell

_Candidates = tuple[tuple[str, str], ...]

# Items that are also everyday verbs count only where a noun can stand.
_VERBS_TOO = word_set("can will may cap keep drop set ship show fit")
_BEFORE_A_NOUN = word_set("a the per each every of for our their 's on")
_AFTER_A_NOUN = word_set("price prices cost costs supplier suppliers vendor vendors demand")
_IDIOMS = {"board": (["across", "the"],), "table": (["off", "the"], ["on", "the"])}
_DETERMINERS = ("the", "our", "my", "their", "your")
_DEALINGS = word_set("'s price fee capacity lead rebate bid award share deal order cap rule people team rep one")
_UNITS = word_set("% k percent days day weeks week in out")


def with_mentions(tokens: Tokens, names: Names) -> list[Token]:
    index = index_of(names)
    found: list[Token] = []
    at = 0
    while at < len(tokens):
        match = _elided_name(tokens, at, found, index) or _best_match(tokens, at, index)
        if (end := _unknown_label(tokens, at, index) or coded_name_end(tokens, at)) > (match[0] if match else at):
            found.append(join_tokens(tokens[at:end], "unknown"))
            at = end
            continue
        if not match:
            found.append(tokens[at])
            at += 1
            continue
        end, candidates = match
        end += word_at(tokens, end) == "s" and tokens[end].start == tokens[end - 1].end  # "K9s"
        end += word_at(tokens, end) in LEGAL_FORMS - {"limited", "company", "group", "kg"}
        kinds = [kind for kind, _ in candidates]
        # "Frames" is the item before it is short for Norrland Frames.
        kind = "item" if "item" in kinds and not _capitalised(tokens, at) else kinds[0]
        found.append(replace(join_tokens(tokens[at:end], kind), candidates=candidates))  # type: ignore[arg-type]
        at = end
    return _without_plain_words(found)


def _unknown_label(tokens: Tokens, at: int, index: NameIndex) -> int:
    """The end of "Plant 6" in a problem whose plants stop at 5, or 0."""
    place = at + 1 + (word_at(tokens, at + 1) in ("-", "#", "_"))
    if tokens[at].kind != "word" or place >= len(tokens) or word_at(tokens, place + 1) in _UNITS - {"in", "out"}:
        return 0
    stem, label = tokens[at].word, tokens[place]
    if label.kind == "digits":
        apart = len(stem) == 1 and tokens[at].end < label.start
        return place + 1 if (stem, True) in index.stems and label.word.isdigit() and not apart else 0
    return (
        place + 1
        if (stem, False) in index.stems and len(label.word) == 1 and label.text.isupper() and label.text != "I"
        else 0
    )


def _without_plain_words(tokens: list[Token]) -> list[Token]:
    """With suppliers named Reliable and Harvest, "95% reliable" and "the bad harvest" are still just words."""
    doubtful = {
        index
        for index, token in enumerate(tokens)
        if token.kind in ("supplier", "customer") and token.text.islower() and is_english(token.word)
    }
    others = any(token.kind == "supplier" and index not in doubtful for index, token in enumerate(tokens))
    for index in doubtful:
        is_graded = word_at(tokens, index - 1) in ("%", "percent", "more", "less", "very", "too")
        if (tokens[index].concepts and (others or is_graded)) or _is_a_common_noun(tokens, index):
            tokens[index] = replace(tokens[index], kind="word", candidates=())
    return tokens


def _is_a_common_noun(tokens: Tokens, at: int) -> bool:
    """A firm's name takes no article, unless the article is that of its bid, as in "the harvest price"."""
    if word_at(tokens, at - 1) in ("a", "an"):
        return True
    adjective = tokens[at - 1] if at > 1 and word_at(tokens, at - 1) not in _DETERMINERS else None
    if adjective and (adjective.kind != "word" or adjective.concepts):
        return False
    owns = any(t.candidates or {singular(t.word), *t.concepts} & _DEALINGS for t in tokens[at + 1 : at + 2])
    is_whole_name = any(name.casefold() == tokens[at].word for name in tokens[at].names("supplier"))
    return word_at(tokens, at - 1 - bool(adjective)) in _DETERMINERS and is_whole_name and not owns


def _best_match(tokens: Tokens, at: int, index: NameIndex) -> tuple[int, _Candidates] | None:
    if tokens[at].kind == "mark" or tokens[at].word in JOINERS:
        return None
    spans = list(_spans(tokens, at))[::-1]
    exact = next(((end, found) for end in spans if (found := _exact_match(tokens, at, end, index))), None)
    # A name that is whole as it stands takes in no more words: "RollRight does" is no slip for RollRight.
    is_whole = exact and name_key(tokens[at : exact[0]]) in index.full and is_everyday(word_at(tokens, exact[0]))
    for end in () if is_whole else spans:
        if exact and end - 1 > exact[0] and (name_key(tokens[end - 1 : end]) in index.full or tokens[end - 1].concepts):
            continue  # Neither "Hale and BSN" nor "Hale's MOQ" is a slip for Hale & Sons.
        if end - at <= 4 and end > (exact[0] if exact else at) and (found := _fuzzy_match(tokens, at, end, index)):
            return end, found
    if exact and len(exact[1]) > 1 and len(following := word_at(tokens, exact[0])) > 2:
        # "Northgate med" is Northgate Medical.
        start = name_key(tokens[at : exact[0]]) + following
        longer = [found for key, found in index.full.items() if key.startswith(start)]
        if len(longer) == 1 and not is_everyday(following):
            return exact[0] + 1, tuple(longer[0])
    return exact


def _spans(tokens: Tokens, at: int) -> Iterator[int]:
    for index in range(at, min(len(tokens), at + LONGEST_NAME)):
        token = tokens[index]
        if token.word == "." and len(word_at(tokens, index - 1)) > 3:
            return
        if token.word not in JOINERS:
            if token.kind == "mark" and token.word in ",;:?!\n":
                return
            yield index + 1


def _capitalised(tokens: Tokens, at: int) -> bool:
    return tokens[at].text[:1].isupper() and not starts_sentence(tokens, at)


def _exact_match(tokens: Tokens, at: int, end: int, index: NameIndex) -> _Candidates:
    span, key = tokens[at:end], name_key(tokens[at:end])
    first, last = span[0], span[-1]
    if len(span) > 1 and last.start > span[-2].end:
        # "a 1 in 8 chance" does not name A1, nor "the plant a discount" Plant A, nor "plant 2 weeks late" Plant 2.
        if first.word in ("a", "i") and len(span) == 2 and (first.text == "a" or word_at(tokens, end) in _UNITS):
            return ()
        if last.text == "a" and word_at(tokens, end) in ("bit", "lot", "week", "discount", "little"):
            return ()
        if last.kind == "digits" and word_at(tokens, end) == "%":
            return ()
    before = [word_at(tokens, at - 2), word_at(tokens, at - 1)]
    if key not in index.full and first.text.islower() and (before[1] == "other" or before in _IDIOMS.get(key, ())):
        return ()  # "Any other installer" is not Evergreen Installers, nor "across the board" a control board.
    if key not in index.full and len(span) > 1 and all(is_function_word(token.word) for token in span):
        return ()  # "Do me a favour" names no dome.
    if first.kind == "digits" and last.word == "in" and last.start > first.end and key not in index.full:
        return ()  # "14 in Leeds" is no 14in laptop.
    if key not in index.full and first.text.islower() and len(span) == 1 and word_at(tokens, end) == "of":
        return ()  # "The panel of vendors" is no oak panel.
    if key in index.full:
        return _full_name(tokens, at, end, index)
    if key in index.initials and all(t.text == t.text.upper() for t in span) and not is_trade_word(key):
        return tuple(index.initials[key])
    return _part_of_a_name(tokens, at, end, index)


def _full_name(tokens: Tokens, at: int, end: int, index: NameIndex) -> _Candidates:
    span, key, first = tokens[at:end], name_key(tokens[at:end]), tokens[at]
    found = index.full[key]
    if key.rstrip("km").isdigit() and first.kind == "digits":
        found = [(kind, name) for kind, name in found if is_used_as_a_name(tokens, at, end, kind, name)]
    elif key.isdigit():  # Spelled out, as in "supplier seven".
        found = [(kind, name) for kind, name in found if word_at(tokens, at - 1) in (kind, "vendor")]
    elif len(span) == 1 and is_everyday(first.word) and not first.text[:1].isupper():
        found = [(kind, name) for kind, name in found if kind == "item" or commonness(first.word) < 50_000]
    if (
        len(span) == 1
        and first.word in _VERBS_TOO
        and word_at(tokens, at - 1) not in _BEFORE_A_NOUN
        and word_at(tokens, end) not in _AFTER_A_NOUN
    ):
        return ()
    # "Porto" may be the customer or Porto Assembly; the act decides.
    others = [other for other in index.opening.get(key, ()) if other[0] not in {kind for kind, _ in found}]
    return tuple(found + others) if found else ()


def _part_of_a_name(tokens: Tokens, at: int, end: int, index: NameIndex) -> _Candidates:
    span, key, first = tokens[at:end], name_key(tokens[at:end]), tokens[at]
    plain = all(is_everyday(token.word) for token in span) and len(span) == 1
    initials = first.text.isupper() and len(key) > 1 and not is_trade_word(first.word)
    marked = _capitalised(tokens, at) or word_at(tokens, end) == "'s" or initials
    opening = index.opening.get(key, [])
    if first.kind == "digits" and len(key) < 5 and {kind for kind, _ in opening} == {"supplier"}:
        return tuple(one for one in dict.fromkeys(opening) if is_used_as_a_name(tokens, at, end, *one))
    # "The hospital" is one of those whose names have that word, but "suppliers" is not Supplier 1.
    definite = word_at(tokens, at - 1) in ("the", "that") and first.word == singular(first.word) and not first.concepts
    if {(key, True), (key, False)} & index.stems:
        if len(opening) == 1 and not is_english(first.word):
            return tuple(opening)  # PolyBind 360 is the only PolyBind.
        return tuple(opening) if definite and key not in ("part", "product", "item") else ()
    if definite and not opening and commonness(first.word) < 150_000 and len(shared := index.inner.get(key, ())) > 1:
        return tuple(shared)
    if opening and plain and not marked:
        opening = [(kind, name) for kind, name in opening if _may_stand_for(tokens, at, kind, name)]
    if opening:
        return tuple(dict.fromkeys(opening))
    rare = commonness(first.word) < 2000 and len(key) > 3
    if key in index.inner and (len(span) > 1 or marked or rare) and not (plain and not first.text[:1].isupper()):
        return tuple(dict.fromkeys(index.inner[key]))
    return ()


def _may_stand_for(tokens: Tokens, at: int, kind: str, name: str) -> bool:
    """Whether an everyday word is short for a name that contains it."""
    word = tokens[at].word
    if tokens[at].concepts or commonness(word) > 150_000:
        return False
    if kind == "item":
        return singular(word) not in ("unit", "piece", "part", "product", "component", "pack", "order", "supply")
    return tokens[at].text[:1].isupper()


def _fuzzy_match(tokens: Tokens, at: int, end: int, index: NameIndex) -> _Candidates:
    span, key = tokens[at:end], name_key(tokens[at:end])
    said = [token for token in span if token.word not in JOINERS]
    odd = [t for t in said if t.kind == "word" and (not is_english(t.word) or _rare_name(t))]
    if any(token.word.startswith("'") for token in said):
        return ()  # "We'll" is no slip for wall.
    if (
        len(said) > 1
        and is_trade_word(said[-1].word)
        and said[-1].text.islower()
        and odd == said[:1]
        and name_key(said[:1]) in index.opening
    ):
        return ()  # "Velo cut prices" is no slip for Velo & Co.
    if {(key, True), (key, False)} & index.stems:
        return ()  # "Cities" is no slip for City L.
    if not odd or (word_at(tokens, at - 1) == "other" and is_english(odd[0].word)) or not 4 <= len(key) <= 60:
        return ()
    meant = respell(said[0].word)
    if (
        len(said) == 1
        and meant != said[0].word
        and is_everyday(meant)
        and (len(key) < 6 or singular(meant) in index.opening)
    ):
        return _exact_match([replace(said[0], word=meant)], 0, 1, index)
    slips = 1 if len(key) < 7 or is_english(odd[0].word) else 2
    near = process.extract(key, index.spellings, scorer=OSA.distance, score_cutoff=slips, limit=8)
    # A different label is a different name: Plant F is no slip for Plant E, nor part 12 for part 11.
    label = name_key(said[-1:]) if len(said) > 1 and (len(said[-1].word) < 3 or said[-1].kind == "digits") else ""
    near = [
        match
        for match in near
        if re.findall(r"\d+", match[0]) == re.findall(r"\d+", key)
        and match[0].endswith(label)
        and not (said[0].text.islower() and is_english(key) and key != said[0].word)  # "Trials" is no Trail Barn.
        and (match[0][0] == key[0] or (match[1] == 1 and len(key) > 5 and len(said) == 1))
    ]
    if not near and len(said) == 1:
        near = [(spelling, 0, 0) for spelling in index.spellings if _abbreviates(said[0].word, spelling)]
    closest = [spelling for spelling, distance, _ in near if distance == near[0][1]]
    for table in (index.full, index.opening, index.inner):
        if found := [candidate for spelling in closest for candidate in table.get(spelling, ())]:
            return tuple(dict.fromkeys(found))
    return ()


def _rare_name(token: Token) -> bool:
    """An English word may still be a slip: "harbor" for Harbour."""
    return (
        len(token.word) > 4
        and commonness(token.word) < (120 if len(token.word) == 5 else 20_000)
        and not is_trade_word(token.word)
    )


def _abbreviates(word: str, spelling: str) -> bool:
    """True of "batts" for batteries, and of "a'dam" for Amsterdam."""
    opening, apostrophe, ending = word.partition("'")
    if apostrophe:
        return len(ending) > 2 and spelling.startswith(opening) and spelling.endswith(ending)
    return spelling.startswith(singular(word)) and respell(word) == word


def _elided_name(tokens: Tokens, at: int, found: Tokens, index: NameIndex) -> tuple[int, _Candidates] | None:
    """The F of "plants E and F"."""
    if len(found) < 2 or found[-1].word not in ("and", "or", ",", "&", "/") or not found[-2].candidates:
        return None
    *shared, label = found[-2].word.split()
    token = tokens[at]
    alike = token.kind == "digits" if label.isdigit() else len(label) == len(token.word) == 1 and token.text != "a"
    if not shared or not alike or token.word == "i" or word_at(tokens, at + 1) in _UNITS - {"in", "out"}:
        return None
    if kind_at(tokens, at + 1) == "digits" and token.end == tokens[at + 1].start:
        return None
    candidates = index.full.get("".join(map(singular, shared)) + token.word)
    return (at + 1, tuple(candidates)) if candidates and len(shared[0]) > 1 else None
