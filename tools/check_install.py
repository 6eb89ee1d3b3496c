"""Installs morpho as users do, and runs the main job outside the checkout.

`python -m tools.check_install [PYTHON...]` builds a wheel from the sdist of the last commit for
each Python, and installs it where no compiler can be found. Then it tries `pip install git+file://`.
Each build compiles the kernels anew.
"""

import argparse
import os
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
_GRAMMAR = [ROOT / "docs" / "examples" / name for name in ("nouns.lexc", "umlaut.twol")]
_FILES = (
    "py.typed",
    "workbench/static/index.html",
    "lexicons/it/LICENSE",
    "lexicons/it/everyday.conllu",
)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.check_install", description=__doc__)
    parser.add_argument("pythons", nargs="*", metavar="PYTHON", default=[sys.executable])
    parser.add_argument("--installed", action="store_true", help="only try this Python's morpho")
    parser.add_argument("--wheels", type=Path, metavar="DIR", help="keep the wheels here")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        if args.installed:
            return _main_job(folder)
        _expect(folder, "", "git", "clone", "-q", ROOT, "clone")
        _expect(folder, ".tar.gz", sys.executable, "-m", "build", "--sdist", "clone", "-o", ".")
        (sdist,) = folder.glob("*.tar.gz")
        for number, python in enumerate(args.pythons):
            built, venv = folder / f"dist{number}", _environment(folder / f"venv{number}", python)
            _expect(folder, "", venv, "-m", "pip", "wheel", "--no-deps", "-w", built, sdist)
            (wheel,) = built.glob("*.whl")
            _check(folder, venv, "--only-binary", ":all:", str(wheel), path=str(venv.parent))
            if args.wheels:
                args.wheels.mkdir(exist_ok=True)
                shutil.copy(wheel, args.wheels)
            print(f"{wheel.name}: works", flush=True)
        _check(folder, _environment(folder / "git", sys.executable), f"git+{ROOT.as_uri()}")
        print("from git: works")


def _environment(venv: Path, python: str) -> Path:
    _expect(venv.parent, "", python, "-m", "venv", venv)
    return venv / ("Scripts" if os.name == "nt" else "bin") / "python"


def _check(folder: Path, python: Path, *package: str, path: str | None = None) -> None:
    """With pynini, where it has a wheel, and then without."""
    _expect(folder, "morpho-fst", python, "-m", "pip", "install", *package, path=path)
    _expect(folder, "", python, __file__, "--installed", path=path)
    _expect(folder, "", python, "-m", "pip", "uninstall", "-y", "pynini", path=path)
    _expect(folder, "", python, __file__, "--installed", path=path)


def _main_job(folder: Path) -> None:
    package = Path(sysconfig.get_path("platlib"), "morpho")
    if missing := [name for name in _FILES if not (package / name).is_file()]:
        raise SystemExit(f"{package} lacks {', '.join(missing)}")
    if source := next(package.rglob("*.lexc"), None):
        raise SystemExit(f"{source}: the wheel should have no loose sources")
    os.environ.update(XDG_CACHE_HOME=str(folder), LOCALAPPDATA=str(folder))
    morpho = Path(sysconfig.get_path("scripts"), "morpho")

    def expect(text: str, command: str, *paths: Path) -> None:
        _expect(folder, text, morpho, *command.split(), *paths)

    expect("", "compile -o nouns.morpho", *_GRAMMAR)
    expect("Buch", "analyse -m nouns.morpho Bücher")
    (folder / "words.tsv").write_text("vini\tvino\tNOUN\n")
    (folder / "story.txt").write_text("Bevo il vino.\n")
    expect("", "compile words.tsv -o words.morpho --guesser")
    expect("vini", "generate -m words.morpho vino")
    expect("comprar", "analyse -m es cómpramelo")
    expect("Büchern", "generate -m de Buch+NOUN+Case=Dat+Number=Plur")
    expect("gatto", "suggest -m it gattto")
    expect("bere", "tag -m it --jobs 2 story.txt")
    expect("", "compile -o english.morpho", ROOT / "docs" / "examples" / "english.foma")
    expect("city", "analyse -m english.morpho cities")
    # Each of these replaces a file that it has read.
    expect("", "dict pack words.tsv -o words.fcd")
    expect("", "dict add words.fcd vino vino NOUN")
    expect("", "train -m words.morpho -o words.morpho", ROOT / "docs/examples/tagged.conllu")
    # Each of these reads more of a language's folder than its model.
    (folder / "particle.txt").write_text("Es sieht gut aus wie immer.\n")
    (folder / "new.txt").write_text("One zorb, two zorbs.\n")
    expect("aussehen", "tag -m de --particles particle.txt")
    expect("bere", "tag -m it --backend cascade story.txt")
    expect("nouns.lexc:", "fst trace -m de --generate Buch+NOUN+Case=Dat+Gender=Neut+Number=Plur")
    expect("explains zorb zorbs", "fst propose -m en --text new.txt")
    _language_package(folder, morpho)


def _language_package(folder: Path, morpho: Path) -> None:
    # ISO 639 keeps this code for private use.
    _expect(folder, ".whl", morpho, "package", "nouns.morpho", "--code", "qaa", "-o", "wheels")
    (wheel,) = folder.glob("wheels/*.whl")
    pip = sys.executable, "-m", "pip"
    _expect(folder, "", *pip, "install", "--no-index", wheel)
    try:
        _expect(folder, "\nqaa\t", morpho, "languages")
        _expect(folder, "Buch", morpho, "analyse", "-m", "qaa", "Bücher")
    finally:
        _expect(folder, "", *pip, "uninstall", "-y", "morpho-language-qaa")


def _expect(folder: Path, text: str, *command: str | Path, path: str | None = None) -> None:
    environment = os.environ | ({"PATH": path} if path else {})
    done = subprocess.run(
        command, cwd=folder, env=environment, capture_output=True, encoding="utf-8", check=False
    )
    if done.returncode or text not in done.stdout:
        raise SystemExit(f"{command}: no {text!r} in\n{done.stdout[-2000:]}\n{done.stderr[-2000:]}")


if __name__ == "__main__":
    main()
