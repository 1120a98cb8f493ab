"""Long runs of flowgraphs. Each part yields rows of (what, measured, target, met)."""
import os
import time
from pathlib import Path

import numpy as np
import pmt
from gnuradio import blocks, gr, jscc
from gnuradio.jscc.messages import message_sink, pdu_bytes

CODE = "jc04:3200"
MINUTES = 30
SAMPLES_A_SECOND = 500_000
MESSAGES_AHEAD = 200
STARTS = 1000

# What the heap may still grow by, once it has settled.
SLACK_MB = 3


def resident_mb():
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGESIZE") / 1e6


def message_of(number):
    """It starts with its number, and has its own length and density."""
    random = np.random.default_rng(number)
    bits = random.random(8 * random.integers(2000)) < random.choice([0.01, 0.04, 0.5])
    return number.to_bytes(4, "big") + np.packbits(bits).tobytes()


class bad_path(gr.sync_block):
    """Every 100,000 samples a new SNR from -9 to 3 dB, and now and then a gap or a run of NaN."""

    def __init__(self, symbol_energy):
        gr.sync_block.__init__(self, "bad_path", [np.complex64], [np.complex64])
        self.energy, self.random = symbol_energy, np.random.default_rng(1)

    def work(self, inputs, outputs):
        count = len(inputs[0])
        snr_db = np.random.default_rng(self.nitems_read(0) // 100_000).uniform(-9, 3)
        noise = self.random.standard_normal(2 * count, np.float32).view(np.complex64)
        outputs[0][:] = inputs[0] + noise * np.float32(np.sqrt(self.energy / 2 / 10**(snr_db / 10)))
        if self.random.random() < count / 200_000:
            start = self.random.integers(count)
            outputs[0][start:start + self.random.integers(9000)] = self.random.choice([0, np.nan])
        return count


def soak(_):
    """30 minutes of messages over a path with a changing SNR, gaps and NaN"""
    counts = {"whole": 0, "wrong": 0, "frames": 0, "good": 0, "latest": 0}

    def take_message(pdu):
        message = pdu_bytes(pdu).tobytes()
        counts["whole"] += 1
        counts["latest"] = int.from_bytes(message[:4], "big")
        counts["wrong"] += message != message_of(counts["latest"])

    def take_frame(frame):
        counts["frames"] += 1
        counts["good"] += pmt.to_python(frame)["good"]

    gr.logging().set_default_level(gr.log_levels.err)  # each lost message is a warning
    flowgraph, encoder, receiver = gr.top_block(), jscc.pdu_encoder(CODE), jscc.receiver(CODE)
    modulator = jscc.burst_modulator(CODE)
    path = bad_path(2 * modulator.power())
    sinks = {"out": message_sink(take_message), "frames": message_sink(take_frame)}
    flowgraph.connect(encoder, modulator, blocks.throttle(8, SAMPLES_A_SECOND), path, receiver)
    for port, sink in sinks.items():
        flowgraph.msg_connect(receiver, port, sink, "in")
    flowgraph.start()
    started, sent, memory = time.monotonic(), 0, {}
    while (minute := int(time.monotonic() - started) // 60) < MINUTES:
        memory[minute] = resident_mb()
        while sent < counts["latest"] + MESSAGES_AHEAD:
            data = np.frombuffer(message_of(sent), np.uint8)
            encoder.to_basic_block()._post(
                pmt.intern("in"), pmt.cons(pmt.make_dict(), pmt.init_u8vector(len(data), data)))
            sent += 1
        time.sleep(0.05)
    flowgraph.stop()
    flowgraph.wait()
    yield ("messages", "{wrong} wrong of {whole} delivered; {good} of {frames} frames good"
           .format_map(counts) + f"; {sent} sent", "none wrong",
           counts["wrong"] == 0 < counts["whole"])
    yield ("memory", f"{memory[1]:.1f} MB after 2 minutes, {memory[MINUTES - 1]:.1f} at the end",
           "flat", memory[MINUTES - 1] - memory[1] < SLACK_MB)


def make_loopback(code):
    flowgraph, monitor = gr.top_block(), jscc.error_monitor(code.k, 0.04)
    flowgraph.connect(jscc.source(code.k, 0.04), jscc.encoder(code), jscc.modulator(),
                      jscc.channel(-4), jscc.demodulator(-4), jscc.decoder(code, 0.04, threads=2),
                      monitor)
    return flowgraph, monitor


def restarts(_):
    """starting and stopping one flowgraph, and new ones, 1000 times each"""
    code = jscc.Code(CODE)
    for what, anew in (("one flowgraph", False), ("a new one each time", True)):
        usage, frames = [], 0
        for start in range(STARTS):
            if anew or start == 0:
                flowgraph, monitor = make_loopback(code)
            flowgraph.start()
            time.sleep(0.002 * (start % 5))
            flowgraph.stop()
            flowgraph.wait()
            frames += monitor.report()["frames"]
            monitor.reset()
            usage.append((resident_mb(), *(len(os.listdir(f"/proc/self/{kind}"))
                                           for kind in ("task", "fd"))))
        before, after = np.min(usage[100:200], axis=0), np.min(usage[-100:], axis=0)
        yield (what, f"{frames} frames; MB, threads and files {before.round(1)}, and at the end "
               f"{after.round(1)}", "no leak",
               frames > 0 and all(after - before <= (SLACK_MB, 0, 0)))
