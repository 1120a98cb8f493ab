"""Protographs that are typed in Python."""
import numpy as np
import pytest
from gnuradio import jscc

AR4JA = [[1, 0, 2, 0, 0], [0, 1, 3, 1, 1], [0, 2, 1, 2, 1]]


def test_a_typed_matrix_lifts_to_the_catalogues_code_and_back():
    code = jscc.Protograph(AR4JA, "ssptt").lift(400)
    assert code.fingerprint == jscc.Code("ar4ja:400").fingerprint
    assert jscc.Protograph(code).matrix.tolist() == AR4JA


def test_a_saved_protograph_opens_whole(tmp_path):
    jscc.Protograph(np.array(AR4JA).T.copy().T, "sbptt", design_p=0.1).save(tmp_path / "saved")
    opened = jscc.Protograph(tmp_path / "saved")
    assert (opened.matrix.tolist(), opened.columns, opened.design_p) == (AR4JA, "sbptt", 0.1)


@pytest.mark.parametrize("matrix, columns, cause", [
    ([[1, -1]], "st", "column 2 must be a whole number"), ([[1, 1.5]], "st", "not 1.5"),
    ([[1, 1], [0, 0]], "st", "row 2 of the matrix has no edges"), ([1, 1], "st", "rows of numbers"),
    ([[1, 0]], "st", "column 2 of the matrix has no edges"), ([[1, 1]], "stt", "gives 3 roles"),
    ([[1, 1], [1]], "st", "rows of numbers"), ([[1, 1]], None, "roles are missing"),
    (np.ones((0, 2)), "st", "has 0 columns"), (np.ones((300, 2)), "st", "larger than the limit"),
])
def test_a_bad_matrix_is_named(matrix, columns, cause):
    with pytest.raises(ValueError, match=cause):
        jscc.Protograph(matrix, columns)
