"""Follows a run to its end, saves its files and prints what it found."""

import contextlib
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from epiplan.cli.output import as_dict, note, print_json, say, warn
from epiplan.errors import EpiplanError
from epiplan.text.notes import grouped
from epiplan.text.repeats import condensed

if TYPE_CHECKING:
    from epiplan.client.calls import Client
    from epiplan.v1.run_pb2 import Run

_OUTPUTS = (".csv", ".html", ".json", ".xlsx")


def conclude(run: "Run", out: Path | None, json: bool) -> None:
    """Print a run that has ended, and fail if it did. Its JSON already holds the error."""
    from epiplan.client.calls import raise_for_run

    print_run(run, out, json)
    try:
        raise_for_run(run)
    except EpiplanError as error:
        note(f"error: {error}")
        sys.exit(1)


def download(client: "Client", run: "Run", out: Path) -> None:
    """Nothing is deleted, but what an earlier run left beside the new files could be taken for this one's."""
    used = [out / part.name for part in run.parts if (out / part.name / "result.json").exists()]
    written = set(client.download(run, out))
    for folder in used:
        others = sorted(path for path in folder.iterdir() if path.suffix in _OUTPUTS and path not in written)
        if others:
            warn([f"Not from this run, in {folder}: {', '.join(path.name for path in others)}."])


def follow(client: "Client", run_id: str) -> "Run":
    from epiplan.wire.messages import ENDED, WAITING_FOR_ROOM

    warned = False
    with _progress_line() as show:
        for run in client.watch(run_id):
            held_up = [
                text
                for text in (run.status.progress, *(part.progress for part in run.parts))
                if WAITING_FOR_ROOM in text
            ]
            if held_up and not warned:
                warn(held_up[:1])
                warned = True
            named = [part for part in run.parts if part.name]
            done = f"[{sum(part.state in ENDED for part in named)}/{len(named)}] " if len(named) > 1 else ""
            active = [": ".join(filter(None, (part.name, part.progress))) for part in run.parts if part.progress]
            if active:
                show(done + "; ".join(active[:3]))
    return run


def print_run(run: "Run", out: Path | None, json: bool) -> None:
    """Many parts get a line each; their details are in their reports."""
    if json:
        print_json(as_dict(run))
        return
    brief = sum(bool(part.name) for part in run.parts) > 3
    warnings = grouped({part.name: part.warnings for part in run.parts})
    warn(condensed(warnings) if brief else warnings)
    for part in sorted(run.parts, key=lambda part: not part.name):
        prefix, whole = (f"{part.name}: " if part.name else ""), not (brief and part.name)
        for headline in part.headlines if whole else part.headlines[:1]:
            say(prefix + headline)
        for file in part.files if whole and out else ():
            if file.name.endswith(".html"):
                say(f"Report: {Path(out or '') / file.name}")


@contextlib.contextmanager
def _progress_line() -> Iterator[Callable[[str], None]]:
    if sys.stderr.isatty():
        from rich.console import Console
        from rich.text import Text

        with Console(stderr=True).status("") as status:
            yield lambda text: status.update(Text(text, no_wrap=True))
        return
    shown: set[str] = set()

    def show(text: str) -> None:
        """A log gets each step once; for many parts, each count of finished ones."""
        step = text.partition("]")[0] if text.startswith("[") else text.partition(" (")[0]
        if step not in shown:
            note(text)
        shown.add(step)

    yield show
