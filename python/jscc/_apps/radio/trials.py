"""After a failure, tries other options on the samples at hand, so that advice is known to work."""
import dataclasses
import io
import time
from dataclasses import dataclass
from typing import Any, Iterator

from gnuradio import gr

from ... import _native
from ...code import Code
from ...messages import message_sink
from ..running import Running
from .carrier import room_for_search
from .containers import HEADER
from .file_sources import FileSource
from .rates import PACKET_SYMBOL_RATE, format_hertz
from .reader import SampleReader, bare_samples
from .recording import Recording
from .sample_types import GUESS_BYTES, SampleType, guess_format
from .station import AUTO_CODE, Station
from .streams import StreamSource

TRIAL_SECONDS = 1.5
ALL_SECONDS = 5.0

# A trial that has decoded this many frames has shown enough.
ENOUGH_FRAMES = 4

USUAL_RATES = (8e3, 11025, 12e3, 16e3, 22050, 24e3, 44100, 48e3, 96e3, 192e3, 250e3, 1e6, 1.024e6,
               1.8e6, 2e6, 2.048e6, 2.4e6, 2.5e6, 3e6, 4e6, 6e6, 8e6, 10e6, 20e6)
USUAL_SPS = (2, 4, 8, 5, 10, 16, 3, 4.8, 4.096)


@dataclass
class Trial:
    """`advice` may name {offset}, {rate} and {ppm}, which the trial measures. If it has
    `undecoded_advice`, that is for bursts that are heard but do not decode."""

    advice: str
    station: Station
    sample_type: SampleType
    undecoded_advice: str = ""


def _samples_at_hand(source: StreamSource) -> Recording:
    if isinstance(source, FileSource) and source.recording.is_stored:
        return source.recording
    kept = bytes(source.block.head)
    return Recording(source.name, lambda: SampleReader(io.BytesIO(kept), bare_samples()),
                     sample_type=source.sample_type)


def _other_formats(source: StreamSource) -> list[str]:
    own = source.sample_type
    if isinstance(source, FileSource) and source.recording.sources.get("sample_type") == HEADER:
        return []
    guess = guess_format(bytes(source.block.head[:GUESS_BYTES]))
    names = [guess] * (guess not in (None, "wav")) + ["cs8", "cu8"] * (own.bits == 8)
    return [name for name in dict.fromkeys(names)
            if name and not own.is_sound and SampleType.from_name(name) != own]


def _other_rates(station: Station) -> Iterator[tuple[str, dict[str, Any]]]:
    rate, symbols = station.endpoint.sample_rate, format_hertz(station.symbol_rate)
    stated = station.sps * station.symbol_rate
    for other in sorted(USUAL_RATES, key=lambda one: max(one / stated, stated / one))[:5]:
        if rate and other != rate:
            yield (f"the sample rate is not {format_hertz(rate)}; give --rate "
                   f"{format_hertz(other)} --symbol-rate {symbols}",
                   {"sps": station.sps * other / rate, "search": 0})
    for sps in USUAL_SPS:
        if sps != station.sps:
            option = f"--symbol-rate {format_hertz(rate / sps)}" if rate else f"--sps {sps:g}"
            yield (f"the sender has another symbol rate; give {option}",
                   {"sps": sps, "offset": station.offset * sps / station.sps, "search": 0})


