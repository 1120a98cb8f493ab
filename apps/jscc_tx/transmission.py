"""The flowgraphs that send bursts of one length: their base, and the one for files."""
import argparse
from typing import Any, Optional

import pmt
from gnuradio import gr, jscc
from gnuradio.jscc import _native
from gnuradio.jscc._apps.radio.station import Station
from gnuradio.jscc.messages import end, post_pdu

FOREVER = 0


class Transmission(gr.top_block):
    modulator: Any
    endless: bool
    mode: Optional[dict[str, Any]]  # of link format 2
    files = 0
    length: Optional[int] = None  # of the files, in bytes

    def __init__(self, station: Station) -> None:
        gr.top_block.__init__(self, "jscc-tx")
        self.station = station
        self.endpoint = station.endpoint

    def describe(self) -> str:
        """Returns what is sent, where to, and how."""
        raise NotImplementedError

    def pass_bursts(self) -> int:
        raise NotImplementedError

    def needed_bursts(self) -> int:
        """A receiver that has lost none may leave after these."""
        return self.pass_bursts()

    def total_bursts(self) -> int:
        """Is 0 if that is not known."""
        return self.pass_bursts()

    def compression(self) -> dict[str, Any]:
        return {"compression": None, "compressed_bytes": None}

    def bursts(self) -> int:
        """Those that the endpoint has taken."""
        samples: int = self.endpoint.block.nitems_read(0)
        return round(samples / int(self.modulator.burst_samples()))

    def status(self) -> str:
        total = self.total_bursts()
        progress = f" of {total:,} ({self.bursts() / total:.0%})" if total else ""
        return self.endpoint.trouble() or f"sent {self.bursts():,}{progress} bursts"


class FileTransmission(Transmission):
    def __init__(self, station: Station, messages: list[Any], options: argparse.Namespace) -> None:
        super().__init__(station)
        self.modulator = jscc.burst_modulator(station.code, station.sps, options.peak)
        self._passes: int = 1 if options.repeat is None else options.repeat
        self.files = len(messages)
        self.length = sum(pmt.length(pmt.cdr(pdu)) for pdu in messages)
        self.endless = self._passes == FOREVER
        is_auto = station.code.family == "auto"
        self._framer = jscc.pdu_encoder(station.code, None if is_auto else station.p,
                                        passes=self._passes, snr_db=options.snr,
                                        repair=options.repair, sender_id=options.sender_id)
        snr_db = _native.default_snr_db if options.snr is None else options.snr
        self.mode = dict(_native.select_mode(station.code, snr_db)) if is_auto else None
        for pdu in messages:
            post_pdu(self._framer, pdu)
        end(self._framer)
        self.connect(self._framer, self.modulator)
        station.connect_sender(self, self.modulator)

    def describe(self) -> str:
        rate = f", at the rate for {self.mode['snr_db']:g} dB a symbol" if self.mode else ""
        return (f"{self.length:,} bytes" + f" in {self.files:,} files" * (self.files > 1)
                + f" to {self.endpoint.name}: {self.station.describe()}{rate}")

    def pass_bursts(self) -> int:
        return int(self._framer.pass_frames())

    def needed_bursts(self) -> int:
        return int(self._framer.summary()["data_frames"])

    def total_bursts(self) -> int:
        return self.pass_bursts() * self._passes * (self.files < 2)

    def compression(self) -> dict[str, Any]:
        summary = self._framer.summary() if self.files == 1 else {}
        return {key: summary.get(key) for key in super().compression()}
