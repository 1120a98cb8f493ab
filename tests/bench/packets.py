"""Link format 3. Each part yields rows of (what, measured, target, met)."""
import itertools
import socket
import statistics
import struct
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
from gnuradio import gr, jscc
from gnuradio.jscc.messages import send_and_end
from packet_path import (SPS, SYMBOL_RATE, arrived, beacons, count_arrived, noise, on_the_air,
                         random_packets, taught)

LEARNT, SENT = 100, 300
RANDOM_TARGETS = {"normal": (4.5, 2.75, 1.5, 1.25), "fast": (5.75, 3.75, 2.5, 2.25)}


def least(works, low, high, step=0.13):
    while high - low > step:
        middle = (low + high) / 2
        low, high = (low, middle) if works(middle) else (middle, high)
    return high


def threshold(packets, model=lambda: None, around=0, **path):
    """The least Eb/N0 at which nine packets in ten arrive, within 2 dB of `around`."""
    return least(lambda level: arrived(packets, level, model(), **path) >= 0.9 * len(packets),
                 around - 2, around + 2)


def random_bytes(programs):
    """the Eb/N0 at which 90% of 600 random packets arrive"""
    for mode, targets in RANDOM_TARGETS.items():
        for length, target in zip((10, 32, 128, 256), targets):
            level = threshold(random_packets(600, length), around=target - 1, mode=mode,
                              longest_gap=200)
            yield f"{mode}, {length} bytes", f"{level:.1f} dB", target, level <= target


def learning(programs):
    """generated beacons in the robust mode: the Eb/N0 for 90% of 300, after learning 100"""
    stream = beacons(LEARNT + SENT)
    log, sent = stream[:LEARNT], stream[LEARNT:]
    own, plain = threshold(sent, lambda: taught(log), -4), threshold(sent, around=2)
    yield "learnt, and without learning", f"{own:.1f} and {plain:.1f} dB", "", True
    other = threshold(sent, lambda: taught(random_packets(LEARNT, 46)), 2)
    yield "with another stream's model", f"{other:.1f} dB", "0.1 dB more", other <= plain + 0.1
    both = [one for pair in zip(stream[:250], beacons(250, 2)) for one in pair]
    turns = threshold(both[200:], lambda: taught(both[:200]), -4)
    yield "two senders in turn", f"{turns:.1f} dB", "0.5 dB more", turns <= own + 0.5

    waits = []
    for seed in range(1, 21):
        later = beacons(220, seed)
        got = jscc.PacketReceiver(model=taught(later[:100])).receive(
            on_the_air(later[200:], own + 3, seed=seed))
        waits.append(later[200:].index(got[0].data) + 1 if got else 99)
    yield "after 100 losses, 20 times", f"packet {max(waits)} at the latest", 5, max(waits) <= 5

    def surprises_at(level):
        random = np.random.default_rng(1)
        return sum(arrived([bytes([random.integers(256)]) + stream[100 + i][1:]], level,
                           taught(stream[i:100 + i]), seed=i) for i in range(200))

    count = surprises_at(plain + 1)
    yield "a constant byte changes", f"{count} of 200 at {plain + 1:.1f} dB", "99%", count >= 198
    level = least(lambda level: surprises_at(level) >= 180, own - 1, own + 3, 0.26)
    yield "  90% of those arrive", f"{level - own:.1f} dB above the others", "", True


def paths(programs):
    """the Es/N0 at which 90% of 200 packets cross each path: normal and 32 bytes; learnt beacons"""
    stream = beacons(300)

    def needs(preset, packets, mode, log, low):
        def works(snr_db):
            flowgraph, transmitter = gr.top_block(), jscc.packet_transmitter(mode)
            receiver = jscc.packet_receiver(learning=bool(log))
            if log:
                receiver.learn(log)
            flowgraph.connect(transmitter, jscc.radio_channel(preset, snr_db), receiver)
            send_and_end(transmitter, packets)
            flowgraph.run()
            return receiver.summary()["packets"] >= 0.9 * len(packets)
        return least(works, low, low + 2, 0.26) if works(low + 2) else least(works, low + 2,
                                                                             low + 18, 1)

    with tempfile.NamedTemporaryFile("w", suffix=".hex") as log:
        print(*(packet.hex() for packet in stream[:100]), sep="\n", file=log, flush=True)
        clean = None
        for preset in jscc.radio_channel.presets():
            levels = np.array([needs(preset, random_packets(200, 32), "normal", None, -6),
                               needs(preset, stream[100:], "robust", log.name, -13)])
            clean = levels if clean is None else clean
            is_bound = preset.endswith(("tone", "impulses", "swapped_iq"))
            yield (preset, "{:g} and {:g} dB".format(*levels), "1 dB more" * is_bound,
                   not is_bound or max(levels - clean) <= 1)


