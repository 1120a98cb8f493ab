"""Samples in a file or a pipe, raw or as WAV. "-" is standard input or output."""
import errno
import io
import lzma
import os
import select
import stat
import zipfile
import zlib
from collections import deque
from typing import Any, Optional

from ... import _native
from . import wav
from .file_names import settings_in_name
from .recording import Recording, open_unbuffered
from .sample_types import CF32, SampleType
from .streams import StreamSink, StreamSource, is_ready, write_some

# What the readers of compressed archives raise beside OSError.
ARCHIVE_ERRORS = (EOFError, lzma.LZMAError, zlib.error, zipfile.BadZipFile)


def _read_waiting(file: Any, count: int) -> bytes:
    """Returns fewer bytes only at the end of the file."""
    data = b""
    while len(data) < count:
        piece = file.read(count - len(data)) if is_ready(file.fileno(), select.POLLIN) else None
        if piece == b"":
            break
        data += piece or b""
    return data


def find_samples(path: str, format_name: Optional[str]) -> Recording:
    """Without a format, it takes that of the file's header or extension, or else cf32."""
    file = open_unbuffered(path)
    is_stored = path != "-" and stat.S_ISREG(os.fstat(file.fileno()).st_mode)
    named = settings_in_name(path)
    recording = Recording("standard input" if path == "-" else path,
                          lambda: open_unbuffered(path) if is_stored else file, is_stored,
                          sample_rate=named.sample_rate, frequency=named.frequency)
    if format_name is None and is_stored and wav.is_wav(os.pread(file.fileno(), 12, 0)):
        format_name = "wav"
    format_name = format_name or named.format or "cf32"
    if format_name != "wav":
        recording.sample_type = SampleType.from_name(format_name)
        return recording
    try:
        recording.sample_type, rate, start = wav.read_header(
            lambda count: _read_waiting(file, count), recording.name)
    except ValueError as error:
        raise ValueError(f"{recording.name}: cannot read it: {error}") from None
    recording.sample_rate = rate or recording.sample_rate
    recording.ranges = [(start, None)] if is_stored else []
    return recording


class FileSource(StreamSource):
    def __init__(self, recording: Recording) -> None:
        super().__init__(recording.name, recording.sample_type)
        self.start_time = 0.0 if recording.is_stored else None
        self._file = recording.open()
        self._ranges = deque(recording.ranges)
        self._left: Optional[int] = 0 if self._ranges else None  # of the current range

    def _begin_range(self) -> None:
        start, end = self._ranges.popleft()
        self._file.seek(start)
        self._left = None if end is None else max(end - start, 0)

    def read(self, into: memoryview) -> Optional[int]:
        is_plain = isinstance(self._file, io.FileIO)
        if is_plain and not is_ready(self._file.fileno(), select.POLLIN):
            return None
        try:
            while self._left == 0 and self._ranges:
                self._begin_range()
            # The second gives up nothing that it has read before it finds an error.
            count: Optional[int] = (self._file.readinto if is_plain
                                    else self._file.readinto1)(into[:self._left])
        except (*ARCHIVE_ERRORS, OSError, OverflowError, ValueError) as error:
            raise OSError(errno.EIO, getattr(error, "strerror", None) or str(error)) from None
        if self._left is not None:
            self._left -= count or 0
        return count


class FileSink(StreamSink):
    """A file appears whole or not at all."""

    def __init__(self, path: str, sample_type: SampleType = CF32, header: bytes = b"") -> None:
        super().__init__("standard output" if path == "-" else path, sample_type)
        self._output = _native.Output(path)
        self._descriptor: int = self._output.fileno()
        if os.isatty(self._descriptor):
            raise ValueError(f"{self.name} is a terminal; samples go to a file or a pipe")
        self.stores = stat.S_ISREG(os.fstat(self._descriptor).st_mode)
        self._is_own_file = self.stores and not _native.is_stdout(path)
        self._header = memoryview(header)
        self._data_bytes = 0
        self._was_blocking = os.get_blocking(self._descriptor)
        os.set_blocking(self._descriptor, False)

    def write(self, data: memoryview) -> int:
        if self._header:
            self._header = self._header[write_some(self._descriptor, self._header):]
            return 0
        count = write_some(self._descriptor, data)
        self._data_bytes += count
        return count

    def final_parts(self, data_bytes: int) -> tuple[bytes, bytes]:
        """Returns the header as it should be now that the size is known, and a trailer."""
        return b"", b""

    def _finish(self) -> None:
        header, trailer = self.final_parts(self._data_bytes)
        try:
            with open(self._descriptor, "wb", closefd=False) as file:
                file.write(trailer)
                file.seek(0)
                file.write(header)
        except OSError as error:
            raise OSError(f"{self.name}: cannot write it: {error.strerror}") from None

    def close(self, keep: bool = True) -> None:
        os.set_blocking(self._descriptor, self._was_blocking)
        try:
            super().close()
            if keep and self._is_own_file:
                self._finish()
            if keep:
                self._output.commit()
        finally:
            self._output.discard()


class WavSink(FileSink):
    def __init__(self, path: str, sample_rate: float) -> None:
        super().__init__(path, wav.USUAL_TYPE, wav.make_header(sample_rate))
        self._rate = sample_rate

    def final_parts(self, data_bytes: int) -> tuple[bytes, bytes]:
        return wav.make_header(self._rate, data_bytes), b""
