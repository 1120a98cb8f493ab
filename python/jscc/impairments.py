"""The impairments of the radio channel's presets, as chains of GNU Radio's blocks.

Times are in symbols, frequencies in symbol rates, and levels in dB above the signal. The comments
give them for 500,000 symbols a second.
"""
from dataclasses import dataclass, field
from typing import Any, Callable

import numpy as np
from gnuradio import analog, blocks, channels, filter
from numpy.typing import NDArray

from ._native import roll_off

# Keyed interference repeats after this many symbols, which is no multiple of a burst's length.
LOOP_SYMBOLS = 400_009

# An echo between two samples is a windowed sinc that reaches this many samples to each side.
SINC_REACH = 12


# The Earth's radius in metres, its gravitational parameter, and the speed of light.
EARTH_RADIUS, EARTH_MU, LIGHT_SPEED = 6371e3, 3.986004e14, 299_792_458.0

# A pass's shift and level are held for this many seconds at a time.
PASS_STEP = 0.004


@dataclass(frozen=True)
class SatellitePass:
    """A circular orbit's pass from horizon to horizon, without the Earth's rotation."""

    height: float = 550e3  # in metres
    elevation: float = 90.0  # the highest, in degrees
    carrier: float = 437e6  # in Hz
    symbol_rate: float = 500e3

    def trace(self, step: float) -> tuple[NDArray[Any], NDArray[Any]]:
        """Returns the distance in metres and the Doppler shift in Hz, every `step` seconds."""
        if not (100e3 <= self.height <= 3000e3 and 1 <= self.elevation <= 90
                and 0 < self.carrier < 1e12):
            raise ValueError("a pass needs a height from 100e3 to 3000e3 metres, an elevation from "
                             "1 to 90 degrees, and a carrier above 0 Hz")
        radius, elevation = EARTH_RADIUS + self.height, np.radians(self.elevation)
        speed = np.sqrt(EARTH_MU / radius**3)  # in radians a second
        # The cosine of the least angle between the station and the satellite, at the centre.
        nearest = np.cos(np.arccos(EARTH_RADIUS / radius * np.cos(elevation)) - elevation)
        horizon = np.arccos(EARTH_RADIUS / radius / nearest)
        angles = np.arange(-horizon, horizon, speed * step)
        product = EARTH_RADIUS * radius * nearest
        distances = np.sqrt(EARTH_RADIUS**2 + radius**2 - 2 * product * np.cos(angles))
        return distances, -product * speed * np.sin(angles) / distances * self.carrier / LIGHT_SPEED


@dataclass
class Path:
    """Collects the blocks of each part of the way, for a signal of power 1."""

    sps: float
    random: np.random.Generator
    satellite_pass: SatellitePass = SatellitePass()

    propagation: list[Any] = field(default_factory=list)  # blocks that the signal passes in turn
    carrier: list[list[Any]] = field(default_factory=list)  # chains of frequencies, in radians
    signal_gain: list[list[Any]] = field(default_factory=list)  # chains of factors for the signal
    interference: list[list[Any]] = field(default_factory=list)  # chains of samples to add
    receiver: list[Any] = field(default_factory=list)  # blocks that signal and noise pass in turn
    receiver_gain: list[list[Any]] = field(default_factory=list)  # chains of factors for both

    def seed(self) -> int:
        return int(self.random.integers(1, 2**31))

    def radians(self, frequency: float) -> float:
        return 2 * np.pi * frequency / self.sps

    def samples(self, symbols: float) -> int:
        return max(round(symbols * self.sps), 1)

    def noise(self, count: int) -> NDArray[np.complex64]:
        values = self.random.standard_normal(2 * count, np.float32) / np.float32(2**0.5)
        return values.view(np.complex64)

    def sine(self, frequency: float, amplitude: float, offset: float = 0.0) -> Any:
        return analog.sig_source_f(self.sps, analog.GR_COS_WAVE, frequency, amplitude, offset,
                                   self.random.uniform(0, 2 * np.pi))

    def add_loop(self, samples: NDArray[Any]) -> None:
        self.interference.append([blocks.vector_source_c(samples.tolist(), True)])


Impairment = Callable[[Path], None]


def amplitude(level_db: float) -> float:
    return float(10**(level_db / 20))


def tone(level_db: float, frequency: float, swing: float = 0.0) -> Impairment:
    """A carrier, whose frequency swings to each side three times a second."""
    return lambda path: path.interference.append([
        path.sine(6e-6, path.radians(swing), path.radians(frequency)),
        analog.frequency_modulator_fc(1), blocks.multiply_const_cc(amplitude(level_db))])


def carrier_leak(level_db: float) -> Impairment:
    return lambda path: path.propagation.append(blocks.add_const_cc(amplitude(level_db)))


def pulses(level_db: float, symbols: float, share_of_time: float) -> Impairment:
    """Pulses of noise, one at a random time in each interval."""
    def add(path: Path) -> None:
        samples = np.zeros(path.samples(LOOP_SYMBOLS), np.complex64)
        length = path.samples(symbols)
        count = round(len(samples) * share_of_time / length)
        starts = (np.arange(count) + path.random.random(count)) * len(samples) / count
        covered = (starts.astype(int)[:, None] + np.arange(length)).ravel() % len(samples)
        samples[covered] = amplitude(level_db) * path.noise(len(covered))
        path.add_loop(samples)
    return add


def _keyed_carrier(path: Path, keying: NDArray[Any], frequency: float) -> NDArray[Any]:
    return np.asarray(keying * np.exp(1j * path.radians(frequency) * np.arange(len(keying))))


