"""The flowgraph that receives files."""
import argparse
from dataclasses import dataclass, replace
from typing import Any, Callable

import pmt
from gnuradio import gr, jscc
from gnuradio.jscc import _native
from gnuradio.jscc._apps.radio.band import Summary
from gnuradio.jscc._apps.radio.options import decoder_settings
from gnuradio.jscc._apps.radio.progress import Advisor
from gnuradio.jscc._apps.radio.station import Station
from gnuradio.jscc._apps.radio.trials import find_remedy

RANGES_SHOWN = 20


@dataclass
class Message:
    metadata: dict[str, Any]
    is_whole: bool
    length: int
    data: memoryview  # which lasts only as long as the handler runs, unless it is a copy

    @property
    def holes(self) -> list[tuple[int, int]]:
        return list(self.metadata["missing"])

    @property
    def arrived(self) -> int:
        return max(self.length - sum(length for _, length in self.holes), 0)

    def copy(self) -> "Message":
        return replace(self, data=memoryview(bytes(self.data) if self.arrived else b""))

    def explain_holes(self, name: str) -> str:
        holes = self.holes
        ranges = ", ".join(f"{start}-{start + size - 1}" for start, size in holes[:RANGES_SHOWN])
        if len(holes) > RANGES_SHOWN:
            ranges += f", and {len(holes) - RANGES_SHOWN:,} more ranges, which --json lists"
        return (f"the file is incomplete: {self.arrived:,} of {self.length:,} bytes are in {name}, "
                f"with zeros for the missing bytes {ranges}")


class MessageReception(gr.top_block):
    """Calls `handler` on the receiver's thread. After the flowgraph has stopped, the receiver's
    flush() gives it the messages that are incomplete."""

    def __init__(self, station: Station, options: argparse.Namespace,
                 handler: Callable[[Message], None]) -> None:
        gr.top_block.__init__(self, "jscc-rx")
        self.station = station
        self.receiver = jscc.receiver(station.code, station.p, station.sps, **station.tuning,
                                      threads=options.threads, settings=decoder_settings(options))
        self._lacked_memory = False

        def handle(metadata: Any, is_whole: bool, data: memoryview) -> None:
            try:
                handler(Message(pmt.to_python(metadata), is_whole, len(data), data))
            except MemoryError:
                self._lacked_memory = True

        self._handle = handle
        _native.set_message_handler(self.receiver, handle)
        station.connect_receiver(self, self.receiver)

    def explain_failure(self, summary: Summary) -> str:
        if summary["frames_without_memory"] or self._lacked_memory:
            return "there was not enough memory for the file"
        mostly_failed = 2 * summary["failed_frames"] >= summary["frames"]
        remedy = (mostly_failed and not summary["pattern_frames"]
                  and find_remedy(self.station, summary["bursts"]))
        return remedy or Advisor(self.station).explain_failure(summary)
