import gzip
import os
import random
import shutil
from pathlib import Path

import pytest

from morpho.errors import MorphoWarning, SourceError
from morpho.text import conllu

NOUN = {"lemma": "porta", "tag": "NOUN+Gender=Fem+Number=Sing"}
WRONG = "portare\tVERB\tS\tNumber=Sing|Person=3\t4\tnsubj\t_\tNote=x|Undecided=2"
RIGHT = "porta\tNOUN\tS\tGender=Fem|Number=Sing\t4\tnsubj\t_\tNote=x"
NEW_SENTENCE = b"1\tEcco\tecco\tADV\t_\t_\t0\troot\t_\t_\n\n"


def chosen(sentence, word):
    found = [r for r in sentence["words"][word - 1]["readings"] if r["chosen"]]
    return [(reading["lemma"], reading["tag"], reading["source"]) for reading in found]


def test_a_sentence_lists_each_words_readings(start, lexicon, corpus):
    second = start(model=lexicon, corpus=corpus).get("sentences/2")
    assert (second["previous"], second["text"]) == ("La vecchia porta cigola.", "Porte della città")
    assert [token["words"] for token in second["tokens"]] == [[1], [2, 3], [4]]
    assert [len(word["readings"]) for word in second["words"]] == [1, 1, 2, 1]
    assert [word["undecided"] for word in second["words"]] == [False, False, False, True]
    assert chosen(second, 3) == [("il", "DET+Gender=Fem+Number=Sing", "lexicon")]
    assert chosen(second, 4) == []
    assert os.listdir(corpus.parent) == [corpus.name]


SAVED_AS = {
    "plain": str.encode,
    "bom and crlf": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "utf-16": lambda text: text.encode("utf-16"),
    "unmarked utf-16": lambda text: text.encode("utf-16-be"),
    "windows-1252": lambda text: text.encode("cp1252"),
    "no last newline": lambda text: text.rstrip().encode(),
    "no blank lines": lambda text: text.replace("\n\n", "\n").encode(),
    "many blank lines": lambda text: ("\n" + text.replace("\n", "\n \n")).encode(),
    "stray spaces": lambda text: text.replace("\t", " \t ").replace("\n", "\t\n ").encode(),
}


@pytest.mark.filterwarnings("ignore:.*Windows-1252")
@pytest.mark.parametrize("saved_as", SAVED_AS.values(), ids=SAVED_AS)
def test_all_else_stays_byte_for_byte(start, lexicon, corpus, saved_as):
    text = corpus.read_text("utf-8")
    corpus.write_bytes(saved_as(text))
    api = start(model=lexicon, corpus=corpus)
    assert api.post("sentences/1/words/3", **NOUN)["corpus"]["sentences"] == 3
    api.post("sentences/2/words/4", lemma="città", tag="NOUN+Gender=Fem")
    api.post("sentences/3/words/2", lemma="portà", tag="X")
    expected = (
        text.replace(WRONG, RIGHT)
        .replace("città\t_\t_\t_\t_", "città\tcittà\tNOUN\t_\tGender=Fem")
        .replace("porta\tNOUN\t_\tGender=Fem|Number=Sing", "portà\tX\t_\t_")
    )
    assert corpus.read_bytes() == saved_as(expected)
    for _ in range(3):
        api.post("undo")
    assert corpus.read_bytes() == saved_as(text)
    assert "nothing to undo" in api.post("undo", 409)["error"]


def test_a_named_encoding_is_kept_and_refuses_what_it_lacks(start, lexicon, corpus):
    corpus.write_bytes(corpus.read_text("utf-8").encode("cp850"))
    api = start(model=lexicon, corpus=corpus, encoding="cp850")
    assert "has no 'ж'" in api.post("sentences/1/words/1", 400, lemma="ж", tag="X")["error"]
    api.post("sentences/1/words/1", lemma="là", tag="ADV")
    assert "La\tlà\tADV".encode("cp850") in corpus.read_bytes()


