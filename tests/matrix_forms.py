"""Parity-check matrices in the dialects of alist and QC. The fuzzer starts from these too."""
import numpy as np

CIRCULANT = 12

# Every column has three blocks, so each block row sums to the same word, and the rank is short.
SHIFTS = [[row * column % CIRCULANT for column in (0, 1, 2, 3, 5, 7, 8)] for row in (0, 1, 5)]


def expand(shifts):
    """An entry is a shift, -1, or a tuple of shifts."""
    def block(entry):
        rolled = [np.roll(np.eye(CIRCULANT, dtype=int), shift, 1) for shift in np.ravel(entry)]
        return sum(rolled) * (entry != -1)
    return np.block([[block(entry) for entry in row] for row in shifts])


def qc(shifts, sent=()):
    rows = [["&".join(map(str, np.ravel(entry))) for entry in row] for row in shifts]
    lines = [[len(shifts[0]), len(shifts), CIRCULANT], [], *rows, [], sent]
    return "".join(" ".join(map(str, line)) + "\n" for line in lines)


def alist(matrix, padded=False, both_halves=True):
    halves = [[list(np.flatnonzero(row) + 1) for row in half] for half in (matrix.T, matrix)]
    degrees = [list(map(len, half)) for half in halves]
    lines = [matrix.T.shape, map(max, degrees), *degrees]
    for half, own in zip(halves[:1 + both_halves], degrees):
        lines += [entries + [0] * (max(own) - len(entries)) * padded for entries in half]
    return "".join(" ".join(map(str, line)) + "\n" for line in lines)


IRREGULAR = [[0, 3, -1, 7, 1, -1], [4, -1, 9, 2, 0, 0], [5, 11, 6, 8, -1, 0]]
PARALLEL = [[(0, 5), 3, -1, 7, 1, -1], [4, -1, (1, 2, 9), 2, 0, 0], [5, 11, 6, 8, -1, 0]]
ALIST = alist(expand(IRREGULAR))

# Each with the shifts of its matrix.
DIALECTS = {
    "alist": (ALIST, IRREGULAR),
    "padded": (alist(expand(IRREGULAR), padded=True), IRREGULAR),
    "one-half": (alist(expand(IRREGULAR), padded=True, both_halves=False), IRREGULAR),
    "swapped": (alist(expand(IRREGULAR).T), IRREGULAR),
    "untidy": ("# a comment\n" + ALIST.replace(" ", "\t").replace("\n", " \r\n"), IRREGULAR),
    "deficient": (alist(expand(SHIFTS)), SHIFTS),
    "qc": (qc(IRREGULAR), IRREGULAR),
    "qc-deficient": (qc(SHIFTS), SHIFTS),
    "qc-parallel": (qc(PARALLEL), PARALLEL),
}
