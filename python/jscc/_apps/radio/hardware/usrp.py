"""A USRP, through gr-uhd."""
import math
import time
from typing import Any, Callable

import numpy as np
import pmt
from gnuradio import gr

from ....messages import message_sink
from . import device
from .device import Device, RadioSettings, check_choice

LOCK_SECONDS = 2.0

# Every USRP has a rate near this one, and some have none far below.
LEAST_USUAL_RATE = 250e3

# Each of these events of a sender stands for samples that were not sent in time.
LOSSES = ("underflow", "time_error", "seq_error")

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


class _TimeCounter(gr.sync_block):
    """A USRP source states the time at its start, and again after each overflow."""

    def __init__(self) -> None:
        gr.sync_block.__init__(self, "jscc_time_counter", [np.complex64], None)
        self.count = 0

    def work(self, inputs: Any, _: Any) -> int:
        self.count += len(self.get_tags_in_window(0, 0, len(inputs[0]), pmt.intern("rx_time")))
        return len(inputs[0])


class Usrp(Device):
    def __init__(self, settings: RadioSettings) -> None:
        try:
            from gnuradio import uhd
        except ImportError:
            raise RuntimeError("--usrp needs gr-uhd, which this GNU Radio lacks") from None
        self._settings = settings
        self._underflows = 0
        self._times = _TimeCounter()
        stream = uhd.stream_args(cpu_format="fc32", channels=[0])
        try:
            self.block = (uhd.usrp_sink(settings.arguments, stream, "") if settings.sends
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
        radio.set_samp_rate(settings.sample_rate
                            or max(settings.least_rate(self.offset), LEAST_USUAL_RATE))
        self.sample_rate = float(radio.get_samp_rate()) * settings.crystal
        self.drain_seconds = BUFFERED_SAMPLES / self.sample_rate + DRAIN_MARGIN_SECONDS
        if settings.antenna:
            check_choice("--antenna", settings.antenna, radio.get_antennas(0))
            radio.set_antenna(settings.antenna, 0)
        gains = radio.get_gain_range(0)
        radio.set_gain(device.choose_gain(settings, gains.start(), gains.stop()), 0)
        names = radio.get_gain_names(0)
        for name, gain in device.named_gains(settings, names).items():
            own = radio.get_gain_range(name, 0)
            radio.set_gain(device.checked_gain(gain, own.start(), own.stop(), name), name, 0)
        self._gain: float = radio.get_gain(0)
        self.spare_gain_db = self._gain - gains.start()
        self._set_bandwidth()
        frequency = self._tune(tune_request)
        self.description = device.describe(
            "a USRP", frequency, self.sample_rate, radio.get_gain(0),
            {name: radio.get_gain(name, 0) for name in names}, radio.get_antenna(0))

    def lower_gain(self, drop_db: float) -> None:
        self.block.set_gain(self._gain - drop_db, 0)

    def _set_bandwidth(self) -> None:
        """The filter lies around the oscillator, which is a sample rate beside the band."""
        wanted = self._settings.bandwidth
        try:
            limits = self.block.get_bandwidth_range(0)
            lowest, highest = limits.start(), limits.stop()
        except (LookupError, RuntimeError):
            lowest = highest = 0
        if wanted and lowest == highest:
            raise ValueError("--bandwidth means nothing with this radio, whose filter is fixed")
        if lowest < highest:
            self.block.set_bandwidth(device.checked_bandwidth(wanted, lowest, highest) if wanted
                                     else min(max(4 * self.sample_rate, lowest), highest), 0)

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
        has_room = (self._settings.bandwidth or math.inf) >= 3 * self.sample_rate
        for oscillator_offset in (self.sample_rate, -self.sample_rate, 0) if has_room else (0,):
            centre = (self._settings.frequency - self.offset) / self._settings.crystal
            radio.set_center_freq(tune_request(centre, oscillator_offset), 0)
            frequency = float(radio.get_center_freq(0)) * self._settings.crystal + self.offset
            if device.is_tuned(self._settings, frequency):
                break
        device.check_tuning(self._settings, frequency)
        has_sensor = "lo_locked" in radio.get_sensor_names(0)
        if has_sensor and not _locks(lambda: radio.get_sensor("lo_locked", 0)):
            raise RuntimeError(f"its oscillator does not lock at {frequency / 1e6:g} MHz")
        return frequency

    def connect(self, flowgraph: Any, pipe: Any) -> None:
        if self._settings.sends:
            self._events = message_sink(self._count_events)
            flowgraph.connect(pipe, self.block)
            flowgraph.msg_connect(self.block, "async_msgs", self._events, "in")
            return
        flowgraph.connect(self.block, pipe)
        flowgraph.connect(self.block, self._times)

    def _count_events(self, message: Any) -> None:
        codes = pmt.dict_ref(pmt.cdr(message), pmt.intern("event_code"), pmt.PMT_NIL)
        names = [str(pmt.nth(index, codes)) for index in range(pmt.length(codes))]
        self.acknowledged_bursts += "burst_ack" in names
        self._underflows += any(name.startswith(LOSSES) for name in names)

    def lost_sample_events(self) -> int:
        if self._settings.sends:
            return self._underflows
        return max(self._times.count - 1, 0)
