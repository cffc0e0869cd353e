import os
import subprocess
import sys

EPIPLAN = [sys.executable, "-m", "epiplan"]


def run_cli(*arguments, cwd=None, status=0, **environment):
    done = subprocess.run(
        [*EPIPLAN, *map(str, arguments)],
        cwd=cwd,
        env=os.environ | environment,
        capture_output=True,
        text=True,
    )
    assert "Traceback" not in done.stderr, done.stderr
    assert done.returncode == status, done.stdout + done.stderr
    return done
