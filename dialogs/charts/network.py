"""Who ships what to whom."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from dialogs.charts.canvas import GREY, INK, PALETTE, RED, TITLE_INCHES, WIDTH_INCHES, label, panel, render
from dialogs.reply import Chart
from dialogs.wording.figures import listing, units
from dialogs.wording.narrow import PHONE_WIDTH
from optimizer.plan import Plan
from optimizer.problem import Problem

_MOST_PER_COLUMN = 12
_ROW_INCHES, _BOX_INCHES, _MARGIN_INCHES = 0.66, 0.52, 0.12
_SKETCH_LINES = 5


@dataclass(eq=False)
class _Node:
    name: str
    ships: dict[str, float] = field(default_factory=lambda: defaultdict(float))
    receives: float = 0.0
    short: float = 0.0
    x: float = 0.0
    y: float = 0.0

    @property
    def detail(self) -> str:
        if not self.ships:
            return f"{units(self.short)} short" if self.short else f"gets {units(self.receives)}"
        what = f"× {next(iter(self.ships))}" if len(self.ships) == 1 else "units"
        return f"{units(sum(self.ships.values()))} {what}"


_Links = dict[tuple[_Node, _Node, str], float]


def network_chart(problem: Problem, plan: Plan) -> Chart:
    columns, links = _arrange(plan)
    volume: dict[str, float] = defaultdict(float)
    for flow in plan.flows:
        volume[flow.item] += flow.spend
    items = sorted(volume, key=lambda item: -volume[item])
    colours = dict(zip(items, PALETTE, strict=False))
    legend = {label(item, 16): colour for item, colour in colours.items()} | (
        {"other items": GREY} if len(items) > len(colours) else {}
    )
    body = max(max(map(len, columns), default=0), 2) * _ROW_INCHES
    height = TITLE_INCHES + body + 0.45 + 0.27 * -(-len(legend) // 3)

    def draw(figure: Any) -> None:
        from matplotlib.lines import Line2D

        axes = panel(figure, 0, TITLE_INCHES, WIDTH_INCHES, body)
        axes.set(xlim=(0, WIDTH_INCHES), ylim=(body, 0))
        axes.set_axis_off()
        width = min(2.0, 0.8 * (WIDTH_INCHES - 2 * _MARGIN_INCHES) / max(len(columns), 1))
        _place(columns, links, width, body)
        _draw_links(axes, links, colours, width)
        for node in (node for column in columns for node in column):
            _draw_node(axes, node, width)
        if legend:
            handles = [Line2D([], [], color=colour, lw=6) for colour in legend.values()]
            figure.legend(
                handles,
                list(legend),
                loc="lower center",
                ncols=3,
                bbox_to_anchor=(0.5, 0.22 / height),
                handlelength=1.2,
                columnspacing=1.2,
            )
        figure.text(
            0.5,
            0.1 / height,
            "Thicker lines carry more units." if links else "The plan buys nothing.",
            ha="center",
            size=11,
            color=GREY,
        )

    return render("network", "Who ships what to whom", height, draw, _sketch(problem, plan))


def _arrange(plan: Plan) -> tuple[list[list[_Node]], _Links]:
    """Sources on the left and customers on the right. A long column ends in one node for its smallest members."""
    senders = dict.fromkeys(flow.supplier for flow in plan.flows)
    ends = [name for name in [f.to for f in plan.flows] + [s.customer for s in plan.shortfalls] if name not in senders]
    steps_to_end = dict.fromkeys(ends, 0) | dict.fromkeys(senders, 1)
    for _ in range(min(len(senders), 4)):  # deeper chains, and loops, share the first column
        before = dict(steps_to_end)
        for flow in (flow for flow in plan.flows if flow.supplier != flow.to):
            steps_to_end[flow.supplier] = max(steps_to_end[flow.supplier], before[flow.to] + 1)
    size: dict[str, float] = defaultdict(float)
    for flow in plan.flows:
        size[flow.supplier] += flow.quantity
        size[flow.to] += flow.quantity

    columns = []
    node_of: dict[str, _Node] = {}
    for depth in sorted(set(steps_to_end.values()), reverse=True):
        names = [name for name, steps in steps_to_end.items() if steps == depth]
        rest = (
            sorted(names, key=lambda name: -size[name])[_MOST_PER_COLUMN - 1 :] if len(names) > _MOST_PER_COLUMN else []
        )
        nodes = {name: _Node(name) for name in names if name not in rest} | dict.fromkeys(
            rest, _Node(f"{len(rest)} others")
        )
        columns.append(list(dict.fromkeys(nodes.values())))
        node_of |= nodes
    links: _Links = defaultdict(float)
    for flow in plan.flows:
        node_of[flow.supplier].ships[flow.item] += flow.quantity
        node_of[flow.to].receives += flow.quantity
        links[node_of[flow.supplier], node_of[flow.to], flow.item] += flow.quantity
    for short in plan.shortfalls:
        node_of[short.customer].short += short.quantity
    return columns, links


def _place(columns: list[list[_Node]], links: _Links, width: float, height: float) -> None:
    """Each node sits level with those that supply it, as far as it can, which uncrosses most lines."""
    step = (WIDTH_INCHES - 2 * _MARGIN_INCHES - width) / max(len(columns) - 1, 1)
    for position, column in enumerate(columns):
        pull: dict[_Node, list[tuple[float, float]]] = defaultdict(list)
        for (sender, receiver, _), quantity in links.items():
            pull[receiver].append((sender.y, quantity))
        level = {node: sum(y * q for y, q in pull[node]) / (sum(q for _, q in pull[node]) or 1.0) for node in column}
        for row, node in enumerate(sorted(column, key=level.__getitem__)):
            node.x, node.y = _MARGIN_INCHES + position * step, (row + 0.5) * height / len(column)


def _draw_links(axes: Any, links: _Links, colours: dict[str, str], width: float) -> None:
    from matplotlib.collections import PathCollection
    from matplotlib.path import Path

    def offset(link: tuple[_Node, _Node, str], end: int) -> float:
        """Lines that share a box fan out along its side."""
        sharing = sorted((other for other in links if other[end] is link[end]), key=lambda o: (o[1 - end].y, o[2]))  # type: ignore[union-attr]
        return ((sharing.index(link) + 0.5) / len(sharing) - 0.5) * 0.8 * _BOX_INCHES

    curves = []
    for link in links:
        (x0, y0), (x1, y1) = (link[0].x + width, link[0].y + offset(link, 0)), (link[1].x, link[1].y + offset(link, 1))
        middle = (x0 + x1) / 2
        curves.append(Path([(x0, y0), (middle, y0), (middle, y1), (x1, y1)], [Path.MOVETO, *[Path.CURVE4] * 3]))
    largest = max(links.values(), default=1.0)
    widths = [0.8 + 6 * quantity / largest for quantity in links.values()]
    edges = [colours.get(item, GREY) for _, _, item in links]
    axes.add_collection(
        PathCollection(curves, facecolors="none", edgecolors=edges, linewidths=widths, alpha=0.85), autolim=False
    )


def _draw_node(axes: Any, node: _Node, width: float) -> None:
    from matplotlib.patches import Rectangle

    lacking = node.short > 0 and not node.ships
    box = Rectangle((node.x, node.y - _BOX_INCHES / 2), width, _BOX_INCHES, facecolor="#F6F6F6", zorder=3)
    box.set(edgecolor=RED if lacking else GREY, linewidth=2 if lacking else 0.8)
    axes.add_artist(box)
    size = 11 if width > 1.3 else 9
    letters, centre = int(width * 128 / size), node.x + width / 2
    axes.text(centre, node.y - 0.11, label(node.name, letters), ha="center", va="center", size=size, zorder=4)
    colour = RED if lacking else INK
    axes.text(
        centre,
        node.y + 0.12,
        label(node.detail, letters + 2),
        ha="center",
        va="center",
        size=size - 1.5,
        color=colour,
        zorder=4,
    )


def _names(names: Sequence[str], room: int) -> str:
    """As many as fit, and a count of the rest."""
    for count in range(min(len(names), 3), 0, -1):
        rest = [f"{len(names) - count} more"] if count < len(names) else []
        text = listing([*(label(name, 24) for name in names[:count]), *rest])
        if len(text) <= room:
            break
    return text


def _sketch(problem: Problem, plan: Plan) -> str:
    """A line for each group of suppliers that serve the same sites."""
    sites: dict[str, set[str]] = defaultdict(set)
    for flow in plan.flows:
        sites[flow.supplier].add(flow.to)
    groups: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for supplier in sorted(sites, key=lambda name: bool(sites[name] & set(problem.customers))):
        groups[tuple(sorted(sites[supplier]))].append(supplier)
    lines = []
    shown = list(groups.items())[: _SKETCH_LINES - (len(groups) > _SKETCH_LINES)]
    for served, suppliers in shown:
        sides = _names(suppliers, PHONE_WIDTH), f"──▶ {_names(served, PHONE_WIDTH - 6)}"
        lines.append((" " if len(" ".join(sides)) <= PHONE_WIDTH else "\n  ").join(sides))
    if rest := len(sites) - sum(len(suppliers) for _, suppliers in shown):
        lines.append(f"…and {rest} more suppliers")
    return "\n".join(lines) or "(nothing is shipped)"
