"""Sends a file, or the test pattern, as radio bursts that jscc-rx receives."""
import argparse
import sys
from typing import Any, Optional

from gnuradio import gr, jscc
from gnuradio.jscc.files import check_apart, is_stdout, read_message
from gnuradio.jscc.launch import INTERRUPTED, positive, print_result, seed
from gnuradio.jscc.messages import send_and_end
from gnuradio.jscc.radio import options as radio
from gnuradio.jscc.running import Running

FOREVER = 0
USAGE = "%(prog)s FILE|--pattern --to SAMPLES|--usrp ARGS [options]"


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="jscc-tx", usage=USAGE, description=__doc__)
    add = parser.add_argument
    add("file", nargs="?", metavar="FILE", help="what to send; - is standard input")
    add("--repeat", nargs="?", type=positive, const=FOREVER, metavar="N",
        help="send it N times in all; with no N, until Ctrl-C")
    add("--pattern", action="store_true", help="send the test pattern in place of a file")
    add("--frames", type=positive, metavar="N", help="of the pattern (default: until Ctrl-C)")
    add("--seed", type=seed, metavar="N", help="of the pattern (default 1)")
    add("--peak", type=float, default=0.7, help="the largest amplitude (default 0.7)")
    add("--json", action="store_true", help="print one JSON object")
    radio.add_link_options(parser)
    radio.add_endpoint_options(parser, sends=True)
    options = parser.parse_args()
    if options.pattern == (options.file is not None):
        raise ValueError("give either a FILE to send, or --pattern")
    if (options.repeat if options.pattern else options.frames) is not None:
        raise ValueError("--repeat is for a file, and --frames for --pattern")
    radio.settle_seed(options)
    if options.json and options.place and is_stdout(options.place):
        raise ValueError("--json and --to - would both use standard output")
    radio.check_endpoint_options(options, sends=True)
    check_apart([options.file], radio.files_of(options.place))
    return options


class Transmission(gr.top_block):
    """`message` is None for the test pattern."""

    def __init__(self, station: radio.Station, message: Optional[bytes],
                 options: argparse.Namespace) -> None:
        gr.top_block.__init__(self, "jscc-tx")
        self.endpoint = station.endpoint
        self.modulator = jscc.burst_modulator(station.code, station.sps, options.peak)
        self._frames: int = options.frames or FOREVER
        self._passes: int = 1 if options.repeat is None else options.repeat
        self._packer: Any = None
        if message is None:
            self.endless = self._frames == FOREVER
            self.connect(jscc.source(station.code.k, station.p, options.seed, self._frames),
                         jscc.pattern_encoder(station.code), self.modulator)
        else:
            self.endless = self._passes == FOREVER
            self._packer = jscc.pdu_encoder(station.code, station.p, passes=self._passes)
            send_and_end(self._packer, [message])
            self.connect(self._packer, self.modulator)
        self.connect(self.modulator, self.endpoint.block)

    def pass_bursts(self) -> int:
        return int(self._packer.pass_frames()) if self._packer else self._frames

    def bursts(self) -> int:
        """Those that the endpoint has taken."""
        samples: int = self.endpoint.block.nitems_read(0)
        return round(samples / int(self.modulator.burst_samples()))

    def status(self) -> str:
        total = self.pass_bursts() * self._passes
        progress = f" of {total:,} ({self.bursts() / total:.0%})" if total else ""
        return self.endpoint.trouble() or f"sent {self.bursts():,}{progress} bursts"


def main() -> int:
    options = parse_options()
    message = None if options.pattern else read_message(options.file)
    station = radio.open_station(options, sends=True)
    endpoint = station.endpoint
    keep = False
    try:
        transmission = Transmission(station, message, options)
        if transmission.endless and endpoint.stores:
            raise ValueError(f"{endpoint.name} would grow without end; give a number to "
                             + ("--frames" if options.pattern else "--repeat"))
        what = "the test pattern" if message is None else f"{len(message):,} bytes"
        print(f"Sending {what} to {endpoint.name}: {station.describe()}", file=sys.stderr)
        interrupted = Running(transmission).watch(transmission.status)
        keep = not interrupted
    finally:
        endpoint.close(keep)

    bursts = transmission.bursts()
    if interrupted and not transmission.endless:
        return INTERRUPTED
    if endpoint.abandoned and bursts < transmission.pass_bursts():
        raise RuntimeError(f"{endpoint.name}: the receiver left after {bursts:,} of "
                           f"{transmission.pass_bursts():,} bursts")
    samples = bursts * transmission.modulator.burst_samples()
    print(f"Sent {bursts:,} burst{'s' * (bursts != 1)}, {samples:,} samples", file=sys.stderr)
    if options.json:
        print_result("jscc-tx", {"code": station.code.name, "p": station.p, "sps": station.sps,
                                 "bytes": None if message is None else len(message),
                                 "bursts": bursts, "samples": samples})
    return 0
