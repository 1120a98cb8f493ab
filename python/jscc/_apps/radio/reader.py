"""Reads the samples out of a file or a pipe, as a container's parser directs.

A parser is a generator that does no input of its own. It yields the requests below, so that a
stalled pipe never blocks a flowgraph, and one parser serves files, pipes and archives.
"""
import errno
import io
import lzma
import select
import zipfile
import zlib
from dataclasses import dataclass
from typing import Any, Generator, Optional, Union

from .streams import is_ready

# What the readers of compressed archives raise beside OSError.
ARCHIVE_ERRORS = (EOFError, lzma.LZMAError, zlib.error, zipfile.BadZipFile)


@dataclass
class Header:
    """The parser is sent the next bytes, and fewer only at the end of the file."""

    count: int


@dataclass
class Unread:
    """These bytes are read again."""

    data: bytes


@dataclass
class Seek:
    position: int


@dataclass
class Samples:
    """The next bytes are samples. With no count, they go on to the end of the file."""

    count: Optional[int] = None
    frequency: Optional[float] = None  # of their centre, if it may change


Request = Union[Header, Unread, Seek, Samples]
Parser = Generator[Request, bytes, None]


def bare_samples() -> Parser:
    yield Samples()


class SampleReader:
    def __init__(self, file: Any, parser: Parser) -> None:
        self.frequency: Optional[float] = None  # of the samples that were read last
        self._file = file
        self._parser = parser
        self._request: Optional[Request] = next(parser, None)
        self._header = self._unread = b""

    def _read_file(self, into: memoryview) -> Optional[int]:
        if self._unread:
            count = min(len(into), len(self._unread))
            into[:count], self._unread = self._unread[:count], self._unread[count:]
            return count
        if not isinstance(self._file, io.FileIO):
            # This gives up nothing that it has read before it finds an error.
            return int(self._file.readinto1(into))
        return self._file.readinto(into) if is_ready(self._file.fileno(), select.POLLIN) else None

    def _advance(self) -> bool:
        """Serves the parser until it comes to samples or ends. Returns False if it must wait."""
        while (request := self._request) and not (isinstance(request, Samples)
                                                  and request.count != 0):
            if isinstance(request, Header) and len(self._header) < request.count:
                into = memoryview(bytearray(request.count - len(self._header)))
                count = self._read_file(into)
                if count is None:
                    return False
                self._header += into[:count]
                if count:
                    continue
            elif isinstance(request, Unread):
                self._unread = request.data + self._unread
            elif isinstance(request, Seek):
                self._file.seek(request.position)
            header, self._header = self._header, b""
            try:
                self._request = self._parser.send(header)
            except StopIteration:
                self._request = None
        return True

    def wait_for_samples(self) -> "SampleReader":
        """Raises ValueError if the parser refuses what comes before them."""
        while not self._advance():
            pass
        return self

    def read(self, into: memoryview) -> Optional[int]:
        """Returns the bytes read: 0 at the end of the samples, and None if none came in time."""
        try:
            if not self._advance():
                return None
            if not isinstance(samples := self._request, Samples):
                return 0
            count = self._read_file(into[:samples.count])
        except (*ARCHIVE_ERRORS, OSError, OverflowError, ValueError) as error:
            raise OSError(errno.EIO, getattr(error, "strerror", None) or str(error)) from None
        self.frequency = samples.frequency
        if samples.count is not None:
            samples.count -= count or 0
        return count
