"""Receiving the test pattern, and counting its errors."""
import time
from typing import Any

from ... import _native
from ..session import MonitoredLink
from .band import describe_impairments, describe_reception, explain_silence
from .station import Station, fixed_code

# After this long without a frame, the user is told why.
QUIET_SECONDS = 2.0


class PatternReception(MonitoredLink):
    snr_per = "symbol"

    def __init__(self, station: Station, seed: int, interval: float, settings: Any,
                 estimate_p: bool = False) -> None:
        super().__init__(fixed_code(station.code), station.p, seed, interval)
        self.station = station
        self.demodulator = station.make_demodulator()
        decoder = _native.pattern_decoder(station.code, "auto" if estimate_p else station.p,
                                          settings=settings)
        station.connect_receiver(self, self.demodulator)
        self.connect(self.demodulator, decoder, self.monitor)
        self.title = (f"{station.describe()}, from {station.endpoint.name}; "
                      "SNR is Es/N0 per symbol")
        self._counts = {"bursts": (0, time.monotonic()), "frames": (0, time.monotonic())}

    def _seconds_unchanged(self, name: str, count: int) -> float:
        if count != self._counts[name][0]:
            self._counts[name] = (count, time.monotonic())
        return time.monotonic() - self._counts[name][1]

    def trouble(self) -> str:
        no_bursts = self._seconds_unchanged("bursts", self.demodulator.summary()["bursts"])
        no_frames = self._seconds_unchanged("frames", self.monitor.report()["frames"])
        if no_bursts > QUIET_SECONDS:
            return f"no bursts for {no_bursts:.0f} s; the next to arrive counts those missed"
        return "bursts arrive, but not of the test pattern" if no_frames > 2 * QUIET_SECONDS else ""

    def status(self) -> str:
        return self.trouble() or "; ".join(
            describe_impairments(self.demodulator.summary(), self.station))

    def has_failed(self) -> bool:
        return self.station.endpoint.has_failed()

    def result(self) -> dict[str, Any]:
        return {**super().result(), **self.demodulator.summary(),
                "overflows": self.station.endpoint.lost_sample_events()}

    def close(self) -> None:
        self.station.endpoint.close()
        result = self.result()
        if not result["frames"]:
            raise RuntimeError("no frame of the test pattern arrived: " + (
                describe_reception if result["bursts"] else explain_silence)(result, self.station))
        if result["undetected_errors"] > (result["frames"] - result["lost_frames"]) / 2:
            raise RuntimeError("the frames decode, but to another pattern; give both ends the same "
                               "--seed and -p")
