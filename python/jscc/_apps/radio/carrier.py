"""How far a receiver searches for the carrier, and the Doppler file that it may be given."""
import time
from argparse import Namespace
from typing import Any, Optional

from ... import _native
from . import sound
from .rates import format_hertz

# Two cheap crystals may be this far apart.
CRYSTAL_ERROR = 20e-6

# The widest default search, in Hz, which takes less than one core. It hardly depends on the symbol
# rate, because a slower link has more frequencies to search and fewer symbols.
WIDEST_FOR_PACKETS = 12e3
WIDEST_FOR_FILES = 200e3

# What a Doppler file leaves of the shift in Hz, and of its slope in Hz a second.
PREDICTION_ERROR = 500.0
PREDICTED_DOPPLER_RATE = 10.0


def carries_packets(options: Namespace) -> bool:
    return bool(options.packets or getattr(options, "packet_mode", None))


def wanted_search(options: Namespace, frequency: Optional[float], symbol_rate: float) -> float:
    """Returns --search or its default, in Hz."""
    if options.search is not None:
        return float(options.search)
    widest = min(WIDEST_FOR_PACKETS if carries_packets(options) else WIDEST_FOR_FILES,
                 _native.max_search * symbol_rate)
    error = sound.SEARCH_HZ if options.audio else CRYSTAL_ERROR * abs(frequency or 0)
    return float(min(error + PREDICTION_ERROR * (options.doppler is not None), widest))


def room_for_search(sps: float, offset: float, is_sound: bool) -> float:
    """Returns the widest search that the samples allow, in symbol rates, as the offset is."""
    room = (sps - 1) / 2 - abs(offset)
    return float(max(min(room, offset - 0.5) if is_sound else room, _native.max_frequency_offset))


def checked_search(options: Namespace, frequency: Optional[float], sample_rate: Optional[float],
                   sps: float, offset: float) -> float:
    """Returns the search in symbol rates. Only the default is cut to fit."""
    if sample_rate is None:
        if options.search is not None:
            raise ValueError("--search needs the samples' rate; give it with --rate")
        return 0.0
    symbol_rate = sample_rate / sps
    search = wanted_search(options, frequency, symbol_rate) / symbol_rate
    room = room_for_search(sps, offset, bool(options.audio))
    if options.search is not None and search > room + 1e-9:
        raise ValueError(
            f"--search {format_hertz(options.search)} is wider than the samples: "
            f"{format_hertz(sample_rate)} a second leave {format_hertz(int(room * symbol_rate))} "
            "to each side of the signal")
    if search > _native.max_search:
        raise ValueError(f"--search {format_hertz(options.search)} is more than "
                         f"{_native.max_search} symbol rates, which are "
                         f"{format_hertz(_native.max_search * symbol_rate)}")
    return min(search, room)


def _utc(seconds: float) -> str:
    return time.strftime("%Y-%m-%d %H:%M:%S UTC", time.gmtime(seconds))


def open_doppler_file(path: str, sample_rate: Optional[float], start_time: Optional[float]) -> Any:
    """Returns the block that follows it. `start_time` is an endpoint's."""
    if sample_rate is None:
        raise ValueError("--doppler needs the samples' rate; give it with --rate")
    block = _native.doppler_correction(sample_rate, path, start_time)
    first, last = (block.extent()[key] for key in ("first_time", "last_time"))
    if first < _native.relative_times:
        return block
    if start_time == 0:
        raise ValueError(f"{path} has times of day, and the recording does not say when it began; "
                         "give times in seconds from its first sample")
    start = time.time() if start_time is None else start_time
    if not first - 24 * 3600 < start < last:
        raise ValueError(f"{path} does not cover the time: it goes from {_utc(first)} to "
                         f"{_utc(last)}, and the samples begin at {_utc(start)}")
    return block
