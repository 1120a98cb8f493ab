"""Files and messages in link format 2, over the path of the part "link". Each part yields rows of
(what, measured, target, met). Symbols count everything on the air."""
import filecmp
import json
import os
import subprocess
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
from error_rates import SEED
from gnuradio import jscc
from releases import ROOT, Measured, this_release

DEFAULT_SNR_DB = -5.9
BURST_SYMBOLS = 14180
MOST_SYMBOLS_A_BIT = {-10: 17, -8: 9, -3: 3.0, 0: 1.9}
LARGE_FILE_BYTES = 250_000_000


def random_bytes(length, density=0.5):
    random = np.random.default_rng(SEED)
    if density == 0.5:
        return random.bytes(length)
    return np.packbits(random.random(8 * length, np.float32) < density).tobytes()


def send(programs, data, code="auto", mode=DEFAULT_SNR_DB, path=None, count=1, loss=0, trials=1):
    """`count` is the number of passes. The path's SNR is the mode's unless it is given."""
    with tempfile.NamedTemporaryFile() as file:
        Path(file.name).write_bytes(data)
        words = [programs / "bench_messages", file.name, code, mode, mode if path is None else path,
                 count, loss, trials, SEED]
        result = json.loads(subprocess.check_output(map(str, words)))
    assert not result["wrong"], "wrong bytes were delivered"
    return result


def modes(programs):
    """a file of about 2000 frames of random bytes in each mode, in one pass at the mode's SNR"""
    def measure(job):
        code, mode = job
        data = random_bytes(2000 * (mode["bytes"] - 18))
        result = send(programs, data, code, mode["snr_db"])
        frames = result["bursts"] // mode["copies"]
        lost = frames - (result["good"] if mode["copies"] == 1 else result["combined"])
        cost = result["symbols"] / (8 * len(data))
        limit = MOST_SYMBOLS_A_BIT.get(mode["snr_db"]) if code == "auto:12800" else None
        return (f"{code} at {mode['snr_db']:g} dB",
                f"{cost:.2f} symbols a bit, {1 / cost:.3f} bits a symbol; {lost} of {frames} "
                f"frames lost; {'whole' if result['whole'] else 'incomplete'}",
                f"whole, at most {limit}" if limit else "whole",
                result["whole"] and cost <= (limit or cost))

    jobs = [(code, mode) for code in ("auto:12800", "auto:3200")
            for mode in jscc.Code(code).info()["auto"]["modes"]]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        yield from pool.map(measure, jobs)


def shortest_form(path):
    commands = [["brotli", "-c", "-q", "11"], ["xz", "-c9e"]]
    if path.read_bytes().startswith(b"P4"):
        commands.append(["pbmtojbg", "-q"])
    return min(len(subprocess.check_output([*words, path])) for words in commands)


def files(programs):
    """each file in the folder $JSCC_BENCH_FILES (default: docs), in one pass at -5.9 dB"""
    trials = 5
    for path in sorted(Path(os.environ.get("JSCC_BENCH_FILES", ROOT / "docs")).iterdir()):
        bits = 8 * shortest_form(path)
        result = send(programs, path.read_bytes(), trials=trials)
        yield (path.name, f"{result['bursts'] // trials} bursts, {result['symbols'] / bits:.2f} "
               f"symbols for each bit of {bits // 8} bytes; whole {result['whole']} of {trials}",
               "whole, at most 5.1 and two bursts",
               result["whole"] == trials and result["symbols"] <= 5.1 * bits + 2 * BURST_SYMBOLS)
    result = send(programs, random_bytes(1_000_000, 0.04))
    yield ("1 MB of density 0.04", f"{result['symbols'] / 8e6:.3f} symbols a bit; whole "
           f"{result['whole']} of 1", "at most 1.25", result["whole"] and result["symbols"] <= 1e7)
    result = send(programs, random_bytes(75), "auto:3200", trials=2000)
    yield ("75 random bytes, auto:3200", f"{result['symbols']} symbols; whole {result['whole']} of "
           "2000", "one burst of at most 4100", result["symbols"] <= 4100)


