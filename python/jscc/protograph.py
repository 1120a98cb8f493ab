"""Protographs: the small graphs that LDPC codes are many copies of."""
import functools
import os
from typing import Any, Optional, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from .code import Code, PathLike
from .interrupts import interruptibly

ProtographLike = Union["Protograph", Code, PathLike, ArrayLike]


def _open(source: Any, columns: Optional[str], design_p: float) -> Any:
    if isinstance(source, _native.Protograph):
        return source
    if isinstance(source, (str, bytes, os.PathLike)):
        return _native.Protograph.open(source, columns)
    if isinstance(source, Code):
        source = Protograph(_native.Protograph.of_code(source._shared))
    if isinstance(source, Protograph):
        if columns is None:
            return source._native
        source, design_p = source.matrix, source.design_p
    try:
        matrix = np.asarray(source, float)
    except (TypeError, ValueError):
        matrix = np.empty(0)
    if matrix.ndim != 2:
        raise ValueError("a protograph's matrix must be rows of numbers, all of one length")
    return _native.Protograph.from_matrix(matrix, columns, design_p)


class Protograph:
    """A catalogue name, a file, a Code's own, or a matrix: Protograph([[3, 3]], "bt").

    `columns` has a letter a column: s source, p punctured, t transmitted, b both s and t.
    `design_p` is for a matrix; the others know theirs.
    """

    def __init__(self, source: ProtographLike, columns: Optional[str] = None, *,
                 design_p: float = 0.04) -> None:
        self._native = _open(source, columns, design_p)
        name, roles, matrix, own_p, rate = self._native.describe()
        self.name: str = name
        self.columns: str = roles
        self.matrix: NDArray[np.int64] = np.array(matrix, np.int64)
        self.matrix.flags.writeable = False
        self.design_p: float = own_p
        self.rate: float = rate

    def __repr__(self) -> str:
        return f"Protograph({self.matrix.tolist()}, {self.columns!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        return (functools.partial(Protograph, design_p=self.design_p), (self.matrix, self.columns),
                {"name": self.name})

    def lift(self, k: int, *, seed: int = 0, lifting: str = "qc") -> Code:
        """A code with k source bits, as `jscc lift` builds it."""
        return Code(interruptibly(self._native.lift, k, lifting, seed))

    def save(self, path: PathLike) -> None:
        """Writes a JSON file that every command takes."""
        self._native.save(path)