def utility_meters(path: Path) -> None:
    """Packets of 16 ms, most of the time. Each is Manchester-coded on-off keying at a frequency and
    a level of its own. The band's noise, as strong as the signal, comes with them."""
    samples = path.noise(path.samples(LOOP_SYMBOLS)) * np.float32((path.sps / 2)**0.5)
    start = 0
    while start < len(samples):
        bits = path.random.integers(0, 2, 112)
        keying = np.repeat(np.c_[bits, 1 - bits].ravel(), path.samples(36))[:len(samples) - start]
        samples[start:start + len(keying)] += _keyed_carrier(
            path, amplitude(path.random.uniform(6, 20)) * keying, path.random.uniform(-0.9, 0.9))
        start += len(keying) + path.samples(path.random.uniform(0, 3000))
    path.add_loop(samples)


def remote_control(path: Path) -> None:
    """A carrier 20 dB above the signal, keyed in pulses of 3 and 8 ms, with its own noise."""
    periods = [np.arange(path.samples(5500)) < path.samples(width)
               for width in path.random.choice([1500, 3800], LOOP_SYMBOLS // 5500)]
    keying = np.concatenate(periods) * (amplitude(20) + amplitude(-5) * path.noise(
        len(periods) * len(periods[0])))
    path.add_loop(_keyed_carrier(path, keying, 0.5))


def gain_steps(step_db: float, symbols: float) -> Impairment:
    return lambda path: path.receiver_gain.append([
        analog.sig_source_f(path.sps, analog.GR_SQR_WAVE, 0.5 / symbols, amplitude(-step_db) - 1, 1,
                            path.random.uniform(0, np.pi)), blocks.float_to_complex()])


def fading(doppler: float, rician_factor: float = 0.0) -> Impairment:
    return lambda path: path.propagation.append(
        channels.fading_model(8, doppler / path.sps, rician_factor > 0, rician_factor, path.seed()))


def echoes(*taps: tuple[float, float, float]) -> Impairment:
    """Each tap is a delay, a level, and a phase in radians. Together they keep the signal's
    power."""
    def add(path: Path) -> None:
        times = np.arange(-SINC_REACH, path.samples(max(tap[0] for tap in taps)) + SINC_REACH)
        response = sum(
            amplitude(level_db) * np.exp(1j * phase) * np.sinc(times - delay * path.sps)
            * np.cos(np.pi / 2 * np.clip((times - delay * path.sps) / SINC_REACH, -1, 1))**2
            for delay, level_db, phase in taps)
        pulse = filter.firdes.root_raised_cosine(1, path.sps, 1, roll_off, path.samples(16))
        scale = np.linalg.norm(pulse) / np.linalg.norm(np.convolve(pulse, response))
        path.propagation.append(filter.fir_filter_ccc(1, list(scale * response)))
    return add


def carrier_offset(frequency: float) -> Impairment:
    return lambda path: path.carrier.append([path.sine(0, 0, path.radians(frequency))])


def doppler_shift(steepest_slope: float, swing: float) -> Impairment:
    """The carrier swings to each side, with a slope in cycles a symbol squared."""
    return lambda path: path.carrier.append(
        [path.sine(steepest_slope / swing / (2 * np.pi), path.radians(swing))])


def leo_pass(path: Path) -> None:
    """The signal has its nominal level at the horizon, where each pass begins."""
    symbol_rate = path.satellite_pass.symbol_rate
    if not 1 <= symbol_rate < 1e9:
        raise ValueError(f"a symbol rate of {symbol_rate:g} is out of range: 1 to 1e9")
    held = path.samples(PASS_STEP * symbol_rate)
    distances, shifts = path.satellite_pass.trace(held / path.sps / symbol_rate)
    needed_sps = 2 * shifts[0] / symbol_rate + 1 + roll_off
    if path.sps < needed_sps:
        raise ValueError(f"this pass's shift of {shifts[0]:.0f} Hz needs {needed_sps:.2f} samples "
                         f"a symbol at {symbol_rate:g} symbols a second, and not {path.sps:g}")

    def steps(values: NDArray[Any]) -> list[Any]:
        return [blocks.vector_source_f(values.tolist(), True), blocks.repeat(4, held)]

    path.carrier.append(steps(path.radians(1 / symbol_rate) * shifts))
    path.signal_gain.append([*steps(distances[0] / distances), blocks.float_to_complex()])


def swapped_iq(path: Path) -> None:
    path.receiver.append(blocks.conjugate_cc())


PRESETS: dict[str, Impairment] = {
    "clean": lambda path: None,
    "tone": tone(10, 0.142),
    "strong_tone": tone(35, -0.246),
    "wandering_tone": tone(15, 0.08, swing=0.02),
    "carrier_leak": carrier_leak(10),
    "impulses": pulses(45, 1.5, 0.003),
    "packets": pulses(30, 500, 0.1),
    "meters": utility_meters,
    "remote": remote_control,
    "gain_steps": gain_steps(20, 20_000),
    "rician": fading(4e-5, rician_factor=4),  # 20 Hz
    "slow_rayleigh": fading(4e-5),
    "fast_rayleigh": fading(2e-4),  # 100 Hz
    "echo": echoes((0, 0, 0), (1, -3, 2.0)),
    "equal_echo": echoes((0, 0, 0), (3, 0, 1.0)),
    "town": echoes((0, -2, 0), (0.4, 0, 2.5), (1.2, -2, 4.0), (2.3, -4, 1.0), (5, -7, 5.5)),
    "far_carrier": carrier_offset(-0.21),
    "satellite": doppler_shift(1e-6, swing=0.15),
    "leo_pass": leo_pass,
    "swapped_iq": swapped_iq,
}
