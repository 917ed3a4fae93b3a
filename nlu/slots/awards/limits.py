"""Fills the general limit, and hands it whatever the older limits and capacity cannot say."""

from dataclasses import replace

from nlu.slots import amounts, rules
from nlu.slots.awards.dimensions import (
    attribute_scale,
    counted_noun,
    counts_goods,
    counts_sites_as_units,
    read_each,
    read_measure,
)
from nlu.slots.awards.figures import Stated, completing, says, take_figures
from nlu.slots.awards.splits import all_or_nothing, second_source, split_award
from nlu.slots.clause import Clause, Frame, MissingSlot
from nlu.slots.filters import (
    Coverage,
    continued_frame,
    described_suppliers,
    read_selection,
    selection_in,
    undefined_group,
)
from nlu.text.attributes.exceptions import find_exceptions
from nlu.text.attributes.groups import PER_UNIT_SCALE, in_units_of
from nlu.text.attributes.index import look_up_of, opposite_of
from nlu.text.grammar import DENIALS
from nlu.text.lexicon import find_phrases
from nlu.text.tokens import Tokens, concepts, of_kind, word_at, words
from optimizer.filters import Condition, joined

_BOUNDS = ("max", "min", "value")
_ROLES = {**dict.fromkeys(("percent", "money", "number"), (*_BOUNDS, "penalty")), "odds": _BOUNDS}
# Beyond this, "500 parts" are units and no count of items.
_FEW = 30
_ALL_ITEMS = ("nothing", "anything", "items", "parts", "skus")
NO_TIED_VOLUMES = MissingSlot(
    "I can't tie one supplier's volume to another's. Give each of them a share instead.", is_refusal=True
)
_SURE_OF_END, _FEW_UNITS = 0.8, 4
_ENDS = {"max": "At most", "min": "At least"}


@completing
def award_limit(clause: Clause) -> list[Frame]:
    """ "Nobody above 35% of spend", "at most 200k with Brenwick", "CO2 under 1,500 t"."""
    if "split" in concepts(clause.tokens) or says(clause, "evenly"):
        return split_award(clause)
    if not clause.quantities() and says(clause, "all_or_nothing"):
        return all_or_nothing(clause)
    selection = read_selection(clause)
    figures = take_figures(clause, _ROLES | ({"days": _BOUNDS} if "attribute" in concepts(clause.tokens) else {}))
    bounds = [_one_sided(clause, figure) for figure in figures if figure.role != "penalty"]
    if bounds and bounds[0].is_share and "supplier" not in selection.sides and says(clause, "second_source"):
        return second_source(clause, selection, bounds[0])
    if bounds and bounds[0].size <= _FEW and (refused := _uncountable(clause, bounds[0].at)):
        return [{"kind": "award_limit", **selection.as_fields(), "measure": "spend", "max": refused}]
    if not bounds and len(of_kind(clause.tokens, "supplier")) > 1 and {"than", "as"} & set(words(clause.tokens)):
        clause.used |= {token.start for token in clause.tokens}
        return [{"kind": "award_limit", "measure": "spend", "max": NO_TIED_VOLUMES}]
    if bounds and bounds[0].is_share and (of_their_own := _share_of_their_own(clause, selection, bounds[0])):
        return of_their_own
    if ceiling := price_ceiling(clause):
        return ceiling
    if len(bounds) == 1 and (moved := _from_the_present_plan(clause, selection, bounds[0])):
        return [moved]
    selection = _away_from(clause, _with_subject_before(clause, selection), bounds)
    each = read_each(clause) or continued_frame(clause).get("each", "").split(";") * ("supplier" not in selection.sides)
    is_one_firm = len(selection.named("supplier")) == 1 and "anyone" not in concepts(clause.tokens)
    frame = _measured(
        clause, selection, bounds, [name for name in each if name and not (is_one_firm and name == "supplier")]
    )
    for end in _ENDS:
        if frame.get("share") and isinstance(frame.get(end), float) and frame[end] > 1:
            frame[end] = MissingSlot(f"A share can't be {100 * frame[end]:g}%.")
    if frame.get("share") and "min" in frame and not (any(each) or selection.sides or selection.doubt):
        selection = replace(selection, doubt=MissingSlot("Who should get that share?"))
        frame.pop("each", None)
    if penalties := [figure.size for figure in figures if figure.role == "penalty"]:
        frame["penalty"] = penalties[0]
    elif says(clause, "soft"):
        frame["penalty"] = MissingSlot()
    if frame.keys() == {"kind", "measure", "max"} and frame["measure"] == "spend" and not selection.sides:
        return [{"kind": "limit", "criterion": "cost", "max": frame["max"]}]
    return _for_listed_suppliers(clause, frame, selection)


