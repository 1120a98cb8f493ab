"""The options that choose an endpoint and a link, and opening what they name."""
import argparse
import math
from dataclasses import dataclass
from typing import Optional

from gnuradio import eng_notation

from ..code import Code
from . import sigmf, zeromq
from .endpoint import Endpoint, LinkSettings
from .files import FileSink, FileSource
from .usrp import RadioSettings, Usrp

DEFAULT_CODE = "jc04:12800"
DEFAULT_SPS = 2.0
DEFAULT_RATE = 1e6


@dataclass
class Station:
    """One end of the link, ready to be connected."""

    endpoint: Endpoint
    code: Code
    p: float
    sps: float

    def describe(self) -> str:
        return f"{self.code.name}, p = {self.p:g}, {self.sps:.6g} samples a symbol"


def hertz(text: str) -> float:
    """An argparse type: 915e6 or 915M."""
    try:
        value = float(eng_notation.str_to_num(text))
    except (RuntimeError, ValueError):
        value = math.nan
    if not 1 <= value < 1e12:
        raise argparse.ArgumentTypeError(f"{text} is no number of hertz, such as 915e6 or 915M")
    return value


def add_endpoint_options(parser: argparse.ArgumentParser, sends: bool) -> None:
    group = parser.add_argument_group("samples")
    group.add_argument("--to" if sends else "--from", dest="place", metavar="SAMPLES",
                       help="a cf32 file; - for a pipe; NAME.sigmf-data; or for ZeroMQ tcp://:PORT "
                       "(loopback), tcp://HOST:PORT or ipc://PATH")
    add = group.add_argument
    add("--usrp", nargs="?", const="", metavar="ARGS", help="a radio, such as serial=1234")
    add("--freq", "--frequency", type=hertz, metavar="HZ", help="for a radio; no default")
    add("--rate", type=hertz, metavar="HZ", help="samples a second (default for a radio: 1M)")
    add("--gain", type=float, metavar="DB",
        help=f"default: {'the least' if sends else 'the middle of its range'}")
    add("--antenna", metavar="NAME", help="such as TX/RX or RX2")
    add("--clock-source", metavar="NAME", help="such as internal, external or gpsdo")
    add("--sps", type=float, metavar="N", help="samples a symbol (default 2)")


def add_link_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("link (the same at both ends)").add_argument
    add("--code", help=f"default: {DEFAULT_CODE}")
    add("-p", type=float, help="the density of ones that a frame is filled for; less gives more "
        "margin, and takes longer (default: the code's own)")


def check_endpoint_options(options: argparse.Namespace, sends: bool) -> None:
    place = "--to" if sends else "--from"
    if (options.place is None) == (options.usrp is None):
        raise ValueError(f"give either {place} SAMPLES or --usrp ARGS")
    if options.usrp is not None and options.freq is None:
        raise ValueError("--usrp needs a frequency, such as --freq 915M; there is no default")
    for name in ("gain", "antenna", "clock_source"):
        if options.usrp is None and getattr(options, name) is not None:
            raise ValueError(f"--{name.replace('_', '-')} is for a radio, and needs --usrp")
    is_recording = (options.place or "").endswith(sigmf.SUFFIXES)
    for name, is_used in (("rate", is_recording), ("freq", is_recording and sends)):
        if options.usrp is None and not is_used and getattr(options, name) is not None:
            raise ValueError(f"--{name} means nothing with {place} {options.place}")
    if (options.place or "").endswith(".sigmf"):
        raise ValueError(f"{options.place}: SigMF's archives are not supported; name a "
                         ".sigmf-meta file, which tar unpacks from one")
    if options.sps is not None and not 1.5 <= options.sps <= 32:
        raise ValueError(f"--sps {options.sps:g} is out of range: 1.5 to 32")


def settle_seed(options: argparse.Namespace) -> None:
    if options.seed is not None and not options.pattern:
        raise ValueError("--seed is for --pattern")
    options.seed = 1 if options.seed is None else options.seed


def files_of(place: Optional[str]) -> tuple[str, ...]:
    if place is None or place == "-" or place.startswith(zeromq.SCHEMES):
        return ()
    return sigmf.paths(place) if place.endswith(sigmf.SUFFIXES) else (place,)


def _open_endpoint(options: argparse.Namespace, link: LinkSettings, sends: bool) -> Endpoint:
    place = options.place
    if place is None:
        return Usrp(RadioSettings(options.usrp, options.freq, options.rate or DEFAULT_RATE,
                                  options.gain, options.antenna, options.clock_source), sends)
    if place.startswith(zeromq.SCHEMES):
        return zeromq.ZmqSink(place) if sends else zeromq.ZmqSource(place)
    if place.endswith(sigmf.SUFFIXES):
        return sigmf.RecordingSink(place, link, options.rate, options.freq)
    return FileSink(place) if sends else FileSource(place)


def open_station(options: argparse.Namespace, sends: bool) -> Station:
    """The symbol rate is --rate over --sps, whatever sample rate the endpoint turns out to have."""
    check_endpoint_options(options, sends)
    link = LinkSettings(options.code, options.p, options.sps)
    endpoint: Optional[Endpoint] = None
    if not sends and (options.place or "").endswith(sigmf.SUFFIXES):
        endpoint = sigmf.open_recording(options.place, link)
    code = Code(link.code or DEFAULT_CODE)
    p = code.design_p if link.p is None else link.p
    sps = link.sps or DEFAULT_SPS
    endpoint = endpoint or _open_endpoint(options, LinkSettings(link.code or code.name, p, sps),
                                          sends)
    asked = options.rate or (DEFAULT_RATE if options.place is None else None)
    if asked and endpoint.sample_rate:
        sps *= endpoint.sample_rate / asked
    return Station(endpoint, code, p, sps)
