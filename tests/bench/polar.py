"""The double polar codes' parts. Each yields rows of (what, measured, target, met)."""
import math
import statistics
import time

import numpy as np
from error_rates import SEED, simulate
from gnuradio import blocks, fec, gr, jscc

P = 0.07
LIST = "dpc:512,n=1024,p=0.07,rate=0.55,mapping=off,errors=0"
STEP_DB = 0.5


def paper(name, rate=0.5, options=""):
    return f"{name}:512,n=1024,p=0.07,rate={rate}{options}"


def rates(_):
    """FER at p = 0.07, with the default decoder unless one is named"""
    for code, snr_db, frames, target, *options in (
            (paper("sdpc"), -1.5, 100_000, 0.004), (paper("sdpc"), -1.0, 200_000, 0.0008),
            (paper("dpc"), -1.5, 50_000, None), (paper("dpc"), -1.0, 200_000, 0.0015),
            (LIST, -1.5, 50_000, None), (LIST, -1.0, 300_000, 0.0003),
            (paper("dpc"), -1.0, 10_000, None, "--decoder", "separate")):
        point = simulate(code, P, snr_db, frames, *options)
        yield (" ".join([code, f"{snr_db} dB", *options]),
               "{fer:.2e} ({frame_errors} in {frames}, {undetected_errors} undetected), "
               "{mean_iterations:.0f} iterations".format_map(point),
               target and f"at most {target}", not target or point["fer"] <= target)


def crossings(code, p, key, levels, snr_db, frames, *options):
    """The SNRs at which a rate falls through each level. A point ends after 60 frame errors."""
    found, before = [], None
    while levels and snr_db < 3.1:
        point = simulate(code, p, snr_db, frames, "--errors", 60, *options)
        rate = max(point[key], levels[-1] / 30)
        while levels and rate < levels[0]:
            share = math.log(levels.pop(0) / rate) / math.log(before / rate)
            found.append(f"{snr_db - share * STEP_DB:.2f}")
        snr_db, before = snr_db + STEP_DB, rate
    return " and ".join(found + [f"none (at 3 dB, {before:.1e})"] * bool(levels))


def clean(_):
    """frames on a clean channel, at p = 0.07"""
    sizes = [(f"{name}:{k}", 5_000_000 // k) for name in ("sdpc", "dpc")
             for k in (64, 100, 128, 256, 1024, 2048, 3000, 4096, 8192)]
    for name, frames in [(paper("sdpc"), 1_000_000), (paper("dpc"), 1_000_000), (LIST, 200_000),
                         (paper("sdpc", options=",guesses=bp"), 10_000), *sizes]:
        code, unfit, wrong, silent = jscc.Code(name), 0, 0, 0
        for first in range(0, frames, 10_000):
            bits = jscc.bernoulli(min(frames - first, 10_000), code.k, P, SEED + first)
            sent, fits = code._code.encode(bits, False)
            decoded = code.decode_fully(40 * (sent - np.float32(0.5)), P, soft=False)
            bad = (decoded.bits != bits).any(1)
            unfit, wrong = unfit + np.sum(~fits), wrong + bad.sum()
            silent += np.sum(bad & (fits | decoded.checks_hold))
        yield (name, f"{frames} frames: {unfit} reported, {wrong} wrong, {silent} of them not "
               "reported at both ends", "none unreported", silent == 0)


def gnu_radios_list_decoder(llrs):
    """Seconds for its decoder with 32 paths, on a code of the same n and payload."""
    weights = [sum(2**(bit / 4) for bit in range(10) if i >> bit & 1) for i in range(1024)]
    frozen = sorted(np.argsort(weights)[:1024 - 272].tolist())
    coder = fec.polar_decoder_sc_list.make(32, 1024, 272, frozen, [0] * len(frozen))
    graph = gr.top_block()
    graph.connect(blocks.vector_source_f(llrs.ravel()), fec.decoder(coder, 4, 1),
                  blocks.null_sink(1))
    started = time.perf_counter()
    graph.run()
    return time.perf_counter() - started


def speed(_):
    """decoding on one core at -1.0 dB; the median of five interleaved rounds, in source Mbit/s"""
    codes = [jscc.Code(name) for name in (paper("sdpc"), paper("dpc"), LIST)]
    frames = (20_000, 20_000, 3000)
    inputs = [jscc.transmit(code._code.encode(jscc.bernoulli(count, 512, P, SEED), False)[0], -1.0,
                            0.5, seed=SEED) for code, count in zip(codes, frames)]
    rounds = []
    for _ in range(5):
        speeds = []
        for code, llrs in zip(codes, inputs):
            started = time.perf_counter()
            code.decode(llrs, P)
            speeds.append(512 * len(llrs) / (time.perf_counter() - started) / 1e6)
        rounds.append([*speeds, 512 * 200 / gnu_radios_list_decoder(inputs[0][:200]) / 1e6])
    for index, name in enumerate([*(code.name for code in codes), "GNU Radio's list decoder"]):
        own = statistics.median(one[index] for one in rounds)
        ratio = statistics.median(one[index] / one[-1] for one in rounds)
        yield (name, f"{own:.2f} Mbit/s, {ratio:.1f} times GNU Radio's",
               "2 Mbit/s or more" if index == 0 else None, index > 0 or own >= 2)


def short(_):
    """the SNR in dB for FER 0.01, and 0.001, at k = 512"""
    for p, start, codes in ((0.07, -3.0, [paper("sdpc"), LIST, "jc04-half:512", "ar4ja:512"]),
                            (0.04, -4.5, ["sdpc:512,n=512,p=0.04", "ar4ja:512", "jc04:512"])):
        for code in codes:
            yield (f"{code}, p = {p}", crossings(code, p, "fer", [1e-2, 1e-3], start, 40_000),
                   None, True)
