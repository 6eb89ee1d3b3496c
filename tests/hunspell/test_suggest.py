import pytest

import morpho

PLURAL = "SFX S Y 2; SFX S y ies y; SFX S 0 s [^y]"


@pytest.fixture
def suggest(pair):
    return lambda affixes, entries: morpho.compile(pair(affixes, entries)).suggest


def test_a_slip_is_found_in_the_prefix_the_stem_or_the_suffix(suggest):
    ask = suggest(f"PFX U Y 1; PFX U 0 un .; {PLURAL}", "certainty/SU; dog/S")
    for typed in "uncertaintiez", "nucertainties", "uncertiantis", "uncertanteis":
        assert "uncertainties" in ask(typed), typed
    assert ask("dogs")[0] == "dogs"
    assert ask("Dgos")[0] == "Dogs"
    assert "undogs" not in ask("undogz")


def test_rep_reaches_further_than_edits_and_may_give_two_words(suggest):
    ask = suggest(
        "REP 3; REP shun$ tion; REP ^alot$ a_lot; REP ^f ph", "nation; a; lot; aloe; phone"
    )
    assert ask("nashun", distance=1) == ["nation"]
    assert ask("alot")[0] == "a lot"
    assert ask("fone", distance=1) == ["phone"]


def test_map_exchanges_any_number_of_related_letters(suggest):
    ask = suggest("MAP 2; MAP ß(ss); MAP kq", "qaqaqaß")
    assert ask("kakakass", distance=1) == ["qaqaqaß"]


@pytest.mark.parametrize(("keys", "first"), [("xb|m", "bat"), ("xm|b", "mat")])
def test_key_ranks_the_neighbouring_key_first(suggest, keys, first):
    assert suggest(f"KEY {keys}", "bat; mat")("xat")[0] == first


@pytest.mark.parametrize("option", ["NOSUGGEST", "SUBSTANDARD", "FORBIDDENWORD"])
def test_a_barred_word_is_never_offered(suggest, option):
    ask = suggest(f"{option} !; REP 1; REP dxrn darn; {PLURAL}", "darn/S!; barn/S; it")
    for typed in "darnn", "dxrn", "Darms", "DARM", "darn", "darnit", "darn-itt":
        assert "darn" not in " ".join(ask(typed)).lower(), typed
    assert ask("darm") == ["barn"]


def test_compounds_are_offered_unless_the_dictionary_says_not_to(suggest):
    rules, entries = "COMPOUNDFLAG C; TRY abcehikort", "book/C; chair/C"
    assert suggest(rules, entries)("bookchiar") == ["bookchair"]
    assert suggest(f"{rules}; MAXCPDSUGS 0", entries)("bookchiar") == []


def test_nosplitsugs_keepcase_and_hyphens(suggest):
    assert suggest("", "red; fox")("redfox") == ["red fox"]
    assert suggest("NOSPLITSUGS", "red; fox")("redfox") == []
    assert suggest("KEEPCASE K", "mmol/K")("Mmoll") == ["mmol"]
    assert suggest("", "red; fox; Paris")("red-fxo") == ["red-fox"]
    assert suggest("", "Paris")("paris") == ["Paris"]