def _one_sided(clause: Clause, bound: Stated) -> Stated:
    """An exact amount is rare and rigid, so it needs to be plain. Otherwise the question is only which end is meant."""
    said = words(clause.tokens[: bound.at])
    is_wished_above = said[-1:] in (["over"], ["above"]) and said[-2:-1] in (["be"], ["stay"], ["get"], ["have"])
    if bound.role == "max" and is_wished_above and not DENIALS & set(words(clause.tokens)):
        return bound._replace(sureness=0)
    if bound.sureness >= amounts.SURE_OF_ROLE:
        return bound
    role, sureness = clause.role(bound.at, ("max", "min"))
    if concepts(clause.tokens) & {"at_most", "at_least", "beyond"} == {"at_most" if role == "max" else "at_least"}:
        sureness = 1  # The words and the classifier agree, however unsure that is.
    return bound._replace(role=role, sureness=sureness) if sureness >= _SURE_OF_END else bound


def _share_of_their_own(clause: Clause, selection: Coverage, bound: Stated) -> list[Frame]:
    """ "80% of any supplier's capacity" is no share of the award."""
    after = words(clause.tokens[bound.at + 1 :])
    owned = next((after[at + 1] for at in range(len(after) - 1) if after[at] in ("'s", "'", "their")), "")
    if owned in ("turnover", "revenue", "sales", "output") or (owned == "capacity" and bound.role != "max"):
        question = "I can limit a share of your award, or of a supplier's capacity. For this, give the amount itself."
        return [{"kind": "award_limit", "measure": "spend", "max": MissingSlot(question, is_refusal=True)}]
    if owned != "capacity":
        return []
    limited = [figure.owner for figure in clause.context.names.figures.get("capacity", ())]
    covered = selection if selection.sides else selection.with_names("supplier", limited)
    return [
        {"kind": "capacity", "factor": bound.size, **(covered.as_fields("supplier") or {"supplier": MissingSlot()})}
    ]


def price_ceiling(clause: Clause) -> list[Frame]:
    """A bound as small as the item's price is on that price, and shuts out the dearer offers."""
    figures, names = clause.quantities(), clause.context.names
    items = {name for token in of_kind(clause.tokens, "item") for name in token.names("item")}
    prices = [price.size for price in names.figures.get("cost", ()) if price.item in items]
    if len(figures) != 1 or not prices or counted_noun(clause.tokens, figures[0][0]) not in ("", "spend"):
        return []
    (at, bound), needs = figures[0], [need.size for need in names.figures.get("demand", ()) if need.item in items]
    is_money = bound.unit == "money" or (bound.unit == "number" and "price" in concepts(clause.tokens))
    if not is_money or not min(prices) / 2 < bound.value < 2 * max(prices) or 0 < sum(needs) < _FEW_UNITS:
        return []
    selection = read_selection(clause)
    clause.take(at)
    dearer = [*selection.sides.get("supplier", ()), Condition("unit_cost", ">", (f"{bound.value:.10g}",))]
    return [{"kind": "exclude", **replace(selection, sides={**selection.sides, "supplier": dearer}).as_fields("item")}]


