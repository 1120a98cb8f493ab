"""The core on 64-bit ARM, under qemu, against this machine's: bit for bit. ./dev sets JSCC_ARM."""
import json
import os

import numpy as np
import pytest
from gnuradio import jscc

ARM = os.environ.get("JSCC_ARM", "").split()
pytestmark = pytest.mark.skipif(not ARM, reason="there is no ARM build; ./dev arm makes one")


@pytest.mark.parametrize("kernel", ["neon", "generic"])
@pytest.mark.parametrize("name, p, snr_db, decoder", [
    ("ar4ja:1000", "0.04", -5, "int8"), ("dp04-link:777", "auto", -4.5, "int8"),
    ("gp47-2:200", "0.04", -5, "layered"), ("sdpc:200", "0.07", -3, "bp"),
    ("dpc:128,mapping=off,guesses=bp", "0.07", -3, "list"),
])
def test_codes_and_decoders_give_the_same_bits(run, tmp_path, kernel, name, p, snr_db, decoder):
    code = jscc.Code(name)
    bits = jscc.bernoulli(16, code.k, code.design_p)
    sent = code.encode(bits)
    assert run(*ARM, "encode", name, stdin=bits.tobytes(), JSCC_KERNEL=kernel).stdout == bytes(sent)

    llrs = jscc.transmit(sent, snr_db, code.rate)
    llrs[0, :5] = np.nan, np.inf, -np.inf, 0.25, -1e30
    expected = code.decode_fully(llrs, p, algorithm=decoder, max_iterations=20)
    assert 0 < expected.checks_hold.sum() < 16
    result = run(*ARM, "decode", name, "-p", p, "--decoder", decoder, "--iterations", 20, "-o",
                 "bits", "--soft", "soft", "--json", stdin=llrs.tobytes(), JSCC_KERNEL=kernel)
    assert json.loads(result.stdout)["kernel"] == kernel
    assert (tmp_path / "bits").read_bytes() == expected.bits.tobytes()
    assert (tmp_path / "soft").read_bytes() == expected.llrs.tobytes()


def test_a_simulation_counts_the_same_and_neon_is_the_default(run_json):
    words = "simulate ar4ja:500 -p 0.04 --snr -4.5 --frames 200".split()
    theirs, ours = run_json(*ARM, *words), run_json("jscc", *words)
    for key in ("frame_errors", "bit_errors", "mean_iterations"):
        assert theirs["points"][0][key] == ours["points"][0][key] > 0
    assert theirs["kernel"] == "neon"


def test_a_kernel_that_the_processor_lacks_gets_a_message(run):
    result = run(*ARM, "info", "ar4ja:64", status=2, JSCC_KERNEL="avx2")
    assert b"the avx2 kernel cannot run here" in result.stderr
