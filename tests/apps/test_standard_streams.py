"""Closed and full standard streams, a lack of memory, and odd values."""
import json
import resource
import signal
import subprocess
import time

import numpy as np
import pytest
from gnuradio import jscc

DATA = np.random.default_rng(1).bytes(600)


@pytest.mark.parametrize("redirection", ["2>&-", "2>/dev/full", "2>&- <&-"])
def test_the_data_do_not_depend_on_standard_error(run, tmp_path, redirection):
    (tmp_path / "file").write_bytes(DATA)
    sent = run("jscc-tx", "file", "--sender-id", 1, "--to", "-").stdout
    assert run("sh", "-c", f"jscc-tx file --sender-id 1 --to - {redirection}").stdout == sent
    (tmp_path / "air").write_bytes(sent)
    assert run("sh", "-c", f"jscc-rx --from air {redirection}").stdout == DATA


@pytest.mark.parametrize("line", ["jscc-rx --from air >&-", "jscc-rx --from air >/dev/full",
                                  "jscc-tx /dev/null --to new --json >/dev/full",
                                  "jscc info jc04 >&-", "jscc-tx - --to new <&-"])
def test_a_stream_that_is_needed_is_named(run, line):
    run("jscc-tx", "-", "--to", "air", stdin=b"a")
    result = run("sh", "-c", f"! {line}")
    assert result.stderr.splitlines()[-1].startswith(b"jscc") and b"Traceback" not in result.stderr


@pytest.mark.parametrize("words, cause", [
    (["jscc-tx", "-", "--to", "a", "--to", "b"], "given twice"),
    (["jscc", "export", "jc04:800", "-o", "a", "-o", "b"], "given twice"),
    (["jscc-rx", "--from", "-", "-o", ""], "empty"), (["jscc-tx", "", "--to", "a"], "empty"),
    (["jscc-tx", "-", "--to", "a.cs8", "--peak", "0.003"], "rounding"),
    (["jscc-tx", "-", "--to", "a.s16", "--format", "cf32"], "floats"),
    (["jscc-tx", "-", "--to", "a", "--code", "jc16-r2:3200", "-p", "0.5"], "cannot decode")])
def test_an_odd_value_is_refused(run, tmp_path, words, cause):
    assert cause in run(*words, stdin=DATA, status=2).stderr.decode()
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("words, key", [("jscc simulate jc04:800 -p 0.04 --snr 0", "points"),
                                        ("jscc-tx --pattern --to air", "bursts")])
def test_a_setting_that_is_given_again_takes_the_first_ones_place(run, words, key):
    result = run(*words.split(), "--frames", 5, "--frames", 3, "--json")
    assert b"--frames is given twice; 3 takes the place of 5" in result.stderr
    count = json.loads(result.stdout)[key]
    assert (count if key == "bursts" else count[0]["frames"]) == 3


def test_an_early_interrupt_gives_no_traceback(tmp_path):
    with subprocess.Popen(["jscc-rx", "--from", "-", "-o", tmp_path / "a"], stdin=subprocess.PIPE,
                          stderr=subprocess.PIPE) as process:
        with open(f"/proc/{process.pid}/maps") as maps:
            while "gnuradio" not in maps.read():
                maps.seek(0)
                time.sleep(0.002)
        process.send_signal(signal.SIGINT)
        assert b"Traceback" not in process.communicate(timeout=30)[1] and process.returncode


@pytest.mark.slow
def test_a_lack_of_memory_is_named(run, tmp_path):
    run("jscc-tx", "-", "--to", "air.cs8", stdin=bytes(150_000_000))
    with subprocess.Popen(["jscc-rx", "--from", "-", "--format", "cs8", "-o", tmp_path / "a"],
                          stdin=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdin.write(bytes(8_000_000))  # This returns once the flowgraph runs.
        with open(f"/proc/{process.pid}/statm") as sizes:
            limit = int(sizes.read().split()[0]) * resource.getpagesize() + 40_000_000
        resource.prlimit(process.pid, resource.RLIMIT_AS, (limit, limit))
        said = process.communicate((tmp_path / "air.cs8").read_bytes(), timeout=60)[1]
    assert process.returncode == 1 and b"not enough memory" in said


def test_roles_may_be_in_capitals(run, tmp_path):
    (tmp_path / "a.csv").write_text("S,S,P,T,T\n1,0,2,0,0\n0,1,3,1,1\n0,2,1,2,1\n")
    own = run("jscc", "threshold", "a.csv", "-p", 0.02).stdout
    assert own == run("jscc", "threshold", "a.csv", "-p", 0.02, "--columns", "ssptt").stdout


def test_hard_bits_are_named_although_they_decode(run):
    code = jscc.Code("jc04:3200")
    bits = code.encode(jscc.bernoulli(3, code.k, 0.01)).astype(np.float32).tobytes()
    assert b"0 and 1" in run("jscc", "decode", "jc04:3200", "-p", 0.04, stdin=bits).stderr
