"""The packet transmitter and the packet receiver in flowgraphs."""
import pmt
import pytest
from gnuradio import blocks, gr, jscc
from gnuradio.jscc.messages import message_sink, pdu_bytes, send_and_end
from packet_path import beacons, random_packets


def test_each_burst_has_its_tags_and_a_bad_pdu_costs_only_itself(finish):
    flowgraph, transmitter, sink = gr.top_block(), jscc.packet_transmitter(), blocks.vector_sink_c()
    flowgraph.connect(transmitter, sink)
    send_and_end(transmitter, [b"first", b"", bytes(1025), bytes(1024)])
    finish(flowgraph)
    first, second = jscc.modulate_packets([b"first", bytes(1024)])
    assert list(sink.data()) == [*first, *second]
    assert sorted((tag.offset, str(tag.key), pmt.to_python(tag.value)) for tag in sink.tags()) == [
        (0, "packet_len", len(first)), (0, "tx_sob", True), (len(first) - 1, "tx_eob", True),
        (len(first), "packet_len", len(second)), (len(first), "tx_sob", True),
        (len(first) + len(second) - 1, "tx_eob", True)]
    assert transmitter.summary() == {"packets": 2, "bytes": 1029, "refused": 2, "dropped": 0}


def cross(finish, packets, mode, preset, snr_db, receiver):
    flowgraph, transmitter, got = gr.top_block(), jscc.packet_transmitter(mode), []
    sink = message_sink(got.append)
    flowgraph.connect(transmitter, jscc.radio_channel(preset, snr_db), receiver)
    flowgraph.msg_connect(receiver, "out", sink, "in")
    send_and_end(transmitter, packets)
    finish(flowgraph)
    assert {pdu_bytes(pdu).tobytes() for pdu in got} <= set(packets)
    return got


@pytest.mark.parametrize("preset, snr_db", [
    ("strong_tone", -4.2), ("impulses+swapped_iq", -4.2), ("satellite", -4.2), ("gain_steps", -3),
    ("fast_rayleigh", 8), ("town", 2)])
def test_packets_cross_a_path(finish, preset, snr_db):
    packets = random_packets(20, 32)
    assert len(cross(finish, packets, "normal", preset, snr_db, jscc.packet_receiver())) >= 17


def test_the_receiver_learns_a_log_and_keeps_its_model(finish, tmp_path):
    stream = beacons(110)
    (tmp_path / "log.hex").write_text("\n".join(packet.hex() for packet in stream[:100]) + "\nxy")
    receiver = jscc.packet_receiver(model_file=tmp_path / "model", start_time=1000)
    assert receiver.learn(tmp_path / "log.hex")["skipped"] == 1
    got = cross(finish, stream[100:], "robust", "tone", -10, receiver)
    report = pmt.to_python(pmt.car(got[0]))
    assert report["needed_model"] and report["time"] == pytest.approx(1000, abs=0.01)
    assert report["carrier_hz"] == pytest.approx(0.012 * 9600, abs=3)
    assert receiver.summary()["learnt_packets"] == len(got) == 10
    assert jscc.SourceModel(tmp_path / "model").packets == 110
