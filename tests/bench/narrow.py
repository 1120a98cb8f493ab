"""Narrow links, through the apps. Each part yields rows of (what, measured, target, met)."""
import json
import resource
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from packet_path import beacons, noise, random_packets
from packets import least
from pass_path import in_noise, on_pass, write_doppler_file

RATE = 48_000

# The middles of the stretches of the pass that are tried, in seconds after its highest point.
STRETCHES = (-300, -45, 0, 70)


@dataclass
class Link:
    """A mode's bursts in a scratch folder: 50-byte packets, learnt beacons, or auto:3200."""

    mode: str
    symbol_rate: int
    bursts: int
    near_db: float

    def __post_init__(self):
        self.folder = tempfile.TemporaryDirectory()
        self.path = Path(self.folder.name)
        self.cpu_seconds = self.seconds = 0

    def run(self, *words):
        return subprocess.run(list(map(str, words)), cwd=self.path, capture_output=True).stdout

    def send(self, bursts, *options, name="sent.cf32"):
        stream = beacons(100 + bursts) if self.mode == "learnt" else random_packets(bursts, 50)
        for log, packets in (("log.hex", stream[:100]), ("sent.hex", stream[-bursts:])):
            (self.path / log).write_text("".join(f"{one.hex()}\n" for one in packets))
        (self.path / "file").write_bytes(np.random.default_rng(1).bytes(66 * bursts))
        what = (["file", "--code", "auto:3200", "--repair", 0] if self.mode == "file" else
                ["--packets", "sent.hex", "--packet-mode", self.mode.replace("learnt", "robust")])
        sent = json.loads(self.run("jscc-tx", *what, "--to", name, "--symbol-rate",
                                   self.symbol_rate, "--json", *options))
        self.sent = sent.get("packets") or sent["bursts"]
        return np.fromfile(self.path / name, np.complex64) if name.endswith("cf32") else None

    def receive(self, samples, rate, *options, name="air.cf32"):
        """Returns the share of the bursts that arrived."""
        if samples is not None:
            samples.tofile(self.path / name)
            self.seconds += len(samples) / rate
        what = (["-o", "copy"] if self.mode == "file" else ["--packets", "got.hex"]
                + (["--learn", "log.hex"] if self.mode == "learnt" else []))
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        got = json.loads(self.run("jscc-rx", *what, "--from", name, "--rate", rate, "--symbol-rate",
                                  self.symbol_rate, "--json", *options))
        self.cpu_seconds += sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - sum(before[:2])
        return got.get("packets", got["bursts"] - got.get("failed_frames", 0)) / self.sent

    def clean_threshold(self):
        sent = self.send(200)
        return least(lambda snr: self.receive(in_noise(sent, 2, snr), 2 * self.symbol_rate) >= 0.9,
                     self.near_db - 1, self.near_db + 1)

    def through_pass(self, margin_db, is_predicted):
        snr_db = self.clean_threshold() + margin_db
        sent, shares = self.send(self.bursts, "--rate", RATE), []
        self.cpu_seconds = self.seconds = 0
        for seed, middle in enumerate(STRETCHES):
            air = on_pass(in_noise(sent, RATE / self.symbol_rate, snr_db, seed), RATE, middle)
            write_doppler_file(self.path / "doppler", len(air) / RATE, middle, 1, 200)
            shares.append(self.receive(air, RATE, *(["--doppler", "doppler"] if is_predicted
                                                    else ["--search", "15k"])))
        share, speed = np.mean(shares), self.seconds / self.cpu_seconds
        return (f"{self.symbol_rate}, {self.mode}" + ", --doppler" * is_predicted,
                f"{share:.0%} of {len(shares) * self.sent} at {snr_db:.1f} dB "
                f"({' '.join(f'{one:.0%}' for one in shares)}); {speed:.1f} times real time",
                f"90% at {margin_db} dB above the clean path, in real time",
                share >= 0.9 and speed > 1)


NEAR_DB = {"file": -6.6, "robust": -5.9, "normal": -5.8, "fast": -1.9, "learnt": -12.3}


def unaided_pass(programs):
    """four stretches of an overhead pass at 437 MHz, 10 ppm off, with --search 15k; Es/N0"""
    for mode in NEAR_DB:
        yield Link(mode, 9600, 25, NEAR_DB[mode]).through_pass(1.5 if mode == "learnt" else 1,
                                                               False)
    for mode in ("normal", "fast"):
        yield Link(mode, 1200, 12, NEAR_DB[mode]).through_pass(4, False)


def predicted_pass(programs):
    """the same at 1200 symbols a second, with a Doppler file that is 200 Hz and 1 s off"""
    for mode in NEAR_DB:
        yield Link(mode, 1200, 20, NEAR_DB[mode]).through_pass(1.5, True)


