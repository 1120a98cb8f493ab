"""The thorough decoder: perturbation decoding of long frames, and list decoding of short ones."""
import numpy as np
import pytest
from gnuradio import jscc


def decode_both_ways(name, snr_db, frames, **options):
    code = jscc.Code(name)
    bits = jscc.bernoulli(frames, code.k, 0.04, seed=3)
    llrs = jscc.transmit(code.encode(bits), snr_db, seed=3)
    return bits, *(code.decode_fully(llrs, 0.04, algorithm=algorithm, **options)
                   for algorithm in ("auto", "thorough"))


def test_it_rescues_long_frames_and_marks_few_wrong_ones_good():
    bits, usual, thorough = decode_both_ways("jc04:3200", -5.55, 500)
    held = usual.checks_hold
    assert np.array_equal(usual.llrs[held], thorough.llrs[held])
    assert np.array_equal(usual.iterations[held], thorough.iterations[held])
    assert np.array_equal(thorough.llrs > 0, thorough.bits)
    wrong = (thorough.bits != bits).any(1)
    rescued = np.sum(~held & ~wrong)
    assert rescued > 0.35 * np.sum(~held) > 5
    assert np.sum(~held & wrong & thorough.checks_hold) <= 0.15 * rescued


def test_a_codeword_that_does_not_come_out_again_is_not_marked_good():
    bits, _, thorough = decode_both_ways("jc04-short:1200", -5.3, 1500)
    doubted = ~thorough.checks_hold & (thorough.iterations < thorough.iterations.max())
    assert np.sum(doubted & (thorough.bits != bits).any(1)) >= 2


@pytest.mark.parametrize("name, snr_db, frames, limit", [
    ("jc04-short:128", -2.7, 1500, 100), ("ar4ja:100,lifting=peg", -2, 200, 10)])
def test_it_rescues_most_short_frames(name, snr_db, frames, limit):
    bits, usual, thorough = decode_both_ways(name, snr_db, frames, max_iterations=limit)
    failed, wrong = ((one.bits != bits).any(1) for one in (usual, thorough))
    assert 4 * wrong.sum() < failed.sum() > 20
    assert np.array_equal(thorough.llrs > 0, thorough.bits)
    assert np.sum(wrong & thorough.checks_hold) <= 0.5 * wrong.sum() + 1


def test_a_short_frame_is_mostly_wrong_only_where_a_likelier_one_exists():
    """That is where the maximum a posteriori decision fails too. The priors differ by bit."""
    code, random = jscc.Code("jc04-short:128"), np.random.default_rng(3)
    p = np.resize([0.01, 0.08], code.k)
    bits = (random.random((400, code.k)) < p).astype(np.uint8)
    llrs, priors = jscc.transmit(code.encode(bits), -3.8, seed=random), np.log(p / (1 - p))
    decoded = code.decode(llrs, priors=priors, algorithm="thorough")

    def log_probability(source):
        return source @ priors + np.sum(code.encode(source) * llrs, axis=1)

    wrong = (decoded != bits).any(1)
    is_likelier = log_probability(decoded) > log_probability(bits) - 0.5
    assert wrong.sum() > 10 and np.mean(is_likelier[wrong]) > 0.4


def test_ordered_statistics_alone_solve_erasures_that_stop_belief_propagation():
    code, random = jscc.Code("jc04-short:256"), np.random.default_rng(3)
    bits = jscc.bernoulli(100, code.k, 0.04, seed=random)
    llrs = np.where(random.random((100, code.n)) < 0.55, 0, 12.0 * code.encode(bits) - 6)
    usual, thorough = (np.sum((code.decode(llrs, 0.04, algorithm=name, max_iterations=1) != bits)
                              .any(1)) for name in ("auto", "thorough"))
    assert usual > 90 and thorough < 20


@pytest.mark.parametrize("name, iterations", [("jc04:3200", 64 * 7), ("jc04-short:512", 7)])
def test_a_hopeless_frame_takes_the_stated_iterations_and_keeps_the_first_guess(name, iterations):
    _, usual, thorough = decode_both_ways(name, -12, 3, max_iterations=7)
    assert thorough.iterations.tolist() == [iterations] * 3 and not thorough.checks_hold.any()
    assert np.array_equal(usual.llrs, thorough.llrs)


@pytest.mark.parametrize("name, snr_db, limit", [("jc04:800", -5.5, 30), ("jc04:3200", -5.9, 80)])
def test_a_frames_result_does_not_depend_on_the_frames_before_it(name, snr_db, limit):
    code = jscc.Code(name)
    llrs = jscc.transmit(code.encode(jscc.bernoulli(60, code.k, 0.04)), snr_db)
    forward, backward = (code.decode_fully(own, 0.04, algorithm="thorough", max_iterations=limit)
                         for own in (llrs, llrs[::-1]))
    assert np.any(forward.checks_hold & (forward.iterations > limit))
    assert np.array_equal(forward.llrs, backward.llrs[::-1])


def test_a_polar_code_refuses_it():
    with pytest.raises(ValueError, match="thorough"):
        jscc.Code("sdpc:64").decode(np.ones(128), 0.07, algorithm="thorough")
