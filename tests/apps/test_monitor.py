"""jscc-monitor, in a terminal and in a window."""
import csv
import sys

import pytest


def test_the_table_and_the_log_end_on_the_simulators_counts(run, run_json, tmp_path):
    options = ["ar4ja:1000", "-p", 0.05, "--snr", -3.5, "--frames", 3000, "--channel", "rayleigh"]
    point = run_json("jscc", "simulate", *options)["points"][0]
    table = run("jscc-monitor", *options, "--terminal", "--csv", "log", "--interval", 0.02).stdout
    assert table.splitlines()[-1].split()[1:3] == [b"3000", str(point["frame_errors"]).encode()]
    with open(tmp_path / "log") as log:
        last = list(csv.DictReader(log))[-1]
    assert float(last["ber"]) == pytest.approx(point["ber"], rel=1e-5)
    assert run_json("jscc-monitor", *options)["fer_high"] == pytest.approx(point["fer_high"])


DRIVE_THE_WINDOW = """
import sys, time
from gnuradio.jscc._apps.jscc_monitor import main, window
from gnuradio.jscc._apps.session import Session
from PyQt5 import QtWidgets

application = QtWidgets.QApplication([])
link = main.open_link(main.parse_options())
shown = window.MonitorWindow(link)
running = Session(link, 30, None)
shown.show()

def wait_for(condition):
    while not running.is_over():
        application.processEvents()
        time.sleep(0.01)
        for report in running.take_reports():
            shown.plots.add(report)
            if condition(report):
                shown.plots.refresh()
                print(shown.plots.headline.text())
                return

snr, p = shown.findChildren(QtWidgets.QSlider)
snr.setValue(snr.minimum())
wait_for(lambda report: report["fer"] == 1 and report["snr_db"] < -8)
snr.setValue(snr.maximum())
p.setValue(100)
wait_for(lambda report: report["frames"] > 500 and report["fer"] == 0 and report["p"] > 0.095)
running.finish()
"""


def test_the_sliders_change_the_link_and_the_plots(run):
    lines = run("xvfb-run", "-a", sys.executable, "-c", DRIVE_THE_WINDOW).stdout.splitlines()
    assert b"FER 1.00e+00" in lines[0] and b"FER &lt;" in lines[1]


def test_the_window_ends_by_itself_and_logs(run, tmp_path):
    result = run("xvfb-run", "-a", "jscc-monitor", "--frames", 20000, "--csv", "log")
    assert b"Traceback" not in result.stdout + result.stderr
    assert (tmp_path / "log").read_text().splitlines()[-1].split(",")[2] == "20000"


@pytest.mark.parametrize("words, cause", [(["-p", 2], "p = 2"), (["--frames", -1], "--frames -1"),
                                          (["--csv", "no/log"], "no folder")])
def test_bad_input_is_named(run, words, cause):
    assert cause in run("jscc-monitor", "--terminal", *words, status=2).stderr.decode()


def test_a_short_slow_run_ends_on_time_with_its_report(run):
    table = run("jscc-monitor", "--terminal", "--throttle", 0.02, "--seconds", 2,
                "--interval", 60).stdout
    assert 0 < int(table.splitlines()[-1].split()[1]) < 200
