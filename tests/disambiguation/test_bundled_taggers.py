import json

import pytest

from morpho.files.bundled import LANGUAGES
from tools.build_models import recipe


@pytest.mark.parametrize(
    ("language", "text", "expected"),
    [
        ("it", "Portamelo nell’orto.", "portare/VERB me/PRON lo/PRON in/ADP il/DET orto/NOUN"),
        ("it", "Dimmi se i corsi sono finiti.", "dire/VERB mi/PRON se/SCONJ il/DET corso/NOUN"),
        ("it", "Bevo il vino che vendono.", "bere/VERB il/DET vino/NOUN che/PRON vendere/VERB"),
        ("it", "Dammelo!", "dare/VERB me/PRON lo/PRON"),
        ("es", "Cómpramelo.", "comprar/VERB yo/PRON él/PRON"),
        ("es", "Ella vino al bar con el vino.", "él/PRON venir/VERB a/ADP el/DET bar/NOUN con/ADP"),
        (
            "de",
            "Die Bücher liegen im Haus.",
            "der/DET Buch/NOUN liegen/VERB in/ADP der/DET Haus/NOUN",
        ),
    ],
)
def test_a_bundled_language_tags_raw_text(cli, table, language, text, expected):
    rows = table(cli("tag", "-m", language, stdin=text).out)
    assert " ".join(f"{row[2]}/{row[3]}" for row in rows if row[0].isdigit()).startswith(expected)


def test_italian_on_a_treebank_that_it_has_not_seen(cli, data):
    gold = data / "treebanks/it_partut-ud-dev.conllu"
    figures = json.loads(cli("eval", "-m", "it", gold, "--format", "json").out)["all"]
    assert figures["pos"] >= 95
    assert figures["lemma"] >= 97


def test_no_bundled_tagger_learns_from_a_non_commercial_treebank():
    names = [name for code in LANGUAGES for corpus in recipe(code)["corpora"] for name in corpus]
    assert not [name for name in names if "partut" in name or "_vit" in name or "sequoia" in name]
