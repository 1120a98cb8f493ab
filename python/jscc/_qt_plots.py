"""The look that the Qt plots share."""
import math
from typing import Any

import PyQt5  # noqa: F401  (GNU Radio uses it, and left to itself pyqtgraph prefers PyQt6)
import pyqtgraph

FER_COLOUR = "#0072b2"
BER_COLOUR = "#d55e00"
RAW_COLOUR = "#009e73"


class _RoundSteps(pyqtgraph.AxisItem):
    """An axis with a few labels at steps of 1, 2 or 5. The stock one may leave a single label."""

    def tickSpacing(self, low: float, high: float, size: float) -> list[tuple[float, float]]:
        least = max(high - low, 1e-9) / 6
        decade = 10.0**math.floor(math.log10(least))
        return [(next(step * decade for step in (1, 2, 5, 10) if step * decade >= least), 0)]


class PowersOfTen(pyqtgraph.AxisItem):
    """An axis for values that are already logarithms."""

    def tickSpacing(self, low: float, high: float, size: float) -> list[tuple[float, float]]:
        return [(max(1, math.ceil((high - low) / 10)), 0)]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return ["1" if round(value) == 0 else f"1e{round(value)}" for value in values]


def pen(colour: str) -> Any:
    return pyqtgraph.mkPen(colour, width=2)


def coloured(text: str, colour: str) -> str:
    return f'<span style="color:{colour}">{text}</span>'


def plot_grid() -> Any:
    grid = pyqtgraph.GraphicsLayoutWidget()
    grid.setBackground("w")
    return grid


def add_plot(grid: Any, row: int, column: int, title: str, axis: Any = None, width: int = 1) -> Any:
    plot = grid.addPlot(row=row, col=column, colspan=width, axisItems={
        "left": axis or _RoundSteps("left"), "bottom": _RoundSteps("bottom")})
    plot.setTitle(title, color="k")
    plot.showGrid(x=True, y=True, alpha=0.12)
    plot.setMouseEnabled(x=False, y=False)
    plot.setMenuEnabled(False)
    plot.hideButtons()
    for side in ("left", "bottom"):
        plot.getAxis(side).setTextPen("k")
        plot.getAxis(side).enableAutoSIPrefix(False)
    plot.getAxis("left").setWidth(50)
    return plot
