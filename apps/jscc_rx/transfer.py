"""Receiving one file, and saying what became of it."""
import argparse
import itertools
import os
import sys
from typing import Any, Optional

import pmt
from gnuradio import gr, jscc
from gnuradio.jscc.files import write_file
from gnuradio.jscc.launch import FAILED, print_result
from gnuradio.jscc.messages import message_sink, pdu_bytes
from gnuradio.jscc.radio.options import Station
from gnuradio.jscc.radio.reception import describe_bursts
from gnuradio.jscc.running import Running

RANGES_SHOWN = 20
FAILURE_CAUSES = ("frames fail if the SNR is too low, if --code or -p is not the sender's, or if "
                  "-p is too high for the code")


def _holes(pdu: Any) -> list[tuple[int, int]]:
    return list(pmt.to_python(pmt.car(pdu))["missing"])


def _arrived(pdu: Any) -> int:
    return int(pmt.length(pmt.cdr(pdu))) - sum(length for _, length in _holes(pdu))


class FileReception(gr.top_block):
    """Keeps the first whole message, and the fullest of the others."""

    def __init__(self, station: Station, options: argparse.Namespace) -> None:
        gr.top_block.__init__(self, "jscc-rx")
        self.station = station
        self.whole: Optional[Any] = None
        self.partial: Optional[Any] = None
        self.demodulator = jscc.burst_demodulator(station.code, station.sps)
        self.decoder = jscc.pdu_decoder(station.code, station.p, options.iterations,
                                        options.decoder)
        self._sinks = {"out": message_sink(self._keep_whole),
                       "missing": message_sink(self._keep_partial)}
        self._share = ""
        self.connect(station.endpoint.block, self.demodulator, self.decoder)
        for port, sink in self._sinks.items():
            self.msg_connect(self.decoder, port, sink, "in")

    def _keep_whole(self, pdu: Any) -> None:
        if self.whole is None:
            self.whole = pdu

    def _keep_partial(self, pdu: Any) -> None:
        if _arrived(pdu) > (0 if self.partial is None else _arrived(self.partial)):
            self.partial = pdu

    def collect(self) -> None:
        """For after the flowgraph has stopped."""
        if self.whole is None:
            self.decoder.flush()
        for sink in self._sinks.values():
            sink.drain()

    def status(self) -> str:
        frame = self.decoder.last_frame()
        if frame.get("length"):
            self._share = f"{frame['arrived'] / frame['length']:.0%} of {frame['length']:,} bytes; "
        failed = self.decoder.failed_frames()
        return (self._share + describe_bursts(self.demodulator.summary(), self.station)
                + (f"; {failed:,} failed" if failed else ""))

    def likely_cause(self) -> str:
        """Of receiving nothing."""
        kind = self.decoder.last_frame().get("kind")
        if not self.demodulator.summary()["samples"]:
            return "no samples came"
        if kind is None:
            return "check --sps, and the radios' frequency and rate"
        return {"pattern": "the sender sends the test pattern, which --pattern receives",
                "unknown": "the bursts may be of a later format than this release's",
                "message": FAILURE_CAUSES}[kind]


def _keep_incomplete(pdu: Any, output: str) -> str:
    base = ("jscc-rx" if not os.path.isfile(output) and (output == "-" or os.path.exists(output))
            else output) + ".incomplete"
    names = itertools.chain([base], (f"{base}.{number}" for number in itertools.count(2)))
    name = next(name for name in names if not os.path.lexists(name))
    write_file(name, pdu_bytes(pdu).data)
    return name


def _explain_incomplete(pdu: Any, name: str) -> str:
    holes = _holes(pdu)
    ranges = ", ".join(f"{start}-{start + length - 1}" for start, length in holes[:RANGES_SHOWN])
    if len(holes) > RANGES_SHOWN:
        ranges += f", and {len(holes) - RANGES_SHOWN:,} more ranges, which --json lists"
    return (f"the file is incomplete: {_arrived(pdu):,} of {pmt.length(pmt.cdr(pdu)):,} bytes are "
            f"in {name}, with zeros for the missing bytes {ranges}")


def receive_file(station: Station, options: argparse.Namespace) -> int:
    reception = FileReception(station, options)
    print(f"Receiving from {station.endpoint.name}: {station.describe()}", file=sys.stderr)
    Running(reception, options.seconds).watch(reception.status, lambda: reception.whole is not None)
    reception.collect()
    print(reception.status(), file=sys.stderr)

    output = options.output or "-"
    whole = reception.whole is not None
    pdu = reception.whole if whole else reception.partial
    if whole:
        write_file(output, pdu_bytes(pdu).data)
        print("The file is whole, and its checksum holds", file=sys.stderr)
    elif pdu is not None:
        output = _keep_incomplete(pdu, output)
        print(f"jscc-rx: {_explain_incomplete(pdu, output)}", file=sys.stderr)
        if 2 * reception.decoder.failed_frames() > reception.decoder.frames():
            print(f"jscc-rx: {FAILURE_CAUSES}", file=sys.stderr)
    if options.json:
        print_result("jscc-rx", {
            "code": station.code.name, "whole": whole, "output": None if pdu is None else output,
            "bytes": None if pdu is None else pmt.length(pmt.cdr(pdu)),
            "missing": None if pdu is None else _holes(pdu), "snr_per": "symbol",
            "failed_frames": reception.decoder.failed_frames(), **reception.demodulator.summary()})
    if whole:
        return 0
    station.endpoint.close()
    if pdu is None:
        raise RuntimeError(f"nothing was received; {reception.likely_cause()}")
    return FAILED
