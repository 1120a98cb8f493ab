"""A Qt plot of error rates against the SNR, over the simulated curve."""
import math
import os
import threading
from contextlib import suppress
from functools import partial
from typing import Any, Callable, Optional, Sequence

import numpy as np
from PyQt5 import QtCore, QtWidgets
import pyqtgraph  # This comes after PyQt5, which it would otherwise not choose.

from . import _native
from ._qt_plots import (BER_COLOUR, FER_COLOUR, RAW_COLOUR, PowersOfTen, add_plot, coloured,
                        plot_grid)
from .code import Code
from .messages import Report
from .reference_curve import implementation_loss, open_pattern, simulate_curve

COLOURS = {"fer": FER_COLOUR, "ber": BER_COLOUR, "raw_ber": RAW_COLOUR}

# A knob that is being turned leaves points of a few frames, which say nothing.
FEWEST_FRAMES = 10

LOWEST_PRIORITY = 19


class _Simulation:
    """Fills `points` on a thread of its own, which yields to the link's threads."""

    def __init__(self, make_pattern: Callable[[], Any], settings: Any, shift_db: float) -> None:
        self.points: list[Report] = []
        self.is_wanted = True
        threading.Thread(target=self._run, args=[make_pattern, settings, shift_db]).start()

    def _goes_on(self) -> bool:
        """Python waits for the thread at its exit, since ending it within C++ would abort."""
        return self.is_wanted and threading.main_thread().is_alive()

    def _run(self, make_pattern: Callable[[], Any], settings: Any, shift_db: float) -> None:
        with suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), LOWEST_PRIORITY)
        with suppress(ValueError):  # Without the code, or with too dense a source, there is none.
            for point in simulate_curve(make_pattern(), settings, self._goes_on):
                if not self._goes_on():
                    return
                shifted = {**point, "snr_db": point["snr_db"] + shift_db}
                self.points = sorted([*self.points, shifted], key=lambda one: float(one["snr_db"]))


def _logarithms(points: Sequence[Report], key: str) -> Any:
    values = np.array([point[key] for point in points], float)
    return np.log10(np.where(values > 0, values, np.nan))


def _set_known(item: Any, snrs: Any, values: Any) -> None:
    known = np.isfinite(values)
    item.setData(snrs[known], values[known])


class CurvePlot(QtWidgets.QWidget):
    """`code` is simulated for an error monitor's reports. A pattern receiver's name their own."""

    def __init__(self, code: Optional[Code] = None) -> None:
        super().__init__()
        self._code = code
        self._simulated_for: Any = None
        self._simulation: Optional[_Simulation] = None
        self._report: Report = {}
        self._drawn: tuple[Any, int] = (None, 0)
        grid = plot_grid()
        title = (f"{coloured('FER', FER_COLOUR)} with its 95% interval, "
                 f"{coloured('BER', BER_COLOUR)} and {coloured('raw BER', RAW_COLOUR)}")
        self._plot = add_plot(grid, 0, 0, title, PowersOfTen("left"))
        dashed = QtCore.Qt.PenStyle.DashLine
        self.lines = {key: self._plot.plot(pen=pyqtgraph.mkPen(colour, width=1.5, style=dashed),
                                           antialias=True) for key, colour in COLOURS.items()}
        self._intervals = self._plot.plot(pen=pyqtgraph.mkPen(FER_COLOUR), connect="pairs")
        self.marks = {key: self._plot.plot(pen=None, symbol=symbol, symbolSize=8, symbolPen=None,
                                           symbolBrush=colour)
                      for (key, colour), symbol in zip(COLOURS.items(), "osd")}
        self.bounds = self._plot.plot(pen=None, symbol="t", symbolSize=10, symbolPen=FER_COLOUR,
                                      symbolBrush=None)
        self.caption = QtWidgets.QLabel()
        self.caption.setWordWrap(True)
        layout = QtWidgets.QVBoxLayout(self)
        layout.addWidget(grid, stretch=1)
        layout.addWidget(self.caption)

    def _simulate_for(self, report: Report) -> None:
        described, code = report.get("pattern"), self._code
        wanted = described or (code and (report.get("source_p"), report["snr_per"]))
        if wanted == self._simulated_for:
            return
        if self._simulation:
            self._simulation.is_wanted = False
        self._simulated_for = wanted
        if described:
            settings = _native.DecoderSettings(described["max_iterations"], described["decoder"])
            self._simulation = _Simulation(partial(open_pattern, described), settings, 0)
        elif code:
            shift_db = -10 * math.log10(code.rate) if report["snr_per"] == "source" else 0
            self._simulation = _Simulation(lambda: _native.Pattern(code, report.get("source_p")),
                                           None, shift_db)

    def show_report(self, report: Report) -> None:
        self._report = report
        self.refresh()

    def refresh(self) -> None:
        """The simulation starts only once the plot is shown."""
        report = self._report
        if not report.get("points") or not self.isVisible():
            return
        self._simulate_for(report)
        simulated = self._simulation.points if self._simulation else []
        if self._drawn[0] is report and self._drawn[1] == len(simulated):
            return
        self._drawn = (report, len(simulated))
        points = [point for point in report["points"] if math.isfinite(point["snr_db"])
                  and (point["frames"] >= FEWEST_FRAMES or point is report["points"][-1])]
        unit = "symbol" if report["snr_per"] == "symbol" else "source bit"
        self._plot.setLabel("bottom", f"Es/N0 per {unit} (dB)", color="k")
        self._draw_points(points)
        self._draw_lines(points, simulated)
        self._fit(points, simulated)
        loss = implementation_loss(points, simulated)
        self.caption.setText(
            "Dashed: " + "simulated, and " * bool(simulated) + "the theory of BPSK. A triangle is "
            "the 95% bound of a point without errors."
            + (f" <b>Implementation loss {loss[0]:.2f} ± {loss[1]:.2f} dB</b>" if loss else ""))

    def _draw_points(self, points: Sequence[Report]) -> None:
        snrs = np.array([point["snr_db"] for point in points])
        for key, marks in self.marks.items():
            _set_known(marks, snrs, _logarithms(points, key))
        low, high = _logarithms(points, "fer_low"), _logarithms(points, "fer_high")
        has_errors = np.isfinite(low)
        self._intervals.setData(np.repeat(snrs[has_errors], 2),
                                np.column_stack([low, high])[has_errors].ravel())
        self.bounds.setData(snrs[~has_errors], high[~has_errors])

    def _draw_lines(self, points: Sequence[Report], simulated: Sequence[Report]) -> None:
        for key in ("fer", "ber"):
            _set_known(self.lines[key], np.array([point["snr_db"] for point in simulated]),
                       _logarithms(simulated, key))
        both = sorted([*points, *simulated], key=lambda one: float(one["snr_db"]))
        _set_known(self.lines["raw_ber"], np.array([point["snr_db"] for point in both]),
                   _logarithms(both, "raw_ber_theory"))

    def _fit(self, points: Sequence[Report], simulated: Sequence[Report]) -> None:
        snrs = [point["snr_db"] for point in (*points, *simulated)]
        shown = np.concatenate([_logarithms(points, "ber"), _logarithms(points, "fer_high"), [-4]])
        if snrs:
            self._plot.setXRange(min(snrs) - 0.2, max(snrs) + 0.2)
        self._plot.setYRange(math.floor(np.nanmin(shown) - 0.3), 0, padding=0.04)
