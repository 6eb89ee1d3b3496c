"""Builds the Cython kernels and installs lexicons/ as data inside the morpho package.

MORPHO_KERNELS may name the .pyx files to build, to rebuild one kernel in place.
"""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup

kernels = [Path(name) for name in os.environ.get("MORPHO_KERNELS", "").split()] or sorted(
    path for package in ("morpho", "twolevel") for path in Path(package).rglob("*.pyx")
)
# Debug information doubles the build time; CFLAGS brings it back for sanitizer builds.
flags = [] if os.name == "nt" or "CFLAGS" in os.environ else ["-O2", "-g0"]
# On ARM a char is unsigned and multiplications are fused, unless we say otherwise. Every machine
# must make the same model from the same input.
flags += [] if os.name == "nt" else ["-fsigned-char", "-ffp-contract=off"]
extensions = [
    Extension(
        ".".join(path.with_suffix("").parts),
        [path.as_posix()],
        include_dirs=[path.parent.as_posix()],
        extra_compile_args=list(flags),
    )
    for path in kernels
]
extensions = cythonize(extensions, build_dir="build/cython", language_level=3)
for extension in extensions:
    # Apple's compiler would assume C++98.
    if extension.language == "c++":
        extension.extra_compile_args.append("/std:c++17" if os.name == "nt" else "-std=c++17")
languages = [path.parent.name for path in sorted(Path("lexicons").glob("*/language.toml"))]

setup(
    packages=find_packages(include=["morpho*", "twolevel*"])
    + [f"morpho.lexicons.{name}" for name in languages],
    package_dir={f"morpho.lexicons.{name}": f"lexicons/{name}" for name in languages},
    package_data={
        "": ["py.typed", "*.pyi", "static/*", "static/*/*"],
        **{f"morpho.lexicons.{name}": ["*", "*/*"] for name in languages},
    },
    include_package_data=False,
    ext_modules=extensions,
    options={"build_ext": {"parallel": os.cpu_count()}},
)
