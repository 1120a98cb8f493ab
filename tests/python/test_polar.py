"""Double polar codes, through the interfaces that every family shares."""
import json
import warnings

import numpy as np
import pytest
from gnuradio import blocks, gr, jscc
from hypothesis import given
from hypothesis import strategies as st

PAPERS = "512,n=1024,p=0.07,rate=0.5"
LIST = "dpc:512,n=1024,p=0.07,rate=0.55,mapping=off,errors=0"


def clean(code, bits):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)
        return 40 * (code.encode(bits) - np.float32(0.5))


@given(st.sampled_from(["dpc", "sdpc"]), st.integers(64, 700), st.sampled_from([0.01, 0.07, 0.93]),
       st.sampled_from(["on", "off"]), st.sampled_from(["sc", "bp"]), st.floats(0.5, 2))
def test_a_clean_frame_is_exact_or_reported_at_both_ends(name, k, p, mapping, guesses, heavier):
    code = jscc.Code(f"{name}:{k},p={p},mapping={mapping},guesses={guesses}")
    bits = jscc.bernoulli(8, k, min(p, 1 - p) * heavier) ^ (p > 0.5)
    decoded = code.decode_fully(clean(code, bits), p, max_iterations=3)
    right = (decoded.bits == bits).all(1)
    assert right[code.fits(bits)].all() and (decoded.checks_hold == right).all()


@pytest.mark.parametrize("p, rate, papers", [(0.07, 0.6, 0.6002), (0.07, 0.5, 0.5078),
                                             (0.07, 0.4, 0.4559), (0.04, 0.6, 0.6),
                                             (0.04, 0.5, 0.5), (0.04, 0.4, 0.4017)])
@pytest.mark.slow
def test_the_papers_compression_rates_on_real_frames(p, rate, papers):
    """The mean size of the error sets is the sum of the shares that overflow each room."""
    bits = jscc.bernoulli(3000, 512, p)
    codes = [jscc.Code(f"dpc:512,p={p},rate={rate},errors={room}") for room in range(22)]
    errors = sum(1 - code.fits(bits).mean() for code in codes)
    assert (round(512 * rate) + 9 * errors) / 512 == pytest.approx(papers, abs=0.005)
    assert codes[0].info()["polar"]["mean_errors"] == pytest.approx(errors, rel=0.15, abs=0.01)


def test_the_systematic_word_is_a_polar_codeword_with_the_same_frozen_bits():
    transform = np.ones((1, 1), int)
    for _ in range(8):
        transform = np.kron([[1, 0], [1, 1]], transform)
    bits = np.random.default_rng(1).integers(2, size=(60, 128))
    plain, systematic = (jscc.Code(f"{name}:128,rate=1,errors=0,mapping=off").encode(bits)
                         for name in ("dpc", "sdpc"))
    inputs = plain @ transform % 2
    used = inputs.any(0)
    assert used.sum() == 128 + 16 and not (systematic @ transform % 2)[:, ~used].any()
    assert (systematic[:, used] == inputs[:, used]).all()
    assert (inputs[:, used][:, :128] == bits @ transform[:128, :128] % 2).all()


# Between a third of and twice the rates of an independent floating-point prototype, at -1.5 dB.
@pytest.mark.slow
@pytest.mark.parametrize("code, decoder, frames, fer", [
    (f"sdpc:{PAPERS}", "auto", 8000, 0.0028), (f"dpc:{PAPERS}", "auto", 5000, 0.0075),
    (f"dpc:{PAPERS}", "separate", 800, 0.053), (LIST, "auto", 12000, 0.002),
])
def test_error_rates(run_json, code, decoder, frames, fer):
    point, = run_json("jscc", "simulate", code, "-p", 0.07, "--snr", -1.5, "--frames", frames,
                      "--decoder", decoder)["points"]
    assert fer / 3 < point["fer"] < 2 * fer and point["undetected_errors"] <= 1


@pytest.mark.parametrize("name", ["sdpc:300", "dpc:256,guesses=bp", "dpc:256,mapping=off"])
def test_kernels_agree_bit_for_bit(name, monkeypatch):
    def decode(kernel):
        monkeypatch.setenv("JSCC_KERNEL", kernel)
        code = jscc.Code(name)
        llrs = jscc.transmit(code.encode(jscc.bernoulli(30, code.k, 0.07)), -2.5, code.rate)
        llrs[0, :3] = np.nan, np.inf, -np.inf
        return code.decode_fully(llrs, 0.07, max_iterations=30)

    plain, fast = decode("generic"), decode("")
    assert 0 < plain.checks_hold.sum() < 30
    assert (plain.llrs == fast.llrs).all() and (plain.iterations == fast.iterations).all()


