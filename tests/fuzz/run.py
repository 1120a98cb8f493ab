"""Runs each fuzz target, one on each core. Once a finding is fixed, copy its input to
tests/fuzz/findings/TARGET-CAUSE, and the tests replay it."""
import argparse
import os
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from fuzz.seeds import TARGETS, write_seeds


def fuzz(programs, target, seconds):
    folder = programs / target
    write_seeds(target, folder / "corpus")
    # The targets write files all the time, so they run in memory.
    with open(folder / "log", "w") as log, tempfile.TemporaryDirectory(dir="/dev/shm") as scratch:
        status = subprocess.call(
            [programs / f"{target}_target", folder / "corpus", f"-artifact_prefix={folder}/",
             f"-max_total_time={seconds}", "-timeout=60", "-max_len=4096", "-close_fd_mask=1",
             "-entropic_scale_per_exec_time=1", "-print_final_stats=1"],
            cwd=scratch, stderr=log, env=os.environ | {"OMP_NUM_THREADS": "1"})
    text = (folder / "log").read_text(errors="replace")
    runs, edges = (re.findall(pattern, text)[-1:] or ["no"]
                   for pattern in (r"executed_units: (\d+)", r"cov: (\d+)"))
    outcome = f"FAILED; see {folder / 'log'}" if status else "nothing found"
    print(f"{target:<11} {runs[0]} inputs, {edges[0]} edges: {outcome}", flush=True)
    return status == 0


def main():
    parser = argparse.ArgumentParser(prog="./dev fuzz", description=__doc__)
    parser.add_argument("programs", type=Path, help=argparse.SUPPRESS)
    parser.add_argument("targets", nargs="*", help=f"of {', '.join(TARGETS)} (default: all)")
    parser.add_argument("--seconds", type=int, default=600, help="a target (default: 600)")
    options = parser.parse_intermixed_args()
    for target in set(options.targets) - set(TARGETS):
        parser.error(f"unknown target {target}; choose from {', '.join(TARGETS)}")
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        clean = list(pool.map(lambda target: fuzz(options.programs, target, options.seconds),
                              options.targets or TARGETS))
    return 0 if all(clean) else 1


if __name__ == "__main__":
    sys.exit(main())
