"""Bits, LLRs and matrices in the forms that people have, and advice that can be followed."""
import re

import numpy as np
import pytest
from file_forms import (BIT_FILES, BITS, CODE, LLR_FILES, LLRS, MATRIX, MATRIX_FILES, NAME, SENT,
                        SHIFTS, npy, text)
from gnuradio import jscc
from PIL import Image


@pytest.mark.parametrize("form", BIT_FILES)
def test_bits_are_read_by_their_content(run, run_json, form):
    assert run("jscc", "encode", NAME, stdin=BIT_FILES[form]).stdout == SENT.tobytes()
    assert run_json("jscc", "recommend", "-i", "-", stdin=BIT_FILES[form])["p"] == pytest.approx(
        BITS.mean())


def test_packed_bits_need_a_flag_and_a_partial_frame_padding(run):
    packed = np.packbits(BITS).tobytes()
    assert b"--input-format packed" in run("jscc", "encode", NAME, stdin=3 * packed,
                                           status=2).stderr
    words = ["jscc", "encode", NAME, "--input-format", "packed"]
    assert run(*words, stdin=packed).stdout == SENT.tobytes()
    assert b"--pad" in run(*words, stdin=packed[:100], status=2).stderr
    padded = run(*words, "--pad", stdin=packed[:100])
    llrs = np.frombuffer(padded.stdout, np.uint8) * np.float32(8) - 4
    advice = re.search(r"--bits \d+", padded.stderr.decode())[0].split()
    assert run("jscc", "decode", NAME, "-p", 0.04, *advice, "--output-format", "packed",
               stdin=llrs.tobytes()).stdout == packed[:100]


@pytest.mark.parametrize("ending, load", [
    ("npy", np.load), ("csv", lambda path: np.loadtxt(path, delimiter=",")),
    ("txt", lambda path: np.genfromtxt(path, delimiter=1)[:, :CODE.k]),
    ("pbm", lambda path: ~np.asarray(Image.open(path)))])
def test_bits_are_written_as_the_name_says(run, tmp_path, ending, load):
    run("jscc", "decode", NAME, "-p", 0.04, "-o", f"out.{ending}", "--soft", "soft.npy",
        stdin=LLRS.tobytes())
    assert np.array_equal(load(tmp_path / f"out.{ending}"), BITS)
    assert np.array_equal(np.load(tmp_path / "soft.npy") > 0, BITS)


@pytest.mark.parametrize("form", LLR_FILES)
def test_llrs_are_read_by_their_content(run, form):
    assert run("jscc", "decode", NAME, "-p", 0.04, stdin=LLR_FILES[form]).stdout == BITS.tobytes()


@pytest.mark.parametrize("llrs", [-LLRS, LLRS.astype(float), np.rint(-8 * LLRS).astype("i1"),
                                  LLRS / 1000], ids=["sign", "float64", "int8", "scale"])
def test_another_convention_is_named_and_the_advice_works(run, llrs):
    words, data = ["jscc", "decode", NAME, "-p", 0.04], np.tile(llrs, (4, 1)).tobytes()
    advice = re.search(r"decodes with (.*)", run(*words, stdin=data).stderr.decode())[1]
    assert run(*words, *advice.split(), stdin=data).stdout == 4 * BITS.tobytes()


def test_frames_that_merely_fail_get_no_advice_and_no_p(run):
    noisy = jscc.transmit(SENT, -12, CODE.rate).tobytes()
    report = run("jscc", "decode", NAME, "-p", 0.04, stdin=noisy).stderr
    assert b"3 failed" in report and b"p unknown" in report and b"decodes with" not in report


def test_only_frames_that_cannot_decode_are_called_dense(run_json):
    bits = np.vstack([jscc.bernoulli(2, CODE.k, p) for p in (0.08, 0.5, 0.95)]).tobytes()
    assert run_json("jscc", "encode", NAME, "-o", "out", stdin=bits)["dense_frames"] == 2


@pytest.mark.parametrize("data, status, is_referred", [
    (jscc.bernoulli(40, 12800, 0.04).tobytes(), 0, False),
    (jscc.bernoulli(10, 12800, 0.16).tobytes() + bytes(30 * 12800), 0, True),
    (np.random.default_rng(1).bytes(5000), 2, True), (b"Dear reader,\n" * 99, 2, True),
], ids=["even", "clustered", "compressed", "letter"])
def test_recommend_refers_other_files_to_the_link(run, data, status, is_referred):
    result = run("jscc", "recommend", "-i", "-", stdin=data, status=status)
    assert (b"jscc-tx" in result.stderr) == is_referred


@pytest.mark.parametrize("words, cause", [
    ("jscc threshold ar4ja -p 0,04", "decimal point"), ("jscc recommend -p 0,04", "decimal point"),
    ("jscc simulate ar4ja:64 -p 0.04 --snr \u22124", "plain hyphen"),
    ("jscc simulate ar4ja:64 -p 0.04 --snr -4,5", "decimal point"),
    ("jscc simulate ar4ja:64 -p 0.04 --snr 0 --frames 10.000", "without separators"),
    ("jscc info sdpc:64,p=0,04", "decimal point"), ("jscc-demo --snr -4,5", "decimal point"),
    ("jscc threshold ar4ja:3200 -p 0.04", 'leave out ":3200"'),
    ("jscc decode dpc:64 -p 0.07 --decoder genie", "only a simulation")])
