"""`morpho package`, `morpho languages`, and `-m` with an installed language."""

import base64
import csv
import hashlib
import os
import shutil
import subprocess
import sys
import zipfile
from importlib.util import find_spec
from pathlib import Path

import pytest

import morpho
from morpho.files import bundled
from morpho.files.container import Container

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    folder = tmp_path_factory.mktemp("language")
    (folder / "language.toml").write_text('name = "Toy"\n')
    (folder / "words.tsv").write_text("namai\tnamas\tNOUN\n")
    morpho.train(EXAMPLES / "tagged.conllu", morpho.compile(folder)).save(folder / "toy.morpho")
    return folder / "toy.morpho"


@pytest.fixture
def site(tmp_path, monkeypatch):
    """A folder of installed packages, for this process and its children."""
    (folder := tmp_path / "site").mkdir()
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(folder)
    monkeypatch.setenv("PYTHONPATH", str(folder), prepend=os.pathsep)
    return folder


@pytest.fixture
def install(cli, model, site):
    def run(code="xx", *options):
        done = cli("package", model, "--code", code, "-o", "dist", *options)
        assert done.status == 0, done.err
        with zipfile.ZipFile(done.out.strip()) as wheel:
            wheel.extractall(site)
        sys.path_importer_cache.pop(str(site), None)

    return run


def in_a_process(*args, stdin=""):
    command = [sys.executable, *map(str, args)]
    done = subprocess.run(command, input=stdin, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_pip_installs_the_wheel_and_the_code_is_found(cli, model, site):
    if not find_spec("pip"):
        pytest.skip("pip is not installed")
    wheel = cli("package", model, "--code", "xx", "-o", "new/folder").out.strip()
    in_a_process("-m", "pip", "install", "--no-index", "--no-compile", "--target", site, wheel)
    assert "namai\tnamas\tNOUN" in in_a_process("-m", "morpho", "analyse", "-m", "xx", "namai")
    tagged = in_a_process("-m", "morpho", "tag", "-m", "xx", "--jobs", "2", stdin="namai\n")
    assert "\tnamai\tnamas\t" in tagged


def test_the_wheel_is_valid_and_the_same_each_time(cli, model, site):
    Path("COPYING").write_bytes("© Someone\n".encode("cp1252"))
    options = "--code", "pt-BR", "--name", "Acme.Toy", "--version", "2.1rc1", "--licence", "COPYING"
    first, second = (Path(cli("package", model, *options, "-o", o).out.strip()) for o in "ab")
    assert first == Path("a", "acme_toy-2.1rc1-py3-none-any.whl")
    assert first.read_bytes() == second.read_bytes()
    info = "acme_toy-2.1rc1.dist-info"
    with zipfile.ZipFile(first) as wheel:
        assert {member.date_time for member in wheel.infolist()} == {(1980, 1, 1, 0, 0, 0)}
        *rows, last = csv.reader(wheel.read(f"{info}/RECORD").decode().splitlines())
        assert [row[0] for row in (*rows, last)] == wheel.namelist()
        for name, digest, size in rows:
            content = wheel.read(name)
            expected = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=")
            assert (digest, int(size)) == (f"sha256={expected.decode()}", len(content))
        assert wheel.read("acme_toy_data/pt-BR.morpho") == model.read_bytes()
        assert wheel.read(f"{info}/licenses/COPYING").decode() == "© Someone\n"
        assert "License-File: COPYING\n" in wheel.read(f"{info}/METADATA").decode()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--code", "../x"], "cannot be a language's code"),
        (["--code", "LT"], "cannot be a language's code"),
        (["--code", "lt\n"], "cannot be a language's code"),
        (["--code", ""], "cannot be a language's code"),
        (["--code", "en"], "en is a bundled language"),
        (["--name", "a b"], "cannot be a package's name"),
        (["--name", "Morpho.FST"], "would replace morpho"),
        (["--version", "latest"], "is not a version"),
        (["--licence", "absent"], "absent: "),
        (["--licence", "notes", "--licence", "./notes"], "two licence files"),
        (["-o", "notes"], "must name a folder"),
        (["-o", "mine.whl"], "must name a folder"),
    ],
)
def test_bad_options_are_refused_and_nothing_is_written(cli, model, site, options, message):
    Path("notes").write_text("Some notes.\n")
    done = cli("package", model, "--code", "xx", "-o", "dist", *options)
    assert done.status and message in done.err
    assert sorted(os.listdir()) == ["notes", "site"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (lambda model: b"words\n", "not a morpho model"),
        (lambda model: model.read_bytes()[:-9], "damaged"),
        (lambda model: Container({}).to_bytes(), "neither a lexicon nor"),
    ],
)
def test_only_a_model_is_wrapped(cli, model, site, content, message):
    Path("bad.morpho").write_bytes(content(model))
    done = cli("package", "bad.morpho", "--code", "xx", "-o", "dist")
    assert done.status == 1 and message in done.err
    assert not os.path.exists("dist")


