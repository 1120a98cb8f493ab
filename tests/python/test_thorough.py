"""The thorough decoder, and the default one's second run with wide beliefs."""
import numpy as np
import pytest
from gnuradio import jscc


def decode_both_ways(name, snr_db, frames, **options):
    code = jscc.Code(name)
    bits = jscc.bernoulli(frames, code.k, 0.04, seed=3)
    llrs = jscc.transmit(code.encode(bits), snr_db, seed=3)
    return bits, *(code.decode_fully(llrs, 0.04, algorithm=algorithm, **options)
                   for algorithm in ("auto", "thorough"))


@pytest.mark.parametrize("name, snr_db, frames, limit", [
    ("jc04:800", -4.6, 2500, 100), ("ar4ja:200,lifting=peg", -3, 400, 20)])
def test_it_rescues_failed_frames_and_marks_few_wrong_ones_good(name, snr_db, frames, limit):
    bits, usual, thorough = decode_both_ways(name, snr_db, frames, max_iterations=limit)
    held = usual.checks_hold
    assert np.array_equal(usual.llrs[held], thorough.llrs[held])
    assert np.array_equal(usual.iterations[held], thorough.iterations[held])
    assert np.array_equal(thorough.llrs > 0, thorough.bits)
    wrong = (thorough.bits != bits).any(1)
    rescued = np.sum(~held & ~wrong)
    assert rescued > 0.35 * np.sum(~held) > 5
    assert np.sum(~held & wrong & thorough.checks_hold) <= 0.15 * rescued


def test_a_hopeless_frame_takes_the_stated_iterations_and_keeps_the_first_guess():
    _, usual, thorough = decode_both_ways("jc04:800", -12, 3, max_iterations=7)
    assert thorough.iterations.tolist() == [64 * 7] * 3 and not thorough.checks_hold.any()
    assert np.array_equal(usual.llrs, thorough.llrs)


def test_a_frames_result_does_not_depend_on_the_frames_before_it():
    code = jscc.Code("jc04:800")
    llrs = jscc.transmit(code.encode(jscc.bernoulli(30, 800, 0.04)), -5.5)
    forward, backward = (code.decode_fully(own, 0.04, algorithm="thorough", max_iterations=30)
                         for own in (llrs, llrs[::-1]))
    assert np.any(forward.checks_hold & (forward.iterations > 30))
    assert np.array_equal(forward.llrs, backward.llrs[::-1])


def test_a_polar_code_refuses_it():
    with pytest.raises(ValueError, match="thorough"):
        jscc.Code("sdpc:64").decode(np.ones(128), 0.07, algorithm="thorough")
