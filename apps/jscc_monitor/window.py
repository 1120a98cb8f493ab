"""The monitor's window: the plots, with sliders for a simulated link, or a real one's signal."""
import html
import signal
from typing import Any, Callable, Optional

from gnuradio.jscc._apps.radio.band import describe_reception
from gnuradio.jscc._apps.reports import CsvLog
from gnuradio.jscc._apps.running import Running
from gnuradio.jscc._apps.session import MonitoredLink, Session
from gnuradio.jscc.display import REFRESH_MS, ErrorPlots
from PyQt5 import QtCore, QtWidgets

from .loopback import Loopback
from .message_plots import MessagePlots
from .on_air import OnAirLink
from .signal_plots import SignalPlots, SignalTaps


def add_slider(grid: QtWidgets.QGridLayout, label: str, value: float,
               scale: tuple[float, float, float], apply: Callable[[float], None]) -> None:
    """`scale` is the lowest value, the highest, and the step. It grows to hold `value`."""
    low, high, step = scale
    slider = QtWidgets.QSlider(QtCore.Qt.Orientation.Horizontal)
    slider.setRange(round(min(low, max(value, step) if low > 0 else value) / step),
                    int(max(high, value) / step + 1e-6))
    slider.setValue(round(value / step))
    slider.setPageStep(5)
    shown = QtWidgets.QLabel(f"{value:g}")
    shown.setMinimumWidth(50)

    def moved(position: int) -> None:
        shown.setText(f"{position * step:g}")
        apply(position * step)

    slider.valueChanged.connect(moved)
    row = grid.rowCount()
    for column, widget in enumerate((QtWidgets.QLabel(label), slider, shown)):
        grid.addWidget(widget, row, column)


class Frame(QtWidgets.QWidget):
    """A window with a title, panels side by side, and controls below them."""

    def __init__(self, title: str) -> None:
        super().__init__()
        self.setWindowTitle("jscc-monitor")
        self.panels = QtWidgets.QHBoxLayout()
        self.controls = QtWidgets.QGridLayout()
        label = QtWidgets.QLabel(title)
        label.setWordWrap(True)
        label.setTextFormat(QtCore.Qt.TextFormat.PlainText)
        layout = QtWidgets.QVBoxLayout(self)
        layout.addWidget(label)
        layout.addLayout(self.panels, stretch=1)
        layout.addLayout(self.controls)

    def refresh(self, running: Any) -> None:
        raise NotImplementedError


class MonitorWindow(Frame):
    """It must be made before its link starts."""

    def __init__(self, link: MonitoredLink) -> None:
        super().__init__(link.title)
        self._link = link
        panels, controls = self.panels, self.controls
        self.plots = ErrorPlots(view="snr" if getattr(link, "has_plan", False) else "time",
                                code=getattr(link, "reference_code", None))
        self.signal: Optional[SignalPlots] = None
        self.status = QtWidgets.QLabel()
        self.status.setWordWrap(True)
        self.messages = MessagePlots()
        self._pages = QtWidgets.QStackedWidget()
        self._pages.addWidget(self.plots)
        self._pages.addWidget(self.messages)
        panels.addWidget(self._pages, stretch=2)
        if isinstance(link, Loopback):
            add_slider(controls, "SNR (dB)", link.snr_db, (-10, 4, 0.05), link.set_snr_db)
            add_slider(controls, "Source p", link.p, (0.001, 0.25, 0.001), link.set_p)
        elif isinstance(link, OnAirLink):
            self.signal = SignalPlots(SignalTaps(link))
            panels.addWidget(self.signal, stretch=1)
            controls.addWidget(self.status, 1, 1)
            controls.setColumnStretch(1, 1)
        self._reset = QtWidgets.QPushButton("Reset counts")
        self._reset.clicked.connect(self.reset_counts)
        controls.addWidget(self._reset, 1, 3, 2, 1)

    def reset_counts(self) -> None:
        self._link.monitor.reset()

    def refresh(self, session: Session) -> None:
        for report in session.take_reports():
            self.plots.add(report)
        link = self._link
        if self.signal and isinstance(link, OnAirLink):
            self.signal.refresh()
            summary = link.message_summary()
            self._pages.setCurrentWidget(self.messages if summary else self.plots)
            self._reset.setEnabled(not summary and not link.has_plan)
            if summary:
                self.messages.refresh(summary, link.latest_snr_db)
            note = link.describe_end() if session.has_ended() else link.trouble()
            bursts = describe_reception(summary or link.demodulator.summary(), link.station)
            self.status.setText(f"Since the start: {bursts}"
                                + (f"; <b>{html.escape(note)}</b>" if note else ""))


def start_qt() -> QtWidgets.QApplication:
    return QtWidgets.QApplication(["jscc-monitor"])


def run_window(application: QtWidgets.QApplication, window: Frame, running: Running,
               closes_at_end: Callable[[], bool]) -> None:
    """Returns when the window is closed or the run is over. A recording is over at once, so its
    window should stay."""
    def poll() -> None:
        window.refresh(running)
        if running.is_late() or (running.has_ended() and closes_at_end()):
            application.quit()

    timer = QtCore.QTimer()
    timer.timeout.connect(poll)
    timer.start(REFRESH_MS)
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: application.quit())
    window.show()
    application.exec_()
    running.finish()


def show(link: MonitoredLink, seconds: float, log: CsvLog) -> None:
    application = start_qt()
    window = MonitorWindow(link)
    session = Session(link, seconds, log)
    run_window(application, window, session, lambda: link.has_failed() or not window.signal)
    session.print_reports(quiet=True)
