"""The installed examples, block definitions and headers."""
import re
import shutil
import sys
from pathlib import Path

import numpy as np
import pytest
import yaml
from gnuradio import jscc

pytestmark = pytest.mark.slow

ROOT = Path(__file__).resolve().parents[2]
PREFIX = Path(shutil.which("jscc")).parents[1]
EXAMPLES = PREFIX / "share/gr-jscc/examples"


@pytest.fixture
def compiled(grcc, tmp_path):
    def compile_flowgraph(name):
        grcc(EXAMPLES / f"{name}.grc")
        return tmp_path / f"{name}.py"
    return compile_flowgraph


def test_every_flowgraph_has_a_test():
    for flowgraph in (ROOT / "examples").glob("*.grc"):
        assert f"test_{flowgraph.stem}" in globals()


def test_file_transfer(compiled, run, tmp_path):
    data = np.random.default_rng(1).bytes(20000) + bytes(20000)
    (tmp_path / "sent").write_bytes(data)
    run(sys.executable, compiled("file_transfer"), "--send", "sent", "--receive", "got")
    assert (tmp_path / "got").read_bytes() == data


DRIVE_TELEMETRY = """
import time
import telemetry

flowgraph = telemetry.telemetry(snr_db=-4)
flowgraph.timer.set_period(20)
flowgraph.start()
for _ in range(3000):
    time.sleep(0.01)
    if flowgraph.receiver.summary()["frames"] > 5:
        break
flowgraph.stop()
flowgraph.wait()
"""


def test_telemetry(compiled, run):
    compiled("telemetry")
    printed = run(sys.executable, "-c", DRIVE_TELEMETRY).stdout.decode()
    assert printed.count(b"battery=3.71V te".hex(" ")) >= 4 and "(frames . 1)" in printed


DRIVE_PACKETS_UDP = """
import socket
import packets_udp

with socket.socket(type=socket.SOCK_DGRAM) as own, socket.socket(type=socket.SOCK_DGRAM) as probe:
    for each in (own, probe):
        each.bind(("127.0.0.1", 0))
    address = probe.getsockname()
    probe.close()
    flowgraph = packets_udp.packets_udp(in_port=address[1], out_port=own.getsockname()[1], snr_db=2)
    flowgraph.start()
    own.settimeout(30)
    for packet in (b"first", bytes(range(200))):
        own.sendto(packet, address)
        assert own.recv(2000) == packet
    flowgraph.stop()
    flowgraph.wait()
"""


def test_packets_udp(compiled, run):
    compiled("packets_udp")
    run(sys.executable, "-c", DRIVE_PACKETS_UDP)


def test_packets_sound(compiled, run):
    """A throttle stands for the sound card, with a cable from its output to its input."""
    path = compiled("packets_sound")
    text = re.sub(r"audio\.sink\(.*", "blocks.throttle(4, 10 * samp_rate)", path.read_text())
    text = re.sub(r"audio\.source\(.*", "blocks.copy(4)", text)
    path.write_text(text.replace("# Connections", "self.connect(self.speaker, self.microphone)"))
    drive = DRIVE_PACKETS_UDP.replace("packets_udp", "packets_sound").replace(", snr_db=2", "")
    run(sys.executable, "-c", drive)


DRIVE_PACKETS_LOOPBACK = """
import time
from PyQt5 import QtWidgets
import packets_loopback

application = QtWidgets.QApplication([])
flowgraph = packets_loopback.packets_loopback()
flowgraph.timer.set_period(50)
flowgraph.start()
for _ in range(3000):
    application.processEvents()
    time.sleep(0.01)
    summary = flowgraph.receiver.summary()
    flowgraph.set_snr_db(-3 if summary["packets"] < 4 else -10)
    if summary["learnt_packets"] >= 2:
        break
flowgraph.stop()
flowgraph.wait()
assert summary["learnt_packets"] >= 2, summary
"""


def test_packets_loopback(compiled, run):
    compiled("packets_loopback")
    run(sys.executable, "-c", DRIVE_PACKETS_LOOPBACK, QT_QPA_PLATFORM="offscreen")


def test_gr_fec(compiled, run):
    printed = run(sys.executable, compiled("gr_fec")).stdout.decode()
    assert "(frames . 2000)" in printed
    assert int(re.findall(r"\(frame_errors \. (\d+)\)", printed)[-1]) < 20


