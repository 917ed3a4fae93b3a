"""A sender's terms for items that the problem does not yet have it offering."""

from collections.abc import Sequence
from dataclasses import replace

from pydantic import ValidationError

from nlu.reading import Names, Reading
from optimizer.refinements import AddSupplier, Refinement

# For each kind of refinement, its figure and the term of a new offer that this states.
_TERMS = {
    "cost": ("value", "unit_cost"),
    "lead_time": ("value", "lead_time"),
    "min_order": ("quantity", "min_quantity"),
    "capacity": ("value", "capacity"),
    "fixed_cost": ("value", "fixed_cost"),
}
_OF_THE_SUPPLIER = ("capacity", "fixed_cost")


def with_newcomer(names: Names, company: str) -> Names:
    """The names as if the company were a supplier that offers nothing yet."""
    return replace(names, suppliers=(*names.suppliers, company), sells={**names.sells, company: frozenset()})


def first_offer_in(reading: Reading, names: Names) -> list[AddSupplier]:
    """Of the meanings that the parser is torn between, the one new offer: who offers nothing has no terms to change."""
    meanings = (reading.clarify.asked or {}).get("meanings", {}).values() if reading.clarify else ()
    guesses = [frames[0] for frames in meanings if [frame["kind"] for frame in frames] == ["add_supplier"]]
    try:
        offers = [AddSupplier.model_validate(guess) for guess in guesses]
    except ValidationError:  # A guess has not been checked yet.
        return []
    offers = [offer for offer in offers if offer.unit_cost and names.sells.get(offer.supplier or "") == frozenset()]
    return offers if len(offers) == 1 else []


def with_offers_whole(stated: Sequence[Refinement], supplier: str, names: Names) -> list[Refinement]:
    """Each new offer comes first, with the terms that other sentences gave it. Otherwise they would be guessed."""
    sold = names.sells.get(supplier, frozenset())
    read = [(refinement, getattr(refinement, "item", None), _terms_of(refinement)) for refinement in stated]
    offers: dict[str, dict[str, float]] = {
        item: {} for _, item, terms in read if item and item not in sold and "unit_cost" in terms
    }
    rest = []
    for refinement, item, terms in read:
        targets = [name for name in offers if item == name or (item is None and not sold)]
        for name in targets:
            offers[name] |= terms
        if not (targets and terms):
            rest.append(refinement)
    for terms in list(offers.values())[1:] if not sold else ():
        for term in _OF_THE_SUPPLIER:
            terms.pop(term, None)
    added = [AddSupplier.model_validate({"supplier": supplier, "item": item} | terms) for item, terms in offers.items()]
    return [*added, *rest]


def _terms_of(refinement: Refinement) -> dict[str, float]:
    said = refinement.as_json()
    if isinstance(refinement, AddSupplier):
        return {term: said[term] for _, term in _TERMS.values() if term in said}
    figure, term = _TERMS.get(refinement.kind, ("", ""))
    return {term: said[figure]} if figure in said and "to" not in said else {}
