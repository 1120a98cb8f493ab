"""The pattern transmitter and receiver: true counts, points, and every kind of frame."""
import math

import numpy as np
import pytest
from gnuradio import blocks, gr, jscc
from gnuradio.jscc.reference_curve import implementation_loss
from sweep_path import column, in_noise, receive, send

CODE = "jc04:800"
PLAN = {"code": CODE, "sweep": "0:4:1", "frames": 70}


def bpsk_ber(snr_db):
    return math.erfc(10**(snr_db / 20)) / 2


@pytest.fixture(scope="module")
def swept():
    return send(jscc.Pattern(**PLAN))


@pytest.fixture
def measure(tmp_path):
    return lambda samples, errors=0, timeout=0, **plan: receive(
        jscc.Pattern(**plan), samples, tmp_path, errors=errors, timeout=timeout)


def test_each_step_has_its_snr_and_the_raw_ber_of_theory(swept, measure):
    report = measure(in_noise(swept, -3), **PLAN)
    assert column(report, "frames") == [70] * 5 and report["complete"] and not report["warnings"]
    assert column(report, "snr_db") == pytest.approx([-3, -4, -5, -6, -7], abs=0.25)
    for point in report["points"]:
        assert point["raw_ber_theory"] == pytest.approx(bpsk_ber(point["snr_db"]))
        assert point["raw_ber"] == pytest.approx(point["raw_ber_theory"], rel=0.03)
    assert column(report, "fer")[0] == 0 and column(report, "fer")[-1] > 0.6


@pytest.mark.parametrize("is_cut_out", [False, True])
def test_lost_frames_count_at_the_start_in_the_middle_and_at_the_end(swept, measure, is_cut_out):
    lost = np.r_[0:70, 130:150, 280:350]
    is_kept = ~np.isin(range(350), lost)
    bursts = swept[is_kept] if is_cut_out else swept * is_kept[:, None]
    report = measure(in_noise(bursts, 2), **PLAN)
    assert column(report, "frames") == [70] * 5
    assert column(report, "lost_frames") == column(report, "frame_errors") == [70, 10, 10, 0, 70]
    assert column(report, "snr_is_inferred") == [True, False, False, False, True]
    assert column(report, "snr_db") == pytest.approx([2, 1, 0, -1, -2], abs=0.2)


def test_frames_that_do_not_decode_are_numbered_after_a_late_start(measure):
    plan = {"code": CODE, "sweep": "7:0:-7", "frames": 200}
    report = measure(in_noise(send(jscc.Pattern(**plan))[150:], -1), **plan)
    first, second = report["points"]
    assert 150 <= first["lost_frames"] <= 152 and first["fer"] > 0.97 and second["fer"] == 0
    assert first["raw_ber"] == pytest.approx(bpsk_ber(-8), rel=0.04)


def test_a_radio_gives_up_on_the_last_steps_but_a_failing_one_loses_none(swept, measure):
    heard = swept * (np.arange(350) < 140)[:, None]
    silence = np.zeros((100, heard.shape[1]))
    report = measure(in_noise(np.r_[heard, silence], 2), timeout=0.01, **PLAN)
    assert column(report, "lost_frames") == [0, 0, 70, 70, 70] and report["complete"]
    report = measure(in_noise(swept[:140], 2), timeout=0.01, **PLAN)
    assert report["lost_frames"] == 0 and 138 <= report["frames"] <= 140 and not report["complete"]


def test_a_leak_that_holds_the_snr_up_is_named(swept, measure):
    leak = np.repeat([0, 0, 0.3, 1, 1.9], 70)
    warning, = measure(in_noise(swept, -1 + leak), **PLAN)["warnings"]
    assert "does not follow" in warning and "leak" in warning


@pytest.mark.parametrize("change", [{"frames": 71}, {"sweep": "0:8:2"}, {"sweep": "0:3:1"},
                                    {"sweep": "0:4:1", "frames": 2}])
def test_another_plan_is_named(swept, measure, change):
    report = measure(in_noise(swept, 2), **{**PLAN, **change})
    assert report["plans_differ"]
    assert "sender's is 0:4:1 with 70 frames a step" in report["warnings"][0]


def test_a_sender_that_starts_again_restarts_the_counts(swept, measure):
    report = measure(in_noise(np.r_[swept[:100], swept], 2), **PLAN)
    assert column(report, "frames") == [70] * 5 and report["frame_errors"] == 0
    assert "started again" in report["warnings"][0]


