"""Runs expat over a source. No entity is expanded, and no other file is read."""

from collections.abc import Callable
from xml.parsers import expat

from twolevel.diagnostics import GrammarError, Source


class Reader:
    """A subclass has `start`, `end` and `text`, which take the parts of the document."""

    start: Callable[[str, dict[str, str]], None]
    end: Callable[[str], None]
    text: Callable[[str], None]

    def __init__(self, source: Source) -> None:
        self.source = source
        self.expat = expat.ParserCreate()

    def run(self) -> None:
        parser = self.expat
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self.start, self.end
        parser.CharacterDataHandler = self.text
        parser.EntityDeclHandler = parser.SkippedEntityHandler = self._entity
        try:
            parser.Parse(self.source.text, True)
        except expat.ExpatError as error:
            offset = self.source.offset_of(error.lineno) + error.offset
            cause = expat.ErrorString(error.code) + self.advice(error.code)
            raise self.source.error(offset, f"this is not well-formed XML: {cause}") from None

    def advice(self, code: int) -> str:
        codes = expat.errors.codes
        if code == codes[expat.errors.XML_ERROR_INVALID_TOKEN]:
            return "; as letters, & and < are written &amp; and &lt;"
        return ""

    @property
    def offset(self) -> int:
        return self.source.offset_of(self.expat.CurrentLineNumber) + self.expat.CurrentColumnNumber

    def error(self, message: str) -> GrammarError:
        return self.source.error(self.offset, message)

    def attribute(self, element: str, attributes: dict[str, str], name: str) -> str:
        if value := attributes.get(name):
            return value
        raise self.error(f'<{element}> needs the attribute {name}="…"')

    def _entity(self, name: str, *_: object) -> None:
        raise self.error(f"the entity {name} is not expanded; write its text in its place")
