from morpho.analysis.reading import Reading
from morpho.notation import part_of_speech
from morpho.text import paradigm


def tables(lemma, *rows):
    pairs = map(str.split, rows)
    return paradigm.tables((f, Reading(lemma, tag, part_of_speech(tag))) for f, tag in pairs)


def test_a_noun_is_case_by_number():
    found = tables(
        "Buch",
        "Bücher NOUN+Case=Gen+Gender=Neut+Number=Plur",
        "Buches NOUN+Case=Gen+Gender=Neut+Number=Sing",
        "Buchs NOUN+Case=Gen+Gender=Neut+Number=Sing",
        "Bücher NOUN+Case=Nom+Gender=Neut+Number=Plur",
        "Buch NOUN+Case=Nom+Gender=Neut+Number=Sing",
    )
    assert paradigm.render(found).splitlines() == [
        "Buch  NOUN  Gender=Neut",
        "Case  Sing           Plur",
        "Nom   Buch           Bücher",
        "Gen   Buches, Buchs  Bücher",
    ]


def test_each_part_of_speech_has_a_table_and_other_tagsets_work():
    verb, adverb = tables("x", "xa VER:ind+1+s", "xi VER:ind+1+p", "xe VER:inf", "x ADV")
    assert verb.columns == ["", "s", "p"]
    assert verb.rows == [(["inf"], [["xe"], [], []]), (["ind 1"], [[], ["xa"], ["xi"]])]
    assert paradigm.render([adverb]) == "x  ADV\nx\n"
