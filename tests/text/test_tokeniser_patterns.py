import itertools
import random

import pytest

from morpho.errors import MorphoError
from morpho.limits import MAX_SENTENCE_TOKENS, MAX_TOKENISER_PATTERNS
from morpho.text.tokeniser import Tokeniser

EVERYTHING = {
    "apocope": True,
    "ordinals": True,
    "abbreviations": ["ecc."],
    "starters": ["il"],
    "spaced_numbers": True,
    "spaced": ["no. casa", "casa Il"],
    "cuts": ["<number> _ , _ <number>", ". _ ."],
    "joins": ["ecc _ . <end>", "<quote> _ <quote>"],
    "ends": ["<lower> _ <starter>", "! _ - <lower>", ", _ <number>"],
    "continues": ['. "_" <upper>'],
}


def cut(text, settings, known=None, **options):
    spans = Tokeniser(settings, known).sentences(text, **options)
    return " / ".join("|".join(span.forms) for span in spans)


@pytest.mark.parametrize(
    ("settings", "text", "expected"),
    [
        ({"cuts": ["<number> _ , _ <number>"]}, "3,5 3.5", "3|,|5|3.5"),
        ({"cuts": ["_ - _"], "joins": ["e _ - _"]}, "E-mail a-b", "E-mail|a|-|b"),
        ({"cuts": ["_ -"], "joins": ["_ -"]}, "a-b", "a-b"),
        ({"cuts": ["_ / _", "_ . _"], "words": ["km/h"]}, "km/h a/b ab.com", "km/h|a|/|b|ab.com"),
        ({"full_stops": "split"}, "Am 3. mai z.B. 1.5", "Am|3|.|mai|z|.|B|.|1.5"),
        ({"full_stops": "keep"}, "Na str. 5 je dom. Tam", "Na|str.|5|je|dom|. / Tam"),
        ({"joins": ["etc _ . <end>"]}, "Cats etc. Dogs.", "Cats|etc. / Dogs|."),
        ({"ends": ["; _ <upper>"]}, "Τι; Ναι; και", "Τι|; / Ναι|;|και"),
        ({"ends": []}, "– Co? – spytał. – Nic.", "–|Co|?|–|spytał|. / –|Nic|."),
        (
            {"ends": []},
            "2.1. Il dit « oui. » Et (...) Puis",
            "2.1|.|Il|dit|«|oui|.|» / Et|(|...|)|Puis",
        ),
        ({"continues": ['! "_"']}, '"Go! Now!" Yes! No', '"|Go|!|Now|!|" / Yes|! / No'),
        (
            {"starters": ["the"], "titles": ["dr."]},
            "Dr. The J. Doe B. The",
            "Dr.|The|J.|Doe|B|. / The",
        ),
        ({"ends": [], "before_numbers": ["article."]}, "An article. 5", "An|article|.|5"),
        ({"spaced_numbers": True}, "10 000,5 1990 200 1\n000", "10 000,5|1990|200|1|000"),
        ({"spaced": ["t ex", "u. c."]}, "T ex a u. c. t", "T ex|a|u. c.|t"),
    ],
)
def test_patterns_decide(settings, text, expected):
    assert cut(text, settings) == expected


def test_a_lexicon_that_takes_any_full_stop_makes_no_abbreviations():
    def known(word):
        return word.lower().removesuffix(".") in ("house", "then")

    assert cut("house., abbr. Novak house. Then", {"ends": []}, known) == (
        "house|.|,|abbr.|Novak|house|. / Then"
    )


def test_a_sentence_per_line():
    assert cut("Uno. Due\ntre", EVERYTHING, lines=True) == "Uno|.|Due / tre"


@pytest.mark.parametrize("seed", range(60))
def test_pieces_may_be_cut_anywhere(seed):
    rng = random.Random(seed)
    atoms = [
        *"     .,'\"!»\n-3é(_",
        "\r\n",
        "Il",
        "no. ",
        "ecc.",
        "casa",
        " 000",
        "a.it",
        ":)",
        "-\n",
    ]
    text = "".join(rng.choices(atoms, k=300))
    edges = [0, *sorted(rng.sample(range(len(text)), 150)), len(text)]
    pieces = [text[a:b] for a, b in itertools.pairwise(edges)]
    tokeniser = Tokeniser(EVERYTHING, lambda word: len(word) % 2 == 0)
    whole = [(s.forms, s.offsets(), s.paragraph) for s in tokeniser.sentences(text)]
    assert [(s.forms, s.offsets(), s.paragraph) for s in tokeniser.sentences(pieces)] == whole

    prompt = [span for spans in tokeniser.batches(pieces) for span in spans]
    forms = [form for span in prompt for form in span.forms]
    assert forms == [form for sentence, _, _ in whole for form in sentence]
    assert forms == [text[a:b] for span in prompt for a, b in span.offsets()]
    assert "".join("".join(forms).split()) == "".join(text.split())
    assert sum(span.complete for span in prompt) == len(whole)


@pytest.mark.parametrize("piece", ["word ", "a,b ", "ecc. ", "- ", "3 "])
def test_endless_text_without_breaks_streams(piece):
    spans = Tokeniser(EVERYTHING).sentences(itertools.repeat(piece * 500))
    for span in itertools.islice(spans, 3):
        assert MAX_SENTENCE_TOKENS - 2 <= len(span.forms) <= MAX_SENTENCE_TOKENS


@pytest.mark.parametrize("unit", ["a-b'", "a.", "(", "1,", "www."])
def test_a_long_stretch_without_spaces_is_kept(unit):
    assert cut(unit * 1500, EVERYTHING).replace(" / ", "").replace("|", "") == unit * 1500


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"cuts": "a _ b"}, "cuts must be a list of patterns"),
        ({"cuts": ["a b"]}, "needs one _"),
        ({"ends": ["a _ . _ b"]}, "needs one _"),
        ({"joins": ["<noun> _"]}, "no class <noun>"),
        ({"ends": ["etc. _"]}, "as in 'etc .'"),
        ({"continues": ["a b c d e _"]}, "more than 4 items"),
        ({"cuts": ["_"] * (MAX_TOKENISER_PATTERNS + 1)}, "more than 10,000"),
        ({"full_stops": True}, "full_stops"),
        ({"spaced": [" "]}, "spaced"),
        ({"spaced_numbers": 1}, "spaced_numbers"),
        ({"starters": [1]}, "starters"),
    ],
)
def test_bad_settings_are_explained(settings, message):
    with pytest.raises(MorphoError, match=message):
        Tokeniser(settings)
