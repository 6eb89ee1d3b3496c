import json
import shutil
import subprocess
import sys
import urllib.error
import urllib.request
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[2] / "docs/examples"
LEXICON = """\
la	il	DET+Gender=Fem+Number=Sing
la	lo	PRON+Gender=Fem+Number=Sing
vecchia	vecchio	ADJ+Gender=Fem+Number=Sing
vecchia	vecchia	NOUN+Gender=Fem+Number=Sing
porta	porta	NOUN+Gender=Fem+Number=Sing
porte	porta	NOUN+Gender=Fem+Number=Plur
porta	portare	VERB+Number=Sing+Person=3
portano	portare	VERB+Number=Plur+Person=3
porto	portare	VERB+Number=Sing+Person=1
cigola	cigolare	VERB+Number=Sing+Person=3
città	città	NOUN+Gender=Fem
di	di	ADP
<img src=x onerror=alert(1)>	<script>alert(2)</script>	<b>X</b>
"""
CORPUS = """\
# newdoc id = d1
# sent_id = a
# text = La vecchia porta cigola.
1	La	il	DET	RD	Gender=Fem|Number=Sing	3	det	_	_
2	vecchia	vecchio	ADJ	A	Gender=Fem|Number=Sing	3	amod	_	_
3	porta	portare	VERB	S	Number=Sing|Person=3	4	nsubj	_	Note=x|Undecided=2
4	cigola	cigolare	VERB	V	Number=Sing|Person=3	0	root	_	SpaceAfter=No
5	.	.	PUNCT	FS	_	4	punct	_	_

# sent_id = b
1	Porte	porta	NOUN	_	Gender=Fem|Number=Plur	0	root	_	_
2-3	della	_	_	_	_	_	_	_	_
2	di	di	ADP	_	_	4	case	_	_
3	la	il	DET	_	Gender=Fem|Number=Sing	4	det	_	_
3.1	è	essere	AUX	_	_	_	_	1:cop	_
4	città	_	_	_	_	1	nmod	_	_

1	<img src=x onerror=alert(1)>	<script>alert(2)</script>	NOUN	_	_	0	root	_	_
2	porta	porta	NOUN	_	Gender=Fem|Number=Sing	1	dep	_	_

"""


@pytest.fixture(scope="session", autouse=True)
def _extra():
    for module in ("flask", "waitress"):
        pytest.importorskip(module, reason="the extra `serve` is not installed")


@pytest.fixture(scope="session")
def lexicon(cli, tmp_path_factory):
    """A model without a tagger."""
    folder = tmp_path_factory.mktemp("lexicon")
    (folder / "words.tsv").write_text(LEXICON, encoding="utf-8")
    assert cli("compile", folder / "words.tsv", "-o", folder / "words.morpho").status == 0
    return str(folder / "words.morpho")


@pytest.fixture(scope="session")
def tagger(cli, lexicon):
    path = lexicon.replace("words.morpho", "tagger.morpho")
    assert cli("train", EXAMPLES / "treebank.conllu", "-m", lexicon, "-o", path).status == 0
    return path


@pytest.fixture
def corpus(tmp_path):
    path = tmp_path / "corpus.conllu"
    path.write_bytes(CORPUS.encode())
    return path


@pytest.fixture
def treebank(tmp_path):
    return Path(shutil.copy(EXAMPLES / "treebank.conllu", tmp_path))


@pytest.fixture
def grammar(tmp_path):
    return [Path(shutil.copy(EXAMPLES / name, tmp_path)) for name in ("nouns.lexc", "umlaut.twol")]


class Api:
    """The application in this process. A call asserts its status, and returns the JSON."""

    def __init__(self, **settings):
        from morpho.workbench.app import create_app
        from morpho.workbench.workbench import Settings, Workbench

        plain = {k: str(v) if isinstance(v, Path) else v for k, v in settings.items()}
        self.workbench = Workbench(Settings(**plain))
        self.client = create_app(self.workbench).test_client()

    def get(self, path, status=200, **arguments):
        return self._checked(self.client.get(f"/api/{path}", query_string=arguments), status)

    def post(self, path, status=200, **body):
        return self._checked(self.client.post(f"/api/{path}", json=body), status)

    def _checked(self, response, status):
        assert response.status_code == status, response.text
        return response.json


@pytest.fixture
def start():
    started = []

    def run(**settings):
        started.append(Api(**settings))
        return started[-1]

    yield run
    for api in started:
        api.workbench.close()


class Server:
    """`morpho serve` in a process of its own, which runs `prelude` first."""

    def __init__(self, args, prelude):
        code = f"{prelude}\nimport sys, morpho.cli.main\nsys.exit(morpho.cli.main.main())"
        self.process = subprocess.Popen(
            [sys.executable, "-c", code, "serve", "--port", "0", *map(str, args)],
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
        )
        self.url = self.process.stdout.readline().strip()
        assert self.url.startswith("http://127.0.0.1:"), self.process.stderr.read()

    def call(self, path, body=None, **headers):
        data = None if body is None else json.dumps(body).encode()
        headers = {"Content-Type": "application/json", **headers}
        request = urllib.request.Request(f"{self.url}api/{path}", data, headers)
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        try:
            with opener.open(request, timeout=60) as response:
                return response.status, json.load(response)
        except urllib.error.HTTPError as error:
            with error:
                return error.code, json.load(error)


@pytest.fixture
def serve():
    servers = []

    def run(*args, prelude=""):
        servers.append(Server(args, prelude))
        return servers[-1]

    yield run
    for server in servers:
        server.process.kill()
        server.process.communicate()
