"""Analysing, generating and tagging."""

import json

from flask import Blueprint

from morpho.text import paradigm
from morpho.text.formats.jsonl import KERNEL as JSONL
from morpho.workbench.api.arguments import Arguments, Json, workbench

routes = Blueprint("explore", __name__)


@routes.get("/status")
def status() -> Json:
    return workbench().status()


@routes.route("/analyse", methods=["GET", "POST"])
@routes.route("/analyze", methods=["GET", "POST"])
def analyse() -> Json:
    given = Arguments()
    word, exact, guess = given.text("word"), given.flag("exact", False), given.flag("guess", True)
    return dict(
        json.loads(JSONL.render(word, workbench().engine.analyser.analyse(word, exact, guess)))
    )


@routes.route("/suggest", methods=["GET", "POST"])
def suggest() -> Json:
    found = workbench().engine.analyser.suggester.suggest(Arguments().text("word"))
    return {"suggestions": found}


@routes.route("/generate", methods=["GET", "POST"])
def generate() -> Json:
    given = Arguments()
    if "lemma" in given:
        query = f"{given.text('lemma')}\t{given.text('tag', '')}".removesuffix("\t")
    else:
        query = given.text("query")
    forms = workbench().engine.analyser.forms(query, given.flag("exact", False))
    return dict(json.loads(JSONL.render_forms(query, forms)))


@routes.get("/paradigm")
def paradigm_tables() -> Json:
    lemma = Arguments().text("lemma")
    tables = paradigm.tables(workbench().engine.analyser.forms(f"{lemma}\t"))
    return {"lemma": lemma, "tables": [table._asdict() for table in tables]}


@routes.route("/tag", methods=["GET", "POST"])
def tag() -> Json:
    given = Arguments()
    text = given.text("text")
    sentences = []
    for tokens in workbench().engine.tag_text(text, given.flag("choose", True)):
        written = " ".join(text[tokens[0].start : tokens[-1].end].split())
        sentences.append(json.loads(JSONL.sentence(written, tokens)))
        for token, fields in zip(tokens, sentences[-1]["tokens"], strict=True):
            fields.update(start=token.start, end=token.end)
    return {"sentences": sentences}
