"""Reading what is to be drawn. Every fault of a file is found here, so that its name is at hand."""
import json
import os
import sys
from dataclasses import dataclass
from typing import Any, Callable, Optional, Union

import numpy as np
from gnuradio import jscc
from gnuradio.jscc.reference_curve import name_pattern
from numpy.typing import NDArray

Values = NDArray[np.float64]

VERSION = 1
LARGEST_FILE = 64 << 20
# The keys of a point, each with its range. Those of the second table may be null or missing.
POINT_KEYS = {"snr_db": (-1e18, 1e18), "fer": (0, 1), "fer_low": (0, 1), "fer_high": (0, 1)}
OPTIONAL_KEYS = {"ber": (0, 1), "raw_ber": (0, 1), "raw_ber_theory": (0, 1), "frames": (0, 1e19),
                 "mean_iterations": (0, 1e18), "sent_ber": (0, 1)}
SNR_UNITS = {"source": "source bit", "symbol": "symbol", "compressed": "compressed bit"}


@dataclass
class Result:
    path: str
    label: str


@dataclass
class Rates(Result):
    protograph: str
    p: float
    model: str
    unit: str
    limit_db: float
    finite_limit: tuple[tuple[float, float], ...]  # SNRs and their FERs
    settings: tuple[str, ...]  # the decoder, its iterations, and its p
    points: list[dict[str, float]]  # with the keys of POINT_KEYS, in order of their SNR
    frames_of: tuple[Any, ...]  # Curves with the same value have the same frames and channel.
    role: str = ""  # "measured" on a link, or simulated as the "reference" for that
    size: Optional[tuple[int, int]] = None  # a frame's source bits, and its symbols

    def column(self, key: str) -> Values:
        return np.array([point.get(key, np.nan) for point in self.points])


@dataclass
class Measured(Result):
    """A curve from a link. Its SNR is per symbol."""

    pattern: dict[str, Any]
    points: list[dict[str, float]]
    warnings: list[str]


@dataclass
class Thresholds(Result):
    protograph: str
    model: str
    unit: str
    p: Values
    iterations: Values
    threshold_db: Values
    limit_db: Values


@dataclass
class Chart(Result):
    p: float
    a_priori: Values
    inner: Values
    outer: Values
    setting: str = ""  # the SNR, if the chart is not that of the source alone


@dataclass
class Trajectory(Result):
    p: float
    snr_db: float
    unit: str
    predicted: Values
    measured: Optional[Values]


@dataclass
class Zigzag(Result):
    snr_db: float
    unit: str
    from_channel: Values
    from_source: Values


@dataclass
class Weights(Result):
    tmdr: float
    marginal: bool
    weights: Values
    exponents: Values


@dataclass
class History(Result):
    unit: str
    limit_db: float
    candidates: Values
    threshold_db: Values


@dataclass
class Graph(Result):
    protograph: jscc.Protograph


@dataclass
class Stream(Result):
    mean_bytes: float
    mean_surprise: float
    gain_db: float
    kinds: list[tuple[float, Values]]  # each one's number of packets, and its bytes' surprise
    surprises: Values


Drawable = Union[Rates, Measured, Thresholds, Chart, Trajectory, Zigzag, Weights, History, Graph,
                 Stream]


class Fields:
    """A JSON object, whose readers name the key that is missing or wrong. Null reads as NaN."""

    def __init__(self, data: Any) -> None:
        if not isinstance(data, dict):
            raise ValueError("it is not a result of jscc")
        self.data = data

    def get(self, key: str, kind: Any, what: str) -> Any:
        if key not in self.data:
            raise ValueError(f'"{key}" is missing')
        if not isinstance(self.data[key], kind) or self.data[key] == []:
            raise ValueError(f'"{key}" must be {what}')
        return self.data[key]

    def text(self, key: str) -> str:
        return str(self.get(key, str, "text"))

    def number(self, key: str, least: float = -1e18, most: float = 1e18) -> float:
        value = self.get(key, (int, float, type(None)), "a number")
        if value is not None and (isinstance(value, bool) or not least <= value <= most):
            raise ValueError(f'"{key}" is out of range: {value}')
        return np.nan if value is None else float(value)

    def count(self, key: str, least: int = 1) -> float:
        self.get(key, int, "a whole number")
        return self.number(key, least, 1e9)

    def numbers(self, key: str, like: Optional[Values] = None) -> Values:
        values = [Fields({key: item}).number(key) for item in self.get(key, list, "a list")]
        if like is not None and len(values) != len(like):
            raise ValueError(f'"{key}" has {len(values)} values, and not {len(like)}')
        return np.array(values)

    def objects(self, key: str) -> list["Fields"]:
        return [Fields(item) for item in self.get(key, list, "a list, and not empty")]

    def column(self, rows: str, key: str, least: float = -1e18, most: float = 1e18, *,
               optional: bool = False) -> Values:
        values = np.array([row.number(key, least, most) for row in self.objects(rows)])
        if not optional and np.isnan(values).any():
            raise ValueError(f'"{key}" must be a number')
        return values

    def unit(self) -> str:
        if self.text("snr_per") not in SNR_UNITS:
            raise ValueError(f'"snr_per" must be one of {", ".join(SNR_UNITS)}')
        return SNR_UNITS[self.text("snr_per")]

    def protograph(self) -> jscc.Protograph:
        return jscc.Protograph(self.get("matrix", list, "a list of rows"), self.text("columns"))