@pytest.mark.parametrize("name", [f"sdpc:{PAPERS}", LIST])
def test_silence_is_no_frame_and_side_information_helps(name):
    code = jscc.Code(name)
    assert not code.decode_fully(np.zeros(code.n), max_iterations=5).checks_hold.any()
    bits = jscc.bernoulli(40, code.k, 0.07)
    llrs = jscc.transmit(clean(code, bits) > 0, -4, code.rate)
    priors = np.where(np.arange(code.k) % 4 > 0, 99 * (bits - 0.5), np.log(0.07 / 0.93))
    alone, helped = ((code.decode(llrs, 0.07, priors=known, max_iterations=30) == bits).all(1).sum()
                     for known in (None, priors))
    assert alone < 15 and helped > 30


def test_a_frame_that_does_not_fit_is_reported_and_the_stream_goes_on(run, finish):
    name = f"sdpc:{PAPERS}"
    bits = jscc.bernoulli(3, 512, 0.07)
    bits[1] = jscc.bernoulli(1, 512, 0.3)
    with pytest.warns(RuntimeWarning, match="1 of 3 frames do not fit"):
        sent = jscc.Code(name).encode(bits)
    encoded = run("jscc", "encode", name, stdin=bits.tobytes())
    assert encoded.stdout == sent.tobytes() and b"frame 1: the frame does not fit" in encoded.stderr

    graph, sink = gr.top_block(), blocks.vector_sink_b()
    graph.connect(blocks.vector_source_b(bits.ravel()), jscc.encoder(name), jscc.modulator(),
                  jscc.demodulator(10), jscc.decoder(name, 0.07), sink)
    finish(graph)
    assert (np.reshape(sink.data(), (3, 512))[::2] == bits[::2]).all()
    tags = {(str(tag.key), tag.offset): str(tag.value) for tag in sink.tags()}
    assert [tags["jscc_checks_hold", 512 * i] for i in range(3)] == ["#t", "#f", "#t"]
    assert [offset for key, offset in tags if key == "jscc_unfit"] == [512]


@pytest.mark.parametrize("name", [f"sdpc:{PAPERS}", "dpc:1500,p=0.04,rate=0.32,errors=3"])
def test_packing_avoids_frames_that_do_not_fit(run, name):
    random = np.random.default_rng(1)
    data = b"".join(np.packbits(random.random(16000) < p).tobytes() for p in (0.01, 0.05, 0.2, 0.5))
    samples = run("jscc-tx", "-", "--code", name, "--to", "-", stdin=data).stdout
    assert run("jscc-rx", "--code", name, "--from", "-", stdin=samples).stdout == data


def test_packing_refuses_a_code_that_could_fail_it():
    with pytest.raises(ValueError, match="some packed frames would not fit"):
        jscc.pdu_encoder(f"sdpc:{PAPERS}", 0.2)


def test_a_code_file_opens_as_the_same_code(tmp_path):
    code = jscc.Code("dpc:300,p=0.1,n=512,errors=5,guesses=bp")
    code.save(tmp_path / "saved")
    assert jscc.Code(tmp_path / "saved").info() == code.info()
    stored = json.loads((tmp_path / "saved").read_text())
    stored["polar"]["mapping"] = False
    (tmp_path / "saved").write_text(json.dumps(stored))
    with pytest.raises(ValueError, match="fingerprint"):
        jscc.Code(tmp_path / "saved")


@pytest.mark.parametrize("start, options", [
    ("sdpc:512", "rate=0.1"), ("sdpc:512,n=256,p=0.02", "rate=0.9"), ("dpc:512", "n=1000"),
    ("dpc:1024,p=0.3", "n=64"), ("dpc:512", "rate=1.5"), ("dpc:64", "rate=-1"),
])
def test_what_cannot_work_names_the_nearest_that_can(start, options):
    with pytest.raises(ValueError, match="the nearest") as refusal:
        jscc.Code(f"{start},{options}")
    nearest = str(refusal.value).split()[-1]
    assert nearest.split("=")[0] == options.split("=")[0] and jscc.Code(f"{start},{nearest}").k


@pytest.mark.parametrize("words, cause", [
    ("info dpc:9000", "nearest that can work is 8192"), ("info dpc:512,mapping=no", "off or on"),
    ("simulate sdpc:512 -p 0.07 --snr 0 --decoder list", "mapping=off"),
    ("threshold sdpc -p 0.07", "no protograph"), ("exit sdpc:512", "needs --snr"),
    ("export sdpc:512 --format alist", "no parity-check matrix"),
])
def test_bad_input_is_named(run, words, cause):
    assert cause in run("jscc", *words.split(), status=2).stderr.decode()


def test_b_exit_climbs_to_the_kept_bits_entropy_and_sooner_when_systematic():
    plain, systematic = (jscc.measure_b_exit(f"{name}:{PAPERS}", 0.07, 0, frames=1000)[0]
                         for name in ("dpc", "sdpc"))
    assert systematic[0] > plain[0] + 0.1 and 0.95 < plain[-1] <= 1 and 0.95 < systematic[-1] <= 1
    assert jscc.measure_b_exit(f"dpc:{PAPERS}", 0.07, -8, frames=1000)[0][-1] < 0.3
