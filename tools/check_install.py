"""Installs morpho as users do and runs the main job outside the checkout.

`python -m tools.check_install` tries a wheel built from the sdist, and `pip install git+file://`
of the last commit. It compiles the kernels twice, so it takes some minutes.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
_GRAMMAR = [ROOT / "docs" / "examples" / name for name in ("nouns.lexc", "umlaut.twol")]


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        _expect(folder, "", "git", "clone", "-q", ROOT, "clone")
        _expect(folder, ".whl", sys.executable, "-m", "build", "clone", "-o", "dist")
        (wheel,) = (folder / "dist").glob("*.whl")
        for number, package in enumerate((str(wheel), f"git+{ROOT.as_uri()}")):
            _check(folder, folder / f"venv{number}" / "bin", package)
            print(f"{package}: works")


def _check(folder: Path, scripts: Path, package: str) -> None:
    pip, morpho = scripts / "pip", scripts / "morpho"
    _expect(folder, "", sys.executable, "-m", "venv", scripts.parent)
    _expect(folder, "morpho-fst", pip, "install", package)
    _expect(folder, "twolevel/py.typed", pip, "show", "--files", "morpho-fst")
    _expect(folder, "workbench/static/index.html", pip, "show", "--files", "morpho-fst")
    _expect(folder, "", morpho, "compile", *_GRAMMAR, "-o", "nouns.morpho")

    _expect(folder, "", pip, "uninstall", "-y", "pynini")
    (folder / "words.tsv").write_text("vini\tvino\tNOUN\n")
    (folder / "story.txt").write_text("Bevo il vino.\n")
    _expect(folder, "Buch", morpho, "analyse", "-m", "nouns.morpho", "Bücher")
    _expect(folder, "", morpho, "compile", "words.tsv", "-o", "words.morpho", "--guesser")
    _expect(folder, "vini", morpho, "generate", "-m", "words.morpho", "vino")
    _expect(folder, "comprar", morpho, "analyse", "-m", "es", "cómpramelo")
    _expect(folder, "Büchern", morpho, "generate", "-m", "de", "Buch+NOUN+Case=Dat+Number=Plur")
    _expect(folder, "bere", morpho, "tag", "-m", "it", "story.txt")


def _expect(folder: Path, text: str, *command: str | Path) -> None:
    done = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", check=False)
    if done.returncode or text not in done.stdout:
        raise SystemExit(f"{command}: no {text!r} in\n{done.stdout[-2000:]}\n{done.stderr[-2000:]}")


if __name__ == "__main__":
    main()
