"""A full disk, a closed pipe or a kill never leaves a half-written file under its final name."""
import os
import signal
import subprocess

import pytest

pytestmark = pytest.mark.slow

WRITERS = [
    "jscc lift ar4ja -k 640 -o out",
    "jscc export ar4ja:640 --format alist -o out",
    "jscc encode ar4ja:640 -i zeros -o out",
    "jscc decode ar4ja:640 -p 0.04 -i zeros -o /dev/null --soft out",
    "jscc simulate ar4ja:64 -p 0.04 --snr 0:9:1 --frames 1 --csv out",
    "jscc search fstct --rows 1 --columns sst -p 0.01 --skip-density -o out",
    "jscc search refine ar4ja:64 --rounds 1 -o out",
    "jscc-tx zeros --to out",
    "jscc-tx zeros --to out.sigmf-meta",
    "jscc-rx --from air -o out",
    "jscc-plot protograph -o out.png",
    "jscc-demo zeros -o out.png",
]


@pytest.mark.parametrize("words", WRITERS)
def test_a_full_disk_leaves_the_old_file(run, tmp_path, words):
    """A limit on a file's size fails a write halfway, as a full disk does."""
    (tmp_path / "zeros").write_bytes(bytes(2560))
    (tmp_path / "protograph").write_text('{"columns": "st", "matrix": [[1, 1]]}')
    if "air" in words:
        run("jscc-tx", "zeros", "--to", "air")
    output = tmp_path / words.split()[-1]
    output.write_text("precious")
    before = set(tmp_path.iterdir())
    result = run("bash", "-c", f"trap '' XFSZ; prlimit --fsize=60 {words}", status=1)
    assert b"cannot write it" in result.stderr
    assert output.read_text() == "precious" and set(tmp_path.iterdir()) == before


@pytest.mark.parametrize("words", ["jscc encode ar4ja:640 -i /dev/zero -o out",
                                   "jscc-tx --pattern --frames 99999 --to out"])
def test_a_kill_leaves_nothing(tmp_path, wait_until, words):
    def has_written():
        with open(f"/proc/{process.pid}/io") as counts:
            return int(counts.read().split()[3]) > 1_000_000

    with subprocess.Popen(words.split(), cwd=tmp_path) as process:
        try:
            wait_until(has_written)
        finally:
            process.kill()
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("words", ["jscc decode ar4ja:640 -p 0.04 -i /dev/zero --soft out",
                                   "jscc-tx --pattern --frames 99 --to -"])
def test_a_closed_pipe_ends_the_command_and_leaves_nothing(tmp_path, words):
    reader, writer = os.pipe()
    os.close(reader)
    result = subprocess.run(words.split(), cwd=tmp_path, stdout=writer, stderr=subprocess.PIPE,
                            timeout=60)
    os.close(writer)
    assert result.returncode in (1, -signal.SIGPIPE) and b"Traceback" not in result.stderr
    assert not list(tmp_path.iterdir())
