"""The decoders against the first release's. Each part yields (what, measured, target, met)."""
import math
import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from error_rates import PAPERS, SEED, simulate
from family import crossing, design_snr, is_table, read_entries
from gnuradio import jscc
from releases import first_release, this_release
from timing import ROUNDS, spread

P = 0.04

TIME_DECODING = """
import sys, time, numpy
from gnuradio import jscc
code, llrs = jscc.Code(sys.argv[1]), numpy.load(sys.argv[2])
started = time.perf_counter()
code.decode(llrs, float(sys.argv[3]))
print(time.perf_counter() - started)
"""


def decoding_seconds(release, kernel, *words):
    packages = next(release.parent.glob("lib*/python*/*-packages"))
    variables = os.environ | {"PYTHONPATH": str(packages), "JSCC_KERNEL": kernel}
    return float(subprocess.check_output([sys.executable, "-c", TIME_DECODING, *map(str, words)],
                                         env=variables))


def runs_here(kernel):
    words = "jscc simulate ar4ja:64 -p 0.04 --snr 0 --frames 1".split()
    variables = os.environ | {"JSCC_KERNEL": kernel}
    return subprocess.run(words, env=variables, capture_output=True).returncode == 0


def decoder_speed(programs):
    """the default decoder on one core, alternately with the first release's; medians of rounds"""
    releases = (this_release(), first_release(programs))
    for name, snr_db, target in (("jc04:12800", -5.9, 1.4), ("ar4ja:3200", -4.6, 1.25)):
        code = jscc.Code(name)
        bits = jscc.bernoulli(25_600_000 // code.k, code.k, P, SEED)
        llrs = jscc.transmit(code.encode(bits), snr_db, seed=SEED)
        for kernel in filter(runs_here, ("avx512", "avx2", "neon", "generic")):
            frames = len(llrs) // (10 if kernel == "generic" else 1)
            with tempfile.TemporaryDirectory() as folder:
                np.save(Path(folder) / "llrs.npy", llrs[:frames])
                rounds = [[decoding_seconds(release, kernel, name, Path(folder) / "llrs.npy", P)
                           for release in releases] for _ in range(ROUNDS)]
            ratios = [before / now for now, before in rounds]
            speed = frames * code.k / statistics.median(now for now, _ in rounds) / 1e6
            least = target if kernel.startswith("avx") else 1
            yield (f"{name}, {snr_db} dB, {kernel}", f"{speed:.1f} Mbit/s, {spread(ratios)} times",
                   f"{least} times", statistics.median(ratios) >= least)


def decoder_errors(programs):
    """the default decoder and the first release's on the same frames, near FER 0.01 and 0.9 dB
    higher"""
    before = first_release(programs) / "jscc"
    measured = {entry["code"]: design_snr(entry) for entry in read_entries()
                if is_table(entry["code"])}
    names = [name for name in jscc.catalogue("ldpc")
             if not subprocess.run([before, "info", f"{name}:800"], capture_output=True).returncode]
    for name in names:
        code = f"{name}:3200"
        p = jscc.Code(code).design_p
        snr_db = crossing(code, p, -6, errors=30)["snr_db"] if name in PAPERS else measured[code]
        ours, lower, floor = (simulate(code, p, snr_db + step, frames)["frame_errors"]
                              for step, frames in ((0, 30_000), (-0.2, 10_000), (0.9, 100_000)))
        theirs, their_floor = (simulate(code, p, snr_db + step, frames, program=before)
                               ["frame_errors"] for step, frames in ((0, 30_000), (0.9, 100_000)))
        loss = 0.2 * math.log(ours / theirs) / math.log(3 * lower / ours)
        yield (code, f"{ours} against {theirs} in 30,000: {loss:+.3f} dB; {floor} against "
               f"{their_floor} in 100,000", "0.02 dB, and no new floor",
               loss <= 0.02 and floor <= their_floor + 2 * math.sqrt(floor + their_floor))


def thorough(_):
    """the thorough decoder and the default one, on the same frames of jc04"""
    for k, snr_db, frames in ((800, -4.33, 100_000), (3200, -5.38, 50_000), (12800, -6.04, 20_000)):
        code = f"jc04:{k}"
        usual, ours = (simulate(code, P, snr_db, frames, "--decoder", decoder)
                       for decoder in ("auto", "thorough"))
        counts = "{frame_errors} ({undetected_errors} undetected)"
        yield (f"{code}, {snr_db} dB", f"{counts.format_map(ours)} against "
               f"{counts.format_map(usual)} in {frames}", "FER 0.01", ours["fer"] <= 0.01)
        ratio = usual["mbit_per_s"] / ours["mbit_per_s"]
        yield "its mean time", f"{ratio:.1f} times the default's", "at most 10", ratio <= 10
        found = crossing(code, P, snr_db - 0.1, "--decoder", "thorough")
        yield "FER 0.01", f"{found['snr_db']} dB {found['counts']}", None, True
