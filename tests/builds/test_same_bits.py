"""Other compilers, build types and processors, against this build: bit for bit."""
import json
import os

import numpy as np
import pytest
from gnuradio import jscc


def build(variable, path=""):
    """The words that start a build's jscc; ./dev sets the variables."""
    if variable not in os.environ:
        pytest.skip("./dev builds makes that build")
    return (os.environ[variable] + path).split()


@pytest.fixture(params=["arm-neon", "arm-generic", "clang-debug", "clang-release"])
def other(request):
    if request.param.startswith("arm"):
        return ["env", f"JSCC_KERNEL={request.param[4:]}", *build("JSCC_ARM")]
    return build("JSCC_ASAN" if "debug" in request.param else "JSCC_TSAN", "/apps/jscc/jscc")


@pytest.mark.parametrize("name, p, snr_db, decoder", [
    ("jc04:800", "0.04", -5, "int8"), ("dp04-link:777", "auto", -4.5, "int8"),
    ("ar3a:600", "0.04", -5, "thorough"),
    ("gp47-2:200", "0.04", -5, "layered"), ("sdpc:200", "0.07", -3, "bp"),
    ("dpc:128,mapping=off,guesses=bp", "0.07", -3, "list"),
])
def test_codes_and_decoders_give_the_same_bits(run, tmp_path, other, name, p, snr_db, decoder):
    code = jscc.Code(name)
    bits = jscc.bernoulli(16, code.k, code.design_p)
    sent = code.encode(bits)
    assert run(*other, "encode", name, stdin=bits.tobytes()).stdout == bytes(sent)

    llrs = jscc.transmit(sent, snr_db, code.rate)
    llrs[0, :5] = np.nan, np.inf, -np.inf, 0.25, -1e30
    expected = code.decode_fully(llrs, p, algorithm=decoder, max_iterations=20)
    assert 0 < expected.checks_hold.sum() < 16
    result = run(*other, "decode", name, "-p", p, "--decoder", decoder, "--iterations", 20, "-o",
                 "bits", "--soft", "soft", "--threads", 1, "--json", stdin=llrs.tobytes())
    assert json.loads(result.stdout)["fingerprint"] == code.fingerprint
    assert (tmp_path / "bits").read_bytes() == expected.bits.tobytes()
    assert (tmp_path / "soft").read_bytes() == expected.llrs.tobytes()


def test_a_simulation_counts_the_same(run_json, other):
    words = "simulate ar4ja:500 -p 0.04 --snr -4.5 --frames 200 --threads 1".split()
    theirs, ours = run_json(*other, *words), run_json("jscc", *words)
    for key in ("frame_errors", "bit_errors", "mean_iterations"):
        assert theirs["points"][0][key] == ours["points"][0][key] > 0


def test_arm_takes_neon_and_refuses_a_kernel_that_it_lacks(run, run_json):
    words = [*build("JSCC_ARM"), *"simulate ar4ja:64 -p 0.04 --snr 0 --frames 1".split()]
    assert run_json(*words)["kernel"] == "neon"
    assert b"the avx2 kernel cannot run here" in run(*words, status=2, JSCC_KERNEL="avx2").stderr
