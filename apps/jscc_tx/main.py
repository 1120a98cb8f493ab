"""Sends packets, a file, or the test pattern, as radio bursts that jscc-rx receives."""
import argparse
import sys

from gnuradio import jscc
from gnuradio.jscc import _native
from gnuradio.jscc._apps.files import check_apart, is_stdout, read_pdu
from gnuradio.jscc._apps.launch import (INTERRUPTED, count, parse_arguments, positive, print_result,
                                        real, seed)
from gnuradio.jscc._apps.pattern import options as pattern
from gnuradio.jscc._apps.radio import options as radio
from gnuradio.jscc._apps.radio.band import counted
from gnuradio.jscc._apps.radio.opening import open_station
from gnuradio.jscc._apps.radio.station import Station
from gnuradio.jscc._apps.running import Running

from .packets import send_packets
from .pattern import PatternTransmission
from .transmission import FOREVER, FileTransmission

USAGE = "%(prog)s FILE...|--packets FROM|--pattern --to SAMPLES|--usrp ARGS|--soapy ARGS [options]"


def percent(text: str) -> float:
    """An argparse type: 10 or 10%."""
    return real(text.removesuffix("%"))


def _check_rate_options(options: argparse.Namespace) -> None:
    """These belong to the code "auto", which three other options turn off."""
    named = options.code is not None and options.code.partition(":")[0] != "auto"
    conflicts = (("--pattern", options.pattern), (f"--code {options.code}", named),
                 ("-p", options.p is not None))
    conflict = next((name for name, given in conflicts if given), None)
    for name in ("snr", "repair", "sender_id"):
        picks_mode = name == "snr" and options.pattern
        if conflict and getattr(options, name) is not None and not picks_mode:
            flag = radio.flag(name)
            raise ValueError(f"{flag} is for a file with --code auto or auto:3200, and {conflict} "
                             f"sends at one fixed rate; leave out {conflict} or {flag}")
    if options.code and not named and options.p is not None and not options.pattern:
        raise ValueError(f"--code {options.code} picks its rate by --snr, and takes no -p; leave "
                         "out -p, or name a code such as jc04:12800")


def _settle_repeat(options: argparse.Namespace) -> None:
    """In "--repeat FILE", argparse takes the file's name for the count."""
    if not isinstance(options.repeat, str):
        return
    if not options.files and not options.pattern and not options.repeat.isdigit():
        options.files, options.repeat = [options.repeat], FOREVER
        return
    try:
        options.repeat = positive(options.repeat)
    except ValueError:
        raise ValueError(f'--repeat takes a count from 1 up, not "{options.repeat}"') from None


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="jscc-tx", usage=USAGE, description=__doc__)
    add = parser.add_argument
    add("files", nargs="*", metavar="FILE", help="what to send, in turn; - is standard input")
    add("--packets", metavar="FROM", help="send each packet as it comes in, in a burst of its own: "
        "from NAME.kiss, - for KISS in a pipe, NAME.hex, .txt or .csv, udp://[HOST]:PORT, or "
        "kiss://[HOST]:PORT for a TCP server")
    add("--repeat", nargs="?", const=FOREVER, metavar="N",
        help="send each file N times in all; with no N, until Ctrl-C")
    add("--snr", type=real, metavar="DB", help="take the fastest rate that works at this Es/N0 a "
        f"symbol, from -10 up; 1.5 is the fastest (default {_native.default_snr_db:g}); "
        "with --pattern, test that mode")
    add("--repair", type=percent, metavar="PERCENT", help="repair frames for every 100 data "
        f"frames, from 0 to 100 (default {_native.default_repair_percent:g})")
    add("--sender-id", type=count, metavar="N", help="in place of a random ID, so that each run "
        "sends the same bursts, and counts as a further pass")
    add("--seed", type=seed, metavar="N", help="of the pattern (default 1)")
    add("--peak", type=real, default=0.7, help="the largest amplitude (default 0.7)")
    add("--json", action="store_true", help="print one JSON object")
    pattern.add_pattern_options(parser, sends=True)
    radio.add_link_options(parser)
    radio.add_endpoint_options(parser, sends=True)
    options = parse_arguments(parser)
    _settle_repeat(options)
    if options.pattern + bool(options.files) + (options.packets is not None) != 1:
        raise ValueError("give either a FILE to send, --packets FROM, or --pattern")
    if options.packet_mode and options.files:
        raise ValueError("--packet-mode is for --packets or --pattern")
    if options.packets:
        options.packet_mode = options.packet_mode or "robust"
    if options.pattern:
        pattern.check_pattern_options(options)
    else:
        pattern.refuse_without_pattern(options, "sweep", "packet_bytes")
    radio.refuse_beside_packets(options, repeat=None, snr=None, repair=None, sender_id=None)
    if (options.repeat if options.pattern else options.frames) is not None:
        raise ValueError("--repeat is for a file, and --frames for --pattern")
    if len(options.files) > 1 and options.repeat == FOREVER:
        raise ValueError("--repeat needs a count with several files, or it would never reach the "
                         "second")
    radio.settle_seed(options)
    _check_rate_options(options)
    if options.json and options.place and is_stdout(options.place):
        raise ValueError("--json and --to - would both use standard output")
    radio.check_endpoint_options(options, sends=True)
    check_apart([*options.files, options.packets], radio.files_of(options.place))
    return options


