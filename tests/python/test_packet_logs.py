"""Logs of packets, as other programs write them."""
import warnings

import pytest
from gnuradio import jscc
from gnuradio.jscc import _native
from gnuradio.jscc._apps.packets.outputs import kiss_frames
from hypothesis import given
from hypothesis import strategies as st

PACKETS = [b"\x12\x34\xab", b"\xc0\xdb"]


@pytest.mark.parametrize("text", [
    "1234ab\nc0db", "1234AB\r\nC0DB\r\n", "1234ab\rc0db\r", "\ufeff12 34 ab\n\n# note\nc0 db # x\n",
    "0x12, 0x34, 0xAB,\n0xc0,0xdb\n", "12:34:ab\nc0-db\n", "1234 ab\n\tc0db \n",
    "2024-02-29 10:00:05|C0DB\n2024-02-29 10:00:01|1234AB\n2024-02-29 10:00:00|1234AB\n",
    "2024-02-29 10:00:00|1234AB|90210|JO22\n2024-02-29 10:00:05|C0DB|90211|JO22\n",
    '"2024-02-29T12:00:00+02:00","1234ab"\n"2024-02-29T10:00:05.5Z","c0db"\n',
    "1709200800.25 12 34 ab\n1709200805 c0db\n", "1709200800000;1234ab\n1709200805000;c0db\n"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_hex_in_its_usual_forms(tmp_path, text, encoding):
    (tmp_path / "log.txt").write_bytes(text.encode(encoding))
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert jscc.read_packets(tmp_path / "log.txt") == PACKETS


@pytest.mark.parametrize("line, cause", [
    ("123", "3 hex digits"), ("time,packet", '"t" is no hex digit'), ("00" * 1025, "1025 bytes"),
    ("00" * 9000, "18000 characters"), ("2024-02-29 10:00:00|", "0 bytes"),
    ("2024-02-30 10:00:00|12", "more columns"), ("1709200800,1234,56", "more columns"),
    ("12\x0034", "zero byte"), ("#VALUE!", "no hex digit")])
def test_a_bad_line_is_named_and_costs_only_itself(tmp_path, line, cause):
    (tmp_path / "log.hex").write_text(f"1234ab\n{line}\nc0db\n")
    with pytest.warns(UserWarning, match=f"skipped 1; the first is line 2: .*{cause}"):
        assert jscc.read_packets(tmp_path / "log.hex") == PACKETS


@pytest.mark.parametrize("frame, cause", [
    (b"\0", "0 bytes"), (b"\0" + bytes(20000), "20000 bytes"), (b"\0a\xdbb", "DB"),
    (b"\0a\xdb", "DB"), (b"\x0cabc", "0c, is unknown"), (b"\x01\x32", None), (b"\xff", None)])
def test_a_bad_kiss_frame_is_named_and_costs_only_itself(frame, cause):
    found = _native.LogReader("-").write(b"\xc0\x00\x12\x34\xab\xc0" + frame
                                         + b"\xc0\xc0\x30\xdb\xdc\xdb\xdd\xc0")
    assert [one for one in found if isinstance(one, bytes)] == PACKETS
    assert [cause in one for one in found if isinstance(one, str)] == [True] * bool(cause)


@given(st.lists(st.binary(min_size=1), max_size=5), st.integers(1, 9), st.booleans())
def test_kiss_is_read_back_in_any_pieces(packets, piece, has_times):
    data = b"".join(kiss_frames(packet, 1.7e9 if has_times else None) for packet in packets)
    reader = _native.LogReader("log.KISS")
    pieces = [data[first:first + piece] for first in range(0, len(data), piece)]
    assert [one for part in [*pieces, b""] for one in reader.write(part)] == packets


@pytest.mark.parametrize("name, content, cause", [
    ("log.kiss", b"1234ab\n", "no packet; KISS frame 1"), ("log.hex", b"", "no packet"),
    ("log.bin", b"12", "NAME.kiss")])
def test_a_log_without_packets_is_refused(tmp_path, name, content, cause):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(ValueError, match=cause):
        jscc.read_packets(tmp_path / name)
