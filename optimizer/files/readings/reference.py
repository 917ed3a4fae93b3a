"""Reads the tables that describe suppliers, items or offers, and give no prices of their own."""

from optimizer.files.cells.names import name_key
from optimizer.files.cells.words import words
from optimizer.files.detection.columns import RoleTable
from optimizer.files.detection.cues import counts_units, is_plural
from optimizer.files.detection.roles import is_name_heading
from optimizer.files.detection.structure import spare_counts
from optimizer.files.detection.values import describe_columns, parse_columns
from optimizer.files.raw import Findings, Record
from optimizer.files.readings.attributes import further_values
from optimizer.files.readings.reading import TableReading
from optimizer.files.shapes.known import KnownNames
from optimizer.files.shapes.preparing import set_totals_aside

_TERMS = {"lead_time": "lead_time", "min_quantity": "min_quantity", "capacity": "max_quantity"}


def read_master(table: RoleTable, role: str, known: KnownNames, found: Findings) -> TableReading:
    """A list of suppliers or of items. Each row's other names, such as its code, stand for it in the other tables."""
    name, body = f"{role}s", table.body
    spellings = [k for k, heading in enumerate(body.headings) if is_name_heading(heading)]
    columns = list(dict.fromkeys((table.places[role], *table.options.get(role, ()), *spellings)))
    key = max(columns, key=lambda k: known.share(role, body.names(k)))
    kept = ("capacity", "fixed_cost", "currency", "lead_time") if role == "supplier" else ("baseline",)
    if role == "supplier" and "capacity" not in table.places and "order" not in words(table.heading("max_quantity")):
        table = table.placing(capacity=table.places["max_quantity"]) if "max_quantity" in table.places else table
    most = [k for k in table.free() if words(body.headings[k])[:1] == ("max",) and body.profiles[k].numeric > 0.8]
    most = [
        k
        for k in most
        if counts_units(text := " ".join(words(body.headings[k])[1:]))
        or (counts_units(text) is None and is_plural(text))
    ]
    if role == "supplier" and "capacity" not in table.places and len(most) == 1:
        table = table.placing(capacity=most[0])
    if role == "item" and table.places.get("unit_cost") in table.options.get("baseline", ()):
        table = table.placing(baseline=table.places["unit_cost"])
    table = set_totals_aside(table.without(*(table.places.keys() - set(kept))).placing(**{role: key}), found)
    values = parse_columns(table, found)
    columns_read, attributes = further_values(table, name, found)
    columns_read |= {
        "baseline_cost" if term == "baseline" else term: values[term] for term in kept if term in table.places
    }
    records: list[Record] = []
    for k, own in enumerate(values[role]):
        stated = {column: cells[k] for column, cells in columns_read.items() if _is_stated(cells[k])}
        described = {heading: cells[k] for heading, cells in attributes.items() if cells[k] is not None}
        records += [{role: own[:200], **stated, "attributes": described}] * bool(own)
    aliases = {
        name_key(other): own
        for k in columns
        if k != key and len(set(others := table.body.names(k))) == len(set(values[role]))
        for other, own in zip(others, values[role], strict=True)
        if other and own
    }
    found.notes.append(f"I read {table.file} as the {name} table.")
    found.spare_counts += spare_counts(table) if role == "item" else []
    found.notes += [describe_columns(table, kept)] * any(term in table.places for term in kept)
    return TableReading(table.file, name, {name: records}, aliases={role: aliases})


def read_terms(table: RoleTable, found: Findings) -> TableReading:
    """Figures for each supplier and item or site, which go with the prices in another table."""
    table = table.without(*(table.places.keys() - {"supplier", "item", "site", *_TERMS}))
    values = parse_columns(table, found)
    columns_read, attributes = further_values(table, "offers", found)
    columns_read |= {column: values[role] for role, column in _TERMS.items() if role in table.places}
    columns_read |= {"supplier": values["supplier"], "item": values["item"], "to": values["site"]}
    records = [
        {column: cells[k] for column, cells in columns_read.items() if _is_stated(cells[k])}
        | {"attributes": {heading: cells[k] for heading, cells in attributes.items() if cells[k] is not None}}
        for k, supplier in enumerate(values["supplier"])
        if supplier
    ]
    found.notes.append(f"I read {table.file} as further terms of the offers.")
    return TableReading(table.file, "terms", {"terms": records})


def _is_stated(value: object) -> bool:
    return value is not None and value != "" and not (isinstance(value, float) and value < 0)
