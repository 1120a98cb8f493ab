"""A USRP, through gr-uhd. A radio may not grant what it is asked for, so all is read back."""
import os
import time
from dataclasses import dataclass
from typing import Any, Optional

from .endpoint import Endpoint

# The tuning may miss by this share of the sample rate, which is well within the receiver's search.
TUNING_TOLERANCE = 0.001

LOCK_SECONDS = 2.0

# For the radio to send what its buffers hold, before it is closed.
DRAIN_SECONDS = 0.5


@dataclass
class RadioSettings:
    device: str
    frequency: float
    sample_rate: float
    gain: Optional[float]
    antenna: Optional[str]
    clock_source: Optional[str]


def _check_choice(option: str, value: str, choices: list[str]) -> None:
    if value not in choices:
        raise ValueError(f"{option} {value} is not among this radio's: {', '.join(choices)}")


def _set_clock(radio: Any, source: str) -> None:
    _check_choice("--clock-source", source, radio.get_clock_sources(0))
    radio.set_clock_source(source, 0)
    deadline = time.monotonic() + LOCK_SECONDS
    has_sensor = source != "internal" and "ref_locked" in radio.get_mboard_sensor_names(0)
    while has_sensor and not radio.get_mboard_sensor("ref_locked", 0).to_bool():
        if time.monotonic() > deadline:
            raise RuntimeError(f"it does not lock to the clock source {source}")
        time.sleep(0.05)


def _set_gain(radio: Any, gain: Optional[float], sends: bool) -> None:
    """By default a sender has its least gain, which harms nothing, and a receiver half of its."""
    span = radio.get_gain_range(0)
    if gain is None:
        gain = span.start() if sends else (span.start() + span.stop()) / 2
    if not span.start() <= gain <= span.stop():
        raise ValueError(f"--gain {gain:g} is out of this radio's range: {span.start():g} to "
                         f"{span.stop():g} dB")
    radio.set_gain(gain, 0)


class Usrp(Endpoint):
    def __init__(self, settings: RadioSettings, sends: bool) -> None:
        os.environ.setdefault("UHD_LOG_CONSOLE_LEVEL", "warning")
        try:
            from gnuradio import uhd
        except ImportError:
            raise RuntimeError("--usrp needs gr-uhd, which this GNU Radio lacks") from None
        self._sends = sends
        stream = uhd.stream_args(cpu_format="fc32", channels=[0])
        try:
            # With no length tag's name, the sink follows tx_sob and tx_eob.
            self.block = (uhd.usrp_sink(settings.device, stream, "") if sends
                          else uhd.usrp_source(settings.device, stream))
            self._configure(settings)
        except RuntimeError as error:
            cause = " ".join(str(error).split())
            if "No devices found" in cause:
                raise RuntimeError(f'no USRP was found for --usrp "{settings.device}"; '
                                   "uhd_find_devices lists them") from None
            raise RuntimeError(f"the USRP failed: {cause}") from None

    def _configure(self, settings: RadioSettings) -> None:
        radio = self.block
        if settings.clock_source:
            _set_clock(radio, settings.clock_source)
        radio.set_samp_rate(settings.sample_rate)
        self.sample_rate = rate = float(radio.get_samp_rate())
        if settings.antenna:
            _check_choice("--antenna", settings.antenna, radio.get_antennas(0))
            radio.set_antenna(settings.antenna, 0)
        radio.set_center_freq(settings.frequency, 0)
        frequency = radio.get_center_freq(0)
        if abs(frequency - settings.frequency) > TUNING_TOLERANCE * rate:
            raise ValueError(f"this radio cannot tune to {settings.frequency / 1e6:g} MHz; its "
                             f"nearest is {frequency / 1e6:g} MHz")
        _set_gain(radio, settings.gain, self._sends)
        self.name = (f"a USRP at {frequency / 1e6:.6g} MHz, {rate / 1e6:.6g} MS/s, gain "
                     f"{radio.get_gain(0):g} dB, antenna {radio.get_antenna(0)}")

    def close(self, keep: bool = True) -> None:
        if self._sends and keep:
            time.sleep(DRAIN_SECONDS)
