"""Recordings as other programs write them. Most are opened in this process, which is quick."""
import argparse
import io
import json
import struct
import tarfile
import wave
import zipfile

import numpy as np
import pmt
import pytest
import zmq
from gnuradio import blocks, gr, zeromq
from gnuradio.jscc._apps.radio import options as radio
from gnuradio.jscc._apps.radio.containers import wav
from gnuradio.jscc._apps.radio.file_names import NameSettings, settings_in_name
from gnuradio.jscc._apps.radio.sample_types import SampleType, guess_format
from gnuradio.jscc._apps.radio.opening import open_station
from gnuradio.jscc._apps.radio.zeromq import without_tags
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

VALUES = np.random.default_rng(1).normal(0, 0.2, 40_000).clip(-1, 1).astype(np.float32)
INT16 = np.rint(VALUES * 32767).astype("<i2").tobytes()
WITH_FIXTURES = settings(suppress_health_check=[HealthCheck.function_scoped_fixture])


@pytest.fixture
def read(tmp_path, finish):
    """Returns the I and Q values that the apps get from a file, and their station."""
    def read_file(name, *words):
        parser = argparse.ArgumentParser()
        parser.set_defaults(packets=None)
        radio.add_link_options(parser)
        radio.add_endpoint_options(parser, sends=False)
        station = open_station(parser.parse_args(["--from", str(tmp_path / name), *words]), False)
        flowgraph, sink = gr.top_block(), blocks.vector_sink_c()
        flowgraph.connect(station.endpoint.block, sink)
        finish(flowgraph)
        return np.array(sink.data(), np.complex64).view(np.float32), station
    return read_file


def metadata(datatype, captures=(), **fields):
    known = {f"core:{key}": value for key, value in fields.items()}
    return json.dumps({"global": {"core:datatype": datatype, **known}, "captures": captures})


@pytest.mark.parametrize("number", ["f4", "f8", "i1", "i2", "i4", "u1", "u2", "u4"])
@pytest.mark.parametrize("order", ["le", "be"])
def test_every_complex_sigmf_type_is_read(read, tmp_path, number, order):
    kind, bits = number[0], 8 * int(number[1])
    middle = 2**(bits - 1) - 0.5
    stored = VALUES if kind == "f" else np.rint(VALUES.astype(float) * (middle - 0.5)
                                                + middle * (kind == "u"))
    stored.astype(("<" if order == "le" else ">") + number).tofile(tmp_path / "a.sigmf-data")
    (tmp_path / "a.sigmf-meta").write_text(metadata(f"c{kind}{bits}" + f"_{order}" * (bits > 8)))
    assert abs(read("a.sigmf-meta")[0] - VALUES).max() < max(2.0**(2 - bits), 1e-6)


def test_sigmf_headers_and_trailers_are_left_out(read, tmp_path):
    (tmp_path / "raw.bin").write_bytes(b"abc" + INT16[:400] + b"defgh" + INT16[400:] + b"trailer")
    captures = [{"core:sample_start": 0, "core:header_bytes": 3}, {"core:sample_start": 50},
                {"core:sample_start": 100, "core:header_bytes": 5}]
    (tmp_path / "a.sigmf-meta").write_text(metadata("ci16_le", captures, dataset="raw.bin",
                                                    trailing_bytes=7))
    assert read("a.sigmf-meta")[0] == pytest.approx(VALUES, abs=1e-4)


@pytest.mark.parametrize("fields, cause", [
    ({"extensions": [{"name": "spatial", "optional": False}]}, "needs the extension 'spatial'"),
    ({"dataset": "../secret"}, "same folder"), ({"num_channels": 2}, "to be 1"),
    ({"metadata_only": True}, "no samples"), ({"trailing_bytes": -1}, "whole number")])
def test_sigmf_that_cannot_be_followed_is_refused(read, tmp_path, fields, cause):
    (tmp_path / "a.sigmf-data").write_bytes(INT16)
    (tmp_path / "a.sigmf-meta").write_text(metadata("ci16_le", **fields))
    with pytest.raises(ValueError, match=cause):
        read("a.sigmf-meta")


def write_archive(path, data=INT16):
    members = {"a/a.sigmf-meta": metadata("ci16_le").encode(), "a/._a.sigmf-meta": b"",
               "a/a.sigmf-data": data}
    if path.suffix == ".zip":
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, content in members.items():
                archive.writestr(name, content)
        return
    with tarfile.open(path, "w:" + path.suffix[1:].removesuffix("sigmf")) as archive:
        for name, content in members.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))


