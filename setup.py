"""Builds every .pyx file; all else is in pyproject.toml."""

import os
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

# Fused multiply-adds round differently, which would make a model depend on the processor.
FLAGS = [] if sys.platform == "win32" else ["-ffp-contract=off"]
if FLAGS and "CXXFLAGS" not in os.environ:
    FLAGS += ["-O3", "-g0"]

setup(
    ext_modules=cythonize(
        [
            Extension(".".join(path.with_suffix("").parts), [str(path)], language="c++", extra_compile_args=FLAGS)
            for path in sorted(Path("morphseg").rglob("*.pyx"))
        ],
        build_dir="build/cython",
        compiler_directives={
            "language_level": 3,
            "boundscheck": False,
            "wraparound": False,
            "initializedcheck": False,
            "cdivision": True,
        },
    ),
    options={"build_ext": {"parallel": os.cpu_count()}},
)
