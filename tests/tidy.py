"""Runs clang-tidy on everything that a build folder compiles, on all cores."""
import json
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

# The static analyser's steps in one function. With its default of 225,000, CI takes too long.
ANALYSER_LIMIT = [f"--extra-arg={word}"
                  for word in ("-Xclang", "-analyzer-config", "-Xclang", "max-nodes=50000")]


def check(build, source):
    # The build may be GCC's, which has warning flags that clang lacks.
    words = ["clang-tidy", "--quiet", "-p", build, f"--config-file={ROOT / '.clang-tidy'}",
             "--extra-arg=-Wno-unknown-warning-option", *ANALYSER_LIMIT, source]
    result = subprocess.run(words, capture_output=True, text=True)
    if result.returncode:
        print(result.stdout or result.stderr, flush=True)
    return result.returncode == 0


def main(build):
    # Clang refuses these flags of GCC's.
    text = re.sub(r" -f(cx-limited-range|schedule-insns|sched-pressure)", "",
                  (Path(build) / "compile_commands.json").read_text())
    folder = Path(build) / "tidy"
    folder.mkdir(exist_ok=True)
    (folder / "compile_commands.json").write_text(text)
    commands = json.loads(text)
    # C++ takes longest, so it goes first.
    sources = sorted({entry["file"] for entry in commands}, key=lambda name: name.endswith(".c"))
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        passed = list(pool.map(lambda source: check(folder, source), sources))
    print(f"clang-tidy: {sum(passed)} of {len(sources)} translation units are clean")
    return 0 if sources and all(passed) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