def _from_the_present_plan(clause: Clause, selection: Coverage, step: Stated) -> Frame | None:
    """ "Cut CO2 by 10%" is a limit at nine tenths of what the plan has now."""
    said = concepts(clause.tokens)
    ways = said & {"up", "down"}
    if not _is_a_step(clause.tokens, step.at) or len(ways) != 1 or selection.doubt or said & {"share", "beyond"}:
        return None
    if {"than", "last", "points"} & set(words(clause.tokens)) or says(clause, "average") or read_each(clause):
        return None
    measure = _measure(clause, read_measure(clause, step.at), selection, [step], [])
    fields = selection.as_fields()
    if not isinstance(measure, str) or not (now := clause.context.names.planned(measure, fields.get("where"))):
        return None
    scale = now if step.is_share else 1 if measure in ("spend", "units") else attribute_scale(clause, measure)
    move = step.quantity.value * scale
    end = {"min": round(now + move, 2)} if ways == {"up"} else {"max": round(now - move, 2)}
    return {"kind": "award_limit", "measure": measure, **fields, **end}


def _with_subject_before(clause: Clause, selection: Coverage) -> Coverage:
    """The share is A's in "keep A in, at least 10%", and of the tape in "two for tape, neither over 60%"."""
    last = next((frames for frames in reversed(clause.context.earlier) if frames), ())
    if len(last) != 1 or "supplier" in selection.sides:
        return selection
    earlier = selection_in(last[0], clause.context.names)
    if "suppliers" in (last[0].get("criterion"), last[0].get("measure")):
        is_of_those = {"neither", "either", "both", "each", "them"} & set(words(clause.tokens))
        return selection.completed_by(earlier, ["item", "customer"]) if is_of_those else selection
    is_theirs = last[0]["kind"] == "require" and "supplier" not in read_each(clause)
    return selection.completed_by(earlier) if is_theirs else selection


def _away_from(clause: Clause, selection: Coverage, bounds: list[Stated]) -> Coverage:
    """What moves away from the incumbents goes to the others. From anyone else, it would need last year's award."""
    after = clause.tokens[bounds[0].at :] if bounds else ()
    links = {word_at(clause.tokens, at - 1) for at, token in enumerate(clause.tokens) if token.kind == "supplier"}
    if "away" not in words(after) and not (links >= {"from", "to"} and says(clause, "switching")):
        return selection
    incumbents = look_up_of(clause.context.names).listed_group("traits", "incumbent").condition
    if list(selection.sides.get("supplier", ())) == [incumbents]:
        clause.used |= {token.start for token in after if token.word in ("away", "from")}
        return replace(selection, sides={**selection.sides, "supplier": [opposite_of(incumbents)]})
    question = "I don't know what each supplier had before. Could you give the share that they should end up with?"
    return replace(selection, doubt=MissingSlot(question))


def _measured(clause: Clause, selection: Coverage, bounds: list[Stated], each: list[str]) -> Frame:
    is_share = any(figure.is_share for figure in bounds) or (not bounds and "share" in concepts(clause.tokens))
    measure = read_measure(clause, bounds[0].at if bounds else 0)
    if measure not in ("", "spend", "units") and bounds and _is_per_unit(clause, measure, bounds[0]):
        if bounds[1:]:
            return {
                "kind": "exclude",
                "where": MissingSlot("Please give each bound in a sentence of its own.", is_refusal=True),
            }
        return _limit_per_unit(clause, selection, measure, bounds[0])
    look_up = look_up_of(clause.context.names)
    of_suppliers = [
        name
        for name in each
        if name not in ("item", "to") and getattr(look_up.attributes.get(name), "side", "supplier") == "supplier"
    ]
    names_a_winner = "supplier" not in selection.sides and any(
        word in ("award", "awards", "contract", "contracts") for word in words(clause.tokens)
    )
    only_leaves_out = all(c.name == "supplier" and c.operator == "!=" for c in selection.sides.get("supplier", ()))
    if not of_suppliers and ((is_share and only_leaves_out and not says(clause, "jointly")) or names_a_winner):
        each = ["supplier", *each]  # A share of everyone together would be all of it.
    if is_share and len(selection.named("item")) > 1 and "item" not in each and says(clause, "apart"):
        each = [*each, "item"]
    scale = attribute_scale(clause, measure) if measure not in ("", "spend", "units") else 1
    frame: Frame = {"kind": "award_limit", "measure": _measure(clause, measure, selection, bounds, each)}
    frame |= {"each": ";".join(each)} if each else {}
    return frame | _ends(clause, bounds, scale) | ({"share": True} if is_share else {})


