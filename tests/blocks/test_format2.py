"""A second receiver for link format 2, written from docs/link-format.md alone."""
import lzma
import re
import zlib
from pathlib import Path

import numpy as np
import pytest
from gnuradio import blocks, gr, jscc
from gnuradio.jscc.messages import send_and_end

PAGE = (Path(__file__).resolve().parents[2] / "docs/link-format.md").read_text()
MODES = {int(word): (code, int(weight), int(size)) for word, code, weight, size
         in re.findall(r"\| (\d+) \| `(jc[\w-]+:\d+)` \| (\d+) \| (\d+) ", PAGE)}


def splitmix(key, index):
    x = (key + (index + 1) * 0x9E3779B97F4A7C15) % 2**64
    x = (x ^ x >> 30) * 0xBF58476D1CE4E5B9 % 2**64
    x = (x ^ x >> 27) * 0x94D049BB133111EB % 2**64
    return x ^ x >> 31


def mode_word(word):
    key = splitmix(splitmix(1, 0), 5)
    return [(bin(word & i).count("1") + (splitmix(key, i) >> 63) + word // 128) % 2
            for i in range(128)]


class Interval:
    """[low, low + size) in units of 256^-digits."""

    def __init__(self):
        self.low, self.size, self.digits = 0, 2**32, 4

    def narrow(self, split, bit):
        self.low, self.size = (self.low, split) if bit else (self.low + split, self.size - split)
        while self.size < 2**24:
            self.low, self.size, self.digits = self.low * 256, self.size * 256, self.digits + 1


def body_of(frame):
    word = next(word for word in MODES if mode_word(word) == list(frame[:128]))
    code, ones, size = MODES[word]
    bits = jscc.Code(code).decode(frame[128:] * 10.0 - 5, ones / len(frame[128:])).tolist()
    interval = Interval()
    for position, bit in enumerate(bits):
        interval.narrow(interval.size * ones // (len(bits) - position), bit)
        ones -= bit
    data = (interval.low + interval.size - 1).to_bytes(interval.digits, "big")[:size]
    crc = int.from_bytes(data[:4], "big")
    mask = b"".join(splitmix(crc, i).to_bytes(8, "big") for i in range(size // 8))
    body = bytes(byte ^ other for byte, other in zip(data[4:], mask + bytes(8)))
    assert zlib.crc32(bytes([word]) + body) == crc
    return body


def expand_arithmetic(data, length):
    interval, ones, bits = Interval(), [2**31] * 8, []
    for index in range(8 * length):
        shift = min((index // 8 + 2).bit_length() - 1, 14)
        p = ones[index % 8]
        split = (interval.size - 2) * p // 2**32 + 1
        value = int.from_bytes(data[:interval.digits].ljust(interval.digits, b"\0"), "big")
        bits.append(value - interval.low < split)
        interval.narrow(split, bits[-1])
        ones[index % 8] = p + (2**32 - 1 - p >> shift) if bits[-1] else p - (p >> shift)
    return np.packbits(bits).tobytes()


EXPAND = {0: lambda data, _: data, 4: expand_arithmetic,
          2: lambda data, _: lzma.decompress(data, lzma.FORMAT_RAW,
                                             filters=[{"id": lzma.FILTER_LZMA2}])}


class Reader:
    def __init__(self, body):
        self.rest = body
        fields = self.number(2**39)
        self.type, self.codec, self.sender = fields >> 38, fields >> 35 & 7, fields % 2**23

    def number(self, largest):
        width = (largest.bit_length() + 7) // 8
        value, self.rest = int.from_bytes(self.rest[:width], "big"), self.rest[width:]
        return value

    def varint(self):
        byte = self.number(255)
        return byte if byte < 128 else byte - 128 + 128 * self.varint()


def multiply(a, b):
    return (a if b % 2 else 0) ^ multiply(a << 1 ^ (0x11D if a > 127 else 0), b // 2) if b else 0


def repair_piece(pieces, groups, index):
    total = [0] * len(pieces[0])
    for column, piece in enumerate(pieces[index % groups::groups]):
        divisor = (255 - (index - len(pieces)) // groups) ^ column
        factor = next(value for value in range(256) if multiply(value, divisor) == 1)
        total = [sum_ ^ multiply(byte, factor) for sum_, byte in zip(total, piece)]
    return bytes(total)


def read_message(bodies):
    """Reads a message of one block, and checks its repair pieces. Also returns its codec."""
    readers = [Reader(body) for body in bodies]
    first = readers[0]
    if first.type < 2:
        length = first.varint() if first.codec else None
        content = first.rest.rstrip(b"\0")[:-1] if first.type else first.rest
        return EXPAND[first.codec](content, length), first.codec
    for index, reader in enumerate(readers):
        digest, length = reader.number(2**23), reader.varint()
        size = reader.number(length) if reader.codec else length
        assert reader.number(size) == index and reader.sender == 12345
    count = -(-(size + 4) // len(first.rest))
    pieces = [reader.rest for reader in readers[:count]]
    groups = -(-count // (204 if first.type == 2 else 128))
    assert readers[-1].rest == repair_piece(pieces, groups, len(readers) - 1)
    block = b"".join(pieces)
    message = EXPAND[first.codec](block[:size], length)
    assert block[size:size + 4] == zlib.crc32(message).to_bytes(4, "big")
    state = 0
    for start in range(0, length, 8):
        state = splitmix(state, int.from_bytes(message[start:start + 8], "big"))
    assert digest == state >> 40
    return message, first.codec


def random_bytes(length, density):
    return np.packbits(np.random.default_rng(1).random(8 * length) < density).tobytes()


@pytest.mark.parametrize("message, codec, options", [
    (b"short\0", 0, {}), (random_bytes(75, 0.5), 0, {}), (random_bytes(200, 0.03), 4, {}),
    (random_bytes(2000, 0.04), 4, {"snr_db": 0}), (random_bytes(8500, 0.5), 0, {"repair": 30}),
    (np.arange(3000, dtype="<u4").tobytes(), 2, {"snr_db": -3}),
], ids=["padded", "full", "short-compressed", "arithmetic", "two-groups", "lzma"])
def test_frames_are_as_described(finish, message, codec, options):
    graph, sink = gr.top_block(), blocks.vector_sink_b()
    encoder = jscc.pdu_encoder("auto:3200", sender_id=12345, **options)
    send_and_end(encoder, [message])
    graph.connect(encoder, sink)
    finish(graph)
    frames = np.reshape(sink.data(), (-1, encoder.frame_bits()))
    assert read_message(map(body_of, frames)) == (message, codec)


def test_the_page_has_every_mode():
    modes = [(mode["code"], mode["weight"], mode["bytes"]) for name in ("auto:12800", "auto:3200")
             for mode in jscc.Code(name).info()["auto"]["modes"]]
    assert [MODES[word] for word in sorted(MODES)] == modes
