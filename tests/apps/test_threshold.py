"""Thresholds, against an independent recomputation of the papers' tables and known values."""
import json

import numpy as np
import pytest
from gnuradio import jscc

# A protograph, its SNR unit, values of p, iteration limits, and the threshold for each.
CHANNEL_THRESHOLDS = [
    ("ar3a", "source", "0.04,0.08,0.12,0.16,0.20", "200", [-5.918, -3.414, -1.690, -0.094, 2.082]),
    ("ar4ja", "source", "0.04,0.08,0.12,0.16,0.20", "200", [-5.767, -3.188, -1.408, 0.522, 3.558]),
    ("gp35-1", "source", "0.04,0.08,0.12,0.16,0.20", "200", [-6.101, -3.169, -1.148, 0.563, 2.299]),
    ("gp35-2", "source", "0.04,0.08,0.12,0.16,0.20", "200", [-5.798, -3.022, -1.227, 0.194, 1.382]),
    ("gp35-3", "source", "0.04,0.08,0.12,0.16,0.20", "200", [-5.783, -3.197, -1.368, 0.229, 2.059]),
    ("gp35-4", "source", "0.04,0.08,0.12,0.16,0.20", "200",
     [-4.459, -2.646, -1.301, -0.185, 0.816]),
    ("gp47-1", "source", "0.04", "200", [-6.164]),
    ("gp47-2", "source", "0.04", "200", [-5.910]),
    ("dp01", "compressed", "0.01,0.02", "200", [-3.100, -1.131]),
    ("dp01-link", "compressed", "0.01,0.02", "200", [-3.678, -1.439]),
    ("dp04", "compressed", "0.04,0.06", "200", [-1.637, -0.446]),
    ("dp04-link", "compressed", "0.04", "200", [-2.542]),
    ("dp06-link", "compressed", "0.06", "200", [-1.106]),
    ("dp04-fast", "compressed", "0.04", "20,25,30,50,80,100",
     [0.200, -0.526, -1.027, -1.998, -2.452, -2.576]),
]
SOURCE_THRESHOLDS = {
    "ar3a": 0.2289, "ar4ja": 0.2129, "gp35-1": 0.2506, "gp35-2": 0.2757, "gp35-3": 0.2422,
    "gp35-4": 0.3243, "gp47-1": 0.2909, "gp47-2": 0.2759, "dp01": 0.0285,
}


@pytest.mark.parametrize("name, unit, p, iterations, expected", CHANNEL_THRESHOLDS)
def test_channel_thresholds(run_json, name, unit, p, iterations, expected):
    result = run_json("jscc", "threshold", name, "-p", p, "--iterations", iterations,
                      "--snr-per", unit, *["--target", "all"] * (iterations != "200"))
    found = [row["channel_threshold_db"] for row in result["rows"]]
    assert found == pytest.approx(expected, abs=0.015)
    assert result["channel_threshold_db"] == found[0] > result["shannon_limit_db"]


@pytest.mark.parametrize("name", SOURCE_THRESHOLDS)
def test_source_thresholds(name):
    assert jscc.source_threshold(name) == pytest.approx(SOURCE_THRESHOLDS[name], abs=0.001)


def test_the_source_threshold_of_zhan_and_laus_equation_21(tmp_path):
    source = [[3, 2, 1, 1, 0, 1, 0, 0], [2, 3, 1, 0, 1, 0, 1, 0], [3, 3, 0, 0, 0, 0, 0, 1],
              [3, 0, 1, 2, 2, 1, 1, 1], [0] * 8, [0, 0, 1, 0, 0, 0, 0, 0], [0] * 8,
              [0, 0, 1, 0, 0, 0, 0, 0]]
    np.savetxt(tmp_path / "matrix", np.hstack([source, np.eye(8)]))
    found = jscc.source_threshold(tmp_path / "matrix", columns="s" * 8 + "t" * 8)
    assert found == pytest.approx(0.1156, abs=0.0002)


def test_the_true_j_function():
    assert jscc.channel_threshold("ar4ja", 0.04, method="exact") == pytest.approx(-5.740, abs=0.005)


