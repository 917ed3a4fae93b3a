"""Several plans' risks: as cumulative curves, and measure by measure."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from dialogs.charts.canvas import GREY, INK, PALE, PALETTE, TITLE_INCHES, label, panel, render
from dialogs.reply import Chart, Table
from dialogs.wording.figures import Figures, percent
from optimizer.risk_measures import Curve, Risk

# Plans often run together for a stretch, and must still be told apart there.
_DASHES = ("-", (0, (4, 1.5)), (0, (1, 1.2)), (0, (5, 1.5, 1, 1.5)), (0, (2, 2)))
_AXES = {
    "mean": "Average",
    "worst": "Worst\ncase",
    "downside": "At risk",
    "chance_over": "Over\nbudget",
    "value_at_risk": "Extra if\nunlucky",
    "opportunity": "Saved\nif lucky",
}
_SKETCH_LEVELS = (0.05, 0.5, 0.95)


def risk_curves_chart(curves: Mapping[str, Curve], titles: Mapping[str, str], budget: float, figures: Figures) -> Chart:
    low, high = min(c.totals[0] for c in curves.values()), max(c.totals[-1] for c in curves.values())
    margin = 0.04 * (high - low) or 0.01 * high or 1.0
    ends = (low - margin, high + margin)

    def draw(figure: Any) -> None:
        axes = panel(figure, 0.75, TITLE_INCHES + 0.2, 4.9, 2.6)
        for k, (name, curve) in enumerate(curves.items()):
            steps = [ends[0], *curve.totals, ends[1]], [0, *np.cumsum(curve.probability), 1]
            axes.step(*steps, where="post", label=label(f"{name}  {titles[name]}", 44), **_line(k))
        if ends[0] < budget < ends[1]:
            axes.axvline(budget, color=GREY, lw=1)
            axes.text(budget, 1.04, "budget", color=GREY, size=11, ha="center")
        axes.set(xlim=ends, ylim=(-0.02, 1.02), yticks=[0, 0.5, 1], yticklabels=["0%", "50%", "100%"])
        axes.locator_params(axis="x", nbins=5 if figures.short_money(low) != figures.short_money(high) else 3)
        ticks = [tick for tick in axes.get_xticks() if ends[0] <= tick <= ends[1]]
        write = _telling_apart(ticks, figures)
        axes.set_xticks(ticks, [write(tick) for tick in ticks])
        axes.grid(axis="y", color=PALE)
        axes.legend(loc="upper left", bbox_to_anchor=(-0.03, -0.13), handlelength=2.6)

    rows = tuple(
        (name, *(figures.short_money(float(curve.at(level))) for level in _SKETCH_LEVELS))
        for name, curve in curves.items()
    )
    sketch = Table(header=("", *(percent(level) for level in _SKETCH_LEVELS)), rows=rows).as_text()
    sketch = f"The total stays under this, with a chance of\n{sketch}"
    return render("risk_curves", "The chance of staying under each total", 3.9 + 0.25 * len(curves), draw, sketch)


def risk_measures_chart(risks: Mapping[str, Risk], figures: Figures) -> Chart:
    """Parallel coordinates. Each axis runs from the worst of these plans up to the best."""
    values = {name: [getattr(risk, name) for risk in risks.values()] for name in _AXES}
    write = {name: percent if name == "chance_over" else figures.short_money for name in _AXES}

    def draw(figure: Any) -> None:
        axes = panel(figure, 0, TITLE_INCHES, 6, 3.85)
        axes.set(xlim=(-0.85, len(_AXES) - 0.45), ylim=(-0.5, 1.5))
        axes.set_axis_off()
        heights = []
        for x, (name, heading) in enumerate(_AXES.items()):
            worst, best = sorted((min(values[name]), max(values[name])), reverse=name != "opportunity")
            alike = write[name](best) == write[name](worst)
            heights.append([0.5 if alike else (value - worst) / (best - worst) for value in values[name]])
            axes.plot([x, x], [0, 1], color="#B0B0B0", lw=1)
            axes.text(x, 1.2, heading, ha="center", va="bottom", size=11, weight="bold")
            axes.text(x, 1.07, write[name](best), ha="center", size=10, color=INK)
            axes.text(x, -0.13, "all alike" if alike else write[name](worst), ha="center", size=10, color=GREY)
        for k, name in enumerate(risks):
            axes.plot([column[k] for column in heights], marker="o", ms=5, label=name, **_line(k))
        for y, word in ((1, "best"), (0, "worst")):
            axes.text(-0.15, y, word, ha="right", va="center", size=10, color=GREY)
        axes.legend(loc="center", bbox_to_anchor=(0.5, 0.115), ncols=len(risks), handlelength=2.6, columnspacing=1.2)
        axes.text(-0.7, -0.45, "Unlucky and lucky: one case in 20, against the plan's average.", size=11, color=GREY)

    rows = tuple((heading.replace("\n", " "), *map(write[name], values[name])) for name, heading in _AXES.items())
    sketch = Table(header=("", *risks), rows=rows).as_text()
    return render("risk_measures", "What each plan is good at", TITLE_INCHES + 3.85, draw, sketch)


def _line(position: int) -> dict[str, Any]:
    return {"color": PALETTE[position], "linestyle": _DASHES[position], "linewidth": 2.2}


def _telling_apart(amounts: list[float], figures: Figures) -> Callable[[float], str]:
    return figures.short_money if len(set(map(figures.short_money, amounts))) == len(amounts) else figures.money
