"""Other programs' containers and names, and the advice after a failure."""
import gzip
import json
import re
import struct
import tarfile
import zlib

import numpy as np
import pmt
import pytest
from gnuradio import blocks, gr
from gnuradio.jscc import _native
from gnuradio.jscc._apps.radio.containers import wav
from gnuradio.jscc._apps.radio.file_names import NameSettings, settings_in_name
from gnuradio.jscc._apps.radio.file_sources import FileSource, find_samples
from gnuradio.jscc._apps.radio.recording import Recording
from gnuradio.jscc._apps.radio.sigmf import reading, writing
from pass_path import in_noise

DATA = np.random.default_rng(1).bytes(1200)
NUMBERS = np.random.default_rng(2).integers(-30_000, 30_000, 6000).astype("<i2")
BYTES = NUMBERS.tobytes()


def chunk(name, body):
    return name + struct.pack("<I", len(body)) + body + bytes(len(body) % 2)


def riff(*chunks):
    return chunk(b"RIFF", b"WAVE" + chunk(b"fmt ", struct.pack("<HHIIHH", 1, 2, 12_000, 0, 4, 16))
                 + b"".join(chunks))


def sample_bytes(recording):
    source, into, data = FileSource(recording), memoryview(bytearray(1000)), b""
    while count := source.read(into):
        data += into[:count]
    return data


SDRIQ = struct.pack("<IQQII", 12_000, 7_050_000, 1_700_000_000_500, 16, 0)
AUXI = chunk(b"auxi", 2 * struct.pack("<8H", 2023, 11, 2, 14, 22, 13, 20, 500)
             + struct.pack("<I", 7_050_000))


@pytest.mark.parametrize("content", [
    riff(AUXI, *(chunk(b"kiwi", bytes(9)) + chunk(b"data", BYTES[at:at + 2048])
                 for at in range(0, len(BYTES), 2048))),
    riff(AUXI, chunk(b"data", BYTES), chunk(b"LIST", b"INFO data follows no more")),
    riff(AUXI, b"data", struct.pack("<I", 400), BYTES),
    SDRIQ + struct.pack("<I", zlib.crc32(SDRIQ)) + BYTES], ids=["kiwi", "list", "crash", "sdriq"])
def test_a_header_beats_a_name_and_is_no_part_of_the_samples(tmp_path, content):
    path = tmp_path / "g001_868M_250k.cu8"
    path.write_bytes(content)
    recording = find_samples(str(path), None)
    assert (recording.sample_rate, recording.frequency) == (12_000, 7_050_000)
    assert recording.start_time == 1_700_000_000.5
    assert sample_bytes(recording) == sample_bytes(recording) == BYTES


@pytest.mark.parametrize("is_detached", [False, True])
def test_a_file_meta_sink_is_read(tmp_path, finish, is_detached):
    samples, path = NUMBERS.astype(np.float32).view(np.complex64), str(tmp_path / "a.dat")
    extra = pmt.to_pmt({"rx_freq": 915e6})
    sink = blocks.file_meta_sink(8, path, 2e6, 1, blocks.GR_FILE_FLOAT, True, 700, extra,
                                 is_detached)
    flowgraph = gr.top_block()
    flowgraph.connect(blocks.vector_source_c(samples), sink)
    finish(flowgraph)
    sink.close()
    recording = find_samples(path, None)
    assert (recording.sample_rate, recording.frequency) == (2e6, 915e6)
    assert sample_bytes(recording) == samples.tobytes()


@pytest.mark.parametrize("content, remedy", [
    (gzip.compress(BYTES), "gunzip"), (b"\x93NUMPY" + BYTES, "numpy.load"),
    (bytes(257) + b"ustar" + BYTES, "tar xf")], ids=["gzip", "numpy", "tar"])
def test_another_container_is_named(tmp_path, content, remedy):
    (tmp_path / "a.cs16").write_bytes(content)
    with pytest.raises(ValueError, match=remedy):
        find_samples(str(tmp_path / "a.cs16"), None)
    assert sample_bytes(find_samples(str(tmp_path / "a.cs16"), "cs16")) == content


@pytest.mark.parametrize("name, expected", [
    ("HackRF-20250201_120000-433_92MHz-2_4MSps-1_75MHz.complex16s", ("cs8", 2.4e6, 433.92e6)),
    ("2025-02-01_12-00-00_2400000SPS_137100000Hz.s16", ("cs16", 2.4e6, 137.1e6)),
    ("20250201T120000Z_7050000_iq.wav", ("wav", None, 7.05e6)),
    ("HDSDR_20250201_120000Z_7050kHz_RF.wav", ("wav", None, 7.05e6)),
    ("g001_868M_1000k.cu8", ("cu8", 1e6, 868e6)), ("BBD_0001.C16", ("cs16",)),
    ("test_2_4MSps.u8", ("cu8", None, None, True)), ("a_868MHz_2MHz", (None, None, None, True))])
