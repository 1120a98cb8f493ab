"""What the pytest suites share. They test the installed module: run them with ./dev test."""
import json
import os
import signal
import subprocess
import threading
from pathlib import Path

import pytest
from hypothesis import settings
from isolation import ISOLATED, can_isolate

# A shell starts a background job with Ctrl-C ignored, and nohup ignores a hang-up. Every program
# would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)
signal.signal(signal.SIGHUP, signal.SIG_DFL)

# The tests keep every core busy, so a thread that spins while it waits takes another test's time.
os.environ.update(OMP_WAIT_POLICY="passive", OPENBLAS_NUM_THREADS="1")

settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=30)
settings.load_profile("seeded")


@pytest.fixture
def run(tmp_path):
    """Runs a program in a scratch folder, and checks its exit status."""
    def run_program(*words, stdin=b"", status=0, timeout=100, **variables):
        result = subprocess.run([str(word) for word in words], input=stdin, capture_output=True,
                                cwd=tmp_path, timeout=timeout, env=os.environ | variables)
        assert result.returncode == status, result.stderr.decode()
        return result
    return run_program


@pytest.fixture
def run_json(run):
    return lambda *words, **options: json.loads(run(*words, "--json", **options).stdout)


@pytest.fixture
def run_with_radio(run):
    """Runs a program that can open the stand-in devices of tests/radios. Looking for a radio
    broadcasts, so the program gets a network of its own."""
    if not can_isolate():
        pytest.skip("there are no network namespaces")
    folder = Path(os.environ["JSCC_STAND_INS"])
    return lambda *words, **options: run(*ISOLATED, *words, **options,
                                         UHD_MODULE_PATH=str(folder / "uhd_stand_in"),
                                         SOAPY_SDR_PLUGIN_PATH=str(folder / "soapy_stand_in"))


@pytest.fixture(scope="session")
def finish():
    """Runs a flowgraph to its end, and fails if it hangs."""
    def run_flowgraph(flowgraph):
        flowgraph.start()
        waiter = threading.Thread(target=flowgraph.wait, daemon=True)
        waiter.start()
        waiter.join(30)
        hung = waiter.is_alive()
        flowgraph.stop()
        assert not hung, "the flowgraph did not end"
    return run_flowgraph


@pytest.fixture(scope="session")
def wait_until():
    def wait(condition):
        pause = threading.Event()
        for _ in range(3000):
            if condition():
                return
            pause.wait(0.01)
        pytest.fail("waited in vain")
    return wait


@pytest.fixture
def grcc(run, tmp_path, tmp_path_factory):
    """Compiles a flowgraph. The tests share a home folder, where Companion caches its blocks."""
    home = tmp_path_factory.getbasetemp()
    return lambda path, **options: run("grcc", "-o", tmp_path, path, HOME=str(home), **options)
