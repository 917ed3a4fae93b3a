"""The one reader of filters: groups, lists of names and exceptions, and whom "they" or "those three" stands for."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from nlu.classifiers.labels import ASIDE
from nlu.reading import Names
from nlu.slots.clause import Clause, Frame, MissingSlot
from nlu.text.asides import is_a_speaker
from nlu.text.attributes.exceptions import find_exceptions
from nlu.text.attributes.index import look_up_of, opposite_of
from nlu.text.attributes.mentions import FIRMS
from nlu.text.grammar import EVERYONE, EVERYTHING, LISTING, POINTING, PREPOSITIONS, QUANTIFIERS, RELATIVES
from nlu.text.lexicon import find_phrases, meaning_of
from nlu.text.tokens import (
    NAME_KINDS,
    Token,
    Tokens,
    concepts,
    kind_at,
    of_kind,
    word_at,
    word_set,
    words,
)
from nlu.text.vocabulary import is_everyday, is_trade_word
from optimizer.filters import Condition, FilterError, parse_filter, write_filter

THEY = word_set("they them their theirs")
_KEYS = {"supplier": "supplier", "item": "item", "customer": "to"}
_SIDES = {"supplier": "supplier", "item": "item", "to": "customer", "customer": "customer"}
_BEFORE_AN_ASIDE = word_set("thanks hi hey hello after during since before per")
_RULES = ("award_limit", "limit", "charge")
_OF_RELATED_ITEMS = ("discount", "limit", "only", "both_or_neither", "either_or", "award_look_up")
_TERMS = ("cost", "charge", "discount", "price_break", "min_order", "lead_time", "fixed_cost", "offer_currency")
# For these, a word that several items share means them all.
_OF_ALL_ALIKE = (*_RULES, "only", "exclude", "discount", "event")
_BEFORE_A_MODIFIER = PREPOSITIONS | QUANTIFIERS | POINTING | {"the", "our", "per", "between", "across", "among"}


@dataclass(frozen=True)
class Coverage:
    """The conditions that a clause puts on suppliers, items and customers, or the question that they need."""

    sides: Mapping[str, Sequence[Condition]] = field(default_factory=dict)
    doubt: MissingSlot | None = None

    def named(self, side: str) -> tuple[str, ...]:
        """The names that are listed for a side, if that is all that is said of it."""
        conditions = self.sides.get(side, ())
        is_list = len(conditions) == 1 and (conditions[0].name, conditions[0].operator) == (_KEYS[side], "=")
        return conditions[0].values if is_list else ()

    def with_names(self, side: str, names: Sequence[str]) -> "Coverage":
        """With these names for one side, or with none."""
        others = {each: conditions for each, conditions in self.sides.items() if each != side}
        own = {side: [Condition(_KEYS[side], "=", tuple(names))]} if names else {}
        return replace(self, sides=others | own)

    def with_mention(self, mention: Token) -> "Coverage":
        """With this name or group in place of all that was said of its side."""
        return replace(self, sides={**self.sides, _side_of(mention): [_condition(mention)]})

    def completed_by(self, earlier: "Coverage", sides: Iterable[str] = NAME_KINDS) -> "Coverage":
        """With the earlier conditions on each of these sides of which this says nothing."""
        return replace(
            self, sides={side: earlier.sides[side] for side in sides if side in earlier.sides} | {**self.sides}
        )

    def as_fields(self, *fields: str) -> Frame:
        """A single name goes to its own field, if that is one of these, and all else to `where`."""
        own = {name: self.named(_SIDES[name])[0] for name in fields if len(self.named(_SIDES[name])) == 1}
        placed = {_SIDES[name] for name in own}
        where = write_filter(c for side in NAME_KINDS if side not in placed for c in self.sides.get(side, ()))
        return own | ({"where": self.doubt or where} if self.doubt or where else {})


def selection_in(frame: Mapping[str, object], names: Names) -> Coverage:
    """What an earlier frame, or the open question, is about."""
    sides: dict[str, list[Condition]] = {}
    of_attributes = {attribute.name: attribute.side for attribute in names.attributes}
    stated = [
        Condition(_KEYS[side], "=", (name,)) for f, side in _SIDES.items() if isinstance(name := frame.get(f), str)
    ]
    if isinstance(tied := frame.get("suppliers"), list | tuple):
        stated.append(Condition("supplier", "=", tuple(tied)))
    try:
        stated += parse_filter(where) if isinstance(where := frame.get("where"), str) else ()
    except FilterError:  # Any program may have written the open question.
        return Coverage()
    for condition in stated:
        side = _SIDES.get(condition.name) or of_attributes.get(condition.name, "supplier")
        sides.setdefault(side, []).append(condition)
    return Coverage(sides)


def needs_a_filter(clause: Clause) -> bool:
    """Whether the clause is about more than names can say."""
    if any(clause.tokens[at].where for at in _mentions(clause)) or _counted_reference(clause.tokens) is not None:
        return True
    refers = THEY & set(words(clause.tokens)) and not any(token.kind == "supplier" for token in clause.tokens)
    sources = [continued_frame(clause), *(_antecedents(clause)[:1] if refers else ())]
    # "Nowhere but Berlin" is what `dedicate` means.
    return (bool(find_exceptions(clause.tokens)) and clause.family != "dedicate") or any(
        "where" in frame for frame in sources
    )


def read_selection(clause: Clause, without: Iterable[int] = ()) -> Coverage:
    """All that the clause names, but for the tokens `without`, and what it leans on earlier words for."""
    tokens, names = clause.tokens, clause.context.names
    places = [at for at in _mentions(clause) if at not in set(without)]
    excepted = _excepted(clause, places)
    for at in excepted.union(at for at in places if tokens[at].where and not _is_passed_over(tokens, places, at)):
        clause.take(at)
    sides, doubts = {}, [_unknown_name(clause, excepted, set(without))]
    for side in NAME_KINDS:
        own = [at for at in places if _side_of(tokens[at]) == side]
        included = _included(tokens, [at for at in own if at not in excepted], side)
        left_out = [opposite_of(c) for c in _merged(_condition(tokens[at]) for at in own if at in excepted)]
        doubts += [_ambiguity(tokens, at) for at in own if side != "item" or clause.family not in _OF_ALL_ALIKE]
        doubts += [_not_listed(clause, [at for at in own if at not in excepted])] if side == "item" else []
        doubts += [included if isinstance(included, MissingSlot) else None]
        if conditions := [*(() if isinstance(included, MissingSlot) else included), *left_out]:
            sides[side] = conditions
    if "supplier" not in sides and (described := described_suppliers(clause)):
        sides["supplier"] = described
    selection = Coverage(sides, next(filter(None, [*doubts, undefined_group(clause), _unknown_noun(clause)]), None))
    if clause.family == "limit" and (THEY | POINTING) & set(
        words(tokens)
    ):  # What must come from one supplier is goods.
        selection = _with_goods_before(clause, selection)
    elif "supplier" not in sides:
        selection = _with_quote_before(clause, _with_antecedent(clause, selection))
    return selection.completed_by(selection_in(continued_frame(clause), names))


def _excepted(clause: Clause, places: Sequence[int]) -> set[int]:
    """In "all include tax except A's, so add 10% to theirs", the exception is whom the change is for."""
    tokens, found = clause.tokens, set[int]()
    for exception in find_exceptions(tokens):
        rest = words(tokens[exception.stop :])
        if "so" in rest[:4] and THEY & set(rest) and not of_kind(tokens[: exception.start], "quantity"):
            clause.take(exception.start)
        else:
            found |= set(exception)
    firms = [at for at in places if tokens[at].kind == "supplier"]
    denied = [at for at in firms[1:] if word_at(tokens, at - 1) in ("no", "not") and not tokens[at].where]
    return found | set(denied if clause.family == "only" else ())  # "Only European firms, so no Ningbo."


def _is_passed_over(tokens: Tokens, places: Sequence[int], at: int) -> bool:
    """A group gives way to names of its kind. That loses nothing if they are among its members, or listed with it."""
    side = _side_of(tokens[at])
    named = [one for one in places if tokens[one].kind == side != "supplier" and not tokens[one].where]
    names = {name for one in named for name in tokens[one].names(side)}
    included = _included(tokens, sorted([*named, at]), side) if named else ()
    is_lost = isinstance(included, list) and included == _merged(_condition(tokens[one]) for one in named)
    return is_lost and not names <= set(tokens[at].names(side))


def _with_goods_before(clause: Clause, selection: Coverage) -> Coverage:
    context = clause.context
    if "item" in selection.sides or "supplier" in selection.sides:
        return selection
    if named := of_kind(context.message, "item"):
        return replace(selection, sides={**selection.sides, "item": _merged(map(_condition, named))})
    found = selection.completed_by(selection_in(context.recent[-1] if context.recent else {}, context.names), ["item"])
    return found if "item" in found.sides else _with_antecedent(clause, selection)


def _with_quote_before(clause: Clause, selection: Coverage) -> Coverage:
    """In "A's tape is 0.20, minimum order 5,000", the minimum is A's, and for the tape."""
    last = next((frames for frames in reversed(clause.context.earlier) if frames), ())
    is_a_further_term = len(last) == 1 and clause.family in _TERMS[1:] and last[0]["kind"] in _TERMS
    if not is_a_further_term or "supplier" in selection.sides:
        return selection
    before = [token.word for token in clause.context.message if token.start < clause.tokens[0].start]
    is_apart = before[-1:] == ["."] or bool(
        {*EVERYONE, *EVERYTHING, *QUANTIFIERS} & set(words(clause.tokens)) - {"each"}
    )
    if clause.family == "charge" and (is_apart or selection.sides or last[0]["kind"] == "charge"):
        return selection  # It needs no supplier, so it may be meant for all.
    is_of_the_item = not is_apart and clause.family != "discount"
    return selection.completed_by(selection_in(last[0], clause.context.names), ["supplier", *["item"] * is_of_the_item])