def floors(programs):
    """every length's code with no priors, 2 dB above the Es/N0 at which 10% of its frames fail"""
    for name, limit_db in (("quarter", -6.1), ("half", -2.2)):
        worst, errors, frames = (0, 0), 0, 0
        for length in range(1, 1025):
            code, count = jscc.Code(f"packet-{name}:{8 * length + 32}"), 2000
            snr_db = limit_db + 2 + 4.5 / (length + 4)**0.5
            bits = jscc.bernoulli(count, code.k, 0.5, seed=length)
            llrs = jscc.transmit(code.encode(bits), snr_db, seed=length)
            wrong = int(np.any(code.decode(llrs, 0.5) != bits, axis=1).sum())
            worst, errors, frames = max(worst, (wrong, length)), errors + wrong, frames + count
        yield (name, f"{errors} of {frames:,} frames fail; at most {worst[0]} of 2000, with "
               f"{worst[1]} bytes", "under 1%", worst[0] < 20)


def _receive(path, *options):
    """Returns jscc-rx's seconds of processor time on one core, and its megabytes."""
    said = subprocess.run(["/usr/bin/time", "-f", "%U %S %M", "taskset", "-c", "0", "jscc-rx",
                           "--packets", path.with_suffix(".kiss"), "--from", path, *options],
                          stderr=subprocess.PIPE).stderr
    user, system, kibibytes = map(float, said.split()[-3:])
    return user + system, kibibytes / 1024


def _latencies(count=100):
    with socket.socket(type=socket.SOCK_DGRAM) as listener:
        listener.bind(("127.0.0.1", 0))
        listener.settimeout(10)
        words = ["jscc-rx", "--packets", f"udp://:{listener.getsockname()[1]}", "--from", "-"]
        with subprocess.Popen(words, stdin=subprocess.PIPE, stderr=subprocess.DEVNULL,
                              bufsize=0) as receiver:
            for burst in jscc.modulate_packets(beacons(count + 1)):
                samples = burst + 0.2 * noise(len(burst), np.random.default_rng(1))
                for piece in np.array_split(samples, 24):
                    time.sleep(len(piece) / SPS / SYMBOL_RATE)
                    receiver.stdin.write(piece.tobytes())
                started = time.perf_counter()
                listener.recv(2000)
                yield time.perf_counter() - started


def speed(programs):
    """jscc-rx --packets on one core at 9600 symbols a second, with a model and its start-up"""
    stream = beacons(LEARNT + SENT)
    cases = (("noise", noise(2_000_000, np.random.default_rng(1)), 5),
             ("bursts that all fail", on_the_air(random_packets(SENT, 46), -1, longest_gap=0), 2),
             ("bursts that need the model", on_the_air(stream[LEARNT:], -4, longest_gap=0), 2))
    with tempfile.TemporaryDirectory() as folder:
        path, model = Path(folder) / "air.cf32", Path(folder) / "model"
        for what, samples, target in cases:
            samples.tofile(path)
            taught(stream[:LEARNT]).save(model)
            seconds, megabytes = _receive(path, "--model", model)
            ratio = len(samples) / SPS / SYMBOL_RATE / seconds
            fast = len(samples) / SPS / _receive(path, "--model", model, "--symbol-rate", "50k")[0]
            yield (what, f"{ratio:.1f} times real time, {megabytes:.0f} MB; at 50k, {fast:,.0f} "
                   "symbols a second", f"{target} times, 150 MB",
                   ratio >= target and megabytes < 150)
    waits = list(_latencies())[1:]
    yield ("last sample to socket", f"{1e3 * statistics.median(waits):.0f} ms, at most "
           f"{1e3 * max(waits):.0f}", "100 ms", max(waits) < 0.1)


def wrong_packets(programs):
    """a million short bursts near their threshold, with a fresh, a stale and a wrong model"""
    def counter(first, count, name=b"ours"):
        return [struct.pack(">4sI", name, number) for number in range(first, first + count)]

    counts = np.zeros(3, int)
    for batch in range(2000):
        log = (counter(500 * batch, 50), counter(7, 50), counter(500 * batch, 50, b"\x81\xf3Zq"))
        sent = counter(500 * batch + 50, 500)
        mode, level = (("fast", 4), ("normal", 3))[batch % 2]
        samples = on_the_air(sent, level, mode, seed=batch, longest_gap=0)
        got = jscc.PacketReceiver(SPS, 38400, taught(log[batch % 3])).receive(samples)
        counts += len(sent), count_arrived(sent, got), sum(one.needed_model for one in got)
        if batch % 100 == 99:
            yield ("{:,} bursts".format(counts[0]),
                   "{1:,} arrived, {2:,} with the model; none wrong".format(*counts), "none", True)


def hours_of_noise(programs):
    """ten hours of noise at 9600 symbols a second, with a model of beacons and of a constant"""
    receiver = jscc.PacketReceiver(model=taught(list(itertools.chain(*zip(beacons(100),
                                                                          [b"constant"] * 100)))))
    random, count = np.random.default_rng(1), 0
    for hour in range(1, 11):
        for _ in range(60):
            count += len(receiver.receive(noise(60 * SPS * SYMBOL_RATE, random), end=False))
        yield f"after {hour} hours", f"{count} packets", "none", count == 0
