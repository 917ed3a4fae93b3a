"""Fills a problem from nothing: what is needed, and the quotes for it."""

import re

from nlu.slots.awards.lists.needs import goods_named
from nlu.slots.awards.lists.quotes import TypedList, read_list
from nlu.slots.clause import Clause, Context, Frame, MissingSlot
from nlu.text.tokens import Tokens, words

_SEVERAL_CURRENCIES = "Those quotes are in several currencies. Could you give them all in one?"
_IN_ALL = re.compile(
    r"\b(totals|lump sums?|total (price|cost)s?|for the (lot|whole (lot|order|job))|[\d,.]+ (in )?total)\b"
)
_WHOSE = "I cannot tell whose quote is which. Could you give each as a name and a unit price, or as a table?"


def typed_list(tokens: Tokens, context: Context) -> TypedList:
    """Read as the start of a problem, or as more of the one that is being typed in."""
    drafted = context.names.items if context.names.is_draft else ()
    return read_list(tokens, context.names, drafted, context.asked.get("kind") == "start_problem")


def new_problem(clause: Clause) -> list[Frame]:
    """The classifiers have heard the wish for a problem, so only a figure that has no place counts against it."""
    found, names = typed_list(clause.tokens, clause.context), clause.context.names
    clause.used |= {token.start for token in clause.tokens} - {t.start for t in found.unplaced if t.quantity}
    if not found.needs.units and not (names.is_draft and names.items):
        found.needs.units |= dict.fromkeys(goods_named(clause.tokens))
    return problem_frames(found, clause.tokens, clause.context) or [{"kind": "start_problem"}]


def problem_frames(found: TypedList, tokens: Tokens, context: Context) -> list[Frame]:
    """With a need and all its quotes, the problem. With less, the wish for one and an offer for each quote."""
    codes = list(dict.fromkeys(token.currency for token in tokens if token.currency))
    if codes[1:]:
        return [{"kind": "start_problem", "currency": MissingSlot(_SEVERAL_CURRENCIES, is_refusal=True)}]
    units, quotes, count = found.needs.units, found.quotes, found.needs.quote_count
    if says_totals(tokens) and len(units) == 1 and (size := next(iter(units.values()))):
        quotes = [
            quote | {"unit_cost": quote["unit_cost"] / size} if "unit_cost" in quote else quote for quote in quotes
        ]
    if quotes[1:] and not all("supplier" in quote for quote in quotes):
        return [{"kind": "start_problem", "quote_count": MissingSlot(_WHOSE, is_refusal=True)}]
    needs: list[Frame] = [
        {field: value for field, value in (("item", item), ("quantity", size)) if value} for item, size in units.items()
    ]
    currency = {"currency": codes[0]} if codes else {}
    bidders = {quote.get("supplier") for quote in quotes}
    is_whole = all({"supplier", "unit_cost"} <= quote.keys() for quote in quotes) and len(bidders) >= (count or 2)
    if (
        is_whole
        and all(units.values())
        and {q.get("item") for q in quotes} == units.keys()
        and not context.names.is_draft
    ):
        return [{"kind": "new_problem", "needs": needs, "quotes": [_quoted(q, len(needs)) for q in quotes], **currency}]
    wishes: list[Frame] = [{"needs": needs}] if needs[1:] and all(len(need) == 2 for need in needs) else needs or [{}]
    wishes[0] = wishes[0] | currency | ({"quote_count": count} if count else {})
    asked = {"supplier": context.asked["supplier"]} if "supplier" in context.asked and not quotes[1:] else {}
    return [
        *({"kind": "start_problem", **wish} for wish in wishes if wish or not context.names.is_draft),
        *({"kind": "add_supplier", **asked, **quote} for quote in quotes),
    ]


def says_totals(tokens: Tokens) -> bool:
    """Whether the prices are for the whole quantity: "$2,400 for the lot", "those are totals, not each"."""
    said = " ".join(words(tokens)).replace("not each", "").replace("not per", "")
    return bool(_IN_ALL.search(said)) and not {"each", "per"} & set(said.split())


def _quoted(quote: Frame, items: int) -> Frame:
    renamed = {"max_quantity" if field == "capacity" else field: value for field, value in quote.items()}
    return {field: value for field, value in renamed.items() if field != "item" or items > 1}
