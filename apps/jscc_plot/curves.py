"""The design tools' curves: EXIT charts, trajectories, weight distributions and searches."""
from typing import Optional, Sequence

import numpy as np
from matplotlib import ticker

from .results import Chart, History, Trajectory, Weights, Zigzag
from .style import GREY, Axes, Legend, colour, snr_label

# A trajectory has settled when it stays this close to its end.
SETTLED = 2e-3


def draw_charts(axes: Axes, charts: Sequence[Chart]) -> None:
    """The outer curve is mirrored, so that decoding runs in the tunnel between the two."""
    legend = Legend(axes)
    outers = {chart.outer.tobytes(): chart for chart in charts}
    for index, chart in enumerate(charts):
        line, = axes.plot(chart.a_priori, chart.inner, color=colour(index))
        legend.add(line, f"{chart.label}, p = {chart.p:g}{chart.setting}")
        axes.plot(chart.outer, chart.a_priori, "--",
                  color=GREY if len(outers) == 1 else colour(index))
    legend.explain("inner curve: columns")
    legend.explain("outer curve: checks", ls="--")
    axes.set(xlim=(0, 1), ylim=(0, 1.005), xlabel="Information from checks to columns",
             ylabel="Information from columns to checks")
    legend.draw("lower right")


def draw_trajectories(axes: Axes, trajectories: Sequence[Trajectory]) -> None:
    legend = Legend(axes)
    last = 1
    for index, path in enumerate(trajectories):
        line, = axes.plot(path.predicted, color=colour(index))
        legend.add(line, f"{path.label}, p = {path.p:g}, {path.snr_db:g} dB per {path.unit}")
        if path.measured is not None:
            axes.plot(path.measured, "--", color=colour(index))
        for values in (path.predicted, path.measured):
            if values is not None:
                last = max([last, *np.flatnonzero(abs(values - values[-1]) > SETTLED)])
    if any(path.measured is not None for path in trajectories):
        legend.explain("predicted")
        legend.explain("measured in the decoder", ls="--")
    longest = max(len(path.predicted) for path in trajectories) - 1
    axes.set(xlim=(0, max(min(1.2 * last + 2, longest), 1)), xlabel="Iteration",
             ylabel="Information about a source bit")
    axes.xaxis.set_major_locator(ticker.MaxNLocator(integer=True))
    legend.draw()


def draw_zigzags(axes: Axes, zigzags: Sequence[Zigzag]) -> None:
    """B-EXIT: the corners of each path lie on the two graphs' transfer curves."""
    legend = Legend(axes)
    for index, path in enumerate(zigzags):
        told = np.append(0, path.from_source[:-1])
        across = np.column_stack([told, path.from_source]).ravel()
        line, = axes.plot(across, np.repeat(path.from_channel, 2), color=colour(index), lw=0.8)
        legend.add(line, f"{path.label}, {path.snr_db:g} dB per {path.unit}")
        axes.plot(told, path.from_channel, "--", color=colour(index))
        axes.plot(path.from_source, path.from_channel, ":", color=colour(index))
    legend.explain("the channel's graph", ls="--")
    legend.explain("the source's graph", ls=":")
    # The legend gets room of its own, below the paths.
    axes.set(xlim=(0, 1), xlabel="Information from the source's graph",
             ylabel="Information from the channel's graph", ylim=(-0.08 * len(legend.entries), 1),
             yticks=np.linspace(0, 1, 6))
    legend.draw("lower right")


def draw_weights(axes: Axes, spectra: Sequence[Weights], max_weight: Optional[float]) -> None:
    """By default it shows where the curves leave 0."""
    legend = Legend(axes)
    ratios = [spectrum.tmdr for spectrum in spectra if not np.isnan(spectrum.tmdr)]
    right = max_weight or max([0.025, *(1.7 * ratio for ratio in ratios)])
    axes.axhline(0, color=GREY, lw=0.8)
    for index, spectrum in enumerate(spectra):
        shown = slice(np.searchsorted(spectrum.weights, right) + 1)
        line, = axes.plot(spectrum.weights[shown], spectrum.exponents[shown], color=colour(index))
        axes.plot(spectrum.tmdr, 0, "o", color=colour(index))
        ratio = "no ratio" if np.isnan(spectrum.tmdr) else f"ratio {spectrum.tmdr:.3g}"
        legend.add(line, f"{spectrum.label}: {ratio}" + (", marginal" if spectrum.marginal else ""))
    axes.set(xlim=(0, right), xlabel="Weight, as a share of the length",
             ylabel="ln(codewords) / length")
    legend.draw("upper left")


def draw_histories(axes: Axes, histories: Sequence[History]) -> None:
    legend = Legend(axes)
    for index, history in enumerate(histories):
        line, = axes.step(history.candidates, history.threshold_db, where="post",
                          color=colour(index), marker="o", markevery=[-1])
        legend.add(line, f"{history.label}: {history.threshold_db[-1]:.3f} dB")
    for limit_db in {history.limit_db for history in histories}:
        axes.axhline(limit_db, color=GREY, lw=2)
        legend.explain("Shannon limit", lw=2)
    # The first candidates are far off, and would flatten the rest.
    worst = max(history.threshold_db[-1] for history in histories)
    lowest = min(history.limit_db for history in histories)
    axes.set(ylim=(lowest - 0.1, 2 * worst - lowest + 0.5), xscale="log", xlabel="Candidates tried",
             ylabel=f"Best threshold: {snr_label(histories)}")
    legend.draw("upper right")
