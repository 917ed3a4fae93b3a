"""Joins the scores of intents that differ only in what a clause names, which is known for sure."""

from itertools import pairwise

from nlu.intents.table import INTENTS
from nlu.slots.awards.dimensions import counted_noun
from nlu.slots.clause import Context
from nlu.slots.filters import THEY
from nlu.slots.incumbents import incumbent_column
from nlu.text.attributes.exceptions import find_exceptions
from nlu.text.attributes.mentions import FIRMS
from nlu.text.lexicon import find_phrases
from nlu.text.tokens import Tokens, concepts, kind_at, of_kind, word_at, word_set, words
from nlu.text.vocabulary import is_everyday

_MOST_SUPPLIERS = 50
_BUYING = word_set("need buy buying source sourcing quotes")
_AROUND_A_GROUP = word_set("the use go from and or please . !")
_BARE_RULES = {
    "only": "only",
    "just": "only",
    "all": "only",
    "no": "exclude",
    "nothing": "exclude",
    "nobody": "exclude",
    "without": "exclude",
}


def recast_awards(tokens: Tokens, context: Context) -> dict[str, str]:
    """What the figures and groups of a clause make of an intent, whatever the classifier thinks."""
    said, recast = concepts(tokens), {"price_break": "discount", "start_problem": "new_problem"}
    figures = {at: token.quantity for at, token in enumerate(tokens) if token.quantity}
    has_share = any(quantity.unit == "percent" for quantity in figures.values()) or "split" in said
    is_of_some = bool(of_kind(tokens, "supplier", "customer") or said & {"anyone", "group", "attribute", "spread_over"})
    if figures and all(_counts_suppliers(tokens, at) for at in figures):
        recast["award_limit"] = "limit__suppliers"
    elif figures and all(
        q.value <= _MOST_SUPPLIERS and counted_noun(tokens, at) in ("item", "to") for at, q in figures.items()
    ):
        recast |= dict.fromkeys(("award_limit", "limit__cost"), "limit__suppliers")  # Which says that it cannot.
    elif has_share or (figures and "anyone" in said and min(q.value for q in figures.values()) > _MOST_SUPPLIERS):
        recast["limit__suppliers"] = "award_limit"
    if is_of_some and figures:
        recast.setdefault("limit__cost", "award_limit")
    if find_phrases(tokens, "tables") and "undo" not in said and not {"back", "never", "change"} & set(words(tokens)):
        recast |= {"take_back": "remove_term", "take_back__onwards": "take_back__onwards"}  # Both would do.
    if "split" in said and "chance" not in said:
        recast |= dict.fromkeys(("amount", "only"), "award_limit")
    if find_phrases(tokens, "marks", "evenly") and {"split", "share", "divide", "spread"} & set(words(tokens)):
        recast |= dict.fromkeys(
            ("award_limit", "only", "require", "either_or", "limit__suppliers", "offtopic"), "award_limit"
        )
    suppliers = [at for at, token in enumerate(tokens) if token.kind == "supplier"]
    exceptions = find_exceptions(tokens)
    if suppliers and all(any(at in exception for exception in exceptions) for at in suppliers):
        # Whether "all but VoltCell" keeps it or drops it is read off the verb later.
        recast |= dict.fromkeys(("exclude", "require"), "only")
    if (
        word_at(tokens, 0) == "compare"
        and (has_share or "group" in said)
        and {",", "vs", "versus"} & set(words(tokens))
    ):
        return dict.fromkeys(INTENTS, "compare_scenarios")  # The rules in its list would outvote the one verb.
    return (
        recast
        | _by_term(tokens, context)
        | _by_shape(tokens)
        | _staying_put(tokens, context)
        | _bare_rule(tokens)
        | _while_starting(tokens, context)
    )


