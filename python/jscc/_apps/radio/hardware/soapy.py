"""An RTL-SDR, a HackRF or another radio, through gr-soapy.

Its Python binding returns a sensor's default and not its value, so the oscillator's lock is left
to the driver.
"""
import math
from typing import Any, Iterable

from . import device
from .device import Device, RadioSettings, check_choice

# These radios have no digital mixer, so the signal is put this many symbol rates above their
# oscillator's leak and DC offset. That needs so many samples a symbol.
OFFSET_SYMBOL_RATES = 1.0
OFFSET_SPS = 4.0

# A HackRF holds two million samples, and drops them when it stops. gr-soapy cannot drain them.
BUFFERED_SAMPLES = 2_200_000
LONGEST_DRAIN_SECONDS = 3.0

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
            if "no match" not in str(error) and "no driver" not in str(error):
                raise
            raise LookupError(f'no radio was found for --soapy "{settings.arguments}"; '
                              "SoapySDRUtil --find lists them") from None
        except ValueError as error:
            if "number of channels" not in str(error):
                raise
            raise ValueError(f"this radio cannot {'send' if settings.sends else 'receive'}")
        self._configure()

    def _configure(self) -> None:
        radio, settings = self.block, self._settings
        if settings.clock_source:
            check_choice("--clock-source", settings.clock_source, radio.list_clock_sources())
            radio.set_clock_source(settings.clock_source)
        self._set_rate()
        if settings.antenna:
            check_choice("--antenna", settings.antenna, radio.list_antennas(0))
            radio.set_antenna(0, settings.antenna)
        if not settings.sends and radio.has_gain_mode(0):
            radio.set_gain_mode(0, False)
        gains = radio.get_gain_range(0)
        radio.set_gain(0, device.choose_gain(settings, gains.minimum(), gains.maximum()))
        frequency = self._tune()
        self.description = device.describe("a SoapySDR radio", frequency, self.sample_rate,
                                           radio.get_gain(0), radio.get_antenna(0))
        self.trailing_zeros = int(min(BUFFERED_SAMPLES, LONGEST_DRAIN_SECONDS * self.sample_rate))

    def _set_rate(self) -> None:
        radio, settings = self.block, self._settings
        usual = OFFSET_SYMBOL_RATES * settings.symbol_rate
        offset = usual if settings.offset is None else settings.offset
        ranges = [(one.minimum(), one.maximum(), one.step())
                  for one in radio.get_sample_rate_range(0)]
        wanted = settings.sample_rate or 2 * (settings.symbol_rate + abs(offset))
        radio.set_sample_rate(0, choose_rate(ranges, wanted))
        self.sample_rate = float(radio.get_sample_rate(0))
        has_room = self.sample_rate >= 0.99 * OFFSET_SPS * settings.symbol_rate
        self.offset = offset if has_room or settings.offset is not None else 0.0

    def _tune(self) -> float:
        """Returns the signal's frequency. A driver may report any that it was given as granted."""
        radio = self.block
        centre = self._settings.frequency - self.offset
        nearest: list[float] = [min(max(centre, one.minimum()), one.maximum())
                                for one in radio.get_frequency_range(0)]
        nearest.sort(key=lambda frequency: abs(frequency - centre))
        device.check_tuning(self._settings, self.offset + (nearest or [centre])[0])
        radio.set_frequency(0, centre)
        frequency = float(radio.get_frequency(0)) + self.offset
        device.check_tuning(self._settings, frequency)
        return frequency

    def connect(self, flowgraph: Any, pipe: Any, burst_samples: int) -> None:
        flowgraph.connect(*((pipe, self.block) if self._settings.sends else (self.block, pipe)))
