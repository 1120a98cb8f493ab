"""Builds a release from git, so that a benchmark can run it beside this one."""
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SECOND_RELEASE = "4510f48"


def this_release():
    """Returns the folder of the programs."""
    return Path(shutil.which("jscc")).parent


def release(programs, commit):
    """Returns the folder of the programs, which find their own libraries. The build is kept."""
    folder = programs / f"release-{commit}"
    installed = folder / "prefix/bin"
    if not (installed / "jscc-tx").exists():
        print(f"  building release {commit}", file=sys.stderr)
        folder.mkdir(exist_ok=True)
        archive = subprocess.check_output(["git", "-C", ROOT, "archive", commit])
        subprocess.run(["tar", "-xC", folder], input=archive, check=True)
        for words in (["-B", "build", "-G", "Ninja", "-DJSCC_MANUALS=OFF",
                       f"-DCMAKE_INSTALL_PREFIX={installed.parent}"],
                      ["--build", "build"], ["--install", "build"]):
            subprocess.run(["cmake", *words], cwd=folder, check=True, stdout=subprocess.DEVNULL)
    return installed


class Measured:
    """Starts a program. wait() then finds its seconds and its most memory in MB."""

    def __init__(self, words, **options):
        self._started = time.monotonic()
        # The peak that the kernel reports for a child includes its parent's before exec.
        self._reader, writer = os.pipe()
        self.process = subprocess.Popen(
            ["/usr/bin/time", "-qf", "%M", "-o", f"/dev/fd/{writer}", *map(str, words)],
            pass_fds=[writer], stderr=subprocess.DEVNULL, **options)
        os.close(writer)

    def wait(self):
        self.process.wait()
        self.seconds = time.monotonic() - self._started
        with open(self._reader) as report:
            self.megabytes = int(report.read()) * 1024 / 1e6
        return self
