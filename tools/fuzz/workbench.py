"""The review journal, the corpus that is corrected in place, and the bodies of requests."""

import shutil
from contextlib import suppress
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

from morpho.errors import MorphoError
from morpho.text import conllu
from morpho.workbench.refusals import Conflict
from morpho.workbench.review.pieces import Cells
from morpho.workbench.review.review import Review
from morpho.workbench.workbench import Settings, Workbench
from tools.fuzz.harness import Target

if TYPE_CHECKING:
    from flask.testing import FlaskClient

_ROOT = Path(__file__).parents[2]
_TREEBANK = _ROOT / "docs/examples/treebank.conllu"
_JOURNAL = _ROOT / "tests/fixtures/journal-v1.review"
_CORPUS = (
    "\ufeff# text = dell'\r\n1-2\tdell'\t_\t_\t_\t_\t_\t_\t_\t_\r\n"
    "1\tdi \tdi\tADP\t\t_\t0\troot\t_\t\r\n2\tl'\til\tDET\t_\t_\t1\tdet\t_\tUndecided=2\r\n\r\n"
    "0.1 è _ _ _ _ _ _ _ _\r1 città _ _ _ _ 0 root _ _"
)
_PLUS = (
    b"# global.columns = FORM MISC MY:NE FEATS XPOS UPOS LEMMA\n" + b"a\t_\tO\t_\t_\tX\ta\n\n" * 2
)
_BODY = (
    b'{"lemma": "citt\\u00e0", "tag": "NOUN+Number=Sing", "text": "Dell\'acqua.", '
    b'"word": 2, "sentence": 1, "reviewed": true, "choose": false, "confirm": false, '
    b'"last_edit": 1, "ids": []}'
)
_ROUTES = (
    *("sentences/1/words/2", "sentences/1/reviewed", "place", "tag", "generate", "undo"),
    *("lost/restore", "lost/drop"),
)
# After this line the corpus should have the journal's last edit, which is therefore lost.
_SAVED = b'{"do": "saved", "edits": 4, "dropped": [[1, "305235ec", 3]]}\n'


def _journals(_: Path) -> list[bytes]:
    content = _JOURNAL.read_bytes()
    return [content, content[: content.rindex(10) + 1] + _SAVED]


def _journal(path: Path) -> None:
    review = Review(str(shutil.copy(_TREEBANK, path.with_suffix(""))), None)
    review.move(*review.progress.place)
    review.restore([lost.id for lost in review.progress.losses() if lost.present])
    review.drop([lost.id for lost in review.progress.losses()])
    while review.progress.standing:
        # An undo says so when it leaves a word to another program.
        with suppress(Conflict):
            review.undo()
    review.save()


def _corpus(path: Path) -> None:
    """A corpus that is corrected has the parser's sentences, with only that word changed."""
    Path(f"{path}.review").unlink(missing_ok=True)
    review, expected = Review(str(path), None), list(conllu.read(path))
    for number in range(1, len(review.corpus) + 1):
        words = review.corpus.sentence(number).words
        review.edit(number, {len(words): Cells("new", "X", "Y", "A=b", "C=d")})
    review.save()
    for sentence in expected:
        row = sentence.words[-1]
        row.lemma, row.upos, row.xpos, row.feats, row.misc = "new", "X", "Y", "A=b", "C=d"
    if list(map(str, conllu.read(path))) != list(map(str, expected)):
        raise AssertionError("a correction has changed something else")


@cache
def _client(folder: Path) -> "FlaskClient":
    from morpho.workbench.app import create_app

    corpus = folder / "served.conllu"
    corpus.write_bytes(_CORPUS.encode())
    app = create_app(Workbench(Settings(corpus=str(corpus))))
    app.testing = True
    return app.test_client()


def _request(path: Path) -> None:
    client, body = _client(path.parent), path.read_bytes()
    answers = [client.post(f"/api/{to}", data=body, mimetype="application/json") for to in _ROUTES]
    if all(answer.status_code != 200 for answer in answers):
        raise MorphoError("refused")


TARGETS = {
    "journal": Target(_journals, _journal, ".conllu.review"),
    "corrected-corpus": Target(
        lambda _: [_CORPUS.encode(), _TREEBANK.read_bytes().partition(b"# sent_id = s3")[0], _PLUS],
        _corpus,
        ".conllu",
    ),
}
if find_spec("flask"):
    TARGETS["request"] = Target(lambda _: [_BODY], _request, ".json")
