"""WAV and RF64 files, whose two channels are I and Q.

Recorders that crash or write to a pipe leave a size of 0, -1 or one that has wrapped around. An
audio library trusts that size, and cannot read every header from a pipe. So only the header is
parsed here, and the samples go on to the end of the file.
"""
import struct
import sys
from typing import Callable, Optional

from .sample_types import SampleType

MAGICS = (b"RIFF", b"RF64", b"BW64")
PCM, FLOAT, EXTENSIBLE = 1, 3, 0xFFFE
UNKNOWN_SIZE = 0xFFFFFFFF
HEADER_BYTES = 44

# The header and any chunks of metadata must end within this.
LONGEST_HEADER = 1 << 20

USUAL_TYPE = SampleType("i", 16)
TYPES = {(PCM, 8): SampleType("u", 8), (PCM, 16): USUAL_TYPE, (PCM, 24): SampleType("i", 24),
         (PCM, 32): SampleType("i", 32), (FLOAT, 32): SampleType("f", 32),
         (FLOAT, 64): SampleType("f", 64)}


def is_wav(head: bytes) -> bool:
    return head[:4] in MAGICS and head[8:12] == b"WAVE"


def _parse_format(chunk: bytes) -> Optional[tuple[SampleType, Optional[float]]]:
    """Returns None for a chunk that is damaged."""
    if len(chunk) < 16:
        return None
    tag, channels, rate, _, _, bits = struct.unpack_from("<HHIIHH", chunk)
    if tag == EXTENSIBLE and len(chunk) >= 26:
        tag, = struct.unpack_from("<H", chunk, 24)
    if not (tag and channels and bits):
        return None
    if channels == 1:
        raise ValueError("it is mono, as demodulated audio is; record the baseband, with I and Q "
                         "as two channels")
    if channels != 2:
        raise ValueError(f"it has {channels} channels, and not the two of I and Q")
    if (tag, bits) not in TYPES:
        raise ValueError(f"its encoding, number {tag} with {bits} bits, is not PCM or floats")
    return TYPES[tag, bits], float(rate) or None


def read_header(read: Callable[[int], bytes],
                name: str) -> tuple[SampleType, Optional[float], int]:
    """Returns the samples' type, their rate, and the bytes before them, which is all that it reads.

    It looks for the chunks by their names, so that a wrong size cannot hide one.
    """
    head = bytearray(read(12))
    if not is_wav(bytes(head)):
        raise ValueError("it does not begin as a WAV file does; if it holds raw samples, give "
                         "their --format")
    while not head.endswith(b"data") or _is_inside_metadata(head):
        byte = read(1)
        if not byte or len(head) > LONGEST_HEADER:
            raise ValueError("its header has no data chunk; if samples follow it, give their "
                             "--format, such as cs16")
        head += byte
    length = len(head) + len(read(4))
    start = head.find(b"fmt ")
    parsed = _parse_format(bytes(head[start + 8:-4])) if start >= 0 else None
    if parsed is None:
        print(f"{name}: its header is damaged, so it is read as 16-bit stereo", file=sys.stderr)
    return (*(parsed or (USUAL_TYPE, None)), length)


def _is_inside_metadata(head: bytearray) -> bool:
    """Returns whether the last four bytes lie in a chunk of a believable size, such as a
    comment."""
    position = 12
    while position + 8 <= len(head) - 4:
        chunk, size = struct.unpack_from("<4sI", head, position)
        if size > LONGEST_HEADER or chunk == b"fmt " and size > 64:
            return False
        position += 8 + size + size % 2
    return position > len(head) - 3


def make_header(sample_rate: float, data_bytes: Optional[int] = None) -> bytes:
    """Is for 16-bit samples. A size that is unknown or too large is written as -1."""
    rate = round(sample_rate)
    if not 0 < rate * USUAL_TYPE.size <= UNKNOWN_SIZE:
        raise ValueError(f"a WAV file cannot state {sample_rate:g} samples a second")
    size = UNKNOWN_SIZE if data_bytes is None else data_bytes
    return struct.pack("<4sI4s4sIHHIIHH4sI", b"RIFF", min(size + HEADER_BYTES - 8, UNKNOWN_SIZE),
                       b"WAVE", b"fmt ", 16, PCM, 2, rate, rate * USUAL_TYPE.size, USUAL_TYPE.size,
                       USUAL_TYPE.bits, b"data", min(size, UNKNOWN_SIZE))
