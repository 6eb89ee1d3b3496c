"""Write the frequencies of some languages: `python -m tools.lexicons.frequencies LANGUAGE...`.

wordfreq has the wider choice of texts, but folds case. Where spaCy has a table too, the two are
averaged, and spaCy's says how often a word has its capital, and gives its Brown cluster.
"""

import lzma
import math
import re
import sys
from collections import Counter

from tools.lexicons.sources import LEXICONS, spacy_frequencies, spacy_table, wordfreq

_WITH_CLUSTERS = ("de", "en", "es")
_MOST_FORMS = 100_000
_WORD = re.compile(r"[^\W\d_ºª]+(?:['-][^\W\d_]+)*'?")


def frequencies(language: str) -> dict[str, float]:
    folded = wordfreq(language)
    if language not in _WITH_CLUSTERS:
        return folded
    written, totals = spacy_frequencies(language), Counter[str]()
    for word, count in written.items():
        totals[word.casefold()] += count  # type: ignore[assignment]
    return {word: count / 2 for word, count in folded.items() if word not in totals} | {
        word: count * (1 + folded.get(word.casefold(), 0) / totals[word.casefold()]) / 2
        for word, count in written.items()
    }


def write(language: str) -> None:
    counts = {word: n for word, n in frequencies(language).items() if _WORD.fullmatch(word)}
    clusters = spacy_table(f"{language}_lexeme_cluster") if language in _WITH_CLUSTERS else {}
    rows = []
    for word in sorted(sorted(counts, key=lambda word: (-counts[word], word))[:_MOST_FORMS]):
        cluster = f"\t{clusters[word]}" if clusters.get(word) else ""
        rows.append(f"{word}\t{3 + math.log10(counts[word]):.1f}{cluster}\n")
    path = LEXICONS / language / "frequencies.tsv.xz"
    path.write_bytes(lzma.compress("".join(rows).encode()))


if __name__ == "__main__":
    for name in sys.argv[1:]:
        write(name)
