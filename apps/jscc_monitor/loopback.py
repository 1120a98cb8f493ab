"""The simulated link that the monitor watches."""
from argparse import Namespace
from typing import Any

from gnuradio import blocks, gr, jscc
from gnuradio.jscc._apps.radio.options import decoder_settings
from gnuradio.jscc._apps.session import MonitoredLink

DEFAULT_CODE = "jc04:3200"
DEFAULT_SNR_DB = -4.5
LONGEST_SLEEP_SECONDS = 0.05


def _throttle(bits_per_second: float) -> Any:
    throttle = blocks.throttle(gr.sizeof_char, bits_per_second)
    # It sleeps for all the items of one call, and cannot be stopped meanwhile.
    throttle.set_max_noutput_items(min(int(bits_per_second * LONGEST_SLEEP_SECONDS) + 1, 1 << 20))
    return throttle


class Loopback(MonitoredLink):
    """Source, encoder, BPSK, channel, decoder and error monitor."""

    def __init__(self, options: Namespace) -> None:
        code = jscc.Code(options.code or DEFAULT_CODE)
        self.p: float = code.design_p if options.p is None else options.p
        super().__init__(code.name,
                         jscc.error_monitor(code.k, self.p, options.seed, options.interval))
        self.snr_db: float = DEFAULT_SNR_DB if options.snr is None else options.snr
        model = options.channel or "awgn"
        self.reference_code = code if model == "awgn" else None
        self._tell_p: bool = not options.estimate_p
        self._source = jscc.source(code.k, self.p, options.seed, options.frames or 0)
        self._channel = jscc.channel(self.snr_db, code.rate, model, options.seed)
        self._demodulator = jscc.demodulator(self.snr_db, code.rate)
        self.decoder = jscc.decoder(code, self.p if self._tell_p else "auto",
                                    settings=decoder_settings(options))

        throttle = [_throttle(options.throttle * 1e6)] if options.throttle else []
        self.connect(self._source, *throttle, jscc.encoder(code), jscc.modulator(), self._channel,
                     self._demodulator, self.decoder, self.monitor)
        if model != "awgn":
            self.connect((self._channel, 1), (self._demodulator, 1))
        self.title = (f"{code.name} over {model}; {self.decoder.algorithm()} decoder, "
                      f"{self.decoder.kernel()} kernel; SNR is Es/N0 per source bit")

    def set_snr_db(self, snr_db: float) -> None:
        # The demodulator goes first: the counts start again where the channel's change arrives.
        self._demodulator.set_snr_db(snr_db)
        self._channel.set_snr_db(snr_db)

    def set_p(self, p: float) -> None:
        if self._tell_p:
            self.decoder.set_p(p)
        self._source.set_p(p)
