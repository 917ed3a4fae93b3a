"""How the plan has moved from change to change."""

from collections.abc import Sequence
from typing import Any

from dialogs.charts.canvas import BLUE, GREY, TITLE_INCHES, panel, render
from dialogs.reply import Chart
from dialogs.wording.figures import LABELS, Figures
from optimizer.plan import Plan

_BLOCK_INCHES = 1.55
_SPARKS = "▁▂▃▄▅▆▇█"


def progress_chart(plans: Sequence[Plan], figures: Figures) -> Chart:
    """`plans` are the opening plan, then the plan after each change."""
    steps = {step: plan for step, plan in enumerate(plans) if plan.status != "infeasible"}
    measures = ["cost", "unmet", *(["lateness"] if any(plan.criteria["lateness"] for plan in steps.values()) else [])]
    series = {measure: [plan.criteria[measure] for plan in steps.values()] for measure in measures}
    height = TITLE_INCHES + len(measures) * _BLOCK_INCHES + 0.6

    def draw(figure: Any) -> None:
        from matplotlib.ticker import MaxNLocator

        ticks = list(range(0, len(plans), 1 + len(plans) // 12))
        for position, (measure, values) in enumerate(series.items()):
            axes = panel(figure, 0.95, TITLE_INCHES + position * _BLOCK_INCHES + 0.35, 4.15, _BLOCK_INCHES - 0.5)
            axes.set_title(LABELS[measure], x=-0.19, y=1.03)
            if measure != "lateness":
                low, high = (
                    zip(*(plan.outcomes.span(measure) for plan in steps.values()), strict=True) if steps else ((), ())
                )
                axes.vlines(list(steps), low, high, color=BLUE, alpha=0.25, lw=7)
            axes.plot(list(steps), values, color=BLUE, marker="o", clip_on=False)
            for last in values[-1:]:
                axes.annotate(
                    figures.brief(measure, last),
                    (max(steps), last),
                    (9, 0),
                    textcoords="offset points",
                    va="center",
                    weight="bold",
                )
            if measure != "cost":
                axes.set_ylim(0, max(1.08 * axes.get_ylim()[1], 1))
            axes.yaxis.set_major_locator(MaxNLocator(2))
            axes.yaxis.set_major_formatter(lambda value, _, measure=measure: figures.brief(measure, value))
            axes.set_xlim(-0.25, len(plans) - 0.85)
            bottom = position == len(measures) - 1
            axes.set_xticks(ticks, [(str(tick) if tick else "start") if bottom else "" for tick in ticks])
        figure.text(
            0.5, 0.12 / height, "After each change.  Bands: best to worst case.", ha="center", size=11, color=GREY
        )

    sketch = "\n".join(
        f"{LABELS[measure]:<11} {_sparkline(values[-30:])} "
        f"{figures.brief(measure, values[0])} → {figures.brief(measure, values[-1])}"
        for measure, values in series.items()
        if values
    )
    return render("progress", "How the plan has moved", height, draw, sketch)


def _sparkline(values: Sequence[float]) -> str:
    low, spread = min(values), max(values) - min(values)
    return "".join(_SPARKS[round((len(_SPARKS) - 1) * (value - low) / spread) if spread else 0] for value in values)
