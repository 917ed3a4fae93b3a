"""Tells when the frames of two kinds of change would do the same to a plan."""

from collections.abc import Sequence

from nlu.reading import Names
from nlu.slots.clause import Frame, MissingSlot
from nlu.slots.filters import selection_in

_NAMES = ("supplier", "item", "to", "where")


def have_one_effect(one: Sequence[Frame], other: Sequence[Frame], names: Names) -> bool:
    """A duty of 8% is a price rise of 8%, and a capacity is a limit on units."""
    return [_in_general_form(frame, names) for frame in one] == [_in_general_form(frame, names) for frame in other]


def _in_general_form(frame: Frame, names: Names) -> Frame:
    if any(isinstance(value, MissingSlot) for value in frame.values()):
        return frame
    scope = selection_in(frame, names).as_fields()
    rest = {field: value for field, value in frame.items() if field not in _NAMES}
    match rest:
        case {"kind": "capacity", "value": most} if "supplier" in frame:
            return {"kind": "award_limit", "measure": "units", "max": most, **scope}
        case {"kind": "cost", "factor": factor}:
            return {"kind": "charge", "fraction": round(factor - 1, 9), **scope}
        case {"kind": "cost", "add": step}:
            return {"kind": "charge", "per_unit": step, **scope}
        case {"kind": "charge"}:
            return {field: value for field, value in frame.items() if field != "name"}
    return frame
