"""Slow links: any ratio of rates, the search, Doppler, sound, and many files."""
import json
import os
import re
import wave
from argparse import Namespace

import numpy as np
import pytest
from gnuradio.jscc._apps.radio.carrier import wanted_search
from packet_path import random_packets
from pass_path import in_noise, on_pass, shift_at, write_doppler_file

DATA = np.random.default_rng(1).bytes(250)
PACKETS = random_packets(4, 30)
FILE = ["-", "--code", "auto:3200"]


@pytest.fixture
def send(run, tmp_path):
    """Returns the samples of DATA, or of PACKETS in a mode."""
    (tmp_path / "sent.hex").write_text("".join(f"{one.hex()}\n" for one in PACKETS))

    def send_samples(mode, *options):
        what = FILE if mode == "file" else ["--packets", "sent.hex", "--packet-mode", mode]
        return run("jscc-tx", *what, "--to", "-", *options, stdin=DATA).stdout
    return send_samples


@pytest.fixture
def receive(run, tmp_path):
    def assert_all_arrive(mode, name, *options):
        (tmp_path / "got.hex").unlink(missing_ok=True)
        said = run("jscc-rx", "--from", name, *options,
                   *(["-o", "got"] if mode == "file" else ["--packets", "got.hex"])).stderr
        if mode == "file":
            assert (tmp_path / "got").read_bytes() == DATA
        else:
            assert (tmp_path / "got.hex").read_text().split() == [one.hex() for one in PACKETS]
        return said.decode()
    return assert_all_arrive


def complex_samples(data):
    return np.frombuffer(data, np.complex64)


@pytest.mark.parametrize("mode, middle", [("file", -300), ("file", 0), ("normal", 100)])
def test_a_pass_is_found_by_the_search(send, receive, tmp_path, mode, middle):
    rates = ("--rate", "48k", "--symbol-rate", 9600)
    air = in_noise(complex_samples(send(mode, *rates)), 5, -3)
    on_pass(air, 48e3, middle).tofile(tmp_path / "air")
    said = receive(mode, "air", *rates, "--search", "15k")
    offset = float(re.search(r"offset ([-+\d,]+) Hz", said)[1].replace(",", ""))
    assert offset == pytest.approx(shift_at(middle) + 4370, abs=150)


@pytest.mark.parametrize("mode", ["file", "robust"])
def test_a_doppler_file_serves_at_1200_symbols_a_second(send, receive, tmp_path, mode):
    rates = ("--rate", "24k", "--symbol-rate", 1200)
    air = in_noise(complex_samples(send(mode, *rates)), 20, -3)
    on_pass(air, 24e3, 5).tofile(tmp_path / "air")
    write_doppler_file(tmp_path / "doppler", len(air) / 24e3, 5, 1, 100)
    assert "cover" not in receive(mode, "air", *rates, "--doppler", "doppler")


def test_a_strong_neighbour_does_not_fold_in(send, receive, tmp_path):
    rates = ("--rate", "600k", "--symbol-rate", 1200)
    sent = complex_samples(send("fast", *rates))
    air = in_noise(sent, 500, 2)
    for hertz in (25e3, -75e3, 150e3):
        air[:len(sent)] += 30 * sent[::-1] * np.exp(2j * np.pi * hertz / 600e3
                                                    * np.arange(len(sent)))
    air.tofile(tmp_path / "air")
    receive("fast", "air", *rates)


@pytest.mark.parametrize("mode, name, ppm", [("file", "a.flac", 1000), ("normal", "a.ogg", -1000),
                                             ("fast", "a.wav", 0)])
def test_sound_crosses_sox(run, send, receive, tmp_path, mode, name, ppm):
    (tmp_path / "sent.s16").write_bytes(send(mode, "--audio", "--offset", 1600, "--peak", 0.5))
    run("sox", "-r", 48_000 + 48 * ppm // 1000, "-c", 1, "sent.s16", name, "sinc", "300-2700",
        "rate", 44_100)
    assert "1.2k symbols a second" in receive(mode, name)


def test_sound_of_the_other_sideband_comes_through_a_pipe(run, send):
    sound = np.frombuffer(send("file", "--audio"), "<i2")
    spectrum = np.fft.rfft(sound)
    edge = len(sound) * 3000 // 48_000
    spectrum[:edge] = spectrum[:edge][::-1].conj()
    mirrored = (0.5 * np.fft.irfft(spectrum)).astype("<i2").tobytes()
    result = run("jscc-rx", "--from", "-", "--audio", stdin=mirrored)
    assert result.stdout == DATA and b"I and Q swapped" in result.stderr


