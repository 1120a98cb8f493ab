"""The burst link's parts. Each yields rows of (what, measured, target, met)."""
import json
import math
import os
import statistics
import subprocess
import tempfile
from pathlib import Path

import numpy as np
from error_rates import SEED, simulate
from gnuradio import jscc
from releases import SECOND_RELEASE, Measured, release, this_release

CODE = "jc04:12800"
FRAMES = 30_000
SAMPLES = 100_000_000
PIECE = 1_000_000
ROUNDS = 5


def over_the_path(programs, code, snr_db, frames):
    words = [programs / "bench_link", code, snr_db, frames, SEED]
    return json.loads(subprocess.check_output(map(str, words)))


def crossing(snrs, errors):
    """The SNR for FER 0.01, on a straight line through two points."""
    share = math.log(errors[0] / FRAMES / 0.01) / math.log(errors[0] / errors[1])
    return snrs[0] + share * (snrs[1] - snrs[0])


def link(programs):
    """bursts over a path with every fault, against the same frames with perfect synchronisation"""
    snrs = (-6.05, -5.9)
    runs = [over_the_path(programs, CODE, snr_db, FRAMES) for snr_db in snrs]
    real = [run["frame_errors"] for run in runs]
    ideal = [simulate(CODE, 0.04, snr_db, FRAMES)["frame_errors"] for snr_db in snrs]
    loss = crossing(snrs, real) - crossing(snrs, ideal)
    yield (f"{CODE}, FER 0.01", f"{crossing(snrs, real):.3f} dB, a loss of {loss:.3f} dB ({real} "
           f"against {ideal} errors in {FRAMES} at {snrs} dB)", "at most 0.07 dB", loss <= 0.07)
    overhead = 1 - jscc.Code(CODE).n / runs[0]["symbols"]
    yield "all but the codeword", f"{overhead:.2%} of the symbols", "at most 10%", overhead <= 0.1
    yield "bursts found", f"{[run['found'] for run in runs]} of {FRAMES}", "", True
    for snr_db in (-8, -9, -10, -11):
        found = over_the_path(programs, "ar4ja:64", snr_db, 10_000)["found"]
        yield f"bursts found at {snr_db} dB", f"{found} of 10000", "", True


def write_bursts(programs, sent, path, snr_db):
    """The bursts for a file, with a carrier offset and noise."""
    subprocess.run([programs / "jscc-tx", sent, "--to", path], check=True,
                   stderr=subprocess.DEVNULL)
    random = np.random.default_rng(SEED)
    bursts = np.memmap(path, np.complex64, "r+")
    for first in range(0, len(bursts), PIECE):
        own = bursts[first:first + PIECE]
        own[:] = own * carrier(first)[:len(own)] + noise(random, snr_db)[:len(own)]
    bursts.flush()


def carrier(first):
    return np.exp(0.06j * np.arange(first, first + PIECE)).astype(np.complex64)


def noise(random, snr_db):
    deviation = math.sqrt(jscc.burst_modulator(CODE).power()) * 10**(-snr_db / 20)
    return np.float32(deviation) * random.standard_normal(2 * PIECE, np.float32).view(np.complex64)


def write_streams(folder):
    random = np.random.default_rng(SEED)
    (folder / "sent").write_bytes(random.bytes(1_250_000))
    write_bursts(this_release(), folder / "sent", folder / "bursts", -5.5)
    with open(folder / "noise", "wb") as noise_file, open(folder / "carrier", "wb") as carrier_file:
        for first in range(0, SAMPLES, PIECE):
            noise(random, -5.5).tofile(noise_file)
            carrier(first).tofile(carrier_file)
        # A reception that fails goes on for some seconds to try other settings, which is not the
        # receiver's speed. So a short file ends each of these.
        short = subprocess.check_output([this_release() / "jscc-tx", "-", "--to", "-"],
                                        input=b"end", stderr=subprocess.DEVNULL)
        for file in (noise_file, carrier_file):
            file.write(short)


def receive(programs, path):
    """Runs jscc-rx on one core. Returns its result, million samples a second, and most MB."""
    run = Measured(["taskset", "-c", min(os.sched_getaffinity(0)), programs / "jscc-rx", "--json",
                    "--from", path, "-o", path.with_name("got")], stdout=subprocess.PIPE).wait()
    result = json.load(run.process.stdout)
    return result, result["samples"] / run.seconds / 1e6, run.megabytes


def receiver(programs):
    """jscc-rx on one core against release 4510f48's, with start-up; bursts are at -5.5 dB"""
    earlier, now = release(programs, SECOND_RELEASE), this_release()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_streams(folder)
        for stream, target in (("bursts", 1.4), ("noise", 1.3), ("carrier", 1.5)):
            rounds = [(receive(now, folder / stream), receive(earlier, folder / stream))
                      for _ in range(ROUNDS)]
            result, _, megabytes = rounds[0][0]
            speed = statistics.median(ours[1] for ours, _ in rounds)
            ratio = statistics.median(ours[1] / theirs[1] for ours, theirs in rounds)
            yield (stream, f"{speed:.1f} million samples a second, {ratio:.2f} times; "
                   f"{megabytes:.0f} MB; "
                   + "{bursts} bursts in {samples}, {failed_frames} failed".format_map(result),
                   f"{target} times", ratio >= target)


def receiver_threads(_):
    """jscc-rx with two threads on all cores, against one pinned to a core; bursts at -5.5 dB"""
    with tempfile.TemporaryDirectory() as name:
        sent, path, got = (Path(name) / part for part in ("sent", "bursts", "got"))
        sent.write_bytes(np.random.default_rng(SEED).bytes(1_250_000))
        write_bursts(this_release(), sent, path, -5.5)
        ratios = []
        for _ in range(ROUNDS):
            run = Measured([this_release() / "jscc-rx", "--json", "--from", path, "-o", got,
                            "--threads", 2], stdout=subprocess.PIPE).wait()
            assert got.read_bytes() == sent.read_bytes()
            speed = json.load(run.process.stdout)["samples"] / run.seconds / 1e6
            ratios.append(speed / receive(this_release(), path)[1])
        ratio = statistics.median(ratios)
        yield ("--threads 2", f"{ratio:.2f} times ({min(ratios):.2f} to {max(ratios):.2f})",
               "1.6 times", ratio >= 1.6)
