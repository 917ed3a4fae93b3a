"""The tables of an award, with their figures still as numbers."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from dialogs.topics.files.decision.outcome import Decision
from dialogs.wording.summary import is_uncertain
from dialogs.wording.terms import discount_standings, rule_standings
from dialogs.wording.totals import CENT
from optimizer.tender.lines import AwardLine, LineTotal, totals_by

Cell = str | float | None
Style = Literal["text", "units", "price", "quote", "money", "percent"]


class ReportColumn(NamedTuple):
    """A page is narrow, so it leaves out the columns that are not `on_page`."""

    heading: str
    style: Style = "text"
    on_page: bool = True


@dataclass(frozen=True)
class Section:
    """One table. Its name is that of its sheet."""

    name: str
    columns: Sequence[ReportColumn]
    rows: Sequence[Sequence[Cell]]
    has_total: bool = False
    notes: Sequence[str] = ()


def _section(
    name: str,
    columns: Sequence[ReportColumn],
    rows: Sequence[Sequence[Cell]],
    total: Sequence[Cell] = (),
    note: str = "",
) -> Section:
    """Without the columns that are blank throughout."""
    used = [k for k in range(len(columns)) if not rows or any(row[k] is not None for row in rows)]
    kept = [[row[k] for k in used] for row in (*rows, *([total] if total and rows else []))]
    return Section(name, [columns[k] for k in used], kept, bool(total and rows), [note] if note else [])


def award_section(decision: Decision) -> Section:
    """Each supplier's order for each item."""
    columns = [
        ReportColumn("Supplier"),
        ReportColumn("Item"),
        _units_column(decision),
        ReportColumn("Average price", "price"),
        ReportColumn("Spend", "money"),
        ReportColumn("Delivers to", on_page=False),
        ReportColumn("Code"),
        ReportColumn("Description"),
        ReportColumn("Baseline price", "price", on_page=False),
        ReportColumn("Saving", "money"),
        ReportColumn("Runner-up"),
        ReportColumn("Runner-up's price", "price"),
    ]
    rows: list[list[Cell]] = []
    for (supplier, item), own in totals_by(decision.lines, lambda line: (line.flow.supplier, line.flow.item)).items():
        priced = sum(line.flow.quantity for line in own.lines if line.baseline_price is not None)
        baseline = None if own.baseline is None else own.baseline / priced
        order: list[Cell] = [supplier, item, own.units, own.spend / own.units, own.spend, ", ".join(own.names("to"))]
        names = decision.codes.get(item), decision.descriptions.get(item)
        rows.append([*order, *names, baseline, own.saving, *_runner_up(own.lines)])
    whole = LineTotal(tuple(decision.lines))
    total: list[Cell] = ["Goods", None, None, None, whole.spend, *[None] * 4, whole.saving, None, None]
    note = "Prices are landed, and before discounts. The runner-up is the lowest bid that has no part in the order."
    if is_uncertain(decision.plan):
        note += " Its price is as listed, and the average price is over all futures."
    return _section("Award", columns, rows, total, note)


def _runner_up(lines: Sequence[AwardLine]) -> tuple[Cell, Cell]:
    """Sites may have different runners-up, whose prices are then averaged over the order."""
    bids = [(line.runner_up, line.flow.quantity) for line in lines if line.runner_up is not None]
    if not bids:
        return None, None
    price = sum(bid.landed * quantity for bid, quantity in bids) / sum(quantity for _, quantity in bids)
    return ", ".join(dict.fromkeys(bid.supplier for bid, _ in bids)), price


def supplier_section(decision: Decision) -> Section:
    """What each supplier is paid, which adds up to the plan's cost."""
    problem, plan = decision.problem, decision.plan
    columns = [
        ReportColumn("Supplier"),
        ReportColumn("Items", "units"),
        ReportColumn("Share of goods", "percent"),
        *(ReportColumn(heading, "money") for heading in ("Goods", "Discounts", "Fixed cost", "Cost")),
        ReportColumn("Baseline", "money", on_page=False),
        ReportColumn("Saving", "money"),
    ]
    orders, cost = totals_by(decision.lines, lambda line: line.flow.supplier), plan.criteria["cost"]
    all_goods = sum(own.spend for own in orders.values())
    is_priced = plan.saving is not None and all(line.baseline_price is not None for line in decision.lines)
    rows: list[list[Cell]] = []
    for name in dict.fromkeys([*orders, *plan.selected]):
        own, fixed = orders.get(name, LineTotal(())), problem.supplier[name].fixed_cost
        fixed += sum(problem.one_off_costs.get((name, item), 0.0) for item in own.names("item"))
        back = sum(each.amount for each in plan.discounts if each.supplier == name)
        paid, baseline = own.spend - back + fixed, own.baseline or 0.0
        saving = (baseline, baseline - paid) if is_priced else (None, None)
        # Of the goods, as in a limit on shares.
        share = own.spend / all_goods if all_goods else None
        rows.append([name, len(own.names("item")), share, own.spend, -back or None, fixed or None, paid, *saving])
    goods, back, fixed = (sum(cell for row in rows if isinstance(cell := row[k], float | int)) for k in (3, 4, 5))
    others = {"Extra capacity": plan.expansion_cost, "Rounding to whole units": decision.rounding}
    rows += [[name, *[None] * 5, amount, None, None] for name, amount in others.items() if abs(amount) > CENT]
    total: list[Cell] = ["Total", None, None, goods, back, fixed, cost, plan.baseline, plan.saving]
    return _section("By supplier", columns, rows, total)


