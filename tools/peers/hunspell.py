"""Hunspell's library, which its program calls after it has cut a text into words."""

import ctypes
import ctypes.util
from pathlib import Path

LIBRARY = ctypes.util.find_library("hunspell-1.7")
_List = ctypes.POINTER(ctypes.c_char_p)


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
