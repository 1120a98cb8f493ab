"""The seam between the link and whatever carries its samples."""
from dataclasses import dataclass
from typing import Any, Optional


@dataclass
class LinkSettings:
    """What both ends must agree on. None leaves it to a recording, or else to the default."""

    code: Optional[str]
    p: Optional[float]
    sps: Optional[float]


class Endpoint:
    """A source or sink of complex samples."""

    block: Any
    name: str

    # What a radio granted, or a recording states.
    sample_rate: Optional[float] = None

    # Whether a sink's reader went away.
    abandoned = False

    # Whether a sink keeps all that it gets, so that an endless stream would fill a disk.
    stores = False

    def trouble(self) -> str:
        """What it is waiting for, if anything."""
        return ""

    def close(self, keep: bool = True) -> None:
        """For after the flowgraph has stopped. Raises what went wrong while it ran."""
