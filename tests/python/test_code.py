"""jscc.Code, and the matrices that it exports."""
import json

import numpy as np
import pytest
from gnuradio import jscc
from hypothesis import given, strategies as st


def read_alist(path):
    """The ones as a set of (row, column), after checking that both halves agree."""
    lines = [list(map(int, line.split())) for line in path.read_text().splitlines()]
    (columns, rows), widths = lines[:2]
    by_column, by_row = lines[4:4 + columns], lines[4 + columns:]
    assert len(by_row) == rows
    for lists, degrees, width in zip((by_column, by_row), lines[2:4], widths):
        assert {len(entries) for entries in lists} == {width}
        assert [np.count_nonzero(entries) for entries in lists] == degrees
    ones = {(row, column - 1) for row, entries in enumerate(by_row) for column in entries if column}
    assert ones == {(row - 1, column) for column, entries in enumerate(by_column)
                    for row in entries if row}
    return ones, (rows, columns)


def dense_matrix(code, path):
    code.export(path)
    ones, shape = read_alist(path)
    matrix = np.zeros(shape, int)
    matrix[tuple(zip(*ones))] = 1
    return matrix


@pytest.mark.parametrize("name", jscc.catalogue("ldpc"))
def test_words_satisfy_the_exported_matrices(name, tmp_path):
    code = jscc.Code(f"{name}:500")
    matrix = dense_matrix(code, tmp_path / "alist")
    words = code.encode(np.random.default_rng(1).integers(2, size=(16, code.k)), all_columns=True)
    assert not (words @ matrix.T % 2).any()

    code.export(tmp_path / "qc", "qc")
    header, *shifts, sent = [list(map(int, line.split()))
                             for line in (tmp_path / "qc").read_text().splitlines() if line]
    size = header[2]
    assert header[:2] == [len(sent), len(shifts)]
    expanded = np.block([[np.roll(np.eye(size, dtype=int), shift, axis=1) * (shift >= 0)
                          for shift in row] for row in shifts])
    assert np.array_equal(expanded, matrix)

    protograph = np.array(code.info()["ldpc"]["matrix"])
    factor = len(matrix) // len(protograph)
    edges = matrix.reshape(len(protograph), factor, -1, factor)
    assert (edges.sum(axis=3) == protograph[:, None, :]).all()
    assert (edges.sum(axis=1) == protograph[:, :, None]).all()


@st.composite
def protographs(draw):
    """Any small protograph with a non-source column for each row, in any column order."""
    rows = draw(st.integers(1, 4))
    roles = (draw(st.text("sb", min_size=1, max_size=3))
             + draw(st.text("pt", min_size=rows - 1, max_size=rows - 1)) + "t")
    matrix = np.array(draw(st.lists(st.lists(st.integers(0, 3), min_size=len(roles),
                                             max_size=len(roles)), min_size=rows, max_size=rows)))
    matrix[range(rows), range(-rows, 0)] += 1
    matrix[0, matrix.sum(axis=0) == 0] = 1
    order = draw(st.permutations(range(len(roles))))
    return {"columns": "".join(roles[i] for i in order), "matrix": matrix[:, order].tolist()}


@given(protographs(), st.integers(64, 200), st.sampled_from(["qc", "peg"]))
def test_any_protograph_encodes_and_survives_its_file(tmp_path_factory, protograph, k, lifting):
    folder = tmp_path_factory.mktemp("any")
    (folder / "own.json").write_text(json.dumps(protograph))
    code = jscc.Code(f"{folder}/own.json:{k},lifting={lifting}")
    bits = np.random.default_rng(k).integers(2, size=(8, k))
    words = code.encode(bits, all_columns=True)
    assert not (words @ dense_matrix(code, folder / "alist").T % 2).any()
    code.export(folder / "roles", "roles")
    roles = np.array(list((folder / "roles").read_text().strip()))
    assert np.array_equal(words[:, np.isin(roles, ["s", "b"])], bits)
    assert np.array_equal(words[:, np.isin(roles, ["t", "b"])], code.encode(bits))
    code.save(folder / "code")
    assert np.array_equal(jscc.Code(folder / "code").encode(bits, all_columns=True), words)


