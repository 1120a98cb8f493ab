"""The core and the blocks under the sanitizers. A finding makes a program fail."""
from pathlib import Path

import pytest
from fuzz.seeds import TARGETS, write_seeds
from test_same_bits import build

TESTS = Path(__file__).resolve().parents[1]

COMMANDS = [
    "simulate ar4ja:300 -p auto --snr -4 --frames 300 --checkpoint saved --csv table",
    "simulate sdpc:64 -p 0.07 --snr 5 --frames 100 --iterations 20 --channel rayleigh",
    "simulate jc04-short:128 -p 0.04 --snr -3 --frames 40 --decoder thorough --iterations 5",
    "simulate ar4ja:300 -p 0.01 --snr -4 --frames 40 --separate nr",
    "simulate dpc:64,mapping=off -p 0.07 --snr -2 --frames 20 --list-size 5",
    "decode ar4ja:640 -p 0.04 --soft soft",
    "threshold ar4ja -p 0.02,0.04",
    "exit ar4ja:300 --snr -4",
    "distance ar4ja",
    "search fstct --rows 2 --columns sstt -p 0.04 --max-entry 2 --finalists 2 --skip-density",
    "search link dp01 -p 0.01 --population 8 --generations 2 --finalists 1 --skip-density",
    "search anneal -p 0.04 --size 3 --population 4 --generations 60 --finalists 2 --skip-density",
    "search refine ar4ja:64 --rounds 1 -o refined",
]


@pytest.mark.parametrize("suite", sorted(path.stem for path in TESTS.glob("core/*_test.cc")))
def test_the_cores_tests_pass(run, suite):
    assert b"\nOK (" in run(*build("JSCC_ASAN", "/tests/core_tests"), suite, timeout=400).stdout


@pytest.mark.parametrize("sanitizer", ["JSCC_ASAN", "JSCC_TSAN"])
@pytest.mark.parametrize("words", COMMANDS, ids=lambda words: "-".join(words.split()[:2]))
def test_each_threaded_command(run, sanitizer, words):
    # OpenMP's own library is not instrumented. It tells the sanitizer of its locks and barriers.
    result = run(*build(sanitizer, "/apps/jscc/jscc"), *words.split(), stdin=bytes(4 * 640 * 20),
                 OMP_NUM_THREADS="3", KMP_BLOCKTIME="0",
                 TSAN_OPTIONS="ignore_noninstrumented_modules=1")
    assert result.stdout and b"Sanitizer" not in result.stderr


@pytest.mark.parametrize("sanitizer, program, suite", [
    ("JSCC_TSAN", "core_tests", "receiver_test::threads_change_no_result"),
    ("JSCC_TSAN", "core_tests", "format2_test::an_incomplete_file_keeps_its_whole_blocks"),
    ("JSCC_TSAN", "block_tests", "flowgraph_test"), ("JSCC_ASAN", "block_tests", "flowgraph_test")])
def test_the_links_threads_and_the_blocks(run, sanitizer, program, suite):
    # Archer tells the sanitizer of OpenMP's barriers. OpenMP finds it alone only in a program that
    # is linked with OpenMP itself.
    archer = run("clang", "-print-resource-dir").stdout.decode().strip() + "/../../libarcher.so"
    result = run(*build(sanitizer, f"/tests/{program}"), suite, timeout=400,
                 OMP_TOOL_LIBRARIES=archer, KMP_BLOCKTIME="0",
                 TSAN_OPTIONS="ignore_noninstrumented_modules=1")
    assert b"\nOK (" in result.stdout and b"Sanitizer" not in result.stderr


@pytest.mark.parametrize("target", TARGETS)
def test_the_fuzzers_seeds_and_findings(run, tmp_path, target):
    inputs = write_seeds(target, tmp_path / "seeds")
    result = run(*build("JSCC_ASAN", f"/tests/fuzz/{target}_target"), *inputs)
    assert result.stderr.count(b"Executed ") == len(inputs) > 0