def _check_decodable(station: Station) -> None:
    """Tries frames of the density p on a path without noise."""
    code, p, frames = station.frame_code, station.p, 4
    if not code or code.family == "auto" or not code.design_p < p <= 0.5:
        return
    bits = jscc.bernoulli(frames, code.k, p)
    decoded = code.decode(20 * (2.0 * code.encode(bits) - 1), p)
    if (decoded != bits).any(axis=1).all():
        raise ValueError(f"{code.name} cannot decode frames with -p {p:g}, even without noise; "
                         f"give a lower one, such as its own {code.design_p:g}, or leave out "
                         "--code and -p")


def main() -> int:
    options = parse_options()
    if options.packets:
        return send_packets(options)
    messages = [read_pdu(path) for path in options.files]
    station = open_station(options, sends=True, pattern=options.pattern)
    endpoint = station.endpoint
    keep = False
    try:
        _check_decodable(station)
        transmission = (PatternTransmission(station, options) if options.pattern
                        else FileTransmission(station, messages, options))
        if transmission.endless and endpoint.stores:
            raise ValueError(f"{endpoint.name} would grow without end; give a number to "
                             + ("--frames" if options.pattern else "--repeat"))
        print(f"Sending {transmission.describe()}", file=sys.stderr)
        interrupted = Running(transmission).watch(transmission.status)
        keep = not interrupted
    finally:
        endpoint.close(keep)

    bursts = transmission.bursts()
    if interrupted and not transmission.endless:
        return INTERRUPTED
    if endpoint.abandoned and len(messages) > 1:
        raise RuntimeError(f"{endpoint.name}: the receiver left after {counted(bursts, 'burst')}")
    if endpoint.abandoned and bursts < transmission.needed_bursts():
        raise RuntimeError(f"{endpoint.name}: the receiver left after {bursts:,} of "
                           f"{transmission.pass_bursts():,} bursts")
    samples = bursts * transmission.modulator.burst_samples()
    compression = transmission.compression()
    shrunk = len(messages) == 1 and compression["compressed_bytes"] not in (0, transmission.length)
    underflows = endpoint.lost_sample_events()
    print(f"Sent {counted(bursts, 'burst')}, {samples:,} samples"
          + (f"; compression left {compression['compressed_bytes']:,} bytes" if shrunk else "")
          + (f"; {counted(underflows, 'underflow')}" if underflows else ""), file=sys.stderr)
    if options.json:
        print_result("jscc-tx", {
            "code": station.frame_code and station.code.name, "p": station.p, "sps": station.sps,
            "bytes": transmission.length, "files": transmission.files, "bursts": bursts,
            "samples": samples, "mode": transmission.mode, "underflows": underflows, **compression})
    return 0
