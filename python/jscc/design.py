"""Analysing protographs. Each argument of that name, with `columns`, is what Protograph() takes.

An SNR is Es/N0 per source bit, in dB.
"""
import math
import warnings
from dataclasses import dataclass
from typing import Any, Optional, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from .arrays import as_reals, elementwise
from .code import Code, PathLike
from .interrupts import interruptibly
from .protograph import Protograph, ProtographLike

Curve = NDArray[np.float64]


@dataclass(frozen=True)
class ExitChart:
    """What the columns (inner) and the checks (outer) put out, for each a priori value."""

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


def _analysed(protograph: ProtographLike, columns: Optional[str]) -> Any:
    """Analysis works on any graph, but the figures of one that cannot encode are no code's."""
    native = Protograph(protograph, columns)._native
    try:
        native.check_encodable()
    except ValueError as cause:
        warnings.warn(f"no code has these figures, since {cause}", RuntimeWarning, stacklevel=3)
    return native


def channel_threshold(protograph: ProtographLike, p: ArrayLike, *, iterations: int = 200,
                      method: str = "pexit", model: str = "awgn", columns: Optional[str] = None,
                      target: Union[float, str, None] = None) -> Any:
    """The least SNR at which decoding converges; None if there is none. An array of p gives an
    array, with NaN for none. `target` is that of `jscc threshold`."""
    native = _analysed(protograph, columns)
    found = elementwise(lambda own: float(interruptibly(native.find_threshold, own, method, model,
                                                        iterations, target)), as_reals(p, "p"))
    return found if np.ndim(p) else or_none(found)


def source_threshold(protograph: ProtographLike, *, iterations: int = 200, method: str = "pexit",
                     columns: Optional[str] = None,
                     target: Union[float, str, None] = None) -> Optional[float]:
    """The largest p at which decoding converges without noise; None if there is none."""
    native = _analysed(protograph, columns)
    return or_none(interruptibly(native.find_threshold, None, method, "awgn", iterations, target))


def exit_chart(protograph: ProtographLike, p: float, *, method: str = "pexit",
               columns: Optional[str] = None, snr_db: Optional[float] = None,
               model: str = "awgn") -> ExitChart:
    """The SGP-EXIT chart, whose curves are NaN if every column is sent. With an SNR, it is the
    chart of the whole graph, whose curves touch at the channel threshold."""
    return ExitChart(*_analysed(protograph, columns).chart(p, method, snr_db, model))


def predict_trajectory(protograph: ProtographLike, p: float, snr_db: float, *,
                       iterations: int = 200, method: str = "pexit", model: str = "awgn",
                       columns: Optional[str] = None) -> Curve:
    """The information about a source bit before the first flooding iteration, and after each."""
    native = _analysed(protograph, columns)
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
    native = _analysed(protograph, columns)
    weights, exponents, tmdr, marginal = interruptibly(native.distribute, counted)
    return WeightDistribution(weights, exponents, or_none(tmdr), marginal)
