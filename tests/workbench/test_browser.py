"""The three views, end to end in Chromium."""

import re
import shutil
from pathlib import Path

import pytest

playwright = pytest.importorskip("playwright.sync_api", reason="playwright is not installed")
expect = playwright.expect

MARKUP = "<img src=x onerror=alert(1)>"
EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"
QUIET = (
    "--disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync"
)


@pytest.fixture(scope="module")
def browser():
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if not program:
        pytest.skip("there is no chromium on PATH")
    expect.set_options(timeout=30_000)
    with playwright.sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=program, args=QUIET.split())
        yield browser
        browser.close()


@pytest.fixture
def visit(browser, serve):
    """Open the page. It must raise no error or alert, and load nothing from elsewhere."""
    page, faults, requests, servers = browser.new_page(), [], [], []
    page.on("pageerror", faults.append)
    page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
    page.on("request", lambda request: requests.append(request.url))

    def run(*args):
        servers.append(serve(*args))
        page.goto(servers[-1].url)
        return page

    yield run
    page.close()
    assert not faults
    assert all(url.startswith(("data:", *(each.url for each in servers))) for url in requests)


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def fits_a_phone(page):
    page.set_viewport_size({"width": 380, "height": 700})
    return page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_explore(visit, tagger):
    page = visit("-m", tagger)
    page.fill("#text", "La porta è blorfa.")
    porta, unknown = (page.locator("#analyses .word").nth(n) for n in (1, 3))
    expect(porta.locator(".chosen")).to_contain_text(re.compile(r"★.*%porta NOUN"))
    expect(unknown.locator(".chosen .badge")).to_have_text("guess")
    porta.get_by_role("button", name="portare").first.click()
    expect(page.locator("#paradigm td")).to_have_text(["porto", "", "porta", "portano"])
    page.reload()
    expect(page.locator("#paradigm h2")).to_have_text("Paradigm of portare")
    assert fits_a_phone(page)

    page.get_by_text("Lexicon only").click()
    page.fill("#text", MARKUP)
    expect(page.locator("#analyses .form")).to_have_text([MARKUP])
    page.locator("#analyses .lemma").click()
    expect(page.locator("#paradigm td")).to_have_text([MARKUP])
    expect(page.locator("main img, main script, main b")).to_have_count(0)
    page.get_by_role("link", name="Review").click()
    expect(page.get_by_text("This view needs a corpus")).to_be_visible()


def test_explore_a_grammar(visit, grammar):
    page, rules = visit(*grammar), grammar[1].read_text("utf-8")
    page.fill("#text", "Bucher")
    expect(page.locator("#trace")).to_contain_text("Blocked by rule Umlaut")
    page.get_by_role("button", name="umlaut.twol:12").click()
    expect(page.locator(".line.here")).to_have_text('"Umlaut"')
    expect(page.locator("#drawing img" if shutil.which("dot") else "#drawing pre")).to_be_visible()

    grammar[1].write_text(rules.replace("<=> _ (u)", "<=> _ (u"), "utf-8")
    expect(page.locator(".line.here + .diagnostic.error")).to_be_visible()
    expect(page.locator(".line.here")).to_contain_text("Back:Front")
    assert fits_a_phone(page)
    grammar[1].write_text(rules.replace("<=>", "=>"), "utf-8")
    expect(page.locator("#trace")).to_contain_text("Accepted")
    expect(page.locator("#analyses .lemma")).to_have_text("Buch")
    expect(page.locator(".banner, .diagnostic.error")).to_have_count(0)


def test_a_crowded_rule_is_drawn_and_zooms(visit, tmp_path, peer):
    peer("dot")
    rules = tmp_path / "far.twol"
    rules.write_text('Alphabet a b c c:d ; Rules "far" c:d <=> a ? ? ? ? ? ? _ ;')
    page = visit(rules)
    expect(page.locator("#drawing .arcs h3")).to_have_text("State 0")
    image = page.locator("#drawing img")
    readable = image.bounding_box()["width"]
    page.get_by_role("button", name="Zoom in").click()
    assert image.bounding_box()["width"] > readable > page.locator(".pane").bounding_box()["width"]
    page.get_by_role("button", name="Show the whole drawing").click()
    assert image.bounding_box()["width"] <= page.locator(".pane").bounding_box()["width"]
    page.locator("#drawing .arcs button").last.click()
    expect(page.locator("#drawing .arcs h3")).to_have_text("State 1")
    assert fits_a_phone(page)


