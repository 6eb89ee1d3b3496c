"""What morpho's wheel and source archive hold, and that it is enough. No kernel is built."""

import os
import shutil
import subprocess
import sys
import tarfile
import zipfile
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path

import pytest

import morpho
from morpho.files.bundled import LANGUAGES

ROOT = Path(__file__).parents[1]
KEPT = "de", "en", "it"
SEPARATE = """\
[project]
name = "morpho-language-zz"
version = "1.0"

[project.entry-points."morpho.languages"]
zz = "morpho_language_zz"

[tool.setuptools]
packages = ["morpho_language_zz"]
package-dir = { morpho_language_zz = "." }
package-data = { "*" = ["*.morpho"] }
"""


def python(folder, *args, path=(), **variables):
    variables["PYTHONPATH"] = os.pathsep.join(map(str, path))
    command = [sys.executable, *map(str, args)]
    options = {"capture_output": True, "encoding": "utf-8", "stdin": subprocess.DEVNULL}
    return subprocess.run(command, cwd=folder, env=os.environ | variables, **options)


def build(folder, kind):
    script = f"from setuptools import build_meta; build_meta.build_{kind}('dist')"
    done = python(folder, "-c", script)
    assert done.returncode == 0, done.stderr
    return next((folder / "dist").iterdir())


def add_kernels(target):
    for package in "morpho", "twolevel":
        for kernel in (ROOT / package).rglob("*.pyd" if os.name == "nt" else "*.so"):
            shutil.copy(kernel, target / kernel.relative_to(ROOT))


@pytest.fixture(scope="module")
def checkout(tmp_path_factory):
    """With a made-up language that ships separately."""
    if not find_spec("setuptools") or int(version("setuptools").split(".")[0]) < 77:
        pytest.skip("setuptools 77 or later is not installed")
    folder = tmp_path_factory.mktemp("checkout")
    ignore = shutil.ignore_patterns("*.pyx", "__pycache__", *{*LANGUAGES} - {*KEPT})
    for name in "morpho", "twolevel", "lexicons":
        shutil.copytree(ROOT / name, folder / name, ignore=ignore)
    for name in "setup.py", "pyproject.toml", "MANIFEST.in", "README.md", "LICENSE":
        shutil.copy(ROOT / name, folder)
    (language := folder / "lexicons" / "zz").mkdir()
    (language / "pyproject.toml").write_text(SEPARATE)
    (language / "LICENSE").write_text("Terms of its own.\n")
    (language / "language.toml").write_text('name = "Made-up"\n')
    (language / "words.tsv").write_text("zorbs\tzorb\tNOUN\n")
    morpho.compile(language).save(language / "zz.morpho")
    return folder


@pytest.fixture(scope="module")
def source(checkout, tmp_path_factory):
    folder = tmp_path_factory.mktemp("source")
    with tarfile.open(build(checkout, "sdist")) as archive:
        archive.extraction_filter = getattr(tarfile, "data_filter", None)
        archive.extractall(folder)
    return next(folder.iterdir())


@pytest.fixture(scope="module")
def site(source, tmp_path_factory):
    """The wheel that is built from the source archive, unpacked."""
    folder = tmp_path_factory.mktemp("site")
    with zipfile.ZipFile(build(source, "wheel")) as wheel:
        wheel.extractall(folder)
    add_kernels(folder)
    return folder


@pytest.fixture
def installed(site, tmp_path):
    def run(*args, also=(), cache=tmp_path / "cache"):
        caches = dict.fromkeys(("XDG_CACHE_HOME", "LOCALAPPDATA"), str(cache))
        return python(tmp_path, "-m", "morpho", *args, path=[site, *also], **caches)

    return run


def test_the_wheel_has_models_and_licences_but_no_loose_sources(site):
    for code in KEPT:
        names = {path.name for path in (site / "morpho" / "lexicons" / code).rglob("*")}
        assert {f"{code}.morpho", "LICENSE", "TAGGER.md"} <= names
        assert [name for name in names if name.endswith((".lexc", ".twol", ".tsv", ".xz"))] == []
    assert (site / "morpho/lexicons/it/everyday.conllu").is_file()


def test_a_separate_language_is_in_neither_archive(checkout, source, site):
    done = python(checkout, "setup.py", "build_py", "-d", "built", "egg_info")
    assert done.returncode == 0, done.stderr
    assert "/zz/" not in (checkout / "morpho_fst.egg-info" / "PKG-INFO").read_text("utf-8")
    for folder in source, site, checkout / "built":
        assert [*folder.rglob("zz*")] == []
        assert "zz" in next(folder.rglob("separate.txt")).read_text().split()


def test_a_known_language_says_how_to_install_it_and_then_works(checkout, installed, tmp_path):
    done = installed("analyse", "-m", "zz", "zorbs")
    assert done.returncode == 1 and "run: pip install ./lexicons/zz\n" in done.stderr
    done = installed("languages")
    assert "pip install ./lexicons/zz" in done.stderr and "zz\t" not in done.stdout
    done = python(checkout, "-m", "morpho", "analyse", "-m", "zz", "zorbs")
    assert f"run: pip install {checkout / 'lexicons' / 'zz'}\n" in done.stderr

    folder = shutil.copytree(checkout / "lexicons" / "zz", tmp_path / "zz")
    with zipfile.ZipFile(build(folder, "wheel")) as wheel:
        wheel.extractall(more := tmp_path / "more")
    assert "zorbs\tzorb\tNOUN" in installed("analyse", "-m", "zz", "zorbs", also=[more]).stdout
    done = installed("languages", also=[more])
    assert "zz\tMade-up\tmorpho-language-zz 1.0" in done.stdout and "zz" not in done.stderr


def test_a_bundled_grammar_is_traced_from_the_wheel_as_from_a_checkout(installed, cli, tmp_path):
    command = "fst", "trace", "-m", "en", "mice"
    traced = installed(*command).stdout
    (folder,) = (tmp_path / "cache" / "morpho").iterdir()
    assert str(folder / "stems") in traced
    assert traced.replace(str(folder), str(ROOT / "lexicons" / "en")) == cli(*command).out


def test_unpacked_sources_are_mended_and_need_no_cache(installed, tmp_path):
    command = "fst", "generate", "-m", "en", "cat"
    assert installed(*command).stdout == "cat\tcat\n"
    next(tmp_path.glob("cache/morpho/*/spelling.twol")).write_text("changed")
    assert installed(*command).stdout == "cat\tcat\n"
    (tmp_path / "file").touch()
    assert installed(*command, cache=tmp_path / "file").stdout == "cat\tcat\n"


def test_the_wheel_has_what_is_read_beside_a_model(installed, cli, tmp_path):
    (tmp_path / "de").write_text("A file, which the reserved code beats.\n")
    (text := tmp_path / "text").write_text(
        "Es sieht gut aus wie immer. La porta è aperta.\n", "utf-8"
    )
    for options in ("-m", "de", "--particles"), ("-m", "it", "--backend", "cascade"):
        expected = cli("tag", *options, text)
        assert expected.status == 0 and installed("tag", *options, text).stdout == expected.out
