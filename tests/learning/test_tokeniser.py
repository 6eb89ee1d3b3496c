import random
import tomllib

import pytest

from morpho.learning.tokeniser import as_toml, learn_tokeniser
from morpho.learning.tokenising.scores import tokeniser_scores
from morpho.text import conllu
from morpho.text.tokeniser import Tokeniser


def sentence(marked, text=None):
    """`|` parts tokens that have no space between them, and `~` is a space inside one."""
    rows = []
    for chunk in marked.split():
        for form in chunk.split("|"):
            rows.append(
                conllu.Row(str(len(rows) + 1), form.replace("~", " "), misc="SpaceAfter=No")
            )
        rows[-1].misc = "_"
    return conllu.Sentence(rows, [f"# text = {text}"] if text else [])


def treebank(templates, seed, letters="bdklmnrst", vowels="aeiou"):
    """`W` and `w` become new words, and `N` numbers."""
    rng = random.Random(seed)

    def fill(sign):
        word = "".join(rng.choice(letters) + rng.choice(vowels) for _ in range(3))
        return {"w": word, "W": word.title(), "N": str(rng.randint(2, 30))}.get(sign, sign)

    return [sentence("".join(map(fill, t))) for t in rng.choices([*templates, "W w w|."], k=120)]


def cut(table, text, known=None):
    return " / ".join("|".join(span.forms) for span in Tokeniser(table, known).sentences(text))


HABITS = {
    "stops apart": ["W prof|. W w|.", "W N|. w tzv|. w|.", "W w itd|.", "W itd|.|, w|."],
    "stops kept": ["W prof. W w|.", "W N. w tzv. w|.", "W w itd.", "W itd.|, w itd. w|."],
    "signs apart": ["W N|,|N w|.|.|.", "W w|-|w|.", "W N|:|N w|?|!"],
    "signs kept": ["W N% w|.", "W w/w|.", "W e-w w|-|w|.", "W w|-|w w|-|w|."],
    "clitics": ["W s-|w w-w|.", "W w|-l w-w|.", "W l'|w w|.", "W w-w|."],
    "other ends": ["W w|;", "W w|:", "W w|, W|."],
    "dialogue": ["– W w|? – w W|.", "– W|!", "W w|?"],
    "spaces inside": ["W N~000 w|.", "W t~ex w|.", "W N w|."],
    "lone quotes": ["W « w w . »", "W w ?"],
}


@pytest.mark.parametrize("habit", HABITS)
@pytest.mark.parametrize("known", [None, lambda word: len(word) == 6])
def test_a_habit_is_learnt_for_new_words(habit, known):
    table = learn_tokeniser(treebank(HABITS[habit], 1), known)
    assert tokeniser_scores(treebank(HABITS[habit], 2), Tokeniser(table, known)) == (100, 100, 100)
    assert len(as_toml(table).splitlines()) < 15


@pytest.mark.parametrize(("letters", "vowels", "end"), [("कमलन", "ािु", "।"), ("בגדל", "וי", "׃")])
def test_a_script_without_capitals(letters, vowels, end):
    train, test = (treebank([f"w w|{end}", 'w w"w w|.'], seed, letters, vowels) for seed in (1, 2))
    assert tokeniser_scores(test, Tokeniser(learn_tokeniser(train))) == (100, 100, 100)


def test_the_table_uses_the_plain_settings():
    table = learn_tokeniser(treebank(HABITS["stops apart"], 1))
    assert (table["titles"], table["abbreviations"]) == (["prof."], ["itd.", "tzv."])
    assert (table["full_stops"], table["ordinals"]) == ("split", True)


def test_an_unseen_abbreviation_ends_no_sentence():
    table = learn_tokeniser(treebank(HABITS["stops kept"], 1))
    assert cut(table, "Ask Mgr. Novak on str. 5") == "Ask|Mgr.|Novak|on|str.|5"


def test_a_heading_ends_before_a_word_that_starts_sentences():
    table = learn_tokeniser(treebank(["The w the W|.", "The w w"], 1))
    assert cut(table, "The report The end of Rome.") == "The|report / The|end|of|Rome|."


def test_the_text_gives_the_spaces_only_if_it_agrees():
    assert learn_tokeniser([sentence("a - b .", "a-b.")])["hyphens"] == "split"
    assert learn_tokeniser([sentence("a|-|b|.", "something else")])["hyphens"] == "split"
    assert learn_tokeniser([sentence("a - b .")])["hyphens"] == "keep"


@pytest.mark.parametrize("sentences", [[], [sentence(".")], [sentence("~")], [sentence("A b .")]])
def test_next_to_nothing_gives_a_working_table(sentences):
    assert cut(learn_tokeniser(sentences), "One, two. Three") == "One|,|two|. / Three"


@pytest.mark.parametrize("seed", range(10))
def test_any_treebank_gives_a_table_that_reads_back(seed):
    rng = random.Random(seed)
    atoms = [
        *"._\"'\\<>(İß-3\x7f\u0301²😀",
        "a~.",
        "Il",
        "il",
        "a.it",
        "(_)",
        "|",
        "|",
        " ",
        " ",
        " ",
    ]
    texts = ("".join(rng.choices(atoms, k=12)) for _ in range(60))
    sentences = list(map(sentence, texts))
    table = learn_tokeniser(sentences)
    assert tomllib.loads(as_toml(table)) == {"tokeniser": table}
    assert max(map(len, as_toml(table).splitlines())) <= 100
    assert tokeniser_scores(sentences, Tokeniser(table)).tokens > 40


def test_scores_count_as_the_shared_task_did():
    gold = [sentence("A b-lines|."), sentence("D e"), sentence("Final|.")]
    scores = tokeniser_scores(gold, Tokeniser({"hyphens": "split"}))
    assert scores == pytest.approx((200 * 1 / 5, 200 * 6 / 16, 200 * 6 / 16))
    gold[2].comments.append("# newpar")
    assert tokeniser_scores(gold, Tokeniser(), paragraphs=True) == (100, 100, 100)


def test_a_split_is_scored_by_its_words():
    gold = [conllu.Sentence([*map(conllu.Row, ["1-2", "1", "2", "3"], ["al", "a", "el", "mar"])])]

    def split(text):
        return [(form, ["a", "el"] if form == "al" else [form]) for form in text.split()]

    assert tokeniser_scores(gold, Tokeniser()) == (100, 100, 40)
    assert tokeniser_scores(gold, split) == (None, 100, 100)
    assert tokeniser_scores(gold, Tokeniser(), split) == (100, 100, 100)
