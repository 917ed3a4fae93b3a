"""The look that all charts share, and the one place where they are rendered."""

from __future__ import annotations

import io
import threading
import unicodedata
import warnings
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

from dialogs.reply import Chart
from dialogs.wording.narrow import PHONE_WIDTH

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Okabe and Ito's palette, without its yellow, which is faint on white.
BLUE, ORANGE, GREEN, RED, SKY, PINK = "#0072B2", "#E69F00", "#009E73", "#D55E00", "#56B4E9", "#CC79A7"
PALETTE = (BLUE, ORANGE, GREEN, RED, SKY, PINK)
INK, GREY, PALE = "#222222", "#767676", "#E4E4E4"

# At this width, 12-point type stays legible when the picture is shrunk to a phone.
WIDTH_INCHES = 6.0
TITLE_INCHES = 0.55
_STYLE: Any = {
    "font.size": 12,
    "text.color": INK,
    "text.parse_math": False,  # a name or a currency with a dollar sign is text
    "axes.edgecolor": GREY,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": 12,
    "axes.titleweight": "bold",
    "axes.titlelocation": "left",
    "xtick.labelsize": 11,
    "ytick.labelsize": 11,
    "legend.frameon": False,
    "legend.fontsize": 11,
}
# Matplotlib's settings and font cache are shared by all threads.
_drawing = threading.Lock()


def render(name: str, title: str, height: float, draw: Callable[[Figure], None], sketch: str) -> Chart:
    """`draw` gets a figure `height` inches tall, and leaves its top `TITLE_INCHES` to the title."""
    png = io.BytesIO()
    with _drawing, warnings.catch_warnings():
        import matplotlib
        from matplotlib.backends.backend_agg import FigureCanvasAgg
        from matplotlib.figure import Figure

        warnings.filterwarnings("ignore", "Glyph .* missing")
        with matplotlib.rc_context(_STYLE):
            figure = Figure(figsize=(WIDTH_INCHES, height), dpi=150)
            figure.text(0.025, 1 - 0.14 / height, label(title, 48), size=14, weight="bold", va="top")
            draw(figure)
            FigureCanvasAgg(figure).print_png(png, metadata={"Software": None}, pil_kwargs={"compress_level": 3})
    return Chart(name=name, title=title, png=png.getvalue(), sketch=sketch)


def preload() -> None:
    """Loads the library and its fonts in the background, so that the first chart does not wait for them."""
    threading.Thread(
        target=render, args=("", "Warm", 1.0, lambda figure: figure.add_subplot(), ""), daemon=True
    ).start()


def panel(figure: Figure, left: float, top: float, width: float, height: float) -> Any:
    """Axes placed in inches from the top left. Automatic layout would draw every chart twice."""
    full = figure.get_figheight()
    return figure.add_axes((left / WIDTH_INCHES, 1 - (top + height) / full, width / WIDTH_INCHES, height / full))


def label(text: str, most: int) -> str:
    """One line of at most `most` characters. The end is kept, since that is often where names differ."""
    flat = "".join(" " if unicodedata.category(character) == "Cc" else character for character in text)
    tail = most // 3
    return flat if len(flat) <= most else f"{flat[: most - tail - 1]}…{flat[-tail:]}"


def text_bars(values: Mapping[str, float], shown: Callable[[float], str], width: int = 20) -> str:
    """A bar chart for a fixed-width font."""
    largest = max(values.values(), default=0.0) or 1.0
    pad = max((len(label(name, 22)) for name in values), default=0)
    width = min(width, PHONE_WIDTH - pad - 2 - max((len(shown(value)) for value in values.values()), default=0))
    return "\n".join(
        f"{label(name, 22):<{pad}} {'█' * round(width * value / largest) or '▏'} {shown(value)}"
        for name, value in values.items()
    )
