"""Sends a satellite's pass of generated beacons to two receivers, one of which learns."""
import itertools
from dataclasses import dataclass
from typing import Any

import numpy as np
import pmt
from gnuradio import blocks, gr, jscc
from gnuradio.jscc import _native
from gnuradio.jscc._apps.running import Running
from gnuradio.jscc.beacons import generate_beacons
from gnuradio.jscc.messages import message_sink
from numpy.typing import NDArray

# Eb/N0 at the pass's ends and at its middle, in dB.
LOWEST_DB, HIGHEST_DB = -8.0, 4.0

SPS, SYMBOL_RATE, CARRIER_HZ = 2, 9600, 700


@dataclass
class Pass:
    """Each array has an entry for each beacon."""

    beacon_bytes: int
    eb_n0_db: NDArray[np.float64]
    with_learning: NDArray[np.bool_]
    without_learning: NDArray[np.bool_]


def _on_the_air(beacons: list[bytes], eb_n0_db: Any, seed: int) -> NDArray[np.complex64]:
    """All the energy of a burst counts against the beacon's own bits, and N0 is 1."""
    bursts = [burst * np.sqrt(8 * len(beacon) * 10**(level / 10) / np.sum(abs(burst)**2))
              for beacon, burst, level in zip(beacons, jscc.modulate_packets(beacons, sps=SPS),
                                              eb_n0_db)]
    signal = np.concatenate(bursts)
    turns = CARRIER_HZ / SYMBOL_RATE / SPS * np.arange(len(signal))
    noise = np.random.default_rng(seed).normal(0, 0.5**0.5, 2 * len(signal)).view(complex)
    return np.asarray(signal * np.exp(2j * np.pi * turns) + noise, np.complex64)


def send_pass(count: int, seed: int) -> Pass:
    beacons = list(itertools.islice(generate_beacons(seed), count))
    eb_n0_db = HIGHEST_DB + (LOWEST_DB - HIGHEST_DB) * abs(np.linspace(-1, 1, count))
    flowgraph = gr.top_block("jscc-demo")
    source = blocks.vector_source_c(_on_the_air(beacons, eb_n0_db, seed))
    arrived: list[set[bytes]] = [set(), set()]
    sinks = []
    for learning, packets in zip((True, False), arrived):
        receiver = jscc.packet_receiver(SPS, SYMBOL_RATE, learning)
        sinks.append(message_sink(lambda pdu, own=packets: own.add(  # type: ignore[misc]
            _native.pdu_bytes(pmt.cdr(pdu)))))
        flowgraph.connect(source, receiver)
        flowgraph.msg_connect(receiver, "out", sinks[-1], "in")
    if Running(flowgraph).watch(lambda: f"{len(arrived[0]):,} beacons have arrived"):
        raise KeyboardInterrupt
    return Pass(len(beacons[0]), eb_n0_db,
                *(np.array([beacon in packets for beacon in beacons]) for packets in arrived))
