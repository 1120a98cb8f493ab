"""WAV and RF64 files, whose two channels are I and Q, and whose one channel is sound.

Recorders that crash or write to a pipe leave a size of 0, -1 or one that has wrapped around. An
audio library trusts that size, and cannot read every header from a pipe. Here the samples go on
unless another chunk follows where their size says.
"""
import re
import struct
from contextlib import suppress
from datetime import datetime, timezone
from typing import Optional

from ...launch import note
from ..reader import Header, Parser, Samples, Unread
from ..recording import Recording
from ..sample_types import SampleType
from . import HEADER

MAGICS = (b"RIFF", b"RF64", b"BW64")
PCM, FLOAT, EXTENSIBLE = 1, 3, 0xFFFE
UNKNOWN_SIZE = 0xFFFFFFFF
HEADER_BYTES = 44

# No chunk of metadata is longer, and a damaged header is searched this far for the samples.
LONGEST_CHUNK = 1 << 24
LONGEST_DAMAGE = 1 << 16

USUAL_TYPE = SampleType("i", 16)
TYPES = {(PCM, 8): "u", (PCM, 16): "i", (PCM, 24): "i", (PCM, 32): "i", (FLOAT, 32): "f",
         (FLOAT, 64): "f"}


def is_wav(head: bytes) -> bool:
    return head[:4] in MAGICS and head[8:12] == b"WAVE"


def _take_format(chunk: bytes, recording: Recording) -> bool:
    """Returns False for a chunk that is damaged."""
    if len(chunk) < 16:
        return False
    tag, channels, rate, _, _, bits = struct.unpack_from("<HHIIHH", chunk)
    if tag == EXTENSIBLE and len(chunk) >= 26:
        tag, = struct.unpack_from("<H", chunk, 24)
    if not (tag and channels and bits):
        return False
    if channels > 2:
        raise ValueError(f"it has {channels} channels, and not the two of I and Q")
    if (tag, bits) not in TYPES:
        raise ValueError(f"its encoding, number {tag} with {bits} bits, is not PCM or floats")
    recording.take(HEADER, sample_type=SampleType(TYPES[tag, bits], bits, "<", channels,
                                                  is_sound=channels == 1), sample_rate=float(rate))
    return True


def _take_auxiliary(chunk: bytes, recording: Recording) -> None:
    """SpectraVue's chunk has two times and the centre. SDR Console writes XML under its name."""
    if xml := re.search(rb'RadioCenterFreq="(\d{1,12})"', chunk.replace(b"\0", b"")):
        recording.take(HEADER, frequency=float(xml[1]))
    elif len(chunk) >= 36 and b"<" not in chunk[:4]:
        year, month, _, day, hour, minute, second, milliseconds = struct.unpack_from("<8H", chunk)
        recording.take(HEADER, frequency=float(struct.unpack_from("<I", chunk, 32)[0]))
        with suppress(ValueError):
            start = datetime(year, month, day, hour, minute, second, tzinfo=timezone.utc)
            recording.start_time = start.timestamp() + milliseconds / 1000


def _split_chunk_header(header: bytes) -> Optional[tuple[bytes, int]]:
    """Returns the name and the size, if they are believable."""
    if len(header) < 8:
        return None
    name, size = struct.unpack("<4sI", header)
    longest = {b"data": UNKNOWN_SIZE, b"fmt ": 64}.get(name, LONGEST_CHUNK)
    return (name, size) if re.fullmatch(rb"[\w ]{4}", name) and size <= longest else None


def _search_damaged_header(seen: bytes, recording: Recording) -> Parser:
    """Looks for the chunks by their names, so that a wrong size cannot hide one."""
    head = seen + (yield Header(LONGEST_DAMAGE))
    end = head.find(b"data")
    if end < 0:
        raise ValueError("its header has no data chunk; if samples follow it, give their "
                         "--format, such as cs16")
    start = head.find(b"fmt ", 0, end)
    if start < 0 or not _take_format(head[start + 8:end], recording):
        note(f"{recording.name}: its header is damaged, so it is read as 16-bit stereo")
        recording.sample_type = USUAL_TYPE
    yield Unread(head[end + 8:])
    yield Samples()


def _read_data_chunks(size: int, recording: Recording) -> Parser:
    """A KiwiSDR writes many, with a time stamp before each."""
    while size not in (0, UNKNOWN_SIZE) and size % recording.sample_type.size == 0:
        yield Samples(size)
        header = yield Header(8 + size % 2)
        chunk = _split_chunk_header(header[size % 2:])
        if not chunk:
            yield Unread(header)
            break
        while chunk and chunk[0] != b"data":
            yield Header(chunk[1] + chunk[1] % 2)
            chunk = _split_chunk_header((yield Header(8)))
        if not chunk:
            return
        size = chunk[1]
    yield Samples()


def parse(recording: Recording) -> Parser:
    seen = yield Header(12)
    if not is_wav(seen):
        raise ValueError("it does not begin as a WAV file does; if it holds raw samples, give "
                         "their --format")
    has_format, long_size = False, UNKNOWN_SIZE
    while len(seen) < 2 * LONGEST_CHUNK:
        seen += (header := (yield Header(8)))
        if not (chunk := _split_chunk_header(header)):
            break
        name, size = chunk
        if name == b"data":
            if not has_format:
                break
            yield from _read_data_chunks(long_size if size == UNKNOWN_SIZE else size, recording)
            return
        seen += (body := (yield Header(size + size % 2)))
        if name == b"fmt ":
            has_format = _take_format(body, recording)
        elif name == b"auxi":
            _take_auxiliary(body, recording)
        elif name == b"ds64" and len(body) >= 16:
            long_size, = struct.unpack_from("<Q", body, 8)
        elif len(seen) > LONGEST_DAMAGE and not size:
            break
    yield from _search_damaged_header(seen, recording)


def make_header(sample_type: SampleType, sample_rate: float,
                data_bytes: Optional[int] = None) -> bytes:
    """Is for 16-bit samples. A size that is unknown is written as -1.

    Past 4 GiB the header is RF64's, which is 36 bytes longer. Those take the place of samples of
    the silence before the first burst.
    """
    rate = round(sample_rate)
    if not 0 < rate * sample_type.size <= UNKNOWN_SIZE:
        raise ValueError(f"a WAV file cannot state {sample_rate:g} samples a second")
    layout = struct.pack("<4sIHHIIHH", b"fmt ", 16, PCM, sample_type.channels, rate,
                         rate * sample_type.size, sample_type.size, sample_type.bits)
    magic, sizes, long_sizes = b"RIFF", (UNKNOWN_SIZE, UNKNOWN_SIZE), b""
    if data_bytes is not None and data_bytes + HEADER_BYTES - 8 < UNKNOWN_SIZE:
        sizes = (data_bytes + HEADER_BYTES - 8, data_bytes)
    elif data_bytes is not None:
        magic, left = b"RF64", data_bytes - 36
        long_sizes = struct.pack("<4sIQQQI", b"ds64", 28, data_bytes + HEADER_BYTES - 8, left,
                                 left // sample_type.size, 0)
    return (struct.pack("<4sI4s", magic, sizes[0], b"WAVE") + long_sizes + layout
            + struct.pack("<4sI", b"data", sizes[1]))
