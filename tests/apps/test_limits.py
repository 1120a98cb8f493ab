"""Past each limit of docs/limits.md comes a refusal, within 1 GB and 10 s of processor time."""
import json

import pytest

pytestmark = pytest.mark.slow

CAPPED = ["prlimit", f"--data={2**30}", "--cpu=10"]
SIMULATE = "jscc simulate ar4ja:64 -p 0.04 --snr 0"
FSTCT = "jscc search fstct --rows 3 --columns ssptt -p 0.04"
MANY = 10**12


def dense(size, entry):
    return json.dumps({"columns": "s" * size + "t" * size, "matrix": [[entry] * 2 * size] * size})


WIDE_CODE = json.dumps({
    "format": "jscc-code", "version": 1, "name": "wide", "family": "ldpc", "k": 64, "n": 64,
    "design_p": 0.04, "fingerprint": "",
    "ldpc": {"columns": "s" * 511 + "t", "lifting": "qc", "seed": "0", "copies": 1,
             "circulant": 2**20 - 1, "checks": [[[511, 0]]]}})


@pytest.mark.parametrize("words, content, cause", [
    (f"jscc info ar4ja:{MANY}", "", "1048576"),
    ("jscc info jc04:1048577", "", "1048576"),
    ("jscc info ar4ja:32769,lifting=peg", "", "32768"),
    ("jscc info sdpc:8193", "", "8192"),
    (f"jscc info sdpc:512,n={2**40}", "", "16384"),
    ("jscc info sdpc:512,errors=100000", "", "250"),
    ("jscc info /dev/zero", "", "64 MiB"),
    ("jscc threshold /dev/zero -p 0.04", "", "64 MiB"),
    ("jscc info file", "[" * 10**6, "not a code"),
    ("jscc info file", '{"a":' * 10**6, "depth"),
    ("jscc info file", f"{MANY} {MANY}\n", "131072"),
    ("jscc info file", "131072 131072\n255 255\n" + "255 " * 131072, "4194304"),
    ("jscc info file", "2 1 131072\n0 1\n", "131072 each way"),
    ("jscc info file", "4 2 32768\n0 1 0 0\n0 5 0 0\n", "too large"),
    ("jscc info file", WIDE_CODE, "columns; the limit is 33554432"),
    ("jscc info file:64", dense(300, 1), "256 rows"),
    ("jscc info file:64", dense(60, 1), "4096"),
    ("jscc info file:64", dense(1, 17), "0 to 16"),
    ("jscc info file:64", dense(8, 16), "255"),
    ("jscc info file:1000000", dense(3, 16), "edges"),
    ("jscc threshold file -p 0.04", "1 " * 10**6, "512 columns"),
    ("jscc distance file", dense(12, 1), "256"),
    ("jscc threshold ar4ja -p " + ",".join(["0.1"] * 101), "", "100 values"),
    ("jscc threshold ar4ja -p 0.04 --iterations 100001", "", "100000"),
    (f"jscc exit ar4ja --snr 0 --frames {MANY}", "", "out of range"),
    (f"{SIMULATE} --iterations 100001", "", "100000"),
    (f"{SIMULATE} --threads 1025", "", "1024"),
    (f"{SIMULATE}:1:1e-9", "", "10000 points"),
    (f"{SIMULATE} --frames {2**63}", "", "out of range"),
    (f"{SIMULATE} --separate {2**25}", "", "16777216"),
    (f"{SIMULATE} --checkpoint /dev/zero", "", "64 MiB"),
    ("jscc decode ar4ja:64 --priors /dev/zero", "", "exactly k"),
    (f"{FSTCT} --population 100001", "", "100000"),
    (f"{FSTCT} --finalists 101", "", "100"),
    ("jscc search anneal -p 0.04 --size 33", "", "1 to 32"),
    ("jscc search anneal -p 0.04 --size 32", "", "too large"),
    ("jscc-tx /dev/zero --to air", "", "250,000,000"),
    ("jscc-tx file --to air --sps 100001", "", "100000"),
    ("jscc-demo /dev/zero", "", "25"),
    ("jscc-plot /dev/zero -o plot.png", "", "MiB"),
    ("jscc-plot file -o plot.png --size 20 20 --dpi 1200", dense(1, 1), "pixels"),
    ("jscc-rx --from endless.sigmf-meta", "", "MiB"),
], ids=lambda value: value[:40])
def test_a_refusal_is_quick_and_names_the_limit(run, tmp_path, words, content, cause):
    (tmp_path / "file").write_text(content)
    (tmp_path / "endless.sigmf-meta").symlink_to("/dev/zero")
    assert cause in run(*CAPPED, *words.split(), status=2).stderr.decode()


def test_the_longest_code_carries_a_frame_within_the_memory(run_json):
    words = f"jscc simulate jc04:{2**20} -p 0.04 --snr -5.5 --frames 1 --threads 1".split()
    assert run_json(*CAPPED[:2], *words)["points"][0]["frame_errors"] == 0


def test_running_out_of_memory_is_a_message(run):
    words = f"jscc simulate ar4ja:{2**17} -p 0.04 --snr 0 --decoder flooding --threads 100".split()
    assert b"out of memory" in run("prlimit", f"--data={2**27}", *words, status=1).stderr
