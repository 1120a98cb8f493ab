"""The blocks behave as GNU Radio's own do, and the live figures are true."""
import pickle
import shutil
import sys
from pathlib import Path

import numpy as np
import pmt
import pytest
import yaml
from gnuradio import blocks, gr, jscc
from gnuradio.jscc.messages import send_and_end

CODE = "jc04:800"
DEFINITIONS = Path(shutil.which("jscc")).parents[1] / "share/gnuradio/grc/blocks"


def logged(capfd):
    return "".join(capfd.readouterr())


def grc_block(kind, name, **parameters):
    return {"id": kind, "name": name, "parameters": parameters,
            "states": {"coordinate": [8, 8], "rotation": 0, "state": "enabled"}}


def write_flowgraph(path, parts, connections=()):
    options = {"parameters": {"id": "made", "generate_options": "no_gui", "run_options": "run"},
               "states": {"coordinate": [8, 8], "rotation": 0, "state": "enabled"}}
    path.write_text(yaml.safe_dump({"options": options, "blocks": parts,
                                    "metadata": {"file_format": 1},
                                    "connections": list(connections)}))


RUN_BRIEFLY = ("import made, time; top = made.made(); top.start(); time.sleep(0.2); top.stop(); "
               "top.wait()")


@pytest.mark.parametrize("buffers", [{"maxoutbuf": "100"}, {"minoutbuf": "300000"}])
@pytest.mark.slow
def test_every_field_of_the_advanced_tab_works_on_every_block(run, grcc, tmp_path, buffers):
    parts = [grc_block("import", "imports", imports="from gnuradio import jscc"),
             grc_block("variable", "own", value='jscc.Code("jc04:3200")')]
    connections = []
    for path in DEFINITIONS.glob("jscc_*.yml"):
        block = yaml.safe_load(path.read_text())
        name, fields = block["id"], {field["id"] for field in block["parameters"]}
        if name == "jscc_error_display":
            continue
        given = {key: value for key, value in (("code", "own"), ("path", "made.py"))
                 if key in fields}
        if name == "jscc_pdu_to_file":
            given["path"] = "unused"
        if name == "jscc_doppler_correction":
            given = {"sample_rate": "48000"}
        parts.append(grc_block(name, name, alias=f"{name}_alias", affinity="0", **buffers, **given))
        for side, kind in (("inputs", "source"), ("outputs", "sink")):
            for port in block.get(side, [])[:1]:
                other = f"{name}_{kind}"
                if port["domain"] == "stream":
                    dtype = port["dtype"] if "$" not in port["dtype"] else "float"
                    parts.append(grc_block(f"blocks_null_{kind}", other, type=dtype))
                    ends = [other, "0", name, "0"] if kind == "source" else [name, "0", other, "0"]
                elif kind == "sink":
                    parts.append(grc_block("blocks_message_debug", other))
                    ends = [name, port["id"], other, "store"]
                else:
                    parts.append(grc_block("blocks_message_strobe", other))
                    ends = [other, "strobe", name, port["id"]]
                connections.append(ends)
    write_flowgraph(tmp_path / "made.grc", parts, connections)
    grcc("made.grc")
    assert (tmp_path / "made.py").read_text().count("(own") == 12
    run(sys.executable, "-c", RUN_BRIEFLY)


def test_companion_refuses_a_wrong_code(grcc, tmp_path):
    write_flowgraph(tmp_path / "made.grc",
                    [grc_block("variable_jscc_fec_encoder", "one", code="jc4:800")])
    result = grcc("made.grc", status=1)
    assert b"names_a_code" in result.stdout + result.stderr


@pytest.mark.parametrize("make", [
    lambda: jscc.source(-1, 0.04), lambda: jscc.source(800, 0.04, frames=2.5),
    lambda: jscc.decoder(CODE, 0.04, threads=1.5), lambda: jscc.bernoulli(2, 8, 0.1, seed=-1),
    lambda: jscc.transmitter("auto", passes=-1), lambda: jscc.channel(0, seed="1")])
