"""Channel thresholds: over p, over the iteration limit, or side by side."""
from typing import Sequence

import numpy as np
from matplotlib import ticker

from .results import Thresholds
from .style import GREY, Axes, Legend, colour, marker, set_label, snr_label


def _draw_curves(axes: Axes, tables: Sequence[Thresholds], over_p: bool) -> None:
    legend = Legend(axes)
    varies = len({value for table in tables
                  for value in (table.iterations if over_p else table.p)}) > 1
    limits = {}
    for table in tables:
        along, across = (table.p, table.iterations) if over_p else (table.iterations, table.p)
        for value in np.unique(across):
            rows = np.flatnonzero(across == value)
            rows = rows[np.argsort(along[rows])]
            index = len(legend.entries)
            line, = axes.plot(along[rows], table.threshold_db[rows], color=colour(index),
                              marker=marker(index))
            setting = f", {value:g} iterations" if over_p else f", p = {value:g}"
            never = " (none where missing)" if np.isnan(table.threshold_db[rows]).any() else ""
            legend.add(line, table.label + (setting if varies else "") + never)
            limits[table.limit_db[rows].tobytes()] = (along[rows], table.limit_db[rows])
    for along, limit_db in limits.values():
        axes.plot(along, limit_db, color=GREY, lw=2, marker="_" if len(along) == 1 else "")
        legend.explain("Shannon limit", lw=2)
    axes.set(xlabel="Probability of a one, p" if over_p else "Iteration limit",
             ylabel=f"Threshold: {snr_label(tables)}")
    if not over_p:
        axes.xaxis.set_major_locator(ticker.MaxNLocator(integer=True))
    legend.draw()


def _draw_gaps(axes: Axes, tables: Sequence[Thresholds]) -> None:
    """A bar from the limit to the threshold, for each."""
    for row, table in enumerate(tables):
        limit_db, threshold_db = table.limit_db[0], table.threshold_db[0]
        axes.plot([limit_db, threshold_db], [row, row], "o-", color=colour(row), markevery=[1])
        axes.plot(limit_db, row, "|", color=GREY, ms=12, mew=2)
        settings = f", p = {table.p[0]:g}, {table.iterations[0]:g} iterations: "
        verdict = "never converges" if np.isnan(threshold_db) else f"{threshold_db:.3f} dB"
        set_label(axes.text(0.03, row - 0.2, "", transform=axes.get_yaxis_transform()),
                  table.label + settings + verdict)
    axes.set(xlabel=f"From the Shannon limit to the threshold: {snr_label(tables)}", yticks=[],
             ylim=(len(tables) - 0.4, -0.8))


def draw(axes: Axes, tables: Sequence[Thresholds]) -> None:
    if all(len(table.p) == 1 for table in tables):
        _draw_gaps(axes, tables)
        return
    most_p = max(len(set(table.p)) for table in tables)
    most_limits = max(len(set(table.iterations)) for table in tables)
    _draw_curves(axes, tables, most_p >= most_limits)
