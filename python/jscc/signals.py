"""The source and the channel, for NumPy. An SNR is Es/N0 per source bit when `rate` is k / n.

The same whole number as a `seed` gives the same bits or noise in every call. In a loop, pass a
NumPy generator instead, which gives new ones each time.
"""
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from .arrays import Bits, Llrs, Seed, as_bits, as_reals, as_seed, elementwise


def bernoulli(frames: int, frame_bits: int, p: ArrayLike, seed: Seed = 1) -> Bits:
    """The frames that jscc.source sends, one a row. `p` may have a value for each frame.

    A whole number as the seed repeats its frames in every call; a NumPy generator gives new ones.
    """
    values = as_reals(p, "p")
    if values.ndim and (values.shape != (frames,) or not frames):
        raise ValueError(f"p has the shape {values.shape}, but there are {frames} frames")
    return cast(Bits, _native.draw_frames(frames, frame_bits, values.ravel(), as_seed(seed)))


def transmit(bits: ArrayLike, snr_db: ArrayLike, rate: float = 1.0, model: str = "awgn",
             seed: Seed = 1) -> Llrs:
    """The LLRs of `bits` after BPSK over "awgn", or "rayleigh" with known gains.

    An array of SNRs is broadcast against the frames, which lie along the last axis. A whole number
    as the seed repeats its noise in every call; a NumPy generator gives new noise each time.
    """
    sent, snrs = as_bits(bits), as_reals(snr_db, "snr_db")
    if snrs.ndim:
        try:
            shape = np.broadcast_shapes(snrs.shape, sent.shape[:-1])
        except ValueError:
            raise ValueError(f"snr_db has the shape {snrs.shape}, but the frames have "
                             f"{sent.shape[:-1]}") from None
        sent, snrs = np.broadcast_to(sent, shape + sent.shape[-1:]), np.broadcast_to(snrs, shape)
    llrs = _native.transmit(np.ascontiguousarray(sent), snrs.ravel(), rate, model, as_seed(seed))
    return cast(Llrs, llrs.reshape(sent.shape))


def shannon_limit(p: ArrayLike, rate: ArrayLike = 1.0, model: str = "awgn") -> Any:
    """The least SNR in dB at which BPSK can carry a Bernoulli source. Arrays give an array."""
    return elementwise(lambda *own: _native.shannon_limit(model, *own), p, rate)


def finite_length_limit(p: ArrayLike, k: ArrayLike, n: ArrayLike, fer: ArrayLike = 0.01,
                        model: str = "awgn") -> Any:
    """The same for k source bits in n channel bits, by the normal approximation."""
    return elementwise(lambda *own: _native.finite_length_limit(model, *own), p, k, n, fer)
