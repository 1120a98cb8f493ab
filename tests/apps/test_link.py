"""jscc-tx and jscc-rx: files and the test pattern, over a faulty path and every endpoint."""
import json
import shutil
import signal
import socket
import subprocess
import sys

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


@pytest.mark.parametrize("density, length, symbols", [(0.04, 72000, 1.25), (0.96, 72000, 1.25),
                                                      (0.5, 16000, 6)])
def test_fifty_frames_arrive_far_below_the_noise(send, receive, tmp_path, density, length, symbols):
    data = random_bytes(length, density)
    samples = send("-", data=data)
    assert len(samples) >= 49 * BURST and len(samples) / 2 <= symbols * 8 * length
    assert abs(samples).max() <= 0.7
    result = receive(impair(samples, -4.75))
    assert (tmp_path / "got").read_bytes() == data
    assert result["snr_db"] == pytest.approx(-4.75, abs=0.1)
    assert (result["frequency"], result["clock_ppm"]) == pytest.approx((0.02, -20), rel=0.05)


def test_an_incomplete_file_is_kept_apart_and_its_holes_are_named(send, receive, tmp_path):
    data = random_bytes(3000)
    samples = impair(send("-", data=data), 0)[1001:9 * BURST + 4000]
    samples[::5000] = samples[2 * BURST:3 * BURST] = np.nan
    samples = np.delete(samples, slice(5 * BURST + 9000, 5 * BURST + 20001))
    for name in ("got", "got.incomplete"):
        (tmp_path / name).write_bytes(b"precious")
    result = receive(samples, status=1)
    piece = result["missing"][0][1]
    assert result["missing"] == [[2 * piece, piece], [5 * piece, piece], [9 * piece, 3000 % piece]]
    assert f"{2 * piece}-{3 * piece - 1}" in result["stderr"]
    expected = bytearray(data)
    for start, length in result["missing"]:
        expected[start:start + length] = bytes(length)
    assert (tmp_path / "got.incomplete.2").read_bytes() == expected
    assert (tmp_path / "got").read_bytes() == (tmp_path / "got.incomplete").read_bytes()


def test_later_passes_fill_the_holes(send, receive, tmp_path):
    data = random_bytes(900)
    bursts = send("-", "--repeat", 3, data=data).reshape(9, BURST)
    receive(bursts[[2, 3, 7]].ravel())
    assert (tmp_path / "got").read_bytes() == data


def test_two_transfers_are_never_mixed(send, receive, tmp_path):
    one, other = (send("-", data=random_bytes(900, seed=seed)) for seed in (1, 2))
    result = receive(np.concatenate([one[:2 * BURST], other[2 * BURST:]]), status=1)
    arrived = result["missing"][0][0]
    kept = (tmp_path / "got.incomplete").read_bytes()
    assert kept == random_bytes(900)[:arrived] + bytes(900 - arrived)
    receive(np.concatenate([one[:2 * BURST], other]))
    assert (tmp_path / "got").read_bytes() == random_bytes(900, seed=2)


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
    ("- --sps 4", "-o got", "check --sps"), ("- --code ar4ja:12800", "-o got", "--code or -p"),
    ("--pattern --frames 1", "-o got", "which --pattern receives"),
    ("-", "--pattern", "no frame of the test pattern"),
])
def test_ends_that_disagree_get_a_hint(send, receive, tmp_path, sent, words, cause):
    assert cause in receive(send(*sent.split()), *words.split(), status=1)["stderr"]
    assert not list(tmp_path.glob("got*"))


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


def test_ctrl_c_on_a_stalled_pipe_keeps_what_arrived(send, tmp_path):
    samples = send("-", data=random_bytes(3000))
    with subprocess.Popen("jscc-rx --from - -o got".split(), cwd=tmp_path, stdin=subprocess.PIPE,
                          stderr=subprocess.PIPE) as receiver:
        receiver.stdin.write(samples[:3 * BURST].tobytes())
        receiver.stdin.flush()
        while b"3 bursts" not in (line := receiver.stderr.readline()):
            assert line
        receiver.send_signal(signal.SIGINT)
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


