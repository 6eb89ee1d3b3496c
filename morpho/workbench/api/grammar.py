"""Looking into grammar sources."""

from dataclasses import asdict

from flask import Blueprint

from morpho.errors import MorphoError
from morpho.workbench.api.arguments import Arguments, Json, workbench

routes = Blueprint("grammar", __name__, url_prefix="/grammar")


@routes.get("/source")
def source() -> Json:
    given = Arguments()
    file, first = given.text("file"), max(given.number("first", 1), 1)
    lines = workbench().grammar.lines(file)
    shown = lines[first - 1 : first - 1 + given.number("limit", 200, 10_000)]
    return {"file": file, "first": first, "total": len(lines), "lines": shown}


@routes.get("/trace")
def trace() -> Json:
    given = Arguments()
    word, analysis = (given.text(name) if name in given else None for name in ("word", "analysis"))
    if word is None and analysis is None:
        raise MorphoError("give word, analysis or both")
    return asdict(workbench().grammar.trace(word, analysis))


@routes.get("/rule")
def rule() -> Json:
    import twolevel

    name = Arguments().text("name")
    dot = workbench().grammar.draw(name)
    try:
        return {"name": name, "dot": dot, "svg": twolevel.to_svg(dot)}
    except twolevel.GrammarError as error:
        return {"name": name, "dot": dot, "svg": None, "notice": error.diagnostic.message}


@routes.get("/lint")
def lint() -> Json:
    return {"warnings": workbench().grammar.lint()}
