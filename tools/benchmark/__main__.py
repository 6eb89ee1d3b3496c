"""Run the benchmarks, with nothing else on the machine: `python -m tools.benchmark [PART...]`."""

import argparse
import dataclasses
import json
import os
import pkgutil
import sys
import tempfile
from importlib import import_module
from pathlib import Path

from tools.benchmark.harness import Bench, Result

_NOT_PARTS = {"__main__", "harness", "chart", "inputs"}


def main() -> int:
    modules = pkgutil.iter_modules([str(Path(__file__).parent)])
    parts = sorted({module.name for module in modules} - _NOT_PARTS)
    parser = argparse.ArgumentParser(prog="python -m tools.benchmark", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(parts)}")
    parser.add_argument("--json", type=Path, help="also write the rows here, for the chart")
    args = parser.parse_args()
    if "MORPHO_DATA" not in os.environ:
        parser.error("set MORPHO_DATA to the folder of outside data")
    results: list[Result] = []
    for part in args.parts or parts:
        print(f"\n## {part}\n\n| Work | morpho | Peer | Ratio | Target | Met |\n{'|---' * 6}|")
        with tempfile.TemporaryDirectory() as scratch:
            bench = Bench(Path(os.environ["MORPHO_DATA"]).resolve(), Path(scratch))
            for row in import_module(f"tools.benchmark.{part}").run(bench):
                results.append(row)
                ratio = f"{row.ratio:.1f}×" if row.ratio else ""
                cells = (
                    row.work,
                    row.ours,
                    row.peer,
                    ratio,
                    row.target,
                    "yes" if row.met else "no",
                )
                print(f"| {' | '.join(cells)} |", flush=True)
    if args.json:
        args.json.write_text(json.dumps([dataclasses.asdict(row) for row in results], indent=1))
    return 0 if all(row.met for row in results) else 1


if __name__ == "__main__":
    sys.exit(main())
