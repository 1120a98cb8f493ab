"""jscc-tx, jscc-rx and jscc-monitor with --packets, and jscc learn."""
import csv
import json
import signal
import socket
import subprocess
import threading

import pytest
from gnuradio import jscc
from gnuradio.jscc import _native
from gnuradio.jscc._apps.packets import sockets
from gnuradio.jscc._apps.packets.outputs import kiss_frames
from packet_path import beacons, on_the_air, random_packets


def as_kiss(packets):
    return b"".join(kiss_frames(packet, None) for packet in packets)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def test_a_log_goes_to_several_outputs_and_bad_packets_cost_only_themselves(run_json, tmp_path):
    packets = [b"\xc0\xdb", *random_packets(3, 50)]
    (tmp_path / "in.kiss").write_bytes(as_kiss([packets[0], b"", bytes(1025), *packets[1:]]))
    sent = run_json("jscc-tx", "--packets", "in.kiss", "--packet-mode", "fast", "--rate", "48k",
                    "--offset", "-7k", "--to", "air.sigmf-data")
    assert (sent["packets"], sent["skipped"], sent["sps"]) == (4, 2, 5)
    got = run_json("jscc-rx", "--packets", "out.kiss", "out.hex", "--from", "air.sigmf-meta",
                   "--log", "log.csv")
    assert (got["packets"], got["learnt_packets"], got["failed_bursts"]) == (4, 0, 0)
    assert (tmp_path / "out.kiss").read_bytes() == as_kiss(packets)
    assert (tmp_path / "out.hex").read_text().split() == [packet.hex() for packet in packets]
    with open(tmp_path / "log.csv") as file:
        rows = list(csv.DictReader(file))
    assert [(row["length"], row["mode"]) for row in rows] == [("2", "fast")] + [("50", "fast")] * 3
    assert float(rows[1]["time"]) == pytest.approx((304 + 16) / 9600, abs=1e-3)


def test_a_wide_search_finds_a_noiseless_carrier_and_not_its_aliases(run, tmp_path):
    (tmp_path / "in.kiss").write_bytes(as_kiss(random_packets(3, 5)))
    rates = "--symbol-rate 1200 --rate 48k".split()
    run("jscc-tx", "--packets", "in.kiss", *rates, "--offset", "13k", "--to", "air")
    run("jscc-rx", "--packets", "out.kiss", *rates, "--search", "15k", "--from", "air", "--log",
        "log.csv")
    with open(tmp_path / "log.csv") as file:
        carriers = [float(row["carrier_hz"]) for row in csv.DictReader(file)]
    assert carriers == pytest.approx([13_000] * 3, abs=5)


def test_what_was_learnt_lasts(run, run_json, tmp_path):
    stream = beacons(116)
    (tmp_path / "log.hex").write_text("\n".join(packet.hex() for packet in stream[:100]))
    on_the_air(stream[100:108], -2).tofile(tmp_path / "first.cf32")
    on_the_air(stream[108:], -2).tofile(tmp_path / "second.cf32")
    words = ["jscc-rx", "--packets", "out.kiss", "--from"]
    assert b"did not decode" in run(*words, "first.cf32", "--no-learning", status=1).stderr
    advice = run("jscc-rx", "--from", "first.cf32", "-o", "file", status=1).stderr
    assert advice.endswith(b"give --packets, and since they are weak, --model or --learn\n")
    assert run_json(*words, "first.cf32", "--learn", "log.hex", "--model", "m")["packets"] == 8
    result = run_json(*words, "second.cf32", "--model", "m")
    assert (result["learnt_packets"], jscc.SourceModel(tmp_path / "m").packets) == (8, 116)

    damaged = (tmp_path / "m").read_bytes()[:-9]
    (tmp_path / "m").write_bytes(damaged)
    assert b"damaged" in run(*words, "second.cf32", "--model", "m", status=2).stderr
    assert (tmp_path / "m").read_bytes() == damaged


