"""A radio as the app sees it: a pipe of samples to a process that it watches."""
import dataclasses
import fcntl
import json
import os
import re
import select
import subprocess
import sys
import threading
import time
from contextlib import suppress
from typing import Any, Optional

from ..streams import StreamSink, StreamSource, is_ready, write_some
from .device import RadioSettings

# A radio that has moved no sample for so long has stalled.
STALL_SECONDS = 4.0

# Loading a USRP's FPGA can take this long.
OPEN_SECONDS = 120.0

STOP_SECONDS = 2.5
PIPE_BYTES = 1 << 20

START = ("import json, sys; sys.path[:] = json.loads(sys.argv[3]); "
         "from gnuradio.jscc._apps.radio.hardware.device_process import main; main()")

# GNU Radio logs the first when a block's thread dies, and C++ prints the second before it aborts.
FATAL_LINE = re.compile(r"(?:ERROR thread\[.*\]: |what\(\): +|^RuntimeError: )(.+)")
TERMINATE_LINE = "terminate reached"  # GNU Radio's own handler puts the cause on the next line.
SOAPY_ERROR_LINE = re.compile(r"Soapy \w+ error: (.+)")
SOAPY_EVENT = re.compile(rb"s[OU]")


class DeviceLink:
    """Starts the device process, and keeps track of what it reports and prints."""

    def __init__(self, settings: RadioSettings) -> None:
        self.reported: dict[str, Any] = {}
        self._cause = self._last_complaint = self._previous_line = ""
        self._printed_events = 0
        reader, writer = os.pipe()
        self.samples, theirs = (writer, reader) if settings.sends else (reader, writer)
        with suppress(OSError):
            fcntl.fcntl(self.samples, fcntl.F_SETPIPE_SZ, PIPE_BYTES)
        os.set_blocking(self.samples, False)
        reports, their_reports = os.pipe()
        # In a session of its own, it gets no Ctrl-C, and is stopped in good order.
        self._process = subprocess.Popen(
            [sys.executable, "-c", START, str(theirs), str(their_reports), json.dumps(sys.path)],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, bufsize=0,
            pass_fds=(theirs, their_reports), start_new_session=True,
            env={"UHD_LOG_CONSOLE_LEVEL": "warning", **os.environ})
        os.close(theirs)
        os.close(their_reports)
        self._readers = [threading.Thread(target=self._read_reports, args=[reports], daemon=True),
                         threading.Thread(target=self._read_log, daemon=True)]
        for thread in self._readers:
            thread.start()
        self.send_line(json.dumps(dataclasses.asdict(settings)))
        self._wait_until_open()

    def send_line(self, line: str) -> None:
        assert self._process.stdin
        with suppress(BrokenPipeError):
            self._process.stdin.write(line.encode() + b"\n")

    def _read_reports(self, descriptor: int) -> None:
        with open(descriptor, "rb") as reports:
            for line in reports:
                self.reported.update(json.loads(line))

    def _read_log(self) -> None:
        """gr-soapy prints each overflow and underflow as two letters, with no end of line."""
        assert self._process.stdout
        unfinished = b""
        while piece := self._process.stdout.read(1 << 16):
            self._printed_events += len(SOAPY_EVENT.findall(piece))
            *lines, unfinished = (unfinished[-1000:] + piece).split(b"\n")
            for line in lines:
                self._note(line.decode(errors="replace"))

    def _note(self, line: str) -> None:
        if self._previous_line.startswith(TERMINATE_LINE):
            self._cause = self._cause or line.strip()
        elif fatal := FATAL_LINE.search(line):
            self._cause = self._cause or fatal[1].strip()
        elif complaint := SOAPY_ERROR_LINE.search(line):
            self._last_complaint = complaint[1].strip()
        elif line.startswith(("[WARNING]", "[INFO] [")) and not line.rstrip().endswith(":"):
            with suppress(OSError):
                print(line, file=sys.stderr)
        self._previous_line = line

    def _wait_until_open(self) -> None:
        deadline = time.monotonic() + OPEN_SECONDS
        try:
            while "sample_rate" not in self.reported:
                failure = self.failure()
                if "error" in self.reported:
                    kind = ValueError if self.reported["is_bad_input"] else RuntimeError
                    raise kind(self.reported["error"])
                if failure or time.monotonic() > deadline:
                    raise RuntimeError(failure or f"the radio did not open in {OPEN_SECONDS:g} s")
                time.sleep(0.01)
        except BaseException:
            self._process.kill()
            raise

    def failure(self) -> str:
        """Returns a message if the driver has died."""
        status = self._process.poll()
        if status is not None:
            self._join_readers()
            return f"the radio failed: {self._cause or f'its driver ended with status {status}'}"
        return f"the radio failed: {self._cause}" if self._cause else ""

    def describe_stall(self, verb: str) -> str:
        events = self.lost_sample_events()
        seen = (f"; its driver reports {self._last_complaint}" if self._last_complaint
                else f", after {events:,} {'overflows' if verb == 'gave' else 'underflows'}"
                if events else "")
        return f"the radio stalled: it {verb} no samples for {STALL_SECONDS:g} s{seen}"

    def lost_sample_events(self) -> int:
        return int(self.reported.get("events", 0)) + self._printed_events

    def stop(self) -> None:
        assert self._process.stdin
        if self._process.stdin.closed:
            return
        self._process.stdin.close()
        os.close(self.samples)
        try:
            self._process.wait(STOP_SECONDS)
        except subprocess.TimeoutExpired:
            self._process.kill()
        self._join_readers()

    def _join_readers(self) -> None:
        for thread in self._readers:
            thread.join(0.5)


