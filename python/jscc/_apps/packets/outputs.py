"""Hands received packets to files, pipes and sockets. None of them can hold the receiver up."""
import queue
import sys
import threading
from typing import Optional

from ... import _native
from ...messages import Report
from ..files import check_writable, is_stdout
from . import sockets

FEND, FESC = b"\xc0", b"\xdb"
DATA, TIMESTAMP = b"\x00", b"\x09"

# A pipe whose reader has this many packets waiting misses further ones.
MOST_WAITING = 50_000


def kiss_frames(packet: bytes, time: Optional[float]) -> bytes:
    """With a time, the frame has gr-satellites' timestamp before it."""
    frames = [DATA + packet]
    if time is not None:
        frames.insert(0, TIMESTAMP + round(1000 * max(time, 0)).to_bytes(8, "big"))
    return b"".join(FEND + frame.replace(FESC, b"\xdb\xdd").replace(FEND, b"\xdb\xdc") + FEND
                    for frame in frames)


class PacketOutput:
    name: str
    missed = 0  # the packets that its reader did not get
    failure: Optional[OSError] = None

    def put(self, packet: bytes, report: Report) -> None:
        raise NotImplementedError

    def close(self) -> None:
        """Waits for what is still to be written."""


class _FileOutput(PacketOutput):
    """Each packet is written at once. An old file stays until the first has come."""

    def __init__(self, path: str, has_times: bool) -> None:
        self.name = "standard output" if path == "-" else path
        self._is_terminal = path == "-" and sys.stdout.isatty()
        self._is_kiss = _native.LogReader(path).is_kiss
        self._has_times = has_times
        if not is_stdout(path):
            check_writable(path)
        self._queue: "queue.Queue[Optional[bytes]]" = queue.Queue()
        self._thread = threading.Thread(target=self._write, args=[path], daemon=True)
        self._thread.start()

    def _format(self, packet: bytes, report: Report) -> bytes:
        if self._is_terminal:
            mark = "learnt" if report["needed_model"] else ""
            return f"\033[K{report['snr_db']:5.1f} dB {mark:6} {packet.hex()}\n".encode()
        if self._is_kiss:
            return kiss_frames(packet, report["time"] if self._has_times else None)
        return (f"{report['time']:.3f} " * self._has_times + packet.hex() + "\n").encode()

    def put(self, packet: bytes, report: Report) -> None:
        if self.failure or self._queue.qsize() >= MOST_WAITING:
            self.missed += 1
        else:
            self._queue.put(self._format(packet, report))

    def _write(self, path: str) -> None:
        if (data := self._queue.get()) is None:
            return
        try:
            with open(1 if path == "-" else path, "wb", closefd=path != "-") as file:
                while data is not None:
                    file.write(data)
                    file.flush()
                    data = self._queue.get()
        except OSError as error:
            self.failure = OSError(f"{self.name}: cannot write it: {error.strerror}")

    def close(self) -> None:
        self._queue.put(None)
        self._thread.join()


class _UdpOutput(PacketOutput):
    def __init__(self, place: str) -> None:
        self._socket, self._address, self.name = sockets.resolve(place)
        self._socket.setblocking(False)

    def put(self, packet: bytes, report: Report) -> None:
        try:
            self._socket.sendto(packet, self._address)
        except OSError:
            self.missed += 1

    def close(self) -> None:
        self._socket.close()


class _KissOutput(PacketOutput):
    def __init__(self, place: str, has_times: bool) -> None:
        self._server = sockets.KissServer(place)
        self._server.start()
        self.name = self._server.name
        self._has_times = has_times

    def put(self, packet: bytes, report: Report) -> None:
        frames = kiss_frames(packet, report["time"] if self._has_times else None)
        self.missed += not self._server.send(frames)

    def close(self) -> None:
        self._server.close()


def open_output(place: str, has_times: bool) -> PacketOutput:
    if not sockets.is_socket(place):
        return _FileOutput(place, has_times)
    is_udp = place.lower().startswith(sockets.UDP)
    return _UdpOutput(place) if is_udp else _KissOutput(place, has_times)
