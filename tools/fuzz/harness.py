"""Seeded mutation of valid samples.

A reader may answer or refuse. Any other exception is a finding, and so is a crash or a hang.
"""

import faulthandler
import pkgutil
import random
import sys
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path

from morpho.errors import MorphoError
from morpho.files.container import MAGIC, with_checksum

_HANG_SECONDS = 60
_EDGES = (b"\0", b"\xff", b"\x7f", b"\x80", b"\x01", b"\xff" * 4, b"\0" * 4, b"\xff\xff\xff\x7f")


def repair_container(content: bytes) -> bytes:
    """Give a damaged `.morpho` file a valid size and checksum, so that its readers are reached."""
    if not content.startswith(MAGIC) or len(content) < 24:
        return content
    return with_checksum(content[:16] + len(content).to_bytes(8, "little") + content[24:])


@dataclass(frozen=True)
class Target:
    """`run` reads one mutated sample from a file that ends in `suffix`.

    `samples` gets a scratch folder. `repair` mends a checksum after the damage is done.
    """

    samples: Callable[[Path], list[bytes]]
    run: Callable[[Path], object]
    suffix: str
    repair: Callable[[bytes], bytes] = repair_container
    refusals: tuple[type[Exception], ...] = (MorphoError,)


def parts() -> list[str]:
    modules = pkgutil.iter_modules([str(Path(__file__).parent)])
    return sorted({module.name for module in modules} - {"harness", "__main__"})


def targets(part: str) -> dict[str, Target]:
    found: dict[str, Target] = import_module(f"tools.fuzz.{part}").TARGETS
    return found


def mutate(sample: bytes, rng: random.Random) -> bytes:
    content = bytearray(sample)
    # Half of the runs keep the length, so that the offsets in a binary file stay meaningful.
    kinds = rng.choice((3, 7))
    for _ in range(rng.choice((1, 1, 2, 3, 8))):
        if not content:
            break
        at, other = rng.randrange(len(content)), rng.randrange(len(content))
        piece = content[other : other + rng.choice((1, 1, 2, 4, 16))]
        match rng.randrange(kinds):
            case 0:
                content[at] ^= 1 << rng.randrange(8)
            case 1:
                edge = rng.choice(_EDGES)[: len(content) - at]
                content[at : at + len(edge)] = edge
            case 2:
                piece = piece[: len(content) - at]
                content[at : at + len(piece)] = piece
            case 3:
                del content[at : at + len(piece)]
            case 4:
                content[at:at] = piece
            case 5:
                content[at:at] = piece * rng.choice((2, 30, 1000))
            case _:
                del content[at:]
    return bytes(content)


def fuzz(target: Target, folder: Path, runs: int, seed: int = 0) -> int:
    """Return how many mutants were answered. After a finding, its input is left in `folder`."""
    rng = random.Random(seed)
    samples = target.samples(folder)
    path = folder / f"input{target.suffix}"
    answered = 0
    for _ in range(runs):
        # A new file each time: the last one may still be mapped.
        path.unlink(missing_ok=True)
        path.write_bytes(target.repair(mutate(rng.choice(samples), rng)))
        faulthandler.dump_traceback_later(_HANG_SECONDS, exit=True, file=sys.__stderr__ or 2)
        try:
            with warnings.catch_warnings(action="ignore"):
                target.run(path)
            answered += 1
        except target.refusals:
            pass
        finally:
            faulthandler.cancel_dump_traceback_later()
    return answered
