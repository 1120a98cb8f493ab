"""A block that simulates the way from one radio to another."""
from typing import Any

import numpy as np
from gnuradio import gr

from . import _native

CLOCK_PPM = 25.0

# The standard deviation that each symbol adds to the carrier's phase, in radians.
PHASE_NOISE = 1.4e-3

# The receiver's DC offset, as a share of the noise's amplitude.
DC_OFFSET = 0.1

# The resampler that sets the clocks apart has this many filters, of this many taps each.
FILTERS, FILTER_TAPS = 32, 16


class radio_channel(gr.hier_block2):
    """Complex samples from a burst modulator in, and what a receiver would get out.

    Every preset has noise, a carrier offset, phase noise, sample clocks that are 25 ppm apart, and
    a DC offset. `preset` names further impairments: one of `presets()`, or several joined by "+".
    `snr_db` is the mean Es/N0 per symbol, and leaves out interference. `sps` and `peak` are the
    modulator's, and `offset` is the carrier's in symbol rates.

    The preset "leo_pass" is a satellite's pass, at a `height` in metres, up to an `elevation` in
    degrees, with a `carrier` and a `symbol_rate` in Hz. Its `snr_db` holds at the horizon.
    """

    def __init__(self, preset: str = "clean", snr_db: float = 0.0, sps: float = 2,
                 peak: float = 0.7, offset: float = 0.012, seed: int = 1,
                 height: float = 550e3, elevation: float = 90.0, carrier: float = 437e6,
                 symbol_rate: float = 500e3) -> None:
        # These take a tenth of a second to import, and no other block needs them.
        from gnuradio import analog, blocks

        from .impairments import PRESETS, Path, SatellitePass

        samples = gr.io_signature(1, 1, gr.sizeof_gr_complex)
        gr.hier_block2.__init__(self, "jscc_radio_channel", samples, samples)
        level = _native.burst_modulator("ar4ja:64", sps, peak).power()**0.5
        path = self._path = Path(sps, np.random.default_rng(seed),
                                 SatellitePass(height, elevation, carrier, symbol_rate))
        for name in (name.strip() for name in preset.split("+")):
            if name not in PRESETS:
                raise ValueError(f'unknown preset "{name}"; there are {", ".join(PRESETS)}')
            PRESETS[name](path)

        self._offset = path.sine(0, 0)
        self._noise = blocks.multiply_const_cc(1)
        self.set_offset(offset)
        self.set_snr_db(snr_db)
        phase_noise = analog.noise_source_f(analog.GR_GAUSSIAN, PHASE_NOISE / sps**0.5, path.seed())
        frequency = self._join(blocks.add_ff(), [self._offset], [phase_noise], *path.carrier)
        signal = self._join(blocks.multiply_cc(), [self, blocks.multiply_const_cc(1 / level),
                                                   *path.propagation, self._make_clock_error()],
                            [frequency, analog.frequency_modulator_fc(1)], *path.signal_gain)
        noise = [analog.noise_source_c(analog.GR_GAUSSIAN, 1, path.seed()),
                 blocks.add_const_cc(DC_OFFSET), self._noise]
        received = self._join(blocks.add_cc(), [signal], noise, *path.interference)
        scaled = self._join(blocks.multiply_cc(), [received, *path.receiver], *path.receiver_gain)
        self.connect(scaled, blocks.multiply_const_cc(level), self)

    def _join(self, block: Any, *chains: list[Any]) -> Any:
        """Connects each chain of blocks to one of the block's inputs, and returns the block."""
        for port, chain in enumerate(chains):
            self.connect(*chain, (block, port))
        return block

    @staticmethod
    def _make_clock_error() -> Any:
        """GNU Radio's channel model has an interpolator that distorts at 2 samples a symbol."""
        from gnuradio import filter

        times = np.arange(FILTERS * FILTER_TAPS + 1) / FILTERS - FILTER_TAPS / 2
        taps = np.sinc(times) * np.blackman(len(times))
        return filter.pfb_arb_resampler_ccf(1 / (1 + CLOCK_PPM * 1e-6), list(taps), FILTERS)

    @staticmethod
    def presets() -> list[str]:
        """Returns the presets' names."""
        from .impairments import PRESETS
        return list(PRESETS)

    def set_snr_db(self, snr_db: float) -> None:
        """Changes the mean Es/N0 per symbol, in dB, while the block runs."""
        # A complex sample has two real dimensions.
        self._noise.set_k((2 * self._path.sps * _native.noise_variance(snr_db, 1))**0.5)

    def set_offset(self, offset: float) -> None:
        """Changes the carrier's offset, in symbol rates, while the block runs."""
        self._offset.set_offset(self._path.radians(offset))