def _measure(
    clause: Clause, named: str, selection: Coverage, bounds: list[Stated], each: list[str]
) -> str | MissingSlot:
    """Where none is named, a share of one item is of its units, and any other share is of spend."""
    figure = bounds[0] if bounds else None
    if figure and figure.quantity.unit == "money":
        return "spend"
    if figure and named in ("", "spend", "units") and counts_goods(clause, figure):
        return "units"
    if named or (named := continued_frame(clause).get("measure", "")):
        return named
    if (
        figure
        and not figure.is_share
        and "item" in selection.sides
        and figure.quantity.scale > 1
        and "capacity" not in concepts(clause.tokens)
    ):
        meanings = {"Money spent": {"measure": "spend"}, "Units": {"measure": "units"}}
        return MissingSlot(f"Is {clause.tokens[figure.at].text} money or units?", meanings=meanings)
    is_of_goods = figure is not None and not figure.is_share and "item" in selection.sides
    return "units" if "item" in each or selection.named("item") or is_of_goods else "spend"


def _ends(clause: Clause, bounds: list[Stated], scale: float) -> Frame:
    sizes = [figure.size * scale for figure in bounds]
    if any(_is_a_step(clause.tokens, figure.at) for figure in bounds):
        question = "I need the limit itself, not a change from the present plan. What should it be?"
        return {"min" if bounds[0].role == "min" else "max": MissingSlot(question)}
    if len(bounds) == 2 and (
        _are_opposite_ends(clause.tokens, bounds)
        or amounts.range_at(clause.tokens, bounds[0].at)
        or word_at(clause.tokens, bounds[0].at + 1) == "to"
    ):
        return {"min": min(sizes), "max": max(sizes)}
    ends: Frame = {}
    before = [end for end in _ENDS if end in (continued_frame(clause) or _limit_restated(clause))]
    for figure, size in zip(bounds, sizes, strict=True):
        named = ["min", "max"] if figure.role == "value" else [figure.role]
        is_unbounded = not concepts(clause.tokens) & {"at_most", "at_least", "beyond"}
        is_given = figure.is_share and word_at(clause.tokens, 0) in ("award", "allocate", "give")
        if is_unbounded and (before or is_given):
            named = before or ["min", "max"]
        elif figure.sureness < amounts.SURE_OF_ROLE and len(bounds) == 1:
            text = clause.tokens[figure.at].text
            meanings = {f"{lead} {text}": {end: size} for end, lead in _ENDS.items()}
            return {
                "max": MissingSlot(
                    f"Is {text} the most or the least?",
                    meanings=meanings | {f"Exactly {text}": {"min": size, "max": size}},
                )
            }
        for end in named:
            ends[end] = size if ends.get(end, size) == size else MissingSlot("I see more than one figure there.")
    return ends or {"min" if "at_least" in concepts(clause.tokens) else "max": MissingSlot()}


def _limit_restated(clause: Clause) -> Frame:
    """The last limit on the same suppliers, which tells the end that "loosen the local share to 20%" is about."""
    where = read_selection(replace(clause, used=set())).as_fields().get("where")
    is_restated = bool(where) and "the" in words(clause.tokens) and "exactly" not in words(clause.tokens)
    limits = [act for act in clause.context.recent if act["kind"] == "award_limit" and act.get("where") == where]
    return limits[-1] if is_restated and limits and "to" in words(clause.tokens) else {}


def _are_opposite_ends(tokens: Tokens, bounds: list[Stated]) -> bool:
    """True of "nobody below 10% or above 50%"."""
    low, high = sorted(bounds, key=lambda bound: bound.size)
    is_below = "at_most" in concepts(tokens[max(0, low.at - 2) : low.at])
    is_above = "beyond" in concepts(tokens[max(0, high.at - 2) : high.at])
    return is_below and is_above and low.is_share == high.is_share and bool(DENIALS & set(words(tokens)))


