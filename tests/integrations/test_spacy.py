from pathlib import Path

import pytest

spacy = pytest.importorskip("spacy")
pytest.importorskip("morpho.integrations.spacy")

MODEL = Path(__file__).parents[1] / "fixtures/tagger-v1.morpho"
TEXT = "Maria la porta nella casa.\n\nLa porta è rossa."


def pipeline(model=MODEL, **config):
    nlp = spacy.blank("it")
    nlp.add_pipe("morpho", config={"model": str(model), "statistics": "perceptron", **config})
    return nlp


def annotations(doc):
    return [(token.text, token.lemma_, token.pos_, str(token.morph)) for token in doc]


def test_lemma_part_of_speech_and_morphology_are_set():
    doc = pipeline()(TEXT)
    assert [(token.lemma_, token.pos_) for token in doc[1:4]] == [
        ("la", "PRON"),
        ("portare", "VERB"),
        ("in il", "ADP"),
    ]
    assert doc[3].morph.get("Gender") == ["Fem"]
    assert doc[6].pos_ == "SPACE"
    assert annotations(doc)[8] == ("porta", "porta", "NOUN", "Gender=Fem|Number=Sing")
    assert len(pipeline()("")) == 0


def test_the_pipelines_language_picks_the_bundled_model():
    nlp = spacy.blank("de")
    nlp.add_pipe("sentencizer")
    nlp.add_pipe("morpho")
    assert [token.lemma_ for token in nlp("Die Bücher liegen hier.")][:2] == ["der", "Buch"]


def test_earlier_annotations_can_be_kept():
    nlp = pipeline(overwrite=False)
    doc = nlp.make_doc("La porta")
    doc[1].lemma_ = "uscio"
    assert [(token.lemma_, token.pos_) for token in nlp(doc)] == [("il", "DET"), ("uscio", "NOUN")]


def test_a_saved_pipeline_has_its_model(tmp_path):
    model = tmp_path / "gone.morpho"
    model.write_bytes(MODEL.read_bytes())
    nlp = pipeline(model)
    nlp.to_disk(tmp_path / "saved")
    expected, content = annotations(nlp(TEXT)), nlp.to_bytes()
    model.unlink()
    assert annotations(spacy.load(tmp_path / "saved")(TEXT)) == expected
    assert annotations(pipeline(model).from_bytes(content)(TEXT)) == expected
