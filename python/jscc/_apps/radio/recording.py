"""What is known about the samples in a file, and where it was learnt."""
import os
from dataclasses import dataclass, field
from typing import Any, Callable, Optional

from .endpoint import LinkSettings
from .sample_types import CF32, SampleType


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

    # Returns a reader at the first sample. It can be called again if the recording `is_stored`.
    open: Callable[[], Any] = lambda: None
    is_stored: bool = False

    sample_type: SampleType = CF32
    sample_rate: Optional[float] = None
    frequency: Optional[float] = None  # of the samples' centre, in Hz
    offset: Optional[float] = None  # of the signal from there, in Hz
    link: LinkSettings = field(default_factory=LinkSettings)
    start_time: Optional[float] = None  # in seconds since 1970

    # Each centre that the recorder was tuned to, and whether the samples are moved from each to
    # `frequency`.
    tunings: list[float] = field(default_factory=list)
    follows_tuning: bool = False

    # Where the values of the fields above were found, such as "its header".
    sources: dict[str, str] = field(default_factory=dict)

    def take(self, source: str, **values: Any) -> None:
        """Sets each field whose value is known, in place of what an earlier source said."""
        for name, value in values.items():
            if value:
                setattr(self, name, value)
                self.sources[name] = source
