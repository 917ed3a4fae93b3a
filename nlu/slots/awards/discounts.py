"""Fills rebates, tiers and bundles. A discount whose condition cannot be stated is asked about."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest

from nlu.slots.awards.dimensions import counted_noun, counts_goods, counts_sites_as_units, read_measure
from nlu.slots.awards.figures import Stated, completing, says, take_figures, take_words
from nlu.slots.awards.ladders import PROVISOS, is_a_ladder, offered_by, price_breaks, read_ladder, stacked
from nlu.slots.clause import Clause, Frame, MissingSlot
from nlu.slots.filters import Coverage, read_selection
from nlu.text.lexicon import find_phrases
from nlu.text.tokens import Tokens, concepts, of_kind, word_at, word_set, words

_GAINS = ("value", "down", "amount")
_ROLES = {"percent": ("fraction", "threshold"), **dict.fromkeys(("money", "number"), ("threshold", "high", *_GAINS))}
_WINNING = word_set("win wins won get gets awarded award give take takes taking bundle package together both sweep all")
_ONLY_VOLUME = MissingSlot(
    "I can tie a discount only to spend, to units, or to the items that a supplier wins, so I have left it out.",
    is_refusal=True,
)
_NOT_IN_KIND = MissingSlot("I can't count what is free. Tell me the percentage that it comes to.", is_refusal=True)
_NOT_REPEATED = MissingSlot("I can't repeat a rebate. Give it as a percentage, or as tiers.", is_refusal=True)
# A figure below this part of every price on file comes off a price, and is not one.
_LEAST_OF_A_PRICE = 0.2
_FEW_ITEMS, _LEAST_LUMP_SUM = 30, 100


@completing
def discount(clause: Clause) -> list[Frame]:
    """One frame for each tier. A unit price from some quantity on is a price break."""
    selection = read_selection(clause)
    if "free" in words([*clause.tokens[:2], *clause.tokens[-3:]]) and len(clause.quantities()) > 1:
        return [{"kind": "discount", **offered_by(selection), "threshold": _NOT_IN_KIND}]
    if is_a_ladder(clause) and (steps := read_ladder(clause, selection)):
        return steps
    figures = _with_bands_closed(clause, [_as_price(clause, figure) for figure in take_figures(clause, _ROLES)])
    gains = [figure for figure in figures if figure.role not in ("threshold", "high")]
    thresholds = [figure for figure in figures if figure.role == "threshold" and not _is_every_site(clause, figure)]
    if gains and all(figure.role in ("value", "down") for figure in gains):
        return price_breaks(clause, selection, gains, thresholds)
    frame = {"kind": "discount", **offered_by(selection)}
    measure = _measure(clause, selection, thresholds)
    if not measure:
        return [_without_a_threshold(clause, frame, gains)]
    take_words(clause, PROVISOS | _WINNING)
    frame |= {"measure": measure} if measure != "spend" else {}
    if measure == "items":
        says(clause, "everything")
    tiers = _tiers(clause, gains, thresholds, measure)
    is_excess = measure != "items" and says(clause, "excess") and not says(clause, "retroactive")
    if measure != "items" and any(_is_no_volume(clause.tokens, figure, measure) for figure in thresholds):
        return [frame | tiers[0] | {"threshold": _ONLY_VOLUME}]  # "If we sign for three years."
    if any(word_at(clause.tokens, figure.at - 1) in ("per", "every", "each") for figure in thresholds):
        return [frame | tiers[0] | {"threshold": _NOT_REPEATED}]
    if is_excess and _may_be_on_all(clause.tokens):
        meanings = {"On all of it, once that is reached": {}, "Only on the part beyond": {"applies": "excess"}}
        question = {"applies": MissingSlot("What does it come off?", meanings=meanings)}
        return [frame | tier | (question if len(tiers) == 1 else {}) for tier in tiers]
    if measure == "units" and len(selection.named("item")) == 1 and not is_excess and _is_a_price_list(clause, gains):
        return price_breaks(clause, selection, gains, thresholds)
    return [frame | tier | _scope_doubt(clause.tokens, len(tiers)) for tier in (stacked(tiers) if is_excess else tiers)]


def _is_every_site(clause: Clause, figure: Stated) -> bool:
    """To win "all three sites" is to win everything."""
    is_all = word_at(clause.tokens, figure.at - 1) == "all" and figure.size == len(clause.context.names.customers)
    return is_all and counted_noun(clause.tokens, figure.at) == "to"


def _with_bands_closed(clause: Clause, figures: list[Stated]) -> list[Stated]:
    """In "1% up to 200k, 2% from 200k to 400k and 3% above", each band starts where the one before it ends."""
    tokens, closed, top = clause.tokens, list[Stated](), None
    for figure, later in zip_longest(figures, figures[1:]):
        may_end_a_band = figure.role in ("threshold", "high") or word_at(tokens, figure.at - 2) == "up"
        if may_end_a_band and not figure.is_share and word_at(tokens, figure.at - 1) == "to" and len(figures) > 3:
            top = figure._replace(role="threshold")
            starts_at_nothing = len(closed) == 1 and closed[0].is_share
            closed += [top._replace(quantity=replace(top.quantity, value=0))] * starts_at_nothing
            continue
        closed.append(figure)
        if top and not later and figure.role not in ("threshold", "high") and "beyond" in concepts(tokens[figure.at :]):
            closed.append(top)
    return closed


def _as_price(clause: Clause, gain: Stated) -> Stated:
    """Lump sums and thresholds are far larger than any unit price, and a new price is near the present ones."""
    prices = [figure.size for figure in clause.context.names.figures.get("cost", ())]
    is_small = gain.size < _LEAST_OF_A_PRICE * min(prices, default=0)
    if gain.role == "value" and (is_small or "off" in words(clause.tokens[gain.at + 1 : gain.at + 4])):
        return gain._replace(role="down")
    if not gain.is_share and gain.role == "threshold" and word_at(clause.tokens, gain.at + 1) in ("off", "back"):
        gain = gain._replace(role="amount")
    is_a_count = gain.quantity.unit == "number" and not gain.size % 1
    if (
        gain.is_share
        or (gain.role != "amount" and (is_a_count or gain.role in _GAINS))
        or gain.size > 2 * max(prices, default=0)
    ):
        return gain
    is_on_spend = sum(quantity.unit == "money" for _, quantity in clause.quantities()) == len(clause.quantities()) > 1
    if ("rebate" in concepts(clause.tokens) or is_on_spend) and gain.size >= _LEAST_LUMP_SUM:
        return gain
    return gain._replace(role=clause.role(gain.at, ("value", "down"))[0])


def _is_no_volume(tokens: Tokens, threshold: Stated, measure: str) -> bool:
    is_a_time = word_at(tokens, threshold.at + 1).removesuffix("s") in ("year", "yr", "-")
    return 0 < threshold.size <= _FEW_ITEMS and (is_a_time or measure == "spend")


def _may_be_on_all(tokens: Tokens) -> bool:
    """Suppliers say "a rebate on spend over 100k" of both kinds."""
    marked = [tokens[start:end] for start, end, _ in find_phrases(tokens, "marks", "excess")]
    return all(words(phrase[:2]) in (["on", "spend"], ["on", "volume"]) for phrase in marked)


def _measure(clause: Clause, selection: Coverage, thresholds: Sequence[Stated]) -> str:
    """Empty if the clause has no condition that a discount can have."""
    tokens = clause.tokens
    if not thresholds:
        wins_whole = bool((_WINNING - {"all"}) & set(words(tokens))) and bool(find_phrases(tokens, "marks", "whole"))
        wins_listed = (
            bool(_WINNING & set(words(tokens))) and bool(PROVISOS & set(words(tokens))) and "item" in selection.sides
        )
        others = [at for at, _ in clause.quantities() if word_at(tokens, at - 1) != "all"][1:]
        return "items" if (wins_whole or wins_listed) and not others else ""
    first = thresholds[0]
    if any(figure.is_share for figure in thresholds):
        return ""
    if any(figure.quantity.unit == "money" for figure in thresholds):
        return "spend"
    counted = counted_noun(tokens, first.at)
    if counted == "to":
        return "units" if counts_sites_as_units(clause, first.at) else ""
    if first.size <= _FEW_ITEMS and (counted == "item" or (counted != "units" and _WINNING & set(words(tokens)))):
        return "items"
    if any(counts_goods(clause, figure) for figure in thresholds) or counted in ("item", "units"):
        read_measure(clause, first.at)
        return "units"
    named = read_measure(clause, first.at)
    return named if named in ("spend", "units") else "units" if selection.named("item") else "spend"


def _without_a_threshold(clause: Clause, frame: Frame, gains: Sequence[Stated]) -> Frame:
    gain = _gain(gains[0]) if gains else {}
    is_conditional = PROVISOS & set(words(clause.tokens)) or len(clause.quantities()) > 1
    earlier = [
        act for act in clause.context.recent if act["kind"] == "discount" and act["supplier"] == frame["supplier"]
    ]
    if len(earlier) == 1 and gain and not is_conditional:  # "Their rebate is now 6%."
        return {name: value for name, value in earlier[0].items() if name not in ("fraction", "amount")} | gain
    is_on_all = says(clause, "whole")
    if is_conditional or ("rebate" in concepts(clause.tokens) and not is_on_all) or "fraction" not in gain:
        return frame | gain | {"threshold": _ONLY_VOLUME if is_conditional else MissingSlot()}
    return frame | {"kind": "cost", "factor": 1 - gain["fraction"]}


def _gain(figure: Stated) -> Frame:
    return {"fraction" if figure.is_share else "amount": figure.quantity.value}


def _tiers(clause: Clause, gains: Sequence[Stated], thresholds: Sequence[Stated], measure: str) -> list[Frame]:
    """Gains and thresholds pair off in the order in which they are said."""
    if measure == "items" and not thresholds and len(gains) == 1:
        return [_gain(gains[0])]
    if not gains:
        return [
            {"threshold": thresholds[0].size, "fraction": MissingSlot()} if thresholds else {"fraction": MissingSlot()}
        ]
    if {"fraction", "amount"} <= {figure.role for figure in gains} and len(thresholds) == 1:
        return [
            {
                "threshold": MissingSlot(
                    "A discount is a percentage or a lump sum, and I can't cap it. Which shall I use?"
                )
            }
        ]
    if len(gains) != len(thresholds) or any(figure.role in ("value", "down") for figure in gains):
        return [
            {"threshold": MissingSlot("I cannot pair those up. Could you give each discount beside its threshold?")}
        ]
    return [_gain(gain) | {"threshold": threshold.size} for gain, threshold in zip(gains, thresholds, strict=True)]


def _scope_doubt(tokens: Tokens, tiers: int) -> Frame:
    """What earns a discount is also what it comes off, so "5% off jars if they win bottles" needs a question."""
    turn = next((at for at, token in enumerate(tokens) if token.word in PROVISOS), 0)
    goods = [at for at, token in enumerate(tokens) if token.kind == "item"]
    if goods and turn < goods[0] and "will" in words(tokens[goods[0] : goods[-1]]):  # "If they get jars, they will…"
        turn = goods[0] + words(tokens[goods[0] :]).index("will")
    halves = [tokens[:turn], tokens[turn:]]
    items = [{name for token in of_kind(half, "item") for name in token.names("item")} for half in halves]
    sweeping = [bool(find_phrases(half, "marks", "everything")) or "total" in words(half) for half in halves]
    differ = (all(items) and items[0] != items[1]) or any(
        items[k] and sweeping[1 - k] and not items[1 - k] for k in (0, 1)
    )
    if not turn or not differ:
        return {}
    question = "A discount comes off the same items that earn it. Shall I apply it to all the items that you name?"
    return {"unknown": MissingSlot(question, meanings={"Apply it to those items": {}} if tiers == 1 else {})}


def _is_a_price_list(clause: Clause, gains: Sequence[Stated]) -> bool:
    return bool(gains) and all(gain.is_share for gain in gains) and "rebate" not in concepts(clause.tokens)
