"""Lists the ways in which each attribute, and each of its values, may be written."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache

from nlu.reading import AttributeValues, Names
from nlu.text.attributes.descriptions import is_a_description
from nlu.text.entities.name_index import LEGAL_FORMS, name_key
from nlu.text.lexicon import entries, meaning_of
from nlu.text.numbers.weights import UNIT_COLUMNS
from nlu.text.tokens import Kind, Token, fold, tokenize, word_set
from nlu.text.vocabulary import with_concepts
from optimizer.filters import Condition

# The parts of a column's heading that give its unit or say that it is a flag.
_TRIMMINGS = word_set(
    "is has flag yn per unit kg g t tonnes pct percent yrs years wks weeks months in of supplier vendor item"
)
_LONGEST_VALUE, _FEW_GRADES = 6, 10


@dataclass(frozen=True)
class AttributeGroup:
    """What a value picks: suppliers, items or customers. An attribute that the problem lacks has no members."""

    side: Kind
    condition: Condition
    members: tuple[str, ...] = ()


def _parts(text: str) -> list[Token]:
    return [token for token in tokenize(text) if token.kind != "mark"]


def _headings(name: str) -> list[str]:
    """A heading in full and without its trimmings, then by its first word: "fsc" for is_fsc_certified."""
    parts = _parts(name)
    bare = [token for token in parts if token.word not in _TRIMMINGS] or parts
    return list(dict.fromkeys(name_key(span) for span in (parts, bare) if span))


class AttributeLookUp:
    """Groups and attributes by `name_key`, and by the entries of the lexicon that mean them."""

    def __init__(self, names: Names) -> None:
        self.attributes = {attribute.name: attribute for attribute in names.attributes}
        self.groups: dict[str, AttributeGroup] = {}
        self.headings: dict[str, str] = {}
        # The "quality" of "quality over 80", where the heading is "quality score".
        self.before_a_figure: dict[str, str] = {}
        # Values such as NSW, which may be spelled out.
        self.codes: dict[str, AttributeGroup] = {}
        self._listed: dict[tuple[str, str], AttributeGroup] = {}
        self._named: dict[str, str] = {}
        # Where a supplier and a site both have a country, it is the supplier's that is spoken of.
        for attribute in sorted(names.attributes, key=lambda attribute: attribute.side != "supplier"):
            if fold(attribute.name) not in UNIT_COLUMNS and not is_a_description(
                attribute
            ):  # The "kg" of "2.10 a kg" picks no items.
                self._add(attribute)

    def _add(self, attribute: AttributeValues) -> None:
        telling = [token for token in _parts(attribute.name) if token.word not in _TRIMMINGS]
        said = " ".join(token.word for token in telling)
        if attribute.is_flag:
            self._add_flag(attribute, telling)
            return
        if len(telling) == 2 and attribute.is_numeric and telling[1].word in ("km", "miles", "ppm"):
            self.headings.setdefault(telling[1].word, attribute.name)  # "Anything over 2,000 km."
        if attribute.is_numeric and len(telling) == 2 and telling[1].word in ("score", "rating", "index", "rate"):
            self.before_a_figure.setdefault(name_key(telling[:1]), attribute.name)
        if attribute.is_numeric and (column := meaning_of(said, "columns")):
            self._named.setdefault(column, attribute.name)
        if listed := meaning_of(said, "measures") or meaning_of(said, "headings"):
            self._named.setdefault(listed, attribute.name)
        # A column called "price" or "volume" must not take those words from every other sentence.
        if listed or not all(token.concepts - {"reliable"} for token in with_concepts(telling)[:1]) or len(telling) > 1:
            for key in _headings(attribute.name):
                self.headings.setdefault(key, attribute.name)
        # "Tier 1" is a group, but "payment terms 60" states a figure.
        for value, members in attribute.members.items() if attribute.largest < _FEW_GRADES else ():
            self._add_value(
                attribute, value, AttributeGroup(attribute.side, Condition(attribute.name, "=", (value,)), members)
            )

    def _add_flag(self, attribute: AttributeValues, telling: list[Token]) -> None:
        group = AttributeGroup(
            attribute.side, Condition(attribute.name, "=", ("yes",)), attribute.members.get("yes", ())
        )
        shortened = [name_key([token]) for token in telling if token.kind == "word" and len(token.word) > 2]
        for key in _headings(attribute.name):
            self.groups[key] = group
        # "Accreditation" and "certification".
        nouns = [re.sub("(?<=if)ied$", "icated", t.word)[:-2] + "ation" for t in telling if t.word.endswith("ed")]
        for key in (*shortened[:1], *nouns):
            self.groups.setdefault(key, group)
        for token in telling:
            if trait := meaning_of(token.word, "traits") or meaning_of(token.word, "plain_traits"):
                self._listed.setdefault(("traits", trait), group)

    def _add_value(self, attribute: AttributeValues, value: str, group: AttributeGroup) -> None:
        parts, heading = _parts(value), _parts(attribute.name)
        if not 0 < len(parts) <= _LONGEST_VALUE:
            return
        spellings = [[*heading, *parts], [*parts, *heading]]
        if heading and not attribute.is_numeric:  # A risk rating of C is "a C rating", and is said as "rated C".
            last = heading[-1]
            for word in (last, replace(last, word=last.word.replace("ing", "ed"))):
                spellings += [[word, *parts], [*parts, word]]
        if not attribute.is_numeric and len(value) > 1:
            spellings += [parts, parts[:-1] if parts[-1].word in LEGAL_FORMS | {"holding", "holdings"} else parts]
        if value.istitle() and attribute.side != "item":  # "Victorian", and "NSW".
            spellings += [[*parts[:-1], replace(parts[-1], word=parts[-1].word + ending)] for ending in ("n", "ian")]
            spellings += [[replace(parts[0], word="".join(part.word[0] for part in parts))]] * (len(parts) > 2)
        if value.isupper() and value.isalpha() and len(value) > 1:
            self.codes.setdefault(value, group)
        for spelling in filter(None, spellings):
            self.groups.setdefault(name_key(spelling), group)
        for table in ("countries", "regions", "traits") if not attribute.is_numeric else ():
            is_code = len(value) == 2 and table == "countries" and self._named.get("country") != attribute.name
            if (listed := meaning_of(value, table)) and not is_code:
                self._listed.setdefault((table, listed), group)

    def attribute_for(self, listed: str) -> str:
        """The problem's own name for an attribute of the lexicon, or else the lexicon's."""
        return self._named.get(listed, listed)

    def knows(self, table: str, meaning: str) -> bool:
        """Whether the problem has this entry of the lexicon, or its opposite."""
        return any((table, each) in self._listed for each in (meaning, _opposite(meaning)))

    def listed_group(self, table: str, meaning: str) -> AttributeGroup:
        """What a country, a region or a trait picks, whether or not the problem has the attribute."""
        if (table, meaning) in self._listed:
            return self._listed[table, meaning]
        if table == "traits":
            if (table, _opposite(meaning)) in self._listed:
                return self.negated(self._listed[table, _opposite(meaning)])
            name = meaning.removeprefix("not ")
            return AttributeGroup("supplier", Condition(name, "=" if name == meaning else "!=", ("yes",)))
        countries = entries("region_members")[meaning] if table == "regions" else ()
        found = [self._listed["countries", name] for name in countries if ("countries", name) in self._listed]
        if found:
            values = tuple(group.condition.values[0] for group in found)
            members = tuple(member for group in found for member in group.members)
            return AttributeGroup(found[0].side, Condition(found[0].condition.name, "=", values), members)
        name = "region" if table == "regions" else self.attribute_for("country")
        return AttributeGroup("supplier", Condition(name, "=", (meaning,)))

    def negated(self, group: AttributeGroup) -> AttributeGroup:
        """All that the group leaves out."""
        known = self.attributes.get(group.condition.name)
        everyone = dict.fromkeys(name for names in known.members.values() for name in names) if known else {}
        others = tuple(name for name in everyone if name not in group.members)
        return AttributeGroup(group.side, opposite_of(group.condition), others)


def opposite_of(condition: Condition) -> Condition:
    """The condition that holds wherever this one fails."""
    pairs = {"=": "!=", "<": ">=", ">": "<=", "!=": "=", ">=": "<", "<=": ">"}
    return Condition(condition.name, pairs[condition.operator], condition.values)  # type: ignore[arg-type]


def _opposite(trait: str) -> str:
    return trait.removeprefix("not ") if trait.startswith("not ") else f"not {trait}"


@lru_cache(maxsize=16)
def look_up_of(names: Names) -> AttributeLookUp:
    """Built once for each problem."""
    return AttributeLookUp(names)
