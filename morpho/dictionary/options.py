"""How to read a form list: its encoding, its columns and the Pisa separators."""

from typing import NamedTuple

from morpho.errors import UsageError

COLUMN_ROLES = ("form", "lemma", "pos", "tag", "count", "-")
UNIMORPH_COLUMNS = ("lemma", "form", "tag")
PISA_SEPARATORS = "#$\\[,"


class ListOptions(NamedTuple):
    """What a list cannot say about itself. The defaults suit most files.

    `columns` names each column of a table from `form`, `lemma`, `pos`, `tag`, `count` and `-`
    (ignored). A header row that names the columns takes precedence. `separators` are the five
    of the Pisa format, in the order of `form#lemma\\POS[code,code$lemma...`: after the form,
    between lemmas, before the part of speech, before the codes, between codes.
    """

    encoding: str | None = None
    columns: tuple[str, ...] | None = None
    separators: str = PISA_SEPARATORS
    keep_spaces: bool = False


DEFAULT_OPTIONS = ListOptions()


def check_options(options: ListOptions) -> ListOptions:
    """Return the options, or raise UsageError if they cannot describe a list."""
    if options.columns is not None:
        _check_columns(options.columns)
    separators = options.separators
    if len(separators) != len(PISA_SEPARATORS) or len(set(separators)) != len(separators):
        raise UsageError(f"give five different separators, as in {PISA_SEPARATORS}")
    for separator in separators:
        if separator.isalnum() or separator in "%{} \r\n":
            raise UsageError(f"{separator!r} cannot be a separator: choose another sign")
    return options


def _check_columns(columns: tuple[str, ...]) -> None:
    for role in columns:
        if role not in COLUMN_ROLES:
            raise UsageError(f"unknown column {role!r}: choose from {', '.join(COLUMN_ROLES)}")
        if role != "-" and columns.count(role) > 1:
            raise UsageError(f"the column {role!r} is named twice")
    if "form" not in columns or "lemma" not in columns:
        raise UsageError("the columns must include form and lemma")
