"""Where the money goes."""

from collections import defaultdict
from typing import Any

from dialogs.charts.canvas import BLUE, ORANGE, TITLE_INCHES, label, panel, render, text_bars
from dialogs.reply import Chart
from dialogs.wording.figures import Figures
from optimizer.plan import Plan

_MOST_ITEMS = 9
_ROW_INCHES = 0.38


def cost_chart(plan: Plan, figures: Figures) -> Chart:
    by_item: dict[str, float] = defaultdict(float)
    for flow in plan.flows:
        by_item[flow.item] += flow.spend
    paid = sorted(by_item.items(), key=lambda entry: -entry[1])
    if len(paid) > _MOST_ITEMS:
        rest = paid[_MOST_ITEMS - 1 :]
        paid = [*paid[: _MOST_ITEMS - 1], (f"{len(rest)} other items", sum(money for _, money in rest))]
    paid += [
        (name, money)
        for name, money in (("fixed costs", plan.fixed_cost), ("extra capacity", plan.expansion_cost))
        if money
    ]
    other = plan.objective - plan.criteria["cost"] - plan.criteria["shortage"]
    weighed = [
        entry for entry in (("shortages", plan.criteria["shortage"]), ("delays, risk etc.", other)) if entry[1] > 0.5
    ]
    rows = [*paid, *weighed] or [("nothing bought", 0.0)]
    legend_inches = 0.4 if weighed else 0.0

    def draw(figure: Any) -> None:
        axes = panel(figure, 1.95, TITLE_INCHES, 3.9, len(rows) * _ROW_INCHES)
        styles = (
            {"color": BLUE, "label": "paid out"},
            {"color": ORANGE, "hatch": "//", "edgecolor": "white", "label": "counted, not paid"},
        )
        for start, group, style in zip((0, len(paid)), (paid, weighed), styles, strict=True):
            bars = axes.barh(range(start, start + len(group)), [money for _, money in group], height=0.7, **style)
            axes.bar_label(bars, [figures.short_money(money) for _, money in group], padding=4)
        axes.set_yticks(range(len(rows)), [label(name, 19) for name, _ in rows], size=12)
        axes.set(xticks=[], ylim=(len(rows) - 0.5, -0.5), xlim=(0, 1.32 * max(money for _, money in rows) or 1))
        axes.spines["bottom"].set_visible(False)
        axes.tick_params(length=0)
        if weighed:
            figure.legend(loc="lower center", ncols=2)

    title = f"Where the {figures.short_money(plan.criteria['cost'])} goes"
    height = TITLE_INCHES + len(rows) * _ROW_INCHES + 0.15 + legend_inches
    return render("cost", title, height, draw, text_bars(dict(rows), figures.short_money))
