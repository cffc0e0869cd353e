"""Runs the benchmarks that are named, or all of them, and fails if a target is missed."""

import pkgutil
import sys
from importlib import import_module

import bench
from tests.support.files import SHARED


def main(names: list[str]) -> None:
    if not (SHARED / "data").is_dir():
        sys.exit("The benchmarks need the reference data in ../shared.")
    missed = 0
    for name in names or [module.name for module in pkgutil.iter_modules(bench.__path__)]:
        if name != "__main__" and (measure := getattr(import_module(f"bench.{name}"), "measure", None)):
            print(f"== {name}", flush=True)
            for figure in measure():
                print(figure, flush=True)
                missed += not figure.is_met
    sys.exit(f"Targets missed: {missed}." if missed else 0)


if __name__ == "__main__":
    main(sys.argv[1:])
