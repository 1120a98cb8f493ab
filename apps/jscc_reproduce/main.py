"""Lists the figures of the four papers, or computes one and draws it. By default each point has
300 to 2000 frames, which takes up to a few minutes."""
import argparse
import difflib
import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any, Optional

from gnuradio.jscc._apps.files import write_file
from gnuradio.jscc._apps.jscc_plot.main import check_picture, main as plot
from gnuradio.jscc._apps.launch import note, parse_arguments, positive, seed

from .figures import PAPERS, Curve, Figure, all_figures

# A point ends after so many frame errors, without and with --full.
ERRORS = (20, 50)


def _parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="jscc-reproduce", description=__doc__)
    parser.add_argument("name", nargs="?", metavar="NAME", help="a figure, such as generic-13a")
    parser.add_argument("-o", "--output", metavar="FILE",
                        help=".png, .svg or .pdf (default NAME.png)")
    parser.add_argument("--full", action="store_true",
                        help="simulate as many frames as the paper does, which can take an hour")
    parser.add_argument("--frames", type=positive, metavar="N", help="the most frames a point")
    parser.add_argument("--seed", type=seed, default=1, metavar="N", help="(default 1)")
    parser.add_argument("--results", metavar="FOLDER",
                        help="also keep each curve there, for jscc-plot")
    return parse_arguments(parser)


def _print_list(figures: dict[str, Figure]) -> None:
    for paper, title in PAPERS.items():
        print(title)
        for name, figure in figures.items():
            if name.startswith(paper):
                print(f"  {name:<14} {figure.summary}")


def _run(words: list[str], folder: str) -> Any:
    """Runs the jscc that is installed beside this program."""
    here = os.path.dirname(os.path.realpath(sys.argv[0]))
    program = shutil.which("jscc", path=here) or "jscc"
    done = subprocess.run([program, *words, "--json"], cwd=folder, capture_output=True, text=True)
    if done.returncode:
        raise RuntimeError(f"jscc {' '.join(words)} failed: {done.stderr.strip()}")
    return json.loads(done.stdout)


def _compute(curve: Curve, figure: Figure, options: argparse.Namespace, folder: str) -> Any:
    """A simulation of error rates goes up in SNR until a point has no error."""
    if curve.first_db is None:
        return _run(curve.words.split(), folder)
    limits = (f"--frames {options.frames or figure.frames[options.full]} "
              f"--errors {ERRORS[options.full]} --seed {options.seed}")
    points = []
    for step in range(round(figure.span_db / figure.step_db) + 1):
        snr_db = curve.first_db + step * figure.step_db
        result = _run(f"{curve.words} {limits} --snr {snr_db:.2f}".split(), folder)
        points += result["points"]
        if not points[-1]["frame_errors"] and "iterations" not in figure.plot:
            break
    return result | {"points": points}


def _reproduce(name: str, figure: Figure, options: argparse.Namespace, folder: str) -> None:
    output: str = options.output or f"{name}.png"
    results: Optional[str] = options.results
    check_picture(output)
    if results:
        os.makedirs(results, exist_ok=True)
    for file, content in figure.files.items():
        for place in filter(None, (folder, results)):
            write_file(os.path.join(place, file), json.dumps(content).encode())
    words = ["-o", output, "--title", f"{name}: {figure.summary}", "--size", "5.6", "4.6",
             *figure.plot.split()]
    for index, curve in enumerate(figure.curves, 1):
        note(f"{index} of {len(figure.curves)}: jscc {curve.words}")
        path = str(Path(results or folder) / f"{name}-{index}.json")
        write_file(path, json.dumps(_compute(curve, figure, options, folder)).encode())
        words += [os.path.abspath(path), "--label", curve.label]
    plot(words)
    print(f"{output}: {figure.summary}. {figure.remark}".strip())


def main() -> int:
    options, figures = _parse(), all_figures()
    if options.name is None:
        _print_list(figures)
        return 0
    if options.name not in figures:
        near = [name for name in figures if name.lower()[:-1] == options.name.lower()] \
            or difflib.get_close_matches(options.name, figures, 1)
        raise ValueError(f'unknown figure "{options.name}"; '
                         + (f"did you mean {' or '.join(near)}?" if near
                            else "jscc-reproduce alone lists them"))
    with tempfile.TemporaryDirectory() as folder:
        _reproduce(options.name, figures[options.name], options, folder)
    return 0
