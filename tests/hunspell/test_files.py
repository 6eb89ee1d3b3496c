"""How the files are found, refused, added to and kept."""

import gzip
import pickle
import subprocess
import sys
from pathlib import Path

import pytest

import morpho
from morpho import limits

ROOT = Path(__file__).parents[2]
PLURAL = "SFX S Y 1; SFX S 0 s ."
PATTERNS = "UTF-8\nLEFTHYPHENMIN 2\n.ab1c\n1ba\n"

pytestmark = pytest.mark.filterwarnings("ignore:.*is compiled once")


@pytest.fixture(autouse=True)
def cache(tmp_path_factory, monkeypatch):
    folder = tmp_path_factory.mktemp("cache")
    for name in "XDG_CACHE_HOME", "LOCALAPPDATA":
        monkeypatch.setenv(name, str(folder))
    return folder / "morpho"


@pytest.fixture
def cats(pair):
    return pair(PLURAL, "cat/S; été/S")


@pytest.fixture
def write(tmp_path):
    def written(name, text):
        (tmp_path / name).write_text(text, "utf-8")
        return tmp_path / name

    return written


def known(model, words):
    return " ".join(word for word in words.split() if model.analyse(word, guess=False))


def test_either_file_or_their_folder_names_the_same_model(cats, cli, tmp_path_factory):
    out, contents = tmp_path_factory.mktemp("out") / "xx.morpho", set()
    for sources in [cats], [cats.with_suffix(".aff")], sorted(cats.parent.iterdir()), [cats.parent]:
        assert cli("compile", *sources, "-o", out).status == 0
        contents.add(out.read_bytes())
    assert len(contents) == 1
    for path in out, cats, cats.with_suffix(".aff"):
        assert known(morpho.load(path), "cats étés dogs") == "cats étés"


def test_the_files_may_be_compressed(cats):
    for path in list(cats.parent.iterdir()):
        Path(f"{path}.gz").write_bytes(gzip.compress(path.read_bytes()))
        path.unlink()
    assert known(morpho.load(f"{cats}.gz"), "cats") == "cats"


def test_further_files_and_personal_lists_are_compiled_in(cats, write):
    more, own = write("more.dic", "1\ndog/S\n"), write("own.dic", "yak/cat\n*été\nzing\n")
    model = morpho.compile([more, cats, own], strict=True)
    assert known(model, "cats dogs yaks été étés zing zings") == "cats dogs yaks zing"


def test_a_second_affix_file_is_not_passed_over_in_silence(cats, pair):
    other = pair(PLURAL, "dog/S", name="yy")
    with pytest.raises(morpho.MorphoError, match="one affix file"):
        morpho.compile(cats.parent)
    with pytest.warns(morpho.MorphoWarning, match=r"yy\.aff is left out"):
        assert known(morpho.compile([cats, other]), "cats dogs") == "cats dogs"


def test_half_of_a_pair(cats, write, cli):
    cats.with_suffix(".aff").rename(lone := cats.with_name("lone.aff"))
    with pytest.warns(morpho.MorphoWarning, match=r"xx\.dic:2: the \.aff file is missing"):
        assert known(morpho.compile(cats), "cat cats") == "cat"
    plain = write("plain.dic", "1\niPad\n")
    assert known(morpho.compile(plain, strict=True), "iPad") == "iPad"
    for arguments in ["-m", lone], ["-m", plain, "--user", lone]:
        outcome = cli("analyse", *arguments, "cat")
        assert outcome.status and "lone.aff: its .dic file is missing" in outcome.err


def test_patterns_for_hyphenation_are_no_words(cats, write):
    patterns = write("hyph_xx.dic", PATTERNS)
    with pytest.raises(morpho.MorphoError, match=r"hyph_xx\.dic:1: .* hyphenation"):
        morpho.load(patterns)
    with pytest.warns(morpho.MorphoWarning, match=r"hyph_xx\.dic is left out"):
        assert known(morpho.compile(cats.parent), "cats 1ba") == "cats"
    assert known(morpho.compile(write("terms.dic", "UTF-8\nASCII\n")), "UTF-8") == "UTF-8"


@pytest.mark.parametrize(
    ("affixes", "entries", "message"),
    [
        ("SET EBCDIC-7", "cat", "xx.aff:2: unknown encoding"),
        ("", "cat; d\0g", "xx.dic:3: a zero byte"),
        (f"SFX S Y 1; SFX S 0 {'s' * (limits.MAX_AFFIX_LETTERS + 1)}", "", "xx.aff:3: an affix"),
    ],
    ids=["encoding", "binary", "limit"],
)
def test_an_error_has_its_file_and_line(affixes, entries, message, pair, cli):
    outcome = cli("analyse", "-m", pair(affixes, entries), "cat")
    assert outcome.status and message in outcome.err


def test_sloppy_lines_get_one_warning(pair):
    path = pair("SFX S Y 5; SFX S 0 s .; COMPOUNDFLAGG c", "cat/SZ")
    with pytest.warns(morpho.MorphoWarning, match=r"xx\.aff:\d") as said:
        assert known(morpho.compile(path), "cats") == "cats"
    assert len(said) == 1
    with pytest.raises(morpho.MorphoError):
        morpho.compile(path, strict=True)


