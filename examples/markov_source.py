"""Decodes a Markov source, whose ones come in runs, by iterating between the decoder and a model.

The two exchange extrinsic LLRs, as in turbo decoding. The sender knows nothing of the runs.
"""
import numpy as np
from gnuradio import jscc
from numpy.typing import NDArray

Values = NDArray[np.float64]

P = 0.08        # the share of ones
STAYS = 0.7     # the probability that a one follows a one
STARTS = P * (1 - STAYS) / (1 - P)
FRAMES, SNR_DB, ROUNDS = 40, -4.0, 5


def draw_source(frames: int, length: int, random: np.random.Generator) -> NDArray[np.uint8]:
    bits = np.zeros((frames, length), np.uint8)
    for i in range(length):
        bits[:, i] = random.random(frames) < (np.where(bits[:, i - 1], STAYS, STARTS) if i else P)
    return bits


def predict(llrs: Values) -> Values:
    """Returns each bit's LLR given the LLRs of the bits before it."""
    odds = np.full(llrs.shape, P / (1 - P))
    for i in range(1, llrs.shape[1]):
        before = odds[:, i - 1] * np.exp(llrs[:, i - 1])
        odds[:, i] = (STARTS + before * STAYS) / (1 - STARTS + before * (1 - STAYS))
    return np.asarray(np.log(odds))


def model_priors(extrinsics: Values) -> Values:
    """The forward-backward (BCJR) algorithm. A chain of two states is the same in reverse."""
    return np.asarray(predict(extrinsics) + predict(extrinsics[:, ::-1])[:, ::-1]
                      - np.log(P / (1 - P)))


random = np.random.default_rng(1)
code = jscc.Code("jc08-r2:3200")
source = draw_source(FRAMES, code.k, random)

# An interleaver keeps the bits of a run apart in the code's graph.
order = random.permutation(code.k)
llrs = jscc.transmit(code.encode(source[:, order]), SNR_DB, code.rate, seed=random)

extrinsics = np.zeros(source.shape)
for number in range(ROUNDS):
    decoded = code.decode_fully(llrs, priors=model_priors(extrinsics)[:, order], threads=0)
    extrinsics[:, order] = decoded.extrinsics
    wrong = (decoded.bits != source[:, order]).any(axis=1).sum()
    print(f"round {number + 1}: {wrong} of {FRAMES} frames are wrong")
