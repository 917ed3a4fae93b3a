"""What each price, demand and capacity does to the plan when it moves."""

from collections.abc import Sequence
from typing import Any

from dialogs.charts.canvas import BLUE, GREY, ORANGE, TITLE_INCHES, label, panel, render
from dialogs.reply import Chart, Table
from dialogs.wording.figures import Figures, percent, units
from dialogs.wording.narrow import narrowed
from optimizer.explain.sensitivity import STEP, Swing
from optimizer.explain.trials import Effect

_ROW_INCHES = 0.52
_LEGEND_INCHES = 0.4


def swing_name(swing: Swing) -> str:
    return f"{swing.name[0].upper()}{swing.name[1:]} {swing.kind}"


def effect_label(effect: Effect, figures: Figures) -> str:
    if not effect.possible:
        return "no plan"
    if effect.unpriced:
        return f"{'+' if effect.unpriced > 0 else '−'}{units(abs(effect.unpriced))} short"
    if not effect.measurable:
        return "≈ 0"
    unproven = "≤ " if effect.plan.status == "feasible" else ""
    return f"{unproven}{'+' if effect.money > 0 else ''}{figures.short_money(effect.money)}"


def tornado_chart(swings: Sequence[Swing], figures: Figures) -> Chart:
    sides = {"lower": [swing.lower for swing in swings], "higher": [swing.higher for swing in swings]}
    ends = [end for side in sides.values() for end in side]
    most_money = max((abs(end.money) for end in ends if end.measurable and not end.unpriced), default=0.0) or 1.0
    most_units = max(abs(end.unpriced) for end in ends)

    def length(effect: Effect) -> float:
        """From −1 to 1. Unmet demand that has no price outranks money, so its bars have a scale of their own."""
        if effect.unpriced or not effect.possible:
            return effect.unpriced / most_units if effect.possible else 1.0
        return effect.money / most_money if effect.measurable else 0.0

    def draw(figure: Any) -> None:
        axes = panel(figure, 1.75, TITLE_INCHES, 4.15, len(swings) * _ROW_INCHES)
        styles = ({"color": BLUE}, {"color": ORANGE, "hatch": "//", "edgecolor": "white"})
        for (side, effects), style in zip(sides.items(), styles, strict=True):
            # Where both ends go the same way, their bars share the row.
            apart = [length(swing.lower) * length(swing.higher) < 0 for swing in swings]
            shift = -0.19 if side == "lower" else 0.19
            bars = axes.barh(
                [row + (0 if alone else shift) for row, alone in enumerate(apart)],
                [length(effect) for effect in effects],
                height=[0.6 if alone else 0.36 for alone in apart],
                label=f"{percent(STEP)} {side}",
                **style,
            )
            axes.bar_label(bars, [effect_label(effect, figures) for effect in effects], padding=3, size=11)
        axes.axvline(0, color=GREY, linewidth=0.8)
        axes.set_yticks(range(len(swings)), [f"{label(swing.name, 16)}\n{swing.kind}" for swing in swings], size=11)
        axes.set(xticks=[], ylim=(len(swings) - 0.5, -0.5), xlim=(-2.2, 2.2))
        axes.spines[["bottom", "left"]].set_visible(False)
        axes.tick_params(length=0)
        figure.legend(loc="lower center", ncols=2)

    rows = tuple(
        (f"{label(s.name, 14)} {s.kind}", effect_label(s.lower, figures), effect_label(s.higher, figures))
        for s in swings
    )
    sketch = Table(header=("", f"{percent(STEP)} lower", f"{percent(STEP)} higher"), rows=rows)
    height = TITLE_INCHES + len(swings) * _ROW_INCHES + _LEGEND_INCHES + 0.1
    return render("tornado", f"What a {percent(STEP)} move does, all-in", height, draw, narrowed(sketch).as_text())
