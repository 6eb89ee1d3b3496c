"""Writes a model as a language package: a wheel that `morpho.files.languages` finds once installed.

    morpho_language_xx_data/__init__.py, xx.morpho
    morpho_language_xx-1.0.dist-info/METADATA, WHEEL, entry_points.txt, licenses/*, RECORD

The same input gives the same bytes. The wheel requires nothing, not even morpho: that is not on
PyPI, where pip would look for it.
"""

import csv
import io
import os
import re
import zipfile
from base64 import urlsafe_b64encode
from collections.abc import Mapping
from dataclasses import dataclass
from hashlib import sha256

from morpho.errors import UsageError
from morpho.files.atomic import atomic_write
from morpho.files.bundled import LANGUAGES
from morpho.files.languages import GROUP, is_code

_NAME = re.compile(r"[A-Za-z](?:[A-Za-z0-9._-]{0,98}[A-Za-z0-9])?")
# A public version of PEP 440, in its normal form.
_VERSION = re.compile(
    r"N(?:\.N)*(?:(?:a|b|rc)N)?(?:\.postN)?(?:\.devN)?".replace("N", "(?:0|[1-9][0-9]*)")
)
_TAG = "py3-none-any"
_UNIX, _READABLE_FILE = 3, 0o100644 << 16


@dataclass(frozen=True)
class Package:
    """`name` is that by which pip knows it."""

    code: str
    name: str
    version: str

    def __post_init__(self) -> None:
        if not is_code(self.code):
            raise UsageError(
                f"{self.code!r} cannot be a language's code: use 2 to 35 ASCII letters and digits, "
                "in lower case up to any - or _, as in lt, grc or pt-BR"
            )
        if self.code in LANGUAGES:
            raise UsageError(
                f"{self.code} is a bundled language, which a package cannot replace; "
                f"choose another code, such as {self.code}-mine"
            )
        if not _NAME.fullmatch(self.name):
            raise UsageError(
                f"{self.name!r} cannot be a package's name: start with a letter, and use ASCII "
                "letters and digits, with - _ or . between them"
            )
        if self.stem == "morpho_fst":
            raise UsageError(f"a package named {self.name} would replace morpho itself")
        if not _VERSION.fullmatch(self.version):
            raise UsageError(f"{self.version!r} is not a version such as 1.0, 2025.3.1 or 2.0rc1")

    @property
    def stem(self) -> str:
        return re.sub(r"[-_.]+", "_", self.name).lower()

    @property
    def file_name(self) -> str:
        return f"{self.stem}-{self.version}-{_TAG}.whl"


def write_wheel(
    package: Package, model: bytes, language: str, licences: Mapping[str, bytes], folder: str
) -> str:
    """Return the wheel's path. `language` is a name for people, and `licences` are by file name."""
    module, info = f"{package.stem}_data", f"{package.stem}-{package.version}.dist-info"
    summary = " ".join(f"{language} ({package.code}), a language for morpho".split())
    metadata = [
        "Metadata-Version: 2.4",
        f"Name: {package.name}",
        f"Version: {package.version}",
        f"Summary: {summary}",
        *(f"License-File: {name}" for name in sorted(licences)),
    ]
    files = {
        f"{module}/__init__.py": b"",
        f"{module}/{package.code}.morpho": model,
        **{f"{info}/licenses/{name}": licences[name] for name in sorted(licences)},
        f"{info}/METADATA": _lines(*metadata),
        f"{info}/WHEEL": _lines(
            "Wheel-Version: 1.0", "Generator: morpho", "Root-Is-Purelib: true", f"Tag: {_TAG}"
        ),
        f"{info}/entry_points.txt": _lines(f"[{GROUP}]", f"{package.code} = {module}"),
    }
    files[f"{info}/RECORD"] = _record(files, f"{info}/RECORD")
    path = os.path.join(folder, package.file_name)
    with atomic_write(path) as file, zipfile.ZipFile(file, "w") as wheel:
        for name, content in files.items():
            member = zipfile.ZipInfo(name)
            member.create_system, member.external_attr = _UNIX, _READABLE_FILE
            wheel.writestr(member, content, zipfile.ZIP_DEFLATED)
    return path


def _lines(*lines: str) -> bytes:
    return "".join(f"{line}\n" for line in lines).encode()


def _record(files: Mapping[str, bytes], itself: str) -> bytes:
    writer = csv.writer(text := io.StringIO(), lineterminator="\n")
    for name, content in files.items():
        digest = urlsafe_b64encode(sha256(content).digest()).rstrip(b"=").decode()
        writer.writerow((name, f"sha256={digest}", len(content)))
    writer.writerow((itself, "", ""))
    return text.getvalue().encode()
