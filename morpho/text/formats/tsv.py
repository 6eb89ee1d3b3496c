"""`form<TAB>lemma<TAB>tag`, a line per reading. An unknown word has an empty lemma and tag.

A query with no forms keeps a line, whose form is empty.
"""

from morpho.text.formats._writers import Tsv

KERNEL = Tsv()
