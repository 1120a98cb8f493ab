"""Error rates over the SNR, with their intervals, thresholds and limits."""
from typing import Any, Sequence

import numpy as np

from .results import Rates, Thresholds
from .style import GREY, Axes, Legend, colour, marker, snr_label

RATE_NAMES = {"fer": "Frame error rate", "ber": "Bit error rate", "both": "Error rate",
              "tber": "Bit error rate", "iterations": "Mean iterations"}

# Code rates within this share of each other count as the same.
RATE_TOLERANCE = 0.02


def name_unequal_rates(curves: Sequence[Rates]) -> str:
    """Returns a warning if the codes take different numbers of symbols for a source bit."""
    rates = [curve.size[0] / curve.size[1] for curve in curves if curve.size]
    if not rates or max(rates) <= (1 + RATE_TOLERANCE) * min(rates):
        return ""
    return (f"the curves have unequal rates k / n, from {min(rates):.3g} to {max(rates):.3g}, so "
            "they do not take the same bandwidth")


def _label(curve: Rates, curves: Sequence[Rates]) -> str:
    """Returns its name, with the settings in which the simulated curves differ."""
    size = ", k / n = {} / {}".format(*curve.size) if curve.size and name_unequal_rates(curves) \
        else ""
    if curve.role:
        return f"{curve.label}{size}, measured"
    others = [other for other in curves if not other.role]
    return (curve.label + size
            + (f", p = {curve.p:g}" if len({other.p for other in others}) > 1 else "")
            + (f", {curve.model}" if {other.model for other in others} != {"awgn"} else "")
            + "".join(f", {setting}" for index, setting in enumerate(curve.settings)
                      if setting and len({other.settings[index] for other in others} - {""}) > 1)
            + ", simulated" * (len(others) < len(curves)))


def _plot(axes: Axes, curve: Rates, key: str, **look: Any) -> Any:
    values = curve.column(key)
    return axes.plot(curve.column("snr_db"), np.where(values > 0, values, np.nan), **look)[0]


def _draw_intervals(axes: Axes, legend: Legend, curve: Rates, index: int) -> None:
    snr_db, fer, low, high = map(curve.column, ("snr_db", "fer", "fer_low", "fer_high"))
    seen = fer > 0
    axes.vlines(snr_db[seen], low[seen], high[seen], colour(index), lw=1)
    axes.plot(snr_db[~seen], high[~seen], "v", color=colour(index), mfc="none")
    if not seen.all():
        legend.explain("no errors: 95% bound", marker="v", mfc="none", ls="")


def _draw_curve(axes: Axes, curve: Rates, index: int, rate: str) -> Any:
    """A measured curve has marks alone, so that the simulated line shows through."""
    look = {"color": colour(index), "marker": marker(index)}
    style = {"measured": "", "reference": "--"}.get(curve.role, "-")
    if curve.role == "reference":
        look["marker"] = ""
    key = {"ber": "ber", "tber": "ber", "iterations": "mean_iterations"}.get(rate, "fer")
    if rate == "tber" and np.isnan(curve.column("sent_ber")).all():
        raise ValueError(f"{curve.path}: cannot draw it: it has no errors of the transmitted bits, "
                         "which only a simulation of an LDPC code counts, and not with thorough")
    line = _plot(axes, curve, key, ls=style, **look)
    if rate in ("both", "tber"):
        _plot(axes, curve, "ber" if rate == "both" else "sent_ber", ls=style and ":", mfc="w",
              **look)
    if rate in ("ber", "both") and curve.role == "measured":
        _plot(axes, curve, "raw_ber_theory", color=GREY, ls="-.", lw=0.8)
        _plot(axes, curve, "raw_ber", color=colour(index), marker="x", ls="")
    return line


def _explain(legend: Legend, curves: Sequence[Rates], rate: str) -> None:
    roles = {curve.role for curve in curves}
    if "reference" in roles:
        legend.explain("simulated", ls="--")
    if rate in ("both", "tber"):
        legend.explain("frames" if rate == "both" else "source bits", marker="o")
        legend.explain("bits" if rate == "both" else "transmitted bits", marker="o",
                       mfc="w", ls=":")
    if rate in ("ber", "both") and "measured" in roles:
        legend.explain("raw bits, on BPSK's theory", marker="x", ls="-.", lw=0.8)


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
    has_frames = rate in ("fer", "both")
    axes.set(xlabel=snr_label([*curves, *thresholds]), ylabel=RATE_NAMES[rate],
             yscale="linear" if rate == "iterations" else "log")
    references = [curve for curve in curves if curve.role == "reference"]
    curves = [curve for curve in curves if curve.role != "reference"]
    for index, curve in enumerate(curves):
        legend.add(_draw_curve(axes, curve, index, rate), _label(curve, curves))
        for reference in references:
            if reference.path == curve.path:
                _draw_curve(axes, reference, index, rate)
    _explain(legend, [*curves, *references], rate)
    for index, curve in enumerate(curves if has_frames else ()):
        _draw_intervals(axes, legend, curve, index)
    _draw_thresholds(axes, legend, curves, thresholds)
    for limit_db in {curve.limit_db for curve in curves
                     if rate != "iterations" and not np.isnan(curve.limit_db)}:
        axes.axvline(limit_db, color=GREY, lw=2)
        legend.explain("Shannon limit", lw=2)
    for limit in {curve.finite_limit for curve in curves if curve.finite_limit and has_frames}:
        axes.set_ylim(axes.get_ylim())
        lowest = next((fer for _, fer in limit if fer <= axes.get_ylim()[0]), 0)
        axes.plot(*zip(*(pair for pair in limit if pair[1] >= lowest)), color=GREY, lw=1)
        legend.explain("finite-length limit", lw=1)
    if rate in ("ber", "tber") and not any(curve.column("ber").any() for curve in curves):
        axes.set_ylim(1e-6, 1)
        axes.text(0.5, 0.5, "no errors", ha="center", transform=axes.transAxes)
    if rate == "iterations":
        axes.set_ylim(bottom=0)
    else:
        axes.set_ylim(top=min(axes.get_ylim()[1], 1.5))
    legend.draw()
