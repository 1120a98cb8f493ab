"""An RTL-SDR, a HackRF or another radio, through gr-soapy.

Its Python binding returns a sensor's default and not its value, so the oscillator's lock is left
to the driver.
"""
import math
import sys
from typing import Any, Iterable

import numpy as np
from numpy.typing import NDArray

from . import device
from .device import CONFIGURING, Device, RadioSettings, check_choice

# These radios have no digital mixer, so the signal is put a symbol rate above their oscillator's
# leak and DC offset, and at least this many Hz beyond the search.
LEAST_OFFSET = 25e3

# Lower rates are outside the range of some radios' filters.
LEAST_USUAL_RATE = 1e6

# A radio drops the samples in its buffers when it stops, and gr-soapy cannot drain them.
BUFFERED_SAMPLES = 2_200_000
LONGEST_DRAIN_SECONDS = 3.0
FLUSH_SECONDS = 0.1

# A HackRF's makers support rates from the first, and advise the second. Its driver holds 15
# buffers and libhackrf 4. The driver repeats samples if it times out within a buffer.
HACKRF_LEAST_RATE, HACKRF_RATE = 2e6, 8e6
HACKRF_BUFFER, HACKRF_BUFFERS = 131_072, 21
HACKRF_RECEIVING_GAIN = 32
HACKRF_VGA_STEP = 2  # in dB, when it receives

# An RTL-SDR is known by the lowest of its rates. Above this one it loses samples, and cannot tell.
RTL_LOWEST_RATE = 225_001
RTL_SAFE_RATE = 2.4e6

# This stage is an amplifier that a strong signal can destroy.
AMPLIFIER = "AMP"

# A rate range is its lowest rate, its highest, and the step between its rates or else 0.
RateRange = tuple[float, float, float]


def choose_rate(ranges: Iterable[RateRange], wanted: float) -> float:
    """Returns the lowest rate that is at least the wanted one, or else the highest."""
    rates = []
    for lowest, highest, step in ranges:
        above = max(wanted - lowest, 0)
        rates.append(min(lowest + (math.ceil(above / step) * step if step else above), highest))
    enough = [rate for rate in rates if rate >= wanted]
    return min(enough) if enough else max(rates, default=wanted)


def _ranges(listed: Iterable[Any]) -> list[RateRange]:
    return [(one.minimum(), one.maximum(), one.step()) for one in listed]


