"""The papers' figures, each as the commands that make its curves."""
from dataclasses import dataclass, field
from typing import Any, Optional, Sequence

import numpy as np
from gnuradio import jscc

PAPERS = {"generic": "Zhan and Lau, on generic protographs",
          "linking": "Entropy 25(2), 382, on linking matrices",
          "complexity": "Xu, Song, Zheng and Wang, on decoding complexity",
          "polar": "Dong and Niu, on double polar codes"}


@dataclass(frozen=True)
class Curve:
    label: str
    words: str  # of a jscc command
    first_db: Optional[float] = None  # where a simulation starts


@dataclass(frozen=True)
class Figure:
    summary: str
    curves: Sequence[Curve]
    plot: str = ""  # options of jscc-plot
    remark: str = ""  # how it differs from the paper's

    # A simulation goes up in these steps, for at most this far, and has these frames a point
    # without and with --full.
    step_db: float = 0.2
    span_db: float = 2.6
    frames: tuple[int, int] = (2000, 100_000)

    # Protograph files that its commands need, by their names.
    files: dict[str, Any] = field(default_factory=dict)


GENERIC = ("ar3a", "ar4ja", "gp35-1", "gp35-2", "gp35-3", "gp35-4", "gp47-1", "gp47-2")

# The untransmitted part of their equation 21. Its empty rows carry nothing, and are left out.
EQUATION_21 = [[3, 2, 1, 1, 0, 1, 0, 0], [2, 3, 1, 0, 1, 0, 1, 0], [3, 3, 0, 0, 0, 0, 0, 1],
               [3, 0, 1, 2, 2, 1, 1, 1], [0, 0, 1, 0, 0, 0, 0, 0], [0, 0, 1, 0, 0, 0, 0, 0]]


def _generic() -> dict[str, Figure]:
    def lengths(k: int, frames: int) -> Figure:
        return Figure(f"BER at p = 0.04 and k = {k}",
                      [Curve(name, f"simulate {name}:{k} -p 0.04", -6.2)
                       for name in GENERIC if name != "gp35-4"], "--rate ber",
                      "It leaves out the double protographs of another paper, which are not "
                      "printed.", frames=(frames, 100_000))

    def sources(p: float, first_db: float, span_db: float, rate: str, what: str) -> Figure:
        return Figure(f"{what} at p = {p} and k = 12800",
                      [Curve(name, f"simulate {name}:12800 -p {p}", first_db)
                       for name in GENERIC[:6]], f"--rate {rate}", step_db=0.2 + 0.2 * (p == 0.2),
                      span_db=span_db, frames=(300, 100_000))

    equation_21 = {"columns": "s" * 8 + "t" * 6,
                   "matrix": np.hstack([EQUATION_21, np.eye(6, dtype=int)]).tolist()}
    ranges = ((0.04, -6.2, 2.6), (0.08, -3.6, 2.0), (0.12, -1.8, 2.0), (0.16, -0.4, 2.4),
              (0.2, 0.8, 5.0))
    weights = [Curve(name, f"distance {name}") for name in GENERIC if name != "gp35-4"]
    return {
        "9": Figure("The source's EXIT chart of gp35-1",
                    [Curve("gp35-1", "exit gp35-1 -p 0.2,0.25,0.3")]),
        "10": Figure("The source's EXIT chart of a double protograph",
                     [Curve("equation 21", "exit equation-21.json -p 0.08,0.12,0.16")],
                     files={"equation-21.json": equation_21}),
        "12a": Figure("Weight distributions", weights, "--max-weight 0.1"),
        "12b": Figure("Weight distributions near 0", weights, "--max-weight 0.025"),
        "13a": lengths(12800, 500), "13b": lengths(3200, 2000),
        **{f"14{letter}": sources(*one, "tber", "BER of source and transmitted bits")
           for letter, one in zip("abcde", ranges)},
        **{f"15{letter}": sources(*one, "fer", "FER") for letter, one in zip("abcde", ranges)}}


