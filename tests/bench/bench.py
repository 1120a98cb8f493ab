"""Measures the figures in the manual, each beside its target. Exit 1 if one is missed."""
import argparse
import sys
from pathlib import Path

import advice
import bands
import curves
import decoders
import endurance
import error_rates
import family
import link
import messages
import narrow
import packets
import polar
import scale
import searches
import tenfold
import timing

PARTS = {
    "speed": timing.speed,
    "decoder-speed": decoders.decoder_speed,
    "thorough": decoders.thorough,
    "short-frames": decoders.short_frames,
    "sizes": scale.sizes,
    "tenfold": tenfold.tenfold,
    "cores": scale.cores,
    "latency": scale.latency,
    "opening": timing.opening,
    "rates": error_rates.rates,
    "tables": family.tables,
    "thorough-gains": family.thorough_gains,
    "family": family.family,
    "floors": family.floors,
    "headline": family.headline,
    "baselines": family.baselines,
    "lengths": error_rates.lengths,
    "packing": error_rates.packing,
    "precision": error_rates.precision,
    "link": link.link,
    "receiver": link.receiver,
    "receiver-threads": link.receiver_threads,
    "bands": bands.bands,
    "interference": bands.interference,
    "band-speed": bands.band_speed,
    "modes": messages.modes,
    "files": messages.files,
    "repair": messages.repair,
    "passes": messages.passes,
    "large-file": messages.large_file,
    "packets": packets.random_bytes,
    "packet-learning": packets.learning,
    "packet-paths": packets.paths,
    "packet-floors": packets.floors,
    "packet-speed": packets.speed,
    "wrong-packets": packets.wrong_packets,
    "packet-noise": packets.hours_of_noise,
    "unaided-pass": narrow.unaided_pass,
    "predicted-pass": narrow.predicted_pass,
    "doppler-limits": narrow.doppler_limits,
    "search-speed": narrow.search_speed,
    "wide-samples": narrow.wide_samples,
    "sound": narrow.sound,
    "many": narrow.many,
    "sweep": curves.sweep,
    "steps-by-hand": curves.steps_by_hand,
    "soak": endurance.soak,
    "restarts": endurance.restarts,
    "polar-rates": polar.rates,
    "polar-clean": polar.clean,
    "polar-speed": polar.speed,
    "short": polar.short,
    "searches": searches.searches,
    "recommend": advice.recommend,
    "nr": advice.nr_baseline,
    "few-iterations": advice.few_iterations,
}


def main():
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__)
    parser.add_argument("programs", type=Path, help=argparse.SUPPRESS)
    parser.add_argument("parts", nargs="*", help=f"of {', '.join(PARTS)} (default: all)")
    options = parser.parse_args()
    for part in set(options.parts) - set(PARTS):
        parser.error(f"unknown part {part}; choose from {', '.join(PARTS)}")
    missed = 0
    for part in options.parts or PARTS:
        print(f"\n{part}: {PARTS[part].__doc__}", flush=True)
        for what, measured, target, met in PARTS[part](options.programs):
            verdict = f"[{'met' if met else 'MISSED'}: {target}]" if target else ""
            print(f"  {what:<34} {measured}  {verdict}", flush=True)
            missed += not met
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
