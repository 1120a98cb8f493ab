"""SDRangel's recordings: a header of 32 bytes with a CRC, and then integers."""
import struct
import zlib

from ..reader import Header, Parser, Samples
from ..recording import Recording
from ..sample_types import SampleType
from . import HEADER

LAYOUT = struct.Struct("<IQQIII")

# Versions before 6 count the time in seconds, and later ones in milliseconds.
LEAST_MILLISECONDS = 10**11


def is_sdriq(head: bytes) -> bool:
    return len(head) >= LAYOUT.size and LAYOUT.unpack_from(head)[-1] == zlib.crc32(head[:28])


def parse(recording: Recording) -> Parser:
    header = yield Header(LAYOUT.size)
    if not is_sdriq(header) or LAYOUT.unpack(header)[3] not in (16, 24):
        raise ValueError("its SDRangel header is damaged; give --rate, and --format cs16, or cs32 "
                         "if it has 24 bits")
    rate, frequency, time, bits, _, _ = LAYOUT.unpack(header)
    recording.take(HEADER, sample_type=SampleType("i", 16 if bits == 16 else 32),
                   sample_rate=float(rate), frequency=float(frequency))
    recording.start_time = (time / 1000 if time >= LEAST_MILLISECONDS else time) or None
    yield Samples()
