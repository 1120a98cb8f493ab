"""The link as sound, to and from a sideband radio: one real channel, with the signal at an offset.

The receiver takes the sound for the real part of complex samples. The signal's image at the
negative frequency is then a neighbour like any other.
"""
from argparse import Namespace

from ... import _native
from .rates import format_hertz

SAMPLE_RATE = 48_000.0
SYMBOL_RATE = 1200.0
CENTRE = 1500.0

# A sideband radio is tuned by hand, to within about this.
SEARCH_HZ = 300.0


def half_bandwidth(symbol_rate: float) -> float:
    return float((1 + _native.roll_off) * symbol_rate / 2)


def settle_options(options: Namespace, sample_rate: float) -> None:
    """Gives the rates and the offset their defaults for sound, and checks that the signal fits."""
    options.rate = rate = options.rate or sample_rate
    options.symbol_rate = options.symbol_rate or (rate / options.sps if options.sps
                                                  else SYMBOL_RATE)
    options.offset = CENTRE if options.offset is None else options.offset
    half = half_bandwidth(options.symbol_rate)
    if not half < options.offset < rate / 2 - half:
        remedy = (f"give an --offset from {half + 1:.0f} to {rate / 2 - half - 1:.0f}, or "
                  if 4 * half + 4 < rate else "give ")
        raise ValueError(
            f"the signal does not fit the audio band: at {format_hertz(options.symbol_rate)} "
            f"symbols a second it reaches from {options.offset - half:.0f} to "
            f"{options.offset + half:.0f} Hz, and the sound from 0 to {rate / 2:.0f}; {remedy}a "
            "lower --symbol-rate")
