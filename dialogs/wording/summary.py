"""One plan in words and tables."""

from collections import defaultdict
from collections.abc import Mapping

from dialogs.narrow import PHONE_WIDTH
from dialogs.reply import Part, Table, Text
from dialogs.wording.figures import LABELS, Figures, count_of, largest_first, listing, percent, units
from dialogs.wording.rules import binding_sentences
from dialogs.wording.short_names import short_names
from dialogs.wording.totals import beyond_purchases, saving_sentence
from dialogs.wording.whole_tables import award_file
from optimizer.criteria import RATE_SETTINGS, stated_rate
from optimizer.explain.binding import binding_rules
from optimizer.explain.bottleneck import supply_limits
from optimizer.network import Network
from optimizer.plan import Plan
from optimizer.problem import Problem

NO_PLAN = "No plan meets all the rules in your tables. Loosen a limit, or add a supplier."
MOST_AWARDS = 14
_MOST_SUPPLIERS, _MOST_SHORTAGES = 10, 3
# What a supplier ships is named beside its spend only if it takes no more letters than this.
_LONGEST_LOAD = 20


def is_uncertain(plan: Plan) -> bool:
    """Whether it was worked out for more than one case."""
    return len(plan.outcomes.probability) > 1


def proof(plan: Plan) -> str:
    """A proof says nothing of suppliers or prices that are not in the tables."""
    if plan.status != "optimal":
        return proof_caveat(plan)
    claim = "best" if plan.gap < 1e-6 else f"within {percent(plan.gap)} of the best"
    return f"It is proven {claim} for these offers."


def proof_caveat(plan: Plan) -> str:
    """Empty for a plan that is proven."""
    if plan.status != "feasible":
        return ""
    if plan.gap > 0.99:
        return "I ran out of time before I could tell how far this is from the best plan."
    return f"I ran out of time to prove it best: another plan could be up to {percent(plan.gap)} better."


def plan_summary(problem: Problem, plan: Plan, title: str, with_awards: bool = False) -> list[Part]:
    """The money first, then who gets it, then what falls short. `with_awards` adds who gets each item."""
    if plan.status == "infeasible":
        return [Text(text=NO_PLAN)]
    figures = Figures(problem.settings.currency)
    cost = f"{figures.money(plan.criteria['cost'])}{on_average(plan)}"
    lead = (
        f"{title}: {cost}, with {count_of(len(plan.selected), 'supplier')}.",
        saving_sentence(plan, figures),
        proof(plan),
    )
    rest = (_cost_range(plan, figures), shortage_sentence(problem, plan), *_other_figures(problem, plan, figures))
    pairs = awards(plan)
    itemised = with_awards and len({supplier for _, supplier in pairs}) < len(pairs) <= MOST_AWARDS
    whole = award_file(plan, figures.currency) if with_awards and len(plan.flows) > MOST_AWARDS else None
    return [
        Text(text=" ".join(filter(None, lead))),
        *([spend_table(plan, figures).model_copy(update={"whole": whole})] if plan.flows else []),
        *([awards_table(problem, plan)] if itemised else []),
        *(
            [_sites_table(plan)]
            if with_awards and plan.flows and len(problem.items) == 1 < len(problem.customers)
            else []
        ),
        *([Text(text=" ".join(filter(None, rest)))] if any(rest) else []),
    ]


def on_average(plan: Plan) -> str:
    """To follow a figure that differs from case to case."""
    return " on average" if is_uncertain(plan) else ""


def awards(plan: Plan) -> dict[tuple[str, str], float]:
    """Expected units by item and supplier."""
    totals: dict[tuple[str, str], float] = defaultdict(float)
    for flow in plan.flows:
        totals[flow.item, flow.supplier] += flow.quantity
    return totals


def award_spend(plan: Plan) -> dict[tuple[str, str], float]:
    """Expected money by item and supplier, before discounts."""
    totals: dict[tuple[str, str], float] = defaultdict(float)
    for flow in plan.flows:
        totals[flow.item, flow.supplier] += flow.spend
    return totals


