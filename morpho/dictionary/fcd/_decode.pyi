CODE_LENGTHS_SIZE: int

class Blocks:
    count: int
    def __init__(
        self,
        index: memoryview,
        data: memoryview,
        code_lengths: bytes | None,
        tags: list[str],
        forms: int,
        block_forms: int,
        counted: bool,
    ) -> None: ...
    def find(self, key: bytes) -> int:
        """The only block that can hold the form `key`."""

    def read(
        self, block: int, form: bytes | None = None, lemma: bytes | None = None, tags: bool = True
    ) -> tuple[list[tuple[str, str, str]], list[int]]:
        """A block's rows and counters, for one form or lemma if given.

        Without `tags`, there is only a row for each change of lemma, and no counter.
        """
