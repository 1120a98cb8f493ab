"""Opening one end of the link from the options."""
import math
from argparse import Namespace
from dataclasses import dataclass
from typing import Any, Optional

from gnuradio import blocks

from ... import _native
from ...code import Code
from . import files, rates, sigmf, zeromq
from .endpoint import Endpoint, LinkSettings
from .file_names import settings_in_name
from .hardware.device import RadioSettings
from .hardware.endpoints import DeviceLink, RadioSink, RadioSource
from .options import check_endpoint_options, flag, radio_driver
from .rates import DEFAULT_SPS, DEFAULT_SYMBOL_RATE, PACKET_SYMBOL_RATE, format_hertz
from .recording import Recording
from .sample_types import SampleType
from .sigmf import reading, writing

AUTO_CODE = "auto:12800"


@dataclass
class Station:
    """One end of the link, ready to be connected."""

    endpoint: Endpoint
    frame_code: Optional[Code]  # None for packets, each of which has its own
    p: float
    sps: float
    offset: float  # of the signal above the samples' centre, in symbol rates

    @property
    def code(self) -> Code:
        assert self.frame_code
        return self.frame_code

    @property
    def symbol_rate(self) -> float:
        """Without a sample rate, it is taken to be the default."""
        rate = self.endpoint.sample_rate
        return rate / self.sps if rate else _default_symbol_rate(self.frame_code)

    def describe(self) -> str:
        code = self.frame_code
        link = "packets" if not code else code.name + f", p = {self.p:g}" * (code.family != "auto")
        rate = self.endpoint.sample_rate
        symbols = f", {format_hertz(rate / self.sps)} symbols a second" if rate else ""
        offset = f", {self.describe_frequency(self.offset)} off centre" if self.offset else ""
        return f"{link}, {self.sps:.6g} samples a symbol{symbols}{offset}"

    def connect_sender(self, flowgraph: Any, modulator: Any) -> None:
        radians = 2 * math.pi * self.offset / self.sps
        shift = [blocks.rotator_cc(radians)] if radians else []
        flowgraph.connect(modulator, *shift, self.endpoint.block)

    def describe_frequency(self, symbol_rates: float) -> str:
        rate = self.endpoint.sample_rate
        return (f"{symbol_rates * rate / self.sps:+,.0f} Hz" if rate
                else f"{symbol_rates:+.3%} of the symbol rate")

    def make_demodulator(self) -> Any:
        return _native.burst_demodulator(self.code, self.sps, self.offset)


def fixed_code(code: Code) -> Code:
    """Returns jc04:K for auto:K, which is the code of the test pattern and of link format 1."""
    return Code(code.info()["auto"]["fixed_code"]) if code.family == "auto" else code


def _default_symbol_rate(code: Optional[Code]) -> float:
    return DEFAULT_SYMBOL_RATE if code else PACKET_SYMBOL_RATE


def _open_code(link: LinkSettings, options: Namespace,
               pattern: bool) -> tuple[Optional[Code], float]:
    """Returns the code and its p. Packets have none, and their symbol rate has a default."""
    if options.packets:
        if options.sps is None and link.sps is None:
            options.symbol_rate = options.symbol_rate or PACKET_SYMBOL_RATE
        return None, 0.5
    code = Code(link.code or AUTO_CODE)
    if code.family == "auto" and (pattern or (link.code is None and link.p is not None)):
        code = fixed_code(code)
    return code, code.design_p if link.p is None else link.p


def _open_radio(options: Namespace, driver: str, sends: bool, pattern: bool) -> Station:
    code, p = _open_code(LinkSettings(options.code, options.p), options, pattern)
    usual_rate = (DEFAULT_SPS * DEFAULT_SYMBOL_RATE if code
                  else (options.sps or DEFAULT_SPS) * PACKET_SYMBOL_RATE)
    symbol_rate = options.symbol_rate or (options.rate or usual_rate) / (options.sps or DEFAULT_SPS)
    rate = options.rate or (usual_rate if options.sps else None)
    device = DeviceLink(RadioSettings(driver, getattr(options, driver), sends, options.freq,
                                      symbol_rate, rate, options.offset, options.gain,
                                      options.antenna, options.clock_source))
    granted = device.reported["sample_rate"]
    sps = rates.checked_sps(granted, symbol_rate)
    offset = rates.checked_offset(device.reported["offset"], granted, sps)
    endpoint = (RadioSink(device, _native.burst_modulator(code, sps).burst_samples() if code else 1) if sends
                else RadioSource(device))
    return Station(endpoint, code, p, sps, offset)


