"""What the drivers for UHD and SoapySDR have in common."""
from dataclasses import dataclass
from typing import Any, Optional, Sequence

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
    gain: Optional[float]
    antenna: Optional[str]
    clock_source: Optional[str]


class Device:
    """A radio that is open and tuned. It may not grant what it is asked for, so all is read
    back."""

    block: Any
    description: str
    sample_rate: float
    offset: float

    # A sender needs so many zeros after its last burst, to push that out of the radio's buffers.
    trailing_zeros = 0

    # Once it has taken its last sample, it has sent that when it has acknowledged each burst, or
    # after this long.
    drain_seconds = 0.0
    acknowledged_bursts = 0

    def connect(self, flowgraph: Any, pipe: Any, burst_samples: int) -> None:
        """Connects the radio to the block that reads or writes the app's pipe."""
        raise NotImplementedError

    def lost_sample_events(self) -> int:
        """Returns the overflows or underflows so far that the driver does not only print."""
        return 0


def check_choice(option: str, value: str, choices: Sequence[str]) -> None:
    if value not in choices:
        raise ValueError(f"{option} {value} is not among this radio's: "
                         + (", ".join(choices) or "it has none"))


def choose_gain(settings: RadioSettings, lowest: float, highest: float) -> float:
    """By default a sender has its least gain, which harms nothing, and a receiver half of its."""
    if settings.gain is None:
        return lowest if settings.sends else (lowest + highest) / 2
    if not lowest <= settings.gain <= highest:
        raise ValueError(f"--gain {settings.gain:g} is out of this radio's range: {lowest:g} to "
                         f"{highest:g} dB")
    return settings.gain


def is_tuned(settings: RadioSettings, frequency: float) -> bool:
    return abs(frequency - settings.frequency) <= TUNING_TOLERANCE * settings.symbol_rate


def check_tuning(settings: RadioSettings, frequency: float) -> None:
    if not is_tuned(settings, frequency):
        raise ValueError(f"this radio cannot tune to {settings.frequency / 1e6:g} MHz; its nearest "
                         f"is {frequency / 1e6:g} MHz")


def describe(kind: str, frequency: float, sample_rate: float, gain: float, antenna: str) -> str:
    return (f"{kind} at {frequency / 1e6:.6g} MHz, {sample_rate / 1e6:.6g} MS/s, gain {gain:g} dB"
            + (f", antenna {antenna}" if antenna else ""))
