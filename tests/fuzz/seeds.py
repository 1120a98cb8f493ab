"""The inputs that each fuzz target starts from, with what it has found before."""
import lzma
import struct
from pathlib import Path

from file_forms import BIT_FILES, LLR_FILES, MATRIX_FILES
from matrix_forms import DIALECTS
from typed_forms import AMBIGUOUS, ORDINARY

HERE = Path(__file__).parent


def frozen(pattern):
    return [path.read_bytes() for path in sorted(HERE.parent.glob(f"frozen/*/{pattern}"))]


def words(name):
    return f"simulate {name} -p 0.01,0.04 --snr -5:-4:0.5 --iterations 5 --threads=2".encode()


STREAMS = [bytes([32]) + struct.pack(">BHH", 0, 0, 33000) * 2,
           bytes([0]) + struct.pack(">BHffHHf", 44, 0, 1e-3, 0.5, 32768, 900, float("nan")),
           bytes([99]) + struct.pack(">BHHBHH", 18, 700, 9, 2, 3000, 32768)]

TARGETS = {
    "protograph": [*ORDINARY.values(), *(content for content, _ in AMBIGUOUS.values()),
                   *frozen("protograph.json")],
    "code": [*(text.encode() for text, _ in DIALECTS.values()), *frozen("*.code"),
             *MATRIX_FILES.values()],
    "values": [*BIT_FILES.values(), *LLR_FILES.values()],
    "arguments": [*map(words, ("ar4ja:64,seed=3,lifting=peg", "dp01:250", "ar3a:250,columns=sbptt",
                               "sdpc:64,n=128,p=0.07,rate=0.5", "jc04:9999999",
                               "dpc:70,mapping=off,errors=2,guesses=bp"))],
    "checkpoint": frozen("*.checkpoint"),
    "logs": [b"\xc0\x09" + bytes(8) + b"\xc0\xc0\0ab\xdb\xdc\xc0\0ac\xdb\xdd\xc0",
             b"2024-02-29 10:00:05|C0DB|7\r\n2024-02-29T10:00:01.5+01:00,0xc1 0xdb # x\n",
             b"".join(b"%d.5 00%02x%02x\n" % (i, i, 3 * i) for i in range(20))],
    "model": frozen("*.model"),
    # The rest read scripts; see their sources.
    "format2": [bytes([1, 10, 0x40, 0, 0, 0, 7]) + b"OPEN\x80",
                b"".join(bytes([3, 0, 150, piece, 2, 5, piece]) for piece in (0, 3, 2, 1)),
                b"".join(bytes([0x92, 1, 200, 60, piece, 1, 9]) for piece in (0, 1, 2, 3))],
    "codecs": [b"\0\0\0P4\n# a\n12 90\n" + b"\x0f\xf0" * 90, b"\0\0\0" + b"the text " * 9,
               b"\1\0\0\7\0\x80A\3", b"\3\0\x0f\0\2\x55\xaa\xff\2", b"\4\1\0\xf7\x33",
               b"\2\0\x3b" + lzma.compress(b"abc" * 20, lzma.FORMAT_RAW,
                                           filters=[{"id": lzma.FILTER_LZMA2}])],
    "frames": [bytes([mode, 1, 0, 0, 60, 0, 9, 0,
                      mode, 1, 0, 0, 60, 30, 9, 64, 0, 3, 127, 192, 0, 0])
               for mode in (0, 27, 62)],
    "receiver": STREAMS,
    "packets": STREAMS,
}


def write_seeds(target, folder):
    folder.mkdir(parents=True, exist_ok=True)
    found = [path.read_bytes() for path in sorted(HERE.glob(f"findings/{target}-*"))]
    paths = []
    for number, content in enumerate(TARGETS[target] + found):
        paths.append(folder / f"seed-{number}")
        paths[-1].write_bytes(content)
    return paths