def _open_source(options: Namespace, pattern: bool) -> Station:
    place = options.place
    if place.startswith(zeromq.SCHEMES):
        recording = Recording(place, lambda: None, False,
                              SampleType.from_name(options.format or "cf32"))
    elif place.endswith(sigmf.SUFFIXES):
        recording = reading.find_samples(place, options.code is not None)
        if options.format == "wav":
            raise ValueError(f"{place} is a SigMF recording, and no WAV file")
        if options.format:
            recording.sample_type = SampleType.from_name(options.format)
    else:
        recording = files.find_samples(place, options.format)
    p = recording.link.p if options.p is None else options.p
    if recording.link.carries_packets and not options.packets:
        raise ValueError(f"{recording.name} holds packets; give --packets")
    code, p = _open_code(LinkSettings(options.code or recording.link.code, p, recording.link.sps),
                         options, pattern)
    sps = rates.settle_recording(recording, options, code)
    offset = rates.checked_offset(recording.offset, recording.sample_rate, sps)
    endpoint = (zeromq.ZmqSource(place, recording.sample_type) if place.startswith(zeromq.SCHEMES)
                else files.FileSource(recording))
    endpoint.sample_rate = recording.sample_rate
    return Station(endpoint, code, p, sps, offset)


def _open_sink(options: Namespace, pattern: bool) -> Station:
    place = options.place
    code, p = _open_code(LinkSettings(options.code, options.p), options, pattern)
    named = settings_in_name(place)
    format_name = options.format or named.format or "cf32"
    is_sigmf, is_wav = place.endswith(sigmf.SUFFIXES), format_name == "wav"
    if is_sigmf and is_wav:
        raise ValueError(f"{place} is a SigMF recording, and no WAV file")
    uses_rate = is_sigmf or is_wav or options.symbol_rate or options.offset
    for name, is_used in (("rate", uses_rate), ("freq", is_sigmf)):
        if not is_used and getattr(options, name) is not None:
            raise ValueError(f"{flag(name)} means nothing with --to {place}"
                             + " unless --symbol-rate is given too" * (name == "rate"))

    rate, sps = options.rate or named.sample_rate, options.sps or DEFAULT_SPS
    if options.symbol_rate:
        rate = rate or rates.least_rate(options.symbol_rate, options.offset)
        sps = rates.checked_sps(rate, options.symbol_rate)
    elif is_wav:
        rate = rate or sps * _default_symbol_rate(code)
    offset = rates.checked_offset(options.offset, rate, sps)

    endpoint: Endpoint
    if is_wav and rate:
        endpoint = files.WavSink(place, rate)
    elif is_sigmf:
        is_named = options.code is not None and options.code.partition(":")[0] != "auto"
        link = (LinkSettings(options.code if is_named else code.name,
                             None if code.family == "auto" else p, sps) if code
                else LinkSettings(sps=sps, carries_packets=True))
        centre = options.freq and options.freq - (options.offset or 0)
        endpoint = writing.open_sink(Recording(place, lambda: None, True,
                                               SampleType.from_name(format_name), [], rate, centre,
                                               options.offset, link))
    else:
        sink = zeromq.ZmqSink if place.startswith(zeromq.SCHEMES) else files.FileSink
        endpoint = sink(place, SampleType.from_name(format_name))
    endpoint.sample_rate = rate
    return Station(endpoint, code, p, sps, offset)


def open_station(options: Namespace, sends: bool, pattern: bool = False) -> Station:
    check_endpoint_options(options, sends)
    if driver := radio_driver(options):
        return _open_radio(options, driver, sends, pattern)
    return _open_sink(options, pattern) if sends else _open_source(options, pattern)
