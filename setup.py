"""Builds the Cython kernels, and installs the bundled languages as data inside morpho.

MORPHO_KERNELS may name the .pyx files to build, to rebuild one kernel in place.
"""

import gc
import os
import shutil
import tomllib
import zipfile
from pathlib import Path

from setuptools import Distribution, Extension, find_packages, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.build_py import build_py
from setuptools.command.sdist import sdist
from setuptools.errors import CompileError

PACKAGES = "morpho", "twolevel"
JOBS = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1

# Debug information doubles the build time; CFLAGS brings it back for sanitizer builds.
FLAGS = [] if os.name == "nt" or "CFLAGS" in os.environ else ["-O2", "-g0"]
# On ARM a char is unsigned and multiplications are fused, unless we say otherwise. Every machine
# must make the same model from the same input.
FLAGS += [] if os.name == "nt" else ["-fsigned-char", "-ffp-contract=off"]
# Apple's compiler would assume C++98.
CXX_FLAGS = [*FLAGS, "/std:c++17" if os.name == "nt" else "-std=c++17"]
COMMON_HEADERS = "Python.h", "algorithm", "atomic", "cmath", "ios", "mutex", "string", "vector"

# morpho/files/bundled.py reads what is laid out here.
LEXICONS = Path("lexicons")
SEPARATE = sorted(path.parent.name for path in LEXICONS.glob("*/pyproject.toml"))
SEPARATE_LIST = "separate.txt"
BUNDLED = sorted({path.parent.name for path in LEXICONS.glob("*/language.toml")} - {*SEPARATE})
LANGUAGE_FILES = [
    "*.morpho", "LICENSE*", "*.md", "language.toml", "runtime.toml", "cascade.rules",
    "everyday.conllu",
]  # fmt: skip
GRAMMAR_ARCHIVE = "grammar.zip"


def extensions() -> list[Extension]:
    """The kernels, and for each package a module that holds Cython's utility code for them all."""
    kernels = [Path(name) for name in os.environ.get("MORPHO_KERNELS", "").split()] or sorted(
        path for package in PACKAGES for path in Path(package).rglob("*.pyx")
    )
    return [
        Extension(
            ".".join(path.with_suffix("").parts),
            [path.as_posix()],
            include_dirs=[path.parent.as_posix()],
        )
        for path in kernels
    ] + [Extension(f"{package}._cython", []) for package in sorted({k.parts[0] for k in kernels})]


class BuildKernels(build_ext):
    def build_extensions(self) -> None:
        self._cythonize()
        plain = [e for e in self.extensions if not (e.extra_compile_args or e.define_macros)]
        plain = [extension for extension in plain if extension.language == "c++"]
        # The header takes as long to make as it saves on a few kernels.
        header = self._precompiled_header() if len(plain) > 4 else []
        for extension in self.extensions:
            flags = CXX_FLAGS if extension.language == "c++" else FLAGS
            extension.extra_compile_args += flags + (header if extension in plain else [])
        # The largest go first, so that no core is left to finish one alone.
        self.extensions.sort(key=lambda extension: -os.path.getsize(extension.sources[0]))
        self.parallel = self.parallel or JOBS
        super().build_extensions()

    def _cythonize(self) -> None:
        from Cython.Build import cythonize

        # Cython would spend much of its time in looking for garbage among its syntax trees.
        gc.set_threshold(500_000)
        by_name = {extension.name: extension for extension in self.extensions}
        for package in sorted({name.partition(".")[0] for name in by_name}):
            for made in cythonize(
                [each for name, each in by_name.items() if name.startswith(f"{package}.")],
                build_dir="build/cython",
                language_level=3,
                # Windows allows a pool 61 processes.
                nthreads=min(JOBS, 61) if JOBS > 1 else 0,
                shared_utility_qualified_name=f"{package}._cython",
                # What can be pickled says how, in a __reduce__ of its own.
                compiler_directives={"auto_pickle": False},
            ):
                vars(by_name[made.name]).update(vars(made))

    def _precompiled_header(self) -> list[str]:
        """The flags that make gcc or clang use one, or none where a trial with them fails."""
        if self.compiler.compiler_type != "unix":
            return []
        header, trial = Path(self.build_temp, "common.cpp"), Path(self.build_temp, "trial.cpp")
        header.parent.mkdir(parents=True, exist_ok=True)
        includes = "".join(f"#include <{name}>\n" for name in COMMON_HEADERS)
        header.write_text(f"#define PY_SSIZE_T_CLEAN\n{includes}")
        trial.write_text("std::vector<PyObject *> trial;\n")
        flags = ["-include", str(header)]

        def compile_file(path: Path, before: list[str]) -> str:
            options = {"debug": self.debug, "extra_preargs": before, "extra_postargs": CXX_FLAGS}
            return self.compiler.compile([str(path)], self.build_temp, **options)[0]

        try:
            os.replace(compile_file(header, ["-x", "c++-header"]), f"{header}.gch")
            compile_file(trial, flags)
        except (CompileError, OSError):
            self.warn("building without a precompiled header")
            return []
        return flags


