"""The lists that a user puts before a model."""

from collections.abc import Sequence

from morpho.analysis import lexicon
from morpho.files.container import Container
from morpho.files.hunspell import partner_of
from morpho.files.kinds import HUNSPELL, named_kind
from morpho.files.streams import source_suffix


def with_user_lists(
    model: Container, paths: Sequence[str], encoding: str | None
) -> tuple[Container, list[Container]]:
    """The model and its layers. A .dic without an .aff joins the model's Hunspell dictionary."""
    layers, further = [], []
    for path in paths:
        if named_kind(path) is not HUNSPELL:
            from morpho.compiling.build import pack_lists
            from morpho.dictionary.options import ListOptions

            layers.append(Container({lexicon.LIST: pack_lists([path], ListOptions(encoding))}))
        elif partner_of(path) or source_suffix(path) == ".aff":
            from morpho.compiling.hunspell import open_hunspell

            layers.append(open_hunspell(path))
        elif model.get(lexicon.HUNSPELL) is None:
            from morpho.compiling.hunspell import compile_hunspell

            layers.append(Container(compile_hunspell([path]), path))
        else:
            further.append(path)
    return _with_stems(model, further) if further else model, layers


def _with_stems(container: Container, paths: Sequence[str]) -> Container:
    from morpho.hunspell.affixes import Affixes
    from morpho.hunspell.dictionary import Dictionary
    from morpho.hunspell.packer import pack_stems
    from morpho.hunspell.sources import read_more

    own = Dictionary(container)
    affixes = Affixes(options=own.options | own.hints)
    more = read_more(
        affixes, paths, lambda s: (e.entry._replace(file=-1) for e in own.tables.homonyms(s))
    )
    more.report()
    return container.with_sections(
        {lexicon.USER_STEMS: pack_stems(affixes, more.homonyms, range(len(paths)))}
    )
