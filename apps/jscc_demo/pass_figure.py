"""The picture of a satellite's pass: its level, and which beacons arrived."""
import io

import numpy as np
from matplotlib.figure import Figure
from PIL import Image

from .satellite import Pass

ARRIVED, LEARNT, LOST = "#0072b2", "#009e73", "#e2e2e2"
WIDTH, HEIGHT = 11, 3.6


def render(flight: Pass, pixels: int) -> Image.Image:
    figure = Figure((WIDTH, HEIGHT), layout="constrained")
    level, *rows = figure.subplots(3, sharex=True, height_ratios=(3, 1, 1))
    numbers = np.arange(len(flight.eb_n0_db)) + 1
    level.plot(numbers, flight.eb_n0_db, color="#555555")
    level.set(ylabel="$E_b/N_0$ (dB)", xlim=(0.5, len(numbers) + 0.5))
    level.set_title(f"A satellite's pass, with generated beacons of {flight.beacon_bytes} bytes",
                    loc="left", fontsize=14)
    level.grid(color=LOST)
    for axes, arrived, label, colour in zip(
            rows, (flight.without_learning, flight.with_learning),
            ("Without learning", "A receiver that learns, and begins with no model"),
            (ARRIVED, LEARNT)):
        axes.bar(numbers, 1, 1, color=np.where(arrived, colour, LOST), antialiased=False)
        axes.set(yticks=[], ylim=(0, 1))
        axes.set_title(f"{label}: {arrived.sum()} of {len(arrived)} arrive", loc="left")
    rows[-1].set_xlabel("Beacon")
    file = io.BytesIO()
    figure.savefig(file, format="png", dpi=pixels / WIDTH)
    return Image.open(file).convert("RGB")