class BuildLanguages(build_py):
    """The grammar of a language goes into one archive, for `morpho fst trace -m` and its like."""

    def run(self) -> None:
        if self.editable_mode:
            return super().run()
        built = Path(self.build_lib, "morpho", "lexicons")
        shutil.rmtree(built, ignore_errors=True)
        super().run()
        for code in BUNDLED:
            archive_grammar(LEXICONS / code, built / code / GRAMMAR_ARCHIVE)
        list_separate(built)


class SourceArchive(sdist):
    """A language that ships separately has a licence of its own, so only its code is named."""

    def make_release_tree(self, base_dir: str, files: list[str]) -> None:
        super().make_release_tree(base_dir, without_separate(files))
        list_separate(Path(base_dir, LEXICONS))


class Project(Distribution):
    def run_commands(self) -> None:
        self.metadata.license_files = without_separate(self.metadata.license_files or [])
        super().run_commands()


def without_separate(files: list[str]) -> list[str]:
    left_out = [LEXICONS / code for code in SEPARATE]
    return [name for name in files if not any(map(Path(name).is_relative_to, left_out))]


def archive_grammar(folder: Path, target: Path) -> None:
    settings = tomllib.loads((folder / "language.toml").read_text("utf-8"))
    left_out = {path for pattern in LANGUAGE_FILES for path in folder.glob(pattern)}
    left_out |= {folder / "tagger.toml", folder / settings.get("frequencies", "")}
    left_out -= {folder / "language.toml", *folder.glob("LICENSE*")}
    paths = [path for path in folder.rglob("*") if path.is_file() and path not in left_out]
    with zipfile.ZipFile(target, "w") as archive:
        for name in sorted(path.relative_to(folder).as_posix() for path in paths):
            # A ZipInfo has a fixed date.
            content = (folder / name).read_bytes()
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)


def list_separate(folder: Path) -> None:
    """A source archive has only the list, which a wheel that is built from it must pass on."""
    listed = LEXICONS / SEPARATE_LIST
    codes = {*SEPARATE, *(listed.read_text("utf-8").split() if listed.exists() else ())}
    if codes:
        # The source archive's files may be hard links to ours.
        (folder / SEPARATE_LIST).unlink(missing_ok=True)
        (folder / SEPARATE_LIST).write_bytes("".join(f"{c}\n" for c in sorted(codes)).encode())


# Where processes are not forked, each of Cython's imports this file.
if __name__ == "__main__":
    setup(
        packages=find_packages(include=[f"{package}*" for package in PACKAGES])
        + [f"morpho.lexicons.{code}" for code in BUNDLED],
        package_dir={f"morpho.lexicons.{code}": f"lexicons/{code}" for code in BUNDLED},
        package_data={
            "": ["py.typed", "*.pyi", "static/*", "static/*/*"],
            **{f"morpho.lexicons.{code}": LANGUAGE_FILES for code in BUNDLED},
        },
        include_package_data=False,
        distclass=Project,
        ext_modules=extensions(),
        cmdclass={"build_ext": BuildKernels, "build_py": BuildLanguages, "sdist": SourceArchive},
    )
