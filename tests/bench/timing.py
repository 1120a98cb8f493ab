"""The benchmark's timed parts. Each yields rows of (what, measured, target, met)."""
import json
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
from gnuradio import blocks, gr, jscc

CODE, P, SNR_DB = "ar4ja:3200", 0.04, -4.5
FRAMES = 4000
ROUNDS = 7

# The flowgraph and the command get the frames this many times, so that starting up is small.
REPEATS = 20


def run_native(programs, whose, code, folder):
    words = [programs / f"bench_{whose}", code, str(P), folder]
    return json.loads(subprocess.run(words, check=True, stdout=subprocess.PIPE).stdout)


def spread(ratios):
    return f"{statistics.median(ratios):.4g} ({min(ratios):.4g} to {max(ratios):.4g})"


def flowgraph_seconds(folder, threads=1):
    flowgraph = gr.top_block()
    flowgraph.connect(blocks.file_source(gr.sizeof_float, str(folder / "many")),
                      jscc.decoder(CODE, P, threads=threads), blocks.null_sink(gr.sizeof_char))
    started = time.perf_counter()
    flowgraph.run()
    return time.perf_counter() - started


def command_seconds(folder):
    (folder / "out").unlink(missing_ok=True)
    started = time.perf_counter()
    subprocess.run(["jscc", "decode", CODE, "-p", str(P), "--threads", "1", "-i", folder / "many",
                    "-o", folder / "out"], check=True, stderr=subprocess.DEVNULL)
    return time.perf_counter() - started


def simulation_speed(launcher, threads):
    words = [*launcher, "jscc", "simulate", CODE, "-p", P, "--snr", SNR_DB, "--frames", 60_000,
             "--threads", threads, "--json"]
    return json.loads(subprocess.check_output(map(str, words)))["points"][0]["mbit_per_s"]


def one_round(programs, folder, megabits):
    results = run_native(programs, "ours", CODE, folder)
    results |= run_native(programs, "itpp", CODE, folder)
    results = {name: value for name, value in results.items() if isinstance(value, dict)}
    results["flowgraph"] = {"mbit_per_s": megabits / flowgraph_seconds(folder)}
    results["jscc decode"] = {"mbit_per_s": megabits / command_seconds(folder)}
    results["jscc simulate"] = {"mbit_per_s": simulation_speed([], 1)}
    return results


def speed(programs):
    """ar4ja:3200 at p = 0.04 and -4.5 dB, one decoder; medians of interleaved rounds"""
    code = jscc.Code(CODE)
    bits = jscc.bernoulli(FRAMES, code.k, P)
    llrs = jscc.transmit(code.encode(bits), SNR_DB, code.rate)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        bits.tofile(folder / "bits")
        llrs.tofile(folder / "llrs")
        np.tile(llrs.ravel(), REPEATS).tofile(folder / "many")
        rounds = [one_round(programs, folder, REPEATS * bits.size / 1e6) for _ in range(ROUNDS)]

    for what, one in rounds[0].items():
        median = statistics.median(results[what]["mbit_per_s"] for results in rounds)
        counts = " ({frame_errors} wrong in {frames})".format_map(one) if "frames" in one else ""
        yield what, f"{median:.4g} Mbit/s{counts}", None, True
    bare = f"int8 {jscc.decoder(CODE, P).kernel()}"
    for top, bottom, target in ((bare, "itpp", 1200), ("int8 avx2", "int8 avx512", 0.5),
                                ("encoder", bare, 5), ("flowgraph", bare, 0.8),
                                ("jscc decode", bare, 0.8), ("jscc simulate", bare, 0.6)):
        if {top, bottom} <= rounds[0].keys():
            ratios = [one[top]["mbit_per_s"] / one[bottom]["mbit_per_s"] for one in rounds]
            yield (f"{top} / {bottom}", spread(ratios), f"at least {target}",
                   statistics.median(ratios) >= target)


def opening(programs):
    """each catalogue code at k = 12800: the time to open it, and its default decoder's memory"""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "bits").touch()
        (folder / "llrs").touch()
        for code in jscc.catalogue("ldpc"):
            result = run_native(programs, "ours", f"{code}:12800", folder)
            seconds, megabytes = result["open_seconds"], result["decoder_bytes"] / 1e6
            yield (code, f"{seconds:.2f} s, {megabytes:.2f} MB", "under 1 s and 1 MB",
                   seconds < 1 and megabytes < 1)