ARCHIVES = ["a.sigmf", "a.sigmf.gz", "a.sigmf.xz", "a.sigmf.zip"]


@pytest.mark.parametrize("name", ARCHIVES)
def test_archives_are_read_and_so_is_the_rest_of_a_cut_one(read, tmp_path, name):
    write_archive(tmp_path / name)
    assert read(name)[0] == pytest.approx(VALUES, abs=1e-4)
    if not name.endswith("zip"):
        (tmp_path / name).write_bytes((tmp_path / name).read_bytes()[:50_000])
        values = read(name)[0]
        assert len(values) > 20_000 and values == pytest.approx(VALUES[:len(values)], abs=1e-4)


@pytest.mark.parametrize("container", ["FORMAT_WAV", "FORMAT_RF64"])
@pytest.mark.parametrize("encoding", ["PCM_U8", "PCM_16", "PCM_24", "PCM_32", "FLOAT", "DOUBLE"])
def test_libsndfiles_wav_files_are_read(read, finish, tmp_path, container, encoding):
    flowgraph, parts = gr.top_block(), blocks.complex_to_float()
    sink = blocks.wavfile_sink(str(tmp_path / "recorded"), 2, 48_000, getattr(blocks, container),
                               getattr(blocks, f"FORMAT_{encoding}"))
    flowgraph.connect(blocks.vector_source_c(VALUES.view(np.complex64)), parts, sink)
    flowgraph.connect((parts, 1), (sink, 1))
    finish(flowgraph)
    sink.close()
    values, station = read("recorded")
    assert values == pytest.approx(VALUES, abs=0.02) and station.endpoint.sample_rate == 48_000


COMMENT = b"LIST" + struct.pack("<I", 13) + b"the data here\0"


@pytest.mark.parametrize("change", [
    lambda head: head[:40] + bytes(4), lambda head: head[:40] + b"\xff" * 4,
    lambda head: head[:4] + bytes(4) + head[8:40] + struct.pack("<I", 400),
    lambda head: head[:36] + COMMENT + head[36:], lambda head: head[:12] + head[36:],
    lambda head: head[:16] + b"\xff" * 4 + head[20:],
    lambda head: head[:20] + bytes(16) + head[36:],
], ids=["zero", "-1", "wrapped", "comment", "no format", "format size", "blank format"])
def test_a_wrong_wav_header_loses_nothing(read, tmp_path, change):
    header = wav.make_header(SampleType("i", 16), 48e3, len(INT16))
    (tmp_path / "a.wav").write_bytes(change(header) + INT16 + b"x")
    assert read("a.wav")[0] == pytest.approx(VALUES, abs=1e-4)


def test_a_mono_wav_file_is_sound(read, tmp_path):
    with wave.open(str(tmp_path / "a.wav"), "wb") as file:
        file.setparams((1, 2, 48_000, 0, "NONE", ""))
        file.writeframes(INT16)
    values, station = read("a.wav")
    assert np.rint(32767 * values[::2]).astype("<i2").tobytes() == INT16 and not values[1::2].any()
    assert (station.sps, station.offset) == (40, 1.25)


@WITH_FIXTURES
@given(st.sampled_from(["a.wav", *ARCHIVES]), st.integers(0, 2600), st.integers(0, 2600),
       st.binary(min_size=1, max_size=4))
