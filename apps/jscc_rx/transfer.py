"""Receiving one file, and saying what became of it."""
import argparse
import itertools
import os
import sys
from contextlib import suppress
from typing import Any, Optional

import pmt
from gnuradio import gr, jscc
from gnuradio.jscc._apps.files import write_file
from gnuradio.jscc._apps.launch import print_result
from gnuradio.jscc._apps.radio import progress
from gnuradio.jscc._apps.radio.band import Summary
from gnuradio.jscc._apps.radio.options import decoder_settings
from gnuradio.jscc._apps.radio.station import Station, fixed_code
from gnuradio.jscc._apps.running import Running
from gnuradio.jscc.messages import message_sink, pdu_bytes

RANGES_SHOWN = 20

# These entries of the receiver's summary are left out of the JSON, or have another key there.
UNLISTED = ("frames", "pattern_frames", "format", "length", "arrived")


def _holes(pdu: Any) -> list[tuple[int, int]]:
    return list(pmt.to_python(pmt.car(pdu))["missing"])


def _length(pdu: Any) -> int:
    return int(pmt.length(pmt.cdr(pdu)))


def _arrived(pdu: Any) -> int:
    return _length(pdu) - sum(length for _, length in _holes(pdu))


def _fullness(pdu: Any) -> tuple[int, int]:
    """Orders incomplete messages. A compressed one can have good frames, and yet no bytes."""
    return _arrived(pdu), pmt.to_python(pmt.car(pdu))["frames"]


class FileReception(gr.top_block):
    """Keeps the first whole message, and the fullest of the others."""

    def __init__(self, station: Station, options: argparse.Namespace) -> None:
        gr.top_block.__init__(self, "jscc-rx")
        self.station = station
        self.whole: Optional[Any] = None
        self.partial: Optional[Any] = None
        self.receiver = jscc.receiver(station.code, station.p, station.sps, offset=station.offset,
                                      threads=options.threads, settings=decoder_settings(options))
        self._sinks = {"out": message_sink(self._keep_whole),
                       "missing": message_sink(self._keep_partial)}
        self.connect(station.endpoint.block, self.receiver)
        for port, sink in self._sinks.items():
            self.msg_connect(self.receiver, port, sink, "in")

    def _keep_whole(self, pdu: Any) -> None:
        if self.whole is None:
            self.whole = pdu

    def _keep_partial(self, pdu: Any) -> None:
        if _fullness(pdu) > ((0, 0) if self.partial is None else _fullness(self.partial)):
            self.partial = pdu

    def collect(self) -> None:
        """For after the flowgraph has stopped."""
        if self.whole is None:
            self.receiver.flush()
        for sink in self._sinks.values():
            sink.drain()

    def summary(self) -> Summary:
        """Its message is the one that is kept, although the receiver may have gone on."""
        summary = dict(self.receiver.summary())
        pdu = self.partial if self.whole is None else self.whole
        if pdu is None or (self.whole is None and summary["length"] == _length(pdu)):
            return summary
        metadata = pmt.to_python(pmt.car(pdu))
        return {**summary, "length": _length(pdu), "arrived": _arrived(pdu),
                "format": metadata["format"], "mode": metadata.get("mode")}

    def status(self) -> str:
        return progress.describe_transfer(self.summary(), self.station)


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
    return (f"the file is incomplete: {_arrived(pdu):,} of {_length(pdu):,} bytes are "
            f"in {name}, with zeros for the missing bytes {ranges}")


def _write_outcome(reception: FileReception, output: str) -> Optional[str]:
    """Writes what has arrived and says what that is. Returns the file's name, if there is one."""
    if reception.whole is not None:
        write_file(output, pdu_bytes(reception.whole).data)
        print("The file is whole, and its checksum holds", file=sys.stderr)
        return output
    pdu = reception.partial
    if pdu is None:
        return None
    if not _arrived(pdu):
        print(f"jscc-rx: the file is incomplete: none of its {_length(pdu):,} bytes "
              "can be restored, because no compressed block arrived whole", file=sys.stderr)
        return None
    name = _keep_incomplete(pdu, output)
    print(f"jscc-rx: {_explain_incomplete(pdu, name)}", file=sys.stderr)
    return name


def _close(station: Station) -> Optional[Exception]:
    """Returns what went wrong with the samples' source."""
    try:
        station.endpoint.close()
        return None
    except (OSError, RuntimeError) as error:
        return error


def receive_file(station: Station, options: argparse.Namespace) -> int:
    reception = FileReception(station, options)
    advisor = progress.Advisor(station)
    print(f"Receiving from {station.endpoint.name}: {station.describe()}", file=sys.stderr)
    Running(reception, options.seconds).watch(reception.status, lambda: reception.whole is not None)
    reception.collect()
    with suppress(OSError):  # The file must be kept even if the terminal is gone.
        print(reception.status(), file=sys.stderr)

    output = _write_outcome(reception, options.output or "-")
    failure = _close(station)
    summary = reception.summary()
    whole = reception.whole is not None
    pdu = reception.whole if whole else reception.partial
    if options.json:
        code = (fixed_code(station.code) if summary["format"] == 1 else station.code).name
        if summary["mode"] and station.code.family == "auto":
            code = f"auto:{summary['mode']['k']}"
        print_result("jscc-rx", {
            "code": code, "whole": whole, "output": output,
            "bytes": None if pdu is None else _length(pdu),
            "missing": None if pdu is None else _holes(pdu), "snr_per": "symbol",
            "link_format": summary["format"] or None, "best_snr_db": advisor.best_snr(summary),
            "overflows": station.endpoint.lost_sample_events(),
            **{key: value for key, value in summary.items() if key not in UNLISTED}})
    if whole:  # A failure after the file's end does not matter.
        return 0
    if failure:
        raise failure
    cause = advisor.explain_failure(summary)
    raise RuntimeError(f"nothing was received; {cause}" if pdu is None else cause)
