"""How predictable a stream of packets is: byte by byte, and packet by packet."""
import numpy as np
from matplotlib import ticker

from .results import Stream
from .style import COLOURS, GREY, Axes, Legend, set_label


def draw_bytes(axes: Axes, stream: Stream) -> None:
    """A row for each kind of packet, in which a byte is darker the less it can be predicted."""
    table = np.full((len(stream.kinds), max(len(bits) for _, bits in stream.kinds)), np.nan)
    for row, (_, bits) in zip(table, stream.kinds):
        row[:len(bits)] = bits
    image = axes.imshow(table, aspect="auto", cmap="YlOrBr", vmin=0, vmax=8,
                        interpolation="nearest")
    axes.figure.colorbar(image, ax=axes, label="Bits of surprise in a byte")
    axes.set_yticks(range(len(table)), [f"{count:.0f}" for count, _ in stream.kinds])
    axes.set(xlabel="Byte", ylabel="Packets of each kind", facecolor="#e2e2e2")
    axes.xaxis.set_major_locator(ticker.MaxNLocator(integer=True))
    axes.hlines(np.arange(len(table) - 1) + 0.5, -0.5, table.shape[1] - 0.5, color="white", lw=2)
    axes.grid(False)
    gain = "" if np.isnan(stream.gain_db) else f": learning gains {max(stream.gain_db, 0):.1f} dB"
    set_label(axes.set_title(""), stream.label + gain)


def draw_packets(axes: Axes, stream: Stream) -> None:
    legend = Legend(axes)
    numbers = np.arange(len(stream.surprises)) + 1
    legend.add(axes.plot(numbers, stream.surprises, ".", ms=2, color=COLOURS[0])[0],
               f"Surprise, {stream.mean_surprise:.1f} bits on average")
    legend.add(axes.axhline(8 * stream.mean_bytes, color=GREY, ls="--"), "A packet's mean length")
    axes.set(xlabel="Packet", ylabel="Bits", ylim=(0, None))
    legend.draw()
