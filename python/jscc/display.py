"""A Qt display of error rates, over time and against the SNR."""
import html
import math
from collections import deque
from typing import Any, Optional, Union

import numpy as np
import pmt
from PyQt5 import QtCore, QtWidgets
import pyqtgraph  # This comes after PyQt5, which it would otherwise not choose.

from ._curve_plot import CurvePlot
from ._qt_plots import (BER_COLOUR, FER_COLOUR, RAW_COLOUR, PowersOfTen, add_plot, coloured, pen,
                        plot_grid)
from .code import Code, PathLike
from .messages import Report, latest_point, message_sink
from .reference_curve import format_rates

VIEWS = {"time": "Over time", "snr": "Against the SNR"}
INTERVAL_COLOUR = (0, 114, 178, 50)
REFRESH_MS = 100
WINDOW_SIZE = (960, 760)

# Report key, title, and the least range shown, so that a steady value looks steady.
SMALL_PLOTS = (("mean_iterations", "Iterations: {:.1f}", 4.0), ("p", "Estimated p: {:.4f}", 0.01),
               ("snr_db", "SNR: {:.2f} dB per {unit}", 1.0),
               ("mbit_per_s", "Throughput: {:.1f} Mbit/s", 1.0))


def _headline(point: Report) -> str:
    fer, ber = (html.escape(rate) for rate in format_rates(point))
    interval = " ({fer_low:.1e} to {fer_high:.1e})".format_map(point) * (point["frame_errors"] > 0)
    raw = (" &nbsp; <b>raw BER {raw_ber:.2e}</b>".format_map(point)
           + " (theory {raw_ber_theory:.2e})".format_map(point) * (point["raw_ber_theory"] >= 0))
    return (f"<b>FER {fer}</b>{interval} &nbsp; <b>BER {ber}</b>{raw * (point['raw_ber'] >= 0)}<br>"
            + "{frame_errors:,} error{plural} in {frames:,} frames; {undetected_errors:,} "
            "undetected, {lost_frames:,} lost".format(plural="s" * (point["frame_errors"] != 1),
                                                      **point)
            + " at {snr_db:.2f} dB".format_map(point) * math.isfinite(point["snr_db"]))


class ErrorPlots(QtWidgets.QWidget):
    """Plots the last `span` seconds of reports, and their curve. Any thread may add one."""

    def __init__(self, span: float = 30.0, parent: Optional[QtWidgets.QWidget] = None,
                 view: str = "time", code: Union[Code, PathLike, None] = None) -> None:
        super().__init__(parent)
        if not span > 0:
            raise ValueError(f"the span must be above 0 seconds, not {span}")
        if view not in VIEWS:
            raise ValueError(f'the view must be "time" or "snr", not {view!r}')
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

        self.curve = CurvePlot(code if isinstance(code, Code) else Code(code) if code else None)
        self.tabs = QtWidgets.QTabWidget()
        for widget, label in zip((self._grid, self.curve), VIEWS.values()):
            self.tabs.addTab(widget, label)
        self.tabs.setCurrentIndex(list(VIEWS).index(view))

        layout = QtWidgets.QVBoxLayout(self)
        layout.addWidget(self.headline)
        layout.addWidget(self.tabs, stretch=1)
        self.setMinimumSize(760, 560)
        self._timer = QtCore.QTimer(self)
        self._timer.timeout.connect(self.refresh)
        self._timer.start(REFRESH_MS)

    def _build_rates_plot(self) -> None:
        title = (f"{coloured('FER with its 95% interval', FER_COLOUR)}, "
                 f"{coloured('BER', BER_COLOUR)} and {coloured('raw BER', RAW_COLOUR)}, since the "
                 "last change")
        self._rates = add_plot(self._grid, 0, 0, title, PowersOfTen("left"), width=2)
        self._low = pyqtgraph.PlotCurveItem()
        self._high = pyqtgraph.PlotCurveItem()
        self._rates.addItem(pyqtgraph.FillBetweenItem(self._low, self._high, INTERVAL_COLOUR))
        self._fer = self._rates.plot(pen=pen(FER_COLOUR), antialias=True)
        self._ber = self._rates.plot(pen=pen(BER_COLOUR), antialias=True)
        self._raw = self._rates.plot(pen=pen(RAW_COLOUR), antialias=True)

    def showEvent(self, event: Any) -> None:
        # Companion puts its widgets in a scroll area, whose window would open too small for this.
        window = self.window()
        window.resize(window.size().expandedTo(QtCore.QSize(*WINDOW_SIZE)))
        super().showEvent(event)

    def add(self, report: Report) -> None:
        self._arrived.append(report)

    def refresh(self) -> None:
        if not self._arrived:
            self.curve.refresh()
            return
        while self._arrived:
            report = self._arrived.popleft()
            self._history.append({**latest_point(report), "points": None,
                                  **{key: report[key] for key, _, _ in SMALL_PLOTS}})
        self.curve.show_report(report)
        latest = self._history[-1]
        while self._history[0]["seconds"] < latest["seconds"] - self._span:
            self._history.popleft()
        self.headline.setText(_headline(latest_point(report)))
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
            fer, ber, raw, low, high = (np.log10(self._series(key))
                                        for key in ("fer", "ber", "raw_ber", "fer_low", "fer_high"))
        shown = np.concatenate([ber, high, [-3]])
        floor = math.floor(shown[np.isfinite(shown)].min() - 0.3)
        self._rates.setYRange(floor, 0, padding=0.06)
        self._low.setData(seconds, np.maximum(low, floor - 1))
        self._high.setData(seconds, high)
        # With no errors yet there is no rate to draw, only the interval.
        for curve, values in ((self._fer, fer), (self._ber, ber), (self._raw, raw)):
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
    """Plots the reports of an error monitor or a pattern receiver, from the port "in".

    span: the seconds of history that the plots show.
    view: the tab that is shown first: "time", or "snr" for the rates against the SNR.
    code: for an error monitor, the code whose simulated curve lies under the points.
    """

    def __init__(self, span: float = 30.0, view: str = "time",
                 code: Union[Code, PathLike, None] = None) -> None:
        self._plots = ErrorPlots(span, view=view, code=code)
        super().__init__(lambda report: self._plots.add(pmt.to_python(report)),
                         "jscc_error_display")

    def widget(self) -> ErrorPlots:
        """Returns the Qt widget, to add to a layout."""
        return self._plots
