"""The benchmark's counted parts. Each yields rows of (what, measured, target, met)."""
import json
import math
import subprocess
import tempfile
from pathlib import Path

import numpy as np
from gnuradio import jscc

# No test uses this seed, and nothing was tuned on it.
SEED = 20261221

PAPERS = [name for name in jscc.catalogue("ldpc") if not name.startswith("jc")]

STEP_DB = 0.2
WATERFALL_FRAMES = 30_000
FLOOR_FRAMES = 200_000


def simulate(code, p, snr_db, frames, *options, program="jscc"):
    words = [program, "simulate", code, "-p", p, "--snr", round(snr_db, 6), "--frames", frames,
             "--seed", SEED, "--json", *options]
    output = subprocess.run(map(str, words), check=True, stdout=subprocess.PIPE).stdout
    return json.loads(output)["points"][0]


def rates(_):
    """FER at p = 0.04 over AWGN, with the default decoder"""
    for code, p, snr_db, frames, target in (("ar4ja:3200", 0.04, -4.5, 1_000_000, 0.003),
                                            ("ar4ja:3200", 0.04, -4.0, 2_000_000, 0.0002),
                                            ("ar4ja:3200", "auto", -4.5, 1_000_000, 0.006),
                                            ("gp47-2:12800", 0.04, -5.5, 100_000, 0.015)):
        point = simulate(code, p, snr_db, frames)
        measured = ("{fer:.2e} ({frame_errors} in {frames}; {fer_low:.2e} to {fer_high:.2e}), "
                    "{mean_iterations:.1f} iterations").format_map(point)
        yield f"{code} -p {p} {snr_db} dB", measured, f"at most {target}", point["fer"] <= target


def lengths(_):
    """the largest departure of n from the protograph's rate, over 24 lengths from 1000 up"""
    sizes = [*range(1000, 1018), 1499, 2053, 3000, 3200, 4099, 12800]
    for name in PAPERS:
        worst = 0
        for k in sizes:
            code = jscc.Code(f"{name}:{k}")
            roles = code.info()["ldpc"]["columns"]
            worst = max(worst, abs(code.n * roles.count("s") / (k * roles.count("t")) - 1))
        yield name, f"{worst:.2%}", "within 1%", worst <= 0.01


def packing(_):
    """packed frames of jc04:12800 at -4.5 dB, for data of each density"""
    for density in (0.01, 0.04, 0.08, 0.15, 0.5):
        bits = np.random.default_rng(SEED).random(40_000_000, np.float32) < density
        with tempfile.TemporaryDirectory() as folder:
            np.packbits(bits).tofile(Path(folder) / "data")
            words = ["jscc-demo", "data", "--bytes", "--json", "--seed", str(SEED)]
            result = json.loads(subprocess.run(words, cwd=folder, stdout=subprocess.PIPE).stdout)
        yield (f"density {density}", f"{bits.size / result['symbols']:.2f} bits a symbol; "
               f"{result['failed_frames']} of {result['frames']} frames failed", None, True)


def snr_for_one_percent(code, p, snr_db, decoder):
    """Interpolates between the two points around FER 0.01, starting from `snr_db`."""
    def fer_at(step):
        if step not in known:
            point = simulate(code, p, snr_db + step * STEP_DB, WATERFALL_FRAMES,
                             "--decoder", decoder)
            known[step] = max(point["fer"], 1 / WATERFALL_FRAMES)
        return known[step]

    known = {}
    step = 0
    while fer_at(step) < 0.01:
        step -= 1
    while fer_at(step + 1) >= 0.01:
        step += 1
    share = math.log(fer_at(step) / 0.01) / math.log(fer_at(step) / fer_at(step + 1))
    return snr_db + (step + share) * STEP_DB


def first_snr_below(code, p, snr_db, fer, most_steps):
    errors = 20
    for _ in range(most_steps):
        if simulate(code, p, snr_db, round(errors / fer), "--errors", errors)["fer"] < fer:
            break
        snr_db += STEP_DB
    return snr_db


def is_own_floor(int8_errors, float_errors):
    """More errors than chance and a shift of 0.05 dB explain, in a rate of 0.0001 or more."""
    allowed = 1.35 * float_errors + 2 * math.sqrt(int8_errors + float_errors)
    return int8_errors > max(allowed, FLOOR_FRAMES * 1e-4)


def precision(_):
    """the 8-bit decoder against float (layered) on the same frames, at k = 3200 and design p"""
    for name in ("jc04", *PAPERS):
        code = f"{name}:3200"
        p = jscc.Code(code).design_p
        start = first_snr_below(code, p, -10, 0.01, 100) - STEP_DB
        ours, exact = (snr_for_one_percent(code, p, start, decoder)
                       for decoder in ("int8", "layered"))
        yield (f"{name}, FER 0.01", f"{ours:.3f} against {exact:.3f} dB: {ours - exact:+.3f}",
               "within 0.05 dB", ours - exact <= 0.05)
        floor = first_snr_below(code, p, start + 3 * STEP_DB, 1e-4, 10)
        for snr_db in (floor, floor + 3):
            counts = [simulate(code, p, snr_db, FLOOR_FRAMES, "--decoder", decoder)["frame_errors"]
                      for decoder in ("int8", "layered")]
            yield (f"{name}, {snr_db:.1f} dB", f"{counts[0]} against {counts[1]} in {FLOOR_FRAMES}",
                   "no floor of its own", not is_own_floor(*counts))