def test_a_space_after_the_flags_is_not_in_the_tag(cats):
    cats.write_text("1\ncat/S \n")
    assert [each.tag for each in morpho.compile(cats).analyse("cat")] == ["fl=S"]


def test_an_unsupported_option_is_named_once(pair):
    with pytest.warns(morpho.MorphoWarning, match="PHONE is not supported, so") as said:
        morpho.compile(pair("PHONE 2; PHONE PH F; PHONE CK K", "cat"), strict=True)
    assert len(said) == 1


@pytest.mark.parametrize("name", ["own.dic", ".hunspell_xx"])
def test_the_users_words_take_the_models_affixes(name, cats, write):
    lists = [write("more.dic", "1\ndog/S\n"), write(name, "yak/dog\n*cats\n")]
    model = morpho.load(cats, user=lists)
    assert known(model, "cat cats dogs yaks") == "cat dogs yaks"
    assert [model.analyse(word)[0].source for word in ("cat", "yaks")] == ["lexicon", "user"]
    assert model.generate("yak") == ["yak", "yaks"]


def test_a_dictionary_stands_before_a_language(cats, write):
    model = morpho.load("en", user=[cats, write("own.dic", "blorp\n")])
    assert known(model, "étés blorp mice blorps") == "étés blorp mice"
    assert [each.source for each in model.analyse("cats")][:2] == ["user", "lexicon"]
    assert model.generate("été") == ["été", "étés"]


def test_the_users_words_are_not_saved(cats, write, cli, tmp_path):
    own, out = write("own.dic", "yak/cat\n"), tmp_path / "out.morpho"
    morpho.load(cats, user=own).save(out)
    assert known(morpho.load(out), "cats yaks") == "cats"
    corpus = ROOT / "docs/examples/tagged.conllu"
    assert cli("train", corpus, "-m", cats, "--user", own, "-o", out).status == 0
    assert known(morpho.load(out), "cats yaks") == "cats"
    assert known(morpho.load(cats), "cats yaks") == "cats"


def test_a_model_travels_with_the_users_words(cats, write, pair):
    lists = [write("own.dic", "yak/cat\n"), pair(PLURAL, "dog/S", name="yy")]
    copy = pickle.loads(pickle.dumps(morpho.load(cats, user=lists)))
    assert known(copy, "cats yaks dogs") == "cats yaks dogs"


def test_jobs_write_what_one_process_does(cats, write, cli, tmp_path):
    model = tmp_path / "tagger.morpho"
    assert cli("train", ROOT / "docs/examples/tagged.conllu", "-m", cats, "-o", model).status == 0
    text = write("text.txt", "The cats saw yaks.\n\n" * 50)
    arguments = ["tag", "-m", model, "--user", write("own.dic", "yak/cat\n"), text]
    command = [sys.executable, "-m", "morpho", *arguments, "--jobs", "2"]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=True)
    assert done.stdout == cli(*arguments).out != ""


def test_the_cache_is_named_once_and_follows_the_content(cats, pair, cache, cli):
    first, second = (cli("analyse", "-m", cats, "cats") for _ in range(2))
    assert str(cache) in first.err and not second.err
    assert first.out == second.out == "cats\tcat\tfl=S+sfx=S\n"
    assert known(morpho.load(pair(PLURAL, "cot/S; été/S")), "cats cots") == "cots"
    changed = pair("SFX S Y 1; SFX S 0 z .", "cot/S; été/S")
    assert known(morpho.load(changed), "cots cotz") == "cotz"


@pytest.mark.parametrize("damage", ["empty", "cut", "changed"])
def test_a_damaged_cache_is_written_again(damage, cats, cache, cli):
    command = [sys.executable, "-m", "morpho", "analyse", "-m", cats, "cats"]
    subprocess.run(command, capture_output=True, check=True)
    (kept,) = cache.iterdir()
    whole = kept.read_bytes()
    changed = whole[:-40] + bytes([whole[-40] ^ 1]) + whole[-39:]
    kept.write_bytes({"empty": b"", "cut": whole[:-9], "changed": changed}[damage])
    assert cli("analyse", "-m", cats, "cats").out.startswith("cats\tcat\t")
    assert kept.read_bytes() == whole


def test_a_cache_that_cannot_be_written_only_costs_time(cats, cache, cli):
    cache.write_text("a file, where the folder should be")
    outcome = cli("analyse", "-m", cats, "cats")
    assert outcome.out.startswith("cats\tcat\t") and "compiled at every start" in outcome.err


def test_a_model_of_version_1_opens(write):
    model = morpho.load(ROOT / "tests/fixtures/hunspell-v1.morpho", user=write("a.dic", "cap/hat"))
    right = "cities unhaters went IPADS ballamps sunshat caps"
    assert known(model, f"{right} city sunsun") == right
    assert [each.analysis for each in model.analyse("haters", guess=False)] == [
        "hater+po=noun+ds=er+is=pl"
    ]
    assert model.generate("city") == ["cities"]
