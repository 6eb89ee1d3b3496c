import pytest

from tools.peers.hunspell import LIBRARY, Hunspell


@pytest.fixture
def pair(tmp_path):
    """Writes an .aff and a .dic, whose lines are given with `;` between. Returns the .dic."""

    def write(affixes, entries, name="xx", encoding="utf-8", declared="UTF-8"):
        rules, stems = (
            [line.strip() for line in text.split(";") if line.strip()]
            for text in (affixes, entries)
        )
        for ending, lines in ("aff", [f"SET {declared}", *rules]), ("dic", [len(stems), *stems]):
            content = "".join(f"{line}\n" for line in lines).encode(encoding)
            (tmp_path / f"{name}.{ending}").write_bytes(content)
        return tmp_path / f"{name}.dic"

    return write


@pytest.fixture(scope="session")
def hunspell():
    """Opens a .dic in Hunspell's own library, or skips the test."""
    if not LIBRARY:
        pytest.skip("Hunspell's library is not installed")
    return lambda path: Hunspell(path.with_suffix(""))
