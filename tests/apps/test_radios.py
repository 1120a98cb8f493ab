"""The three apps on the real gr-uhd and gr-soapy, over the stand-in devices in tests/radios."""
import fcntl
import json
import os
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from unittest.mock import Mock

import numpy as np
import pytest
from gnuradio.jscc._apps.radio.hardware import endpoints, feed
from gnuradio.jscc._apps.radio.hardware.soapy import choose_rate
from gnuradio.jscc._apps.radio.station import Station

pytestmark = pytest.mark.slow

USRP, SOAPY = "--usrp type=stand_in,air=air", "--soapy driver=stand_in,air=air"
DATA = np.random.default_rng(1).bytes(3000)


def settings(folder):
    lines = (folder / "air.settings").read_text().splitlines()
    return defaultdict(float, {name: float(value) for name, value in map(str.split, lines)})


def test_usrps_share_the_symbol_rate_and_keep_their_oscillator_aside(run, run_with_radio, tmp_path):
    radio = (f"{USRP},clock=25e6,fail=glitch,after=1 --freq 915M --antenna RX2 "
             "--clock-source external --gain 10 --rate 1.04M --json").split()
    sent = run_with_radio("jscc-tx", "-", "--repair", 0, *radio, stdin=DATA)
    assert b"2.00321 samples a symbol" in sent.stderr and b"gain 10 dB" in sent.stderr
    assert b"3 underflows" in sent.stderr and json.loads(sent.stdout)["underflows"] == 3
    assert (tmp_path / "air").stat().st_size == 8 * json.loads(sent.stdout)["samples"]
    assert abs(settings(tmp_path)["oscillator"] - 915e6) > 1e6
    assert run("jscc-rx", "--from", "air", "--sps", 2.003205).stdout == DATA
    received = run_with_radio("jscc-rx", *radio, "-o", "got")
    assert (tmp_path / "got").read_bytes() == DATA and json.loads(received.stdout)["overflows"] == 3


@pytest.mark.parametrize("device, rate",
                         [(",fail=glitch", 2e6), (",rates=airspy,fail=glitch", 2.5e6)])
def test_soapy_radios_get_a_rate_that_they_have_and_are_drained(run, run_with_radio, tmp_path,
                                                                device, rate):
    radio = f"{SOAPY}{device} --freq 433.92M --json".split()
    sent = run_with_radio("jscc-tx", "-", "--repair", 0, *radio, stdin=DATA)
    assert json.loads(sent.stdout)["underflows"] == 3
    assert settings(tmp_path) == {"rate": rate, "oscillator": 433.42e6}
    assert run("jscc-rx", "--from", "air", "--rate", rate, "--offset", "500k").stdout == DATA
    received = run_with_radio("jscc-rx", *radio, "-o", "got")
    assert (tmp_path / "got").read_bytes() == DATA and json.loads(received.stdout)["overflows"] == 3


@pytest.mark.parametrize("ranges, wanted, chosen", [
    ([(225_001, 300e3, 0), (900_001, 3.2e6, 0)], 400e3, 900_001), ([(1e6, 20e6, 1e6)], 2.1e6, 3e6),
    ([(2.5e6, 2.5e6, 0), (10e6, 10e6, 0)], 12e6, 10e6), ([], 2e6, 2e6)])
def test_the_lowest_sufficient_rate_is_chosen(ranges, wanted, chosen):
    assert choose_rate(ranges, wanted) == chosen


@pytest.mark.parametrize("radio, fault, cause", [
    (USRP, "start", "no stream is free"), (SOAPY, "start", "no stream is free"),
    (USRP, "lock", "does not lock"), (USRP, "vanish,after=100000", "the device is gone"),
    (SOAPY, "vanish,after=100000", "STREAM_ERROR"), (USRP, "stall,after=100000", "stalled")])