def test_a_questioned_feature_can_be_kept_and_retraining_shows_gains(visit, tagger, treebank):
    page = visit("-m", tagger, treebank)
    page.locator("#words .other:visible").first.click()
    page.get_by_label("tag", exact=True).fill("DET Gender=Odd")
    press(page, "Enter")
    page.get_by_role("button", name="Save as typed").click()
    expect(page.locator("#saved")).to_have_text("✓ Saved")
    assert "Gender=Odd" in treebank.read_text("utf-8")
    for following in "2", "3":
        page.locator("#mark").click()
        expect(page.locator("#sentence-number")).to_have_value(following)
    page.get_by_role("button", name="Retrain").click()
    expect(page.locator("#retrained")).to_contain_text(re.compile("went on.*words gained.*lost"))


def test_explore_a_script(visit, tmp_path):
    script, lexc = (
        Path(shutil.copy(EXAMPLES / name, tmp_path)) for name in ("english.foma", "english.lexc")
    )
    page = visit(script)
    page.fill("#text", "cities")
    expect(page.locator("#trace .changes code")).to_have_text(
        ["city+N+Pl", "city^s", "citi^s", "citi^es", "cities"]
    )
    page.fill("#text", "tryed")
    expect(page.locator("#trace")).to_contain_text("Blocked by rule YToI")
    page.get_by_role("button", name="english.foma:7").click()
    expect(page.locator(".line.here")).to_contain_text("define YToI")
    assert fits_a_phone(page)

    # A file that only the script names is watched too.
    lexc.write_text(lexc.read_text() + "LEXICON Root\ntry+V+Past:tryed # ;\n")
    expect(page.locator("#analyses .lemma")).to_have_text("try")


def test_review(visit, lexicon, corpus):
    page, before = visit("-m", lexicon, corpus), corpus.read_bytes()
    current, words = page.locator("#words [aria-current]"), page.locator("#words .word:visible")
    expect(page.locator("#passage")).to_contain_text("La vecchia porta cigola.")
    press(page, "n")
    expect(current.locator(".proposed")).to_contain_text("☆portare")
    current.get_by_role("button", name="NOUN").click()
    expect(current.locator(".chosen")).to_contain_text("★porta NOUN")
    assert b"porta\tporta\tNOUN\tS" in corpus.read_bytes()

    press(page, "ArrowUp", "Space", "k", "2", "Control+z")
    expect(words.locator(".chosen .lemma")).to_have_text(
        ["il", "vecchia", "porta", "cigolare", "."]
    )
    press(page, "v")
    expect(words).to_have_count(3)
    press(page, "v")
    expect(words.locator(".lemma")).to_have_count(5)
    press(page, "v", "t")
    page.get_by_label("lemma", exact=True).fill("ella")
    page.get_by_label("tag", exact=True).fill("PRNO")
    press(page, "Enter")
    expect(page.locator(".editor")).to_contain_text("PRNO is none of")
    page.get_by_label("tag", exact=True).fill("PRON Gender=Femm")
    press(page, "Enter", "Enter")
    expect(page.locator(".editor")).to_contain_text("did you mean Fem?")
    expect(page.get_by_role("button", name="Save as typed")).to_be_visible()
    page.get_by_label("tag", exact=True).fill("PRON")
    press(page, "Enter")
    expect(current.locator(".chosen")).to_contain_text("★ella PRON")
    press(page, "u", "u", "u")
    expect(page.locator("#undo")).to_be_disabled()
    assert corpus.read_bytes() == before

    with page.expect_response(
        lambda r: r.url.endswith("place") and r.json()["place"]["sentence"] == 3
    ):
        press(page, "r", "c")
    page = visit("-m", lexicon, corpus)
    expect(current.locator(".form")).to_have_text(MARKUP)
    expect(page.locator("#tally")).to_have_text("1 reviewed")
    expect(page.locator("main img, main script, main b")).to_have_count(0)
    assert fits_a_phone(page)

    corpus.write_bytes(corpus.read_bytes().replace(b"<script>", b"theirs"))
    press(page, "Enter")
    expect(page.locator("#saved")).to_have_text("✗ Not saved")
    page.get_by_role("button", name="Reload").click()
    expect(current.locator(".chosen")).to_contain_text("theirs")


