"""A radio as the app sees it: a pipe of samples to a process that it watches."""
import array
import fcntl
import os
import select
import termios
import time
from collections import deque
from contextlib import suppress
from typing import Optional

from ..streams import StreamSink, StreamSource, is_ready, write_some
from .feed import COUNT
from .link import STALL_SECONDS, DeviceLink

# A receiver has fallen behind if it takes less than this share of the samples for so long, while
# more are waiting.
KEPT_SHARE = 0.97
BEHIND_SECONDS = 2.0


class RadioSource(StreamSource):
    def __init__(self, device: DeviceLink) -> None:
        super().__init__(device.reported["description"])
        self.sample_rate = device.reported["sample_rate"]
        self._device = device
        self._failure = ""
        self._waiting_since: Optional[float] = None
        self._backlog = (time.monotonic(), 0)  # since when samples have waited, and the bytes read
        device.send_line("start")

    def _check_pace(self, count: int) -> None:
        waiting = array.array("i", [0])
        fcntl.ioctl(self._device.samples, termios.FIONREAD, waiting)
        since, taken = self._backlog
        seconds = time.monotonic() - since
        has_backlog = 2 * (waiting[0] + count) > fcntl.fcntl(self._device.samples,
                                                             fcntl.F_GETPIPE_SZ)
        if has_backlog and seconds < BEHIND_SECONDS:
            self._backlog = (since, taken + count)
            return
        due = KEPT_SHARE * seconds * (self.sample_rate or 0) * self.sample_type.size
        if has_backlog and taken + count < due and self.on_falling_behind:
            self.on_falling_behind()
        self._backlog = (time.monotonic(), 0)

    def read(self, into: memoryview) -> Optional[int]:
        now = time.monotonic()
        if is_ready(self._device.samples, select.POLLIN):
            if count := os.readv(self._device.samples, [into]):
                self._waiting_since = None
                self._check_pace(count)
                return count
            time.sleep(0.05)  # The pipe is closed, and the process is about to end.
        self._waiting_since = self._waiting_since or now
        self._failure = self._device.failure()
        if not self._failure and now - self._waiting_since > STALL_SECONDS:
            self._failure = self._device.describe_stall("gave")
        return 0 if self._failure else None

    def has_failed(self) -> bool:
        return bool(self._failure)

    def lost_sample_events(self) -> Optional[int]:
        return self._device.lost_sample_events()

    def close(self, keep: bool = True) -> None:
        self._device.stop()
        if self._failure:
            raise RuntimeError(self._failure)


class RadioSink(StreamSink):
    """It `idles` if its bursts may have gaps between them."""

    def __init__(self, device: DeviceLink, idles: bool) -> None:
        super().__init__(device.reported["description"])
        self.sample_rate = device.reported["sample_rate"]
        self.resolution = 2.0**(1 - device.reported["converter_bits"])
        self.spare_gain_db = device.reported["spare_gain_db"]
        self.idles = idles
        self._gain_changes: deque[tuple[int, float]] = deque()  # each one's byte, and its drop
        self._bytes = 0  # that it was given so far
        self._device = device
        self._failure = ""
        self._chunk_bytes = 0  # that are yet to be written of the present chunk
        self._gaps = 0
        self._is_in_gap = True
        self._progress = (0, time.monotonic())  # the samples that it had sent, and since when
        device.send_line("start")

    def _check(self) -> None:
        """Raises OSError if the radio has failed."""
        sent = self._device.reported.get("sent", 0)
        if sent != self._progress[0] or sent == self._device.reported.get("queued", 0):
            self._progress = (sent, time.monotonic())
        self._failure = self._device.failure()
        if not self._failure and time.monotonic() - self._progress[1] > STALL_SECONDS:
            self._failure = self._device.describe_stall("took")
        if self._failure:
            raise OSError(self._failure)

    def _write_some(self, data: memoryview) -> int:
        self._check()
        try:
            return write_some(self._device.samples, data)
        except BrokenPipeError:
            time.sleep(0.05)  # The process is about to end, and then says why.
            return 0

    def _begin_chunk(self, count: int) -> bool:
        """A pipe takes so few bytes whole or not at all."""
        if not self._write_some(memoryview(COUNT.pack(count))):
            return False
        self._chunk_bytes = count
        self._is_in_gap = count == 0
        self._gaps += count == 0
        return True

    def schedule_gain(self, sample: int, drop_db: float) -> None:
        self._gain_changes.append((sample * self.sample_type.size, drop_db))

    def _change_gain(self, drop_db: float) -> None:
        """A gain takes effect ahead of the samples that are queued, so those leave first."""
        if self._bytes:
            self._drain()
        self._device.send_line(str(drop_db))
        deadline = time.monotonic() + STALL_SECONDS
        while self._device.reported.get("gain_drop_db") != drop_db:
            time.sleep(0.01)
            self._check()
            if time.monotonic() > deadline:
                self._failure = f"the radio did not change its gain in {STALL_SECONDS:g} s"
                raise OSError(self._failure)

    def write(self, data: memoryview) -> int:
        changes = self._gain_changes
        if changes and changes[0][0] == self._bytes:
            self._change_gain(changes.popleft()[1])
        count = self._write_chunk(data[:changes[0][0] - self._bytes] if changes else data)
        self._bytes += count
        return count

    def _write_chunk(self, data: memoryview) -> int:
        if not self._chunk_bytes and not self._begin_chunk(min(len(data), 1 << 20)):
            return 0
        count = self._write_some(data[:self._chunk_bytes])
        self._chunk_bytes -= count
        return count

    def idle(self) -> None:
        with suppress(OSError):  # The next call meets the same failure.
            while not self._is_in_gap:
                self._begin_chunk(0)

    def _drain(self) -> None:
        reported = self._device.reported
        zeros = memoryview(bytes(self._chunk_bytes
                                 + reported["trailing_zeros"] * self.sample_type.size))
        while zeros:
            zeros = zeros[self._write_chunk(zeros):]
        self.idle()
        while reported.get("gaps", 0) < self._gaps:
            time.sleep(0.01)
            self._check()
        deadline = time.monotonic() + reported["drain_seconds"]
        while reported.get("acknowledged", 0) < self._gaps and time.monotonic() < deadline:
            time.sleep(0.01)
            self._check()

    def lost_sample_events(self) -> Optional[int]:
        return self._device.lost_sample_events()

    def close(self, keep: bool = True) -> None:
        try:
            if keep and not self._failure:
                with suppress(OSError):
                    self._drain()
        finally:
            self._device.stop()
        if self._failure:
            raise RuntimeError(self._failure)
