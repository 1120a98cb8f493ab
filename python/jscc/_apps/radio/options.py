"""The options that choose an endpoint and a link."""
import argparse
import re
from typing import Any, Optional, Union

from ... import _native
from ..launch import count, real
from . import sigmf, zeromq
from .sample_types import RAW_FORMATS

HERTZ = re.compile(r"([+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?) ?([kKMG]?)(?:Hz|hz|sps|S/s)?")
PREFIXES = {"": 1, "k": 1e3, "K": 1e3, "M": 1e6, "G": 1e9}

# Each of these means nothing without an endpoint.
ENDPOINT_OPTIONS = ("format", "freq", "offset", "rate", "symbol_rate", "sps", "gain", "antenna",
                    "clock_source", "ppm", "bandwidth", "audio", "search", "doppler")


def flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def signed_hertz(text: str) -> float:
    """An argparse type: -250e3, -250k or -250kHz."""
    match = HERTZ.fullmatch(text.strip())
    if not match or not abs(value := float(match[1]) * PREFIXES[match[2]]) < 1e12:
        raise argparse.ArgumentTypeError(
            f"{text} is no number of hertz, such as 433.92e6 or 433.92M"
            + ("; write a decimal point, and no commas" if "," in text else ""))
    return value


def hertz(text: str) -> float:
    """An argparse type: 915e6 or 915M."""
    if (value := signed_hertz(text)) < 1:
        raise argparse.ArgumentTypeError(f"{text} is less than 1 Hz")
    return value


def gain(text: str) -> Union[float, dict[str, float]]:
    """An argparse type: 30, or by stage LNA=16,VGA=20."""
    if "=" not in text:
        return real(text)
    stages = [stage.split("=") for stage in text.split(",")]
    if any(len(stage) != 2 for stage in stages) or len({one[0] for one in stages}) < len(stages):
        raise argparse.ArgumentTypeError(f'"{text}" does not give each stage one gain, as '
                                         "LNA=16,VGA=20 does")
    return {name.strip(): real(value) for name, value in stages}


def add_endpoint_options(parser: argparse.ArgumentParser, sends: bool) -> None:
    add = parser.add_argument_group("samples").add_argument
    add("--to" if sends else "--from", dest="place", metavar="SAMPLES",
        help="a file, such as NAME.cf32, .cs16, .cs8, .cu8, .wav or .sigmf-data; - for a pipe; or "
        "for ZeroMQ tcp://:PORT (loopback), tcp://HOST:PORT or ipc://PATH")
    add("--format", choices=[*RAW_FORMATS, "wav"], metavar="TYPE",
        help="cf32, cs16, cs8, cu8, wav, cf64 or cs32 (default: by the file's name, or else cf32)")
    add("--symbol-rate", type=hertz, metavar="HZ",
        help="the same at both ends, in place of --sps (default: --rate over --sps, or 500k; "
        "for packets, 9600)")
    add("--rate", type=hertz, metavar="HZ", help="samples a second (default: as the radio needs)")
    add("--sps", type=real, metavar="N", help="samples a symbol (default 2)")
    add("--offset", type=signed_hertz, metavar="HZ",
        help="the signal lies this far above the samples' centre")
    add("--audio", action="store_true", default=None, help="the samples are sound for a sideband "
        "radio: one channel, raw in 16 bits, and by default 1200 symbols a second around 1500 Hz, "
        "at a --rate of 48k")
    if not sends:
        add("--search", type=hertz, metavar="HZ", help="the carrier lies within this of --offset "
            "(default: 20 ppm of the frequency, and at least a quarter of the symbol rate)")
        add("--doppler", metavar="FILE", help="lines of a time and a predicted shift in Hz; times "
            "are UNIX, ISO 8601, or seconds from the first sample")
    add = parser.add_argument_group("radio").add_argument
    add("--usrp", nargs="?", const="", metavar="ARGS", help="a USRP, such as serial=1234")
    add("--soapy", nargs="?", const="", metavar="ARGS",
        help="a SoapySDR radio, such as driver=rtlsdr")
    add("--freq", "--frequency", type=hertz, metavar="HZ", help="of the signal; no default")
    add("--gain", type=gain, metavar="DB", help="in all, or by stage, as in LNA=16,VGA=20 "
        f"(default: {'the least' if sends else 'a middle one'}, with no amplifier on)")
    add("--ppm", type=real, help="the radio's crystal is this many parts per million fast")
    add("--bandwidth", type=hertz, metavar="HZ",
        help="of the analogue filter (default: the least that passes the samples' band)")
    add("--antenna", metavar="NAME", help="such as TX/RX or RX2")
    add("--clock-source", metavar="NAME", help="such as internal, external or gpsdo")