def _decoder_settings(fields: Fields) -> tuple[str, ...]:
    told = fields.data.get("decoder_p")
    paths = f" of {fields.data['list_size']} paths" if "list_size" in fields.data else ""
    return (f"{fields.data.get('decoder', 'unknown')} decoder{paths}",
            f"{fields.data.get('max_iterations', '?')} iterations",
            "" if fields.data.get("separate_bits")
            else "p known" if told in (None, fields.data.get("p"))
            else "p estimated" if told == "auto" else f"p taken for {told}")


def _points(fields: Fields) -> list[dict[str, float]]:
    columns = {key: fields.column("points", key, *limits) for key, limits in POINT_KEYS.items()}
    points = [{**{key: values[index] for key, values in columns.items()},
               **{key: row.number(key, *limits) if key in row.data else np.nan
                  for key, limits in OPTIONAL_KEYS.items()}}
              for index, row in enumerate(fields.objects("points"))]
    return sorted(points, key=lambda point: point["snr_db"])


def _measurement(path: str, fields: Fields) -> list[Drawable]:
    if "pattern" not in fields.data:
        raise ValueError("it has no curve; that takes jscc-rx --pattern -o FILE")
    if fields.data.get("plans_differ"):
        raise ValueError("the two ends had different plans, so its counts mean nothing")
    own = Fields(fields.get("pattern", dict, "an object"))
    pattern = {"k": int(own.count("k")), "n": int(own.count("n")), "p": own.number("p", 1e-9, 1),
               "max_iterations": int(own.count("max_iterations", 0)),
               "decoder": own.text("decoder"),
               **{key: own.get(key, (str, type(None)), "text")
                  for key in ("code", "fingerprint", "packet_mode")}, "mode": None}
    if own.data.get("mode"):
        mode = Fields(own.data["mode"])
        pattern["mode"] = {"k": int(mode.count("k")), "snr_db": mode.number("snr_db")}
    return [Measured(path, name_pattern(pattern), pattern, _points(fields),
                     list(map(str, fields.data.get("warnings") or ())))]


def _simulation(path: str, fields: Fields) -> list[Drawable]:
    code = fields.text("code")
    label = f"separate, with {code}" if fields.data.get("separate_bits") else code
    limit: tuple[tuple[float, float], ...] = ()
    if "finite_length_limit" in fields.data:
        limit = tuple(zip(fields.column("finite_length_limit", "snr_db", optional=True),
                          fields.column("finite_length_limit", "fer", 0, 1)))
    size = None
    if "n" in fields.data:
        size = (int(fields.count("separate_bits" if fields.data.get("separate_bits") else "k")),
                int(fields.count("n")))
    return [Rates(path, label, code.partition(":")[0], fields.number("p"), fields.text("channel"),
                  fields.unit(), fields.number("shannon_limit_db"),
                  tuple(pair for pair in limit if not np.isnan(pair[0])), _decoder_settings(fields),
                  _points(fields), (fields.data.get("fingerprint"), fields.number("p"),
                                    fields.text("channel"), fields.data.get("separate_bits") or 0),
                  size=size)]


def _thresholds(path: str, fields: Fields) -> list[Drawable]:
    name, method = fields.text("protograph"), fields.text("method")
    model = fields.text("channel")
    unusual = ", ".join(word for word in (model, method) if word not in ("awgn", "pexit"))
    return [Thresholds(path, f"{name} ({unusual})" if unusual else name, name, model, fields.unit(),
                       fields.column("rows", "p", 0, 1),
                       fields.column("rows", "iterations", 1),
                       fields.column("rows", "channel_threshold_db", optional=True),
                       fields.column("rows", "shannon_limit_db", optional=True))]


