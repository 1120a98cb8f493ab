"""The inputs that each fuzz target starts from, with what it has found before."""
import struct
from pathlib import Path

from matrix_forms import DIALECTS
from typed_forms import AMBIGUOUS, ORDINARY

HERE = Path(__file__).parent


def frozen(pattern):
    return [path.read_bytes() for path in sorted(HERE.parent.glob(f"frozen/*/{pattern}"))]


def words(name):
    return f"simulate {name} -p 0.01,0.04 --snr -5:-4:0.5 --iterations 5 --threads=2".encode()


TARGETS = {
    "protograph": [*ORDINARY.values(), *(content for content, _ in AMBIGUOUS.values()),
                   *frozen("protograph.json")],
    "code": [*(text.encode() for text, _ in DIALECTS.values()), *frozen("*.code")],
    "arguments": [*map(words, ("ar4ja:64,seed=3,lifting=peg", "dp01:250", "ar3a:250,columns=sbptt",
                               "sdpc:64,n=128,p=0.07,rate=0.5", "jc04:9999999",
                               "dpc:70,mapping=off,errors=2,guesses=bp"))],
    "checkpoint": frozen("*.checkpoint"),
    # These two read scripts; see their sources.
    "frames": [bytes([mode, 1, 0, 0, 60, 0, 9, 0,
                      mode, 1, 0, 0, 60, 30, 9, 64, 0, 3, 127, 192, 0, 0])
               for mode in (0, 27, 62)],
    "receiver": [bytes([32]) + struct.pack(">BHH", 0, 0, 33000) * 2,
                 bytes([0]) + struct.pack(">BHffHHf", 44, 0, 1e-3, 0.5, 32768, 900, float("nan")),
                 bytes([99]) + struct.pack(">BHHBHH", 18, 700, 9, 2, 3000, 32768)],
}


def write_seeds(target, folder):
    folder.mkdir(parents=True, exist_ok=True)
    found = [path.read_bytes() for path in sorted(HERE.glob(f"findings/{target}-*"))]
    paths = []
    for number, content in enumerate(TARGETS[target] + found):
        paths.append(folder / f"seed-{number}")
        paths[-1].write_bytes(content)
    return paths
