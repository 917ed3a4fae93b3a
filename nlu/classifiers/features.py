"""Describes a clause, or one place in it, with names and quantities replaced by placeholders."""

import math
from functools import lru_cache
from itertools import pairwise, takewhile

from nlu.text.tokens import Quantity, Token, Tokens, concepts, word_set
from nlu.text.vocabulary import is_everyday, stem

Features = dict[str, float]

NEGATORS = word_set("not never no nobody nothing none neither nor")
SCOPE_ENDS = word_set(", . ; ! ? but so and because - — :")
_STAND_INS = {
    "supplier": "Acme",
    "unknown": "Zeta",
    "item": "parts",
    "customer": "Boston",
    "odds": "1 in 10",
    "days": "10 days",
    "times": "double",
}
_STOCK_SIZES = ((0.5, "0"), (1.5, "1"), (10, "3"), (1000, "100"), (math.inf, "5000"))
_GROUP_STAND_INS = {"supplier": "China", "item": "plastics"}


def stand_in(token: Token) -> str:
    """The token as the language model sees it: a stock name or figure of its kind, or else its word."""
    if token.quantity:
        return token.quantity.sign + _stock_figure(token.quantity)
    if token.where and token.kind in _GROUP_STAND_INS:
        return _GROUP_STAND_INS[token.kind]
    return _STAND_INS.get(token.kind) or token.word.replace("\n", ".")


def _stock_figure(quantity: Quantity) -> str:
    """Its size tells a count from a price or a volume, and a margin from a share or a confidence."""
    if quantity.unit == "percent":
        return "5%" if quantity.value < 0.15 else "30%" if quantity.value < 0.8 else "95%"
    if quantity.unit not in ("number", "money"):
        return _STAND_INS[quantity.unit]
    size = "2.5" if quantity.value % 1 else next(stock for below, stock in _STOCK_SIZES if quantity.value < below)
    return "$" * (quantity.unit == "money") + size


def with_stand_ins(tokens: Tokens) -> str:
    """The clause as a sentence about one stock supplier, item and customer, for models that read sentences."""
    return " ".join(stand_in(token) for token in tokens if token.text or token.kind == "word").replace(" '", "'")


def _symbol(token: Token) -> str:
    if token.option:
        return "<option>"
    if token.quantity:
        return f"<{'number' if token.quantity.unit == 'money' else token.quantity.unit}>"
    if token.kind in ("word", "mark"):
        return stem(token.word)
    return "<supplier>" if token.kind == "unknown" else f"<{token.kind}>"


def _classes(token: Token) -> list[str]:
    return sorted(token.concepts) or [_symbol(token)]


def _describe(token: Token) -> list[str]:
    quantity = token.quantity
    if not quantity:
        return []
    if quantity.unit in ("percent", "odds"):
        size = "most" if quantity.value > 0.6 else "few" if quantity.value < 0.45 else "half"
    else:
        size = (
            str(min(6, math.floor(math.log10(quantity.value))))
            if quantity.value >= 1
            else "small"
            if quantity.value
            else "0"
        )
    return [
        f"unit={quantity.unit}",
        f"size={_symbol(token)}{size}",
        *([f"sign={quantity.sign}"] if quantity.sign else []),
    ]


@lru_cache(maxsize=20_000)
def _letter_runs(word: str) -> tuple[str, ...]:
    padded = f"^{word[:20]}$"
    return tuple("c:" + padded[at : at + size] for size in (3, 4, 5) for at in range(len(padded) - size + 1))


def clause_features(tokens: Tokens) -> Features:
    features: Features = {}
    said = [token for token in tokens if token.kind != "mark" or token.word in "?±≤≥<>"]
    symbols = ["^", *map(_symbol, said), "$"]
    features.update({f"b:{one} {two}": 0.6 for one, two in pairwise(symbols)})
    negated = False
    for token in tokens:
        negated = negated and token.word not in SCOPE_ENDS
        if token.kind == "word":
            features.update(dict.fromkeys(_letter_runs(token.word), 0.28))
        if token.kind != "mark" or token.word == "?":
            features["w:" + _symbol(token)] = 1.0 if token.kind in ("word", "mark") else 2.0
        if negated:
            features["not w:" + _symbol(token)] = 0.7
        features.update({("not k:" if negated else "k:") + concept: 1.1 for concept in token.concepts})
        features.update(dict.fromkeys(_describe(token), 1.0))
        if token.criterion:
            features["criterion:" + token.criterion] = 1.2
        negated = negated != (token.word in NEGATORS)
    # The order of what matters, without the words between: "only <supplier>" is not "<supplier> only".
    skeleton = [_classes(token) for token in said if token.concepts or token.kind != "word" or token.word in NEGATORS]
    for one, two in zip([["^"], *skeleton], [*skeleton, ["$"]], strict=True):
        features.update({f"s:{a} {b}": 0.6 for a in one for b in two})
    if any(token.word in NEGATORS for token in tokens):
        # A negation turns the whole clause round, wherever it stands: "dropping them is not an option".
        features.update({f"k:{concept} with not": 0.7 for token in said for concept in token.concepts})
    if "only" in (found := concepts(tokens)) or "dedicate" in found:
        features["exclusive:" + " ".join(filter(None, map(_part_in_pairing, said)))] = 2.5
    kinds = {token.kind for token in tokens}
    shape = "s" * bool(kinds & {"supplier", "unknown"}) + "q" * ("quantity" in kinds)
    if "unknown" in kinds:
        features[f"unknown {'item' in kinds} {'quantity' in kinds}"] = 2.0
    elif "supplier" in kinds:
        features["known supplier"] = 2.0
    features["shape:" + shape + "+" * bool(kinds & {"item", "customer"})] = 1.5
    for token in said:
        features.update({f"k:{concept} in {shape}": 0.55 for concept in token.concepts})
    return features


