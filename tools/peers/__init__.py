"""Peers that need more than a command to be run."""

import shutil
import subprocess
from pathlib import Path

_JARS = ["morfologik-fsa", "morfologik-fsa-builders", "morfologik-stemming", "hppc"]


def morfologik(scratch: Path) -> list[str] | None:
    """The command that runs Morfologik.java, if Java and Debian's libraries are installed."""
    jars = [Path(f"/usr/share/java/{name}.jar") for name in _JARS]
    if not (shutil.which("javac") and all(jar.exists() for jar in jars)):
        return None
    path = ":".join(map(str, [*jars, scratch]))
    source = Path(__file__).with_name("Morfologik.java")
    subprocess.run(["javac", "-cp", path, "-d", scratch, source], check=True)
    return ["java", "-cp", path, "Morfologik"]
