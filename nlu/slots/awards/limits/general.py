"""Fills the general limit: what it measures, whom it binds, and for which things it holds apart."""

from dataclasses import replace

from nlu.slots.awards.dimensions import (
    attribute_scale,
    counts_goods,
    read_each,
    read_measure,
)
from nlu.slots.awards.figures import Stated, completing, says, take_figures
from nlu.slots.awards.limits.bare import bare_cap_measure
from nlu.slots.awards.limits.bounds import ENDS, FEW, is_a_step, one_sided, read_ends, uncountable
from nlu.slots.awards.limits.offers import as_offers_own_limit, is_per_unit, limit_per_unit, price_ceiling
from nlu.slots.awards.splits import all_or_nothing, second_source, split_award
from nlu.slots.clause import Clause, Frame, MissingSlot
from nlu.slots.filters import (
    Coverage,
    continued_frame,
    read_selection,
    selection_in,
)
from nlu.text.attributes.index import look_up_of, opposite_of
from nlu.text.tokens import concepts, of_kind, word_at, words
from optimizer.filters import joined

_BOUNDS = ("max", "min", "value")
_ROLES = {**dict.fromkeys(("percent", "money", "number"), (*_BOUNDS, "penalty")), "odds": _BOUNDS}
NO_TIED_VOLUMES = MissingSlot(
    "I can't tie one supplier's volume to another's. Give each of them a share instead.", is_refusal=True
)


@completing
def award_limit(clause: Clause) -> list[Frame]:
    """ "Nobody above 35% of spend", "at most 200k with Brenwick", "CO2 under 1,500 t"."""
    if "split" in concepts(clause.tokens) or says(clause, "evenly"):
        return split_award(clause)
    if not clause.quantities() and says(clause, "all_or_nothing"):
        return all_or_nothing(clause)
    selection = read_selection(clause)
    figures = take_figures(clause, _ROLES | ({"days": _BOUNDS} if "attribute" in concepts(clause.tokens) else {}))
    bounds = [one_sided(clause, figure) for figure in figures if figure.role != "penalty"]
    if bounds and bounds[0].is_share and "supplier" not in selection.sides and says(clause, "second_source"):
        return second_source(clause, selection, bounds[0])
    if bounds and bounds[0].size <= FEW and (refused := uncountable(clause, bounds[0].at)):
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
    each = list(dict.fromkeys([*each, *_each_before(clause, selection)]))
    is_one_firm = len(selection.named("supplier")) == 1 and "anyone" not in concepts(clause.tokens)
    frame = _measured(
        clause, selection, bounds, [name for name in each if name and not (is_one_firm and name == "supplier")]
    )
    for end in ENDS:
        if frame.get("share") and isinstance(frame.get(end), float) and frame[end] > 1:
            frame[end] = MissingSlot(f"A share can't be {100 * frame[end]:g}%.")
    if (
        frame.get("share")
        and "min" in frame
        and not (any(each) or selection.doubt)
        and _is_for_nobody(clause, selection)
    ):
        selection = replace(selection, doubt=MissingSlot("Who should get that share?"))
        frame.pop("each", None)
    if penalties := [figure.size for figure in figures if figure.role == "penalty"]:
        frame["penalty"] = penalties[0]
    elif says(clause, "soft"):
        frame["penalty"] = MissingSlot()
    if frame.keys() == {"kind", "measure", "max"} and frame["measure"] == "spend" and not selection.sides:
        return [{"kind": "limit", "criterion": "cost", "max": frame["max"]}]
    frames = _for_listed_suppliers(clause, frame, selection)
    return [as_offers_own_limit(clause, one) for one in frames] if _is_their_own(clause) else frames


def _is_their_own(clause: Clause) -> bool:
    """What a supplier can do, as against what it may get."""
    said = set(words(clause.tokens))
    return bool(said & {"can", "'s", "their"}) and not said & {"get", "have", "win"}


def _measure_carried_on(clause: Clause, selection: Coverage) -> str:
    """Not a count of suppliers to one of them, nor any measure to what one can do of an item."""
    measure: str = continued_frame(clause).get("measure", "")
    is_new_matter = measure == "suppliers" or (_is_their_own(clause) and selection.named("item"))
    return "" if is_new_matter and len(selection.named("supplier")) == 1 else measure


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


def _from_the_present_plan(clause: Clause, selection: Coverage, step: Stated) -> Frame | None:
    """ "Cut CO2 by 10%" is a limit at nine tenths of what the plan has now."""
    said = concepts(clause.tokens)
    ways = said & {"up", "down"}
    if not is_a_step(clause.tokens, step.at) or len(ways) != 1 or selection.doubt or said & {"share", "beyond"}:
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


def _is_for_nobody(clause: Clause, selection: Coverage) -> bool:
    is_for_any = concepts(clause.tokens) & {"vendor", "anyone"} or says(clause, "apart")
    return not selection.sides or ("supplier" not in selection.sides and not is_for_any)


def _count_before(clause: Clause) -> Frame:
    """The number of suppliers just given, if this is said of each of those: "two for tape, neither over 60%"."""
    last = next((frames for frames in reversed(clause.context.earlier) if frames), ())
    is_a_count = len(last) == 1 and "suppliers" in (last[0].get("criterion"), last[0].get("measure"))
    return last[0] if is_a_count and {"neither", "either", "both", "each", "them"} & set(words(clause.tokens)) else {}


def _each_before(clause: Clause, selection: Coverage) -> list[str]:
    count = {} if "supplier" in selection.sides else _count_before(clause)
    return ["supplier", *count.get("each", "").split(";")] if count else []


def _with_subject_before(clause: Clause, selection: Coverage) -> Coverage:
    """In "keep Brenwick in, at least 10% of spend" the share is Brenwick's."""
    last = next((frames for frames in reversed(clause.context.earlier) if frames), ())
    if len(last) != 1 or "supplier" in selection.sides:
        return selection
    earlier = selection_in(last[0], clause.context.names)
    if _count_before(clause):
        return selection.completed_by(earlier, ["item", "customer"])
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
    if measure not in ("", "spend", "units") and bounds and is_per_unit(clause, measure, bounds[0]):
        if bounds[1:]:
            return {
                "kind": "exclude",
                "where": MissingSlot("Please give each bound in a sentence of its own.", is_refusal=True),
            }
        return limit_per_unit(clause, selection, measure, bounds[0])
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
    return frame | read_ends(clause, bounds, scale) | ({"share": True} if is_share else {})


def _measure(
    clause: Clause, named: str, selection: Coverage, bounds: list[Stated], each: list[str]
) -> str | MissingSlot:
    """Where none is named, a share of one item is of its units, and any other share is of spend."""
    figure = bounds[0] if bounds else None
    if figure and figure.quantity.unit == "money":
        return "spend"
    if figure and named in ("", "spend", "units") and counts_goods(clause, figure):
        return "units"
    if named or (named := _measure_carried_on(clause, selection)):
        return named
    likely = bare_cap_measure(clause, figure, selection) if figure and not each else "spend"
    if likely == "units":
        return likely
    if figure and (
        not likely
        or (
            not figure.is_share
            and "item" in selection.sides
            and figure.quantity.scale > 1
            and "capacity" not in concepts(clause.tokens)
        )
    ):
        meanings = {"Money spent": {"measure": "spend"}, "Units": {"measure": "units"}}
        return MissingSlot(f"Is {clause.tokens[figure.at].text} money or units?", meanings=meanings)
    is_of_goods = figure is not None and not figure.is_share and "item" in selection.sides
    return "units" if "item" in each or selection.named("item") or is_of_goods else "spend"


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
