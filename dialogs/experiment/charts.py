"""The experiments' charts."""

from collections.abc import Mapping, Sequence
from typing import Any

from dialogs.charts.canvas import BLUE, GREY, ORANGE, PALE, TITLE_INCHES, panel, render
from dialogs.experiment.measures import percent
from dialogs.experiment.runs import CLOSE, LEVELS
from dialogs.reply import Chart

_COLOURS, _MARKERS = (BLUE, ORANGE, GREY), "os^"
_LEGEND_INCHES = 0.4
LEVEL_LABELS = ("none", *(f"{level:g}" for level in LEVELS))

Series = Mapping[str, Sequence[float]]


def distance_chart(name: str, title: str, lines: Series, behind: Sequence[Sequence[Sequence[float]]] = ()) -> Chart:
    """`behind` holds, for each line, the replications that it sums up."""

    def draw(figure: Any) -> None:
        from matplotlib.ticker import MaxNLocator

        axes = panel(figure, 0.95, TITLE_INCHES + _LEGEND_INCHES, 4.85, 2.75)
        axes.axhspan(0, CLOSE, color=PALE, lw=0)
        for runs, colour in zip(behind, _COLOURS, strict=False):
            for distances in runs:
                axes.plot(distances, color=colour, alpha=0.22, lw=1)
        _plot(axes, lines)
        # Distances run from thousands of percent down to nothing at all.
        axes.set_yscale("symlog", linthresh=CLOSE, linscale=0.5)
        axes.set_ylim(0, max(1.5 * axes.dataLim.y1, 1))
        axes.yaxis.set_major_formatter(lambda value, _: f"{value:,.0%}")
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
        axes.set_xlabel("Refinements")
        _legend(figure, axes)

    sketch = "\n".join(f"{label}: {percent(line[0])} → {percent(line[-1])}" for label, line in lines.items())
    return render(name, title, 4.35, draw, sketch)


def confidence_chart(widths: Series, objectives: Series) -> Chart:
    rises = {label: [100 * (value / line[0] - 1) for value in line] for label, line in objectives.items()}

    def draw(figure: Any) -> None:
        blocks = {"Interval width of unmet demand, units": widths, "Rise in the objective, %": rises}
        for position, (title, lines) in enumerate(blocks.items()):
            axes = panel(figure, 0.7, TITLE_INCHES + _LEGEND_INCHES + 0.35 + 2.05 * position, 5.1, 1.3)
            axes.set_title(title)
            _plot(axes, lines)
            axes.set_xticks(range(len(LEVEL_LABELS)), LEVEL_LABELS)
        axes.set_xlabel("Confidence β")
        _legend(figure, axes)

    sketch = "\n".join(
        f"{label}: width {line[0]:.1f} → {line[-1]:.1f}, objective {rises[label][-1]:+.1f}%"
        for label, line in widths.items()
    )
    return render("confidence", "Asking for more confidence", 5.3, draw, sketch)


def _plot(axes: Any, lines: Series) -> None:
    for (label, values), colour, marker in zip(lines.items(), _COLOURS, _MARKERS, strict=False):
        axes.plot(values, color=colour, marker=marker, ms=4, lw=2, label=label, clip_on=False)


def _legend(figure: Any, axes: Any) -> None:
    top = 1 - (TITLE_INCHES - 0.12) / figure.get_figheight()
    handles = axes.get_legend_handles_labels()
    figure.legend(*handles, loc="upper left", bbox_to_anchor=(0.01, top), ncols=3, columnspacing=1, handlelength=1.4)
