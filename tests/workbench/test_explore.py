import json
import shutil
from pathlib import Path

import pytest


def test_analyse_and_generate_give_the_jsonl_objects(cli, start, lexicon):
    api = start(model=lexicon)
    for word in ("porta", "PORTA", "città", "nessuna"):
        line = cli("analyse", "-m", lexicon, "--format", "jsonl", word).out
        assert api.get("analyse", word=word) == api.post("analyse", word=word) == json.loads(line)
    line = cli("generate", "-m", lexicon, "--format", "jsonl", "portare+VERB+Person=3").out
    assert api.get("generate", query="portare+VERB+Person=3") == json.loads(line)
    assert api.get("analyse", word="PORTA", exact=1)["readings"] == []
    forms = api.get("generate", lemma="porta", tag="Number=Plur")["readings"]
    assert [each["form"] for each in forms] == ["porte"]


def test_paradigm(start, lexicon):
    (table,) = start(model=lexicon).get("paradigm", lemma="portare")["tables"]
    assert table["columns"] == ["Sing", "Plur"]
    assert table["rows"] == [[["1"], [["porto"], []]], [["3"], [["porta"], ["portano"]]]]


def test_tagging_chooses_and_keeps_the_rest(start, tagger):
    first, second = start(model=tagger).post("tag", text="La porta è rossa. Carlo corre.")[
        "sentences"
    ]
    porta = first["tokens"][1]
    assert second["text"] == "Carlo corre."
    assert (porta["start"], porta["end"]) == (3, 8)
    assert [reading["pos"] for reading in porta["readings"]] == ["NOUN"]
    assert "portare" in {reading["lemma"] for reading in porta["rejected"]}
    assert porta["readings"][0]["score"] > porta["rejected"][0]["score"]


def test_without_a_tagger_all_readings_remain(start, lexicon, tagger):
    left = start(model=lexicon).get("tag", text="porta boh!")
    assert [len(token["readings"]) for token in left["sentences"][0]["tokens"]] == [2, 0, 1]
    assert start(model=tagger).get("tag", text="porta boh!", choose="false") == left


def test_bad_requests_are_explained(start, lexicon):
    api = start(model=lexicon)
    assert "word is missing" in api.get("analyse", 400)["error"]
    assert "true or false" in api.get("analyse", 400, word="a", exact="perhaps")["error"]
    for text in (3, ["a"], "\ud800"):
        body = json.dumps({"text": text})
        answer = api.client.post("/api/tag", data=body, content_type="application/json")
        assert answer.json == {"error": "text must be text"}
    for body in ("[", "[1]", "[" * 100_000):
        answer = api.client.post("/api/tag", data=body, content_type="application/json")
        assert "JSON object" in answer.json["error"]
    assert api.client.post("/api/tag", data={"text": "a"}).status_code == 415
    assert "with a corpus" in api.get("sentences/1", 404)["error"]
    assert "grammar sources" in api.get("grammar/lint", 404)["error"]
    assert api.get("nothing", 404)["error"]


def test_a_saved_grammar_is_recompiled_and_an_error_keeps_the_last(start, grammar):
    lexc = grammar[0]
    api, text = start(sources=list(map(str, grammar))), lexc.read_text()
    assert not api.get("analyse", word="Dörfer")["readings"]
    lexc.write_text(text.replace("Dach ", "Dorf Neuter ;\nDach "))
    assert api.get("analyse", word="Dörfer")["readings"][0]["lemma"] == "Dorf"

    lexc.write_text(text.replace("Haus    Neuter ;", "Haus    Neuter"))
    error = api.get("status")["grammar"]["error"]
    shown = api.get("grammar/source", file=error["file"], first=error["line"], limit=1)
    assert shown["lines"] == ["Haus    Neuter"]
    assert api.get("analyse", word="Dörfer")["readings"]

    lexc.unlink()
    assert "nouns.lexc" in api.get("status")["grammar"]["error"]["error"]
    lexc.write_text(text)
    assert api.get("status")["grammar"]["error"] is None


def test_trace_drawing_and_lint(start, grammar):
    with grammar[0].open("a") as file:
        file.write("LEXICON Unused\nx # ;\n")
    api = start(sources=[str(grammar[0].parent)])
    assert api.get("grammar/trace", word="Bücher")["routes"][0]["lexical"] == "Buch+er"
    stop = api.get("grammar/trace", word="Bucher")["stops"][0]
    assert (stop["kind"], stop["name"]) == ("rule", "Umlaut")
    drawing = api.get("grammar/rule", name="Umlaut")
    assert "u:ü" in drawing["dot"]
    assert bool(drawing["svg"]) == bool(shutil.which("dot"))
    assert "did you mean" in api.get("grammar/rule", 400, name="Umlaud")["error"]
    assert any("Unused" in warning["cause"] for warning in api.get("grammar/lint")["warnings"])


def test_rules_alone(start, grammar):
    trace = start(sources=[str(grammar[1])]).get("grammar/trace", analysis="Dach+er")
    assert [route["surface"] for route in trace["routes"]] == ["Dächer"]


@pytest.mark.parametrize("name", ["other.txt", "sub/../nouns.lexc"])
def test_only_the_sources_can_be_read(start, grammar, tmp_path, name):
    (tmp_path / "sub").mkdir()
    (tmp_path / "other.txt").write_text("private")
    api = start(sources=list(map(str, grammar)))
    assert "not one of" in api.get("grammar/source", 404, file=str(tmp_path / name))["error"]
    assert api.client.get("/static/../app.py").status_code == 404


def test_a_dictionary_and_a_staged_lexd_grammar(start, tmp_path):
    from morpho.compiling.sources import Choices

    examples = shutil.copytree(Path(__file__).parents[2] / "docs/examples", tmp_path / "examples")
    api = start(sources=[str(examples / "spanish.dix")])
    assert api.get("analyse", word="casas")["readings"][0]["lemma"] == "casa"
    stop = api.get("grammar/trace", word="casax")["stops"][0]["diagnostic"]
    assert "paradigm" in stop["message"] and stop["line"]
    assert not api.get("analyse", word="cása", exact=True)["readings"]
    acx = '<analysis-chars><char value="a"><equiv-char value="á"/></char></analysis-chars>'
    (examples / "spanish.acx").write_text(acx, "utf-8")
    assert api.get("analyse", word="cása", exact=True)["readings"]

    stage = examples / "glides.twol"
    sources = [str(examples / name) for name in ("swahili.lexd", "prefixes.twol")]
    api = start(sources=sources, choices=Choices((str(stage),), directions=True))
    changes = api.get("grammar/trace", word="mwana")["routes"][0]["changes"]
    assert changes[-1]["file"] == str(stage)
    assert api.get("grammar/trace", word="muana")["stops"][0]["name"] == "Glide"
    assert "u:w" in api.get("grammar/rule", name="Glide")["dot"]
    stage.write_text(stage.read_text().replace("<=>", "=>"))
    assert api.get("analyse", word="muana")["readings"]