def _part_in_pairing(token: Token) -> str:
    if token.kind in ("supplier", "unknown", "customer"):
        return _symbol(token)
    return "only" if token.concepts & {"only", "dedicate"} else "from" if token.word in ("from", "by") else ""


def role_features(tokens: Tokens, index: int, family: str) -> Features:
    """The surroundings of one quantity or criterion. Each feature comes twice: shared, and for this intent."""
    shared: Features = {"bias": 1.0, **dict.fromkeys(_describe(tokens[index]), 1.5)}
    hedges = (
        "about",
        "around",
        "roughly",
        "approx",
        "approximately",
        "maybe",
        "like",
        "some",
        "~",
        "the",
        "a",
        "nearly",
    )
    sides = {"<": tokens[max(0, index - 14) : index][::-1], ">": tokens[index + 1 : index + 15]}
    for side, nearby in sides.items():
        nearby = [token for token in nearby if token.word not in hedges]
        symbols = [*map(_symbol, nearby), "$", "$"]
        shared[f"{side}1 {symbols[0]}"] = 1.6
        # "Nobody below 10%" is a floor, as "stay below 10%" is a ceiling.
        shared[
            f"{side}1 {symbols[0]} {any(token.word in NEGATORS for token in tokens[max(0, index - 12) : index])}"
        ] = 1.6
        shared[f"{side}2 {symbols[0]} {symbols[1]}"] = 1.0
        weight, concepts_seen = 1.0, 0
        for token in nearby:
            shared.setdefault(f"{side}w {_symbol(token)}", 0.8 * weight)
            for concept in token.concepts:
                shared.setdefault(f"{side}k {concept}", 1.6 * weight)
                shared.setdefault(f"k {concept}", 1.0 * weight)
                if concepts_seen < 2:
                    shared.setdefault(f"{side}k {concept} {symbols[0]}", 1.0 * weight)
            if (token.criterion and tokens[index].criterion) or (token.option and tokens[index].option):
                shared.setdefault(f"{side} rival", 1.0)
            concepts_seen += bool(token.concepts)
            weight *= 0.4 if token.quantity or token.word in (",", ".", ";", "/", "and") else 0.92
        other = next((token.quantity for token in nearby if token.quantity), None)
        own = tokens[index].quantity
        shared[f"{side}q {other and own and (other.unit == own.unit, other.value > own.value)}"] = 1.0
    return shared | {f"{family}|{name}": weight for name, weight in shared.items()}


def mood_features(tokens: Tokens) -> Features:
    """Words in runs of up to three, and how each sentence opens and ends."""
    symbols = ["^", *("^" if token.word in (".", "\n", ":") else _symbol(token) for token in tokens), "$"]
    features = {" ".join(symbols[at : at + size]): 1.0 for size in (1, 2, 3) for at in range(len(symbols) - size + 1)}
    return features | {f"{symbols[1]} … {symbols[-2]}": 1.5}


def tag_features(tokens: Tokens, index: int) -> Features:
    """One token, its neighbours, and the words since the last comma, where a qualifier's first word would be."""
    far_left, left, own, right, far_right = (
        _symbol(tokens[at]) if 0 <= at < len(tokens) else "$" for at in range(index - 2, index + 3)
    )
    features = {f"={own}": 2.0, f"<{left}": 1.0, f">{right}": 1.0, f"<<{far_left}": 0.6, f">>{far_right}": 0.6}
    features |= {f"<{left} {own}": 1.5, f">{own} {right}": 1.5, f"<<{far_left} {left} {own}": 1.0}
    features |= {f"k {concept}": 1.0 for concept in tokens[index].concepts}
    if tokens[index].kind == "word" and not is_everyday(tokens[index].word):
        shapes = ("", f"<{left}", f">{right}", f"<{left} >{right}", f"<<{far_left} {left}", f">>{right} {far_right}")
        features |= {f"rare {shape}": 1.5 for shape in shapes}
    for side, nearby in (("<", tokens[max(0, index - 8) : index][::-1]), (">", tokens[index + 1 : index + 5])):
        for token in takewhile(lambda token: token.word not in SCOPE_ENDS, nearby):
            features[f"{side}w {_symbol(token)}"] = 0.7
    # "If" opens a what-if in a question, and a condition elsewhere.
    return features | {f"{tokens[0].word in ('what', 'how') or tokens[-1].word == '?'} {own}": 1.0}