DRIVE_SIDE_INFORMATION = """
import time
from PyQt5 import QtWidgets
import side_information

application = QtWidgets.QApplication([])
flowgraph = side_information.side_information()
flowgraph.start()
for _ in range(3000):
    application.processEvents()
    time.sleep(0.01)
    report = flowgraph.monitor.report()
    if report["frames"] >= 500:
        break
flowgraph.stop()
flowgraph.wait()
assert report["frames"] >= 500 and report["frame_errors"] < 0.02 * report["frames"], report
"""


def test_side_information(compiled, run):
    compiled("side_information")
    run(sys.executable, "-c", DRIVE_SIDE_INFORMATION, QT_QPA_PLATFORM="offscreen")


DRIVE_LIVE_BER = """
import time
from PyQt5 import QtWidgets
import live_ber

application = QtWidgets.QApplication([])
flowgraph = live_ber.live_ber()
flowgraph.decoder.set_max_iterations(10)
flowgraph.start()
flowgraph.show()
flowgraph.set_p(0.1)
flowgraph.set_snr_db(-8)
for _ in range(3000):
    application.processEvents()
    time.sleep(0.01)
    if "FER 1.00e+00" in flowgraph.display.widget().headline.text():
        print("every frame fails")
        break
flowgraph.stop()
flowgraph.wait()
"""


def test_live_ber(compiled, run, tmp_path):
    compiled("live_ber")
    result = run("xvfb-run", "-a", sys.executable, "-c", DRIVE_LIVE_BER, HOME=str(tmp_path))
    assert b"every frame fails" in result.stdout


def test_polar_ber(compiled, run, tmp_path):
    compiled("polar_ber")
    drive = DRIVE_LIVE_BER.replace("live_ber", "polar_ber")
    result = run("xvfb-run", "-a", sys.executable, "-c", drive, HOME=str(tmp_path))
    assert b"every frame fails" in result.stdout


DRIVE_BURST_LOOPBACK = """
import time
from PyQt5 import QtWidgets
import burst_loopback

application = QtWidgets.QApplication([])
flowgraph = burst_loopback.burst_loopback(path="tone+impulses")
flowgraph.set_snr_db(-4.5)
flowgraph.start()
flowgraph.show()
for _ in range(3000):
    application.processEvents()
    time.sleep(0.01)
    if flowgraph.monitor.report()["frames"] >= 100:
        break
flowgraph.stop()
flowgraph.wait()
print("{frame_errors} {snr_db} {frequency} {clock_ppm}".format(
    **flowgraph.monitor.report() | flowgraph.demodulator.summary()))
"""


def test_burst_loopback(compiled, run, tmp_path):
    compiled("burst_loopback")
    result = run("xvfb-run", "-a", sys.executable, "-c", DRIVE_BURST_LOOPBACK, HOME=str(tmp_path))
    errors, snr_db, frequency, clock_ppm = map(float, result.stdout.splitlines()[-1].split())
    assert (errors, snr_db) == (0, pytest.approx(-4.6, abs=0.15))
    assert (frequency, clock_ppm) == pytest.approx((0.02, 25), rel=0.05)


RUN_UNTIL_WRITTEN = """
import importlib, os, sys, time

name, device, path, size = sys.argv[1:]
module = importlib.import_module(name)
extra = {"send": "sent"} if "transmitter" in name else {}
flowgraph = getattr(module, name)(device=device, freq=915e6, **extra)
time.sleep(0.1)  # for the oscillator to lock
flowgraph.start()
for _ in range(3000):
    if os.path.exists(path) and os.path.getsize(path) >= int(size):
        break
    time.sleep(0.01)
flowgraph.stop()
flowgraph.wait()
"""


def test_usrp_transmitter(compiled, run, run_with_radio, tmp_path):
    script = compiled("usrp_transmitter")
    (tmp_path / "sent").write_bytes(bytes(range(256)) * 8)
    refused = run_with_radio(sys.executable, script, "--send", "sent", "--device", "type=stand_in",
                             status=1)
    assert b"no default" in refused.stderr and not (tmp_path / "air").exists()
    run_with_radio(sys.executable, "-c", RUN_UNTIL_WRITTEN, script.stem, "type=stand_in", "air",
                   1_000_000)
    assert run("jscc-rx", "--from", "air").stdout == (tmp_path / "sent").read_bytes()


