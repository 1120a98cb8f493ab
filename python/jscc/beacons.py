"""Generated telemetry, for trying the packet link without a log of one's own.

`python3 -m gnuradio.jscc.beacons COUNT` prints so many beacons, as lines of hex.
"""
import argparse
import itertools
import math
import struct
from typing import Iterator

import numpy as np

BEACON = struct.Struct(">8sHIBB4H4h3h3hBB")

# The beacons in one orbit, and in one turn of the satellite about its axis.
ORBIT, SPIN = 1100, 70


def generate_beacons(seed: int = 1) -> Iterator[bytes]:
    """Endless beacons of 46 bytes from an imagined small satellite. Each has a name, a counter, a
    clock, flags, voltages, temperatures, a magnetic field and rates of turn, with sensor noise."""
    random = np.random.default_rng(seed)
    first = int(random.integers(10_000))
    commands = 0
    for count in itertools.count(first):
        sun, turn = math.sin(2 * math.pi * count / ORBIT), 2 * math.pi * count / SPIN
        commands += random.random() < 0.01
        values = np.array([7900 + 180 * sun, 3301, 5012, 240 + 35 * sun,
                           215 + 60 * sun, 180 + 40 * sun, -55 + 300 * sun, 96 + 20 * sun,
                           210 * math.cos(turn), 210 * math.sin(turn), -120 + 50 * sun, 2, -3, 103])
        noise = random.normal(0, [1, 0.3, 0.3, 1.5, 0.3, 0.3, 0.5, 0.3, 1, 1, 1, 0.4, 0.4, 0.4])
        yield BEACON.pack(b"JSCC-SAT", count % 2**16, 5 * count % 2**32, 2, sun > -0.4,
                          *np.rint(values + noise).astype(int), commands % 256, 3)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Prints generated beacons, as lines of hex.")
    parser.add_argument("count", type=int)
    for _, beacon in zip(range(parser.parse_args().count), generate_beacons()):
        print(beacon.hex())
