"""Simulating from Python: simulate(), threads, extrinsic LLRs, generators and arrays."""
import math
import sys
from pathlib import Path

import numpy as np
import pytest
from gnuradio import jscc

CODE = jscc.Code("jc04:800")
LIST = "dpc:256,p=0.07,rate=0.55,mapping=off,errors=0"


@pytest.mark.parametrize("options, words", [
    ({}, ""), ({"separate": "nr"}, "--separate nr"), ({"model": "rayleigh"}, "--channel rayleigh")])
def test_simulate_has_the_commands_counts(run_json, options, words):
    theirs = run_json("jscc", "simulate", CODE.name, "-p", 0.04, "--snr", "-5:-4:1", "--frames",
                      200, *words.split())["points"]
    ours = jscc.simulate(CODE, [[0.04], [0.01]], [-5, -4], frames=200, **options)
    assert ours.fer.shape == (2, 2) and ours.frame_errors[1, 0] < ours.frame_errors[0, 0]
    for key in ("snr_db", "frames", "frame_errors", "bit_errors", "fer_high", "sent_ber"):
        assert getattr(ours, key)[0] == pytest.approx([point[key] for point in theirs])


@pytest.mark.parametrize("algorithm", ["int8", "flooding"])
def test_the_transmitted_bits_are_counted_after_decoding(algorithm):
    """Far below the threshold decoding mends almost nothing, and far above it everything."""
    rates = jscc.simulate("ar4ja:800", 0.04, [-15, 0], frames=50, algorithm=algorithm,
                          max_iterations=20)
    assert rates.sent_ber == pytest.approx([math.erfc(10**(-15 / 20)) / 2, 0], abs=0.02)
    assert math.isnan(jscc.simulate("sdpc:64", 0.07, 0, frames=1).sent_ber)


def test_threads_change_nothing():
    bits = jscc.bernoulli(300, CODE.k, 0.04)
    llrs, priors = jscc.transmit(CODE.encode(bits), -4.8), 0.5 * bits - 3
    one, three = (CODE.decode_fully(llrs, priors=priors, threads=count) for count in (1, 3))
    assert all(np.array_equal(getattr(one, key), getattr(three, key))
               for key in ("bits", "llrs", "extrinsics", "iterations"))
    assert np.mean((one.bits == bits).all(1)) > 0.9


@pytest.mark.parametrize("algorithm", ["int8", "layered"])
@pytest.mark.parametrize("prior", [-15, -3.1, None])
def test_silence_gives_no_extrinsic_information(algorithm, prior):
    decoded = jscc.Code("ar4ja:800").decode_fully(
        np.zeros(800), 0.04, priors=prior and np.full(800, prior), algorithm=algorithm,
        max_iterations=5)
    assert decoded.extrinsics == pytest.approx(np.zeros(800), abs=1e-4)
    assert decoded.llrs.max() < -3


def test_a_seed_repeats_and_a_generator_does_not():
    zeros, random = np.zeros(100, np.uint8), np.random.default_rng(1)
    for draw in (lambda seed: jscc.transmit(zeros, 0, seed=seed),
                 lambda seed: jscc.bernoulli(2, 100, 0.5, seed)):
        assert np.array_equal(draw(5), draw(5)) and not np.array_equal(draw(random), draw(random))
        assert np.array_equal(draw(np.random.default_rng(2)), draw(np.random.default_rng(2)))


def test_arrays_of_snr_and_p_give_each_frame_its_own():
    assert jscc.bernoulli(3, 20_000, [0.1, 0.1, 0.4]).mean(1) == pytest.approx([0.1, 0.1, 0.4],
                                                                               abs=0.01)
    llrs = jscc.transmit(np.ones(20_000, np.uint8), [0, 0, 10])
    assert llrs.mean(1) == pytest.approx([4, 4, 40], rel=0.03)
    assert abs(np.corrcoef(llrs[:2])[0, 1]) < 0.03
    assert jscc.shannon_limit([0.04, 0.2]) == pytest.approx([-6.977, 0.006], abs=0.002)
    bits = jscc.bernoulli(2, CODE.k, [0.01, 0.99])
    assert np.array_equal(CODE.decode(jscc.transmit(CODE.encode(bits), -4), [0.01, 0.99]), bits)
    with pytest.raises(ValueError, match="shape"):
        jscc.transmit(bits, [1, 2, 3])


def test_a_longer_list_loses_fewer_polar_frames():
    errors = [jscc.simulate(LIST, 0.07, -1.5, frames=300,
                            settings=jscc.DecoderSettings(list_size=size)).frame_errors
              for size in (1, 5, 0, 32, 100)]
    assert errors[0] > 2 * errors[1] > 3 * errors[2] and errors[2] == errors[3] >= errors[4]
    for code, size, cause in ((LIST, 257, "1 to 256"), (CODE, 8, "not for int8")):
        with pytest.raises(ValueError, match=cause):
            jscc.simulate(code, 0.07, 0, settings=jscc.DecoderSettings(list_size=size))


def test_iterating_with_a_markov_model_mends_most_frames(run):
    said = run(sys.executable, Path(__file__).parents[2] / "examples/markov_source.py").stdout
    first, *_, last = (int(line.split()[2]) for line in said.splitlines())
    assert first > 20 and last < first / 4
