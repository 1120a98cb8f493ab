"""Opening one end of the link from the options."""
from argparse import Namespace
from typing import Optional

from ... import _native
from ...code import Code
from ..launch import note
from . import carrier, file_sinks, file_sources, rates, settling, sigmf, sound, zeromq
from .containers import wav
from .endpoint import Endpoint, LinkSettings
from .file_names import settings_in_name
from .hardware.device import RadioSettings
from .hardware.endpoints import RadioSink, RadioSource
from .hardware.link import DeviceLink
from .options import check_endpoint_options, flag, radio_driver
from .rates import DEFAULT_SPS, DEFAULT_SYMBOL_RATE, PACKET_SYMBOL_RATE
from .recording import Recording
from .sample_types import SampleType
from .sigmf import reading, writing
from .station import AUTO_CODE, Station, fixed_code


def _open_code(link: LinkSettings, options: Namespace,
               pattern: bool) -> tuple[Optional[Code], float]:
    """Returns the code and its p. Packets have none, and their symbol rate has a default."""
    if carrier.carries_packets(options):
        if options.sps is None and link.sps is None:
            options.symbol_rate = options.symbol_rate or PACKET_SYMBOL_RATE
        return None, 0.5
    code = Code(link.code or AUTO_CODE)
    has_mode = pattern and options.snr is not None
    if code.family == "auto" and not has_mode and (pattern or link.p is not None and not link.code):
        code = fixed_code(code)
    return code, code.design_p if link.p is None else link.p


def _settle_search(station: Station, options: Namespace, frequency: Optional[float]) -> Station:
    rate = station.endpoint.sample_rate
    station.search = carrier.checked_search(options, frequency, rate, station.sps, station.offset)
    station.clock_ppm = _native.max_clock_ppm if options.audio else 0
    if options.doppler is not None:
        station.doppler_correction = carrier.open_doppler_file(options.doppler, rate,
                                                               station.endpoint.start_time)
    return station


def _open_radio(options: Namespace, driver: str, sends: bool, pattern: bool) -> Station:
    code, p = _open_code(LinkSettings(options.code, options.p), options, pattern)
    usual_rate = (DEFAULT_SPS * DEFAULT_SYMBOL_RATE if code
                  else (options.sps or DEFAULT_SPS) * PACKET_SYMBOL_RATE)
    symbol_rate = options.symbol_rate or (options.rate or usual_rate) / (options.sps or DEFAULT_SPS)
    rate = options.rate or (usual_rate if options.sps and code else None)
    search = 0 if sends else carrier.wanted_search(options, options.freq, symbol_rate)
    device = DeviceLink(RadioSettings(
        driver, getattr(options, driver), sends, options.freq, symbol_rate, rate, options.offset,
        options.gain, options.antenna, options.clock_source, options.ppm or 0, options.bandwidth,
        search))
    granted = device.reported["sample_rate"]
    sps = rates.checked_sps(granted, symbol_rate)
    offset = rates.checked_offset(device.reported["offset"], granted, sps)
    if sends:
        return Station(RadioSink(device, idles=bool(options.packets)), code, p, sps, offset)
    return _settle_search(Station(RadioSource(device), code, p, sps, offset), options, options.freq)


def _find_recording(options: Namespace) -> Recording:
    place = options.place
    if place.startswith(zeromq.SCHEMES):
        sample_type = SampleType.from_name(options.format or "cf32")
        return Recording(place, sample_type=sample_type.as_sound(1) if options.audio
                         else sample_type)
    if not place.endswith(sigmf.SUFFIXES):
        return file_sources.find_samples(place, options.format, bool(options.audio))
    if options.format == "wav":
        raise ValueError(f"{place} is a SigMF recording, and no WAV file")
    sample_type = options.format and SampleType.from_name(options.format)
    try:
        return reading.find_samples(place, options.code is not None, sample_type)
    except reading.DamagedMetadata as error:
        if not sample_type:
            raise ValueError(f"{error}; to read the samples alone, give --format and --rate")
        note(f"{error}, so only the options describe the samples")
        return file_sources.find_samples(sigmf.paths(place)[0], options.format)


