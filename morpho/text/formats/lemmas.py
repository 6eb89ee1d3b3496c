"""A line per input: the form, then each distinct lemma, separated by tabs.

A token of several words has their lemmas joined by spaces, as in `nel<TAB>in il`.
"""

from morpho.text.formats._writers import Lemmas

KERNEL = Lemmas()
