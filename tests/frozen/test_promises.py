"""The two promises: programs keep working, and what users stored keeps opening.

Each numbered folder holds what a release wrote. Its files never change; a new version of a format
adds a folder. interface.txt only grows.
"""
import csv
import json
import shutil
import sys
import zlib
from pathlib import Path

import interface
import numpy as np
import pytest
from gnuradio import blocks, gr, jscc
from gnuradio.jscc.messages import message_sink, pdu_bytes

HERE = Path(__file__).parent
FIRST = HERE / "1"
SECOND = HERE / "2"
THIRD = HERE / "3"


def facts(lines):
    split = (line.partition(" | ") for line in lines)
    return {f"{owner} {member}" for owner, _, members in split for member in ["", *members.split()]}


@pytest.mark.slow
def test_the_interface_has_lost_nothing_and_is_all_recorded():
    promised = facts((HERE / "interface.txt").read_text().splitlines())
    present = facts(interface.lines())
    assert not promised - present, "these are promised, and gone"
    assert not present - promised, "these are new; add them to interface.txt"


def test_the_library_exports_its_headers_functions_and_no_others():
    declared = {owner.split("(")[0].replace("*", " ").split()[-1]
                for owner, _ in interface.c_interface() if "(" in owner}
    assert interface.symbols("jscc") == declared


@pytest.mark.parametrize("name, checksum", [
    ("quasi-cyclic", 0x159560DB), ("peg", 0x7387CBEF),
    ("polar", 0xC1962884), ("imported", 0x46F80DF4),
])
def test_a_code_file_still_sends_the_same_bits(name, checksum):
    code = jscc.Code(FIRST / f"{name}.code")
    assert zlib.crc32(code.encode(jscc.bernoulli(4, code.k, 0.04))) == checksum


def test_a_protograph_and_a_searchs_result_open():
    stored = json.loads((FIRST / "protograph.json").read_text())
    for name in ("protograph.json", "search.result"):
        opened = jscc.Protograph(FIRST / name)
        assert (opened.matrix.tolist(), opened.columns) == (stored["matrix"], stored["columns"])


@pytest.mark.parametrize("path", sorted(FIRST.glob("*.result")), ids=lambda path: path.stem)
@pytest.mark.slow
def test_a_result_is_drawn(run, tmp_path, path):
    run("jscc-plot", path, "-o", "plot.svg")
    assert "<path" in (tmp_path / "plot.svg").read_text()


@pytest.fixture
def resume(run_json, tmp_path):
    """Returns the stored state, and the result of going on from it."""
    def resume_from(name, words):
        saved = shutil.copy(FIRST / f"{name}.checkpoint", tmp_path)
        return (json.loads(Path(saved).read_text())["state"],
                run_json(*words.split(), "--checkpoint", saved))
    return resume_from


def test_a_simulation_says_when_it_mixes_the_counts_of_two_decoders(run, tmp_path):
    words = [*interface.RESULTS["simulate"].split()[:-1]]
    shutil.copy(FIRST / "simulation.checkpoint", tmp_path / "saved")
    assert b"two decoders" not in run(*words, 50, "--checkpoint", "saved").stderr
    for frames in (80, 90):
        said = run(*words, frames, "--checkpoint", "saved").stderr.decode()
        assert f"-4 dB are of two decoders: the checkpoint has 50 of the {frames} frames" in said
    for frames in (50, 80):
        assert b"two decoders" not in run(*words, frames, "--checkpoint", "new").stderr


def test_a_simulation_resumes_with_its_counts_and_writes_the_same_columns(resume, tmp_path):
    state, result = resume("simulation", interface.RESULTS["simulate"] + " --csv table")
    for stored, point in zip(state, result["points"], strict=True):
        # The speed shows that these frames were not simply run again.
        assert point["mbit_per_s"] == pytest.approx(50 * 64 / stored["seconds"] / 1e6)
        assert point["bit_errors"] == stored["bit_errors"] > 0
    with open(FIRST / "simulate.csv") as old, open(tmp_path / "table") as new:
        assert set(next(csv.reader(old))) <= set(next(csv.reader(new)))


