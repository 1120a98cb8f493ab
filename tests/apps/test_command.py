"""The jscc command."""
import json
import re
import subprocess

import numpy as np
import pytest
from gnuradio import jscc

CODE = "ar4ja:1000"
AR4JA = [[1, 0, 2, 0, 0], [0, 1, 3, 1, 1], [0, 2, 1, 2, 1]]
AR4JA_JSON = json.dumps({"columns": "ssptt", "matrix": AR4JA})


def test_list_and_info(run, run_json):
    names = [entry["name"] for entry in run_json("jscc", "list")["codes"]]
    assert len(names) == 28 and all(name.encode() in run("jscc", "list").stdout for name in names)
    info = run_json("jscc", "info", CODE)
    assert (info["k"], info["n"], info["family"]) == (1000, 1000, "ldpc")
    assert info["ldpc"]["matrix"] == AR4JA
    assert info["fingerprint"].encode() in run("jscc", "info", CODE).stdout


@pytest.mark.parametrize("content, options", [
    (AR4JA_JSON.encode(), []),
    (AR4JA_JSON.encode("utf-16"), []),
    (b"# AR4JA\r\n1 0 2 0 0\r\n\r\n0,1,3,1,1\r0\t2 1 2 1.0", ["--columns", "ssptt"]),
])
def test_a_typed_protograph_lifts_to_the_catalogues_code(run, run_json, tmp_path, content, options):
    (tmp_path / "typed").write_bytes(content)
    run("jscc", "lift", "typed", "-k", 1000, "-o", "code", *options)
    assert run_json("jscc", "info", "code")["fingerprint"] == jscc.Code(CODE).fingerprint


def test_the_seed_and_the_lifting_are_part_of_the_name(run_json):
    lifted = run_json("jscc", "lift", "ar4ja", "-k", 100, "--seed", 5, "--lifting", "peg",
                      "-o", "code")
    assert lifted["fingerprint"] == jscc.Code(lifted["code"]).fingerprint
    assert lifted["fingerprint"] != jscc.Code("ar4ja:100,lifting=peg").fingerprint


@pytest.mark.parametrize("options", [["-p", 0.04], ["-p", "auto", "--threads", 3],
                                     ["--priors", "priors", "--decoder", "flooding"]])
def test_encode_and_decode_through_pipes(run, tmp_path, options):
    bits = jscc.bernoulli(150, 1000, 0.04)
    np.full(1000, -3.2, np.float32).tofile(tmp_path / "priors")
    sent = np.frombuffer(run("jscc", "encode", CODE, stdin=bits.tobytes()).stdout, np.uint8)
    decoded = run("jscc", "decode", CODE, *options, "--soft", "soft",
                  stdin=jscc.transmit(sent, -1).tobytes())
    assert decoded.stdout == bits.tobytes()
    assert np.array_equal(np.fromfile(tmp_path / "soft", np.float32) > 0, bits.ravel())
    assert b"150 frames, 0 failed" in decoded.stderr


def test_all_columns_gives_the_whole_word(run):
    bits = jscc.bernoulli(3, 1000, 0.5)
    words = run("jscc", "encode", CODE, "--all-columns", stdin=bits.tobytes()).stdout
    assert words == jscc.Code(CODE).encode(bits, all_columns=True).tobytes()


def test_a_file_that_is_replaced_keeps_its_permissions(run, tmp_path):
    (tmp_path / "private").touch(0o600)
    run("jscc", "encode", CODE, "-o", "private", stdin=bytes(1000))
    status = (tmp_path / "private").stat()
    assert (status.st_size, status.st_mode & 0o777) == (jscc.Code(CODE).n, 0o600)


