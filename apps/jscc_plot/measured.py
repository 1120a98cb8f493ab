"""Sets a link's measured curve beside the simulated one, and gives the implementation loss."""
import math
from dataclasses import replace
from typing import Any, Sequence

from gnuradio import jscc
from gnuradio.jscc._apps.launch import note
from gnuradio.jscc.reference_curve import implementation_loss, open_pattern, simulate_curve

from .results import SNR_UNITS, Drawable, Measured, Rates, Thresholds


def _shifted(points: Sequence[Any], shift_db: float) -> list[dict[str, float]]:
    return sorted(({**point, "snr_db": point["snr_db"] + shift_db} for point in points),
                  key=lambda point: float(point["snr_db"]))


def _shift_to(unit: str, curve: Measured) -> float:
    """Returns what turns the curve's SNR per symbol into that unit."""
    if unit == SNR_UNITS["compressed"]:
        raise ValueError(f"{curve.path}: cannot draw it beside results whose SNR is per {unit}; "
                         "simulate with --snr-per source or symbol")
    per_source = 10 * math.log10(curve.pattern["n"] / curve.pattern["k"])
    return per_source if unit == SNR_UNITS["source"] else 0


def _as_rates(curve: Measured, unit: str) -> Rates:
    pattern = curve.pattern
    frames_of = (pattern["fingerprint"], pattern["p"], "awgn", pattern["mode"] or 0)
    return Rates(curve.path, curve.label, "", pattern["p"], "awgn", unit, math.nan, (), (),
                 _shifted(curve.points, _shift_to(unit, curve)), frames_of, "measured",
                 (pattern["k"], pattern["n"]))


def _simulate(curve: Measured, rates: Rates) -> list[Rates]:
    pattern = curve.pattern
    try:
        settings = jscc.DecoderSettings(pattern["max_iterations"], pattern["decoder"])
        points = list(simulate_curve(open_pattern(pattern), settings))
    except ValueError as error:
        note(f"jscc-plot: warning: {curve.path}: cannot simulate its frames: {error}")
        return []
    return [replace(rates, points=_shifted(points, _shift_to(rates.unit, curve)), role="reference")]


def _describe_loss(rates: Rates, simulated: Rates) -> str:
    loss = implementation_loss(rates.points, simulated.points)
    if not loss:
        return "no point lies on the simulated waterfall, so the implementation loss is not known"
    return (f"implementation loss {loss[0]:.2f} dB ± {loss[1]:.2f}, from {loss[2]} "
            f"point{'s' * (loss[2] > 1)}")


def convert(found: Sequence[Drawable], simulates: bool) -> tuple[list[Drawable], list[str]]:
    """Turns each measured curve into error rates in the others' unit of SNR. If none of those has
    the same frames, they are simulated. Also returns a line on each one's loss."""
    given = [one for one in found if isinstance(one, Rates)]
    unit = next((one.unit for one in found if isinstance(one, (Rates, Thresholds))),
                SNR_UNITS["symbol"])
    converted: list[Drawable] = []
    lines = []
    for result in found:
        if not isinstance(result, Measured):
            converted.append(result)
            continue
        for warning in result.warnings:
            note(f"jscc-plot: warning: {result.path}: {warning}")
        rates = _as_rates(result, unit)
        same = [one for one in given if one.frames_of == rates.frames_of]
        simulated = _simulate(result, rates) if simulates and not same else []
        converted += [rates, *simulated]
        lines += [f"{result.path}: {_describe_loss(rates, one)}" for one in (same or simulated)[:1]]
    return converted, lines