def described_suppliers(clause: Clause) -> list[Condition]:
    """In a rule, "new" and "small" pick some suppliers, whether or not the problem says which."""
    tokens, look_up, found = clause.tokens, look_up_of(clause.context.names), []
    for at in _modifiers(clause, "supplier"):
        clause.take(at)
        trait = meaning_of(tokens[at].word, "plain_traits")
        found.append(
            look_up.listed_group("traits", trait).condition if trait else Condition(tokens[at].word, "=", ("yes",))
        )
    return found


def undefined_group(clause: Clause) -> MissingSlot | None:
    """ "Critical items" and "suppliers that we have never used" are some of them, which only names can tell."""
    tokens = clause.tokens
    for noun, plural in (("item", "items"), ("to", "sites")):
        for at in _modifiers(clause, noun):
            return MissingSlot(f"Which {plural} count as “{tokens[at].text}”?")
    for start, end, noun in find_phrases(tokens, "dimensions") if clause.family in _RULES else ():
        is_ranked = word_at(tokens, start - 2) == "the" and tokens[start - 1].word.endswith("est")
        if noun == "supplier" and is_ranked and find_phrases(tokens[start - 1 : start], "marks", "largest"):
            clause.take(start - 1)  # A cap on the largest is a cap on each.
        elif noun == "supplier" and is_ranked:
            return MissingSlot(f"Which supplier do you mean by “the {tokens[start - 1].text}”?")
        is_described = word_at(tokens, end) in (*RELATIVES, "we", "rated", "based", "located")
        if (
            noun == "supplier"
            and tokens[end - 1].word in FIRMS
            and is_described
            and not any(token.kind == "supplier" for token in tokens)
        ):
            return MissingSlot("Which suppliers are those?")
    return None


