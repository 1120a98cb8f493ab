"""Settling a recording's rates and offset, from the options and from what it states."""
import dataclasses
from argparse import Namespace
from typing import Optional

from gnuradio import blocks, gr

from ... import _native
from ...code import Code
from ..launch import note
from ..running import Running
from .file_sources import FileSource
from .rates import (DEFAULT_SPS, DEFAULT_SYMBOL_RATE, WEAKEST_BURST_DB, checked_offset,
                    checked_sps, fits_band, format_hertz, least_rate)
from .recording import Recording

# A sample rate, and the samples a symbol.
Rates = tuple[float, float]

OPTION = "an option"


def _try_each(recording: Recording, code: Code, choices: list[Rates]) -> Rates:
    """Reads a recording until one of the choices finds a burst, and returns that one."""
    flowgraph, source = gr.top_block(), FileSource(dataclasses.replace(recording))
    demodulators = {
        (rate, sps): _native.burst_demodulator(code, sps,
                                               checked_offset(recording.offset, rate, sps))
        for rate, sps in choices}
    for demodulator in demodulators.values():
        flowgraph.connect(source.block, demodulator, blocks.null_sink(gr.sizeof_float))

    def found() -> Optional[Rates]:
        snrs = {rates: one.summary()["snr_db"] for rates, one in demodulators.items()}
        real = [rates for rates in choices if snrs[rates] > WEAKEST_BURST_DB]
        return max(real, key=snrs.__getitem__) if real else None

    if Running(flowgraph).watch(lambda: "looking for the symbol rate", lambda: bool(found())):
        raise KeyboardInterrupt
    return found() or choices[0]


def _settle_offset(recording: Recording, options: Namespace) -> None:
    if options.offset is not None:
        recording.offset = options.offset
    elif options.freq is not None:
        if recording.frequency is None:
            raise ValueError(f"--freq means nothing with {recording.name}, which does not state "
                             "its own frequency; give --offset")
        recording.frequency = min([recording.frequency, *recording.tunings],
                                  key=lambda centre: abs(centre - float(options.freq)))
        recording.offset = options.freq - recording.frequency
        recording.follows_tuning = True
    if len(set(recording.tunings)) > 1 and not recording.follows_tuning:
        note(f"{recording.name}: its tuning changes; unless that follows the signal, give --freq")


def _list_choices(recording: Recording, options: Namespace, stated: float) -> list[Rates]:
    """Without --symbol-rate, --rate may be the recording's true rate. It may also be the sender's,
    whose symbol rate is --rate over --sps."""
    rate = options.rate or stated
    sps = options.sps or recording.link.sps
    senders = (stated, stated / rate * (sps or DEFAULT_SPS))
    if sps:
        return [(rate, sps), senders] if recording.is_stored else [senders]
    return [(rate, rate / DEFAULT_SYMBOL_RATE), (rate, DEFAULT_SPS), senders,
            (stated, stated / DEFAULT_SYMBOL_RATE)]


def settle_recording(recording: Recording, options: Namespace, code: Optional[Code]) -> float:
    """Completes a recording's rate and offset, and returns its samples a symbol. There is no code
    for packets."""
    _settle_offset(recording, options)
    stated = recording.sample_rate or options.rate
    if options.symbol_rate:
        rate = options.rate or stated
        if rate is None and code:
            raise ValueError(f"--symbol-rate needs the rate of {recording.name}; give it with "
                             "--rate")
        rate = rate or least_rate(options.symbol_rate, recording.offset)
        sps = checked_sps(rate, options.symbol_rate)
    elif stated is None:
        return float(options.sps or recording.link.sps or DEFAULT_SPS)
    else:
        lowest, highest = _native.sps_range
        listed = _list_choices(recording, options, stated)
        choices = [(rate, sps) for rate, sps in dict.fromkeys(listed) if lowest <= sps <= highest
                   and fits_band(recording.offset or 0, rate, sps)] or listed[-2:][:1]
        rate, sps = (_try_each(recording, code, choices)
                     if code and len(choices) > 1 and recording.is_stored else choices[0])
        checked_sps(rate, rate / sps)
    if rate != recording.sample_rate:
        recording.take(OPTION, sample_rate=rate)
    return sps


def describe_sources(recording: Recording) -> str:
    """Says what was taken from a header or a name."""
    phrases = {"sample_type": recording.sample_type.describe(),
               "sample_rate": f"{format_hertz(recording.sample_rate or 0)} samples a second",
               "frequency": f"a centre of {format_hertz(recording.frequency or 0)}Hz"}
    taken: dict[str, list[str]] = {}
    for name, phrase in phrases.items():
        if recording.sources.get(name, OPTION) != OPTION:
            taken.setdefault(recording.sources[name], []).append(phrase)
    return "; ".join(f"took {', '.join(values)} from {source}" for source, values in taken.items())
