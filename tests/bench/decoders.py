"""The decoders' speed, and the thorough one. Each part yields (what, measured, target, met)."""
import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from error_rates import SEED, simulate
from gnuradio import jscc
from releases import SECOND_RELEASE, release, this_release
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


def decoding_seconds(programs, kernel, *words):
    packages = next(programs.parent.glob("lib*/python*/*-packages"))
    variables = os.environ | {"PYTHONPATH": str(packages), "JSCC_KERNEL": kernel}
    return float(subprocess.check_output([sys.executable, "-c", TIME_DECODING, *map(str, words)],
                                         env=variables))


def runs_here(kernel):
    words = "jscc simulate ar4ja:64 -p 0.04 --snr 0 --frames 1".split()
    variables = os.environ | {"JSCC_KERNEL": kernel}
    return subprocess.run(words, env=variables, capture_output=True).returncode == 0


def decoder_speed(programs):
    """the default decoder on one core, alternately with release 4510f48's; medians of rounds"""
    releases = (this_release(), release(programs, SECOND_RELEASE))
    for name, snr_db in (("jc04:12800", -5.9), ("ar4ja:3200", -4.6)):
        code = jscc.Code(name)
        bits = jscc.bernoulli(25_600_000 // code.k, code.k, P, SEED)
        llrs = jscc.transmit(code.encode(bits), snr_db, seed=SEED)
        for kernel in filter(runs_here, ("avx512", "avx2", "neon", "generic")):
            frames = len(llrs) // (10 if kernel == "generic" else 1)
            with tempfile.TemporaryDirectory() as folder:
                np.save(Path(folder) / "llrs.npy", llrs[:frames])
                rounds = [[decoding_seconds(one, kernel, name, Path(folder) / "llrs.npy", P)
                           for one in releases] for _ in range(ROUNDS)]
            ratios = [before / now for now, before in rounds]
            speed = frames * code.k / statistics.median(now for now, _ in rounds) / 1e6
            yield (f"{name}, {snr_db} dB, {kernel}", f"{speed:.1f} Mbit/s, {spread(ratios)} times",
                   "no slower", statistics.median(ratios) >= 0.97)


def describe(point):
    return "{frame_errors} ({undetected_errors} undetected)".format_map(point)


def thorough(_):
    """the thorough decoder and the default one, on the same frames of jc04"""
    for k, snr_db, frames in ((800, -4.5, 20_000), (3200, -5.38, 20_000), (12800, -6.04, 10_000)):
        usual, ours = (simulate(f"jc04:{k}", P, snr_db, frames, "--decoder", decoder)
                       for decoder in ("auto", "thorough"))
        yield (f"jc04:{k}, {snr_db} dB", f"{describe(ours)} against {describe(usual)} in {frames}; "
               f"{usual['mbit_per_s'] / ours['mbit_per_s']:.0f} times the time", None, True)


def short_frames(programs):
    """the recommended code with the thorough decoder, beside release 4510f48's and the default"""
    earlier = release(programs, SECOND_RELEASE) / "jscc"
    for k, snr_db, frames in ((128, -2.7, 60_000), (256, -3.6, 40_000), (512, -4.35, 30_000)):
        code = jscc.Code(jscc.recommend(P, k).code)
        with tempfile.NamedTemporaryFile() as file:
            code.save(file.name)
            ours, before, usual = (
                simulate(file.name, P, snr_db, frames, "--decoder", decoder, program=program)
                for program, decoder in (("jscc", "thorough"), (earlier, "thorough"),
                                         ("jscc", "auto")))
        yield (f"{code.name}, n = {code.n}, {snr_db} dB", f"{describe(ours)} against "
               f"{describe(before)} and {describe(usual)} in {frames}", "FER 0.01",
               ours["fer"] <= 0.01)
        ratio = before["mbit_per_s"] / ours["mbit_per_s"]
        yield ("its mean time", f"{ratio:.1f} and {usual['mbit_per_s'] / ours['mbit_per_s']:.0f} "
               "times theirs", "10 times the first", ratio <= 10)
