"""Link format 3 on arrays: its modes, the receiver that learns, and the source model."""
import json
import struct

import numpy as np
import pytest
from gnuradio import blocks, gr, jscc
from hypothesis import given
from hypothesis import strategies as st
from packet_path import (SPS, arrived, beacons, count_arrived, noise, on_the_air, random_packets,
                         taught)


def test_every_mode_and_the_extreme_lengths_arrive_back_to_back():
    sent = [(mode, random_packets(1, length, length)[0]) for length in (1, 2, 60, 1, 1024, 333)
            for mode in ("robust", "normal", "fast")]
    samples = np.concatenate([jscc.modulate_packets([packet], mode, 3.3)[0]
                              for mode, packet in sent])
    got = jscc.PacketReceiver(3.3).receive(np.conj(samples))
    assert [(packet.mode, packet.data) for packet in got] == sent


@pytest.mark.parametrize("mode, length, eb_n0_db", [
    ("normal", 10, 4.5), ("normal", 128, 1.25), ("fast", 10, 5.5), ("fast", 128, 2.1)])
def test_random_packets_arrive_near_their_threshold_and_not_far_below(mode, length, eb_n0_db):
    packets = random_packets(1600 // (length + 10), length)
    assert arrived(packets, eb_n0_db, mode=mode, longest_gap=100) >= 0.9 * len(packets)
    assert arrived(packets[:10], eb_n0_db - 3.5, mode=mode, longest_gap=100) <= 3


def test_learning_gains_six_db_and_reports_what_it_saved():
    stream = beacons(140)
    samples = on_the_air(stream[100:], -3.75)
    got = jscc.PacketReceiver(model=taught(stream[:100])).receive(samples)
    assert count_arrived(stream[100:], got) >= 36
    assert all(packet.needed_model and packet.surprise < 80 for packet in got)
    assert np.mean([packet.eb_n0_db for packet in got]) == pytest.approx(-3.75, abs=0.4)
    assert np.mean([packet.carrier_hz for packet in got]) == pytest.approx(1500, abs=100)
    assert arrived(stream[100:110], 0.5) <= 2


def test_learnt_packets_arrive_again_after_a_hundred_losses():
    stream = beacons(210)
    assert arrived(stream[200:], -1.5, taught(stream[:100])) >= 9


def test_two_senders_take_turns():
    stream = [one for pair in zip(beacons(65, 1), beacons(65, 2)) for one in pair]
    assert arrived(stream[100:], -3.25, taught(stream[:100])) >= 27


def test_a_wrong_model_and_a_surprise_cost_nothing_where_no_model_is_needed():
    packets = random_packets(15, 46)
    model = taught(beacons(100))
    samples = on_the_air(packets, 3.5)
    got = jscc.PacketReceiver(model=model).receive(samples)
    assert count_arrived(packets, got) == 15 and not any(packet.needed_model for packet in got)
    assert model.packets == 115


def test_noise_teaches_a_model_nothing():
    model = taught([b"always the same"] * 50)
    assert not jscc.PacketReceiver(model=model).receive(noise(100_000, np.random.default_rng(1)))
    assert model.packets == 50


def test_the_result_does_not_depend_on_the_pieces():
    stream = beacons(110)
    samples = on_the_air(stream[100:], -5)
    whole = jscc.PacketReceiver(model=taught(stream[:100])).receive(samples)
    receiver = jscc.PacketReceiver(model=taught(stream[:100]))
    cuts = np.sort(np.random.default_rng(1).integers(len(samples), size=300))
    pieces = [packet for piece in np.split(samples, cuts)
              for packet in receiver.receive(piece, end=False)] + receiver.receive([])
    assert pieces == whole and len(whole) >= 5


@pytest.mark.parametrize("mode", ["robust", "normal", "fast"])
@pytest.mark.parametrize("length", [1, 9, 200])
def test_a_strong_packet_needs_no_sample_beyond_its_own_burst(mode, length):
    receiver = jscc.PacketReceiver(5, model=jscc.SourceModel())
    random = np.random.default_rng(length)
    for packet in random_packets(4, length):
        burst = np.pad(jscc.modulate_packets([packet], mode, 5)[0], (random.integers(3000), 0))
        got = receiver.receive(burst + 0.1 * noise(len(burst), random), end=False)
        assert [one.data for one in got] == [packet]


@pytest.mark.parametrize("clock, doppler_rate", [(150e-6, 0), (-150e-6, -1.6e-6)])
def test_a_long_burst_is_tracked(clock, doppler_rate):
    packet = random_packets(1, 1024)[0]
    burst = jscc.modulate_packets([packet], "normal", SPS * (1 + clock))[0]
    time = np.arange(len(burst)) / SPS
    burst = burst * np.exp(1j * np.pi * doppler_rate * time**2)
    burst *= (8 * 1024 * 10**0.11 / np.sum(abs(burst)**2))**0.5
    got = jscc.PacketReceiver().receive(burst + noise(len(burst), np.random.default_rng(1)))
    assert [one.data for one in got] == [packet]


def counter_stream(count):
    return [struct.pack("<4sIh", b"node", 70_000 + 3 * i, 2000 - i // 5) for i in range(count)]


def text_stream(count):
    return [f"T={20 + i // 40 / 10:.1f},N={i + 100},OK".encode() for i in range(count)]


@pytest.mark.parametrize("stream, most_bits", [
    (counter_stream(300), 3), (text_stream(300), 6), (beacons(300), 30),
    ([one for pair in zip(counter_stream(150), text_stream(150)) for one in pair], 6)])
def test_the_model_follows_counters_text_and_kinds(stream, most_bits):
    model = jscc.SourceModel()
    surprises = [model.learn(packet) for packet in stream]
    assert surprises[0].bits == 8 * len(stream[0])
    assert np.mean([one.bits for one in surprises[100:]]) < most_bits
    assert surprises[-1].byte_bits.sum() == pytest.approx(surprises[-1].bits, abs=1e-3)


def test_random_bytes_stay_a_full_surprise():
    model = jscc.SourceModel()
    bits = [model.learn(packet).bits for packet in random_packets(300, 40)]
    assert 0.99 * 320 < np.mean(bits) <= 320


def test_a_prediction_is_a_distribution_that_names_the_next_packet():
    stream = counter_stream(60)
    best = taught(stream[:-1]).predict(10)[0]
    assert best.bytes.sum(1) == pytest.approx(1, abs=1e-3) and best.bytes.min() > 0
    assert bytes(best.bytes.argmax(1).astype(np.uint8))[:8] == stream[-1][:8]
    assert best.entropy == pytest.approx(-np.sum(best.bytes * np.log2(best.bytes)), rel=1e-2)


@given(st.lists(st.binary(min_size=1, max_size=6), min_size=1, max_size=150))
def test_a_model_that_was_saved_is_saved_the_same_again(tmp_path_factory, packets):
    folder = tmp_path_factory.mktemp("model")
    taught(packets).save(folder / "first")
    jscc.SourceModel(folder / "first").save(folder / "second")
    first, second = (json.loads((folder / name).read_text()) for name in ("first", "second"))
    assert (first["packets"], first["kinds"]) == (len(packets), second["kinds"])
    assert len(first["kinds"]) <= 96


@pytest.mark.parametrize("spoil, cause", [
    (lambda text: text[:-40], "damaged"), (lambda text: text.replace("6e6f", "6e6e"), "checksum"),
    (lambda text: text.replace('"version": 1', '"version": 2'), "version 2"),
    (lambda text: "{}", "not a model")])
def test_a_damaged_model_is_refused(tmp_path, spoil, cause):
    taught(counter_stream(5)).save(tmp_path / "model")
    (tmp_path / "model").write_text(spoil((tmp_path / "model").read_text()))
    with pytest.raises(ValueError, match=cause):
        jscc.SourceModel(tmp_path / "model")


@pytest.mark.parametrize("call, cause", [
    (lambda: jscc.modulate_packets([b""]), "0 bytes"),
    (lambda: jscc.modulate_packets([bytes(1025)]), "1025 bytes"),
    (lambda: jscc.modulate_packets([b"a"], "quick"), "robust"),
    (lambda: jscc.SourceModel().learn(np.arange(3)), "made of bytes"),
    (lambda: jscc.PacketReceiver(1), "samples a symbol"),
    (lambda: jscc.PacketReceiver(symbol_rate=0), "symbol rate"),
    (lambda: jscc.PacketReceiver().receive(np.zeros(9)), "complex")])
def test_bad_arguments_are_named(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


@pytest.mark.parametrize("name", ["packet-quarter:96", "packet-half:8224"])
def test_a_packets_code_opens_by_name_and_from_its_file(tmp_path, name):
    code = jscc.Code(name)
    code.save(tmp_path / "code")
    assert jscc.Code(tmp_path / "code").fingerprint == code.fingerprint
    assert code.n == code.k * (4 if "quarter" in name else 2)


def test_a_wrong_length_neither_hides_the_next_bursts_nor_counts_as_a_failure(finish):
    """A few of these preambles are likeliest with a long length, which reaches over weaker ones."""
    bursts = jscc.modulate_packets(random_packets(400, 10), "normal")
    samples = np.concatenate([burst * (1, 0.6)[index % 2] for index, burst in enumerate(bursts)])
    samples += 0.45 * noise(len(samples), np.random.default_rng(1))
    flowgraph, receiver = gr.top_block(), jscc.packet_receiver(symbol_rate=1e5, learning=False)
    flowgraph.connect(blocks.vector_source_c(samples), receiver)
    finish(flowgraph)
    assert (receiver.summary()["packets"], receiver.summary()["failed_bursts"]) == (400, 0)


def test_list_decoding_takes_short_packets_below_the_limit_of_belief_propagation():
    """Without it, these need 5.0 dB, and 3 in 4 arrive here."""
    assert arrived(random_packets(300, 10), 4.4, mode="fast", longest_gap=100) > 260


@pytest.mark.slow
def test_turbo_synchronisation_saves_packets_that_fail_their_first_try():
    """These have one likely carrier, no model, and are too long for list decoding."""
    samples = on_the_air(random_packets(200, 110), 1.1, mode="fast", longest_gap=100)
    assert sum(packet.tries == 2 for packet in jscc.PacketReceiver().receive(samples)) >= 2
