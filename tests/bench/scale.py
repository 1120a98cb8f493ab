"""How speed goes with length, threads and ranks. Each part yields (what, measured, target, met)."""
import os
import statistics
import tempfile
import time
from pathlib import Path

import numpy as np
from gnuradio import blocks, gr, jscc
from isolation import MPIRUN
from timing import (CODE, FRAMES, P, REPEATS, ROUNDS, SNR_DB, flowgraph_seconds, run_native,
                    simulation_speed, spread)


def noisy_frames(code, frames, snr_db=SNR_DB):
    return jscc.transmit(code.encode(jscc.bernoulli(frames, code.k, P)), snr_db, code.rate)


def edge_nanoseconds(code, llrs):
    started = time.perf_counter()
    iterations = code.decode_fully(llrs, P, soft=False).iterations.sum()
    return 1e9 * (time.perf_counter() - started) / iterations / code.info()["ldpc"]["edges"]


def sizes(programs):
    """ar4ja at -4.5 dB: time for an edge and iteration against k = 3200, and the memory"""
    codes = [jscc.Code(f"ar4ja:{k}") for k in (3200, 512, 3000, 12_800, 128_000)]
    inputs = [noisy_frames(code, 12_800_000 // code.k) for code in codes]
    rounds = [list(map(edge_nanoseconds, codes, inputs)) for _ in range(ROUNDS)]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "bits").touch()
        (folder / "llrs").touch()
        for index, code in enumerate(codes):
            ratios = [one[index] / one[0] for one in rounds]
            memory = run_native(programs, "ours", code.name, folder)["decoder_bytes"] / code.k
            yield (code.name, f"{statistics.median(one[index] for one in rounds):.3f} ns, "
                   f"{spread(ratios)}; {memory:.1f} bytes a source bit", "at most 2 times",
                   statistics.median(ratios) <= 2)


def cores(_):
    """ar4ja:3200 at -4.5 dB on two cores against one; medians of interleaved rounds"""
    llrs = noisy_frames(jscc.Code(CODE), FRAMES)
    ratios = {"jscc simulate, 2 threads": [], "jscc simulate, 2 ranks": [], "block, 2 threads": []}
    with tempfile.TemporaryDirectory() as name:
        np.tile(llrs.ravel(), REPEATS).tofile(Path(name) / "many")
        for _ in range(ROUNDS):
            alone = simulation_speed([], 1)
            found = (simulation_speed([], 2) / alone, simulation_speed([*MPIRUN, 2], 1) / alone,
                     flowgraph_seconds(Path(name)) / flowgraph_seconds(Path(name), threads=2))
            for own, ratio in zip(ratios.values(), found):
                own.append(ratio)
    for what, own in ratios.items():
        yield what, spread(own), "at least 1.8", statistics.median(own) >= 1.8


def round_trips(block, llrs, k):
    """Microseconds from writing a frame into a pipe before the block, to reading it after."""
    (inlet, feed), (drain, outlet) = os.pipe(), os.pipe()
    flowgraph = gr.top_block()
    flowgraph.connect(blocks.file_descriptor_source(gr.sizeof_float, inlet), block,
                      blocks.file_descriptor_sink(gr.sizeof_char, outlet))
    flowgraph.start()
    times = []
    with open(drain, "rb") as decoded:
        for frame in llrs:
            started = time.perf_counter()
            os.write(feed, frame)
            decoded.read(k)
            times.append(1e6 * (time.perf_counter() - started))
        os.close(feed)
        flowgraph.wait()
    return times


def latency(_):
    """one frame of ar4ja:3200 at -4.5 dB at a time, through a flowgraph between two pipes"""
    code = jscc.Code(CODE)
    llrs = noisy_frames(code, 10_000)
    for what, block in (("a converter in its place", blocks.float_to_char()),
                        ("decoder, 1 thread", jscc.decoder(code, P)),
                        ("decoder, 2 threads", jscc.decoder(code, P, threads=2))):
        median, tail = np.percentile(round_trips(block, llrs, code.k), [50, 99])
        yield what, f"median {median:.0f} us, 99th percentile {tail:.0f} us", None, True
