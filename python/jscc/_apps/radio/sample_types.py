"""The ways in which programs store complex samples, and telling them apart."""
import re
from dataclasses import dataclass, replace
from typing import Any, Optional

import numpy as np
from numpy.typing import NDArray

# The names that --format takes for raw samples, and SigMF's names for them.
RAW_FORMATS = {"cf32": "cf32_le", "cf64": "cf64_le", "cs32": "ci32_le", "cs16": "ci16_le",
               "cs8": "ci8", "cu8": "cu8"}

SIGMF_NAME = re.compile(r"c(f(?:32|64)|[iu](?:8|16|32))(?:_([lb])e)?")

# So many bytes are enough to guess a type from.
GUESS_BYTES = 1 << 15


@dataclass(frozen=True)
class SampleType:
    """A sample is two numbers, I and then Q. Integers stand for the range from -1 to 1.

    Sound has only I, which is the first channel.
    """

    kind: str  # "f" for floating point, "i" for signed integers, and "u" for unsigned ones
    bits: int
    byte_order: str = "<"
    channels: int = 2
    is_sound: bool = False

    @staticmethod
    def from_name(name: str) -> "SampleType":
        """Takes one of SigMF's complex types, or one of RAW_FORMATS."""
        match = SIGMF_NAME.fullmatch(RAW_FORMATS.get(name, name))
        if not match:
            raise ValueError(f"{name[:40]!r} is no complex type, such as cf32_le, ci16_be or cu8")
        return SampleType(match[1][0], int(match[1][1:]), ">" if match[2] == "b" else "<")

    @property
    def sigmf_name(self) -> str:
        order = "" if self.bits == 8 else "_le" if self.byte_order == "<" else "_be"
        return f"c{self.kind}{self.bits}{order}"

    @property
    def size(self) -> int:
        """The bytes of one sample."""
        return self.bits // 8 * self.channels

    @property
    def least_peak(self) -> float:
        """A signal with a lower peak is mostly rounded to zeros."""
        return 0.0 if self.kind == "f" else 1 / self._full_scale

    def as_sound(self, channels: int) -> "SampleType":
        return replace(self, channels=channels, is_sound=True)

    def describe(self) -> str:
        if self.is_sound:
            return "sound" + f" of {self.bits} bits" * (self.kind != "f")
        names = (name for name in RAW_FORMATS if SampleType.from_name(name) == self)
        return next(names, self.sigmf_name)

    @property
    def _dtype(self) -> "np.dtype[Any]":
        return np.dtype(f"{self.byte_order}{self.kind}{self.bits // 8}")

    @property
    def _full_scale(self) -> float:
        return float(2**(self.bits - 1) - (0.5 if self.kind == "u" else 1))

    def decode(self, data: NDArray[np.uint8], values: NDArray[np.float32]) -> None:
        """Writes the I and Q values of whole samples."""
        if self.is_sound:
            channels = np.empty(len(values) // 2 * self.channels, np.float32)
            replace(self, is_sound=False).decode(data, channels)
            values[0::2], values[1::2] = channels[::self.channels], 0
            return
        if self.bits == 24:  # NumPy has no such type, and only WAV files have.
            padded = np.zeros((len(values), 4), np.uint8)
            padded[:, 1:] = data.reshape(-1, 3)
            SampleType("i", 32).decode(padded.ravel(), values)
            return
        numbers = data.view(self._dtype)
        with np.errstate(all="ignore"):
            values[:] = numbers - self._full_scale if self.kind == "u" else numbers
            if self.kind != "f":
                values *= np.float32(1 / self._full_scale)

    def encode(self, values: NDArray[np.float32]) -> NDArray[np.uint8]:
        """Returns the bytes of I and Q values from -1 to 1."""
        values = values[::2].copy() if self.is_sound else values
        numbers: NDArray[Any] = values
        if self.kind != "f":
            numbers = np.rint((np.clip(values, -1, 1, dtype=float) + (self.kind == "u"))
                              * self._full_scale)
        return numbers.astype(self._dtype, copy=False).view(np.uint8)


CF32 = SampleType.from_name("cf32")


def _are_plausible_floats(head: bytes, dtype: str) -> bool:
    with np.errstate(all="ignore"):
        values = abs(np.frombuffer(head, dtype).astype(float))
        exponents = np.log2(values[values != 0])
        finite = exponents[np.isfinite(exponents)]
        typical = np.median(finite) if len(finite) else 0
        return bool(-40 < typical < 32 and np.mean(abs(exponents - typical) < 20) > 0.9)


def _bits_per_byte(head: bytes, name: str) -> float:
    """Returns what Gaussian numbers of that type and spread would cost to compress."""
    sample_type = SampleType.from_name(name)
    deviations = np.frombuffer(head, sample_type._dtype).reshape(-1, 2).std(axis=0)
    return float(np.mean(np.log2(1 + 4.13 * deviations)) * 8 / sample_type.bits)


def guess_format(head: bytes) -> Optional[str]:
    """Returns the --format that a stream's first bytes look like, if any."""
    if head[:4] in (b"RIFF", b"RF64") and head[8:12] == b"WAVE":
        return "wav"
    head = head[:len(head) // 16 * 16]
    if len(head) < 1024 or not any(head):
        return None
    for name, dtype in (("cf32", "<f4"), ("cf64", "<f8")):
        if _are_plausible_floats(head, dtype):
            return name
    name = min(("cs16", "cs8", "cu8"), key=lambda name: _bits_per_byte(head, name))
    return name if _bits_per_byte(head, name) < 8.1 else None
