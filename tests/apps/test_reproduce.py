"""jscc-reproduce: its list, its commands, and a figure of each kind."""
import json

import pytest
from gnuradio import jscc
from gnuradio.jscc._apps.jscc_reproduce.figures import all_figures

FIGURES = all_figures()


def test_the_list_has_every_figure_and_a_wrong_name_gets_help(run):
    assert set(FIGURES) <= set(run("jscc-reproduce").stdout.decode().split())
    assert b"generic-13a or generic-13b" in run("jscc-reproduce", "generic-13", status=2).stderr
    assert b".png" in run("jscc-reproduce", "generic-9", "-o", "a.jpg", status=2).stderr


def test_the_typed_matrices_have_the_papers_thresholds():
    opt2 = FIGURES["linking-4"].files["opt2.json"]
    worse, usual = (jscc.channel_threshold(one, 0.01)
                    for one in (jscc.Protograph(opt2["matrix"], opt2["columns"]), "dp01"))
    assert worse > usual + 0.5
    own = FIGURES["generic-10"].files["equation-21.json"]
    assert jscc.source_threshold(own["matrix"], columns=own["columns"]) == pytest.approx(0.1156,
                                                                                         abs=0.0003)


def test_a_figure_is_drawn_and_its_results_are_kept(run, tmp_path):
    run("jscc-reproduce", "complexity-C1", "-o", "figure.svg", "--results", "kept")
    assert "Iteration limit" in (tmp_path / "figure.svg").read_text()
    result = json.loads((tmp_path / "kept/complexity-C1-1.json").read_text())
    assert result["protograph"] == "dp04-fast" and len(result["rows"]) == 6


@pytest.mark.slow
@pytest.mark.parametrize("name", ["linking-4", "polar-6"])
def test_a_simulated_figure_has_each_curve_down_to_no_errors(run, tmp_path, name):
    run("jscc-reproduce", name, "--frames", 5, "-o", "figure.svg", "--results", "kept", timeout=300)
    for index, curve in enumerate(FIGURES[name].curves, 1):
        points = json.loads((tmp_path / f"kept/{name}-{index}.json").read_text())["points"]
        assert points[0]["snr_db"] == curve.first_db and points[-1]["frame_errors"] == 0
        assert curve.label in (tmp_path / "figure.svg").read_text()