def test_a_slip_is_explained(run, words, cause):
    assert cause in run(*words.split(), status=2).stderr.decode()


@pytest.mark.parametrize("name", MATRIX_FILES)
def test_a_matrix_opens_as_the_code_of_its_checks(tmp_path, name):
    (tmp_path / name.partition(":")[0]).write_bytes(MATRIX_FILES[name])
    code = jscc.Code(tmp_path / name)
    words = code.encode(jscc.bernoulli(5, code.k, 0.5))
    assert (code.k, code.n) == (69, 138) and words.any() and not (words @ MATRIX.T % 2).any()


def test_5gs_list_of_shifts_opens_with_the_set_of_its_size(tmp_path):
    lines = ["Row index;Column index;Set index", ";;0;1;2;3;4;5;6;7"]
    for row, shifts in enumerate(SHIFTS):
        for place, column in enumerate(np.flatnonzero(shifts >= 0)):
            sets = [shifts[column] + 28 if index == 3 else 9 for index in range(8)]
            lines.append(";".join(map(str, ["" if place else row, column, *sets])))
    (tmp_path / "bg.csv").write_text("\n".join(lines))
    (tmp_path / "bg.qc").write_text(f"6 3 28\n{text(SHIFTS)}0 0 1 1 1 1")
    listed, lifted = jscc.Code(tmp_path / "bg.csv:z=28"), jscc.Code(tmp_path / "bg.qc")
    assert listed.fingerprint == lifted.fingerprint
    with pytest.raises(ValueError, match="not one of 5G's sizes"):
        jscc.Code(tmp_path / "bg.csv:z=17")


@pytest.mark.parametrize("content, cause", [
    (npy(SHIFTS), "FILE:z=81"), (npy(MATRIX.T), "transpose"), (b"PK\3\4", "numpy.save"),
    (b"0 1 1 0\n1 0 1\n", "line 2 has 3 entries"), (b"1" * 256, "256 bits, and the limit is 255")])
def test_a_matrix_that_cannot_open_says_what_would(tmp_path, content, cause):
    (tmp_path / "h").write_bytes(content)
    with pytest.raises(ValueError, match=cause):
        jscc.Code(tmp_path / "h")


def test_names_that_mislead_get_a_warning(run, tmp_path):
    jscc.Code("ar3a:64").save(tmp_path / NAME)
    assert b"./ar4ja:300 is the file" in run("jscc", "encode", NAME, stdin=BITS.tobytes()).stderr
    assert b"ar3a:64" in run("jscc", "info", f"./{NAME}").stdout
    (tmp_path / "h.csv").write_text("t,t,p,s,s\n0,0,2,0,1\n1,1,3,1,0\n1,2,1,2,0\n")
    with pytest.warns(UserWarning, match="states the columns ttpss"):
        jscc.Protograph(tmp_path / "h.csv", "ssptt")
    assert not run("jscc", "threshold", "h.csv", "-p", 0.04, "--columns", "ttpss").stderr


def test_the_advice_for_a_polar_code_works_and_the_table_hides_nothing(run):
    advice = run("jscc", "threshold", "dpc", "-p", 0.04, status=2).stderr.decode()
    run(*re.search(r'"(jscc .*)"', advice)[1].split(), "--frames", 2, "--iterations", 5)
    result = run(*"jscc simulate dpc:512,errors=0,rate=0.5,mapping=off -p 0.07 --snr 3".split(),
                 "--frames", 300)
    assert b"did not fit" in result.stdout and b"give --decoder bp" in result.stderr


def test_the_papers_polar_decoder_shows_the_mappings_gain(run_json):
    mapped, unmapped = (
        run_json("jscc", "simulate", f"dpc:512,rate=0.6,mapping={mapping}", "-p", 0.07, "--snr", 0,
                 "--frames", 4000, "--decoder", "genie", "--iterations", 100)["points"][0]
        for mapping in ("on", "off"))
    assert unmapped["frame_errors"] > 15 + 3 * mapped["frame_errors"]


@pytest.mark.parametrize("command, content, cause", [
    ("encode", "0,1,0\n#REF!,1,0\n", 'line 2: "#REF!" is no bit'),
    ("encode", "0,1,,0\n", "line 1: it or a line before it has an empty cell"),
    ("encode", ",1,0\n0,1,0\n", "line 2: it or a line before it has an empty cell"),
    ("decode -p 0.04", "1.5,#DIV/0!,2.5\n", '"#DIV/0!" is no number'),
    ("decode -p 0.04", "1.5,(2.5),2.5\n", '"(2.5)" is no number')])
def test_a_spoilt_cell_is_not_skipped(run, command, content, cause):
    said = run("jscc", *command.split(), NAME, "--pad", "--input-format", "csv",
               stdin=content.encode(), status=2).stderr
    assert cause in said.decode()


@pytest.mark.parametrize("table, size", [(MATRIX, ""), (SHIFTS, ":z=23")])
@pytest.mark.parametrize("cell", ["#REF!", "n/a"])
def test_a_spoilt_first_row_is_no_comment_or_heading(tmp_path, table, size, cell):
    (tmp_path / "h.csv").write_text(cell + text(table, separator=",")[1:])
    with pytest.raises(ValueError, match=f"line 1: .*{cell}"):
        jscc.Code(f"{tmp_path}/h.csv{size}")
