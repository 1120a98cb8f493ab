"""Error rates on real encoded frames, as `jscc simulate` counts them."""
from dataclasses import dataclass, fields
from typing import Any, Optional, Union

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from .arrays import Seed, as_reals, as_seed
from .code import Code, PathLike


@dataclass(frozen=True)
class ErrorRates:
    """Each field is a number, or an array with the broadcast shape of p and snr_db."""

    p: Any
    snr_db: Any
    n: Any
    frames: Any
    frame_errors: Any
    undetected_errors: Any
    bit_errors: Any
    fer: Any
    fer_low: Any  # the 95% interval
    fer_high: Any
    ber: Any
    sent_ber: Any  # of the transmitted bits after decoding; NaN for polar codes and "thorough"
    mean_iterations: Any


def simulate(code: Union[Code, PathLike], p: ArrayLike, snr_db: ArrayLike, *,
             frames: Optional[int] = None, errors: Optional[int] = None, model: str = "awgn",
             decoder_p: Union[float, str, None] = None, max_iterations: int = 0,
             algorithm: str = "auto", settings: Optional[Any] = None,
             separate: Union[int, str, None] = None, seed: Seed = 1,
             threads: int = 0) -> ErrorRates:
    """Counts errors at each p and each SNR per source bit, on all cores unless `threads` is given.

    A point ends after 100 frame errors or 100,000 frames; `frames` alone runs all of those frames.
    The decoder is told p, or `decoder_p`, which may be "auto". `separate` is the baseline: "nr" for
    5G's code at this code's k and n, or the number of bits to compress for this code.
    """
    if separate is not None and separate != "nr" and not (isinstance(separate, int)
                                                          and separate > 0):
        raise ValueError(f"separate must be 'nr' or a number of bits, not {separate!r}")
    if separate and decoder_p is not None:
        raise ValueError("the decoder of separate coding takes no p")
    if settings is not None and (max_iterations or algorithm != "auto"):
        raise ValueError("give max_iterations and algorithm inside the settings, and not beside "
                         "them")
    shared = (code if isinstance(code, Code) else Code(code))._shared
    limits = (100_000 if frames is None else frames,
              errors if errors is not None else 100 if frames is None else 0)
    rest = (as_seed(seed), threads, settings or _native.DecoderSettings(max_iterations, algorithm),
            None if separate == "nr" else separate or 0)
    grid = np.broadcast(as_reals(p, "p"), as_reals(snr_db, "snr_db"))
    points = [{"p": float(own_p), "snr_db": float(own_db),
               **_native.simulate(shared, own_p, own_p if decoder_p is None else decoder_p, own_db,
                                  model, *limits, *rest)} for own_p, own_db in grid]
    if not grid.shape:
        return ErrorRates(**points[0])
    return ErrorRates(*(np.reshape([point[field.name] for point in points], grid.shape)
                        for field in fields(ErrorRates)))
