"""Bits, LLRs and dense matrices as people save them. The fuzzer starts from these too."""
import io

import numpy as np
from gnuradio import jscc
from PIL import Image

NAME = "ar4ja:300"
CODE = jscc.Code(NAME)
BITS = jscc.bernoulli(3, CODE.k, 0.04)
SENT = CODE.encode(BITS)
LLRS = jscc.transmit(SENT, -1, CODE.rate)


def npy(array):
    file = io.BytesIO()
    np.save(file, array)
    return file.getvalue()


def text(array, form="%d", separator=" ", **options):
    file = io.StringIO()
    np.savetxt(file, array, form, separator, **options)
    return file.getvalue()


def pbm(bits):
    file = io.BytesIO()
    Image.fromarray(bits == 0).save(file, "PPM")
    return file.getvalue()


BIT_FILES = {
    "npy": npy(BITS.astype(bool)), "fortran": npy(np.asfortranarray(BITS.reshape(3, 10, 30) * 1.0)),
    "digits": text(BITS, separator="").encode(), "floats": text(BITS, "%.18e", header="x").encode(),
    "excel": ("\ufeffsep=;\r\n" + text(BITS, "%d,0", ";", newline="\r\n")).encode(),
    "powershell": text(BITS, separator=",").encode("utf-16"), "list": str(BITS.tolist()).encode(),
    "words": text(BITS.astype(bool), "%s", ",").upper().encode(), "pbm": pbm(BITS),
    "plain pbm": b"P1\n# a mask\n300 3\n" + text(BITS).encode(),
}

LLR_FILES = {
    "npy": npy(LLRS.astype(">f8")), "csv": text(LLRS, "%.3f", ",").encode(),
    "german": text(LLRS, "%.3f", ";").replace(".", ",").encode("cp1252"),
    "column": text(LLRS.ravel(), "%.3f").replace(".", ",").replace("-", "\u2212").encode(),
    "integers": text(np.rint(LLRS), "%d", ",").encode(),
}

SHIFTS = np.array([[0, 1, 3, 0, -1, -1], [2, -1, 1, 0, 0, -1], [5, 4, -1, -1, 0, 0]])
MATRIX = np.block([[np.roll(np.eye(23, dtype=int), shift, 1) * (shift >= 0) for shift in row]
                   for row in SHIFTS])
ONES = np.argwhere(MATRIX)[::-1] + 1
MATRIX_FILES = {
    "h.npy": npy(MATRIX.astype(bool)), "h.csv": text(MATRIX, separator=";").encode("utf-16"),
    "h.txt": text(MATRIX, separator="").encode(), "floats": text(MATRIX, "%.18e").encode(),
    "h.mtx": ("%%MatrixMarket matrix coordinate pattern general\n%\n"
              f"69 138 {len(ONES)}\n{text(ONES)}").encode(),
    "wifi.txt:z=23": text(SHIFTS).replace("-1", "\u2013").encode(), "s.npy:z=23": npy(SHIFTS),
}
