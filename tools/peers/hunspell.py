"""Hunspell's library, which its program calls after it has cut a text into words."""

import ctypes
import ctypes.util
from pathlib import Path

from tools.lexicons.packages import debian

LIBRARY = ctypes.util.find_library("hunspell-1.7")
_List = ctypes.POINTER(ctypes.c_char_p)
# Each dictionary, with its package where that has another name or version than LibreOffice's have.
_PACKAGES = """
    ar:ar=3.2-1.2 bg_BG ca:ca=3.0.7+repack1-5 cs_CZ da_DK de_DE:de-de=20161207-11 el_GR
    en_US:en-us=1:2020.12.07-2 es_ES fr:fr-classical=1:7.0-1 he_IL hu_HU id_ID is_IS it_IT
    ko:ko=0.7.92-1 lt_LT lv_LV:lv=1.4.0-4 nb_NO:no=1:7.5.0-1 nl:nl=2:2.20.19-2 pl_PL
    pt_BR:pt-br=1:7.5.0-1 ro_RO ru_RU sk_SK sl_SI sv_SE tr_TR uk_UA
"""
DICTIONARIES = {each[:2]: each for each in _PACKAGES.split()}


def debian_dictionary(code: str) -> Path:
    """Without the endings .aff and .dic. It is downloaded once."""
    name, _, package = DICTIONARIES[code].partition(":")
    return (
        debian(*f"hunspell-{package or code + '=1:7.5.0-1'}".split("="))
        / "usr/share/hunspell"
        / name
    )


class Hunspell:
    """`path` names the two files, without their endings."""

    def __init__(self, path: Path) -> None:
        self._library = library = ctypes.CDLL(LIBRARY)
        library.Hunspell_create.restype = ctypes.c_void_p
        library.Hunspell_get_dic_encoding.restype = ctypes.c_char_p
        files = (f"{path}.{ending}".encode() for ending in ("aff", "dic"))
        self._handle = ctypes.c_void_p(library.Hunspell_create(*files))
        name = library.Hunspell_get_dic_encoding(self._handle).decode()
        self._codec = name.removeprefix("microsoft-").removesuffix("-2533")

    def __del__(self) -> None:
        self._library.Hunspell_destroy(self._handle)

    def can_read(self, word: str) -> bool:
        return word.encode(self._codec, "replace").decode(self._codec) == word

    def accepts(self, word: str) -> bool:
        return bool(self._library.Hunspell_spell(self._handle, word.encode(self._codec)))

    def stems(self, word: str) -> list[str]:
        return self._listed("stem", word)

    def analyses(self, word: str) -> list[str]:
        return self._listed("analyze", word)

    def suggestions(self, word: str) -> list[str]:
        return self._listed("suggest", word)

    def _listed(self, call: str, word: str) -> list[str]:
        found, ask = _List(), getattr(self._library, f"Hunspell_{call}")
        count = ask(self._handle, ctypes.byref(found), word.encode(self._codec))
        texts = [found[at].decode(self._codec, "replace") for at in range(count)]
        self._library.Hunspell_free_list(self._handle, ctypes.byref(found), count)
        return texts
