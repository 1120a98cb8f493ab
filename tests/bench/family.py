"""The shipped codes' parts. Each yields rows of (what, measured, target, met)."""
import json
import math
import statistics
import subprocess
import time
from pathlib import Path

from error_rates import PAPERS, SEED, simulate
from gnuradio import jscc
from timing import ROUNDS, spread

CODES = Path(__file__).parents[2] / "codes"
LENGTHS = (800, 3200, 12800)
SHORT_LENGTHS = (128, 256, 512)
FER = 0.01
ERRORS = 150

# 5G's base graph 2, with as many bits as leave rate 1; other numbers of rows did worse.
SEPARATE = {3200: "nr-bg2-27.json:914", 12800: "nr-bg2-30.json:3368"}


def crossing(code, p, snr_db, *options, errors=ERRORS):
    """The SNR for FER 0.01, between two counted points; None if it is 6 dB above `snr_db`."""
    k = options[1] if "--separate" in options else jscc.Code(code).k
    step_db = round(10 / math.sqrt(k), 2)
    known = {}

    def fer_at(step):
        if step not in known:
            known[step] = simulate(code, p, round(snr_db, 2) + step * step_db, round(errors / FER),
                                   "--errors", errors, *options)
        return max(known[step]["fer"], FER / errors)

    step = 0
    while fer_at(step) < FER:
        step -= 1
    while fer_at(step + 1) >= FER:
        step += 1
        if step * step_db > 6:
            return None
    share = math.log(fer_at(step) / FER) / math.log(fer_at(step) / fer_at(step + 1))
    return {"p": p, "snr_db": round(round(snr_db, 2) + (step + share) * step_db, 3),
            "counts": [[known[i][key] for key in ("snr_db", "frame_errors", "frames")]
                       for i in (step, step + 1)]}


def first_guess(code, p):
    """The finite-length limit, or where there is none, an SNR that is surely too low."""
    try:
        return jscc.finite_length_limit(p, code.k, code.n) + 0.5
    except ValueError:
        return 0


def entry_of(name, *ps):
    code = jscc.Code(name)
    points = [crossing(name, p, first_guess(code, p)) for p in ps]
    return {"code": name, "k": code.k, "n": code.n, "fingerprint": code.fingerprint,
            "points": [point for point in points if point]}


def best_of_the_papers(p, k, rate):
    """A rival is measured only if a few errors at the leader's SNR leave it a chance."""
    best = None
    for name in PAPERS:
        code = f"{name}:{k}"
        if jscc.Protograph(name).rate != rate:
            continue
        if best and simulate(code, p, best["points"][0]["snr_db"], 3000, "--errors", 30)["fer"] \
                > 1.3 * FER:
            continue
        own = entry_of(code, p)
        if own["points"] and (not best or own["points"][0]["snr_db"] < best["points"][0]["snr_db"]):
            best = own
    return best


def describe(entry):
    return ", ".join(f"{point['snr_db']:.2f} at {point['p']:g}" for point in entry["points"])


def family(_):
    """the SNR for FER 0.01, at half, once and 1.5 times the design p; rewrites measured.json"""
    entries = []
    for name in (name for name in jscc.catalogue("ldpc") if name not in PAPERS):
        p, rate = jscc.Code(f"{name}:800").design_p, jscc.Protograph(name).rate
        for k in (*SHORT_LENGTHS, *LENGTHS):
            theirs = best_of_the_papers(p, k, rate)
            # At rate 1/2, no other of our codes takes over from a denser source.
            factors = (0.5, 1, 1.5, 2) if rate < 1 else (0.5, 1, 1.5)
            ours = entry_of(f"{name}:{k}", *(round(factor * p, 6) for factor in factors))
            entries += [ours, *filter(None, [theirs])]
            own = next((one["snr_db"] for one in ours["points"] if one["p"] == p), math.inf)
            rival = f"; {theirs['code']} {describe(theirs)}" if theirs else ""
            is_table = theirs and k in LENGTHS
            yield (ours["code"], describe(ours) + rival, is_table and "beats the papers' best",
                   not is_table or own < theirs["points"][0]["snr_db"])
    for p in (0.02, 0.04, 0.07):
        for k in SHORT_LENGTHS[1:]:
            entries.append(entry_of(f"sdpc:{k},p={p}", p))
            yield entries[-1]["code"], describe(entries[-1]), None, True
    rows = ",\n".join("  " + json.dumps(entry) for entry in entries)
    (CODES / "measured.json").write_text(
        f'{{"format": "jscc-measured", "version": 1, "fer": {FER}, "seed": {SEED}, "codes": [\n'
        f"{rows}]}}\n")