def check_receiver(run_with_radio, script, device):
    run_with_radio(sys.executable, "-c", RUN_UNTIL_WRITTEN, script.stem, device, "received.bin", 1)
    assert script.with_name("received.bin").read_bytes() == b"over the air"


def test_usrp_receiver(compiled, run, run_with_radio):
    run("jscc-tx", "-", "--to", "air", stdin=b"over the air")
    check_receiver(run_with_radio, compiled("usrp_receiver"), "type=stand_in")


SWEEP = "--sweep 0:1:1 --frames 10"

RUN_THE_SWEEP = """
import importlib, sys, time
from PyQt5 import QtWidgets

application = QtWidgets.QApplication([])
flowgraph = getattr(importlib.import_module(sys.argv[1]), sys.argv[1])(
    device="type=stand_in,air=" + sys.argv[2], freq=915e6, sweep="0:1:1", frames=10)
time.sleep(0.1)  # for the oscillator to lock
flowgraph.start()
for _ in range(3000):
    application.processEvents()
    time.sleep(0.01)
    if "in 10 frames" in flowgraph.display.widget().headline.text():
        break
time.sleep(0.5)  # for the sender's buffer to empty
flowgraph.stop()
flowgraph.wait()
print(*(point["frames"] - point["frame_errors"] for point in flowgraph.receiver.report()["points"]))
"""


def test_usrp_sweep_transmitter(compiled, run_json, run_with_radio):
    drive = RUN_UNTIL_WRITTEN.replace('{"send": "sent"}', '{"sweep": "0:1:1", "frames": 10}')
    run_with_radio(sys.executable, "-c", drive, compiled("usrp_sweep_transmitter").stem,
                   "type=stand_in", "air", 8 * 20 * 8160)
    result = run_json(*f"jscc-rx --pattern --code jc04:3200 {SWEEP} --from air".split())
    assert (result["frames"], result["frame_errors"]) == (20, 0)


def check_sweep(run, run_with_radio, script):
    run(*f"jscc-tx --pattern --code jc04:3200 {SWEEP} --to air".split())
    printed = run_with_radio("env", "QT_QPA_PLATFORM=offscreen", sys.executable, "-c",
                             RUN_THE_SWEEP, script.stem, "air").stdout
    assert printed.splitlines()[-1] == b"10 10"


def test_usrp_sweep_receiver(compiled, run, run_with_radio):
    check_sweep(run, run_with_radio, compiled("usrp_sweep_receiver"))


def test_usrp_sweep_duplex(compiled, run, run_with_radio, tmp_path):
    """The stand-in has no cable, so it receives a recording of the same sweep."""
    script = compiled("usrp_sweep_duplex")
    script.write_text(re.sub(r'(usrp_sink\(\s*",".join\(\()device', r'\1device + "_sent"',
                             script.read_text()))
    check_sweep(run, run_with_radio, script)
    sent, expected = ((tmp_path / name).read_bytes()[:500_000] for name in ("air_sent", "air"))
    assert sent == expected


# Together with the example, these chains have every block that is written in C++.
CPP_CHAINS = [
    "source encoder modulator channel demodulator decoder error_monitor",
    "source pattern_encoder burst_modulator doppler_correction burst_demodulator pattern_decoder "
    "error_monitor",
    "file_to_pdu transmitter receiver pdu_to_file",
    "file_to_pdu pdu_encoder modulator demodulator pdu_decoder pdu_to_file",
    "file_to_pdu packet_transmitter packet_receiver pdu_to_file"]


def add_chain(flowgraph, number, names):
    sends_pdus = ("file_to_pdu", "receiver", "pdu_decoder", "packet_receiver")
    settings = {"source": {"frames": "3"}, "file_to_pdu": {"path": "sent"},
                "pdu_to_file": {"path": f"got{number}"},
                "doppler_correction": {"sample_rate": "1e6"},
                "transmitter": {"units": "hz", "sample_rate": "1500000", "snr_db": "-3"},
                "receiver": {"units": "hz", "sample_rate": "3", "symbol_rate": "1"},
                **dict.fromkeys(("pattern_encoder", "burst_modulator", "burst_demodulator",
                                 "pattern_decoder"), {"code": "jc04:3200"})}
    for name in names:
        flowgraph["blocks"].append({"name": f"{name}{number}", "id": f"jscc_{name}",
                                    "parameters": settings.get(name, {}), "states": {}})
    for one, other in zip(names, names[1:]):
        ports = ("out", "in") if one in sends_pdus else ("0", "0")
        flowgraph["connections"].append([f"{one}{number}", ports[0], f"{other}{number}", ports[1]])