def test_steps_by_hand_start_points_and_limits_end_the_test(measure):
    bursts = send(jscc.Pattern(CODE, frames=400))
    samples = in_noise(bursts, np.repeat([-3, -4, -5, -4], 100))
    report = measure(samples, code=CODE)
    assert column(report, "first_frame") == pytest.approx([0, 100, 200, 300], abs=10)
    assert measure(samples, code=CODE, frames=150)["frames"] == 150
    assert measure(samples, code=CODE, errors=3)["frame_errors"] == 3


@pytest.mark.parametrize("kind, snr_db", [
    ({"code": "auto:3200", "snr_db": -3}, -3), ({"code": "auto:3200", "snr_db": -8}, -8),
    ({"code": "sdpc:128"}, -1), ({"packet_mode": "fast", "packet_bytes": 20}, -0.5),
    ({"packet_mode": "robust"}, -4.5)])
def test_every_kind_of_frame_works_at_its_snr_and_fails_below(measure, kind, snr_db):
    plan = {**kind, "sweep": "0:5:2.5" if "snr_db" not in kind else "0:2:2", "frames": 35}
    report = measure(in_noise(send(jscc.Pattern(**plan)), snr_db), **plan)
    strong, *_, weak = report["points"]
    assert (strong["frames"], weak["frames"]) == (35, 35) and not report["plans_differ"]
    assert strong["frame_errors"] <= 2 and weak["frame_errors"] >= 20
    assert strong["raw_ber"] == pytest.approx(bpsk_ber(snr_db), rel=0.1)


def test_packets_that_fail_or_vanish_leave_the_strong_steps_alone(measure):
    plan = {"packet_mode": "normal", "packet_bytes": 10, "sweep": "0:12:3", "frames": 40}
    report = measure(in_noise(send(jscc.Pattern(**plan)), 2), **plan)
    assert column(report, "frames") == [40] * 5 and column(report, "frame_errors")[:2] == [0, 0]
    assert column(report, "frame_errors")[-1] == 40 and "again" not in " ".join(report["warnings"])


def test_a_simulated_pattern_has_the_simulators_counts(run_json):
    theirs, = run_json("jscc", "simulate", CODE, "-p", 0.04, "--snr", -5, "--frames", 300)["points"]
    own = jscc.Pattern(CODE).simulate(-5 + 10 * math.log10(jscc.Code(CODE).rate), 300)
    for key in ("frame_errors", "bit_errors"):
        assert own[key] == theirs[key]


def test_the_loss_is_the_distance_between_two_waterfalls():
    def waterfall(snrs, shift):
        return [{"snr_db": snr, "frames": 10_000, "fer": math.erfc(snr - shift) / 2}
                for snr in snrs]

    loss, error, count = implementation_loss(waterfall([0, 1, 9], 0.3), waterfall(range(-2, 3), 0))
    assert (loss, count) == (pytest.approx(0.3), 2) and 0.005 < error < 0.05
    assert implementation_loss(waterfall([9], 0), waterfall(range(-2, 3), 0)) is None


@pytest.mark.parametrize("has_bursts", [False, True])
def test_the_error_monitor_has_the_raw_ber_too(finish, has_bursts):
    code, flowgraph, monitor = jscc.Code(CODE), gr.top_block(), jscc.error_monitor(800, 0.04)
    if has_bursts:
        air = blocks.vector_source_c(in_noise(send(jscc.Pattern(**{**PLAN, "sweep": "0"})), -2))
        flowgraph.connect(air, jscc.burst_demodulator(code), jscc.pattern_decoder(code, 0.04),
                          monitor)
    else:
        snr_db = -2 - 10 * math.log10(code.rate)
        flowgraph.connect(jscc.source(800, 0.04, frames=70), jscc.encoder(code), jscc.modulator(),
                          jscc.channel(snr_db, code.rate), jscc.demodulator(snr_db, code.rate),
                          jscc.decoder(code, 0.04), monitor)
    finish(flowgraph)
    point, = monitor.report()["points"]
    assert (point["frames"], point["frame_errors"]) == (70, 0)
    for key in ("raw_ber", "raw_ber_theory"):
        assert point[key] == pytest.approx(bpsk_ber(-2), rel=0.08)
