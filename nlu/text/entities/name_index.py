"""Lists the ways in which each of a problem's names may be written."""

import re
from collections import defaultdict
from functools import lru_cache

from nlu.reading import Names
from nlu.text.tokens import Tokens, clean, tokenize, word_set
from nlu.text.vocabulary import DIGITS

LEGAL_FORMS = word_set("gmbh ltd llc inc co corp sa ag bv nv plc srl spa oy ab kg sas pty limited company group")
JOINERS = word_set("- & and . ' + / _ # 's ( )")
_SMALL_WORDS = word_set("the of de la le el van von del du da di for to")
_SPOKEN_LABELS = {word: str(number) for number, word in enumerate([*DIGITS, "ten", "eleven", "twelve"])}
# What is left of an irregular plural once its last s is gone, and of its singular.
_IRREGULAR = {"lense": "len", "gase": "gas", "buse": "bus", "canvase": "canva", "shelve": "shelf", "knive": "knife",
    "loave": "loaf", "scarve": "scarf", "calve": "calf"}  # fmt: skip
_SIZES = {"in": ("inch",), "inch": (), "ml": (), "cl": (), "mm": (), "cm": (), "oz": (), "gb": ()}
LONGEST_NAME = 12


def singular(word: str) -> str:
    if len(word) < 4:
        return word
    root = re.sub(r"(?<=[^s])s$", "", re.sub(r"(?<=[xzho])es$|(?<=ss)es$", "", re.sub(r"ie?s$|ie$", "y", word)))
    return _IRREGULAR.get(root, root)


@lru_cache(maxsize=20_000)
def _key_of_word(word: str) -> str:
    root = _SPOKEN_LABELS.get(word) or singular(word.replace("'", ""))
    return re.sub(r"(?<=..[xzho])e$", "", root)  # As "shoes" and "quiches" lose theirs.


def name_key(tokens: Tokens) -> str:
    """The same for "Shin-Mei", "shin mei" and "shinmeis", and for "plant 2", "plant2" and "plant two"."""
    key = ""
    for token in tokens:
        if token.word not in JOINERS:
            part = _key_of_word(token.word)
            part = (part.lstrip("0") or "0") if token.kind == "digits" else part
            key += " " + part if key[-1:].isdigit() and part[:1].isdigit() else part
    return key.replace("ight", "ite").replace("ph", "f")


def _is_a_code(opening: Tokens, rest: Tokens, kind: str) -> bool:
    """True of the K9 of K9 Cells, the A.R.M. of A.R.M. Foods, and the 247 of 247 Tech."""
    kinds = [token.kind for token in opening]
    if kinds == ["digits"]:
        return kind == "supplier" and len(opening[0].word) > 2 and bool(rest) and opening[0].end < rest[0].start
    if sorted(kinds) == ["digits", "word"]:
        return opening[0].end == opening[1].start and (kinds[0] == "word" or kind == "supplier")
    letters = [len(token.word) == 1 and token.kind == "word" for token in (*opening, *rest[:1])]
    return letters == [*[True] * len(opening), False] and len(opening) > 1


class NameIndex:
    """Every way to write each name: in full, by its first words, and by any later words."""

    def __init__(self, names: Names) -> None:
        tables: list[dict[str, list[tuple[str, str]]]] = [defaultdict(list) for _ in range(3)]
        self.full, self.opening, self.inner = tables
        # The "plant" of Plant 1 and Plant 2, and whether such labels are digits.
        self.stems: set[tuple[str, bool]] = set()
        # Two letters may stand for anything, so these count only in capitals.
        self.initials: dict[str, list[tuple[str, str]]] = defaultdict(list)
        for kind, listed in (("supplier", names.suppliers), ("customer", names.customers), ("item", names.items)):
            for name in listed:
                self._add(kind, name)
        self.spellings = [key for key in {**self.full, **self.opening, **self.inner} if len(key) > 3]

    def _add(self, kind: str, name: str) -> None:
        parts = [token for token in tokenize(clean(name)) if token.word not in JOINERS][:LONGEST_NAME]
        self.full[name_key(parts)].append((kind, name))
        if len(parts) > 1 and (parts[-1].kind == "digits" or len(parts[-1].word) == 1):
            self.stems.add((name_key(parts[:-1]), parts[-1].kind == "digits"))
        for start in range(len(parts)):
            for end in range(start + 1, len(parts) + 1):
                span = parts[start:end]
                telling = [t for t in span if t.kind == "word" and t.word not in LEGAL_FORMS | _SMALL_WORDS]
                tells = any(len(t.word) > 2 or (len(t.word) == 2 and t.text.isupper()) for t in telling)
                tells |= start == 0 and _is_a_code(span, parts[end:], kind)
                if tells and len(span) < len(parts) and span[-1].text not in _SMALL_WORDS:
                    opens = start == 0 or (start == 1 and parts[0].word in _SMALL_WORDS) or kind == "item"
                    (self.opening if opens else self.inner)[name_key(span)].append((kind, name))
        if len(parts) > 2 - (kind == "customer") and all(token.kind == "word" for token in parts):
            self.inner["".join(token.word[0] for token in parts)].append((kind, name))
        capitals = [token.word[0] for token in parts] if len(parts) > 1 else [c for c in name if c.isupper()]
        if kind == "supplier" and len(capitals) == 2 and all(len(token.word) > 1 for token in parts):
            self.initials["".join(capitals).lower()].append((kind, name))
        if kind == "customer" and len(parts) == 1 and len(parts[0].word) > 5:
            self.inner[parts[0].word[:3]].append((kind, name))  # ATL
        if len(parts) == 1 and (hump := re.match(r"[A-Z][a-z]{3,}(?=[A-Z])", name)):
            self.inner[hump[0].lower()].append((kind, name))
        if kind == "item" and len(parts) == 2 and parts[1].kind == "word":
            self.opening[name_key(parts[::-1])].append((kind, name))
        if kind == "item" and len(parts) > 2 and parts[-2].kind == "digits" and parts[-1].word in _SIZES:
            self._add_by_size(name, name_key(parts[:-2]), parts[-2].word, parts[-1].word)

    def _add_by_size(self, name: str, noun: str, size: str, unit: str) -> None:
        """Laptop 14in is "the 14in" and "the 14 inch laptop"."""
        for said in (unit, *_SIZES[unit]):
            for key in (size + said, size + said + noun, noun + size + said):
                if key not in self.full and ("item", name) not in self.opening[key]:
                    self.opening[key].append(("item", name))


@lru_cache(maxsize=16)
def index_of(names: Names) -> NameIndex:
    return NameIndex(names)