def add_decoder_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--decoder", default="auto", metavar="NAME",
        help="auto (default); thorough, which is slower and fails less; or as in jscc simulate")
    add("--iterations", type=count, default=0, metavar="N", help="the most iterations a frame")
    add("--list-size", type=count, default=0, metavar="N",
        help="the paths of the polar list decoder (default 32)")


def decoder_settings(options: argparse.Namespace) -> Any:
    """Returns the DecoderSettings that the options of add_decoder_options() give."""
    return _native.DecoderSettings(options.iterations, options.decoder, None, options.list_size)


def add_link_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("link").add_argument
    add("--code", help="auto (default), or auto:3200 for short bursts, and either hears both; or "
        "at both ends a code such as jc04:12800, which carries the bytes as they are, at one rate")
    add("-p", type=real, help="for a named code, the density of ones that a frame is filled for; "
        "less gives more margin, and takes longer (default: the code's own)")


def radio_driver(options: argparse.Namespace) -> Optional[str]:
    """Returns "usrp" or "soapy" if the options name a radio."""
    return next((name for name in ("usrp", "soapy") if getattr(options, name) is not None), None)


def check_endpoint_options(options: argparse.Namespace, sends: bool) -> None:
    place = "--to" if sends else "--from"
    if sum(given is not None for given in (options.place, options.usrp, options.soapy)) != 1:
        raise ValueError(f"give either {place} SAMPLES, --usrp ARGS or --soapy ARGS")
    driver = radio_driver(options)
    if driver and options.freq is None:
        raise ValueError(f"--{driver} needs a frequency, such as --freq 915M; there is no default")
    for name in ("format", "audio"):
        if driver and getattr(options, name):
            raise ValueError(f"{flag(name)} is for {place}, and means nothing with a radio")
    if not abs(options.ppm or 0) <= 1000:
        raise ValueError(f"--ppm {options.ppm:g} is out of range: -1000 to 1000")
    for name in ("gain", "antenna", "clock_source", "ppm", "bandwidth"):
        if not driver and getattr(options, name) is not None:
            raise ValueError(f"{flag(name)} is for a radio, and needs --usrp or --soapy")
    if options.format == "wav" and options.place.startswith(zeromq.SCHEMES):
        raise ValueError("ZeroMQ carries raw samples, and no WAV file")
    if options.sps is not None and options.symbol_rate is not None:
        raise ValueError("--symbol-rate takes the place of --sps; give only one of them")
    lowest, highest = _native.sps_range
    if options.sps is not None and not lowest <= options.sps <= highest:
        raise ValueError(f"--sps {options.sps:g} is out of range: {lowest:g} to {highest:g}")


def refuse_beside_packets(options: argparse.Namespace, **defaults: Any) -> None:
    """Refuses the options that packets have no use for, unless they have these values."""
    for name, default in {"code": None, "p": None, **defaults}.items():
        if options.packets and getattr(options, name) != default:
            raise ValueError(f"{'-p' if name == 'p' else flag(name)} means nothing with --packets")


def settle_seed(options: argparse.Namespace) -> None:
    if options.seed is not None and not options.pattern:
        raise ValueError("--seed is for --pattern")
    options.seed = 1 if options.seed is None else options.seed


def files_of(place: Optional[str]) -> tuple[str, ...]:
    if place is None or place == "-" or place.startswith(zeromq.SCHEMES):
        return ()
    return sigmf.paths(place)
