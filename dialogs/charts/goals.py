"""Plans side by side on cost and risk, with the manager's goals."""

from collections.abc import Mapping
from typing import Any

from dialogs.charts.canvas import BLUE, RED, TITLE_INCHES, label, panel, render, text_bars
from dialogs.reply import Chart
from dialogs.wording.figures import Figures

_ROW_INCHES, _HEADING_INCHES = 0.34, 0.42
_BARS_START, _BARS_INCHES = 1.5, 3.3


def goals_chart(levels: Mapping[str, Mapping[str, float]], goals: Mapping[str, float], figures: Figures) -> Chart:
    """`levels` is by measure and then by plan, and `goals` by measure. The last plan is the one in focus."""
    block = _HEADING_INCHES + _ROW_INCHES * len(next(iter(levels.values())))
    height = block * len(levels) + 0.1

    def draw(figure: Any) -> None:
        axes = panel(figure, 0, TITLE_INCHES, 6, height)
        axes.set(xlim=(0, 6), ylim=(height, 0))
        axes.set_axis_off()
        for position, (measure, by_plan) in enumerate(levels.items()):
            top, goal = position * block, goals.get(measure)
            scale = _BARS_INCHES / (max(*by_plan.values(), goal or 0.0) or 1.0)
            axes.text(0.15, top + 0.22, measure, weight="bold", va="center")
            for row, (name, level) in enumerate(by_plan.items()):
                y = top + _HEADING_INCHES + (row + 0.4) * _ROW_INCHES
                axes.text(_BARS_START - 0.1, y, label(name, 12), ha="right", va="center")
                colour = BLUE if row == len(by_plan) - 1 else "#B0B0B0"
                axes.barh(y, max(level * scale, 0.01), 0.24, _BARS_START, color=colour)
                axes.text(5.85, y, figures.short_money(level), ha="right", va="center")
            if goal is not None:
                x = _BARS_START + goal * scale
                axes.plot([x, x], [top + _HEADING_INCHES - 0.05, top + block - 0.02], color=RED, lw=2)
                axes.text(5.85, top + 0.22, f"goal {figures.short_money(goal)}", color=RED, ha="right", va="center")

    sketches = []
    for measure, by_plan in levels.items():
        bars = {**by_plan, "Goal": goals[measure]} if measure in goals else by_plan
        sketches += [measure, text_bars(bars, figures.short_money)]
    return render("goals", "Cost against risk: shorter is better", TITLE_INCHES + height, draw, "\n".join(sketches))
