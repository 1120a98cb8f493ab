"""One end of the link: its samples' source or sink, and the settings that they were opened with."""
import math
from dataclasses import dataclass, field
from typing import Any, Optional

from gnuradio import blocks

from ... import _native
from ...code import Code
from ..launch import note
from .endpoint import Endpoint
from .rates import default_symbol_rate, format_hertz

AUTO_CODE = "auto:12800"


@dataclass
class Station:
    """Frequencies are in symbol rates."""

    endpoint: Endpoint
    frame_code: Optional[Code]  # None for packets, each of which has its own
    p: float
    sps: float
    offset: float  # of the signal above the samples' centre

    search: float = 0.0
    clock_ppm: float = 0.0
    doppler_correction: Any = None
    _receivers: list[Any] = field(default_factory=list, init=False)

    @property
    def code(self) -> Code:
        assert self.frame_code
        return self.frame_code

    @property
    def symbol_rate(self) -> float:
        """Without a sample rate, it is taken to be the default."""
        rate = self.endpoint.sample_rate
        return rate / self.sps if rate else default_symbol_rate(self.frame_code)

    @property
    def tuning(self) -> dict[str, float]:
        """The arguments that tell a receiver block where to look."""
        return {"offset": self.offset, "search": self.search, "clock_ppm": self.clock_ppm}

    def describe(self) -> str:
        code = self.frame_code
        link = "packets" if not code else code.name + f", p = {self.p:g}" * (code.family != "auto")
        return f"{link}, {self.describe_rates()}"

    def describe_rates(self) -> str:
        rate = self.endpoint.sample_rate
        symbols = f", {format_hertz(rate / self.sps)} symbols a second" if rate else ""
        offset = f", {self.describe_frequency(self.offset)} off centre" if self.offset else ""
        is_wide = self.search > _native.max_frequency_offset
        search = f", searching {self.describe_search()} to each side" * is_wide
        return f"{self.sps:.6g} samples a symbol{symbols}{offset}{search}"

    def describe_frequency(self, symbol_rates: float) -> str:
        rate = self.endpoint.sample_rate
        return (f"{symbol_rates * rate / self.sps:+,.0f} Hz" if rate
                else f"{symbol_rates:+.3%} of the symbol rate")

    def describe_search(self) -> str:
        return self.describe_frequency(max(self.search, _native.max_frequency_offset)).lstrip("+")

    def connect_sender(self, flowgraph: Any, modulator: Any) -> None:
        radians = 2 * math.pi * self.offset / self.sps
        shift = [blocks.rotator_cc(radians)] if radians else []
        flowgraph.connect(modulator, *shift, self.endpoint.block)

    def connect_receiver(self, flowgraph: Any, receiver: Any) -> None:
        """It may be called for several."""
        if self.doppler_correction and not self._receivers:
            flowgraph.connect(self.endpoint.block, self.doppler_correction)
        flowgraph.connect(self.doppler_correction or self.endpoint.block, receiver)
        self._receivers.append(receiver)
        self.endpoint.on_falling_behind = self._narrow

    def _narrow(self) -> None:
        if self.search > _native.max_frequency_offset:
            self.search /= 2
            for receiver in self._receivers:
                receiver.narrow(self.search)
            note("The receiver has fallen behind the radio, so it narrows its search to "
                 f"{self.describe_search()} to each side")


def fixed_code(code: Code) -> Code:
    """Returns jc04:K for auto:K, which is the code of the test pattern and of link format 1."""
    return Code(code.info()["auto"]["fixed_code"]) if code.family == "auto" else code
