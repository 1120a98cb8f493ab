"""The searches, and their winners beside the papers' codes. Yields rows as the other parts do."""
import json
import subprocess
import tempfile
import time
from pathlib import Path

from error_rates import simulate
from gnuradio import jscc

P = 0.04
STEP_DB = 0.1

# A search, the paper's winner, and the iterations that it is meant for.
SEARCHES = [
    ("fstct --rows 3 --columns ssptt --min-source-threshold 0.228", "gp35-1", 200),
    ("fstct --rows 4 --columns ssspttt --min-source-threshold 0.228", "gp47-1", 200),
    ("link dp04 --max-entry 2", "dp04-link", 200),
    ("complexity dp04-fast --iterations 20", "dp04-fast", 20),
]


def waterfall(name, iterations):
    """Where half of all long frames fail, and the errors of shorter ones at the next SNRs."""
    options = ["--decoder", "flooding", "--iterations", 20] if iterations == 20 else []
    threshold = jscc.channel_threshold(name, P, iterations=iterations)
    snr_db = threshold - 1.5
    while (point := simulate(f"{name}:128000", P, snr_db, 200, *options))["fer"] >= 0.5:
        before = point["fer"]
        snr_db += STEP_DB
    half = snr_db - STEP_DB * (0.5 - point["fer"]) / (before - point["fer"])
    snrs = (-4, -3.5) if iterations == 20 else (-5.75, -5.25)
    errors = [simulate(f"{name}:12800", P, snr, 5000, *options)["frame_errors"] for snr in snrs]
    return (f"threshold {threshold:.3f} dB, FER 0.5 at {half:.2f} dB; at k = 12800, {errors} "
            f"errors in 5000 at {list(snrs)} dB"), half <= threshold + 0.1


def searches(_):
    """each search at p = 0.04, then its winner and the paper's, lifted to k = 128000"""
    for words, theirs, iterations in SEARCHES:
        with tempfile.TemporaryDirectory() as folder:
            winner = Path(folder, "winner.json")
            started = time.monotonic()
            result = json.loads(subprocess.check_output(
                ["jscc", "search", *words.split(), "-p", str(P), "-o", winner, "--json"],
                stderr=subprocess.DEVNULL))
            best = result["best"][0]
            to_beat = jscc.channel_threshold(theirs, P, iterations=iterations)
            yield (words.split(" --min")[0],
                   "{channel_threshold_db:.3f} dB, {density_threshold_db:.2f} by density, {edges} "
                   "edges, ".format_map(best) + f"in {time.monotonic() - started:.0f} s",
                   f"at most {to_beat:.3f} dB", best["channel_threshold_db"] <= to_beat)
            for label, name in (("  the winner", winner), (f"  {theirs}", theirs)):
                measured, near = waterfall(name, iterations)
                yield label, measured, "no more than 0.1 dB late", near
