"""Hunspell's files as a model, which is kept in the user's cache when it is opened by `-m`."""

import os
from collections.abc import Sequence

from morpho.errors import ModelError, MorphoError, notice
from morpho.files.container import Container
from morpho.files.hunspell import pair_of
from morpho.files.streams import read_chunks
from morpho.files.user_cache import cache_folder
from morpho.hunspell.sections import VERSION

# Raise it when the same files compile to other tables, so that no stale model is opened.
_REVISION = 3


def compile_hunspell(paths: Sequence[str]) -> dict[str, bytes]:
    from morpho.hunspell.packer import pack
    from morpho.hunspell.sources import read_source
    from twolevel import Source
    from twolevel.automata.graph import building

    with building(Source(paths[0], "")):
        source = read_source(*pair_of(paths))
        source.report()
        return pack(source.affixes, source.homonyms)


def open_hunspell(path: str) -> Container:
    """Compiled once for each content of the files."""
    import zlib

    affix_file, files = pair_of([path])
    contents = [b"".join(read_chunks(name)) for name in filter(None, (affix_file, *files))]
    key = "".join(
        f"{len(each):x}{zlib.crc32(each):08x}{zlib.adler32(each):08x}" for each in contents
    )
    name = f"{os.path.basename(files[0]).partition('.')[0][:40]}-{VERSION}.{_REVISION}-{key}.morpho"
    try:
        cached = os.path.join(cache_folder(), name)
        container = Container.open(cached)
    except (ModelError, RuntimeError):
        container = Container(compile_hunspell([path]))
        _keep(container, name, path)
    container.origin = path
    return container


def _keep(container: Container, name: str, path: str) -> None:
    try:
        os.makedirs(folder := cache_folder(), exist_ok=True)
        container.save(cached := os.path.join(folder, name))
    except (MorphoError, OSError, RuntimeError):
        advice = "`morpho compile` makes a model that opens at once"
        notice(f"{path} is compiled at every start, as the cache cannot be written; {advice}")
    else:
        notice(f"{path} is compiled once, and kept in {cached}")
