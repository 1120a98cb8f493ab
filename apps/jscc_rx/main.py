"""Receives the packets or files that jscc-tx sends, or counts the errors in its test pattern."""
import argparse
import math
import os
import sys

from gnuradio.jscc._apps.files import check_apart, check_distinct, check_writable, is_stdout
from gnuradio.jscc._apps.launch import count, parse_arguments, print_result, real, seconds, seed
from gnuradio.jscc._apps.packets.reception import add_learning_options, check_learning_options
from gnuradio.jscc._apps.pattern import options as pattern
from gnuradio.jscc._apps.pattern.reception import PatternReception
from gnuradio.jscc._apps.radio import options as radio
from gnuradio.jscc._apps.radio.opening import open_station
from gnuradio.jscc._apps.session import Session

from .folder import receive_files
from .packets import receive_packets
from .transfer import receive_file

REPORT_SECONDS = 1.0


def _check_packet_options(options: argparse.Namespace) -> None:
    radio.refuse_beside_packets(options, output=None, pattern=False, decoder="auto", iterations=0,
                                threads=1)
    outputs = [*options.packets, *filter(None, (options.model, options.log))]
    if sum(map(is_stdout, outputs)) + options.json > 1 or is_stdout(options.log or "log"):
        raise ValueError("only one of --packets - and --json can use standard output, and no log")
    if options.log:
        check_writable(options.log)
    check_distinct(outputs)
    check_apart([*radio.files_of(options.place), *(options.learn or ())], outputs)


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="jscc-rx", description=__doc__)
    add = parser.add_argument
    add("-o", "--output", metavar="FILE", help="default: standard output; with FOLDER/ it keeps "
        "running, and writes every file under its time of arrival; with --pattern, the curve")
    add("--packets", action="extend", nargs="+", metavar="TO", help="receive packets until it is "
        "stopped, and hand each to NAME.kiss, - for KISS in a pipe, NAME.hex, udp://[HOST]:PORT, "
        "or kiss://[HOST]:PORT for a TCP server; it takes several")
    add("--timestamps", action="store_true", default=None,
        help="put each packet's time before it, in KISS as gr-satellites does")
    add("--log", metavar="FILE", help="write a row of CSV for each packet, or frame of the pattern")
    add("--snr", type=real, metavar="DB", help="the pattern is in the mode of auto for this Es/N0")
    add("--seed", type=seed, metavar="N", help="of the pattern (default 1)")
    add("--seconds", type=seconds, default=math.inf, help="give up after this long")
    radio.add_decoder_options(parser)
    add("--threads", type=count, default=1, metavar="N",
        help="that demodulate and decode a file's bursts (default 1)")
    add("--json", action="store_true", help="print one JSON object")
    pattern.add_pattern_options(parser, sends=False)
    add_learning_options(parser)
    radio.add_link_options(parser)
    radio.add_endpoint_options(parser, sends=False)
    options = parse_arguments(parser)
    radio.check_endpoint_options(options, sends=False)
    radio.settle_seed(options)
    check_learning_options(options)
    if not options.pattern:
        pattern.refuse_without_pattern(options, "sweep", "frames", "errors", "snr", "packet_mode",
                                       "packet_bytes")
    if options.packets:
        _check_packet_options(options)
    elif options.timestamps or (options.log and not options.pattern):
        raise ValueError("--timestamps is for --packets, and --log for that or --pattern")
    elif options.pattern:
        pattern.check_pattern_options(options)
        pattern.check_pattern_outputs(options)
    elif not is_stdout(options.output):
        if options.output.endswith("/"):
            return options
        if os.path.isdir(options.output):
            raise ValueError(f"{options.output}: cannot write it: it is a folder; give "
                             f"-o {options.output}/ to receive every file into it")
        check_writable(options.output)
        check_apart(radio.files_of(options.place), [options.output])
    elif options.json:
        raise ValueError("--json needs -o FILE, since both would use standard output")
    elif options.output is None and sys.stdout.isatty():
        raise ValueError("standard output is a terminal; give -o FILE, or -o - to print the file")
    return options


def main() -> int:
    options = parse_options()
    if options.packets:
        return receive_packets(options)
    station = open_station(options, sends=False, pattern=options.pattern)
    if not options.pattern:
        is_folder = (options.output or "").endswith("/")
        return (receive_files if is_folder else receive_file)(station, options)
    link = PatternReception(station, options, REPORT_SECONDS)
    Session(link, options.seconds, None).watch_in_terminal(quiet=options.json)
    if options.json:
        print_result("jscc-rx-pattern", link.result())
    link.close()
    return 0
