"""Receiving every file into a folder, each under its time of arrival."""
import argparse
import itertools
import os
import tempfile
import threading
from collections import deque
from datetime import datetime, timezone
from typing import Optional

from gnuradio.jscc._apps.files import check_writable, write_new_file
from gnuradio.jscc._apps.launch import note, print_result
from gnuradio.jscc._apps.radio import progress
from gnuradio.jscc._apps.radio.band import counted
from gnuradio.jscc._apps.radio.station import Station
from gnuradio.jscc._apps.running import Running

from .reception import Message, MessageReception

# While the disk is full, so many bytes of files wait in memory. Then the reception ends.
MOST_WAITING_BYTES = 256 << 20


class Folder:
    """Keeps each file until it is on the disk."""

    def __init__(self, path: str) -> None:
        try:
            os.makedirs(path, exist_ok=True)
        except OSError as error:
            raise ValueError(f"{path}: cannot make the folder: {error.strerror}") from None
        check_writable(os.path.join(path, ".file"))
        self.path = path
        self.counts = {"files": 0, "incomplete_files": 0, "lost_files": 0, "bytes": 0}
        self._waiting: deque[tuple[str, Message]] = deque()
        self._waiting_bytes = 0
        self._failure: Optional[OSError] = None
        self._lock = threading.RLock()

    def add(self, message: Message) -> None:
        if not message.is_whole and not message.arrived:
            self.counts["lost_files"] += 1
            note("A file was lost")
            return
        stem = datetime.now(timezone.utc).strftime("%Y%m%dT%H%M%S.%fZ")
        with self._lock:
            self._waiting.append((stem, message))
            self._waiting_bytes += message.length
            self.write_waiting()
            if self._waiting:
                self._waiting.pop()
                self._waiting.append((stem, message.copy()))

    def _write(self, stem: str, message: Message) -> None:
        suffixes = itertools.chain([""], (f"-{number}" for number in itertools.count(2)))
        ending = ".bin" if message.is_whole else ".incomplete"
        name = write_new_file((os.path.join(self.path, stem + suffix + ending)
                               for suffix in suffixes), message.data)
        self.counts["files" if message.is_whole else "incomplete_files"] += 1
        self.counts["bytes"] += message.length * message.is_whole
        self._waiting_bytes -= message.length
        note(f"{name}: {message.length:,} bytes" if message.is_whole
             else message.explain_holes(name))

    def write_waiting(self) -> None:
        with self._lock:
            try:
                while self._waiting:
                    self._write(*self._waiting[0])
                    self._waiting.popleft()
                self._failure = None
            except OSError as error:
                if not self._failure:
                    note(f"{error}; it waits in memory until there is room")
                self._failure = error

    def is_stuck(self) -> bool:
        return self._failure is not None and self._waiting_bytes > MOST_WAITING_BYTES

    def close(self) -> None:
        """Saves what still waits in a temporary folder, and raises what kept it waiting."""
        self.write_waiting()
        if not (failure := self._failure):
            return
        files = counted(len(self._waiting), "file")
        self.path = tempfile.mkdtemp(prefix="jscc-rx-")
        self.write_waiting()
        raise OSError(f"{failure}; " + (f"{counted(len(self._waiting), 'file')} could not be kept"
                                        if self._waiting else f"{files} went to {self.path}"))


def receive_files(station: Station, options: argparse.Namespace) -> int:
    folder = Folder(options.output)
    reception = MessageReception(station, options, folder.add)
    advisor = progress.Advisor(station)

    def status() -> str:
        folder.write_waiting()
        return (f"{counted(folder.counts['files'], 'file')}; "
                + progress.describe_transfer(reception.receiver.summary(), station))

    note(f"Receiving from {station.endpoint.name} into {folder.path}: {station.describe()}")
    Running(reception, options.seconds).watch(status, folder.is_stuck)
    reception.receiver.flush()
    note(status())
    summary = reception.receiver.summary()
    try:
        folder.close()
    finally:
        if options.json:
            print_result("jscc-rx-files", {**summary, **folder.counts, "folder": options.output,
                                           "snr_per": "symbol",
                                           "overflows": station.endpoint.lost_sample_events()})
    station.endpoint.close()
    if not folder.counts["files"]:
        raise RuntimeError(f"no file arrived whole; {reception.explain_failure(summary)}")
    if faster := advisor.suggest_faster_mode(summary):
        note(faster)
    return 0
