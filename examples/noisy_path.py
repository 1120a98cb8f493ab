"""Passes the samples that jscc-tx has written through a simulated radio path."""
import argparse
import re
from pathlib import Path

from gnuradio import blocks, gr, jscc

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("sent", type=Path, help="a .cf32 file with 2 samples a symbol")
parser.add_argument("received", type=Path, help="the .cf32 file to write")
parser.add_argument("--snr", type=float, default=-5.0, help="Es/N0 in dB (default -5)")
parser.add_argument("--path", default="clean",
                    help=f"any of {', '.join(jscc.radio_channel.presets())}, joined by +")
parser.add_argument("--seed", type=int, default=1, help="of the noise (default 1)")
options = parser.parse_args()
if not options.sent.is_file():
    parser.error(f"there is no file {options.sent}")
for path in (options.sent, options.received):
    if re.fullmatch(r"\.(c[sui]\d+|sc\d+|wav|flac|ogg|sigmf)", path.suffix.lower()):
        parser.error(f"{path}: this reads and writes only bare complex floats, as in a .cf32 file")
if options.received.exists() and options.received.samefile(options.sent):
    parser.error("the output would replace the input")
try:
    channel = jscc.radio_channel(options.path, options.snr, seed=options.seed)
except ValueError as error:
    parser.error(str(error))

flowgraph = gr.top_block()
flowgraph.connect(blocks.file_source(gr.sizeof_gr_complex, str(options.sent)), channel,
                  blocks.file_sink(gr.sizeof_gr_complex, str(options.received)))
flowgraph.run()
