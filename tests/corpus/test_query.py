import json
import os
import shutil
import unicodedata
from pathlib import Path

import pytest

from morpho import limits
from morpho.corpus.query import Corpus, write_index
from morpho.errors import MorphoWarning, SourceError
from morpho.files.container import Container, json_section
from morpho.text.conllu import Row, Sentence

ROOT = Path(__file__).parents[2]
TREEBANK = ROOT / "docs/examples/treebank.conllu"
PARTICIPLES = '[lemma="essere"] []{0,2} [pos="VERB" & VerbForm="Part"]'


@pytest.fixture(scope="module")
def corpus():
    return Corpus.open(TREEBANK)


@pytest.fixture
def copy(tmp_path):
    return Path(shutil.copy(TREEBANK, tmp_path))


def found(corpus, query, **options):
    return [" ".join(hit.words()) for hit in corpus.search(query, **options)]


def of_forms(*forms, **columns):
    rows = [Row(str(n), form, **columns) for n, form in enumerate(forms, 1)]
    return Corpus.from_sentences([Sentence(rows)])


@pytest.mark.parametrize(
    ("query", "hits"),
    [
        (PARTICIPLES, "è già arrivato,è arrivata,sono stati venduti,è partito,è arrivata"),
        ('"libr." [pos="ADJ" | pos="AUX"]', "libro rosso,libri sono"),
        ('"libr"', ""),
        ('"i"%c', "I"),
        ("'(?i)i'", "I"),
        ('"CITTA"%cd', "città"),
        ('"citta\u0300"', "città"),
        ('"libr."%l', ""),
        ('[word=="libr."]', ""),
        ('"corrono" [word=="."] </s>', "corrono ."),
        ('<s> [pos="PROPN"] [!(pos="VERB")] within s;', "Carlo e"),
        ('[token="dalla"]{2}', "da la"),
        ('[tag="NOUN\\+Gender=Fem"]', "città"),
        ('[pos="NOUN" & Number!=".+"]', "città"),
        ('[SpaceAfter="No" & sent_id="s[12]"]', "arrivato,corrono"),
        ('[deprel="aux:pass"] | "pane" ("o" | "e")', "stati,pane o"),
        ('"arrivato" "\\." "Carlo"', ""),
        ('1:"Carl." "e" 2:[] & 1.pos = 2.pos & 2.word = "Carla"', "Carlo e Carla"),
        ('a:[pos="DET"] []* b:[pos="DET"] :: a.word != b.lc & match.lc = "una"',
         "Una lettera da Pisa è arrivata da la"),
    ],
)  # fmt: skip
def test_queries(corpus, query, hits):
    assert ",".join(found(corpus, query)) == hits


def test_strategies():
    corpus = of_forms("a", "a", "b", "b")
    assert found(corpus, '"a"+ "b"+') == ["a a b"]
    assert found(corpus, '"a"+ "b"+', strategy="longest") == ["a a b b"]
    assert found(corpus, '"a"+ "b"+', strategy="all") == ["a a b", "a a b b", "a b", "a b b"]


def test_awkward_words():
    corpus = of_forms('"', "l’", unicodedata.normalize("NFD", "è"), "\\", "a b")
    for query, word in [('"\\""', '"'), ('""""', '"'), ('"l\'"', "l’"), ('"\\\\"%l', "\\")]:
        assert found(corpus, query) == [word]
    assert len(found(corpus, '"è" [] "a b"')) == 1
    assert found(of_forms("l'", "l’", "l", "l'a"), '"l’"') == ["l'", "l’"]


def test_features_with_several_values_or_a_layer():
    corpus = of_forms("che", feats="Number[psor]=Plur|PronType=Int,Rel")
    assert found(corpus, '[PronType="Rel" & Number[psor]="Plur"]') == ["che"]
    assert found(corpus, '[PronType!="Int"]') == []


def test_a_usual_feature_may_be_missing(corpus):
    with pytest.warns(MorphoWarning, match="no word has the attribute Case"):
        assert found(corpus, '[Case="Dat"]') == []


def test_a_hit_knows_its_place(corpus):
    [hit] = corpus.search('"sono" v:[] @[]')
    assert (hit.sentence, hit.sent_id, hit.start, hit.end) == (3, "s4", 2, 5)
    assert hit.labels == {"v": 3, "target": 4}
    assert (hit.left(1, "lemma"), hit.right()) == (["libro"], ["."])


def test_counts(corpus):
    assert corpus.count(PARTICIPLES) == {(): 5}
    assert corpus.count(PARTICIPLES, ["match.word", "matchend.Gender"]) == {
        ("è", "Masc"): 2,
        ("è", "Fem"): 2,
        ("sono", "Masc"): 1,
    }
    assert corpus.count('"libro" a:[pos="ADJ"]? [pos!="ADJ"]', ["a.lemma", "sent_id"]) == {
        ("rosso", "s1"): 1,
        ("_", "s5"): 1,
    }


