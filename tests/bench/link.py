"""The burst link's parts. Each yields rows of (what, measured, target, met)."""
import json
import math
import os
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
from error_rates import SEED, simulate
from gnuradio import jscc

CODE = "jc04:12800"
FRAMES = 30_000
SAMPLES = 100_000_000
ROUNDS = 3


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
           f"against {ideal} errors in {FRAMES} at {snrs} dB)", "at most 0.15 dB", loss <= 0.15)
    overhead = 1 - jscc.Code(CODE).n / runs[0]["symbols"]
    yield "all but the codeword", f"{overhead:.2%} of the symbols", "at most 10%", overhead <= 0.1
    yield "bursts found", f"{[run['found'] for run in runs]} of {FRAMES}", "", True
    for snr_db in (-8, -9, -10, -11):
        found = over_the_path(programs, "ar4ja:64", snr_db, 10_000)["found"]
        yield f"bursts found at {snr_db} dB", f"{found} of 10000", "", True


def receive(path, *words):
    """jscc-rx on one core: its result, its seconds, and its most memory in MB."""
    started = time.monotonic()
    with subprocess.Popen(["taskset", "-c", str(min(os.sched_getaffinity(0))), "jscc-rx", "--json",
                           "--from", path, *words], stdout=subprocess.PIPE,
                          stderr=subprocess.DEVNULL) as process:
        megabytes = 0
        while process.poll() is None:
            for line in Path(f"/proc/{process.pid}/status").read_text().splitlines():
                megabytes = int(line.split()[1]) / 1e3 if line.startswith("VmHWM") else megabytes
            time.sleep(0.02)
        return json.load(process.stdout), time.monotonic() - started, megabytes


def write_streams(folder):
    random = np.random.default_rng(SEED)
    (folder / "sent").write_bytes(np.packbits(random.random(40_000_000) < 0.04).tobytes())
    subprocess.run(["jscc-tx", folder / "sent", "--to", folder / "bursts"], check=True,
                   stderr=subprocess.DEVNULL)
    bursts = np.memmap(folder / "bursts", np.complex64, "r+")
    deviation = math.sqrt(jscc.burst_modulator(CODE).power()) * 10**(4.75 / 20)
    piece = 1_000_000
    with open(folder / "noise", "wb") as noise, open(folder / "carrier", "wb") as carrier:
        for first in range(0, SAMPLES, piece):
            drawn = deviation * random.standard_normal(2 * piece, np.float32).view(np.complex64)
            turns = np.exp(0.06j * np.arange(first, first + piece)).astype(np.complex64)
            drawn.tofile(noise)
            turns.tofile(carrier)
            own = bursts[first:first + piece]
            own[:] = own * turns[:len(own)] + drawn[:len(own)]
    bursts.flush()
    np.array(bursts[:SAMPLES // 10]).tofile(folder / "a tenth of them")


def receiver(_):
    """jscc-rx on one core, from a file, with its start-up; the bursts are at -4.75 dB"""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_streams(folder)
        for stream in ("noise", "carrier", "bursts", "a tenth of them"):
            runs = [receive(folder / stream, "-o", folder / "got") for _ in range(ROUNDS)]
            result = runs[0][0]
            speed = result["samples"] / statistics.median(run[1] for run in runs) / 1e6
            yield (stream, f"{speed:.1f} million samples a second, {runs[0][2]:.0f} MB; "
                   "{bursts} bursts in {samples}, {failed_frames} failed".format_map(result),
                   "5 million or more", speed >= 5)
            if stream in ("noise", "carrier"):
                yield "  delivered", result["output"], "nothing", result["output"] is None
