"""The frontier of cost against resilience, with its lettered plans, its knee and its jumps."""

from collections.abc import Callable, Mapping
from itertools import pairwise
from typing import Any

from dialogs.charts.canvas import BLUE, GREY, INK, ORANGE, PALE, TITLE_INCHES, panel, render, text_bars
from dialogs.reply import Chart
from dialogs.wording.figures import Figures
from optimizer.resilience.frontier import Frontier

_HEIGHT = 4.6


def frontier_chart(
    frontier: Frontier,
    plans: Mapping[str, tuple[float, float]],
    axis_names: tuple[str, str],
    figures: Figures,
    shown_loss: Callable[[float], str],
) -> Chart:
    """Costs are drawn as extra over the cheapest plan, since they often differ only in the third digit."""
    base, knee = frontier.cheapest.cost, frontier.knee
    corners = [point for segment in frontier.segments for point in segment] + [frontier.safest]
    width = frontier.safest.cost - base
    cost_name, loss_name = axis_names

    def draw(figure: Any) -> None:
        figure.text(0.025, 1 - (TITLE_INCHES + 0.1) / _HEIGHT, loss_name, color=GREY, size=11)
        axes = panel(figure, 0.95, TITLE_INCHES + 0.25, 4.8, _HEIGHT - TITLE_INCHES - 0.95)
        for before, after in frontier.jumps:
            axes.axvspan(before.cost - base, after.cost - base, color=PALE, ec="white", lw=2)
            if after.cost - before.cost > 0.12 * width:
                middle = (before.cost + after.cost) / 2 - base
                axes.text(middle, 0.03, "jump", transform=axes.get_xaxis_transform(), ha="center", color=GREY, size=11)
        for start, end in pairwise(corners):
            # No plan lies on the way down a step.
            style: dict[str, Any] = {"ls": ":", "lw": 1.5} if start.cost == end.cost else {"lw": 2.5}
            axes.plot([start.cost - base, end.cost - base], [start.loss, end.loss], color=BLUE, **style)
        for letter, (cost, loss) in plans.items():
            is_knee = knee is not None and abs(cost - knee.cost) < 1e-3 * width
            axes.plot(cost - base, loss, "o", ms=10, color=ORANGE if is_knee else INK, mec="white", zorder=3)
            text = f"{letter}, the knee" if is_knee else letter
            axes.annotate(text, (cost - base, loss), (6, 7), textcoords="offset points", weight="bold")
        axes.margins(0.06, 0.14)
        axes.locator_params(nbins=5)
        axes.xaxis.set_major_formatter(
            lambda value, _: f"+{figures.short_money(value)}" if value > 0 else "" if value else "0"
        )
        axes.yaxis.set_major_formatter(lambda value, _: shown_loss(value) if value >= 0 else "")
        axes.set_xlabel(f"{cost_name} above {figures.money(base)}", color=GREY, size=11)

    bars = {
        f"{letter} +{figures.short_money(max(round(cost - base, 2), 0))}": loss
        for letter, (cost, loss) in plans.items()
    }
    title = "Fixed against running costs" if cost_name == "Fixed cost" else "Cost against resilience"
    return render("frontier", title, _HEIGHT, draw, f"{loss_name}\n{text_bars(bars, shown_loss)}")
