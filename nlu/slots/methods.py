"""Fills the acts of the methods from a whole message. Each function gives the fields, or None if they are not there."""

import math
import re
from itertools import groupby

from nlu.slots.clause import Clause, Frame, MissingSlot
from nlu.text.tokens import (
    NAME_KINDS,
    Quantity,
    Token,
    Tokens,
    as_typed,
    concepts,
    delexicalise,
    of_kind,
    word_at,
    word_set,
    words,
)

_LETTER = re.compile(r"\b(?:plan|option) ([a-h1-8])\b(?! %)|\b([b-h])\b|\b(a)(?: please| it is| [.!])*$")
_MERIT = re.compile(r"\bthe (\w+est)(?: one| plan| option)?(?: please| [.!])*$")
_NAMED = re.compile(
    r"(?:\b(?:as|(?:under|with) (?:the )?name|the name|called)"
    r"|\b(?:call|name|label|title|tag) (?:this|it|that|the current)(?: one| plan| scenario| version| award)?)"
    r" (?!as )(.+)",
    re.I,
)
_FORMATS = word_set("done excel xlsx csv pdf spreadsheet workbook file is quits")
_KEEPING = word_set("remember bookmark save store snapshot park copy")
_BETWEEN_PLANS = word_set("with to against and or from vs versus than beside between , ?")
_AROUND_PLANS = word_set(
    """compare comparison compared contrast differ different difference differences diff how what which does do did is
    are has have 's far much more less cheaper dearer better cost changed change moves stack up next side by put show me
    can you please this it that one now the a we i look side saved called named very where make of"""
)
_NAMED_LAST = re.compile(r"^(?:the )?(\w+(?: time)?)(?: column)? is (?:in )?(.+)$", re.I)
_COLUMN = re.compile(
    r"(?:use|read|take|treat) (?:the )?(?:column )?(.+?)(?: column)? (?:as|for) (?:the )?"
    r"(price|supplier|item|quantity|capacity|customer|date|lead time|baseline)(?: for each \w+)?\W*$",
    re.I,
)
_CONCERNS = (("swing", r"swing|stead"), ("at_risk", r"risk|safe"), ("cost", r"cost|sav|cheap|total|average"))
_RULES: dict[str, Frame] = {
    **{measure: {"measure": measure} for measure in ("expected", "worst", "fixed_cost")},
    **{failures: {"failures": failures} for failures in ("each", "given")},
    **{backup: {"backup": backup} for backup in ("anyone", "contracted")},
    "money": {"in_money": True},
    "units": {"in_money": False},
    "": {},
}


def nothing(clause: Clause) -> Frame:
    return {}


def any_supplier(clause: Clause) -> Frame:
    """The "one" of "any one supplier" counts nothing."""
    clause.used |= {token.start for token in clause.tokens if token.word == "one"}
    return {}


def only_figure(clause: Clause, *units: str) -> Quantity | None:
    """The message's one figure, if it has one of these units."""
    figures = clause.quantities()
    if len(figures) != 1 or figures[0][1].unit not in units:
        return None
    clause.take(figures[0][0])
    return figures[0][1]


def _signed(quantity: Quantity) -> float:
    return -quantity.value if quantity.sign == "-" else quantity.value


def plan(clause: Clause) -> Frame | None:
    said = " ".join(token.text.lower() for token in clause.tokens if not token.word.startswith("'"))
    found = [match[match.lastindex or 0] for match in _LETTER.finditer(said)]
    if {"not", "never"} & set(words(clause.tokens)) or len(found) > 1:
        return None
    if found:
        clause.used |= {token.start for token in clause.tokens if token.text.lower().split()[-1:] == found}
        return {"plan": found[0].upper()}
    if not (merit := _MERIT.search(said)):
        return None
    clause.used |= {token.start for token in clause.tokens if token.text.lower() == merit[1]}
    return {"plan": merit[1]}


def orders(clause: Clause) -> Frame | None:
    return plan(clause) or ({} if "orders" in words(clause.tokens) else None)


def budget(clause: Clause) -> Frame | None:
    figure = only_figure(clause, "money", "number")
    return {"value": _signed(figure)} if figure else None


def sample_size(clause: Clause) -> Frame | None:
    figure = only_figure(clause, "number")
    return {"count": _signed(figure)} if figure else None


def rating(clause: Clause) -> Frame | None:
    found = re.fullmatch(r"\D*?(\d+(?:\.\d+)?)(?: ?(?:/|out of) ?10)?\D*", as_typed(clause.tokens))
    figures = of_kind(clause.tokens, "quantity")
    if not found and len(figures) != 1:
        return None
    clause.used |= {token.start for token in figures}
    size = float(found[1]) if found else (figures[0].quantity or Quantity(0)).value
    return {"worth": -size if re.search(r"minus|negative|- ?\d", as_typed(clause.tokens).lower()) else size}


def _concern(tokens: Tokens) -> str:
    return next((name for name, marks in _CONCERNS if re.search(marks, delexicalise(tokens))), "")


def goals(clause: Clause) -> Frame | None:
    tokens, fields = clause.tokens, {}
    stops = [i for i, token in enumerate(tokens) if token.word in (",", "and", "with", ";")]
    for index, quantity in clause.quantities():
        start = max((stop for stop in stops if stop < index), default=0)
        end = min((stop for stop in stops if stop > index), default=len(tokens))
        field = _concern(tokens[start:end]) or (_nearest_goal(clause, quantity) if clause.elliptical else "cost")
        if quantity.unit not in ("money", "number") or field in fields:
            return None
        clause.take(index)
        fields[field] = _signed(quantity)
    # A ceiling on cost alone is a limit.
    return None if fields.keys() == {"cost"} and "at_most" in concepts(tokens) and not clause.elliptical else fields