def floors(_):
    """each table's frame errors in 50,000, at 0.9 dB above its SNR for FER 0.01"""
    for entry in json.loads((CODES / "measured.json").read_text())["codes"]:
        name, _, k = entry["code"].partition(":")
        if (CODES / f"{name}-{k}.code").exists():
            p, snr_db = entry["points"][1]["p"], entry["points"][1]["snr_db"]
            yield entry["code"], simulate(entry["code"], p, snr_db + 0.9, 50_000)["frame_errors"], \
                None, True


def decoding_speed(code, llrs):
    started = time.perf_counter()
    code.decode(llrs, 0.04)
    return len(llrs) * code.k / (time.perf_counter() - started) / 1e6


def headline(_):
    """jc04 at p = 0.04: the SNR for FER 0.01, the floor, and the speed against ar4ja"""
    for k, target, floor_frames in ((12800, -5.95, 500_000), (3200, -5.25, 1_000_000)):
        codes = [jscc.Code(f"{name}:{k}") for name in ("jc04", "ar4ja")]
        found = crossing(codes[0].name, 0.04, target - 0.05, errors=2000)
        snrs = [found["snr_db"], crossing(codes[1].name, 0.04, target + 0.5)["snr_db"]]
        yield codes[0].name, f"{snrs[0]} dB {found['counts']}", f"{target} dB", snrs[0] <= target
        point = simulate(codes[0].name, 0.04, snrs[0] + 0.9, floor_frames)
        yield ("0.9 dB higher", "{fer:.1e} ({frame_errors} in {frames}, {undetected_errors} "
               "undetected)".format_map(point), "at most 0.0001", point["fer"] <= 1e-4)
        bits = jscc.bernoulli(25_600_000 // k, k, 0.04, SEED)
        inputs = [jscc.transmit(code.encode(bits), snr_db, seed=SEED)
                  for code, snr_db in zip(codes, snrs)]
        rounds = [list(map(decoding_speed, codes, inputs)) for _ in range(ROUNDS)]
        ratios = [ours / theirs for ours, theirs in rounds]
        yield (f"speed / ar4ja's at {snrs[1]:.2f} dB",
               f"{spread(ratios)}; {statistics.median(one[0] for one in rounds):.0f} Mbit/s",
               "at least 0.4", statistics.median(ratios) >= 0.4)


def baselines(programs):
    """separate coding and the finite-length limit at FER 0.01, and the picture of docs/codes.md"""
    folder = programs.parents[1] / "figures" / "codes"
    folder.mkdir(parents=True, exist_ok=True)
    for k, channel_code in SEPARATE.items():
        for p in (0.02, 0.04, 0.06):
            found = crossing(str(CODES / channel_code), p, -5.7, "--separate", k)
            yield (f"separate, {k} bits, p = {p}", f"{found['snr_db'] if found else 'none'}; the "
                   f"limit is {jscc.finite_length_limit(p, k, k):.2f}", None, True)
    plot = ["jscc-plot", "-o", folder.with_suffix(".png"), "--size", "6.4", "4.2", "--dpi", "120"]
    for label, words in (("jc04", ["jc04:12800"]), ("gp47-1", ["gp47-1:12800"]),
                         ("ar4ja", ["ar4ja:12800"]),
                         ("separate", [CODES / SEPARATE[12800], "--separate", "12800"])):
        (folder / f"{label}.json").write_bytes(subprocess.check_output(
            ["jscc", "simulate", *words, "-p", "0.04", "--snr", "-6.4:-5:0.1", "--frames", "40000",
             "--errors", "60", "--seed", str(SEED), "--json"]))
        plot += [folder / f"{label}.json", "--label", label]
    subprocess.run(plot, check=True)
    yield "picture", str(folder.with_suffix(".png")), None, True
