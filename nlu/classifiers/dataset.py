"""Turns the training messages into labelled tokens, and makes more of them by recombining."""

import random
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from nlu.acts.feedback import feedback_kinds
from nlu.classifiers.features import SCOPE_ENDS
from nlu.classifiers.labels import ASIDE, MEANT, MOODS, QUALIFIERS, REMARK, STATES
from nlu.text.analysis import analyse_example
from nlu.text.corpus import Example, wrappers
from nlu.text.tokens import NAME_KINDS, Token, Tokens, tokenize, word_at
from nlu.text.vocabulary import is_everyday, with_concepts

_LONGEST_PART = 14
_REQUESTS = ("show", "export", "why", "why_not", "undo", "shortlist", "look_up")
# These are no kinds of feedback, but alter the plan all the same.
_COMMANDS = ("undo", "accept", "take_back")
# Short answers, whose sense a remark could change.
_WITHOUT_REMARKS = ("yes", "no", "unsure", "amount", "prefer", "no_change", "complaint", "help")
_REASONS = {"as", "since"}
_BRINGING_GOODS = ("add_item", "add_supplier", "new_problem")
_BEFORE_A_REMARK = (", ", ". ", " because ", " - ", ", as ", " since ")
_AFTER_A_REMARK = (", so ", ". ", " so ", ": ", " - ")
_BETWEEN_ACTS = (" and ", ", ", ". ", ", and ", "; ", ". also ", ", then ")


@dataclass(frozen=True)
class Instance:
    """A message with what each classifier should say of it. An empty label teaches nothing."""

    tokens: Tokens
    intent: str = ""
    mood: str = ""
    # For each token: whether it is meant, an aside, or part of a qualifier.
    tags: Sequence[str] = ()
    # For each quantity, criterion or plan's letter, by its index.
    roles: Mapping[int, str] | None = None
    # For each token: the intent of the act that it belongs to, or that it is in a remark.
    parts: Sequence[str] = ()

    @property
    def family(self) -> str:
        return self.intent.partition("__")[0]


def label_example(example: Example) -> Instance:
    """A message of several phrases may hold a reason that nobody marked, so only one of a single phrase has parts."""
    instance = _with_mood_and_tags(example)
    if example.intent == "offtopic":
        return replace(instance, parts=[REMARK] * len(instance.tokens))
    is_one_phrase = not any(token.word in SCOPE_ENDS | _REASONS for token in instance.tokens[:-1])
    return replace(instance, parts=[example.intent] * len(instance.tokens) * is_one_phrase)


def label_whole_message(parts: Sequence[Example]) -> Instance:
    """It has an intent of its own only if it holds one kind of act."""
    labelled = [_with_mood_and_tags(part) for part in parts]
    pieces = [replace(one, parts=[one.intent] * len(one.tokens)) if one.intent else _as_remark(one) for one in labelled]
    intents = {part.intent for part in parts if part.intent}
    whole = _concatenate(pieces, min(intents) if len(intents) == 1 else "")
    return whole if any(one.intent and one.mood for one in labelled) else replace(whole, mood="", tags=(), roles=None)


def _as_remark(said: Instance) -> Instance:
    tags = [MEANT if token.kind in ("word", "mark") else ASIDE for token in said.tokens]
    return Instance(said.tokens, mood=said.mood, tags=tags, parts=[REMARK] * len(tags))


def _with_mood_and_tags(example: Example) -> Instance:
    """Mood and tags matter only where something could change, so other messages teach neither."""
    tokens, roles = analyse_example(example)
    spans = example.text_and_spans()[1]
    marks = [next((label for start, end, label in spans if t.start < end and start <= t.start), "") for t in tokens]
    roles = {index: "other" if role in (*QUALIFIERS, *MOODS) else role for index, role in roles.items()}
    family = example.intent.partition("__")[0]
    if family and family not in (*feedback_kinds(), *_COMMANDS):
        has_roles = family in ("prefer", "amount") or any(role != "other" for role in roles.values())
        return Instance(tokens, example.intent, roles=roles if has_roles and family != "no_change" else None)
    tags: list[str] = []
    for index, (token, mark) in enumerate(zip(tokens, marks, strict=True)):
        in_qualifier = bool(tags) and tags[-1] in QUALIFIERS and (token.kind in NAME_KINDS or token.word == "'s")
        is_aside = (token.quantity and roles[index] == "other") or (token.kind == "unknown" and not mark)
        tags.append(mark if mark in QUALIFIERS else tags[-1] if in_qualifier else ASIDE if is_aside else MEANT)
    return Instance(tokens, example.intent, next((mark for mark in marks if mark in MOODS), STATES), tags, roles)


def name_variants(instance: Instance, number: int) -> Iterator[Instance]:
    """Some messages as typed with a pronoun, an unknown name or unknown goods. `number` picks the same every time."""
    tokens, intent = instance.tokens, instance.intent
    if number % 2:
        yield from _with_strange_goods(instance)
    kind = "customer" if intent.startswith("demand") else "supplier"
    places = [index for index, token in enumerate(tokens) if token.kind == kind]
    # In these the known name, or the group, is the very point.
    if len(places) != 1 or intent in ("add_supplier", "amount") or tokens[places[0]].where:
        return
    at = places[0]
    # An unknown firm with an item and a price is an offer.
    offers = intent in ("cost", "capacity", "lead_time") and any(token.kind == "item" for token in tokens)
    if number % 3 == 0 and not offers:
        yield replace(instance, tokens=[*tokens[:at], replace(tokens[at], kind="unknown"), *tokens[at + 1 :]])
    if number % 6 == 1 and intent != "offtopic":
        owns = word_at(tokens, at + 1) in ("'s", "'")
        is_subject = at == 0 or word_at(tokens, at + 1) in ("is", "are", "has", "have", "can", "will", "must", "was")
        word = "their" if owns else "they" if is_subject else "them"
        pronoun = Token("word", word, word, tokens[at].start, tokens[at].end)
        yield Instance([*tokens[:at], pronoun, *tokens[at + 1 + owns :]], intent)


