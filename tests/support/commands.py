import os
import subprocess
import sys

EPIPLAN = [sys.executable, "-m", "epiplan"]


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done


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