def _list_trials(station: Station, source: StreamSource) -> Iterator[Trial]:
    own, rate = source.sample_type, source.sample_rate

    def trial(advice: str, **changes: Any) -> Trial:
        return Trial(advice, dataclasses.replace(station, **changes), own)

    def packet_trial(options: str, **changes: Any) -> Trial:
        advice = f"the sender sends packets; give --packets{options}"
        return Trial(advice, dataclasses.replace(station, frame_code=None, **changes), own,
                     f"{advice}, and since they are weak, --model or --learn")

    for name in _other_formats(source):
        yield Trial(f"the bytes look like {name}, and not like {own.describe()}; give --format "
                    f"{name}", station, SampleType.from_name(name))
    if not station.frame_code:
        yield trial("the sender sends a file; leave out --packets", frame_code=Code(AUTO_CODE))
    else:
        yield packet_trial(f" and --symbol-rate {format_hertz(station.symbol_rate)}" if rate
                           else f" and --sps {station.sps:g}" * (station.sps != USUAL_SPS[0]))
        if rate and station.symbol_rate != PACKET_SYMBOL_RATE:
            sps = rate / PACKET_SYMBOL_RATE
            yield packet_trial("", sps=sps, offset=station.offset * sps / station.sps, search=0)
    if not station.clock_ppm:
        yield trial("the sample clocks are {ppm} parts per million apart; give " + (
            f"--rate {{rate}} --symbol-rate {format_hertz(station.symbol_rate)}" if rate
            else "--sps {rate}"), clock_ppm=_native.max_clock_ppm, search=0)
    room = min(room_for_search(station.sps, station.offset, own.is_sound), _native.max_search)
    if room > max(station.search, _native.max_frequency_offset):
        yield trial("the signal is off tune; give --offset {offset}" + (
            "" if rate else f" --rate {format_hertz(station.sps * station.symbol_rate)} --sps "
            f"{station.sps:g}"), search=room)
    for advice, changes in _other_rates(station):
        yield trial(advice, **changes)


def _run(trial: Trial, recording: Recording, bursts_heard: int) -> tuple[str, dict[str, Any]]:
    """Returns the advice that the trial bears out, if any, and the receiver's summary."""
    station = trial.station
    try:
        receiver = (
            _native.receiver(station.code, None if station.code.family == "auto" else station.p,
                             station.sps, **station.tuning) if station.frame_code
            else _native.packet_receiver(station.sps, PACKET_SYMBOL_RATE, False, **station.tuning))
    except ValueError:  # These settings do not fit the samples.
        return "", {}
    flowgraph, ignored = gr.top_block(), message_sink(lambda _: None)
    source = FileSource(dataclasses.replace(recording, sample_type=trial.sample_type))
    flowgraph.connect(source.block, receiver)
    if station.frame_code:  # or it would log each incomplete message
        flowgraph.msg_connect(receiver, "missing", ignored, "in")

    def count_good() -> int:
        summary = receiver.summary()
        return int(summary["frames"] - summary["failed_frames"] if station.frame_code
                   else summary["packets"])

    if Running(flowgraph, TRIAL_SECONDS).watch(lambda: "", lambda: count_good() >= ENOUGH_FRAMES):
        raise KeyboardInterrupt
    summary = dict(receiver.summary())
    if 2 * count_good() > summary["bursts"]:
        return trial.advice, summary
    # A burst of another kind may pass for one of the trial's, so it must hear many more of them.
    hears_more = summary["bursts"] >= ENOUGH_FRAMES + 2 * bursts_heard
    return trial.undecoded_advice * hears_more, summary


def find_remedy(station: Station, bursts_heard: int) -> str:
    """Returns the cause of a failure with the options that cure it, if any that it tries do.

    `bursts_heard` counts those that the station's own options found.
    """
    source = station.endpoint
    if not isinstance(source, StreamSource) or not source.block.head or station.doppler_correction:
        return ""
    recording = _samples_at_hand(source)
    deadline = time.monotonic() + ALL_SECONDS
    for trial in _list_trials(station, source):
        if time.monotonic() > deadline:
            break
        advice, summary = _run(trial, recording, bursts_heard)
        if advice:
            ppm = summary["clock_ppm"]
            if "{ppm}" in advice and abs(ppm) < 200:
                continue
            return advice.format(
                offset=round((station.offset + summary["frequency"]) * station.symbol_rate),
                rate=f"{(source.sample_rate or station.sps) / (1 + 1e-6 * ppm):.7g}",
                ppm=f"{abs(ppm):.0f}")
    return ""
