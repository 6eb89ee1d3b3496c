from morpho.analysis.learnt.memory import Memory
from morpho.analysis.learnt.sources import Entry, Sources

class Evidence:
    features: bytes
    lemmas: list[str]
    options: list[bytes]
    origins: list[tuple[str, ...]]
    cells: list[tuple[Entry, bytes]]
    is_listed: bool

def gather(form: str, sources: Sources, memory: Memory) -> Evidence: ...
def letter_features(key: str) -> bytes: ...
