"""The simulated curve beside which measured error rates are drawn, and their distance from it."""
import math
from statistics import NormalDist
from typing import Any, Callable, Iterator, Optional, Sequence

import numpy as np

from . import _native
from .messages import Report
from .signals import shannon_limit

# Each simulated point ends after so many frame errors, or channel bits.
ERRORS = 100
CHANNEL_BITS = 40_000_000

# The curve reaches from this FER down to the first point with fewer errors than this.
HIGHEST_FER = 0.95
FEWEST_ERRORS = 10
MOST_POINTS = 40


def name_pattern(described: Report) -> str:
    """Takes the entry "pattern" of a pattern receiver's report."""
    if described["packet_mode"]:
        return f"{described['packet_mode']} packets of {described['k'] // 8} bytes"
    if mode := described["mode"]:
        return f"auto:{mode['k']} at --snr {mode['snr_db']:g}"
    return f"{described['code']}, p = {described['p']:g}"


def format_rates(point: Report) -> tuple[str, str]:
    """Returns the FER and the BER. Without errors they are bounds, at 95% confidence. Bit errors
    come in frames, so a bound on the BER is only that of the FER."""
    if point["frame_errors"] == 0:
        return f"<{point['fer_high']:.1e}", f"<{point['fer_high']:.1e}"
    return f"{point['fer']:.2e}", (f"{point['ber']:.2e}" if point["ber"] != 0 else "0")


def open_pattern(described: Report) -> Any:
    """Returns a pattern with the same frames. Raises ValueError if its code is not at hand."""
    if described["packet_mode"]:
        return _native.Pattern(packet_mode=described["packet_mode"],
                               packet_bytes=described["k"] // 8)
    mode = described["mode"]
    pattern = (_native.Pattern(f"auto:{mode['k']}", snr_db=mode["snr_db"]) if mode
               else _native.Pattern(described["code"], described["p"]))
    if pattern.describe()["fingerprint"] != described["fingerprint"]:
        raise ValueError(f"{described['code']} is another code here")
    return pattern


def simulate_curve(pattern: Any, settings: Any = None,
                   goes_on: Optional[Callable[[], bool]] = None) -> Iterator[Report]:
    """Yields points outward from the Shannon limit, with their SNR per symbol."""
    facts = pattern.describe()
    rate, frames = facts["k"] / facts["n"], max(CHANNEL_BITS // facts["n"], 200)
    step = 0.1 if facts["k"] > 6000 else 0.2 if facts["k"] > 600 else 0.4
    middle = round((shannon_limit(facts["p"], rate) + 10 * math.log10(rate)) / step)
    for index in range(middle, middle + MOST_POINTS):
        yield (point := pattern.simulate(index * step, frames, ERRORS, settings, goes_on))
        if point["frame_errors"] < FEWEST_ERRORS:
            break
    for index in range(middle - 1, middle - MOST_POINTS, -1):
        yield (point := pattern.simulate(index * step, frames, ERRORS, settings, goes_on))
        if point["fer"] >= HIGHEST_FER:
            break


def implementation_loss(measured: Sequence[Report],
                        simulated: Sequence[Report]) -> Optional[tuple[float, float, int]]:
    """Returns how many dB the measured points lie to the right of the simulated curve, the standard
    error of that, and the number of points that it rests on; or None if there is none.

    A waterfall is nearly straight in the probit of its FER, so it is interpolated there. Each
    point is weighted by the inverse of its variance.
    """
    normal = NormalDist()

    def usable(points: Sequence[Report]) -> list[tuple[float, float, float]]:
        rows = []
        for point in sorted(points, key=lambda one: float(one["snr_db"])):
            fer, frames = point["fer"], point["frames"]
            if min(fer, 1 - fer) * frames >= 2.5:
                probit = -normal.inv_cdf(fer)
                rows.append((point["snr_db"], probit,
                             fer * (1 - fer) / frames / normal.pdf(probit)**2))
        return rows

    curve = usable(simulated)
    if len(curve) < 2:
        return None
    snrs, probits, variances = np.array(curve).T
    probits = np.maximum.accumulate(probits)
    within = [row for row in usable(measured) if probits[0] <= row[1] <= probits[-1]]
    if not within or probits[0] == probits[-1]:
        return None
    own_snrs, own_probits, own_variances = np.array(within).T
    losses = own_snrs - np.interp(own_probits, probits, snrs)
    slope = (snrs[-1] - snrs[0]) / (probits[-1] - probits[0])
    weights = 1 / ((own_variances + np.interp(own_probits, probits, variances)) * slope**2)
    loss = float(np.average(losses, weights=weights))
    # Points that disagree, as on an error floor, widen the error by the Birge ratio.
    scatter = np.sum(weights * (losses - loss)**2) / max(len(losses) - 1, 1)
    return loss, math.sqrt(max(scatter, 1) / weights.sum()), len(losses)