def test_languages_prints_a_line_for_each(cli, install):
    install()
    done = cli("languages")
    assert {"de\tGerman\tbundled", "xx\tToy\tmorpho-language-xx 1.0"} <= {*done.out.splitlines()}
    listed = [line.split("\t")[0] for line in done.out.splitlines()]
    assert listed == sorted(listed) and {*bundled.LANGUAGES} < {*listed}


def test_an_installed_language_goes_wherever_a_model_does(cli, install):
    install()
    assert morpho.load("xx").analyse("namai")[0].lemma == "namas"
    assert cli("dict", "lookup", "xx", "namai").out.startswith("namai\tnamas\tNOUN")
    assert "namas" in cli("proc", "xx", stdin="namai\n").out
    assert "namai" in cli("fst", "paths", "-m", "xx").out
    assert "xx" in cli("completion", "--after", "morpho tag -m").out.split()
    assert "xx" in cli("analyse", "-m", "yy", "namai").err
    assert "needs a grammar's sources" in cli("fst", "trace", "-m", "xx", "namai").err


def test_spacy_finds_it_by_the_pipelines_language(install):
    spacy = pytest.importorskip("spacy")
    install("lt")
    nlp = spacy.blank("lt")
    nlp.add_pipe("morpho")
    assert nlp("namai")[0].lemma_ == "namas"


def test_it_yields_to_a_file_but_not_to_a_folder(cli, install):
    install()
    os.mkdir("xx")
    assert "\tnamas\t" in cli("analyse", "-m", "xx", "namai").out
    os.rmdir("xx")
    shutil.copy(Path(bundled.language_folder("it"), "it.morpho"), "xx")
    assert "\tgatto\t" in cli("analyse", "-m", "xx", "--no-guess", "gatti").out


@pytest.mark.parametrize("code", ["de", "es", "it"])
def test_a_reserved_code_beats_a_file(cli, model, site, code):
    shutil.copy(model, code)
    assert morpho.load(code).analyser.settings["name"] != "Toy"
    assert morpho.load(f"./{code}").analyser.settings["name"] == "Toy"


def test_bundled_languages_and_files_never_wait_for_the_entries(model, site):
    shutil.copy(model, "toy")
    script = "import sys, morpho; [*map(morpho.load, sys.argv[1:])]; print(*sys.modules)"
    loaded = in_a_process("-c", script, "it", "en", "toy", model).split()
    assert {"importlib.metadata", "tomllib"}.isdisjoint(loaded)


def test_two_packages_with_one_code_are_both_named(cli, install):
    install()
    install("xx", "--name", "rival")
    message = "xx: the packages morpho-language-xx and rival each give this language"
    assert message in cli("analyse", "-m", "xx", "namai").err
    done = cli("languages")
    assert message in done.err and "xx\t" not in done.out


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ("xx = absent", "absent is missing"),
        ("xx = absent.inner", "absent.inner cannot be imported"),
        ("xx = json", "json has no xx.morpho"),
        ("xx = json:loads", "must name a Python package"),
    ],
)
def test_a_broken_entry_names_its_package_and_harms_no_other(cli, install, site, entry, message):
    install()
    install("yy")
    entries = site / "morpho_language_xx-1.0.dist-info" / "entry_points.txt"
    entries.write_text(f"[morpho.languages]\n{entry}\n")
    with pytest.raises(morpho.ModelError, match=f"morpho-language-xx is broken.*{message}"):
        morpho.load("xx")
    done = cli("languages")
    assert done.status == 0 and message in done.err and "yy\tToy" in done.out


def test_an_entry_cannot_take_the_place_of_a_bundled_language(cli, install, site):
    install()
    entries = site / "morpho_language_xx-1.0.dist-info" / "entry_points.txt"
    entries.write_text("[morpho.languages]\nen = morpho_language_xx_data\n")
    done = cli("languages")
    assert "en\tEnglish\tbundled" in done.out and "en: the package morpho-language-xx" in done.err


def test_an_installed_folder_brings_its_own_rules_and_words(cli, install, site):
    install()
    folder = site / "morpho_language_xx_data"
    (folder / "language.toml").write_text('name = "Toy"\n')
    (folder / "cascade.rules").write_text("# nothing\n")
    done = cli("tag", "-m", "xx", "--backend", "cascade", stdin="namai\n")
    assert f"{folder / 'cascade.rules'}: the file has no rules" in done.err
    (folder / "runtime.toml").write_text('[particles]\ncomparisons = "than"\n')
    with pytest.raises(morpho.ModelError, match="needs lists of words"):
        morpho.load("xx").tag("namai", particles=True)
