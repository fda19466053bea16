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

# Cython's memoryview code, compiled once. Each kernel would otherwise carry a copy larger than itself.
RUNTIME = "morphseg._runtime"
JOBS = os.cpu_count() or 1
DIRECTIVES = {
    "language_level": 3,
    "boundscheck": False,
    "wraparound": False,
    "initializedcheck": False,
    "cdivision": True,
}

# Where processes are spawned, as on macOS and Windows, each of cythonize's workers imports this file again.
if __name__ == "__main__":
    kernels = [
        Extension(".".join(path.with_suffix("").parts), [str(path)], language="c++", extra_compile_args=FLAGS)
        for path in sorted(Path("morphseg").rglob("*.pyx"))
    ]
    kernels.append(Extension(RUNTIME, [], extra_compile_args=FLAGS))
    setup(
        ext_modules=cythonize(
            kernels,
            nthreads=JOBS,
            build_dir="build/cython",
            compiler_directives=DIRECTIVES,
            shared_utility_qualified_name=RUNTIME,
        ),
        options={"build_ext": {"parallel": JOBS}},
    )
