"""The source and the channel, for NumPy. An SNR is Es/N0 per source bit when `rate` is k / n."""
from typing import cast

from numpy.typing import ArrayLike

from . import _native
from .arrays import Bits, Llrs, as_bits


def bernoulli(frames: int, frame_bits: int, p: float, seed: int = 1) -> Bits:
    """The frames that jscc.source sends, one a row."""
    return cast(Bits, _native.draw_frames(frames, frame_bits, p, seed))


def transmit(bits: ArrayLike, snr_db: float, rate: float = 1.0, model: str = "awgn",
             seed: int = 1) -> Llrs:
    """The LLRs of `bits` after BPSK over "awgn", or "rayleigh" with known gains."""
    sent = as_bits(bits)
    return cast(Llrs, _native.transmit(sent, snr_db, rate, model, seed).reshape(sent.shape))


def shannon_limit(p: float, rate: float = 1.0, model: str = "awgn") -> float:
    """The least SNR in dB at which BPSK can carry a Bernoulli source."""
    return float(_native.shannon_limit(model, p, rate))


def finite_length_limit(p: float, k: int, n: int, fer: float = 0.01, model: str = "awgn") -> float:
    """The same for k source bits in n channel bits, by the normal approximation."""
    return float(_native.finite_length_limit(model, p, k, n, fer))
