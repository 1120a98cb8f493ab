"""Protographs as people type them: the same as the clean file, or refused with the cause."""
import numpy as np
import pytest
from gnuradio import jscc
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from typed_forms import AMBIGUOUS, AR4JA, ORDINARY, PLAIN, TEXTS


@pytest.mark.parametrize("form", ORDINARY)
def test_an_ordinary_file_gives_the_clean_matrix(tmp_path, form):
    (tmp_path / "typed").write_bytes(ORDINARY[form])
    assert jscc.Protograph(tmp_path / "typed", "ssptt").matrix.tolist() == AR4JA.tolist()


@pytest.mark.parametrize("form", AMBIGUOUS)
def test_an_ambiguous_file_is_refused(tmp_path, form):
    content, cause = AMBIGUOUS[form]
    (tmp_path / "typed").write_bytes(content)
    with pytest.raises(ValueError, match=cause):
        jscc.Protograph(tmp_path / "typed", "ssptt")


def test_a_code_takes_its_roles_from_a_heading_or_an_option(tmp_path):
    (tmp_path / "headed").write_text(TEXTS["markdown"])
    (tmp_path / "plain").write_text(PLAIN)
    names = "ar4ja:100", f"{tmp_path}/headed:100", f"{tmp_path}/plain:100,columns=ssptt"
    assert len({jscc.Code(name).fingerprint for name in names}) == 1


@given(arrays(int, st.tuples(st.integers(1, 4), st.integers(2, 30)), elements=st.integers(1, 12)),
       st.sampled_from([" ", "\t", ",", ";", ", ", " & ", repr, str]))
def test_any_matrix_survives_any_separator(tmp_path_factory, matrix, form):
    matrix = np.where(matrix.sum(1, keepdims=True) > 255, 1, matrix)
    end = " \\\\\n" if form == " & " else "\n"
    path = tmp_path_factory.getbasetemp() / "separated"
    path.write_text(form(matrix) if callable(form)
                    else "".join(form.join(map(str, row)) + end for row in matrix))
    assert np.array_equal(jscc.Protograph(path, "s" + "t" * (matrix.shape[1] - 1)).matrix, matrix)
