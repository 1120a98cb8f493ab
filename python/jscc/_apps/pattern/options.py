"""The options that describe a test pattern, at both ends."""
import argparse
from typing import Any

from ... import _native
from ..files import check_apart, check_distinct, check_writable, is_stdout
from ..launch import positive
from ..radio.options import files_of, flag
from ..radio.station import Station

DEFAULT_PACKET_BYTES = 32


def add_pattern_options(parser: argparse.ArgumentParser, sends: bool) -> None:
    """The app itself adds --snr and --seed, which have other uses too."""
    add = parser.add_argument_group("test pattern; give both ends the same").add_argument
    add("--pattern", action="store_true", help="send the test pattern in place of a file" if sends
        else "count the test pattern's errors, against the SNR")
    add("--sweep", metavar="FROM:TO:STEP", help="attenuations in dB, with --frames at each")
    add("--frames", type=positive if sends else int, metavar="N",
        help="in each step of --sweep; without that, end after so many (default: at Ctrl-C)")
    add("--packet-mode", choices=_native.packet_modes, metavar="MODE",
        help="for --packets, robust (default), for a receiver that learns; normal; or fast. With "
        "--pattern it sends random packets" if sends
        else "the pattern is random packets in this mode: robust, normal or fast")
    add("--packet-bytes", type=positive, metavar="N",
        help=f"the length of those (default {DEFAULT_PACKET_BYTES})")
    if not sends:
        add("--errors", type=positive, metavar="N", help="end after so many frame errors")


def refuse_without_pattern(options: argparse.Namespace, *names: str) -> None:
    for name in names:
        if getattr(options, name) is not None:
            raise ValueError(f"{flag(name)} is for --pattern")


def check_pattern_options(options: argparse.Namespace) -> None:
    if options.frames is not None and not 0 < options.frames < 2**63:
        raise ValueError(f"--frames {options.frames} is out of range")
    if options.sweep and not options.frames:
        raise ValueError("--sweep needs --frames, the number of frames in each step")
    if options.sweep and getattr(options, "errors", None):
        raise ValueError("--errors would end a --sweep at its first weak step; give only one")
    if options.packet_bytes and not options.packet_mode:
        raise ValueError("--packet-bytes needs --packet-mode")
    for name in ("code", "p", "snr") if options.packet_mode else ():
        if getattr(options, name) is not None:
            raise ValueError(f"{'-p' if name == 'p' else flag(name)} means nothing with "
                             "--packet-mode")
    is_named = options.code is not None and options.code.partition(":")[0] != "auto"
    if options.snr is not None and (is_named or options.p is not None):
        raise ValueError("--snr picks a mode of --code auto or auto:3200, which takes no -p")
    if options.packet_mode and (getattr(options, "iterations", 0)
                                or getattr(options, "decoder", "auto") != "auto"):
        raise ValueError("packets have a decoder of their own, and take no --decoder or "
                         "--iterations")
    # This checks the sweep before a radio is opened.
    _native.Pattern(packet_mode="fast", sweep=options.sweep, frames=options.frames or 0)


def check_pattern_outputs(options: argparse.Namespace, *others: str) -> None:
    outputs = [path for path in (options.output, options.log, *others) if path]
    for path in outputs:
        if is_stdout(path):
            raise ValueError("the curve and the logs need files; --json prints the curve")
        check_writable(path)
    check_distinct(outputs)
    check_apart([*files_of(options.place), options.doppler], outputs)


def make_pattern(station: Station, options: argparse.Namespace) -> Any:
    return _native.Pattern(station.frame_code, station.p, options.snr, options.packet_mode,
                           options.packet_bytes or DEFAULT_PACKET_BYTES, options.seed,
                           options.sweep, options.frames or 0)
