"""The searches: against brute force and the papers' winners, and when things go wrong."""
import itertools
import json
import signal
import subprocess

import numpy as np
import pytest
from gnuradio import jscc

FSTCT = "jscc search fstct --rows 3 --columns ssptt -p 0.04".split()
QUICK = {"population": 40, "generations": 150, "finalists": 1, "check_density": False}


@pytest.mark.slow
def test_the_3_by_5_winner_beats_the_papers_and_lifts_to_a_code_that_works(run, run_json, tmp_path):
    result = run_json(*FSTCT, "--min-source-threshold", 0.228, "-o", "winner.json")
    thresholds = [one["channel_threshold_db"] for one in result["best"]]
    assert thresholds == sorted(thresholds) and thresholds[0] <= -6.10
    assert any(value == pytest.approx(-6.102, abs=0.002) for value in thresholds)  # the paper's
    for one in result["best"]:
        assert one["source_threshold"] >= 0.228
        assert abs(one["density_threshold_db"] - one["channel_threshold_db"]) < 0.3
    (tmp_path / "result.json").write_text(json.dumps(result))
    fingerprints = {run_json("jscc", "lift", name, "-k", 12800, "-o", "code")["fingerprint"]
                    for name in ("winner.json", "result.json")}
    assert len(fingerprints) == 1
    below, above = run_json("jscc", "simulate", "code", "-p", 0.04, "--frames", 100, "--snr",
                            f"{thresholds[0] - 0.6}:{thresholds[0] + 0.6}:1.2")["points"]
    assert below["fer"] > 0.8 and above["fer"] < 0.05


def test_skipping_permutations_loses_nothing():
    def threshold(matrix):
        try:
            jscc.Protograph(matrix, "sstt").lift(64)
        except ValueError:
            return None
        return jscc.channel_threshold(matrix, 0.04, columns="sstt")

    matrices = (np.reshape(entries, (2, 4)) for entries in itertools.product((0, 1), repeat=8))
    expected = {threshold(matrix) for matrix in matrices if matrix.sum(1).min() >= 2} - {None}
    found = jscc.search_fstct(2, "sstt", 0.04, max_entry=1, min_row_degree=2, max_degree_one=4,
                              max_degree_two=4, finalists=100, check_density=False)
    assert found.strategy == "exhaustive" and len(expected) > 3
    assert {one.channel_threshold_db for one in found.best} == expected


@pytest.mark.parametrize("strategy", ["differential", "genetic"])
@pytest.mark.slow
def test_winners_keep_to_the_constraints_whatever_the_threads(strategy):
    def search(**options):
        return jscc.search_fstct(4, "ssspttt", 0.04, strategy=strategy, min_source_threshold=0.25,
                                 max_entry=2, max_edges=22, max_column_degree=7, **QUICK,
                                 **options).best[0]

    winner = search(threads=1)
    matrix = winner.protograph.matrix
    degrees = matrix.sum(0)
    assert matrix.max() <= 2 and matrix.sum() <= 22 and matrix.sum(1).min() >= 3
    assert degrees[3] == degrees.max() <= 7 and sum(degrees == 1) <= 1 and sum(degrees == 2) <= 2
    assert winner.source_threshold >= 0.25 and winner.channel_threshold_db < -5.5
    assert (search(threads=3).protograph.matrix == matrix).all()
    assert (search(seed=2).protograph.matrix != matrix).any()


def test_the_distance_filter():
    found = jscc.search_fstct(3, "ssptt", 0.04, min_distance_ratio=0.01, strategy="genetic",
                              **QUICK)
    assert jscc.weight_distribution(found.best[0].protograph).tmdr == found.best[0].tmdr >= 0.01


@pytest.mark.parametrize("name, p, entry", [("dp01", 0.01, 3), ("dp04", 0.04, 2)])
def test_a_link_as_good_as_the_papers_and_nothing_else_changed(name, p, entry):
    given = jscc.Protograph(name).matrix
    winner = jscc.search_link(name, p, max_entry=entry, **QUICK).best[0]
    assert winner.channel_threshold_db <= jscc.channel_threshold(f"{name}-link", p)
    rows, columns = np.nonzero(winner.protograph.matrix != given)
    size = given[:, :8].any(1).sum()
    assert rows.max() < size and columns.min() >= given.shape[1] - size


def test_a_faster_channel_matrix_with_no_more_edges():
    given = jscc.Protograph("dp04-fast").matrix
    winner = jscc.search_complexity("dp04-fast", 0.04, 20, keep_columns=5, **QUICK).best[0]
    matrix = winner.protograph.matrix
    assert winner.channel_threshold_db < jscc.channel_threshold("dp04-fast", 0.04, iterations=20)
    assert matrix.sum() <= given.sum()
    assert (matrix[:4] == given[:4]).all() and (matrix[:, :13] == given[:, :13]).all()


