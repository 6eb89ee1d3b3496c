"""The PiTagger: each word is scored in its three windows, and corrected by dispersion.

See docs/sources.md.
"""

from morpho.disambiguation.trigram.backend import Trigram

__all__ = ["Trigram"]
