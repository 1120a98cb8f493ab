"""The real link that the monitor watches, whether it carries the test pattern or messages."""
import math
from argparse import Namespace
from typing import Any

import pmt
from gnuradio import jscc
from gnuradio.jscc._apps.pattern.reception import PatternReception
from gnuradio.jscc._apps.radio import progress
from gnuradio.jscc._apps.radio.band import Summary
from gnuradio.jscc._apps.radio.opening import open_station
from gnuradio.jscc._apps.radio.options import decoder_settings
from gnuradio.jscc.messages import message_sink

# Any of these shows that the user is after the test pattern alone.
PATTERN_ONLY = ("pattern", "sweep", "frames", "errors", "packet_mode", "output", "log")


class OnAirLink(PatternReception):
    """Counts the test pattern's errors, and also decodes any messages, which it does not keep."""

    def __init__(self, options: Namespace) -> None:
        is_test = options.snr is not None or any(getattr(options, name) for name in PATTERN_ONLY)
        station = open_station(options, sends=False, pattern=is_test)
        super().__init__(station, options, options.interval, options.estimate_p)
        self.receiver = None
        self.latest_snr_db = math.nan
        if is_test:
            return
        self.title = f"{station.describe()}, from {station.endpoint.name}; SNR is Es/N0 per symbol"
        self.advisor = progress.Advisor(station)
        try:
            self.receiver = jscc.receiver(station.code, station.p, station.sps, **station.tuning,
                                          settings=decoder_settings(options))
        except ValueError:  # This code is too short for messages, and carries only the pattern.
            return
        # Without a sink for them, the receiver would log each incomplete message.
        self._sinks = {"missing": message_sink(lambda _: None),
                       "frames": message_sink(self._take_frame)}
        station.connect_receiver(self, self.receiver)
        for port, sink in self._sinks.items():
            self.msg_connect(self.receiver, port, sink, "in")

    def _take_frame(self, frame: Any) -> None:
        self.latest_snr_db = pmt.to_double(pmt.dict_ref(frame, pmt.intern("snr_db"), pmt.PMT_NIL))

    def message_summary(self) -> Summary:
        """Is empty unless the latest bursts carried messages."""
        summary: Summary = self.receiver.summary() if self.receiver else {}
        return summary if summary.get("format") else {}

    def trouble(self) -> str:
        summary = self.message_summary()
        if not summary:
            return super().trouble()
        combined = summary["combined_frames"]
        hopeless = not combined and 2 * summary["failed_frames"] > summary["frames"]
        return self.advisor.explain_failure(summary) if hopeless else ""

    def status(self) -> str:
        summary = self.message_summary()
        return progress.describe_transfer(summary, self.station) if summary else super().status()

    def result(self) -> dict[str, Any]:
        result, summary = super().result(), self.message_summary()
        bursts = self.demodulator.summary()
        messages = {key: value for key, value in summary.items() if key not in bursts}
        return {**result, **{key: summary.get(key, value) for key, value in bursts.items()},
                "messages": messages or None}

    def close(self) -> None:
        summary = self.message_summary()
        if not summary:
            super().close()
            return
        self.station.endpoint.close()
        if summary["failed_frames"] == summary["frames"]:
            raise RuntimeError(f"no frame decoded; {self.advisor.explain_failure(summary)}")
