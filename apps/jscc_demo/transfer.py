"""Sends the content twice: through the coded flowgraph, and uncoded at the same energy."""
from dataclasses import dataclass
from typing import Any, Optional

import numpy as np
import pmt
from gnuradio import gr, jscc
from gnuradio.jscc._apps.running import Running
from gnuradio.jscc.arrays import Bits
from gnuradio.jscc.messages import message_sink, pdu_bytes, send_and_end

from .content import Mask

# Uncoded bits go through the channel this many at a time, to bound the memory.
UNCODED_CHUNK = 1 << 22


@dataclass
class Transfer:
    message: Bits
    missing: Mask
    whole: bool
    frames: int
    failed_frames: int
    symbols: int
    mean_iterations: float
    decoder: str
    kernel: str
    mbit_per_s: float
    compression: str
    compressed_bytes: int


def send_coded(message: bytes, code: Any, snr_db: float, seed: int,
               mode_snr_db: Optional[float] = None) -> Transfer:
    flowgraph = gr.top_block("jscc-demo")
    encoder = jscc.pdu_encoder(code, snr_db=mode_snr_db,
                               sender_id=None if mode_snr_db is None else 0)
    decoder = jscc.pdu_decoder(code)
    delivered: list[Any] = []
    incomplete: list[Any] = []
    sinks = {"out": message_sink(delivered.append), "missing": message_sink(incomplete.append)}
    send_and_end(encoder, [message])
    flowgraph.connect(encoder, jscc.modulator(), jscc.channel(snr_db, code.rate, seed=seed),
                      jscc.demodulator(snr_db, code.rate), decoder)
    for port, sink in sinks.items():
        flowgraph.msg_connect(decoder, port, sink, "in")
    if Running(flowgraph).watch(lambda: f"{decoder.frames():,} frames"):
        raise KeyboardInterrupt

    pdu = (delivered + incomplete)[0]
    details = pmt.to_python(pmt.car(pdu))
    missing = np.full(len(message), not details["seen"])
    for start, length in details["missing"]:
        missing[start:start + length] = True
    frames = decoder.frames()
    return Transfer(
        message=pdu_bytes(pdu) if details["seen"] else np.zeros(len(message), np.uint8),
        missing=missing, whole=bool(delivered), frames=frames,
        failed_frames=decoder.failed_frames(), symbols=frames * encoder.frame_bits(),
        mean_iterations=details["mean_iterations"], decoder=decoder.algorithm(),
        kernel=decoder.kernel(), mbit_per_s=frames * code.k / decoder.busy_seconds() / 1e6,
        compression=encoder.summary()["compression"],
        compressed_bytes=encoder.summary()["compressed_bytes"])


def send_as_file(file: bytes, symbol_snr_db: float, seed: int) -> Transfer:
    """Sends it as jscc-tx would, at the rate that suits the channel best."""
    code = jscc.Code("auto")
    snrs = [mode["snr_db"] for mode in code.info()["auto"]["modes"]]
    return send_coded(file, code, symbol_snr_db, seed, min(max(symbol_snr_db, snrs[0]), snrs[-1]))


def send_uncoded(bits: Bits, snr_db: float, seed: int) -> Bits:
    """One symbol a bit, decided by its sign."""
    chunks = np.split(bits.ravel(), range(UNCODED_CHUNK, bits.size, UNCODED_CHUNK))
    decided = [jscc.transmit(chunk, snr_db, seed=(seed + index) % 2**64) > 0
               for index, chunk in enumerate(chunks)]
    return np.concatenate(decided).astype(np.uint8).reshape(bits.shape)
