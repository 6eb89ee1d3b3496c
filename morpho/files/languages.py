"""From a language's code to its folder, whether it is bundled or installed.

An installed language has an entry `xx = some_package` in the group `morpho.languages`. That
package is the language's folder and holds `xx.morpho`. It is found, not imported. Reading the
entries takes longer than analysing a page, so a bundled language or a file never waits for it.
"""

import os
import re
from collections.abc import Iterator
from functools import cache
from typing import TYPE_CHECKING, Any

from morpho.errors import ModelError
from morpho.files.bundled import LANGUAGES, language_folder, separate_languages

if TYPE_CHECKING:
    from importlib.metadata import EntryPoint

GROUP = "morpho.languages"
# What morpho reads from a language's folder at run time, where language.toml goes into the model.
RUNTIME_FILE = "runtime.toml"


def is_code(name: str) -> bool:
    """As `lt`, `grc` or `pt-BR`. It has no dot or slash, so few paths could be taken for one."""
    return bool(re.fullmatch(r"(?=.{2,35}\Z)[a-z][a-z0-9]*(?:[-_][A-Za-z0-9]+)*", name))


def folder_of(name: object) -> str | None:
    """The folder of the language that a model's name means, or None if it means a file.

    A language yields to a file of its name, unless its folder says that the code is `reserved`.
    """
    if not isinstance(name, str):
        return None
    if name in LANGUAGES:
        folder = language_folder(name)
        yields = os.path.isfile(name) and not runtime_settings(folder).get("reserved")
        return None if yields else folder
    if (os.path.exists(name) and not os.path.isdir(name)) or not is_code(name):
        return None
    if entries := installed().get(name):
        return installed_folder(entries)
    if name in separate_languages():
        raise ModelError(not_installed(name))
    return None


def model_file(folder: str, code: str) -> str:
    return os.path.join(folder, f"{code}.morpho")


def codes() -> list[str]:
    """Of the bundled and the installed languages."""
    return sorted({*LANGUAGES, *filter(is_code, installed())})


def not_installed(code: str) -> str:
    folder = language_folder(code)
    if os.path.isdir(folder):
        from shlex import quote

        advice = f"run: pip install {folder if os.name == 'nt' else quote(folder)}"
    else:
        advice = f"in a clone of morpho's repository, run: pip install ./lexicons/{code}"
    return f"{code}: this language comes in a package of its own, which is not installed; {advice}"


def installed() -> dict[str, list["EntryPoint"]]:
    """The entries for each code. Nothing is kept, since a package may be installed at any time."""
    from importlib.metadata import entry_points

    try:
        entries = entry_points(group=GROUP)
    except (TypeError, ValueError) as error:
        raise ModelError(
            f"cannot look for languages: some package's entry_points.txt is damaged ({error})"
        ) from None
    found: dict[str, list[EntryPoint]] = {}
    for entry in sorted(entries, key=lambda entry: (entry.name, package_of(entry))):
        found.setdefault(entry.name, []).append(entry)
    return found


def package_of(entry: "EntryPoint") -> str:
    """The name by which pip knows the package."""
    return entry.dist.name if entry.dist else entry.value


def installed_folder(entries: list["EntryPoint"]) -> str:
    """The folder that the entries for one code lead to."""
    from importlib.util import find_spec

    code, module = entries[0].name, entries[0].value
    packages = " and ".join(map(package_of, entries))
    if len(entries) > 1:
        raise ModelError(
            f"{code}: the packages {packages} each give this language; "
            "keep one, and remove the rest with `pip uninstall`"
        )
    broken = f"{code}: the package {packages} is broken"
    if not all(part.isidentifier() for part in module.split(".")):
        raise ModelError(f"{broken}: its entry in {GROUP} must name a Python package: {module}")
    try:
        spec = find_spec(module)
    except Exception as error:  # The parents of a dotted name are imported, and are not our code.
        raise ModelError(f"{broken}: {module} cannot be imported: {error}") from error
    if spec is None:
        raise ModelError(f"{broken}: {module} is missing; install the package again")
    for folder in spec.submodule_search_locations or ():
        if os.path.isfile(model_file(folder, code)):
            return folder
    raise ModelError(f"{broken}: {module} has no {code}.morpho")


def folders_named(name: str | None) -> Iterator[str]:
    """The folders whose `language.toml` has this name, which a model keeps when it is retrained."""
    if name is None:
        return

    def is_named(folder: str) -> bool:
        return bool(_toml(os.path.join(folder, "language.toml")).get("name") == name)

    yield from filter(is_named, map(language_folder, LANGUAGES))
    for entries in installed().values():
        try:
            folder = installed_folder(entries)
        except ModelError:
            # It was not asked for. `-m` and `morpho languages` say what is wrong with it.
            continue
        if is_named(folder):
            yield folder


@cache
def examples_of(name: str | None) -> tuple[str, ...]:
    """Texts to try with a model of the language that has this name."""
    folder = next(folders_named(name), None)
    texts = runtime_settings(folder).get("examples") if folder else None
    return tuple(map(str, texts)) if isinstance(texts, list) else ()


def runtime_settings(folder: str) -> dict[str, Any]:
    return _toml(os.path.join(folder, RUNTIME_FILE))


def _toml(path: str) -> dict[str, Any]:
    import tomllib

    from morpho.files.decoding import read_text

    try:
        return tomllib.loads(read_text(path)) if os.path.isfile(path) else {}
    except tomllib.TOMLDecodeError as error:
        raise ModelError(f"{path}: {error}") from None
