"""The PDU blocks, and the file blocks."""
import numpy as np
import pmt
import pytest
from gnuradio import blocks, gr, jscc
from gnuradio.jscc.messages import message_sink, pdu_bytes, send_and_end
from hypothesis import given, settings, strategies as st

CODE = "ar4ja:1600"


def receive(graph, upstream, finish, code=CODE):
    decoder = jscc.pdu_decoder(code)
    got = {"out": [], "missing": [], "frames": []}
    sinks = {port: message_sink(messages.append) for port, messages in got.items()}
    graph.connect(*upstream, jscc.channel(-2), jscc.demodulator(-2), decoder)
    for port, sink in sinks.items():
        graph.msg_connect(decoder, port, sink, "in")
    finish(graph)
    return got


REPEATED = st.builds(lambda start, part, count: start + part * count,
                     st.sampled_from([b"", b"P4\n9 9\n"]), st.binary(max_size=9),
                     st.integers(0, 900))


@pytest.mark.parametrize("code", [CODE, "auto:3200"])
@settings(max_examples=12)
@given(messages=st.lists(st.binary(max_size=600) | REPEATED, min_size=1, max_size=5))
def test_any_bytes_come_back_whole(finish, code, messages):
    encoder = jscc.pdu_encoder(code)
    send_and_end(encoder, messages)
    got = receive(gr.top_block(), [encoder, jscc.modulator()], finish, code)
    assert [pdu_bytes(pdu).tobytes() for pdu in got["out"]] == messages
    assert not got["missing"]


def test_each_frame_and_message_says_how_it_was_sent(finish):
    encoder = jscc.pdu_encoder("auto", snr_db=-9, repair=50, sender_id=77)
    encoder.set_snr_db(-2.5)
    send_and_end(encoder, [np.random.default_rng(1).bytes(2000)])
    got = receive(gr.top_block(), [encoder, jscc.modulator()], finish, "auto")
    frames = [pmt.to_python(frame) for frame in got["frames"]]
    assert [(frame["format"], frame["mode_snr_db"]) for frame in frames] == [(2, -3)] * 6
    assert encoder.summary()["data_frames"] == 4
    assert pmt.to_python(pmt.car(got["out"][0]))["sender"] == 77


@pytest.mark.parametrize("make, cause", [
    (lambda: jscc.pdu_encoder(CODE, snr_db=-3), "one fixed rate"),
    (lambda: jscc.transmitter(CODE).set_snr_db(-3), "one fixed rate"),
    (lambda: jscc.transmitter(CODE, repair=10), "no repair frames"),
    (lambda: jscc.transmitter("auto", snr_db=-11), "-10 to 1.5"),
    (lambda: jscc.pdu_encoder("auto", 0.04), "takes no p"),
    (lambda: jscc.encoder("auto:3200"), "such as jc04:3200"),
    (lambda: jscc.decoder("auto", 0.04), "such as jc04:12800"),
])
def test_a_setting_of_the_other_format_is_refused(make, cause):
    with pytest.raises(ValueError, match=cause):
        make()


def test_a_backlog_and_a_wrong_type_lose_no_message(finish):
    messages = [number.to_bytes(2, "big") for number in range(9000)]
    encoder = jscc.pdu_encoder(CODE)
    encoder.to_basic_block()._post(pmt.intern("in"), pmt.to_pmt(np.ones(3, np.float32)))
    send_and_end(encoder, messages)
    got = receive(gr.top_block(), [encoder, jscc.modulator()], finish)
    assert [pdu_bytes(pdu).tobytes() for pdu in got["out"]] == messages


def test_a_failed_frame_in_the_last_message_is_reported_and_not_delivered(finish):
    message = np.random.default_rng(1).bytes(1000)
    encoder, sent = jscc.pdu_encoder(CODE), blocks.vector_sink_f()
    sender = gr.top_block()
    send_and_end(encoder, [message])
    sender.connect(encoder, jscc.modulator(), sent)
    finish(sender)
    frames = np.reshape(sent.data(), (-1, encoder.frame_bits()))
    assert [tag.offset for tag in sent.tags()] == list(range(0, frames.size, frames.shape[1]))

    frames[2] = np.nan
    got = receive(gr.top_block(), [blocks.vector_source_f(frames.ravel().tolist())], finish)
    assert not got["out"]
    (start, length), = pmt.to_python(pmt.car(got["missing"][0]))["missing"]
    assert length > 0 and start == 2 * length
    assert pdu_bytes(got["missing"][0]).tobytes() == (
        message[:start] + bytes(length) + message[start + length:])
    assert [pmt.to_python(frame)["good"] for frame in got["frames"]] == [
        index != 2 for index in range(len(frames))]


def test_an_empty_file_crosses(tmp_path, finish):
    (tmp_path / "sent").touch()
    encoder, decoder = jscc.pdu_encoder(CODE), jscc.pdu_decoder(CODE)
    graph = gr.top_block()
    graph.msg_connect(jscc.file_to_pdu(tmp_path / "sent"), "out", encoder, "in")
    graph.connect(encoder, jscc.modulator(), jscc.demodulator(0), decoder)
    graph.msg_connect(decoder, "out", jscc.pdu_to_file(tmp_path / "got"), "in")
    finish(graph)
    assert (tmp_path / "got").read_bytes() == b""


@pytest.mark.parametrize("name", ["auto:3200", "jc04:800"])
def test_threads_change_no_report_and_no_message(name, finish):
    data = np.random.default_rng(5).bytes(1500)
    encoder, sent = jscc.pdu_encoder(name), blocks.vector_sink_b()
    graph = gr.top_block()
    graph.connect(encoder, sent)
    send_and_end(encoder, [data])
    finish(graph)
    # Several passes, most of whose frames fail alone.
    llrs = jscc.transmit(np.tile(sent.data(), 5), -7.5)

    def receive(threads):
        decoder, store = jscc.pdu_decoder(name, threads=threads), blocks.message_debug()
        messages = blocks.message_debug()
        graph = gr.top_block()
        graph.connect(blocks.vector_source_f(llrs), decoder)
        graph.msg_connect(decoder, "frames", store, "store")
        graph.msg_connect(decoder, "out", messages, "store")
        finish(graph)
        assert bytes(pdu_bytes(messages.get_message(0))) == data
        assert decoder.summary()["combined_frames"] > 0
        return [pmt.to_python(store.get_message(i)) for i in range(store.num_messages())]

    assert receive(3) == receive(1)
