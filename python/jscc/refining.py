"""Improving a lifted code, and finding its error floor. SNRs are per source bit, in dB."""
from dataclasses import dataclass
from typing import Any, Callable, Optional, Union

from . import _native
from .code import Code, PathLike
from .interrupts import interruptibly


@dataclass(frozen=True)
class Refinement:
    rounds: int
    changes: int
    snr_db: float  # at which the code is tried; FER 0.01 comes a little above it
    floor_fer: float
    floor_db: float
    interrupted: bool


@dataclass(frozen=True)
class WeakSets:
    """All sets that were found with the same weights. Without open checks they are codewords."""

    source_bits: int
    sent_bits: int
    open_checks: int
    count: int
    fer: float


@dataclass(frozen=True)
class Floor:
    """The search misses sets, so the real floor usually lies between `fer` and `fer_high`."""

    fer: float  # what the sets explain
    sets: list[WeakSets]  # the worst first
    fer_high: float = 1.0


def search_refine(code: Union[Code, PathLike], p: Optional[float] = None, *,
                  rounds: Optional[int] = None, max_floor: Optional[float] = None,
                  floor_effort: Optional[int] = None, floor_price: Optional[float] = None,
                  seed: int = 1, threads: int = 0, checkpoint: Optional[PathLike] = None,
                  progress: Optional[Callable[[Refinement], Optional[bool]]] = None
                  ) -> tuple[Code, Refinement]:
    """As `jscc search refine`. Ctrl-C, or False from `progress`, ends it with the best so far."""
    def report(state: Any) -> bool:
        answer = progress(Refinement(*state)) if progress else None
        return answer is None or bool(answer)

    refined, state = _native.refine(code, p, rounds, max_floor, floor_effort, floor_price, seed,
                                    threads, checkpoint, report)
    return Code(refined), Refinement(*state)


def estimate_floor(code: Union[Code, PathLike], *, snr_db: float,
                   p: Optional[float] = None) -> Floor:
    """As `jscc info --floor`."""
    own = code if isinstance(code, Code) else Code(code)
    fer, sets, fer_high = interruptibly(_native.estimate_floor, own._shared,
                                        own.design_p if p is None else p, snr_db)
    return Floor(fer, [WeakSets(*one) for one in sets], fer_high)
