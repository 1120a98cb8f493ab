"""The stream blocks: coding, the link, and the error monitor."""
import numpy as np
import pmt
import pytest
from gnuradio import blocks, gr, jscc

CODE, K, P = "ar4ja:1000", 1000, 0.04


def tag_values(sink, key):
    return [(tag.offset, pmt.to_python(tag.value)) for tag in sink.tags()
            if pmt.symbol_to_string(tag.key) == key]


@pytest.mark.parametrize("name", ["ar4ja:64", "dp01:1001", "ar4ja:70001"])
@pytest.mark.parametrize("frames", [1, 5])
def test_every_whole_frame_comes_out_with_its_tags(name, frames, finish):
    code = jscc.Code(name)
    bits = jscc.bernoulli(frames, code.k, 0.005)
    sink, soft = blocks.vector_sink_b(), blocks.vector_sink_f()
    decoder = jscc.decoder(name, 0.005)
    graph = gr.top_block()
    partial = [0] * (code.k - 1)
    graph.connect(blocks.vector_source_b(bits.ravel().tolist() + partial), jscc.encoder(name),
                  jscc.modulator(), jscc.demodulator(5), decoder, sink)
    graph.connect((decoder, 1), soft)
    finish(graph)
    assert np.array_equal(sink.data(), bits.ravel())
    assert np.array_equal(np.array(soft.data()) > 0, bits.ravel())
    assert tag_values(sink, "jscc_checks_hold") == [(i * code.k, True) for i in range(frames)]
    assert [p for _, p in tag_values(sink, "jscc_p")] == pytest.approx(bits.mean(axis=1))


def test_the_block_decodes_as_the_library_does_even_with_nan(finish):
    code = jscc.Code(CODE)
    llrs = jscc.transmit(code.encode(jscc.bernoulli(60, K, P)), -5)
    llrs[7] = np.nan
    expected = code.decode_fully(llrs, P)
    sink = blocks.vector_sink_b()
    graph = gr.top_block()
    graph.connect(blocks.vector_source_f(llrs.ravel().tolist()), jscc.decoder(CODE, P), sink)
    finish(graph)
    assert np.array_equal(sink.data(), expected.bits.ravel())
    assert [n for _, n in tag_values(sink, "jscc_iterations")] == expected.iterations.tolist()
    assert tag_values(sink, "jscc_checks_hold")[7] == (7 * K, False)


def test_bytes_that_are_no_bits_are_tagged(finish):
    sink = blocks.vector_sink_b()
    graph = gr.top_block()
    graph.connect(blocks.vector_source_b([0] * K + [255] * K), jscc.encoder(CODE), sink)
    finish(graph)
    assert tag_values(sink, "jscc_bad_input") == [(K, True)]


@pytest.mark.parametrize("is_complex", [False, True])
@pytest.mark.parametrize("model, snr_db", [("awgn", -6), ("rayleigh", -4)])
@pytest.mark.parametrize("estimated", [False, True])
def test_a_link_at_rate_two_carries_frames(is_complex, model, snr_db, estimated, finish):
    code = jscc.Code("dp01:4000")
    channel = jscc.channel(snr_db, code.rate, model, complex=is_complex)
    demodulator = jscc.demodulator("auto" if estimated else snr_db, code.rate, is_complex)
    monitor = jscc.error_monitor(code.k, 0.01, interval=100)
    graph = gr.top_block()
    graph.connect(jscc.source(code.k, 0.01, frames=400), jscc.encoder(code),
                  jscc.modulator(is_complex), channel, demodulator,
                  jscc.decoder(code, "auto"), monitor)
    if model == "rayleigh":
        graph.connect((channel, 1), (demodulator, 1))
    finish(graph)
    report = monitor.report()
    assert report["frames"] == 400 and report["frame_errors"] <= 2
    assert report["snr_db"] == pytest.approx(snr_db, abs=0.4)
    assert report["p"] == pytest.approx(0.01, abs=0.001)


def test_a_flowgraph_counts_what_the_simulator_counts(finish, run_json):
    monitor = jscc.error_monitor(K, P)
    graph = gr.top_block()
    graph.connect(jscc.source(K, P, frames=500), jscc.encoder(CODE), jscc.modulator(),
                  jscc.channel(-5), jscc.demodulator(-5), jscc.decoder(CODE, P), monitor)
    finish(graph)
    point = run_json("jscc", "simulate", CODE, "-p", P, "--snr", -5, "--frames", 500)["points"][0]
    assert point["frame_errors"] > 20
    for key in ("frames", "frame_errors", "bit_errors", "undetected_errors"):
        assert monitor.report()[key] == point[key]


@pytest.mark.parametrize("tagged", [False, True])
def test_the_monitor_stays_aligned_after_lost_frames(tagged, finish):
    kept = [0, 1, 5, 6, 40, 41]
    bits = jscc.bernoulli(42, K, P)[kept]
    bits[3, :3] ^= 1
    tags = [gr.python_to_tag((i * K, pmt.intern("jscc_frame"), pmt.from_uint64(number), pmt.PMT_F))
            for i, number in enumerate(kept) if tagged]
    monitor, reports = jscc.error_monitor(K, P), blocks.message_debug()
    graph = gr.top_block()
    graph.connect(blocks.vector_source_b(bits.ravel().tolist(), tags=tags), monitor)
    graph.msg_connect(monitor, "report", reports, "store")
    finish(graph)
    report = monitor.report()
    assert (report["frames"], report["lost_frames"], report["bit_errors"]) == (42, 36, 3)
    assert report["frame_errors"] == 37