def repair(programs):
    """a file of 1000 frames at -5.9 dB, with bursts lost at random"""
    for loss, least in ((0.01, 19), (0.02, 0)):
        result = send(programs, random_bytes(353_500), loss=loss, trials=20)
        yield (f"{loss:.0%} of {result['bursts'] // 20} bursts lost",
               f"whole in one pass {result['whole']} times in 20",
               f"{least} or more" if least else "", result["whole"] >= least)


def passes(programs):
    """100 kB of random bytes at the default rate, sent several times over too weak a path"""
    for code, snr_db, count, needed in (("auto", -8.5, 2, True), ("auto", -10, 3, False),
                                        ("auto", -10, 4, True), ("auto", -11, 5, False),
                                        ("jc04:12800", -8.5, 2, False),
                                        ("jc04:12800", -8.5, 3, True)):
        result = send(programs, random_bytes(100_000), code, path=snr_db, count=count, trials=5)
        yield (f"{code}, {count} passes at {snr_db} dB", f"whole {result['whole']} times in 5",
               "whole" if needed else "", result["whole"] == 5 or not needed)


def write_large_file(path):
    """Its parts take turns: text, which is the slowest to compress, sparse bits, and zeros."""
    random = np.random.default_rng(SEED)
    words = np.array((ROOT / "LICENSE").read_bytes().split(), object)
    part = LARGE_FILE_BYTES // 100
    with open(path, "wb") as file:
        for index in range(100):
            if index % 10 == 0:
                file.write(b" ".join(random.choice(words, part // 4))[:part])
            else:
                density = 0.002 if index % 10 < 4 else 0
                file.write(np.packbits(random.random(8 * part, np.float32) < density).tobytes())


def pipe_file(release, folder):
    sender = Measured([release / "jscc-tx", folder / "sent", "--to", "-"], stdout=subprocess.PIPE)
    receiver = Measured([release / "jscc-rx", "--from", "-", "-o", folder / "got"],
                        stdin=sender.process.stdout)
    sender.process.stdout.close()
    ends = receiver.wait(), sender.wait()
    assert filecmp.cmp(folder / "sent", folder / "got", shallow=False)
    (folder / "got").unlink()
    return ends


def time_sender(folder):
    """Plays a radio of 2 million symbols a second, which cannot store up more than 0.5 s. Returns
    the seconds to the first burst, those on the air, and those for which the radio ran dry."""
    bytes_a_second, buffered = 2e6 * 2 * 8, 0.5
    started = time.monotonic()
    with subprocess.Popen(["jscc-tx", folder / "sent", "--to", "-"], stdout=subprocess.PIPE,
                          stderr=subprocess.DEVNULL) as sender:
        sender.stdout.read(1)
        first = time.monotonic()
        on_air = dry = 0
        while on_air < 240 and (chunk := sender.stdout.read(1 << 20)):
            on_air += len(chunk) / bytes_a_second
            ahead = first + dry + on_air - time.monotonic()
            dry += max(-ahead, 0)
            time.sleep(max(ahead - buffered, 0))
        sender.kill()
    return first - started, on_air, dry


def large_file(programs):
    """250 MB of text, sparse bits and zeros from jscc-tx to jscc-rx"""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_large_file(folder / "sent")
        start, on_air, dry = time_sender(folder)
        yield ("at 2 million symbols a second", f"the first burst after {start:.1f} s; the radio "
               f"waited {dry:.1f} s in {on_air:.0f} s", "at most 1%", dry <= on_air / 100)
        for end, run in zip(("jscc-rx", "jscc-tx"), pipe_file(this_release(), folder)):
            yield (end, f"{run.megabytes:.0f} MB, {run.seconds:.0f} s", "under 350 MB",
                   run.megabytes < 350)
