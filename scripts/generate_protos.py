"""Generate the Python code for proto/, or with --check fail if the committed code is out of date."""

import sys
import tempfile
from importlib.resources import files
from pathlib import Path

from grpc_tools import protoc

ROOT = Path(__file__).resolve().parent.parent
PROTOS = ROOT / "proto"
TARGET = ROOT / "shared"


def generated_files(folder: Path) -> dict[Path, bytes]:
    paths = [*folder.rglob("*_pb2*.py"), *folder.rglob("*_pb2.pyi")]
    return {path.relative_to(folder): path.read_bytes() for path in paths}


def generate() -> dict[Path, bytes]:
    sources = sorted(PROTOS.rglob("*.proto"))
    with_services = [path for path in sources if "\nservice " in path.read_text()]
    compiler = ["protoc", f"-I{PROTOS}", f"-I{files('grpc_tools') / '_proto'}"]
    with tempfile.TemporaryDirectory() as folder:
        messages = [f"--python_out={folder}", f"--pyi_out={folder}", *map(str, sources)]
        stubs = [f"--grpc_python_out={folder}", *map(str, with_services)]
        if protoc.main(compiler + messages) or protoc.main(compiler + stubs):
            sys.exit("protoc failed")
        return generated_files(Path(folder))


def main() -> None:
    wanted, present = generate(), generated_files(TARGET)
    stale = sorted(path for path in wanted.keys() | present.keys() if wanted.get(path) != present.get(path))
    if stale and "--check" in sys.argv:
        sys.exit(f"Generated code is out of date; run `make protos`: {', '.join(map(str, stale))}")
    for path in stale:
        if path in wanted:
            (TARGET / path).write_bytes(wanted[path])
        else:
            (TARGET / path).unlink()


if __name__ == "__main__":
    main()
