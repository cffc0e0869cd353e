"""Tells whether a stored run still reads as it did, without keeping a second copy of it."""

import hashlib
import json

from epiplan.cli.output import as_dict


def fingerprints(client, run):
    """Digests of the run and of each of its results, as the API shows them, and of each of its files."""
    shown = {"run": run} | {f"result {part.name}": client.result(run, part.name) for part in run.parts if part.files}
    contents = {name: json.dumps(as_dict(message), sort_keys=True).encode() for name, message in shown.items()}
    contents |= {file.name: client.read(file) for part in run.parts for file in part.files}
    return {name: hashlib.sha256(content).hexdigest()[:16] for name, content in contents.items()}
