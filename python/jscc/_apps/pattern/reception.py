"""Receiving the test pattern, and keeping its curve."""
import argparse
import time
from typing import Any, Optional

import pmt

from ... import _native
from ...messages import Report, message_sink
from ...reference_curve import name_pattern
from ..files import write_file
from ..launch import format_result, note
from ..radio.band import describe_impairments, describe_reception, explain_silence
from ..radio.options import decoder_settings, radio_driver
from ..radio.station import Station
from ..reports import CsvLog
from ..session import MonitoredLink
from .options import make_pattern

# After this long without a frame, the user is told why.
QUIET_SECONDS = 2.0

# A sender may pause for so long between two steps, while it changes its radio's gain.
PAUSE_SECONDS = 4.0

LOG_COLUMNS = ("frame", "lost_before", "attenuation_db", "snr_db", "raw_ber", "raw_ber_theory",
               "frame_error", "bit_errors", "checks_hold", "iterations")

NO_PLAN = ("Without a plan, the receiver cannot know of frames that were lost before the first or "
           "after the last that it heard; give both ends --sweep and --frames")


class PatternReception(MonitoredLink):
    def __init__(self, station: Station, options: argparse.Namespace, interval: float,
                 estimate_p: bool = False) -> None:
        pattern = make_pattern(station, options)
        self.demodulator = _native.pattern_receiver(
            pattern, station.sps, station.symbol_rate, **station.tuning,
            errors=options.errors or 0, timeout=PAUSE_SECONDS if radio_driver(options) else 0,
            interval=interval, estimate_p=estimate_p, settings=decoder_settings(options))
        described = self.demodulator.report()["pattern"]
        super().__init__(described["code"], self.demodulator)
        self.station = station
        self.has_plan = bool(options.sweep)
        station.connect_receiver(self, self.demodulator)
        self.title = (f"{name_pattern(described)}, {station.describe_rates()}, from "
                      f"{station.endpoint.name}; SNR is Es/N0 per symbol")
        self._counts = {"bursts": (0, time.monotonic()), "frames": (0, time.monotonic())}
        self._path: Optional[str] = options.output
        self._saved = (0, False)
        self._log = CsvLog(options.log, LOG_COLUMNS)
        self._log_sink = message_sink(lambda row: self._log.add(pmt.to_python(row)))
        if options.log:
            self.msg_connect(self.demodulator, "frames", self._log_sink, "in")

    def _seconds_unchanged(self, name: str, count: int) -> float:
        if count != self._counts[name][0]:
            self._counts[name] = (count, time.monotonic())
        return time.monotonic() - self._counts[name][1]

    def trouble(self) -> str:
        report = self.monitor.report()
        no_bursts = self._seconds_unchanged("bursts", self.demodulator.summary()["bursts"])
        no_frames = self._seconds_unchanged("frames", report["frames"])
        quiet = QUIET_SECONDS + 3 * report["pattern"]["n"] / self.station.symbol_rate
        if no_bursts > quiet:
            return f"no bursts for {no_bursts:.0f} s; the next to arrive counts those missed"
        if no_frames > 2 * quiet:
            return "bursts arrive, but not of this test pattern"
        return str(report["warnings"][0]) if report["warnings"] else ""

    def describe_end(self) -> str:
        report = self.monitor.report()
        return "; ".join(["the test is complete" if report["complete"]
                          else "the samples have ended", *report["warnings"]])

    def status(self) -> str:
        return self.trouble() or "; ".join(
            describe_impairments(self.demodulator.summary(), self.station))

    def has_failed(self) -> bool:
        return self.station.endpoint.has_failed()

    def result(self) -> dict[str, Any]:
        return {**super().result(), **self.demodulator.summary(), "has_plan": self.has_plan,
                "overflows": self.station.endpoint.lost_sample_events()}

    def take_report(self, report: Report) -> None:
        """The curve is saved with each new point, so that a run that is killed leaves it too."""
        state = (len(report["points"]), report["complete"])
        if state != self._saved:
            self._saved = state
            try:
                self._save()
            except (OSError, RuntimeError):
                pass  # The last try, in close(), raises it.

    def _save(self) -> None:
        result = self.result()
        if self._path and result["bits"] and not result["plans_differ"]:
            write_file(self._path, format_result("jscc-curve", {**result}).encode() + b"\n")

    def _explain_failure(self, result: Report) -> str:
        same = ("give both ends the same --seed, and the same --code and -p, --snr, or "
                "--packet-mode and --packet-bytes")
        if result["foreign_frames"] > result["frames"] - result["lost_frames"]:
            return f"the frames decode, but to another pattern; {same}"
        if result["bits"]:
            return ""
        explain = describe_reception if result["bursts"] else explain_silence
        return (f"no frame of the test pattern arrived: {explain({**result}, self.station)}"
                + f"; {same}" * bool(result["unknown_frames"]))

    def close(self) -> None:
        self._log_sink.drain()
        result = self.result()
        try:
            self._save()
        finally:
            self.station.endpoint.close()
        self._log.close()
        if result["plans_differ"]:
            raise ValueError(f"{result['warnings'][0]}; give both the same --sweep and --frames")
        if failure := self._explain_failure(result):
            raise RuntimeError(failure)
        for warning in result["warnings"]:
            note(f"Warning: {warning}")
        if not self.has_plan:
            note(NO_PLAN)