def test_cpp_loopback(grcc, run, tmp_path):
    flowgraph = yaml.safe_load((EXAMPLES / "cpp_loopback.grc").read_text())
    for number, chain in enumerate(CPP_CHAINS):
        add_chain(flowgraph, number, chain.split())
    assert {block["id"] for block in flowgraph["blocks"] if "jscc" in block["id"]} == {
        block["id"] for block in definitions() if "cpp" in block["flags"]}
    (tmp_path / "all.grc").write_text(yaml.safe_dump(flowgraph))
    (tmp_path / "sent").write_bytes(b"from C++")
    grcc(tmp_path / "all.grc")
    run("cmake", "-S", "cpp_loopback", "-B", "build", f"-DCMAKE_PREFIX_PATH={PREFIX}")
    run("cmake", "--build", "build")
    printed = run("build/cpp_loopback").stdout.decode()
    assert "(complete . #t)" in printed and "(frames . 600)" in printed
    assert [(tmp_path / f"got{number}").read_bytes() for number in (2, 3, 4)] == [b"from C++"] * 3


def definitions():
    return [yaml.safe_load(path.read_text())
            for path in (PREFIX / "share/gnuradio/grc/blocks").glob("*jscc*.yml")]


def test_every_code_field_offers_the_whole_catalogue():
    fields = [field for block in definitions() for field in block["parameters"]
              if field["id"] == "code"]
    assert len(fields) > 10
    for field in fields:
        offered = {name.partition(":")[0] for name in field["options"]}
        assert offered - {"auto"} == set(jscc.catalogue())


def test_rtlsdr_receiver(compiled, run, run_with_radio):
    run(*"jscc-tx - --to air --rate 2.4M --symbol-rate 500k --offset 500k".split(),
        stdin=b"over the air")
    check_receiver(run_with_radio, compiled("rtlsdr_receiver"), "driver=stand_in,air=air")


def test_rtlsdr_satellite(compiled, run, run_with_radio, tmp_path):
    run(*"jscc-tx --packets - --to air --rate 1.024M --symbol-rate 1200 --offset 59k".split(),
        stdin=b"\xc0\0from orbit\xc0")
    (tmp_path / "doppler.txt").write_text("0 8000\n1000 8000\n")
    drive = RUN_UNTIL_WRITTEN.replace("if os.path.exists(path) and os.path.getsize(path) >=",
                                      "if flowgraph.receiver.summary()['packets'] >=")
    run_with_radio(sys.executable, "-c", drive, compiled("rtlsdr_satellite").stem,
                   "driver=stand_in,air=air", "", 1)
    assert jscc.SourceModel(tmp_path / "satellite.model").packets == 1


def test_every_block_has_a_definition_with_help_that_an_example_uses():
    blocks = {name for name in jscc.__all__
              if isinstance(getattr(jscc, name), type) and name.islower()}
    assert {block["id"].split("jscc_")[1] for block in definitions()} == blocks | {"error_display"}
    used = {block["id"] for path in EXAMPLES.glob("*.grc")
            for block in yaml.safe_load(path.read_text())["blocks"]}
    for block in definitions():
        assert len(block["documentation"]) > 40 and block["id"] in used


def test_the_python_example_shows_a_waterfall(run):
    printed = run(sys.executable, EXAMPLES / "error_rates.py").stdout.decode()
    first, second, third = map(int, re.findall(r"(\d+) of", printed))
    assert first > second > third


def test_each_c_header_compiles_alone(run):
    headers = list((PREFIX / "include/jscc").glob("*.h"))
    assert headers
    for language in (["c", "-std=c11"], ["c++", "-std=c++17"]):
        run("cc", "-x", *language, "-Wall", "-Werror", "-fsyntax-only",
            "-I", PREFIX / "include", *headers)
