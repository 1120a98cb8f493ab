"""The three apps on the real gr-uhd and gr-soapy, over the stand-in devices in tests/radios."""
import json
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from gnuradio.jscc._apps.radio.hardware.soapy import choose_rate

USRP, SOAPY = "--usrp type=stand_in,air=air", "--soapy driver=stand_in,air=air"
DATA = np.random.default_rng(1).bytes(3000)


def settings(folder):
    lines = (folder / "air.settings").read_text().splitlines()
    return {name: float(value) for name, value in map(str.split, lines)}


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
