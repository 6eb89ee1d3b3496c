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
extensions = [
    Extension(
        ".".join(path.with_suffix("").parts),
        [path.as_posix()],
        include_dirs=[path.parent.as_posix()],
        extra_compile_args=flags,
    )
    for path in kernels
]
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
    ext_modules=cythonize(extensions, build_dir="build/cython", language_level=3),
    options={"build_ext": {"parallel": os.cpu_count()}},
)
