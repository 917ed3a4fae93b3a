"""Checks a refinement's names against a problem."""

from collections.abc import Collection

from optimizer.errors import RefinementError
from optimizer.problem import Problem
from optimizer.spelling import suggestion
from optimizer.tables import Offer, fits


def check_name(name: str | None, known: Collection[str], kind: str) -> None:
    if name is not None and name not in known:
        raise RefinementError(f"I don't know any {kind} called “{name}”.{suggestion(name, known)}")


def matching_offers(problem: Problem, supplier: str | None, item: str | None, to: str | None = None) -> list[Offer]:
    """The offers that fit all three filters. Raises RefinementError, with the reason, if there are none."""
    check_name(supplier, problem.supplier, "supplier")
    check_name(item, problem.items, "item")
    check_name(to, (*problem.customers, *problem.supplier), "site")
    sold = [offer for offer in problem.offers if fits(supplier, offer.supplier) and fits(item, offer.item)]
    if not sold:
        raise RefinementError(f"{supplier} doesn't offer {item}." if supplier else f"Nobody offers {item}.")
    delivered = [offer for offer in sold if to is None or (fits(offer.to, to) and to in problem.sites[offer.item])]
    if not delivered:
        who = f"{supplier} doesn't deliver" if supplier else "Nobody delivers"
        raise RefinementError(f"{who} {item or 'anything'} to {to}.")
    return delivered