@pytest.mark.parametrize("offset, later_frames", [(0, 6), (1, 5), (K - 1, 5)])
def test_a_frame_of_two_snrs_is_counted_at_neither(finish, offset, later_frames):
    bits = jscc.bernoulli(10, K, P)
    bits[:5 if offset else 4, 0] ^= 1
    tags = [gr.python_to_tag((place, pmt.intern("jscc_channel_snr_db"), pmt.from_double(snr_db),
                              pmt.PMT_NIL)) for place, snr_db in ((0, -9), (4 * K + offset, 3))]
    monitor = jscc.error_monitor(K, P)
    graph = gr.top_block()
    graph.connect(blocks.vector_source_b(bits.ravel().tolist(), tags=tags), monitor)
    finish(graph)
    report = monitor.report()
    assert (report["frames"], report["frame_errors"]) == (later_frames, 0)
    assert [(round(point["snr_db"], 6), point["frames"], point["frame_errors"])
            for point in report["points"]] == [(-9, 4, 4), (3, later_frames, 0)]


def test_snr_p_and_the_iteration_limit_change_while_running(wait_until):
    source, channel, demodulator = jscc.source(K, P), jscc.channel(-9), jscc.demodulator(-9)
    decoder, monitor = jscc.decoder(CODE, P), jscc.error_monitor(K, P, interval=0.02)
    graph = gr.top_block()
    graph.connect(source, jscc.encoder(CODE), jscc.modulator(), channel, demodulator, decoder,
                  monitor)
    graph.start()
    try:
        wait_until(lambda: monitor.report()["fer"] > 0.9)
        decoder.set_max_iterations(3)
        wait_until(lambda: monitor.report()["mean_iterations"] == 3)
        decoder.set_max_iterations(0)
        demodulator.set_snr_db(3)
        channel.set_snr_db(3)
        wait_until(lambda: monitor.report()["fer_high"] < 0.01)
        decoder.set_p(0.12)
        source.set_p(0.12)
        wait_until(lambda: monitor.report()["p"] > 0.11 and monitor.report()["fer_high"] < 0.01)
        with pytest.raises(ValueError, match="p = 2 is out of range"):
            decoder.set_p(2)
    finally:
        graph.stop()
        graph.wait()


@pytest.mark.parametrize("make, cause", [
    (lambda: jscc.encoder("ar4j:3200"), 'did you mean "ar4ja"'),
    (lambda: jscc.fec_encoder("ar4ja:10"), "k = 10 is out of range"),
    (lambda: jscc.decoder(CODE, 1.5), "p = 1.5 is out of range"),
    (lambda: jscc.decoder(CODE, -1), "p = -1 is out of range"),
    (lambda: jscc.fec_decoder(CODE, "guess"), 'a number or "auto"'),
    (lambda: jscc.decoder(CODE, P, -3), "iteration limit of -3"),
    (lambda: jscc.decoder("ar4ja:64,lifting=peg", P, algorithm="int8"), "quasi-cyclic"),
    (lambda: jscc.pdu_encoder("ar4ja:64"), "too short to pack"),
    (lambda: jscc.pdu_decoder(CODE, "auto"), "the same p"),
    (lambda: jscc.source(0, P), "frame of 0 bits"),
    (lambda: jscc.channel(float("nan")), "SNR of nan"),
    (lambda: jscc.channel(0, model="rice"), "awgn or rayleigh"),
    (lambda: jscc.demodulator("auto", 0), "rate of 0"),
    (lambda: jscc.error_monitor(K, P, interval=0), "interval"),
    (lambda: jscc.file_to_pdu("/nowhere/file"), "cannot read"),
    (lambda: jscc.pdu_to_file("/nowhere/file"), "cannot write"),
])
def test_blocks_refuse_bad_parameters(make, cause):
    with pytest.raises(ValueError, match=cause):
        make()


@pytest.mark.parametrize("restart", [lambda graph: (graph.lock(), graph.unlock()),
                                     lambda graph: (graph.stop(), graph.wait(), graph.start())])
def test_the_monitor_stays_aligned_across_restarts(restart, wait_until):
    monitor = jscc.error_monitor(K, P)
    graph = gr.top_block()
    graph.connect(jscc.source(K, P), jscc.encoder(CODE), jscc.modulator(), jscc.demodulator(0),
                  jscc.decoder(CODE, P), monitor)
    graph.start()
    try:
        for _ in range(3):
            restart(graph)
            enough = monitor.report()["frames"] + 1000
            wait_until(lambda: monitor.report()["frames"] > enough)
    finally:
        graph.stop()
        graph.wait()
    assert monitor.report()["bit_errors"] == 0


def test_a_block_shares_its_code_and_does_not_read_the_file_again(tmp_path):
    jscc.Code(CODE).save(tmp_path / "code")
    code = jscc.Code(tmp_path / "code")
    (tmp_path / "code").unlink()
    assert jscc.pdu_encoder(code).frame_bits() == code.n + 128


def test_a_decoders_threads_keep_the_frames_and_their_tags_in_order(finish):
    code = jscc.Code("ar4ja:500")
    llrs = jscc.transmit(code.encode(jscc.bernoulli(1001, code.k, 0.04)), -4.5)
    expected = code.decode_fully(llrs, 0.04, max_iterations=20)
    graph, bits, soft = gr.top_block(), blocks.vector_sink_b(), blocks.vector_sink_f()
    decoder = jscc.decoder(code, 0.1, threads=3)
    decoder.set_p(0.04)
    decoder.set_max_iterations(20)
    graph.connect(blocks.vector_source_f(llrs.ravel()), decoder, bits)
    graph.connect((decoder, 1), soft)
    finish(graph)
    assert bits.data() == expected.bits.ravel().tolist()
    assert soft.data() == expected.llrs.ravel().tolist()
    iterations = [int(str(tag.value)) for tag in bits.tags() if str(tag.key) == "jscc_iterations"]
    assert iterations == expected.iterations.tolist()