# The known thresholds of the regular (3, 6) code.
@pytest.mark.parametrize("model, sigma", [("awgn", 0.881), ("rayleigh", 0.703)])
def test_density_evolution_on_the_regular_code(tmp_path, model, sigma):
    (tmp_path / "regular").write_text(json.dumps({"columns": "bt", "matrix": [[3, 3]]}))
    for method, tolerance in (("density", 0.001), ("pexit", 0.01)):
        snr_db = jscc.channel_threshold(tmp_path / "regular", 0.5, method=method, model=model,
                                        iterations=1000)
        assert 10**(-snr_db / 20) == pytest.approx(sigma, abs=tolerance)


def test_a_protograph_that_never_converges_gets_that_answer(run, run_json, tmp_path):
    stuck = {"columns": "spt", "matrix": [[1, 2, 1], [1, 2, 2]]}
    (tmp_path / "stuck").write_text(json.dumps(stuck))
    for method in ("pexit", "exact", "density"):
        result = run_json("jscc", "threshold", "stuck", "-p", 0.04, "--method", method)
        assert result["channel_threshold_db"] is None and result["source_threshold"] is None
    assert b"never converges" in run("jscc", "threshold", "ar4ja", "-p", 0.3).stdout
    assert jscc.channel_threshold("ar4ja", 0.3) is None


def test_figures_of_a_protograph_that_cannot_encode_come_with_a_warning(run):
    result = run("jscc", "threshold", "ar4ja", "--columns", "ssstt", "-p", 0.04, "--json")
    assert b"cannot encode" in result.stderr and json.loads(result.stdout)["encodable"] is False


@pytest.mark.parametrize("words, cause", [
    ("-p 0.04,2", "p = 2 is out of range"), ("-p 0.04,", "must be a number"),
    ("-p 0.04 --iterations 2.5", "whole numbers"), ("-p 0.04 --iterations 0", "limit of 0"),
    ("-p 0.04 --method exit", "pexit, exact or density"), ("-p 0.04 --columns st", "5 columns"),
])
def test_bad_input_is_named(run, words, cause):
    result = run("jscc", "threshold", "ar4ja", *words.split(), status=2)
    assert cause in result.stderr.decode() and not result.stdout


@pytest.mark.parametrize("limit, snr_db, better, worse", [
    (20, -3.8, "dp04-fast", "dp04"), (10, -1.6, "gp35-1", "gp35-4")])
def test_few_iterations_rank_codes_as_real_frames_do(limit, snr_db, better, worse):
    def threshold(name, **options):
        return jscc.channel_threshold(name, 0.04, iterations=limit, **options)

    ours, theirs = (jscc.simulate(f"{name}:3200", 0.04, snr_db, frames=200, algorithm="flooding",
                                  max_iterations=limit).frame_errors for name in (better, worse))
    assert 1.5 * ours < theirs and threshold(better) < threshold(worse)
    assert threshold(better, target="all") > threshold(worse, target="all")


def test_a_target_does_not_excuse_columns_that_never_converge():
    loose = jscc.channel_threshold("ar4ja", 0.04, iterations=199, target=0.1)
    assert loose == pytest.approx(jscc.channel_threshold("ar4ja", 0.04), abs=0.002)
    with pytest.raises(ValueError, match="out of range"):
        jscc.channel_threshold("ar4ja", 0.04, target=0.5)


def test_python_warns_of_a_protograph_that_cannot_encode_and_takes_arrays():
    with pytest.warns(RuntimeWarning, match="cannot encode"):
        jscc.channel_threshold("ar4ja", 0.04, columns="ssstt")
    assert jscc.channel_threshold("ar4ja", [0.04, 0.12, 0.3]) == pytest.approx(
        [-5.767, -1.408, np.nan], abs=0.015, nan_ok=True)


@pytest.mark.parametrize("name", ["ar4ja", "gp47-1", "dp04"])
def test_the_chart_at_an_snr_closes_at_the_threshold(name):
    def narrowest(snr_db):
        chart = jscc.exit_chart(name, 0.04, snr_db=snr_db)
        known = ~np.isnan(chart.outer)
        returned = np.interp(chart.inner, chart.a_priori[known], chart.outer[known])
        return min((returned - chart.a_priori)[3:80])

    threshold = jscc.channel_threshold(name, 0.04, iterations=3000)
    assert narrowest(threshold - 0.1) < 0 < narrowest(threshold + 0.1)
