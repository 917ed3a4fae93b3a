"""Fills the acts whose one figure is a share: demand variation, reliability and confidence."""

from nlu.slots.amounts import SURE_OF_ROLE, format_quantity, range_at, word_before
from nlu.slots.clause import Clause, Frame, MissingSlot
from nlu.slots.scope import scopes
from nlu.text.tokens import Quantity, Tokens, concepts, word_at, words


def demand_variation(clause: Clause) -> list[Frame]:
    figure = _share(clause, "fraction", "fraction")
    if (
        isinstance(figure["fraction"], float)
        and figure["fraction"] > 0.5
        and {"accurate", "accuracy"} & set(words(clause.tokens))
    ):
        figure["fraction"] = 1 - figure["fraction"]  # "The forecast is 85% accurate."
    return [{"kind": "demand_variation", **frame, **figure} for frame in scopes(clause, ("customer", "item"))]


def reliability(clause: Clause) -> list[Frame]:
    figure = _share(clause, "probability", "probability", opposite="failure")
    clause.used |= {token.start for token in clause.tokens if "fail" in token.concepts}  # What the chance is of.
    return [{"kind": "reliability", **frame, **figure} for frame in scopes(clause, ("supplier",), needs_supplier=True)]


def confidence(clause: Clause) -> list[Frame]:
    return [{"kind": "confidence", **_share(clause, "level", "level", opposite="risk_level")}]


def as_fraction(quantity: Quantity) -> float:
    """Where a share is wanted, 92 and 0.92 both mean 92%."""
    size = quantity.value / 100 if quantity.unit == "number" and quantity.value > 1 else quantity.value
    return float(-size if quantity.sign == "-" else size)


def _share(clause: Clause, field: str, role: str, opposite: str = "") -> Frame:
    tokens = clause.tokens
    fitting = [(i, quantity) for i, quantity in clause.quantities() if quantity.unit in ("percent", "odds", "number")]
    meant = [role, opposite] if opposite else [role]
    if len(fitting) > 1:
        roles = {index: clause.role(index, [*meant, "old", "other"])[0] for index, _ in fitting}
        ranged = [
            index
            for index, _ in fitting
            if range_at(tokens, index)
            or (
                roles.get(index + 2, "other") != "other"
                and word_at(tokens, index + 1) == "to"
                and roles[index] != "old"
            )
        ]
        for index in (index for index in roles if roles[index] == "old"):
            clause.take(index)
        fitting = [
            (i, quantity) for i, quantity in fitting if (i - ranged[0] in (0, 2) if ranged else roles[i] in meant)
        ]
    if not fitting:
        return {field: MissingSlot()}
    readings: dict[float, str] = {}
    for index, quantity in fitting:
        clause.take(index)
        size, (found, share) = as_fraction(quantity), clause.role(index, meant)
        size = abs(size) if not opposite else size
        if opposite and quantity.unit != "odds" and _is_relative(tokens, index):
            return {field: MissingSlot("I need the new figure itself.")}
        against = concepts(tokens) & {"fail", "down"} or {"not", "no", "never", "out"} & set(words(tokens))
        if found == opposite and size > 0.5 and not against:
            found, share = role, 1  # A high chance with no word of failure is a chance of success.
        if "confidence" in concepts(tokens[index + 1 : index + 2]) and role == "level" and quantity.unit == "percent":
            readings[round(size, 9)] = ""  # However low it is, "20% sure" is no 20% risk.
        elif opposite and (share < SURE_OF_ROLE if clause.roles else size < 0.5) and 0 < size < 1 and size != 0.5:
            readings |= {round(size, 9): "", round(1 - size, 9): ""}
        else:
            readings[round(1 - size if found == opposite and 0 <= size <= 1 else size, 9)] = ""
        if quantity.unit == "number" and quantity.value == 1 and not opposite:
            readings = {0.01: ""}
    if len(readings) == 1:
        return {field: next(iter(readings))}
    ending = {"level": " sure of meeting demand", "probability": " chance that they deliver"}.get(field, " either way")
    meanings = {format_quantity(Quantity(size, "percent")) + ending: {field: size} for size in readings}
    return {field: MissingSlot("Which do you mean?", meanings=meanings)}


def _is_relative(tokens: Tokens, index: int) -> bool:
    """True of "down 5%", which does not say from what, but not of "down 5% of the time"."""
    return word_before(tokens, index) in ("by", "up", "down") and word_at(tokens, index + 1) not in ("of", "the")
