"""The shipped codes, their measurements, the recommendation and the baselines."""
import json
import math
from pathlib import Path

import numpy as np
import pytest
from gnuradio import jscc

CODES = Path(__file__).resolve().parents[2] / "codes"
MEASURED = {entry["code"]: entry
            for entry in json.loads((CODES / "measured.json").read_text())["codes"]}
TABLES = [":".join(path.stem.rsplit("-", 1)) for path in sorted(CODES.glob("*.code"))]


def simulate(run_json, code, p, snr_db, frames, *options):
    return run_json("jscc", "simulate", code, "-p", p, "--snr", snr_db, "--frames", frames,
                    "--seed", 7, *options)["points"][0]


@pytest.mark.parametrize("name", TABLES)
def test_each_table_has_its_command_and_does_as_measured(run_json, name):
    code, entry = jscc.Code(name), MEASURED[name]
    assert f"-o {name.replace(':', '-')}.code" in (CODES / "search.sh").read_text()
    assert entry["fingerprint"] == code.fingerprint
    snr_db = next(point["snr_db"] for point in entry["points"] if point["p"] == code.design_p)
    assert 2 <= simulate(run_json, name, code.design_p, snr_db, 1200)["frame_errors"] <= 27


@pytest.mark.slow
def test_the_short_code_keeps_its_waterfall_and_its_floor(run_json):
    assert simulate(run_json, "jc04:3200", 0.04, -5.2, 20000)["fer"] < 0.01
    assert simulate(run_json, "jc04:3200", 0.04, -4.35, 50000)["frame_errors"] <= 8


@pytest.mark.parametrize("words, code", [
    ("-p 0.04", "jc04:12800"), ("-p 0.04 -k 3200", "jc04:3200"), ("-p 0.16 -k 800", "jc16:800"),
    ("-p 0.04 --rate 2", "jc04-double:12800"), ("-p 0.04 --rate 0.5", "jc04-half:12800"),
])
def test_the_recommended_code(run_json, words, code):
    assert run_json("jscc", "recommend", *words.split())["code"] == code


def test_a_table_that_has_a_revision_is_never_recommended():
    replaced = {name.replace("-r2", "") for name in TABLES if "-r2" in name}
    assert replaced == {name for name, entry in MEASURED.items() if "revision" in entry}
    named = {jscc.recommend(p, k).code for p in (0.01, 0.02, 0.08, 0.16) for k in (3200, None)
             if k is None or p != 0.02}
    assert "jc08-r2:12800" in named and not named & replaced


def test_an_snr_between_measurements_is_true(run_json):
    best = jscc.recommend(0.95)
    assert best.invert and not best.at_most
    assert 0.003 < simulate(run_json, best.code, 0.05, best.snr_db, 3000)["fer"] < 0.02


@pytest.mark.parametrize("pack", [np.packbits, np.ravel])
def test_p_is_estimated_from_bytes_or_bits(run_json, pack):
    bits = jscc.bernoulli(10, 8000, 0.08)
    result = run_json("jscc", "recommend", "-i", "-", stdin=pack(bits).tobytes())
    assert (result["p"], result["code"]) == (pytest.approx(bits.mean()), "jc08-r2:12800")


def test_the_defaults_are_the_recommended_codes(run_json):
    short, long = (jscc.recommend(0.04, k).code for k in (3200, None))
    defaults = {line.split()[1] for path in CODES.parent.glob("grc/*.yml")
                for line in path.read_text().splitlines() if line.count(":") == 2
                and line.split()[0] == "default:"}
    assert defaults - {"auto:12800"} == {short, long}
    assert run_json("jscc-monitor", "--frames", 1)["code"] == short
    assert jscc.Code("auto").k == jscc.Code(long).k


@pytest.mark.slow
@pytest.mark.parametrize("p, k, rival", [(0.04, 500, "jc04:500"), (0.04, 100, "gp35-1:100"),
                                         (0.07, 2000, "jc08-r2:2000")])