@pytest.mark.parametrize("algorithm", ["int8", "layered"])
@pytest.mark.parametrize("protograph, p, snr_db", [
    ({"columns": "tspts", "matrix": [[0, 1, 2, 0, 0], [1, 0, 3, 1, 1], [2, 0, 1, 1, 2]]}, 0.04, -3),
    ({"columns": "bt", "matrix": [[3, 3]]}, 0.5, 3),
    ({"columns": "bbbbbbt", "matrix": [[3, 3, 3, 3, 3, 3, 3]]}, 0.5, 6),
    ({"columns": "ssssttttp", "matrix": [[2, 1, 1, 0, 0, 0, 0, 1, 0], [1, 2, 2, 3, 0, 0, 0, 0, 1],
                                         [1, 0, 0, 0, 1, 0, 0, 0, 2], [0, 1, 0, 0, 0, 1, 1, 1, 3],
                                         [0, 0, 0, 1, 0, 1, 2, 2, 1]]}, 0.02, -1),
], ids=["shuffled roles", "channel code", "high degree", "both linking matrices"])
def test_a_users_protograph_decodes(tmp_path, protograph, p, snr_db, algorithm):
    (tmp_path / "own.json").write_text(json.dumps(protograph))
    code = jscc.Code(f"{tmp_path}/own.json:2000")
    bits = jscc.bernoulli(10, code.k, p)
    llrs = jscc.transmit(code.encode(bits), snr_db, code.rate)
    assert np.array_equal(code.decode(llrs, p, algorithm=algorithm), bits)


def test_flooding_is_the_papers_tanh_rule(tmp_path):
    code = jscc.Code("gp47-2:200")
    matrix = dense_matrix(code, tmp_path / "alist") == 1
    code.export(tmp_path / "roles", "roles")
    roles = np.array(list((tmp_path / "roles").read_text().strip()))
    llrs = jscc.transmit(code.encode(jscc.bernoulli(1, 200, 0.04)[0]), -5)

    # In the papers' sign, where a positive LLR means 0.
    start = np.select([roles == "s", roles == "z"], [np.log(0.96 / 0.04), 100.0])
    start[roles == "t"] = -llrs
    messages = np.zeros(matrix.shape)
    for _ in range(5):
        factors = np.tanh((start + messages.sum(axis=0) - messages) / 2)
        for row, column in zip(*np.nonzero(matrix)):
            others = matrix[row] & (np.arange(len(roles)) != column)
            messages[row, column] = 2 * np.arctanh(factors[row, others].prod())
    expected = -(start + messages.sum(axis=0))[roles == "s"]

    decoded = code.decode_fully(llrs, 0.04, algorithm="flooding", max_iterations=5)
    assert decoded.iterations == 5 and not decoded.checks_hold
    assert decoded.llrs == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("shape", [(0,), (300,), (900,), (3, 300), (2, 2, 300)])
def test_results_keep_the_layout_of_their_input(shape):
    code = jscc.Code("ar4ja:300")
    bits = np.random.default_rng(2).random(shape) < 0.02
    decoded = code.decode_fully(8.0 * code.encode(bits) - 4, 0.02)
    assert np.array_equal(decoded.bits, bits)
    assert np.array_equal(decoded.llrs > 0, bits)
    assert decoded.checks_hold.all() and decoded.checks_hold.size == bits.size // 300


def test_each_frame_can_have_its_own_priors():
    code = jscc.Code("ar4ja:1000")
    bits = jscc.bernoulli(4, code.k, 0.5)
    side_information = bits ^ jscc.bernoulli(4, code.k, 0.03, seed=2)
    llrs = jscc.transmit(code.encode(bits), -2)
    assert np.array_equal(code.decode(llrs, priors=7.0 * side_information - 3.5), bits)


@pytest.mark.parametrize("call, cause", [
    (lambda code: code.encode(np.full(64, 256)), "value 0 is 256"),
    (lambda code: code.encode(np.full(64, 0.5)), "bits are 0 or 1"),
    (lambda code: code.encode(np.zeros(65)), "partial last frame"),
    (lambda code: code.encode(np.zeros((64, 2))), "last axis"),
    (lambda code: code.decode(np.zeros(code.n, complex), 0.04), "real numbers"),
    (lambda code: code.decode(np.zeros(code.n), -1), "p = -1 is out of range"),
    (lambda code: code.decode(np.zeros(code.n), priors=np.zeros(128)), "priors are needed"),
])
def test_bad_arrays_are_refused(call, cause):
    with pytest.raises(ValueError, match=cause):
        call(jscc.Code("ar4ja:64"))


@pytest.mark.parametrize("algorithm", ["int8", "layered"])
def test_a_known_bit_stands_against_all_evidence(algorithm):
    priors = np.full(800, -3.2)
    priors[0] = np.inf
    result = jscc.Code("jc04:800").decode_fully(np.full(800, -10), priors=priors,
                                                algorithm=algorithm)
    assert result.bits[0] == 1 and not result.checks_hold.any()


def test_other_roles_are_part_of_the_name_and_a_family_must_exist():
    assert jscc.Code("ar4ja:200,columns=ssttt").name == "ar4ja:200,columns=ssttt"
    assert jscc.catalogue(None) == jscc.catalogue("ldpc") + jscc.catalogue("polar")
    with pytest.raises(ValueError, match="LDPC"):
        jscc.catalogue("LDPC")
