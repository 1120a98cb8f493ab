"""Checks the arrays that users pass, so that nothing is silently converted."""
from typing import Any, Callable, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

Bits = NDArray[np.uint8]
Llrs = NDArray[np.float32]
Seed = Union[int, np.random.Generator]


def as_bits(values: ArrayLike) -> Bits:
    array = np.frombuffer(values, np.uint8) if isinstance(values, bytes) else np.asarray(values)
    wrong = np.flatnonzero(~np.isin(array, (0, 1)) if array.dtype != np.uint8 else array > 1)
    if wrong.size:
        raise ValueError(f"value {wrong[0]} is {array.item(int(wrong[0]))!r}, but bits are 0 or 1")
    return np.ascontiguousarray(array, dtype=np.uint8)


def as_llrs(values: ArrayLike) -> Llrs:
    array = np.asarray(values)
    if array.dtype.kind not in "fi":
        raise ValueError(f"LLRs must be signed real numbers, not {array.dtype}")
    with np.errstate(over="ignore"):
        return np.ascontiguousarray(array, dtype=np.float32)


def as_rows(array: NDArray[Any], width: int, what: str) -> NDArray[Any]:
    """A frame a row, from frames end to end or along the last axis."""
    if array.ndim > 1 and array.shape[-1] != width:
        raise ValueError(f"the last axis has {array.shape[-1]} {what}, but a frame has {width}")
    if array.size % width:
        raise ValueError(f"partial last frame: it has {array.size % width} of {width} {what}")
    return array.reshape(-1, width)


def shaped_like(rows: NDArray[Any], given: NDArray[Any]) -> NDArray[Any]:
    """Undoes as_rows() for frames of another width."""
    return rows.reshape(given.shape[:-1] + rows.shape[-1:]) if given.ndim > 1 else rows.reshape(-1)


def as_seed(seed: Seed) -> int:
    """A generator gives a new seed each time."""
    return int(seed.integers(2**63)) if isinstance(seed, np.random.Generator) else seed


def as_reals(values: ArrayLike, what: str) -> NDArray[np.float64]:
    array = np.asarray(values)
    if array.dtype.kind not in "fiu":
        raise TypeError(f"{what} must be a real number, or an array of them, and not {values!r}")
    return array.astype(np.float64)


def elementwise(function: Callable[..., float], *arguments: ArrayLike) -> Any:
    """Returns a float for numbers, and for arrays an array of their broadcast shape."""
    together = np.broadcast(*map(np.asarray, arguments))
    values = [function(*(np.asarray(one).item() for one in each)) for each in together]
    return np.reshape(values, together.shape) if together.shape else float(values[0])
