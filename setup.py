"""Compile the engine's kernel and devices. With no C compiler the install goes on, and the source runs as it is."""

import os
import shutil
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_py import build_py

DIRECTIVES = {
    "language_level": 3,
    "annotation_typing": False,  # the .pxd files give the C types
    "infer_types": True,
    "boundscheck": False,  # the tests run the plain kernel too, which checks every index
    "wraparound": False,
    "initializedcheck": False,
    "cdivision": True,
    "auto_pickle": False,
    "binding": False,
}
# Fused multiply-adds would round differently from Python, and the two kernels should agree to the last digit.
FLAGS = (
    [] if os.name == "nt" else ["-g0", "-ftree-vectorize", "-fno-trapping-math", "-ffp-contract=off", "-fno-math-errno"]
)

declarations = sorted(Path("hydrowiz/transient").glob("*/*.pxd"))
sources = [path.with_suffix(".py") for path in declarations]
# Cython does not notice that one module's declarations have changed what another must be compiled against.
newest = max(path.stat().st_mtime for path in declarations)
is_stale = any(path.stat().st_mtime < newest for path in Path("build/cython").rglob("*.c"))
extensions = cythonize(
    [Extension(".".join(path.with_suffix("").parts), [path.as_posix()], extra_compile_args=FLAGS) for path in sources],
    build_dir="build/cython",
    compiler_directives=DIRECTIVES,
    force=is_stale,
    quiet=True,
)
for extension in extensions:
    extension.optional = True


class BuildWithExamples(build_py):
    """Also copies what the wizard shows of the repository: the examples and the glossary."""

    def run(self):
        super().run()
        if not self.editable_mode:
            folder = Path(self.build_lib, "hydrowiz", "shipped")
            shutil.copytree("sample_sessions", folder / "sample_sessions", dirs_exist_ok=True)
            (folder / "docs").mkdir(exist_ok=True)
            shutil.copy("docs/glossary.md", folder / "docs")


setup(
    ext_modules=extensions,
    cmdclass={"build_py": BuildWithExamples},
    options={"build_ext": {"parallel": os.cpu_count()}},
)
