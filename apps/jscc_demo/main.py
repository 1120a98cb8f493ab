"""jscc-demo's options, and its report."""
import argparse
import math
import os
from typing import Any

import numpy as np
from gnuradio import jscc
from gnuradio.jscc._apps.files import check_apart, check_writable, is_stdout, write_file
from gnuradio.jscc._apps.launch import FAILED, count, parse_arguments, print_result, real, seed
from gnuradio.jscc._apps.radio.station import fixed_code

from . import content, figure, pass_figure, satellite
from .transfer import send_as_file, send_coded, send_uncoded

PASS_PACKETS, MOST_PASS_PACKETS = 200, 5000

PASS_REPORT = """\
A pass    {packets} generated beacons of {bytes} bytes, as Eb/N0 rises from {lowest_db:g} to \
{highest_db:g} dB and falls again
Arrived   {without_learning} without learning, and {with_learning} at a receiver that learns
"""

REPORT = """\
Sent      {content}
Code      {code}, {frames:,} frames, {symbols:,} symbols
Channel   AWGN at {snr_db:.2f} dB (Es/N0 per source bit of the code)
Energy    {snr_db_per_bit:.2f} dB for each of the {bits:,} bits, all overhead counted, in both rows

          bit errors        BER   missing bits   failed frames
Uncoded   {uncoded_bit_errors:10,}   {uncoded_ber:8.2e}
Coded     {bit_errors:10,}   {shown_ber:>8}   {missing_bits:12,}   {failed_frames:,} of {frames:,} \
(FER {fer:.2g})

As a file {file_frames:,} frames, {file_symbols:,} symbols over the same channel: {file_share:.0%} \
of the above
          as jscc-tx sends it: {file_compressed_bytes:,} bytes after {file_compression} \
compression; {file_outcome}

Decoder   {decoder}, {kernel} kernel, {mean_iterations:.1f} iterations a frame, \
{mbit_per_s:.0f} Mbit/s with unpacking
Picture   {picture}"""


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="jscc-demo",
        description="Send a satellite's pass of telemetry with and without learning, and a picture "
        "or file beside uncoded BPSK.")
    add = parser.add_argument
    add("file", nargs="?", metavar="FILE", help="a picture or any file (default: a page of text)")
    add("-o", "--output", default="jscc-demo.png", metavar="PNG", help="default: %(default)s")
    add("--packets", type=count, metavar="N",
        help=f"in the pass (default: {PASS_PACKETS}, or with a FILE none)")
    add("--code", default="jc04:12800", help="default: %(default)s")
    add("--snr", type=real, default=-4.5, metavar="DB",
        help="Es/N0 per source bit (default: %(default)s)")
    add("--seed", type=seed, default=1, metavar="N", help="of the noise")
    add("--bytes", action="store_true", help="send a picture's file, not its pixels")
    add("--json", action="store_true", help="print one JSON object")
    options = parse_arguments(parser)
    if options.packets is None:
        options.packets = 0 if options.file else PASS_PACKETS
    if options.packets > MOST_PASS_PACKETS:
        raise ValueError(f"--packets {options.packets} is out of range: 0 to {MOST_PASS_PACKETS}")
    return options


def load_content(options: argparse.Namespace) -> content.Content:
    if is_stdout(options.output):
        raise ValueError("-o needs a file, since the report uses standard output")
    check_writable(options.output)
    if options.file is None:
        return content.render_page()
    check_apart([options.file], [options.output])
    return content.load(options.file, options.bytes)


def captions(result: dict[str, Any]) -> list[tuple[str, str]]:
    coded = f"{result['bit_errors']:,} bits wrong"
    if result["missing_bits"] == result["bits"]:
        coded = "nothing arrived"
    elif result["missing_bits"]:
        coded += f", {result['missing_bits'] / result['bits']:.1%} missing (orange)"
    return [("Original", result["content"]),
            ("Uncoded BPSK, same energy", f"{result['uncoded_ber']:.1%} of the bits wrong"),
            (f"gr-jscc at {result['snr_db']:g} dB", coded)]


def main() -> int:
    options = parse_options()
    sent = load_content(options)
    code = fixed_code(jscc.Code(options.code))
    transfer = send_coded(sent.message(), code, options.snr, options.seed)
    received, unknown = sent.restore(transfer.message, transfer.missing)
    file = send_as_file(sent.as_file(), options.snr + 10 * math.log10(code.rate), options.seed)

    # Uncoded BPSK gets all the energy that the frames took, shared among the content's bits.
    size = sent.bits.size
    snr_db_per_bit = options.snr + 10 * math.log10(code.rate * transfer.symbols / size)
    uncoded = send_uncoded(sent.bits, min(snr_db_per_bit, 100), options.seed)
    uncoded_errors = np.count_nonzero(uncoded != sent.bits)
    errors = np.count_nonzero((received != sent.bits) & ~unknown)
    arrived = size - np.count_nonzero(unknown)
    result = {
        "content": sent.description,
        "code": code.name, "snr_db": options.snr, "snr_db_per_bit": snr_db_per_bit, "bits": size,
        "symbols": transfer.symbols, "whole": transfer.whole, "frames": transfer.frames,
        "failed_frames": transfer.failed_frames, "fer": transfer.failed_frames / transfer.frames,
        "bit_errors": errors, "ber": errors / arrived if arrived else math.nan,
        "missing_bits": size - arrived,
        "uncoded_bit_errors": uncoded_errors, "uncoded_ber": uncoded_errors / size,
        "decoder": transfer.decoder, "kernel": transfer.kernel,
        "mean_iterations": transfer.mean_iterations, "mbit_per_s": transfer.mbit_per_s,
        "file_frames": file.frames, "file_symbols": file.symbols, "file_whole": file.whole,
        "file_compression": file.compression, "file_compressed_bytes": file.compressed_bytes,
        "picture": os.path.abspath(options.output),
    }

    received[unknown] = figure.MISSING
    panels = [figure.Panel(title, caption, sent.as_picture(bits))
              for (title, caption), bits in zip(captions(result), (sent.bits, uncoded, received))]
    images = [figure.render(panels)]
    result["pass"] = None
    if options.packets:
        flight = satellite.send_pass(options.packets, options.seed)
        images.insert(0, pass_figure.render(flight, images[0].width))
        result["pass"] = summary = {
            "packets": options.packets, "bytes": flight.beacon_bytes,
            "lowest_db": satellite.LOWEST_DB, "highest_db": satellite.HIGHEST_DB,
            "with_learning": int(flight.with_learning.sum()),
            "without_learning": int(flight.without_learning.sum())}
        if not options.json:
            print(PASS_REPORT.format_map(summary))
    write_file(options.output, figure.stack(images))
    if options.json:
        print_result("jscc-demo", result)
    else:
        print(REPORT.format_map(result | {
            "shown_ber": f"{errors / arrived:.2e}" if arrived else "no bits",
            "file_share": file.symbols / transfer.symbols,
            "file_compression": "no" if file.compression == "none" else file.compression,
            "file_outcome": "it arrived whole" if file.whole else "it did not arrive whole"}))
    return 0 if transfer.whole else FAILED