def spend_table(plan: Plan, figures: Figures) -> Table:
    """What each supplier is paid, adding up to the plan's cost."""
    spend, pairs = plan.spend, awards(plan)
    members = largest_first(spend, "supplier", _MOST_SUPPLIERS)
    label_of = {name: label for label, names in members.items() for name in names}
    loads: dict[str, dict[str, float]] = {label: defaultdict(float) for label in members}
    for (item, supplier), quantity in pairs.items():
        loads[label_of[supplier]][item] += quantity
    names, one_item = short_names(members, PHONE_WIDTH), len({item for item, _ in pairs}) == 1
    rows = [
        (
            names[label],
            units(sum(loads[label].values())) if one_item else _load(loads[label]),
            figures.money(sum(spend[name] for name in own)),
        )
        for label, own in members.items()
    ]
    rows += [(name, "", figures.money(amount)) for name, amount in beyond_purchases(plan, with_discounts=False).items()]
    if len(rows) > 1:
        rows.append(("Cost", "", figures.money(plan.criteria["cost"])))
    return Table(header=("Supplier", "Units" if one_item else "Ships", "Spend"), rows=tuple(rows), labels=2 - one_item)


def _load(quantities: Mapping[str, float]) -> str:
    named = " ".join(f"{units(quantity)} × {item}" for item, quantity in quantities.items())
    if len(quantities) == 1 and len(named) <= _LONGEST_LOAD:
        return named
    return count_of(len(quantities), "item") if quantities else "nothing"


def awards_table(problem: Problem, plan: Plan) -> Table:
    """Who gets each item. Only the largest orders are listed."""
    totals, spend = awards(plan), award_spend(plan)
    largest = sorted(totals, key=lambda award: -spend[award])
    shown = largest if len(largest) <= MOST_AWARDS else largest[: MOST_AWARDS - 1]
    order = {item: position for position, item in enumerate(problem.items)}
    names = short_names((name for award in shown for name in award), PHONE_WIDTH)
    price = Figures(problem.settings.currency).price
    rows = [
        (
            names[item],
            names[supplier],
            units(totals[item, supplier]),
            price(spend[item, supplier] / (totals[item, supplier] or 1)),
        )
        for item, supplier in sorted(shown, key=lambda award: (order[award[0]], -totals[award]))
    ]
    if rest := len(largest) - len(shown):
        rows.append(("…", count_of(rest, "smaller order"), "", ""))
    return Table(header=("Item", "Supplier", "Units", "Price"), rows=tuple(rows), labels=2)


def _sites_table(plan: Plan) -> Table:
    """With one item, the award is who serves each site."""
    rows = [(flow.to, flow.supplier, units(flow.quantity)) for flow in sorted(plan.flows, key=lambda flow: flow.to)]
    rest = [("…", count_of(len(rows) - MOST_AWARDS, "more order"), "")] if rows[MOST_AWARDS:] else []
    return Table(header=("Site", "Supplier", "Units"), rows=(*rows[:MOST_AWARDS], *rest), labels=2)


def reported_criteria(problem: Problem, *plans: Plan) -> list[str]:
    """Cost and shortage always, and the others where they are in play."""
    limited = {rule.criterion for rule in problem.rules}
    in_play = [name for name in RATE_SETTINGS if stated_rate(problem, name) or name in limited]
    if "lateness" not in in_play and any(need.due_days is not None for need in problem.demand):
        in_play.insert(0, "lateness")
    return ["cost", "unmet", *(name for name in in_play if all(name in plan.criteria for plan in plans))]


def figures_table(problem: Problem, plan: Plan, figures: Figures) -> Table:
    """A range is that of the same figure, from the best case to the worst."""
    rows = [
        (LABELS[name], figures.bare(name, plan.criteria[name]), _range(plan, name, figures))
        for name in reported_criteria(problem, plan)
    ]
    header = ("", "Average" if is_uncertain(plan) else "Total", "Range")
    columns = 3 if any(spread for *_, spread in rows) else 2
    return Table(header=header[:columns], rows=tuple(row[:columns] for row in rows))


