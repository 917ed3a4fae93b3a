"""What the award's slot fillers share: figures with their learned roles, small deciding words, and bare answers."""

from collections.abc import Callable, Mapping, Sequence
from functools import wraps
from typing import NamedTuple

from nlu.acts.feedback import feedback_kinds
from nlu.slots.clause import Clause, Frame, MissingSlot
from nlu.text.lexicon import Phrase, find_phrases
from nlu.text.tokens import Quantity, of_kind, word_at

Filler = Callable[[Clause], list[Frame]]
_FRACTIONS = ("fraction", "probability")


class Stated(NamedTuple):
    """A figure of the clause, its likeliest role, and that role's share among those that its unit allows."""

    at: int
    quantity: Quantity
    role: str
    sureness: float

    @property
    def size(self) -> float:
        return -self.quantity.value if self.quantity.sign == "-" else self.quantity.value

    @property
    def is_share(self) -> bool:
        return self.quantity.unit in ("percent", "odds")


def take_figures(clause: Clause, roles: Mapping[str, Sequence[str]]) -> list[Stated]:
    """The figures that have one of the roles listed for their unit. A former figure is taken, and left out."""
    fitting = [
        (at, q) for at, q in clause.quantities() if q.unit in roles and clause.tokens[at].start not in clause.used
    ]
    idle = ["old", "other"] if len(fitting) > 1 else []
    figures = [Stated(at, q, *clause.role(at, [*roles[q.unit], *idle])) for at, q in fitting]
    for figure in figures:
        if figure.role != "other":
            clause.take(figure.at)
    return [figure for figure in figures if figure.role not in idle]


def take_phrase(clause: Clause, phrase: Phrase) -> str:
    """Marks a phrase as expressed, and gives its meaning."""
    for at in range(phrase.start, phrase.end):
        clause.take(at)
    return phrase.meaning


def says(clause: Clause, mark: str) -> bool:
    """Whether the clause has one of the words that awards.toml lists for this mark, which are then taken."""
    return bool([take_phrase(clause, phrase) for phrase in find_phrases(clause.tokens, "marks", mark)])


def take_words(clause: Clause, listed: frozenset[str]) -> bool:
    """Takes each of these words, and tells whether there was one."""
    places = [at for at, token in enumerate(clause.tokens) if token.word in listed]
    for at in places:
        clause.take(at)
    return bool(places)


def take_qualifiers(clause: Clause, *tags: str) -> None:
    """Takes the words that the readers tag as a condition, say, for an act that is itself a condition."""
    clause.used |= {t.start for t in clause.tokens if t.kind == "word" and clause.context.tags.get(t.start) in tags}


def only_one(figures: Sequence[Stated]) -> Stated | MissingSlot:
    """The figure, or else the question for it."""
    if len({(figure.size, figure.role) for figure in figures}) == 1:
        return figures[0]
    return MissingSlot("I see more than one figure there." if figures else "")


def as_amount(figure: Stated) -> Frame:
    """A figure with the role `value`, `times`, `up` or `down`, as the fields of an amount."""
    if figure.role == "times" or figure.quantity.unit == "times":
        return {"factor": figure.quantity.value}
    role = {"+": "up", "-": "down"}.get(figure.quantity.sign, figure.role)
    if role not in ("up", "down"):
        return {"value": figure.size}
    signed = figure.quantity.value * (1 if role == "up" else -1)
    return {"factor": 1 + signed} if figure.is_share else {"add": signed}


def completing(fill: Filler) -> Filler:
    """Reads a lone figure as the one that the open question lacks, and anything else with `fill`."""

    @wraps(fill)
    def read(clause: Clause) -> list[Frame]:
        asked, figures = clause.context.asked, clause.quantities()
        kind = feedback_kinds().get(clause.family)
        is_answer = asked.get("kind") == clause.family and clause.elliptical and not any(clause.context.earlier)
        is_answer = is_answer and "meanings" not in asked and not any(token.attribute for token in clause.tokens)
        if not kind or not is_answer or len(figures) != 1 or of_kind(clause.tokens, "supplier", "item", "customer"):
            return fill(clause)
        wanted, (index, quantity) = asked.get("missing") or kind.main_figure, figures[0]
        if wanted not in kind.refinement.figure_fields():
            return fill(clause)
        clause.take(index)
        known = {name: value for name, value in asked.items() if name in kind.refinement.model_fields}
        in_units = wanted == "threshold" and word_at(clause.tokens, index + 1) in ("units", "pieces", "pcs")
        return [known | _answered(wanted, quantity, known) | ({"measure": "units"} if in_units else {})]

    return read


def _answered(wanted: str, quantity: Quantity, known: Frame) -> Frame:
    is_share = quantity.unit in ("percent", "odds")
    if wanted in ("min", "max") and is_share:
        return {wanted: quantity.value, "share": True}
    if wanted == "fraction" and quantity.unit == "money":
        return {"per_unit" if known["kind"] == "charge" else "amount": quantity.value}
    if wanted == "value" and known.get("field", "").endswith("factor") and is_share:
        return {wanted: 1 + quantity.value * (-1 if quantity.sign == "-" else 1)}
    in_percent = (wanted in _FRACTIONS or (wanted in ("min", "max") and known.get("share"))) and quantity.value >= 1
    return {wanted: quantity.value / (100 if in_percent and not is_share else 1)}
