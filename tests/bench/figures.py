"""The protograph papers' error-rate figures. Each part leaves its results and its picture in the
build folder, and yields the SNRs at which each curve falls through two rates."""
import json
import math
import subprocess

from error_rates import SEED

GENERIC = ["ar3a", "ar4ja", "gp35-1", "gp35-2", "gp35-3", "gp35-4", "gp47-1", "gp47-2"]
ERRORS = 50
STEP_DB = 0.2


def sweep(words, first_db, last_db):
    """Goes up from `first_db` until a point has no error."""
    result = None
    for step in range(round((last_db - first_db) / STEP_DB) + 1):
        more = json.loads(subprocess.check_output(
            ["jscc", "simulate", *map(str, words), "--snr", f"{first_db + step * STEP_DB:.2f}",
             "--errors", str(ERRORS), "--seed", str(SEED), "--json"]))
        result = more | {"points": (result["points"] if result else []) + more["points"]}
        if not more["points"][0]["frame_errors"]:
            break
    return result


def crossing(points, key, level):
    for before, after in zip(points, points[1:]):
        if before[key] >= level > after[key]:
            if not after[key]:
                return f"below {after['snr_db']:.2f}"
            share = math.log(before[key] / level) / math.log(before[key] / after[key])
            return f"{before['snr_db'] + share * STEP_DB:.2f}"
    return "none"


def figure(programs, name, curves, span_db, rate="ber"):
    """`curves` has a label, the words for jscc simulate, and the first SNR of each."""
    folder = programs.parents[1] / "figures" / name
    folder.mkdir(parents=True, exist_ok=True)
    plot = ["jscc-plot", "-o", folder.with_suffix(".png"), "--rate", rate, "--title", name]
    for index, (label, words, first_db) in enumerate(curves):
        result = sweep(words, first_db, first_db + span_db)
        (folder / f"{index}.json").write_text(json.dumps(result))
        plot += [folder / f"{index}.json", "--label", label]
        points = result["points"]
        yield (f"{name}: {label}, p = {result['p']}",
               f"FER 0.1 at {crossing(points, 'fer', 0.1)}, BER 1e-6 at "
               f"{crossing(points, 'ber', 1e-6)}; at {points[-1]['snr_db']:.1f} dB, "
               "{frame_errors} in {frames}, BER {ber:.1e}".format_map(points[-1]), None, True)
    subprocess.run(plot, check=True)
    yield name, str(folder.with_suffix(".png")), None, True


def generic_lengths(programs):
    """Zhan and Lau's Figure 13: p = 0.04, at k = 12800 and 3200; dB per source bit"""
    for name, k, frames in (("generic-13a", 12800, 40_000), ("generic-13b", 3200, 100_000)):
        yield from figure(programs, name, [
            (code, [f"{code}:{k}", "-p", 0.04, "--frames", frames], -6.2)
            for code in GENERIC if code != "gp35-4"], 2.6)


def generic_sources(programs):
    """their Figures 14 and 15: k = 12800, at five values of p; dB per source bit"""
    for letter, p, first_db, span_db in (("a", 0.04, -6.2, 2.6), ("b", 0.08, -3.6, 2.0),
                                         ("c", 0.12, -1.8, 2.0), ("d", 0.16, -0.4, 2.4),
                                         ("e", 0.2, 0.8, 5.0)):
        yield from figure(programs, f"generic-14{letter}", [
            (code, [f"{code}:12800", "-p", p, "--frames", 5000], first_db)
            for code in GENERIC[:6]], span_db, "both")


def linking(programs):
    """the linking paper's Figures 4 and 5: k = 3200; dB per compressed bit"""
    def curve(code, p, first_db):
        return code, [f"{code}:3200", "-p", p, "--frames", 100_000, "--snr-per", "compressed"], \
            first_db

    yield from figure(programs, "linking-4", [
        curve("dp01", 0.01, -3.4), curve("dp01-link", 0.01, -3.8), curve("dp01", 0.02, -1.4),
        curve("dp01-link", 0.02, -1.6)], 3.6)
    yield from figure(programs, "linking-5", [
        curve("dp04", 0.04, -2.0), curve("dp04-link", 0.04, -2.6), curve("dp04", 0.06, -0.8),
        curve("dp06-link", 0.06, -1.2)], 2.6)


def few_iterations(programs):
    """the complexity paper's Figures D1 and D3: k = 3200, flooding; dB per compressed bit"""
    for name, channel, first_db in (("complexity-D1", "awgn", -1.8),
                                    ("complexity-D3", "rayleigh", -0.6)):
        yield from figure(programs, name, [
            (f"{code}, {limit} iterations",
             [f"{code}:3200", "-p", 0.04, "--frames", 10_000, "--snr-per", "compressed",
              "--decoder", "flooding", "--iterations", limit, "--channel", channel], first_db)
            for code, limit in (("dp04-fast", 20), ("dp04", 20), ("dp04", 30))], 4.0)
