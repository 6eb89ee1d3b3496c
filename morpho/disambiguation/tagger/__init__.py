"""Running a model's back ends: `Tagger` on text in memory, and a `Job` on files of any size."""

from morpho.disambiguation.tagger.tagger import Tagger

__all__ = ["Tagger"]
