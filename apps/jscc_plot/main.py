"""Draws the results of jscc (saved with --json), the curves of jscc-rx --pattern, and protographs.
Results of one kind share a panel, and thresholds given with error rates become lines among them."""
import argparse
import io
import math
import os
import sys
import warnings
from functools import partial
from typing import Callable, Optional, Sequence, TypeVar

import matplotlib
from gnuradio.jscc._apps.files import check_apart, check_writable, write_file
from matplotlib.figure import Figure

from . import curves, graph, measured, rates, results, style, surprise, thresholds
from .results import Drawable

Kind = TypeVar("Kind")
Panel = Callable[[style.Axes], None]

# What keeps a file the same from run to run.
METADATA = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}
MOST_PANELS = 16
MOST_PIXELS = 100e6


def _number(least: float, most: float) -> Callable[[str], float]:
    def number(text: str) -> float:
        if not least <= float(text) <= most:
            raise argparse.ArgumentTypeError(f"{text} is out of range: {least:g} to {most:g}")
        return float(text)
    return number


def _parse(arguments: Optional[Sequence[str]]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="jscc-plot", description=__doc__)
    parser.add_argument("inputs", nargs="+", metavar="RESULT.json",
                        help="a result, a protograph or a code file; - is standard input")
    parser.add_argument("-o", "--output", required=True, metavar="FILE", help=".png, .svg or .pdf")
    parser.add_argument("--label", action="append", default=[],
                        help="in place of an input's own name; once for each, in order. It may "
                             "have TeX, as in '$B_{opt}$'")
    parser.add_argument("--title", help="above the whole figure")
    parser.add_argument("--rate", choices=rates.RATE_NAMES, default="fer",
                        help="what to draw of a simulation: both is FER and BER, and tber the BER "
                             "beside that of the transmitted bits (default fer)")
    parser.add_argument("--no-simulation", action="store_true",
                        help="do not simulate a measured curve's frames, to draw beside it")
    parser.add_argument("--max-weight", type=_number(1e-6, 0.5), metavar="W",
                        help="where a weight distribution ends (default: near its ratio)")
    parser.add_argument("--size", type=_number(2, 20), nargs=2, default=(4.8, 3.6),
                        metavar=("WIDTH", "HEIGHT"), help="of a panel, in inches (default 4.8 3.6)")
    for axis in "xy":
        parser.add_argument(f"--{axis}lim", type=_number(-1e18, 1e18), nargs=2,
                            metavar=("FROM", "TO"), help=f"the limits of the {axis} axis")
        parser.add_argument(f"--{axis}label", metavar="TEXT", help="in place of that axis's own")
    parser.add_argument("--legend", choices=style.PLACES, default="auto", metavar="PLACE",
                        type=lambda text: text.replace("-", " "),
                        help="auto (default), below, right, none, or inside, as in lower-left")
    parser.add_argument("--font-size", type=_number(4, 30), default=9, metavar="POINTS",
                        help="(default 9)")
    parser.add_argument("--dpi", type=_number(30, 1200), default=200, help="of a PNG (default 200)")
    parser.add_argument("--columns", metavar="ROLES", help="a letter a column, for a plain matrix")
    return parser.parse_intermixed_args(arguments)


def _read(options: argparse.Namespace) -> list[Drawable]:
    if options.label and len(options.label) != len(options.inputs):
        raise ValueError(f"{len(options.inputs)} inputs need as many labels, "
                         f"not {len(options.label)}")
    found: list[Drawable] = []
    for index, path in enumerate(options.inputs):
        for result in results.read(path, options.columns):
            result.label = options.label[index] if options.label else result.label
            found.append(result)
    return found


def _panels(found: Sequence[Drawable], options: argparse.Namespace) -> list[Panel]:
    def only(kind: type[Kind]) -> list[Kind]:
        return [result for result in found if isinstance(result, kind)]

    def shared(kind: type[Kind], draw: Callable[[style.Axes, list[Kind]], None]) -> list[Panel]:
        return [lambda axes: draw(axes, only(kind))] if only(kind) else []

    draw_rates = partial(rates.draw, thresholds=only(results.Thresholds), rate=options.rate)
    return [*(shared(results.Rates, draw_rates) or shared(results.Thresholds, thresholds.draw)),
            *shared(results.Chart, curves.draw_charts),
            *shared(results.Trajectory, curves.draw_trajectories),
            *shared(results.Zigzag, curves.draw_zigzags),
            *shared(results.Weights, partial(curves.draw_weights, max_weight=options.max_weight)),
            *shared(results.History, curves.draw_histories),
            *(partial(draw, stream=one) for one in only(results.Stream)
              for draw in (surprise.draw_bytes, surprise.draw_packets)),
            *(partial(graph.draw, graph=one) for one in only(results.Graph))]


def _render(panels: Sequence[Panel], kind: str, options: argparse.Namespace) -> bytes:
    columns = math.ceil(math.sqrt(len(panels)))
    rows = math.ceil(len(panels) / columns)
    width, height = options.size[0] * columns, options.size[1] * rows
    if len(panels) > MOST_PANELS or width * height * options.dpi**2 > MOST_PIXELS:
        raise ValueError(f"the figure is too large: {len(panels)} panels, and {width:g} by "
                         f"{height:g} inches; the limits are {MOST_PANELS} panels and "
                         f"{MOST_PIXELS / 1e6:g} million pixels")
    figure = Figure((width, height), layout="constrained")
    for index, panel in enumerate(panels):
        panel(figure.add_subplot(rows, columns, index + 1))
    if options.title:
        style.set_title(figure, options.title)
    for axes in figure.axes:
        for axis, label in ((axes.xaxis, options.xlabel), (axes.yaxis, options.ylabel)):
            if label is not None:
                style.set_label(axis.label, label)
        style.finish(axes, options.legend, options.xlim, options.ylim)
        if axes.axison:
            style.thin_ticks(axes)
    file = io.BytesIO()
    figure.savefig(file, format=kind, dpi=options.dpi, metadata=METADATA[kind])
    return file.getvalue()


def check_picture(path: str) -> str:
    """Returns the format that a picture's name asks for, if it can be written there."""
    kind = os.path.splitext(path)[1][1:].lower()
    if kind not in METADATA:
        raise ValueError(f"{path}: the name must end in .png, .svg or .pdf")
    check_writable(path)
    return kind


def main(arguments: Optional[Sequence[str]] = None) -> int:
    options = _parse(arguments)
    kind = check_picture(options.output)
    check_apart(options.inputs, [options.output])
    found, losses = measured.convert(_read(options), not options.no_simulation)
    panels = _panels(found, options)
    settings = {**style.SETTINGS, "font.size": options.font_size}
    with matplotlib.rc_context(settings), warnings.catch_warnings(record=True) as caught:
        write_file(options.output, _render(panels, kind, options))
    for message in dict.fromkeys(str(warning.message) for warning in caught):
        print(f"jscc-plot: warning: {message}", file=sys.stderr)
    simulated = [one for one in found if isinstance(one, results.Rates)]
    if unequal := rates.name_unequal_rates(simulated):
        print(f"jscc-plot: warning: {unequal}", file=sys.stderr)
    for line in losses:
        print(line)
    return 0
