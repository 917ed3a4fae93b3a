"""Runs the passes that turn a message into words, names and quantities."""

from dataclasses import replace
from itertools import pairwise

from nlu.reading import AttributeValues, Names
from nlu.text.asides import strip_headers, strip_signature
from nlu.text.attributes.groups import with_groups_settled
from nlu.text.attributes.index import AttributeGroup
from nlu.text.attributes.mentions import attribute_token, group_token, with_attributes
from nlu.text.corpus import ATTRIBUTE_LABELS, NAME_LABELS, Example
from nlu.text.corrections import apply_corrections
from nlu.text.entities.mentions import with_mentions
from nlu.text.entities.options import with_options
from nlu.text.entities.unknown_names import with_unknown_names
from nlu.text.grammar import LISTING
from nlu.text.numbers.money import with_currencies, with_own_money
from nlu.text.numbers.quantities import with_quantities
from nlu.text.numbers.splits import with_splits
from nlu.text.numbers.weights import with_prices_per_unit, with_weights_converted
from nlu.text.tokens import Token, Tokens, clean, join_tokens, tokenize, word_at, word_set
from nlu.text.vocabulary import respell, with_concepts
from optimizer.filters import Condition

_TO = word_set("to into for at serve serves serving supply supplies supplying feed feeds feeding towards in")
_TRAINING_NAMES = Names((), (), (), attributes=(AttributeValues("group", "supplier"),), rates={"GBP": 1.0})


def analyse(text: str, names: Names) -> list[Token]:
    tokens = with_mentions(with_concepts(tokenize(clean(text))), names)
    return _with_sites(apply_corrections(strip_signature(strip_headers(_tag_words(tokens, names)))), names)


def analyse_example(example: Example) -> tuple[list[Token], dict[int, str]]:
    """A training message, whose names are annotated, and the role of each quantity and criterion by its index."""
    text, spans = example.text_and_spans()
    tokens = with_concepts(tokenize(text.replace("’", "'")))
    for start, end, label in spans:
        inside = [i for i, token in enumerate(tokens) if start <= token.start < end]
        if label in NAME_LABELS and inside:
            name = join_tokens(tokens[inside[0] : inside[-1] + 1], "unknown" if label == "new_supplier" else label)  # type: ignore[arg-type]
            tokens[inside[0] : inside[-1] + 1] = [replace(name, candidates=((label, name.text),))]
        elif label in ATTRIBUTE_LABELS and inside:
            tokens[inside[0] : inside[-1] + 1] = [_as_labelled(tokens[inside[0] : inside[-1] + 1], label)]
    tokens = _tag_words(tokens, _TRAINING_NAMES)
    roles = {}
    for index, token in enumerate(tokens):
        labels = [label for start, end, label in spans if token.start < end and start < token.end]
        if token.option and example.intent in ("prefer__A", "prefer__B"):
            roles[index] = "liked" if example.intent.endswith(token.option) else "disliked"
        elif token.quantity:
            roles[index] = next((label for label in labels if label not in NAME_LABELS), "other")
        elif token.criterion and example.intent == "priority":
            roles[index] = labels[0].partition("_")[0] if labels else "other"
    return tokens, roles


def _as_labelled(span: Tokens, label: str) -> Token:
    if label == "attribute":
        return attribute_token(span, label)
    return group_token(
        span, AttributeGroup("item" if label == "category" else "supplier", Condition(label, "=", ("yes",)))
    )


def _tag_words(tokens: Tokens, names: Names) -> list[Token]:
    tokens = with_own_money(with_attributes(tokens, names), names)
    tokens = with_unknown_names(with_quantities([_respell(token) if _is_small(token) else token for token in tokens]))
    unmarked = [replace(t, concepts=frozenset(), criterion="") if t.concepts or t.criterion else t for t in tokens]
    unmarked = [_respell(token) for token in unmarked]
    tokens = with_currencies(with_splits(with_options(with_concepts(unmarked))), names)
    return with_groups_settled(with_weights_converted(with_prices_per_unit(tokens, names), names), names)


def _is_small(token: Token) -> bool:
    """A word with a capital may be a new name, so it keeps its spelling until that is settled."""
    return not token.text[:1].isupper()


def _respell(token: Token) -> Token:
    word = respell(token.word) if token.kind == "word" else token.word
    return token if word == token.word else replace(token, word=word)


def _with_sites(tokens: list[Token], names: Names) -> list[Token]:
    """A supplier that receives from another one stands where a customer would: "Winery A ships to Plant E"."""
    places = [index for index, token in enumerate(tokens) if token.kind == "supplier"]
    sites = set()
    for first, second in pairwise(places):
        between = [token.word for token in tokens[first + 1 : second]]
        if first in sites and between and set(between) <= {"and", "or", ","}:
            sites.add(second)
        if (
            len(between) > 12
            or set(between) & {".", ";", ",", "and", "?", "\n"}
            or (between and between[-1] in (*LISTING, "than", "of", "over", "vs", "versus", "not"))
        ):
            continue
        goods = [set().union(*(names.sells.get(n, ()) for n in tokens[i].names("supplier"))) for i in (first, second)]
        if goods[0] & goods[1]:
            continue  # rivals
        link = next(
            (word for word in reversed(between) if word not in ("the", "only", "just", "our", "but", "except")), ""
        )
        if link in ("from", "by", "with") or {"use", "uses", "buy", "buys"} & set(between[-2:]):
            sites.add(first)
        elif link in _TO or link == "-" or _TO & set(between):
            sites.add(second)
        elif word_at(tokens, first - 1) in _TO:
            sites.add(first)
    return [replace(token, kind="customer") if index in sites else token for index, token in enumerate(tokens)]
