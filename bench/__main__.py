"""Runs the benchmarks that are named, or all of them, and fails if a target is missed."""

import pkgutil
import sys
import traceback
from importlib import import_module

import bench
from tests.support.files import SHARED


def main(names: list[str]) -> None:
    if not (SHARED / "data").is_dir():
        sys.exit("The benchmarks need the reference data in ../shared.")
    every = [module.name for module in pkgutil.iter_modules(bench.__path__) if module.name != "__main__"]
    # Lazy, because the libraries of a benchmark that is not run would slow the others' garbage collection.
    known = filter(_is_benchmark, every)
    if unknown := [name for name in names if name not in every or not _is_benchmark(name)]:
        sys.exit(f"There is no benchmark {min(unknown)}. Choose from: {', '.join(known)}.")
    failed = [name for name in names or known if not _passes(name)]
    sys.exit(f"Failed or missed a target: {', '.join(failed)}." if failed else 0)


def _is_benchmark(name: str) -> bool:
    return hasattr(import_module(f"bench.{name}"), "measure")


def _passes(name: str) -> bool:
    print(f"== {name}", flush=True)
    met = True
    try:
        for figure in import_module(f"bench.{name}").measure():
            print(figure, flush=True)
            met = met and figure.is_met
    except Exception:
        # The others take long, and are still worth having.
        traceback.print_exc()
        return False
    return met


if __name__ == "__main__":
    main(sys.argv[1:])
