"""Puts a corrected figure in the field of an earlier act that it fits."""

import math
from dataclasses import replace

from nlu.acts.feedback import AMOUNT_FIELDS, feedback_kinds
from nlu.intents.table import intent_asked
from nlu.slots.clause import Frame
from nlu.text.tokens import Quantity
from optimizer.attributes.index import value_key
from optimizer.filters import parse_filter, write_filter

_MOST_RESCALED = 20


def with_figure(last: Frame, quantity: Quantity, link: str) -> Frame:
    if not any(isinstance(value, float | int) for value in last.values()):
        return _with_threshold(last, quantity)
    is_about_time = "days" in last or "lead_time" in (last["kind"], last.get("criterion"))
    if not intent_asked(last) or quantity.unit in ("odds", "times") or (quantity.unit == "days" and not is_about_time):
        return {}
    feedback = feedback_kinds()[last["kind"]]
    stated = [field for field in feedback.refinement.figure_fields() if field in last and field not in AMOUNT_FIELDS]
    if not stated:
        return _with_amount(last, quantity, link)
    if link == "by" or (last["kind"] == "event" and len(stated) > 1):
        return {}
    size, is_share = quantity.value, quantity.unit == "percent"
    if len(stated) == 1 and (feedback.is_share(stated[0]) or last.get("share") or stated == ["fraction"]):
        share = size if is_share or size < 1 else size / 100
        # "One in ten" and "90%" may have been said of the same chance, from opposite sides.
        is_clear = stated[0] != "probability" or (share - 0.5) * (last["probability"] - 0.5) > 0
        is_clear &= quantity.unit != "money" and (is_share or not 1 <= size <= 5 or not last.get("share"))
        return last | {stated[0]: math.copysign(share, last[stated[0]])} if is_clear else {}
    # A percentage corrects the one fraction that the act has, and any other figure the one that is nearest in size.
    figures = {field: last[field] for field in (*stated, "value") if isinstance(last.get(field), float | int)}
    alike = [
        field for field in figures if (feedback.is_share(field) or last.get("share", field == "fraction")) == is_share
    ]
    if not alike or (is_share and len(alike) > 1):
        return _with_amount(last, quantity, link) if is_share and not alike else {}
    field = min(alike, key=lambda field: abs(math.log1p(abs(last[field])) - math.log1p(size)))
    return last | {field: math.copysign(size, last[field])} if _is_near(size, last[field]) else {}


def _with_threshold(last: Frame, quantity: Quantity) -> Frame:
    """The 80 of "nobody with an audit score under 80" stands in the filter."""
    conditions = parse_filter(last.get("where"))
    bounds = [one for one in conditions if one.operator[0] in "<>"]
    if len(bounds) != 1 or not isinstance(former := value_key(bounds[0].values[0]), float):
        return {}
    scaled = (quantity.value * scale for scale in (1, 100, 0.01) if quantity.unit == "percent" or scale != 100)
    size = min(scaled, key=lambda size: abs(math.log((size or 1) / (former or 1))))
    revised = (replace(one, values=(f"{size:.10g}",)) if one is bounds[0] else one for one in conditions)
    return last | {"where": write_filter(revised)} if former > 0 and _is_near(size, former) else {}


def _with_amount(last: Frame, quantity: Quantity, link: str) -> Frame:
    rest = {field: value for field, value in last.items() if field not in AMOUNT_FIELDS}
    size, is_share = quantity.value, quantity.unit == "percent"
    percent = abs(last.get("factor", 1) - 1)
    if quantity.unit == "number" and percent / 3 <= size / 100 <= percent * 3:  # "Up 4%. Sorry, 4.5."
        size, is_share = size / 100, True
    if not is_share and not quantity.sign and link != "by" and (link == "to" or "value" in last):
        return rest | {"value": size} if _is_near(size, last.get("value", size)) else {}
    move = last.get("factor", 1) - 1 + last.get("add", 0)
    # A factor of a half or less may have been said as "half" or "40% of", and a bare figure may be days or weeks.
    is_unclear = last.get("factor", 1) <= 0.5 or (last["kind"], quantity.unit) == ("lead_time", "number")
    if not move or is_unclear or is_share != ("factor" in last):
        return {}
    signed = -size if quantity.sign == "-" or (move < 0 and not quantity.sign) else size
    return rest | ({"factor": 1 + signed} if is_share else {"add": signed})


def _is_near(size: float, former: float) -> bool:
    """ "Keep it to four" is not about a demand of 5,000."""
    return not former or 1 / _MOST_RESCALED <= size / abs(former) <= _MOST_RESCALED
