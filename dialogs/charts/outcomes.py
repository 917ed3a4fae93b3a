"""How plans turn out: the average, and every case around it."""

from collections.abc import Mapping
from typing import Any

from dialogs.charts.canvas import BLUE, GREY, INK, TITLE_INCHES, label, panel, render
from dialogs.reply import Chart
from dialogs.wording.figures import LABELS, Figures
from dialogs.wording.summary import is_uncertain
from optimizer.plan import Plan

_ROW_INCHES, _HEADING_INCHES = 0.4, 0.42
_SKETCH_WIDTH = 20


def outcomes_chart(plans: Mapping[str, Plan], figures: Figures) -> Chart:
    """The last plan is the one in focus."""
    measures = ["cost", "unmet", *(["lateness"] if any(plan.criteria["lateness"] for plan in plans.values()) else [])]
    uncertain = any(map(is_uncertain, plans.values()))
    block = _HEADING_INCHES + len(plans) * _ROW_INCHES
    height = TITLE_INCHES + len(measures) * block + (0.45 if uncertain else 0.1)

    def draw(figure: Any) -> None:
        # One set of axes for all measures, each scaled to its own largest value: axes are what is slow to draw.
        axes = panel(figure, 0, TITLE_INCHES, 6, height - TITLE_INCHES)
        axes.set(xlim=(0, 6), ylim=(height - TITLE_INCHES, 0))
        axes.set_axis_off()
        for position, measure in enumerate(measures):
            top = position * block
            axes.text(0.15, top + 0.22, LABELS[measure], weight="bold", va="center")
            scale = 3.0 / (max(_span(plan, measure)[1] for plan in plans.values()) or 1.0)
            for row, (name, plan) in enumerate(plans.items()):
                y, mean = top + _HEADING_INCHES + (row + 0.4) * _ROW_INCHES, plan.criteria[measure]
                low, high = _span(plan, measure)
                axes.text(1.2, y, label(name, 10), ha="right", va="center")
                axes.barh(y, max(mean * scale, 0.01), 0.28, 1.3, color=BLUE if row == len(plans) - 1 else "#B0B0B0")
                text = figures.brief(measure, mean)
                if figures.brief(measure, low) != figures.brief(measure, high):
                    axes.plot([1.3 + low * scale, 1.3 + high * scale], [y, y], color=INK, marker="|", ms=12, mew=1.5)
                    axes.text(
                        1.38 + high * scale,
                        y + 0.1,
                        _span_text(low, high, measure, figures),
                        size=10,
                        color=GREY,
                        va="center",
                    )
                    y -= 0.08
                axes.text(1.38 + high * scale, y, text, va="center")
        if uncertain:
            axes.text(
                0.15,
                height - TITLE_INCHES - 0.15,
                "Bar: the average.  Line: from the best case to the worst.",
                size=11,
                color=GREY,
            )

    title = "How the plan turns out" if len(plans) == 1 else f"Outcomes: {' and '.join(name.lower() for name in plans)}"
    return render("outcomes", title, height, draw, _sketch(plans, figures))


def _span(plan: Plan, measure: str) -> tuple[float, float]:
    return (plan.criteria[measure],) * 2 if measure == "lateness" else plan.outcomes.span(measure)


def _span_text(low: float, high: float, measure: str, figures: Figures) -> str:
    return f"{figures.brief(measure, low)} to {figures.brief(measure, high)}"


def _sketch(plans: Mapping[str, Plan], figures: Figures) -> str:
    """Solid up to the average, and shaded on to the worst case."""
    lines, pad = [], max(map(len, plans))
    for measure, heading in (("cost", "Cost"), ("unmet", "Short")):
        largest = max(_span(plan, measure)[1] for plan in plans.values())
        if not largest and measure == "unmet":
            continue
        scale = _SKETCH_WIDTH / (largest or 1.0)
        for row, (name, plan) in enumerate(plans.items()):
            bar = ("█" * round(plan.criteria[measure] * scale)).ljust(round(_span(plan, measure)[1] * scale), "░")
            shown = figures.brief(measure, plan.criteria[measure])
            lines.append(f"{'' if row else heading:<5} {name:<{pad}} {bar or '▏'} {shown}")
    return "\n".join(lines)
