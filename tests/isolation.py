"""The words that start a program in a network of its own."""
import os
import shutil
import subprocess

ISOLATED = ["unshare", "-rn" if os.geteuid() else "-n"]

# Open MPI 5 takes the loopback interface only where there is no other. The number of ranks follows.
MPIRUN = [*ISOLATED, "sh", "-c", 'ip link set lo up && exec "$0" "$@"', "mpirun",
          *"--allow-run-as-root --oversubscribe --mca btl self,vader --mca pml ob1".split(),
          *"--mca plm_rsh_agent false -n".split()]


def can_isolate():
    return bool(shutil.which("unshare")) and subprocess.run([*ISOLATED, "true"]).returncode == 0