def _is_a_step(tokens: Tokens, at: int) -> bool:
    """True of "by 10%" and "5% more"."""
    is_compared = word_at(tokens, at + 1) in ("more", "less", "fewer", "extra", "lower", "higher")
    return is_compared or (
        amounts.word_before(tokens, at) in ("by", "up", "down") and bool({"up", "down"} & concepts(tokens))
    )


def _is_per_unit(clause: Clause, attribute: str, bound: Stated) -> bool:
    known = look_up_of(clause.context.names).attributes.get(attribute)
    size = in_units_of(attribute, bound.quantity, clause.context.names) * attribute_scale(clause, attribute)
    is_small = bound.quantity.unit == "days" or (known is not None and size <= PER_UNIT_SCALE * known.largest)
    is_a_share = bound.is_share and word_at(clause.tokens, bound.at + 1) == "of"
    return not is_a_share and (is_small or bound.is_share or says(clause, "average"))


def _limit_per_unit(clause: Clause, selection: Coverage, attribute: str, bound: Stated) -> Frame:
    """ "Defects under 2%" shuts out the offers above that, unless it is said of the average."""
    names, end = clause.context.names, "min" if bound.role == "min" else "max"
    size = in_units_of(attribute, bound.quantity, names)
    known = look_up_of(names).attributes.get(attribute)
    if _is_a_step(clause.tokens, bound.at):
        question = f"I need the new total itself. Ask “what is the total {attribute}?” to see the present one."
        return {"kind": "award_limit", "measure": attribute, end: MissingSlot(question)}
    if says(clause, "average") and known and not selection.sides:
        total = sum(figure.size for figure in names.figures.get("demand", ()))
        return {"kind": "award_limit", "measure": attribute, end: size * total}
    if says(clause, "average"):
        return {"kind": "award_limit", "measure": attribute, end: MissingSlot("I can limit that as a total.")}
    below, above = (str(Condition(attribute, operator, (f"{size:.10g}",))) for operator in ("<", ">"))
    if bound.role == "value" or bound.sureness < amounts.SURE_OF_ROLE:
        text = clause.tokens[bound.at].text
        scope = selection.as_fields().get("where") if not selection.doubt else None
        meanings = {
            f"At least {text}": {"where": joined(below, scope)},
            f"At most {text}": {"where": joined(above, scope)},
        }
        return {"kind": "exclude", "where": MissingSlot(f"Is {text} the least or the most?", meanings=meanings)}
    return {"kind": "exclude", "where": below if end == "min" else above}


def _for_listed_suppliers(clause: Clause, frame: Frame, selection: Coverage) -> list[Frame]:
    """ "A and B at most 40%" may be said of each of them, or of the two together."""
    listed, fields = selection.named("supplier"), selection.as_fields()
    if frame["kind"] == "exclude":
        where = fields.get("where")
        doubt = next((one for one in (where, frame["where"]) if isinstance(one, MissingSlot)), None)
        return [frame | {"where": doubt or joined(frame["where"], where)}]
    each = [name for name in frame.get("each", "").split(";") if name]
    is_apart = (
        "supplier" in each
        or word_at(clause.tokens, len(clause.tokens) - 1) == "each"
        or (not each and says(clause, "apart"))
    )
    if len(listed) == 1 and _is_their_own_minimum(clause, frame):
        return [frame | fields | {"each": "supplier"}]
    if "supplier" not in selection.sides or len(listed) == 1 or (says(clause, "jointly") and not is_apart):
        return [frame | fields]
    apart = frame | fields | {"each": ";".join(dict.fromkeys(["supplier", *each]))}
    groups = [token for token in clause.tokens if token.where and token.kind == "supplier"]
    if "min" in frame and len(groups) == 1 and {"keep", "keeps", "must"} & set(words(clause.tokens)) and is_apart:
        listed = tuple(name for name in groups[0].names("supplier") if name in clause.context.names.suppliers)
    if is_apart and listed and "min" in frame:  # Under `each`, a minimum would bind only those that get anything.
        rest = {name: value for name, value in frame.items() if name != "each"}
        rest |= {"each": ";".join(others)} if (others := [name for name in each if name != "supplier"]) else {}
        return [rest | selection.with_names("supplier", [name]).as_fields() for name in listed]
    if is_apart or not listed or any(isinstance(value, MissingSlot) for value in apart.values()):
        return [apart if is_apart else frame | fields]
    meanings = {"Each of them": {"each": apart["each"]}, "All of them together": {}}
    return [frame | fields | {"unknown": MissingSlot("Is that for each of them, or together?", meanings=meanings)}]


