"""Quick, seeded error rates. ./dev bench measures the same with far more frames."""
import math

import pytest


@pytest.fixture
def simulate(run_json):
    def point(code, p, snr_db, frames, *options):
        return run_json("jscc", "simulate", code, "-p", p, "--snr", snr_db, "--frames", frames,
                        *options)["points"][0]
    return point


@pytest.mark.slow
@pytest.mark.parametrize("code, p, snr_db, frames, target", [
    ("ar4ja:3200", 0.04, -4.5, 50_000, 0.003),
    ("ar4ja:3200", 0.04, -4.0, 100_000, 0.0002),
    ("ar4ja:3200", "auto", -4.5, 20_000, 0.006),
    ("gp47-2:12800", 0.04, -5.5, 8_000, 0.015),
])
def test_the_default_decoder_meets_its_targets(simulate, code, p, snr_db, frames, target):
    assert simulate(code, p, snr_db, frames)["fer"] <= target


@pytest.mark.slow
@pytest.mark.parametrize("decoder", ["layered", "flooding"])
def test_float_decoders_match_an_independent_decoders_rate(simulate, decoder):
    frames, reference = 1000, 0.145
    errors = simulate("ar4ja:3200", 0.04, -5.25, frames, "--decoder", decoder)["frame_errors"]
    assert errors == pytest.approx(reference * frames, abs=4 * math.sqrt(reference * frames))


@pytest.mark.slow
@pytest.mark.parametrize("code, snr_db", [("gp47-2:3200", -5.25), ("dp04-link:3200", -4.75)])
def test_eight_bits_stay_close_to_float(simulate, code, snr_db):
    ours, exact = (simulate(code, 0.04, snr_db, 3000, "--decoder", decoder)["frame_errors"]
                   for decoder in ("int8", "layered"))
    assert exact > 50 and ours < 1.3 * exact


# A message cap that is too low gave the first a floor at 0.01, and plain girth the second.
@pytest.mark.slow
@pytest.mark.parametrize("code, snr_db, most", [("gp47-1:3200", -3, 3), ("gp35-1:3200", -4.25, 60)])
def test_floors_stay_low(simulate, code, snr_db, most):
    assert simulate(code, 0.04, snr_db, 20_000)["frame_errors"] <= most


def test_fading_costs_what_capacity_says(run_json):
    result = run_json("jscc", "simulate", "ar4ja:3200", "-p", 0.04, "--channel", "rayleigh",
                      "--snr", "-6:-3:3", "--frames", 300)
    near_the_limit, well_above = result["points"]
    assert -6.5 < result["shannon_limit_db"] < -6
    assert near_the_limit["fer"] > 0.7 and well_above["fer"] < 0.02