def _linking() -> dict[str, Figure]:
    def curves(*rows: tuple[str, float, float]) -> list[Curve]:
        return [Curve(name.removesuffix(".json"),
                      f"simulate {name}:3200 -p {p} --snr-per compressed", first_db)
                for name, p, first_db in rows]

    # Table 2 has this counterexample, whose linking matrix loses.
    matrix = jscc.Protograph("dp01").matrix.copy()
    matrix[:2, -2:] = [[1, 2], [2, 1]]
    opt2 = {"columns": jscc.Protograph("dp01").columns, "matrix": matrix.tolist(), "design_p": 0.01}
    return {
        "4": Figure("BER at p = 0.01 and 0.02",
                    curves(("dp01", 0.01, -3.4), ("dp01-link", 0.01, -3.8),
                           ("opt2.json", 0.01, -2.6), ("dp01", 0.02, -1.4),
                           ("dp01-link", 0.02, -1.6), ("opt2.json", 0.02, -0.8)),
                    "--rate ber", "opt2 is the counterexample of the paper's Table 2.",
                    span_db=3.6, files={"opt2.json": opt2}),
        "5": Figure("BER at p = 0.04 and 0.06",
                    curves(("dp04", 0.04, -2.0), ("dp04-link", 0.04, -2.6), ("dp04", 0.06, -0.8),
                           ("dp06-link", 0.06, -1.2)), "--rate ber")}


def _complexity() -> dict[str, Figure]:
    remark = ("The paper prints neither its source matrix nor the two codes that it compares with, "
              "so dp04 stands in.")

    def figure(what: str, rate: str, channel: str, first_db: float) -> Figure:
        return Figure(f"{what} with few iterations, {channel}",
                      [Curve(name, f"simulate {name}:3200 -p 0.04 --snr-per compressed --decoder "
                                   f"flooding --iterations {limit} --channel {channel}", first_db)
                       for name, limit in (("dp04-fast", 20), ("dp04", 20), ("dp04", 30))],
                      f"--rate {rate}", remark, 0.4, 4.0, (300, 10_000))

    return {
        "C1": Figure("Thresholds over the iteration limit",
                     [Curve(name, f"threshold {name} -p 0.04 --snr-per compressed --iterations "
                                  "20,25,30,50,80,100") for name in ("dp04-fast", "dp04")],
                     remark=remark),
        "D1": figure("BER", "ber", "awgn", -1.8),
        "D2": figure("Mean iterations", "iterations", "awgn", -1.8),
        "D3": figure("BER", "ber", "rayleigh", -0.6),
        "D4": figure("Mean iterations", "iterations", "rayleigh", -0.6)}


def _polar() -> dict[str, Figure]:
    def simulated(name: str, rate: float, options: str = "", p: float = 0.07, n: int = 1024,
                  first_db: float = -2.5) -> Curve:
        return Curve(f"{name}, rate={rate}{options.replace(',', ', ')}",
                     f"simulate {name}:512,n={n},p={p},rate={rate}{options} -p {p} --decoder genie",
                     first_db)

    def figure(summary: str, curves: Sequence[Curve], rate: str = "ber", more: str = "") -> Figure:
        return Figure(summary, curves, f"--rate {rate}", "As in the paper, the decoder is told the "
                      "size of each frame's error set." + more, 0.5, 5.0, (1000, 400_000))

    def b_exit(summary: str, snr_db: float, *codes: str) -> Figure:
        return Figure(summary, [Curve(code.replace(":512", ""),
                                      f"exit {code},p=0.04,rate=0.5 --snr {snr_db}")
                                for code in codes])

    rates = (0.4, 0.5, 0.6)
    return {
        "4a": b_exit("B-EXIT, with and without the mapping", -1.75, "dpc:512",
                     "dpc:512,mapping=off"),
        "4b": b_exit("B-EXIT of both codes", -2.5, "dpc:512", "sdpc:512"),
        "5a": figure("BER of both codes, and without an error set",
                     [*(simulated("dpc", rate) for rate in rates),
                      *(simulated("sdpc", rate, options) for options in ("", ",errors=0")
                        for rate in rates[1:])]),
        "5b": figure("BER with and without the mapping",
                     [simulated("dpc", rate, options) for rate in rates[1:]
                      for options in ("", ",mapping=off")]),
        "6": figure("BER beside a double protograph, at rate 1",
                    [*(simulated("sdpc", rate, "", p, 512, first_db) for rate, p, first_db in
                       ((0.5, 0.07, -1.5), (0.5, 0.04, -3.0), (0.35, 0.04, -3.5))),
                     *(Curve("dp04", f"simulate dp04:512 -p {p}", first_db)
                       for p, first_db in ((0.07, -2.0), (0.04, -4.0)))],
                    more=" Its double protograph is not printed, so dp04 stands in."),
        "7": figure("Mean iterations",
                    [*(simulated("dpc", rate) for rate in rates),
                     simulated("dpc", 0.5, ",mapping=off"),
                     *(simulated("sdpc", rate) for rate in rates[1:])], "iterations")}


def all_figures() -> dict[str, Figure]:
    return {f"{paper}-{number}": figure
            for paper, figures in zip(PAPERS, (_generic, _linking, _complexity, _polar))
            for number, figure in figures().items()}
