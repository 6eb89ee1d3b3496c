import random

import pytest

from morpho.dictionary import Entry

PIECES = [*"ab#$\\[,;\"'%{}=+-@ |é\u00a0\u2028\ufeff𝔸", "%23", "{7}", "form", "lemma", "tag", "12"]


@pytest.fixture
def write(tmp_path):
    def write(name, content):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture(scope="session")
def awkward_entries():
    """Distinct entries made of every sign that some format gives a meaning to."""

    def make(seed, size):
        rng = random.Random(seed)

        def word(shortest=1):
            return "".join(rng.choices(PIECES, k=rng.randint(shortest, 3)))

        forms = [word() for _ in range(size // 2 + 1)]
        rows = dict.fromkeys((rng.choice(forms), word(), word(0)) for _ in range(size))
        counts = (0, 0, 1, 127, 128, 10**18) if seed % 2 else (0,)
        return [Entry(*row, rng.choice(counts)) for row in rows]

    return make