def test_the_allowed_length_is_used_and_its_snr_is_true(p, k, rival):
    best = jscc.recommend(p, k)
    assert 0.9 * k <= jscc.Code(best.code).k <= k and jscc.Code(best.code).rate >= 0.98
    higher, lower = jscc.simulate(best.code, p, best.snr_db + np.array([0.2, -0.2]), seed=7).fer
    assert higher < 0.01 < lower
    assert jscc.simulate(rival, p, best.snr_db - 0.2, seed=7).fer > 0.01


def test_the_gain_of_the_thorough_decoder_is_true():
    best = jscc.recommend(0.04, 128)
    assert best.code == "jc04-short:128" and best.thorough_gain_db > 1
    rates = jscc.simulate(best.code, 0.04, best.snr_db - best.thorough_gain_db, frames=2500,
                          algorithm="thorough", seed=7)
    assert 0.004 < rates.fer < 0.017


@pytest.mark.parametrize("p, rows, fails_db, works_db", [
    (0.02, 42, -7.9, -6.7), (0.04, 27, -5.5, -4.4), (0.1, 12, -2.2, -1.0)])
def test_the_baseline_has_the_joint_codes_n_and_fails_as_seldom_as_it_may(run_json, p, rows,
                                                                          fails_db, works_db):
    result = run_json("jscc", "simulate", "jc04:3200", "--separate", "nr", "-p", p, "--snr",
                      f"{fails_db}:{works_db}:{works_db - fails_db:.1f}", "--frames", 1000,
                      "--errors", 30)
    assert (result["n"], result["separate_bits"]) == (3200, 3200)
    assert int(result["code"].split(":")[0].split("-")[-1]) == pytest.approx(rows, abs=1)
    assert result["points"][0]["fer"] > 0.05 and result["points"][1]["fer"] < 0.018


def test_the_shorter_base_graphs_are_the_first_rows_of_the_whole():
    whole = jscc.Protograph(CODES / "nr-bg2.json").matrix
    assert whole.shape == (42, 52) and whole.sum() == 197
    for rows in (27, 30):
        assert np.array_equal(jscc.Protograph(CODES / f"nr-bg2-{rows}.json").matrix,
                              whole[:rows, :10 + rows])


@pytest.mark.parametrize("words, cause", [("nr -p 0.3", "highest rate is 5/6"),
                                          ("NR -p 0.04", "nr or a number"),
                                          ("nr -p auto", "as a number")])
def test_a_baseline_that_cannot_be_is_named(run, words, cause):
    said = run("jscc", "simulate", "jc04:800", "--snr", 0, "--separate", *words.split(), status=2)
    assert cause in said.stderr.decode()


@pytest.mark.parametrize("words, cause", [
    ("-p 0.4", "jscc-tx compresses any file"), ("-p 0.04 --rate 3", "no shipped code"),
    ("-p 0.04 --rate 5", "4.127"), ("-p 0.04 -k 20", "allow a longer one"), ("-i -", "empty"),
    ("", "either -p P, or -i FILE"), ("-p 1", "out of range"),
])
def test_what_no_code_serves_is_named(run, words, cause):
    assert cause in run("jscc", "recommend", *words.split(), status=2).stderr.decode()


def test_ideal_compression_fails_as_often_as_frames_are_too_heavy(run_json):
    """On a clean channel, 140 bits index the lightest frames of 500, and no others."""
    words, fits = 2**140, 0
    for weight in range(501):
        taken = min(words, math.comb(500, weight))
        words -= taken
        fits += taken * 0.04**weight * 0.96**(500 - weight)
    point = simulate(run_json, f"{CODES}/nr-bg2-27.json:140", 0.04, 20, 20000, "--separate", 500)
    assert point["fer"] == pytest.approx(1 - fits, rel=0.1) and 0.03 < 1 - fits < 0.3


def test_the_finite_length_limit_falls_to_shannons():
    limits = [jscc.finite_length_limit(0.04, k, k) for k in (512, 3200, 12800, 10**9)]
    assert limits == pytest.approx([-4.75, -6.02, -6.49, jscc.shannon_limit(0.04)], abs=0.01)
