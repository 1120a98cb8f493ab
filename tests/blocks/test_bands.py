"""The receiver on each of the radio channel's paths, and what it reports of them."""
import pytest
from gnuradio import gr, jscc

FRAMES = 12

# A dozen frames see too few fades, so these paths carry more, of which nine in ten must cross.
FADING_FRAMES = {"rician": 100, "slow_rayleigh": 200, "fast_rayleigh": 30}

# Each path's SNR, and some entries of the summary. The SNR of a fading path is at most 1.5 dB above
# the figure in docs/performance.md.
PATHS = {
    "clean": (-5.5, {"tones": 0, "blanked": 0, "clipped": 0, "echoes": 0, "clock_ppm": 25}),
    "tone": (-5.5, {"tones": 1, "tone_frequency": 0.142}),
    "strong_tone": (-5.5, {"tones": 1, "tone_frequency": -0.246}),
    "wandering_tone": (-5.5, {"tones": 1}),
    "carrier_leak": (-5.5, {"tone_frequency": 0.012}),
    "impulses": (-5.5, {"blanked": 0.003}),
    "packets": (-4.5, {"blanked": 0.1}),
    "meters": (-1, {}),
    "remote": (-5, {"tone_frequency": 0.5}),
    "gain_steps": (-4.5, {"snr_db": -4.5}),
    "rician": (-1.25, {}),
    "slow_rayleigh": (1.25, {}),
    "fast_rayleigh": (-1.5, {}),
    "echo": (-5, {}),
    "equal_echo": (-4, {"echoes": 1, "echo_delay": 3}),
    "town": (-4, {}),
    "far_carrier": (-5.5, {"frequency": -0.198}),
    "satellite": (-5.5, {}),
    "leo_pass": (-5.5, {"frequency": 0.0324}),
    "swapped_iq": (-5.5, {"swapped_iq": True, "frequency": -0.012}),
    "town+satellite+swapped_iq+strong_tone+packets+gain_steps": (-1, {"swapped_iq": True}),
}


@pytest.fixture
def cross(finish):
    def send_frames(preset, snr_db, code="jc04:12800", sps=2, frames=FRAMES):
        k = jscc.Code(code).k
        flowgraph, monitor = gr.top_block(), jscc.error_monitor(k, 0.04)
        demodulator = jscc.burst_demodulator(code, sps)
        channel = jscc.radio_channel(preset, snr_db, sps)
        flowgraph.connect(jscc.source(k, 0.04, frames=frames), jscc.pattern_encoder(code),
                          jscc.burst_modulator(code, sps), channel, demodulator,
                          jscc.pattern_decoder(code, 0.04), monitor)
        finish(flowgraph)
        report = monitor.report()
        return report["frames"] - report["frame_errors"], demodulator.summary()
    return send_frames


def test_every_preset_is_tested():
    assert set(jscc.radio_channel.presets()) <= set(PATHS)
    with pytest.raises(ValueError, match='unknown preset "twon"; there are clean'):
        jscc.radio_channel("tone+twon")


@pytest.mark.parametrize("preset", PATHS)
def test_frames_cross_the_path_and_it_is_reported(cross, preset):
    snr_db, expected = PATHS[preset]
    frames = FADING_FRAMES.get(preset, FRAMES)
    good, summary = cross(preset, snr_db, frames=frames)
    assert good >= 0.9 * frames
    assert {key: summary[key] for key in expected} == pytest.approx(expected, rel=0.2, abs=0.002)
    if preset in ("clean", "gain_steps", "town", "fast_rayleigh"):
        assert (summary["fading_db"] > 3) == (preset == "fast_rayleigh")


@pytest.mark.parametrize("preset", PATHS)
@pytest.mark.slow
def test_strong_short_frames_cross_it_at_another_rate(cross, preset):
    assert cross(preset, 15, "jc04:3200", sps=2.4)[0] >= FRAMES - 1
