"""The web application: the page, the API, and every refusal as JSON."""

import mimetypes
from collections.abc import Iterable

from flask import Blueprint, Flask, Response
from flask.json.provider import DefaultJSONProvider
from werkzeug.exceptions import HTTPException

from morpho.errors import MorphoError
from morpho.workbench.api import explore, grammar, review, search
from morpho.workbench.api.arguments import Json
from morpho.workbench.guards import guard
from morpho.workbench.refusals import Conflict, Missing, Stale, error_object
from morpho.workbench.workbench import Workbench


class _PlainJson(DefaultJSONProvider):
    ensure_ascii = False
    sort_keys = False


def create_app(workbench: Workbench, hosts: Iterable[str] = ()) -> Flask:
    """`hosts` are the server's names besides those of the loopback interface."""
    # Some systems call this text/plain, which no browser runs as a module.
    mimetypes.add_type("text/javascript", ".js")
    app = Flask(__name__)
    app.json = _PlainJson(app)
    app.extensions["workbench"] = workbench
    guard(app, hosts)
    api = Blueprint("api", __name__, url_prefix="/api")
    for view in (explore, grammar, review, search):
        api.register_blueprint(view.routes)
    app.register_blueprint(api)

    @app.get("/")
    def page() -> Response:
        return app.send_static_file("index.html")

    @app.errorhandler(MorphoError)
    def refuse(error: MorphoError) -> tuple[Json, int]:
        return error_object(error), {Missing: 404, Conflict: 409, Stale: 409}.get(type(error), 400)

    @app.errorhandler(HTTPException)
    def refuse_request(error: HTTPException) -> tuple[Json, int]:
        return {"error": error.description}, error.code or 500

    return app
