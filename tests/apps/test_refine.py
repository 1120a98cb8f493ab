"""Annealing, refining, and the search for weak sets."""
import json
import signal
import subprocess

import pytest
from gnuradio import jscc

ANNEAL = ("jscc search anneal -p 0.04 --size 4 --population 4 --generations 600 --finalists 1 "
          "--skip-density").split()
REFINE = "jscc search refine ar4ja:200 --max-floor 1e-3 -o refined".split()


def interrupt(words, folder, wait_until):
    with subprocess.Popen([*words, "--checkpoint", "saved", "--threads", "1", "--json"], cwd=folder,
                          stdout=subprocess.PIPE) as search:
        wait_until((folder / "saved").exists)
        search.send_signal(signal.SIGINT)
        result = json.loads(search.communicate(timeout=60)[0])
    assert result["interrupted"]
    return result


def test_annealing_beats_the_papers_and_resumes_to_the_same_winner(tmp_path):
    def anneal(**options):
        return jscc.search_anneal("sssspptttt", 0.04, population=4, generations=1500, iterations=60,
                                  finalists=1, check_density=False, **options)

    winner = anneal().best[0]
    assert winner.channel_threshold_db < jscc.channel_threshold("gp47-1", 0.04, iterations=60)
    saved = tmp_path / "saved"
    assert anneal(checkpoint=saved, progress=lambda state: state.candidates < 2000).interrupted
    assert 0 < json.loads(saved.read_text())["state"]["generation"] < 1500
    resumed = anneal(checkpoint=saved, threads=3).best[0]
    assert resumed.protograph.matrix.tolist() == winner.protograph.matrix.tolist()


def test_annealing_keeps_to_the_rate_and_the_degrees(run_json):
    winner = run_json(*ANNEAL, "--rate", 2, "--max-row-degree", 9)["best"][0]
    protograph = jscc.Protograph(winner["matrix"], winner["columns"])
    assert protograph.rate == 2 and protograph.matrix.sum(1).max() <= 9
    assert protograph.matrix.sum(0)[:4].min() >= 3


@pytest.mark.slow
def test_an_interrupted_refinement_leaves_a_code_and_resumes(run_json, tmp_path, wait_until):
    stopped = interrupt([*REFINE, "--rounds", "100000"], tmp_path, wait_until)
    assert jscc.Code(tmp_path / "refined").fingerprint == stopped["fingerprint"]
    rounds = ["--rounds", stopped["rounds"] + 3]
    expected = run_json(*REFINE, *rounds)
    assert run_json(*REFINE, *rounds, "--checkpoint", "saved") == expected
    assert expected["changes"] > 0 and (expected["k"], expected["n"]) == (200, 200)


@pytest.mark.slow
def test_refining_lowers_the_error_rate_on_frames_that_it_never_saw():
    first = jscc.Code("gp35-4:400")
    refined, _ = jscc.search_refine(first, rounds=15, max_floor=1e-3)
    bits = jscc.bernoulli(10000, 400, 0.04, seed=99)
    before, after = ((code.decode(jscc.transmit(code.encode(bits), -3), 0.04) != bits).any(1).sum()
                     for code in (first, refined))
    assert after < 0.7 * before


@pytest.mark.slow
def test_the_simulated_floor_lies_in_the_estimated_range(run_json):
    floor = run_json("jscc", "info", "gp35-2:3200", "--floor", -4)["floor"]
    point = run_json("jscc", "simulate", "gp35-2:3200", "-p", 0.04, "--snr", -4,
                     "--frames", 100000, "--errors", 30)["points"][0]
    assert point["frame_errors"] >= 10
    assert floor["fer"] < point["fer_high"] and point["fer_low"] < floor["fer_high"]
    assert jscc.estimate_floor("ar4ja:3200", snr_db=-4).fer_high < floor["fer"]


def test_a_planted_light_word_is_found(tmp_path):
    """Two equal block columns make 31 codewords of weight 2."""
    (tmp_path / "qc").write_text("6 3 31\n0 0 0 0 -1 -1\n1 1 7 12 0 -1\n5 5 17 3 9 0\n")
    floor = jscc.estimate_floor(tmp_path / "qc", snr_db=5)
    worst = floor.sets[0]
    assert worst.fer <= floor.fer < floor.fer_high
    assert (worst.source_bits, worst.open_checks, worst.count) == (2, 0, 31)


@pytest.mark.parametrize("words, cause", [
    ("search anneal -p 0.04 --rate 5", "4.127"),
    ("search refine sdpc:64 -o out", "quasi-cyclic"),
    ("search refine ar4ja:64 -o out --max-floor 0", "floor"), ("info sdpc:64 --floor 0", "LDPC"),
    ("search refine ar4ja:64 -o out --checkpoint out", "a file of its own"),
])
def test_bad_input_is_named(run, words, cause):
    assert cause in run("jscc", *words.split(), status=2).stderr.decode()
