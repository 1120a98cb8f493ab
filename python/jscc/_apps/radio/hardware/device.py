"""What the drivers for UHD and SoapySDR have in common."""
from dataclasses import dataclass
from typing import Any, Optional, Sequence, Union

import numpy as np
from numpy.typing import NDArray

# The process prints these lines around its settings, so that errors between them are known.
CONFIGURING, CONFIGURED = "jscc: configuring", "jscc: configured"

# The tuning may miss by this share of the symbol rate, which is well within the receiver's search.
TUNING_TOLERANCE = 0.01


@dataclass
class RadioSettings:
    """What the user asked for. Frequencies and rates are in Hz, and None leaves the choice open."""

    driver: str  # "usrp" or "soapy"
    arguments: str
    sends: bool
    frequency: float  # of the signal
    symbol_rate: float
    sample_rate: Optional[float]
    offset: Optional[float]  # of the signal above the samples' centre
    gain: Union[None, float, dict[str, float]]  # in all, or by stage
    antenna: Optional[str]
    clock_source: Optional[str]
    ppm: float  # by which the radio's crystal is fast
    bandwidth: Optional[float]  # of the analogue filter
    search: float  # to each side of the signal

    @property
    def crystal(self) -> float:
        """The true rates and frequencies are this times the nominal ones."""
        return 1 + 1e-6 * self.ppm

    def least_rate(self, offset: float) -> float:
        """Returns the sample rate that holds the signal and its search with room to spare."""
        return 2 * (self.symbol_rate + abs(offset) + max(self.search - self.symbol_rate / 4, 0))


class Device:
    """A radio that is open and tuned. It may not grant what it is asked for, so all is read
    back."""

    block: Any
    description: str
    sample_rate: float
    offset: float

    # The resolution of a sender's converter, and by how many dB its gain can be lowered.
    converter_bits = 12
    spare_gain_db = 0.0

    # Whether it would report an overflow or an underflow.
    counts_events = True

    # A sender takes whole buffers of this many samples, and so many zeros push a burst out of the
    # one that is being filled.
    buffer_samples = 1
    flushing_zeros = 0

    # A sender needs so many zeros before its first burst, while the radio's buffers fill.
    leading_zeros = 0

    # A sender needs so many zeros after its last burst, to push that out of the radio's buffers.
    trailing_zeros = 0

    # Once it has taken its last sample, it has sent that when it has acknowledged each burst, or
    # after this long.
    drain_seconds = 0.0
    acknowledged_bursts = 0

    def connect(self, flowgraph: Any, pipe: Any) -> None:
        """Connects the radio to the block that reads or writes the app's pipe."""
        raise NotImplementedError

    def lower_gain(self, drop_db: float) -> None:
        """Sets a sender's gain so far below the one that it was opened with."""
        raise NotImplementedError

    def quantise(self, samples: NDArray[np.complex64]) -> NDArray[np.complex64]:
        """Returns the samples as the driver should get them."""
        return samples

    def lost_sample_events(self) -> int:
        """Returns the overflows or underflows so far that the driver does not only print."""
        return 0


def check_choice(option: str, value: str, choices: Sequence[str]) -> None:
    if value not in choices:
        raise ValueError(f"{option} {value} is not among this radio's: "
                         + (", ".join(choices) or "it has none"))


def checked_gain(gain: float, lowest: float, highest: float, stage: str = "") -> float:
    if not lowest <= gain <= highest:
        raise ValueError(f"--gain {stage + '=' * bool(stage)}{gain:g} is out of this radio's "
                         f"range: {lowest:g} to {highest:g} dB")
    return gain


def choose_gain(settings: RadioSettings, lowest: float, highest: float) -> float:
    """By default a sender has its least gain, which harms nothing, and a receiver half of its."""
    if isinstance(settings.gain, (int, float)):
        return checked_gain(settings.gain, lowest, highest)
    return lowest if settings.sends else (lowest + highest) / 2


def named_gains(settings: RadioSettings, stages: Sequence[str]) -> dict[str, float]:
    """Returns the gains that were given by stage, under the radio's own spelling."""
    spellings = {stage.upper(): stage for stage in stages}
    given = settings.gain if isinstance(settings.gain, dict) else {}
    gains = {spellings.get(name.upper(), name): gain for name, gain in given.items()}
    for name in gains:
        check_choice("--gain's stage", name, stages)
    return gains


def checked_bandwidth(bandwidth: float, lowest: float, highest: float) -> float:
    if not lowest <= bandwidth <= highest:
        raise ValueError(f"--bandwidth {bandwidth / 1e6:g}M is out of this radio's range: "
                         f"{lowest / 1e6:g}M to {highest / 1e6:g}M")
    return bandwidth


def is_tuned(settings: RadioSettings, frequency: float) -> bool:
    return abs(frequency - settings.frequency) <= TUNING_TOLERANCE * settings.symbol_rate


def check_tuning(settings: RadioSettings, frequency: float) -> None:
    if not is_tuned(settings, frequency):
        raise ValueError(f"this radio cannot tune to {settings.frequency / 1e6:g} MHz; its nearest "
                         f"is {frequency / 1e6:g} MHz")


def describe(kind: str, frequency: float, sample_rate: float, gain: float,
             stages: dict[str, float], antenna: str) -> str:
    by_stage = ",".join(f"{name}={value:g}" for name, value in stages.items())
    return (f"{kind} at {frequency / 1e6:.6g} MHz, {sample_rate / 1e6:.6g} MS/s, gain {gain:g} dB"
            + f" ({by_stage})" * (len(stages) > 1) + (f", antenna {antenna}" if antenna else ""))
