"""Error rates over the SNR, with their intervals, thresholds and limits."""
from typing import Any, Sequence

import numpy as np

from .results import Rates, Thresholds
from .style import GREY, Axes, Legend, colour, marker, snr_label

RATE_NAMES = {"fer": "Frame error rate", "ber": "Bit error rate", "both": "Error rate",
              "tber": "Bit error rate", "iterations": "Mean iterations"}

# Code rates within this share of each other count as the same.
RATE_TOLERANCE = 0.02

# Shannon limits that lie closer than this share a line.
LIMIT_TOLERANCE_DB = 0.05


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


def _draw_limits(axes: Axes, legend: Legend, curves: Sequence[Rates], has_frames: bool) -> None:
    """Limits that differ each take the colour and the name of their first curve."""
    firsts: dict[int, Rates] = {}
    for index, curve in enumerate(curves):
        if not np.isnan(curve.limit_db) and all(
                abs(curve.limit_db - other.limit_db) > LIMIT_TOLERANCE_DB
                for other in firsts.values()):
            firsts[index] = curve
    p_tells = len({curve.p for curve in firsts.values()}) == len(firsts)
    for index, curve in firsts.items():
        line = axes.axvline(curve.limit_db, color=colour(index) if len(firsts) > 1 else GREY, lw=2)
        own = f", p = {curve.p:g}" if p_tells else f" of {_label(curve, curves)}"
        legend.add(line, "Shannon limit" + own * (len(firsts) > 1))
    finite = [curve.finite_limit or None for curve in curves if has_frames]
    for index, limit in enumerate(finite):
        if limit and limit not in finite[:index]:
            axes.set_ylim(axes.get_ylim())
            lowest = next((fer for _, fer in limit if fer <= axes.get_ylim()[0]), 0)
            axes.plot(*zip(*(pair for pair in limit if pair[1] >= lowest)), lw=1,
                      color=GREY if len(set(finite) - {None}) == 1 else colour(index))
            legend.explain("finite-length limit", lw=1)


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
    if rate != "iterations":
        _draw_limits(axes, legend, curves, has_frames)
    if rate in ("ber", "tber") and not any(curve.column("ber").any() for curve in curves):
        axes.set_ylim(1e-6, 1)
        axes.text(0.5, 0.5, "no errors", ha="center", transform=axes.transAxes)
    if rate == "iterations":
        axes.set_ylim(bottom=0)
    else:
        bottom, top = axes.get_ylim()[0], min(axes.get_ylim()[1], 1.5)
        # A logarithmic axis needs two powers of ten to be read.
        axes.set_ylim(min(bottom, 10**(np.floor(np.log10(top)) - 1)), top)
    legend.draw()
