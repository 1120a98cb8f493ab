"""The simulator's counts: the same on any threads and ranks, and after a kill."""
import csv
import json
import shutil
import signal
import subprocess

import pytest
from isolation import MPIRUN, can_isolate

WORDS = "jscc simulate ar4ja:640 -p 0.04 --snr -5:-3:1 --frames 30000 --errors 150".split()

needs_mpi = pytest.mark.skipif(not (shutil.which("mpirun") and can_isolate()),
                               reason="it needs Open MPI and network namespaces")


def counts(result):
    return [{key: value for key, value in point.items() if key != "mbit_per_s"}
            for point in result["points"]]


@pytest.fixture(scope="module")
def expected():
    result = json.loads(subprocess.check_output([*WORDS, "--threads", "1", "--json"]))
    assert result["points"][0]["frame_errors"] == 150 and result["points"][2]["frames"] == 30000
    return counts(result)


@pytest.mark.parametrize("threads", [2, 3])
def test_threads_count_the_same(run_json, expected, threads):
    assert counts(run_json(*WORDS, "--threads", threads)) == expected


@needs_mpi
@pytest.mark.parametrize("ranks", [1, 2, 4])
def test_ranks_count_the_same(run_json, expected, ranks):
    assert counts(run_json(*MPIRUN, ranks, *WORDS)) == expected


@needs_mpi
def test_a_slow_rank_changes_nothing_and_one_that_differs_is_refused(run, expected):
    # The mpirun of Open MPI 5.0.7 crashes when it is given a command for each rank.
    def with_second_rank(command, status=0):
        script = f'[ "$OMPI_COMM_WORLD_RANK" = 0 ] && exec "$@" --json; exec {command}'
        return run(*MPIRUN, 2, "sh", "-c", script, "sh", *WORDS, status=status)

    slow = with_second_rank('env JSCC_KERNEL=generic "$@"')
    assert counts(json.loads(slow.stdout)) == expected
    refusal = with_second_rank('"$@" --seed 2', status=2).stderr
    assert refusal.count(b"rank 1 has another code or other settings") == 1


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_a_stopped_run_resumes_to_the_same_counts(run_json, expected, tmp_path, wait_until, stop):
    words = [*WORDS, "--checkpoint", "saved"]
    slow = ["env", "JSCC_KERNEL=generic", *words, "--threads", "1", "--json"]
    with subprocess.Popen(slow, cwd=tmp_path, stdout=subprocess.PIPE) as process:
        wait_until((tmp_path / "saved").exists)
        process.send_signal(stop)
        printed = process.communicate()[0]
    saved = [point["frames"] for point in json.loads((tmp_path / "saved").read_text())["state"]]
    assert saved[0] > 0 and saved[2] < 30000
    if stop == signal.SIGINT:
        result = json.loads(printed)
        assert process.returncode == 1 and result["interrupted"]
        assert [point["frames"] for point in result["points"]] == list(filter(None, saved))
    assert counts(run_json(*words)) == expected


def test_raised_limits_extend_a_finished_run_and_the_csv_has_it_all(run_json, expected, tmp_path):
    run_json(*WORDS, "--checkpoint", "saved", "--frames", 1000, "--errors", 20)
    assert counts(run_json(*WORDS, "--checkpoint", "saved", "--csv", "table")) == expected
    with open(tmp_path / "table") as table:
        rows = list(csv.DictReader(table))
    assert [{key: float(row[key]) for key in expected[0]} for row in rows] == expected
    assert rows[0]["code"] == "ar4ja:640" and rows[0]["snr_per"] == "source"


@pytest.mark.parametrize("words, damage, cause", [
    ("--seed 2", None, "its seed is 1, and not 2"), ("-p 0.03", None, "its p is 0.04"),
    ("--decoder layered", None, 'its decoder is "int8"'), ("--snr -5:-3:2", None, "3 SNRs"),
    ("--snr -6:-4:1", None, "its SNR is -5 dB"), ("--frames 10", None, "more than --frames"),
    ("", lambda text: text.replace('"frames": 50', '"frames": 40'), "checksum is wrong"),
    ("", lambda text: text[:200], "line 1"), ("", lambda text: "{}", "not a checkpoint"),
])
def test_another_runs_checkpoint_is_refused_and_left_alone(run, tmp_path, words, damage, cause):
    first = [*WORDS, "--checkpoint", "saved", "--frames", 50]
    run(*first)
    text = (damage or str)((tmp_path / "saved").read_text())
    (tmp_path / "saved").write_text(text)
    assert cause in run(*first, *words.split(), status=2).stderr.decode()
    assert (tmp_path / "saved").read_text() == text
