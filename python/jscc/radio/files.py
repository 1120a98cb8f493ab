"""Samples in a file or a pipe. "-" is standard input or output."""
import os
import select
import stat
from typing import Optional

from .. import _native
from .streams import WAIT_MS, StreamSink, StreamSource


def _is_ready(descriptor: int, event: int) -> bool:
    poll = select.poll()
    poll.register(descriptor, event)
    return bool(poll.poll(WAIT_MS))


class FileSource(StreamSource):
    def __init__(self, path: str, sample_type: str = "cf32_le") -> None:
        super().__init__("standard input" if path == "-" else path, sample_type)
        try:
            # Opening a named pipe would otherwise wait for its writer.
            self._file = open(0 if path == "-" else path, "rb", buffering=0, closefd=path != "-",
                              opener=lambda name, flags: os.open(name, flags | os.O_NONBLOCK))
        except OSError as error:
            raise ValueError(f"{self.name}: cannot read it: {error.strerror}") from None
        if self._file.isatty():
            raise ValueError(f"{self.name} is a terminal; samples come from a file or a pipe")

    def read(self, into: memoryview) -> Optional[int]:
        return self._file.readinto(into) if _is_ready(self._file.fileno(), select.POLLIN) else None


class FileSink(StreamSink):
    """A file appears whole or not at all."""

    def __init__(self, path: str) -> None:
        super().__init__("standard output" if path == "-" else path)
        self._output = _native.Output(path)
        self._descriptor: int = self._output.fileno()
        if os.isatty(self._descriptor):
            raise ValueError(f"{self.name} is a terminal; samples go to a file or a pipe")
        self.stores = stat.S_ISREG(os.fstat(self._descriptor).st_mode)
        self._was_blocking = os.get_blocking(self._descriptor)
        os.set_blocking(self._descriptor, False)

    def write(self, data: memoryview) -> int:
        try:
            ready = _is_ready(self._descriptor, select.POLLOUT)
            return os.write(self._descriptor, data) if ready else 0
        except BlockingIOError:
            return 0

    def close(self, keep: bool = True) -> None:
        os.set_blocking(self._descriptor, self._was_blocking)
        try:
            super().close()
            if keep:
                self._output.commit()
        finally:
            self._output.discard()
