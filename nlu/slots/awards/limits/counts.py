"""Fills a limit on the number of suppliers, and hands the other criteria to the older limit."""

from nlu.slots import rules
from nlu.slots.awards.dimensions import (
    counted_noun,
    counts_sites_as_units,
    read_each,
)
from nlu.slots.awards.figures import says
from nlu.slots.awards.limits.bounds import ENDS, FEW, uncountable
from nlu.slots.awards.limits.general import award_limit
from nlu.slots.awards.limits.offers import price_ceiling
from nlu.slots.clause import Clause, Frame
from nlu.slots.filters import (
    Coverage,
    described_suppliers,
    read_selection,
    undefined_group,
)
from nlu.text.attributes.exceptions import find_exceptions
from nlu.text.tokens import of_kind, word_at, words

_ALL_ITEMS = ("nothing", "anything", "items", "parts", "skus")


def limit(clause: Clause) -> list[Frame]:
    """The older `limit`, unless it counts suppliers for each site, say, or within a group."""
    if clause.variant != "suppliers":
        return (clause.variant == "cost" and price_ceiling(clause)) or rules.limit(clause)
    tokens = clause.tokens
    clause.used |= {tokens[at].start for at, _ in clause.quantities() if word_at(tokens, at - 1) == "all"}
    if price_ceiling(clause) or any(counts_sites_as_units(clause, at) for at, _ in clause.quantities()):
        return award_limit(clause)
    if refused := next(filter(None, (uncountable(clause, at) for at, _ in clause.quantities())), None):
        return [{"kind": "limit", "criterion": "suppliers", "max": refused}]
    last = next((frames[-1] for frames in reversed(clause.context.earlier) if frames), {})
    ends = [end for end in ENDS if end in last] if last.get("measure") == "suppliers" else []
    if len(ends) == 1 and len(tokens) == 2 and tokens[0].quantity and says(clause, "jointly"):  # "…and 5 overall."
        clause.take(0)
        return [{"kind": "limit", "criterion": "suppliers", ends[0]: tokens[0].quantity.value}]
    each = [name for name in read_each(clause) if name != "supplier"]
    narrows = any(t.where or t.kind == "customer" for t in tokens) or len(of_kind(tokens, "supplier")) > 1
    narrows = narrows or bool(find_exceptions(tokens) or described_suppliers(clause) or undefined_group(clause))
    is_the_same = any(counted_noun(tokens, at) == "supplier" for at, word in enumerate(words(tokens)) if word == "same")
    if is_the_same and not any(counted_noun(tokens, at) == "supplier" for at, _ in clause.quantities()):
        clause.used |= {tokens[at].start for at, quantity in clause.quantities() if quantity.value <= FEW}
    is_undivided = all(tokens[at].start in clause.used for at, _ in clause.quantities()) and says(clause, "undivided")
    is_undivided = is_undivided and ("whoever" not in words(tokens) or len(of_kind(tokens, "item")) > 1)
    is_grouped = says(clause, "jointly") or is_undivided or (not each and _go_to_one(clause))
    is_sweeping = says(clause, "everything") or (
        any(word in _ALL_ITEMS for word in words(tokens)) and not clause.quantities()
    )
    if not (each or narrows or is_undivided or _go_to_one(clause) or (is_sweeping and not is_grouped)):
        return rules.limit(clause)
    selection, bounds = read_selection(clause), {"max": 1} if is_undivided else rules.read_bounds(clause)
    if len(selection.named("supplier")) == 1:  # One name is no field to count in, so it is left for a question.
        selection = selection.with_names("supplier", ())
    if "item" not in each and _holds_for_each_item(clause, selection, bounds, is_sweeping, is_grouped):
        each = ["item", *each]
    if not each and not selection.sides and not selection.doubt:
        return [{"kind": "limit", "criterion": "suppliers", **bounds}]
    frame = {"kind": "award_limit", "measure": "suppliers", **selection.as_fields(), **bounds}
    return [frame | ({"each": ";".join(each)} if each else {})]


def _go_to_one(clause: Clause) -> bool:
    """ "Tape and film from one supplier" is one for both, unlike "single source tape and film"."""
    ones = (at for at, word in enumerate(words(clause.tokens)) if word in ("one", "1"))
    is_one = any(counted_noun(clause.tokens, at) == "supplier" for at in ones)
    return is_one and len(of_kind(clause.tokens, "item")) > 1 and not says(clause, "apart")


def _holds_for_each_item(clause: Clause, selection: Coverage, bounds: Frame, sweeps: bool, is_grouped: bool) -> bool:
    """ "Dual source the film" is said of each film, and "one supplier for the film" of them all."""
    if "split" in words(clause.tokens) and "item" not in selection.sides:
        return True
    multiplies = bool({"dual", "multi", "double", "second", "backup"} & set(words(clause.tokens)))
    sweeps = sweeps or (bool(selection.doubt) and any(word in _ALL_ITEMS for word in words(clause.tokens)))
    if is_grouped or not ("item" in selection.sides or sweeps):
        return False
    listed = selection.named("item")
    is_the_rest = rules.has_a_worded_count(clause.tokens) and any(
        c.operator == "!=" for c in selection.sides.get("item", ())
    )
    return len(listed) > 1 or is_the_rest or (multiplies and not listed) or (sweeps and "min" in bounds)
