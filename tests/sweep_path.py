"""Sweeps of the test pattern through blocks and NumPy, for the tests and the benchmark."""
import math
import tempfile

import numpy as np
from gnuradio import blocks, gr, jscc
from packet_path import noise


def send(pattern):
    """Returns the bursts, one a row, with an Es of 1 before any attenuation."""
    flowgraph, transmitter = gr.top_block(), jscc.pattern_transmitter(pattern)
    with tempfile.NamedTemporaryFile() as file:
        sink = blocks.file_sink(gr.sizeof_gr_complex, file.name)
        flowgraph.connect(transmitter, sink)
        flowgraph.run()
        bursts = np.fromfile(file.name, np.complex64).reshape(-1, transmitter.burst_samples())
    return bursts / np.float32(math.sqrt(2 * transmitter.power()))


def in_noise(bursts, snr_db, seed=1):
    """`snr_db` may have a value for each burst."""
    gains = np.float32(10**(np.reshape(snr_db, (-1, 1)) / 20))
    samples = (bursts * gains).ravel()
    period = np.exp(2j * np.pi * np.arange(200) / 200).astype(np.complex64)
    carrier = np.resize(period, len(samples))
    return samples * carrier + noise(len(samples), np.random.default_rng(seed))


def receive(pattern, samples, folder, **options):
    """Returns the final report."""
    samples.astype(np.complex64).tofile(folder / "air.cf32")
    flowgraph, receiver = gr.top_block(), jscc.pattern_receiver(pattern, **options)
    flowgraph.connect(blocks.file_source(gr.sizeof_gr_complex, str(folder / "air.cf32")), receiver)
    flowgraph.run()
    return receiver.report()


def column(report, key):
    return [point[key] for point in report["points"]]