def test_a_search_resumes_with_its_winner(resume):
    _, result = resume("search", interface.RESULTS["search"])
    assert result["best"][0]["matrix"] == jscc.Protograph(FIRST / "protograph.json").matrix.tolist()


def test_a_refinement_resumes_with_its_code(resume):
    _, result = resume("refinement", interface.RESULTS["refine"])
    assert (result["fingerprint"], result["rounds"]) == ("fa834451e178871f", 1)


def test_a_flowgraph_that_companion_saved_runs(run, grcc, tmp_path):
    grcc(FIRST / "flowgraph.grc")
    run(sys.executable, "file_transfer.py", "--send", FIRST / "peg.code", "--receive", "got")
    assert (tmp_path / "got").read_bytes() == (FIRST / "peg.code").read_bytes()


def test_a_recorded_burst_is_received(run):
    assert run("jscc-rx", "--from", FIRST / "burst.sigmf-meta").stdout == b"kept"


def test_a_recorded_burst_of_link_format_2_is_received(run):
    assert run("jscc-rx", "--from", SECOND / "burst.sigmf-meta").stdout == b"kept too"


def test_recorded_packets_of_every_mode_are_received(run):
    assert (run("jscc-rx", "--packets", "-", "--from", THIRD / "packets.sigmf-meta").stdout
            == (THIRD / "packets.kiss").read_bytes())


def test_every_length_of_packet_is_still_sent_the_same():
    sums = [zlib.crc32(b"".join(jscc.Code(f"packet-{name}:{k}").fingerprint.encode()
                                for k in range(40, 8225, 8))) for name in ("quarter", "half")]
    assert sums == json.loads((THIRD / "codes.json").read_text())


def test_a_model_still_predicts_its_stream():
    model = jscc.SourceModel(THIRD / "counter.model")
    assert model.packets == 40 and model.learn(b"count\x01\x22").bits < 3


def test_frames_of_link_format_2_open_in_every_mode_and_codec(finish):
    """Each stream lacks a data frame of each long message, which its repair frames restore."""
    for stream in json.loads((SECOND / "frames.json").read_text()):
        bits = np.unpackbits(np.fromfile(SECOND / stream["file"], np.uint8))
        graph, decoder, got = gr.top_block(), jscc.pdu_decoder(stream["code"]), []
        sink = message_sink(got.append)
        graph.connect(blocks.vector_source_f(bits * 10.0 - 5), decoder)
        graph.msg_connect(decoder, "out", sink, "in")
        finish(graph)
        assert [[len(pdu_bytes(pdu)), zlib.crc32(pdu_bytes(pdu))]
                for pdu in got] == stream["messages"]


def test_a_recorded_sweep_is_counted_and_its_curve_is_drawn(run, run_json, tmp_path):
    stored = json.loads((THIRD / "sweep.curve").read_text())
    result = run_json(*"jscc-rx --pattern --code jc04-short:128 --sweep 0:2:2 --frames 3".split(),
                      "--from", THIRD / "sweep.sigmf-meta", "-o", "curve", "--log", "log")
    assert [(point["frames"], point["frame_errors"]) for point in result["points"]] == [(3, 0)] * 2
    written = json.loads((tmp_path / "curve").read_text())
    assert set(stored) <= set(written) and set(stored["points"][0]) <= set(written["points"][0])
    with open(THIRD / "sweep.csv") as old, open(tmp_path / "log") as new:
        assert set(next(csv.reader(old))) <= set(next(csv.reader(new)))
    run("jscc-plot", THIRD / "sweep.curve", "--no-simulation", "-o", "plot.svg")
    assert "measured" in (tmp_path / "plot.svg").read_text()