@pytest.mark.parametrize("seed", range(5))
def test_random_work_with_restarts_matches_a_plain_model(start, lexicon, corpus, seed):
    rng, states = random.Random(seed), [corpus.read_bytes()]
    expected = [[[row.lemma for row in each.words] for each in conllu.read(corpus)]]
    api = start(model=lexicon, corpus=corpus)
    for step in range(25):
        if rng.random() < 0.2:
            api = start(model=lexicon, corpus=corpus)
        if states[1:] and rng.random() < 0.35:
            api.post("undo")
            del states[-1], expected[-1]
            assert corpus.read_bytes() == states[-1]
        else:
            lemmas = [list(each) for each in expected[-1]]
            sentence = rng.randrange(3)
            word = rng.randrange(len(lemmas[sentence]))
            lemma = lemmas[sentence][word] = rng.choice(["#", "a b", "1", "è|=+"]) + str(step)
            api.post(f"sentences/{sentence + 1}/words/{word + 1}", lemma=lemma, tag="X")
            states.append(corpus.read_bytes())
            expected.append(lemmas)
        assert [[row.lemma for row in s.words] for s in conllu.read(corpus)] == expected[-1]


def test_a_typed_reading_is_checked_and_put_in_order(start, tagger, corpus):
    api, before = start(model=tagger, corpus=corpus), corpus.read_bytes()
    for lemma, tag, cause in [
        ("a\tb", "NOUN", "without tabs"),
        ("a\n2", "NOUN", "one line"),
        (" ", "NOUN", "lemma"),
        ("a", "NUON", "parts of speech"),
        ("a", "NOUN+Plur", "Number=Plur"),
        ("a", "NOUN+Case=Nom+Case=Acc", "twice"),
    ]:
        assert cause in api.post("sentences/1/words/3", 400, lemma=lemma, tag=tag)["error"]
    for path in ("sentences/1/words/0", "sentences/1/words/6", "sentences/4/words/1"):
        api.post(path, 404, **NOUN)
    api.post("sentences/1/words/3", 409, key="another", **NOUN)
    assert corpus.read_bytes() == before
    sentence = api.post("sentences/1/words/3", lemma="uscio", tag="noun Number=Sing|Gender=Masc")
    assert chosen(sentence, 3) == [("uscio", "NOUN+Gender=Masc+Number=Sing", "file")]


def test_other_tagsets_go_to_xpos(cli, start, tmp_path):
    (tmp_path / "words.tsv").write_text("porta\tportare\tVER:ind\nporta\tporta\tNOM\n")
    corpus = tmp_path / "text.conllu"
    corpus.write_text("1\tporta" + "\t_" * 8 + "\n")
    api = start(sources=[str(tmp_path / "words.tsv")], corpus=corpus)
    sentence = api.post("sentences/1/words/1", lemma="porgere", tag="VER:part")
    assert corpus.read_text().startswith("1\tporta\tporgere\t_\tVER:part\t_\t")
    assert chosen(sentence, 1) == [("porgere", "VER:part", "file")]


def test_marking_accepts_proposals_in_one_step(start, lexicon, corpus):
    api, before = start(model=lexicon, corpus=corpus), corpus.read_bytes()
    sentence = api.post("sentences/2/reviewed")
    assert sentence["reviewed"]
    assert chosen(sentence, 4) == [("città", "NOUN+Gender=Fem", "lexicon")]
    assert not api.post("undo")["reviewed"]
    assert corpus.read_bytes() == before
    assert "needs a reading" in start(corpus=corpus).post("sentences/2/reviewed", 409)["error"]


def test_jumps(start, lexicon, corpus):
    api = start(model=lexicon, corpus=corpus)
    place, seen = {"sentence": 1}, []
    for _ in range(3):
        place = api.get("next", kind="undecided", **place)["next"]
        seen.append(tuple(place.values()))
    assert seen == [(1, 3), (2, 4), (1, 3)]

    place, seen = {"sentence": 1}, []
    for _ in range(7):
        place = api.get("next", kind="uncertain", **place)["next"]
        seen.append(tuple(place.values()))
    halves = [(0.5, 1, 1), (0.5, 1, 2), (0.5, 1, 3), (0.5, 2, 3), (0.5, 3, 2)]
    assert seen == [(0, 3, 1), *halves, (0, 3, 1)]

    api.post("sentences/3/reviewed")
    api.post("sentences/1/words/1", lemma="lo", tag="PRON+Gender=Fem+Number=Sing")
    assert api.get("next", kind="uncertain")["next"] == {"certainty": 0.5, "sentence": 1, "word": 2}
    api.post("sentences/1/reviewed")
    api.post("sentences/2/reviewed")
    assert api.get("next", kind="undecided") == api.get("next", kind="uncertain") == {"next": None}