def site_section(decision: Decision) -> Section:
    """Empty where there is one site."""
    columns = [
        ReportColumn("Site"),
        ReportColumn("Suppliers"),
        *(ReportColumn(name, "money") for name in ("Goods", "Baseline", "Saving")),
    ]
    sites, whole = totals_by(decision.lines, lambda line: line.flow.to), LineTotal(tuple(decision.lines))
    rows: list[list[Cell]] = [
        [site, ", ".join(own.names("supplier")), own.spend, own.baseline, own.saving]
        for site, own in sorted(sites.items(), key=lambda pair: -pair[1].spend)
        if len(sites) > 1
    ]
    total: list[Cell] = ["Goods", None, whole.spend, whole.baseline, whole.saving]
    return _section("By site", columns, rows, total, "These are before discounts and fixed costs.")


def line_section(decision: Decision) -> Section:
    """What to order from whom for each site, at the supplier's own price."""
    columns = [
        *map(ReportColumn, ("Supplier", "Item", "Code", "Description", "Deliver to")),
        _units_column(decision),
        ReportColumn("Quoted price", "quote"),
        ReportColumn("Currency"),
        ReportColumn("Landed price", "price"),
        ReportColumn("Spend", "money"),
        ReportColumn("Lead time, days", "units"),
    ]
    rows: list[list[Cell]] = []
    for line in decision.lines:
        flow, offer = line.flow, line.offer
        names = decision.codes.get(flow.item), decision.descriptions.get(flow.item)
        what: list[Cell] = [flow.supplier, flow.item, *names, flow.to, flow.quantity]
        quote: list[Cell] = [offer.unit_cost, offer.currency or decision.problem.settings.currency]
        rows.append([*what, *quote, flow.spend / flow.quantity, flow.spend, offer.lead_time])
    return _section("Order lines", columns, rows)


def discount_section(decision: Decision) -> Section:
    """Every discount on offer, earned or not."""
    standings = discount_standings(decision.problem, decision.plan)
    rows: list[list[Cell]] = [[each.text, each.verdict, each.earned or None] for each in standings]
    return _section(
        "Discounts earned", [ReportColumn("Discount"), ReportColumn("Result"), ReportColumn("Amount", "money")], rows
    )


def rule_section(decision: Decision) -> Section:
    """Those that bind come first."""
    rules = sorted(rule_standings(decision.problem, decision.plan), key=lambda rule: not rule.binds)
    rows = [[rule.text, "yes" if rule.binds else "no"] for rule in rules]
    note = "A rule binds if the plan stands at its bound, or if it shuts out a cheaper offer."
    return _section("Rules in force", [ReportColumn("Rule"), ReportColumn("Binds")], rows, note=note)


def scenario_section(decision: Decision) -> Section:
    """The last comparison."""
    columns = [
        ReportColumn("Scenario"),
        ReportColumn("Cost", "money"),
        ReportColumn("Saving", "money"),
        ReportColumn("Units short", "units"),
        ReportColumn("Suppliers"),
        ReportColumn("What it changes", on_page=False),
    ]
    rows: list[list[Cell]] = [
        [
            each.name + " (this award)" * (each.problem == decision.problem.fingerprint),
            "no plan" if each.cost is None else each.cost,
            each.saving,
            each.unmet or None,
            ", ".join(each.suppliers),
            each.changes or None,
        ]
        for each in decision.scenarios
    ]
    return _section("Scenarios compared", columns, rows, note=decision.scenarios_note)


def _units_column(decision: Decision) -> ReportColumn:
    return ReportColumn("Units on average" if is_uncertain(decision.plan) else "Units", "units")