def test_a_live_pipe_gets_each_frame_at_once():
    with subprocess.Popen(["timeout", "20", "jscc", "decode", CODE, "-p", "0.04"],
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        process.stdin.write(np.full(1500, -4, np.float32).tobytes())
        process.stdin.flush()
        assert process.stdout.read(1000) == bytes(1000)


def counts(result):
    return [(point["snr_db"], point["frames"], point["bit_errors"]) for point in result["points"]]


def test_counts_depend_on_the_seed_but_not_on_threads_or_kernel(run_json):
    words = ["jscc", "simulate", CODE, "-p", "auto", "--snr", "-5.2:-5:0.1", "--errors", 30]
    first = run_json(*words, "--threads", 1)
    assert [point["snr_db"] for point in first["points"]] == [-5.2, -5.1, -5]
    assert {point["frame_errors"] for point in first["points"]} == {30}
    assert counts(run_json(*words, "--threads", 3, JSCC_KERNEL="generic")) == counts(first)
    assert counts(run_json(*words, "--seed", 2)) != counts(first)


def test_snr_units_name_the_same_noise(run_json):
    def errors(unit, snr_db):
        return counts(run_json("jscc", "simulate", "dp01:1000", "-p", 0.01, "--frames", 200,
                               "--snr", snr_db, "--snr-per", unit))[0][2]
    # Rate 2, and four source bits to a compressed one.
    assert errors("source", -9) == errors("symbol", -9 + 10 * np.log10(2)) > 0
    assert errors("source", -9) == errors("compressed", -9 + 10 * np.log10(4))


def protograph(columns, matrix):
    return json.dumps({"columns": columns, "matrix": matrix}).encode()


LIFT = "lift file -k 100 -o out"


@pytest.mark.parametrize("words, content, cause", [
    ("info ar4j:3200", b"", 'unknown code "ar4j"; did you mean "ar4ja"'),
    ("info ar4ja", b"", "needs a length"),
    ("info ar4ja:63", b"", "k = 63 is out of range"),
    ("info ar4ja:1048577", b"", "k = 1048577 is out of range"),
    ("info ar4ja:-5", b"", "whole number"),
    ("info ar4ja:100,sed=1", b"", "lifting, seed or columns"),
    ("info ar4ja:40000,lifting=peg", b"", "out of range for PEG"),
    ("info nothing.json", b"", "nothing.json: no such file"),
    ("info file", AR4JA_JSON.encode(), "a protograph, not a code"),
    ("info file", b"\x00\x00\xff", "not a text file"),
    ("info .", b"", "Is a directory"),
    ("inof", b"", 'unknown command "inof"'),
    (LIFT, b"", "empty"),
    (LIFT, protograph("stt", [[1, 1, 1], [1, 1]]), "ragged: row 2 has 2 entries"),
    (LIFT + " --columns stt", b"1 1 1\n\n1 1\n", "line 3: the matrix is ragged"),
    (LIFT, b"1 1\n", "--columns"),
    (LIFT, b'{"columns": "st", "matrix": [[1, 1]], "desing_p": 0.1}', 'did you mean "design_p"'),
    (LIFT, protograph("stt", [[1, 1, 1], [1, 0, 0]]), "cannot encode"),
    (LIFT, protograph("sst", [[1, 1, 1], [1, 1, 2]]), "cannot encode"),
    (LIFT, protograph("sst", [[1, 0, 1]]), "column 2 of the matrix has no edges"),
    (LIFT, protograph("sx", [[1, 1]]), "letter 2"),
    (LIFT, protograph("stt", [[1, 1]]), "2 columns"),
    (LIFT, protograph("st", [[1, -1]]), "row 1, column 2"),
    (LIFT, protograph("st", [[1, 1.5]]), "not 1.5"),
    (LIFT, b'{"columns": "st",\n"matrix": [[1, 1]}', "line 2"),
    ("export ar4ja:64 --format csv -o out", b"", "alist, qc or roles"),
    ("export ar4ja:64,lifting=peg --format qc -o out", b"", "not quasi-cyclic"),
    ("encode ar4ja:64 -i file -o out", bytes(70) + b"1" + bytes(57),
     "frame 1: byte 6 of the frame is 49"),
    ("encode ar4ja:64 -i file -o out", bytes(100), "partial last frame: it has 36 of 64"),
    ("encode ar4ja:64 -i file -o no/out", bytes(64), "no/out: cannot write"),
    ("lift file -k 100 -o ./file", AR4JA_JSON.encode(), "would be overwritten"),
    ("export file:100 --format roles -o file", AR4JA_JSON.encode(), "would be overwritten"),
    ("lift ar4ja -k 100 --lifting refined", b"", "choose qc or peg"),
    ("exit ar4ja --method density", b"", "add --snr"),
    ("exit file", b'{"format": "jscc-code", "version": 1, "fingerprint": ""}', "damaged code file"),
    (f"decode {CODE} -p 0.04 -o new --soft new", b"", "a file of its own"),
    ("encode ar4ja:64 --json", b"", "needs -o"),
    (f"decode {CODE} -p 0.04 -i file -o out", bytes(4001), "partial last frame"),
    (f"decode {CODE} -p 0 -o out", b"", "p = 0 is out of range"),
    (f"decode {CODE} -p nan -o out", b"", "must be a number"),
    (f"decode {CODE} -o out", b"", "-p P"),
    (f"decode {CODE} --priors file -o out", bytes(8000), "exactly k = 1000 priors"),
    (f"decode {CODE} -p 0.1 --iteratoins 5", b"", "did you mean --iterations"),
    (f"decode {CODE} -p 0.1 --threads 0", b"", "--threads 0 is out of range"),
    (f"simulate {CODE} -p 0.04", b"", "--snr FROM:TO:STEP is missing"),
    (f"simulate {CODE} -p 0.04 --snr 0:1:0", b"", "step"),
    (f"simulate {CODE} -p 0.04 --snr 0:1", b"", "FROM:TO:STEP"),
    (f"simulate {CODE} -p 0.04 --snr 0:900:1", b"", "SNR of 900"),
    (f"simulate {CODE} -p 0.04 --snr 0 --snr-per compressed", b"", "no compressed bits"),
])
def test_bad_input_names_its_cause_and_loses_nothing(run, tmp_path, words, content, cause):
    (tmp_path / "file").write_bytes(content)
    (tmp_path / "out").write_text("precious")
    result = run("jscc", *words.split(), status=2)
    assert cause in result.stderr.decode() and not result.stdout
    assert (tmp_path / "out").read_text() == "precious"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["file", "out"]


def test_a_kernel_that_cannot_run_is_refused(run):
    for kernel, words in (("neon", "info jc04:800"), ("sse9", "lift ar4ja -k 100")):
        message = run("jscc", *words.split(), status=2, JSCC_KERNEL=kernel).stderr
        assert kernel.encode() in message and not re.search(b"damaged|cannot encode", message)


def test_no_damage_to_a_code_file_changes_the_code_unnoticed(tmp_path):
    path = tmp_path / "code"
    code = jscc.Code("ar4ja:64")
    code.save(path)
    clean = path.read_bytes()
    damaged = [clean[:length] for length in range(0, len(clean) - 2, 7)]
    damaged += [clean[:i] + bytes([clean[i] ^ mask]) + clean[i + 1:]
                for i in range(len(clean)) for mask in (1, 4)]
    refused = 0
    for content in damaged:
        path.write_bytes(content)
        try:
            assert jscc.Code(path).fingerprint == code.fingerprint
        except ValueError as error:
            assert str(path) in str(error)
            refused += 1
    assert refused > 0.9 * len(damaged)

    path.write_bytes(clean.replace(b'"version": 1', b'"version": 2'))
    with pytest.raises(ValueError, match="version 2"):
        jscc.Code(path)