def test_review_resumes_also_when_sentences_have_moved(start, lexicon, corpus):
    api = start(model=lexicon, corpus=corpus)
    api.post("sentences/1/words/3", **NOUN)
    api.post("sentences/1/reviewed")
    api.post("place", sentence=2, word=3)
    corpus.write_bytes(NEW_SENTENCE + corpus.read_bytes())
    api = start(model=lexicon, corpus=corpus)
    assert api.get("status")["corpus"]["place"] == {"sentence": 3, "word": 3}
    assert [api.get(f"sentences/{n}")["reviewed"] for n in (1, 2)] == [False, True]
    api.post("undo")
    assert api.post("undo")["sentence"] == 2
    assert WRONG in corpus.read_text("utf-8")


def test_a_file_changed_from_outside_is_never_overwritten(start, lexicon, corpus):
    api = start(model=lexicon, corpus=corpus)
    api.post("sentences/1/words/1", lemma="mine", tag="X")
    theirs = corpus.read_bytes().replace(b"mine", b"theirs")
    corpus.write_bytes(theirs)
    assert api.get("status")["corpus"]["changed"]
    assert "another program" in api.post("sentences/1/words/3", 409, **NOUN)["error"]
    with pytest.warns(MorphoWarning, match="correction to mine X RD was lost"):
        assert not api.post("reload")["changed"]
    assert "stays as it is" in api.post("undo", 409)["error"]
    assert corpus.read_bytes() == theirs
    api.post("sentences/1/words/3", **NOUN)
    assert corpus.read_bytes() == theirs.replace(WRONG.encode(), RIGHT.encode())


def test_a_change_that_keeps_size_and_time_is_noticed(start, lexicon, corpus):
    api, status = start(model=lexicon, corpus=corpus), corpus.stat()
    theirs = corpus.read_bytes().replace(b"id = d1", b"id = d2")
    corpus.write_bytes(theirs)
    os.utime(corpus, ns=(status.st_atime_ns, status.st_mtime_ns))
    assert api.post("sentences/1/words/3", **NOUN)["corpus"]["changed"]
    assert corpus.read_bytes() == theirs
    api.post("reload")
    assert corpus.read_bytes() == theirs.replace(WRONG.encode(), RIGHT.encode())


def test_unsaved_corrections_give_way_to_those_from_outside(start, lexicon, corpus):
    api, before = start(model=lexicon, corpus=corpus), corpus.read_bytes()
    api.post("sentences/1/words/3", **NOUN)
    api.post("sentences/1/words/1", lemma="mine", tag="X")
    journal = Path(f"{corpus}.review")
    lines = journal.read_bytes().splitlines(keepends=True)
    journal.write_bytes(b"".join(line for line in lines if b"saved" not in line))
    theirs = NEW_SENTENCE + before.replace(b"La\til", b"La\ttheirs")
    corpus.write_bytes(theirs)
    with pytest.warns(MorphoWarning, match="correction to mine X RD was not made"):
        assert len(api.post("reload")["notices"]) == 1
    assert corpus.read_bytes() == theirs.replace(WRONG.encode(), RIGHT.encode())


def test_two_workbenches_do_not_undo_each_other(start, lexicon, corpus):
    first, second = (start(model=lexicon, corpus=corpus) for _ in range(2))
    first.post("sentences/3/reviewed")
    second.post("sentences/1/words/3", 409, **NOUN)
    second.post("reload")
    assert second.post("sentences/1/words/3", **NOUN)["corpus"]["reviewed"] == 1


def test_a_full_disk_confirms_nothing(start, lexicon, corpus, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    api = start(model=lexicon, corpus=corpus)
    api.post("sentences/3/reviewed")
    before = corpus.read_bytes()
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full)
        assert "No space left" in api.post("sentences/1/words/3", 400, **NOUN)["error"]
    assert corpus.read_bytes() == before
    assert chosen(api.get("sentences/1"), 3)[0][0] == "portare"
    api.post("sentences/1/words/3", **NOUN)
    assert start(model=lexicon, corpus=corpus).get("status")["corpus"]["edits"] == 2


