"""Run the fuzzers: `python -m tools.fuzz [PART...] [--runs N] [--seed N]`."""

import argparse
import shutil
import tempfile
from pathlib import Path

from tools.fuzz.harness import fuzz, parts, targets


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.fuzz", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(parts())}")
    parser.add_argument("--runs", type=int, default=2000, help="mutants for each reader")
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    for part in args.parts or parts():
        for name, target in targets(part).items():
            folder = Path(tempfile.mkdtemp(prefix="morpho-fuzz-"))
            print(f"{part}/{name} in {folder}: ", end="", flush=True)
            answered = fuzz(target, folder, args.runs, args.seed)
            print(f"{answered} answered, {args.runs - answered} refused")
            shutil.rmtree(folder)


if __name__ == "__main__":
    main()
