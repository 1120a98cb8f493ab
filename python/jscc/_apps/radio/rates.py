"""Working out the samples a symbol, and the signal's offset, from what is known of the samples."""
from argparse import Namespace
from typing import Optional

from gnuradio import blocks, gr

from ... import _native
from ...code import Code
from ..running import Running
from .files import FileSource
from .recording import Recording

DEFAULT_SPS = 2.0
DEFAULT_SYMBOL_RATE = 500e3
PACKET_SYMBOL_RATE = 9600.0

# No true burst is found this far below the noise. One that seems to be has the wrong symbol rate.
WEAKEST_BURST_DB = -13.0


def format_hertz(value: float) -> str:
    """Returns a number as the options take it, such as 2.4M."""
    for scale, prefix in ((1e6, "M"), (1e3, "k")):
        if abs(value) >= scale:
            return f"{value / scale:.6g}{prefix}"
    return f"{value:.6g}"


def least_rate(symbol_rate: float, offset: Optional[float]) -> float:
    """Returns the sample rate that is taken where nothing sets one."""
    return DEFAULT_SPS * (symbol_rate + abs(offset or 0))


def checked_sps(sample_rate: float, symbol_rate: float) -> float:
    lowest, highest = _native.sps_range
    sps = sample_rate / symbol_rate
    if not lowest <= sps <= highest:
        raise ValueError(
            f"{format_hertz(sample_rate)} samples a second are too "
            f"{'few' if sps < lowest else 'many'} for {format_hertz(symbol_rate)} symbols a "
            f"second, which need {format_hertz(lowest * symbol_rate)} to "
            f"{format_hertz(highest * symbol_rate)}; change that rate, or the --symbol-rate of "
            "both ends")
    return sps


def _fits_band(offset: float, sample_rate: float, sps: float) -> bool:
    return abs(offset) <= (sample_rate - sample_rate / sps) / 2


def checked_offset(offset: Optional[float], sample_rate: Optional[float], sps: float) -> float:
    """Turns an offset in Hz into symbol rates."""
    if not offset:
        return 0.0
    if sample_rate is None:
        raise ValueError("--offset needs the samples' rate; give it with --rate")
    if not _fits_band(offset, sample_rate, sps):
        raise ValueError(
            f"an offset of {format_hertz(offset)} is outside the band: at "
            f"{format_hertz(sample_rate)} samples and {format_hertz(sample_rate / sps)} symbols a "
            f"second, the limit is {format_hertz((sample_rate - sample_rate / sps) / 2)}")
    return offset * sps / sample_rate


def _try_each(recording: Recording, code: Code, choices: list[float]) -> float:
    """Reads a recording until one of the samples a symbol finds a burst, and returns that one."""
    flowgraph, source = gr.top_block(), FileSource(recording)
    demodulators = {
        sps: _native.burst_demodulator(code, sps,
                                       checked_offset(recording.offset, recording.sample_rate, sps))
        for sps in choices}
    for demodulator in demodulators.values():
        flowgraph.connect(source.block, demodulator, blocks.null_sink(gr.sizeof_float))

    def found() -> Optional[float]:
        snrs = [(one.summary()["snr_db"], sps) for sps, one in demodulators.items()]
        real = [pair for pair in snrs if pair[0] > WEAKEST_BURST_DB]
        return max(real)[1] if real else None

    if Running(flowgraph).watch(lambda: "looking for the symbol rate", lambda: bool(found())):
        raise KeyboardInterrupt
    return found() or choices[0]


def settle_recording(recording: Recording, options: Namespace, code: Optional[Code]) -> float:
    """Completes a recording's rate and offset from the options, and returns its samples a symbol.

    Without --symbol-rate, the symbol rate is --rate over --sps, as it is at the sender, whatever
    rate the recording states. There is no code for packets.
    """
    if options.offset is not None:
        recording.offset = options.offset
    elif options.freq is not None:
        if recording.frequency is None:
            raise ValueError(f"--freq means nothing with {recording.name}, which does not state "
                             "its own frequency; give --offset")
        recording.offset = options.freq - recording.frequency
    if options.symbol_rate:
        recording.sample_rate = options.rate or recording.sample_rate
        if code is None and recording.sample_rate is None:
            recording.sample_rate = least_rate(options.symbol_rate, recording.offset)
        if recording.sample_rate is None:
            raise ValueError(f"--symbol-rate needs the rate of {recording.name}; give it with "
                             "--rate")
        return checked_sps(recording.sample_rate, options.symbol_rate)

    stated_sps = options.sps or recording.link.sps
    rate = recording.sample_rate = recording.sample_rate or options.rate
    if rate is None:
        return float(stated_sps or DEFAULT_SPS)
    symbol_rate = (options.rate or rate) / (stated_sps or DEFAULT_SPS)
    lowest, highest = _native.sps_range
    choices = [sps for sps in dict.fromkeys((rate / DEFAULT_SYMBOL_RATE, rate / symbol_rate))
               if lowest <= sps <= highest and _fits_band(recording.offset or 0, rate, sps)]
    if stated_sps or not choices:
        return checked_sps(rate, symbol_rate)
    if code and len(choices) > 1 and recording.is_stored:
        return _try_each(recording, code, choices)
    return choices[0]
