"""Describes the reception of messages in words, and advises when it fails."""
import math
from typing import Optional

from ...code import Code
from ...signals import shannon_limit
from .band import (LEAST_FADING_DB, Summary, counted, describe_evidence, describe_reception,
                   explain_silence)
from .rates import WEAKEST_BURST_DB
from .station import AUTO_CODE, Station, fixed_code

# One burst in ten measures this much below the path's true SNR, from the estimate's noise alone.
ESTIMATE_SPREAD_DB = 0.2

# Every code in the catalogue works this far above the Shannon limit, if its frames are not short.
AMPLE_MARGIN_DB = 4.0

# A faster mode is worth naming if it is this much above the sender's.
FASTER_MARGIN_DB = 0.85

# Fades take some bursts at any rate, so a fading path needs this many percent of repair frames.
FADING_REPAIR_PERCENT = 20


def describe_mode(summary: Summary) -> str:
    mode = summary["mode"]
    if mode:
        return f"auto:{mode['k']} at --snr {mode['snr_db']:g}"
    return "link format 1" if summary["format"] else ""


def describe_share(summary: Summary) -> str:
    length = summary["length"]
    # Rounding down keeps 100% for a message that is whole.
    return f"{100 * summary['arrived'] // length}% of {length:,} bytes" if length else ""


def describe_frames(summary: Summary) -> list[str]:
    """Returns a phrase for each count of unusual frames that is not zero."""
    failed = summary["failed_frames"] - summary["unknown_frames"] - summary["pattern_frames"]
    counts = ((failed, "failed"), (summary["combined_frames"], "needed several passes"),
              (summary["unknown_frames"], "of an unknown mode"),
              (summary["pattern_frames"], "of the test pattern"))
    return [f"{count:,} {what}" for count, what in counts if count]


def describe_transfer(summary: Summary, station: Station) -> str:
    return "; ".join(filter(None, (describe_share(summary), describe_mode(summary),
                                   describe_reception(summary, station),
                                   *describe_frames(summary))))


class Advisor:
    """Knows the rates that a station's sender could choose from."""

    def __init__(self, station: Station) -> None:
        self._station = station
        self._hears_all_lengths = station.code.family == "auto"
        self._code = fixed_code(station.code)
        auto = station.code if station.code.family == "auto" else Code(AUTO_CODE)
        self._snrs: list[float] = [mode["snr_db"] for mode in auto.info()["auto"]["modes"]]

    def best_snr(self, summary: Summary) -> Optional[float]:
        """Returns the highest --snr that nine bursts in ten would have served, if there is one."""
        usable = summary["low_snr_db"] + ESTIMATE_SPREAD_DB
        return max((snr for snr in self._snrs if snr <= usable), default=None)

    def sender_options(self, summary: Summary) -> str:
        """Returns the options of jscc-tx that the path would have carried."""
        best = self.best_snr(summary)
        if best is not None:
            fades = summary["fading_db"] >= LEAST_FADING_DB
            return f"--snr {best:g}" + (f" --repair {FADING_REPAIR_PERCENT}" if fades else "")
        # Each doubling of the passes gains 3 dB. One more makes up for bursts that are missed.
        passes = math.ceil(10**((self._snrs[0] - summary["low_snr_db"]) / 10)) + 1
        return f"--snr {self._snrs[0]:g} --repeat {passes}"

    def suggest_faster_mode(self, summary: Summary) -> str:
        mode, best = summary["mode"], self.best_snr(summary)
        if not mode or best is None or best < mode["snr_db"] + FASTER_MARGIN_DB:
            return ""
        return f"This path would have carried a faster mode: jscc-tx {self.sender_options(summary)}"

    def _hears(self, auto_name: str) -> bool:
        return (self._hears_all_lengths
                or fixed_code(Code(auto_name)).fingerprint == self._code.fingerprint)

    def _explain_format2(self, summary: Summary) -> str:
        mode = summary["mode"]
        senders_code = f"auto:{mode['k']}"
        if not self._hears(senders_code):
            return f"the sender uses --code {senders_code}; give the receiver the same"
        best = self.best_snr(summary)
        if summary["frames"] >= 3 and summary["failed_frames"] <= 1:  # A cut burst fails.
            return ("the bursts that were heard decode, so the samples may begin late or end "
                    "early; if not, bursts were missed: give jscc-tx --repeat, or more --repair")
        if best is None or best < mode["snr_db"]:
            return (f"the sender's rate needs {mode['snr_db']:g} dB a symbol, and this path would "
                    f"have carried jscc-tx {self.sender_options(summary)}")
        return ("the SNR is enough for the sender's rate, but bursts were missed or damaged; give "
                "jscc-tx --repeat, or more --repair")

    def _explain_format1(self, summary: Summary) -> str:
        if 2 * summary["failed_frames"] <= summary["frames"]:
            return "bursts were missed or damaged; give jscc-tx --repeat"
        snr_db, rate = summary["effective_snr_db"], self._code.rate
        limit_db = shannon_limit(self._station.p, rate) + 10 * math.log10(rate)
        if snr_db > limit_db + AMPLE_MARGIN_DB:
            return (f"frames fail at {snr_db:.1f} dB a symbol, which is ample for "
                    f"{self._code.name}, so --code or -p is not the sender's, or -p is too high")
        return (f"{snr_db:.1f} dB a symbol is little for {self._code.name}; without --code and -p, "
                f"this path would have carried jscc-tx {self.sender_options(summary)}")

    def explain_failure(self, summary: Summary) -> str:
        """Returns what the receiver saw, and the likely reason why no message arrived whole."""
        if not summary["frames"]:
            return explain_silence(summary, self._station)
        if summary["snr_db"] < WEAKEST_BURST_DB:
            return self._station.endpoint.suspicion() or (
                f"{describe_evidence(summary, self._station)}at {summary['snr_db']:.1f} dB a "
                "symbol, the bursts are too weak for any rate; get more signal, or if it should be "
                "strong, check --sps or --symbol-rate")
        if 2 * summary["pattern_frames"] > summary["frames"]:
            return "the sender sends the test pattern, which --pattern receives"
        if 2 * summary["unknown_frames"] > summary["frames"]:
            return (f"{counted(summary['unknown_frames'], 'burst')} named an unknown mode, which "
                    "may be of a later format than this release's")
        explain = self._explain_format2 if summary["mode"] else self._explain_format1
        cause = describe_evidence(summary, self._station) + explain(summary)
        if self._hears_all_lengths and not summary["mode"] \
                and summary["failed_frames"] == summary["frames"]:
            return ("the sender was given a --code, so give the receiver the same --code and -p; "
                    f"if that is {self._code.name}, {cause}")
        return cause