def _exit(path: str, fields: Fields) -> list[Drawable]:
    if fields.text("method") == "b-exit":
        from_channel = fields.numbers("from_channel")
        return [Zigzag(path, fields.text("code"), fields.number("snr_db"), fields.unit(),
                       from_channel, fields.numbers("from_source", from_channel))]
    name, a_priori = fields.text("protograph"), fields.numbers("a_priori")
    found: list[Drawable] = []
    for curves in fields.objects("curves"):
        p = curves.number("p")
        if curves.data.get("inner_at_snr") is not None:
            found.append(Chart(path, name, p, a_priori, curves.numbers("inner_at_snr", a_priori),
                               curves.numbers("outer_at_snr", a_priori),
                               f", {fields.number('snr_db'):g} dB per {fields.unit()}"))
        elif curves.data.get("inner") is not None:
            found.append(Chart(path, name, p, a_priori, curves.numbers("inner", a_priori),
                               curves.numbers("outer", a_priori)))
        if curves.data.get("predicted") is not None:
            predicted = curves.numbers("predicted")
            measured = curves.numbers("measured", predicted) if "code" in fields.data else None
            found.append(Trajectory(path, name if measured is None else fields.text("code"), p,
                                    fields.number("snr_db"), fields.unit(), predicted, measured))
    if not found:
        raise ValueError("it has no curves")
    return found


def _distance(path: str, fields: Fields) -> list[Drawable]:
    weights = fields.numbers("weights")
    return [Weights(path, fields.text("protograph"), fields.number("tmdr"),
                    fields.get("marginal", bool, "true or false"), weights,
                    fields.numbers("exponents", weights))]


def _search(path: str, fields: Fields) -> list[Drawable]:
    label = f"{fields.text('search')}, {fields.text('strategy')}"
    thresholds = fields.column("history", "channel_threshold_db")
    candidates = np.append(fields.column("history", "candidates", 1), fields.number("candidates"))
    return [History(path, label, fields.unit(), fields.number("shannon_limit_db"), candidates,
                    np.append(thresholds, thresholds[-1])),
            Graph(path, f"{label}: the winner", fields.objects("best")[0].protograph())]


def _description(path: str, fields: Fields) -> list[Drawable]:
    if fields.text("family") != "ldpc":
        raise ValueError("only an LDPC code has a protograph")
    details = Fields(fields.get("ldpc", dict, "an object"))
    return [Graph(path, fields.text("name"), details.protograph())]


def _code(path: str, _: Fields) -> list[Drawable]:
    if not os.path.isfile(path):
        raise ValueError("a code file must be given by its name, and not through a pipe")
    code = jscc.Code(path)
    return [Graph(path, code.name, jscc.Protograph(code))]


def _stream(path: str, fields: Fields) -> list[Drawable]:
    kinds = [(kind.number("packets"), kind.numbers("byte_surprise_bits"))
             for kind in fields.objects("kinds")]
    return [Stream(path, fields.text("name"), fields.number("mean_bytes"),
                   fields.number("surprise_bits"), fields.number("gain_db"), kinds,
                   fields.numbers("packet_surprise_bits"))]


READERS: dict[str, Callable[[str, Fields], list[Drawable]]] = {
    "jscc-simulate": _simulation, "jscc-threshold": _thresholds, "jscc-exit": _exit,
    "jscc-distance": _distance, "jscc-search": _search, "jscc-info": _description,
    "jscc-code": _code, "jscc-learn": _stream, "jscc-curve": _measurement,
    "jscc-rx-pattern": _measurement, "jscc-monitor": _measurement,
}


def _load(path: str) -> Optional[Fields]:
    """None for what is not JSON, and may be a protograph's name or matrix."""
    if path != "-" and not os.path.exists(path):
        return None
    with open(sys.stdin.fileno() if path == "-" else path, "rb", closefd=path != "-") as file:
        data = file.read(LARGEST_FILE + 1)
    if len(data) > LARGEST_FILE or not data.strip():
        raise ValueError(f"it is larger than {LARGEST_FILE >> 20} MiB" if data.strip()
                         else "it is empty")
    try:
        parsed = json.loads(data)
    except (ValueError, RecursionError) as error:
        if os.path.isfile(path) and not data.lstrip().startswith((b"{", b"[")):
            return None
        raise ValueError(f"it is not valid JSON: {error}") from None
    return Fields(parsed)


def _read(path: str, columns: Optional[str]) -> list[Drawable]:
    fields = _load(path)
    kind = str(fields.data.get("format", "jscc-protograph")) if fields else "jscc-protograph"
    if fields is None or (kind == "jscc-protograph" and "matrix" in fields.data):
        protograph = (fields.protograph() if fields and not os.path.isfile(path)
                      else jscc.Protograph(path, columns))
        return [Graph(path, protograph.name, protograph)]
    if kind not in READERS:
        raise ValueError("it is neither a protograph nor the result of simulate, threshold, exit, "
                         "distance, search, learn, info or jscc-rx --pattern")
    if fields.number("version") != VERSION:
        raise ValueError(f"this release reads results of version {VERSION}")
    return READERS[kind](path, fields)


def read(path: str, columns: Optional[str]) -> list[Drawable]:
    """All that a file holds. "-" is standard input."""
    try:
        return _read(path, columns)
    except (ValueError, OSError) as error:
        cause = error.strerror if isinstance(error, OSError) else str(error)
        raise ValueError(f"{path}: cannot draw it: {cause.removeprefix(path + ': ')}") from None
