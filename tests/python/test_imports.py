"""Other people's matrices as codes, and ours in other people's readers."""
from pathlib import Path

import numpy as np
import pytest
from gnuradio import fec, gr, jscc
from matrix_forms import ALIST, DIALECTS, IRREGULAR, expand, qc

GNU_RADIOS = sorted(Path(gr.prefix()).glob("share/gnuradio/fec/ldpc/*.alist"))


def rank(matrix):
    basis = {}
    for row in matrix:
        word = int("".join(map(str, row)), 2)
        while word.bit_length() in basis:
            word ^= basis[word.bit_length()]
        if word:
            basis[word.bit_length()] = word
    return len(basis)


def carries_data(code, p, snr_db):
    bits = jscc.bernoulli(20, code.k, p)
    return np.array_equal(code.decode(jscc.transmit(code.encode(bits), snr_db, code.rate), p), bits)


@pytest.fixture
def opened(tmp_path):
    def open_text(text):
        (tmp_path / "matrix").write_text(text)
        return jscc.Code(tmp_path / "matrix")
    return open_text


@pytest.mark.parametrize("dialect", DIALECTS)
def test_each_dialect_gives_the_matrixs_own_code(opened, tmp_path, dialect):
    text, shifts = DIALECTS[dialect]
    code, matrix = opened(text), expand(shifts)
    assert (code.k, code.n) == (matrix.shape[1] - rank(matrix), matrix.shape[1])
    words = code.encode(np.eye(code.k, dtype=np.uint8))
    assert rank(words) == code.k and not (words @ matrix.T % 2).any()
    assert carries_data(code, 0.5, 8) and carries_data(code, 0.02, 8)
    assert (rank(matrix) < len(matrix)) == ("deficient" in dialect)
    code.save(tmp_path / "saved")
    assert (jscc.Code(tmp_path / "saved").encode(np.eye(code.k, dtype=np.uint8)) == words).all()


def test_a_qc_file_gets_the_vector_decoder_and_keeps_its_unsent_columns(run_json, tmp_path):
    (tmp_path / "qc").write_text(qc(IRREGULAR, sent=[1, 1, 1, 0, 1, 1]))
    result = run_json("jscc", "simulate", "qc", "-p", 0.5, "--snr", 9, "--frames", 100)
    assert (result["decoder"], result["k"], result["n"]) == ("int8", 36, 60)
    assert result["points"][0]["frame_errors"] == 0


@pytest.mark.parametrize("path", GNU_RADIOS, ids=lambda path: path.stem)
@pytest.mark.slow
def test_gnu_radios_files_open(path):
    numbers = [list(map(int, line.split())) for line in path.read_text().splitlines()]
    matrix = np.zeros((numbers[0][0], numbers[0][1] + 1), int)
    for row, entries in zip(matrix, numbers[4:]):
        row[entries] = 1
    code = jscc.Code(path)
    assert code.k == max(numbers[0]) - rank(matrix[:, 1:]) and carries_data(code, 0.5, 12)


def test_gnu_radio_reads_our_export(tmp_path):
    code = jscc.Code("ar4ja:100")
    code.export(tmp_path / "ours", "alist")
    ours, theirs = jscc.Code(tmp_path / "ours"), fec.ldpc_encoder_make(str(tmp_path / "ours"))
    assert (theirs.get_input_size(), theirs.get_output_size()) == (ours.k, ours.n)
    assert ours.n == code.encode(np.zeros(100, np.uint8), all_columns=True).size


@pytest.mark.parametrize("text, cause", [
    (ALIST[:400], "the file ends where an entry should be"), (ALIST + "7\n", "more after the last"),
    ("3 2\n2 2\n1 2 1\n2 2\n1\n1 2\n2\n1 2\n1 3\n", "halves disagree about list 2"),
    ("3 2\n2 2\n1 2 1\n2 2\n1\n1 1\n2\n", "line 6: list 2 has the entry 1 twice"),
    ("3 2\n2 2\n1 2 1\n2 2\n1\n1 3\n2\n", "line 6: an entry is 3, and must be from 0 to 2"),
    ("2 1 5\n0 1 2\n", "line 2: the row has 3 blocks"), ("2 1 5\n0 -2\n", "other than -1"),
    ("2 1 5\n0 1&6\n", "the same shift twice"), ("2 1 5\n-1 -1\n", "all zeros"),
    ("1 1 5\n0\n", "no source bit"), ("2 1 5\n0 1\n0 0\n", "none of its columns is sent"),
    ("1 0 2 0 0\n", "give a protograph a length"),
])
def test_a_bad_file_is_named(opened, text, cause):
    with pytest.raises(ValueError, match=cause):
        opened(text)
