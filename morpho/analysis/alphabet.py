"""The letters and tags that an lttoolbox dictionary declares, stored in its model as JSON."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from morpho.files.container import Container, json_section

if TYPE_CHECKING:
    from twolevel.network import Network

SECTION = "alphabet"


def sections(networks: Sequence["Network"]) -> dict[str, bytes]:
    declaring = [network for network in networks if network.letters is not None]
    letters = {letter for network in declaring for letter in network.letters or ""}
    tags = {name for each in declaring for name in each.symbols if len(name) > 1 and name[0] == "<"}
    value = {"letters": "".join(sorted(letters)), "tags": sorted(tags)}
    return {SECTION: json_section(value)} if declaring else {}


def restore(network: "Network", container: Container) -> None:
    """Give the model's network what packing left out."""
    match container.json(SECTION):
        case None:
            return
        case {"letters": str(letters), "tags": list(tags)} if all(type(t) is str for t in tags):
            network.letters = letters
            network.symbols += sorted(set(tags) - {"", *network.symbols})
        case _:
            raise container.damaged(SECTION)
