"""Weight distributions, against Gallager's closed form and the published ratios."""
import numpy as np
import pytest
from gnuradio import jscc
from hypothesis import given
from hypothesis import strategies as st


def gallager_exponent(column_degree, row_degree, weight):
    x = np.exp(np.linspace(-12, 0, 200_000))
    even = np.log(((1 + x)**row_degree + (1 - x)**row_degree) / 2) / row_degree
    entropy = -weight * np.log(weight) - (1 - weight) * np.log(1 - weight)
    return column_degree * (even - weight * np.log(x)).min() - (column_degree - 1) * entropy


@pytest.mark.parametrize("degree, ratio", [(3, 0.0227), (4, 0.0627)])
def test_regular_codes_have_gallagers_distribution(degree, ratio):
    found = jscc.weight_distribution([[degree, degree]], columns="bt")
    expected = [gallager_exponent(degree, 2 * degree, weight) for weight in found.weights[5:]]
    assert found.exponents[5:] == pytest.approx(expected, abs=1e-6)
    assert found.tmdr == pytest.approx(ratio, abs=0.0001)


@pytest.mark.parametrize("name, ratio, tolerance", [
    ("ar4ja", 0.0144, 0.0001), ("gp35-3", 0.0035, 0.001), ("gp47-2", 0.007, 0.0015),
    *((name, None, 0) for name in ("ar3a", "gp35-1", "gp35-2", "gp35-4", "gp47-1")),
])
def test_the_papers_verdicts(run_json, name, ratio, tolerance):
    result = run_json("jscc", "distance", name)
    assert result["tmdr"] == (ratio and pytest.approx(ratio, abs=tolerance))
    assert result["marginal"] == (name == "gp35-3")


def test_counting_only_the_source_gives_all_of_its_words():
    found = jscc.weight_distribution("ar4ja", counted="s")
    weight = found.weights
    entropy = -weight * np.log(weight) - (1 - weight) * np.log(1 - weight)
    assert found.exponents == pytest.approx(entropy, rel=1e-3)


@pytest.mark.slow
@given(st.lists(st.integers(0, 3), min_size=15, max_size=15), st.permutations(range(3)))
def test_any_protograph_gets_one_answer_in_any_order(entries, order):
    matrix = np.maximum(np.reshape(entries, (3, 5)), np.eye(3, 5) + np.eye(3, 5, 2))
    found = jscc.weight_distribution(matrix, columns="ssptt")
    mirrored = jscc.weight_distribution(matrix[order, ::-1], columns="ttpss")
    assert np.isfinite(found.exponents).all()
    assert found.exponents == pytest.approx(mirrored.exponents, abs=2e-4)
    assert found.exponents[-1] >= np.log(2) / 2 - 1e-5  # 2^k words, and 2 k counted bits


@pytest.mark.parametrize("matrix, counted, cause", [
    ([[1, 1, 1], [0, 0, 1]], "stb", "row 2 has one edge"), ([[1, 1, 1], [0, 2, 1]], "x", "roles"),
    ([[1, 1, 1], [0, 2, 1]], "b", "roles"), (np.ones((100, 3)), "stb", "limit for distances"),
])
@pytest.mark.filterwarnings("ignore:no code has these figures")
def test_bad_input_is_named(matrix, counted, cause):
    with pytest.raises(ValueError, match=cause):
        jscc.weight_distribution(matrix, counted=counted, columns="stt")
