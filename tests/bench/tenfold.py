"""Time and memory at a usual size, and at ten times that: rows of (what, measured, target, met)."""
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
from gnuradio import jscc


def long_code(_, size):
    return f"jscc simulate jc04:{size} -p 0.04 --snr -5 --frames 1 --threads 1"


def alist(folder, size):
    jscc.Code(f"ar4ja:{size * 2 // 5}").export(folder / "matrix", "alist")
    return "jscc info matrix"


def protograph(folder, size):
    """AR4JA's copies, joined in a ring."""
    base, copies = jscc.Protograph("ar4ja").matrix, np.eye(size // 5, dtype=int)
    matrix = np.kron(copies, base // 2) + np.kron(np.roll(copies, 1, 1), base - base // 2)
    np.savetxt(folder / "typed", matrix)
    return f"jscc threshold typed --columns {'ssptt' * (size // 5)} -p 0.04"


def stream(folder, size):
    np.full(size * 3200, -2, np.float32).tofile(folder / "llrs")
    return "jscc decode jc04:3200 -p 0.04 -i llrs -o bits --threads 1"


def message(folder, size):
    np.packbits(jscc.bernoulli(size // 1000, 8000, 0.04)).tofile(folder / "data")
    return "jscc-tx data --to - | jscc-rx --from - -o copy"


def result(folder, size):
    words = f"jscc simulate ar4ja:400 -p 0.04 --snr -6:-4:{2 / size} --frames 10 --json > result"
    subprocess.run(words, shell=True, check=True, cwd=folder)
    return "jscc-plot result -o plot.png"


JOBS = (("source bits of a code", long_code, 12_800), ("columns of an alist", alist, 6_000),
        ("columns of a protograph", protograph, 40), ("frames to decode", stream, 2_000),
        ("bytes over the link", message, 500_000), ("points to plot", result, 100))


def cost(words, folder):
    """Seconds, and the most megabytes that one of its processes held, as GNU time sees them."""
    started = time.perf_counter()
    subprocess.run(["time", "-f", "%M", "-o", "peak", "sh", "-ec", words], cwd=folder, check=True,
                   capture_output=True)
    return time.perf_counter() - started, int((folder / "peak").read_text()) / 1000


def tenfold(_):
    """time and memory at a usual size, and at ten times that"""
    for what, job, usual in JOBS:
        with tempfile.TemporaryDirectory() as name:
            small, large = (cost(job(Path(name), size), Path(name)) for size in (usual, 10 * usual))
        yield (f"{usual:,} {what}", f"{small[0]:.2f} s and {small[1]:.0f} MB; "
               f"then {large[0]:.2f} s and {large[1]:.0f} MB", None, True)
