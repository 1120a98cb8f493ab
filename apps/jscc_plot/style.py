"""The look that all panels share, and their labels."""
import textwrap
from typing import Any, Optional, Sequence, Union

import numpy as np
from matplotlib.mathtext import MathTextParser
from matplotlib.transforms import offset_copy

from .results import History, Rates, Thresholds

Axes = Any

# Okabe and Ito's colours, which stay apart for colour-blind readers. Markers do so in print.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
MARKERS = "osD^PX*h"
GREY = "#555555"

SETTINGS = {
    "axes.titlesize": "medium", "legend.fontsize": "small", "lines.linewidth": 1.3,
    "lines.markersize": 4, "axes.grid": True, "grid.color": "#e2e2e2", "grid.linewidth": 0.6,
    "axes.axisbelow": True, "legend.framealpha": 0.9, "legend.edgecolor": "#cccccc",
    # Publishers refuse Type 3 fonts. Text stays text, and a file the same from run to run.
    "pdf.fonttype": 42, "svg.fonttype": "none", "svg.hashsalt": "jscc", "text.usetex": False,
}

LONGEST_LABEL = 90

PLACES = ("auto", "below", "right", "none", "upper left", "upper right", "lower left",
          "lower right", "center left", "center right", "upper center", "lower center")


def colour(index: int) -> str:
    return COLOURS[index % len(COLOURS)]


def marker(index: int) -> str:
    return MARKERS[index % len(MARKERS)]


def _is_mathematics(label: str) -> bool:
    """Returns whether all between its dollar signs is TeX. As in Markdown, a dollar sign that has a
    space on its inner side is a plain one."""
    inner = label.split("$")[1::2]
    if label.count("$") % 2 or not inner or any(part != part.strip() for part in inner):
        return False
    try:
        MathTextParser("path").parse(label)
    except (ValueError, RecursionError):
        return False
    return True


def set_label(artist: Any, label: str) -> None:
    shown = "".join(letter if letter.isprintable() else "\N{REPLACEMENT CHARACTER}"
                    for letter in label)
    is_mathematics = len(shown) <= 4 * LONGEST_LABEL and _is_mathematics(shown)
    fits = is_mathematics or len(shown) <= LONGEST_LABEL
    artist.set_text(shown if fits else shown[:LONGEST_LABEL - 1] + "…")
    artist.set_parse_math(is_mathematics)


class Legend:
    """Collects entries, since Matplotlib would drop a label that starts with "_"."""

    def __init__(self, axes: Axes) -> None:
        self.axes = axes
        self.entries: list[tuple[Any, str]] = []

    def add(self, handle: Any, label: str) -> None:
        self.entries.append((handle, label))

    def explain(self, label: str, **look: Any) -> None:
        """Says once what a style of line means."""
        if label not in (known for _, known in self.entries):
            self.add(self.axes.plot([], [], color=GREY, **look)[0], label)

    def draw(self, place: str = "best") -> None:
        """Draws it at its usual place. finish() may still move it."""
        _place_legend(self.axes, self.entries, loc=place)


def _place_legend(axes: Axes, entries: Sequence[tuple[Any, str]], **position: Any) -> Any:
    legend = axes.legend([handle for handle, _ in entries], ["x"] * len(entries), **position)
    for text, (_, label) in zip(legend.get_texts(), entries):
        set_label(text, label)
    legend.entries = entries
    return legend


def _hides_data(axes: Axes) -> bool:
    box, frame = axes.get_legend().get_window_extent(), axes.get_window_extent()
    corners = [line.get_transform().transform(line.get_xydata()) for line in axes.lines
               if len(line.get_xydata())]
    points = corners + [np.linspace(ends[:-1], ends[1:], 20).reshape(-1, 2) for ends in corners
                        if len(ends) > 1]
    return (box.width > frame.width or box.height > frame.height
            or any(box.padded(4).count_contains(some) for some in points))


