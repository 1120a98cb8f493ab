"""The recordings of GNU Radio's File Meta Sink, whose headers are inline or in NAME.hdr.

Each segment has two serialised PMT dictionaries. Their entries are picked out by name, because the
PMT library believes any length that a damaged file states.
"""
import math
import struct
from typing import Any, Optional

from ..reader import Header, Parser, Samples, Unread, bare_samples
from ..recording import Recording, open_unbuffered
from ..sample_types import SampleType
from . import HEADER

FIRST_BYTES = 149
LONGEST_HEADER = 1 << 20

# The serialised forms by their tags: an integer, a double, a 64-bit integer, and a time's tuple.
FORMS = {3: ">i", 4: ">d", 11: ">Q", 12: ">5xQxd"}
TRUE = 0

TYPES = {0: SampleType("i", 8), 1: SampleType("i", 16), 2: SampleType("i", 32),
         5: SampleType("f", 32), 6: SampleType("f", 64)}


def _entry(header: bytes, name: str) -> Any:
    _, found, value = header.partition(struct.pack(">BH", 2, len(name)) + name.encode())
    if not found or not value:
        return None
    if value[0] not in FORMS:
        return value[0] == TRUE
    form = struct.Struct(FORMS[value[0]])
    number = sum(form.unpack_from(value, 1)) if len(value) > form.size else math.nan
    return number if 0 <= number < 2**62 else None


def is_meta_header(head: bytes) -> bool:
    return all(type(_entry(head[:FIRST_BYTES], name)) is int for name in ("strt", "bytes", "type"))


def _header_length(head: bytes) -> int:
    if not is_meta_header(head) or not FIRST_BYTES <= _entry(head, "strt") <= LONGEST_HEADER:
        raise ValueError("one of its File Meta Sink headers is damaged")
    return int(_entry(head, "strt"))


def _take_first(header: bytes, recording: Recording) -> None:
    sample_type = TYPES.get(_entry(header, "type"))
    if not sample_type:
        raise ValueError("its File Meta Sink header states integers of 64 bits, or no known type")
    if not _entry(header, "cplx"):
        sample_type = sample_type.as_sound(1)
    rate = _entry(header, "rx_rate")
    recording.take(HEADER, sample_type=sample_type, sample_rate=rate != 1 and rate,
                   frequency=_entry(header, "rx_freq"))
    time = _entry(header, "rx_time")
    recording.start_time = time if time and time > 1e8 else None


def _samples_after(header: bytes) -> Samples:
    """A recorder that crashed has left a size of 0."""
    return Samples(_entry(header, "bytes") or None, _entry(header, "rx_freq"))


def parse_inline(recording: Recording) -> Parser:
    is_first = True
    while len(header := (yield Header(FIRST_BYTES))) == FIRST_BYTES:
        if not is_first and not is_meta_header(header):
            yield Unread(header)
            yield from bare_samples()
        header += yield Header(_header_length(header) - FIRST_BYTES)
        if is_first:
            _take_first(header, recording)
        is_first = False
        yield _samples_after(header)


def _next_detached(headers: Any) -> Optional[bytes]:
    header: bytes = headers.read(FIRST_BYTES)
    if len(header) < FIRST_BYTES:
        return None
    return header + bytes(headers.read(_header_length(header) - FIRST_BYTES))


def parse_detached(recording: Recording) -> Parser:
    with open_unbuffered(recording.name + ".hdr") as headers:
        header = _next_detached(headers)
        if header:
            _take_first(header, recording)
        while header:
            yield _samples_after(header)
            header = _next_detached(headers)
    yield from bare_samples()