def _modifiers(clause: Clause, noun: str) -> list[int]:
    """Where a word that may narrow it stands before a word for suppliers, items or sites."""
    tokens, found = clause.tokens, []
    for start, end, meaning in find_phrases(tokens, "dimensions") if clause.family in _RULES else ():
        if meaning != noun or not start or tokens[start - 1].kind != "word":
            continue
        word, is_plural = tokens[start - 1], tokens[end - 1].word.endswith("s")
        opens = start == 1 or tokens[start - 2].quantity or tokens[start - 2].word in _BEFORE_A_MODIFIER
        if meaning_of(word.word, "plain_traits") and noun == "supplier":
            found += [start - 1] * (word_at(tokens, start - 2) not in ("is", "a"))
        elif opens and is_plural and not word.concepts and not find_phrases([word], "marks", "idle"):
            found += [start - 1] * (word.word not in _BEFORE_A_MODIFIER and not word.attribute)
    return found


def _unknown_noun(clause: Clause) -> MissingSlot | None:
    """The "wellies" of "20% of the wellies" must not leave a rule on everything."""
    tokens = clause.tokens
    for at, token in enumerate(tokens if clause.family in (*_RULES, "discount") else ()):
        link = at - 1 - (word_at(tokens, at - 1) in ("the", "our", "all"))
        if link < 1 or tokens[link].word not in PREPOSITIONS or not token.word.isalpha():
            continue
        is_attached = tokens[link - 1].kind != "word" or tokens[link - 1].concepts
        is_plain = token.kind == "word" and not (token.concepts or token.currency or is_trade_word(token.word))
        listed = (one for table in ("dimensions", "marks", "charges") for one in find_phrases([token], table))
        is_listed = any(one.meaning != "packs" for one in listed)
        is_goods = (
            clause.context.tags.get(token.start) == "goods" and token.kind == "word" and not of_kind(tokens, "item")
        )
        if is_attached and not is_listed and (is_goods or (is_plain and not is_everyday(token.word))):
            return MissingSlot(f"I don't know “{token.text}”.")
    return None