class SoapyRadio(Device):
    def __init__(self, settings: RadioSettings) -> None:
        try:
            from gnuradio import soapy
        except ImportError:
            raise RuntimeError("--soapy needs gr-soapy, which this GNU Radio lacks") from None
        self._settings = settings
        make = soapy.sink if settings.sends else soapy.source
        try:
            self.block = make(settings.arguments, "fc32", 1, "", "", [""], [""])
        except RuntimeError as error:
            if "stream" in str(error).lower():
                raise
            is_unknown = "no match" in str(error) or "no driver" in str(error)
            raise LookupError(f'no radio was found for --soapy "{settings.arguments}"'
                              + f" ({error})" * (not is_unknown)
                              + "; SoapySDRUtil --find lists them") from None
        except ValueError as error:
            if "number of channels" not in str(error):
                raise
            raise ValueError(f"this radio cannot {'send' if settings.sends else 'receive'}")
        print(f"\n{CONFIGURING}", flush=True)
        self._stages: list[str] = self.block.list_gains(0)
        self._is_hackrf = set(self._stages) - {"LNA"} == {AMPLIFIER, "VGA"}
        self._configure()

    def _configure(self) -> None:
        radio, settings = self.block, self._settings
        if settings.clock_source:
            check_choice("--clock-source", settings.clock_source, radio.list_clock_sources())
            radio.set_clock_source(settings.clock_source)
        self._set_rate()
        self._set_bandwidth()
        if settings.antenna:
            check_choice("--antenna", settings.antenna, radio.list_antennas(0))
            radio.set_antenna(0, settings.antenna)
        if not settings.sends and radio.has_gain_mode(0):
            radio.set_gain_mode(0, False)
        self._set_gains()
        frequency = self._tune()
        stages = {name: radio.get_gain(0, name) for name in self._stages}
        self.description = device.describe(
            "a HackRF" if self._is_hackrf else "a SoapySDR radio", frequency, self.sample_rate,
            sum(stages.values()) if self._is_hackrf else radio.get_gain(0), stages,
            radio.get_antenna(0))
        self.counts_events = not settings.sends  # Most drivers never report an underflow.
        self._gain: float = stages["VGA"] if self._is_hackrf else radio.get_gain(0)
        self.spare_gain_db = self._gain - radio.get_gain_range(0).minimum()
        if self._is_hackrf:
            self.converter_bits = 8
            self.buffer_samples = HACKRF_BUFFER
            # libhackrf fills four transfers at once as it starts, with zeros where the driver has
            # nothing yet. That would tear a burst which had just begun.
            self.leading_zeros = 4 * HACKRF_BUFFER
            self.trailing_zeros = HACKRF_BUFFERS * HACKRF_BUFFER
        else:
            self.flushing_zeros = int(FLUSH_SECONDS * self.sample_rate)
            self.trailing_zeros = int(min(BUFFERED_SAMPLES,
                                          LONGEST_DRAIN_SECONDS * self.sample_rate))

    def _set_rate(self) -> None:
        radio, settings = self.block, self._settings
        usual = max(settings.symbol_rate, LEAST_OFFSET + settings.search)
        offset = usual if settings.offset is None else settings.offset
        ranges = _ranges(radio.get_sample_rate_range(0))
        wanted = settings.sample_rate or max(settings.least_rate(offset), LEAST_USUAL_RATE)
        is_rtl = any(lowest == RTL_LOWEST_RATE for lowest, _, _ in ranges)
        if is_rtl and not settings.sample_rate and settings.least_rate(0) <= RTL_SAFE_RATE:
            wanted = min(wanted, RTL_SAFE_RATE)
        if self._is_hackrf and (not settings.sample_rate or wanted < HACKRF_LEAST_RATE):
            wanted = max(wanted, HACKRF_RATE)
        radio.set_sample_rate(0, choose_rate(ranges, wanted))
        self.sample_rate = float(radio.get_sample_rate(0)) * settings.crystal
        if is_rtl and self.sample_rate > 1.01 * RTL_SAFE_RATE:
            print("[WARNING] above 2.4 MS/s an RTL-SDR may lose samples, and does not report it",
                  file=sys.stderr, flush=True)
        has_room = self.sample_rate >= 0.99 * settings.least_rate(offset)
        self.offset = offset if has_room or settings.offset is not None else 0.0

    def _set_bandwidth(self) -> None:
        """A driver keeps its widest filter unless it is told."""
        wanted = self._settings.bandwidth
        ranges = _ranges(self.block.get_bandwidth_range(0))
        if wanted and not ranges:
            raise ValueError("--bandwidth means nothing with this radio, whose filter is fixed")
        if wanted:
            device.checked_bandwidth(wanted, min(ranges)[0], max(one[1] for one in ranges))
        if ranges:
            least = self._settings.least_rate(self.offset)
            self.block.set_bandwidth(0, choose_rate(ranges,
                                                    wanted or max(self.sample_rate / 2, least)))

    def _share_out(self, total: float) -> dict[str, float]:
        """A HackRF's driver would switch the amplifier on long before the others are used up."""
        ranges = {name: self.block.get_gain_range(0, name) for name in self._stages}
        others = sum(one.maximum() for name, one in ranges.items() if name != AMPLIFIER)
        gains = {AMPLIFIER: ranges[AMPLIFIER].maximum() * (total > others)}
        total -= gains[AMPLIFIER]
        if "LNA" in ranges:
            wanted = max(total // 16, math.ceil((total - ranges["VGA"].maximum()) / 8))
            gains["LNA"] = min(8 * wanted, ranges["LNA"].maximum())
        return {**gains, "VGA": total - gains.get("LNA", 0)}

    def _set_gains(self) -> None:
        radio, settings = self.block, self._settings
        whole = radio.get_gain_range(0)
        total = device.choose_gain(settings, whole.minimum(), whole.maximum())
        is_default = not isinstance(settings.gain, (int, float))
        gains = {AMPLIFIER: 0.0} if is_default and AMPLIFIER in self._stages else {}
        if self._is_hackrf:
            gains = self._share_out(HACKRF_RECEIVING_GAIN if is_default and total else total)
        else:
            radio.set_gain(0, total)
        gains.update(device.named_gains(settings, self._stages))
        for name, gain in gains.items():
            own = radio.get_gain_range(0, name)
            device.checked_gain(gain, own.minimum(), own.maximum(), name)
        if self._is_hackrf:
            # Until it streams, the driver switches the amplifier only with the overall gain. Half
            # of that switches it on.
            radio.set_gain(0, whole.maximum() / 2 if gains[AMPLIFIER] else 0)
        for name, gain in gains.items():
            self._set_stage(name, gain)

    def _set_stage(self, name: str, gain: float) -> None:
        """A driver would report a gain between two steps as granted."""
        own = self.block.get_gain_range(0, name)
        step = own.step() or self._is_hackrf * (1 if self._settings.sends else HACKRF_VGA_STEP)
        self.block.set_gain(0, name, gain - (gain - own.minimum()) % step if step else gain)

    def lower_gain(self, drop_db: float) -> None:
        self.block.set_gain(0, *["VGA"] * self._is_hackrf, self._gain - drop_db)

    def quantise(self, samples: NDArray[np.complex64]) -> NDArray[np.complex64]:
        """A HackRF's driver cuts towards zero to 8 bits, which half a step turns into rounding."""
        if not self._is_hackrf:
            return samples
        values = samples.view(np.float32)
        return np.asarray(values + np.copysign(np.float32(0.5 / 127), values)).view(np.complex64)

    def _tune(self) -> float:
        """Returns the signal's frequency. A driver may report any that it was given as granted."""
        radio = self.block
        centre = self._settings.frequency - self.offset
        nearest: list[float] = [min(max(centre, one.minimum()), one.maximum())
                                for one in radio.get_frequency_range(0)]
        nearest.sort(key=lambda frequency: abs(frequency - centre))
        device.check_tuning(self._settings, self.offset + (nearest or [centre])[0])
        radio.set_frequency(0, centre / self._settings.crystal)
        frequency = float(radio.get_frequency(0)) * self._settings.crystal + self.offset
        device.check_tuning(self._settings, frequency)
        return frequency

    def connect(self, flowgraph: Any, pipe: Any) -> None:
        flowgraph.connect(*((pipe, self.block) if self._settings.sends else (self.block, pipe)))
