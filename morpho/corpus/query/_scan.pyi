from morpho.corpus.query._arrays import Numbers
from morpho.corpus.query.plan import Plan

class Scanner:
    """Finds the hits of a plan in sentences that begin at `bounds`."""

    sentence: int
    def __init__(
        self, bounds: Numbers, plan: Plan, every: bool, longest: bool, most: int
    ) -> None: ...
    def batch(self) -> bytes:
        """The next hits, as int32 rows (sentence, start, end, labels...); empty at the end.

        OverflowError means that `sentence` has more than `most` candidates.
        """
