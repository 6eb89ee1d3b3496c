"""Concordances, frequencies and the induced tagset."""

import heapq
import sys

from flask import Blueprint, Response

from morpho.corpus.query import concordance
from morpho.errors import MorphoError
from morpho.workbench.api.arguments import Arguments, Json, workbench
from morpho.workbench.refusals import Missing

routes = Blueprint("search", __name__)


@routes.get("/search")
def search() -> Json:
    given = Arguments()
    query, strategy = given.text("query"), given.text("strategy", "shortest")
    start, limit = given.number("offset", 0), given.number("limit", 50, 1000)
    width = given.number("width", 8, 100)
    corpus = workbench().session.search.snapshot()
    return {
        "total": corpus.count(query, (), strategy).total(),
        "words": len(corpus.whole),
        "attributes": corpus.whole.attributes,
        "hits": [
            hit.as_dict(width) | {"sentence": number, "written": hit.written(width)}
            for number, hit in corpus.hits(query, strategy, start, start + limit)
        ],
    }


@routes.get("/search.csv")
def export() -> Response:
    given = Arguments()
    query, strategy = given.text("query"), given.text("strategy", "shortest")
    hits = workbench().session.search.snapshot().hits(query, strategy, 0, sys.maxsize)
    lines = (concordance.line(hit, given.number("width", 8, 100), (), False) for _, hit in hits)
    rows = map(concordance.csv_row, [concordance.HEADINGS, *lines])
    headers = {"Content-Disposition": "attachment; filename=hits.csv"}
    return Response("\ufeff" + "".join(f"{row}\n" for row in rows), 200, headers, "text/csv")


@routes.get("/frequencies")
def frequencies() -> Json:
    given = Arguments()
    query, strategy = given.text("query"), given.text("strategy", "shortest")
    by = [name.strip() for name in given.text("by", "word").split(",")]
    counts = workbench().session.search.snapshot().count(query, by, strategy)
    limit = given.number("limit", 20)
    top = heapq.nsmallest(limit, counts.items(), key=lambda item: (-item[1], item[0]))
    rows = [{"values": values, "count": count} for values, count in top]
    return {"by": by, "total": counts.total(), "distinct": len(counts), "rows": rows}


@routes.get("/tagset")
def tagset() -> Json:
    hierarchy = workbench().classes.hierarchy
    if isinstance(hierarchy, MorphoError):
        raise Missing(f"there is no induced tagset: {hierarchy}")
    return {"classes": [root.as_dict() for root in hierarchy.roots]}
