"""Choosing a code."""
from dataclasses import dataclass
from typing import Optional

from . import _native
from .interrupts import interruptibly


@dataclass(frozen=True)
class Recommendation:
    code: str
    snr_db: float  # per source bit, for FER 0.01 over AWGN
    at_most: bool  # the SNR was measured with a denser source
    invert: bool  # ones are the common bit, so invert the source first
    thorough_gain_db: float = 0.0  # about how much less the thorough decoder needs


def recommend(p: float, max_k: Optional[int] = None, rate: float = 1.0) -> Recommendation:
    """The best code of that rate, as `jscc recommend` names it."""
    return Recommendation(*interruptibly(_native.recommend, p, max_k, rate))
