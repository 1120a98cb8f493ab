"""The link's frame codec on NumPy arrays, with no samples and no messages."""
from dataclasses import dataclass
from typing import Any, Optional, Union

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from .arrays import Bits, Llrs, as_llrs
from .code import Code, PathLike
from .interrupts import interruptibly


@dataclass(frozen=True)
class FrameMode:
    """One way to code a frame. `snr_db` is the Es/N0 per symbol that a mode of format 2 needs."""

    word: int
    format: int
    code: str
    payload_bytes: int
    frame_bits: int
    weight: int
    takes_priors: bool
    snr_db: Optional[float]


@dataclass(frozen=True)
class DecodedFrame:
    """A frame is `good` if its CRC holds. Only a mode that takes priors gives `extrinsics`."""

    mode: FrameMode
    payload: bytes
    good: bool
    checks_hold: bool
    iterations: int
    extrinsics: Optional[Llrs]


class FrameCodec:
    """Encodes and decodes single frames of the link, in any mode of one code.

    `modes` has the code's modes by their mode word. `p` is that of link format 1, or None for the
    code's own. Priors and extrinsics have an LLR for each bit of the payload, most significant
    first. Bad arguments raise ValueError.
    """

    def __init__(self, code: Union[Code, PathLike], p: Optional[float] = None,
                 settings: Optional[Any] = None) -> None:
        self._codec = interruptibly(_native.FrameCodec, code, p,
                                    settings or _native.DecoderSettings())
        self.modes = {row["word"]: FrameMode(**row) for row in self._codec.modes()}

    def encode(self, mode: FrameMode, payload: bytes) -> Bits:
        """The frame's channel bits, with its mode word."""
        return np.asarray(self._codec.encode(self._word_of(mode),
                                             np.frombuffer(payload, np.uint8)))

    def decode(self, llrs: ArrayLike, mode: Optional[FrameMode] = None,
               priors: Optional[ArrayLike] = None) -> DecodedFrame:
        """Decodes in one mode, which by default is the one that the mode word names."""
        given = as_llrs(llrs)
        word = self._codec.detect(given) if mode is None else self._word_of(mode)
        payload, *verdict = self._codec.decode(word, given,
                                               None if priors is None else as_llrs(priors))
        return DecodedFrame(self.modes[word], payload.tobytes(), *verdict)

    def _word_of(self, mode: FrameMode) -> int:
        if mode not in self.modes.values():
            raise ValueError(f"{mode!r} is not among this codec's modes")
        return mode.word