class RadioSource(StreamSource):
    def __init__(self, device: DeviceLink) -> None:
        super().__init__(device.reported["description"])
        self.sample_rate = device.reported["sample_rate"]
        self._device = device
        self._failure = ""
        self._waiting_since: Optional[float] = None
        device.send_line("0")

    def read(self, into: memoryview) -> Optional[int]:
        now = time.monotonic()
        if is_ready(self._device.samples, select.POLLIN):
            if count := os.readv(self._device.samples, [into]):
                self._waiting_since = None
                return count
            time.sleep(0.05)  # The pipe is closed, and the process is about to end.
        self._waiting_since = self._waiting_since or now
        self._failure = self._device.failure()
        if not self._failure and now - self._waiting_since > STALL_SECONDS:
            self._failure = self._device.describe_stall("gave")
        return 0 if self._failure else None

    def has_failed(self) -> bool:
        return bool(self._failure)

    def lost_sample_events(self) -> int:
        return self._device.lost_sample_events()

    def close(self, keep: bool = True) -> None:
        self._device.stop()
        if self._failure:
            raise RuntimeError(self._failure)


class RadioSink(StreamSink):
    def __init__(self, device: DeviceLink, burst_samples: int) -> None:
        super().__init__(device.reported["description"])
        self.sample_rate = device.reported["sample_rate"]
        self._device = device
        self._burst_samples = burst_samples
        self._failure = ""
        self._written_bytes = 0
        self._progress = (0, time.monotonic())  # the samples that it had sent, and since when
        device.send_line(str(burst_samples))

    def _backlog(self) -> int:
        """Returns the samples that the radio has yet to take. Raises OSError if it has failed."""
        sent = self._device.reported.get("sent", 0)
        backlog = self._written_bytes // self.sample_type.size - sent
        if sent != self._progress[0] or backlog == 0:
            self._progress = (sent, time.monotonic())
        self._failure = self._device.failure()
        if not self._failure and time.monotonic() - self._progress[1] > STALL_SECONDS:
            self._failure = self._device.describe_stall("took")
        if self._failure:
            raise OSError(self._failure)
        return int(backlog)

    def write(self, data: memoryview) -> int:
        self._backlog()
        try:
            count = write_some(self._device.samples, data)
        except BrokenPipeError:
            time.sleep(0.05)  # The process is about to end, and then says why.
            return 0
        self._written_bytes += count
        return count

    def _drain(self) -> None:
        reported = self._device.reported
        bursts = self._written_bytes // self.sample_type.size // self._burst_samples
        zeros = memoryview(bytes(reported["trailing_zeros"] * self.sample_type.size))
        while zeros:
            zeros = zeros[self.write(zeros):]
        while self._backlog():
            time.sleep(0.01)
        deadline = time.monotonic() + reported["drain_seconds"]
        while reported.get("acknowledged", 0) < bursts and time.monotonic() < deadline:
            time.sleep(0.01)
            self._backlog()

    def lost_sample_events(self) -> int:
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
