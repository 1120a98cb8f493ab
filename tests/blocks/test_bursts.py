"""The radio blocks, and the burst format against its description in docs/link-format.md."""
import numpy as np
import pmt
import pytest
from gnuradio import blocks, channels, gr, jscc
from gnuradio.jscc.messages import message_sink, pdu_bytes, send_and_end

CODE = "ar4ja:1000"


def pulse(time):
    time = np.where(abs(time) < 1e-9, 1e-9, time)
    top = np.sin(np.pi * time * 0.65) + 1.4 * time * np.cos(np.pi * time * 1.35)
    return np.where(abs(time) < 8, top / (np.pi * time * (1 - (1.4 * time)**2)), 0)


def described_burst(bits, sps):
    rising = np.exp(1j * np.pi * 0.8 * (np.arange(260) - 129.5)**2 / 260)
    groups = np.pad(bits, (0, -len(bits) % 19), constant_values=1).reshape(-1, 19)
    body = np.pad(groups, ((0, 0), (0, 1)), constant_values=1).ravel()
    scrambler = [int(digit) for digit in f"{0x5A3C96:023b}"]
    while len(scrambler) < len(body):
        scrambler.append(scrambler[-18] ^ scrambler[-23])
    symbols = np.concatenate([rising, rising.conj(), 2. * (body ^ scrambler) - 1])
    times = np.arange(np.ceil((len(symbols) + 40) * sps)) / sps - 16
    return pulse(times[:, None] - np.arange(len(symbols))) @ symbols


@pytest.mark.parametrize("sps", [2, 3, 2.0833])
def test_bursts_are_as_described_and_tagged_for_a_usrp(finish, sps):
    bits = np.random.default_rng(1).integers(0, 2, (2, 1128), np.uint8)
    flowgraph, sink = gr.top_block(), blocks.vector_sink_c()
    modulator = jscc.burst_modulator(CODE, sps, 0.5)
    flowgraph.connect(blocks.vector_source_b(bits.ravel()), modulator, sink)
    finish(flowgraph)
    expected = np.concatenate([described_burst(frame, sps) for frame in bits])
    assert sink.data() == pytest.approx(expected * np.sqrt(modulator.power()), abs=0.002)
    assert 0.45 < np.abs(sink.data()).max() <= 0.5
    length = modulator.burst_samples()
    assert [(str(tag.key), tag.offset) for tag in sink.tags()] == [
        ("tx_sob", 0), ("tx_eob", length - 1), ("tx_sob", length), ("tx_eob", 2 * length - 1)]


def test_messages_cross_gnu_radios_channel_with_each_frames_figures(finish):
    messages = [b"", b"short", np.random.default_rng(1).bytes(500)]
    flowgraph, encoder = gr.top_block(), jscc.pdu_encoder(CODE, passes=2)
    modulator, receiver = jscc.burst_modulator(CODE), jscc.receiver(CODE)
    send_and_end(encoder, messages)
    channel = channels.channel_model(np.sqrt(2 * modulator.power()), -0.015, 1 - 20e-6, [1j], 1)
    flowgraph.connect(encoder, modulator, channel, receiver)
    got = {"out": [], "missing": [], "frames": []}
    sinks = {port: message_sink(messages.append) for port, messages in got.items()}
    for port, sink in sinks.items():
        flowgraph.msg_connect(receiver, port, sink, "in")
    finish(flowgraph)
    assert [pdu_bytes(pdu).tobytes() for pdu in got["out"]] == messages and not got["missing"]
    frames = [pmt.to_python(frame) for frame in got["frames"]]
    assert len(frames) == 2 * (2 + encoder.pass_frames())
    assert receiver.summary()["bursts"] == len(frames) and receiver.max_iterations() == 100
    for frame in frames:
        assert frame["good"] and frame["iterations"] > 0 and abs(frame["snr_db"]) < 1
        assert frame["frequency"] == pytest.approx(-0.03, abs=1e-4)


def test_after_a_flush_the_same_message_is_a_new_one(finish):
    decoder, got = jscc.pdu_decoder(CODE), []
    sink = message_sink(got.append)
    for _ in range(2):
        flowgraph, encoder = gr.top_block(), jscc.pdu_encoder(CODE)
        send_and_end(encoder, [b"again"])
        flowgraph.connect(encoder, jscc.modulator(), jscc.demodulator(0), decoder)
        flowgraph.msg_connect(decoder, "out", sink, "in")
        finish(flowgraph)
        flowgraph.disconnect_all()
        decoder.flush()
    assert [pdu_bytes(pdu).tobytes() for pdu in got] == [b"again"] * 2


def test_the_pattern_decoder_passes_on_a_tag_from_within_a_frame(finish):
    flowgraph, sent, sink = gr.top_block(), blocks.vector_sink_f(), blocks.vector_sink_b()
    flowgraph.connect(jscc.source(1000, 0.04, frames=2), jscc.pattern_encoder(CODE),
                      jscc.modulator(), jscc.demodulator(0), sent)
    finish(flowgraph)
    tag = gr.tag_utils.python_to_tag((1500, pmt.intern("change"), pmt.PMT_T))
    flowgraph = gr.top_block()
    flowgraph.connect(blocks.vector_source_f(sent.data(), tags=[tag]),
                      jscc.pattern_decoder(CODE, 0.04), sink)
    finish(flowgraph)
    assert [tag.offset for tag in sink.tags() if str(tag.key) == "change"] == [1000]
