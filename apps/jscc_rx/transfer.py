"""Receiving one file, and saying what became of it."""
import argparse
import itertools
import os
import threading
import time
from typing import Optional

from gnuradio.jscc._apps.files import write_file, write_new_file
from gnuradio.jscc._apps.launch import INTERRUPTED, note, print_result
from gnuradio.jscc._apps.radio import progress
from gnuradio.jscc._apps.radio.band import Summary
from gnuradio.jscc._apps.radio.station import Station, fixed_code
from gnuradio.jscc._apps.running import Running

from .reception import Message, MessageReception

# Once the file is whole, the samples are read this much longer, for the bursts of other files.
LINGER_SECONDS = 0.5

# These entries of the receiver's summary are left out of the JSON, or have another key there.
UNLISTED = ("frames", "pattern_frames", "format", "length", "arrived")


def _fullness(message: Optional[Message]) -> tuple[int, int]:
    """Orders incomplete messages. A compressed one can have good frames, and yet no bytes."""
    return (message.arrived, message.metadata["frames"]) if message else (0, 0)


class FileReception(MessageReception):
    """Writes the first whole message, and keeps the fullest of the others.

    The main thread writes, so that Ctrl-C can interrupt it. Meanwhile the receiver's thread waits,
    so that the bytes need no copy.
    """

    def __init__(self, station: Station, options: argparse.Namespace) -> None:
        super().__init__(station, options, self._keep)
        self.output: str = options.output or "-"
        self.whole: Optional[Message] = None
        self.partial: Optional[Message] = None
        self.messages: set[tuple[int, int]] = set()  # the senders and numbers of those heard
        self._written: Optional[float] = None  # when the writing began
        self._may_go_on = threading.Event()

    def _keep(self, message: Message) -> None:
        if message.metadata["seen"] and len(self.messages) < 2:
            self.messages.add((message.metadata["sender"], message.metadata["sequence"]))
        if self.whole is None and message.is_whole:
            self.whole = message
            self._may_go_on.wait()
            if self._written is None:
                self.whole = message.copy()
        elif self.whole is None and _fullness(message) > _fullness(self.partial):
            self.partial = message.copy()

    def stop(self) -> None:
        self._may_go_on.set()
        super().stop()

    def write_whole(self) -> bool:
        """Returns whether the reception is done."""
        if self.whole and self._written is None:
            self._written = time.monotonic()
            try:
                write_file(self.output, self.whole.data)
            except KeyboardInterrupt:
                raise SystemExit(INTERRUPTED) from None
            self._may_go_on.set()
        return self._written is not None and (
            len(self.messages) > 1 or time.monotonic() > self._written + LINGER_SECONDS)

    def summary(self) -> Summary:
        """Its message is the one that is kept, although the receiver may have gone on."""
        summary = dict(self.receiver.summary())
        kept = self.whole or self.partial
        if kept is None or (self.whole is None and summary["length"] == kept.length):
            return summary
        return {**summary, "length": kept.length, "arrived": kept.arrived,
                "format": kept.metadata["format"], "mode": kept.metadata.get("mode")}

    def status(self) -> str:
        return progress.describe_transfer(self.summary(), self.station)


def _keep_incomplete(message: Message, output: str) -> str:
    base = ("jscc-rx" if not os.path.isfile(output) and (output == "-" or os.path.exists(output))
            else output) + ".incomplete"
    names = itertools.chain([base], (f"{base}.{number}" for number in itertools.count(2)))
    return write_new_file(names, message.data)


def _write_outcome(reception: FileReception) -> Optional[str]:
    """Writes what has arrived and says what that is. Returns the file's name, if there is one."""
    if reception.whole:
        reception.write_whole()
        note("The file is whole, and its checksum holds")
        return reception.output
    if (message := reception.partial) is None:
        return None
    if not message.arrived:
        note(f"jscc-rx: the file is incomplete: none of its {message.length:,} bytes "
             "can be restored, because no compressed block arrived whole")
        return None
    name = _keep_incomplete(message, reception.output)
    note(f"jscc-rx: {message.explain_holes(name)}")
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
    note(f"Receiving from {station.endpoint.name}: {station.describe()}")
    Running(reception, options.seconds).watch(reception.status, reception.write_whole)
    reception.receiver.flush()
    note(reception.status())

    output = _write_outcome(reception)
    failure = _close(station)
    summary = reception.summary()
    whole = reception.whole is not None
    kept = reception.whole or reception.partial
    if len(reception.messages) > 1:
        note("Bursts of other files were left behind; -o FOLDER/ keeps every file")
    if whole and (faster := advisor.suggest_faster_mode(summary)):
        note(faster)
    if options.json:
        code = (fixed_code(station.code) if summary["format"] == 1 else station.code).name
        if summary["mode"] and station.code.family == "auto":
            code = f"auto:{summary['mode']['k']}"
        print_result("jscc-rx", {
            "code": code, "whole": whole, "output": output,
            "bytes": kept and kept.length,
            "missing": kept and kept.holes,
            "snr_per": "symbol", "link_format": summary["format"] or None,
            "best_snr_db": advisor.best_snr(summary),
            "overflows": station.endpoint.lost_sample_events(),
            **{key: value for key, value in summary.items() if key not in UNLISTED}})
    if whole:  # A failure after the file's end does not matter.
        return 0
    if failure:
        raise failure
    cause = reception.explain_failure(summary)
    raise RuntimeError(f"nothing was received; {cause}" if kept is None else cause)