@pytest.mark.parametrize("scheme", ["udp", "kiss"])
def test_each_packet_crosses_at_once_between_sockets_until_both_are_stopped(tmp_path, scheme):
    into, out_of = free_port(), free_port()
    with socket.socket(type=socket.SOCK_DGRAM) as listener:
        listener.bind(("127.0.0.1", 0))
        listener.settimeout(30)
        sender = subprocess.Popen(["jscc-tx", "--packets", f"{scheme}://:{into}", "--to", "-"],
                                  stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        receiver = subprocess.Popen(
            ["jscc-rx", "--packets", f"kiss://:{out_of}", f"udp://:{listener.getsockname()[1]}",
             "--from", "-", "--json", "--model", tmp_path / "model"],
            stdin=sender.stdout, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        try:
            assert b"127.0.0.1" in sender.stderr.readline()
            while b"Receiving" not in (line := receiver.stderr.readline()):
                assert line
            for packet in (b"1", b"\xc0 second", bytes(300)):  # Each has new clients.
                with socket.create_connection(("127.0.0.1", out_of), 30) as client:
                    if scheme == "udp":
                        listener.sendto(packet, ("127.0.0.1", into))
                    else:
                        with socket.create_connection(("127.0.0.1", into)) as feeder:
                            feeder.sendall(as_kiss([packet]))
                    assert listener.recv(2000) == packet
                    assert _native.LogReader("-").write(client.recv(2000)) == [packet]
            sender.send_signal(signal.SIGTERM)
            assert sender.wait(30) == 0
            assert json.loads(receiver.communicate(timeout=30)[0])["packets"] == 3
            assert receiver.returncode == 0 and jscc.SourceModel(tmp_path / "model").packets == 3
        finally:
            sender.kill()
            receiver.kill()


def test_a_client_that_stops_reading_holds_nobody_up():
    port = free_port()
    server = sockets.KissServer(f"kiss://:{port}")
    server.start()
    frame, count = kiss_frames(bytes(1000), None), 20_000
    with socket.create_connection(("127.0.0.1", port)) as stalled:
        sending = threading.Thread(target=lambda: taken.extend(map(server.send, [frame] * count)))
        taken = []
        sending.start()
        sending.join(30)
        assert len(taken) == count and taken[0] and not taken[-1]
        assert stalled.makefile("rb").read(sum(taken) * len(frame)) == frame * sum(taken)
    server.close()


@pytest.mark.parametrize("words, cause", [
    ("jscc-tx --packets in.bin --to a.cf32", "NAME.kiss"),
    ("jscc-tx --packets empty.hex --to a.cf32", "holds no packet"),
    ("jscc-tx --packets udp://:0 --to a.cf32", "port from 1"),
    ("jscc-tx --packets empty.hex --snr 0 --to a.cf32", "--snr means nothing"),
    ("jscc-rx --packets empty.hex --learn empty.hex --from -", "overwritten"),
    ("jscc-rx --packets - --json --from -", "standard output"),
    ("jscc-rx --packets o.kiss --model m --no-learning --from -", "--no-learning"),
    ("jscc-rx --model m --from -", "for --packets"), ("jscc learn empty.hex", "no packet")])
def test_bad_usage_is_named(run, tmp_path, words, cause):
    (tmp_path / "empty.hex").touch()
    assert cause in run(*words.split(), status=2).stderr.decode()
    assert [path.name for path in tmp_path.iterdir()] == ["empty.hex"]


def test_learn_finds_the_bytes_that_vary_and_is_drawn(run, run_json, tmp_path):
    packets = [b"head" + packet + b"tail" for packet in random_packets(80, 1)]
    (tmp_path / "log.kiss").write_bytes(as_kiss(packets))
    result = run_json("jscc", "learn", "log.kiss", "-o", "model", "--skip-gain")
    bits = result["kinds"][0]["byte_surprise_bits"]
    assert bits[4] > 7 and max(bits[:4] + bits[5:]) < 0.2
    assert jscc.SourceModel(tmp_path / "model").packets == result["packets"] == 80
    (tmp_path / "result").write_text(json.dumps(result))
    run("jscc-plot", "result", "-o", "plot.svg")
    assert "Bits of surprise in a byte" in (tmp_path / "plot.svg").read_text()


@pytest.mark.slow
def test_learn_measures_the_gain_that_the_link_has(run_json, tmp_path):
    (tmp_path / "log.kiss").write_bytes(as_kiss(beacons(240)))
    result = run_json("jscc", "learn", "log.kiss")
    needs = {(one["mode"], one["learning"]): one["eb_n0_db"] for one in result["thresholds"]}
    assert needs["robust", True] == pytest.approx(-4.4, abs=0.7)
    assert needs["normal", False] == pytest.approx(1.5, abs=0.5)


def test_the_monitor_shows_packets_in_a_terminal_and_a_window(run, tmp_path):
    stream = beacons(16)
    on_the_air(stream, [8] * 10 + [-1] * 6).tofile(tmp_path / "air.cf32")
    table = run("jscc-monitor", "--packets", "--from", "air.cf32", "--terminal").stdout.decode()
    assert table.count("needed the model") == 6 and "packets a second; 16 packets, 6 of" in table
    run("jscc-monitor", "--packets", "--seconds", 1.5, "--csv", "log", QT_QPA_PLATFORM="offscreen")
    assert ",1,46,robust," in (tmp_path / "log").read_text()
