"""The look that all panels share, and labels that are plain text."""
from typing import Any, Optional, Sequence, Union

from .results import History, Rates, Thresholds

Axes = Any

# Okabe and Ito's colours, which stay apart for colour-blind readers. Markers do so in print.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
MARKERS = "osD^PX*h"
GREY = "#555555"

SETTINGS = {
    "font.size": 9, "axes.titlesize": 9, "legend.fontsize": 7.5, "lines.linewidth": 1.3,
    "lines.markersize": 4, "axes.grid": True, "grid.color": "#e2e2e2", "grid.linewidth": 0.6,
    "axes.axisbelow": True, "legend.framealpha": 0.9, "legend.edgecolor": "#cccccc",
    # Publishers refuse Type 3 fonts. Text stays text, and a file the same from run to run.
    "pdf.fonttype": 42, "svg.fonttype": "none", "svg.hashsalt": "jscc", "text.usetex": False,
}

LONGEST_LABEL = 90


def colour(index: int) -> str:
    return COLOURS[index % len(COLOURS)]


def marker(index: int) -> str:
    return MARKERS[index % len(MARKERS)]


def set_plain(artist: Any, label: str) -> None:
    """Matplotlib would take "$" for mathematics."""
    shown = "".join(letter if letter.isprintable() else "\N{REPLACEMENT CHARACTER}"
                    for letter in label)
    artist.set_text(shown if len(shown) <= LONGEST_LABEL else shown[:LONGEST_LABEL - 1] + "…")
    artist.set_parse_math(False)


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

    def draw(self, place: Optional[str] = None) -> None:
        """Puts the legend inside the axes, or below them if it would hide a point there."""
        legend = self._place(loc=place or "best")
        self.axes.figure.draw_without_rendering()
        box = legend.get_window_extent().padded(4)
        points = [line.get_transform().transform(line.get_xydata()) for line in self.axes.lines
                  if len(line.get_xydata())]
        if any(box.count_contains(some) for some in points):
            self._place(loc="upper center", bbox_to_anchor=(0.5, -0.16), frameon=False)

    def _place(self, **position: Any) -> Any:
        handles = [handle for handle, _ in self.entries]
        legend = self.axes.legend(handles, ["x"] * len(handles), **position)
        for text, (_, label) in zip(legend.get_texts(), self.entries):
            set_plain(text, label)
        return legend


def snr_label(results: Sequence[Union[Rates, Thresholds, History]]) -> str:
    """For an axis that these share, which they can only if their units agree."""
    first = results[0]
    for result in results:
        if result.unit != first.unit:
            raise ValueError(f"{result.path}: cannot draw it beside {first.path}: its SNR is per "
                             f"{result.unit}, and not per {first.unit}")
    return f"$E_s/N_0$ per {first.unit} (dB)"
