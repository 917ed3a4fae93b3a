"""Plan A against plan B, criterion by criterion."""

from collections.abc import Mapping, Sequence
from typing import Any

from dialogs.charts.canvas import BLUE, GREY, INK, ORANGE, TITLE_INCHES, panel, render
from dialogs.reply import Chart
from dialogs.wording.figures import LABELS, Figures

_ROW_INCHES = 0.86
_SKETCH_WIDTH = 12
_STYLES = ({"color": BLUE}, {"color": ORANGE, "hatch": "//", "edgecolor": "white"})


def versus_chart(a: Mapping[str, float], b: Mapping[str, float], names: Sequence[str], figures: Figures) -> Chart:
    """Each criterion has its own scale, from zero. Words mark the better plan, since a longer bar can mean either."""
    rows = []
    for name in names:
        values = (a[name], b[name])
        shown = [figures.brief(name, value) for value in values]
        if shown[0] == shown[1]:
            shown = [figures.bare(name, value) for value in values]
        best = (max if name == "reputation" else min)(values)
        better = [value == best and shown[0] != shown[1] for value in values]
        rows.append((LABELS[name], [value / (max(values) or 1.0) for value in values], shown, better))

    def draw(figure: Any) -> None:
        axes = panel(figure, 0.15, TITLE_INCHES, 5.7, len(rows) * _ROW_INCHES)
        axes.set(xlim=(-0.09, 1.75), ylim=(3.4 * len(rows) - 0.6, -0.6))
        axes.set_axis_off()
        for k, (title, lengths, shown, better) in enumerate(rows):
            axes.text(-0.09, 3.4 * k, title, weight="bold", va="center")
            for side, letter in enumerate("AB"):
                y, wins = 3.4 * k + 0.95 * (side + 1), better[side]
                axes.barh(y, lengths[side], height=0.8, **_STYLES[side])
                axes.text(-0.08, y, letter, va="center")
                text = shown[side] + ("  better" if wins else "")
                axes.text(lengths[side] + 0.025, y, text, va="center", color=INK if wins else GREY)

    sketch = "\n".join(
        f"{'' if side else title:<18} {letter} {'█' * round(_SKETCH_WIDTH * lengths[side]) or '▏'} {shown[side]}"
        for title, lengths, shown, _ in rows
        for side, letter in enumerate("AB")
    )
    return render("versus", "Plan A against plan B", TITLE_INCHES + len(rows) * _ROW_INCHES + 0.1, draw, sketch)
