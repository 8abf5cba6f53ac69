"""Run the benchmarks on one thread, and print their tables as reStructuredText."""

import argparse
import importlib
import os
import re
from pathlib import Path

# A benchmark is any script here that defines run(quick).
NAMES = sorted(
    path.stem
    for path in Path(__file__).parent.glob("*.py")
    if re.search(r"^def run\(", path.read_text(encoding="utf-8"), re.MULTILINE)
)


def main():
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", help=f"any of {', '.join(NAMES)}; by default all")
    parser.add_argument("--quick", action="store_true", help="small sizes, to check the scripts")
    options = parser.parse_args()
    if unknown := set(options.names) - set(NAMES):
        parser.error(f"{', '.join(unknown)} is not one of {', '.join(NAMES)}")
    # These take effect only before NumPy loads, and child processes inherit them.
    for library in ("OMP", "OPENBLAS", "MKL", "RAYON"):
        os.environ[f"{library}_NUM_THREADS"] = "1"
    print(importlib.import_module("benchmarks.measure").machine())
    for name in options.names or NAMES:
        importlib.import_module(f"benchmarks.{name}").run(options.quick)


if __name__ == "__main__":
    main()
