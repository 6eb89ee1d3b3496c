"""Hunspell's affix files, dictionaries and personal lists, and the sections that they become."""

from pathlib import Path

import morpho
from morpho.files.container import Container, json_section
from morpho.hunspell.sections import OPTIONS, SUGGESTIONS
from tools.fuzz.harness import Target

_JSON = OPTIONS, SUGGESTIONS
_AFFIXES = """\
SET UTF-8
LANG hu_HU
FULLSTRIP
CHECKSHARPS
IGNORE ·
KEY qwe|asd
NEEDAFFIX n
CIRCUMFIX x
FORBIDDENWORD f
KEEPCASE k
COMPOUNDFLAG c
COMPOUNDPERMITFLAG p
COMPOUNDMIN 2
COMPOUNDWORDMAX 3
COMPOUNDSYLLABLE 4 aeiou
CHECKCOMPOUNDREP
SIMPLIFIEDTRIPLE
CHECKCOMPOUNDPATTERN 1
CHECKCOMPOUNDPATTERN n/c h u
COMPOUNDRULE 1
COMPOUNDRULE a*b?z
REP 1
REP k c
MAP 1
MAP (ss)ß
ICONV 1
ICONV ﬁ fi
OCONV 1
OCONV ae æ
BREAK 2
BREAK -
BREAK ^-
PFX U Y 2
PFX U 0 un . sp:un
PFX U 0 ge/x [^g]
SFX S Y 2
SFX S 0 s/p [^y] is:pl
SFX S y ies .y is:pl
SFX E Y 3
SFX E 0 er/S . ds:er
SFX E 0 t/xU .
SFX E go went go
"""
_ENTRIES = """\
10
sun/cS
hat/cSUE po:noun al:hatt
hatt/S st:hat ph:hut
city/Sn
go/E
Straße/k
iPad/S
ball/ac
lamp/zS
sunsun/f
"""
_ALIASED = """\
SET ISO8859-2
FLAG num
COMPLEXPREFIXES
AF 2
AF 1,2
AF 2
AM 1
AM po:noun ds:x
PFX 1 Y 1
PFX 1 0 un/2 . 1
SFX 2 Y 1
SFX 2 0 s .
"""
_ALIASED_ENTRIES = "2\nhat/1\t1\nsun/2\n"
_PERSONAL = "cap/hat\n*sun\nżółw\nkm\\/h\n"
_WORDS = (
    "suns unhaters gehatt cities went STRASSE IPADS ballamps sunshat suuat sun-hat sunhat- "
    f"sunsun ﬁn h·at caps 1,5 {'sun' * 90} {'sun-' * 9}"
).split()
_QUERIES = ("hat", "hater", "unhat", "sun#hat", "city+fl=Sn+is=pl", "")


def _use(model: morpho.Model) -> None:
    model.analyse_many([*_WORDS, ""])
    model.suggest("hatz")
    for query in _QUERIES:
        model.paradigm(query)


def _pair(folder: Path) -> list[Path]:
    paths = [folder / "sample.aff", folder / "sample.dic"]
    for path, text in zip(paths, (_AFFIXES, _ENTRIES), strict=True):
        path.write_text(text, "utf-8")
    return paths


def _affix_files(folder: Path) -> list[bytes]:
    long = _AFFIXES.replace("LANG hu_HU", "FLAG long")
    (folder / "aliased.dic").write_text(_ALIASED_ENTRIES, "utf-8")
    return [_pair(folder)[0].read_bytes(), *(each.encode() for each in (_AFFIXES, long, _ALIASED))]


def _compile_affixes(path: Path) -> None:
    _use(morpho.compile([path, path.with_name("sample.dic"), path.with_name("aliased.dic")]))


def _dictionaries(folder: Path) -> list[bytes]:
    morpho.compile(_pair(folder)).save(folder / "sample.morpho")
    return [_ENTRIES.encode(), _ENTRIES.encode("utf-16"), _PERSONAL.encode()]


def _read_dictionary(path: Path) -> None:
    _use(morpho.compile([path.with_name("sample.aff"), path]))
    _use(morpho.load(path.with_name("sample.morpho"), user=path))


def _containers(folder: Path) -> list[Container]:
    (folder / "personal.dic").write_text(_PERSONAL, "utf-8")
    (folder / "aliased.aff").write_text(_ALIASED, "utf-8")
    for name in "aliased.dic", "more.dic":
        (folder / name).write_text(_ALIASED_ENTRIES, "utf-8")
    return [morpho.compile(each).container for each in (_pair(folder), folder / "aliased.dic")]


def _use_model(path: Path) -> None:
    _use(morpho.load(path))
    _use(morpho.load(path, user=map(path.with_name, ("more.dic", "personal.dic"))))


def _options(folder: Path) -> list[bytes]:
    """The two sections of JSON, a line each. Few changes to a whole model would leave them JSON."""
    containers = _containers(folder)
    containers[0].save(folder / "sample.morpho")
    return [b"\n".join(json_section(each.json(name)) for name in _JSON) for each in containers]


def _use_options(path: Path) -> None:
    sections = dict(zip(_JSON, path.read_bytes().split(b"\n"), strict=False))
    model = path.with_suffix(".morpho")
    Container.open(path.with_name("sample.morpho")).with_sections(sections).save(model)
    _use_model(model)


TARGETS = {
    "affixes": Target(_affix_files, _compile_affixes, ".aff"),
    "entries": Target(_dictionaries, _read_dictionary, ".dic"),
    "packed": Target(
        lambda folder: [each.to_bytes() for each in _containers(folder)], _use_model, ".morpho"
    ),
    "options": Target(_options, _use_options, ".json"),
}