def _with_strange_goods(instance: Instance) -> Iterator[Instance]:
    """The message as it is read in a problem that lacks its item, whose name is then plain words."""
    tokens, tags = instance.tokens, instance.tags
    at = next((index for index, token in enumerate(tokens) if token.kind == "item"), None)
    if at is None or not tags or tags[at] != MEANT or instance.family in _BRINGING_GOODS:
        return
    plain = with_concepts(tokenize(tokens[at].text))
    if all(token.kind == "word" for token in plain) and not is_everyday(plain[-1].word):
        roles = {index + (len(plain) - 1) * (index > at): role for index, role in (instance.roles or {}).items()}
        tags = [*tags[:at], *["goods"] * len(plain), *tags[at + 1 :]]
        tokens = [*tokens[:at], *plain, *tokens[at + 1 :]]
        parts = [*instance.parts[:at], *[*instance.parts[at : at + 1]] * len(plain), *instance.parts[at + 1 :]]
        yield replace(instance, tokens=tokens, tags=tags, roles=roles, parts=parts)


class Recombiner:
    """Puts plain changes into wrappers, beside remarks and beside other acts, with labels that follow from that."""

    def __init__(self, instances: Sequence[Instance], seed: int = 0) -> None:
        self._random = random.Random(seed)
        short = [_without_final_stop(one) for one in instances if 0 < len(one.tokens) <= _LONGEST_PART]
        plain = defaultdict(list)
        for one in short:
            is_plain = one.mood == STATES and set(one.tags) == {MEANT} and one.family not in _COMMANDS
            if is_plain and not any(token.word in (".", "?", "!") for token in one.tokens):
                plain[one.family].append(one)
        self._changes = list(plain.values())
        self._weights = [len(listed) ** 0.5 for listed in self._changes]
        self._remarks = [one for one in short if one.intent == "offtopic" and one.tokens[-1].word != "?"]
        self._named_remarks = [one for one in self._remarks if any(t.candidates or t.quantity for t in one.tokens)]
        self._requests = [one for one in short if one.family in _REQUESTS]
        self._others = [one for one in short if one.intent and not one.mood and one.family not in _WITHOUT_REMARKS]
        self._wrappers = [[label_example(Example("", side)) for side in sides] for sides in wrappers()]

    def sample(self, count: int) -> list[Instance]:
        ways = (self._wrapped, self._wrapped_twice, self._with_remark, self._with_other_act, self._other_with_remark)
        return [way() for way in self._random.choices(ways, (12, 2, 4, 3, 1), k=count)]

    def _change(self) -> Instance:
        return self._random.choice(self._random.choices(self._changes, self._weights)[0])

    def _wrapped(self, inner: Instance | None = None) -> Instance:
        before, after = self._random.choice(self._wrappers)
        inner = inner or self._change()
        # What narrows a change is part of it.
        owner = inner.intent if inner.parts else ""
        sides = [replace(side, parts=[owner * (tag in QUALIFIERS) for tag in side.tags]) for side in (before, after)]
        return _concatenate([sides[0], inner, sides[1]], inner.intent)

    def _wrapped_twice(self) -> Instance:
        return self._wrapped(self._wrapped())

    def _with_remark(self) -> Instance:
        change, said = self._change(), self._random.choice(self._random.choice((self._remarks, self._named_remarks)))
        remark = _as_remark(said)
        if self._random.random() < 0.5:
            return _concatenate([remark, self._link(_AFTER_A_REMARK), change], change.intent)
        return _concatenate([change, self._link(_BEFORE_A_REMARK), remark], change.intent)

    def _other_with_remark(self) -> Instance:
        request, remark = self._random.choice(self._others), self._random.choice(self._remarks)
        first, second = self._random.sample((request, remark), 2)
        both = _concatenate([first, self._link((". ", ", ", " - ")), second], request.intent)
        return Instance(both.tokens, both.intent, parts=both.parts)

    def _with_other_act(self) -> Instance:
        other = self._change() if self._random.random() < 0.6 else self._random.choice(self._requests)
        both = _concatenate([self._change(), self._link(_BETWEEN_ACTS), other], "")
        return self._wrapped(both) if self._random.random() < 0.3 else both

    def _link(self, ways: Sequence[str]) -> Instance:
        return Instance(tokenize(self._random.choice(ways)))


def _without_final_stop(instance: Instance) -> Instance:
    if len(instance.tokens) < 2 or instance.tokens[-1].word not in (".", "!"):
        return instance
    return replace(instance, tokens=instance.tokens[:-1], tags=instance.tags[:-1], parts=instance.parts[:-1])


def _concatenate(parts: Sequence[Instance], intent: str) -> Instance:
    tokens: list[Token] = []
    tags: list[str] = []
    roles: dict[int, str] = {}
    owners: list[str] = []
    for part in parts:
        owners += part.parts or [""] * len(part.tokens)
        roles |= {len(tokens) + index: role for index, role in (part.roles or {}).items()}
        tokens += part.tokens
        tags += part.tags or [MEANT] * len(part.tokens)
    moods = {part.mood for part in parts}
    return Instance(tokens, intent, next((mood for mood in MOODS if mood in moods), STATES), tags, roles, owners)
