"""Describes in words what the burst demodulator saw."""
from typing import Any

from ... import _native
from .rates import DEFAULT_SPS, DEFAULT_SYMBOL_RATE, format_hertz
from .station import Station

# The entries of a burst demodulator's summary, and often a PDU decoder's with them.
Summary = dict[str, Any]

# Below these, a finding is noise in its estimate, or does no harm.
LEAST_TONES = 0.1
LEAST_BLANKED = 0.003
LEAST_CLIPPED = 0.003
LEAST_FADING_DB = 3.0
LEAST_ECHOES = 0.5
LEAST_FREQUENCY_CHANGE = 5e-4


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def describe_bursts(summary: Summary, station: Station) -> str:
    if not summary["bursts"]:
        return f"no bursts in {summary['samples']:,} samples"
    return (f"{counted(summary['bursts'], 'burst')}, {summary['snr_db']:.1f} dB a symbol, "
            f"offset {station.describe_frequency(summary['frequency'])}")


def describe_impairments(summary: Summary, station: Station) -> list[str]:
    """Returns a phrase for each impairment that is worth naming. Means of no bursts are NaN."""
    phrases = []
    if summary["tones"] >= LEAST_TONES:
        tones = max(round(summary["tones"]), 1)
        phrases.append(f"{counted(tones, 'tone')} removed{', the strongest' * (tones > 1)} at "
                       + station.describe_frequency(summary["tone_frequency"]))
    if summary["blanked"] >= LEAST_BLANKED:
        phrases.append(f"{summary['blanked']:.1%} of the samples blanked")
    if summary["clipped"] >= LEAST_CLIPPED:
        phrases.append(f"{summary['clipped']:.1%} of the samples clipped")
    if summary["fading_db"] >= LEAST_FADING_DB:
        phrases.append(f"fades {summary['fading_db']:.0f} dB deep")
    if summary["echoes"] >= LEAST_ECHOES:
        phrases.append(f"echoes up to {summary['echo_delay']:.1f} symbols apart")
    if abs(summary["frequency_change"]) >= LEAST_FREQUENCY_CHANGE:
        change = station.describe_frequency(summary["frequency_change"])
        phrases.append(f"a carrier that moves {change} in a burst")
    if summary["swapped_iq"]:
        phrases.append("I and Q swapped")
    if overflows := station.endpoint.lost_sample_events():
        phrases.append(counted(overflows, "overflow"))
    return phrases


def describe_reception(summary: Summary, station: Station) -> str:
    return "; ".join((describe_bursts(summary, station), *describe_impairments(summary, station)))


def describe_evidence(summary: Summary, station: Station) -> str:
    """Returns a clause on the impairments that may have made frames fail, with any remedies."""
    phrases = describe_impairments(summary, station)
    remedies = ["lower the receiver's gain"] * (summary["clipped"] >= LEAST_CLIPPED)
    remedies += ["lower the sample rate"] * bool(station.endpoint.lost_sample_events())
    if not phrases:
        return ""
    return f"the receiver saw {', '.join(phrases)}{': ' * bool(remedies)}{' and '.join(remedies)}; "


def explain_silence(summary: Summary, station: Station) -> str:
    """Returns the likely reason why no burst was found."""
    if not summary["samples"]:
        return "no samples came"
    if suspicion := station.endpoint.suspicion():
        return suspicion
    rate = station.endpoint.sample_rate
    reach = station.describe_search()
    searched = (f"{format_hertz(rate / station.sps)} symbols a second" if rate
                else f"{station.sps:g} samples a symbol")
    too_slow = (station.frame_code and rate and station.sps == DEFAULT_SPS
                and rate < _native.sps_range[0] * DEFAULT_SYMBOL_RATE)
    return (f"{describe_evidence(summary, station)}no preamble of {searched} lay within {reach} of "
            "the tuning"
            + (f", and {format_hertz(rate)} samples a second are too few for the default "
               f"{format_hertz(DEFAULT_SYMBOL_RATE)} symbols" if rate and too_slow else "")
            + "; the signal may be too weak, or else check --sps or --symbol-rate, and the "
            "frequency, --offset or --search")
