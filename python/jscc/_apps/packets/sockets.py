"""Addresses of UDP sockets and KISS servers, and the server itself."""
import re
import selectors
import socket
import threading
import time
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Callable, Optional

from ... import _native

UDP, KISS = "udp://", "kiss://"
LOOPBACK = "127.0.0.1"
WAIT_SECONDS = 0.1

# A client that has this much waiting misses further packets, until it reads again.
MOST_WAITING_BYTES = 1 << 20
MOST_CLIENTS = 64

# At the end, the clients have this long to read what is waiting.
LINGER_SECONDS = 2.0


def is_socket(place: str) -> bool:
    return "://" in place


def resolve(place: str) -> tuple[socket.socket, Any, str]:
    """Returns a new socket, the address, and that as text. No host means loopback."""
    scheme = next((one for one in (UDP, KISS) if place.lower().startswith(one)), None)
    match = re.fullmatch(r"(?:(\[[^\]]+\]|[^:/]*):)?(\d{1,5})/?", place.partition("://")[2])
    if not scheme or not match or not 0 < int(match[2]) < 65536:
        raise ValueError(f"{place} is neither udp://[HOST]:PORT nor kiss://[HOST]:PORT, with a "
                         "port from 1 to 65535")
    host = LOOPBACK if match[1] in (None, "", "localhost") else match[1]
    kind = socket.SOCK_DGRAM if scheme == UDP else socket.SOCK_STREAM
    try:
        family, _, _, _, address = socket.getaddrinfo(host.strip("[]"), int(match[2]), type=kind)[0]
        return socket.socket(family, kind), address, f"{scheme}{host}:{match[2]}"
    except (OSError, UnicodeError) as error:
        raise ValueError(f"{place}: cannot find that host: {error.args[-1]}") from None


def listen(place: str) -> tuple[socket.socket, str]:
    own, address, name = resolve(place)
    try:
        if own.type == socket.SOCK_STREAM:
            own.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        own.bind(address)
        if own.type == socket.SOCK_STREAM:
            own.listen()
    except OSError as error:
        own.close()
        raise ValueError(f"{name}: cannot listen there: {error.strerror}") from None
    return own, name


@dataclass
class _Client:
    reader: Any = field(default_factory=partial(_native.LogReader, "-"))
    waiting: bytearray = field(default_factory=bytearray)
    is_sending: bool = True


class KissServer:
    """Serves any clients that come and go, on a thread of its own. `take` gets what they send."""

    def __init__(self, place: str, take: Optional[Callable[[Any], None]] = None) -> None:
        self._listener, self.name = listen(place)
        self._listener.setblocking(False)
        self._take = take
        self._clients: dict[socket.socket, _Client] = {}
        self._lock = threading.Lock()
        self._is_open = True
        self._selector = selectors.DefaultSelector()
        self._selector.register(self._listener, selectors.EVENT_READ)
        self._thread = threading.Thread(target=self._serve, daemon=True)

    def start(self) -> None:
        self._thread.start()

    def send(self, frame: bytes) -> bool:
        """Never waits. Returns whether there were clients, and all had room for the frame."""
        self._accept()
        with self._lock:
            ready = [client for client in self._clients.values()
                     if len(client.waiting) < MOST_WAITING_BYTES]
            for client in ready:
                client.waiting += frame
            taken = 0 < len(ready) == len(self._clients)
        self._write_waiting()
        return taken

    def _write_waiting(self) -> None:
        with self._lock:
            for connection, client in list(self._clients.items()):
                try:
                    if client.waiting:
                        del client.waiting[:connection.send(client.waiting)]
                except BlockingIOError:
                    pass
                except OSError:
                    self._drop(connection)

    def _accept(self) -> None:
        with self._lock, suppress(OSError):
            while True:
                connection = self._listener.accept()[0]
                connection.setblocking(False)
                connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                if len(self._clients) == MOST_CLIENTS:
                    self._drop(min(self._clients, key=lambda one: self._clients[one].is_sending))
                self._clients[connection] = _Client()
                self._selector.register(connection, selectors.EVENT_READ)

    def _drop(self, connection: socket.socket) -> None:
        if self._clients.pop(connection).is_sending:
            self._selector.unregister(connection)
        connection.close()

    def _read(self, connection: Any) -> None:
        """A client that has ended its own stream may still be reading ours."""
        with self._lock:
            if (client := self._clients.get(connection)) is None:
                return
            try:
                data = connection.recv(1 << 16)
            except BlockingIOError:
                return
            except OSError:
                data = b""
            if not data and self._take:
                self._drop(connection)
            elif not data:
                client.is_sending = False
                self._selector.unregister(connection)
        for found in client.reader.write(data) if self._take else ():
            self._take(found)  # type: ignore[misc]

    def _serve(self) -> None:
        while self._is_open:
            for key, _ in self._selector.select(WAIT_SECONDS):
                if key.fileobj is self._listener:
                    self._accept()
                else:
                    self._read(key.fileobj)
            self._write_waiting()

    def close(self) -> None:
        deadline = time.monotonic() + LINGER_SECONDS
        while (any(client.waiting for client in list(self._clients.values()))
               and time.monotonic() < deadline):
            time.sleep(0.01)
        self._is_open = False
        if self._thread.is_alive():
            self._thread.join(1)
        with self._lock:
            for connection in [*self._clients, self._listener]:
                connection.close()
            self._clients.clear()
