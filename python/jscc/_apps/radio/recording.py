"""Where the samples lie in a file, and what is known about them."""
import os
from dataclasses import dataclass, field
from typing import Any, Callable, Optional

from .endpoint import LinkSettings
from .sample_types import CF32, SampleType

# The bytes from a start to an end. None is the end of the file.
ByteRange = tuple[int, Optional[int]]


def open_unbuffered(path: str, what: str = "samples") -> Any:
    """Opens a file or a pipe for reading. "-" is standard input."""
    name = "standard input" if path == "-" else path
    try:
        # Opening a named pipe would otherwise wait for its writer.
        file = open(0 if path == "-" else path, "rb", buffering=0, closefd=path != "-",
                    opener=lambda name, flags: os.open(name, flags | os.O_NONBLOCK))
    except OSError as error:
        raise ValueError(f"{name}: cannot read it: {error.strerror}") from None
    if file.isatty():
        raise ValueError(f"{name} is a terminal; {what} come from a file or a pipe")
    return file


@dataclass
class Recording:
    name: str

    # Returns the file. It can be called again if the recording `is_stored`.
    open: Callable[[], Any]
    is_stored: bool

    sample_type: SampleType = CF32

    # Without any, the samples go from the file's current position to its end.
    ranges: list[ByteRange] = field(default_factory=list)

    sample_rate: Optional[float] = None
    frequency: Optional[float] = None  # of the samples' centre, in Hz
    offset: Optional[float] = None  # of the signal from there, in Hz
    link: LinkSettings = field(default_factory=LinkSettings)
