"""The monitor's window for packets: their rate, what the model saved, and their surprise."""
from collections import deque

import numpy as np
from gnuradio.jscc._apps.running import Running
from gnuradio.jscc._qt_plots import BER_COLOUR, FER_COLOUR, add_plot, coloured, pen, plot_grid
from gnuradio.jscc.messages import Report
from PyQt5 import QtWidgets

from .message_plots import COMBINED_COLOUR
from .packets import PacketLink, outcome
from .signal_plots import SignalPlots, SignalTaps
from .window import Frame, add_slider, run_window, start_qt

# The plots reach back over this many bursts, and at least so many seconds.
KEPT_BURSTS = 400
LEAST_SPAN = 30.0

# Each point of the rate and of the share is a mean over this share of that span.
AVERAGED_SHARE = 0.1

OUTCOMES = {"": ("decoded alone", FER_COLOUR), "needed the model": ("needed the model",
                                                                    COMBINED_COLOUR),
            "failed": ("failed", BER_COLOUR)}


class PacketWindow(Frame):
    """It must be made before its link starts."""

    def __init__(self, link: PacketLink) -> None:
        super().__init__(link.title)
        self._link = link
        self._history: deque[Report] = deque(maxlen=KEPT_BURSTS)
        grid = plot_grid()
        legend = ", ".join(coloured(*look) for look in OUTCOMES.values())
        self.plots = [add_plot(grid, row, 0, title) for row, title in enumerate(
            ("", "", "Bits of surprise in each packet", f"SNR in dB: {legend}"))]
        self.plots[-1].setLabel("bottom", "seconds")
        self._means = [plot.plot(pen=pen(colour), antialias=True)
                       for plot, colour in zip(self.plots, (FER_COLOUR, COMBINED_COLOUR))]
        self._dots = {(key, name): plot.plot(pen=None, symbol="o", symbolSize=5, symbolPen=None,
                                             symbolBrush=colour)
                      for key, plot in zip(("surprise", "snr_db"), self.plots[2:])
                      for name, (_, colour) in OUTCOMES.items()}
        self.plots[1].setYRange(0, 100, padding=0.08)
        self.signal = SignalPlots(SignalTaps(link))
        self.panels.addWidget(grid, stretch=2)
        self.panels.addWidget(self.signal, stretch=1)
        if link.path:
            add_slider(self.controls, "SNR (dB)", link.path.snr_db, (-16, 4, 0.1),
                       link.path.block.set_snr_db)
        self.status = QtWidgets.QLabel()
        self.status.setWordWrap(True)
        self.controls.addWidget(self.status, self.controls.rowCount(), 0, 1, 3)
        self.resize(1140, 720)

    def _draw_means(self, start: float, now: float, span: float) -> None:
        times = np.linspace(start, now, 100)[1:]
        windows = np.clip(times - start, 1e-9, max(AVERAGED_SHARE * span, 5))

        def count(key: str) -> "np.typing.NDArray[np.float64]":
            seconds = sorted(report["seconds"] for report in self._history if report[key])
            return np.array(np.searchsorted(seconds, times, "right")
                            - np.searchsorted(seconds, times - windows), float)

        rates = count("good") / np.maximum(windows, 1)
        with np.errstate(invalid="ignore"):
            shares = 100 * count("needed_model") / count("good")
        for curve, values in zip(self._means, (rates, shares)):
            curve.setData(times[np.isfinite(values)], values[np.isfinite(values)])
        self.plots[0].setYRange(0, max(rates.max(), 1), padding=0.08)
        self.plots[0].setTitle(f"Packets a second: {rates[-1]:.1f}", color="k")
        self.plots[1].setTitle("Share that only the model saved, in percent"
                               + f": {shares[-1]:.0f}" * bool(np.isfinite(shares[-1])), color="k")

    def refresh(self, running: Running) -> None:
        self._history.extend(self._link.take_reports())
        self.signal.refresh()
        self.status.setText(f"Since the start: {self._link.status()}"
                            + "; the samples have ended" * running.has_ended())
        now = self._link.seconds()
        start = self._history[0]["seconds"] if len(self._history) == KEPT_BURSTS else 0.0
        span = max(now - start, LEAST_SPAN)
        for plot in self.plots:
            plot.setXRange(start, start + span, padding=0.01)
        self._draw_means(start, now, span)
        for (key, name), dots in self._dots.items():
            points = [(report["seconds"], report[key]) for report in self._history
                      if outcome(report) == name and np.isfinite(report[key])]
            dots.setData(*np.reshape(points, (-1, 2)).T)


def show(link: PacketLink, seconds: float) -> None:
    application = start_qt()
    window = PacketWindow(link)
    running = Running(link, seconds)
    run_window(application, window, running, link.station.endpoint.has_failed)
    link.collect()
    list(link.take_reports())
