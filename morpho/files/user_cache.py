"""The folder in which morpho keeps what it can make again."""

import os


def cache_folder() -> str:
    """It may not exist yet. Raises RuntimeError where there is no home folder."""
    named = os.environ.get("LOCALAPPDATA" if os.name == "nt" else "XDG_CACHE_HOME")
    named = named or os.path.expanduser(os.path.join("~", ".cache"))
    if named.startswith("~"):
        raise RuntimeError("there is no home folder")
    return os.path.join(named, "morpho")