def _side_of(token: Token) -> str:
    return token.kind if token.kind in NAME_KINDS else "supplier"


def _mentions(clause: Clause) -> list[int]:
    """A group that only describes ("a Czech firm") counts where no firm is named, and one in a reason never does."""
    tokens, tags = clause.tokens, clause.context.tags
    excepted = {at for exception in find_exceptions(tokens) for at in exception}
    named = any(t.kind in ("supplier", "unknown") and not t.where and at not in excepted for at, t in enumerate(tokens))
    return [
        at
        for at, token in enumerate(tokens)
        if (token.kind in NAME_KINDS or (token.where and not named))
        and not (token.where and tags.get(token.start) == ASIDE and _follows_a_figure(tokens, at))
    ]


def _follows_a_figure(tokens: Tokens, at: int) -> bool:
    return any(token.quantity for token in tokens[:at]) and word_at(tokens, at - 1) not in ("from", "for", "on", "in")


def _condition(token: Token) -> Condition:
    if token.where:
        return parse_filter(token.where)[0]
    return Condition(_KEYS[token.kind], "=", tuple(token.names(token.kind) or token.names(*NAME_KINDS)))


def _merged(conditions: Iterable[Condition]) -> list[Condition]:
    """Values of one attribute are alternatives: "China and Vietnam"."""
    merged: dict[object, Condition] = {}
    for condition in conditions:
        key = (condition.name, condition.operator) if condition.operator in ("=", "!=") else condition
        values = dict.fromkeys((*merged.get(key, condition).values, *condition.values))
        merged[key] = replace(condition, values=tuple(values))
    return list(merged.values())


