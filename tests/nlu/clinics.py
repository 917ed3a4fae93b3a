"""A small tender whose columns are spelled in a buyer's own way, and short ways to write its limits."""

from optimizer import problem_from_tables
from tests.nlu.brewery import act

FIRMS = {
    "Medway Direct": ("USA", "yes", "yes"),
    "Kangli": ("China", "no", "no"),
    "Ruiyi": ("China", "no", "yes"),
    "Hartwell & Sons": ("UK", "yes", "no"),
}
ITEMS = {"masks": "PPE", "gowns": "PPE", "gauze": "wound care", "bandages": "wound care"}
HARTWELL = "Hartwell & Sons"


def tender():
    columns = ("supplier", "Country", "Incumbent", "ISO 13485")
    return problem_from_tables(
        suppliers=[dict(zip(columns, (name, *row), strict=True)) for name, row in FIRMS.items()],
        items=[{"item": item, "Category": category} for item, category in ITEMS.items()],
        offers=[
            {"supplier": name, "item": item, "unit_cost": 0.5 + place / 10, "defect_rate": 0.01 * (place + 1)}
            for place, name in enumerate(FIRMS)
            for item in ITEMS
        ],
        demand=[{"item": item, "customer": site, "quantity": 50000} for item in ITEMS for site in ("Ely", "Bath")],
    )


def share(measure="spend", **fields):
    return act("award_limit", measure=measure, share=True, **fields)


def winners(**fields):
    return act("award_limit", measure="suppliers", **fields)
