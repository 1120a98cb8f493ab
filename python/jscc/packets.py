"""Packets in bursts that fit them, and a receiver that learns their stream, on NumPy arrays."""
import math
import os
import warnings
from dataclasses import dataclass, fields
from typing import Iterable, Optional

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from .code import PathLike

Samples = NDArray[np.complex64]

# Ctrl-C is heard between two chunks of this many samples.
CHUNK = 1 << 15


@dataclass(frozen=True)
class Surprise:
    """How well a packet was predicted: minus the base-2 logarithm of its probability."""

    bits: float
    kind: int
    byte_bits: NDArray[np.float32]


@dataclass(frozen=True)
class Prediction:
    """One guess at the next packet. `bytes` has a row of 256 probabilities for each byte."""

    probability: float
    entropy: float
    bytes: NDArray[np.float32]


class SourceModel:
    """Learns a stream of packets, and predicts the next. With a path, it reads a model file.

    It sorts the packets into kinds by itself, and knows no protocol. A time may be in any unit, and
    helps to tell how many packets were lost.
    """

    def __init__(self, path: Optional[PathLike] = None) -> None:
        self._native = _native.SourceModel(path)

    @property
    def packets(self) -> int:
        """The number that it has learnt, over its whole life."""
        return int(self._native.packets())

    def learn(self, packet: bytes, time: float = math.nan) -> Surprise:
        """Learns the next packet, and says how well that was predicted."""
        return Surprise(*self._native.learn(_as_packet(packet), time))

    def predict(self, length: int, time: float = math.nan, most: int = 4) -> list[Prediction]:
        """The likeliest guesses at the next packet, if that has this length."""
        return [Prediction(*one) for one in self._native.predict(length, time, most)]

    def save(self, path: PathLike) -> None:
        """Writes a model file, whole or not at all."""
        self._native.save(path)


@dataclass(frozen=True)
class ReceivedPacket:
    """A packet whose CRC holds. `time` counts seconds from the first sample, `snr_db` is Es/N0 per
    symbol, and `surprise` is in bits, or NaN without a model."""

    data: bytes
    mode: str
    time: float
    snr_db: float
    eb_n0_db: float
    carrier_hz: float
    needed_model: bool
    surprise: float
    tries: int


class PacketReceiver:
    """Finds packets of every mode and length among complex samples.

    With a `model`, it predicts each packet and learns it. `offset` is how far the signal lies above
    the samples' centre, and `search` how far from there it may be, in symbol rates. `clock_ppm` is
    how far apart the sample clocks may be, if that is more than 200 parts per million.
    """

    def __init__(self, sps: float = 2, symbol_rate: float = 9600,
                 model: Optional[SourceModel] = None, offset: float = 0, search: float = 0,
                 clock_ppm: float = 0) -> None:
        self._native = _native.PacketReceiver(sps, symbol_rate, model and model._native, offset,
                                              search, clock_ppm)

    def receive(self, samples: ArrayLike, end: bool = True) -> list[ReceivedPacket]:
        """The packets that these samples complete. More may follow, unless the stream `end`s."""
        array = np.asarray(samples)
        if array.size and (array.dtype.kind != "c" or array.ndim != 1):
            raise ValueError(f"samples must be one row of complex numbers, not {array.dtype} of "
                             f"the shape {array.shape}")
        chunks = [array[first:first + CHUNK] for first in range(0, array.size, CHUNK)]
        return [ReceivedPacket(data, *(report[one.name] for one in fields(ReceivedPacket)[1:]))
                for chunk in chunks + [np.empty(0)] * end
                for data, report in self._native.write(np.ascontiguousarray(chunk, np.complex64))]


def _as_packet(packet: bytes) -> bytes:
    view = memoryview(packet)  # Unlike bytes(), this refuses a number and a string.
    if view.itemsize != 1:
        raise ValueError(f"a packet is made of bytes, not of items of {view.itemsize} bytes")
    return view.tobytes()


def modulate_packets(packets: Iterable[bytes], mode: str = "robust", sps: float = 2,
                     peak: float = 0.7) -> list[Samples]:
    """Each packet's burst, with its silence. The modes are "robust", "normal" and "fast"."""
    return list(_native.modulate_packets([_as_packet(one) for one in packets], mode, sps, peak))


def read_packets(path: PathLike) -> list[bytes]:
    """The packets of a .kiss, .hex, .txt or .csv file, in order of their times if they have any.
    It warns of frames or lines that it skips."""
    packets, skipped, first_fault = _native.read_packet_log(path)
    if skipped:
        warnings.warn(f"{os.fsdecode(path)}: skipped {skipped}; the first is {first_fault}")
    return list(packets)