def _included(tokens: Tokens, places: Sequence[int], side: str) -> list[Condition] | MissingSlot:
    """ "Local incumbents" must be both. "Locals and incumbents" may be either, which only a list of names can say."""
    conditions = _merged(_condition(tokens[at]) for at in places)
    links = (set(words(tokens[one + 1 : other])) for one, other in pairwise(places))
    joined = any(
        link & LISTING
        and len(link - LISTING - _BEFORE_A_MODIFIER) < 1 + bool(link & LISTING - {","})
        and not link & {"are", "is", "that", "who"}
        for link in links
    )
    # "With a score over 80 and on time over 90" is said of the same firms.
    joined = joined and (
        all(c.operator in ("=", "!=") for c in conditions) or "or" in words(tokens[places[0] : places[-1]])
    )
    if len(conditions) < 2 or not joined:
        named = [c for c in conditions if c.name == _KEYS[side]]
        return named if named and side != "supplier" and not any(c.operator != "=" for c in conditions) else conditions
    if any(tokens[at].where and tokens[at].names(side) in ([], [tokens[at].text]) for at in places):
        return MissingSlot("I cannot join those groups. Could you list the names?")
    members = dict.fromkeys(name for at in places for name in tokens[at].names(side))
    return [Condition(_KEYS[side], "=", tuple(members))]


def _not_listed(clause: Clause, places: Sequence[int]) -> MissingSlot | None:
    """In "drop the webcams, the laptops have them built in", the two are named for different reasons."""
    tokens = clause.tokens
    named = [] if clause.family in _OF_RELATED_ITEMS else [at for at in places if not tokens[at].where]
    for one, other in pairwise(named):
        link = set(words(tokens[one + 1 : other])) - LISTING - _BEFORE_A_MODIFIER
        if len(link) > 1 and not set(tokens[one].candidates) & set(tokens[other].candidates):
            return MissingSlot("Which item is that about?", [name for at in named for name in tokens[at].names("item")])
    return None


def means_all(tokens: Tokens, at: int) -> bool:
    """True of the "flours" of "both flours" and "all the flours"."""
    return word_at(tokens, at - 1 - (word_at(tokens, at - 1) == "the")) in ("both", "all", "any", "every", "each")


def _ambiguity(tokens: Tokens, at: int) -> MissingSlot | None:
    """A word that several items share means them all. One that several firms or sites share needs a question."""
    token = tokens[at]
    options = token.names(token.kind)
    if (
        token.where
        or len(options) < 2
        or (token.kind == "item" and (token.word.endswith("s") or means_all(tokens, at)))
    ):
        return None
    return MissingSlot(f"Which do you mean by “{token.text}”?", options)


def is_mentioned_in_passing(tokens: Tokens, at: int) -> bool:
    """True of "Maria says…" and "since Brexit", which name no one in the problem."""
    return (
        bool(find_phrases(tokens[at + 1 : at + 2], "marks", "speaking")) or word_at(tokens, at - 1) in _BEFORE_AN_ASIDE
    )


def _unknown_name(clause: Clause, excepted: set[int], without: set[int]) -> MissingSlot | None:
    """An unknown name where a known one could stand must not widen a change to everyone."""
    tokens = clause.tokens
    for at, token in enumerate(tokens):
        if at not in excepted and is_a_speaker(tokens, at):
            clause.take(at)
            continue
        is_aside = is_mentioned_in_passing(tokens, at)
        is_aside |= clause.context.tags.get(token.start) == ASIDE and any(other.candidates for other in tokens)
        # Beside a supplier that is known, the GPO of "our GPO contract" could stand for no one.
        is_linked = {word_at(tokens, at - 1), word_at(tokens, at + 1)} & {*LISTING, *PREPOSITIONS, "the"}
        is_aside |= (
            word_at(tokens, at - 1) in ("our", "my")
            and not is_linked
            and kind_at(tokens, at + 1) == "word"
            and bool(of_kind(tokens, "supplier"))
        )
        if token.kind == "unknown" and at not in without and (at in excepted or not is_aside):
            return MissingSlot(f"I don't know “{token.text}”.")
    return None