def test_sound_is_written_as_a_wav_file_of_one_channel(run, tmp_path):
    run("jscc-tx", *FILE, "--audio", "--to", "a.wav", stdin=b"a")
    with wave.open(str(tmp_path / "a.wav")) as file:
        assert file.getparams()[:3] == (1, 2, 48_000)
        assert 2 * file.getnframes() + 44 == (tmp_path / "a.wav").stat().st_size


@pytest.mark.parametrize("words, cause", [
    ("--rate 48k --symbol-rate 9600 --search 20k", "wider than the samples"),
    ("--search 1k", "needs the samples' rate"),
    ("--rate 2M --symbol-rate 100 --search 10k", "64 symbol rates"),
    ("--audio --symbol-rate 2400", "does not fit the audio band"),
    ("--rate 1M --doppler unordered", "line 3"), ("--rate 1M --doppler absent", "absent"),
    ("--rate 1M --doppler dated", "does not say when it began"),
    ("--rate 1M --doppler dated --from -", "does not cover the time")])
def test_bad_settings_are_named(run, tmp_path, words, cause):
    (tmp_path / "air").write_bytes(bytes(800))
    (tmp_path / "unordered").write_text("0 100\n2 90\n1 80\n")
    (tmp_path / "dated").write_text("2020-01-01T00:00:00Z 100\n2020-01-01T00:10:00Z -100\n")
    source = [] if "--from" in words else ["--from", "air"]
    assert cause in run("jscc-rx", *source, *words.split(), status=2).stderr.decode()


def test_a_doppler_file_that_ends_early_is_named(run, tmp_path):
    (tmp_path / "air").write_bytes(bytes(8 * 100_000))
    (tmp_path / "doppler").write_text("0 100\n2 90\n")
    said = run("jscc-rx", "--from", "air", "--rate", "10k", "--symbol-rate", "1k", "--doppler",
               "doppler", status=1).stderr
    assert b"does not cover the samples after 2 s" in said


@pytest.fixture
def files(run, tmp_path):
    contents = [DATA, b"", DATA, 20 * DATA[::-1], b"last"]
    for index, content in enumerate(contents):
        (tmp_path / str(index)).write_bytes(content)
    run("jscc-tx", *range(len(contents)), "--repeat", 2, "--to", "air")
    return contents


def test_a_folder_gets_each_file_once_and_keeps_what_it_has(run_json, files, tmp_path):
    for runs in (1, 2):
        assert run_json("jscc-rx", "--from", "air", "-o", "new/")["files"] == len(files)
        names = sorted((tmp_path / "new").iterdir())
        assert [name.read_bytes() for name in names] == runs * files
    assert re.fullmatch(r"20\d{6}T\d{6}\.\d{6}Z\.bin", names[0].name)


def test_one_file_names_the_others_and_a_faster_mode(run, files):
    result = run("jscc-rx", "--from", "air")
    assert result.stdout == files[0]
    assert b"other files were left behind" in result.stderr and b"--snr 1.5" in result.stderr
    run("jscc-tx", "0", "--repeat", 3, "--snr", 20, "--to", "air")
    assert not re.search(b"left behind|faster", run("jscc-rx", "--from", "air").stderr)


def test_a_full_disk_loses_no_whole_file(run_with_radio, files, tmp_path):
    script = ("mkdir small kept && mount -t tmpfs -o size=8k none small && "
              "jscc-rx --from air -o small/ --json; status=$?; cp small/* kept; exit $status")
    result = run_with_radio("unshare", "-m", "sh", "-c", script, status=1, TMPDIR=str(tmp_path))
    assert b"No space left" in result.stderr and json.loads(result.stdout)["files"] == len(files)
    names = sorted([*tmp_path.glob("kept/*"), *tmp_path.glob("jscc-rx-*/*")], key=os.path.basename)
    assert [name.read_bytes() for name in names] == files


@pytest.mark.parametrize("packets, mode, widest", [(["-"], None, 12e3), (None, "fast", 12e3),
                                                   (None, None, 18.3e3)])
def test_the_default_search_is_narrower_for_any_packets(packets, mode, widest):
    options = Namespace(search=None, packets=packets, packet_mode=mode, audio=False, doppler=None)
    assert wanted_search(options, 915e6, 9600) == pytest.approx(widest)