def test_a_name_is_understood_whole_or_not_used(name, expected):
    assert settings_in_name(name) == NameSettings(*expected)


def test_a_wav_file_past_4_gib_is_rf64(tmp_path):
    size = 5 << 30
    with open(tmp_path / "a.wav", "wb") as file:
        file.write(wav.make_header(wav.USUAL_TYPE, 1e6, size))
        file.truncate(wav.HEADER_BYTES + size)
    sound = _native.SoundFile(tmp_path / "a.wav")
    assert (sound.sample_rate, sound.frames) == (1e6, (size - 36) // 4)


def test_an_archive_is_posix_at_any_size(tmp_path):
    sink = writing.open_sink(Recording(str(tmp_path / "a.sigmf")))
    sink.close(keep=False)
    for size in (8, 9 << 30):
        header, trailer = sink.final_parts(size)
        assert len(header) == len(sink.final_parts(0)[0]) and header[257:265] == b"ustar\x0000"
        with open(tmp_path / "b.tar", "wb") as file:
            file.write(header)
            file.seek(size, 1)
            file.write(trailer)
        with tarfile.open(tmp_path / "b.tar") as archive:
            assert archive.getmembers()[1].size == size


def write_meta(folder, captures, **more):
    (folder / "a.sigmf-meta").write_text(json.dumps({
        "global": {"core:datatype": "cf32_le", "core:sample_rate": 2e6, **more},
        "captures": captures}))


def test_sigmf_counts_samples_from_its_offset(tmp_path):
    (tmp_path / "a.sigmf-data").write_bytes(BYTES[:80] + b"head" + BYTES[80:])
    write_meta(tmp_path, [{"core:sample_start": 1000},
                          {"core:sample_start": 1010, "core:header_bytes": 4}],
               **{"core:offset": 1000})
    assert sample_bytes(reading.find_samples(str(tmp_path / "a.sigmf-meta"), False)) == BYTES


@pytest.fixture
def air(run):
    def make(*options, sps=2, snr_db=0):
        sent = run("jscc-tx", "-", "--repair", 0, "--to", "-", *options, stdin=DATA).stdout
        return 0.1 * in_noise(np.frombuffer(sent, np.complex64), sps, snr_db)
    return make


def test_a_change_of_tuning_within_a_burst_is_followed(run, air, tmp_path):
    samples = air("--sps", 4, sps=4)
    samples[70_000:] *= np.exp(-2j * np.pi * 0.15 * np.arange(len(samples) - 70_000))
    samples.tofile(tmp_path / "a.sigmf-data")
    write_meta(tmp_path, [{"core:sample_start": 0, "core:frequency": 915e6},
                          {"core:sample_start": 70_000, "core:frequency": 915.3e6}])
    result = run("jscc-rx", "--from", "a.sigmf-data", "--freq", "915M")
    assert result.stdout == DATA and b"a centre of 915MHz from its header" in result.stderr


@pytest.mark.parametrize("name, sending, receiving, cause", [
    ("a.cu8", "", "", "look like cs8"),
    ("a_2M.cs8", "--rate 2M --symbol-rate 500k --offset 400k", "--rate 2M", "off tune"),
    ("a_48024sps.cs8", "--rate 48k --symbol-rate 12k", "--symbol-rate 12k", "parts per million"),
    ("a_44100sps.cs8", "--rate 48k --symbol-rate 12k", "--symbol-rate 12k", "not 44.1k")])
@pytest.mark.slow
def test_the_advice_works(run, air, tmp_path, name, sending, receiving, cause):
    samples = air(*sending.split(), sps=4 if sending else 2, snr_db=-5)
    np.rint(127 * samples.view(np.float32)).astype(np.int8).tofile(tmp_path / name)
    said = run("jscc-rx", "--from", name, *receiving.split(), status=1).stderr.decode()
    assert cause in said
    advice = re.search("; give (.*)", said)[1].split()
    assert run("jscc-rx", "--from", name, *receiving.split(), *advice).stdout == DATA


def test_packets_and_files_are_not_mistaken_for_noise(run):
    packets = run("jscc-tx", "--packets", "-", "--to", "-", stdin=b"\xc0\0packet\xc0").stdout
    assert b"give --packets" in run("jscc-rx", "--from", "-", stdin=packets, status=1).stderr
    file = run("jscc-tx", "-", "--to", "-", stdin=b"file").stdout
    assert b"leave out --packets" in run("jscc-rx", "--from", "-", "--packets", "a.hex",
                                         stdin=file, status=1).stderr
