"""The receiver on the radio channel's paths. Each part yields rows of (what, measured, target,
met)."""
import tempfile
from pathlib import Path

import numpy as np
from gnuradio import blocks, gr, jscc
from gnuradio.jscc.messages import send_and_end
from link import SAMPLES, receive
from releases import SECOND_RELEASE, release, this_release

# The Es/N0 at which nine frames in ten must cross each path.
TARGETS = {
    "clean": -5.5, "tone": -5.5, "strong_tone": -5.5, "wandering_tone": -5.5, "carrier_leak": -5.5,
    "impulses": -5.5, "packets": -4.5, "meters": -1, "remote": -5, "gain_steps": -4.5,
    "rician": -1.5, "slow_rayleigh": 1, "fast_rayleigh": 0, "echo": -5, "equal_echo": -4,
    "town": -4, "far_carrier": -5.5, "satellite": -5.5, "swapped_iq": -5.5,
}
INTERFERENCE = ("tone", "strong_tone", "wandering_tone", "impulses", "packets", "meters", "remote",
                "gain_steps")
SEEDS = range(101, 106)
STEP_DB = 0.25

# Each seed sends this many bytes. Slow fading needs more, to show enough fades.
BYTES, FADING_BYTES = 15_000, 75_000


def send_file(preset, snr_db, seed, code, length, *sinks):
    """Returns a flowgraph that sends random bytes over a path, and its encoder."""
    flowgraph, encoder = gr.top_block(), jscc.pdu_encoder(code, sender_id=seed)
    flowgraph.connect(encoder, jscc.burst_modulator(code),
                      jscc.radio_channel(preset, snr_db, seed=seed), *sinks)
    send_and_end(encoder, [np.random.default_rng(seed).bytes(length)])
    return flowgraph, encoder


def count_frames(preset, snr_db, code):
    """Returns the frames that decoded, and those sent."""
    good = sent = 0
    length = FADING_BYTES if preset in ("rician", "slow_rayleigh") else BYTES
    for seed in SEEDS:
        receiver, ignored = jscc.receiver(code), blocks.message_debug()
        flowgraph, encoder = send_file(preset, snr_db, seed, code,
                                       length // (5 if code == "auto:3200" else 1),
                                       receiver)
        flowgraph.msg_connect(receiver, "missing", ignored, "store")
        flowgraph.run()
        good += receiver.summary()["frames"] - receiver.summary()["failed_frames"]
        sent += encoder.pass_frames()
    return good, sent


def least_snr(preset, code):
    """Returns the lowest SNR on a grid at which nine frames in ten cross, by bisection."""
    failing, working = -7.0, TARGETS[preset] + 2
    while working - failing > STEP_DB:
        middle = round((failing + working) / 2 / STEP_DB) * STEP_DB
        good, sent = count_frames(preset, middle, code)
        failing, working = (failing, middle) if good >= 0.9 * sent else (middle, working)
    return working if working < TARGETS[preset] + 2 else float("inf")


def bands(programs):
    """the default rate over each path with five seeds, and the least SNR for 90% of the frames"""
    for preset, snr_db in TARGETS.items():
        good, sent = count_frames(preset, snr_db, "auto")
        strong = [count_frames(preset, 15, code) for code in ("auto", "auto:3200")]
        yield (preset,
               f"{good} of {sent} at {snr_db:g} dB; needs {least_snr(preset, 'auto'):g} dB, "
               f"and with auto:3200 {least_snr(preset, 'auto:3200'):g}; at 15 dB "
               + " and ".join(f"{some} of {total}" for some, total in strong), "90%",
               all(some >= 0.9 * total for some, total in [(good, sent), *strong]))


def write_interference(preset, path, samples):
    flowgraph, sink = gr.top_block(), blocks.file_sink(gr.sizeof_gr_complex, str(path))
    flowgraph.connect(blocks.null_source(gr.sizeof_gr_complex), jscc.radio_channel(preset, -5),
                      blocks.head(gr.sizeof_gr_complex, samples), sink)
    flowgraph.run()
    sink.close()


def interference(programs):
    """jscc-rx on 100 million samples of each kind of interference, with no signal"""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "samples"
        for preset in INTERFERENCE:
            write_interference(preset, path, SAMPLES)
            result, speed, megabytes = receive(this_release(), path)
            with open(path, "r+b") as file:
                file.truncate(gr.sizeof_gr_complex * SAMPLES // 10)
            growth = megabytes - receive(this_release(), path)[2]
            yield (preset,
                   f"{result['bursts']} bursts, output {result['output']}; {speed:.0f} million "
                   f"samples a second; {megabytes:.0f} MB, {growth:+.1f} against a tenth of them",
                   "no output, no growth", result["output"] is None and growth < 2)


def band_speed(programs):
    """jscc-rx on one core on each path at its target, against release 4510f48's"""
    with tempfile.TemporaryDirectory() as folder:
        earlier = release(programs, SECOND_RELEASE)
        path = Path(folder) / "samples"
        for preset, snr_db in TARGETS.items():
            sink = blocks.file_sink(gr.sizeof_gr_complex, str(path))
            send_file(preset, snr_db, SEEDS[0], "auto", 300_000, sink)[0].run()
            sink.close()
            speed, theirs = receive(this_release(), path)[1], receive(earlier, path)[1]
            yield (preset, f"{speed:.1f} million samples a second, {speed / theirs:.2f} times", "",
                   True)
