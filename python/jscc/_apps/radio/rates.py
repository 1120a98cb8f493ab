"""The default rates, and checking that a symbol rate and an offset fit the samples."""
from typing import Optional

from ... import _native
from ...code import Code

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


def default_symbol_rate(code: Optional[Code]) -> float:
    """There is no code for packets."""
    return DEFAULT_SYMBOL_RATE if code else PACKET_SYMBOL_RATE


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


def fits_band(offset: float, sample_rate: float, sps: float) -> bool:
    return abs(offset) <= (sample_rate - sample_rate / sps) / 2


def checked_offset(offset: Optional[float], sample_rate: Optional[float], sps: float) -> float:
    """Turns an offset in Hz into symbol rates."""
    if not offset:
        return 0.0
    if sample_rate is None:
        raise ValueError("--offset needs the samples' rate; give it with --rate")
    if not fits_band(offset, sample_rate, sps):
        raise ValueError(
            f"an offset of {format_hertz(offset)} is outside the band: at "
            f"{format_hertz(sample_rate)} samples and {format_hertz(sample_rate / sps)} symbols a "
            f"second, the limit is {format_hertz((sample_rate - sample_rate / sps) / 2)}")
    return offset * sps / sample_rate