def _range(plan: Plan, criterion: str, figures: Figures) -> str:
    if criterion not in ("cost", "unmet"):
        return ""
    low, high = figures.ends(criterion, *plan.outcomes.span(criterion))
    return "" if low == high else f"{low} to {high}"


def _cost_range(plan: Plan, figures: Figures) -> str:
    spread = _range(plan, "cost", figures)
    return f"From the best case to the worst, the cost runs from {spread}." if spread else ""


def _other_figures(problem: Problem, plan: Plan, figures: Figures) -> list[str]:
    sentences = []
    for name in reported_criteria(problem, plan)[2:]:
        if name == "lateness":
            sentences.append(_lateness(plan, figures))
        elif name != "suppliers" and plan.criteria[name]:
            sentences.append(f"{LABELS[name]}: {figures.of(name, plan.criteria[name])}.")
    return sentences


def _lateness(plan: Plan, figures: Figures) -> str:
    late = [days for days in plan.days_late.values() if days > 0]
    if len(late) < 2:
        return f"Deliveries are {figures.of('lateness', late[0])} late." if late else "Nothing is late."
    each = figures.span("lateness", min(late), max(late))
    return f"Deliveries to {len(late):,} sites are {each} late, {count_of(sum(late), 'day')} in all."


def shortage_sentence(problem: Problem, plan: Plan) -> str:
    """The largest shortages and their cause, or nothing if there are none."""
    if not plan.shortfalls:
        return ""
    worst = sorted(plan.shortfalls, key=lambda short: -short.quantity)
    shown = worst if len(worst) <= _MOST_SHORTAGES else worst[: _MOST_SHORTAGES - 1]
    several, items = len(problem.customers) > 1, short_names((short.item for short in shown), PHONE_WIDTH)
    places = [f"{units(s.quantity)} × {items[s.item]}{f' in {s.customer}' if several else ''}" for s in shown]
    if rest := worst[len(shown) :]:
        places.append(f"{count_of(len(rest), 'smaller shortage')}, {count_of(plan.criteria['unmet'], 'unit')} in all")
    return f"Short{on_average(plan)}: {listing(places)}. {shortage_reason(problem, plan)}"


def shortage_reason(problem: Problem, plan: Plan) -> str:
    """Only what follows from the tables, and the buyer's rules that bind. Anything finer takes a solve."""
    rules = binding_rules(problem, plan, with_capacities=False)
    return f"{_scarcity(problem, plan)} {binding_sentences(rules, problem)}".strip()


def _scarcity(problem: Problem, plan: Plan) -> str:
    limits = supply_limits(problem)
    scarce = sorted(
        (i for i in limits if limits[i] < problem.requirement[i] * (1 - 1e-9)),
        key=lambda i: limits[i] / problem.requirement[i],
    )
    # A component is only scarce if every maker of the product needs it.
    bought_whole = any(role == "source" and item in problem.components for (_, item), role in problem.roles.items())
    demanded = {need.item for need in problem.demand}
    for item in (item for item in scarce if item in demanded or not bought_whole):
        if not limits[item]:
            return f"Nobody is left to supply {item}."
        # A limit that the plan stays well clear of is not the reason.
        if (
            sum(flow.quantity for flow in plan.flows if flow.item == item)
            < (0.9 if is_uncertain(plan) else 0.999) * limits[item]
        ):
            continue
        supply, need = units(limits[item]), units(problem.requirement[item])
        return f"All {item} suppliers together can ship {supply} of the {need} needed."
    served = Network(problem).into
    for short in plan.shortfalls:
        if (short.customer, short.item) not in served:
            return f"Nobody delivers {short.item} to {short.customer}."
    if not problem.mean_shortage_cost:
        return "Your suppliers' capacity and your rules allow no more."
    return "Covering that is beyond your suppliers and rules, or would cost more than going short."
