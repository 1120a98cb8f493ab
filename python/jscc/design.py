"""Analysing protographs. Each argument of that name, with `columns`, is what Protograph() takes.

An SNR is Es/N0 per source bit, in dB.
"""
import math
from dataclasses import dataclass
from typing import Optional, Union

import numpy as np
from numpy.typing import NDArray

from . import _native
from .code import Code, PathLike
from .interrupts import interruptibly
from .protograph import Protograph, ProtographLike

Curve = NDArray[np.float64]


@dataclass(frozen=True)
class ExitChart:
    """What the unsent columns (inner) and the checks (outer) put out, for each a priori value."""

    a_priori: Curve
    inner: Curve
    outer: Curve


@dataclass(frozen=True)
class WeightDistribution:
    """With N counted bits, about exp(N * exponent) codewords have the weight N * weight."""

    weights: Curve
    exponents: Curve
    tmdr: Optional[float]
    marginal: bool  # up to tmdr, the exponent is nearly 0, but never negative


def or_none(value: float) -> Optional[float]:
    return None if math.isnan(value) else value


def channel_threshold(protograph: ProtographLike, p: float, *, iterations: int = 200,
                      method: str = "pexit", model: str = "awgn",
                      columns: Optional[str] = None) -> Optional[float]:
    """The least SNR at which decoding converges; None if there is none."""
    native = Protograph(protograph, columns)._native
    return or_none(interruptibly(native.find_threshold, float(p), method, model, iterations))


def source_threshold(protograph: ProtographLike, *, iterations: int = 200, method: str = "pexit",
                     columns: Optional[str] = None) -> Optional[float]:
    """The largest p at which decoding converges without noise; None if there is none."""
    native = Protograph(protograph, columns)._native
    return or_none(interruptibly(native.find_threshold, None, method, "awgn", iterations))


def exit_chart(protograph: ProtographLike, p: float, *, method: str = "pexit",
               columns: Optional[str] = None) -> ExitChart:
    """The SGP-EXIT chart. Its curves are NaN if every column is sent."""
    return ExitChart(*Protograph(protograph, columns)._native.chart(p, method))


def predict_trajectory(protograph: ProtographLike, p: float, snr_db: float, *,
                       iterations: int = 200, method: str = "pexit", model: str = "awgn",
                       columns: Optional[str] = None) -> Curve:
    """The information about a source bit before the first flooding iteration, and after each."""
    native = Protograph(protograph, columns)._native
    return np.array(interruptibly(native.predict, p, snr_db, method, model, iterations))


def measure_trajectory(code: Union[Code, PathLike], p: float, snr_db: float, *,
                       iterations: int = 200, algorithm: str = "flooding", model: str = "awgn",
                       frames: int = 50, seed: int = 1) -> Curve:
    """The same as predict_trajectory(), in a real decoder."""
    shared = (code if isinstance(code, Code) else Code(code))._shared
    return np.array(interruptibly(_native.measure_trajectory, shared, p, snr_db, algorithm, model,
                                  iterations, frames, seed))


def measure_b_exit(code: Union[Code, PathLike], p: float, snr_db: float, *, iterations: int = 28,
                   model: str = "awgn", frames: int = 4000, seed: int = 1) -> tuple[Curve, Curve]:
    """For a polar code: the information that comes from the channel's graph about a kept bit, and
    from the source's, after each iteration."""
    shared = (code if isinstance(code, Code) else Code(code))._shared
    from_channel, from_source = interruptibly(_native.measure_b_exit, shared, p, snr_db, model,
                                              iterations, frames, seed)
    return np.array(from_channel), np.array(from_source)


def weight_distribution(protograph: ProtographLike, *, counted: str = "stb",
                        columns: Optional[str] = None) -> WeightDistribution:
    """The asymptotic weight distribution over the bits whose roles are `counted`."""
    native = Protograph(protograph, columns)._native
    weights, exponents, tmdr, marginal = interruptibly(native.distribute, counted)
    return WeightDistribution(weights, exponents, or_none(tmdr), marginal)
