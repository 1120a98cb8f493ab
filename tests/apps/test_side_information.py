"""Priors for each frame: the receiver has a noisy copy of data that is not sparse at all."""
import numpy as np
import pytest
from gnuradio import blocks, gr, jscc

NAME, K, FRAMES, CROSSOVER = "jc04:800", 800, 200, 0.03
CODE = jscc.Code(NAME)
BITS = jscc.bernoulli(FRAMES, K, 0.5)
LLRS = jscc.transmit(CODE.encode(BITS), -1)
COPY = BITS ^ jscc.bernoulli(FRAMES, K, CROSSOVER, seed=2)
PRIORS = (np.log((1 - CROSSOVER) / CROSSOVER) * (2.0 * COPY - 1)).astype(np.float32)
PRIORS[:, ::100] = np.nan


def test_numpy_takes_priors_for_each_frame_and_nan_as_an_erasure():
    decoded = CODE.decode_fully(LLRS, priors=PRIORS)
    assert np.array_equal(decoded.bits, BITS)
    assert np.array_equal(decoded.llrs, CODE.decode_fully(LLRS, priors=np.nan_to_num(PRIORS)).llrs)
    assert not CODE.decode_fully(LLRS[:5], 0.5).checks_hold.any()
    with pytest.raises(ValueError, match=f"all {FRAMES}, not for 7"):
        CODE.decode(LLRS, priors=PRIORS[:7])


@pytest.mark.parametrize("name, threads", [("priors", 1), ("priors.npy", 3)])
def test_the_command_takes_them(run, tmp_path, name, threads):
    PRIORS.tofile(tmp_path / "priors")
    np.save(tmp_path / "priors.npy", PRIORS)
    result = run("jscc", "decode", NAME, "--priors", name, "--threads", threads,
                 stdin=LLRS.tobytes())
    assert result.stdout == BITS.tobytes()


@pytest.mark.parametrize("values, frames", [(2 * K, 5), (5 * K - 1, 5), (7 * K, 5), (K + 1, 1),
                                            (K - 1, 5), (0, 5)])
def test_the_command_names_both_lengths(run, tmp_path, values, frames):
    PRIORS.ravel()[:values].tofile(tmp_path / "priors")
    LLRS[:frames].tofile(tmp_path / "llrs")
    said = run("jscc", "decode", NAME, "--priors", "priors", "-i", "llrs", "-o", "out",
               status=2).stderr.decode()
    assert f"has {values} priors" in said and f" {frames} frames" in said
    assert not (tmp_path / "out").exists()


def decode_in_a_flowgraph(priors, threads, finish):
    sink, decoder = blocks.vector_sink_b(), jscc.decoder(NAME, 0.5, threads=threads)
    graph = gr.top_block()
    graph.connect(blocks.vector_source_f(LLRS.ravel()), decoder, sink)
    graph.connect(blocks.vector_source_f(priors), (decoder, 1))
    finish(graph)
    return sink.data()


@pytest.mark.parametrize("threads", [1, 2])
def test_the_block_takes_them(threads, finish, capfd):
    assert np.array_equal(decode_in_a_flowgraph(PRIORS.ravel(), threads, finish), BITS.ravel())
    assert "priors" not in "".join(capfd.readouterr())


def test_the_block_says_when_they_end_early(finish, capfd):
    decoded = decode_in_a_flowgraph(PRIORS.ravel()[:3 * K + 10], 1, finish)
    assert np.array_equal(decoded, BITS[:3].ravel())
    assert f"the priors ended after {3 * K + 10} values, but the LLRs have at least" in "".join(
        capfd.readouterr())
