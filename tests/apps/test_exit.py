"""EXIT charts and trajectories, against closed forms and against the real decoder."""
import numpy as np
import pytest
from gnuradio import jscc


def entropy(p):
    return -p * np.log2(p) - (1 - p) * np.log2(1 - p)


def narrowest_gap(curves, a_priori):
    """How much one trip through the columns and the checks gains, at the least."""
    back = np.interp(curves["inner"], a_priori, curves["outer"])
    return (back - a_priori)[:90].min()


def test_the_tunnel_closes_near_the_papers_estimate_of_a_quarter(run_json):
    result = run_json("jscc", "exit", "gp35-1", "-p", "0.2,0.3")
    a_priori = np.array(result["a_priori"])
    wide, closed = (narrowest_gap(curves, a_priori) for curves in result["curves"])
    assert wide > 0 > closed


def test_the_inner_curve_starts_from_the_prior():
    chart = jscc.exit_chart("gp35-1", 0.1)
    assert chart.inner[0] == pytest.approx(7 / 12 * (1 - entropy(0.1)))  # 7 of 12 edges are source
    assert (chart.inner[-1], chart.outer[0], chart.outer[-1]) == pytest.approx((1, 0, 1))


def test_density_evolution_predicts_the_flooding_decoder(run_json):
    curves, = run_json("jscc", "exit", "ar4ja:50000", "--snr", -4.8, "--method", "density",
                       "--frames", 8, "--iterations", 50)["curves"]
    assert curves["predicted"][0] == pytest.approx(1 - entropy(0.04), abs=0.001)
    assert curves["measured"] == pytest.approx(curves["predicted"], abs=0.015)
    assert len(curves["measured"]) == 51 and curves["measured"][-1] > 0.999


def test_a_trajectory_ends_at_1_only_above_the_threshold():
    assert jscc.predict_trajectory("ar4ja", 0.04, -5.7)[-1] > 0.9999
    assert jscc.predict_trajectory("ar4ja", 0.04, -5.85)[-1] < 0.9
    assert jscc.measure_trajectory("ar4ja:3200", 0.04, -7, frames=4, iterations=30)[-1] < 0.8


def test_layers_gain_information_about_twice_as_fast():
    flooding, layered = (jscc.measure_trajectory("ar4ja:9000", 0.04, -4.5, algorithm=name, frames=4)
                         for name in ("flooding", "int8"))
    assert 1.5 < np.argmax(flooding > 0.9) / np.argmax(layered > 0.9) < 2.5


def test_a_measurement_does_not_depend_on_the_threads_or_on_how_the_code_is_named(run, run_json):
    run("jscc", "lift", "ar4ja", "-k", 12800, "-o", "saved.code")
    results = [run_json("jscc", "exit", name, "--snr", -5, "--frames", 5, "--threads", threads)
               for name, threads in (("ar4ja", 1), ("ar4ja:12800", 2), ("saved.code", 3))]
    assert results[0] == results[1] == results[2]


@pytest.mark.parametrize("words, cause", [
    ("ar4ja:12", "k = 12 is out of range"), ("ar4j", 'did you mean "ar4ja"'),
    ("ar4ja --snr 200", "out of range"), ("ar4ja --snr x", "--snr must be a number"),
    ("ar4ja --columns bbttt", "every column is sent"), ("ar4ja --snr 0 --decoder x", "flooding"),
    ("ar4ja --columns sssst --snr 0", "--frames 0 only predicts"),
])
def test_bad_input_is_named(run, words, cause):
    result = run("jscc", "exit", *words.split(), status=2)
    assert cause in result.stderr.decode() and not result.stdout