def test_a_number_that_is_not_whole_is_named(make):
    with pytest.raises(ValueError, match="must be a whole number"):
        make()
    assert jscc.bernoulli(2.0, 1e3, 0.1).shape == (2, 1000)


def test_a_length_tag_follows_the_codes_rate(finish):
    flowgraph, sink = gr.top_block(), blocks.vector_sink_b()
    code = jscc.Code("jc04-half:3200")
    flowgraph.connect(jscc.source(code.k, 0.04, frames=4),
                      blocks.stream_to_tagged_stream(1, 1, 2 * code.k, "packet_len"),
                      jscc.encoder(code), sink)
    finish(flowgraph)
    assert [(tag.offset, pmt.to_python(tag.value)) for tag in sink.tags()
            if str(tag.key) == "packet_len"] == [(0, 2 * code.n), (2 * code.n, 2 * code.n)]


def test_a_transmitter_passes_a_pdus_time_on_and_ends(finish):
    flowgraph, sender, sink = gr.top_block(), jscc.transmitter("auto:3200"), blocks.vector_sink_c()
    flowgraph.connect(sender, sink)
    for when in ({}, {"tx_time": (5, 0.25)}):
        sender.encoder().to_basic_block()._post(
            pmt.intern("in"), pmt.cons(pmt.to_pmt(when), pmt.init_u8vector(1, [65])))
    send_and_end(sender, [b"last"])
    finish(flowgraph)
    assert [(tag.offset, pmt.to_python(tag.value)) for tag in sink.tags()
            if str(tag.key) == "tx_time"] == [(len(sink.data()) // 3, (5, 0.25))]


def test_pdus_that_outrun_the_radio_are_reported_and_then_dropped(capfd, wait_until):
    flowgraph, encoder = gr.top_block(), jscc.pdu_encoder(CODE)
    flowgraph.connect(encoder, blocks.throttle(1, 1e5), blocks.null_sink(1))
    pdu = pmt.cons(pmt.PMT_NIL, pmt.make_u8vector(1 << 20, 85))
    encoder.to_basic_block()._post(pmt.intern("in"), pdu)
    flowgraph.start()
    wait_until(encoder.pass_frames)
    for _ in range(300):
        encoder.to_basic_block()._post(pmt.intern("in"), pdu)
    wait_until(lambda: encoder.summary()["dropped"] == 300 - 256)
    flowgraph.stop()
    flowgraph.wait()
    assert "faster than they can be sent" in logged(capfd)


def llrs_of(frames, snr_db):
    bits = jscc.bernoulli(frames, 800, 0.04)
    return bits, jscc.transmit(jscc.Code(CODE).encode(bits), snr_db)


@pytest.mark.parametrize("lost", [0, 123])
def test_a_restart_within_a_frame_is_reported(capfd, finish, lost):
    llrs = llrs_of(20, 0)[1].ravel()
    flowgraph, source = gr.top_block(), blocks.vector_source_f(llrs)
    flowgraph.connect(source, jscc.decoder(CODE, 0.04), blocks.null_sink(1))
    finish(flowgraph)
    source.set_data(llrs[lost:])
    finish(flowgraph)
    assert ("since the restart" in logged(capfd)) == bool(lost)


def test_a_closed_squelch_does_not_spoil_the_noise_estimate(finish):
    bits, llrs = llrs_of(200, -2)
    flowgraph, sink = gr.top_block(), blocks.vector_sink_b()
    flowgraph.connect(blocks.vector_source_f(np.insert(llrs, [100] * 200, 0, 0).ravel()),
                      jscc.demodulator("auto"), jscc.decoder(CODE, 0.04), sink)
    finish(flowgraph)
    assert np.array_equal(np.reshape(sink.data(), (-1, 800))[-100:], bits[100:])


def test_a_slow_decoder_takes_few_frames_in_a_call(wait_until):
    flowgraph, decoder = gr.top_block(), jscc.decoder("sdpc:512", 0.07)
    noise = np.random.default_rng(1).normal(size=1024 * 64)
    flowgraph.connect(blocks.vector_source_f(noise), decoder, blocks.null_sink(1))
    flowgraph.start()
    wait_until(lambda: decoder.nitems_written(0))
    first = decoder.nitems_written(0)
    flowgraph.stop()
    flowgraph.wait()
    assert first <= 8 * 512


@pytest.fixture
def first_flowgraph(finish):
    """Runs the manual's first flowgraph, with only its code and SNR changed."""
    def run_with(code, snr_db):
        flowgraph, monitor = gr.top_block(), jscc.error_monitor(3200, 0.04, interval=1e6)
        flowgraph.connect(jscc.source(3200, 0.04, frames=60), jscc.encoder(code), jscc.modulator(),
                          jscc.channel(snr_db), jscc.demodulator(snr_db), jscc.decoder(code, 0.04),
                          monitor)
        finish(flowgraph)
        return monitor.report()
    return run_with


def test_another_rate_is_reported_and_the_snr_shown_is_true(first_flowgraph, capfd):
    assert first_flowgraph("jc04-half:3200", -4.5)["snr_db"] == pytest.approx(-1.5, abs=0.5)
    assert "really 3.01 dB higher" in logged(capfd)
    first_flowgraph("jc04:3200", -4.5)
    assert not logged(capfd)


@pytest.mark.parametrize("code", ["jc04:800", "jc04:12800"])
def test_another_length_is_reported_and_flagged_errors_are_not_undetected(first_flowgraph, capfd,
                                                                          code):
    report = first_flowgraph(code, -7)
    assert report["frame_errors"] > 50 and report["undetected_errors"] == 0
    assert not report["p"] < 0.02 and "give the source and the monitor" in logged(capfd)


@pytest.mark.parametrize("name", ["auto:3200", "ar4ja:100,seed=3", "sdpc:64"])
def test_a_code_can_be_pickled(name):
    copy = pickle.loads(pickle.dumps(jscc.Code(name)))
    assert (copy.name, copy.fingerprint) == (jscc.Code(name).name, jscc.Code(name).fingerprint)


FORK_AND_INTERRUPT = """
import multiprocessing, os, signal, threading
from gnuradio import jscc

def search(p):
    return jscc.search_fstct(2, "sstt", p, max_entry=2, check_density=False, threads=2).candidates

count = search(0.01)
with multiprocessing.get_context("fork").Pool(1) as pool:
    assert pool.apply_async(search, (0.01,)).get(60) == count
threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
try:
    jscc.measure_trajectory("ar4ja:3200", 0.04, -9, frames=10**8)
except KeyboardInterrupt:
    print("interrupted")
"""


def test_a_forked_worker_can_search_and_ctrl_c_ends_a_long_call(run):
    assert run(sys.executable, "-c", FORK_AND_INTERRUPT).stdout == b"interrupted\n"


CALL_DURING_EXIT = """
import collections, itertools, sys, threading, time
from gnuradio import jscc

class SlowExit:
    def __del__(self, sleep=time.sleep):
        sleep(0.5)

sys.slow_exit = SlowExit()
calls = map(jscc.{}, *map(itertools.repeat, {}))
threading.Thread(target=collections.deque, args=(calls, 0), daemon=True).start()
time.sleep(0.2)
"""


@pytest.mark.parametrize("function, arguments", [("channel_threshold", ["ar4ja", 0.04]),
                                                 ("Code", ["ar4ja:12800"])])
def test_a_call_that_returns_while_python_exits_does_not_abort(run, function, arguments):
    assert run(sys.executable, "-c", CALL_DURING_EXIT.format(function, arguments)).stderr == b""
