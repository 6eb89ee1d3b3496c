import statistics

import pytest

from morpho import MorphoError

CORPUS = ["a/A m/M x/X"] * 5 + ["b/B m/M x/Y"] * 5


def test_a_word_two_places_away_decides(backend, tags):
    trigram = backend("trigram", CORPUS)
    assert tags(trigram, "b/B m/M x/X/Y") == "B M Y"
    assert tags(trigram, "a/B/A m/M x/X") == "A M X"


def test_the_mean_of_three_windows_is_corrected_by_their_dispersion(backend, tokens):
    *_, hypotheses = backend("trigram", CORPUS).evaluate(tokens("b/B m/M x/X/Y"))
    for window in zip(*(each.vector for each in hypotheses), strict=True):
        assert sum(window) == pytest.approx(1)
    for each in hypotheses:
        mean = statistics.mean(each.vector)
        assert each.dispersion == pytest.approx(statistics.pstdev(each.vector) / mean / 2**0.5)
        assert each.corrected == pytest.approx(mean * (1 - each.dispersion))
        assert 0 < each.dispersion < 1


def test_a_choice_is_final_and_binds_the_words_after_it(backend, tags):
    trigram = backend("trigram", CORPUS + ["b/B m/M x/Y z/Z"] * 2 + ["a/A m/M x/X w/W"] * 3)
    assert tags(trigram, "a/A/B m/M x/Y/X") == "A M X"
    # The fourth word is outside every window of the first, so it cannot change that one.
    assert tags(trigram, "a/A/B m/M x/Y/X z/Z").startswith("A M")


def test_the_conversion_file_decides_what_the_statistics_see(backend, tags):
    corpus = ["è/essere:V x/P"] * 5 + ["va/andare:V x/N"] * 9
    assert tags(backend("trigram", corpus), "è/essere:V x/P/N") == "V N"
    apart = backend("trigram", corpus, conversion="lemma=essere -> ESSERE")
    assert tags(apart, "è/essere:V x/P/N") == "V P"


def test_listed_pairs_must_agree(backend, tags):
    corpus = ["a/DET b/NOUN"]
    text = "le/DET+Number=Plur città/NOUN+Number=Sing/NOUN+Number=Plur"
    assert tags(backend("trigram", corpus), text).endswith("NOUN+Number=Plur")
    assert tags(backend("trigram", corpus, agreement="ADJ NOUN Number"), text).endswith("Sing")
    ahead = "l'/DET+Gender=Masc/DET+Gender=Fem acqua/NOUN+Gender=Fem"
    assert tags(backend("trigram", corpus), ahead).startswith("DET+Gender=Fem")


def test_usage_weighs_lemmas(backend, tokens):
    def lemma(**options):
        trigram = backend("trigram", ["a/N"], **options)
        return trigram.disambiguate(tokens("x/speme:N/spia:N"))[0].reading.lemma

    usage = "archaic = 0.1\nspeme archaic\nspia V 0\n"
    assert (lemma(), lemma(usage=usage)) == ("speme", "spia")
    assert lemma(usage=usage, codes="archaic:5") == "speme"
    assert lemma(usage="speme 0\nspia 0") == "speme"


def test_explain_traces_every_hypothesis(backend, tokens):
    trace = backend("trigram", CORPUS, explain="yes").disambiguate(tokens("b/B m/M x/X/Y"))[2].trace
    assert [note[:4] for note in trace] == ["x Y:", "x X:"]
    assert all("dispersion" in note for note in trace)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"usage": "archaic = 0.1\nspeme archiac"}, "my.usage:2:7.*did you mean archaic"),
        ({"usage": "archaic = -1"}, "a weight is a number"),
        ({"codes": "old:1"}, "not CODE:WEIGHT"),
        ({"agreement": "DET NOUN"}, "my.agreement:1: expected two tags"),
        ({"explain": "perhaps"}, "one of yes, no"),
    ],
)
def test_bad_options_are_explained(backend, options, cause):
    with pytest.raises(MorphoError, match=cause):
        backend("trigram", CORPUS, **options)


def test_counts_of_version_1_open(backend, tags, fixtures):
    trigram = backend("trigram", data=(fixtures / "trigram-v1.counts").read_bytes())
    assert tags(trigram, "la/DET parte/VERB/NOUN") == "DET NOUN"


@pytest.mark.parametrize("name", ["matrix", "trigram"])
def test_context_beats_the_likeliest_reading_on_a_treebank(cli, data, tmp_path, name):
    corpus, gold = (
        data / "treebanks" / f"it_{n}.conllu" for n in ("parlamint-ud-train", "partut-ud-dev")
    )
    cli("train", corpus, "--backend", name, "-o", tmp_path / "m")
    (tmp_path / "one").write_text("* -> ONE")
    blind = "categories" if name == "matrix" else "conversion"
    ours, without = (
        float(cli("eval", "-m", tmp_path / "m", gold, *more).out.split()[7])
        for more in ([], ["-O", f"{blind}={tmp_path / 'one'}"])
    )
    assert ours > without + 1.5
