"""What the monitor shows when the bursts carry a file or other messages."""
import math
import time
from collections import deque

import numpy as np
from gnuradio.jscc._apps.radio.band import Summary
from gnuradio.jscc._apps.radio.progress import describe_mode, describe_share
from gnuradio.jscc._qt_plots import BER_COLOUR, FER_COLOUR, add_plot, coloured, pen, plot_grid
from PyQt5 import QtWidgets

SPAN_SECONDS = 30.0
COMBINED_COLOUR = "#009e73"
NEEDED_COLOUR = "#555555"

COUNTS = (("decoded alone", FER_COLOUR), ("needed several passes", COMBINED_COLOUR),
          ("failed", BER_COLOUR))


def _counts(summary: Summary) -> tuple[int, int, int]:
    """Returns the counts that COUNTS names."""
    combined, failed = summary["combined_frames"], summary["failed_frames"]
    return summary["frames"] - combined - failed, combined, failed


class MessagePlots(QtWidgets.QWidget):
    """The sender's mode, the message's progress, and the frames and their SNR over time."""

    def __init__(self) -> None:
        super().__init__()
        self._started = time.monotonic()
        self._history: deque[tuple[float, ...]] = deque([(0.0, 0, 0, 0, math.nan, math.nan)])
        self.headline = QtWidgets.QLabel()
        self.progress = QtWidgets.QProgressBar()
        grid = plot_grid()
        self._frames = add_plot(grid, 0, 0, "Frames: " + ", ".join(
            coloured(label, colour) for label, colour in COUNTS))
        self._snr = add_plot(grid, 1, 0, coloured("SNR", FER_COLOUR) + ", and "
                             + coloured("what the mode needs", NEEDED_COLOUR) + " (dB per symbol)")
        self._snr.setLabel("bottom", "seconds")
        self._curves = [self._frames.plot(pen=pen(colour)) for _, colour in COUNTS]
        self._curves += [self._snr.plot(pen=pen(colour), antialias=True)
                         for colour in (FER_COLOUR, NEEDED_COLOUR)]
        layout = QtWidgets.QVBoxLayout(self)
        for widget in (self.headline, self.progress, grid):
            layout.addWidget(widget)

    def refresh(self, summary: Summary, snr_db: float) -> None:
        """`snr_db` is that of the latest burst."""
        mode = summary["mode"]
        details = f" ({mode['code']} with {mode['weight']} ones)" if mode else ""
        counts = _counts(summary)
        self.headline.setText(
            f"<b>{describe_mode(summary) or 'An unknown mode'}</b>{details}<br>Frames: "
            + ", ".join(f"{count:,} {label}" for count, (label, _) in zip(counts, COUNTS)))
        self.progress.setValue(100 * summary["arrived"] // max(summary["length"], 1))
        self.progress.setFormat(describe_share(summary) or "No frame has decoded yet")

        now = time.monotonic() - self._started
        self._history.append((now, *counts, snr_db, mode["snr_db"] if mode else math.nan))
        while self._history[0][0] < now - SPAN_SECONDS:
            self._history.popleft()
        seconds, *series = np.array(self._history).T
        for curve, values in zip(self._curves, series):
            known = np.isfinite(values)
            curve.setData(seconds[known], values[known])
        end = max(now, SPAN_SECONDS)
        for plot in (self._frames, self._snr):
            plot.setXRange(end - SPAN_SECONDS, end, padding=0.01)
        self._frames.setYRange(0, max(*counts, 10))
        snrs = np.concatenate(series[-2:])
        if np.isfinite(snrs).any():
            self._snr.setYRange(np.nanmin(snrs) - 0.5, np.nanmax(snrs) + 0.5)
