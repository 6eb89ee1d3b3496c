"""The sources of a language's grammar, which morpho's wheel has only as one archive.

They are unpacked into the user's cache, because a trace names files and lines to be looked up.
"""

import atexit
import shutil
import tempfile
import zipfile
import zlib
from pathlib import Path

from morpho.errors import ModelError, MorphoError
from morpho.files.atomic import atomic_write
from morpho.files.user_cache import cache_folder

_ARCHIVE = "grammar.zip"


def source_folder(folder: str) -> str | None:
    """A folder that has the sources of the language in `folder`, if it comes with them."""
    archive = Path(folder, _ARCHIVE)
    if not archive.is_file():
        return folder if Path(folder, "language.toml").is_file() else None
    name = f"{archive.parent.name}-{zlib.crc32(archive.read_bytes()):08x}"
    try:
        return _unpacked(archive, Path(cache_folder(), name))
    except (MorphoError, OSError, RuntimeError):
        # There is no home folder, or it cannot be written to.
        scratch = tempfile.mkdtemp(prefix="morpho-")
        atexit.register(shutil.rmtree, scratch, ignore_errors=True)
        return _unpacked(archive, Path(scratch, name))


def _unpacked(archive: Path, target: Path) -> str:
    """Each file is put in place whole, and again if it was changed or cleaned away."""
    try:
        with zipfile.ZipFile(archive) as files:
            for member in files.infolist():
                path = target / member.filename
                if not path.resolve().is_relative_to(target.resolve()):
                    raise zipfile.BadZipFile(f"{member.filename} lies outside it")
                if not path.is_file() or zlib.crc32(path.read_bytes()) != member.CRC:
                    path.parent.mkdir(parents=True, exist_ok=True)
                    with atomic_write(path) as file:
                        file.write(files.read(member))
    except (zipfile.BadZipFile, zlib.error) as error:
        raise ModelError(f"{archive}: damaged file: {error}") from None
    return str(target)
