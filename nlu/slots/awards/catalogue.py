"""Fills the acts that add and remove items and sites."""

from nlu.slots.awards.figures import completing, take_figures, take_qualifiers
from nlu.slots.awards.nouns import noun_from
from nlu.slots.clause import Clause, Frame, MissingSlot
from nlu.slots.filters import read_selection
from nlu.text.grammar import ARTICLES, PREPOSITIONS
from nlu.text.lexicon import find_phrases
from nlu.text.tokens import concepts, of_kind, word_at, word_set

_LEADING = PREPOSITIONS | ARTICLES | {":", ",", "-", "called", "named", "is", "new"}
_ADDING = word_set("add adding include need also")


def _name_after(clause: Clause, dimension: str) -> str:
    """The name after "item" or "site", or else after "add"."""
    tokens = clause.tokens
    nouns = [phrase.end for phrase in find_phrases(tokens, "dimensions") if phrase.meaning == dimension]
    called = [at + 1 for at, token in enumerate(tokens) if token.word in ("called", "named")]
    for at in [*called, *nouns, *(at + 1 for at, token in enumerate(tokens) if token.word in _ADDING)]:
        while word_at(tokens, at) in _LEADING:
            at += 1
        is_noun = any(phrase.start == at and phrase.end in nouns for phrase in find_phrases(tokens, "dimensions"))
        if at < len(tokens) and tokens[at].kind != "customer" and not is_noun and (name := noun_from(clause, at)):
            return name
    return ""


@completing
def add_item(clause: Clause) -> list[Frame]:
    """ "We also need 20,000 corner boards at Ulm", "new item: tape, 500 for Leipzig"."""
    figures = take_figures(clause, {"number": ("quantity", "baseline_cost"), "money": ("baseline_cost",)})
    sizes = {figure.role: figure.size for figure in figures}
    counted = (noun_from(clause, figure.at + 1) for figure in figures if figure.role == "quantity")
    name = _name_after(clause, "item") or next(counted, "")
    if len(sizes) < len(figures):
        sizes["quantity"] = MissingSlot("I can add an item for one site at a time.")  # type: ignore[assignment]
    sites = [name for token in of_kind(clause.tokens, "customer") for name in token.names("customer")]
    site = {"customer": sites[0] if len(sites) == 1 else MissingSlot(names=sites)} if sites else {}
    known = next((t.names("item") for t in of_kind(clause.tokens, "item") if t.text == name and not t.where), [])
    needs = clause.context.names.figures.get("demand", ())
    is_needed = any([need.item] == known and (need.owner in sites or not sites) for need in needs)
    if is_needed and name.casefold().startswith(known[0].casefold()[:-1]) and "quantity" in sizes:
        return [{"kind": "demand", "item": known[0], **site, "add": sizes["quantity"]}]
    bidders = [token.names("supplier") for token in of_kind(clause.tokens, "supplier")]
    is_quoted = name and len(bidders) == 1 == len(bidders[0]) and "baseline" not in concepts(clause.tokens)
    offers = []
    if is_quoted and "baseline_cost" in sizes:
        offers = [
            {"kind": "add_supplier", "supplier": bidders[0][0], "item": name, "unit_cost": sizes.pop("baseline_cost")}
        ]
    return [{"kind": "add_item", "item": name or MissingSlot("What is the new item called?"), **site, **sizes}, *offers]


@completing
def add_site(clause: Clause) -> list[Frame]:
    """ "Add a plant in Graz, like Ulm", "new site Graz needs 5,000 BX-101"."""
    tokens = clause.tokens
    unknown = next((at for at, token in enumerate(tokens) if token.kind == "unknown"), None)
    if unknown is not None:
        clause.take(unknown)
    name = _name_after(clause, "to") if unknown is None else tokens[unknown].text
    frame: Frame = {"kind": "add_site", "site": name or MissingSlot("What is the new site called?")}
    for field, kind in (("like", "customer"), ("item", "item")):
        if options := list(dict.fromkeys(name for token in of_kind(tokens, kind) for name in token.names(kind))):
            frame[field] = options[0] if len(options) == 1 else MissingSlot("I can start a site with one.", options)
    take_qualifiers(clause, "comparison")
    figures = take_figures(clause, {"number": ("quantity",)})
    opened = [one for frames in clause.context.earlier for one in frames if one["kind"] == "add_site"]
    if opened and opened[-1]["site"] == name and "item" in frame and len(figures) == 1:  # A further item for it.
        return [{"kind": "add_item", "item": frame["item"], "customer": name, "quantity": figures[0].size}]
    return [frame | ({"quantity": figures[0].size if len(figures) == 1 else MissingSlot()} if figures else {})]


def remove_item(clause: Clause) -> list[Frame]:
    """An item that just one site no longer needs stays, with no demand there."""
    selection = read_selection(clause)
    if "supplier" in selection.sides and of_kind(clause.tokens, "supplier"):
        return [{"kind": "exclude", **selection.as_fields("supplier", "item", "to")}]
    selection = selection.with_names("supplier", ())
    if "item" not in selection.sides:
        return [{"kind": "remove_item", "item": MissingSlot()}]
    if selection.doubt and selection.doubt.names:
        return [{"kind": "remove_item", "item": selection.doubt}]
    if "customer" in selection.sides:
        return [{"kind": "demand", **selection.as_fields("customer", "item"), "value": 0}]
    return [{"kind": "remove_item", **selection.as_fields("item")}]


def remove_site(clause: Clause) -> list[Frame]:
    """One frame for each site."""
    selection = read_selection(clause)
    if "item" in selection.sides:
        return remove_item(clause)
    sites = [name for token in of_kind(clause.tokens, "customer") for name in token.names("customer")]
    if selection.doubt or not sites or not (selection.named("customer") or any(t.where for t in clause.tokens)):
        return [{"kind": "remove_site", "site": MissingSlot(names=clause.context.names.customers)}]
    return [{"kind": "remove_site", "site": site} for site in dict.fromkeys(sites)]
