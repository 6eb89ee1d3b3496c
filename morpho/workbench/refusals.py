"""Refusals with an HTTP status of their own. Any other `MorphoError` is a bad request."""

from morpho.errors import MorphoError, SourceError


class Missing(MorphoError):
    """Something that this workbench was not started with, or does not have."""


class Conflict(MorphoError):
    """A request that the present state of the files does not allow."""


class Stale(Conflict):
    """A request from someone who has not seen the latest change. `fields` show it to them."""

    def __init__(self, message: str, **fields: object) -> None:
        super().__init__(message)
        self.fields = fields


class Question(MorphoError):
    """A request that looks like a slip, from a client that sent `confirm: false` to be asked."""


def error_object(error: MorphoError) -> dict[str, object]:
    if isinstance(error, Question):
        return {"error": str(error), "question": True}
    if isinstance(error, Stale):
        return {"error": str(error), "stale": True, **error.fields}
    if not isinstance(error, SourceError):
        return {"error": str(error)}
    place = {"file": error.file, "line": error.line, "column": error.column}
    return {"error": str(error), "cause": error.cause, **place}