@pytest.mark.parametrize(
    ("query", "column", "cause"),
    [
        ("", 1, "expected a word"),
        ('[lema="x"]', 2, "did you mean lemma"),
        ('[gender="x"]', 2, "did you mean Gender"),
        ("[lemma=essere]", 8, "a value in quotes"),
        ("essere", 1, "goes in quotes"),
        ('[lemma="x"', 11, "']'"),
        ('[lemma="x]', 8, "never closed"),
        ("[lemma=“x”]", 8, "typographic"),
        ('[] "ab("', 7, "bad regular expression"),
        ('"[[:alpha:]]"', 2, "bad regular expression"),
        ("[]{3,1}", 3, "more than the most"),
        ("[]{99999}", 4, "may count up to"),
        ("(([]{999}){999}){999}", 1, "too large"),
        ("(" * 500, 51, "nested"),
        ('"a"%x', 4, "flags"),
        ("<s>", 1, "matches no word"),
        ("[] within text", 11, "within s"),
        ("a:[] :: a.pos = b.pos", 17, "label 'b'"),
    ],
)
def test_a_bad_query_is_pointed_at(corpus, query, column, cause):
    with pytest.raises(SourceError, match=cause) as raised:
        corpus.search(query)
    assert raised.value.column == column


def test_too_many_ways_to_match_are_refused(monkeypatch):
    monkeypatch.setattr(limits, "MAX_QUERY_CANDIDATES", 1000)
    corpus = of_forms(*"a" * 2000)
    assert corpus.count('[]* "a" []* "b"') == {}
    with pytest.raises(SourceError, match="more than 1,000 ways"):
        corpus.count("[]+", strategy="all")


def test_concordance(cli):
    result = cli("query", '"rosso"', TREEBANK, "--context", 2, "--show", "pos")
    assert result.out == "s1  Il libro [rosso/ADJ] è già\ns6    o vino [rosso/ADJ] .\n"
    result = cli("query", TREEBANK, '"buon"', "--format", "tsv", "--sort", "left", "--limit", 1)
    assert result.out == "s9\tCarlo compra un\tbuon\tvino italiano se parte .\n"


def test_json_lines_from_standard_input(cli):
    result = cli("query", 'n:"pane"', "--format", "jsonl", stdin=TREEBANK.read_text("utf-8"))
    hit = json.loads(result.out)
    assert (hit["sentence"], hit["first"], hit["last"], hit["labels"]) == (6, 3, 3, {"n": 3})
    assert hit["words"][0]["upos"] == "NOUN"


def test_counts_add_up_over_files(cli, copy):
    assert cli("query", PARTICIPLES, TREEBANK, copy, "--count").out == "10\n"
    assert cli("query", '"zzz"', copy, "--count").out == "0\n"
    result = cli("query", '"libr."', TREEBANK, copy, "--by", "word,Number", "--format", "jsonl")
    assert json.loads(result.out.splitlines()[0]) == {"count": 4, "word": "libro", "Number": "Sing"}


def test_bad_input(cli, tmp_path):
    broken = tmp_path / "broken.conllu"
    broken.write_text("1\tla\til\n")
    result = cli("query", "[]", broken)
    assert (result.status, f"{broken}:1:" in result.err) == (1, True)
    assert "unknown attribute" in cli("query", '"zzz"', TREEBANK, "--show", "lema").err
    assert cli("query", "--index", broken, "-o", broken).status == 2
    assert cli("query", "[]", "--count", stdin="") == ("0\n", "", 0)


def test_a_fresh_index_is_used_and_answers_the_same(cli, copy, monkeypatch):
    arguments = ("query", "[]", copy, "--format", "jsonl")
    expected = cli(*arguments)
    assert cli("query", "--index", copy).status == 0
    monkeypatch.delattr("morpho.text.conllu.read")
    assert cli(*arguments) == expected
    os.utime(copy, (1, 1))
    assert cli(*arguments) == expected


@pytest.mark.parametrize("large", [False, True])
@pytest.mark.parametrize("suffix", ["", ".index"])
def test_an_edit_that_keeps_size_and_date_makes_the_index_stale(
    cli, copy, suffix, large, monkeypatch
):
    if large:
        monkeypatch.setattr("morpho.corpus.query.index._ALWAYS_READ_BYTES", 0)
    write_index(copy)
    before = copy.stat()
    content = copy.read_bytes().replace(b"pane", b"pani")
    while copy.stat().st_ctime_ns == before.st_ctime_ns and os.name != "nt":
        copy.write_bytes(content)
    copy.write_bytes(content)
    os.utime(copy, ns=(before.st_atime_ns, before.st_mtime_ns))
    result = cli("query", '"pani"', f"{copy}{suffix}", "--count")
    assert (result.out, "is stale" in result.err) == ("1\n", True)


def test_a_damaged_or_newer_index_is_passed_over(cli, copy):
    index = Path(write_index(copy))
    Container.open(index).with_sections({"query/meta": json_section({"version": 2})}).save(index)
    assert "another version" in cli("query", "[]", copy).err
    assert cli("query", "[]", index).status == 1
    index.write_bytes(index.read_bytes()[:100])
    result = cli("query", '"pane"', copy, "--count")
    assert (result.out, "damaged" in result.err) == ("1\n", True)


def test_an_index_of_version_1_opens_without_its_corpus():
    corpus = Corpus.open(ROOT / "tests/fixtures/corpus-v1.index")
    assert found(corpus, PARTICIPLES)[:2] == ["è già arrivato", "è arrivata"]


def test_columns_of_every_width():
    sentences = [
        Sentence([Row(str(n + 1), f"w{start + n}", f"l{n % 300}") for n in range(1000)])
        for start in range(0, 70_000, 1000)
    ]
    corpus = Corpus.from_sentences(sentences)
    assert found(corpus, '"w69998" [lemma="l99"]') == ["w69998 w69999"]
    assert corpus.count("[]", "lemma")[("l0",)] == 280
