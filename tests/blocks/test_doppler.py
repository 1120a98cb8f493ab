"""The Doppler correction, and the radio channel's satellite pass."""
import numpy as np
import pmt
import pytest
from gnuradio import blocks, gr, jscc
from gnuradio.jscc.impairments import SatellitePass
from pass_path import shift_at

RATE = 8000


def frequencies(samples, rate=RATE):
    return np.angle(samples[1:] * samples[:-1].conj()) * rate / (2 * np.pi)


@pytest.fixture
def through(finish):
    def run_ones(block, count):
        flowgraph, sink = gr.top_block(), blocks.vector_sink_c()
        flowgraph.connect(blocks.vector_source_c(np.ones(count)), block, sink)
        finish(flowgraph)
        return np.array(sink.data())
    return run_ones


@pytest.mark.parametrize("times, start", [
    ((0, 1, 2), None), ((1.7e9 - 1, 1.7e9, 1.7e9 + 1), 1.7e9 - 1),
    (("2023-11-14T22:13:19Z", "2023-11-14 22:13:20", "2023-11-14T23:13:21+01:00"), 1.7e9 - 1)])
def test_a_file_is_followed_smoothly(through, tmp_path, times, start):
    path = tmp_path / "doppler"
    path.write_text("".join(f"{time},{shift}\n" for time, shift in zip(times, (900, 800, 700))))
    shifts = -frequencies(through(jscc.doppler_correction(RATE, path, start), 2 * RATE))
    assert shifts == pytest.approx(np.linspace(900, 700, len(shifts)), abs=1)


@pytest.mark.parametrize("message", [437_001_000, ("freq", 437.001e6), {"a": 1, "freq": 437.001e6}])
def test_a_message_sets_the_shift(through, message):
    block = jscc.doppler_correction(RATE, centre=437e6)
    own = pmt.cons(*map(pmt.to_pmt, message)) if type(message) is tuple else pmt.to_pmt(message)
    for one in (pmt.intern("no number"), pmt.from_double(1e12), own):
        block.to_basic_block()._post(pmt.intern("freq"), one)
    assert frequencies(through(block, 1000)) == pytest.approx(-1000, abs=1)


def test_a_pass_has_its_known_distances_and_shifts():
    distances, shifts = SatellitePass().trace(1)
    assert (distances[0], distances.min()) == pytest.approx((2704e3, 550e3), rel=1e-3)
    assert shifts[0] == pytest.approx(10_180, rel=0.01)
    assert -np.diff(shifts).min() == pytest.approx(140, rel=0.02)
    assert SatellitePass(elevation=10).trace(1)[0].min() == pytest.approx(1815e3, rel=1e-3)


def test_the_channel_gives_the_shift_and_the_level(through):
    channel = jscc.radio_channel("leo_pass", 80, 2, offset=0, carrier=2.185e6, symbol_rate=200)
    samples = through(channel, 400 * 700)[100:-100]
    top = np.argmax(np.convolve(abs(samples), np.ones(400), "same"))
    assert abs(samples[top]) == pytest.approx(2704 / 550, rel=0.02)
    seconds = (np.arange(len(samples) - 1) - top) / 400
    assert frequencies(samples, 400) == pytest.approx(shift_at(seconds) / 200, abs=1)
    with pytest.raises(ValueError, match="needs 3.4. samples a symbol"):
        jscc.radio_channel("leo_pass", symbol_rate=9600)


def test_a_curved_shift_is_followed_between_its_lines(through, tmp_path):
    """Straight lines between these would be 25 Hz off."""
    path = tmp_path / "doppler"
    path.write_text("".join(f"{1.7e9 + time},{100 * time**2}\n" for time in range(-4, 7)))
    shifts = -frequencies(through(jscc.doppler_correction(RATE, path, 1.7e9), 2 * RATE))
    assert shifts == pytest.approx(100 * np.linspace(0, 2, len(shifts))**2, abs=3)
