"""Error-rate curves over a link. Each part yields rows of (what, measured, target, met)."""
import json
import os
import re
import subprocess
import tempfile
from pathlib import Path

import numpy as np
from gnuradio import jscc
from isolation import ISOLATED
from sweep_path import column, in_noise, receive, send

PLAN = "--pattern --code jc04:3200 --sweep 0:1.2:0.2 --frames 500".split()
USRP = "--usrp type=stand_in,air=air --freq 915M".split()


def sweep(programs):
    """a sweep of jc04:3200 between stand-in USRPs, through Gaussian noise; it leaves a picture"""
    folder = programs.parents[1] / "figures"
    folder.mkdir(exist_ok=True)
    variables = os.environ | {"UHD_MODULE_PATH": str(programs.parent / "radios/uhd_stand_in")}
    with tempfile.TemporaryDirectory() as name:
        def run(*words):
            return subprocess.run(words, cwd=name, env=variables, check=True, text=True,
                                  capture_output=True).stdout

        run(*ISOLATED, "jscc-tx", *PLAN, *USRP, "--gain", "20")
        air = np.fromfile(Path(name) / "air", np.complex64)
        power = jscc.burst_modulator("jc04:3200").power()
        in_noise(air[None] / np.float32((2 * power)**0.5), -5).tofile(Path(name) / "air")
        run(*ISOLATED, "jscc-rx", *PLAN, *USRP, "-o", str(folder / "curve.json"))
        said = run("jscc-plot", str(folder / "curve.json"), "--rate", "both", "--size", "6", "4.2",
                   "--dpi", "120", "-o", str(folder / "curve.png"))
    curve = json.loads((folder / "curve.json").read_text())
    yield "frame errors in 500", str(column(curve, "frame_errors")), None, True
    yield "the curve", said.split(": ")[-1].strip(), "0.15 dB", \
        abs(float(re.search(r"loss (\S+)", said)[1])) <= 0.15
    worst = max(abs(point["raw_ber"] / point["raw_ber_theory"] - 1) for point in curve["points"])
    yield "raw BER against theory", f"within {worst:.1%}", "2%", worst <= 0.02


def steps_by_hand(_):
    """jc04:3200 with no plan: steps of 1 dB every 200 frames, and a steady path"""
    with tempfile.TemporaryDirectory() as name:
        def first_frames(levels):
            bursts = send(jscc.Pattern("jc04:3200", frames=len(levels)))
            return column(receive(jscc.Pattern("jc04:3200"), in_noise(bursts, levels), Path(name)),
                          "first_frame")

        found = first_frames(np.repeat([-1, -2, -3, -4, -5, -6, -5, -4], 200))
        yield ("8 levels", f"points start at {found}", "each within 10 frames",
               len(found) == 8 and max(abs(found - 200 * np.arange(8))) <= 10)
        found = first_frames(np.full(10_000, -5))
        yield "10,000 steady frames", f"{len(found) - 1} steps", "none", len(found) == 1
