"""jscc-tx and jscc-rx: files and the test pattern, over a faulty path and every endpoint."""
import json
import signal
import socket
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

BURST = 28360  # samples, with the default settings


def random_bytes(length, density=0.5, seed=1):
    return np.packbits(np.random.default_rng(seed).random(8 * length) < density).tobytes()


def impair(samples, snr_db, gain=0.003):
    """A carrier offset of 2%, a clock error of 20 ppm, a delay, phase noise and a DC offset."""
    random = np.random.default_rng(2)
    deviation = np.sqrt(np.mean(abs(samples)**2) * 10**(-snr_db / 10))
    samples = np.pad(samples, (1001, -(len(samples) + 1001) % 50_000))
    spectrum = np.fft.fft(samples)
    middle, extra = len(samples) // 2, len(samples) // 50_000
    samples = np.fft.ifft(np.insert(spectrum, middle, np.zeros(extra)))
    turns = 2 * np.pi * 0.01 + random.normal(0, 0.001, len(samples))
    noise = random.normal(0, deviation, 2 * len(samples)).view(complex)
    return gain * (samples * np.exp(1j * np.cumsum(turns)) + noise) + 0.02


@pytest.fixture
def send(run):
    return lambda *words, data=b"": np.frombuffer(
        run("jscc-tx", *words, "--to", "-", stdin=data).stdout, np.complex64).copy()


@pytest.fixture
def receive(run, tmp_path):
    def receive_samples(samples, *words, status=0):
        samples.astype(np.complex64).tofile(tmp_path / "samples")
        result = run("jscc-rx", "--from", "samples", "--json", *(words or ["-o", "got"]),
                     status=status)
        return json.loads(result.stdout) | {"stderr": result.stderr.decode()}
    return receive_samples


@pytest.mark.parametrize("code, density, length, symbols", [
    ("jc04:12800", 0.04, 72000, 1.25), ("jc04:12800", 0.96, 72000, 1.25),
    ("jc04:12800", 0.5, 16000, 6), ("auto", 0.04, 72000, 1.25), ("auto", 0.5, 18000, 5.15)])
@pytest.mark.slow
def test_fifty_frames_arrive_far_below_the_noise(send, receive, tmp_path, code, density, length,
                                                 symbols):
    data = random_bytes(length, density)
    samples = send("-", "--code", code, *["--sender-id", 1] * (code == "auto"), data=data)
    assert len(samples) >= 49 * BURST and len(samples) / 2 <= symbols * 8 * length
    assert abs(samples).max() <= 0.7
    result = receive(impair(samples, -4.75))
    assert (tmp_path / "got").read_bytes() == data
    assert result["snr_db"] == pytest.approx(-4.75, abs=0.1)
    assert result["frequency"] == pytest.approx(0.02, rel=0.01)
    assert result["clock_ppm"] == pytest.approx(-20, abs=2)  # Its standard deviation is 0.5.


@pytest.mark.parametrize("words, length", [("--code jc04:12800", 3000), ("--repair 0", 3500)])
def test_an_incomplete_file_is_kept_apart_and_its_holes_are_named(send, receive, tmp_path, words,
                                                                  length):
    data = random_bytes(length)
    samples = impair(send("-", *words.split(), data=data), 0)[1001:9 * BURST + 4000]
    samples[::5000] = samples[2 * BURST:3 * BURST] = np.nan
    samples = np.delete(samples, slice(5 * BURST + 9000, 5 * BURST + 20001))
    for name in ("got", "got.incomplete"):
        (tmp_path / name).write_bytes(b"precious")
    result = receive(samples, status=1)
    piece = result["missing"][0][1]
    assert result["missing"] == [[2 * piece, piece], [5 * piece, piece],
                                 [9 * piece, length % piece]]
    assert f"{2 * piece}-{3 * piece - 1}" in result["stderr"]
    expected = bytearray(data)
    for start, size in result["missing"]:
        expected[start:start + size] = bytes(size)
    assert (tmp_path / "got.incomplete.2").read_bytes() == expected
    assert (tmp_path / "got").read_bytes() == (tmp_path / "got.incomplete").read_bytes()