def test_search_and_retraining(visit, lexicon, treebank):
    page = visit("-m", lexicon, treebank)
    page.get_by_role("link", name="Search").click()
    page.fill("#query", '[lema="essere"]')
    press(page, "Enter")
    expect(page.locator("#concordance")).to_contain_text("did you mean lemma?")
    page.fill("#query", "lettera")
    press(page, "Enter")
    expect(page.locator(".hit .match").first).to_have_text("lettera")
    page.select_option("#by", "pos")
    expect(page.locator(".chart th")).to_have_text(["NOUN"])
    assert fits_a_phone(page)
    page.locator(".hit").first.click()
    expect(page.locator("#passage [aria-current]")).to_have_text("lettera")
    expect(page.locator("#sentence-number")).to_have_value("3")

    press(page, "r", "r", "r")
    # Each new sentence moves the buttons, so a click must wait for the last.
    expect(page.locator("#sentence-number")).to_have_value("6")
    page.get_by_role("button", name="Retrain").click()
    expect(page.locator(".accuracy tbody tr").first).to_contain_text(re.compile(r"no tagger\d.*%"))
    press(page, "Escape")
    expect(page.locator("#words .meter").first).to_be_attached()

    page.get_by_role("link", name="Search").click()
    expect(page.locator("#query")).to_have_value("lettera")
    page.get_by_text("Induced tagset").click()
    page.locator(".class > summary", has_text="NOUN").first.click()
    page.get_by_role("link", name="Search for N").click()
    expect(page.locator(".hit .match").first).to_have_text("libro")


def test_an_unknown_word_gets_suggestions(visit):
    page = visit("-m", "it")
    page.fill("#text", "gattto")
    page.locator(".suggestions").get_by_role("button", name="gatto", exact=True).click()
    expect(page.locator(".word .form").first).to_have_text("gatto")


def test_a_plain_word_with_symbols_is_found_and_exported(visit, tmp_path):
    (tmp_path / "a.conllu").write_text("1\t=1+1\t=1+1\tSYM\t_\t_\t_\t_\t_\t_\n\n")
    page = visit("-m", "it", tmp_path / "a.conllu")
    page.get_by_role("link", name="Search").first.click()
    page.locator("#query").fill("=1+1")
    page.keyboard.press("Enter")
    expect(page.locator(".hit .match")).to_have_text("=1+1")
    with page.expect_download() as download:
        page.get_by_role("link", name="Export CSV").click()
    assert "'=1+1" in Path(download.value.path()).read_text("utf-8")


