"""Sending the test pattern, at one level or as a sweep."""
import argparse
import math
from typing import Sequence

from gnuradio import jscc
from gnuradio.jscc._apps.pattern.options import make_pattern
from gnuradio.jscc._apps.radio.band import counted
from gnuradio.jscc._apps.radio.endpoint import Endpoint
from gnuradio.jscc._apps.radio.station import Station
from gnuradio.jscc.reference_curve import name_pattern

from .transmission import Transmission

# A peak of this many steps of the converter keeps the rounding noise 25 dB below the signal.
LEAST_PEAK_STEPS = 16


def plan_gain(attenuations: Sequence[float], endpoint: Endpoint, peak: float) -> list[int]:
    """Returns by how many whole dB each step lowers the radio's gain. Scaling the samples is exact,
    so it does as much as their resolution allows."""
    least_peak = LEAST_PEAK_STEPS * endpoint.resolution
    room = max(20 * math.log10(peak / least_peak), 0) if least_peak else math.inf
    drops = [math.ceil(max(attenuation - room, 0)) for attenuation in attenuations]
    if max(drops, default=0) <= (endpoint.spare_gain_db or 0):
        return [min(drop, math.floor(one)) for drop, one in zip(drops, attenuations)]
    cause = (f"--sweep reaches {max(attenuations):g} dB, but the samples' resolution allows only "
             f"{room:.1f} dB")
    if endpoint.spare_gain_db is None:
        raise ValueError(f"{cause}; write floats, as in NAME.cf32, or sweep less")
    raise ValueError(f"{cause}, and the radio's gain {endpoint.spare_gain_db:g} dB more; raise "
                     "--gain behind a larger attenuator, or sweep less")


class PatternTransmission(Transmission):
    def __init__(self, station: Station, options: argparse.Namespace) -> None:
        super().__init__(station)
        pattern = make_pattern(station, options)
        self._described = pattern.describe()
        self.modulator = jscc.pattern_transmitter(pattern, station.sps, options.peak)
        self.endless = not options.frames
        self._attenuations: list[float] = pattern.attenuations()
        self.mode = self._described["mode"]
        copies = self.mode["copies"] if self.mode else 1
        self._step_bursts: int = (options.frames or 0) * copies
        drops = plan_gain(self._attenuations, self.endpoint, options.peak)
        self.modulator.set_scaling([one - drop for one, drop in zip(self._attenuations, drops)])
        for step, (drop, before) in enumerate(zip(drops, [0, *drops])):
            if drop != before:
                self.endpoint.schedule_gain(
                    step * self._step_bursts * self.modulator.burst_samples(), drop)
        station.connect_sender(self, self.modulator)

    def describe(self) -> str:
        plan = (f", in {counted(len(self._attenuations), 'step')} of "
                + counted(self._described["frames"], "frame")) if self._attenuations else ""
        return (f"the test pattern to {self.endpoint.name}: {name_pattern(self._described)}{plan}, "
                + self.station.describe_rates())

    def pass_bursts(self) -> int:
        return self._step_bursts * max(len(self._attenuations), 1)

    def status(self) -> str:
        if not self._attenuations or self.endpoint.trouble():
            return super().status()
        step = min(self.bursts(), self.pass_bursts() - 1) // self._step_bursts
        return f"{super().status()}, at {self._attenuations[step]:g} dB of attenuation"
