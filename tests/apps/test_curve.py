"""An error-rate curve through the apps: sweeps, radios' gains, the files, and the plot."""
import csv
import json
import re
import signal
import subprocess
import sys

import numpy as np
import pytest
from gnuradio import jscc
from sweep_path import column, in_noise, send

PLAN = "--pattern --code jc04:800 --sweep 0:3:1 --frames 100".split()
USRP = "--usrp type=stand_in,air=air --freq 915M".split()


@pytest.fixture(scope="module")
def air():
    return in_noise(send(jscc.Pattern("jc04:800", sweep="0:3:1", frames=100)), -3.5)


def test_a_sweep_gives_a_table_a_log_and_a_plot_with_the_loss(run, tmp_path, air):
    air.tofile(tmp_path / "air")
    table = run("jscc-rx", *PLAN, "--from", "air", "-o", "curve", "--log", "log").stdout.decode()
    curve = json.loads((tmp_path / "curve").read_text())
    assert (curve["format"], curve["version"], curve["has_plan"]) == ("jscc-curve", 1, True)
    printed_errors = [int(line.split()[3]) for line in table.splitlines()[-4:]]
    assert printed_errors == column(curve, "frame_errors")
    with open(tmp_path / "log") as log:
        rows = list(csv.DictReader(log))
    assert len(rows) == 400 - curve["lost_frames"] > 390
    assert sum(int(row["frame_error"]) + int(row["lost_before"])
               for row in rows) == curve["frame_errors"] > 40
    assert np.mean([float(row["raw_ber"]) for row in rows]) == pytest.approx(curve["raw_ber"])

    (tmp_path / "simulated").write_bytes(
        run(*"jscc simulate jc04:800 -p 0.04 --snr -7:-4:0.5 --frames 500 --json".split()).stdout)
    said = run("jscc-plot", "curve", "simulated", "-o", "plot.svg", "--rate", "both").stdout
    assert abs(float(re.search(rb"loss (\S+) dB", said)[1])) < 0.2
    assert all(word in (tmp_path / "plot.svg").read_text() for word in ("measured", "raw bits"))


def test_without_a_plan_the_receiver_says_that_it_cannot_know(run, tmp_path, air):
    air[:len(air) // 4].tofile(tmp_path / "air")
    result = run("jscc-rx", *PLAN[:3], "--from", "air", "--json")
    assert b"cannot know" in result.stderr and b"sender's is 0:3:1 with 100" in result.stderr
    said = run("jscc-rx", *PLAN[:-1], 50, "--from", "air", "-o", "curve", status=2).stderr
    assert b"plans differ" in said and not (tmp_path / "curve").exists()


def test_ctrl_c_keeps_the_points_so_far(tmp_path, air, wait_until):
    with subprocess.Popen(["jscc-rx", *PLAN, "--from", "-", "-o", "curve", "--log", "log"],
                          cwd=tmp_path, stdin=subprocess.PIPE,
                          stdout=subprocess.DEVNULL) as process:
        process.stdin.write(air[:len(air) * 3 // 8].tobytes())
        process.stdin.flush()
        wait_until(lambda: (tmp_path / "log").read_text().count("\n") > 140)
        process.send_signal(signal.SIGINT)
        assert process.wait(30) == 0
    curve = json.loads((tmp_path / "curve").read_text())
    assert column(curve, "frames") == [100, pytest.approx(45, abs=5)] and not curve["lost_frames"]


def test_a_failing_radio_keeps_the_points_so_far(run_with_radio, tmp_path, air):
    air.tofile(tmp_path / "air")
    radio = [USRP[0], f"{USRP[1]},fail=vanish,after={len(air) * 5 // 8}", *USRP[2:]]
    run_with_radio("jscc-rx", *PLAN, *radio, "--rate", "1M", "-o", "curve", status=1)
    curve = json.loads((tmp_path / "curve").read_text())
    assert 0 < curve["frames"] <= 250 and not curve["lost_frames"] and not curve["complete"]


def test_a_deep_sweep_steps_the_gain_once_the_samples_have_left(run_with_radio, tmp_path):
    run_with_radio("jscc-tx", *PLAN[:4], "0:60:20", "--frames", 5, *USRP, "--gain", 50)
    changes = np.loadtxt(tmp_path / "air.gains")
    samples = np.fromfile(tmp_path / "air", np.complex64)
    gains = changes[np.searchsorted(changes[:, 0], np.arange(len(samples)), "right") - 1, 1]
    powers = np.mean((abs(samples)**2 * 10**(gains / 10)).reshape(20, -1), 1)
    levels_db = 10 * np.log10(powers / powers[0])
    assert levels_db == pytest.approx(np.repeat([0, -20, -40, -60], 5), abs=0.1)
    assert sorted(set(gains)) == [29, 49, 50]


@pytest.mark.parametrize("words, cause", [
    ("--sweep 0:30:1 --frames 5 --to a.cs8", "resolution allows only 14.9 dB"),
    ("--sweep 0:6:1 --to a", "needs --frames"),
    ("--sweep 6:0:1 --frames 5 --to a", "does not lead"),
    ("--sweep -3:3:1 --frames 5 --to a", "from 0 to 100"),
    ("--sweep 0:99:0.1 --frames 5 --to a", "more than 255"),
    ("--packet-mode fast --packet-bytes 2 --frames 5 --to a", "6 to 1024"),
    ("--snr -3 --code jc04:800 --frames 5 --to a", "--snr picks a mode"),
    (f"--sweep 0:50:10 --frames 5 {' '.join(USRP)} --gain 5", "the radio's gain 5 dB more")])
def test_an_impossible_sweep_is_refused_before_it_starts(run_with_radio, tmp_path, words, cause):
    assert cause in run_with_radio("jscc-tx", "--pattern", *words.split(), status=2).stderr.decode()
    assert not [path for path in tmp_path.iterdir() if not path.name.startswith("air.")]


@pytest.mark.parametrize("words", ["--packet-mode fast --packet-bytes 10",
                                   "--code auto:3200 --snr -10"])
def test_modes_are_measured_through_a_recording(run, run_json, words):
    plan = ["--pattern", *words.split(), "--sweep", "0:1:1", "--frames", 4]
    run("jscc-tx", *plan, "--to", "air.sigmf-data")
    result = run_json("jscc-rx", *plan, "--from", "air.sigmf-data")
    assert column(result, "frames") == [4, 4] and result["frame_errors"] == 0


SHOW_THE_CURVE = """
import time
from gnuradio.jscc._apps.jscc_monitor import main, window
from gnuradio.jscc._apps.session import Session

application = window.start_qt()
link = main.open_link(main.parse_options())
shown = window.MonitorWindow(link)
running = Session(link, 60, None)
shown.show()
curve = shown.plots.curve
while not running.is_late() and not (running.has_ended() and "loss" in curve.caption.text()
                                     and len(curve.marks["raw_ber"].getData()[0]) == 4):
    shown.refresh(running)
    application.processEvents()
    time.sleep(0.01)
running.finish()
print(*curve.marks["raw_ber"].getData()[0], len(curve.lines["fer"].getData()[0]))
"""


def test_the_window_has_the_points_over_the_simulated_curve(run, tmp_path, air):
    air.tofile(tmp_path / "air")
    *snrs, simulated = run(sys.executable, "-c", SHOW_THE_CURVE, *PLAN, "--from", "air",
                           QT_QPA_PLATFORM="offscreen").stdout.split()
    assert list(map(float, snrs)) == pytest.approx([-3.5, -4.5, -5.5, -6.5], abs=0.25)
    assert int(simulated) >= 2
