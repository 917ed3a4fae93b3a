"""Which words are English, which are the trade's, and what a mistyped one was meant to be."""

import re
import tomllib
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cache, lru_cache

from rapidfuzz import process
from rapidfuzz.distance import OSA

from nlu.acts.feedback import feedback_kinds
from nlu.text.corpus import Example, examples, wrappers
from nlu.text.tokens import Token, Tokens, tokenize, word_set, words
from optimizer.locations import bundled_data

DIGITS = ["zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine"]
TEENS = word_set("ten eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen")
TENS = word_set("twenty thirty forty fifty sixty seventy eighty ninety")
LARGE = word_set("hundred thousand million billion")
NUMBER_WORDS = frozenset(DIGITS) | TEENS | TENS | LARGE
POLITE = word_set("please pls plz thanks thx thank you hmm um uh well oh")
_SHORTHAND = {
    "u": "you", "ur": "your", "pls": "please", "plz": "please", "wot": "what", "wat": "what", "wht": "what",
    "teh": "the", "hte": "the", "abt": "about", "btwn": "between", "b4": "before", "thx": "thanks", "qty": "quantity",
    "cust": "customer", "dmd": "demand", "shld": "should", "cld": "could", "wld": "would", "cos": "because",
    "cuz": "because", "bc": "because", "coz": "because", "whatif": "suppose", "nvm": "nevermind", "frm": "from",
    "sho": "show", "src": "source", "hw": "how", "supp": "supplier", "supps": "suppliers", "wo": "without",
    "dwn": "down", "ovr": "over", "2nd": "second",
    "1st": "first", "former": "first", "latter": "second", "atleast": "minimum", "upto": "maximum", "ninty": "ninety",
    "fourty": "forty", "hundered": "hundred", "precent": "percent", "percnt": "percent",
    "prcnt": "percent", "vndr": "vendor", "nw": "new", "lvl": "level", "dbld": "doubled", "til": "to", "till": "to",
    "ballpark": "about", "expansive": "expensive", "actualy": "actually", "yessir": "yes",
    "cheeper": "cheaper", "cud": "could", "secnd": "second", "tol": "tolerance", "thru": "to", "spose": "suppose",
    "ment": "meant", "fortnite": "fortnight", "xtra": "extra", "outta": "out", "qtr": "quarter",
    "arnd": "around", "dubble": "double", "furnisher": "supplier", "fixcost": "overhead", "fixcosts": "overhead",
}  # fmt: skip
_NEVER_MISTYPED = word_set(
    "omg ugh meh hmm argh ish lol brb tbh fyi imo btw asap fwiw eur usd gbp chf pct pcs wks kgs mio mln"
)
_LONGEST_PHRASE = 4
# A word that this share of the training messages use is ordinary talk about sourcing, even where a name contains it.
_EVERYDAY, _USUAL_COUNT = 1 / 4500, 4

_Phrases = Mapping[tuple[str, ...], frozenset[str]]


@lru_cache(maxsize=20_000)
def stem(word: str) -> str:
    """Crude, but the same for "price", "prices", "priced" and "pricing"."""
    if len(word) < 4:
        return word
    root = re.sub(r"(?<=..)(ies|ied)$", "y", word)
    root = re.sub(r"(?<=...)(ings?|(?<!e)ed|(?<![su])s)$", "", root)
    return re.sub(r"(?<=...)e$|(?<=([bdgmnplt]))\1$", "", root)


@cache
def _phrases(table: str) -> _Phrases:
    groups = tomllib.loads((bundled_data() / "messages" / "concepts.toml").read_text(encoding="utf-8"))[table]
    phrases: dict[tuple[str, ...], frozenset[str]] = {}
    for concept, listed in groups.items():
        for phrase in listed.split(","):
            key = tuple(stem(word) for word in words(tokenize(" ".join(phrase.split()))))
            phrases[key] = phrases.get(key, frozenset()) | {concept}
    return phrases


@cache
def _trade_words() -> Counter[str]:
    counts = Counter(word for example in examples() for word in re.findall("[a-z]+", example.without_names().lower()))
    listed = (bundled_data() / "messages" / "concepts.toml").read_text(encoding="utf-8")
    counts.update(dict.fromkeys([*re.findall("[a-z]+", listed), *NUMBER_WORDS], 2))
    return counts


