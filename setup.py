"""Compiles each typed ``*_loops.py`` with the ``.pxd`` beside it. The rest is in pyproject.toml.

Without a C compiler the build goes on, and the same files run interpreted.
"""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

# Cython's support for arrays is most of each module's C, so the modules share one copy.
SHARED = "tsmodels._numerics._cython"
# GCC vectorises at -O3. None of these changes a result, or narrows the processors served.
FLAGS = ["-O3", "-g0", "-fno-math-errno"]
DIRECTIVES = {
    "language_level": 3,
    "annotation_typing": False,
    "auto_pickle": False,
    "boundscheck": False,
    "cdivision": True,
    "cpow": True,
    "infer_types": True,
    "initializedcheck": False,
    "wraparound": False,
}


class BuildLoops(build_ext):
    """Translates to C only when binaries are wanted, and compiles on every core."""

    def build_extensions(self) -> None:
        """Build them all."""
        translated = cythonize(
            self.extensions,
            compiler_directives=DIRECTIVES,
            shared_utility_qualified_name=SHARED,
            force=True,  # Cython misses a change to a .pxd that another module imports
        )
        sources = {module.name: module.sources for module in translated}
        for module in self.extensions:
            module.sources = sources[module.name]
            if self.compiler.compiler_type == "unix":
                module.extra_compile_args = FLAGS
        self.parallel = self.parallel or os.cpu_count()
        super().build_extensions()


loops = [
    Extension(".".join(path.with_suffix("").parts), [path.as_posix()], optional=True)
    for path in sorted(Path("tsmodels").rglob("*_loops.py"))
]
setup(
    ext_modules=[Extension(SHARED, [], optional=True), *loops], cmdclass={"build_ext": BuildLoops}
)
