"""A Qt display of the error monitor's reports over time."""
import math
from collections import deque
from typing import Any, Optional

import numpy as np
import pmt
from PyQt5 import QtCore, QtWidgets

# After PyQt5, which GNU Radio uses: left to itself, pyqtgraph prefers PyQt6.
import pyqtgraph

from .messages import Report, message_sink

FER_COLOUR = "#0072b2"
BER_COLOUR = "#d55e00"
INTERVAL_COLOUR = (0, 114, 178, 50)
REFRESH_MS = 100
WINDOW_SIZE = (960, 760)

# Report key, title, and the least range shown, so that a steady value looks steady.
SMALL_PLOTS = (("mean_iterations", "Iterations: {:.1f}", 4.0), ("p", "Estimated p: {:.4f}", 0.01),
               ("snr_db", "SNR: {:.2f} dB per {unit}", 1.0),
               ("mbit_per_s", "Throughput: {:.1f} Mbit/s", 1.0))


class _RoundSteps(pyqtgraph.AxisItem):
    """An axis with a few labels at steps of 1, 2 or 5. The stock one may leave a single label."""

    def tickSpacing(self, low: float, high: float, size: float) -> list[tuple[float, float]]:
        least = max(high - low, 1e-9) / 6
        decade = 10.0**math.floor(math.log10(least))
        return [(next(step * decade for step in (1, 2, 5, 10) if step * decade >= least), 0)]


class _PowersOfTen(pyqtgraph.AxisItem):
    """An axis for values that are already logarithms."""

    def tickSpacing(self, low: float, high: float, size: float) -> list[tuple[float, float]]:
        return [(max(1, math.ceil((high - low) / 10)), 0)]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return ["1" if round(value) == 0 else f"1e{round(value)}" for value in values]


def pen(colour: str) -> Any:
    return pyqtgraph.mkPen(colour, width=2)


def coloured(text: str, colour: str) -> str:
    return f'<span style="color:{colour}">{text}</span>'


def plot_grid() -> Any:
    grid = pyqtgraph.GraphicsLayoutWidget()
    grid.setBackground("w")
    return grid


def add_plot(grid: Any, row: int, column: int, title: str, axis: Any = None, width: int = 1) -> Any:
    plot = grid.addPlot(row=row, col=column, colspan=width, axisItems={
        "left": axis or _RoundSteps("left"), "bottom": _RoundSteps("bottom")})
    plot.setTitle(title, color="k")
    plot.showGrid(x=True, y=True, alpha=0.12)
    plot.setMouseEnabled(x=False, y=False)
    plot.setMenuEnabled(False)
    plot.hideButtons()
    for side in ("left", "bottom"):
        plot.getAxis(side).setTextPen("k")
        plot.getAxis(side).enableAutoSIPrefix(False)
    plot.getAxis("left").setWidth(50)
    return plot