def _place_below(axes: Axes, entries: Sequence[tuple[Any, str]]) -> None:
    """The legend hangs under the axis label, in as many columns as fit the axes' width."""
    width = axes.get_tightbbox(bbox_extra_artists=[]).width
    depth = axes.get_window_extent().y0 - axes.xaxis.label.get_window_extent().y0
    points = 72 * depth / axes.figure.dpi + 4
    anchor = offset_copy(axes.transAxes, axes.figure, y=-points, units="points")
    for columns in (3, 2, 1):
        legend = _place_legend(axes, entries, loc="upper right", bbox_to_anchor=(1, 0),
                               bbox_transform=anchor, frameon=False, ncol=columns, borderpad=0,
                               columnspacing=1, labelspacing=0.3, handlelength=1.6, borderaxespad=0)
        if legend.get_window_extent().width <= width:
            break


def _is_beside(axes: Axes, handle: Any) -> bool:
    """Returns whether a line lies wholly to one side of the x axis's limits."""
    left, right = sorted(axes.get_xlim())
    across = np.asarray(handle.get_xdata() if hasattr(handle, "get_xdata") else [], float)
    return len(across) > 0 and bool((across < left).all() or (across > right).all())


def thin_ticks(axes: Axes) -> None:
    """Takes ticks off a linear x axis until their labels stand apart."""
    for bins in range(8, 1, -1):
        axes.figure.draw_without_rendering()
        boxes = [label.get_window_extent().padded(2) for label in axes.get_xticklabels()]
        if axes.get_xscale() != "linear" or not any(
                one.overlaps(other) for one, other in zip(boxes, boxes[1:])):
            return
        axes.locator_params(axis="x", nbins=bins)


def set_title(figure: Any, title: str) -> None:
    """Breaks the lines itself, since the layout leaves no room for those that Matplotlib wraps."""
    artist = figure.suptitle("")
    set_label(artist, title)
    share = artist.get_window_extent().width / (0.9 * figure.bbox.width)
    if share > 1 and not artist.get_parse_math():
        shown = artist.get_text()
        artist.set_text(textwrap.fill(shown, max(int(len(shown) / share), 1)))


def finish(axes: Axes, place: str, xlim: Optional[Sequence[float]],
           ylim: Optional[Sequence[float]]) -> None:
    """Sets a panel's limits, and its legend's place. "auto" moves one that hides data below."""
    for name, limits, scale in (("x", xlim, axes.get_xscale()), ("y", ylim, axes.get_yscale())):
        if limits and (limits[0] == limits[1] or (scale == "log" and min(limits) <= 0)):
            raise ValueError(f"--{name}lim needs two different values"
                             + " above 0, since that axis is logarithmic" * (scale == "log"))
        if limits and axes.axison:
            axes.set(**{f"{name}lim": limits})
    entries = getattr(axes.get_legend(), "entries", None)
    if not entries:
        return
    if xlim and (shown := [one for one in entries if not _is_beside(axes, one[0])]):
        entries = shown
        _place_legend(axes, entries, loc="best")
    if place == "none":
        axes.get_legend().remove()
    elif place == "right":
        _place_legend(axes, entries, loc="center left", bbox_to_anchor=(1, 0.5), frameon=False)
    elif place not in ("auto", "below"):
        _place_legend(axes, entries, loc=place)
    else:
        axes.get_legend().set_in_layout(False)
        axes.figure.draw_without_rendering()
        if place == "below" or _hides_data(axes):
            _place_below(axes, entries)


def snr_label(results: Sequence[Union[Rates, Thresholds, History]]) -> str:
    """For an axis that these share, which they can only if their units agree."""
    first = results[0]
    for result in results:
        if result.unit != first.unit:
            raise ValueError(f"{result.path}: cannot draw it beside {first.path}: its SNR is per "
                             f"{result.unit}, and not per {first.unit}")
    return f"$E_s/N_0$ per {first.unit} (dB)"