BOTH_FORMATS = pytest.mark.parametrize("words", [["-p", 0.04], ["--repair", 0]])


@BOTH_FORMATS
def test_later_passes_fill_the_holes(send, receive, tmp_path, words):
    data = random_bytes(900)
    bursts = send("-", "--repeat", 3, *words, data=data).reshape(9, BURST)
    receive(bursts[[2, 3, 7]].ravel())
    assert (tmp_path / "got").read_bytes() == data


@BOTH_FORMATS
def test_two_transfers_are_never_mixed(send, receive, tmp_path, words):
    one, other = (send("-", *words, data=random_bytes(900, seed=seed)) for seed in (1, 2))
    result = receive(np.concatenate([one[:2 * BURST], other[2 * BURST:]]), status=1)
    arrived = result["missing"][0][0]
    kept = (tmp_path / "got.incomplete").read_bytes()
    assert kept == random_bytes(900)[:arrived] + bytes(900 - arrived)
    receive(np.concatenate([one[:2 * BURST], other]))
    assert (tmp_path / "got").read_bytes() == random_bytes(900, seed=2)


@pytest.mark.parametrize("words", [["--code", "jc04:12800"], ["--sender-id", 1]])
def test_passes_add_up(send, receive, tmp_path, words):
    data = random_bytes(2000)
    result = receive(impair(send("-", "--repeat", 2, *words, data=data), -8))
    assert (tmp_path / "got").read_bytes() == data
    assert result["combined_frames"] >= 6
    assert f"{result['combined_frames']} needed several passes" in result["stderr"]


def test_a_new_process_fills_the_holes_of_a_compressed_file(send, receive, tmp_path):
    text = Path(__file__).read_bytes()
    first, second = (send("-", "--snr", snr_db, data=text) for snr_db in (-5, -7))
    result = receive(first[4 * BURST:], status=1)
    assert (result["missing"], result["output"]) == ([[0, len(text)]], None)
    assert "no compressed block" in result["stderr"] and not list(tmp_path.glob("got*"))
    receive(np.concatenate([first[4 * BURST:], second[:7 * BURST]]))
    assert (tmp_path / "got").read_bytes() == text


@pytest.mark.parametrize("snr_db, advice", [(-7.5, "--snr -8"), (-10.6, "--snr -10 --repeat 3")])
@pytest.mark.slow
def test_the_advice_after_a_failure_works(send, receive, tmp_path, snr_db, advice):
    data = random_bytes(1000)
    failed = receive(impair(send("-", "--sender-id", 1, data=data), snr_db), status=1)
    assert failed["stderr"].endswith(f"would have carried jscc-tx {advice}\n")
    receive(impair(send("-", "--sender-id", 1, *advice.split(), data=data), snr_db))
    assert (tmp_path / "got").read_bytes() == data


