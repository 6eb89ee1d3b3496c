"""Finding back ends by name.

The built-in ones are also entry points, but are listed here because scanning the installed
packages takes longer than tagging a page.
"""

from importlib import import_module

from morpho.disambiguation.protocol import Backend
from morpho.errors import MorphoError, UsageError

GROUP = "morpho.disambiguators"
DEFAULT_BACKEND = "perceptron"
BUILT_IN = {
    "perceptron": "morpho.disambiguation.perceptron:Perceptron",
    "hmm": "morpho.disambiguation.hmm:Hmm",
    "matrix": "morpho.disambiguation.matrix:Matrix",
    "trigram": "morpho.disambiguation.trigram:Trigram",
    "cascade": "morpho.disambiguation.cascade:Cascade",
    "cg3": "morpho.disambiguation.cg3:Cg3",
}


def installed() -> dict[str, str]:
    """The name and ``module:class`` of every back end."""
    from importlib.metadata import entry_points

    added = {point.name: point.value for point in entry_points(group=GROUP)}
    return BUILT_IN | {name: added[name] for name in sorted(added) if name not in BUILT_IN}


def find_backend(name: str) -> type[Backend]:
    target = BUILT_IN.get(name) or installed().get(name)
    if target is None:
        raise UsageError(f"no back end is called {name!r}; there are {', '.join(installed())}")
    module, _, attribute = target.partition(":")
    try:
        backend = getattr(import_module(module), attribute)
    except (ImportError, AttributeError) as error:
        raise MorphoError(f"the back end {name} ({target}) cannot be loaded: {error}") from error
    if not (isinstance(backend, type) and issubclass(backend, Backend)):
        raise MorphoError(f"the back end {name} ({target}) is not a subclass of Backend")
    return backend