def _open_source(options: Namespace, pattern: bool) -> Station:
    place = options.place
    recording = _find_recording(options)
    sample_type = recording.sample_type
    options.audio = options.audio or sample_type.is_sound
    if options.audio:
        if options.freq is not None:
            raise ValueError("--freq means nothing with sound; --offset is the signal's centre")
        recording.sample_type = sample_type.as_sound(sample_type.channels)
        sound.settle_options(options, recording.sample_rate or sound.SAMPLE_RATE)
    p = recording.link.p if options.p is None else options.p
    if recording.link.carries_packets and not carrier.carries_packets(options):
        raise ValueError(f"{recording.name} holds packets; give "
                         + ("--packet-mode" if pattern else "--packets"))
    code, p = _open_code(LinkSettings(options.code or recording.link.code, p, recording.link.sps),
                         options, pattern)
    sps = settling.settle_recording(recording, options, code)
    offset = rates.checked_offset(recording.offset, recording.sample_rate, sps)
    if sources := settling.describe_sources(recording):
        note(f"{recording.name}: {sources}")
    endpoint = (zeromq.ZmqSource(place, recording.sample_type) if place.startswith(zeromq.SCHEMES)
                else file_sources.FileSource(recording))
    endpoint.sample_rate = recording.sample_rate
    return _settle_search(Station(endpoint, code, p, sps, offset), options, recording.frequency)


def _choose_written_type(options: Namespace) -> tuple[SampleType, bool]:
    """Returns the type of a sender's samples, and whether they go into a WAV file."""
    place, named = options.place, settings_in_name(options.place).format
    name = options.format or named or ("cs16" if options.audio else "cf32")
    if named and named[1] != "f" and name[1] == "f":
        raise ValueError(f"--format {name} would put floats into {place}, whose ending says "
                         f"{named}; leave out --format, or change the name")
    if place.lower().endswith((".flac", ".ogg", ".mp3", ".sdriq")) and not options.format:
        raise ValueError(f"{place}: jscc-tx does not write that kind of file; write NAME.wav")
    if place.endswith(sigmf.SUFFIXES) and (name == "wav" or options.audio):
        raise ValueError(f"{place} is a SigMF recording, and no WAV file or sound")
    sample_type = wav.USUAL_TYPE if name == "wav" else SampleType.from_name(name)
    if 0 < options.peak < sample_type.least_peak:
        raise ValueError(f"--peak {options.peak:g} is lost in the rounding of {sample_type.bits} "
                         f"bits; give {sample_type.least_peak:.1g} or more")
    return sample_type.as_sound(1) if options.audio else sample_type, name == "wav"


def _open_sink(options: Namespace, pattern: bool) -> Station:
    place = options.place
    named_rate = settings_in_name(place).sample_rate
    if options.audio:
        sound.settle_options(options, named_rate or sound.SAMPLE_RATE)
    code, p = _open_code(LinkSettings(options.code, options.p), options, pattern)
    sample_type, is_wav = _choose_written_type(options)
    is_sigmf = place.endswith(sigmf.SUFFIXES)
    uses_rate = is_sigmf or is_wav or options.symbol_rate or options.offset
    for name, is_used in (("rate", uses_rate), ("freq", is_sigmf)):
        if not is_used and getattr(options, name) is not None:
            raise ValueError(f"{flag(name)} means nothing with --to {place}"
                             + " unless --symbol-rate is given too" * (name == "rate"))

    rate, sps = options.rate or named_rate, options.sps or DEFAULT_SPS
    if options.symbol_rate:
        rate = rate or rates.least_rate(options.symbol_rate, options.offset)
        sps = rates.checked_sps(rate, options.symbol_rate)
    elif is_wav:
        rate = rate or sps * rates.default_symbol_rate(code)
    offset = rates.checked_offset(options.offset, rate, sps)

    endpoint: Endpoint
    if is_wav and rate:
        endpoint = file_sinks.WavSink(place, sample_type, rate)
    elif is_sigmf:
        is_named = options.code is not None and options.code.partition(":")[0] != "auto"
        link = (LinkSettings(options.code if is_named else code.name,
                             None if code.family == "auto" else p, sps) if code
                else LinkSettings(sps=sps, carries_packets=True))
        centre = options.freq and options.freq - (options.offset or 0)
        endpoint = writing.open_sink(Recording(place, sample_type=sample_type, sample_rate=rate,
                                               frequency=centre, offset=options.offset, link=link))
    else:
        sink = zeromq.ZmqSink if place.startswith(zeromq.SCHEMES) else file_sinks.FileSink
        endpoint = sink(place, sample_type)
    endpoint.sample_rate = rate
    return Station(endpoint, code, p, sps, offset)


def open_station(options: Namespace, sends: bool, pattern: bool = False) -> Station:
    check_endpoint_options(options, sends)
    if driver := radio_driver(options):
        return _open_radio(options, driver, sends, pattern)
    return _open_sink(options, pattern) if sends else _open_source(options, pattern)