def _nearest_goal(clause: Clause, quantity: Quantity) -> str:
    """ "Make that 2.05m" revises the goal of about that size."""
    last = clause.context.recent[-1] if clause.context.recent else {}
    earlier = {name: last[name] for name, _ in _CONCERNS if last.get("kind") == "goal" and name in last}
    return min(earlier, key=lambda name: abs(math.log1p(earlier[name]) - math.log1p(quantity.value)), default="cost")


def concession(clause: Clause) -> Frame | None:
    figure = only_figure(clause, "money", "number", "percent")
    if not figure:
        return None
    tokens, at = clause.tokens, clause.quantities()[0][0]
    turn = next((i for i in range(at, len(tokens)) if tokens[i].word in ("to", "for", "if")), len(tokens))
    give, gain = _concern(tokens[:turn]), _concern(tokens[turn:])
    if tokens[turn:] and not gain:
        return None
    fields: Frame = {"fraction" if figure.unit == "percent" else "value": _signed(figure)}
    return fields | ({"give": give} if give not in ("", "cost") else {}) | ({"gain": gain} if gain else {})


def named_fields(clause: Clause) -> Frame | None:
    """The one supplier, item and site that the clause names, or None if it names two of a kind."""
    fields: Frame = {}
    for token in clause.tokens:
        if token.kind in NAME_KINDS:
            field, options = "to" if token.kind == "customer" else token.kind, token.names(*NAME_KINDS)
            options = token.names(token.kind) or options
            if field in fields:
                return None
            fields[field] = (
                options[0] if len(options) == 1 else MissingSlot(f"Which do you mean by “{token.text}”?", options)
            )
            clause.used.add(token.start)
    return fields


def _free_text(clause: Clause) -> str:
    """For acts whose fields are the user's own words, in which a figure or an unknown name is just text."""
    clause.used |= {token.start for token in of_kind(clause.tokens, "quantity", "unknown")}
    return as_typed(clause.tokens).rstrip(" .!?").removesuffix(" please").rstrip(",")


def plan_name(clause: Clause) -> Frame | None:
    found = _NAMED.search(as_typed(clause.tokens))
    if not found:
        return {} if _KEEPING & set(words(clause.tokens)) and not _FORMATS & set(words(clause.tokens)) else None
    name = (_NAMED.search(_free_text(clause)) or found)[1].strip("\"' ")
    clause.used |= {token.start for token in clause.tokens if token.text and token.text in name}
    parts = name.lower().split()
    is_figure = clause.tokens[-1].quantity and clause.tokens[-1].text == name
    is_a_phrase = parts == ["final"] or (len(parts) > 1 and parts[0] in ("a", "an"))  # "Call it a day."
    return {"name": name} if 0 < len(parts) <= 4 and not (_FORMATS & set(parts) or is_figure or is_a_phrase) else None


def plan_pair(clause: Clause) -> Frame | None:
    """Whatever stands between the words of comparing is a plan's name."""
    _free_text(clause)
    sides = []
    for _, run in groupby(clause.tokens, lambda token: token.word in _BETWEEN_PLANS or token.kind == "mark"):
        side = list(run)
        own = [at for at, token in enumerate(side) if token.kind != "mark" and _is_of_a_name(token)]
        if own and words(side[own[0] : own[-1] + 1]) not in (["plan"], ["plans"]):
            sides.append(side[own[0] - (word_at(side, own[0] - 1) == "the") : own[-1] + 1])
    if not 0 < len(sides) < 3 or any(len(side) > 4 for side in sides):
        return None
    return dict(zip(("first", "second"), map(as_typed, sides), strict=False))


def _is_of_a_name(token: Token) -> bool:
    return token.text == "A" or token.word not in _AROUND_PLANS | _BETWEEN_PLANS


def file_option(clause: Clause) -> Frame | None:
    text = _free_text(clause)
    if clause.variant == "column":
        found = _COLUMN.search(_NAMED_LAST.sub(r"use \2 as \1", text.replace('"', "")))
        return {"option": "column", "value": f"{found[2].lower()}={found[1]}"} if found else None
    if not clause.variant:
        return {}
    values = {"day": "day-first", "dd": "day-first", "month": "month-first", "mm": "month-first"}
    values = values if clause.variant == "dates" else {"comma": "comma", "point": "point", "dot": "point"}
    named = re.search(rf"\b({'|'.join(values)})s?\b", text.lower())
    return (
        {"option": clause.variant, "value": values[named[1]]} if named and "not" not in words(clause.tokens) else None
    )


def frontier_rules(clause: Clause) -> Frame | None:
    field, said = clause.variant, set(words(clause.tokens))
    if field in _RULES:
        return _RULES[field]
    if not clause.quantities():
        unlimited = field == "emergency_share" and said & {"limit", "unlimited"}
        return {field: 1 if unlimited else 0} if said & {"no", "not", "out", "unlimited"} else None
    figure = only_figure(clause, "percent", "times")
    if not figure or "down" in concepts(clause.tokens):
        return None
    return {field: figure.value + (field == "emergency_price" and figure.unit == "percent")}
