"""A protograph: as nodes and edges, or as a matrix if those would be a tangle."""
import numpy as np
from gnuradio import jscc
from matplotlib import colors

from .results import Graph, Values
from .style import COLOURS, GREY, Axes, set_label

ROLES = {"s": ("source", COLOURS[1]), "p": ("punctured", "#bbbbbb"), "t": ("sent", "#ffffff"),
         "b": ("source and sent", COLOURS[4])}

MOST_DRAWN_EDGES = 40
MOST_NUMBERED_COLUMNS = 32

# Between the middles of parallel edges, as a share of the panel's width.
EDGE_GAP = 0.022


def _draw_columns(axes: Axes, roles: str, places: Values, height: float,
                  size: float) -> None:
    for role, (name, fill) in ROLES.items():
        own = places[[letter == role for letter in roles]]
        if len(own):
            axes.plot(own, np.full(len(own), height), "o", ms=size, mfc=fill, mec="k",
                      mew=min(1, size / 8), label=name, clip_on=False)


def _draw_nodes(axes: Axes, protograph: jscc.Protograph) -> None:
    rows, columns = protograph.matrix.shape
    row_places = (np.arange(rows) + 0.5) / rows
    column_places = (np.arange(columns) + 0.5) / columns
    along = np.linspace(0, 1, 30)
    for (row, column), count in np.ndenumerate(protograph.matrix):
        straight = column_places[column] + along * (row_places[row] - column_places[column])
        for offset in (np.arange(count) - (count - 1) / 2) * EDGE_GAP:
            axes.plot(straight + offset * 4 * along * (1 - along), along, color=GREY, lw=0.9)
    size = min(15, 170 / columns)
    axes.plot(row_places, np.ones(rows), "s", ms=size, mfc="w", mec="k", label="check")
    axes.plot(row_places, np.ones(rows), "+", ms=0.7 * size, mec="k")
    _draw_columns(axes, protograph.columns, column_places, 0, size)
    axes.set(xlim=(0, 1), ylim=(-0.1, 1.1))


def _draw_matrix(axes: Axes, protograph: jscc.Protograph) -> None:
    matrix = protograph.matrix
    rows, columns = matrix.shape
    numbered = columns <= MOST_NUMBERED_COLUMNS
    darkest = "#8ec3e6" if numbered else "#003b5c"
    shades = colors.LinearSegmentedColormap.from_list("edges", ["#f5f5f5", darkest])
    axes.pcolormesh(np.sqrt(matrix), cmap=shades, vmin=0, edgecolors="w", lw=0.5 * numbered)
    for row, column in np.argwhere(matrix * numbered):
        axes.text(column + 0.5, row + 0.5, matrix[row, column], ha="center", va="center_baseline",
                  size=min(9, 190 / columns))
    margin = max(1, columns / 20)
    _draw_columns(axes, protograph.columns, np.arange(columns) + 0.5, rows + 0.7 * margin,
                  min(9, 170 / columns))
    axes.set(aspect="equal", xlim=(0, columns), ylim=(rows + 1.4 * margin, 0))


def draw(axes: Axes, graph: Graph) -> None:
    small = graph.protograph.matrix.sum() <= MOST_DRAWN_EDGES
    (_draw_nodes if small else _draw_matrix)(axes, graph.protograph)
    axes.set_axis_off()
    set_label(axes.title, graph.label)
    size = axes.lines[-1].get_markersize()
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, 0), ncol=5, frameon=False,
                markerscale=7 / size, handletextpad=0.1, columnspacing=1)