def _by_term(tokens: Tokens, context: Context) -> dict[str, str]:
    """A word of the trade settles what a figure is: duty is a charge, and payment days are no lead time."""
    said, recast = concepts(tokens), {}
    is_named = bool(of_kind(tokens, "supplier", "item")) or bool(THEY & set(words(tokens)))
    known = {attribute.name for attribute in context.names.attributes}
    is_on_a_group = "levy" in said and any(token.where and token.kind != "item" for token in tokens)
    is_stated = "levy" in concepts(tokens[:1]) and {"is", "are"} & set(words(tokens)) and "up" not in words(tokens)
    if is_on_a_group or (is_stated and "down" not in said) or find_phrases(tokens, "marks", "unpaid"):
        recast["cost"] = "charge"
    if "rebate" in said and ("'s" in words(tokens) or any(act["kind"] == "discount" for act in context.recent)):
        recast["cost"] = "discount"
    if "attribute" in said and not said & {"lead", "price", "each", "capacity", "fee"}:
        recast |= dict.fromkeys(("lead_time", "cost", "capacity", "reliability", "amount"), "attribute")
        if "down" in said and not is_named:
            recast |= dict.fromkeys(("attribute", "charge", "cost", "amount"), "award_limit")
    if any(token.attribute in known for token in tokens) and of_kind(tokens, "quantity"):
        recast["cannot__contract"] = "award_limit"  # A warranty is a figure like any other, where it is a column.
    if "smallest_order" in said and is_named and len(of_kind(tokens, "quantity")) == 1 and not said & {"price", "fee"}:
        recast |= dict.fromkeys(("fixed_cost", "cost", "capacity", "amount"), "min_order")
    return recast


def _by_shape(tokens: Tokens) -> dict[str, str]:
    """Intents that mean the same for a clause of this shape share their scores, so that neither needs a question."""
    said, recast = concepts(tokens), {}
    tables = {phrase.meaning for phrase in find_phrases(tokens, "tables")}
    if (
        tables == {"limits"}
        and {"cap", "limit"} & set(words(tokens))
        and not any(t.candidates or t.quantity or t.attribute for t in tokens)
    ):
        recast["remove_term"] = "take_back"
    is_compared = len(of_kind(tokens, "supplier")) == 2 and (
        {"get", "than"} <= set(words(tokens)) or {"much", "as"} <= set(words(tokens))
    )
    if is_compared and not said & {"price", "why", "lead", "capacity"} and "?" not in words(tokens):
        recast |= dict.fromkeys(INTENTS, "award_limit")  # Which says that it cannot.
    goods = [after for figure, after in pairwise(tokens) if figure.quantity and after.kind == "word"]
    if "also" in words(tokens) and not of_kind(tokens, "item") and any(not is_everyday(t.word) for t in goods):
        recast["demand"] = "add_item"
    if ("also" in words(tokens) or "as well" in " ".join(words(tokens))) and of_kind(tokens, "supplier"):
        recast["new_problem"] = "add_item"
    if words(tokens[:2]) == ["take", "back"] and said & {"either", "neither"}:
        recast |= dict.fromkeys(("both_or_neither", "either_or", "undo"), "take_back")
    if not said & {"ending", "remove"} and not {"not", "no"} & set(words(tokens)):
        recast |= dict.fromkeys(("remove_item", "remove_site"), "offtopic")
    return recast


def _staying_put(tokens: Tokens, context: Context) -> dict[str, str]:
    """ "Stay with the incumbents", where a column names them, is read off that column."""
    said = set(words(tokens))
    stays = {"stay", "stick", "only"} & said and "not" not in said and incumbent_column(tokens, context.names)
    return dict.fromkeys(INTENTS, "only") if stays else {}


def _bare_rule(tokens: Tokens) -> dict[str, str]:
    """ "Incumbents only" and "nothing from Turkey" are too short for the classifiers, and can mean only one thing."""
    groups = [token for token in tokens if token.where and token.kind == "supplier"]
    rest = {token.word for token in tokens if token not in groups} - _AROUND_A_GROUP - FIRMS
    kind = _BARE_RULES.get(" ".join(rest)) if groups else None
    return dict.fromkeys(INTENTS, kind) if kind else {}


def _counts_suppliers(tokens: Tokens, at: int) -> bool:
    quantity = tokens[at].quantity
    is_count = quantity is not None and quantity.unit == "number" and quantity.value <= _MOST_SUPPLIERS
    return is_count and (counted_noun(tokens, at) == "supplier" or kind_at(tokens, at + 1) == "supplier")


def _while_starting(tokens: Tokens, context: Context) -> dict[str, str]:
    """While a problem is being typed in, it has no suppliers yet, and every figure is of its need or its quotes."""
    is_starting = not context.names.suppliers and context.asked.get("kind") in ("start_problem", "add_supplier")
    figures, strangers = of_kind(tokens, "quantity"), of_kind(tokens, "unknown")
    # Prices from several firms that the problem lacks, for something that it lacks too, are a problem of their own.
    is_new = len(figures) > len(strangers) > 1 and not of_kind(tokens, "supplier", "item", "customer")
    is_new = is_new and bool(_BUYING & set(words(tokens[: tokens.index(strangers[0])])))
    return dict.fromkeys(INTENTS, "new_problem") if figures and (is_starting or is_new) else {}
