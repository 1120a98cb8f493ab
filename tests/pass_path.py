"""An overhead pass at 550 km on 437 MHz, on NumPy arrays, for the tests and the benchmark."""
import numpy as np
from packet_path import noise

CRYSTAL_HZ = 4370  # 10 parts per million


def shift_at(seconds):
    """The Doppler shift, so many seconds after the highest point."""
    earth, orbit = 6371e3, 6921e3
    speed = (3.986e14 / orbit**3)**0.5
    distance = np.sqrt(earth**2 + orbit**2 - 2 * earth * orbit * np.cos(speed * seconds))
    return -earth * orbit * speed * np.sin(speed * seconds) / distance * 437e6 / 299_792_458


def in_noise(samples, sps, snr_db, seed=1):
    """`snr_db` is the Es/N0 of the samples that are not silent."""
    power = np.mean(abs(samples[samples != 0])**2)
    samples = np.pad(samples, round(300 * sps)) * np.float32((10**(snr_db / 10) / sps / power)**0.5)
    return (samples + noise(len(samples), np.random.default_rng(seed))).astype(np.complex64)


def on_pass(samples, rate, middle, error_hz=CRYSTAL_HZ):
    """Shifts samples whose middle lies `middle` seconds after the highest point."""
    seconds = middle + (np.arange(len(samples)) - len(samples) / 2) / rate
    cycles = np.cumsum(shift_at(seconds) + error_hz) / rate
    return (samples * np.exp(2j * np.pi * cycles)).astype(np.complex64)


def write_doppler_file(path, seconds, middle, late=0, error_hz=0):
    """Predicts that shift, once a second from the first of `seconds` of samples."""
    times = np.arange(seconds + 2)
    shifts = shift_at(middle - seconds / 2 + times - late) + CRYSTAL_HZ + error_hz
    np.savetxt(path, np.c_[times, shifts], "%.1f")
