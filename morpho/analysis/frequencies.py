"""How common a language's words are. compiling/frequency_table.py writes the section.

It is a key automaton, whose numbers are tenths on the Zipf scale: 30 is once in a million words.

    form                  its frequency + 128 * its word class
    TAB lemma TAB pos     the frequency of all that lemma's forms
    LF tag                how many tenths the forms with this tag lie below their lemmas
"""

from morpho.analysis.reading import Reading
from morpho.automaton._keys import Keys
from morpho.files.container import Container

SECTION = "frequencies"
CLASS_UNIT = 128
_RARE_TAG = 35


class Frequencies:
    def __init__(self, section: memoryview) -> None:
        self.section = section
        self._get = Keys(section).get

    def of(self, form: str) -> int:
        """That of the form as it is written; 0 if it is not listed."""
        return max(self._get(form), 0) % CLASS_UNIT

    def in_any_case(self, form: str) -> int:
        """A table may list all its words in small letters."""
        return self.of(form) or self.of(form.lower())

    def expected(self, reading: Reading) -> int:
        """That of a form which is too rare to be listed, by its lemma and its tag."""
        rarity = self._get(f"\n{reading.tag}")
        return self.of(f"\t{reading.lemma}\t{reading.pos}") - (rarity if rarity >= 0 else _RARE_TAG)


def open_frequencies(container: Container) -> Frequencies | None:
    section = container.get(SECTION)
    return None if section is None else Frequencies(section)