def test_a_damaged_file_is_read_or_refused_in_words(read, tmp_path, name, place, length, junk):
    if name == "a.wav":
        (tmp_path / name).write_bytes(wav.make_header(SampleType("i", 16), 48e3, 40) + INT16[:40])
    else:
        write_archive(tmp_path / name, INT16[:40])
    data = bytearray((tmp_path / name).read_bytes())
    data[place % len(data):place % len(data) + len(junk)] = junk
    (tmp_path / name).write_bytes(data[:len(data) - length // 2 * (length % 2)])
    try:
        assert len(read(name, "--code", "ar4ja:64")[0]) <= 100
    except ValueError as error:
        assert name in str(error) or "samples a second" in str(error)


JSON = st.recursive(st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=5),
                    lambda inner: st.lists(inner, max_size=2), max_leaves=3)
KEYS = st.sampled_from(["sample_rate", "dataset", "extensions", "trailing_bytes", "header_bytes",
                        "sample_start", "frequency"])


@WITH_FIXTURES
@given(st.dictionaries(KEYS, JSON, max_size=2), st.dictionaries(KEYS, JSON, max_size=2))
def test_any_metadata_is_read_or_refused_in_words(read, tmp_path, fields, capture):
    (tmp_path / "a.sigmf-data").write_bytes(INT16[:40])
    captures = [{f"core:{key}": value for key, value in capture.items()}]
    (tmp_path / "a.sigmf-meta").write_text(metadata("ci16_le", captures, **fields))
    try:
        assert len(read("a.sigmf-meta", "--code", "ar4ja:64")[0]) <= 20
    except ValueError as error:
        assert "cannot read it" in str(error)


@pytest.mark.parametrize("name, expected", [
    ("gqrx_20240131_120000_915000000_1800000_fc.raw", ("cf32", 1.8e6, 915e6)),
    ("g001_433.92M_250k.cu8", ("cu8", 250e3, 433.92e6)),
    ("x/a-868.3MHz-2.4Msps.CS16", ("cs16", 2.4e6, 868.3e6)),
    ("baseband_145800000Hz_10-11-12_01-02-2024.wav", ("wav", None, 145.8e6)),
    ("test_2.cfile", ("cf32", None, None)), ("4kids.bin", (None, None, None))])
def test_names_carry_settings(name, expected):
    assert settings_in_name(name) == NameSettings(*expected)


@pytest.mark.parametrize("name", ["cf32", "cf64", "cs16", "cs8", "cu8"])
@pytest.mark.parametrize("level", [0.1, 1])
def test_a_type_is_told_from_its_bytes(name, level):
    assert guess_format(SampleType.from_name(name).encode(level * VALUES).tobytes()) == name


def test_zeromq_tags_are_left_out(read, tmp_path):
    address = f"ipc://{tmp_path}/socket"
    tags = [gr.python_to_tag((offset, pmt.intern("key"), value, pmt.intern("source")))
            for offset, value in ((0, pmt.PMT_T), (7, pmt.to_pmt({"a": (1, 2.5)})))]
    flowgraph = gr.top_block()
    flowgraph.connect(blocks.vector_source_c(VALUES.view(np.complex64)[:100], False, 1, tags),
                      zeromq.push_sink(8, 1, address, 10_000, True, -1))
    with zmq.Context() as context, context.socket(zmq.PULL) as socket:
        socket.connect(address)
        flowgraph.run()
        assert socket.poll(30_000)
        message = socket.recv()
    assert len(message) > 850 and without_tags(message) == VALUES[:200].tobytes()
    with pytest.raises(OSError, match="Pass Tags"):
        without_tags(message[:40])


@pytest.mark.parametrize("name, sending, receiving, sample_bytes", [
    ("a.cs8", "", "", 2), ("a.wav", "--rate 48k", "", 4), ("a.sigmf", "--format cs16", "", 4),
    ("g001_433.5M_2400k.cu8", "--symbol-rate 500k --offset 420k", "--freq 433.92M", 2),
    ("a", "--format cs16 --rate 1M --symbol-rate 10k --offset -300k",
     "--format cs16 --rate 1M --symbol-rate 10k --offset -300k", 4),
])
def test_what_the_sender_writes_is_received(run, run_json, tmp_path, name, sending, receiving,
                                            sample_bytes):
    code = ["--code", "auto:3200"]
    sent = run_json("jscc-tx", "-", "--to", name, *code, *sending.split(), stdin=b"hello")
    assert 0 <= (tmp_path / name).stat().st_size - sample_bytes * sent["samples"] < 6000
    assert run("jscc-rx", "--from", name, *code, *receiving.split()).stdout == b"hello"
    if name == "a.wav":
        with wave.open(str(tmp_path / name)) as file:
            assert file.getparams()[:4] == (2, 2, 48_000, sent["samples"])
    if name == "a.sigmf":
        with tarfile.open(tmp_path / name) as archive:
            assert archive.getmember("a/a.sigmf-data").size == 4 * sent["samples"]


def test_a_wav_file_goes_through_a_pipe_and_a_wrong_type_is_named(run):
    samples = run(*"jscc-tx - --to - --format wav".split(), stdin=b"hello").stdout
    assert run(*"jscc-rx --from - --format wav".split(), stdin=samples).stdout == b"hello"
    assert b"give --format cs16" in run("jscc-rx", "--from", "-", stdin=samples[44:],
                                        status=1).stderr