def test_compressed_and_protected_files_are_only_read(start, lexicon, corpus):
    packed = corpus.with_suffix(".conllu.gz")
    packed.write_bytes(gzip.compress(corpus.read_bytes()))
    corpus.chmod(0o444)
    for path, cause in (packed, "compressed"), (corpus, "write-protected"):
        api = start(model=lexicon, corpus=path)
        assert api.post("place", sentence=3)["place"]["sentence"] == 3
        assert cause in api.post("sentences/1/words/3", 409, **NOUN)["error"]
    assert len(os.listdir(corpus.parent)) == 2


def test_a_bad_row_is_reported_at_its_line(start, corpus):
    text = corpus.read_text("utf-8")
    corpus.write_text(text.replace("4\tcittà", "7\tcittà"), "utf-8")
    assert start(corpus=corpus).get("sentences/2", 400)["line"] == 16
    corpus.write_text(text.replace("\tnmod", ""), "utf-8")
    with pytest.raises(SourceError, match=r"conllu:16: a CoNLL-U row has 10 columns"):
        start(corpus=corpus)


def test_the_journal_of_version_1(start, treebank):
    """Its last edit has not reached the corpus, and half a line follows."""
    journal = Path(f"{treebank}.review")
    shutil.copy(Path(__file__).parents[1] / "fixtures/journal-v1.review", journal)
    api = start(corpus=treebank)
    status = api.get("status")["corpus"]
    assert (status["reviewed"], status["edits"], status["unsaved"]) == (1, 2, 0)
    assert "\tcorrono\taccorrere\tVERB\t" in treebank.read_text("utf-8")
    assert start(corpus=treebank).get("status")["corpus"]["place"] == {"sentence": 2, "word": 4}

    content = journal.read_bytes()
    for old, new, cause in (b": 1}", b": 2}", ":1: format version 2"), (b"edit", b"?", ":2: dam"):
        journal.write_bytes(content.replace(old, new, 1))
        with pytest.raises(SourceError, match=cause):
            start(corpus=treebank)


def test_a_mistyped_feature_is_questioned_on_request(start, lexicon, corpus):
    corpus.write_bytes(corpus.read_bytes().replace(b"ADP\t_\t_", b"ADP\t_\tGender=Odd"))
    api, before = start(model=lexicon, corpus=corpus), corpus.read_bytes()
    word = "sentences/1/words/3"
    for feature, meant in ("Gender=Femm", "Fem"), ("Gendr=Fem", "Gender"), ("Case=Acc,Nomm", "Nom"):
        refusal = api.post(word, 400, lemma="porta", tag=f"NOUN {feature}", confirm=False)
        assert refusal["question"]
        assert refusal["error"].endswith(f"did you mean {meant}?")
    assert corpus.read_bytes() == before
    for feature in "Gender=Neut", "Gender=Odd", "Clitic=Yes", "Number[psor]=Dual":
        api.post(word, lemma="porta", tag=f"NOUN {feature}", confirm=False)
    api.post(word, lemma="porta", tag="NOUN Gender=Femm", confirm=True)
    assert b"Gender=Femm" in corpus.read_bytes()


@pytest.mark.parametrize("feature", ["Gender=Femm", "Gendr=Fem", "Case=Acc,Nomm"])
def test_a_client_that_does_not_ask_is_not_questioned(start, lexicon, corpus, feature):
    api = start(model=lexicon, corpus=corpus)
    api.post("sentences/1/words/3", lemma="porta", tag=f"NOUN+{feature}")
    assert f"\tNOUN\tS\t{feature}\t" in corpus.read_text("utf-8")


def test_a_conllu_plus_file_keeps_its_columns(start, lexicon, corpus):
    text = "# global.columns = FORM MY:NE UPOS LEMMA\r\nLa\tO\tX\tla\r\n\r\nporta \tB\tX\tp\r\n"
    corpus.write_bytes(text.encode())
    api = start(model=lexicon, corpus=corpus)
    api.post("sentences/2/words/1", lemma="porta", tag="NOUN")
    assert corpus.read_bytes().decode() == text.replace("X\tp", "NOUN\tporta")
    refusal = api.post("sentences/2/words/1", 400, lemma="porta", tag="NOUN Gender=Fem")
    assert "no column FEATS" in refusal["error"]
    assert api.get("search", query='[pos="NOUN"]')["total"] == 1
    api.post("undo")
    assert corpus.read_bytes().decode() == text