@cache
def _english() -> Mapping[str, int]:
    from spellchecker import SpellChecker

    return SpellChecker().word_frequency.dictionary


def commonness(word: str) -> int:
    """How often the word occurs in a large body of English: 0 for "voltcell", hundreds for "kestrel"."""
    american = re.sub(r"(?<=...)is(?=e[ds]?$|ing$|ation)", "iz", re.sub(r"(?<=..)our", "or", word))
    listed = _english().get(word) or _english().get(american, 0)
    return max(listed, 5000 if _trade_words()[word] > 1 or word in _NEVER_MISTYPED else 0)


def is_english(word: str) -> bool:
    return commonness(word) > 0 or word in _SHORTHAND


def is_everyday(word: str) -> bool:
    return _trade_words()[word] >= _EVERYDAY * len(examples()) or is_function_word(word)


def is_usual_for(family: str, word: str) -> bool:
    """Whether the word is among the commonest in English, or in the training messages of this kind of act."""
    return _words_by_family()[family][stem(word)] >= _USUAL_COUNT or is_function_word(word)


def is_known_to(family: str, word: str) -> bool:
    """Whether any training message of this kind of act, or any wrapper, leaves the word unlabelled."""
    return any(_words_by_family()[source][stem(word)] for source in (family, "")) or is_function_word(word)


def is_known_to_any_change(word: str) -> bool:
    return any(is_known_to(kind, word) for kind in feedback_kinds())


def is_function_word(word: str) -> bool:
    return commonness(word) > 150_000


@cache
def _words_by_family() -> Mapping[str, Counter[str]]:
    """Words that narrow a change are left out, since it is they that must not pass unnoticed."""
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for one in (*examples(), *(Example("", " ".join(sides)) for sides in wrappers())):
        counts[one.intent.partition("__")[0]].update(map(stem, re.findall("[a-z]+", one.without_labelled().lower())))
    return counts


def is_trade_word(word: str) -> bool:
    return _trade_words()[word] > 1


@cache
def _spellings() -> list[str]:
    return [word for word, count in _trade_words().most_common() if count > 1 and len(word) > 2 and word in _english()]


@lru_cache(maxsize=20_000)
def respell(word: str) -> str:
    """The commonest trade word that a word which is not English misspells or abbreviates."""
    if word in _SHORTHAND:
        return _SHORTHAND[word]
    if not 3 <= len(word) <= 20 or not word.isalpha() or word in _english() or _trade_words()[word] > 2:
        return word
    if word in _NEVER_MISTYPED or (stem(word),) in _phrases("concepts"):
        return word
    if len(word) == 3:  # Only a dropped vowel can be told apart in so short a word.
        return next((full for full in _spellings() if len(full) == 4 and _without_a_vowel(full, word)), word)
    unstretched = re.sub(r"(.)\1{2,}", r"\1", word)
    if is_everyday(unstretched):
        return unstretched
    found = process.extractOne(unstretched, _spellings(), scorer=OSA.distance, score_cutoff=1 + (len(word) > 8))
    return found[0] if found else word


def _without_a_vowel(full: str, short: str) -> bool:
    return any(full[at] in "aeiou" and full[:at] + full[at + 1 :] == short for at in range(1, len(full)))


def with_concepts(tokens: Tokens) -> list[Token]:
    """Marks the first word of each listed phrase."""
    marked = list(tokens)
    for index, found in _matches(tokens, _phrases("concepts")):
        marked[index] = replace(marked[index], concepts=found)
    for index, found in _matches(tokens, _phrases("criteria")):
        marked[index] = replace(marked[index], criterion=min(found))
    return marked


def _matches(tokens: Tokens, phrases: _Phrases) -> Iterator[tuple[int, frozenset[str]]]:
    places = [i for i, token in enumerate(tokens) if token.word != "-"]
    stems = [stem(tokens[i].word) if tokens[i].kind in ("word", "mark") else "" for i in places]
    at = 0
    while at < len(stems):
        sizes = range(min(_LONGEST_PHRASE, len(stems) - at), 0, -1)
        size = next((size for size in sizes if tuple(stems[at : at + size]) in phrases), 0)
        if size:
            yield places[at], phrases[tuple(stems[at : at + size])]
        at += size or 1
