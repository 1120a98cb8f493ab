"""Samples from a file or a pipe. "-" is standard input."""
import os
import stat
from typing import Any, Callable, Optional

import numpy as np
from numpy.typing import NDArray

from ... import _native
from ..launch import note
from .containers import HEADER, meta_sink, others, sdriq, wav
from .file_names import settings_in_name
from .reader import Parser, SampleReader, bare_samples
from .recording import Recording, open_unbuffered
from .sample_types import SampleType
from .streams import StreamSource

HEAD_BYTES = 512


def _head_of(path: str) -> bytes:
    if not os.path.isfile(path):
        return b""
    with open_unbuffered(path) as file:
        return bytes(file.read(HEAD_BYTES))


def _choose_parser(path: str, head: bytes) -> Optional[Callable[[Recording], Parser]]:
    if wav.is_wav(head):
        return wav.parse
    if sdriq.is_sdriq(head) or path.lower().endswith(".sdriq"):
        return sdriq.parse
    if meta_sink.is_meta_header(head):
        if path.endswith(".hdr"):
            raise ValueError(f"it holds only a File Meta Sink's headers; name {path[:-4]}")
        return meta_sink.parse_inline
    if meta_sink.is_meta_header(_head_of(path + ".hdr")):
        return meta_sink.parse_detached
    if container := others.name_container(head):
        raise ValueError(container)
    return None


def _open_sound(recording: Recording, path: str) -> None:
    sound = _native.SoundFile(path)
    if sound.channels > 2:
        raise ValueError(f"it has {sound.channels} channels, and not one, or the two of I and Q")
    recording.take(HEADER, sample_rate=float(sound.sample_rate),
                   sample_type=SampleType("f", 32, "<", sound.channels, sound.channels == 1))
    recording.open = lambda: SampleReader(_native.SoundFile(path), bare_samples())


def _open_parsed(recording: Recording, path: str, file: Any,
                 parse: Callable[[Recording], Parser]) -> None:
    """A file is parsed anew each time that it is opened, which must leave `recording` alone."""
    readers = [SampleReader(file, parse(recording)).wait_for_samples()]
    recording.open = lambda: readers.pop() if readers else SampleReader(
        open_unbuffered(path), parse(Recording(recording.name)))


def find_samples(path: str, format_name: Optional[str], is_sound: bool = False) -> Recording:
    """Without a format, it takes that of the file's header or name, or else cf32. Raw sound has 16
    bits by default."""
    file = open_unbuffered(path)
    is_stored = path != "-" and stat.S_ISREG(os.fstat(file.fileno()).st_mode)
    recording = Recording("standard input" if path == "-" else path, is_stored=is_stored)
    named = settings_in_name(path)
    recording.take("its name", sample_rate=named.sample_rate, frequency=named.frequency)
    head = _head_of(path) if is_stored and format_name is None else b""
    try:
        if others.SOUND.match(head):
            _open_sound(recording, path)
            return recording
        parse = None if format_name else _choose_parser(path, head)
        if not parse and (format_name or named.format) == "wav":
            parse = wav.parse
        if not parse:
            name = format_name or named.format or ("cs16" if is_sound else "cf32")
            recording.sample_type = SampleType.from_name(name)
            if is_sound:
                recording.sample_type = recording.sample_type.as_sound(1)
            if named.format and not format_name:
                recording.sources["sample_type"] = "its name"
        _open_parsed(recording, path, file, parse or (lambda _: bare_samples()))
    except ValueError as error:
        raise ValueError(f"{recording.name}: cannot read it: {error}") from None
    if named.is_ambiguous and not parse:
        note(f"{path}: the numbers in its name can be read in two ways, so they are not used")
    return recording


class FileSource(StreamSource):
    def __init__(self, recording: Recording) -> None:
        super().__init__(recording.name, recording.sample_type)
        self.recording = recording
        self.start_time = recording.start_time or (0.0 if recording.is_stored else None)
        self._reader = recording.open()
        self._cycles = 0.0  # the phase of the shift that undoes a change of tuning

    def read(self, into: memoryview) -> Optional[int]:
        count: Optional[int] = self._reader.read(into)
        return count

    def retune(self, samples: NDArray[np.complex64]) -> None:
        recording, centre = self.recording, self._reader.frequency
        if not (recording.follows_tuning and centre and recording.frequency
                and recording.sample_rate) or centre == recording.frequency:
            return
        step = (centre - recording.frequency) / recording.sample_rate
        if abs((recording.offset or 0) / recording.sample_rate - step) > 0.5:
            samples[:] = 0  # The signal was outside the band.
            return
        samples *= np.exp(2j * np.pi * (self._cycles + step * np.arange(len(samples))))
        self._cycles = (self._cycles + step * len(samples)) % 1

    def suspicion(self) -> str:
        if self.recording.sources.get("sample_type") == HEADER:
            return ""
        head = bytes(self.block.head[:HEAD_BYTES])
        if others.SOUND.match(head) or sdriq.is_sdriq(head) or meta_sink.is_meta_header(head):
            return "it has a header, which is read only from a file, and without --format"
        return others.name_container(head) or super().suspicion()
