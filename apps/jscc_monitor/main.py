"""Watch a link's error rates, live: a simulated link's, or with --from or a radio those of the test
pattern, the file or the packets that jscc-tx sends."""
import argparse
import math
import os
import sys

from gnuradio.jscc._apps.files import check_apart, check_writable, is_stdout
from gnuradio.jscc._apps.launch import parse_arguments, print_result, real, seconds, seed
from gnuradio.jscc._apps.packets import reception
from gnuradio.jscc._apps.pattern import options as pattern
from gnuradio.jscc._apps.radio import options as radio
from gnuradio.jscc._apps.reports import CsvLog
from gnuradio.jscc._apps.session import MonitoredLink, Session

from . import loopback, packets
from .on_air import OnAirLink

SIMULATION_OPTIONS = ("channel", "throttle")
PATTERN_OPTIONS = ("sweep", "errors", "packet_mode", "packet_bytes", "output", "log")


def _build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="jscc-monitor", description=__doc__)
    add = parser.add_argument
    add("named_code", nargs="?", metavar="CODE",
        help=f"default: {loopback.DEFAULT_CODE}; from samples, auto")
    add("--packets", action="store_true", help="watch packets, and what the model saves; the "
        "simulated link then sends generated beacons")
    add("--code", help="the same, as jscc-tx takes it")
    add("-p", type=real, help="the source's probability of a 1 (default: the code's own)")
    add("--estimate-p", action="store_true", help="do not tell the decoder p")
    radio.add_decoder_options(parser)
    add("--seed", type=seed, default=1, metavar="N", help="of the source and the noise")
    add("--seconds", type=seconds, default=math.inf, help="end after this long")
    add("--interval", type=real, metavar="SECONDS",
        help="between reports (default: 0.25 in a window, 1 in a terminal)")
    add("--terminal", action="store_true", help="print a table, as it does without a display")
    add("--csv", metavar="FILE", help="also log each report")
    add("--log", metavar="FILE", help="write a row of CSV for each frame of the test pattern")
    add("-o", "--output", metavar="FILE", help="save the test pattern's curve, for jscc-plot")
    add("--json", action="store_true", help="print only the final counts, as one JSON object")
    add = parser.add_argument_group("simulated link").add_argument
    add("--snr", type=real, metavar="DB",
        help=f"Es/N0 per source bit (default: {loopback.DEFAULT_SNR_DB}); for packets, per "
        f"symbol (default: {packets.DEFAULT_SNR_DB}); from samples, as for jscc-tx --pattern")
    add("--channel", metavar="MODEL", help="awgn (default) or rayleigh")
    add("--throttle", type=real, metavar="MBITS", help="source Mbit/s (default: no limit)")
    pattern.add_pattern_options(parser, sends=False)
    reception.add_learning_options(parser)
    radio.add_endpoint_options(parser, sends=False)
    return parser


def parse_options() -> argparse.Namespace:
    options = parse_arguments(_build_parser())
    if options.code and options.named_code:
        raise ValueError("give either CODE or --code")
    options.code = options.code or options.named_code
    reception.check_learning_options(options)
    radio.refuse_beside_packets(options, estimate_p=False, decoder="auto", iterations=0,
                                interval=None, channel=None, throttle=None, frames=None,
                                pattern=False, **dict.fromkeys(PATTERN_OPTIONS))
    options.simulated = options.place is None and not radio.radio_driver(options)
    for name in (radio.ENDPOINT_OPTIONS + PATTERN_OPTIONS if options.simulated
                 else SIMULATION_OPTIONS + ("snr",) * options.packets):
        if getattr(options, name) is not None:
            fault = "needs --from or a radio" if options.simulated else "is for the simulated link"
            raise ValueError(f"{radio.flag(name)} {fault}")
    for name, largest in (("throttle", 1e6), ("frames", 2**63)):
        if not 0 <= (getattr(options, name) or 0) <= largest:
            raise ValueError(f"--{name} {getattr(options, name)} is out of range")
    if not options.simulated and not options.packets:
        pattern.check_pattern_options(options)
        pattern.check_pattern_outputs(options, options.csv)
    elif options.csv:
        if is_stdout(options.csv):
            raise ValueError("--csv needs a file, since the table uses standard output")
        check_writable(options.csv)
        check_apart([*radio.files_of(options.place), options.model, *(options.learn or ())],
                    [options.csv])
    has_display = any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")))
    options.terminal = options.terminal or options.json or not has_display
    if options.interval is None:
        options.interval = 1.0 if options.terminal else 0.25
    return options


def open_link(options: argparse.Namespace) -> MonitoredLink:
    return loopback.Loopback(options) if options.simulated else OnAirLink(options)


def _watch_packets(options: argparse.Namespace) -> int:
    log = CsvLog(options.csv, reception.LOG_COLUMNS)
    link = packets.PacketLink(options, log)
    if options.terminal:
        packets.watch_in_terminal(link, options.seconds, quiet=options.json)
    else:
        from .packet_window import show
        show(link, options.seconds)
    if options.json:
        print_result("jscc-monitor-packets", link.result())
    link.close()
    log.close()
    return 0


def main() -> int:
    options = parse_options()
    if options.packets:
        return _watch_packets(options)
    link = open_link(options)
    log = CsvLog(options.csv)
    if options.terminal:
        Session(link, options.seconds, log).watch_in_terminal(quiet=options.json)
        if isinstance(link, OnAirLink) and link.message_summary():
            print(link.status(), file=sys.stderr if options.json else sys.stdout)
    else:
        from .window import show  # A terminal needs no Qt.
        show(link, options.seconds, log)
    if options.json:
        print_result("jscc-monitor", link.result())
    link.close()
    log.close()
    return 0
