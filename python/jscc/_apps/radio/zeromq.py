"""Samples over ZeroMQ, as GNU Radio's PUSH sink and PULL source send them: the sender binds, and a
message is raw samples, with or without a header of tags. An empty message ends the stream."""
import errno
import re
import struct
from typing import Any, Optional

import pmt
import zmq

from .sample_types import SampleType
from .streams import WAIT_MS, StreamSink, StreamSource

SCHEMES = ("tcp://", "ipc://")

# They bound the memory: so many messages wait at most, and a larger one drops the connection.
QUEUED_MESSAGES = 16
LARGEST_MESSAGE = 16 << 20

# How long the last messages may take to leave.
LINGER_MS = 10_000

# The header is a magic number with a version, the stream's offset, and the number of tags. Each tag
# is an offset and three serialised PMTs.
TAG_MAGIC = b"\xf0\x5f\x01"
TAG_HEADER = struct.Struct("<3sQQ")
TAG_OFFSET_BYTES = 8
LONGEST_TAG = 1 << 16


def _open(address: str, kind: int) -> tuple[Any, str]:
    address = re.sub(r"^tcp://(localhost)?:?(?=\d+$)", "tcp://127.0.0.1:", address)
    port = re.fullmatch(r"tcp://.+:(\d+)", address)
    if address.startswith("tcp://") and not (port and 0 < int(port[1]) < 65536):
        raise ValueError(f"{address} needs a port from 1 to 65535, as in tcp://:5555")
    socket = zmq.Context().socket(kind)
    socket.hwm = QUEUED_MESSAGES
    socket.maxmsgsize = LARGEST_MESSAGE
    socket.linger = 0
    try:
        (socket.bind if kind == zmq.PUSH else socket.connect)(address)
    except zmq.ZMQError as error:
        raise ValueError(f"{address}: cannot open it: {zmq.strerror(error.errno)}") from None
    return socket, address


def without_tags(message: bytes) -> memoryview:
    """Returns the samples of a message, which a sink with Pass Tags puts behind a header."""
    if len(message) < TAG_HEADER.size or not message.startswith(TAG_MAGIC):
        return memoryview(message)
    tags = TAG_HEADER.unpack_from(message)[-1]
    if tags > len(message):  # These are samples that happen to begin as a header does.
        return memoryview(message)
    position = TAG_HEADER.size
    try:
        for _ in range(tags):
            position += TAG_OFFSET_BYTES
            for _ in ("key", "value", "source"):
                field = pmt.deserialize_str(message[position:position + LONGEST_TAG])
                if pmt.is_eof_object(field):
                    raise ValueError
                position += len(pmt.serialize_str(field))
    except (ValueError, RuntimeError, MemoryError):
        raise OSError(errno.EIO, "a message's tags are damaged or too long; turn the sender's "
                      "Pass Tags off") from None
    return memoryview(message)[position:]


class ZmqSource(StreamSource):
    def __init__(self, address: str, sample_type: SampleType) -> None:
        self._socket, address = _open(address, zmq.PULL)
        super().__init__(address, sample_type)
        self._rest = memoryview(b"")

    def read(self, into: memoryview) -> Optional[int]:
        if not self._rest:
            if not self._socket.poll(WAIT_MS):
                return None
            message = self._socket.recv()
            self._rest = without_tags(message)
            if message and not self._rest:
                return None
        count = min(len(into), len(self._rest))
        into[:count], self._rest = self._rest[:count], self._rest[count:]
        return count


class ZmqSink(StreamSink):
    def __init__(self, address: str, sample_type: SampleType) -> None:
        self._socket, address = _open(address, zmq.PUSH)
        super().__init__(address, sample_type)
        self._departures = self._socket.get_monitor_socket(zmq.EVENT_DISCONNECTED)
        self._waiting = self._has_sent = False

    def _send(self, data: Any) -> bool:
        self._waiting = not self._socket.poll(WAIT_MS, zmq.POLLOUT)
        if self._waiting and self._has_sent and self._departures.poll(0):
            raise BrokenPipeError
        try:
            self._socket.send(data, zmq.NOBLOCK)
        except zmq.Again:
            return False
        self._has_sent = True
        return True

    def write(self, data: memoryview) -> int:
        return len(data[:LARGEST_MESSAGE]) if self._send(data[:LARGEST_MESSAGE]) else 0

    def trouble(self) -> str:
        return f"waiting for a receiver on {self.name}" if self._waiting else ""

    def close(self, keep: bool = True) -> None:
        try:
            # After Ctrl-C, the receiver gets one chance to hear of the end.
            while not self.abandoned and not self._send(b"") and keep:
                pass
        except BrokenPipeError:
            self.abandoned = True
        self._departures.close(0)
        self._socket.close(LINGER_MS if keep and not self.abandoned else 10 * WAIT_MS)
        self._socket.context.term()
