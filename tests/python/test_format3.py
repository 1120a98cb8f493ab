"""A second receiver of link format 3, from docs/link-format.md and the tables in codes/ alone."""
import json
import zlib
from pathlib import Path

import numpy as np
import pytest
from gnuradio import jscc
from packet_path import random_packets

CODES = Path(__file__).resolve().parents[2] / "codes"

# The number, the code, the preamble, the pilots with periods of 8 and 16, and the least spacing.
MODES = {"robust": (1, "quarter", 512, 128, 128, 1056), "normal": (2, "quarter", 112, 32, 32, 304),
         "fast": (3, "half", 64, 16, 16, 304)}


def splitmix(key, index):
    x = (key + (index + 1) * 0x9E3779B97F4A7C15) % 2**64
    x = (x ^ x >> 30) * 0xBF58476D1CE4E5B9 % 2**64
    x = (x ^ x >> 27) * 0x94D049BB133111EB % 2**64
    return x ^ x >> 31


def sequence(mode, number, count):
    key = splitmix(MODES[mode][0], number)
    return np.array([2 * (splitmix(key, i // 64) >> i % 64 & 1) - 1 for i in range(count)])


def parity_checks(code, length):
    """Each check as a number, with a bit for each of its columns."""
    table = json.loads((CODES / f"packet-{code}.json").read_text())
    size, key, drawn = length + 4, splitmix(length, table["seeds"][length - 1]), iter(range(10**6))

    def below(bound):
        return (splitmix(key, next(drawn)) >> 32) * bound >> 32

    checks = [0] * (4 * size * len(table["matrix"]))
    for row, entries in enumerate(table["matrix"]):
        for column, edges in enumerate(entries):
            order = [0] * 4
            for i in range(4 * bool(edges)):
                other = below(i + 1)
                order[i], order[other] = order[other], i
            for copy in range(4):
                for edge in range(edges):
                    block, shift = 4 * column + order[(copy + edge) % 4], below(size)
                    for i in range(size):
                        bit = block * size + (i + shift) % size
                        checks[(4 * row + copy) * size + i] |= 1 << bit
    return checks


def solve(checks, k, channel):
    """The k source bits that satisfy the checks, by Gaussian elimination."""
    known = sum(int(bit) << k + i for i, bit in enumerate(channel))
    pivots = {}
    for check in checks:
        row = check % 2**k << 1 | bin(check & known).count("1") % 2
        while row > 1 and row.bit_length() in pivots:
            row ^= pivots[row.bit_length()]
        assert row != 1, "the frame is no codeword"
        pivots[row.bit_length()] = row
    solution = 0
    for place in range(1, k + 1):
        solution |= bin(pivots[place + 1] & (solution | 1)).count("1") % 2 << place
    return [solution >> place & 1 for place in range(1, k + 1)]


def matched_filter(samples):
    frequency = abs(np.fft.fftfreq(len(samples), 0.5))
    pulse = np.cos(np.pi / 2 * np.clip((frequency - 0.325) / 0.35, 0, 1))
    return np.fft.ifft(np.fft.fft(samples) * pulse).real[::2]


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("length", [1, 28, 101])
def test_another_receiver_reads_a_burst(mode, length):
    _, code, preamble, dense, medium, least_spacing = MODES[mode]
    packet = random_packets(1, length)[0]
    symbols = matched_filter(jscc.modulate_packets([packet], mode)[0])
    signs = np.sign(symbols[16:])
    assert np.array_equal(signs[:preamble], sequence(mode, 0, preamble))

    size = length + 4
    n = 8 * size * (4 if code == "quarter" else 2)
    ends = np.cumsum([8] * dense + [16] * medium + [32] * n)
    pilots = ends[ends - np.arange(1, len(ends) + 1) <= n] - 1
    body = signs[preamble:preamble + n + len(pilots)]
    assert len(symbols) == max(16 + preamble + len(body) + 24, least_spacing)
    assert np.array_equal(body[pilots], sequence(mode, 2 * length - 1, len(pilots)))

    channel = np.delete(body, pilots) == sequence(mode, 2 * length, n)
    source = solve(parity_checks(code, length), 8 * size, channel)
    bits = [source[(bit + bit // 8) % 8 * size + bit // 8] for bit in range(8 * size)]
    assert np.packbits(bits).tobytes() == packet + zlib.crc32(packet).to_bytes(4, "big")
