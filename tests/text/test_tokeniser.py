import itertools
import random

import pytest

from morpho.errors import MorphoError, MorphoWarning
from morpho.limits import MAX_SENTENCE_TOKENS
from morpho.text.shapes import shape_tag
from morpho.text.tokeniser import Tokeniser

ITALIAN = {
    "elision": True,
    "apocope": True,
    "aphaeresis": ["'l"],
    "titles": ["sig.", "sig.ra"],
    "abbreviations": ["ecc."],
    "before_numbers": ["no.", "g."],
    "words": ["e/o"],
}
GERMAN = {"hyphens": "split", "ordinals": True, "clitics": ["'s"], "abbreviations": ["v. Chr."]}


def cut(text, settings=None, known=None, **options):
    tokeniser = Tokeniser(settings, known, {"Il", "La", "Die"}.__contains__)
    return " | ".join(" ".join(span.forms) for span in tokeniser.sentences(text, **options))


@pytest.mark.parametrize(
    ("settings", "text", "expected"),
    [
        (ITALIAN, "un po' d'olio nell\u2019acqua", "un po' d' olio nell\u2019 acqua"),
        (ITALIAN, "E' O'Brien, dell'11 e 'l '90.", "E' O'Brien , dell' 11 e 'l '90 ."),
        (ITALIAN, "la 'mia casa' e 'x' perche'", "la ' mia casa ' e ' x ' perche'"),
        (ITALIAN, 'dell\'"arte" e/o a/b', 'dell\' " arte " e/o a / b'),
        (ITALIAN, "Il sig. La Rosa e G. Verdi.", "Il sig. La Rosa e G. Verdi ."),
        (ITALIAN, "La Sig.ra Neri, la sig.ra.", "La Sig.ra Neri , la sig.ra ."),
        (ITALIAN, "A, ecc. e B, ecc. La fine", "A , ecc. e B , ecc. | La fine"),
        (ITALIAN, "Il no. 3 dice no. Bene", "Il no. 3 dice no . | Bene"),
        (ITALIAN, "dell'U.S.A. e S.p.A, ecc...", "dell' U.S.A. e S.p.A , ecc ..."),
        (GERMAN, "Am 3. Mai 1990. Er wurde 3. Die", "Am 3. Mai 1990 . | Er wurde 3 . | Die"),
        (GERMAN, "gibt's US-Autos, z.B. 5 v. Chr.", "gibt 's US - Autos , z.B. 5 v. Chr."),
        (GERMAN, "„Ja!“, rief er. „Nein.“ Gut", "„ Ja ! “ , rief er . | „ Nein . “ | Gut"),
        (None, "¿Qué? ¡Sí! dijo... Y ya", "¿ Qué ? | ¡ Sí ! dijo ... | Y ya"),
        (None, "1.234,5% 12:30 1/2/99 70er 1º 3km²", "1.234,5 % 12:30 1/2/99 70er 1º 3km ²"),
        (None, "(https://a.b/c_(d)?e=1), a@b.it.", "( https://a.b/c_(d)?e=1 ) , a@b.it ."),
        (None, "@ann #tag ok. :-) Yes", "@ann #tag ok . :-) | Yes"),
        (None, "don't e-mail « Va. » Poi", "don't e-mail « Va . » | Poi"),
        (None, 'Ja. " Gut. " So', 'Ja . | " Gut . " | So'),
        (None, "citta\u0300, हिन्दी। 👍🏽X", "citta\u0300 , हिन्दी । | 👍🏽 X"),
        (None, "Title\n \nOne\r\nline", "Title | One line"),
        (None, " \n ", ""),
    ],
)
def test_text_is_cut(settings, text, expected):
    assert cut(text, settings) == expected


def test_a_lexicon_stands_in_for_settings():
    known = {"l'", "po'", "Dr.", "casa", "e-mail", "km/h", "C++"}.__contains__
    text = "l'uovo po' Dr. No casa. poi xyz. poi e-mail a-b km/h, C++"
    expected = "l' uovo po' Dr. No casa . | poi xyz. poi e-mail a - b km/h , C++"
    assert cut(text, {"hyphens": "unknown"}, known) == expected