def test_a_failing_radio_gets_one_line_and_what_arrived_is_kept(run, run_with_radio, tmp_path,
                                                                radio, fault, cause):
    run("jscc-tx", "-", "--to", "air", stdin=DATA)
    words = f"{radio},fail={fault} --freq 915M --rate 1M".split()
    programs = [["jscc-rx", "-o", "got", *words], ["jscc-monitor", "--terminal", *words],
                ["jscc-tx", "--pattern", words[0], words[1] + ",air=sent", *words[2:]]]
    with ThreadPoolExecutor(len(programs)) as pool:
        results = pool.map(lambda program: run_with_radio(*program, status=1), programs)
    for (name, *_), result in zip(programs, results):
        errors = [line for line in result.stderr.decode().splitlines() if " radio " in line
                  and line.startswith(name)]
        assert len(errors) == 1 and cause in errors[0], result.stderr
        assert b"Traceback" not in result.stderr and b"terminate" not in result.stderr
    if "after" in fault:
        assert (tmp_path / "got.incomplete").read_bytes()[:1000] == DATA[:1000]


@pytest.mark.parametrize("words, cause", [
    (f"{USRP} --freq 915", "cannot tune to 0.000915 MHz"),
    (f"{USRP} --freq 1G --gain 90", "0 to 70"),
    (f"{USRP} --freq 1G --antenna X", "TX/RX, RX2"),
    (f"{USRP} --freq 1G --clock-source X", "internal, external"), (USRP, "needs a frequency"),
    (f"{SOAPY} --freq 2.4G", "cannot tune"), (f"{SOAPY} --freq 1G --gain 60", "0 to 50"),
    (f"{SOAPY} --freq 1G --symbol-rate 3M", "3.2M samples a second are too few")])
def test_a_radio_that_cannot_comply_sends_nothing(run_with_radio, tmp_path, words, cause):
    result = run_with_radio("jscc-tx", "--pattern", *words.split(), status=2)
    assert cause in result.stderr.decode() and not (tmp_path / "air").exists()


@pytest.mark.parametrize("words", ["jscc-tx --usrp", "jscc-rx --soapy driver=absent"])
def test_a_missing_radio_gets_one_line(run_with_radio, words):
    lines = run_with_radio(*words.split(), "--pattern", "--freq", "915M", status=1).stderr
    assert len(lines.splitlines()) == 1 and b"was found" in lines


@pytest.mark.parametrize("radio", [USRP, SOAPY])
def test_1200_symbols_a_second_need_no_other_option(run_with_radio, tmp_path, radio):
    words = f"{radio} --freq 145M --symbol-rate 1200".split()
    (tmp_path / "sent.hex").write_text("0102\n030405\n")
    run_with_radio("jscc-tx", "--packets", "sent.hex", "--packet-mode", "fast", *words)
    said = run_with_radio("jscc-rx", "--packets", "got.hex", "--seconds", 2, *words).stderr
    assert (tmp_path / "got.hex").read_text() == "0102\n030405\n"
    assert b"searching 2,900 Hz" in said


def test_a_crystals_error_is_taken_off(run_with_radio, tmp_path):
    run_with_radio("jscc-tx", "-", *f"{SOAPY} --freq 1G --offset 0 --ppm 50".split())
    assert settings(tmp_path)["oscillator"] == pytest.approx(1e9 / 1.00005, abs=1)


@pytest.fixture
def hackrf(run_with_radio):
    """Runs a program with the real driver, over the mock of its library."""
    mock = Path(os.environ["JSCC_STAND_INS"]) / "hackrf_mock/libhackrf_mock.so"
    if not mock.exists():
        pytest.skip("libhackrf is not installed")
    return lambda *words, **options: run_with_radio(
        "env", f"LD_PRELOAD={mock}", *words, "--soapy", "driver=hackrf", "--freq", "433.92M",
        **options)


@pytest.mark.parametrize("data, symbol_rate", [(DATA[:19], "500k"), (DATA, "100k")],
                         ids=["short", "slow"])