class ErrorPlots(QtWidgets.QWidget):
    """Plots the last `span` seconds of reports. Any thread may add one."""

    def __init__(self, span: float = 30.0, parent: Optional[QtWidgets.QWidget] = None) -> None:
        super().__init__(parent)
        if not span > 0:
            raise ValueError(f"the span must be above 0 seconds, not {span}")
        self._span = span
        self._arrived: deque[Report] = deque()
        self._history: deque[Report] = deque()
        self.headline = QtWidgets.QLabel("Waiting for frames")
        self.headline.setWordWrap(True)
        self._grid = plot_grid()
        self._build_rates_plot()
        self._small = [add_plot(self._grid, 1 + index // 2, index % 2, "")
                       for index in range(len(SMALL_PLOTS))]
        for plot in self._small[-2:]:
            plot.setLabel("bottom", "seconds")
        self._curves = [plot.plot(pen=pen(FER_COLOUR), antialias=True) for plot in self._small]
        self._grid.ci.layout.setRowStretchFactor(0, 2)

        layout = QtWidgets.QVBoxLayout(self)
        layout.addWidget(self.headline)
        layout.addWidget(self._grid, stretch=1)
        self.setMinimumSize(760, 560)
        self._timer = QtCore.QTimer(self)
        self._timer.timeout.connect(self.refresh)
        self._timer.start(REFRESH_MS)

    def _build_rates_plot(self) -> None:
        title = (f"{coloured('FER, with its 95% interval', FER_COLOUR)}, and "
                 f"{coloured('BER', BER_COLOUR)}, since the last change")
        self._rates = add_plot(self._grid, 0, 0, title, _PowersOfTen("left"), width=2)
        self._low = pyqtgraph.PlotCurveItem()
        self._high = pyqtgraph.PlotCurveItem()
        self._rates.addItem(pyqtgraph.FillBetweenItem(self._low, self._high, INTERVAL_COLOUR))
        self._fer = self._rates.plot(pen=pen(FER_COLOUR), antialias=True)
        self._ber = self._rates.plot(pen=pen(BER_COLOUR), antialias=True)

    def showEvent(self, event: Any) -> None:
        # Companion puts its widgets in a scroll area, whose window would open too small for this.
        window = self.window()
        window.resize(window.size().expandedTo(QtCore.QSize(*WINDOW_SIZE)))
        super().showEvent(event)

    def add(self, report: Report) -> None:
        self._arrived.append(report)

    def refresh(self) -> None:
        if not self._arrived:
            return
        while self._arrived:
            self._history.append(self._arrived.popleft())
        latest = self._history[-1]
        while self._history[0]["seconds"] < latest["seconds"] - self._span:
            self._history.popleft()
        self.headline.setText(
            "<b>FER {fer:.2e}</b> ({fer_low:.1e} to {fer_high:.1e}) &nbsp; <b>BER {ber:.2e}</b> "
            "&nbsp; {frame_errors:,} error{plural} in {frames:,} frames; {undetected_errors:,} "
            "undetected, {lost_frames:,} lost".format(plural="s" * (latest["frame_errors"] != 1),
                                                      **latest))
        end = max(latest["seconds"], self._span)
        for plot in (self._rates, *self._small):
            plot.setXRange(end - self._span, end, padding=0.01)
        self._draw_rates()
        self._draw_small_plots()

    def _series(self, key: str) -> Any:
        return np.array([report[key] for report in self._history], dtype=float)

    def _draw_rates(self) -> None:
        seconds = self._series("seconds")
        with np.errstate(divide="ignore"):
            fer, ber, low, high = (np.log10(self._series(key))
                                   for key in ("fer", "ber", "fer_low", "fer_high"))
        shown = np.concatenate([ber, high, [-3]])
        floor = math.floor(shown[np.isfinite(shown)].min() - 0.3)
        self._rates.setYRange(floor, 0, padding=0.06)
        self._low.setData(seconds, np.maximum(low, floor - 1))
        self._high.setData(seconds, high)
        # With no errors yet there is no rate to draw, only the interval.
        for curve, values in ((self._fer, fer), (self._ber, ber)):
            curve.setData(seconds, np.where(np.isfinite(values), values, np.nan), connect="finite")

    def _draw_small_plots(self) -> None:
        seconds = self._series("seconds")
        unit = "symbol" if self._history[-1].get("snr_per") == "symbol" else "source bit"
        for (key, title, least_range), plot, curve in zip(SMALL_PLOTS, self._small, self._curves):
            values = self._series(key)
            known = np.isfinite(values)
            curve.setData(seconds[known], values[known])
            plot.setTitle(title.format(values[-1], unit=unit), color="k")
            if known.any():
                low, high = values[known].min(), values[known].max()
                margin = max(least_range - (high - low), 0) / 2
                low = 0 if key == "mbit_per_s" else low - margin
                plot.setYRange(low, high + margin, padding=0.1)


class error_display(message_sink):
    """Plots the error monitor's reports, which it takes on the port "in".

    span: the seconds of history that the plots show.
    """

    def __init__(self, span: float = 30.0) -> None:
        self._plots = ErrorPlots(span)
        super().__init__(lambda report: self._plots.add(pmt.to_python(report)),
                         "jscc_error_display")

    def widget(self) -> ErrorPlots:
        """Returns the Qt widget, to add to a layout."""
        return self._plots