def test_a_sentence_per_line():
    assert cut("Uno. Due\ntre\n", lines=True) == "Uno . Due | tre"


def test_spans_keep_the_original():
    first, second = Tokeniser().sentences("  Sì,\n va.\n\nOk")
    assert (first.text, first.start, list(first.spaces)) == ("Sì,\n va.", 2, [0, 1, 0, 1])
    assert (second.offsets(), second.paragraph) == ([(12, 14)], True)


@pytest.mark.parametrize("seed", range(40))
def test_pieces_may_be_cut_anywhere(seed):
    rng = random.Random(seed)
    atoms = [*"  .,'\"!»\n-3é", " ", "\r\n", "Il", "no.", "ecc.", "casa", "l'", "a.it", ":)", "'s"]
    text = "".join(rng.choices(atoms, k=300))
    edges = [0, *sorted(rng.sample(range(len(text)), 80)), len(text)]
    pieces = [text[a:b] for a, b in itertools.pairwise(edges)]
    tokeniser = Tokeniser({**ITALIAN, "ordinals": True}, None, "Il".__eq__)
    whole = [(s.forms, s.offsets(), s.paragraph) for s in tokeniser.sentences(text)]
    assert [(s.forms, s.offsets(), s.paragraph) for s in tokeniser.sentences(pieces)] == whole

    prompt = [span for spans in tokeniser.batches(pieces) for span in spans]
    forms = [form for span in prompt for form in span.forms]
    assert forms == [form for sentence, _, _ in whole for form in sentence]
    assert forms == [text[a:b] for span in prompt for a, b in span.offsets()]
    assert "".join(forms) == "".join(text.split())
    assert sum(span.complete for span in prompt) == len(whole)


@pytest.mark.parametrize("piece", ["word ", "a,b ", "3. ", "no. 3 "])
def test_endless_text_without_breaks_streams(piece):
    tokeniser = Tokeniser({**ITALIAN, "ordinals": True})
    for span in itertools.islice(tokeniser.sentences(itertools.repeat(piece * 500)), 5):
        assert MAX_SENTENCE_TOKENS - 2 <= len(span.forms) <= MAX_SENTENCE_TOKENS


@pytest.mark.parametrize("unit", ["a-b'", "a.", "(", "1,", "www."])
def test_a_long_stretch_without_spaces_is_kept(unit):
    assert cut(unit * 1500, ITALIAN).replace(" ", "").replace("|", "") == unit * 1500


def test_an_endless_word_is_cut_with_a_warning():
    with pytest.warns(MorphoWarning, match="no space"):
        span = next(Tokeniser().sentences(itertools.repeat("a," * 1000)))
    assert span.forms[:2] == ["a", ","]


def test_offsets_survive_a_huge_gap():
    text = "a" + " " * 200_000 + "b"
    offsets = [place for span in Tokeniser().sentences(text) for place in span.offsets()]
    assert offsets == [(0, 1), (200_001, 200_002)]


@pytest.mark.parametrize(
    "settings", [{"elison": True}, {"hyphens": "no"}, {"titles": "a"}, {"ordinals": 1}]
)
def test_bad_settings_are_named(settings):
    with pytest.raises(MorphoError, match=next(iter(settings))):
        Tokeniser(settings)


@pytest.mark.parametrize(
    ("tag", "forms"),
    [
        ("PUNCT", ", ... « `` ?! -"),
        ("SYM", "% € + :-) https://a.it a@b.it #tag 😂"),
        ("NUM+NumType=Card", "3 1.000,5 12:30 '90 XIV"),
        ("ADJ+NumType=Ord", "3. 1º IV."),
        (None, "casa l' 70er e-mail ecc. I"),
    ],
)
def test_shapes(tag, forms):
    assert {shape_tag(form) for form in forms.split()} == {tag}
