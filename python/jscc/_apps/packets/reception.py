"""The flowgraph that receives packets, with its options and its reports."""
import argparse
import math
import os
from typing import Any, Callable

import pmt
from gnuradio import gr

from ... import _native
from ...messages import Report, message_sink
from ..files import check_writable
from ..launch import note
from ..radio.band import Summary, counted, describe_evidence, describe_reception, explain_silence
from ..radio.carrier import PREDICTED_DOPPLER_RATE
from ..radio.options import flag
from ..radio.station import Station
from ..radio.trials import find_remedy

# The columns of a log, which has a row for each burst.
LOG_COLUMNS = ("time", "good", "length", "mode", "snr_db", "eb_n0_db", "carrier_hz", "needed_model",
               "surprise", "tries")

# Each mode carries random packets of any length at this Es/N0 a symbol, with some to spare.
MODE_SNRS = {"robust": -math.inf, "normal": -2.5, "fast": 1.0}


def add_learning_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("learning, with --packets").add_argument
    add("--model", metavar="FILE", help="keep what is learnt there: it is read at the start if it "
        "exists, and saved as packets arrive")
    add("--learn", action="append", metavar="LOG", help="first learn from packets that any modem "
        "received: NAME.kiss, or lines of hex; may be repeated")
    add("--no-learning", action="store_true", default=None, help="predict nothing")


def check_learning_options(options: argparse.Namespace) -> None:
    for name in ("model", "learn", "no_learning"):
        if getattr(options, name) is not None and not options.packets:
            raise ValueError(f"{flag(name)} is for --packets")
        if name != "no_learning" and getattr(options, name) and options.no_learning:
            raise ValueError(f"--no-learning leaves nothing for {flag(name)} to do")
    if options.model is not None:
        check_writable(options.model)


class PacketReception(gr.top_block):
    """Calls `on_packet` with each packet, and `on_burst` with the report of each burst."""

    def __init__(self, station: Station, options: argparse.Namespace,
                 on_packet: Callable[[bytes, Report], None],
                 on_burst: Callable[[Report], None]) -> None:
        gr.top_block.__init__(self, "jscc")
        self.station = station
        self._learns = not options.no_learning
        self._mode = "fast"  # of the latest packet
        is_new = options.model and not os.path.exists(options.model)
        self.demodulator = _native.packet_receiver(
            station.sps, station.symbol_rate, self._learns, options.model,
            start_time=station.endpoint.start_time, **station.tuning,
            doppler_rate=PREDICTED_DOPPLER_RATE if station.doppler_correction else None)
        if is_new:
            note(f"{options.model} does not exist yet, so the model begins empty")
        for path in options.learn or ():
            counts = self.demodulator.learn(path)
            note(f"Learnt {counted(counts['packets'], 'packet')} from {path}"
                 + f"; skipped {counts['skipped']:,}, the first of which is {counts['first_fault']}"
                 * bool(counts["skipped"]))

        def take_packet(pdu: Any) -> None:
            report = pmt.to_python(pmt.car(pdu))
            self._mode = report["mode"]
            on_packet(_native.pdu_bytes(pdu), report)

        self._sinks = {"out": message_sink(take_packet),
                       "frames": message_sink(lambda report: on_burst(pmt.to_python(report)))}
        station.connect_receiver(self, self.demodulator)
        for port, sink in self._sinks.items():
            self.msg_connect(self.demodulator, port, sink, "in")

    def collect(self) -> None:
        """For after the flowgraph has stopped."""
        for sink in self._sinks.values():
            sink.drain()

    def summary(self) -> Summary:
        return dict(self.demodulator.summary())

    def status(self) -> str:
        summary = self.summary()
        counts = counted(summary["packets"], "packet")
        if self._learns:
            counts += f", {summary['learnt_packets']:,} of them only with the model"
        return f"{counts}; {describe_reception(summary, self.station)}"

    def result(self) -> dict[str, Any]:
        return {"link_format": 3, "snr_per": "symbol", **self.summary(),
                "overflows": self.station.endpoint.lost_sample_events()}

    def suggest_faster_mode(self) -> str:
        snr_db = self.summary()["low_snr_db"]
        best = [mode for mode, needed in MODE_SNRS.items() if snr_db >= needed][-1:]
        if not best or MODE_SNRS[best[0]] <= MODE_SNRS[self._mode]:
            return ""
        return f"This path would have carried a faster mode: jscc-tx --packet-mode {best[0]}"

    def explain_failure(self) -> str:
        """Returns the likely reason why no packet arrived."""
        summary = self.summary()
        if not summary["bursts"]:
            return explain_silence(summary, self.station)
        return (f"{describe_evidence(summary, self.station)}{counted(summary['bursts'], 'burst')} "
                f"at {summary['snr_db']:.1f} dB a symbol did not decode; get more signal"
                + ", or give --learn a log of this sender's packets" * self._learns)

    def close(self) -> None:
        """Raises what went wrong, which it is if no packet arrived."""
        try:
            self.demodulator.save_model()
        finally:
            self.station.endpoint.close()
        summary = self.summary()
        if not summary["packets"]:
            raise RuntimeError("no packet arrived; " + (
                find_remedy(self.station, summary["bursts"]) or self.explain_failure()))
