"""The spectrum of a link's samples, and the latest burst's constellation and channel response."""
from typing import Any, Union

import numpy as np
import pmt
from gnuradio import blocks, gr
from gnuradio.jscc._apps.packets.reception import PacketReception
from gnuradio.jscc._apps.pattern.reception import PatternReception
from gnuradio.jscc._qt_plots import FER_COLOUR, add_plot, pen, plot_grid
from gnuradio.jscc.messages import message_sink
from PyQt5 import QtWidgets

BINS = 256
SEGMENTS = 32

# One snapshot in this many is kept, unless the link is slower than this.
SNAPSHOT_STRIDE = 4
SLOW_SYMBOL_RATE = 100e3

# The share of the spectrum that each refresh replaces.
SMOOTHING = 0.25


class SignalTaps:
    """Adds to a link what the plots read. It must be made before the link starts."""

    def __init__(self, link: Union[PatternReception, PacketReception]) -> None:
        self.sample_rate = link.station.endpoint.sample_rate
        self.sps = link.station.sps
        self.symbols: Any = None
        self.probe = blocks.probe_signal_vc(BINS * SEGMENTS)
        self._sink = message_sink(lambda pdu: setattr(self, "symbols", pdu))
        stride = 1 if link.station.symbol_rate < SLOW_SYMBOL_RATE else SNAPSHOT_STRIDE
        link.connect(link.station.endpoint.block,
                     blocks.stream_to_vector(gr.sizeof_gr_complex, BINS * SEGMENTS),
                     blocks.keep_one_in_n(gr.sizeof_gr_complex * BINS * SEGMENTS, stride),
                     self.probe)
        link.msg_connect(getattr(link, "receiver", None) or link.demodulator, "symbols", self._sink,
                         "in")


class SignalPlots(QtWidgets.QWidget):
    def __init__(self, taps: SignalTaps) -> None:
        super().__init__()
        self._taps = taps
        self._power = np.zeros(BINS)
        grid = plot_grid()
        spectrum = add_plot(grid, 0, 0, "Spectrum (dB)")
        spectrum.setLabel("bottom", "kHz" if taps.sample_rate else "symbol rates")
        width = taps.sample_rate / 1e3 if taps.sample_rate else taps.sps
        self._frequencies = np.fft.fftshift(np.fft.fftfreq(BINS, 1 / width))
        self.spectrum = spectrum.plot(pen=pen(FER_COLOUR), antialias=True)
        constellation = add_plot(grid, 1, 0, "Constellation")
        constellation.setLabel("bottom", "in phase")
        constellation.setRange(xRange=(-4, 4), yRange=(-4, 4))
        constellation.setAspectLocked()
        self.constellation = constellation.plot(pen=None, symbol="o", symbolSize=3, symbolPen=None,
                                                symbolBrush=FER_COLOUR + "90")
        response = add_plot(grid, 2, 0, "Channel response (amplitude)")
        response.setLabel("bottom", "delay in symbols")
        response.setRange(xRange=(-7, 7), yRange=(0, 1.05))
        self.stems = response.plot(pen=pen(FER_COLOUR), connect="pairs")
        self.taps = response.plot(pen=None, symbol="o", symbolSize=7, symbolPen=None,
                                  symbolBrush=FER_COLOUR)
        QtWidgets.QVBoxLayout(self).addWidget(grid)
        self.setMinimumWidth(380)

    def refresh(self) -> None:
        segments = np.reshape(self._taps.probe.level(), (SEGMENTS, BINS))
        if segments.any() and np.isfinite(segments).all():
            window = np.hanning(BINS)
            power = np.mean(abs(np.fft.fft(segments * window))**2, 0) / np.sum(window**2)
            self._power += (SMOOTHING if self._power.any() else 1) * (power - self._power)
            floor = self._power.max() * 1e-12
            self.spectrum.setData(self._frequencies,
                                  10 * np.log10(np.fft.fftshift(self._power) + floor))
        if self._taps.symbols is not None:
            self._draw_burst(self._taps.symbols)

    def _draw_burst(self, pdu: Any) -> None:
        symbols = np.array(pmt.c32vector_elements(pmt.cdr(pdu)))
        self.constellation.setData(symbols.real, symbols.imag)
        delays, gains = map(np.array, zip(*pmt.to_python(pmt.car(pdu))["rays"]))
        self.taps.setData(delays, abs(gains))
        self.stems.setData(np.repeat(delays, 2), np.outer(abs(gains), (0, 1)).ravel())
