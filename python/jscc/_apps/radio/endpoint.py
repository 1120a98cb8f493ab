"""The interface between the link and whatever carries its samples."""
from dataclasses import dataclass
from typing import Any, Callable, Optional


@dataclass
class LinkSettings:
    """What both ends must agree on. None leaves it to a recording, or else to the default."""

    code: Optional[str] = None
    p: Optional[float] = None
    sps: Optional[float] = None
    carries_packets: bool = False


class Endpoint:
    """A source or sink of complex samples."""

    block: Any
    name: str

    # What a radio granted, or a recording states.
    sample_rate: Optional[float] = None

    # The time of a recording's first sample, in seconds. None stands for the clock's.
    start_time: Optional[float] = None

    # Whether a sink's reader went away.
    abandoned = False

    # Whether a sink keeps all that it gets, so that an endless stream would fill a disk.
    stores = False

    # One step of a sink's integer samples, on a scale whose largest value is 1.
    resolution = 0.0

    # By how many dB a sending radio's gain can be lowered. Any other endpoint has None.
    spare_gain_db: Optional[float] = None

    # A radio calls this when its samples are read more slowly than they come.
    on_falling_behind: Optional[Callable[[], None]] = None

    def trouble(self) -> str:
        """Returns what it is waiting for, if anything."""
        return ""

    def has_failed(self) -> bool:
        """Returns whether close() will raise an error."""
        return False

    def suspicion(self) -> str:
        """Returns a reason why a source's samples may have been misread, if there is one."""
        return ""

    def lost_sample_events(self) -> Optional[int]:
        """Returns a radio's count of overflows or underflows, if that is known."""
        return None

    def schedule_gain(self, sample: int, drop_db: float) -> None:
        """From that sample on, a radio sends with so much less gain than it was opened with."""
        raise NotImplementedError

    def close(self, keep: bool = True) -> None:
        """Is for after the flowgraph has stopped. Raises what went wrong while it ran."""