def test_a_hackrf_sends_every_burst(hackrf, tmp_path, data, symbol_rate):
    sent = hackrf("jscc-tx", "-", "--repair", 0, "--symbol-rate", symbol_rate, "--json", stdin=data)
    assert json.loads(sent.stdout)["underflows"] is None
    assert [settings(tmp_path)[name] for name in ("rate", "AMP", "VGA")] == [8e6, 0, 0]
    assert not np.fromfile(tmp_path / "air", np.int8, 4 * 262_144).any()  # the first transfers
    received = hackrf("jscc-rx", "--symbol-rate", symbol_rate, "--seconds", 30)
    assert received.stdout == data
    assert [settings(tmp_path)[name] for name in ("AMP", "LNA", "VGA")] == [0, 16, 16]


@pytest.mark.parametrize("gain, stages", [("58", [0, 24, 34]), ("lna=24,VGA=21", [0, 24, 20]),
                                          ("116", [1, 40, 62])])
def test_a_hackrfs_gain_is_set_as_it_is_printed(hackrf, tmp_path, gain, stages):
    said = hackrf("jscc-rx", "--gain", gain, "--bandwidth", "2.5M", "--seconds", 0.5,
                  status=1).stderr
    assert [settings(tmp_path)[name] for name in ("AMP", "LNA", "VGA")] == stages
    assert f"gain {14 * stages[0] + sum(stages[1:])} dB" in said.decode()
    assert settings(tmp_path)["bandwidth"] == 2.5e6


@pytest.mark.parametrize("last_count", [8 * 250, 0])
def test_a_burst_starts_only_with_a_lead_or_whole(last_count):
    reader, writer = os.pipe()
    radio = Mock(buffer_samples=1, leading_zeros=7, flushing_zeros=0, sample_rate=1000,
                 quantise=lambda given: given)
    block = feed.Feed(reader, radio)
    with open(writer, "wb", buffering=0) as pipe:
        pipe.write(feed.COUNT.pack(8 * 100) + bytes(8 * 100))
        assert not block.has_samples.wait(0.3)
        pipe.write(feed.COUNT.pack(last_count) + bytes(last_count))
        assert block.has_samples.wait(10)
    assert block.queued == 7 + (349 if last_count else 100)


def test_a_hackrf_steps_its_gain_for_a_deep_sweep(hackrf, tmp_path):
    plan = "--pattern --code jc04:800 --sweep 0:20:20 --frames 5".split()
    hackrf("jscc-tx", *plan, "--gain", "VGA=30")
    assert settings(tmp_path)["VGA"] == 24
    result = json.loads(hackrf("jscc-rx", *plan, "--json").stdout)
    assert (result["frames"], result["frame_errors"]) == (10, 0)


def test_a_setting_that_a_hackrf_refuses_is_named(hackrf):
    assert b"refused a setting" in hackrf("jscc-tx", "-", status=1, HACKRF_REFUSES="1").stderr
    assert b"VGA, AMP" in hackrf("jscc-tx", "-", "--gain", "LNA=8", status=2).stderr


@pytest.mark.parametrize("share, searches", [(1.0, []), (0.8, [4, 2])])
def test_a_receiver_that_falls_behind_narrows_its_search(monkeypatch, capsys, share, searches):
    """The pipe stays full, and a clock of the test's own says how fast it is read."""
    reader, writer = os.pipe()
    size = fcntl.fcntl(reader, fcntl.F_GETPIPE_SZ)
    clock = Mock(return_value=0.0)
    monkeypatch.setattr(endpoints.time, "monotonic", clock)
    source = endpoints.RadioSource(
        Mock(samples=reader, reported={"description": "a radio", "sample_rate": 1e5}))
    receiver = Mock()
    Station(source, None, 0.5, 100, 0, search=8).connect_receiver(Mock(), receiver)
    while clock.return_value < 5:
        os.write(writer, bytes(size))
        clock.return_value += size / 8 / 1e5 / share
        source.read(memoryview(bytearray(size)))
    assert [call.args[0] for call in receiver.narrow.call_args_list] == searches
    assert ("narrows its search to 2,000 Hz" in capsys.readouterr().err) == bool(searches)