def wide_samples(programs):
    """1200 symbols in 2.4 million samples a second, with a neighbour 50 dB stronger 25 kHz away"""
    link, rate, shares = Link("fast", 1200, 0, NEAR_DB["fast"]), 2_400_000, []
    snr_db = link.clean_threshold() + 0.3
    sent = link.send(10, "--rate", rate)
    link.cpu_seconds = link.seconds = 0
    for seed in range(10):
        air = in_noise(sent, rate / 1200, snr_db, seed)
        other = np.resize(np.roll(sent, 999_999), len(air)) * np.resize(
            np.exp(2j * np.pi * np.arange(96) / 96).astype(np.complex64), len(air))
        air += other * np.float32((10**(5 + snr_db / 10) / 2000 / np.mean(abs(other)**2))**0.5)
        shares.append(link.receive(air, rate))
    share, speed = np.mean(shares), link.seconds / link.cpu_seconds
    yield "0.3 dB above the clean path", f"{share:.0%} of 100 packets", "90%", share >= 0.9
    yield "one core, with the start-up", f"{speed:.1f} times real time", 5, speed >= 5


def sound(programs):
    """1200 symbols a second through sox: 300 to 2700 Hz, 44.1 kHz, 100 Hz off tune"""
    for mode in ("normal", "file"):
        link = Link(mode, 1200, 0, NEAR_DB[mode])
        snr_db = link.clean_threshold() + 0.5
        air = in_noise(link.send(100, "--rate", RATE, "--offset", 1600), RATE / 1200, snr_db)
        # The real part would add the noise of the negative frequencies.
        spectrum = np.fft.fft(air, 1 << int(np.ceil(np.log2(len(air)))))
        spectrum[len(spectrum) // 2:] = 0
        (0.1 * np.fft.ifft(spectrum)[:len(air)].real).astype(np.float32).tofile(link.path / "a.f32")
        for ppm in (0, 1000):
            link.run("sox", "-r", RATE + RATE * ppm // 10**6, "-c", 1, "a.f32", "-b", 16, "air.wav",
                     "sinc", "300-2700", "rate", "44100")
            share = link.receive(None, 44100, name="air.wav")
            yield (f"{mode}, {ppm} ppm", f"{share:.0%} of {link.sent}",
                   "" if ppm else "90% at 0.5 dB above the clean path", ppm or share >= 0.9)


def many(programs):
    """many files and packets through one receiver, and its peak memory beside that for a tenth"""
    link = Link("fast", 9600, 0, 0)
    for kind, counts in (("files", (100, 1000)), ("packets", (8640, 86_400))):
        peaks = []
        for count in counts:
            sent = beacons(count)
            (link.path / "sent.hex").write_text("".join(f"{one.hex()}\n" for one in sent))
            for index, one in enumerate(sent if kind == "files" else ()):
                (link.path / str(index)).write_bytes(one)
            sending, receiving = (
                ([*map(str, range(count))], ["-o", f"got{count}/"]) if kind == "files" else
                (["--packets", "sent.hex", "--packet-mode", "fast"], ["--packets", "got.hex"]))
            sender = subprocess.Popen(["jscc-tx", *sending, "--to", "-"], stdout=subprocess.PIPE,
                                      cwd=link.path, stderr=subprocess.DEVNULL)
            (link.path / "got.hex").unlink(missing_ok=True)
            said = subprocess.run(["/usr/bin/time", "-f", "%M", "jscc-rx", *receiving, "--from=-"],
                                  stdin=sender.stdout, cwd=link.path, stderr=subprocess.PIPE).stderr
            peaks.append(int(said.split()[-1]) / 1024)
            sender.wait()
        got = ([one.read_bytes() for one in sorted((link.path / f"got{count}").iterdir())]
               if kind == "files" else
               [bytes.fromhex(line.split()[-1].split("|")[-1])
                for line in (link.path / "got.hex").read_text().splitlines()])
        yield (f"{count:,} {kind}", f"{len(got):,} arrived; {peaks[1]:.0f} MB, and {peaks[0]:.0f}",
               "each once, memory flat", got == sent and peaks[1] < 1.15 * peaks[0])


def doppler_limits(programs):
    """the steepest steady drift, in steps of root 2, that 80% of 20 bursts survive 3 dB above the
    clean path's figure"""
    for mode in ("file", "learnt", "robust", "normal", "fast"):
        limits = []
        for symbol_rate in (300, 1200, 9600):
            link = Link(mode, symbol_rate, 0, 0)
            sent = link.send(20)
            length = len(sent) // link.sent

            def survives(step):
                drift = 2**(round(step) / 2) / (2 * symbol_rate)**2
                chirp = np.exp(1j * np.pi * drift * (np.arange(length) - length / 2)**2)
                air = in_noise(sent * np.resize(chirp, len(sent)), 2, NEAR_DB[mode] + 3)
                return link.receive(air, 2 * symbol_rate) >= 0.8

            step = round(least(lambda step: not survives(step), -8.49, 23.51, 1.1)) - 1
            limits.append(f"{2**(step / 2):.3g} at {symbol_rate}")
        yield mode, "Hz a second: " + ", ".join(limits), "", True


def search_speed(programs):
    """searching 20 s of noise before a burst at 48 kHz on one core, with the start-up"""
    for mode in ("file", "learnt"):
        for symbol_rate in (1200, 9600):
            link = Link(mode, symbol_rate, 0, 0)
            burst = in_noise(link.send(1, "--rate", RATE), RATE / symbol_rate, 0)
            link.receive(np.r_[noise(20 * RATE, np.random.default_rng(2)), burst], RATE, "--search",
                         "15k")
            speed = link.seconds / link.cpu_seconds
            yield f"{symbol_rate}, {mode}, 15 kHz", f"{speed:.1f} times real time", 1, speed > 1
