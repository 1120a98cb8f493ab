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


def crossing(code, p, snr_db, *options, errors=ERRORS):
    """The SNR for FER 0.01, between two counted points; None if it is 6 dB above `snr_db`."""
    step_db = round(10 / math.sqrt(jscc.Code(code).k), 2)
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
    entry = {"code": name, "k": code.k, "n": code.n, "fingerprint": code.fingerprint,
             "points": [point for point in points if point]}
    revision = name.replace(":", "-r2:")
    return entry | {"revision": revision} if is_table(revision) else entry


def is_table(name):
    return (CODES / f"{name.replace(':', '-')}.code").exists()


def our_entry(name):
    code = jscc.Code(name)
    # At rate 1/2, no other of our codes takes over from a denser source.
    factors = (0.5, 1, 1.5, 2) if code.rate < 0.75 else (0.5, 1, 1.5)
    return entry_of(name, *(round(factor * code.design_p, 6) for factor in factors))


def best_of_the_papers(p, k, rate):
    """A code is measured only if a few errors at the leader's SNR leave it a chance."""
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


def read_entries():
    return json.loads((CODES / "measured.json").read_text())["codes"]


def write_entries(entries):
    rows = ",\n".join("  " + json.dumps(entry) for entry in entries)
    (CODES / "measured.json").write_text(
        f'{{"format": "jscc-measured", "version": 1, "fer": {FER}, "seed": {SEED}, "codes": [\n'
        f"{rows}]}}\n")


def design_snr(entry):
    p = jscc.Code(entry["code"]).design_p
    return next((one["snr_db"] for one in entry["points"] if one["p"] == p), math.inf)


def family(_):
    """the SNR for FER 0.01 of the papers' best beside each table; rewrites those in
    measured.json"""
    entries = [entry for entry in read_entries() if is_table(entry["code"])]
    tables = {entry["code"]: entry for entry in entries}
    for name in (name for name in jscc.catalogue("ldpc") if is_table(f"{name}:800")):
        p, rate = jscc.Code(f"{name}:800").design_p, jscc.Protograph(name).rate
        for k in LENGTHS:
            ours, theirs = tables[f"{name}:{k}"], best_of_the_papers(p, k, rate)
            entries += filter(None, [theirs])
            compared = f"; {theirs['code']} {describe(theirs)}" if theirs else ""
            yield (ours["code"], describe(ours) + compared, theirs and "beats the papers' best",
                   not theirs or design_snr(ours) < theirs["points"][0]["snr_db"])
    write_entries(entries)


def tables(_):
    """each table's SNR for FER 0.01, at half, once and 1.5 times its p; rewrites those in
    measured.json, which then needs the part thorough-gains"""
    entries = []
    for name in (f"{name}:{k}" for name in jscc.catalogue("ldpc")
                 for k in (*SHORT_LENGTHS, *LENGTHS)):
        if is_table(name):
            entries.append(our_entry(name))
            yield name, describe(entries[-1]), None, True
    write_entries(entries + [entry for entry in read_entries() if not is_table(entry["code"])])


def thorough_gains(_):
    """how much less SNR the thorough decoder needs for FER 0.01; rewrites that in measured.json"""
    entries = read_entries()
    own = [entry for entry in entries
           if is_table(entry["code"]) and entry["code"].startswith(("jc04:", "jc04-short:"))]
    for entry in sorted(own, key=lambda entry: entry["k"]):
        usual_db = design_snr(entry)
        found = crossing(entry["code"], 0.04, usual_db - 16 / math.sqrt(entry["k"]) + 0.2,
                         "--decoder", "thorough")
        entry["thorough"] = found | {"gain_db": round(usual_db - found["snr_db"], 3)}
        entries.append(entries.pop(entries.index(entry)))
        yield entry["code"], f"{found['snr_db']:.2f} against {usual_db:.2f} dB", None, True
    write_entries(entries)


def floors(_):
    """each table's frame errors at 0.9 dB above its SNR for FER 0.01"""
    for entry in filter(lambda entry: is_table(entry["code"]), read_entries()):
        code = jscc.Code(entry["code"])
        is_low = code.k >= 3200 and code.rate == 1 and "revision" not in entry
        point = simulate(code.name, code.design_p, design_snr(entry) + 0.9,
                         400_000 if is_low else 50_000)
        yield (code.name, "{fer:.1e} ({frame_errors} in {frames}, {undetected_errors} undetected)"
               .format_map(point), is_low and "at most 0.0001", not is_low or point["fer"] <= 1e-4)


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
    for k in (3200, 12800):
        found = crossing(f"jc04:{k}", 0.04, -5.7, "--separate", "nr")
        yield (f"separate, {k} bits", f"{found['snr_db']}; the limit is "
               f"{jscc.finite_length_limit(0.04, k, k):.2f}", None, True)
    plot = ["jscc-plot", "-o", folder.with_suffix(".png"), "--size", "6.4", "4.2", "--dpi", "120"]
    for label, words in (("jc04", ["jc04:12800"]), ("gp47-1", ["gp47-1:12800"]),
                         ("ar4ja", ["ar4ja:12800"]),
                         ("separate", ["jc04:12800", "--separate", "nr"])):
        (folder / f"{label}.json").write_bytes(subprocess.check_output(
            ["jscc", "simulate", *words, "-p", "0.04", "--snr", "-6.4:-5:0.1", "--frames", "40000",
             "--errors", "60", "--seed", str(SEED), "--json"]))
        plot += [folder / f"{label}.json", "--label", label]
    subprocess.run(plot, check=True)
    yield "picture", str(folder.with_suffix(".png")), None, True
