"""A USRP, through gr-uhd."""
import time
from typing import Any, Callable

import pmt
from gnuradio import blocks, gr

from ....messages import message_sink
from . import device
from .device import Device, RadioSettings, check_choice

LENGTH_TAG = "packet_len"
LOCK_SECONDS = 2.0

# A radio that acknowledges no burst gets the time to send this many samples, which is what an N210
# holds, and a little more.
BUFFERED_SAMPLES = 1 << 18
DRAIN_MARGIN_SECONDS = 0.3


def _locks(read_sensor: Callable[[], Any]) -> bool:
    deadline = time.monotonic() + LOCK_SECONDS
    while not read_sensor().to_bool():
        if time.monotonic() > deadline:
            return False
        time.sleep(0.01)
    return True


class Usrp(Device):
    def __init__(self, settings: RadioSettings) -> None:
        try:
            from gnuradio import uhd
        except ImportError:
            raise RuntimeError("--usrp needs gr-uhd, which this GNU Radio lacks") from None
        self._settings = settings
        self._underflows = 0
        stream = uhd.stream_args(cpu_format="fc32", channels=[0])
        try:
            self.block = (uhd.usrp_sink(settings.arguments, stream, LENGTH_TAG) if settings.sends
                          else uhd.usrp_source(settings.arguments, stream))
        except RuntimeError as error:
            if "No devices found" not in str(error):
                raise
            raise LookupError(f'no USRP was found for --usrp "{settings.arguments}"; '
                              "uhd_find_devices lists them") from None
        self._configure(uhd.tune_request)

    def _configure(self, tune_request: Any) -> None:
        radio, settings = self.block, self._settings
        if settings.clock_source:
            self._set_clock(settings.clock_source)
        self.offset = settings.offset or 0.0
        radio.set_samp_rate(settings.sample_rate or 2 * (settings.symbol_rate + abs(self.offset)))
        self.sample_rate = float(radio.get_samp_rate())
        self.drain_seconds = BUFFERED_SAMPLES / self.sample_rate + DRAIN_MARGIN_SECONDS
        if settings.antenna:
            check_choice("--antenna", settings.antenna, radio.get_antennas(0))
            radio.set_antenna(settings.antenna, 0)
        gains = radio.get_gain_range(0)
        radio.set_gain(device.choose_gain(settings, gains.start(), gains.stop()), 0)
        frequency = self._tune(tune_request)
        self.description = device.describe("a USRP", frequency, self.sample_rate,
                                           radio.get_gain(0), radio.get_antenna(0))

    def _set_clock(self, source: str) -> None:
        radio = self.block
        check_choice("--clock-source", source, radio.get_clock_sources(0))
        radio.set_clock_source(source, 0)
        if source == "internal" or "ref_locked" not in radio.get_mboard_sensor_names(0):
            return
        if not _locks(lambda: radio.get_mboard_sensor("ref_locked", 0)):
            raise RuntimeError(f"it does not lock to the clock source {source}")

    def _tune(self, tune_request: Any) -> float:
        """Puts the oscillator beside the samples' band, so that its leak and the DC offset are
        outside. The radio's digital mixer makes up the difference. Returns the signal's
        frequency."""
        radio = self.block
        for oscillator_offset in (self.sample_rate, -self.sample_rate, 0):
            centre = self._settings.frequency - self.offset
            radio.set_center_freq(tune_request(centre, oscillator_offset), 0)
            frequency = float(radio.get_center_freq(0)) + self.offset
            if device.is_tuned(self._settings, frequency):
                break
        device.check_tuning(self._settings, frequency)
        has_sensor = "lo_locked" in radio.get_sensor_names(0)
        if has_sensor and not _locks(lambda: radio.get_sensor("lo_locked", 0)):
            raise RuntimeError(f"its oscillator does not lock at {frequency / 1e6:g} MHz")
        return frequency

    def connect(self, flowgraph: Any, pipe: Any, burst_samples: int) -> None:
        if self._settings.sends:
            bursts = blocks.stream_to_tagged_stream(gr.sizeof_gr_complex, 1, burst_samples,
                                                    LENGTH_TAG)
            self._events = message_sink(self._count_events)
            flowgraph.connect(pipe, bursts, self.block)
            flowgraph.msg_connect(self.block, "async_msgs", self._events, "in")
            return
        # The source states the time at its start, and again after each overflow.
        self._times = blocks.tag_debug(gr.sizeof_gr_complex, "", "rx_time")
        self._times.set_display(False)
        self._times.set_save_all(True)
        flowgraph.connect(self.block, pipe)
        flowgraph.connect(self.block, self._times)

    def _count_events(self, message: Any) -> None:
        codes = pmt.dict_ref(pmt.cdr(message), pmt.intern("event_code"), pmt.PMT_NIL)
        names = [str(pmt.nth(index, codes)) for index in range(pmt.length(codes))]
        self.acknowledged_bursts += "burst_ack" in names
        self._underflows += any(name.startswith("underflow") for name in names)

    def lost_sample_events(self) -> int:
        if self._settings.sends:
            return self._underflows
        return max(len(self._times.current_tags()) - 1, 0)