def test_a_recording_that_was_cut_is_not_blamed_on_the_path(send, receive):
    samples = impair(send("-", data=random_bytes(3000)), -5.5)
    assert "begin late or end early" in receive(samples[:len(samples) // 2], status=1)["stderr"]


def test_the_advice_for_a_fading_path_has_more_repair_frames(send, receive):
    samples = send("-", data=random_bytes(3000))
    gains = 0.7 + 0.5 * np.cos(np.arange(len(samples), dtype=np.float32) * 4 * np.pi / BURST)
    failed = receive(impair(samples * gains, -5.5), status=1)
    assert "fades" in failed["stderr"] and failed["stderr"].endswith(" --repair 20\n")


def test_bursts_that_are_too_weak_are_not_blamed_on_the_settings(send, receive):
    failed = receive(impair(send("-", data=random_bytes(20000)), -14), status=1)
    assert failed["bursts"] > 0
    assert "too weak for any rate" in failed["stderr"] and "no preamble" not in failed["stderr"]


def test_bursts_of_an_unknown_mode_are_counted_and_named(send, receive):
    bursts = send("--pattern", "--frames", 3).reshape(3, BURST)
    for symbol in range(536, 536 + 128 + 128 // 19):  # This complements the mode word.
        bursts[:, 2 * symbol:2 * symbol + 2] *= 1 if (symbol - 536) % 20 == 19 else -1
    result = receive(bursts.ravel(), status=1)
    assert result["unknown_frames"] == 3 and "3 bursts named an unknown mode" in result["stderr"]


def test_the_monitor_follows_a_file(send, run, tmp_path):
    samples = impair(send("-", "--repeat", 2, "--snr", -3, data=random_bytes(2000)), -5)
    samples.astype(np.complex64).tofile(tmp_path / "samples")
    line = run("jscc-monitor", "--terminal", "--from", "samples").stdout.splitlines()[-1]
    for part in (b"100% of 2,000 bytes", b"auto:12800 at --snr -3", b"5 needed several passes"):
        assert part in line
    printed = run("xvfb-run", "-a", sys.executable, "-c", DRIVE_THE_WINDOW + SHOW_THE_FILE,
                  "--from", "samples").stdout
    for part in (b"True 100", b"auto:12800 at --snr -3", b"5 needed several passes, 5 failed"):
        assert part in printed


def test_the_pattern_has_the_simulators_frames_and_counts_missed_bursts(send, receive, run):
    bursts = send("--pattern", "--frames", 200, "--code", "ar4ja:1000").reshape(200, -1)
    kept = np.delete(bursts, [0, 1, 50, *range(80, 170)], 0).ravel()
    options = ["--pattern", "--code", "ar4ja:1000"]
    result = receive(impair(kept, 0), *options)
    assert (result["frames"], result["lost_frames"], result["bit_errors"]) == (198, 91, 0)
    monitored = json.loads(run("jscc-monitor", "ar4ja:1000", "--from", "samples", "--json").stdout)
    assert monitored["frame_errors"] == 91
    failing = receive(impair(bursts.ravel(), -6.5), *options)
    assert failing["fer"] > 0.5 and failing["lost_frames"] == 0 and 0.01 < failing["ber"] < 0.045
    assert "same --seed" in receive(kept, *options, "--seed", 2, status=1)["stderr"]


@pytest.mark.parametrize("sent, words, cause", [
    ("- --sps 4", "-o got", "give --sps 4"), ("- --code ar4ja:12800", "-o got", "--code or -p"),
    ("--pattern --frames 1", "-o got", "which --pattern receives"),
    # The packet receiver takes each of this sender's bursts for one of its own.
    ("- --code auto:3200 --repeat 9 --sender-id 84", "-o got --code jc04:12800",
     "uses --code auto:3200"),
    ("-", "-o got --code jc04:3200", "uses --code auto:12800"),
    ("-", "-o got --code ar4ja:12800", "uses --code auto:12800"),
    ("- --code jc04:3200 --repeat 4", "-o got", "the sender was given a --code"),
    ("-", "--pattern", "no frame of the test pattern"),
])
@pytest.mark.slow
def test_ends_that_disagree_get_a_hint(send, receive, tmp_path, sent, words, cause):
    assert cause in receive(send(*sent.split()), *words.split(), status=1)["stderr"]
    assert not list(tmp_path.glob("got*"))


def test_a_receiver_that_is_told_nothing_hears_short_bursts(send, receive, tmp_path):
    data = random_bytes(500)
    result = receive(impair(send("-", "--code", "auto:3200", data=data), -5))
    assert (tmp_path / "got").read_bytes() == data and result["code"] == "auto:3200"


def test_the_last_status_is_of_the_file_that_is_written(send, receive, tmp_path):
    first = random_bytes(1000)
    result = receive(np.concatenate([send("-", data=first),
                                     send("-", "--snr", 0, data=random_bytes(3000))]))
    assert (tmp_path / "got").read_bytes() == first and result["mode"]["snr_db"] == -5.9
    assert "100% of 1,000 bytes; auto:12800 at --snr -5.9" in result["stderr"]


def test_a_pipe_ends_an_endless_sender(run, tmp_path):
    (tmp_path / "sent").write_bytes(random_bytes(5000))
    piped = run("bash", "-o", "pipefail", "-c", "jscc-tx sent --repeat --to - | jscc-rx --from -")
    assert piped.stdout == random_bytes(5000)


@pytest.mark.parametrize("repeat", [["--repeat", "1"], ["--repeat"]])
def test_zeromq_on_loopback(run, tmp_path, repeat):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    (tmp_path / "sent").write_bytes(random_bytes(5000))
    words = ["jscc-tx", "sent", *repeat, "--to", f"tcp://:{port}"]
    with subprocess.Popen(words, cwd=tmp_path, stderr=subprocess.PIPE) as sender:
        try:
            assert f"tcp://127.0.0.1:{port}".encode() in sender.stderr.readline()
            assert run("jscc-rx", "--from", f"tcp://:{port}").stdout == random_bytes(5000)
            assert sender.wait(30) == 0
        finally:
            sender.kill()


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGHUP])
@pytest.mark.slow
def test_a_signal_on_a_stalled_pipe_keeps_what_arrived(send, tmp_path, ending):
    samples = send("-", data=random_bytes(3000))
    with subprocess.Popen("jscc-rx --from - -o got".split(), cwd=tmp_path, stdin=subprocess.PIPE,
                          stderr=subprocess.PIPE) as receiver:
        receiver.stdin.write(samples[:3 * BURST].tobytes())
        receiver.stdin.flush()
        while b"3 bursts" not in (line := receiver.stderr.readline()):
            assert line
        receiver.send_signal(ending)
        assert receiver.wait(30) == 1
    assert (tmp_path / "got.incomplete").read_bytes()[:900] == random_bytes(3000)[:900]


def test_a_sigmf_recording_carries_its_settings_but_no_path(run, tmp_path):
    run("jscc-tx", "-", "--to", "a.sigmf-data", "--code", "ar3a:2000", "-p", 0.03, "--sps", 3,
        "--rate", "250k", stdin=b"recorded")
    meta = json.loads((tmp_path / "a.sigmf-meta").read_text())
    assert meta["global"]["core:sample_rate"] == 250e3
    assert run("jscc-rx", "--from", "a.sigmf-meta").stdout == b"recorded"

    def rewrite(**changes):
        (tmp_path / "a.sigmf-meta").write_text(json.dumps({"global": meta["global"] | changes}))

    samples = np.fromfile(tmp_path / "a.sigmf-data", np.float32)
    (100 * samples + 128).round().astype(np.uint8).tofile(tmp_path / "a.sigmf-data")
    rewrite(**{"core:datatype": "cu8"})
    assert run("jscc-rx", "--from", "a.sigmf-data").stdout == b"recorded"
    for key, value in (("jscc:code", "mine.code"), ("core:datatype", "rf32_le"),
                       ("jscc:burst_version", 2), ("core:sample_rate", "fast")):
        rewrite(**{key: value})
        assert b"a.sigmf-meta: cannot read it" in run("jscc-rx", "--from", "a.sigmf-data",
                                                      status=2).stderr


@pytest.mark.parametrize("words, cause", [
    ("jscc-tx sent", "either --to"), ("jscc-tx --to out", "either a FILE"),
    ("jscc-tx absent --to out", "absent: cannot read it"),
    ("jscc-tx sent --to sent", "overwritten"),
    ("jscc-tx --pattern --to out", "without end"), ("jscc-tx sent --to out --sps 1", "1.5 to 100"),
    ("jscc-tx sent --to out --peak 2", "peak amplitude"), ("jscc-tx sent --to tcp://x", "a port"),
    ("jscc-tx sent --to out --gain 3", "needs --usrp or"),
    ("jscc-rx --from absent", "cannot read it"),
    ("jscc-rx --from sent -o sent", "overwritten"), ("jscc-rx --from sent -o no/out", "no folder"),
    ("jscc-tx sent --to out --repeat 0", "from 1 up"), ("jscc-demo -o -", "needs a file"),
    ("jscc-tx sent --to /dev/stdout --json", "both use"), ("jscc-monitor --csv -", "needs a file"),
    ("jscc-rx --from sent -o /dev/stdout --json", "both would use"),
    ("jscc-tx sent --to out.sigmf.gz", "plain"),
    ("jscc-tx sent --to out --rate 1M", "means nothing"),
    ("jscc-rx --from sent --rate 250k --symbol-rate 500k", "too few for 500k"),
    ("jscc-rx --from sent --rate 1M --offset -400k", "outside the band"),
    ("jscc-rx --from sent --offset 1k", "needs the samples' rate"),
    ("jscc-rx --from sent --rate 2,4M", "decimal point"),
    ("jscc-rx --from sent --sps 2 --symbol-rate 1k", "only one"),
    ("jscc-tx sent --to out --seed 2", "for --pattern"), ("jscc-monitor a --code b", "either"),
    ("jscc-monitor --from sent --channel awgn", "for the simulated link"),
    ("jscc-tx sent --to out --snr -11", "several passes"),
    ("jscc-tx sent --to out --snr nan", "numbers"),
    ("jscc-tx sent --to out --snr -8 --code jc04:3200", "leave out --code jc04:3200 or --snr"),
    ("jscc-tx sent --to out --repair 5 -p 0.03", "leave out -p or --repair"),
    ("jscc-tx sent --to out --code auto -p 0.03", "takes no -p"),
    ("jscc-tx sent --to out --repair 101", "0 to 100"),
    ("jscc-tx sent --to out --sender-id 9000000", "0 to 8388607"),
    ("jscc-tx sent --to out --code auto:800", "auto:3200 for short"),
    ("jscc simulate auto -p 0.04 --snr 0", "such as jc04:12800"),
    ("jscc export auto --format qc -o out", "such as jc04:12800"),
])
def test_bad_input_is_named(run, tmp_path, words, cause):
    (tmp_path / "sent").write_bytes(b"data")
    assert cause in run(*words.split(), status=2).stderr.decode()
    assert [path.name for path in tmp_path.iterdir()] == ["sent"]


def test_a_named_pipe_with_no_writer_does_not_outlast_the_deadline(run):
    run("mkfifo", "pipe")
    assert b"no samples came" in run("jscc-rx", "--from", "pipe", "--seconds", 0.2, status=1).stderr


def test_a_full_disk_is_named(run):
    assert b"No space left" in run("jscc-tx", "-", "--to", "/dev/full", status=1).stderr


DRIVE_THE_WINDOW = """
import time
from gnuradio.jscc._apps.jscc_monitor import main, window
from gnuradio.jscc._apps.session import Session
from PyQt5 import QtWidgets

application = QtWidgets.QApplication([])
link = main.open_link(main.parse_options())
shown = window.MonitorWindow(link)
session = Session(link, 30, None)
while not session.is_over():
    time.sleep(0.01)
session.finish()
shown.refresh(session)
frequencies, levels = shown.signal.spectrum.getData()
inside, outside = levels[abs(frequencies) < 0.3].mean(), levels[abs(frequencies) > 0.8].mean()
print(inside - outside, abs(shown.signal.constellation.getData()[0]).mean())
"""

SHOW_THE_FILE = """
page = shown.messages
print(page.isVisibleTo(shown), page.progress.value(), page.headline.text())
"""


def test_the_window_shows_the_spectrum_and_the_constellation(send, run, tmp_path):
    samples = impair(send("--pattern", "--frames", 20), 10, gain=1)[:20 * BURST]
    samples.astype(np.complex64).tofile(tmp_path / "samples")
    printed = run("xvfb-run", "-a", sys.executable, "-c", DRIVE_THE_WINDOW, "--from", "samples")
    assert list(map(float, printed.stdout.split())) == pytest.approx([10.4, 1], rel=0.1)
