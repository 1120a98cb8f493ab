"""Searching for protographs. Ctrl-C ends a search, and it returns its best so far."""
from dataclasses import dataclass
from typing import Any, Callable, Iterable, Optional, Union

from . import _native
from .code import PathLike
from .design import or_none
from .protograph import Protograph, ProtographLike

# The keywords that only some searches take.
OWNERS = {"puncture_any": ["fstct"], "link_any": ["link"], "keep_columns": ["complexity"],
          "source_rows": ["link", "complexity"], "strategy": ["fstct", "link", "complexity"]}

# With several values, a search lowers the largest gap to the Shannon limit among them.
Probabilities = Union[float, Iterable[float]]


@dataclass(frozen=True)
class SearchProgress:
    checking: bool  # the search is over, and its finalists are being checked
    done: float  # the share of this stage
    candidates: int
    best_db: Optional[float]


@dataclass(frozen=True)
class SearchOptions:
    """The keywords of the searches: `jscc search`'s options. None is its default."""

    min_source_threshold: Optional[float] = None
    min_distance_ratio: Optional[float] = None
    max_threshold_db: Optional[float] = None
    max_entry: Optional[int] = None
    max_edges: Optional[int] = None
    min_row_degree: Optional[int] = None
    max_row_degree: Optional[int] = None
    max_column_degree: Optional[int] = None
    min_source_degree: Optional[int] = None
    max_degree_one: Optional[int] = None
    max_degree_two: Optional[int] = None
    puncture_any: bool = False
    link_any: bool = False
    keep_columns: Optional[int] = None
    source_rows: Optional[int] = None
    iterations: Optional[int] = None
    method: str = "pexit"
    model: str = "awgn"
    strategy: str = "auto"
    population: Optional[int] = None
    generations: Optional[int] = None
    finalists: Optional[int] = None
    check_density: bool = True
    seed: Optional[int] = None
    threads: Optional[int] = None
    checkpoint: Optional[PathLike] = None  # only for annealing
    progress: Optional[Callable[[SearchProgress], Optional[bool]]] = None  # False ends the search
    target: Union[float, str, None] = None

    def _report(self, checking: bool, done: float, candidates: int, best_db: float) -> bool:
        state = SearchProgress(checking, done, candidates, or_none(best_db))
        answer = self.progress(state) if self.progress else None
        return answer is None or bool(answer)


@dataclass(frozen=True)
class Finalist:
    protograph: Protograph
    channel_threshold_db: float
    density_threshold_db: Optional[float]
    source_threshold: Optional[float]
    tmdr: Optional[float]  # only with min_distance_ratio
    largest_gap_db: Optional[float] = None  # to the Shannon limit, among the values of p


@dataclass(frozen=True)
class SearchResult:
    best: list[Finalist]  # best first
    strategy: str
    candidates: int
    interrupted: bool


def _options(search: str, keywords: dict[str, Any]) -> SearchOptions:
    for name, value in keywords.items():
        if search not in OWNERS.get(name, search):
            raise TypeError(f"search_{search}() has no keyword {name!r}")
        if isinstance(value, int) and value < 0 and name != "max_threshold_db":
            raise ValueError(f"{name} cannot be {value}")
    return SearchOptions(**keywords)


def _listed(p: Probabilities) -> list[float]:
    return list(p) if isinstance(p, Iterable) else [p]


def _result(found: Any) -> SearchResult:
    best, strategy, candidates, interrupted = found
    finalists = [Finalist(Protograph(native), channel, *map(or_none, others))
                 for native, channel, *others in best]
    return SearchResult(finalists, strategy, candidates, interrupted)


def search_fstct(rows: int, columns: str, p: Probabilities, **options: Any) -> SearchResult:
    """Generic protographs: first the source threshold, then the channel threshold."""
    return _result(_native.search_fstct(rows, columns, _listed(p), _options("fstct", options)))


def search_anneal(columns: str, p: Probabilities, **options: Any) -> SearchResult:
    """Large protographs, by annealing."""
    return _result(_native.search_anneal(columns, _listed(p), _options("anneal", options)))


def search_link(protograph: ProtographLike, p: Probabilities, *, columns: Optional[str] = None,
                **options: Any) -> SearchResult:
    """The linking matrix of a double protograph."""
    given = Protograph(protograph, columns)._native
    return _result(_native.search_link(given, _listed(p), _options("link", options)))


def search_complexity(protograph: ProtographLike, p: Probabilities, iterations: int, *,
                      columns: Optional[str] = None, **options: Any) -> SearchResult:
    """The channel matrix of a double protograph, for few iterations and a budget of edges."""
    given = Protograph(protograph, columns)._native
    settings = _options("complexity", {"iterations": iterations, **options})
    return _result(_native.search_complexity(given, _listed(p), settings))
