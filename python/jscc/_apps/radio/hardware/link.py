"""Starts the process that drives a radio, and keeps track of what that reports and prints."""
import dataclasses
import fcntl
import json
import os
import re
import subprocess
import sys
import threading
import time
from contextlib import suppress
from typing import Any, Optional

from ...launch import note
from .device import CONFIGURED, CONFIGURING, RadioSettings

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
COLOUR = re.compile(r"\x1b\[[\d;]*m")
LOG_LINE = re.compile(r"\[(?:WARNING|ERROR|CRITICAL|FATAL)\].*|\[INFO\] \[.*")


class DeviceLink:
    def __init__(self, settings: RadioSettings) -> None:
        self.reported: dict[str, Any] = {}
        self._cause = self._last_complaint = self._previous_line = ""
        self._printed_events = 0
        self._stage = self._refusal = ""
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
        while chunk := self._process.stdout.read(1 << 16):
            self._printed_events += len(SOAPY_EVENT.findall(chunk))
            *lines, unfinished = (unfinished[-1000:] + chunk).split(b"\n")
            for line in lines:
                self._note(COLOUR.sub("", line.decode(errors="replace")))

    def _note(self, line: str) -> None:
        """A driver of SoapySDR only logs a setting that it refuses."""
        if line in (CONFIGURING, CONFIGURED):
            self._stage = line
        elif self._stage == CONFIGURING and line.startswith("[ERROR]"):
            self._refusal = self._refusal or line.removeprefix("[ERROR]").strip()
        elif self._previous_line.startswith(TERMINATE_LINE):
            self._cause = self._cause or line.strip()
        elif fatal := FATAL_LINE.search(line):
            self._cause = self._cause or fatal[1].strip()
        elif complaint := SOAPY_ERROR_LINE.search(line):
            self._last_complaint = complaint[1].strip()
        elif (logged := LOG_LINE.search(line)) and not line.rstrip().endswith(":"):
            note(logged[0])
        self._previous_line = line

    def _wait_until_open(self) -> None:
        deadline = time.monotonic() + OPEN_SECONDS
        try:
            while "sample_rate" not in self.reported or self._stage != CONFIGURED:
                failure = self.failure()
                if "error" in self.reported:
                    kind = ValueError if self.reported["is_bad_input"] else RuntimeError
                    raise kind(self.reported["error"])
                if failure or time.monotonic() > deadline:
                    raise RuntimeError(failure or f"the radio did not open in {OPEN_SECONDS:g} s")
                time.sleep(0.01)
            if self._refusal:
                raise RuntimeError(f"the radio refused a setting: {self._refusal}")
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

    def lost_sample_events(self) -> Optional[int]:
        count = int(self.reported.get("events", 0)) + self._printed_events
        return count if count or self.reported.get("counts_events") else None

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
