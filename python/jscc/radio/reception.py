"""Receiving the test pattern, and counting its errors."""
import time
from typing import Any

from .. import _native
from ..session import MonitoredLink
from .options import Station

# After this long without a frame, the user is told why.
QUIET_SECONDS = 2.0


def describe_bursts(summary: dict[str, Any], station: Station) -> str:
    """The means in a burst demodulator's summary."""
    if not summary["bursts"]:
        return f"no bursts in {summary['samples']:,} samples"
    rate = station.endpoint.sample_rate
    offset = (f"{summary['frequency'] * rate / station.sps:+.0f} Hz" if rate
              else f"{summary['frequency']:+.3%} of the symbol rate")
    return f"{summary['bursts']:,} bursts, {summary['snr_db']:.1f} dB a symbol, offset {offset}"


class PatternReception(MonitoredLink):
    snr_per = "symbol"

    def __init__(self, station: Station, seed: int, interval: float, iterations: int,
                 algorithm: str, estimate_p: bool = False) -> None:
        super().__init__(station.code, station.p, seed, interval)
        self.station = station
        self.demodulator = _native.burst_demodulator(station.code, station.sps)
        decoder = _native.pattern_decoder(station.code, "auto" if estimate_p else station.p,
                                          iterations, algorithm)
        self.connect(station.endpoint.block, self.demodulator, decoder, self.monitor)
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

    def result(self) -> dict[str, Any]:
        return {**super().result(), **self.demodulator.summary()}

    def close(self) -> None:
        self.station.endpoint.close()
        result = self.result()
        if not result["frames"]:
            raise RuntimeError("no frame of the test pattern arrived: "
                               + describe_bursts(result, self.station))
        if result["undetected_errors"] > (result["frames"] - result["lost_frames"]) / 2:
            raise RuntimeError("the frames decode, but to another pattern; give both ends the same "
                               "--seed and -p")
