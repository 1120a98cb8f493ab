"""Whether the design tools' advice holds on real frames. Each part yields rows of (what, measured,
target, met)."""
import itertools
import json
import math
import time
from pathlib import Path

import numpy as np
from error_rates import PAPERS, SEED
from gnuradio import jscc

CODES = Path(__file__).parents[2] / "codes"


def snr_for(fer, code, p, snr_db, step_db, errors, **options):
    """Interpolates between two points around that FER; infinite if it is not within 30 steps."""
    known = {}
    for _ in range(30):
        rates = jscc.simulate(code, p, snr_db, frames=round(errors / fer), errors=errors, seed=SEED,
                              **options)
        known[snr_db] = max(rates.frame_errors, 0.5) / rates.frames
        failing = [level for level in known if known[level] >= fer]
        working = [level for level in known if known[level] < fer]
        if failing and working:
            low, high = max(failing), min(working)
            share = math.log(known[low] / fer) / math.log(known[low] / known[high])
            return low + share * (high - low)
        snr_db += step_db if failing else -step_db
    return math.inf


def rivals(k):
    """Every LDPC code of rate 1 at that length, and at a table's length not far below it."""
    lengths = [k, *(one for one in (128, 256, 512, 800, 3200) if k / 2 < one < k)]
    for name, length in itertools.product(jscc.catalogue("ldpc"), lengths):
        is_table = (CODES / f"{name}-{length}.code").exists()
        if jscc.Protograph(name).rate == 1 and (length == k or is_table):
            code = jscc.Code(f"{name}:{length}")
            if code.n <= 1.02 * code.k:
                yield code


def recommend(_):
    """jscc recommend at 30 random pairs of p and k, against every code of the catalogue"""
    random = np.random.default_rng(SEED)
    for _ in range(30):
        p = round(math.exp(random.uniform(math.log(0.01), math.log(0.16))), 3)
        k = round(math.exp(random.uniform(math.log(100), math.log(6400))))
        started = time.perf_counter()
        named = jscc.recommend(p, k)
        seconds = time.perf_counter() - started
        step_db, errors = 5 / math.sqrt(k), max(40_000 // k, 20)
        own_db = snr_for(0.01, named.code, p, named.snr_db, step_db, errors)
        best_db, best = own_db, named.code
        for code in rivals(k):
            if jscc.simulate(code, p, best_db - 0.05, frames=100 * errors, errors=errors,
                             seed=SEED).fer < 0.01:
                best_db, best = min((best_db, best),
                                    (snr_for(0.01, code, p, best_db, step_db, errors), code.name))
        yield (f"p = {p}, k = {k}", f"{named.code} in {seconds:.1f} s: said {named.snr_db:.2f}, "
               f"needs {own_db:.2f}; {own_db - best_db:.2f} dB behind {best}", "0.15 dB",
               own_db - best_db <= 0.15)


def nr_baseline(_):
    """--separate nr at k = n = 3200, against the best whole number of rows"""
    graph = json.loads((CODES / "nr-bg2.json").read_text())
    for p, first_db, all_rows in ((0.02, -7.2, (40, 41, 42)), (0.04, -4.9, (26, 27, 28)),
                                  (0.1, -1.4, (10, 11, 12))):
        own_db = snr_for(0.01, "jc04:3200", p, first_db, 0.1, 100, separate="nr")
        found = {}
        for rows in all_rows:
            own = jscc.Protograph(np.array(graph["matrix"])[:rows, :10 + rows],
                                  graph["columns"][:10 + rows], design_p=0.5)
            found[rows] = snr_for(0.01, own.lift(32_000 // (rows + 8)), p, own_db, 0.1, 100,
                                  separate=3200)
        rows = min(found, key=found.get)
        n = jscc.simulate("jc04:3200", p, 0, frames=1, separate="nr").n
        yield (f"p = {p}", f"n = {n}, {own_db:.2f} dB; {rows} rows need {found[rows]:.2f}",
               "within 0.05 dB", n == 3200 and own_db <= found[rows] + 0.05)


def few_iterations(_):
    """the pairs of the papers' codes that thresholds rank otherwise than real frames do, of those
    that differ by 0.2 dB at FER 0.03; k = 3200, flooding, and each pair at one design p"""
    codes = {name: jscc.Code(f"{name}:3200") for name in PAPERS}
    for limit in (10, 20, 50):
        found = []
        for name, code in codes.items():
            threshold = jscc.channel_threshold(name, code.design_p, iterations=limit)
            if threshold is not None and threshold < 0:
                found.append((code.design_p, threshold,
                              snr_for(0.03, code, code.design_p, threshold + 0.3, 0.3, 40,
                                      algorithm="flooding", max_iterations=limit), name))
        pairs = [(one, other) for one, other in itertools.combinations(found, 2)
                 if one[0] == other[0] and abs(one[2] - other[2]) >= 0.2]
        wrong = [f"{one[3]} and {other[3]}" for one, other in pairs
                 if (one[1] - other[1]) * (one[2] - other[2]) <= 0]
        yield f"{limit} iterations", f"{len(wrong)} of {len(pairs)} {wrong}", "none", not wrong
