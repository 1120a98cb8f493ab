"""Encoding and decoding NumPy arrays."""
import json
import os
import tempfile
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Optional, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from .arrays import Bits, Llrs, as_bits, as_llrs, as_reals, as_rows, shaped_like
from .interrupts import interruptibly

PathLike = Union[str, "os.PathLike[str]"]


@dataclass(frozen=True)
class Decoded:
    """All that a decoder knows. `checks_hold`, `iterations` and `p` have one value a frame."""

    bits: Bits
    llrs: Optional[Llrs]
    checks_hold: NDArray[np.bool_]
    iterations: NDArray[np.int32]
    p: NDArray[np.float64]

    # The LLRs less the priors as the decoder held them, for iterating with a model of the source.
    # `llrs - priors` is not that, since the 8-bit decoder rounds and limits its priors.
    extrinsics: Optional[Llrs] = None


class Code:
    """A code that turns k source bits into n channel bits, such as Code("jc04:3200").

    Arrays hold frames end to end, or one along the last axis, and results come in the same
    layout. A positive LLR means bit 1. Bad arguments raise ValueError.
    """

    def __init__(self, name: PathLike) -> None:
        self._code = interruptibly(_native.Code, name)
        self._shared = self._code.shared  # what blocks take
        info = self.info()
        self.name: str = info["name"]
        self.family: str = info["family"]
        self.fingerprint: str = info["fingerprint"]
        self.k: int = info["k"]
        self.n: int = info["n"]
        self.rate: float = self.k / self.n
        self.design_p: float = info["design_p"]

    def __repr__(self) -> str:
        return f"Code({self.name!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        """A pickle holds the code's file, since its name may be a path or leave things out."""
        if self.family == "auto":
            return Code, (self.name,)
        with tempfile.TemporaryDirectory() as folder:
            self.save(Path(folder) / "code")
            return _code_from_bytes, ((Path(folder) / "code").read_bytes(),)

    def info(self) -> dict[str, Any]:
        """What `jscc info --json` prints."""
        return dict(json.loads(self._code.describe()))

    def encode(self, bits: ArrayLike, all_columns: bool = False) -> Bits:
        """The channel bits; with `all_columns`, the exported matrix's whole words.

        It warns of frames that do not fit, which only a polar code has.
        """
        source = as_bits(bits)
        encoded, fits = self._code.encode(as_rows(source, self.k, "bits"), all_columns)
        if not fits.all():
            warnings.warn(f"{np.sum(~fits)} of {len(fits)} frames do not fit {self.name}, and may "
                          "not decode; fits() says which", RuntimeWarning, stacklevel=2)
        return shaped_like(encoded, source)

    def fits(self, bits: ArrayLike) -> NDArray[np.bool_]:
        """For each frame, whether it is sure to decode from a clean channel."""
        return np.asarray(self._code.encode(as_rows(as_bits(bits), self.k, "bits"), False)[1])

    def decode(self, llrs: ArrayLike, p: ArrayLike = "auto", *,
               priors: Optional[ArrayLike] = None, max_iterations: int = 0,
               algorithm: str = "auto", settings: Optional[Any] = None, threads: int = 1) -> Bits:
        """The best guess at the source bits. decode_fully() also says which frames failed."""
        return self.decode_fully(llrs, p, priors=priors, max_iterations=max_iterations,
                                 algorithm=algorithm, soft=False, settings=settings,
                                 threads=threads).bits

    def decode_fully(self, llrs: ArrayLike, p: ArrayLike = "auto", *,
                     priors: Optional[ArrayLike] = None, max_iterations: int = 0,
                     algorithm: str = "auto", soft: bool = True, settings: Optional[Any] = None,
                     threads: int = 1) -> Decoded:
        """Decodes. `p` is a number, "auto", or an array with a value for each frame. `priors`, an
        LLR a source bit for one frame or for all, take its place. `threads=0` uses every core."""
        given = as_llrs(llrs)
        if priors is None and np.ndim(p):
            priors, p = self._priors_of(as_reals(p, "p")), "auto"
        prior_rows = None if priors is None else as_rows(as_llrs(priors), self.k, "priors")
        bits, posteriors, extrinsics, results = self._code.decode(
            as_rows(given, self.n, "LLRs"), p, prior_rows, max_iterations, algorithm, settings,
            soft, threads)
        if given.ndim > 1:
            results = results.reshape(given.shape[:-1])
        return Decoded(shaped_like(bits, given), shaped_like(posteriors, given) if soft else None,
                       results["checks_hold"], results["iterations"], results["p"],
                       shaped_like(extrinsics, given) if soft else None)

    def _priors_of(self, p: NDArray[np.float64]) -> NDArray[np.float64]:
        if not np.all((p > 0) & (p < 1)):
            raise ValueError("each p must lie between 0 and 1")
        return np.repeat(np.log(p / (1 - p)).reshape(-1, 1), self.k, axis=1)

    def save(self, path: PathLike) -> None:
        """Writes a code file."""
        self._code.save(os.fsencode(path))

    def export(self, path: PathLike, format: str = "alist") -> None:
        """Writes the parity-check matrix as "alist" or "qc", or its columns' "roles"."""
        self._code.export(format, os.fsencode(path))


def _code_from_bytes(content: bytes) -> Code:
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "code").write_bytes(content)
        return Code(Path(folder) / "code")
