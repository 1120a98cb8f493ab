"""A path for packets' bursts, on NumPy arrays, which the tests and the benchmark share."""
import collections
import itertools

import numpy as np
from gnuradio import jscc
from gnuradio.jscc.beacons import generate_beacons

SPS, SYMBOL_RATE = 2, 9600


def beacons(count, seed=1):
    return list(itertools.islice(generate_beacons(seed), count))


def random_packets(count, length, seed=1):
    random = np.random.default_rng(seed)
    return [random.bytes(length) for _ in range(count)]


def taught(packets):
    model = jscc.SourceModel()
    for packet in packets:
        model.learn(packet)
    return model


def noise(count, random):
    return random.standard_normal(2 * count, np.float32).view(np.complex64) * np.float32(0.5**0.5)


def on_the_air(packets, eb_n0_db, mode="robust", seed=1, carrier=0.156, longest_gap=1200):
    """Each burst comes after a gap, with its own delay, phase and carrier within 0.03 symbol rates
    of `carrier`, and its phase wanders. Eb is all the energy over the packets' own bits, N0 is 1,
    and `eb_n0_db` may have a value for each packet."""
    random = np.random.default_rng(seed)
    bursts = jscc.modulate_packets(packets, mode, 4 * SPS)
    energy = sum(np.sum(abs(burst)**2) for burst in bursts) / 4 / (8 * sum(map(len, packets)))
    parts = []
    for burst, level in zip(bursts, np.broadcast_to(eb_n0_db, len(bursts))):
        samples = burst[random.integers(4)::4] * (10**(level / 10) / energy)**0.5
        steps = random.normal(2 * np.pi * (carrier + random.uniform(-0.03, 0.03)) / SPS, 1e-3,
                              len(samples))
        parts += [np.zeros(random.integers(longest_gap + 1)),
                  samples * np.exp(1j * (np.cumsum(steps) + random.uniform(0, 2 * np.pi)))]
    signal = np.concatenate(parts).astype(np.complex64)
    return signal + noise(len(signal), random)


def count_arrived(sent, received):
    """Fails if a packet is wrong or doubled."""
    wrong = collections.Counter(packet.data for packet in received) - collections.Counter(sent)
    assert not wrong, f"{len(wrong)} packets are wrong or doubled"
    return len(received)


def arrived(packets, eb_n0_db, model=None, **path):
    samples = on_the_air(packets, eb_n0_db, **path)
    return count_arrived(packets, jscc.PacketReceiver(SPS, SYMBOL_RATE, model).receive(samples))