@pytest.mark.parametrize("restarted", [False, True])
def test_lost_corrections_are_listed_and_applied_again(visit, lexicon, corpus, restarted):
    page, older = visit("-m", lexicon, corpus), corpus.read_bytes()
    lemmas, rows = page.locator("#words .chosen .lemma"), page.locator("#lost .row")
    expect(page.locator("#passage")).to_contain_text("La vecchia")
    press(page, "2", "j", "1", "j", "1")
    expect(lemmas).to_have_text(["lo", "vecchia", "porta", "cigolare", "."])
    corpus.write_bytes(older.replace(b"La\til", f"La\t{MARKUP}".encode()))
    if restarted:
        page = visit("-m", lexicon, corpus)
    else:
        page.get_by_role("button", name="Reload").click()
    expect(page.locator("#lost h2")).to_contain_text("without 3 of your corrections")
    expect(rows.first).to_contain_text(f"Edited in the file: {MARKUP} DET")
    expect(rows.last).to_contain_text(re.compile("Yours: porta NOUN.*In the file: portare VERB"))
    expect(page.get_by_text("correction lost")).to_have_count(3)
    assert fits_a_phone(page)

    page.get_by_label("Apply again to vecchia").uncheck()
    page.get_by_role("button", name="Apply 1 again").click()
    expect(lemmas).to_have_text([MARKUP, "vecchio", "porta", "cigolare", "."])
    page.get_by_role("button", name="Discard all 2").dblclick()
    page.get_by_role("button", name="Discard for good?").click()
    expect(page.locator("#lost")).to_be_hidden()
    expect(page.get_by_text("correction lost")).to_have_count(0)
    expect(page.locator("#overtaken")).to_be_hidden()
    assert b"porta\tporta\tNOUN\tS" in corpus.read_bytes()
    press(page, "u")
    expect(page.locator("#words .proposed")).to_contain_text("portare")


@pytest.fixture
def tabs(visit, browser, lexicon, corpus):
    """Two tabs on sentence 1. The second is in the background, where a page does not poll."""
    first, second, faults = visit("-m", lexicon, corpus), browser.new_page(), []
    second.on("pageerror", faults.append)
    second.add_init_script("Object.defineProperty(document, 'hidden', {get: () => !window.front})")
    second.goto(first.url)
    for page in first, second:
        expect(page.locator("#passage")).to_contain_text("La vecchia")
    yield first, second
    second.close()
    assert not faults


@pytest.mark.parametrize("key", ["1", "Enter", "r", "u"])
def test_an_older_tab_is_told_and_shown_the_sentence(tabs, corpus, key):
    first, second = tabs
    press(first, "2")
    expect(first.locator("#saved")).to_have_text("✓ Saved")
    newer = corpus.read_bytes()
    # Pressed twice before the answer comes, the key must not get through either.
    second.evaluate(
        """key => [1, 2].map(() =>
            document.body.dispatchEvent(new KeyboardEvent("keydown", {key, bubbles: true})))""",
        key,
    )
    expect(second.locator("#overtaken")).to_contain_text("in another tab")
    expect(second.locator("#words .chosen .lemma").first).to_have_text("lo")
    press(second, "ArrowRight")
    expect(second.locator("#sentence-number")).to_have_value("2")
    assert corpus.read_bytes() == newer
    press(second, "ArrowLeft", key)
    expect(second.locator("#saved")).to_have_text("✓ Saved")


def test_an_older_tab_keeps_what_was_typed(tabs, corpus):
    first, second = tabs
    press(second, "t")
    second.get_by_label("lemma", exact=True).fill("ella")
    press(first, "2")
    expect(first.locator("#saved")).to_have_text("✓ Saved")
    press(second, "Enter")
    expect(second.locator("#overtaken")).to_contain_text("Not saved")
    expect(second.locator("#words .chosen .lemma").first).to_have_text("lo")
    expect(second.get_by_label("lemma", exact=True)).to_have_value("ella")
    assert b"La\tlo\t" in corpus.read_bytes()
    press(second, "Enter")
    expect(first.locator("#words .chosen .lemma").first).to_have_text("ella")
    expect(first.locator("#overtaken")).to_contain_text("was changed in another tab")


def test_undo_asks_before_it_takes_back_an_edit_of_another_tab(tabs, corpus):
    first, second = tabs
    press(second, "ArrowRight", "r")
    expect(first.locator("#tally")).to_have_text("1 reviewed")
    theirs = corpus.read_bytes()
    press(first, "2", "u", "u")
    expect(first.locator("#overtaken")).to_contain_text("Nothing was undone")
    expect(first.locator("#sentence-number")).to_have_value("2")
    assert corpus.read_bytes() == theirs
    press(first, "u")
    expect(first.locator("#tally")).to_have_text("0 reviewed")
