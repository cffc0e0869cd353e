"""Times the command line."""

import os
import subprocess
import sys
from pathlib import Path

from bench.figure import timed


def seconds_for(*arguments: str, home: Path) -> float:
    """Uses the stack on this home folder, and otherwise starts one."""
    environment = {name: value for name, value in os.environ.items() if not name.startswith("EPIPLAN_")}
    environment["EPIPLAN_HOME"] = str(home)
    command = [sys.executable, "-m", "epiplan", *arguments]
    return timed(lambda: subprocess.run(command, env=environment, check=True, capture_output=True))[1]
