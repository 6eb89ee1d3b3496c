"""Cut raw text into sentences of tokens, as a stream, with offsets into the original.

A kernel cuts the text at whitespace. A chunk of letters is a token as it stands; any other
chunk is split by `chunks` once and remembered. Only chunks that may end a sentence, such as
`casa.` or `ecc.`, come back to `splitter`, which looks at the next chunk to decide.

    un po' d'olio nell'acqua, ecc.   ->   un | po' | d' | olio | nell' | acqua | , | ecc.

A table with patterns, as a learnt one is, has `ruled_chunks` and `ruled_splitter` in their place.
"""

from morpho.text.tokeniser.span import Span
from morpho.text.tokeniser.tokeniser import Tokeniser, read_pieces

__all__ = ["Span", "Tokeniser", "read_pieces"]