@pytest.mark.slow
def test_ctrl_c_keeps_the_best_so_far(tmp_path):
    words = "jscc search link dp04 -p 0.04 --generations 1000000 -o winner.json --json".split()
    with subprocess.Popen([*words, "--threads", "1"], cwd=tmp_path, stdout=subprocess.PIPE,
                          stderr=subprocess.PIPE) as search:
        progress = next(line for line in search.stderr if b"best" in line)
        search.send_signal(signal.SIGINT)
        result = json.loads(search.communicate(timeout=60)[0])
    assert b"candidates, best" in progress and search.returncode == 0 and result["interrupted"]
    assert jscc.Protograph(tmp_path / "winner.json").matrix.tolist() == result["best"][0]["matrix"]


def test_python_can_end_a_search_and_sees_its_callbacks_errors():
    def interrupt(_):
        signal.raise_signal(signal.SIGINT)

    for progress in (interrupt, lambda state: state.candidates < 500):
        result = jscc.search_link("dp04", 0.04, generations=10**6, finalists=1, progress=progress)
        assert result.interrupted and result.best[0].density_threshold_db is None
    with pytest.raises(ZeroDivisionError):
        jscc.search_link("dp04", 0.04, finalists=1, progress=lambda state: 1 / 0)
    with pytest.raises(ValueError, match="max_entry cannot be 1.5"):
        jscc.search_link("dp04", 0.04, max_entry=1.5)
    with pytest.raises(TypeError, match="no keyword 'keep_columns'"):
        jscc.search_link("dp04", 0.04, keep_columns=1)


def test_annealing_reaches_a_high_source_degree(run_json):
    words = "-p 0.012 --min-source-degree 4 --population 4 --generations 600 --finalists 1"
    best = run_json("jscc", "search", "anneal", *words.split(), "--skip-density")["best"][0]
    assert min(sum(column) for column, role in zip(zip(*best["matrix"]), best["columns"])
               if role == "s") >= 4


@pytest.mark.parametrize("words, cause", [
    ("fstct --rows 4 --columns ssptt", "they need 3"),
    ("fstct --rows 3 --columns ssxtt", "letter 3"),
    ("fstct --rows 3 --columns ssptt --max-column-degree 2", "impossible: no column's degree"),
    ("fstct --rows 3 --columns ssptt --min-row-degree 20", "impossible: rows of degree 20"),
    ("fstct --rows 3 --columns ssptt --max-edges 9", "impossible: the limits on degrees need 12"),
    ("fstct --rows 3 --columns ssptt --max-threshold -8", "below the Shannon limit"),
    ("fstct --rows 3 --columns ssptt --max-entry 0", "largest entry, 0, is out of range"),
    ("fstct --rows 3 --columns ssptt --min-source-threshold 0.6", "0.6, is out of range"),
    ("fstct --rows 3 --columns ssptt --method density", "too slow"),
    ("fstct --rows 3 --columns ssptt -o no/such", "no/such"),
    ("fstct --rows 2 --columns sstt --max-threshold -6.9", "above the limit of -6.9"),
    ("fstct --rows 1 --columns sst --min-source-threshold 0.4", "source threshold of 0.4"),
    ("fstct --rows 5 --columns ssssptttt --strategy exhaustive", "too large to finish"),
    (f"fstct --rows 40 --columns {'s' * 40}{'t' * 40}", "too large to finish"),
    ("link dp04 --generations 2000000000", "too large to finish"),
    ("link ar4ja", "not a double protograph"),
    ("complexity dp04 --iterations 20 --max-edges 30", "37 are fixed"),
    ("complexity dp04 --iterations 20 --keep-columns 8", "no entry is left"),
    ("complexity dp04 --iterations 1 --generations 5", "converges at p = 0.04 within 1 iter"),
    ("links dp04", "fstct, link, complexity, anneal or refine"),
])
def test_bad_input_is_named(run, words, cause):
    result = run("jscc", "search", *words.split(), "-p", 0.04, status=2)
    assert cause in result.stderr.decode() and not result.stdout


def test_a_search_for_several_p_lowers_the_largest_gap_among_them(run_json):
    def largest_gap(protograph):
        return max(jscc.channel_threshold(protograph, p) - jscc.shannon_limit(p, 0.5)
                   for p in (0.5, 0.03))

    found = run_json("jscc", "search", "anneal", "--columns", "sstttt", "-p", "0.5,0.03",
                     "--population", 4, "--generations", 1500, "--skip-density", "--finalists", 1)
    best = found["best"][0]
    gap = largest_gap(jscc.Protograph(best["matrix"], best["columns"]))
    assert found["other_p"] == [0.03] and best["largest_gap_db"] == pytest.approx(gap, abs=0.01)
    alone = jscc.search_anneal("sstttt", 0.5, population=4, generations=1500, check_density=False)
    assert gap < min(1.6, largest_gap(alone.best[0].protograph) - 0.5)
