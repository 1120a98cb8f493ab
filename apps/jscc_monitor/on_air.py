"""The real link that the monitor watches, whether it carries the test pattern or messages."""
from argparse import Namespace
from typing import Any

from gnuradio import jscc
from gnuradio.jscc._apps.radio import progress
from gnuradio.jscc._apps.radio.band import Summary
from gnuradio.jscc._apps.radio.options import decoder_settings
from gnuradio.jscc._apps.radio.reception import PatternReception
from gnuradio.jscc._apps.radio.opening import open_station
from gnuradio.jscc.messages import message_sink


class OnAirLink(PatternReception):
    """Counts the test pattern's errors, and also decodes any messages, which it does not keep."""

    def __init__(self, options: Namespace) -> None:
        station = open_station(options, sends=False)
        settings = decoder_settings(options)
        super().__init__(station, options.seed, options.interval, settings, options.estimate_p)
        self.advisor = progress.Advisor(station, has_one_length=True)
        self._incomplete = message_sink(lambda _: None)  # or the decoder would log each
        try:
            self.decoder = jscc.pdu_decoder(station.code, station.p, settings=settings)
        except ValueError:  # This code is too short for messages, and carries only the pattern.
            self.decoder = None
            return
        self.connect(self.demodulator, self.decoder)
        self.msg_connect(self.decoder, "missing", self._incomplete, "in")

    def message_summary(self) -> Summary:
        """Is empty unless the latest bursts carried messages."""
        summary = self.decoder.summary() if self.decoder else {}
        return {**self.demodulator.summary(), **summary} if summary.get("format") else {}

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
        summary = self.decoder.summary() if self.message_summary() else None
        return {**super().result(), "messages": summary}

    def close(self) -> None:
        summary = self.message_summary()
        if not summary:
            super().close()
            return
        self.station.endpoint.close()
        if summary["failed_frames"] == summary["frames"]:
            raise RuntimeError(f"no frame decoded; {self.advisor.explain_failure(summary)}")
