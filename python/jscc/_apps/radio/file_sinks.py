"""Samples into a file or a pipe, raw or as WAV. "-" is standard output."""
import os
import stat

from ... import _native
from .containers import wav
from .sample_types import CF32, SampleType
from .streams import StreamSink, write_some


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
    def __init__(self, path: str, sample_type: SampleType, sample_rate: float) -> None:
        super().__init__(path, sample_type, wav.make_header(sample_type, sample_rate))
        self._rate = sample_rate

    def final_parts(self, data_bytes: int) -> tuple[bytes, bytes]:
        return wav.make_header(self.sample_type, self._rate, data_bytes), b""