def _is_their_own_minimum(clause: Clause, frame: Frame) -> bool:
    """The least that a supplier will accept binds only if it gets anything, unlike the least that we have promised."""
    is_least = "min" in frame and not frame.keys() & {"max", "each"}
    return is_least and says(clause, "walking_away")


def limit(clause: Clause) -> list[Frame]:
    """The older `limit`, unless it counts suppliers for each site, say, or within a group."""
    if clause.variant != "suppliers":
        return (clause.variant == "cost" and price_ceiling(clause)) or rules.limit(clause)
    tokens = clause.tokens
    clause.used |= {tokens[at].start for at, _ in clause.quantities() if word_at(tokens, at - 1) == "all"}
    if price_ceiling(clause) or any(counts_sites_as_units(clause, at) for at, _ in clause.quantities()):
        return award_limit(clause)
    if refused := next(filter(None, (_uncountable(clause, at) for at, _ in clause.quantities())), None):
        return [{"kind": "limit", "criterion": "suppliers", "max": refused}]
    last = next((frames[-1] for frames in reversed(clause.context.earlier) if frames), {})
    ends = [end for end in _ENDS if end in last] if last.get("measure") == "suppliers" else []
    if len(ends) == 1 and len(tokens) == 2 and tokens[0].quantity and says(clause, "jointly"):  # "…and 5 overall."
        clause.take(0)
        return [{"kind": "limit", "criterion": "suppliers", ends[0]: tokens[0].quantity.value}]
    each = [name for name in read_each(clause) if name != "supplier"]
    narrows = any(t.where or t.kind == "customer" for t in tokens) or len(of_kind(tokens, "supplier")) > 1
    narrows = narrows or bool(find_exceptions(tokens) or described_suppliers(clause) or undefined_group(clause))
    is_the_same = any(counted_noun(tokens, at) == "supplier" for at, word in enumerate(words(tokens)) if word == "same")
    if is_the_same and not any(counted_noun(tokens, at) == "supplier" for at, _ in clause.quantities()):
        clause.used |= {tokens[at].start for at, quantity in clause.quantities() if quantity.value <= _FEW}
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
    is_one = any(q.value == 1 and counted_noun(clause.tokens, at) == "supplier" for at, q in clause.quantities())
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


def _uncountable(clause: Clause, at: int) -> MissingSlot | None:
    """The refusal of "at most three items" or "at least two countries"."""
    tokens, quantity = clause.tokens, clause.tokens[at].quantity
    is_of_the_items = words(tokens[at + 1 : at + 4]) in (["of", "the", noun] for noun in ("items", "lots", "lines"))
    if (
        not quantity
        or (quantity.unit != "number" and not is_of_the_items)
        or word_at(tokens, at - 1) in ("any", "each", "no", "all", "the", "our")
        or counts_sites_as_units(clause, at)
    ):
        return None
    noun = tokens[at + 1 + (word_at(tokens, at + 1) == "different") :][:1]
    known = look_up_of(clause.context.names).attributes
    is_heading = any(t.attribute in known and not known[t.attribute].is_numeric for t in noun) or find_phrases(
        noun, "headings"
    )
    if counted_noun(tokens, at) not in ("item", "to") and not is_heading:
        return None
    clause.take(at)
    return MissingSlot(
        "I can limit spend, units and the number of suppliers, but not a number of items, sites or countries. "
        "A cap on each one's share comes nearest.",
        is_refusal=True,
    )


def capacity(clause: Clause) -> list[Frame]:
    """A supplier's capacity is over all that it sells, so one for some items or sites is a limit on their units."""
    if _is_a_bare_cap(clause) or any(
        (q.value <= _FEW and counted_noun(clause.tokens, at) in ("item", "to"))
        or word_at(clause.tokens, at - 1) == "exactly"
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
    return found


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