def continued_frame(clause: Clause) -> Frame:
    """What an elliptical clause carries on: the clause before it, the open question, or the last turn."""
    context = clause.context
    said_before = (*context.recent[-1:], *(frames[-1] for frames in context.earlier if frames))
    last = context.asked if context.asked.get("kind") == clause.family and not any(context.earlier) else None
    last = last or next(reversed(said_before), {})
    has_a_subject = "anyone" in concepts(clause.tokens) or "everyone" in words(clause.tokens)
    if not clause.elliptical or last.get("kind") != clause.family or has_a_subject:
        return {}
    if "overall" in words(clause.tokens):  # "…and 50% overall" is about the same suppliers, on all items.
        suppliers = selection_in(last, context.names).sides.get("supplier")
        ends = {end: last[end] for end in ("min", "max") if end in last}
        return {"kind": clause.family, **ends, **({"where": write_filter(suppliers)} if suppliers else {})}
    return dict(last)


def _counted_reference(tokens: Tokens) -> int | None:
    """Where the "three" of "those three" stands, unless names follow it."""
    if any(token.kind in ("supplier", "unknown") for token in tokens):
        return None
    return next((at for at, token in enumerate(tokens) if _counts_back(tokens, at)), None)


def _counts_back(tokens: Tokens, at: int) -> bool:
    quantity = tokens[at].quantity
    is_count = quantity is not None and quantity.unit == "number" and quantity.value in range(2, 13)
    return is_count and (word_at(tokens, at - 1) in POINTING or words(tokens[at + 1 : at + 3]) == ["of", "them"])


def _antecedents(clause: Clause) -> list[Mapping[str, object]]:
    """The frames that name suppliers, latest first."""
    context = clause.context
    frames = [*context.recent, context.asked, *(frame for frames in context.earlier for frame in frames)]
    return [frame for frame in reversed(frames) if "supplier" in selection_in(frame, context.names).sides]


def _with_antecedent(clause: Clause, selection: Coverage) -> Coverage:
    tokens, context = clause.tokens, clause.context
    counted = _counted_reference(tokens)
    for at in range(len(tokens)):
        if _counts_back(tokens, at):
            clause.take(at)
    if counted is None and not (THEY | {"these", "those"}) & set(words(tokens)):
        return selection
    before = [token for token in context.message if token.start < tokens[0].start and token.kind == "supplier"]
    earlier = [selection_in(frame, context.names) for frame in _antecedents(clause)]
    if before and not any(context.earlier):
        earlier.insert(0, Coverage({"supplier": _merged(map(_condition, before))}))
    if counted is None:
        refers = bool(THEY & set(words(tokens))) and not (selection.sides and "them" in words(tokens) and not earlier)
        asks = replace(selection, doubt=selection.doubt or MissingSlot()) if refers else selection
        return selection.completed_by(earlier[0], ["supplier"]) if earlier and refers else asks
    listed: dict[str, None] = {}
    for one in earlier:
        listed |= dict.fromkeys(one.named("supplier") or _members(one, context.names))
        if len(listed) == getattr(tokens[counted].quantity, "value", 0):
            return selection.with_names("supplier", [name for name in context.names.suppliers if name in listed])
    return replace(selection, doubt=MissingSlot(f"Which {tokens[counted].text} do you mean?"))


def _members(selection: Coverage, names: Names) -> list[str]:
    first, *others = selection.sides["supplier"]
    known = next((attribute.members for attribute in names.attributes if attribute.name == first.name), {})
    return [] if others or first.operator != "=" else [name for value in first.values for name in known.get(value, ())]
