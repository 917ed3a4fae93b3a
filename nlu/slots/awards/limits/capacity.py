"""Fills a supplier's capacity, or the limit that it comes to where it is for some items or sites."""

from dataclasses import replace

from nlu.slots import amounts
from nlu.slots.awards.dimensions import (
    counted_noun,
)
from nlu.slots.awards.limits.bounds import FEW
from nlu.slots.awards.limits.general import award_limit
from nlu.slots.awards.limits.offers import as_offers_own_limit
from nlu.slots.clause import Clause, Frame
from nlu.slots.filters import (
    Coverage,
    read_selection,
    selection_in,
)
from nlu.text.tokens import Tokens, of_kind, word_at, words


def capacity(clause: Clause) -> list[Frame]:
    """A supplier's capacity is over all that it sells, so one for some items or sites is a limit on their units."""
    if _is_a_bare_cap(clause) or any(
        (q.value <= FEW and counted_noun(clause.tokens, at) in ("item", "to"))
        or word_at(clause.tokens, at - 1) == "exactly"
        or q.unit == "money"
        or (
            q.unit == "percent"
            and _is_of_our_need(clause.tokens[at + 1 : at + 5])
            and "capacity" not in words(clause.tokens)
        )
        for at, q in clause.quantities()
    ):
        return award_limit(clause if "exactly" in words(clause.tokens) else replace(clause, roles={}))
    frames, names = amounts.change(clause), clause.context.names
    selection = read_selection(replace(clause, elliptical=False))
    last = next((frames[-1] for frames in reversed(clause.context.earlier) if frames), {})
    if not selection.sides and last.get("kind") in ("cost", "award_limit") and "capacity" not in words(clause.tokens):
        selection = selection_in(last, names)  # "Their tape is now 0.20, but at most 50,000."
    items = {name for token in of_kind(clause.tokens, "item") for name in token.names("item")} or selection.named(
        "item"
    )
    found = []
    for frame in frames:
        own = selection_in(frame, names)
        sold = {item for supplier in own.named("supplier") for item in names.sells.get(supplier, ())}
        is_narrower = "customer" in selection.sides or ("item" in selection.sides and not (sold and sold <= set(items)))
        if not is_narrower or not isinstance(frame.get("value"), float | int) or "supplier" not in own.sides:
            return frames
        limit = {"kind": "award_limit", "measure": "units", "max": frame["value"]}
        limit |= {} if len(own.named("supplier")) == 1 else {"each": "supplier"}
        found.append(limit | Coverage({**selection.sides, "supplier": own.sides["supplier"]}).as_fields())
    return [as_offers_own_limit(clause, frame) for frame in found]


def _is_a_bare_cap(clause: Clause) -> bool:
    """ "Brenwick max 200k" is money, where no capacity on file suggests otherwise."""
    rest = {token.word for token in clause.tokens if token.kind == "word"} - {"at", "to", "of"}
    is_bare = bool(rest) and rest <= {"max", "maximum", "cap", "limit", "most"} and not of_kind(clause.tokens, "item")
    is_large = all(quantity.scale > 1 for _, quantity in clause.quantities()) and len(clause.quantities()) == 1
    context = clause.context
    return is_bare and is_large and not (clause.elliptical or context.names.figures.get("capacity", True))


def _is_of_our_need(after: Tokens) -> bool:
    """True of the rest of "60% of our volume" and "half the tape", but not of "60% of their usual output"."""
    rest = [token for token in after if token.word not in ("of", "the")]
    return bool(rest) and (
        rest[0].word in ("our", "my") or rest[0].kind in ("item", "customer") or rest[0].word == "demand"
    )
