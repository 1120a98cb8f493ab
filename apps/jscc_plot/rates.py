"""Error rates over the SNR, with their intervals, thresholds and limits."""
from typing import Sequence

import numpy as np

from .results import Rates, Thresholds
from .style import GREY, Axes, Legend, colour, marker, snr_label

RATE_NAMES = {"fer": "Frame error rate", "ber": "Bit error rate", "both": "Error rate"}


def _labels(curves: Sequence[Rates]) -> list[str]:
    """Each name, with the settings in which the curves differ."""
    return [curve.label
            + (f", p = {curve.p:g}" if len({other.p for other in curves}) > 1 else "")
            + (f", {curve.model}" if {other.model for other in curves} != {"awgn"} else "")
            + "".join(f", {setting}" for index, setting in enumerate(curve.settings)
                      if len({other.settings[index] for other in curves}) > 1)
            for curve in curves]


def _draw_fer(axes: Axes, legend: Legend, curve: Rates, index: int) -> None:
    seen = curve.fer > 0
    axes.vlines(curve.snr_db[seen], curve.fer_low[seen], curve.fer_high[seen], colour(index), lw=1)
    axes.plot(curve.snr_db[~seen], curve.fer_high[~seen], "v", color=colour(index), mfc="none")
    if not seen.all():
        legend.explain("no errors: 95% bound", marker="v", mfc="none", ls="")


def _draw_thresholds(axes: Axes, legend: Legend, curves: Sequence[Rates],
                     thresholds: Sequence[Thresholds]) -> None:
    """A threshold has the colour of its code's curve, if that is there."""
    spare = len(curves)
    for table in thresholds:
        rows = np.isin(table.p, [curve.p for curve in curves]) & ~np.isnan(table.threshold_db)
        if not rows.any():
            raise ValueError(f"{table.path}: cannot draw it beside the error rates: it has no "
                             "threshold at their p")
        for p, threshold_db in zip(table.p[rows], table.threshold_db[rows]):
            own = [index for index, curve in enumerate(curves) if curve.p == p
                   and (curve.protograph, curve.model) == (table.protograph, table.model)]
            line = axes.axvline(threshold_db, color=colour(own[0] if own else spare), ls="--", lw=1)
            if own and table.label == table.protograph:
                legend.explain("threshold", ls="--", lw=1)
            else:
                line.set_linestyle("-.")
                legend.add(line, f"threshold of {table.label}")
                spare += not own


def draw(axes: Axes, curves: Sequence[Rates], thresholds: Sequence[Thresholds], rate: str) -> None:
    legend = Legend(axes)
    axes.set(yscale="log", xlabel=snr_label([*curves, *thresholds]), ylabel=RATE_NAMES[rate])
    for index, (curve, label) in enumerate(zip(curves, _labels(curves))):
        values = curve.ber if rate == "ber" else curve.fer
        look = {"color": colour(index), "marker": marker(index)}
        legend.add(axes.plot(curve.snr_db, np.where(values > 0, values, np.nan), **look)[0], label)
        if rate == "both":
            bits = np.where(curve.ber > 0, curve.ber, np.nan)
            axes.plot(curve.snr_db, bits, ls=":", mfc="w", **look)
    if rate == "both":
        legend.explain("frames", marker="o")
        legend.explain("bits", marker="o", mfc="w", ls=":")
    for index, curve in enumerate(curves if rate != "ber" else ()):
        _draw_fer(axes, legend, curve, index)
    _draw_thresholds(axes, legend, curves, thresholds)
    for limit_db in {curve.limit_db for curve in curves if not np.isnan(curve.limit_db)}:
        axes.axvline(limit_db, color=GREY, lw=2)
        legend.explain("Shannon limit", lw=2)
    for limit in {curve.finite_limit for curve in curves if curve.finite_limit and rate != "ber"}:
        axes.set_ylim(axes.get_ylim())
        lowest = next((fer for _, fer in limit if fer <= axes.get_ylim()[0]), 0)
        axes.plot(*zip(*(pair for pair in limit if pair[1] >= lowest)), color=GREY, lw=1)
        legend.explain("finite-length limit", lw=1)
    if rate == "ber" and not any(curve.ber.any() for curve in curves):
        axes.set_ylim(1e-6, 1)
        axes.text(0.5, 0.5, "no errors", ha="center", transform=axes.transAxes)
    axes.set_ylim(top=min(axes.get_ylim()[1], 1.5))
    legend.draw()