def test_radios_share_the_symbol_rate_whatever_rate_they_grant(run, run_with_radio):
    radio = "--usrp serial=1 --freq 915M --antenna RX2 --clock-source external --gain 10".split()
    sent = run_with_radio(shutil.which("jscc-tx"), "-", *radio, stdin=b"radio", MOCK_RATE="1041666")
    assert b"2.08333 samples a symbol" in sent.stderr and b"gain 10 dB" in sent.stderr
    assert run("jscc-rx", "--from", "air", "--sps", 2.083332).stdout == b"radio"
    assert run_with_radio(shutil.which("jscc-rx"), *radio, MOCK_RATE="1041666").stdout == b"radio"


@pytest.mark.parametrize("words, cause", [
    ("--freq 915", "cannot tune to 0.000915 MHz"), ("--freq 1G --gain 90", "0 to 70 dB"),
    ("--freq 1G --antenna X", "TX/RX, RX2"), ("--freq 1G --clock-source X", "internal, external"),
    ("", "needs a frequency"),
])
def test_a_radio_that_cannot_comply_sends_nothing(run_with_radio, tmp_path, words, cause):
    result = run_with_radio(shutil.which("jscc-tx"), "--pattern", "--usrp", *words.split(),
                            status=2)
    assert cause in result.stderr.decode() and not (tmp_path / "air").exists()


def test_a_missing_radio_gets_one_line(run):
    # Looking for a radio broadcasts, so this needs a network of its own.
    isolated = ["unshare", "-rn"]
    if not shutil.which("unshare") or subprocess.run([*isolated, "true"]).returncode:
        pytest.skip("there are no network namespaces")
    for program in ("jscc-tx", "jscc-rx"):
        lines = run(*isolated, program, "--pattern", "--usrp", "--freq", "915M", status=1).stderr
        assert len(lines.splitlines()) == 1 and b"no USRP was found" in lines


@pytest.mark.parametrize("words, cause", [
    ("jscc-tx sent", "either --to"), ("jscc-tx --to out", "either a FILE"),
    ("jscc-tx absent --to out", "absent: cannot read it"),
    ("jscc-tx sent --to sent", "overwritten"),
    ("jscc-tx --pattern --to out", "without end"), ("jscc-tx sent --to out --sps 1", "1.5 to 32"),
    ("jscc-tx sent --to out --peak 2", "peak amplitude"), ("jscc-tx sent --to tcp://x", "a port"),
    ("jscc-tx sent --to out --gain 3", "needs --usrp"), ("jscc-rx --from absent", "cannot read it"),
    ("jscc-rx --from sent -o sent", "overwritten"), ("jscc-rx --from sent -o no/out", "no folder"),
    ("jscc-tx sent --to out --repeat 0", "invalid positive"), ("jscc-demo -o -", "needs a file"),
    ("jscc-tx sent --to /dev/stdout --json", "both use"), ("jscc-monitor --csv -", "needs a file"),
    ("jscc-rx --from sent -o /dev/stdout --json", "both would use"),
    ("jscc-tx sent --to out.sigmf", "archives"), ("jscc-rx --from sent --rate 1M", "means nothing"),
    ("jscc-tx sent --to out --seed 2", "for --pattern"), ("jscc-monitor a --code b", "either"),
    ("jscc-monitor --from sent --snr 3", "for the simulated link"),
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
from gnuradio.jscc.apps.jscc_monitor import main, window
from gnuradio.jscc.session import Session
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


def test_the_window_shows_the_spectrum_and_the_constellation(send, run, tmp_path):
    samples = impair(send("--pattern", "--frames", 20), 10, gain=1)[:20 * BURST]
    samples.astype(np.complex64).tofile(tmp_path / "samples")
    printed = run("xvfb-run", "-a", sys.executable, "-c", DRIVE_THE_WINDOW, "--from", "samples")
    assert list(map(float, printed.stdout.split())) == pytest.approx([10.4, 1], rel=0.1)
