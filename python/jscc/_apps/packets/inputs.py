"""Feeds a packet transmitter from a file, a pipe or a socket, as the packets come in."""
import os
import select
import socket
import stat
import threading
import time
from typing import Any, Iterable, Optional, Union

from ... import _native
from ...messages import end, post
from ..launch import note
from ..radio.recording import open_unbuffered
from ..radio.streams import is_ready
from . import sockets

# A file or a TCP client is not read further while this many packets wait to be sent.
MOST_WAITING = 64

# After so many, skipped packets are only counted.
NAMED_FAULTS = 100

UDP_BUFFER_BYTES = 1 << 22


class PacketFeed:
    """Hands packets to a transmitter from a thread of its own, and then lets that end."""

    name = "generated packets"
    is_stored = False  # whether it is a file, which has an end of its own

    def __init__(self, packets: Iterable[bytes] = ()) -> None:
        self.skipped = 0
        self.posted = 0
        self.failure: Optional[OSError] = None
        self._packets = packets
        self._is_open = True
        self._transmitter: Any = None

    def start(self, transmitter: Any) -> None:
        self._transmitter = transmitter
        threading.Thread(target=self._run, daemon=True).start()

    def close(self) -> None:
        self._is_open = False

    def _run(self) -> None:
        try:
            self._read()
        except OSError as error:
            self.failure = OSError(f"{self.name}: cannot read it: {error.strerror}")
        finally:
            end(self._transmitter)

    def _read(self) -> None:
        for packet in self._packets:
            if not self._is_open:
                return
            self._take(packet)

    def _take(self, found: Union[bytes, str], may_wait: bool = True) -> None:
        """Takes a packet, or the reason why there is none."""
        if isinstance(found, str):
            self.skipped += 1
            if self.skipped <= NAMED_FAULTS:
                note(f"{self.name}: skipped {found}")
            return
        while (may_wait and self._is_open
               and self.posted - self._transmitter.summary()["packets"] >= MOST_WAITING):
            time.sleep(0.002)
        post(self._transmitter, found)
        self.posted += 1


class _FileFeed(PacketFeed):
    def __init__(self, path: str) -> None:
        super().__init__()
        self.name = "standard input" if path == "-" else path
        self._reader = _native.LogReader(path)
        self._file = open_unbuffered(path, "packets")
        self.is_stored = stat.S_ISREG(os.fstat(self._file.fileno()).st_mode)

    def _read(self) -> None:
        data = None
        while self._is_open and data != b"":
            is_waiting = is_ready(self._file.fileno(), select.POLLIN)
            data = self._file.read(1 << 14) if is_waiting else None
            for found in () if data is None else self._reader.write(data):
                self._take(found)


class _UdpFeed(PacketFeed):
    def __init__(self, place: str) -> None:
        super().__init__()
        self._socket, self.name = sockets.listen(place)
        self._socket.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, UDP_BUFFER_BYTES)

    def _read(self) -> None:
        """It takes all that has come, even after it was closed."""
        while (is_waiting := is_ready(self._socket.fileno(), select.POLLIN)) or self._is_open:
            if not is_waiting:
                continue
            packet = self._socket.recv(1 << 16)
            fits = 1 <= len(packet) <= _native.max_packet_bytes
            # The system would drop datagrams in silence, and the transmitter counts what it drops.
            self._take(packet if fits else f"datagram {self.posted + self.skipped + 1}: a packet "
                       f"of {len(packet)} bytes is out of the range 1 to "
                       f"{_native.max_packet_bytes}", may_wait=False)


class _KissFeed(PacketFeed):
    def __init__(self, place: str) -> None:
        super().__init__()
        self._server = sockets.KissServer(place, self._take)
        self.name = self._server.name

    def _read(self) -> None:
        self._server.start()
        while self._is_open:
            time.sleep(sockets.WAIT_SECONDS)
        self._server.close()


def open_feed(place: str) -> PacketFeed:
    if not sockets.is_socket(place):
        return _FileFeed(place)
    return _UdpFeed(place) if place.lower().startswith(sockets.UDP) else _KissFeed(place)
